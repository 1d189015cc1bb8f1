"""What the tests of interruptions and of injected faults share."""

from harness import US, Z
from harness.datasheets.sheet import DQ5

OLD, NEW = 0xFFF7, 0x0201  # the program is to clear 13 bits, 6 of them in the low byte


def peek(flash, address, expect=None):
    look = flash.peek8 if flash.location_bytes == 1 else flash.peek16
    return look(address, None if expect is None else expect & flash.data_mask)


def ends_of(flash, sector):
    return flash.sector(sector), flash.sector(sector + 1) - 1


def fill_ends(flash, *sectors):
    for sector in sectors:
        for address in ends_of(flash, sector):
            flash.fill(address, OLD)
    return flash


def expect_ends(flash, value, *sectors):
    """The sectors' first and last locations read as `value`, with no warning."""
    for sector in sectors:
        for address in ends_of(flash, sector):
            flash.read(address, expect=value)
    return flash.expect_quiet()


def expect_undefined(flash, *addresses):
    for address in addresses:
        flash.read(address).expect_warning("undefined-data")
    return flash


def cut_power(flash):
    flash.power(False).wait(US).expect_ready(Z).power(True)
    return flash.wait(flash.ac["tVCS"])


def pulse_reset(flash):
    return flash.pulse_reset()


def recover(flash):
    """F0h after DQ5, and the time that ST's part takes over it."""
    return flash.reset_command().wait(10 * US).expect_ready(Z)


def expect_dq5_at(flash, address, time_ps):
    flash.at(time_ps - US).address(address).pins(ce_n=0, oe_n=0)
    flash.at(time_ps - 1).expect_dq(0, DQ5).at(time_ps).expect_dq(DQ5, DQ5)
    return flash.pins(ce_n=1, oe_n=1).wait(US).expect_ready_of_failure()
