"""Every value of every S29GL name, on the C player. Each test is one script for a name."""

import pytest

from bus import test_reset
from bus.write import test_limits
from harness import MS, NS, US, Script, X, Z, norsim, play
from harness.mirrorbit import (
    EACH_SHEET,
    EACH_SHEET_AND_WIDTH,
    EVERY_S29GL,
    ONE_LARGE,
    ONE_S29GL,
    X16_ONLY,
    on_s29gl,
)
from harness.trials import try_limit, try_zero_limit
from harness.wirings import in_both_widths
from parts.test_identity import expect_cfi

HERE = 0x40000
EACH_KIND = in_both_widths(EACH_SHEET + X16_ONLY)


def check_identity(flash):
    sheet = flash.sheet
    flash.case("identity")
    for enter in lambda: flash.command(0x90), lambda: flash.vid(True, "A9"):
        enter().expect_ids().read(flash.on_pins(3), expect=sheet.indicator, mask=0xFF)
        for address, word in zip((0x0E, 0x0F), sheet.further_ids, strict=True):
            flash.read(flash.on_pins(address), expect=word)
        flash.vid(False, "A9").reset_command()
    expect_cfi(flash, sheet.cfi)


def check_sectors(flash, last=None):
    """At each end, and wherever the size changes. `norsim parts` is checked for the whole map."""
    sizes, last = flash.sheet.sector_bytes, last or flash.sectors[-1]
    edges = {n for n in range(last) if sizes[n] != sizes[n + 1]}
    for sector in sorted({0, 1, 2, last - 2, last - 1, last} | edges | {n + 1 for n in edges}):
        flash.case(f"sector {sector}")
        first, final = flash.sector(sector), flash.sector(sector + 1) - 1
        flash.pins(wp_n=0)
        if sector in flash.sheet.wp_sectors:
            flash.expect_refused_program(first)
        else:
            flash.programs(first, 0x42)
        flash.pins(wp_n=1).fill(final, 0).erases(sector).read(final, expect=flash.erased)
        flash.read(first, expect=flash.erased)


def check_times(flash):
    family = flash.family
    for busy in "typ", "max":
        flash.case(f"{busy} times")
        flash.set(f"busy={busy}").wait(US).program(HERE, 0).expect_busy_for(flash.program_ps(busy))
        flash.program_buffer(HERE, [0]).expect_busy_for(getattr(family.buffer_program, busy))
        chip_ps = getattr(flash.sheet.chip_erase, busy)
        chip_ps += flash.preprogram_ps(flash.sheet.sector_starts[-1], busy)
        flash.erase_chip().expect_busy_for(chip_ps)
    flash.set("busy=typ").vid(True, "ACC").write(0, 0xA0).write(HERE, 0)
    flash.polled = HERE
    flash.expect_busy_for(family.accelerated_program_ps).vid(False, "ACC")


def check_reads(flash):
    ac, page = flash.ac, flash.family.page_bytes // flash.location_bytes
    for symbol, before, edge, address in (
        ("tACC", {"ce_n": 0, "oe_n": 0}, {}, page),
        ("tPACC", {"ce_n": 0, "oe_n": 0}, {}, page - 1),
        ("tCE", {"oe_n": 0}, {"ce_n": 0}, 0),
        ("tOE", {"ce_n": 0}, {"oe_n": 0}, 0),
    ):

        def read(t, symbol=symbol, before=before, edge=edge, address=address):
            flash.fill(address, 0xA5C3).address(0).pins(**before).wait(US)
            flash.address(address).pins(**edge).wait(t)
            if t == ac[symbol]:
                flash.expect_valid_from(flash.now, 0xA5C3)
            flash.idle().wait(ac["tDF"] - 1).expect_invalid(mask=0xFF)
            flash.wait(1).expect_floating(0xFF).wait(US)

        try_limit(flash, symbol, read)

    def three_pages(t):
        flash.address(0).pins(ce_n=0, oe_n=0).wait(US).expect_dq(0xA5C3, flash.data_mask)
        flash.address(page).expect_at(flash.now + ac["tOH"] + 1, flash.expect_invalid, None, 0xFF)
        flash.wait(t).address(0).wait(US).idle()

    with flash.overridden(tACC=40 * NS):
        try_limit(flash, "tRC", three_pages)


def check_polling(flash):
    def two_polls(between):
        flash.address(HERE).pins(ce_n=0, oe_n=0).wait(US)
        between()
        flash.wait(US).idle()

    def ce_high(t):
        two_polls(lambda: flash.pins(ce_n=1).wait(t).pins(ce_n=0))

    def oe_high(t):
        two_polls(lambda: flash.pins(oe_n=1).wait(t).pins(oe_n=0))

    def setup(t):
        two_polls(lambda: flash.pins(oe_n=1).wait(US).address(0).wait(t).pins(oe_n=0))

    def hold(t):
        two_polls(lambda: flash.pins(oe_n=1).wait(t).address(0).wait(US).pins(oe_n=0))

    def enable(t):
        flash.pins(ce_n=0).wait(US).pins(oe_n=0).wait(t).idle()

    flash.erase_sector(HERE).wait(MS)
    if "tCEPH" in flash.ac:
        try_limit(flash, "tCEPH", ce_high)
        try_limit(flash, "tOEPH", oe_high)
    try_limit(flash, "tASO", setup)
    try_limit(flash, "tOE", enable, flash.ac.get("tOE_polling"))
    try_zero_limit(flash, "tAHT", hold)
    flash.wait(flash.erase_ps(20))


@on_s29gl(EVERY_S29GL, "undefined=x")
def test_every_name(flash):
    for check in check_identity, check_sectors, check_times, check_reads, check_polling:
        check(flash)
    check_writes(flash)


@on_s29gl(EVERY_S29GL)
def test_writes_timed_by_ce(flash):
    """Apart from the rest, since an override of tOEH has set its polling value too."""
    test_limits.test_writes_timed_by_ce.__wrapped__(flash)


def check_writes(flash):
    test_limits.test_writes_timed_by_we.__wrapped__(flash)
    if flash.family.ready_pin:
        test_reset.test_reset_power_and_ready.__wrapped__(flash)
        test_reset.test_ready_pin.__wrapped__(flash)
    else:
        flash.program(HERE + 1, 0).wait(US)
        Script.expect_ready(flash, Z).wait(MS)


@on_s29gl([wiring for wiring in EACH_SHEET_AND_WIDTH if wiring.byte_mode], "undefined=x")
def test_byte_mode(flash):
    for check in check_identity, check_sectors, check_times, check_reads, check_writes:
        check(flash)


@on_s29gl(ONE_LARGE, four_state=True, simulated=ONE_LARGE)
def test_reads_and_polling_in_a_simulator(flash):
    check_reads(flash)
    check_polling(flash)


@on_s29gl(EACH_SHEET)
def test_reset_takes_no_high_voltage(flash):
    refused = play(flash.high_voltage("RESET", True), "c", must_end=False)
    assert 'takes "A9", "OE", "ACC", not "RESET"' in refused.run.output


@on_s29gl(EACH_KIND, "undefined=x")
def test_the_address_pins_that_are_decoded(flash):
    first, second = flash.unlock_addresses
    for bit in range(16):
        flash.case(f"bit {bit} of the bus address")
        flash.write(first ^ 1 << bit, 0xAA)
        if first ^ 1 << bit == 0x2AA:  # flashrom probes there, so this is only a note
            flash.expect_messages(waived="unknown-command")
        elif bit < flash.family.unlock_address_bits:
            flash.expect_warning("unknown-command")
        else:
            flash.write(second, 0x55).write(first, 0x90).expect_ids().reset_command()
        flash.write(flash.on_pins(0x55 ^ 1 << bit), 0x98)
        flash.expect_warning("unknown-command" * (bit < flash.family.query_address_bits))
        flash.reset_command().command(0x90)
        if bit > 1:
            is_decoded = bit in flash.family.id_address_bits
            flash.read(flash.on_pins(1 << bit | 1), X if is_decoded else flash.sheet.device_id)
        flash.reset_command()


@on_s29gl(EACH_SHEET, "undefined=x")
def test_every_row_of_the_status_table(flash):
    erasing, other = flash.sector(20), flash.sector(30)
    flash.program(other, 0x5A).expect_status(other, "program", 0x5A).wait(MS)
    flash.program(other, 0xA5).wait(2 * MS).expect_status(other, "program failed", 0xA5)
    flash.expect_warning("overwrite").reset_command()
    flash.inject("erase-fail sector=20").erase_sector(erasing)
    for row in "erase window", "erase":
        flash.expect_status(erasing, row).expect_status(other, f"{row}, other sector").wait(MS)
    flash.write(0, 0xB0).wait(MS).expect_status(erasing, "suspended")
    flash.program(other + 1, 0x5A).expect_status(other + 1, "program in suspend", 0x5A).wait(MS)
    flash.program(other, 0xA5).wait(2 * MS).expect_status(other, "program in suspend failed", 0xA5)
    flash.expect_warning("overwrite").reset_command().write(0, 0x30).wait(20_000 * MS)
    flash.expect_status(erasing, "erase failed").expect_status(other, "erase failed, good sector")


@on_s29gl(EACH_SHEET)
def test_the_times_from_the_text(flash):
    family = flash.family
    for busy in "typ", "max":
        flash.set(f"busy={busy}").wait(US).erase_sector(flash.sector(20)).wait(MS).write(0, 0xB0)
        flash.expect_busy_for(getattr(family.erase_suspend, busy)).pulse_reset()
        flash.expect_warning("interrupted")
    longest_ps = min(flash.erase_ps(21, busy="max") + family.erase_window_ps, 16_384 * MS)
    flash.erase_sector(flash.sector(21)).expect_busy_for(longest_ps)
    flash.enter("PPB").write(0, 0x80).write(0, 0x30).expect_busy_for(
        family.sector_erase.max
    ).leave()
    flash.change_in("DYB", HERE).erase_sector(HERE).expect_busy_for(family.protected_erase_ps)
    flash.expect_warning("protected-sector")
    for width_ps, errors, warnings in (
        (family.glitch_ps - 1, "", "glitch"),
        (family.glitch_ps, "tWP", ""),
    ):
        flash.write(0, 0xF0, data=0, we_rise=40 * NS + width_ps).expect_error(errors, warnings)


@on_s29gl(EACH_SHEET)
def test_erases_in_bypass(flash):
    flash.fill(HERE, 0).command(0x20).write(0, 0x80)
    if not flash.family.bypass_erases:
        flash.expect_warning("wrong-mode").write(0, 0xA0).write(HERE + 1, 0).wait(MS)
        flash.read(HERE + 1, expect=0)
        return
    flash.write(HERE, 0x30).wait(MS).write(0, 0xB0).wait(MS).write(0, 0xA0).write(0, 0).wait(MS)
    flash.write(0, 0x80).write(0, 0x10).expect_warning("wrong-mode").read(0, expect=0)
    flash.write(0, 0x30).wait(flash.erase_ps(0)).read(HERE, expect=flash.erased)
    flash.write(0, 0x80).write(0, 0x10).wait(200_000 * MS).read(0, expect=flash.erased)
    flash.vid(True, "ACC").write(0, 0x80).write(0, 0x30).expect_warning("wrong-mode")
    flash.vid(False, "ACC").vid(True, "ACC").expect_warning("wrong-mode")


@on_s29gl(EACH_SHEET + X16_ONLY)
def test_vacc_lifts_wp_only_on_a_shared_pin_and_acc_low_protects_nothing(flash):
    guarded = flash.sector(flash.sheet.wp_sectors[0])
    flash.pins(acc=0).programs(HERE, 0x42).change_in("DYB", HERE).pins(wp_n=0).vid(True, "ACC")
    for address in HERE + 1, guarded:
        flash.write(0, 0xA0).write(address, 0x42).wait(MS)
    is_shared = flash.family.acc_shares_wp
    flash.expect_warning("" if is_shared else "protected-sector").read(HERE + 1, expect=0x42)
    flash.read(guarded, expect=0x42 if is_shared else flash.erased)


@pytest.mark.parametrize("wiring", EVERY_S29GL, ids=str)
def test_ordering_codes(wiring):
    for code in wiring.part.ordering_codes[:: 1 if wiring in ONE_S29GL + ONE_LARGE else 4]:
        assert f"name = {wiring.part.name}" in norsim("describe", code).check().stdout
