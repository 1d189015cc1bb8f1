"""The 256 bytes of the S29GL parts that can be programmed once."""

from harness import MS, S
from harness.flash import texts
from harness.mirrorbit import BOTH_WIDTHS, EACH_SHEET, ONE_LARGE, ONE_S29GL, on_s29gl


def leave_secured(flash):
    return flash.command(0x90).write(0, 0x00)


@on_s29gl(BOTH_WIDTHS)
def test_it_lies_over_the_first_256_bytes_until_it_is_left(flash):
    end = 256 // flash.location_bytes
    for address in 0, 1, end - 1, end:
        flash.fill(address, 0x77)
    flash.command(0x88).programs(end - 1, 0x12).program_buffer(0, [0x34, 0x56]).wait(MS)
    flash.reset_command().expect_contents(0, [0x34, 0x56, flash.erased]).read(end, expect=0x77)
    for leave in lambda: leave_secured(flash), flash.pulse_reset, flash.cycle_power:
        leave().read(end - 1, expect=0x77).command(0x88).read(end - 1, expect=0x12)


@on_s29gl(EACH_SHEET)
def test_it_cannot_be_erased_and_shuts_bypass_out(flash):
    flash.command(0x88).programs(0, 0x12).erase_sector(0).wait(MS).expect_warning("locked")
    flash.command(0x20).expect_warning("wrong-mode").erase_chip().expect_warning("wrong-mode")
    flash.vid(True, "ACC").write(0, 0xA0).write(1, 0).expect_warning("wrong-mode")
    flash.vid(False, "ACC").expect_contents(0, [0x12, flash.erased])


@on_s29gl(ONE_LARGE)
def test_vacc_opens_no_bypass_erase_in_it(flash):
    flash.fill(flash.sector(1), 0x77).command(0x88).vid(True, "ACC")
    for code in 0x30, 0x10:
        flash.write(0, 0x80).write(flash.sector(1), code).expect_warning("wrong-mode")
    leave_secured(flash.vid(False, "ACC")).read(flash.sector(1), expect=0x77)


@on_s29gl(EACH_SHEET)
def test_it_can_be_read_in_an_erase_suspend(flash):
    leave_secured(flash.command(0x88).programs(0, 0x12)).suspend_erase(20)
    flash.command(0x88).read(0, expect=0x12)
    leave_secured(flash).read(0, expect=flash.erased).expect_status(flash.sector(20), "suspended")


@on_s29gl(BOTH_WIDTHS)
def test_the_lock_register_locks_it_and_leaves_the_indicator_alone(flash):
    flash.change_in("lock register", data=0xFFFE).cycle_power()
    flash.command(0x88).expect_refused_program(5, "locked")
    flash.command(0x90).read(flash.on_pins(3), expect=flash.sheet.indicator, mask=0xFF)


@on_s29gl(ONE_S29GL)
def test_a_part_that_the_factory_has_locked(flash, tmp_path):
    path = tmp_path / "locked.part"
    path.write_text(f"like = {flash.part}\nfactory_locked = yes\n")
    flash.part = str(path)
    flash.command(0x90).read(3, expect=0x8A, mask=0xFF).reset_command().command(0x88)
    for address in range(8):
        flash.read(address)
    flash.expect_refused_program(8, "locked")
    assert len(set(flash.play().captures)) == 8


# S29GL064N section 8.15.1 and S29GL128N section 7.19.1: the rest of the array needs the exit first.


@on_s29gl(BOTH_WIDTHS)
def test_changing_the_array_needs_the_exit(flash):
    far, beyond = flash.sector(9), 256 // flash.location_bytes
    flash.fill(flash.sector(10), 0x77).command(0x88)
    for address in far, beyond:
        flash.program(address, 0x12).wait(MS).expect_warning("wrong-mode")
    flash.program_buffer(far + 1, [0x34]).wait(MS).expect_warning("wrong-mode")
    flash.erase_sector(flash.sector(10)).wait(5 * S).expect_warning("wrong-mode")
    leave_secured(flash).expect_contents(far, [0x12, 0x34]).read(beyond, expect=0x12)
    flash.read(flash.sector(10), expect=flash.erased).programs(far + 2, 0x56)
    said = texts(flash.play(), "wrong-mode")
    assert said[0].startswith("a program of the array is not allowed until secured silicon is left")
    assert said[-1].startswith("an erase of the array is not allowed")


@on_s29gl(EACH_SHEET)
def test_reading_another_sector_gets_one_warning_for_each_entry(flash):
    far = flash.sector(1)
    flash.fill(far, 0x77)
    for _ in range(2):
        flash.command(0x88).read(far - 1).expect_quiet()
        flash.read(far, expect=0x77).expect_warning("wrong-mode").read(far + 1)
        leave_secured(flash).read(far, expect=0x77).expect_quiet()


@on_s29gl(EACH_SHEET)
def test_its_program_may_be_polled_at_any_address(flash):
    far = flash.sector(1)
    flash.command(0x88).program(0, 0x12).read(far).wait(MS).read(far).read(far).expect_quiet()
    flash.read(0, expect=0x12).read(far).expect_quiet()
    flash.read(far + 1).expect_warning("wrong-mode")


@on_s29gl(EACH_SHEET)
def test_only_its_own_program_may_be_resumed_in_it(flash):
    flash.command(0x88).program(0, 0x12).write(0, 0xB0).wait(MS).write(0, 0x30).wait(MS)
    leave_secured(flash.read(0, expect=0x12)).expect_quiet()
    flash.program(flash.sector(9), 0x12).write(0, 0xB0).wait(MS)
    flash.command(0x88).write(0, 0x30).wait(MS).expect_warning("wrong-mode")
    leave_secured(flash).suspend_erase(20)
    flash.command(0x88).write(0, 0x30).wait(5 * S).expect_warning("wrong-mode")


@on_s29gl(EACH_SHEET)
def test_of_the_command_sets_only_the_lock_register_belongs_to_it(flash):
    flash.command(0x88).command(0x40).leave().expect_quiet()
    for code in 0x60, 0xC0, 0x50, 0xE0:
        flash.command(code).expect_warning("wrong-mode").leave()
