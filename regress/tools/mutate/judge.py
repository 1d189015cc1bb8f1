"""Finds a test that fails on a mutant.

The suites take too long to run for each of thousands of mutants, but the scripts that they play
do not, and a script carries its own expectations. So the scripts are recorded once and replayed.
If none fails, the tests whose replay differs are run, then the unit tests, then the tests that use
files of their own, and last the tests of the norsim command, such as those that check recordings.

A mutant of a part file meets only the scripts and tests that play a part which it changes. A mutant
of the command meets no scripts.
"""

import json
import re
import sys
import tempfile
from collections import Counter
from itertools import count
from pathlib import Path
from typing import NamedTuple

from harness import ROOT

from .builder import UNIT_TESTS, Builder
from .mutant import SOURCES
from .recording import Recording, run_limited
from .suites import OF_THE_COMMAND, SCRIPTED, is_in_model, suites_for, tests_in

UNITS = [str(path.relative_to(ROOT)) for path in UNIT_TESTS]
PYTHON_TESTS = sorted(str(path.relative_to(ROOT)) for path in (ROOT / "regress").rglob("test_*.py"))
COMMAND_TESTS = tests_in(OF_THE_COMMAND, PYTHON_TESTS)
SUITE_CPU_SECONDS = 600
UNIT_CPU_SECONDS = 30
# Once this many tests have seen a change, one of them is likely to fail on it.
SUSPECTS_AT_ONCE = 8


class Verdict(NamedTuple):
    failing_test: str | None
    blind_tests: list  # whose scripts came out changed, and which passed all the same


def pytest(folder, player, *arguments):
    """Returns the first test that fails, or None."""
    command = [sys.executable, "-m", "pytest", "-p", "tools.mutate.plugin", f"--player={player}"]
    command += ["--assert=plain", "--tb=line"]
    command += ["-p", "no:cacheprovider", f"--basetemp={folder / 'files'}", "--c-only"]
    status, output = run_limited([*command, "-x", *arguments], SUITE_CPU_SECONDS, cwd=ROOT)
    failure = re.search(r"^(?:FAILED|ERROR) (regress/.*?)(?: - .*)?$", output, re.MULTILINE)
    assert failure or status == 0, output
    return failure and failure[1]


def each_function_first(recordings):
    """The cases of one test function tend to fail together, so the first of each comes early."""
    seen = Counter()

    def rank(recording):
        seen[recording.function] += 1
        return seen[recording.function]

    return sorted(sorted(recordings, key=lambda one: (one.test, one.arguments[1:])), key=rank)


def record_scripts(folder, player, jobs):
    (scripts := folder / "scripts").mkdir()
    arguments = [f"--record={scripts}", f"-n{jobs if jobs > 1 else 0}"]
    if test := pytest(folder, player, *arguments, *(f"regress/{suite}" for suite in SCRIPTED)):
        sys.exit(f"{test} fails on the unchanged model")
    return [Recording(**json.loads(path.read_text())) for path in scripts.glob("*.json")]


class Judge:
    def __init__(self, folder, jobs, mutants):
        self.folder = folder
        self.builder = Builder(folder / "objects", jobs)
        self.player = self.builder.player(folder, self.builder.objects)
        self.needs_scripts = any(is_in_model(mutant.path) for mutant in mutants)
        self.suites = {suite for mutant in mutants for suite in suites_for(mutant.path)}
        recordings = record_scripts(folder, self.player, jobs) if self.needs_scripts else []
        self.with_files = [one for one in recordings if one.needs_its_test]
        self.recordings = each_function_first(one for one in recordings if not one.needs_its_test)
        self.last_kill = {}  # by recording, by test function, and by file of tests
        self.slow = folder / "slow.txt"
        self.killer_of_key = {}
        self.kills = count(1)

    def likely_first(self, mutant):
        """Neighbouring mutants tend to fail the same scripts, and those of one key one test."""
        recordings = self.recordings
        if not mutant:
            return recordings
        if not mutant.parts:
            message_id = mutant.message_id
            own_suite = f"regress/{mutant.path.relative_to(SOURCES).parts[0]}/"
            return sorted(
                recordings,
                key=lambda one: (
                    message_id not in one.message_ids,
                    -self.last_kill.get(one, 0),
                    not one.test.startswith(own_suite),
                ),
            )
        killer = self.killer_of_key.get(mutant.key)
        return sorted(
            (one for one in recordings if one.part in mutant.parts),
            key=lambda one: (
                one.function != killer,
                -self.last_kill.get(one.function, 0),
                -self.last_kill.get(one, 0),
            ),
        )

    def try_scripts(self, folder, player, mutant):
        (output := folder / "output").mkdir()
        # The scripts of a few parts cost less than one start of pytest.
        enough_suspects = None if mutant and mutant.parts else SUSPECTS_AT_ONCE
        suspects = {}
        for recording in self.likely_first(mutant):
            failed, changed = recording.replay(player, output)
            if failed and mutant:
                self.last_kill[recording] = self.last_kill[recording.function] = next(self.kills)
                self.killer_of_key[mutant.key] = recording.function
            if failed:
                return Verdict(recording.test, [])
            if changed and recording.test not in suspects:
                suspects[recording.test] = recording
                if len(suspects) == enough_suspects and (test := pytest(folder, player, *suspects)):
                    return Verdict(test, [])
        return Verdict(pytest(folder, player, *suspects) if suspects else None, list(suspects))

    def try_tests_with_files(self, folder, player, tests):
        return pytest(folder, player, *sorted(set(tests))) if tests else None

    def likely_files_first(self, suites, files):
        return sorted(tests_in(suites, files), key=lambda file: -self.last_kill.get(file, 0))

    def try_unit_tests(self, folder, objects, suites):
        for test in self.likely_files_first(suites, UNITS):
            program = self.builder.unit_program(folder, objects, ROOT / test)
            if run_limited([program], UNIT_CPU_SECONDS, cwd=ROOT)[0]:
                self.last_kill[test] = next(self.kills)
                return test
        return None

    def try_command(self, folder, objects, player, suites):
        if not (files := self.likely_files_first(suites, COMMAND_TESTS)):
            return None
        command = self.builder.command(folder, objects)
        # The unchanged code comes first, and shows which tests are slow.
        order = f"--slow={self.slow}" if self.slow.exists() else f"--find-slow={self.slow}"
        if test := pytest(folder, player, f"--command={command}", order, *files):
            self.last_kill[test.partition("::")[0]] = next(self.kills)
        return test

    def verdict_on_part_file(self, folder, mutant):
        player = self.builder.patched_player(folder, mutant)
        test, blind_tests = self.try_scripts(folder, player, mutant)
        with_files = [one.test for one in self.with_files if one.part in mutant.parts]
        return Verdict(test or self.try_tests_with_files(folder, player, with_files), blind_tests)

    def verdict_on_model(self, folder, mutant, suites):
        objects = self.builder.objects_with(folder, mutant)
        player = self.builder.player(folder, objects)
        # The device is tested in C, so its own unit tests are quicker to fail than any script.
        first = ["device/"] if "device/" in suites[:1] else []
        if test := self.try_unit_tests(folder, objects, first):
            return Verdict(test, [])
        test, blind_tests = self.try_scripts(folder, player, mutant)
        test = test or self.try_unit_tests(folder, objects, suites[len(first) :])
        with_files = tests_in(suites, [one.test for one in self.with_files])
        test = test or self.try_tests_with_files(folder, player, with_files)
        return Verdict(test or self.try_command(folder, objects, player, suites), blind_tests)

    def verdict_on_command(self, folder, mutant, suites):
        objects = self.builder.objects_with(folder, mutant)
        test = self.try_command(folder, objects, self.player, suites)
        return Verdict(test or self.try_unit_tests(folder, objects, suites), [])

    def verdict(self, mutant):
        """None stands for the code as it is, which meets every test that any mutant will meet."""
        with tempfile.TemporaryDirectory(dir=self.folder) as name:
            if mutant and mutant.parts:
                return self.verdict_on_part_file(Path(name), mutant)
            suites = suites_for(mutant.path) if mutant else sorted(self.suites)
            if is_in_model(mutant.path) if mutant else self.needs_scripts:
                return self.verdict_on_model(Path(name), mutant, suites)
            return self.verdict_on_command(Path(name), mutant, suites)
