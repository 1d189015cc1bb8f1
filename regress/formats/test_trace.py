"""The transaction log."""

import random
import re

import pytest

from harness import MS, NS, US, Bus, X, Z, play
from harness.flash import flash_of
from harness.outputs import trace_of
from harness.scenarios import ALL, BS, BURST, F160, HERE, LV017, SCENARIOS, ST, protect_by_vid


def texts(script):
    return [text for _, text in trace_of(script)]


def test_a_program_with_its_polling(player):
    flash = Bus(F160).at(US).program(0x123, 0xBEEF)
    for _ in range(50):
        flash.read(0x123)
    flash.wait(MS).read(0x123)
    assert trace_of(flash, player) == [
        (1160 * NS, "unlock 1 (00555 <- 00AA)"),
        (1460 * NS, "unlock 2 (002AA <- 0055)"),
        (1760 * NS, "program setup (00555 <- 00A0)"),
        (2060 * NS, "program 00123 <- BEEF"),
        (2060 * NS, "state: program"),
        (
            2400 * NS,
            "status DQ7=0 DQ6=toggling DQ5=0 DQ3=0 DQ2=1 (00123), 50 reads until 17100.000 ns",
        ),
        (18060 * NS, "state: read"),
        (MS + 17400 * NS, "read 00123 -> BEEF"),
    ]


def test_an_erase_with_a_suspend():
    flash = Bus(F160).erase_sector(HERE).read(HERE).read(HERE).wait(MS).read(HERE).read(HERE)
    flash.write(0, 0xB0).wait(MS).read(HERE).read(HERE).read(0).write(0, 0x30).wait(2000 * MS)
    assert [text.partition(", 2 reads")[0] for text in texts(flash)[2:]] == [
        "erase setup (00555 <- 0080)",
        "unlock 1 (00555 <- 00AA)",
        "unlock 2 (002AA <- 0055)",
        "sector erase (10000 <- 0030)",
        "state: erase window",
        "status DQ7=0 DQ6=toggling DQ5=0 DQ3=0 DQ2=toggling (10000)",
        "state: sector erase",
        "status DQ7=0 DQ6=toggling DQ5=0 DQ3=1 DQ2=toggling (10000)",
        "erase suspend (00000 <- 00B0)",
        "state: suspending",
        "state: erase suspended",
        "status DQ7=1 DQ6=1 DQ5=0 DQ3=0 DQ2=toggling (10000)",
        "read 00000 -> FFFF",
        "erase resume (00000 <- 0030)",
        "state: sector erase",
        "state: read",
    ]


def test_single_status_reads_show_the_levels_that_the_bus_had():
    flash = Bus(F160).program(1, 0x00).read(1).read(2).read(1)
    dq6 = [capture.dq >> 6 & 1 for capture in play(flash, "c").captures]
    assert texts(flash)[-3:] == [
        f"status DQ7={int(address == 1)} DQ6={level} DQ5=0 DQ3=0 DQ2=1 ({address:05})"
        for level, address in zip(dq6, (1, 2, 1), strict=True)
    ]


def test_polling_that_fails_to_toggle_does_not_claim_to():
    """The burst part toggles DQ6 with CE#, and a controller that only pulses OE# is misled."""
    flash = flash_of(BS).program(1, 0)
    for _ in range(3):
        flash.read(1, ce_rise=None)
    assert "3 reads" in texts(flash)[-1]
    assert "toggling" not in texts(flash)[-1]


@pytest.mark.parametrize(("undefined", "shown"), [("zero", "0"), ("x", "X"), ("random", "varying")])
def test_open_status_bits_do_not_break_a_run_of_polling(undefined, shown):
    flash = Bus(ST, f"undefined={undefined}").program(1, 0)
    for _ in range(20):
        flash.read(1)
    assert f"DQ6=toggling DQ5=0 DQ3={shown} DQ2={shown} (00001), 20 reads" in texts(flash)[-1]


def test_dq5_ends_a_run_of_polling():
    flash = Bus(F160, "inject=program-fail").program(1, 0).read(1).read(1).wait(MS).read(1).read(1)
    before, state, after, _ = texts(flash)[-4:]
    assert ("DQ5=0" in before, state, "DQ5=1" in after) == (True, "state: program failed", True)


def burst_part():
    return flash_of(BS)


@pytest.mark.parametrize(
    ("script", "line"),
    [
        (Bus(F160).command(0x90).read(1), "read ID 00001 -> 22D2"),
        (Bus(F160).write(0x55, 0x98).read(0x10), "read CFI 00010 -> 0051"),
        (Bus(F160, "undefined=x").command(0x90).read(0x43), "read ID 00043 -> XXXX"),
        (Bus(F160, byte_mode=True).poke8(3, 0x5A).read(3), "read 000003 -> 5A"),
        (Bus(F160, byte_mode=True).unlock(), "unlock 2 (000555 <- 55)"),
        (Bus(LV017).read(0x1FFFFF), "read 1FFFFF -> FF"),
        (protect_by_vid(Bus(F160), 0x8002), "protect sector 1 by VID"),
        (Bus(F160).wait(US).pins(reset_n=0), "state: reset"),
        (Bus(F160).wait(US).power(False), "state: power off"),
        (burst_part().command(0x88).read(0x40), "read HiddenROM 000040 -> FFFF"),
        (burst_part().command(0x78).read(0), "read protection 000000 -> 0002"),
        (burst_part().command(0xC8).read(2), "read password 000002 -> FFFF"),
        (burst_part().configure().command(0x90).read(1), "burst ID 000001 -> 227E"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_cycle_is_decoded(script, line):
    assert texts(script)[-1] == line


def test_a_burst_has_a_line_for_each_word_at_the_edge_that_samples_it(player):
    flash = burst_part().poke16(7, 0x7777).configure()
    edges = flash.burst(6, words=3)
    assert trace_of(flash, player)[-3:] == [
        (edges[7], "burst 000006 -> FFFF"),
        (edges[8], "burst 000007 -> 7777"),
        (edges[9], "burst 000000 -> FFFF"),
    ]


def test_every_command_and_state_is_named_in_time_order():
    for scenario in SCENARIOS:
        lines = trace_of(scenario.script(scenario.parts[0]))
        assert lines == sorted(lines, key=lambda line: line[0])
        for group, name in scenario.points:
            if group == "command":
                assert any(text.startswith(f"{name} ") for _, text in lines), name
            elif group == "state":
                assert f"state: {name}" in (text for _, text in lines)


def after(script):
    return script.wait(US)


def powering_down():
    return Bus("MX29GL256FH-90").wait(MS).unlock().write(0, 0xB9)


def interrupted():
    return Bus(F160).program(1, 0).pins(reset_n=0).wait(US).pins(reset_n=1)


@pytest.mark.parametrize(
    ("before", "edges", "why"),
    [
        (Bus(F160), {}, "[unknown-command] 12h begins no command of MBM29F160TE70"),
        (Bus(F160).unlock(), {}, "[bad-sequence] 12h cannot follow 'unlock 2'"),
        (Bus(F160).program(1, 0), {}, "[write-while-busy] the part is busy (program)"),
        (Bus(F160).command(0x20), {}, "[wrong-mode] this write is not accepted in the state"),
        (Bus(F160), {"we_rise": 43 * NS}, "[glitch] WE# was low for 3.000 ns"),
        (Bus(F160).pins(oe_n=0), {}, "[write-inhibited] OE# was low"),
        (Bus(F160).pins(reset_n=0), {}, "[write-inhibited] RESET# was low"),
        (Bus(F160).power(False), {}, "[write-inhibited] the power was off"),
        (interrupted(), {}, "the part was still recovering from RESET#"),
        (powering_down(), {}, "the part was still recovering from a command for deep power-down"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_ignored_write_says_why(before, edges, why):
    ignored = [
        text for text in texts(after(before).write(0x42, 0x12, **edges)) if "<- 0012" in text
    ]
    assert len(ignored) == 1
    assert re.match(rf"ignored \(0?00042 <- 0012\): {re.escape(why)}", ignored[0])


@pytest.mark.parametrize(
    ("address", "data", "line"),
    [
        (X, 0xAA, "ignored (XXXXX <- 00AA): [unknown-address] an address bit"),
        (0x555, X, "ignored (00555 <- XXXX): [unknown-data] DQ was X"),
        (0x555, Z, "ignored (00555 <- XXXX): [unknown-data] DQ was Z"),
    ],
)
def test_a_write_with_unknown_bits_says_why(address, data, line):
    assert texts(after(Bus(F160)).write(address, data))[-1].startswith(line)


@pytest.mark.parametrize(
    ("script", "why"),
    [
        (Bus(F160, "protect=0"), "warning [protected-sector] sector 0 is protected"),
        (Bus(F160).erase_sector(0).write(0, 0xB0), "warning [suspended-sector] the erase of"),
    ],
    ids=["protected", "suspended"],
)
def test_a_command_that_is_taken_and_not_carried_out_says_why(script, why):
    lines = texts(script.program(1, 0))
    assert lines[lines.index("program 00001 <- 0000") + 1].startswith(why)


@pytest.mark.parametrize("part", ALL)
def test_each_write_of_random_traffic_has_one_line_with_its_meaning_or_a_reason(part):
    chance = random.Random(part)
    flash = flash_of(part) if part in BURST else Bus(part)
    codes = [0x00, 0x10, 0x20, 0x30, 0x38, 0x48, 0x60, 0x80, 0x88, 0x90, 0x98, 0xA0, 0xB0, 0xF0]
    written = []
    for _ in range(600):
        unlock = [(0x555, 0xAA), (0x2AA, 0x55)] if chance.random() < 0.6 else []
        for write in [*unlock, (chance.choice([0x555, 0x555, 0x55, HERE]), chance.choice(codes))]:
            flash.write(*write)
            written.append(write)
        flash.wait(chance.choice([0, 0, 30 * US, MS, 1000_000 * MS]))

    forms = r"ignored \((.*) <- (\w+)\): \[[\w-]+\] .{10,}|(?!ignored)[\w ]+ \(?(\w+) <- (\w+)\)?"
    lines = [re.fullmatch(forms, text) for text in texts(flash) if " <- " in text]
    assert [tuple(int(word, 16) for word in line.groups() if word) for line in lines] == written
    assert 50 < sum(line[1] is not None for line in lines) < len(lines) - 50


@pytest.mark.parametrize("options", ["waive=unknown-command", "message_limit=0"])
def test_a_message_that_is_not_printed_is_still_traced(options):
    assert "[unknown-command]" in texts(Bus(F160, options).write(0, 0x12))[-1]


def test_a_read_that_ends_too_soon_is_traced_with_its_address():
    [line] = texts(after(Bus(F160)).read(0x123, look=None, oe_rise=50 * NS))
    assert line.startswith("error [tACC] the address was stable for 50.000 ns")
    assert line.endswith("(read of 00123)")
