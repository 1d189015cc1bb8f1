"""Suspending a program, and what the S29GL parts add to an erase suspend."""

from harness import MS, US, X
from harness.flash import texts
from harness.mirrorbit import EACH_SHEET, ONE_LARGE, ONE_S29GL, on_s29gl

HERE, ELSEWHERE = 0x40000, 0x80000


def suspend(flash):
    return flash.program(HERE, 0x42).write(0, 0xB0).wait(21 * US)


@on_s29gl(EACH_SHEET, four_state=True, simulated=ONE_S29GL)
def test_the_latency_and_the_time_that_is_left(flash):
    family = flash.family
    for busy in "typ", "max":
        for start, time in (
            (lambda: flash.program(HERE, 0x42), family.word_program),
            (lambda: flash.program_buffer(HERE, [0x42]), family.buffer_program),
        ):
            flash.set(f"busy={busy}").fill(HERE, flash.erased).fill(ELSEWHERE, 0x1234).wait(US)
            end_ps = start().last_write_ps + getattr(time, busy)
            stop_ps = flash.write(0, 0xB0).last_write_ps + getattr(family.program_suspend, busy)
            flash.expect_busy_until(stop_ps).wait(10 * MS).read(ELSEWHERE, expect=0x1234)
            flash.write(0, 0x30).expect_busy_for(end_ps - stop_ps).read(HERE, expect=0x42)


@on_s29gl(EACH_SHEET)
def test_what_can_be_read_and_written_meanwhile(flash):
    suspend(flash).read(HERE + 0x7FFF, X).expect_warning("suspended-sector")
    flash.read(HERE - 1, expect=flash.erased).command(0x90).expect_ids()
    flash.write(0, 0x30).expect_warning("wrong-mode").reset_command()
    flash.write(0x55, 0x98).read(0x10, expect=ord("Q")).reset_command()
    flash.fill(0, 0).command(0x88).read(0, expect=flash.erased).command(0x90).write(0, 0)
    flash.read(0, expect=0).expect_quiet()
    for refused in (
        lambda: flash.program(ELSEWHERE, 0),
        flash.erase_chip,
        lambda: flash.enter("DYB"),
    ):
        refused().expect_warning("wrong-mode")
    flash.write(0, 0x30).wait(MS).read(HERE, expect=0x42).read(ELSEWHERE, expect=flash.erased)


@on_s29gl(EACH_SHEET)
def test_inside_an_erase_suspend_the_program_resumes_first(flash):
    erasing = flash.sector(20)
    left_ps = flash.suspend_erase(20)
    flash.write(0x55, 0x98).read(0x10, expect=ord("Q")).reset_command()
    suspend(flash).expect_status(erasing, "suspended").read(ELSEWHERE, expect=flash.erased)
    flash.write(0, 0x30).wait(MS).read(HERE, expect=0x42).expect_status(erasing, "suspended")
    flash.write(0, 0x30).expect_busy_for(left_ps)


@on_s29gl(ONE_S29GL)
def test_a_program_that_ends_within_the_latency(flash):
    flash.program(HERE, 0x42).wait(50 * US).write(0, 0xB0).write(0, 0xB0)
    flash.expect_warning("write-while-busy").wait(MS).read(HERE, expect=0x42)
    flash.write(0, 0x30).wait(US).expect_messages(notes="wrong-mode")
    flash.write(0, 0x30).expect_warning("wrong-mode")
    assert "there is no program to resume" in texts(flash.play(), "wrong-mode")[0]


@on_s29gl(ONE_S29GL)
def test_a_program_that_ends_between_a_poll_and_the_suspend(flash):
    for enter, start in (
        (lambda: flash, lambda: flash.program(HERE, 0)),
        (lambda: flash.command(0x20), lambda: flash.write(0, 0xA0).write(HERE, 0)),
    ):
        enter()
        start().read(HERE).wait(MS).write(0, 0xB0).write(0, 0x30).wait(US)
        flash.expect_messages(notes="wrong-mode wrong-mode")
        flash.write(0, 0xB0).expect_warning("wrong-mode")


@on_s29gl(ONE_S29GL)
def test_the_resume_of_an_ended_program_resumes_a_suspended_erase(flash):
    left_ps = flash.suspend_erase(20)
    flash.program(HERE, 0).read(HERE).wait(MS).write(0, 0xB0)
    flash.write(0, 0x30).expect_busy_for(left_ps).expect_messages(notes="wrong-mode")
    flash.write(0, 0x30).expect_warning("wrong-mode")


@on_s29gl(ONE_S29GL)
def test_a_reset_leaves_a_suspended_program_undefined(flash):
    suspend(flash).pulse_reset().expect_warning("interrupted")
    flash.read(HERE).expect_warning("undefined-data")


@on_s29gl(ONE_LARGE)
def test_the_interval_from_a_resume_to_the_next_suspend(flash):
    flash.suspend_erase(20)
    for t in flash.each_side("early-suspend", flash.family.resume_to_suspend_ps, warns=True):
        start_ps = flash.now
        flash.write(0, 0x30).at(start_ps + t).write(0, 0xB0).wait(MS)
