"""Reads that cannot give data: of an unknown address, in reset, and from a busy bank."""

from harness import NS, US, Bits, X
from harness.flash import on
from harness.trials import HERE
from harness.wirings import EACH_BURST_PART, EACH_FAMILY, ONE_PART, having

EVERY_KIND = EACH_FAMILY + EACH_BURST_PART
WALK = 8  # addresses; docs/timing.md


@on(EVERY_KIND, four_state=True, simulated=ONE_PART)
def test_a_whole_read_of_an_unknown_address(flash):
    for time_ps, warnings in (flash.ac["tACC"] - 1, ""), (flash.ac["tACC"], "read-unknown-address"):
        flash.address(Bits(x=4)).pins(ce_n=0, oe_n=0, avd_n=0).wait(time_ps).idle().address(0)
        flash.wait(US).expect_warning(warnings)


@on(EACH_FAMILY, four_state=True, simulated=ONE_PART)
def test_with_tied_strobes_an_unknown_address_is_start_up_until_the_first_read(flash):
    flash.at(0).address(X).pins(ce_n=0, oe_n=0).wait(US).address(0).expect_quiet()
    flash.address(X).wait(US).address(0).expect_warning("read-unknown-address")


@on(having(EVERY_KIND, "reset_pin"), simulated=ONE_PART)
def test_reads_in_reset_warn_once_for_each_reset(flash):
    for _ in range(2):
        flash.pins(reset_n=0).wait(US).read(0, look=None, oe_rise=flash.ac["tCE"] - 1)
        flash.expect_quiet().read(0, look=None).read(1, look=None).expect_warning("read-in-reset")
        flash.pins(reset_n=1).wait(US)


@on(EACH_FAMILY, simulated=ONE_PART)
def test_strobes_that_stay_low_into_or_through_a_reset_are_no_read(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).pins(reset_n=0)
    for address in range(4):
        flash.wait(200 * NS).address(address)
    flash.wait(US).idle().wait(US).pins(ce_n=0, oe_n=0).wait(US).pins(reset_n=1).wait(US)


@on(EVERY_KIND, simulated=ONE_PART)
def test_code_that_runs_from_a_busy_bank_warns_once_for_each_operation(flash):
    for _ in range(2):
        flash.program(HERE, 0)
        for address in [*range(WALK - 1), 0, 1]:
            flash.read(address, look=None, end=250 * NS)
        flash.expect_messages().read(WALK, look=None).expect_messages("", "read-while-busy")
        flash.read(WALK + 1, look=None).wait(flash.program_ps()).expect_quiet()


@on(EACH_BURST_PART)
def test_bursts_walk_by_their_first_addresses(flash):
    flash.configure().erase_sector(0)
    for line in range(WALK):
        flash.expect_quiet().burst(8 * line, words=8)
    flash.expect_warning("read-while-busy")


@on(EACH_BURST_PART)
def test_code_may_run_from_another_bank(flash):
    flash.erase_sector(flash.sector(flash.sectors[-1]))
    for address in range(2 * WALK):
        flash.read(address, expect=flash.erased)


@on(EACH_FAMILY, simulated=ONE_PART)
def test_polling_is_no_walk(flash):
    flash.start_erase(1)
    flash.case("as two halves of a 32-bit word")
    for address in [HERE, HERE + 1] * 2 * WALK:
        flash.read(address, look=None)
    flash.case("DQ2 of every sector")
    for sector in flash.sectors[: 2 * WALK]:
        flash.read(flash.sector(sector), look=None).read(flash.sector(sector), look=None)


@on(ONE_PART)
def test_a_read_that_outlasts_its_reset_is_not_blamed_on_the_next(flash):
    flash.pins(reset_n=0).wait(US).pins(ce_n=0, oe_n=0).wait(US).pins(reset_n=1).wait(100 * US)
    flash.expect_dq(flash.erased).pins(reset_n=0).wait(US).idle().wait(US).pins(reset_n=1)
