"""What real controllers do without any fault: rule 8 of docs/timing.md."""

import pytest

from harness import NS, US, Bits, X, Z
from harness.flash import Flash, on
from harness.trials import HERE, OTHER, RISE, THERE, VALUE, expect_programmed
from harness.wirings import EACH_FAMILY, EACH_FAMILY_AND_WIDTH, ONE_PART, having

STROBES = ("ce_n", "oe_n", "we_n")
INPUTS = (*STROBES, "reset_n", "byte_n", "wp_n", "a", "dq")
AT_REST = dict.fromkeys(INPUTS, 1) | {"a": 0, "dq": Z}
TIED = ({}, {"reset_n": 1}, {"ce_n": 0}, {"ce_n": 0, "reset_n": 1})


def expect_working(flash):
    flash.wait(US).programs(HERE, VALUE).fill(HERE, flash.erased).expect_quiet()


def start_up(flash, first, later_ps, later):
    """The pins are `first` from time 0 and `later` after that; then the part must work."""
    flash.at(0).pins(**first).at(later_ps).pins(**later).wait(30 * US)
    flash.pins(ce_n=1, oe_n=1, we_n=1, dq=Z).wait(US).pins(reset_n=1, byte_n=1, wp_n=1)
    expect_working(flash)
    return flash


@pytest.mark.parametrize("wiring", EACH_FAMILY, ids=str)
@pytest.mark.parametrize("level", [X, 0], ids=["x", "zero"])
def test_registers_that_are_unknown_or_zero_until_reset(wiring, level):
    for tied in TIED:
        for reset_ps in (3 * NS, 20 * NS, 60 * NS, US):
            first = dict.fromkeys(INPUTS, level) | tied
            simulated = wiring in ONE_PART and reset_ps == 20 * NS
            flash = Flash(wiring, four_state=level is X, simulated=simulated)
            start_up(flash, first, reset_ps, AT_REST | tied).play()


@pytest.mark.parametrize("wiring", EACH_FAMILY, ids=str)
def test_strobes_that_start_at_any_level_until_the_first_clock_edge(wiring):
    for levels in range(8):
        first = {pin: levels >> bit & 1 for bit, pin in enumerate(STROBES)} | {"dq": 0x77}
        start_up(Flash(wiring, simulated=wiring in ONE_PART), first, 10 * NS, AT_REST).play()


@on(having(EACH_FAMILY, "reset_pin"), four_state=True, simulated=ONE_PART)
def test_pins_that_leave_x_one_by_one(flash):
    flash.at(0).pins(**dict.fromkeys(INPUTS, X))
    for pin, level in (("ce_n", 0), ("reset_n", 0), ("oe_n", 1), ("byte_n", 1), ("we_n", 1)):
        flash.wait(10 * NS).pins(**{pin: level})
    flash.wait(10 * NS).pins(**AT_REST)
    expect_working(flash)
    flash.case("and go back to X during a reset")
    flash.pins(reset_n=0).wait(NS).pins(**dict.fromkeys(STROBES, X)).wait(US).pins(reset_n=1)
    expect_working(flash.wait(US).idle())


@on(EACH_FAMILY_AND_WIDTH, four_state=True, simulated=ONE_PART)
def test_traffic_for_other_devices_inside_a_command(flash):
    first, second = flash.unlock_addresses
    for write in ((first, 0xAA), (second, 0x55), (first, 0xA0), (HERE, VALUE)):
        flash.write(*write, ce_rise=RISE, data_end=RISE, end=RISE)
        for step, level in enumerate((0, X, 1, 0, 1, Z, 1)):
            value = level if isinstance(level, Bits) else 0xF0 + step
            flash.wait(3 * step * NS + 1).pins(we_n=level, oe_n=level).address(value).data(value)
        flash.wait(NS).data(Z).wait(100 * NS)
    expect_programmed(flash, here=VALUE)


@on(EACH_FAMILY_AND_WIDTH, simulated=ONE_PART)
def test_ce_tied_low_with_every_time_on_its_limit(flash):
    """It starts at time 0, turns the bus round at once, and polls as soon as it may."""
    ac = flash.ac
    width_ps = max(ac["tWP"], ac["tDS"], ac["tAH"])
    cycle_ps = max(ac["tWC"], width_ps + ac["tWPH"])
    first, second = flash.unlock_addresses
    flash.at(0).pins(ce_n=0)
    for target in (HERE, THERE):
        for address, data in ((first, 0xAA), (second, 0x55), (first, 0xA0), (target, VALUE)):
            flash.address(address).data(data).pins(we_n=0, oe_n=1).wait(width_ps)
            end_ps = flash.pins(we_n=1).data(Z).now
            flash.wait(cycle_ps - width_ps)
        flash.at(end_ps + ac.get("tOEH_polling", 0)).pins(oe_n=0).wait(ac["tACC"])
        flash.at(max(flash.now, end_ps + ac.get("tWHQV_any", 0))).sample()
        flash.expect_dq(~VALUE, 0x80).wait(flash.program_ps() + US).expect_dq(
            VALUE, flash.data_mask
        )
    flash.address(HERE).wait(ac["tACC"]).sample().expect_dq(VALUE, flash.data_mask)


@on(EACH_FAMILY_AND_WIDTH, simulated=ONE_PART)
def test_a_rom_that_is_read_from_time_0(flash):
    flash.at(0).fill(0, VALUE).fill(1, OTHER).pins(ce_n=0, oe_n=0)
    for address, value in ((1, VALUE), (0, OTHER), (1, VALUE)):
        flash.wait(flash.ac["tACC"]).sample().expect_dq(value, flash.data_mask).address(address)


@on(EACH_FAMILY_AND_WIDTH, simulated=ONE_PART)
def test_dq_driven_the_instant_oe_rises(flash):
    ac = flash.ac
    for gap_ps in (0, ac["tDF"] // 2, ac["tDF"], ac["tDF"] + NS):
        flash.case(f"WE# falls {gap_ps} ps later")
        flash.command(0xA0).address(HERE).pins(ce_n=0, oe_n=0).wait(US).pins(oe_n=1).data(VALUE)
        flash.wait(gap_ps).pins(we_n=0).wait(max(ac["tWP"], ac["tDS"] - gap_ps))
        expect_programmed(flash.idle().data(Z), here=VALUE)
