"""SST39VF160xC: the security ID's two segments, its lock, and what keeps them."""

from harness import US, X, Z
from harness.datasheets.sheet import DQ3, DQ6, DQ7
from harness.datasheets.sst39vf import FACTORY_WORDS, LOCK_STATUS, SAMPLES, USER_WORDS
from harness.flash import Flash, on, texts
from harness.outputs import trace_of
from harness.wirings import wired

ONE = wired(SAMPLES[0].name)
FIRST, LAST, MARK = USER_WORDS[0], USER_WORDS[-1], 0x5A3C


def program(flash, address, data):
    return flash.command(0xA5).write(address, data)


def lock(flash, upper_byte=0x00):
    return flash.command(0x85).write(0x12345, upper_byte << 8)


def expect_id(flash, words, is_locked=False):
    flash.command(0x88).read(LOCK_STATUS, DQ3 * (not is_locked), DQ3)
    for address, value in words.items():
        flash.read(address, value)
    return flash.reset_command()


def factory_number(options):
    flash = Flash(ONE[0], options, simulated=False).command(0x88)
    for address in FACTORY_WORDS:
        flash.read(address)
    return [capture.dq for capture in flash.reset_command().play().captures]


def test_the_seed_gives_the_factory_number():
    number = factory_number("seed=1")
    assert number == factory_number("seed=1")
    assert all(a != b for a, b in zip(number, factory_number("seed=2"), strict=True))


@on(ONE, simulated=ONE)
def test_each_user_word_is_its_own_and_not_the_arrays(flash):
    expect_id(flash, dict.fromkeys(USER_WORDS, 0xFFFF))
    for address in USER_WORDS:
        program(flash, address, address * 0x101).expect_busy_for(flash.program_ps())
        flash.read(address, 0xFFFF)
    flash.erase_chip().wait(flash.family.chip_erase.max).erases(0)
    expect_id(flash, {address: address * 0x101 for address in USER_WORDS})


@on(ONE, "undefined=x")
def test_other_addresses_are_unspecified_until_either_exit(flash):
    for leave in flash.reset_command, lambda: flash.command(0xF0), flash.pulse_reset:
        flash.command(0x88).read(LOCK_STATUS, X, 0xFFFF & ~DQ3)
        for address in LAST + 1, LOCK_STATUS - 1, 0x100 | FIRST, 0x100 | LOCK_STATUS:
            flash.read(address, X)
        leave().expect_array()


@on(ONE, "undefined=x")
def test_only_the_toggle_bit_shows_a_program_or_the_lock_out(flash):
    for start in lambda: program(flash, FIRST, MARK), lambda: lock(flash):
        end_ps = start().last_write_ps + flash.program_ps()
        flash.read(FIRST, X, DQ7).read(FIRST).read(FIRST).expect_toggled(DQ6)
        flash.expect_busy_until(end_ps)
    flash.program(FIRST, MARK).read(FIRST, DQ7, DQ7).expect_busy_for(flash.program_ps())


@on(ONE)
def test_a_word_takes_further_zeros_until_the_lock_out(flash):
    program(flash, LAST, 0xFF0F).wait(20 * US)
    program(flash, LAST, 0x0F0F).wait(20 * US).expect_quiet()
    program(flash, LAST, 0xFF00).wait(20 * US).expect_warning("overwrite")
    expect_id(flash, {LAST: 0x0F00})
    for upper_byte in 0x00, 0xFF:
        lock(flash, upper_byte).expect_busy_for(flash.program_ps()).expect_quiet()
    program(flash.cycle_power(), FIRST, 0).expect_ready(Z).expect_warning("locked")
    expect_id(flash, {FIRST: 0xFFFF, LAST: 0x0F00}, is_locked=True)
    assert "the user's words" in texts(flash.play(), "locked")[0]


@on(ONE)
def test_a_program_outside_the_user_words_changes_nothing(flash):
    def read_factory_words():
        flash.command(0x88).read(FACTORY_WORDS[0]).read(FACTORY_WORDS[-1]).reset_command()

    read_factory_words()
    for address in FACTORY_WORDS[0], FACTORY_WORDS[-1]:
        program(flash, address, 0).expect_ready(Z).expect_warning("locked")
    for address in LAST + 1, LOCK_STATUS, 0x100 | FIRST:
        program(flash, address, 0).expect_ready(Z).expect_warning("bad-sequence")
    read_factory_words()
    played = expect_id(flash, {FIRST: 0xFFFF}).play()
    assert [c.dq for c in played.captures[:2]] == [c.dq for c in played.captures[2:]]
    assert "the factory's words" in texts(played, "locked")[0]
    assert "ends at address 87h" in texts(played, "bad-sequence")[0]
    assert len(texts(played)) == 5, "a refusal leaves no failure for the host to clear"


@on(ONE, "guard=0-0xFFF")
def test_neither_wp_nor_a_guard_covers_it(flash):
    program(flash.pins(wp_n=0).wait(US), FIRST, MARK).wait(20 * US)
    expect_id(flash, {FIRST: MARK})


@on(ONE)
def test_a_fault_or_a_reset_can_spoil_a_program(flash):
    program(flash.inject("program-fail"), FIRST, 0).expect_busy_for(flash.program_ps("max"))
    program(flash, LAST, 0).wait(3 * US).pulse_reset().expect_no_errors()
    played = flash.command(0x88).read(FIRST).read(LAST).reset_command().play()
    assert all(capture.dq != 0 for capture in played.captures)
    assert texts(played, "interrupted")


@on(ONE)
def test_reading_the_array_in_this_mode_is_reported(flash):
    flash.command(0x88)
    for address in range(0x100):
        flash.read(address)
    flash.expect_quiet()
    for address in range(0x100, 0x110):
        flash.read(address)
    played = flash.expect_warning("wrong-mode-read").play()
    assert "security ID" in texts(played, "wrong-mode-read")[0]
    assert "security ID" in texts(played, "left-in-mode")[0]


def test_a_state_file_keeps_every_word_and_the_lock(tmp_path):
    state = f"state={tmp_path / 'chip.state'}"
    first = Flash(ONE[0], f"{state} seed=1", simulated=False)
    for address in FIRST, LAST:
        program(first, address, MARK).wait(20 * US)
    lock(first).wait(20 * US).play()
    second = Flash(ONE[0], state, simulated=False)
    expect_id(second, {FIRST: MARK, LAST: MARK}, is_locked=True).play()
    assert factory_number(f"{state} seed=2") == factory_number("seed=1")


def test_the_trace_names_its_reads():
    assert "read security ID 00008 -> FFFF" in str(trace_of(expect_id(Flash(ONE[0]), {8: 0xFFFF})))
