"""SST39VF160xC: sector and block erases, their suspend, WP#, and the two forms of the CFI query."""

from itertools import accumulate, pairwise

import pytest

from harness import MS, NS, US, Bits, X, Z
from harness.datasheets.sheet import DQ6, DQ7
from harness.datasheets.sst39vf import BLOCK_ERASE, CFI, SAMPLES, SETTLE_PS, SST39VF
from harness.flash import Flash, on, texts
from harness.outputs import report_of
from harness.own_parts import vary
from harness.trials import try_limit
from harness.wirings import EVERY_PART, only, wired

BOTH = only(EVERY_PART, SST39VF)
ONE = wired(SAMPLES[0].name)
WORDS, SECTOR_WORDS = 0x100000, 0x800
BLOCK, HERE, FAR, MARK = 0x48000, 0x49234, 0x80000, 0x5A3C
UNLOCK = [(0x555, 0xAA), (0x2AA, 0x55)]
ERASE = [*UNLOCK, (0x555, 0x80), *UNLOCK]
COMMANDS = {
    "ID": [*UNLOCK, (0x555, 0x90)],
    "short query": [(0x55, 0x98)],
    "long query": [*UNLOCK, (0x555, 0x98)],
    "security ID": [*UNLOCK, (0x555, 0x88)],
    "security ID program": [*UNLOCK, (0x555, 0xA5), (0x10, 0xFFFF)],
    "lock-out": [*UNLOCK, (0x555, 0x85), (0, 0)],
    "program": [*UNLOCK, (0x555, 0xA0), (FAR, 0xFFFF)],
    "sector erase": [*ERASE, (FAR, 0x50)],
    "block erase": [*ERASE, (FAR, 0x30)],
    "chip erase": [*ERASE, (0x555, 0x10)],
    "suspend": [(0, 0xB0)],
    "resume": [(0, 0x30)],
}


def send(flash, writes):
    for write in writes:
        flash.write(*write)
    return flash


def erase_block(flash, address):
    return send(flash, ERASE).write(address, 0x30)


def erases(flash):
    """Starts each of the two erases at HERE, and yields its time and the first word past it."""
    flash.fill(HERE, 0).erase_sector(HERE)
    yield SST39VF.sector_erase, (HERE | SECTOR_WORDS - 1) + 1
    erase_block(flash.fill(HERE, 0), HERE)
    yield BLOCK_ERASE, BLOCK + 0x8000


@on(BOTH)
def test_a_block_erase_clears_its_block_from_either_end(flash):
    starts = [0, *accumulate(size // 2 for size in flash.sheet.block_bytes)]
    for number, (first, end) in enumerate(pairwise(starts)):
        inside = [*range(first, end, SECTOR_WORDS), end - 1]
        beside = [address for address in (first - 1, end) if 0 <= address < WORDS]
        for named in first, end - 1:
            flash.case(f"block {number} by {named:X}h")
            for address in inside + beside:
                flash.fill(address, MARK)
            erase_block(flash, named).expect_busy_for(BLOCK_ERASE.typ)
            for address in inside + beside:
                flash.peek16(address, MARK if address in beside else 0xFFFF)


@pytest.mark.parametrize("busy", ["typ", "max"])
@on(ONE, simulated=ONE)
def test_times_and_status(flash, busy):
    flash.options += f" undefined=x busy={busy}"
    for time, past in erases(flash):
        end_ps = flash.last_write_ps + getattr(time, busy)
        flash.expect_status(past - 1, "erase").expect_status(past, "erase, other sector")
        flash.expect_busy_until(end_ps).read(HERE, 0xFFFF)
    end_ps = flash.erase_chip().last_write_ps + getattr(SST39VF.chip_erase, busy)
    flash.expect_status(FAR, "erase").expect_busy_until(end_ps)
    for data in MARK, ~MARK & 0xFFFF:
        end_ps = flash.fill(HERE, 0xFFFF).program(HERE, data).last_write_ps + flash.program_ps(busy)
        flash.expect_status(HERE, "program", data).expect_status(0, "program", elsewhere=True)
        flash.expect_busy_until(end_ps).read(HERE, data)


@on(ONE)
def test_dq6_starts_at_either_level_and_toggles_with_oe_alone(flash):
    for level in 0, DQ6:
        flash.program(HERE + level, MARK).read(HERE + level, level, DQ6).wait(20 * US)
    flash.erase_chip().pins(ce_n=0, oe_n=0).wait(US).capture().pins(oe_n=1).wait(US)
    flash.pins(oe_n=0).wait(US).capture().expect_toggled(DQ6).wait(NS).idle().wait(100 * MS)


@on(ONE)
def test_a_block_can_have_a_time_of_its_own(flash, tmp_path):
    vary(flash, tmp_path, "block_erase_time = 30 ms typical, 90 ms maximum")
    erase_block(flash, HERE).expect_busy_for(30 * MS).erases(5)
    erase_block(flash.inject("erase-fail"), HERE).expect_busy_for(90 * MS)
    flash.write(0x55, 0x98).read(0x25, 3).reset_command().expect_no_errors()
    flash.read(HERE).expect_no_errors()


@on(ONE, four_state=True)
def test_the_address_bits_that_choose_a_sector_or_a_block(flash):
    for code, address, free in (0x50, HERE, 0x7FF), (0x30, HERE, 0x7FFF), (0x30, 0x2000, 0xFFF):
        flash.case(f"{code:X}h at {address:X}h")
        send(flash.fill(address, 0), ERASE).write(Bits(address, x=free), code)
        flash.expect_busy_for(18 * MS).read(address, 0xFFFF)
        send(flash, ERASE).write(Bits(address, x=free + 1), code).expect_error("unknown-address")
        flash.reset_command()


@on(ONE, "undefined=x")
def test_either_erase_can_be_suspended_for_a_program(flash):
    for time, past in erases(flash):
        end_ps = flash.last_write_ps + time.typ
        suspended_ps = flash.wait(MS).write(FAR, 0xB0).last_write_ps + SST39VF.suspend_ps
        flash.expect_busy_until(suspended_ps).expect_status(past - 1, "suspended")
        for offset, data in enumerate((MARK, 0x0080)):
            done_ps = flash.program(past + offset, data).last_write_ps + flash.program_ps()
            flash.expect_status(past + offset, "program in suspend", data).at(done_ps)
            flash.read(past + offset, X, 0xFFFF & ~(DQ7 | DQ6))
            flash.wait(SETTLE_PS).read(past + offset, data)
        flash.program(past - 1, 0).expect_ready(Z).expect_warning("suspended-sector")
        flash.write(FAR, 0x30).expect_busy_for(end_ps - suspended_ps).read(HERE, 0xFFFF)


@on(ONE)
def test_a_running_erase_takes_no_other_command(flash):
    for time, _ in erases(flash):
        end_ps = flash.last_write_ps + time.typ
        flash.write(FAR, 0x30).write(FAR, 0x50).reset_command()
        flash.expect_warning("write-while-busy " * 3).expect_busy_until(end_ps)
    end_ps = flash.erase_chip().last_write_ps + SST39VF.chip_erase.typ
    flash.write(0, 0xB0).expect_warning("write-while-busy").expect_busy_until(end_ps)


@on(BOTH, simulated=ONE)
def test_the_other_bits_turn_valid_after_dq7(flash):
    end_ps = flash.program(HERE, MARK).last_write_ps + flash.program_ps()
    flash.address(HERE).pins(ce_n=0, oe_n=0).at(end_ps + SETTLE_PS - 1)
    flash.expect_dq(MARK, DQ7 | DQ6).expect_invalid(MARK, 0xFFFF & ~(DQ7 | DQ6))
    flash.wait(1).expect_dq(MARK).wait(NS).idle()


@on(BOTH)
def test_wp_guards_the_boot_block(flash):
    first, *_, last = flash.sheet.wp_sectors
    ends = flash.sector(first), flash.sector(last + 1) - 1
    neighbour = first - 1 if first else last + 1
    flash.fill(FAR, MARK).pins(wp_n=0).wait(US)
    for address in ends:
        flash.fill(address, MARK)
        for start in (
            lambda address: flash.program(address, 0),
            flash.erase_sector,
            lambda address: erase_block(flash, address),
            lambda _: flash.erase_chip(),
        ):
            start(address).expect_ready(Z).read(address, MARK).expect_warning("protected-sector")
    flash.read(FAR, MARK).programs(flash.sector(neighbour), 0).erases(neighbour)
    erase_block(flash, flash.sector(neighbour)).expect_busy_for(BLOCK_ERASE.typ)
    flash.pins(wp_n=1).wait(US).erase_chip().expect_busy_for(SST39VF.chip_erase.typ)
    flash.read(ends[0], 0xFFFF).read(FAR, 0xFFFF)
    said = texts(flash.play(), "protected-sector")
    assert f"the block at byte address 0x{2 * ends[0]:X} is protected by WP# low" in said[2]
    assert "WP# is low, so the chip erase erases nothing" in said[3]


@on(ONE)
def test_an_ignored_erase_leaves_no_failure_to_clear(flash):
    flash.pins(wp_n=0).wait(US).erase_chip().expect_warning("protected-sector").read(0, 0xFFFF)
    assert len(texts(flash.play())) == 1


@on(ONE)
def test_one_protected_sector_saves_its_whole_block(flash, tmp_path):
    vary(flash, tmp_path, "lacks_protection = no", "protected_erase_time = 5 us")
    flash.options += f" protect={HERE // SECTOR_WORDS}"
    erase_block(flash.fill(BLOCK, MARK), BLOCK).expect_busy_for(5 * US)
    flash.expect_warning("protected-sector").read(BLOCK, MARK)


@on(BOTH, simulated=ONE)
def test_wp_stands_still_around_a_command(flash):
    for level in 0, 1:

        def setup(time_ps, level=level):
            flash.pins(wp_n=1 - level).wait(2 * US).pins(wp_n=level).wait(time_ps)
            flash.write(0, 0xF0, ce_fall=0, we_fall=0).wait(US)

        def hold(time_ps, level=level):
            flash.pins(wp_n=1 - level).wait(2 * US).program(HERE, 0)
            flash.at(flash.last_write_ps + time_ps).pins(wp_n=level).wait(20 * US)

        try_limit(flash, "tWPS", setup)
        try_limit(flash, "tWPHD", hold)
    flash.case("a command is reported once")
    flash.pins(wp_n=0).command(0xF0).expect_error("tWPS")
    flash.case("a slow host moves WP# between two writes")
    flash.unlock().wait(5 * US).pins(wp_n=1).wait(5 * US).reset_command().expect_error("tWPHD")
    flash.case("a reset ends the sequence")
    flash.unlock().pins(reset_n=0, wp_n=0).wait(US).pins(reset_n=1).expect_quiet()


@on(BOTH)
def test_a_reset_in_a_chip_erase_takes_as_long_as_that_erase(flash):
    def abort(start, time_ps):
        start()
        flash.wait(US).pins(reset_n=0)
        fall_ps = flash.now
        flash.wait(US).pins(reset_n=1).wait(US).pins(reset_n=0).wait(US).pins(reset_n=1)
        flash.expect_rdy_change(fall_ps + limit_ps, 0, Z).at(fall_ps + time_ps)
        flash.write(0, 0xF0, ce_fall=0, we_fall=0).wait(US).reset_command()

    for start, limit_ps in (
        (flash.erase_chip, flash.ac["tREADY_chip"]),
        (lambda: erase_block(flash, HERE), flash.ac["tREADY"]),
    ):

        def stimulus(time_ps, start=start):
            abort(start, time_ps)

        try_limit(flash, "tREADY", stimulus, limit_ps, warnings="interrupted")


@on(ONE)
def test_data_need_not_settle_after_a_reset(flash):
    flash.fill(FAR, MARK).program(HERE, 0).pins(reset_n=0).wait(US).pins(reset_n=1)
    flash.wait(flash.ac["tREADY"] - US).read(FAR, MARK).expect_warning("interrupted")


@on(ONE, "damage=partial")
def test_a_cut_block_erase_leaves_all_its_sectors_at_one_stage(flash):
    sectors = range(BLOCK, BLOCK + 0x8000, SECTOR_WORDS)
    for address in (BLOCK - 1, *sectors, BLOCK + 0x8000):
        flash.fill(address + 0x400 * (address in sectors), MARK)
    erase_block(flash, HERE).wait(BLOCK_ERASE.typ * 99 // 100).cycle_power()
    flash.expect_warning("interrupted").read(BLOCK - 1, MARK).read(BLOCK + 0x8000, MARK)
    for address in sectors:
        flash.peek16(address + 0x400, 0xFFFF).read(address).expect_warning("undefined-data")


@on(ONE)
def test_a_fault_in_one_sector_fails_the_block_at_its_maximum_time(flash):
    erase_block(flash.inject(f"erase-fail,address={2 * HERE}"), BLOCK)
    flash.expect_busy_for(BLOCK_ERASE.max).read(BLOCK, 0xFFFF).expect_quiet()
    flash.read(HERE).expect_note("undefined-data")


@on(ONE, "guard=0x9F000-0x9F001")
def test_a_guard_sees_the_whole_block_and_only_the_sector(flash):
    flash.erases(BLOCK // SECTOR_WORDS).expect_quiet()
    erase_block(flash, BLOCK).expect_busy_for(BLOCK_ERASE.typ).expect_error("guarded")


@on(ONE)
def test_a_host_that_gives_up_early_is_told_the_blocks_time(flash):
    erase_block(flash, HERE).read(HERE).wait(MS).pulse_reset().expect_no_errors()
    [text] = texts(flash.play(), "early-timeout")
    assert "the block erase at byte address 0x90000" in text and "may take 25 ms" in text


@on(BOTH, "undefined=x")
def test_the_long_query_and_the_address_pins_of_the_tables(flash):
    flash.command(0x98)
    for address, value in CFI.items():
        flash.read(address, value)
    flash.read(0x90, X).command(0xF0).expect_array()
    flash.case("figure 8-19 misprints the third address; after a program, it cannot be a probe")
    flash.programs(HERE, 0).unlock().write(0x55, 0x98).expect_warning("bad-sequence").expect_array()
    for bit in range(flash.address_pins):
        flash.case(f"A{bit}")
        if bit:
            flash.command(0x90).read(1 << bit | 1, X).reset_command()
        is_decoded = bit < 11
        flash.write(0x55 ^ 1 << bit, 0x98).read(0x10, 0xFFFF if is_decoded else ord("Q"))
        flash.reset_command().unlock().write(0x555 ^ 1 << bit, 0x98)
        flash.read(0x10, 0xFFFF if is_decoded else ord("Q")).reset_command().expect_no_errors()


@on(BOTH)
def test_every_table_takes_tida_to_come_and_to_go(flash):
    def read_after(writes, time_ps):
        *first, last = writes
        send(flash, first).write(*last, end=200 * NS)
        flash.address(0).at(flash.last_write_ps + 50 * NS).pins(ce_n=0, oe_n=0)
        flash.at(flash.last_write_ps + time_ps + flash.ac["tACC"]).idle().wait(US)

    for name in "ID", "short query", "long query", "security ID":

        def enter(time_ps, name=name):
            read_after(COMMANDS[name], time_ps)
            flash.reset_command()

        def leave(time_ps, name=name):
            send(flash, COMMANDS[name])
            read_after([(FAR, 0xF0)], time_ps)

        try_limit(flash, "tIDA", enter)
        try_limit(flash, "tIDA", leave)


@on(ONE)
def test_the_modes_that_take_each_command(flash):
    queries = {"short query", "long query"}
    for mode, taken in {
        "read": set(COMMANDS) - {"suspend", "resume"},
        "ID": {"ID"},
        "short query": queries,
        "security ID": {"security ID"},
        "suspended": {"program", "resume"},
    }.items():
        for name, writes in sorted(COMMANDS.items(), key=lambda row: row[0] == "lock-out"):
            flash.case(f"{name} in the mode {mode}")
            if mode == "suspended":
                flash.suspend_erase(5)
            send(send(flash, COMMANDS.get(mode, [])), writes)
            flash.expect_warning("" if name in taken else "wrong-mode")
            flash.wait(100 * MS).cycle_power().expect_no_errors()


@on(ONE)
def test_a_users_part_may_take_the_long_query_in_more_modes(flash, tmp_path):
    vary(
        flash,
        tmp_path,
        "cfi_needs_reset = no",
        "autoselect_in_suspend = yes",
        "query_in_suspend = yes",
    )
    flash.command(0x90).command(0x98).read(0x10, ord("Q")).reset_command().suspend_erase(5)
    flash.command(0x98).read(0x10, ord("Q")).reset_command().expect_quiet()


@on(ONE)
def test_no_other_code_is_a_command(flash):
    flash.programs(HERE, 0)  # which ends the excuse that a driver may be probing
    for before, known in (
        (UNLOCK, [0x80, 0x85, 0x88, 0x90, 0x98, 0xA0, 0xA5]),
        (ERASE, [0x10, 0x30, 0x50]),
        ([*UNLOCK, (0x555, 0x85)], [0x00]),
    ):
        for code in sorted(set(range(0x100)) - {0xF0, *known}):
            flash.case(f"{code:02X}h after {len(before)} writes")
            send(flash, before).write(0x555, code).expect_messages(warnings="bad-sequence")
    for name, writes in COMMANDS.items():
        for index, (address, data) in enumerate(writes):
            if index and address in (0x555, 0x2AA):
                flash.case(f"write {index} of {name}")
                send(flash, writes[:index]).write(address ^ 1, data).expect_warning("bad-sequence")


@on(ONE)
def test_nothing_on_the_bus_reports_a_failure_and_no_sector_has_a_bit(flash):
    flash.fill(HERE, 0x00FF).program(HERE, 0x0F0F).expect_busy_for(flash.program_ps())
    flash.expect_warning("overwrite").read(HERE, 0x000F)
    flash.set("undefined=x").command(0x90).read(2, X).reset_command()


@on(ONE)
def test_a_failed_program_never_leaves_the_right_data(flash):
    for bit in range(16):
        flash.inject("program-fail").program(HERE + bit, 0xFFFF ^ 1 << bit).wait(20 * US)
        flash.peek16(HERE + bit, 0xFFFF)


@on(ONE)
def test_glitch_filter(flash):
    flash.unlock().write(0x555, 0x90, we_fall=160 * NS - SST39VF.glitch_ps + 1)
    flash.expect_warning("glitch").expect_array()
    flash.write(0x555, 0x90, we_fall=160 * NS - SST39VF.glitch_ps).expect_error("tWP").expect_ids()


def test_every_coverage_point_can_be_reached():
    flash = Flash(ONE[0])
    for name, writes in COMMANDS.items():
        if name not in ("suspend", "resume"):
            send(flash, writes).read(FAR).wait(100 * MS).reset_command()
    flash.write(0, 0xF0, we_fall=20 * NS, ce_fall=40 * NS, ce_rise=150 * NS).suspend_erase(5)
    flash.read(flash.sector(5)).read(FAR).fill(HERE, 0).program(HERE, 1).read(HERE)
    flash.read(HERE, look=None, oe_rise=7 * US, ce_rise=7 * US, end=9 * US).write(0, 0x30)
    flash.pulse_reset().pulse_reset().pins(wp_n=0).wait(US).program(0, 0).program(FAR, 0).power(
        False
    )
    points = report_of(flash.wait(US).expect_no_errors())["coverage"]
    assert [p["name"] for p in points if p["group"] != "pins" and not p["count"]] == []
    assert [p["count"] for p in points if p["name"] == "block erase"] == [1, 1]
