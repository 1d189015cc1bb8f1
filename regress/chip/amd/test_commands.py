"""The command decoder, programming and the bypass mode."""

from harness import US, Z
from harness.flash import on, texts
from harness.wirings import (
    EACH_BURST_PART,
    EACH_FAMILY,
    EACH_FAMILY_AND_WIDTH,
    EVERY_WIRING,
    ONE_PART,
    having,
    lacking,
)

ADDRESS = 0x12345


def clear_dq5(flash):
    flash.reset_command()
    if flash.family.abort_ps:
        flash.expect_busy_for(flash.family.abort_ps)
    return flash.expect_ready(Z)


def erase_sequence(flash):
    first, second = flash.unlock_addresses
    unlock = [(first, 0xAA), (second, 0x55)]
    return [*unlock, (first, 0x80), *unlock, (first, 0x10)]


@on(EVERY_WIRING)
def test_program_times(flash):
    flash.read(ADDRESS, expect=flash.erased).programs(ADDRESS, 0xBEEF)
    flash.read(ADDRESS - 1, expect=flash.erased).read(ADDRESS + 1, expect=flash.erased)
    flash.set("busy=max").program(0, 0).expect_busy_for(flash.program_ps("max"))


@on(EACH_FAMILY_AND_WIDTH, "undefined=x")
def test_program_status(flash):
    for address, data in ((ADDRESS, 0x0080), (ADDRESS + 1, 0xFF7F)):
        flash.program(address, data).expect_status(address, "program", data)
        flash.expect_status(0, "program", data, elsewhere=True)
        flash.wait(flash.program_ps()).read(address, expect=data)


@on(EACH_FAMILY)
def test_either_enable_moves_the_toggle_bit(flash):
    flash.erase_chip()
    for pin in ("ce_n", "oe_n"):
        flash.case(pin)
        flash.pins(ce_n=0, oe_n=0).wait(US).capture().pins(**{pin: 1}).wait(US).pins(**{pin: 0})
        flash.wait(US).capture().expect_toggled(0x40)
    flash.case("an address alone does not")
    flash.address(0x77).wait(US).capture().expect_toggled(0, steady=0x40)


@on(EACH_FAMILY + EACH_BURST_PART)
def test_the_toggle_bit_has_no_first_level_to_rely_on(flash):
    flash.program(ADDRESS, 0).read(ADDRESS).wait(flash.program_ps())
    flash.program(ADDRESS + 1, 0).read(ADDRESS + 1).expect_toggled(0x40)


@on(EACH_FAMILY_AND_WIDTH)
def test_programming_only_clears_bits(flash):
    flash.programs(ADDRESS, 0xF7F7).programs(ADDRESS, 0x7373).programs(ADDRESS, 0x7373)
    flash.case("command codes are data in the fourth cycle")
    for offset, data in enumerate((0xF0, 0xAA, 0xB0, 0x30, 0x98, 0x90)):
        flash.programs(offset, data)


@on(lacking(EACH_FAMILY_AND_WIDTH, "masks_overwrite"), "undefined=x")
def test_a_zero_cannot_become_one(flash):
    flash.fill(ADDRESS, 0x0F0F).program(ADDRESS, 0x3333)
    limit_ps = flash.last_write_ps + flash.program_ps("max")
    flash.pins(ce_n=0, oe_n=0).at(limit_ps - 1).expect_dq(0x80, 0xA0).wait(1).expect_dq(0xA0, 0xA0)
    flash.pins(ce_n=1, oe_n=1).expect_warning("overwrite")
    flash.case("only the reset command ends it")
    flash.wait(1000 * US).expect_status(ADDRESS, "program failed", 0x3333).expect_ready(0)
    flash.write(0, 0x30).expect_status(ADDRESS, "program failed", 0x3333).expect_no_errors()
    clear_dq5(flash).read(ADDRESS, expect=0x0303)
    flash.case("and so does its long form")
    flash.program(ADDRESS, 0x3333).wait(flash.program_ps("max")).expect_warning("overwrite")
    clear_dq5(flash.unlock()).expect_array()


@on(lacking(EACH_FAMILY_AND_WIDTH, "buffer_program"))
def test_commands_during_a_program_are_ignored(flash):
    end_ps = flash.program(ADDRESS, 0x12).last_write_ps + flash.program_ps()
    flash.reset_command().write(0, 0xB0).command(0x90).expect_busy_until(end_ps)
    flash.expect_warning("write-while-busy " * 5).read(ADDRESS, expect=0x12).expect_array()


@on(EACH_FAMILY_AND_WIDTH)
def test_reset_command_ends_any_sequence(flash):
    sequence = erase_sequence(flash)
    for done in range(len(sequence)):
        flash.case(f"after {done} writes")
        for write in sequence[:done]:
            flash.write(*write)
        flash.write(ADDRESS, 0xF0).expect_array().command(0x90).expect_ids().command(0xF0)
        flash.expect_array().expect_quiet()


@on(EACH_FAMILY_AND_WIDTH)
def test_a_wrong_write_breaks_the_sequence(flash):
    sequence = erase_sequence(flash)
    wrong_bits = [(0, 0x02)] + ([(1, 0)] if flash.family.unlock_address_bits else [])
    for index, (address, data) in enumerate(sequence):
        for address_flip, data_flip in wrong_bits:
            flash.case(f"write {index}: address ^ {address_flip}, data ^ {data_flip}")
            for write in sequence[:index]:
                flash.write(*write)
            flash.write(address ^ address_flip, data ^ data_flip).expect_array()
            # Linux probes with AAAh and 554h, so that write is only a note.
            is_probe = flash.byte_mode and (index, address_flip) == (1, 1)
            message_id = "bad-sequence" if index else "unknown-command"
            flash.expect_messages(**{"waived" if is_probe else "warnings": message_id})
            flash.command(0x90).expect_ids().reset_command()


@on(EACH_FAMILY_AND_WIDTH)
def test_address_bits_that_the_unlock_decodes(flash):
    first, second = flash.unlock_addresses
    for bit in range(flash.address_pins):
        flash.case(f"A{bit}")
        flash.write(first, 0xAA).write(second ^ flash.on_pins(1 << bit), 0x55)
        if bit < flash.unlock_pins:
            flash.expect_warning("bad-sequence")
        else:
            flash.write(first, 0x90).expect_ids().reset_command().expect_quiet()


@on(EACH_FAMILY)
def test_reads_do_not_break_a_sequence(flash):
    for address, data in ((0x555, 0xAA), (0x2AA, 0x55), (0x555, 0xA0)):
        flash.write(address, data).read(ADDRESS, expect=flash.erased)
    flash.write(ADDRESS, 0x42).expect_busy_for(flash.program_ps()).read(ADDRESS, expect=0x42)


@on(EACH_FAMILY)
def test_other_commands_in_autoselect(flash):
    flash.case("a write that begins no command returns to the array")
    flash.command(0x90).write(0, 0xFF).expect_array().expect_warning("unknown-command")
    flash.case("a program")
    flash.command(0x90)
    if not flash.family.autoselect_takes_commands:
        flash.program(ADDRESS, 0x42).expect_ready(Z).wait(US).expect_no_errors()
        flash.reset_command().read(ADDRESS, expect=flash.erased)
    else:
        flash.programs(ADDRESS, 0x42).expect_array()


@on(having(EACH_FAMILY_AND_WIDTH, "bypass"))
def test_bypass(flash):
    def bypass_programs(address, data):
        flash.write(0x777, 0xA0).write(address, data)
        end_ps = flash.last_write_ps + flash.program_ps()
        flash.expect_status(address, "program", data).expect_busy_until(end_ps)
        flash.read(address, expect=data)

    def expect_bypass_left():
        flash.write(0x777, 0xA0).expect_warning("unknown-command")
        flash.command(0x90).expect_ids().reset_command()

    flash.command(0x20).expect_array()
    bypass_programs(ADDRESS, 0x1234)
    bypass_programs(ADDRESS + 1, 0x5690)
    flash.case("nothing else is accepted")
    flash.erase_chip().reset_command().expect_ready(Z).wait(US).expect_no_errors()
    bypass_programs(ADDRESS + 2, 0x9ABC)
    flash.case("90h 00h leaves")
    flash.write(0x111, 0x90).write(0x222, 0x00).expect_quiet()
    expect_bypass_left()
    flash.case("90h F0h leaves only Fujitsu's")
    flash.command(0x20).write(0x111, 0x90).write(0x222, 0xF0)
    if flash.family.f0_leaves_bypass:
        expect_bypass_left()
    else:
        flash.wait(US).expect_no_errors()
        bypass_programs(ADDRESS + 3, 0xDEF0)
    flash.case("RESET# leaves")
    flash.pulse_reset().command(0x20).pulse_reset()
    expect_bypass_left()


@on(lacking(having(EACH_FAMILY, "bypass"), "masks_overwrite"))
def test_clearing_an_error_stays_in_bypass(flash):
    flash.fill(ADDRESS, 0).command(0x20).write(0, 0xA0).write(ADDRESS, 1)
    flash.wait(flash.program_ps("max")).expect_status(ADDRESS, "program failed", 1)
    clear_dq5(flash).expect_warning("overwrite")
    flash.write(0, 0xA0).write(0, 0x42).expect_busy_for(flash.program_ps()).read(0, expect=0x42)


@on(having(EACH_FAMILY, "byte_pin"))
def test_bytes_and_words_are_one_array(flash):
    flash.programs(ADDRESS, 0xA1B2).pins(byte_n=0, dq15=0).wait(US)
    flash.byte_mode = True
    flash.read(2 * ADDRESS, expect=0xB2).read(2 * ADDRESS + 1, expect=0xA1)
    flash.program(2 * ADDRESS + 1, 0x21).expect_busy_for(flash.family.byte_program.typ)
    flash.byte_mode = False
    flash.pins(byte_n=1, dq15=Z).wait(US).read(ADDRESS, expect=0x21B2)


@on(ONE_PART)
def test_f0h_is_advised_only_where_it_helps(flash):
    flash.command(0x90).erase_chip().reset_command().suspend_erase(5)
    flash.erase_chip().expect_warning("wrong-mode wrong-mode")
    in_autoselect, in_suspend = texts(flash.play(), "wrong-mode")
    assert "write F0h first" in in_autoselect and "write F0h" not in in_suspend
