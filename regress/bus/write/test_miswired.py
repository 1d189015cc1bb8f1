"""Slips in the wiring as the pins show them, and a RAM on the same bus, which must stay quiet.

regress/chip/test_wiring.c has each slip of the address and data lines.
"""

from harness import NS, US, intel
from harness.flash import on, texts
from harness.wirings import ONE_PART, wired

J3 = wired("28F320J3D-75")
AUTOSELECT = [(0x555, 0xAA), (0x2AA, 0x55), (0x555, 0x90)]
ERASE = [(0x8000, 0x20), (0x8000, 0xD0)]
UNSELECTED = {"ce_fall": None, "ce_rise": None}
SELECT_ON_OE = UNSELECTED | {"oe_fall": 20 * NS, "oe_rise": 180 * NS}


def send(flash, writes, **edges):
    for address, data in writes:
        flash.write(address, data, **edges)
    return flash


@on(ONE_PART)
def test_crossed_data_lines_are_named_once(flash):
    for warnings in "miswired", "":
        send(flash, [(0x555, 0xA9), (0x2AA, 0x56), (0x555, 0x90)])
        flash.expect_messages(warnings="unknown-command " * 3 + warnings)
    assert texts(flash.play(), "miswired") == [
        "the writes 555/00A9 2AA/0056 555/0090 (address/data) would be a valid command "
        "(autoselect) with other wiring; it seems that DQ0 and DQ1 are crossed"
    ]


@on(ONE_PART)
def test_crossed_enables_are_named_once(flash):
    send(flash, AUTOSELECT[:2], **SELECT_ON_OE).expect_quiet()
    send(flash, AUTOSELECT[2:], **SELECT_ON_OE).expect_warning("miswired")
    send(flash, AUTOSELECT, **SELECT_ON_OE).expect_array().expect_quiet()
    assert "CE# and OE# are crossed" in texts(flash.play(), "miswired")[0]


@intel.on(J3)
def test_crossed_enables_of_an_intel_part(flash):
    send(flash, ERASE, **SELECT_ON_OE).expect_warning("miswired")


@on(ONE_PART)
def test_crossed_enables_when_the_select_controls_the_write(flash):
    inside = UNSELECTED | {"oe_fall": 60 * NS, "oe_rise": 140 * NS, "address": 50 * NS}
    send(flash, AUTOSELECT, **inside).expect_warning("miswired")


@on(ONE_PART)
def test_crossed_enables_when_the_select_stays_low_for_a_command(flash):
    send(flash.pins(oe_n=0), AUTOSELECT, **UNSELECTED).pins(oe_n=1).wait(US).expect_quiet()
    flash.write(0, 0xF0, **SELECT_ON_OE).expect_warning("miswired")


def write_to_another_device(flash, command):
    flash.case("it has its own select")
    send(flash, command, **UNSELECTED).expect_quiet()
    flash.case("the flash has OE# tied low")
    send(flash.pins(oe_n=0), 2 * command, **UNSELECTED).expect_quiet()


@on(ONE_PART)
def test_a_command_for_another_device_is_quiet(flash):
    write_to_another_device(flash, AUTOSELECT)


@intel.on(J3)
def test_a_command_for_another_device_is_quiet_on_an_intel_part(flash):
    write_to_another_device(flash, ERASE)


@on(ONE_PART + J3)
def test_a_ram_test_is_quiet_even_if_oe_pulses_in_every_cycle(flash):
    patterns = [0x00, 0xFF, 0xAA, 0x55, 0xAAAA, 0x5555, *(1 << bit for bit in range(16))]
    for address in 0, 0x555, 0x2AA:
        send(flash, [(address, data) for data in patterns], **SELECT_ON_OE)
    send(flash, [*AUTOSELECT[:2], (0x555, 0xAA)], **SELECT_ON_OE).expect_quiet()


@on(ONE_PART)
def test_a_write_that_arrives_rules_out_crossed_enables(flash):
    send(flash.reset_command(), AUTOSELECT, **SELECT_ON_OE).expect_quiet()
