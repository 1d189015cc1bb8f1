"""Other drivers on DQ: `contention` and `turnaround`. The players call host_drives."""

from harness import NS, US, Z
from harness.flash import on, texts
from harness.outputs import report_of
from harness.wirings import EACH_BURST_PART, EACH_FAMILY_AND_WIDTH, ONE_PART

BRIEF_PS = 10 * NS  # docs/timing.md
EVERY_KIND = EACH_FAMILY_AND_WIDTH + EACH_BURST_PART


def enable(flash):
    return flash.pins(ce_n=0, oe_n=0, avd_n=0)


def float_ps(flash):
    return flash.ac.get("tDF") or flash.ac["tOEZ"]


def expect_turnarounds(flash, total, errors=""):
    return (
        flash.wait(US)
        .idle()
        .data(Z)
        .wait(US)
        .expect_error(errors)
        .expect_count("turnaround", total)
    )


@on(EVERY_KIND, simulated=ONE_PART)
def test_each_read_against_another_driver_is_one_error(flash):
    flash.data(0x5A)
    for address in range(3):
        flash.read(address, look=None)
    expect_turnarounds(flash, 0, "contention contention contention")
    assert "another driver is on DQ" in texts(flash.play())[0]


@on(EVERY_KIND, simulated=ONE_PART)
def test_a_driver_that_lets_go_late(flash):
    for late_ps, turnarounds, errors in (
        (0, 0, ""),
        (BRIEF_PS - 1, 1, ""),
        (BRIEF_PS, 1, "contention"),
    ):
        flash.case(f"{late_ps} ps")
        enable(flash.data(0).wait(US)).wait(flash.ac.get("tLZ", 0) + late_ps).data(Z)
        expect_turnarounds(flash, turnarounds, errors)


@on(EVERY_KIND, simulated=ONE_PART)
def test_a_brief_overlap_is_an_error_if_it_can_be_captured(flash):
    flash.case("in the middle of valid data")
    expect_turnarounds(enable(flash).wait(US).data(0).wait(2 * NS).data(Z), 1)
    flash.case("and sampled")
    enable(flash).wait(US).data(0).wait(NS).sample().wait(NS).data(Z)
    expect_turnarounds(flash, 1, "contention")
    flash.case("as the data turns valid")
    enable(flash).wait(flash.ac["tACC"] - NS).data(0).wait(NS).data(Z)
    expect_turnarounds(flash, 1, "contention")


@on(EVERY_KIND, simulated=ONE_PART)
def test_turnaround_lasts_until_dq_floats(flash):
    for gap_ps, total in (float_ps(flash), 0), (float_ps(flash) - 1, 1), (0, 2):
        flash.case(f"{gap_ps} ps after OE# rose")
        enable(flash).wait(US).pins(oe_n=1).wait(gap_ps).data(0)
        expect_turnarounds(flash, total)


@on(ONE_PART)
def test_a_write_pulse_does_not_shorten_the_turnaround(flash):
    enable(flash).wait(US).pins(oe_n=1, we_n=0).wait(float_ps(flash) - 1).data(0xF0)
    expect_turnarounds(flash, 1)


@on(ONE_PART)
def test_a_reset_ends_the_turnaround(flash):
    enable(flash).wait(US).pins(reset_n=0).data(0)
    expect_turnarounds(flash, 0)


@on(ONE_PART, "promote=turnaround round_trip=5ns")
def test_the_round_trip_lengthens_the_turnaround(flash):
    for gap_ps in flash.each_side("turnaround", float_ps(flash) + 5 * NS):
        enable(flash).wait(US).idle().wait(gap_ps).data(0).wait(US).data(Z)


@on(ONE_PART)
def test_the_margin_row_has_the_shortest_gap(flash):
    for gap_ps in 50 * NS, 27 * NS, 90 * NS:
        enable(flash).wait(US).idle().wait(gap_ps).data(0).wait(US).data(Z).wait(US)
    [row] = [row for row in report_of(flash)["margins"] if row["name"] == "turnaround"]
    assert (row["limit_ps"], row["tightest_ps"], row["count"]) == (flash.ac["tDF"], 27 * NS, 3)


@on(ONE_PART)
def test_start_up_excuses_only_the_first_read(flash):
    enable(flash.at(0)).data(0).wait(US).expect_quiet().address(1)
    expect_turnarounds(flash, 0, "contention")


@on(EACH_BURST_PART)
def test_a_driver_in_a_burst(flash):
    times = flash.configure().burst(0x100, words=4)
    flash.at(times[-3]).data(0).at(times[-1]).data(Z)
    expect_turnarounds(flash, 0, "contention")
