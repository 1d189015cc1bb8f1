"""The faults that switch the supply off, at the pins of every simulator."""

from harness import NS, US
from harness.datasheets.sheet import DQ5
from harness.flash import on
from harness.wirings import EACH_FAMILY

ON_EACH_FAMILY = on(EACH_FAMILY, "waive=tPS", simulated=EACH_FAMILY[:1])


def restore_power(flash):
    return flash.wait(US).restore_power()


def expect_cut_after(flash, busy_ps):
    if flash.family.ready_pin:
        return flash.expect_busy_for(busy_ps)
    cut_ps = flash.last_write_ps + busy_ps
    flash.at(cut_ps - 200 * NS).address(flash.polled).pins(ce_n=0, oe_n=0)
    return flash.at(cut_ps - 1).expect_dq(0, DQ5).at(cut_ps).expect_floating().idle().wait(US)


@ON_EACH_FAMILY
def test_a_cut_comes_halfway_through_the_nth_operation_of_either_kind(flash):
    first, second = flash.sector(1), flash.sector(2)
    flash.inject("power-cut nth=3").programs(first, 0x12).erases(2).expect_quiet()
    expect_cut_after(flash.program(second, 0x00), flash.program_ps() // 2)
    flash.expect_warning("interrupted").read(first).expect_warning("read-unpowered")
    restore_power(flash).read(first, expect=0x12).expect_quiet()
    flash.read(second).expect_warning("undefined-data")

    flash.case("an erase, and no fault after it")
    flash.inject("power-cut").erase_sector(first)
    expect_cut_after(flash, flash.family.erase_window_ps + flash.erase_ps(1) // 2)
    restore_power(flash).read(first).expect_warning("interrupted undefined-data")
    flash.erases(1).programs(first, 0x34)


@ON_EACH_FAMILY
def test_a_cut_after_an_operation_leaves_it_whole(flash):
    first, second = flash.sector(1), flash.sector(2)
    flash.inject("power-cut-after sector=1").programs(second, 0x12)
    flash.program(first, 0x34).wait(flash.program_ps() + 20 * NS)
    flash.read(first).expect_warning("read-unpowered")
    restore_power(flash).read(first, expect=0x34)
    flash.erases(1).read(first).expect_warning("read-unpowered")
    restore_power(flash).read(first, expect=flash.erased)


@ON_EACH_FAMILY
def test_a_cut_that_was_due_is_forgotten_once_the_power_has_gone(flash):
    flash.inject("power-cut").erase_sector(flash.sector(1)).wait(100 * US)
    flash.cycle_power().expect_warning("interrupted").erases(1).programs(flash.sector(1), 0x12)


@ON_EACH_FAMILY
def test_a_cut_comes_at_its_progress(flash):
    flash.inject("power-cut progress=25").program(0x10, 0x00)
    expect_cut_after(flash, flash.program_ps() // 4).expect_warning("interrupted")

    flash.case("the earlier of two, and none after it")
    restore_power(flash).inject("power-cut progress=90").inject("power-cut progress=80%")
    flash.erase_sector(flash.sector(1))
    expect_cut_after(flash, flash.family.erase_window_ps + flash.erase_ps(1) * 4 // 5)
    restore_power(flash).expect_warning("interrupted").programs(0x11, 0x34)

    flash.case("at 100% the operation still does not end")
    flash.inject("power-cut progress=100 nth=2").programs(0x12, 0x34).program(0x13, 0x00)
    expect_cut_after(flash, flash.program_ps()).expect_warning("interrupted")


@ON_EACH_FAMILY
def test_a_cut_comes_at_its_time_whatever_the_chip_is_doing(flash):
    flash.inject("power-cut at=20us").fill(0x10, 0x12).address(0x10).pins(ce_n=0, oe_n=0)
    flash.at(20 * US - 1).expect_dq(0x12, 0xFF).at(20 * US).expect_floating().idle()
    flash.wait(US).expect_count("fault", 1)

    flash.case("inside a command, which the chip then forgets")
    restore_power(flash).inject("power-cut at=+5us").command(0xA0).wait(5 * US)
    restore_power(flash).write(0x10, 0x00).expect_warning("unknown-command")
    flash.read(0x10, expect=0x12)

    flash.case("in a program")
    flash.program(0x11, 0x00)
    flash.inject(f"power-cut at={flash.last_write_ps + 2 * US}ps")
    expect_cut_after(flash, 2 * US).expect_warning("interrupted")
