"""On random clocked traffic, a generated monitor flags a cycle exactly when the model does.

What follows a violation is not defined, so each episode is compared up to its first one.
"""

import os
from collections import Counter, defaultdict

import pytest

from cli.monitor.clocked_traffic import Traffic
from cli.monitor.monitors import ONE_OF_EACH_FAMILY, generate, play, selects_byte_by_a0
from harness import NS
from harness.wirings import wired

EPISODES = int(os.environ.get("MONITOR_EPISODES", "150"))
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
    "wrong_mode": {"tVHGL", "tCLAH", "unknown-address", "bad-sample"},
    **dict.fromkeys(["tDF", "tHZ", "tOEZ", "tCEZ"], frozenset({"turnaround"})),
}


def ids_of(wire):
    return {wire.replace("tSR_W", "tSR/W").replace("_", "-"), *OTHER_IDS.get(wire, ())}


def random_traffic(wiring, monitor, seed):
    family = wiring.part.family
    counts_words = family.word_program and not wiring.byte_mode and not selects_byte_by_a0(family)
    traffic = Traffic(
        f"{seed} {wiring}",
        family,
        monitor.clocks,
        page_bits=max((family.page_bytes >> bool(counts_words)).bit_length() - 1, 0),
        lowest_bit=selects_byte_by_a0(family) and not wiring.byte_mode,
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


def compare(folder, wiring, period_ps, options="", seed=0):
    """Returns how often each wire was alone in flagging an episode; None counts the clean ones."""
    monitor = generate(wiring.part.name, f"{period_ps}ps", options)
    traffic = random_traffic(wiring, monitor, seed)
    wires, messages = play(folder, monitor, wiring, period_ps, traffic.pins, options)
    ids, covered = defaultdict(set), set().union(*map(ids_of, monitor.wires))
    for clock, message in messages:
        assert message.id in covered or message.severity != "error", message
        if message.id in covered:
            ids[clock].add(message.id)

    alone = Counter()
    for episode in traffic.episodes:
        flagged = next((clock for clock in episode if clock in wires), None)
        reported = next((clock for clock in episode if clock in ids), None)
        story = "\n".join(
            f"{clock} {traffic.pins[clock]!r} {wires.get(clock, '')} {ids.get(clock, '')}"
            for clock in episode
            if traffic.pins[clock] != traffic.pins[clock - 1] or clock in wires or clock in ids
        )
        assert (flagged is None) == (reported is None), story
        if flagged is None:
            alone[None] += 1
            continue
        last = last_clock_to_report(traffic, flagged, wires[flagged], period_ps)
        assert flagged <= reported <= last, story
        named = set().union(*(wires.get(clock, ()) for clock in range(flagged, reported + 1)))
        assert ids[reported] & set().union(*map(ids_of, named)), story
        alone.update(named if len(named) == 1 else ())
    return alone


BOARDS = [(20 * NS, "skew=2ns round_trip=6ns"), (7500, ""), (12 * NS, "skew=1ns")]


@pytest.mark.parametrize(("period_ps", "options"), BOARDS)
@pytest.mark.parametrize("wiring", ONE_OF_EACH_FAMILY, ids=str)
def test_each_family(tmp_path, wiring, period_ps, options):
    alone = compare(tmp_path, wiring, period_ps, options)
    assert EPISODES / 10 < alone[None] < EPISODES * 0.9


@pytest.mark.parametrize("name", ["MBM29F160TE70", "S29GL064N90-04", "28F128J3D-75"])
def test_byte_mode(tmp_path, name):
    (wiring,) = wired(name)
    assert compare(tmp_path, wiring._replace(byte_mode=True), *BOARDS[0])[None] > EPISODES / 10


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
def test_each_limit_alone(tmp_path, name, symbol):
    (wiring,) = wired(name)
    wire = symbol.replace("/", "_")
    option = f"{symbol}={10 * generate(name, '10ns').clocks[wire] + 50}ns"
    assert any(compare(tmp_path, wiring, 10 * NS, option, seed)[wire] for seed in range(10))
