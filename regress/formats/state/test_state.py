"""state=FILE: what lasts from one run to the next, and what happens to a file in trouble."""

import itertools
import resource
import shutil
import signal
import struct
from pathlib import Path

import pytest

from harness import MS, NS, US, Bus, build_bench, play
from harness.images import (
    BURST_PART,
    BURST_PART_BYTES,
    DATA,
    PART,
    array_with,
    assert_array,
    play_cleanly,
    refusal_at_start,
    texts_of,
)
from harness.states import file_of, sections_of

STATE = Path("chip.state")
KEPT = f"state={STATE} erase_speedup=1000"

# Written from `use_everything`, the first by norsim 0.1.0 and the second with a sector map.
# Never write them again: later versions must open them.
STORED = ["version1.state", "version1-sect.state"]

PASSWORD = [0x1111, 0x2222, 0x3333, 0x4444]
DQ5 = 0x20

# Word addresses in the burst part, whose first sectors hold 1000h words.
PROGRAMMED, INTERRUPTED, LAST_WORD = 0x10, 0x20, 0x7FFFFF
PROTECTED_SECTOR, WORN_SECTOR, VOLATILE_SECTOR = 0x4000, 0x5000, 0x6000


def erase(bus, address):
    return bus.erase_sector(address).wait(20 * MS)


def leave_mode(bus):
    return bus.command(0x90).write(0, 0x00)


def set_lock_bit(bus, address):
    return bus.command(0x60).write(address, 0x68).wait(150 * US).write(address, 0x48)


def expect_protection(bus, sector_address, protected):
    return bus.command(0x90).read(sector_address + 2, protected, mask=1).reset_command()


def interrupt_program(bus, address):
    bus.program(address, 0x00FF).wait(2 * US).pins(reset_n=0).wait(25 * US).pins(reset_n=1)
    return bus.wait(US).expect_messages(warnings="interrupted")


def use_everything(bus):
    bus.program(PROGRAMMED, 0x1234).wait(10 * US).poke16(LAST_WORD, 0xBEEF)
    erase(erase(bus, WORN_SECTOR), WORN_SECTOR)
    interrupt_program(bus, INTERRUPTED)
    leave_mode(set_lock_bit(bus, PROTECTED_SECTOR + 0x02))
    leave_mode(bus.command(0x48).write(VOLATILE_SECTOR, 0x01))
    for index, word in enumerate(PASSWORD):
        leave_mode(bus.command(0x38).write(index, word).wait(200 * US))
    bus.command(0x88).program(0x40, 0xC0DE).wait(10 * US)
    leave_mode(set_lock_bit(bus, 0x1A))
    leave_mode(set_lock_bit(bus, 0x12))
    return bus.wait(NS).expect_messages()


def expect_everything(bus):
    bus.case("array")
    bus.read(PROGRAMMED, 0x1234).read(LAST_WORD, 0xBEEF).read(INTERRUPTED + 1, 0xFFFF)
    bus.wait(NS).expect_messages()
    bus.case("undefined cells")
    bus.read(INTERRUPTED, 0x00FF, mask=0x00FF).wait(NS).expect_messages(warnings="undefined-data")
    bus.case("protection: a PPB lasts and a DPB does not")
    expect_protection(bus, PROTECTED_SECTOR, 1)
    expect_protection(bus, VOLATILE_SECTOR, 0)
    leave_mode(bus.command(0x58).read(VOLATILE_SECTOR, 0, mask=1))
    bus.case("password")
    bus.command(0xC8)
    for index, word in enumerate(PASSWORD):
        bus.read(index, word)
    leave_mode(bus)
    bus.case("HiddenROM and its lock")
    bus.command(0x88).read(0x40, 0xC0DE).program(0x41, 0x0000).wait(10 * US).read(0x41, 0xFFFF)
    leave_mode(bus).wait(NS).expect_messages(warnings="locked")
    bus.case("erase counts")
    erase(bus.inject("wear-out erases=3"), WORN_SECTOR).read(WORN_SECTOR, 0xFFFF)
    erase(bus, WORN_SECTOR).read(WORN_SECTOR, DQ5, mask=0x80 | DQ5).reset_command()
    return bus


def save_small_state(part=PART):
    play_cleanly(Bus(part, KEPT).poke16(0, 0x1234), "c")
    return STATE.read_bytes()


def test_everything_lasts_from_one_run_to_the_next(player):
    play(use_everything(Bus(BURST_PART, KEPT)), player).run.check()
    first = STATE.read_bytes()
    play_cleanly(Bus(BURST_PART, f"{KEPT} seed=2"), player)
    assert STATE.read_bytes() == first
    playback = play(expect_everything(Bus(BURST_PART, KEPT)), player)
    assert [str(STATE) in text for text in texts_of(playback.messages, "loaded")] == [True]


def test_every_simulator_writes_the_same_file():
    files = set()
    for player in "c", "icarus", "verilator":
        play(use_everything(Bus(BURST_PART, KEPT)), player).run.check()
        files.add(STATE.read_bytes())
        STATE.unlink()
    assert len(files) == 1


@pytest.mark.parametrize("name", STORED)
def test_version_1_file_still_opens(player, name):
    shutil.copyfile(Path(__file__).with_name(name), STATE)
    play(expect_everything(Bus(BURST_PART, KEPT)), player).run.check()


def test_file_is_laid_out_as_documented():
    play(use_everything(Bus(BURST_PART, KEPT)), "c").run.check()
    sections = sections_of(STATE.read_bytes())
    assert " ".join(tag for tag, _ in sections) == "PART PROT WEAR HROM SECU sect PAGE PAGE"
    part, protection, wear, hidden_rom, security, sectors, first, last = (s[1] for s in sections)
    sizes = [8 << 10] * 8 + [64 << 10] * 254 + [8 << 10] * 8
    assert sectors == struct.pack("<270I", *itertools.accumulate(sizes))
    assert part == struct.pack("<II", BURST_PART_BYTES, 270) + b"MBM29BS12DH"
    assert list(protection) == [sector == 4 for sector in range(270)]
    assert list(struct.unpack("<270I", wear)) == [2 * (sector == 5) for sector in range(270)]
    assert hidden_rom[0x80:] == b"\xde\xc0" + b"\xff" * 126
    assert security == struct.pack("<II4H", 0b101, 0, *PASSWORD)
    assert first[: 4 + 0x40] == bytes(4) + array_with((0x20, b"\x34\x12"), size=0x40)
    assert int.from_bytes(first[4 + 4096 :], "little") == 0b11 << 0x40
    assert last == struct.pack("<I", 4095) + array_with((4094, b"\xef\xbe"), size=4096)


def test_weak_bits_follow_their_page_and_a_reader_that_skips_them_keeps_the_marks():
    bus = Bus(PART, f"{KEPT} damage=partial waive=interrupted inject=power-cut,progress=90")
    play(bus.wait(MS).program(0x801, 0xFEFF).wait(MS), "c").run.check()
    *_, (page_tag, page), (weak_tag, weak) = sections = sections_of(STATE.read_bytes())
    assert (page_tag, weak_tag) == ("PAGE", "weak")
    assert page[:8] == struct.pack("<IHH", 1, 0xFFFF, 0xFEFF)
    assert weak == bytes([0, 0, 0, 1]) + bytes(4092)

    STATE.write_bytes(file_of([*sections[:-1], ("weak", weak[:-1])]))
    assert_refused_untouched("c", "damaged: section weak")
    STATE.write_bytes(file_of(sections[:-1]))
    bus = Bus(PART, KEPT).wait(MS).read(0x801, expect=0xFEFF).wait(MS)
    assert play(bus, "c").run.ids() == ["undefined-data"]


def test_password_mode_lasts_and_locks_the_next_run(player):
    bus = Bus(BURST_PART, KEPT)
    for index, word in enumerate(PASSWORD):
        leave_mode(bus.command(0x38).write(index, word).wait(200 * US))
    play_cleanly(leave_mode(set_lock_bit(bus, 0x0A)), player)

    bus = Bus(BURST_PART, KEPT)
    leave_mode(bus.command(0xC8).read(0, 0xFFFF))
    leave_mode(bus.command(0x58).read(0, 0b10, mask=0b10)).command(0x28)
    for index, word in enumerate(PASSWORD):
        bus.write(index, word).wait(2 * US)
    leave_mode(bus).command(0x58).read(0, 0, mask=0b10)
    assert play(bus, player).run.check().ids("error") == []


@pytest.mark.parametrize(
    ("saved_by", "opened_by", "sector_1"),
    [
        ("MBM29F160TE70", "MBM29F160TE90", 0x8000),
        ("MBM29LV017-80", "MBM29LV017-12", 0x10000),
        ("M29F160BT55", "M29F160BT70", 0x8000),
        ("uPD29F160L-B90B", "uPD29F160L-B12B", 0x2000),
    ],
)
def test_array_and_protection_last_across_speed_grades(saved_by, opened_by, sector_1):
    Path("data.bin").write_bytes(DATA)
    play_cleanly(Bus(saved_by, f"{KEPT} protect=1 image=data.bin"), "c")
    bus = expect_protection(expect_protection(Bus(opened_by, KEPT), sector_1, 1), 0, 0)
    assert_array(bus, "c", array_with((0, DATA)))


def test_image_serves_the_first_run_only():
    Path("data.bin").write_bytes(DATA)
    play_cleanly(Bus(PART, f"{KEPT} image=data.bin").poke16(0, 0x1234), "c")
    bus = Bus(PART, f"{KEPT} image=data.bin protect=1")
    expected = array_with((0, DATA), (0, b"\x34\x12"))
    playback = assert_array(expect_protection(bus, 0x8000, 1), "c", expected)
    assert "in place of the image data.bin" in texts_of(playback.messages, "loaded")[0]


def test_erase_clears_the_marks_for_good():
    play(interrupt_program(Bus(PART, KEPT), INTERRUPTED), "c").run.check()
    play_cleanly(erase(Bus(PART, KEPT), 0), "c")
    play_cleanly(Bus(PART, KEPT).read(INTERRUPTED, 0xFFFF), "c")
    assert "PAGE" not in dict(sections_of(STATE.read_bytes()))


def test_run_with_errors_still_saves(player):
    assert play(Bus(PART, KEPT).poke16(0, 0x1234).peek16(1 << 30), player).run.returncode == 1
    play_cleanly(Bus(PART, KEPT).peek16(0, 0x1234), player)


# Name: what becomes of a good file, and the cause in the message.
SPOILED = {
    "flipped bit": (lambda data: data[:999] + bytes([data[999] ^ 1]) + data[1000:], "damaged"),
    "cut short": (lambda data: data[:-100], "damaged"),
    "grown": (lambda data: data + b"\n", "damaged"),
    "emptied": (lambda _: b"", "not a norsim state file"),
    "sent as text": (lambda data: data.replace(b"\n", b"\r\n"), "not a norsim state file"),
    "an image": (lambda _: DATA, "not a norsim state file"),
    "section missing": (lambda data: file_of(sections_of(data)[:2]), "damaged: section WEAR"),
    "weak bits with no marks": (
        lambda data: file_of([*sections_of(data), ("weak", bytes(4096))]),
        "damaged: section weak",
    ),
    "newer": (lambda data: file_of(sections_of(data), version=2), "version 2, from a newer"),
}


def assert_refused_untouched(player, cause):
    before = STATE.read_bytes()
    text = refusal_at_start(player, KEPT, "bad-state")
    assert text.startswith(f"{STATE}: ")
    assert cause in text
    assert STATE.read_bytes() == before
    assert list(Path().iterdir()) == [STATE]


@pytest.mark.parametrize("name", SPOILED)
def test_damaged_file_is_refused_and_untouched(player, name):
    spoil, cause = SPOILED[name]
    STATE.write_bytes(spoil(save_small_state()))
    assert_refused_untouched(player, cause)


@pytest.mark.parametrize("chip", ["MBM29F160BE", "M29F160BT", "MBM29BS12DH"])
def test_file_of_another_part_is_refused_and_untouched(player, chip):
    save_small_state(chip + ("15" if chip.endswith("DH") else "70"))
    assert_refused_untouched(player, f"another part: {chip}, not MBM29F160TE")


TOP_BOOT = "2048 KiB in 35 sectors, 31 x 64 KiB, 1 x 32 KiB, 2 x 8 KiB, 1 x 16 KiB"
BOTTOM_BOOT = "2048 KiB in 35 sectors, 1 x 16 KiB, 2 x 8 KiB, 1 x 32 KiB, 31 x 64 KiB"
EDITED_PARTS = {
    "like = MBM29F160BE70": BOTTOM_BOOT,
    f"like = {PART}\nsectors = 32 x 64 KiB": "2048 KiB in 32 sectors, 32 x 64 KiB",
    f"like = {PART}\nsectors = 16 x 64 KiB": "1024 KiB in 16 sectors, 16 x 64 KiB",
}


def save_with_own_part():
    Path("my.part").write_text(f"like = {PART}\n")
    options = f"{KEPT} part=my.part"
    play_cleanly(Bus(PART, f"{options} protect=34").poke16(0xFFFFF, 0x1234), "c")
    return options


@pytest.mark.parametrize("edited", EDITED_PARTS)
def test_part_whose_sectors_have_changed_is_refused_with_both_maps(edited):
    options = save_with_own_part()
    before = STATE.read_bytes()
    Path("my.part").write_text(edited + "\n")
    text = refusal_at_start("c", options, "bad-state")
    assert "has changed" in text and "damaged" not in text
    assert f"It had {TOP_BOOT}. It now has {EDITED_PARTS[edited]}." in text
    assert STATE.read_bytes() == before


def test_part_whose_timing_has_changed_keeps_its_state():
    options = save_with_own_part()
    Path("my.part").write_text("like = MBM29F160TE90\n")
    play_cleanly(Bus(PART, options).peek16(0xFFFFF, 0x1234), "c")


def test_file_without_a_sector_map_is_judged_by_its_count_and_gains_a_map_when_saved():
    options = save_with_own_part()
    STATE.write_bytes(file_of([s for s in sections_of(STATE.read_bytes()) if s[0] != "sect"]))
    Path("my.part").write_text(f"like = {PART}\nsectors = 32 x 64 KiB\n")
    assert "It had 2048 KiB in 35 sectors. It now" in refusal_at_start("c", options, "bad-state")
    Path("my.part").write_text(f"like = {PART}\n")
    play_cleanly(Bus(PART, options).peek16(0xFFFFF, 0x1234).poke16(0, 0), "c")
    assert "sect" in dict(sections_of(STATE.read_bytes()))


def test_run_that_never_started_leaves_the_file(player):
    before = save_small_state()
    refusal_at_start(player, f"{KEPT} protect=3 no_such_option=1", "bad-option")
    assert STATE.read_bytes() == before


def test_mistyped_instance_leaves_the_old_dump_and_makes_no_state_file(player):
    Path("data.bin").write_bytes(DATA)
    Path("dump.bin").write_bytes(b"old")
    bus = Bus(PART, f"{KEPT} dump=dump.bin protect=1").dump("early.bin").wait(US)
    assert play(bus, player, "+norsim.flahs.image=data.bin", must_end=False).run.returncode == 1
    assert sorted(path.name for path in Path().iterdir()) == ["data.bin", "dump.bin"]
    assert Path("dump.bin").read_bytes() == b"old"


def test_file_that_cannot_be_saved_is_found_before_the_run(player):
    assert "none/chip.state" in refusal_at_start(player, "state=none/chip.state", "bad-output")


def disk_of_8_kib(on_overflow):
    """A write past the limit fails, or with SIG_DFL kills the process in the middle of it."""

    def limit():
        signal.signal(signal.SIGXFSZ, on_overflow)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192))

    return limit


def outgrow_the_disk(player, option, on_overflow):
    before = save_small_state()
    bus = Bus(PART, f"{option}={STATE}")
    for page in range(8):
        bus.poke8(page * 4096, 0)
    playback = play(bus, player, must_end=False, preexec_fn=disk_of_8_kib(on_overflow))
    assert STATE.read_bytes() == before
    return playback.run


@pytest.mark.parametrize("option", ["state", "dump"])
def test_full_disk_fails_the_run_and_leaves_the_old_file_whole(player, option):
    run = outgrow_the_disk(player, option, signal.SIG_IGN)
    assert run.returncode == 1
    (text,) = texts_of(run.messages, "bad-output")
    assert text.endswith(f"{STATE}: cannot write: File too large")
    assert list(Path().iterdir()) == [STATE]


def test_kill_while_saving_leaves_the_old_file_whole(player):
    assert outgrow_the_disk(player, "state", signal.SIG_DFL).returncode == -signal.SIGXFSZ
    assert [path.stat().st_size for path in Path().glob(".norsim-*.tmp")] == [8192]
    play_cleanly(Bus(PART, KEPT).peek16(0, 0x1234).peek8(4096, 0xFF), player)


@pytest.mark.parametrize("too_large", ["a", "b"])
def test_flashes_of_one_bench_are_saved_all_or_none(too_large):
    bench = build_bench("icarus", "regress/formats/report/pair_tb.v", "testbenches/bfm/nor_bfm.v")
    Path("small.bin").write_bytes(DATA)
    Path("large.bin").write_bytes(DATA * 16)
    options = ["a.state=a.state", "b.state=b.state", "on_error=warn", "image=small.bin"]
    plusargs = [f"+norsim.{option}" for option in [*options, f"{too_large}.image=large.bin"]]
    run = bench.run(*plusargs, cwd=Path.cwd(), preexec_fn=disk_of_8_kib(signal.SIG_IGN))
    assert run.returncode == 1 and "bad-output" in run.ids()
    assert list(Path().glob("*.state*")) == []
    bench.run(*plusargs, cwd=Path.cwd()).check()
    assert sorted(path.name for path in Path().glob("*.state*")) == ["a.state", "b.state"]
