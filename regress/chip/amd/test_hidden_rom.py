"""HiddenROM: 64 words of the factory's and 64 of the customer's, over the start of SA0."""

from harness import MS, US, S, Z
from harness.bursts import pattern
from harness.datasheets.mbm29bs12dh import BANK_B, CUSTOMER_LOCKED, FACTORY_LOCKED, INDICATORS, OPBP
from harness.datasheets.sheet import DQ0, DQ6, DQ7
from harness.flash import on
from harness.protection_bits import leave, program_bit
from harness.wirings import EACH_BURST_PART

ENTER = 0x88


def expect_locks(flash, locks):
    return flash.command(0x90).read(INDICATORS, locks, DQ7 | DQ6).reset_command()


@on(EACH_BURST_PART)
def test_it_covers_the_first_128_words_until_it_is_left(flash):
    flash.fill_pattern(0x3F, 0x40, 0x7F, 0x80, BANK_B + 0x40).command(ENTER)
    for address in 0x40, 0x7F:
        flash.read(address, 0xFFFF).program(address, address)
        flash.expect_status(address, "program")
        flash.expect_busy_for(flash.program_ps()).read(address, address)
    flash.read(0x3F, 0xFFFF).read(0x80, pattern(0x80)).read(BANK_B + 0x40, pattern(BANK_B + 0x40))
    flash.case("F0h does not leave it")
    flash.reset_command().read(0x40, 0x40)
    flash.case("a program elsewhere reaches the array")
    flash.program(0x81, 0x1234).wait(6 * US)
    leave(flash).read(0x40, pattern(0x40)).read(0x7F, pattern(0x7F)).read(0x81, 0x1234)


@on(EACH_BURST_PART)
def test_it_takes_no_accelerated_program(flash):
    flash.command(ENTER).high_voltage("ACC", True).wait(10 * US)
    flash.write(0, 0xA0).write(0x55, 0x1234).wait(MS).expect_warning("wrong-mode")
    flash.case("nor a reset from fast mode")
    for code in 0x00, 0xF0:
        flash.write(0, 0x90).write(0, code).expect_warning("wrong-mode")
    flash.high_voltage("ACC", False).wait(US).read(0x55, 0xFFFF)


@on(EACH_BURST_PART)
def test_it_outlasts_erases_and_power_loss(flash):
    flash.command(ENTER).program(0x55, 0x1234).wait(6 * US)
    flash.erase_sector(0).wait(S).expect_warning("locked").read(0x55, 0x1234)
    flash.cycle_power().erase_chip().wait(200 * S).command(ENTER).read(0x55, 0x1234)


@on(EACH_BURST_PART)
def test_the_factory_half_is_locked(flash):
    expect_locks(flash, FACTORY_LOCKED).command(ENTER)
    flash.program(0x3F, 0).wait(6 * US).expect_warning("locked").read(0x3F, 0xFFFF)
    leave(flash).read(0x3F, 0xFFFF)


@on(EACH_BURST_PART)
def test_the_serial_number_is_the_same_each_time(flash):
    for _ in range(2):
        flash.cycle_power().command(ENTER)
        for address in range(8):
            flash.read(address)
    words = [capture.dq for capture in flash.play().captures]
    assert words[:8] == words[8:]
    assert len(set(words)) > 4


@on(EACH_BURST_PART)
def test_protecting_the_customer_half_is_for_good(flash):
    program_bit(flash.command(ENTER), OPBP, US).read(OPBP, 0, DQ0).expect_warning("protect-failed")
    expect_locks(leave(flash), FACTORY_LOCKED)
    leave(program_bit(flash.command(ENTER), OPBP).read(OPBP, 1, DQ0))
    expect_locks(flash.cycle_power(), FACTORY_LOCKED | CUSTOMER_LOCKED).command(ENTER)
    flash.program(0x40, 0).wait(6 * US).expect_warning("locked").read(0x40, 0xFFFF)
    leave(flash).program(0x40, 0).wait(6 * US).read(0x40, 0)


@on(EACH_BURST_PART)
def test_it_can_only_be_protected_from_inside(flash):
    flash.command(0x60).write(OPBP, 0x68).wait(MS).expect_warning("wrong-mode")
    expect_locks(leave(flash), FACTORY_LOCKED)


@on(EACH_BURST_PART)
def test_the_commands_that_it_does_not_allow(flash):
    flash.fill_pattern(BANK_B).command(ENTER)
    flash.write(0x55, 0x98).expect_warning("wrong-mode").read(0x10, 0xFFFF)
    flash.command(0x20).expect_warning("wrong-mode")
    flash.erase_chip().expect_warning("wrong-mode").expect_ready(Z).read(BANK_B, pattern(BANK_B))
    flash.case("a sector erase elsewhere runs, but cannot be suspended")
    flash.erase_sector(BANK_B).wait(MS).write(BANK_B, 0xB0).wait(MS).expect_ready(0)
    flash.expect_warning("wrong-mode").wait(S).read(BANK_B, 0xFFFF)


@on(EACH_BURST_PART)
def test_it_can_be_read_in_a_burst(flash):
    flash.fill_pattern(*range(0x78, 0x80)).configure().command(ENTER).program(0x78, 0x1234).wait(
        6 * US
    )
    times = flash.burst(0x7F, words=2)
    flash.expect_at(times[-2], flash.expect_dq, 0xFFFF)
    flash.expect_at(times[-1], flash.expect_dq, 0x1234)
