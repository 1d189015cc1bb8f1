"""Runs the suites that depend on a simulator with other versions first on the PATH."""

import argparse
import os
import shutil
import sys
from collections import Counter
from pathlib import Path

from run_tests import report_total, run_pytest

SUITES = [
    "regress/docs/test_readme.py",  # make demo in a fresh copy
    "regress/docs/test_example_pages.py",
    "regress/testbenches",
    "regress/wrappers",
    "regress/sim",
    "regress/waveforms/test_waveforms.py",
    "regress/python",
    "regress/install/test_fusesoc.py",
    # Every round has the same wheel, and so the same norsim.vpi.
    "regress/install/test_wheel.py::test_a_bench_with_the_flags_and_with_the_file_list",
    "regress/install/test_wheel.py::test_the_cocotb_runner",
]
SAME_ON_ANY_VERSION = ["synthesis", "firmware", "slang", "valgrind", "ghdl"]
NEEDS_NO_ICARUS = ["verilator", "cpp_harness", "clocked_harness", "early_capture"]

# The folders that go first on the PATH, with a program that each must supply, and the cases to
# leave out. No case needs both simulators to be of one age, so Verilator shares a round.
ROUNDS = [
    (
        {"icarus-12": "iverilog", "old-fusesoc": "fusesoc", "old-cocotb": "cocotb-config"},
        NEEDS_NO_ICARUS,
    ),
    ({"icarus-13": "iverilog", "verilator": "verilator"}, []),
]


def run_round(folders, unwanted, arguments):
    print(f"== {' and '.join(folders)} ==", flush=True)
    tools = arguments.tools.resolve()
    path = os.pathsep.join([*(str(tools / name / "bin") for name in folders), os.environ["PATH"]])
    for name, program in folders.items():
        if shutil.which(program, path=path) != str(tools / name / "bin" / program):
            print(f"{tools / name} has no {program}; remove it, and run make again")
            return Counter(failed=1)

    results = arguments.results.resolve() / "+".join(folders)
    results.mkdir(parents=True)
    selection = ["-k", f"not ({' or '.join([*SAME_ON_ANY_VERSION, *unwanted])})", *SUITES]
    environment = os.environ | {"PATH": path}
    if "verilator" in folders:  # its compiler does not look for lz4.h beside itself
        environment["CPLUS_INCLUDE_PATH"] = str(tools / "verilator/include")
    if "old-cocotb" in folders:  # the tests' shells put pytest's own folder first on the PATH
        environment["NORSIM_COCOTB_BIN"] = str(tools / "old-cocotb/bin")
    return run_pytest([*selection, *arguments.pytest], results, environment)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tools", type=Path, required=True, help="what simulators.sh has filled")
    parser.add_argument("--results", type=Path, required=True, help="emptied first")
    parser.add_argument("--pytest", nargs=argparse.REMAINDER, default=[], help="its arguments")
    arguments = parser.parse_args()

    shutil.rmtree(arguments.results, ignore_errors=True)
    return report_total([run_round(*each, arguments) for each in ROUNDS])


if __name__ == "__main__":
    sys.exit(main())
