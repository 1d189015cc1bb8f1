"""Lists the mutants that no test fails on. Exits with 1 unless equivalent.txt explains them all."""

import argparse
import hashlib
import os
import shutil
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import BUILD

from .builder import DoesNotCompile
from .judge import Judge
from .logic import check_mutants, logic_mutants
from .part_files import part_file_mutants
from .tables import table_mutants

WORK = BUILD / "mutate"
KINDS = {
    "parts": part_file_mutants,
    "tables": table_mutants,
    "checks": check_mutants,
    "logic": logic_mutants,
}
OUTCOMES = ("killed", "equivalent", "survived", "did not compile")


def parse_arguments():
    parser = argparse.ArgumentParser(prog="make mutate", description=__doc__)
    parser.add_argument("texts", nargs="*", help="try only the mutants whose name holds one")
    parser.add_argument("--kind", choices=KINDS, action="append", help="default: all but logic")
    parser.add_argument("--sample", type=int, metavar="N", help="try N of them, drawn by the seed")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


def choose(arguments):
    """A sample is drawn by a hash of each name, so that an edit leaves most of it the same."""
    mutants = [
        mutant
        for kind in arguments.kind or ("parts", "tables", "checks")
        for mutant in KINDS[kind]()
    ]
    mutants = [m for m in mutants if any(text in m.name for text in arguments.texts or [""])]
    if not mutants:
        sys.exit(f"no mutant's name holds {' or '.join(arguments.texts)}")
    lots = {m: hashlib.sha256(f"{arguments.seed} {m.name}".encode()).digest() for m in mutants}
    drawn = set(sorted(mutants, key=lots.get)[: arguments.sample])
    print(f"Trying {len(drawn)} of {len(mutants)} mutants", flush=True)
    return [mutant for mutant in mutants if mutant in drawn]


def listed_as_equivalent():
    lines = Path(__file__).with_name("equivalent.txt").read_text().splitlines()
    return {line for line in lines if line and not line.startswith("#")}


def outcome_of(mutant, judge, equivalent):
    """One of OUTCOMES, and the tests that go with it."""
    try:
        failing_test, blind_tests = judge.verdict(mutant)
    except DoesNotCompile:
        return "did not compile", []
    if failing_test:
        return "killed", [failing_test]
    outcome = "equivalent" if mutant.name in equivalent else "survived"
    return outcome, [f"changes what {test} plays" for test in blind_tests[:3]]


def main():
    arguments = parse_arguments()
    mutants = choose(arguments)
    equivalent = listed_as_equivalent()
    shutil.rmtree(WORK, ignore_errors=True)
    judge = Judge(WORK, arguments.jobs, mutants)
    failing_test, blind_tests = judge.verdict(None)
    if failing_test or blind_tests:
        fault = f"fails {failing_test}" if failing_test else f"changes what {blind_tests[0]} plays"
        sys.exit(f"even the unchanged code {fault}, so the verdicts would mean nothing")

    outcomes, survivors = Counter(), set()
    with ThreadPoolExecutor(arguments.jobs) as pool, (WORK / "verdicts.txt").open("w") as log:
        results = pool.map(lambda mutant: outcome_of(mutant, judge, equivalent), mutants)
        for mutant, (outcome, tests) in zip(mutants, results, strict=True):
            outcomes[outcome] += 1
            entry = "\n    ".join([f"{outcome} at {mutant.place}", mutant.name, *tests])
            print(entry, file=log, flush=True)
            if outcome == "survived":
                print(entry, flush=True)
            elif outcome == "equivalent":
                survivors.add(mutant.name)

    untried = {m.name for kind in KINDS.values() for m in kind()} - {m.name for m in mutants}
    for name in (stale := sorted(equivalent - survivors - untried)):
        print(f"listed in equivalent.txt, but no survivor\n    {name}")
    counts = ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in OUTCOMES)
    print(f"{len(mutants)} mutants: {counts}. See {log.name}")
    return int(bool(outcomes["survived"] or stale))


sys.exit(main())
