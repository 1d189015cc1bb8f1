"""The report and the other files of a run with two instances."""

import json
import os
import re
import subprocess
import xml.etree.ElementTree as ET

import pytest

from harness import Bus, build_bench, norsim, parse_messages, play
from harness.outputs import TRACE_LINE, parse_trace
from harness.scenarios import F160


def pair_bench():
    return build_bench("icarus", "regress/formats/report/pair_tb.v", "testbenches/bfm/nor_bfm.v")


@pytest.fixture
def pair(tmp_path):
    return lambda *options: pair_bench().run(*(f"+norsim.{o}" for o in options), cwd=tmp_path)


@pytest.fixture
def read(tmp_path):
    return lambda name="r.json": json.loads((tmp_path / name).read_bytes().decode("utf-8"))


def by_name(report):
    return {instance["name"]: instance for instance in report["instances"]}


def stopped_at_the_start(ended):
    """Returns the text of the first fatal message."""
    assert ended.returncode != 0
    assert "running" not in ended.stdout
    return next(message.text for message in ended.messages if message.severity == "fatal")


def test_one_report_holds_every_instance(pair, read):
    ended = pair("report=r.json")
    report = read()
    assert (report["format"], report["version"], report["failed"]) == ("norsim-report", 1, True)
    a, b = by_name(report)["tb.a"], by_name(report)["tb.b"]
    fields = ("part", "end_ps", "failed", "errors", "warnings")
    assert [a[field] for field in fields] == ["MBM29F160TE70", 430_000, True, 1, 0]
    assert [b[field] for field in fields] == ["M29F160BB70", 430_000, False, 0, 0]
    assert a["counts"][0].pop("window")["interval"]["name"] == "tWP"
    assert a["counts"][0] == {"id": "tWP", "severity": "error", "count": 1, "waived": 0}
    text = ended.messages[0].text
    assert a["messages"][0] == {"time_ps": 160_000, "severity": "error", "id": "tWP", "text": text}


def test_each_instance_may_have_a_report_of_its_own(pair, read):
    pair("a.report=a.json", "b.report=b.json")
    assert (list(by_name(read("a.json"))), read("a.json")["failed"]) == (["tb.a"], True)
    assert (list(by_name(read("b.json"))), read("b.json")["failed"]) == (["tb.b"], False)


def test_one_file_under_two_spellings_is_shared(pair, read, tmp_path):
    (tmp_path / "link").symlink_to(".")
    pair("a.report=r.json", "b.report=link/r.json", "a.trace=t.log", "b.trace=./t.log")
    assert by_name(read()).keys() == {"tb.a", "tb.b"}
    lines = parse_trace((tmp_path / "t.log").read_text())
    assert (160_000, "tb.a", "reset (00000 <- 00F0)") in lines
    assert (380_000, "tb.b", "read 00000 -> FFFF") in lines


@pytest.mark.parametrize(
    ("options", "run_status", "report_status"),
    [([], 1, 1), (["on_error=warn"], 0, 1), (["waive=tWP"], 0, 0), (["message_limit=0"], 1, 1)],
)
def test_the_exit_status_of_a_merge(pair, tmp_path, options, run_status, report_status):
    pair("report=clean.json", "tWP=10ns").check()
    assert pair("report=r.json", *options).returncode == run_status
    merged = norsim("report", "clean.json", "r.json", cwd=tmp_path)
    assert merged.returncode == report_status
    assert f"2 runs, {report_status} failed" in merged.stdout


def test_counts_go_on_past_the_messages_that_are_kept(read, tmp_path):
    flash = Bus(F160, "report=r.json promote=unknown-command")
    for _ in range(1200):
        flash.write(0, 0x12)
    play(flash.set("waive=unknown-command").write(0, 0x12), "c", cwd=tmp_path)
    [instance] = read()["instances"]
    count = {"id": "unknown-command", "severity": "error", "count": 1201, "waived": 1}
    assert instance["counts"][0].pop("window")["text"] == instance["messages"][0]["text"]
    assert (instance["counts"][0], instance["errors"]) == (count, 1200)
    assert len(instance["messages"]) == 1000


# Runs that end badly


def test_a_run_that_stops_on_an_error_has_its_report(player, read, tmp_path):
    flash = Bus(F160, "on_error=stop report=r.json").write(0, 0xF0, data=0, we_rise=60_000)
    play(flash.write(0, 0x12), player, must_end=False, cwd=tmp_path)
    [instance] = read()["instances"]
    assert (read()["failed"], instance["errors"], instance["warnings"]) == (True, 1, 0)
    assert instance["messages"][0]["id"] == "tWP"


@pytest.mark.parametrize(
    ("options", "message_id"),
    [
        ("image=missing.bin", "bad-image"),
        ("busy=never", "bad-option"),
        ("part=MBM29F160", "bad-part"),
        ("dump=missing/d.bin", "bad-output"),
    ],
)
def test_a_device_that_fails_to_open_is_in_the_report(player, read, tmp_path, options, message_id):
    play(Bus(F160, f"{options} report=r.json"), player, must_end=False, cwd=tmp_path)
    assert (read()["failed"], read()["instances"]) == (True, [])
    assert [message["id"] for message in read()["messages"]] == [message_id]
    merged = norsim("report", "--format=junit", "r.json", cwd=tmp_path)
    assert merged.returncode == 1
    assert ET.fromstring(merged.stdout).find(".//error").get("type") == message_id


@pytest.mark.parametrize("mistake", ["b.image=missing.bin", "c.seed=2"])
def test_the_report_of_a_good_instance_fails_with_its_run(pair, read, mistake):
    cause = stopped_at_the_start(pair("a.report=r.json", mistake))
    assert read()["failed"]
    assert [message["text"] for message in read()["messages"]] == [cause]


def test_a_killed_run_does_not_leave_the_report_of_an_earlier_one(pair, tmp_path):
    pair("report=r.json", "waive=tWP").check()
    command = [*pair_bench().command, "+hang", "+norsim.report=r.json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.kill()
    merged = norsim("report", "r.json", cwd=tmp_path)
    assert merged.returncode == 2
    assert "r.json: the report is empty: its simulation was killed" in merged.stderr
    assert os.listdir(tmp_path) == ["r.json"]


# Files

OUTPUTS = ["report", "trace", "dump", "state"]
ONE_BYTE_IMAGE = ":0100000000FF\n:00000001FF\n"


@pytest.mark.parametrize("key", OUTPUTS)
@pytest.mark.parametrize(
    ("path", "cause"), [("missing/file", "No such file or directory"), (".", "directory")]
)
def test_an_output_that_cannot_be_written_stops_the_run_at_its_start(pair, key, path, cause):
    text = stopped_at_the_start(pair(f"b.{key}={path}"))
    assert f"{path}: " in text
    assert cause in text


@pytest.mark.parametrize("key", ["report", "trace"])
def test_a_full_disk_fails_the_run(pair, key):
    ended = pair("waive=tWP", f"{key}=/dev/full")
    assert (ended.returncode, ended.ids()) == (1, ["bad-output"])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (first, second)
        for first in ["image", *OUTPUTS]
        for second in ["image", *OUTPUTS]
        if first != second or first in ("dump", "state")
    ],
)
def test_two_instances_never_overwrite_each_others_files(pair, tmp_path, first, second):
    if "state" in (first, second):
        pair("a.state=precious", "a.protect=0")
    else:
        (tmp_path / "precious").write_text(ONE_BYTE_IMAGE)
    precious = (tmp_path / "precious").read_bytes()

    ended = pair(f"a.{first}=precious", f"b.{second}=./precious")
    text = stopped_at_the_start(ended)
    if (first, second) != ("image", "state"):  # there, a state file is already a bad image
        assert "precious cannot be the" in text
    if {first, second} != {"report", "trace"}:
        assert (tmp_path / "precious").read_bytes() == precious
    assert os.listdir(tmp_path) == ["precious"]


def test_a_trace_and_a_report_on_standard_output_lose_nothing(pair, tmp_path):
    pair("trace=t.log", "report=r.json")
    with (tmp_path / "out").open("w") as out:
        outputs = ["+norsim.trace=/dev/stdout", "+norsim.report=/dev/stdout"]
        subprocess.run([*pair_bench().command, *outputs], stdout=out, check=False)
    text = (tmp_path / "out").read_text()
    traced = list(filter(TRACE_LINE.fullmatch, text.splitlines()))
    assert traced == (tmp_path / "t.log").read_text().splitlines()
    before, command, after = re.split(
        r'(  "command": .*\n)', (tmp_path / "r.json").read_text(), maxsplit=1
    )
    assert "report=r.json" in command
    assert re.search(rf'{re.escape(before)}  "command": .*\n{re.escape(after)}', text)
    assert [message.id for message in parse_messages(text)] == [
        "tWP",
        "summary",
        "unsampled",
        "summary",
    ]


def test_an_odd_path_stays_valid_text_in_every_output(pair, read, tmp_path):
    name = os.fsdecode(b'caf\xe9 "%s\\\n\x1b[2J<\xc2\xb5>.hex')
    (tmp_path / name).write_text(ONE_BYTE_IMAGE)
    pair(f"a.image={name}", "report=r.json", "trace=t.log")
    loaded = by_name(read())["tb.a"]["messages"][0]
    traced = parse_trace((tmp_path / "t.log").read_bytes().decode("utf-8"))[0]
    assert loaded["id"] == "loaded"
    for text in loaded["text"], traced.text:
        assert text.isprintable()
        assert '"%s\\' in text
        assert "<µ>.hex" in text
    ET.fromstring(norsim("report", "--format=junit", "r.json", cwd=tmp_path).stdout)
