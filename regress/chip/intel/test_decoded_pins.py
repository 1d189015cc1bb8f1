"""Which pins the last write of each Intel command decodes: an X on any other is harmless."""

from functools import partial

import pytest

from chip.intel.burst_parts import G18, P30, flash_of
from harness import intel
from harness.script import US, Bits

WORD, BLOCK, HIGH_BYTE = "A0", "A17", "DQ15"
LOCATION = WORD, BLOCK, HIGH_BYTE

# The writes of a command, and which of the three pins its last one needs.
OF_EVERY_PART = {(0x20, 0xD0): [BLOCK], (0xC0, 0): LOCATION, (0x60, 0x01): [BLOCK]}
OF_BURST_PARTS = OF_EVERY_PART | {
    (0x60, 0xD0): [BLOCK],
    (0x60, 0x2F): [BLOCK],
    (0x60, 0x03): [WORD],
    (0xBC, 0xD0): [BLOCK],
    (0x80, 0xD0): [WORD, BLOCK],
}
PARTS = {
    "J3": (
        intel.flash_of,
        OF_EVERY_PART
        | {(0x40, 0): LOCATION, (0x10, 0): LOCATION, (0xE8, 0, 0, 0xD0): []}
        | {(0x60, 0xD0): [], (0x60, 0x04): [WORD], (0xB8, 0): []},
    ),
    "P30": (
        partial(flash_of, P30),
        OF_BURST_PARTS | {(0x40, 0): LOCATION, (0xE8, 0, 0, 0xD0): [BLOCK]},
    ),
    "G18": (
        partial(flash_of, G18),
        OF_BURST_PARTS | {(0x41, 0): LOCATION, (0xE9, 0, 0, 0xD0): [BLOCK], (0x60, 0x04): [WORD]},
    ),
}


@pytest.mark.parametrize("part", PARTS)
def test_the_last_write_of_each_command(part):
    make_flash, commands = PARTS[part]
    flash = make_flash(options="waive=reserved-configuration")
    flash.four_state = True
    for (*first, last), needed in commands.items():
        for pin in LOCATION:
            flash.case(f"{first} {last:02X}h with {pin} at X")
            address = Bits(x={WORD: 1, BLOCK: 1 << 17}.get(pin, 0))
            flash.send(*first).write(address, Bits(last, x=(pin == HIGH_BYTE) << 15)).wait(US)
            error = "unknown-data" if pin == HIGH_BYTE else "unknown-address"
            flash.expect_errors(error if pin in needed else "").pulse_reset()
    flash.wait(US).expect_errors("").play()
