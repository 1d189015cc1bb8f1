"""A pytest plugin that runs the suites on a given C player and norsim command.

It can also keep the scripts that are played, and run the slow tests last.
"""

import json
import os
import shutil
import uuid
from dataclasses import asdict, dataclass
from pathlib import Path

import pytest

import harness
from harness import Bench, benches, players, runs

from .recording import Recording, files_in

SLOW_CPU_SECONDS = 0.03


def pytest_addoption(parser):
    parser.addoption("--player", required=True)
    parser.addoption("--record", type=Path, help="a folder for the scripts")
    parser.addoption("--command", type=Path, help="a norsim command in place of the built one")
    parser.addoption("--slow", type=Path, help="a list of the tests to run last")
    parser.addoption("--find-slow", type=Path, help="adds the slow tests to this list")


def pytest_configure(config):
    if not config.option.command:
        return
    # Some tests of the command need a bench on Icarus, so --c-only must keep their cases. The
    # flags are cached from the real command, or each mutant would build those benches again.
    players.SIMULATORS.remove("icarus")
    benches.norsim_flags("iverilog")
    harness.NORSIM = runs.NORSIM = config.option.command


def pytest_collection_modifyitems(config, items):
    if config.option.slow:
        slow = set(config.option.slow.read_text().splitlines())
        items.sort(key=lambda item: item.nodeid in slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    start = sum(os.times()[:4])  # with the time of its programs
    result = yield
    if item.config.option.find_slow and sum(os.times()[:4]) - start > SLOW_CPU_SECONDS:
        with item.config.option.find_slow.open("a") as slow:
            print(item.nodeid, file=slow)
    return result


@dataclass(frozen=True)
class Recorder:
    player: Bench
    folder: Path
    has_files: bool

    def run(self, script_argument, *plusargs, **options):
        ran = self.player.run(script_argument, *plusargs, **options)
        kept = self.folder / f"{uuid.uuid4().hex}.script"
        shutil.copy(script_argument.removeprefix("+script="), kept)
        recording = Recording(
            test=os.environ["PYTEST_CURRENT_TEST"].rpartition(" ")[0],
            arguments=[f"+script={kept}", *map(str, plusargs)],
            output=ran.stdout,
            files=files_in(options["cwd"]) if "cwd" in options and not self.has_files else {},
            needs_its_test=self.has_files,
        )
        kept.with_suffix(".json").write_text(json.dumps(asdict(recording)))
        return ran


@pytest.fixture(autouse=True)
def only_the_given_player(monkeypatch, pytestconfig, request):
    player = Bench((pytestconfig.option.player,), "")
    if pytestconfig.option.record:
        player = Recorder(player, pytestconfig.option.record, "tmp_path" in request.fixturenames)
    monkeypatch.setattr(players, "build_player", lambda _name: player)
