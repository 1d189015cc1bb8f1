"""The lock register and the password, PPB, PPB lock and DYB command sets of the S29GL parts."""

from harness import MS, US, X, Z
from harness.datasheets.sheet import DQ3, DQ5, DQ6
from harness.flash import texts
from harness.mirrorbit import (
    BOTH_WIDTHS,
    EACH_SHEET,
    EACH_SHEET_AND_WIDTH,
    ONE_S29GL,
    SETS,
    MirrorBitFlash,
    on_s29gl,
)

HERE, ELSEWHERE = 0x40000, 0x80000
SECURED, PERSISTENT, PASSWORD = 0xFFFE, 0xFFFD, 0xFFFB
KEY = bytes.fromhex("25f0290390a00080")  # bytes that look like commands


def portions(flash, key=KEY):
    size = flash.location_bytes
    return [int.from_bytes(key[at : at + size], "little") for at in range(0, 8, size)]


def expect_toggling(flash, levels=0, mask=DQ5):
    return flash.read(0, levels, mask).read(0, levels, mask).expect_toggled(DQ6)


def expect_lock_register(flash, value):
    return flash.enter("lock register").read(0, expect=value).leave()


def expect_ppb_lock(flash, is_set):
    return flash.enter("PPB lock").expect_bit(ELSEWHERE, is_set).leave()


def erase_ppbs(flash):
    return flash.write(0x123, 0x80).write(0, 0x30)


def choose_password_mode(flash):
    flash.enter("password")
    for address, value in enumerate(portions(flash)):
        flash.set_bit(address, value).expect_busy_for(flash.program_ps())
    flash.expect_contents(0, portions(flash)).leave()
    return flash.change_in("lock register", data=PASSWORD).pulse_reset()


def unlock(flash, writes):
    flash.enter("password").write(0, 0x25).write(0, 0x03)
    for write in writes:
        flash.write(*write)
    return flash


@on_s29gl(EACH_SHEET_AND_WIDTH)
def test_a_dyb_protects_one_sector_until_it_is_cleared_or_reset(flash):
    for clear in lambda: flash.change_in("DYB", HERE, 1), flash.pulse_reset, flash.cycle_power:
        flash.enter("DYB").expect_bit(HERE, False).set_bit(HERE + 99).expect_ready(Z)
        flash.expect_bit(HERE, True).expect_bit(HERE - 1, False).leave().expect_refused_program(
            HERE
        )
        flash.command(0x90).read(HERE + flash.on_pins(2), expect=1).reset_command()
        clear().programs(HERE, 0x42).fill(HERE, flash.erased)
    assert "by its DYB" in texts(flash.play())[0]


@on_s29gl(EACH_SHEET_AND_WIDTH, four_state=True, simulated=ONE_S29GL)
def test_a_ppb_lasts_until_all_are_erased(flash):
    end_ps = flash.enter("PPB").set_bit(HERE).last_write_ps + flash.program_ps()
    expect_toggling(flash).expect_busy_until(end_ps).expect_bit(HERE, True)
    flash.expect_bit(ELSEWHERE, False).cycle_power().expect_refused_program(HERE)
    flash.command(0x90).read(HERE + flash.on_pins(2), expect=1).reset_command()
    end_ps = erase_ppbs(flash.enter("PPB")).last_write_ps + flash.family.sector_erase.typ
    expect_toggling(flash, DQ3, DQ3 | DQ5).write(0, 0xB0).expect_warning("write-while-busy")
    flash.expect_busy_until(end_ps).expect_bit(HERE, False).leave().programs(HERE, 0x42)


@on_s29gl(EACH_SHEET)
def test_the_ppb_lock_freezes_ppbs_and_not_dybs(flash):
    expect_ppb_lock(flash.change_in("PPB", HERE), False).change_in("PPB lock").reset_command()
    expect_ppb_lock(flash, True).enter("PPB").set_bit(ELSEWHERE).wait(MS).expect_warning("locked")
    erase_ppbs(flash).wait(MS).expect_warning("locked")
    flash.expect_bit(HERE, True).expect_bit(ELSEWHERE, False).leave()
    flash.change_in("DYB", ELSEWHERE).expect_refused_program(ELSEWHERE)
    expect_ppb_lock(flash.pulse_reset(), False)


@on_s29gl(BOTH_WIDTHS)
def test_the_lock_register_takes_one_mode_for_good(flash):
    expect_lock_register(flash, 0xFFFF).change_in("lock register", data=0xFFF8)
    expect_lock_register(flash.expect_warning("locked"), 0xFFFF).enter("lock register")
    flash.set_bit(0x321, PERSISTENT).expect_busy_for(flash.program_ps()).leave()
    flash.change_in("lock register", data=PASSWORD).expect_warning("locked")
    flash.change_in("lock register", data=SECURED).expect_quiet().cycle_power()
    expect_lock_register(flash, PERSISTENT & SECURED)
    expect_ppb_lock(flash, False).change_in("lock register", data=0x0007)
    flash.expect_warning("bad-sequence")


@on_s29gl(EACH_SHEET_AND_WIDTH)
def test_password_mode(flash):
    right = list(enumerate(portions(flash)))
    expect_ppb_lock(choose_password_mode(flash), True)
    flash.change_in("lock register", data=PERSISTENT).expect_warning("locked")
    flash.enter("password").read(1, expect=flash.erased).set_bit(0).wait(MS)
    flash.expect_warning("locked").leave()
    wrong_bit = [*right[:-1], (right[-1][0], right[-1][1] ^ 1 << 8 * flash.location_bytes - 1)]
    for writes in wrong_bit, [right[0], *right[:-1]], right[::-1]:
        unlock(flash, writes).write(0, 0x29).expect_busy_for(flash.family.password_check_ps).leave()
        is_wrong = sorted(writes) != right
        expect_ppb_lock(flash.expect_warning("wrong-password" * is_wrong), is_wrong)
    flash.change_in("PPB", HERE).expect_refused_program(HERE)
    expect_ppb_lock(flash.cycle_power(), True)


@on_s29gl(ONE_S29GL, "undefined=x")
def test_slips_with_the_password(flash):
    right = list(enumerate(portions(flash)))
    flash.enter("password").set_bit(4).expect_warning("bad-sequence").read(4, X)
    flash.set_bit(0, 0).wait(MS).set_bit(0, 1).wait(2 * MS).expect_warning("overwrite")
    expect_toggling(flash, DQ5).reset_command().read(0, expect=0).leave()
    flash.change_in("PPB lock")
    unlock(flash, [(0, 0), *((n, 0xFFFF) for n in (1, 2, 3)), (0, 0x29)]).expect_warning(
        "wrong-mode"
    )
    expect_ppb_lock(flash.leave(), True)
    for writes in [(4, 0)], [*right, (0, 0x90)], [*right, (1, 0x29)]:
        unlock(flash, writes).expect_warning("buffer-abort").expect_ready(0)
        flash.command(0xF0).leave().expect_array()


@on_s29gl(EACH_SHEET, "undefined=x")
def test_a_set_hides_the_array_and_takes_only_its_own_commands(flash):
    flash.fill(HERE + 0x10, 0)
    for name in SETS:
        flash.case(name)
        own = {0x90, 0xA0, *{"PPB": [0x80], "password": [0x25]}.get(name, [])}
        flash.enter(name)
        for code in sorted(set(range(0x100)) - own):
            flash.write(0, code).expect_messages(warnings="wrong-mode")
        flash.write(0, 0x90).write(0, 0xF0).expect_warning("bad-sequence")
        flash.read(HERE + 0x10, X, 0xFFFE & ~DQ3).leave().read(HERE + 0x10, expect=0)
        flash.enter(name).pulse_reset().expect_array()


@on_s29gl(ONE_S29GL)
def test_vacc_faults_and_interruptions_leave_the_bits_alone(flash):
    for name in "DYB", "PPB":
        flash.enter(name).vid(True, "ACC").set_bit(HERE).expect_warning("wrong-mode")
        flash.vid(False, "ACC").expect_bit(HERE, False).leave()
    flash.enter("PPB").set_bit(HERE).write(0, 0xB0).expect_warning("write-while-busy")
    flash.cycle_power().expect_warning("interrupted").programs(HERE, 0x42)
    flash.inject("program-fail").enter("PPB").set_bit(HERE).wait(2 * MS)
    expect_toggling(flash, DQ5).reset_command().expect_bit(HERE, False).set_bit(HERE).wait(MS)
    erase_ppbs(flash).wait(US).pulse_reset().expect_warning("interrupted")
    flash.enter("PPB").expect_bit(HERE, True)


@on_s29gl(ONE_S29GL, "undefined=x erase_speedup=1000")
def test_dq3_shows_the_end_of_the_ppb_erase(flash):
    end_ps = erase_ppbs(flash.enter("PPB")).last_write_ps + flash.family.sector_erase.typ // 1000
    flash.read(0, DQ3, DQ3).expect_busy_until(end_ps).read(0, 0, DQ3)


@on_s29gl(ONE_S29GL, "undefined=x")
def test_the_faults_of_an_erase_strike_the_ppb_erase(flash):
    time = flash.family.sector_erase
    flash.change_in("PPB", HERE).inject("erase-fail sector=0").inject("erase-fail").enter("PPB")
    erase_ppbs(flash).at(flash.last_write_ps + time.max - US)
    expect_toggling(flash, DQ3, DQ3 | DQ5).wait(US)
    expect_toggling(flash, DQ3 | DQ5, DQ3 | DQ5).reset_command().expect_bit(HERE, True)
    erase_ppbs(flash.inject("erase-hang")).wait(2 * time.max)
    expect_toggling(flash).pulse_reset().expect_note("interrupted")
    erase_ppbs(flash.inject("power-cut").enter("PPB")).expect_busy_for(time.typ // 2)
    flash.expect_warning("interrupted").cycle_power().enter("PPB").expect_bit(HERE, True)
    erase_ppbs(flash.inject("program-fail")).expect_busy_for(time.typ).expect_bit(HERE, False)
    assert texts(flash.play(), "fault")[0].startswith(
        "injected fault erase-fail applies to this erase"
    )


def test_a_state_file_keeps_what_is_non_volatile(tmp_path):
    first, second = (
        MirrorBitFlash(ONE_S29GL[0], f"state={tmp_path}/chip.state", simulated=False) for _ in "12"
    )
    first.command(0x88).programs(3, 0x1234).pulse_reset().change_in("PPB", HERE)
    choose_password_mode(first.change_in("lock register", data=SECURED)).change_in("DYB", ELSEWHERE)
    first.play()
    expect_lock_register(second, SECURED & PASSWORD).expect_refused_program(HERE)
    expect_ppb_lock(second.programs(ELSEWHERE, 0), True)
    unlock(second, enumerate(portions(second))).write(0, 0x29).wait(MS).leave()
    expect_ppb_lock(second, False).command(0x88).read(3, expect=0x1234).play()
