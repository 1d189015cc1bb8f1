"""`norsim image`."""

import os
from pathlib import Path

import pytest

from harness import Bus, norsim
from harness.images import (
    BYTE_WIDE_PART,
    DATA,
    PART,
    array_with,
    assert_same,
    play_cleanly,
    take_file,
    tool,
)
from harness.manual import doc_blocks
from harness.states import file_of, sections_of


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def image(path, *settings, part=PART):
    return norsim("image", path, "--part", part, *(f"--set={setting}" for setting in settings))


def test_format_ranges_and_first_words_are_as_in_the_manual():
    Path("boot.mem").write_text("00000297\n@10\n02028293 30529073\n")
    shown = image("boot.mem").check()
    assert shown.stderr == ""
    assert "0x0000040-0x0000047          8  0x0000020: 8293 0202 9073 3052\n" in shown.stdout
    command = f"$ norsim image boot.mem --part {PART}\n"
    assert command + shown.stdout in doc_blocks("images.md", "text")


def test_byte_wide_part_shows_bytes_and_long_lists_are_cut():
    Path("rom.mem").write_text("".join(f"@{at:x}00 " + "5A " * 9 for at in range(40)))
    lines = image("rom.mem", part=BYTE_WIDE_PART).check().stdout.splitlines()
    assert lines[3].endswith("9  0x0000100:" + " 5A" * 8 + " ...")
    assert lines[-1] == "and 8 more ranges, up to 0x0002708"


def test_extension_of_the_dump_overrules_the_format_of_the_input():
    Path('my "rom".mem').write_text("0012 0034\n")
    image('my "rom".mem', "image_format=memh8", "dump=out put.hex").check()
    tool("objcopy -I ihex -O binary 'out put.hex' out.bin")
    assert_same(take_file("out.bin"), array_with((0, b"\x12\x34")))
    Path("out put.hex").unlink()


def test_state_file_is_shown_and_converted_but_not_changed():
    play_cleanly(Bus(PART, "state=run.state").poke16(0x7FF, 0x1234).poke16(0x801, 0x5678), "c")
    before = Path("run.state").read_bytes()
    shown = image("run.state", "dump=out.bin").check().stdout
    assert "0x0000FFE-0x0001003          6  0x00007FF: 1234 FFFF 5678\n" in shown
    assert_same(take_file("out.bin"), array_with((0xFFE, b"\x34\x12\xff\xff\x78\x56")))
    assert Path("run.state").read_bytes() == before
    assert image("run.state", part=BYTE_WIDE_PART).returncode == 2


def test_warning_goes_to_stderr_and_can_be_promoted():
    Path("rom.mem").write_text("1010 0110\n")
    assert "warning [suspect-image]: rom.mem: every digit" in image("rom.mem").check().stderr
    assert image("rom.mem", "promote=suspect-image", "dump=out.bin").returncode == 1
    assert not Path("out.bin").exists()


def test_strict_fails_a_suspect_image_but_not_for_the_lack_of_bus_cycles():
    Path("rom.mem").write_text("1010 0110\n")
    assert image("rom.mem", "strict=yes", "dump=out.bin").returncode == 1
    assert not Path("out.bin").exists()
    Path("good.bin").write_bytes(bytes([0x9E, 0x37, 0xC1, 0x02]))
    assert image("good.bin", "strict=yes", "dump=out.bin").check().stderr == ""
    assert Path("out.bin").read_bytes().startswith(Path("good.bin").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["none.hex"], "none.hex: cannot open"),
        (["rom.bin", "image_format=ihex"], "rom.bin:1: expected ':'"),
        (["rom.bin", "image_lane=2/2"], "image_lane takes K/N"),
        (["rom.bin", "imag_base=0"], "the nearest is image_base"),
        (["rom.bin", "dump"], "--set takes KEY=VALUE"),
        (["rom.bin", "flash.state=a"], "--set takes KEY=VALUE"),
        (["rom.bin", "State=a"], "the state option is for a simulation"),
        (["rom.bin", "dump=./rom.bin"], "the dump would replace rom.bin"),
        (["rom.bin", "dump=none/out.bin"], "cannot write"),
    ],
)
def test_refusal_names_the_cause_and_changes_no_file(arguments, cause):
    Path("rom.bin").write_bytes(DATA)
    Path("out.bin").write_text("earlier")
    refused = image(arguments[0], "dump=out.bin", *arguments[1:])
    assert refused.returncode == 2
    assert cause in refused.stderr
    assert (Path("rom.bin").read_bytes(), Path("out.bin").read_text()) == (DATA, "earlier")


def test_file_and_part_are_needed():
    assert "--part is needed" in norsim("image", "rom.bin").stderr
    assert "give one file" in norsim("image", "--part", PART).stderr


@pytest.mark.parametrize("name", ["bus.hex", "bus.dat"])
def test_a_lane_dumped_over_an_image_in_another_format_keeps_the_other_lane(name):
    Path(name).write_text("A2A1B2B1\nA4A3B4B3\n")
    Path("low.bin").write_bytes(b"lo--ws--")
    image("low.bin", "image_lane=0/2", f"dump={name}").check()
    image(name, "image_lane=1/2", "dump=high.bin").check()
    assert Path("high.bin").read_bytes()[:8] == bytes.fromhex("FFFFA1A2 FFFFA3A4")


LARGEST_PART_BYTES = 256 << 20


def largest_part():
    Path("big.part").write_text("like = S29GL512N10-01\nsectors = 2048 x 128 KiB\n")
    return "big.part"


def test_state_file_that_is_larger_than_the_largest_part_is_shown():
    """A skipped section stands for the pages of a full part, which would take far longer."""
    part = largest_part()
    Path("rom.bin").write_bytes(DATA)
    play_cleanly(Bus(PART, f"part={part} image=rom.bin state=big.state"), "c")
    sections = sections_of(take_file("big.state"))
    Path("big.state").write_bytes(file_of([*sections, ("fill", bytes(LARGEST_PART_BYTES))]))
    shown = image("big.state", part=part)
    Path("big.state").unlink()
    assert "0x0000000-0x0000257" in shown.check().stdout


def test_size_limit_grows_with_the_part():
    Path("rom.bin").write_bytes(DATA)
    tool("objcopy -I binary -O elf32-little rom.bin rom.elf")
    os.truncate("rom.elf", LARGEST_PART_BYTES + 4096)
    assert "600 bytes" in image("rom.elf", part=largest_part()).check().stdout
    assert "the size limit is 256 MiB" in image("rom.elf").stderr
