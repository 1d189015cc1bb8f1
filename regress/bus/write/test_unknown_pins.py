"""X and Z on the pins that a write uses, and junk on those that it does not."""

from harness import NS, US, Bits, X, Z
from harness.flash import on
from harness.trials import FALL, HERE, OTHER, RISE, THERE, VALUE, expect_programmed
from harness.wirings import EACH_FAMILY, EACH_FAMILY_AND_WIDTH, ONE_PART, having


@on(EACH_FAMILY_AND_WIDTH, four_state=True, simulated=ONE_PART)
def test_an_unknown_bit_that_a_write_uses_drops_it(flash):
    top_data = (flash.data_mask + 1) // 2
    top_address = flash.sector(len(flash.sectors)) // 2
    for name, address, data, error in (
        ("no data", HERE, Z, "unknown-data"),
        ("lowest data bit", HERE, Bits(VALUE, x=1), "unknown-data"),
        ("highest data bit", HERE, Bits(VALUE, x=top_data), "unknown-data"),
        ("lowest address bit", Bits(HERE, x=1), VALUE, "unknown-address"),
        ("highest address bit", Bits(HERE, x=top_address), VALUE, "unknown-address"),
    ):
        flash.case(name)
        flash.program(address, data).expect_ready(Z).expect_error(error).write(THERE, OTHER)
        expect_programmed(flash, there=OTHER)
    flash.case("the sector of an erase")
    flash.erase_sector(Bits(x=top_address)).expect_ready(Z).expect_error("unknown-address")


@on(EACH_FAMILY, four_state=True, simulated=ONE_PART)
def test_an_unknown_strobe_is_an_error_if_it_could_make_a_write(flash):
    flash.read(0).data(0xF0)
    for pins, errors in (
        ({"ce_n": 0, "we_n": X}, "unknown-control"),
        ({"ce_n": X, "we_n": 0}, "unknown-control"),
        ({"ce_n": X, "we_n": X, "oe_n": X}, "unknown-control"),
        ({"ce_n": 0, "we_n": 0, "oe_n": X}, "unknown-control"),
        ({"ce_n": X, "oe_n": X}, ""),
        ({"we_n": X, "oe_n": X}, ""),
    ):
        flash.case(str(pins))
        flash.pins(**pins).wait(US).address(1).wait(US).idle().address(0).expect_error(errors)
    flash.case("a pulse that ends in X")
    flash.pins(ce_n=0, we_n=0).wait(10 * NS).pins(we_n=X).wait(US)
    flash.idle().expect_error("unknown-control")


@on(EACH_FAMILY, four_state=True, simulated=ONE_PART)
def test_no_write_is_lost_in_silence_when_a_strobe_is_let_go(flash):
    flash.case("both, in the first cycle of the run")
    flash.data(0xF0).pins(ce_n=0, we_n=0).wait(US).pins(ce_n=Z, we_n=Z).wait(US)
    flash.idle().data(Z).expect_error("unknown-control")
    for rises, floats in (("we_n", "ce_n"), ("ce_n", "we_n")):
        flash.case(f"{floats} floats as {rises} rises")
        flash.command(0xA0).address(HERE).data(VALUE).pins(ce_n=0, we_n=0).wait(US)
        flash.pins(**{rises: 1, floats: Z}).data(Z).wait(US)
        expect_programmed(flash.idle(), here=VALUE)


@on(having(EACH_FAMILY, "reset_pin"), four_state=True, simulated=ONE_PART)
def test_a_write_with_reset_or_byte_unknown(flash):
    for pin in ("reset_n", "byte_n"):
        flash.case(pin)
        flash.pins(**{pin: X}).wait(US).expect_quiet().reset_command().pins(**{pin: 1})
        lacks_pin = pin == "byte_n" and not flash.family.byte_pin
        flash.expect_error("" if lacks_pin else "unknown-control")


@on(EACH_FAMILY, four_state=True, simulated=ONE_PART)
def test_an_unknown_address_is_not_timed_as_well(flash):
    start_ps = flash.command(0xA0).now
    flash.write(Bits(HERE, x=1), VALUE).at(start_ps + FALL + 30 * NS).address(Bits(THERE, x=1))
    flash.wait(US).expect_error("unknown-address")


@on(EACH_FAMILY_AND_WIDTH, four_state=True, simulated=ONE_PART)
def test_junk_in_the_bits_that_a_command_does_not_use(flash):
    """The junk is steady, unknown, or changes in the windows of tAH and tDS."""
    above = flash.on_pins(
        (1 << min(20, flash.bank_pins)) - (1 << max(flash.family.unlock_address_bits, 11))
    )
    first, second = flash.unlock_addresses
    cases = [("ones", "levels", "levels"), ("X", "x", "x")]
    if len(flash.family.bank_starts) == 1:  # the high pins are timed as one, and 90h names a bank
        cases.append(("moving", "x", "z"))
    for name, early, late in cases:
        flash.case(name)

        def junk(value, bits, field):
            return Bits(value | bits) if field == "levels" else Bits(value, **{field: bits})

        for address, data in ((first, 0xAA), (second, 0x55), (first, 0x90)):
            start_ps = flash.now
            flash.write(junk(address, above, early), junk(data, 0xFF00, early))
            if early != late:
                flash.at(start_ps + FALL + 10 * NS).address(address)
                flash.at(start_ps + FALL + 35 * NS).address(address | above)
                flash.at(start_ps + RISE - 2 * NS).data(data | 0x5A00)
                flash.at(start_ps + RISE - NS).data(junk(data, 0xFF00, late)).at(start_ps + US)
        flash.expect_ids().write(X, junk(0xF0, 0xFF00, early)).expect_array().expect_quiet()


@on(having(EACH_FAMILY_AND_WIDTH, "unlock_address_bits"), four_state=True, simulated=ONE_PART)
def test_the_highest_decoded_bit_is_no_junk(flash):
    top = flash.on_pins(1 << flash.unlock_pins - 1)
    first = flash.unlock_addresses[0]
    flash.write(Bits(first, x=top), 0xAA).expect_error("unknown-address")
    flash.address(first ^ top).write(first, 0xAA, address=FALL + NS).expect_error("tAS")
