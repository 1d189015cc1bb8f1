"""What AMD's own parts do unlike the other families."""

from harness import MS, NS, US, S
from harness.datasheets.am29f import AM29F016D, AM29F040B
from harness.datasheets.am29lv160d import AM29LV160D
from harness.flash import on, texts
from harness.trials import try_limit
from harness.wirings import EACH_FAMILY, EVERY_PART, only

EACH_AMD = only(EACH_FAMILY, AM29F040B, AM29F016D, AM29LV160D)
F040B, F016D, LV160D = ([wiring] for wiring in EACH_AMD)
MARK = 0xFE  # its DQ7 is that of no status, so polling shows when a refused operation ends


def expect_protected(flash, *protected):
    flash.command(0x90)
    for sector in flash.sectors:
        flash.read(flash.sector(sector) + 2, int(sector in protected), 0xFF)
    flash.reset_command()


@on(F040B + F016D, "protect=5", simulated=EACH_AMD)
def test_a_protected_sector_or_group_shows_status_and_stays(flash):
    family = flash.family
    group = [5] if family.group_sectors == 1 else [4, 5, 6, 7]
    expect_protected(flash, *group)
    for sector in group:
        address = flash.sector(sector)
        flash.fill(address, MARK).program(address, 0x80)
        flash.expect_busy_for(family.protected_program_ps).expect_warning("protected-sector")
        flash.erase_sector(address).expect_busy_for(family.protected_erase_ps)
        flash.expect_warning("protected-sector").read(address, MARK)
    flash.programs(flash.sector(group[0]) - 1, 0).programs(flash.sector(group[-1] + 1), 0)
    flash.erase_chip().wait(100 * S).expect_warning("protected-sector")
    flash.read(flash.sector(5), MARK).read(flash.sector(group[0]) - 1, 0xFF)


@on(F016D, "protect=0,11,16,31")
def test_each_group_has_four_sectors_and_vid_lifts_its_protection(flash):
    protected = [*range(4), *range(8, 12), *range(16, 20), *range(28, 32)]
    flash.vid(True, "RESET").programs(flash.sector(9), 0).erases(9).vid(False, "RESET")
    expect_protected(flash, *protected)


@on(only(EVERY_PART, AM29F016D, AM29LV160D), simulated=LV160D)
def test_vid_setup(flash):
    """A protect command may come sooner than any other write."""

    def write_after_vid(data):
        def stimulus(time_ps):
            flash.high_voltage("RESET", True).wait(time_ps).write(0, data, ce_fall=0, we_fall=0)
            flash.vid(False, "RESET").reset_command()

        return stimulus

    try_limit(flash, "tVLHT", write_after_vid(0xF0))
    if "tVLHT_protect" in flash.ac:
        try_limit(flash, "tVLHT", write_after_vid(0x60), flash.ac["tVLHT_protect"])
    assert "tRSP" in texts(flash.play(), "tVLHT")[0]


@on(only(EVERY_PART, AM29F016D, AM29LV160D), "protect=0")
def test_vid_stays_until_the_operation_has_ended(flash):
    for time_ps in flash.each_side("tVIDH"):
        flash.vid(True, "RESET").program(0, 0)
        flash.at(flash.last_write_ps + flash.program_ps() + time_ps).vid(False, "RESET")


@on(LV160D, simulated=LV160D)
def test_the_protect_flow_chart_with_its_shortest_waits(flash):
    address = flash.sector(4) + 2
    flash.high_voltage("RESET", True).wait(US).write(0, 0x60).write(address, 0x60)
    flash.wait(150 * US).write(address, 0x40).read(address, 1).vid(False, "RESET").reset_command()
    expect_protected(flash, 4)


@on(only(EVERY_PART, AM29F040B))
def test_vcc_setup_without_a_reset_pin(flash):
    def write(time_ps):
        flash.power(False).wait(US).power(True).wait(time_ps)
        flash.write(0, 0xF0, ce_fall=0, we_fall=0)

    try_limit(flash, "tVCS", write)
    flash.pins(reset_n=0).wait(US).programs(0, 0x12)


@on(EACH_AMD, simulated=LV160D)
def test_autoselect_in_suspend_must_be_left_by_f0(flash):
    left_ps = flash.suspend_erase(5)
    flash.command(0x90).write(0, 0x30).expect_warning("wrong-mode").expect_ids()
    flash.program(0x100, 0).expect_warning("wrong-mode").reset_command().wait(MS)
    flash.read(0x100, flash.erased).expect_status(flash.sector(5), "suspended")
    flash.resume_erase(5).expect_busy_for(left_ps)


@on(F016D + LV160D, simulated=LV160D)
def test_a_query_remembers_only_its_own_way_in(flash):
    flash.command(0x90).write(0x55, 0x98).reset_command().expect_ids().reset_command()
    flash.write(0x55, 0x98).reset_command().expect_array()
    flash.case("RESET# leaves both")
    flash.command(0x90).write(0x55, 0x98).pulse_reset().wait(100 * NS).expect_array()
    flash.write(0x55, 0x98).reset_command().expect_array()
