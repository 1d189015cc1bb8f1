"""Plays a script through the C API, on Icarus, on Verilator or on GHDL."""

import os
import re
import tempfile
import zlib
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple
from unittest.mock import ANY

from .benches import BENCHES, build_bench, build_c, build_vhdl
from .runs import Run
from .script import US

PLAYER_LINE = re.compile(r"^player: (\w+) ?(.*)$", re.MULTILINE)
FAILURES_SHOWN = 8
GHDL = ["ghdl-mcode", "ghdl-llvm"]
SIMULATORS = ["icarus", "verilator", *GHDL]  # --c-only empties it
GHDL_END_OF_TIME_PS = 2**63 // 1000
GHDL_PLAYS_ONE_IN = int(os.environ.get("GHDL_PLAYS_ONE_IN", "8"))


class Capture(NamedTuple):
    """A floating bit of `dq` is 0. So is an unknown one on Icarus; Verilator knows no unknown."""

    time_ps: int
    dq: int
    unknown: int
    floating: int
    ready: str


@dataclass
class Playback:
    run: Run
    messages: list
    captures: list
    peeks: list


@cache
def build_player(player):
    if player == "c":
        return build_c("regress/harness/player.c")
    if player in GHDL:
        return build_vhdl(player, "regress/harness/player.vhd", top="player")
    return build_bench(player, "regress/harness/player.v", top="player")


def plusargs(script):
    options = ["message_limit=1000000", f"part={script.part}", *script.options.split()]
    return [
        f"+{script.package}",
        *(f"+norsim.{script.package}.{option}" for option in options),
    ]


def as_generics(arguments):
    """GHDL passes norsim's own plusargs on, but the VHDL player needs generics for the others."""
    script, package, *rest = arguments
    generics = [f"-gSCRIPT={script.partition('=')[2]}", f"-gPINOUT={package[1:]}"]
    generics += ["-gWATCH=true"] if "+watch" in rest else []
    return [*generics, *rest]


def play(script, player, *more_plusargs, must_end=True, **options):
    """Fails unless every expectation holds and, with `must_end`, the script runs to its end."""
    bench = build_player(player)
    steps = script.steps()
    with tempfile.NamedTemporaryFile("w", dir=BENCHES, suffix=".script") as file:
        file.writelines(step.line() for step in steps)
        file.flush()
        arguments = [f"+script={file.name}", *plusargs(script), *more_plusargs]
        run = bench.run(*(as_generics(arguments) if player in GHDL else arguments), **options)

    said = {"capture": [], "peek": [], "failed": [], "done": [], "outputs": []}
    for kind, rest in PLAYER_LINE.findall(run.stdout):
        said[kind].append(rest)
    messages = messages_of(script.package, run)
    failures = [explain(failure, steps, messages) for failure in said["failed"][:FAILURES_SHOWN]]
    if failures:
        title = f"{script.part} on {player}: {len(said['failed'])} expectations failed"
        raise AssertionError("\n".join([title, *failures]))
    assert said["done"] or not must_end, f"the script did not end\n{run.output[-2000:]}"
    captures = [parse_capture(*capture.split()) for capture in said["capture"]]
    return Playback(run, messages, captures, [int(peek, 16) for peek in said["peek"]])


def is_in_ghdl_sample(script):
    """A hash of the test's name picks it, so that the sample spreads over tests and parts.

    A script that saves a state file can be played only once.
    """
    name = f"{os.environ.get('PYTEST_CURRENT_TEST')} {script.part}"
    return (
        zlib.crc32(name.encode()) % GHDL_PLAYS_ONE_IN == 0
        and "state" not in script.options
        and script.steps()[-1].time_ps < GHDL_END_OF_TIME_PS
    )


def play_everywhere(script, four_state=False, simulated=True):
    """Plays the script on each player, which must all give the same messages and read data.

    `four_state` leaves Verilator out, and without `simulated` Icarus is left out too. GHDL plays a
    sample of all scripts. Returns the C player's playback.
    """
    reference = play(script, "c")
    plays = {
        "icarus": simulated,
        "verilator": simulated and not four_state,
        "ghdl-llvm": is_in_ghdl_sample(script),
    }
    for simulator in filter(plays.get, SIMULATORS):
        assert_same(play(script, simulator), reference, simulator)
    return reference


def assert_same(playback, reference, simulator):
    assert playback.messages == reference.messages, simulator
    assert playback.peeks == reference.peeks, simulator
    assert playback.captures == [seen_on(simulator, c) for c in reference.captures], simulator
    assert playback.run.returncode == reference.run.returncode, simulator


def seen_on(simulator, capture):
    if simulator != "verilator":
        return capture._replace(dq=capture.dq & ~capture.unknown)
    return capture._replace(unknown=0, ready=ANY if capture.ready == "x" else capture.ready)


def messages_of(package, run):
    """The Verilog player holds a device of each package; the others sit idle."""
    return [
        replace(message, instance=package)
        for message in run.messages
        if not message.instance or message.instance.endswith(package)
    ]


def parse_capture(time_ps, dq, unknown, floating, ready):
    numbers = (int(number, 16) for number in (dq, unknown, floating))
    return Capture(int(time_ps), *numbers, "01zx"[int(ready)])


def explain(failure, steps, messages):
    index, seen = failure.split(" ", 1)
    step = steps[int(index)]
    recent = [m for m in messages if 0 <= step.time_ps - (m.time_ps or 0) < 3 * US]
    lines = [f"{step.case}: wanted `{step.line().strip()}`, saw {seen}"]
    return "\n    ".join(
        lines + [f"{m.time_ps} {m.severity} [{m.id}] {m.text}" for m in recent[-3:]]
    )
