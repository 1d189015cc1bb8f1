"""Every value of every Macronix name that the common suites leave out, on the C player."""

import pytest

from bus.read import test_limits as read_limits
from bus.write import test_limits as write_limits
from chip.amd.test_macronix import GL, power_down, write_now
from harness import MS, NS, US, norsim
from harness.datasheets.macronix import MX29GL256F, MX29LV640E, PARTS
from harness.flash import texts
from harness.mirrorbit import on_s29gl
from harness.trials import try_limit
from harness.wirings import Wiring, in_both_widths, only
from parts import test_s29gl

EVERY_NAME = [Wiring(part) for part in PARTS]
EVERY_GL, EVERY_LV = only(EVERY_NAME, MX29GL256F), only(EVERY_NAME, MX29LV640E)
HERE = 0x40000


@on_s29gl(EVERY_GL + in_both_widths(GL)[1:], "undefined=x")
def test_every_name_of_the_mx29gl256f(flash):
    test_s29gl.check_identity(flash)
    test_s29gl.check_sectors(flash)
    test_s29gl.check_times(flash)
    test_s29gl.check_reads(flash)
    test_s29gl.check_writes(flash)


@on_s29gl(EVERY_GL)
def test_writes_timed_by_ce(flash):
    write_limits.test_writes_timed_by_ce.__wrapped__(flash)


@on_s29gl(EVERY_GL)
def test_polling_and_the_byte_pin(flash):
    test_s29gl.check_polling(flash)
    read_limits.test_byte_pin.__wrapped__(flash)


@on_s29gl(EVERY_NAME, simulated=GL)
def test_a_read_after_a_write_or_power_up(flash):
    def after_write(t):
        flash.write(0, 0xF0, ce_rise=None, data_end=170 * NS, end=180 * NS).pins(oe_n=0)
        if t == flash.ac["tWHQV_any"]:
            flash.expect_valid_from(flash.last_write_ps + t, 0x1234)
        flash.at(flash.last_write_ps + t).idle().wait(US)

    def after_power_up(t):
        flash.power(False).wait(US).power(True).wait(t - US).pins(ce_n=0, oe_n=0).wait(US).idle()

    flash.fill(0, 0x1234)
    try_limit(flash, "tWHQV", after_write, flash.ac["tWHQV_any"])
    try_limit(flash, "tPU", after_power_up)
    playback = flash.play()
    assert "Tsrw+Taa" in texts(playback, "tWHQV")[0]
    assert "Tvcs+Tce" in texts(playback, "tPU")[0]


@on_s29gl(EVERY_GL)
def test_deep_power_down(flash):
    def release(t):
        write_now(power_down(flash).at(flash.last_write_ps + t), 0xAB).wait(MS).pulse_reset().wait(
            MS
        )

    def wake(t):
        return power_down(flash).wait(MS).write(0, 0xAB).at(flash.last_write_ps + t)

    def read(t):
        wake(t).read(0, look=None).wait(MS)

    def write(t):
        write_now(wake(t), 0xF0).wait(MS)

    try_limit(flash, "tDP", release)
    try_limit(flash, "tRDP", read)
    try_limit(flash, "tRDP", write)


@on_s29gl(GL)
def test_the_times_from_the_text(flash):
    test_s29gl.test_the_times_from_the_text.__wrapped__(flash)


@on_s29gl(GL, "undefined=x")
def test_the_status_of_a_buffer_program(flash):
    values = [0x5A] * flash.buffer_locations
    flash.program_buffer(HERE, values).expect_status(flash.polled, "buffer", 0x5A).wait(MS)
    flash.load_buffer(HERE, [], len(values)).expect_warning("buffer-abort").command(0xF0)
    flash.load_buffer(HERE, [0x5A]).write(HERE, 0).expect_warning("buffer-abort")
    flash.expect_status(HERE, "buffer abort", 0x5A)


@on_s29gl(in_both_widths(EVERY_LV))
def test_the_indicator_and_the_sectors_under_wp(flash):
    flash.command(0x90).read(flash.on_pins(3), expect=flash.sheet.indicator, mask=0xFF)
    test_s29gl.check_sectors(flash.reset_command())


@on_s29gl(EVERY_LV)
def test_vhv_setup(flash):
    def before(data):
        def stimulus(t):
            write_now(flash.high_voltage("RESET", True).wait(t), data)
            flash.vid(False, "RESET").reset_command()

        return stimulus

    try_limit(flash, "tVLHT", before(0xF0))
    try_limit(flash, "tVLHT", before(0x60), flash.ac["tVLHT_protect"])
    assert "Tvhhwl" in texts(flash.play(), "tVLHT")[0]


@pytest.mark.parametrize("wiring", EVERY_GL, ids=str)
def test_ordering_codes(wiring):
    for code in wiring.part.ordering_codes:
        assert f"name = {wiring.part.name}" in norsim("describe", code).check().stdout
