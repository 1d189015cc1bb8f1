"""Each way to protect a sector or lift its protection, and the write inhibits."""

from harness import NS, US, Bits, S, Z
from harness.datasheets.mbm29lv017 import MBM29LV017
from harness.datasheets.upd29f160l import NEC
from harness.flash import on, texts
from harness.wirings import (
    EACH_FAMILY,
    EACH_FAMILY_AND_WIDTH,
    EVERY_PART,
    ONE_PART,
    having,
    lacking,
    only,
)

MARK = 0x7E7E
A1, A6 = 0x02, 0x40
# These have RESET# and RY/BY#, and a protection bit for each sector. The rest are in test_am29.py.
SINGLY, SINGLY_IN_EACH_WIDTH = (
    [wiring for wiring in having(wirings, "ready_pin") if wiring.part.family.group_sectors == 1]
    for wirings in (EACH_FAMILY, EACH_FAMILY_AND_WIDTH)
)


def verify_address(flash, sector, pattern=A1):
    return flash.sector(sector) + flash.on_pins(pattern)


def expect_protected(flash, *protected):
    """Of the boot-block parts with groups, only the sectors in whole groups may be named."""
    groups = {flash.group_of(sector) for sector in protected}
    for sector in flash.sectors:
        if sector in flash.family.bank_starts:
            flash.reset_command().command(0x90, flash.sector(sector))
        flash.read(verify_address(flash, sector), int(flash.group_of(sector) in groups), 0xFF)
    flash.reset_command()


def expect_program_refused(flash, address):
    flash.fill(address, MARK).program(address, 0).wait(20 * US).read(address, expect=MARK)
    flash.expect_warning("protected-sector")


def vid_pulse(flash, address):
    flash.address(address).pins(ce_n=0).vid(True, "A9", "OE")
    flash.pins(we_n=0).wait(100 * US).pins(we_n=1).wait(10 * US)
    flash.pins(ce_n=1).vid(False, "OE", "A9")


def pulse_by_command(flash, address, length_ps):
    """The pulse runs from the end of the 60h write to the start of the 40h one."""
    flash.write(address, 0x60).at(flash.last_write_ps + length_ps - 40 * NS).write(address, 0x40)


@on(SINGLY_IN_EACH_WIDTH, "protect=5,7-8")
def test_program_of_a_protected_sector(flash):
    expect_protected(flash, 5, 7, 8)
    address = flash.sector(6) - 1
    flash.fill(address, MARK).program(address, 0)
    if not flash.family.protected_program_ps:
        flash.expect_ready(Z)
    else:
        end_ps = flash.last_write_ps + flash.family.protected_program_ps
        flash.expect_status(address, "program").expect_busy_until(end_ps)
    flash.read(address, expect=MARK).expect_warning("protected-sector").programs(address + 1, 0)


@on(SINGLY, "protect=5")
def test_erase_of_protected_sectors(flash):
    protected, free = flash.sector(5), flash.sector(6)
    flash.case("alone")
    flash.fill(protected, MARK).fill(free, MARK).erase_sector(protected)
    end_ps = flash.last_write_ps + (flash.family.protected_erase_ps or flash.family.erase_window_ps)
    flash.read(protected, expect=0, mask=0x80).read(protected).expect_toggled(0x40)
    flash.expect_busy_until(end_ps).expect_warning("protected-sector")
    flash.case("with another")
    flash.erase_sector(protected).write(free, 0x30)
    flash.expect_busy_for(flash.family.erase_window_ps + flash.erase_ps(6)).expect_warning(
        "protected-sector"
    )
    flash.read(protected, expect=MARK).read(free, expect=flash.erased)
    flash.case("in a chip erase")
    flash.fill(free, MARK).erase_chip().wait(200 * S).expect_warning("protected-sector")
    flash.read(protected, expect=MARK).read(free, expect=flash.erased)


@on(having(having(EACH_FAMILY, "ready_pin"), "protected_erase_ps"))
def test_chip_erase_with_all_protected(flash):
    flash.options += f" protect=0-{flash.sectors[-1]}"
    flash.fill(0, MARK).erase_chip().expect_busy_for(flash.family.protected_erase_ps)
    flash.expect_warning("protected-sector").read(0, expect=MARK)


@on(having(SINGLY, "temporary_unprotect"), "protect=5")
def test_temporary_unprotect(flash):
    address = flash.sector(5)
    flash.vid(True, "RESET").programs(address, 0x12).erases(5).read(address, expect=flash.erased)
    flash.wait(flash.ac.get("tVIDH", 0)).vid(False, "RESET")
    expect_program_refused(flash, address)
    expect_protected(flash, 5)


@on(having(EACH_FAMILY_AND_WIDTH, "protects_by_vid"))
def test_protect_by_vid(flash):
    last = flash.sectors[-1]
    for sector in (1, last):
        vid_pulse(flash, verify_address(flash, sector))
    flash.vid(True, "A9").read(verify_address(flash, 1), expect=1)
    flash.read(verify_address(flash, 2), expect=0).vid(False, "A9")
    flash.case("the wrong address pattern")
    for pattern in (A1 | A6, A1 | 1, 0):
        vid_pulse(flash, verify_address(flash, 3, pattern))
        flash.expect_warning("protect-failed")
    flash.case("it outlasts reset and power loss")
    flash.pulse_reset().power(0).wait(US).power(1).wait(50 * US)
    expect_protected(flash, 1, last)
    expect_program_refused(flash, flash.sector(1))


@on(having(EACH_FAMILY, "protects_by_vid"), four_state=True)
def test_address_bits_that_a_protect_pulse_uses(flash):
    """A10 selects an ID on the MBM29LV017, but plays no part here."""
    unused = flash.sector(6) - flash.sector(5) - 1 & ~(A6 | A1 | 1)
    vid_pulse(flash, verify_address(flash, 5) | unused)
    vid_pulse(flash, Bits(verify_address(flash, 6), x=unused))
    flash.expect_quiet()
    for bit in (1, A1, A6, flash.sector(6) - flash.sector(5)):
        flash.case(f"address bit {bit:X}h is unknown, then it moves")
        address = verify_address(flash, 8)
        vid_pulse(flash, Bits(address, x=bit))
        start_ps = flash.expect_error("unknown-address").now
        vid_pulse(flash, address)
        end_ps = flash.now
        flash.at(start_ps + 60 * US).address(address ^ bit).at(end_ps)
        flash.expect_warning("protect-failed")
    expect_protected(flash, 5, 6)


@on(having(EACH_FAMILY, "protects_by_vid"))
def test_a_protect_pulse_needs_vid_throughout_and_an_idle_part(flash):
    for pin in ("A9", "OE"):
        flash.case(f"VID leaves {pin}")
        start_ps = flash.now
        vid_pulse(flash, verify_address(flash, 5))
        end_ps = flash.now
        flash.at(start_ps + 60 * US).high_voltage(pin, False).at(end_ps)
        flash.expect_warning("protect-failed")
    flash.case("during an erase")
    end_ps = flash.start_erase(6)
    vid_pulse(flash, verify_address(flash, 5))
    flash.expect_warning("protect-failed").expect_busy_until(end_ps)
    expect_protected(flash)


@on(lacking(having(EACH_FAMILY, "vid_autoselect"), "protects_by_vid"))
def test_st_has_no_protect_pulse(flash):
    flash.data(0xF0)
    vid_pulse(flash, verify_address(flash, 1))
    flash.data(Z).expect_warning("protect-failed")
    expect_protected(flash)


@on(having(EACH_FAMILY_AND_WIDTH, "protect_command_ps"))
def test_protect_by_command(flash):
    needed_ps = flash.family.protect_command_ps
    address = verify_address(flash, 5)
    flash.case("it needs VID")
    flash.write(0, 0x60).wait(US).expect_no_errors().expect_array()
    flash.case("too short a pulse")
    flash.vid(True, "RESET").write(0, 0x60)
    pulse_by_command(flash, address, needed_ps - 1)
    flash.read(address, expect=0).expect_warning("protect-failed")
    flash.case("the whole time, after the first cycle has been given again")
    pulse_by_command(flash.write(0, 0x60), address, needed_ps)
    flash.read(address, expect=1).expect_quiet()
    flash.case("taking VID away ends the mode")
    flash.vid(False, "RESET")
    if flash.family.protect_mode_outlasts_vid:
        flash.reset_command()
    flash.expect_array()
    expect_protected(flash, 5)
    expect_program_refused(flash, address)


@on(having(EACH_FAMILY, "protect_command_ps"))
def test_address_bits_that_the_protect_command_decodes(flash):
    flash.vid(True, "RESET")
    for bit in range(12):
        flash.case(f"A{bit}")
        sector = next(each for each in flash.sectors if flash.group_of(each) == bit + 4)
        flash.write(0, 0x60).write(verify_address(flash, sector, A1 ^ 1 << bit), 0x60).wait(
            200 * US
        )
        address = verify_address(flash, sector)
        flash.write(address, 0x40).read(address, expect=bit not in flash.family.id_address_bits)
    flash.expect_no_errors()


@on(lacking(having(having(EACH_FAMILY, "reset_pin"), "temporary_unprotect"), "protect_command_ps"))
def test_no_protect_command(flash):
    flash.vid(True, "RESET").write(0, 0x60)
    pulse_by_command(flash, verify_address(flash, 5), 1000 * US)
    flash.vid(False, "RESET").expect_warning("unknown-command " * 3)
    expect_protected(flash)


@on(having(EACH_FAMILY_AND_WIDTH, "unprotect_command_ps"))
def test_unprotect_all(flash):
    flash.options += f" protect=0-{flash.sectors[-1]}"
    address = verify_address(flash, 5, A1 | A6)
    flash.vid(True, "RESET").write(0, 0x60)
    pulse_by_command(flash, address, flash.family.unprotect_command_ps - 1)
    flash.read(address, expect=1).expect_warning("protect-failed")
    pulse_by_command(flash, address, flash.family.unprotect_command_ps)
    flash.read(address, expect=0).expect_quiet()
    flash.case("every sector should be protected first")
    pulse_by_command(flash, address, flash.family.unprotect_command_ps)
    flash.expect_warning("not-preprogrammed").vid(False, "RESET").reset_command()
    expect_protected(flash)
    flash.programs(address, 0)


@on(only(EACH_FAMILY, MBM29LV017), "protect=0-31")
def test_fujitsu_cannot_unprotect(flash):
    flash.vid(True, "RESET").write(0, 0x60)
    pulse_by_command(flash, verify_address(flash, 5, A1 | A6), 2 * NEC.unprotect_command_ps)
    flash.vid(False, "RESET").expect_no_errors()
    expect_protected(flash, *flash.sectors)


@on(having(having(EVERY_PART, "wp_sectors"), "temporary_unprotect"))
def test_wp_guards_the_outermost_boot_sector(flash):
    guarded, last = flash.sheet.wp_sectors, flash.sectors[-1]
    boot, neighbour = (
        (0, min(set(flash.sectors) - set(guarded))) if 0 in guarded else (last, guarded[0] - 1)
    )
    flash.pins(wp_n=0).wait(US)
    expect_program_refused(flash, flash.sector(boot))
    flash.erase_sector(flash.sector(boot)).expect_busy_for(flash.family.protected_erase_ps)
    flash.expect_warning("protected-sector")
    for sector in {neighbour, last - boot} - set(guarded):
        flash.programs(flash.sector(sector), 0)
    flash.case("even against VID")
    expect_program_refused(flash.vid(True, "RESET"), flash.sector(boot))
    flash.vid(False, "RESET").pins(wp_n=1).wait(US).programs(flash.sector(boot), 0)


@on(lacking(EACH_FAMILY, "wp_sectors"))
def test_the_others_have_no_wp(flash):
    flash.pins(wp_n=0).wait(US).programs(0, 0).programs(flash.sector(flash.sectors[-1]), 0)


@on(EACH_FAMILY)
def test_glitch_filter(flash):
    for strobe, symbol in (("we", "tWP"), ("ce", "tCP")):
        other = "ce" if strobe == "we" else "we"
        edges = {f"{other}_fall": 20 * NS, f"{other}_rise": 180 * NS, f"{strobe}_rise": 160 * NS}
        flash.case(f"{strobe} just under")
        flash.unlock().write(
            0x555, 0x90, **edges, **{f"{strobe}_fall": 160 * NS - flash.family.glitch_ps + 1}
        )
        flash.expect_warning("glitch").expect_array()
        flash.case(f"{strobe} at the filter's width")
        flash.write(0x555, 0x90, **edges, **{f"{strobe}_fall": 160 * NS - flash.family.glitch_ps})
        flash.expect_error(symbol).expect_ids().reset_command()


@on(EACH_FAMILY)
def test_logical_inhibit(flash):
    flash.unlock().write(0x555, 0x90, ce_fall=None).write(0x555, 0x90, we_fall=None)
    flash.expect_quiet().expect_array()
    flash.case("OE# low")
    flash.pins(oe_n=0).write(0x555, 0x90, ce_fall=60 * NS, ce_rise=140 * NS).pins(oe_n=1)
    flash.expect_warning("write-inhibited").expect_array()
    flash.case("the sequence goes on")
    flash.write(0x555, 0x90).expect_ids()


@on(EACH_FAMILY)
def test_low_vcc_and_power_up_inhibit(flash):
    flash.case("no supply")
    flash.command(0x90).power(0).wait(US).program(0x40, 0).expect_warning("write-inhibited " * 4)
    flash.pins(ce_n=0, oe_n=0).wait(US).expect_floating().expect_ready(Z).pins(ce_n=1, oe_n=1)
    flash.expect_warning("read-unpowered").restore_power().expect_array()
    flash.read(0x40, expect=flash.erased)
    flash.case("WE# and CE# low at power-up")
    flash.power(0).wait(US).address(0x555).data(0xAA).pins(ce_n=0, we_n=0).wait(US).power(1)
    flash.wait(1000 * US).pins(we_n=1).wait(US).pins(ce_n=1).data(Z).wait(US).expect_no_errors()
    flash.write(0x2AA, 0x55).expect_warning("unknown-command")


@on(having(EACH_FAMILY, "reset_pin"))
def test_reset_pin(flash):
    flash.case("it floats DQ and ends a mode")
    flash.command(0x90).pins(ce_n=0, oe_n=0).wait(US).pins(reset_n=0).wait(NS).expect_floating()
    flash.wait(US).pins(ce_n=1, oe_n=1).wait(US).pins(reset_n=1).wait(US).expect_array()
    flash.case("it ends a sequence")
    flash.command(0xA0).pulse_reset().write(0x40, 0).expect_warning("unknown-command")
    for name, start in (
        ("an erase", flash.start_erase),
        ("a suspended erase", flash.suspend_erase),
    ):
        flash.case(f"it ends {name}")
        start(5)
        flash.pulse_reset().expect_warning("interrupted").expect_array()
        flash.read(flash.sector(5)).expect_warning("undefined-data").erases(5)
        flash.read(flash.sector(5), expect=flash.erased).expect_quiet()


@on(ONE_PART, "protect=5,7-8")
def test_a_chip_erase_says_how_many_sectors_it_passes_over(flash):
    flash.erase_chip().expect_warning("protected-sector").wait(100 * S)
    assert "3 of the 35 sectors" in texts(flash.play(), "protected-sector")[0]


@on(having(EACH_FAMILY, "protect_command_ps"), "protect=5", simulated=())
def test_a_verify_read_shows_the_sector_that_it_addresses(flash):
    flash.vid(True, "RESET").write(0, 0x60).write(verify_address(flash, 5), 0x40)
    flash.read(verify_address(flash, 5), expect=1).read(verify_address(flash, 8), expect=0)
