"""The synchronous limits of the P30 and the G18: the G18's tables 13, 42 and 43."""

from harness import NS, US
from harness.bursts import pattern
from harness.datasheets.g18 import HIGHEST_MHZ
from harness.flash import texts
from harness.intel_bursts import (
    BOTH_G18,
    EACH_BUS,
    EVERY_P30_GRADE,
    G18,
    MULTIPLEXED,
    P30,
    PULSE_END,
    on,
)

HERE, THERE = 0x31230, 0x2A5A0


@on(EACH_BUS, simulated=EACH_BUS)
def test_the_limits_around_the_latching_edge(flash):
    ac = flash.ac
    flash.configure(10)
    for time_ps in flash.each_side("tACS", ac["tAVCH"]):
        flash.burst(HERE, address=-time_ps)
    for time_ps in flash.each_side("tACH", ac["tCHAX"]):
        flash.burst(HERE, address_end=time_ps)
    for time_ps in flash.each_side("tCES", ac["tELCH"]):
        flash.burst(HERE, ce_fall=-time_ps)
    if "tVHCH" in ac:
        flash.set("tVHCH=1ns")  # or a pulse of one clock would break both limits at once
    for time_ps in flash.each_side("tAVSC", ac["tVLCH"]):
        flash.burst(HERE, avd_fall=-time_ps, avd_rise=flash.period_ps - time_ps)


@on(EACH_BUS, simulated=EACH_BUS)
def test_adv_after_an_edge_that_finds_the_part_deselected(flash):
    period_ps = flash.period_ps
    flash.configure(10)
    for time_ps in flash.each_side("tCHVL"):
        start_ps = flash.now
        flash.clock([start_ps + 100 * NS - period_ps], period_ps // 2).at(start_ps)
        flash.burst(HERE, avd_fall=time_ps - period_ps)


@on(BOTH_G18)
def test_adv_rises_between_two_edges(flash):
    period_ps = flash.period_ps
    flash.configure(10)
    for time_ps in flash.each_side("tAVHC", flash.ac["tCHVH"]):
        flash.burst(HERE, avd_fall=time_ps - period_ps, avd_rise=time_ps)
    for time_ps in flash.each_side("tVHCH"):
        flash.burst(HERE, avd_rise=period_ps - time_ps)


@on(BOTH_G18, simulated=G18)
def test_adv_is_low_for_one_or_two_clocks(flash):
    period_ps = flash.period_ps
    flash.configure(10)
    for time_ps in flash.each_side("tAVDP", period_ps):
        flash.burst(HERE, avd_fall=period_ps // 2 - time_ps)
    for time_ps in flash.each_side("tAVDP", 2 * period_ps, step_ps=1):
        start_ps, fall_ps = flash.now, period_ps // 2 - time_ps
        flash.clock([start_ps + 100 * NS - period_ps], period_ps // 2).at(start_ps)
        flash.burst(HERE, ce_fall=fall_ps, avd_fall=fall_ps)
    flash.case("a clock that starts late")
    flash.burst(HERE, ce_fall=-80 * NS, avd_fall=-80 * NS)
    assert "needs 1 to 2 clocks of 16.000 ns (its tVLVH)" in texts(flash.play())[0]


@on(P30)
def test_the_pulse_of_adv_has_its_width_in_a_burst_too(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tAVDP", flash.ac["tVLVH"]):
        flash.burst(HERE, avd_fall=-9 * NS, avd_rise=time_ps - 9 * NS)


@on(G18)
def test_adv_high_before_a_burst(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tVHVL"):
        flash.pins(avd_n=0).wait(US).pins(avd_n=1)
        flash.burst(HERE, lead_ps=time_ps + flash.period_ps // 2)


@on(MULTIPLEXED)
def test_oe_waits_for_the_latching_edge(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tCHGL"):
        flash.burst(HERE, address_end=1500, oe_fall=time_ps)


@on(EACH_BUS)
def test_oe_before_the_edge_that_samples(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tOE", flash.ac["tGLQV"]):
        flash.burst(HERE, oe_fall=11 * flash.period_ps - time_ps)


@on(EACH_BUS, simulated=EACH_BUS)
def test_the_shortest_period(flash):
    flash.fill_pattern(*range(HERE, HERE + 16)).configure(13)
    for time_ps in flash.each_side("fCLK", flash.ac["tCLK"]):
        times = flash.samples(flash.burst(HERE, 16, period_ps=time_ps))
        flash.expect_words(times, range(HERE, HERE + 16))


@on(P30)
def test_the_levels_of_a_p30s_clock(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tCH/CL", flash.ac["tCH"]):
        flash.burst(HERE, level_ps=time_ps)
    for time_ps in flash.each_side("tCH/CL", flash.ac["tCH"]):
        flash.burst(HERE, level_ps=flash.period_ps - time_ps)


@on(BOTH_G18, simulated=G18)
def test_the_duty_cycle_of_a_g18s_clock(flash):
    flash.configure(13)
    for period_ps in flash.ac["tCLK"], 20 * NS:
        for time_ps in flash.each_side("tCH/CL", period_ps * 45 // 100):
            flash.burst(HERE, period_ps=period_ps, level_ps=time_ps)
        for time_ps in flash.each_side("tCH/CL", period_ps * 55 // 100, step_ps=1):
            flash.burst(HERE, period_ps=period_ps, level_ps=time_ps)
    assert "8.999 ns in a period of 20.000 ns" in texts(flash.play())[2]


@on(G18)
def test_the_first_level_of_a_burst_has_the_limit_of_the_shortest_period(flash):
    flash.configure(13)
    for time_ps in flash.each_side("tCH/CL", flash.ac["tCH"]):
        first_ps = flash.burst(HERE)[0]
        flash.expect_at(first_ps + time_ps, lambda: flash.pins(clk=0))


@on(BOTH_G18)
def test_each_latency_count_has_its_highest_frequency(flash):
    for count, mhz in HIGHEST_MHZ.items():
        flash.case(f"{count} at {mhz} MHz")
        flash.configure(count).burst(HERE, period_ps=round(1e6 / mhz))
        flash.expect_quiet()
        if count < 13:
            flash.burst(HERE, period_ps=round(1e6 / (mhz + 0.2)))
            flash.expect_error("tLC")
    advice = [text.partition("; this ")[2] for text in texts(flash.play())]
    assert advice == [
        f"clock needs a latency count of {count + 1}, but {count} is set (burst from 031230)"
        for count in range(3, 13)
    ]


@on(G18, simulated=G18)
def test_the_latency_count_to_the_picosecond(flash):
    flash.configure(10)
    for period_ps in flash.each_side("tLC", 9195):
        flash.burst(HERE, period_ps=period_ps)
    flash.configure(3).burst(HERE, 16, period_ps=10 * NS)
    flash.expect_error("tLC")
    assert "clock needs a latency count of 10, but 3 is set" in texts(flash.play())[-1]


@on(BOTH_G18, options="tLC=0ns")
def test_the_access_time_from_the_latching_edge(flash):
    flash.fill_pattern(HERE).configure(7)
    for period_ps in flash.each_side("tIACC", flash.ac["tACC"] // 8):
        first_ps = flash.burst(HERE, period_ps=period_ps)[0]
        if period_ps % 2 == 0:
            flash.expect_valid_from(first_ps + flash.ac["tACC"], pattern(HERE))


@on(EVERY_P30_GRADE)
def test_the_latency_count_of_a_p30(flash):
    flash.configure(3)
    for period_ps in flash.each_side("tLC", flash.ac["tLC"] // 3):
        flash.burst(HERE, period_ps=period_ps)
    assert "clock needs a latency count of 4, but 3 is set" in texts(flash.play())[0]


# The fastest grade is in time whatever the count.
@on(
    [wiring for wiring in EVERY_P30_GRADE if wiring.part.ac["tAVQV"] > 65 * NS],
    simulated=P30,
    options="tLC=0ns",
)
def test_a_p30s_first_word_waits_for_the_asynchronous_access_times(flash):
    count = 2 if flash.ac["tAVQV"] < 100 * NS else 3
    period_ps = flash.ac["tCLK"] + (0 if count == 2 else 3 * NS)
    flash.configure(count)
    for message_id, symbol, last in (
        ("tACC", "tAVQV", "address"),
        ("tCE", "tELQV", "ce_fall"),
        ("tVLQV", "tVLQV", "avd_fall"),
    ):
        for time_ps in flash.each_side(message_id, flash.ac[symbol]):
            edges = dict.fromkeys(("address", "ce_fall", "avd_fall"), -50 * NS)
            edges[last] = (count + 1) * period_ps - time_ps
            flash.burst(HERE, 2, period_ps=period_ps, **edges)
    for text in texts(flash.play()):
        assert f"clock needs a latency count of {count + 1}, but {count} is set" in text


@on(P30, options="capture=sample tLC=0ns")
def test_an_early_sample_names_the_count_too(flash):
    flash.configure(2).expect_at(flash.burst(HERE, period_ps=20 * NS)[-1], flash.sample)
    flash.expect_error("tACC")
    assert "this clock needs a latency count of 4, but" in texts(flash.play())[0]


@on(EACH_BUS)
def test_a_sample_before_a_word_is_valid(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tBACC", flash.ac["tCHQV"]):
        flash.expect_at(flash.burst(HERE, 2)[-2] + time_ps, flash.sample)


def write_before_a_burst(flash):
    flash.write(0, 0xFF, ce_rise=PULSE_END, data_end=PULSE_END, end=PULSE_END)


@on(BOTH_G18, simulated=BOTH_G18)
def test_from_a_write_to_a_burst(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tWHCH"):
        write_before_a_burst(flash)
        flash.burst(HERE, lead_ps=time_ps, ce_fall=-5 * NS, avd_fall=-5 * NS, avd_rise=11 * NS)
    for time_ps in flash.each_side("tWHEL"):
        write_before_a_burst(flash)
        flash.burst(HERE, lead_ps=30 * NS, ce_fall=time_ps - 30 * NS)


@on(EACH_BUS)
def test_adv_after_a_write(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tWHVL"):
        write_before_a_burst(flash)
        flash.burst(HERE, lead_ps=36 * NS, avd_fall=time_ps - 36 * NS, avd_rise=2 * NS)


@on(P30)
def test_a_write_delays_the_first_word_of_a_p30s_burst(flash):
    flash.configure(5)
    for time_ps in flash.each_side("tWHQV"):
        flash.write(0, 0xFF, ce_rise=None, data_end=PULSE_END, end=PULSE_END)
        flash.burst(HERE, period_ps=19_200, lead_ps=time_ps - 6 * 19_200)


@on(BOTH_G18)
def test_a_g18s_burst_may_follow_a_write_at_the_limits_of_figures_36_and_41(flash):
    flash.fill_pattern(HERE)
    for count, period_ps in (11, 9090), (13, 7500):
        flash.configure(count)
        write_before_a_burst(flash)
        times = flash.burst(HERE, period_ps=period_ps, lead_ps=flash.ac["tWHCH"])
        flash.expect_valid_from(times[count] + flash.ac["tCHQV"], pattern(HERE))


def clocked_write(flash, address, data, /, edges=12, **overrides):
    """Figures 35 and 41: the address is held only around one edge, from which the times count."""
    half_ps, first_ps = flash.period_ps // 2, flash.now + 100 * NS
    flash.clock([first_ps + edge * flash.period_ps for edge in range(edges)], half_ps)
    phase = dict.fromkeys(("address", "ce_fall", "avd_fall"), -half_ps)
    phase |= {"avd_rise": half_ps, "address_end": half_ps, "we_fall": 25 * NS}
    return flash.at(first_ps).write(address, data, **phase | overrides)


@on(EACH_BUS, simulated=EACH_BUS)
def test_clk_may_latch_the_address_of_a_write(flash):
    flash.configure(10).unlock_block()
    clocked_write(flash, 0x1230, flash.family.program_code)
    clocked_write(flash, 0x1230, 0x1234).finish_program().peek16(0x1230, expect=0x1234)
    flash.case("too late for CLK as well as for ADV#")
    clocked_write(flash, THERE, 0xFF, address=1 - flash.ac["tAVCH"]).expect_error("tAAH")


@on(EACH_BUS)
def test_a_write_that_adv_latches_well_ignores_the_clock(flash):
    flash.configure(10).unlock_block().write(0x1230, flash.family.program_code)
    clocked_write(flash, 0x1230, 0x1234, address=0, avd_rise=12 * NS, address_end=22 * NS)
    flash.finish_program().peek16(0x1230, expect=0x1234)


@on(BOTH_G18, simulated=G18)
def test_we_must_fall_soon_while_the_clock_runs(flash):
    flash.configure(10)
    for time_ps in flash.each_side("tCHWL", step_ps=1):
        clocked_write(flash, HERE, 0xFF, we_fall=time_ps)
    for time_ps in flash.each_side("tVHWL", step_ps=1):
        between_edges = dict.fromkeys(("address", "ce_fall", "avd_fall"), 3 * NS)
        between_edges |= {"avd_rise": 13 * NS, "address_end": 20 * NS}
        clocked_write(flash, HERE, 0xFF, **between_edges, we_fall=13 * NS + time_ps)
    flash.case("the clock stops after the latching edge")
    clocked_write(flash, HERE, 0xFF, edges=1, we_fall=100 * NS)
