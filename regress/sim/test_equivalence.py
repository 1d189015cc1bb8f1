"""One stimulus and seed give the same messages, data and output times in C and in a simulator."""

import json
import re

import pytest

from harness import play
from harness.intel_bursts import EACH_BUS
from harness.players import assert_same
from harness.traffic import Traffic, WaitTraffic

WIRINGS = [
    ("MBM29F160TE70", False),
    ("MBM29F160BE90", True),
    ("MBM29LV017-80", False),
    ("M29F160BB55", False),
    ("M29F160BT70", True),
    ("uPD29F160L-B90T", False),
    ("MBM29BS12DH15", False),
    ("MBM29FS12DH15", False),
]
ON_EACH_SIMULATOR = pytest.mark.parametrize(
    ("simulator", "with_x"),
    [
        ("icarus", False),
        ("icarus", True),
        ("verilator", False),
        ("ghdl-llvm", False),
        ("ghdl-mcode", True),
    ],
)

OUTPUTS = re.compile(r"^player: outputs (\d+) (.*)$", re.MULTILINE)


def changes_of(playback, four_state):
    """Each time step that ends with new outputs, as far as the simulator can show them."""
    at_end_of_step = {}
    for time_ps, fields in OUTPUTS.findall(playback.run.stdout):
        dq, unknown, floating, ready, level, valid = (int(field, 16) for field in fields.split())
        shown = (dq & ~unknown, unknown, ready) if four_state else (dq, 0, level)
        at_end_of_step[int(time_ps)] = (*shown, floating, valid)
    changes = []
    for time_ps, outputs in at_end_of_step.items():
        if not changes or changes[-1][1:] != outputs:
            changes.append((time_ps, *outputs))
    return changes


@ON_EACH_SIMULATOR
@pytest.mark.parametrize(("part", "byte_mode"), WIRINGS)
def test_random_traffic(part, byte_mode, simulator, with_x, tmp_path):
    traffic = Traffic(part, WIRINGS.index((part, byte_mode)), byte_mode, with_x)
    playback = play(traffic, "c", f"+norsim.report={tmp_path}/run.json", "+watch")
    simulated = play(traffic, simulator, "+watch")

    assert_same(simulated, playback, simulator)
    changes = changes_of(playback, simulator != "verilator")
    assert changes_of(simulated, simulator != "verilator") == changes
    assert len(changes) > 500
    (instance,) = json.loads((tmp_path / "run.json").read_text())["instances"]
    states = {
        row["name"] for row in instance["coverage"] if row["group"] == "state" and row["count"]
    }
    assert {"program", "erase window"} <= states

    errors, warnings = (set(playback.run.ids(severity)) for severity in ("error", "warning"))
    data = {capture.dq for capture in playback.captures if not capture.unknown}
    assert len(errors) >= 8 and len(warnings) >= 5 and len(data) >= 15, "the traffic is too tame"


@ON_EACH_SIMULATOR
@pytest.mark.parametrize("wiring", EACH_BUS, ids=str)
def test_random_traffic_with_adv_and_wait(wiring, simulator, with_x):
    traffic = WaitTraffic(wiring.part, 3, with_x)
    playback, simulated = (play(traffic, player, "+watch") for player in ("c", simulator))

    assert_same(simulated, playback, simulator)
    changes = changes_of(playback, simulator != "verilator")
    assert changes_of(simulated, simulator != "verilator") == changes
    assert len(changes) > 1000
    assert len(set(playback.run.ids("error"))) >= 8, "the traffic is too tame"
