"""Every delay of DQ on every part, 1 ps before its time and at it."""

from harness import NS, US, Z
from harness.flash import on
from harness.wirings import EACH_FAMILY, EVERY_PART, EVERY_WIRING, ONE_PART, having

OLD, NEW = 0x1234, 0xA5C3
STAND_IN_PS = 7 * NS


def expect_valid_after(flash, delay_ps, value, mask):
    flash.wait(delay_ps - 1).expect_invalid(value, mask).wait(1).expect_dq(value, mask).wait(US)


def expect_floating_after(flash, delay_ps, mask):
    flash.wait(delay_ps - 1).expect_invalid(mask=mask).wait(1).expect_floating(mask).wait(US)


@on(EVERY_WIRING)
def test_access_and_float(flash):
    mask, ac = flash.data_mask, flash.ac
    flash.fill(0, OLD).fill(1, NEW).pins(ce_n=0).wait(US)

    flash.case("tOE")
    flash.expect_floating(mask).pins(oe_n=0).wait(1).expect_invalid(OLD, mask)
    expect_valid_after(flash, ac["tOE"] - 1, OLD, mask)
    flash.case("tOH and tACC")
    flash.expect_dq(OLD, mask).address(1).wait(1).expect_invalid(NEW, mask)
    expect_valid_after(flash, ac["tACC"] - 1, NEW, mask)
    if mask == 0xFF:
        flash.expect_floating(0x7F00)
    flash.case("CE# high to floating")
    flash.pins(ce_n=1).wait(1).expect_invalid(NEW, mask)
    expect_floating_after(flash, ac.get("tHZ", ac["tDF"]) - 1, mask)
    flash.case("tCE")
    flash.pins(ce_n=0).wait(1).expect_invalid(NEW, mask)
    expect_valid_after(flash, ac["tCE"] - 1, NEW, mask)
    flash.case("OE# high to floating")
    flash.pins(oe_n=1).wait(1).expect_invalid(NEW, mask)
    expect_floating_after(flash, ac["tDF"] - 1, mask)

    flash.case("the last of the three figures counts")
    flash.address(0).wait(ac["tACC"] - ac["tOE"] - NS).pins(oe_n=0)
    expect_valid_after(flash, ac["tOE"] + NS, OLD, mask)
    flash.pins(oe_n=1).wait(US).address(1).wait(ac["tACC"] - ac["tOE"] + NS).pins(oe_n=0)
    expect_valid_after(flash, ac["tOE"], NEW, mask)

    flash.case("a longer tOH")
    with flash.overridden(tOH=STAND_IN_PS):
        for change, before in ((lambda: flash.address(0), NEW), (lambda: flash.pins(oe_n=1), OLD)):
            change().wait(STAND_IN_PS).expect_dq(before, mask)
            flash.wait(1).expect_invalid(mask=mask).wait(US)


@on([wiring for wiring in EVERY_PART if "tLZ" in wiring.part.ac])
def test_leaving_high_impedance(flash):
    for symbol, last, first in (("tLZ", "ce_n", "oe_n"), ("tOLZ", "oe_n", "ce_n")):
        flash.case(symbol)
        with flash.overridden(**{symbol: STAND_IN_PS}):
            flash.pins(**{first: 0}).wait(US).pins(**{last: 0})
            flash.wait(STAND_IN_PS - 1).expect_floating().wait(2).expect_invalid(
                0xFFFF, flash.data_mask
            )
            flash.wait(US).pins(ce_n=1, oe_n=1)


@on(having(EVERY_PART, "byte_pin"), "tELFL=1ms tELFH=1ms")
def test_byte_pin(flash):
    flash.fill(0, NEW).pins(ce_n=0, oe_n=0).wait(US)
    flash.case("tFLQZ")
    flash.pins(byte_n=0).wait(flash.ac["tFLQZ"] - 1).expect_invalid(mask=0xFF00)
    flash.wait(1).expect_floating(0xFF00).pins(dq15=1).wait(US).expect_dq(NEW >> 8, 0xFF)
    flash.case("tFHQV")
    expect_valid_after(flash.pins(byte_n=1, dq15=Z), flash.ac["tFHQV"], NEW, 0xFFFF)


@on(having(EVERY_PART, "erase_window_ps"))
def test_data_turns_true_while_oe_stays_low(flash):
    data, mask = 0xA5A3, flash.data_mask
    end_ps = flash.program(0x40, data).last_write_ps + flash.program_ps()
    flash.pins(ce_n=0, oe_n=0).at(end_ps - 1).expect_dq(0x00, 0xA0).at(end_ps).expect_dq(data, 0x80)
    if "tEOE" in flash.ac:
        flash.wait(flash.ac["tEOE"] - 1).expect_dq(0x84, 0xAC).wait(1)
    flash.expect_dq(data, mask)


@on([wiring for wiring in EACH_FAMILY if "tFLQZ" in wiring.part.ac], "tELFL=1ms tOH=60ns")
def test_the_upper_byte_floats_on_time_while_the_lower_is_held(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).pins(byte_n=0)
    flash.wait(flash.ac["tFLQZ"] - 1).expect_invalid(mask=0xFF00)
    flash.wait(1).expect_floating(0xFF00).pins(dq15=0)
    flash.expect_warning("read-unknown-address" * (flash.ac["tFLQZ"] >= flash.ac["tACC"]))


@on([wiring for wiring in EACH_FAMILY if "tHZ" in wiring.part.ac], "tHZ=60ns")
def test_an_address_that_moves_after_ce_does_not_float_dq_sooner(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).pins(ce_n=1).wait(NS).address(1)
    expect_floating_after(flash, 59 * NS, flash.data_mask)


@on(EACH_FAMILY, "tOH=7ns", simulated=ONE_PART)
def test_data_that_never_became_valid_is_not_held(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).address(0x10).wait(20 * NS).address(0x20)
    flash.wait(1).expect_invalid(mask=flash.data_mask)
