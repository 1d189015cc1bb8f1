"""What random traffic does not reach: start-up, the controller's reset, and unknown pins."""

import pytest

from cli.monitor.clocked_traffic import Pins, Traffic
from cli.monitor.monitors import generate, play
from harness import NS
from harness.wirings import wired

IDLE = Pins()
READ = Pins(ce_n=0, oe_n=0)
SELECTED = Pins(ce_n=0, dq=0xF0, dq_oe=1)
PULSE = SELECTED._replace(we_n=0)


@pytest.fixture
def flagged(tmp_path):
    def flagged(*pins, name="MBM29F160TE70", options=""):
        """The wires that are high in each clock of 20 ns."""
        monitor = generate(name, "20ns", options)
        return play(tmp_path, monitor, wired(name)[0], 20 * NS, [*pins, *[pins[-1]] * 3])[0]

    return flagged


def in_reset(pins):
    return pins._replace(rst=1)


@pytest.mark.parametrize("name", ["S29GL064N90-04", "MBM29BS12DH15", "MT28GU256AAA2"])
def test_nothing_is_flagged_while_rst_is_high(flagged, name):
    family = wired(name)[0].part.family
    traffic = Traffic(1, family, generate(name, "20ns").clocks, page_bits=0, lowest_bit=0)
    for _ in range(300):
        traffic.episode()
    assert len(flagged(*traffic.pins, name=name, options="skew=25ns tRP=1us")) > 100
    assert flagged(*map(in_reset, traffic.pins), name=name, options="skew=25ns tRP=1us") == {}


def test_a_reset_of_one_clock_may_cut_a_write_short_and_the_next_is_checked(flagged):
    start = [in_reset(IDLE), IDLE, IDLE, SELECTED]
    assert flagged(*start, PULSE, IDLE) == {5: {"tWP"}}
    assert flagged(*start, in_reset(PULSE), IDLE, PULSE, PULSE, SELECTED) == {}
    assert flagged(*start, in_reset(PULSE), SELECTED, PULSE, SELECTED) == {7: {"tWP"}}


def test_an_access_time_runs_on_through_a_reset(flagged):
    start = [in_reset(READ)] * 6 + [in_reset(READ._replace(a=1))]
    waiting, capturing = READ._replace(a=1), READ._replace(a=1, sample=1)
    assert flagged(*start, waiting, waiting, capturing, waiting) == {}
    assert flagged(*start, waiting, capturing, waiting) == {9: {"tACC"}}


def test_a_later_reset_pulse_is_timed(flagged):
    low = IDLE._replace(reset_n=0)
    assert flagged(IDLE, IDLE, *[low] * 25, IDLE) == {}
    assert flagged(IDLE, IDLE, *[low] * 24, IDLE) == {26: {"tRP"}}


def test_reset_may_be_low_from_the_start_for_any_time(flagged):
    low = IDLE._replace(reset_n=0)
    assert flagged(in_reset(low), low, low, low, IDLE) == {}
    assert flagged(in_reset(low), low, low, low, IDLE, READ) == {5: {"tRH"}}


def test_unknown_pins_are_a_violation_only_where_they_matter(flagged):
    unknown_in_reset, unknown_address, unknown_strobes = (
        "xxxxxxxxxxxx9x",
        f"xxxxxxxx{str(IDLE)[8:]}",
        f"{str(IDLE)[:-2]}0x",
    )
    capturing = READ._replace(sample=1)
    start = [unknown_in_reset, in_reset(IDLE), unknown_address, *[unknown_address] * 6]
    assert flagged(*start, READ, READ, READ, capturing, IDLE) == {}
    assert flagged(*start, READ, READ, capturing, IDLE) == {12: {"tACC", "tCE"}}
    assert flagged(*start, IDLE, unknown_strobes, unknown_strobes, IDLE)


MULTIPLEXED = "MT28GU256AAA2"
AT_REST = IDLE._replace(avd_n=1)
LATCHED = SELECTED._replace(avd_n=1)
RELEASED = LATCHED._replace(dq_oe=0)
ENABLED = RELEASED._replace(oe_n=0)


def test_the_address_hold_of_a_multiplexed_bus(flagged):
    def read_with_hold(clocks, options):
        pins = [AT_REST] * 3 + [SELECTED, *[LATCHED] * clocks, RELEASED, *[ENABLED] * 5, AT_REST]
        return flagged(*pins, name=MULTIPLEXED, options=options)

    assert read_with_hold(3, "tAAH=60ns") == {}
    assert read_with_hold(2, "tAAH=60ns") == {6: {"tAAH"}}
    assert read_with_hold(1, "tAAS=0ns") == {}
    assert read_with_hold(0, "tAAS=0ns") == {10: {"wrong_mode"}}


def test_an_address_that_is_latched_in_reset_does_not_count(flagged):
    def read_after(latch):
        resetting = [AT_REST._replace(reset_n=0)] * 6 + [RELEASED] * 2
        read = [*[ENABLED] * 8, ENABLED._replace(sample=1), AT_REST]
        return flagged(*[AT_REST] * 3, *resetting, *latch, *read, name=MULTIPLEXED)

    in_reset = [pins._replace(reset_n=0) for pins in [SELECTED, *[LATCHED] * 5]]
    assert read_after([SELECTED, LATCHED]) == {}
    assert read_after(in_reset) == {26: {"wrong_mode"}}


def test_a_read_that_a_reset_ends_has_used_its_address(flagged):
    unselected = [SELECTED._replace(ce_n=1), LATCHED]
    pins = [AT_REST] * 3 + unselected + [ENABLED] * 6 + [ENABLED._replace(reset_n=0)]
    assert flagged(*pins, name=MULTIPLEXED) == {11: {"tCLAH"}}


def test_a_late_output_enable_is_flagged_without_a_limit_for_it(flagged):
    """The part latches the address as OE# rises, so this address leaves inside tAH."""
    pulse = [PULSE._replace(oe_n=0)] * 3 + [PULSE] + [PULSE._replace(a=1)] * 2
    found = flagged(IDLE, IDLE, SELECTED, *pulse, SELECTED, options="waive=tGHWL,tOES")
    assert found[4] == {"write_inhibited"}
