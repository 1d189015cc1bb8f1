"""On random clocked traffic, a generated monitor flags a cycle exactly when the model does.

What follows a violation is not defined, so each episode is compared up to its first one.
"""

import os
from collections import defaultdict

import pytest

from cli.monitor.clocked_traffic import Traffic
from cli.monitor.monitors import ONE_OF_EACH_FAMILY, generate, play, selects_byte_by_a0
from harness import NS
from harness.wirings import wired

EPISODES = int(os.environ.get("MONITOR_EPISODES", "120"))
BRIEF_OVERLAP_PS = 10 * NS

# The model names the end of the cycle at which a pin has left too soon or come too late, and gives
# one id to all that concerns another driver.
OTHER_IDS = {
    "tAH": {"tAS"},
    "tDS": {"tDH", "unknown-data"},
    "tAAS": {"tAAH"},
    "tRH": {"tACC"},
    "ce_controlled": {"tCS", "tCH"},
    "write_inhibited": {"tOEH", "tWHGL", "tSR/W", "tDS"},
    "contention": {"turnaround"},
    "wrong_mode": {"tVHGL", "tCLAH", "tPHVH", "unknown-address", "bad-sample"},
    **dict.fromkeys(["tDF", "tHZ", "tOEZ", "tCEZ"], frozenset({"turnaround"})),
}


def ids_of(wire):
    return {wire.replace("tSR_W", "tSR/W").replace("_", "-"), *OTHER_IDS.get(wire, ())}


def random_traffic(wiring, clocks, seed=0, spread=0):
    family = wiring.part.family
    counts_words = family.word_program and not wiring.byte_mode and not selects_byte_by_a0(family)
    traffic = Traffic(
        f"{seed} {wiring}",
        family,
        clocks,
        page_bits=max((family.page_bytes >> bool(counts_words)).bit_length() - 1, 0),
        lowest_bit=selects_byte_by_a0(family) and not wiring.byte_mode,
        spread=spread,
    )
    for _ in range(EPISODES):
        traffic.episode()
    return traffic


def last_clock_to_report(traffic, clock, wires, period_ps):
    """The model judges a write when its pulse ends, a latched address when its cycle ends, and
    another driver once it has stayed."""
    if "contention" in wires:
        return clock + BRIEF_OVERLAP_PS // period_ps + 1
    if "ce_controlled" in wires:
        return next(c for c in range(clock, len(traffic.pins)) if traffic.pins[c].we_n)
    is_latch_limit = wires & {"tAVDP", "tVHVL", "tPHVH", "tCLAH", "tAAS", "tAAH", "wrong_mode"}
    while traffic.pins[clock].is_writing or (is_latch_limit and not traffic.pins[clock].ce_n):
        clock += 1
    return clock


def compare(folder, monitor, wiring, traffic, period_ps, options):
    """Returns the story of the first disagreement or None, and the number of clean episodes."""
    wires, messages = play(folder, monitor, wiring, period_ps, traffic.pins, options)
    ids, covered = defaultdict(set), set().union(*map(ids_of, monitor.wires))
    for clock, message in messages:
        assert message.id in covered or message.severity != "error", message
        if message.id in covered:
            ids[clock].add(message.id)

    clean = 0
    for episode in traffic.episodes:
        flagged = next((clock for clock in episode if clock in wires), None)
        reported = next((clock for clock in episode if clock in ids), None)
        if flagged is None or reported is None:
            agrees = flagged == reported
            clean += 1
        else:
            last = last_clock_to_report(traffic, flagged, wires[flagged], period_ps)
            named = {wire for c in range(flagged, reported + 1) for wire in wires.get(c, ())}
            agrees = reported <= last and any(ids[reported] & ids_of(wire) for wire in named)
        if not agrees:
            return tell(traffic.pins, episode, wires, ids), clean
    return None, clean


def tell(pins, episode, wires, ids):
    return "\n".join(
        f"{clock} {pins[clock]!r} {wires.get(clock, '')} {ids.get(clock, '')}"
        for clock in episode
        if pins[clock] != pins[clock - 1] or clock in wires or clock in ids
    )


def agree(folder, wiring, period_ps, options):
    monitor = generate(wiring.part.name, f"{period_ps}ps", options)
    traffic = random_traffic(wiring, monitor.clocks)
    disagreement, clean = compare(folder, monitor, wiring, traffic, period_ps, options)
    assert disagreement is None, disagreement
    assert EPISODES / 10 < clean < EPISODES * 0.9


BOARDS = [(20 * NS, "skew=2ns round_trip=6ns"), (7500, ""), (12 * NS, "skew=1ns")]


@pytest.mark.parametrize(("period_ps", "options"), BOARDS)
@pytest.mark.parametrize("wiring", ONE_OF_EACH_FAMILY, ids=str)
def test_each_family(tmp_path, wiring, period_ps, options):
    agree(tmp_path, wiring, period_ps, options)


@pytest.mark.parametrize("name", ["MBM29F160TE70", "S29GL064N90-04", "28F128J3D-75"])
def test_byte_mode(tmp_path, name):
    agree(tmp_path, wired(name)[0]._replace(byte_mode=True), *BOARDS[0])


# Most of these cannot be broken alone with the datasheet's values.
RAISED = {
    "S29JL064J70": "tRC tACC tCE tOE tDF tWC tAS tAH tDS tDH tWP tCP tWPH tCPH tCS tWS tCH tWH "
    "tGHWL tGHEL tOEH tSR/W tRP tRH",
    "28F128J3D-75": "tPACC tHZ tWC tAVWH tWHAX tWHGL tPHQV tPHWL",
    "28F640P30B-65": "tCEZ tOEZ tEHEL tWHAV tWHQV",
    "SST39SF040-70": "tOES",
    "MT28GU256AAA2": "tAVDP tVHVL tVLQV tPHVH tVHGL tVLWH tCLAH tAAS",
}


@pytest.mark.parametrize(
    ("name", "symbol"), [(name, symbol) for name in RAISED for symbol in RAISED[name].split()]
)
def test_each_limit_to_the_clock(tmp_path, name, symbol):
    """The traffic also tells the right monitor from those that are a clock out."""
    (wiring,) = wired(name)
    usual = generate(name, "20ns").clocks
    clocks = usual[symbol.replace("/", "_")] + (4 if symbol == "tWC" else 2)

    def disagreement(error, seed):
        monitor = generate(name, "20ns", f"{symbol}={20 * (clocks + error)}ns")
        traffic = random_traffic(wiring, usual, seed, spread=4)
        return compare(tmp_path, monitor, wiring, traffic, 20 * NS, f"{symbol}={20 * clocks}ns")[0]

    telling = {next(s for s in range(20) if disagreement(error, s)) for error in (-1, 1)}
    for seed in telling:
        found = disagreement(0, seed)
        assert found is None, found
