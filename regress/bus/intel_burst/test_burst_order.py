"""What a burst of the P30 or the G18 gives at each edge: its words, its stall and WAIT."""

from itertools import product

from harness import NS, US
from harness.bursts import pattern
from harness.flash import texts
from harness.intel_bursts import (
    ADV_TIED_LOW,
    BOTH_G18,
    CONTINUOUS,
    EACH_BUS,
    G18,
    MULTIPLEXED,
    P30,
    SEPARATE_BUSES,
    Mode,
    flash_of,
    on,
)
from harness.outputs import report_of, trace_of
from harness.script import X, Z

BASE = 0x31200


def expect_burst(flash, start, slots, **overrides):
    """Checks DQ and WAIT at every edge that finds OE# low."""
    mode = flash.mode
    flash.case(f"{mode} from {start:X}")
    times = flash.burst(start, slots, **overrides)
    by_edge = [None] * (mode.count + 1) + mode.slots(start, slots + 1)
    for edge in range(2, len(times)):
        address, promised = by_edge[edge], by_edge[edge + mode.wait_early]
        flash.expect_at(times[edge], flash.look, X if address is None else pattern(address), -1)
        flash.expect_at(times[edge], flash.expect_ready, flash.wait_level(promised is None))
    return times


def test_the_expected_order_is_that_of_the_datasheets():
    stall = [None] * 3
    assert Mode(4).slots(15, 6) == [15, *stall, 16, 17]
    assert Mode(4).slots(12, 6) == [12, 13, 14, 15, 16, 17]
    assert Mode(4, 8).slots(14, 9) == [14, 15, 8, 9, 10, 11, 12, 13, None]
    assert Mode(5, 4, wraps=False).slots(14, 8) == [14, 15, *stall, 16, 17, None]


@on(EACH_BUS, simulated=EACH_BUS)
def test_a_continuous_burst_stalls_once_at_the_end_of_its_first_word_line(flash):
    flash.fill_pattern(*range(BASE, BASE + 64)).configure(6)
    for offset in 0, 1, 10, 11, 14, 15:
        expect_burst(flash, BASE + offset, 40)


@on(EACH_BUS)
def test_every_latency_count_from_every_word(flash):
    flash.fill_pattern(*range(BASE, BASE + 48))
    for count in flash.family.latency_counts:
        flash.configure(count)
        for offset in range(16):
            expect_burst(flash, BASE + offset, 20, period_ps=50 * NS)


@on(EACH_BUS, simulated=EACH_BUS)
def test_wait_in_both_polarities_and_timings(flash):
    flash.fill_pattern(*range(BASE, BASE + 32))
    for wait_high, wait_early, length in product((False, True), (False, True), (8, CONTINUOUS)):
        flash.configure(6, length=length, wait_high=wait_high, wait_early=wait_early)
        for offset in 11, 15:
            expect_burst(flash, BASE + offset, 11)


@on(EACH_BUS)
def test_bursts_of_a_set_length_wrap_and_then_assert_wait(flash):
    flash.fill_pattern(*range(BASE, BASE + 32))
    for length in flash.family.burst_lengths:
        flash.configure(6, length=length)
        for offset in range(16):
            expect_burst(flash, BASE + offset, length + 2)


@on(P30, simulated=P30)
def test_a_p30_may_burst_without_wrap_and_on_the_falling_edge(flash):
    flash.fill_pattern(*range(BASE, BASE + 32))
    for length, rising, wait_early in product((4, 8, 16), (True, False), (True, False)):
        flash.configure(4, length=length, wraps=False, rising=rising, wait_early=wait_early)
        for offset in 0, 8, 12, 13, 15:
            expect_burst(flash, BASE + offset, length + 4)


@on(G18)
def test_a_continuous_burst_crosses_partitions_and_ends_with_the_array(flash):
    words = 1 << flash.address_pins
    flash.configure(6).fill_pattern(*range(words // 8 - 8, words // 8 + 8), words - 1, 0)
    expect_burst(flash, words // 8 - 8, 16)
    last, beyond = flash.samples(flash.burst(words - 1, 2))
    flash.expect_at(last, flash.expect_dq, pattern(words - 1))
    flash.expect_at(beyond, flash.expect_invalid).expect_at(beyond, flash.expect_ready, 0)


@on(EACH_BUS, simulated=EACH_BUS)
def test_when_dq_and_wait_change_after_an_edge(flash):
    ac = flash.ac
    flash.fill_pattern(BASE + 15, BASE + 16).configure(6)
    times = flash.burst(BASE + 15, 8)
    launch_ps, stall_ps, resume_ps = times[6], times[7], times[12]
    for edge_ps, before, after in (launch_ps, 0, 1), (stall_ps, 1, 0), (resume_ps, 0, 1):
        flash.expect_rdy_change(edge_ps + ac["tCHTX"] + 1, before, X)
        flash.expect_rdy_change(edge_ps + ac["tCHTV"], X, after)
    flash.expect_valid_from(launch_ps + ac["tCHQV"], pattern(BASE + 15))
    flash.expect_at(stall_ps + ac["tCHQX"], flash.expect_dq, pattern(BASE + 15))
    flash.expect_at(stall_ps + ac["tCHQX"] + 1, flash.expect_invalid)
    flash.expect_valid_from(resume_ps + ac["tCHQV"], pattern(BASE + 16))


@on(EACH_BUS, simulated=EACH_BUS)
def test_wait_follows_oe_in_a_burst(flash):
    ac = flash.ac
    period_ps = flash.period_ps
    fall_ps, rise_ps = 2 * period_ps + NS, 4 * period_ps + NS
    first_ps = flash.configure(10).burst(BASE, oe_fall=fall_ps, oe_rise=rise_ps)[0]
    idle, symbol = (1, "tGHTV") if flash.multiplexed else (Z, "tGHTZ")
    flash.expect_at(first_ps + fall_ps, flash.expect_ready, idle)
    flash.expect_at(first_ps + fall_ps + 1, flash.expect_ready, X)
    flash.expect_rdy_change(first_ps + fall_ps + ac["tGLTV"], X, 0)
    flash.expect_rdy_change(first_ps + rise_ps + ac[symbol], X, idle)


@on(EACH_BUS)
def test_only_the_clock_moves_a_burst_on(flash):
    flash.fill_pattern(*range(BASE, BASE + 8)).configure(6)
    times = flash.samples(flash.burst(BASE, 6))
    flash.lift_oe(times[1] + NS, times[3] + NS)
    flash.expect_words([times[0], times[1], times[4], times[5]], [BASE + i for i in (0, 1, 4, 5)])
    flash.case("a suspend stops the clock")
    flash.burst(BASE, 2, oe_rise=None, ce_rise=None)
    flash.pins(oe_n=1).wait(10 * US).expect_floating().pins(oe_n=0)
    flash.expect_valid_from(flash.now + flash.ac["tGLQV"], pattern(BASE + 2))
    times = [flash.now + (4 + edge) * flash.period_ps for edge in range(3)]
    flash.clock(times, flash.period_ps // 2).expect_words(times, range(BASE + 2, BASE + 5))
    flash.wait(NS).idle()


@on(SEPARATE_BUSES, simulated=SEPARATE_BUSES)
def test_adv_interrupts_a_burst(flash):
    flash.fill_pattern(BASE, BASE + 1, BASE + 2, BASE + 32, BASE + 33).configure(6)
    last_ps = flash.burst(BASE, 2, oe_rise=None, ce_rise=None)[-1]
    flash.at(last_ps)
    times = expect_burst(flash, BASE + 32, 2, lead_ps=flash.period_ps)
    flash.expect_at(times[0], flash.expect_dq, pattern(BASE + 2))


@on(EACH_BUS, simulated=EACH_BUS)
def test_registers_in_a_burst(flash):
    """The P30 gives one word, and the G18 repeats it to the burst's length."""
    is_single = flash.family.has_edge_and_wrap_bits
    for length, (code, address, word) in product(
        (8, CONTINUOUS), ((0x70, 15, 0x80), (0x90, 1, flash.sheet.device_id), (0x98, 0x11, 0x52))
    ):
        flash.configure(6, length=length).send(code)
        for slot, time_ps in enumerate(flash.samples(flash.burst(address, 10))):
            is_valid = slot < (1 if is_single else length or 10)
            flash.expect_at(time_ps, flash.look, word if is_valid else X, -1)
            flash.expect_at(time_ps, flash.expect_ready, is_valid)


@on(EACH_BUS, simulated=EACH_BUS)
def test_a_program_is_polled_in_synchronous_mode(flash):
    flash.configure(6).unlock_block().program(0x40, 0x1234).read(0x40, expect=0, mask=0x80)
    flash.wait(200 * US).read(0x40, expect=0x80).send(0xFF).read(0x40, expect=0x1234)


@on(EACH_BUS)
def test_a_reset_returns_to_asynchronous_mode(flash):
    flash.fill_pattern(BASE).configure(6).send(0x90).read(5, expect=Mode(6).word(flash.family))
    flash.pulse_reset().read(BASE, expect=pattern(BASE))


@on(P30, simulated=P30)
def test_a_p30_latches_on_the_first_edge(flash):
    flash.fill_pattern(*range(BASE, BASE + 4)).configure(4)
    period_ps = flash.period_ps
    expect_burst(flash, BASE, 4, avd_rise=5 * period_ps // 2)
    flash.case("ADV# rises before the edge")
    early = dict.fromkeys(("address", "ce_fall", "avd_fall"), -25 * NS)
    expect_burst(flash, BASE, 4, **early, avd_rise=-12 * NS, address_end=-2 * NS)
    flash.case("ADV# is tied low")
    flash.pins(avd_n=0).wait(US)
    for _ in range(2):
        expect_burst(flash, BASE, 4, **ADV_TIED_LOW)


@on(BOTH_G18, simulated=BOTH_G18)
def test_a_g18_latches_on_the_last_edge(flash):
    flash.fill_pattern(*range(BASE, BASE + 4)).configure(6)
    period_ps, start_ps = flash.period_ps, flash.now
    early_ps = -3 * period_ps // 2
    flash.edges(start_ps + 100 * NS, {"address": early_ps}, BASE + 0x40)
    flash.clock([start_ps + 100 * NS - period_ps], period_ps // 2).at(start_ps)
    expect_burst(flash, BASE, 4, ce_fall=early_ps, avd_fall=early_ps)


@on(G18)
def test_a_g18_gives_no_word_while_adv_stays_low(flash):
    flash.expect_at(flash.configure(6).burst(BASE, 4, avd_rise=None)[-1], flash.sample)
    flash.expect_error("bad-sample", "wrong-mode")
    sampled, ended = texts(flash.play())
    assert "ADV# stayed low, so every edge latched the address again" in sampled
    assert "gave no data: ADV# stayed low" in ended


# The usual mistakes


@on(EACH_BUS, simulated=EACH_BUS)
def test_an_asynchronous_read_in_synchronous_mode_is_named(flash):
    flash.configure(6).mode = None
    flash.expect_at(flash.now + 200 * NS, flash.sample).read(BASE, expect=X)
    flash.expect_error("bad-sample", "wrong-mode")
    sampled, ended = texts(flash.play())
    assert "this looks like an asynchronous read in synchronous mode" in sampled
    assert "no CLK edge came; an asynchronous read needs bit 15" in ended


@on(P30)
def test_an_asynchronous_read_beside_a_running_clock_is_named(flash):
    flash.configure(15).mode = None
    start_ps = flash.pins(avd_n=0).wait(US).now
    flash.clock(range(start_ps + 15 * NS, start_ps + 400 * NS, 30 * NS), 15 * NS).at(start_ps)
    flash.read(BASE, expect=X, **ADV_TIED_LOW).expect_warning("wrong-mode")
    assert "before the latency count had passed; an asynchronous read" in texts(flash.play())[0]


@on(EACH_BUS, simulated=EACH_BUS)
def test_a_read_with_a_pulse_of_adv_that_ends_inside_the_latency_is_named(flash):
    def read_for(length_ps):
        end_ps = length_ps - flash.period_ps // 2
        flash.burst(BASE, oe_rise=end_ps, ce_rise=end_ps)

    flash.configure(14)
    read_for(flash.ac["tAVQV"] - 1)
    flash.expect_quiet()
    read_for(flash.ac["tAVQV"])
    flash.expect_warning("wrong-mode").case("a prefetch that is dropped")
    flash.burst(BASE)
    read_for(flash.ac["tAVQV"])
    flash.expect_quiet().case("a poll")
    flash.send(0x70)
    read_for(flash.ac["tAVQV"])
    flash.expect_warning("wrong-mode")
    assert "before the latency count had passed; an asynchronous read" in texts(flash.play())[0]


@on(EACH_BUS, simulated=EACH_BUS)
def test_a_sample_without_a_word_says_why(flash):
    times = flash.configure(6).burst(BASE + 15, 2)
    for edge in 6, 7, 8:
        flash.expect_at(times[edge], flash.sample)
    flash.expect_at(flash.configure(6, length=8).burst(BASE, 9)[-1], flash.sample)
    flash.expect_error("bad-sample " * 3)
    assert [text.removeprefix("DQ was sampled while ") for text in texts(flash.play())] == [
        "the latency count had not passed",
        "the burst was stalled at the end of a word line; the host is ignoring WAIT",
        "the burst had given all its words",
    ]


@on(P30)
def test_a_burst_that_ends_short_by_its_stall_is_noted(flash):
    flash.configure(4, length=8, wraps=False)
    for offset, slots in (14, 10), (14, 7), (12, 8):
        flash.burst(BASE + offset, slots)
    flash.expect_count("ignored-wait", 0).burst(BASE + 14, 8)
    flash.expect_note("ignored-wait")
    assert "given only 6; the host seems to be ignoring WAIT" in texts(flash.play())[0]


@on(EACH_BUS)
def test_reserved_configurations_leave_the_register_as_it_was(flash):
    family = flash.family
    good = Mode(6).word(family)
    counts = [count for count in range(16) if count not in family.latency_counts]
    lengths = [0, 4, 5, 6] + [1] * (4 not in family.burst_lengths)
    bits = (9, 5, 4) if family.has_edge_and_wrap_bits else (9, 7, 6, 5, 4, 3)
    words = [Mode(count).word(family) for count in counts]
    words += [good & ~7 | code for code in lengths] + [good | 1 << bit for bit in bits]
    for word in words:
        flash.case(f"{word:04X}")
        flash.send(0x60, 0x03, at=word).expect_error("reserved-configuration")
    flash.send(0x90).read(5, expect=family.configuration_at_reset)
    flash.send(0x60, 0x03, at=0xFFEF).expect_quiet()


@on(MULTIPLEXED)
def test_the_aa_d_bus_is_refused_by_name(flash):
    flash.send(0x60, 0x03, at=0x8010).expect_error("reserved-configuration")
    assert "the AA/D bus, which norsim does not model" in texts(flash.play())[0]


@on(P30)
def test_an_order_that_is_not_linear_matters_only_with_wrap(flash):
    flash.send(0x60, 0x03, at=Mode(6).word(flash.family) & ~0x80).expect_quiet()
    flash.send(0x60, 0x03, at=Mode(6, 8).word(flash.family) & ~0x80).expect_warning("wrong-mode")


def stalled_burst():
    flash = flash_of(P30)
    flash.fill_pattern(*range(BASE + 14, BASE + 18))
    flash.configure(4, length=4, wraps=False, rising=False, wait_early=True).send(0xFF)
    flash.burst(BASE + 14, 8)
    return flash


def test_the_coverage_of_a_burst():
    points = report_of(stalled_burst())["coverage"]
    assert {point["name"] for point in points if point["count"] and point["group"] == "corner"} == {
        "WE#-controlled write",
        "write latched by ADV#",
        "write in synchronous mode",
        "4-word burst",
        "burst of a set length without wrap",
        "burst on the falling edge",
        "WAIT one clock early",
        "WAIT active low",
        "stall at the end of a word line",
    }


def test_the_trace_has_each_word_and_no_stalled_clock():
    lines = [text for _, text in trace_of(stalled_burst()) if "burst" in text]
    assert len(lines) == 4
    for line, address in zip(lines, range(BASE + 14, BASE + 18), strict=True):
        assert f"{address:06X}" in line
        assert f"{pattern(address):04X}" in line
