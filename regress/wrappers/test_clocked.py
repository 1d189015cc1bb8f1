"""norsim_clocked gives the same outputs at each edge, and the same messages, as norsim_device."""

import json
import random
import re
from dataclasses import replace

import pytest

from harness.benches import simulator_version
from wrappers import build

CE, OE, WE, RESET, AVD, SAMPLE, LAST, CHECK = 1, 2, 4, 8, 0x80, 0x800, 0x1000, 0x2000
IDLE = 0x1FF
CLOCKS = 6000
EDGE = re.compile(r"^edge .*$", re.MULTILINE)


class Traffic:
    """One vector for each 15 ns clock. Some cycles are too short."""

    def __init__(self, seed, burst):
        self.random = random.Random(seed)
        self.burst = burst
        self.vectors = []

    def hold(self, clocks, address=0, data=0, low=0, marks=0):
        self.vectors += clocks * [address << 32 | data << 16 | IDLE & ~low | marks]

    def write(self, address, data):
        self.hold(1, address, data, CE | AVD)
        self.hold(self.random.choice([2, 4, 4, 4, 5]), address, data, CE | WE | AVD)
        self.hold(1, address, data, CE | AVD)
        self.hold(2, address)

    def command(self, code, address=0x555):
        for cycle in (0x555, 0xAA), (0x2AA, 0x55), (address, code):
            self.write(*cycle)

    def read(self, address):
        self.hold(1, address, low=CE | AVD)
        self.hold(self.random.randint(1, 20 if self.burst else 6), address, low=CE | OE)
        self.hold(1, address, low=CE | OE, marks=self.random.choice([0, SAMPLE]))
        self.hold(self.random.randint(2, 3), address)

    def fill(self):
        self.hold(4)
        if self.burst:
            self.command(0xC0, 0x6B555)  # rising edge, 8 words, 5 initial cycles
        while len(self.vectors) < CLOCKS:
            address = self.random.randrange(64)
            if self.random.random() < 0.2:
                self.command(0xA0)
                self.write(address, self.random.getrandbits(16))
            self.read(address)
        self.hold(4, low=RESET)
        self.hold(1, marks=LAST)
        return self.vectors


def build_clocked(simulator):
    if simulator == "icarus":
        return build(simulator, "replay.v", "replay_clock.v")
    return build(simulator, "replay.v", "replay_main.cpp", top="replay", timing=False)


def outcome(run):
    messages = [replace(m, instance=None) for m in run.messages if m.id != "summary"]
    return EDGE.findall(run.stdout), messages, run.returncode


@pytest.mark.parametrize("part", ["MBM29F160TE70", "uPD29F160L-B90B", "MBM29FS12DH15"])
def test_same_as_the_timed_wrapper(simulator, part, tmp_path):
    vectors = Traffic(part, burst="DH" in part).fill()
    (tmp_path / "vectors").write_text("".join(f"{vector:x}\n" for vector in vectors))
    options = [f"part={part}", "message_limit=100000", "program_speedup=20", "overwrite=silent"]
    plusargs = ["+vectors=vectors", *(f"+norsim.{option}" for option in options)]

    wanted = build(simulator, "replay.v", flags=["-DTIMED"]).run(*plusargs, cwd=tmp_path)
    seen = build_clocked(simulator).run(*plusargs, cwd=tmp_path)

    edges, _, status = outcome(wanted)
    assert len(edges) == len(vectors) + 1
    assert len({edge.split()[2] for edge in edges}) > 20, "the traffic reads little data"
    assert status == 1
    assert len(set(wanted.ids("error"))) >= 2, "the traffic breaks few limits"
    assert outcome(seen) == outcome(wanted)


@pytest.mark.parametrize("is_timed", [False, True])
def test_the_scoreboard_and_the_time_limit(simulator, is_timed, tmp_path):
    traffic = Traffic(1, burst=False)
    traffic.hold(4)
    traffic.hold(2, 0x123, low=CE | OE)
    for _ in "too early", "in time":
        traffic.hold(1, 0x123, low=CE | OE, marks=CHECK)
        traffic.hold(6, 0x123, low=CE | OE)
    traffic.hold(200)
    traffic.hold(1, marks=LAST)
    (tmp_path / "vectors").write_text("".join(f"{vector:x}\n" for vector in traffic.vectors))
    bench = (
        build(simulator, "replay.v", flags=["-DTIMED"]) if is_timed else build_clocked(simulator)
    )
    plusargs = "+vectors=vectors", "+norsim.fill=pattern", "+norsim.time_limit=1500ns"
    run = bench.run(*plusargs, "+norsim.on_error=warn", cwd=tmp_path)
    assert (run.returncode, run.ids()) == (1, ["data-mismatch", "time-limit"])
    assert "captured while DQ was invalid" in run.output
    assert 100 <= len(EDGE.findall(run.stdout)) <= 101


@pytest.mark.parametrize("joint", ["and", "then"])
@pytest.mark.parametrize("simulator", ["verilator"])
def test_each_context_is_a_run_of_its_own(simulator, joint, tmp_path):
    traffic = Traffic(1, burst=False)
    traffic.hold(4)
    for low in 2 * [CE, CE | WE, CE, 0, 0, 0]:
        traffic.hold(1, data=0xF0, low=low)
    traffic.hold(1, marks=LAST)
    (tmp_path / "vectors").write_text("".join(f"{vector:x}\n" for vector in traffic.vectors))
    runs = [
        ["+norsim.part=none"],
        ["+norsim.part=M29F160BB55", "+norsim.on_error=stop"],
        ["+norsim.part=M29F160BT70", "+norsim.on_error=stop"],
        ["+norsim.part=MBM29F160BE90", "+norsim.on_error=warn", "+norsim.report=last.json"],
    ]
    arguments = [word for plusargs in runs for word in (joint, "+vectors=vectors", *plusargs)]
    ran = build_clocked(simulator).run(*arguments[1:], cwd=tmp_path)

    short_pulses = [re.search(r"(\w+) needs", m.text)[1] for m in ran.messages if m.id == "tWP"]
    assert sorted(short_pulses) == ["M29F160BB55", "M29F160BT70", *2 * ["MBM29F160BE90"]]
    assert (ran.returncode, ran.ids("fatal")) == (1, ["bad-part"])
    assert len(json.loads((tmp_path / "last.json").read_text())["instances"]) == 1


def test_a_timed_wrapper_under_a_verilator_harness_without_time_is_told_so(tmp_path):
    (tmp_path / "vectors").write_text("".join(f"{v:x}\n" for v in Traffic(1, burst=False).fill()))
    bench = build("verilator", "replay.v", "replay_main.cpp", top="replay", flags=["-DTIMED"])
    run = bench.run("+vectors=vectors", "+norsim.waive=tACC,tCE,tOE,bad-sample", cwd=tmp_path)
    assert (run.returncode, run.ids()) == (1, ["time-stands-still"])
    assert "norsim_clocked" in run.output


@pytest.mark.parametrize("simulator", ["verilator"])
@pytest.mark.parametrize("has_rtti", [True, False])
def test_a_hier_block_must_hold_the_controller_too(simulator, has_rtti):
    # The headers of later Verilators need RTTI themselves, so there it is only hidden from norsim.
    no_rtti = ["-CFLAGS", "-U__GXX_RTTI" if simulator_version(simulator) > 5.006 else "-fno-rtti"]
    sources = "hier_block.v", "hier_block.cpp"
    flags = ["--hierarchical", *([] if has_rtti else no_rtti)]
    bench = build(simulator, *sources, top="hier_block", timing=False, flags=flags)
    inside, outside = bench.run().check(), bench.run("+outside")
    assert "captured 5a" in inside.stdout and inside.ids() == []
    assert (outside.returncode, outside.ids()) == (1, ["hier-block"])
    assert "captured" not in outside.stdout
