"""Each coverage point is counted for its cause and nothing else, and each can be reached."""

import pytest

from harness import MS, Bus
from harness.outputs import report_of
from harness.scenarios import ALL, F160, SCENARIOS


def counts_of(script, player="c"):
    points = [point for point in report_of(script, player)["coverage"] if point["group"] != "pins"]
    counts = {(point["group"], point["name"]): point["count"] for point in points}
    assert len(counts) == len(points), "two points share a name"
    return counts


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.fill_in.__name__)
def test_a_scenario_reaches_its_points_and_no_others(scenario):
    for part in scenario.parts:
        reached = {point for point, count in counts_of(scenario.script(part)).items() if count}
        assert reached == scenario.points_on(part), part


@pytest.mark.parametrize("part", ALL)
def test_a_part_lists_exactly_what_its_scenarios_reach(part):
    reachable = [scenario.points_on(part) for scenario in SCENARIOS if part in scenario.parts]
    assert set(counts_of(Bus(part))) == set().union(*reachable)


def test_each_occurrence_counts_once(player):
    flash = Bus(F160)
    for address in range(3):
        flash.program(address, 0).read(address).read(address).wait(MS)
    assert {point: count for point, count in counts_of(flash, player).items() if count} == {
        ("command", "program"): 3,
        ("state", "read"): 4,
        ("state", "program"): 3,
        ("status", "program"): 6,
        ("corner", "WE#-controlled write"): 12,
        ("corner", "write in word mode"): 12,
    }
