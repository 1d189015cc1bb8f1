"""The limits of toggle polling lie only between two reads that both show toggle bits."""

from harness import MS, NS, US, Z
from harness.flash import texts
from harness.mirrorbit import ONE_S29GL, on_s29gl

HERE = 0x40000


def hasty_reads(flash):
    flash.address(HERE).pins(ce_n=0, oe_n=0).wait(US).idle().wait(10 * NS).pins(ce_n=0, oe_n=0)
    flash.wait(US).pins(oe_n=1).wait(US).address(0).pins(oe_n=0).wait(US)
    return flash.idle()


@on_s29gl(ONE_S29GL)
def test_they_hold_for_status_and_not_for_data(flash):
    hasty_reads(flash).expect_quiet()
    hasty_reads(flash.erase_sector(HERE)).expect_error("tCEPH tOEPH tASO")


@on_s29gl(ONE_S29GL)
def test_they_hold_in_a_suspended_sector(flash):
    hasty_reads(flash.erase_sector(HERE).write(0, 0xB0).wait(MS)).expect_error("tCEPH tOEPH")


@on_s29gl(ONE_S29GL)
def test_the_read_that_finds_data_is_no_poll(flash):
    end_ps = flash.program(HERE, 0).last_write_ps + flash.program_ps()
    flash.pins(ce_n=0, oe_n=0).at(end_ps - 5 * NS).pins(oe_n=1).wait(10 * NS).pins(oe_n=0)
    flash.wait(US).expect_dq(0).idle()


@on_s29gl(ONE_S29GL)
def test_an_address_may_come_with_both_strobes_or_after_a_write(flash):
    flash.erase_sector(HERE).read(HERE).read(HERE + 64).read(HERE, ce_rise=None)
    flash.write(HERE, 0x30, ce_rise=None).read(0)


def program_and_park(flash, address=HERE):
    """OE# falls as WE# rises, which meets the tOEH of a read, and not the 10 ns of a poll."""
    flash.command(0xA0).address(address).data(0).pins(ce_n=0).wait(20 * NS).pins(we_n=0).wait(US)
    return flash.pins(we_n=1, oe_n=0).data(Z).wait(US)


@on_s29gl(ONE_S29GL)
def test_without_capture_at_sample_any_read_of_a_busy_part_may_be_a_poll(flash):
    program_and_park(flash).idle().expect_error("tOEH")


@on_s29gl(ONE_S29GL, "capture=sample")
def test_with_capture_at_sample_only_sampled_status_is_a_poll(flash):
    flash.case("the host waits for RY/BY#, and then samples data")
    program_and_park(flash).wait(MS).sample().idle().expect_quiet()
    flash.case("it polls in a later read")
    program_and_park(flash, HERE + 1).idle().wait(US).pins(ce_n=0, oe_n=0).wait(US).sample()
    flash.idle().wait(MS).expect_quiet()
    flash.case("it polls in this read")
    program_and_park(flash, HERE + 2).sample().wait(US).sample().idle().expect_error("tOEH")
    assert "OE# fell for polling 0.000 ns after" in texts(flash.play())[0]


@on_s29gl(ONE_S29GL, "capture=sample")
def test_with_capture_at_sample_uncaptured_status_reads_are_quiet(flash):
    def walk(captures):
        for address in range(HERE, HERE + 640, 64):
            flash.address(address).pins(ce_n=0, oe_n=0).wait(US)
            if captures:
                flash.sample()
        return flash.idle()

    hasty_reads(flash.erase_sector(HERE)).wait(US)
    walk(captures=False).expect_quiet()
    walk(captures=True).expect_warning("read-while-busy")
    flash.pins(ce_n=0, oe_n=0).wait(US).idle().wait(10 * NS).pins(ce_n=0, oe_n=0).wait(US).sample()
    flash.idle().expect_error("tCEPH tOEPH")


@on_s29gl(ONE_S29GL, "capture=sample waive=interrupted")
def test_with_capture_at_sample_uncaptured_data_is_quiet(flash):
    def read(captures):
        flash.address(HERE).pins(ce_n=0, oe_n=0).wait(US)
        return (flash.sample() if captures else flash).idle()

    flash.command(0x88)
    read(captures=False).expect_quiet()
    read(captures=True).expect_warning("wrong-mode")
    flash.pulse_reset().program(HERE, 0).wait(US).pulse_reset().wait(US)
    flash.expect_messages(waived="interrupted")
    read(captures=False).expect_quiet()
    read(captures=True).expect_warning("undefined-data")
