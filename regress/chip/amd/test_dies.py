"""The 2 Gbit M29EW is two whole chips, and A26 selects one of them."""

from harness import MS, US, Bits, X, Z
from harness.datasheets.sheet import DQ0, DQ5, DQ6
from harness.flash import texts
from harness.m29ew import TWO_DIES, M29EWFlash, on_m29ew
from harness.own_parts import vary
from harness.wirings import in_both_widths

HERE = 0x40000


def upper(flash):
    return flash.sector(1024)


def command(flash, base, code):
    first, second = flash.unlock_addresses
    return flash.write(base + first, 0xAA).write(base + second, 0x55).write(base + first, code)


def program(flash, base, offset, data):
    return command(flash, base, 0xA0).write(base + offset, data)


def erase(flash, base, last_address, last_code):
    first, second = flash.unlock_addresses
    command(flash, base, 0x80).write(base + first, 0xAA).write(base + second, 0x55)
    return flash.write(base + last_address, last_code)


def change(flash, base, code, *writes):
    command(flash, base, code)
    for offset, data in writes:
        flash.write(base, 0xA0).write(base + offset, data).wait(MS)
    return flash.write(base, 0x90).write(base, 0)


@on_m29ew(in_both_widths(TWO_DIES), simulated=TWO_DIES)
def test_each_die_has_its_own_mode(flash):
    for base, other in (0, upper(flash)), (upper(flash), 0):
        command(flash, base, 0x90).read(base, expect=0x89).read(other, expect=flash.erased)
        flash.write(other + flash.on_pins(0x55), 0x98).read(
            other + flash.on_pins(0x27), expect=0x1C
        )
        flash.write(other, 0xF0).read(base, expect=0x89).write(base, 0xF0).expect_array()


@on_m29ew(TWO_DIES)
def test_both_dies_work_at_once_and_share_ry_by(flash):
    top = upper(flash)
    flash.fill(top + HERE, 0).fill(7, 0x1234)
    end_ps = erase(flash, top, HERE, 0x30).last_write_ps + flash.family.erase_window_ps
    flash.read(7, expect=0x1234).wait(MS).read(7, expect=0x1234)
    program(flash, 0, HERE, 0x5A).expect_status(HERE, "program", 0x5A)
    flash.expect_status(top + HERE, "erase").wait(MS).read(HERE, expect=0x5A).expect_ready(0)
    flash.expect_busy_until(end_ps + flash.family.sector_erase.typ)
    flash.read(top + HERE, expect=flash.erased)


@on_m29ew(TWO_DIES)
def test_each_die_toggles_by_itself(flash):
    """With one toggle bit between them, a host that polled both in turn would see neither move."""
    program(program(flash, 0, HERE, 0), upper(flash), HERE, 0)
    for _ in range(3):
        flash.read(HERE).read(upper(flash) + HERE)
    levels = [capture.dq & DQ6 for capture in flash.wait(MS).play().captures]
    for of_one_die in levels[0::2], levels[1::2]:
        assert of_one_die in ([0, DQ6, 0], [DQ6, 0, DQ6])


@on_m29ew(TWO_DIES)
def test_a_command_that_changes_its_die_is_explained(flash):
    flash.program(upper(flash) + HERE, 0x12).expect_warning("unknown-command")
    flash.write(HERE, 0x34).wait(MS).read(upper(flash) + HERE, expect=flash.erased)
    assert "goes to die 1, but 'program setup' went to die 0" in texts(flash.play())[0]


@on_m29ew(TWO_DIES, four_state=True)
def test_the_pin_that_selects_the_die_is_never_a_dont_care(flash):
    flash.write(Bits(0, x=1 << 25), 0xF0).expect_quiet()
    flash.write(Bits(0, x=1 << 26), 0xF0).expect_error("unknown-address")


@on_m29ew(TWO_DIES)
def test_a_chip_erase_takes_one_die(flash):
    top, ends = upper(flash), (0, upper(flash) - 1)
    for base, other in (top, 0), (0, top):
        for offset in ends:
            flash.fill(offset, 0).fill(top + offset, 0)
        erase(flash, base, 0x555, 0x10).expect_busy_for(flash.sheet.chip_erase.typ)
        for offset in ends:
            flash.read(base + offset, expect=flash.erased).read(other + offset, expect=0)


@on_m29ew(TWO_DIES)
def test_wp_guards_both_ends_of_the_package(flash):
    flash.pins(wp_n=0)
    for sector in 0, 1, 1023, 1024, 2046, 2047:
        base = upper(flash) * (sector >= 1024)
        program(flash, base, flash.sector(sector) - base, 0).wait(MS)
        flash.expect_warning("protected-sector" * (sector in flash.sheet.wp_sectors))


@on_m29ew(TWO_DIES)
def test_ppbs_and_their_lock_belong_to_a_die(flash):
    top = upper(flash)
    change(change(flash, 0, 0xC0, (HERE, 0)), 0, 0x50, (0, 0))
    change(flash, top, 0xC0, (0, 0), (top - 1, 0)).expect_quiet()
    command(flash, top, 0xC0).read(2 * top - 1, expect=0, mask=DQ0)
    flash.write(top, 0x80).write(top, 0x30).wait(1000 * MS)
    flash.read(top, expect=1, mask=DQ0).read(2 * top - 1, expect=1, mask=DQ0)
    flash.write(top, 0x90).write(top, 0).expect_refused_program(HERE)


@on_m29ew(TWO_DIES)
def test_a_failure_is_cleared_in_its_own_die(flash):
    top = upper(flash)
    program(flash.inject("program-fail"), top, HERE, 0).wait(MS).expect_ready(Z)
    flash.reset_command().programs(HERE, 0).read(top, expect=DQ5, mask=DQ5)
    assert "address 0x8080000 failed" in texts(flash.play(), "ignored-failure")[0]


@on_m29ew(TWO_DIES)
def test_reset_ends_the_work_of_both(flash):
    program(program(flash, 0, HERE, 0), upper(flash), HERE, 0).pulse_reset()
    flash.expect_warning("interrupted interrupted").expect_array()
    command(flash, upper(flash), 0x90)
    assert "'autoselect'" in texts(flash.play(), "left-in-mode")[0]


def test_each_die_keeps_its_own_one_time_data_in_a_state_file(tmp_path):
    options = f"state={tmp_path / 'chip.state'} undefined=x"
    flash = M29EWFlash(TWO_DIES[0], options, simulated=False)
    top = upper(flash)
    for base, word in (0, 0x1111), (top, 0x2222):
        program(command(flash, base, 0x88), base, 5, word).wait(MS)
        change(command(flash, base, 0x90).write(base, 0), base, 0x60, (3, word))
    change(flash, top, 0x40, (0, 0xFFFA)).play()

    flash = M29EWFlash(TWO_DIES[0], options, simulated=False)
    for base, word, locks, password in (0, 0x1111, 0xFFFF, 0x1111), (top, 0x2222, 0xFFFA, 0xFFFF):
        command(flash, base, 0x88).read(base + 5, expect=word)
        command(flash, base, 0x90).write(base, 0)
        command(flash, base, 0x40).read(base, expect=locks).write(base, 0x90).write(base, 0)
        command(flash, base, 0x60).read(base + 3, expect=password)
        flash.read(base + 4, X if base == 0 else password).write(base, 0x90).write(base, 0)
    for last_word, warning in (0x1111, "wrong-password"), (0x2222, ""):
        command(flash, top, 0x60).write(top, 0x25).write(top, 3)
        flash.write_each(top, [0xFFFF] * 3 + [last_word]).write(top, 0x29).wait(2 * US)
        flash.write(top, 0x90).write(top, 0).expect_warning(warning)
        command(flash, top, 0x50).read(top, expect=not warning, mask=DQ0)
        flash.write(top, 0x90).write(top, 0)
    flash.play()


@on_m29ew(TWO_DIES)
def test_the_limits_of_a_users_part_follow_the_upper_die_too(flash, tmp_path):
    vary(flash, tmp_path, "tREADY (chip erase) = 1 ms", "tWPS = 1 us")
    base, (first, second) = upper(flash), flash.unlock_addresses
    flash.case("tWPS is for the first write of a command")
    flash.write(base + first, 0xAA).pins(wp_n=0).write(base + second, 0x55).write(base, 0xF0)
    flash.wait(US).pins(wp_n=1).wait(2 * US).expect_quiet()
    erase(flash, base, first, 0x10).wait(US).pins(reset_n=0).wait(US).pins(reset_n=1)
    flash.wait(100 * US).write(0, 0xF0).expect_error("tREADY", "interrupted")
