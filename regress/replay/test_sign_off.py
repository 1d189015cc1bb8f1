"""`strict=yes` and the coverage of pins, on recordings."""

import json

import pytest

from harness import NS
from replay.waves import Wave, check, verdict

STRICT = "--set", "strict=yes"


def severities(run, message_id):
    return [message.severity for message in run.messages if message.id == message_id]


def clean(**widths):
    return Wave(**widths).read(1, 0x1234).programs(2, 0x5678)


@pytest.mark.parametrize("is_capture", [False, True])
def test_a_clean_recording_passes_strict_without_a_sample_line(tmp_path, is_capture):
    content, name = (clean().csv(10 * NS), "run.csv") if is_capture else (clean(), "run.vcd")
    run = check(tmp_path, content, *STRICT, name=name)
    assert (run.returncode, severities(run, "unsampled")) == (0, ["note"])


@pytest.mark.parametrize(
    "arguments",
    [["--pin", "SAMPLE=take"], ["--set", "promote=unsampled"], ["--set", "capture=sample"]],
)
def test_samples_that_were_promised_or_asked_for_must_come(tmp_path, arguments):
    wave = clean(take=1)
    wave.changes[0]["take"] = 0
    run = check(tmp_path, wave, *STRICT, *arguments)
    assert (run.returncode, severities(run, "unsampled")) == (1, ["error"])


def test_strict_fails_a_recording_for_a_warning(tmp_path):
    wave = clean().command(0x77)
    assert verdict(check(tmp_path, wave)) == (0, ["bad-sequence"])
    assert verdict(check(tmp_path, wave, *STRICT)) == (1, ["bad-sequence"])


def missed_pins(folder, content, *arguments, **named):
    check(folder, content, "--set", "report=r.json", *arguments, **named)
    [instance] = json.loads((folder / "r.json").read_text())["instances"]
    points = [point for point in instance["coverage"] if point["group"] == "pins"]
    return {point["name"] for point in points if not point["count"]}


def test_a_read_counts_the_recorded_data_and_not_the_models(tmp_path):
    """The image has both levels on every line, and DQ3 is stuck high on the board."""
    (tmp_path / "zero.bin").write_bytes(bytes(2))
    wave = Wave().read(0, 0x0008).read(0xFFFFF, 0xFFFF)
    assert missed_pins(tmp_path, wave, "--set", "image=zero.bin") == {"DQ3 low"}


def test_a_line_that_was_not_recorded_has_no_level(tmp_path):
    wave = Wave().read(0, 0).read(0xFFFFF, 0xFFFF).write(0, 0xF0)
    content = wave.csv(10 * NS, omit=["A19", "DQ9"])
    assert missed_pins(tmp_path, content, name="run.csv") == {
        f"{line} {level}" for line in ("A19", "DQ9") for level in ("low", "high")
    }
