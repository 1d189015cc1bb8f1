"""Prints norsim's speed and memory as a Markdown table. Exits with 1 if a guard is missed."""

import argparse
import os
import re
import sys
from pathlib import Path
from statistics import median

from harness import run

from .cases import CASES
from .measure import WORK

ROM_WORDS = 4096


def machine():
    cpu = re.search(r"^model name\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    commands = (
        ["iverilog", "-V"],
        ["verilator", "--version"],
        ["ghdl", "--version"],
        ["cc", "--version"],
    )
    tools = [run(*command).stdout.splitlines()[0] for command in commands]
    processor = f"{cpu[1] if cpu else os.uname().machine}, {os.cpu_count()} cores"
    return "; ".join([f"{processor}, load {os.getloadavg()[0]:.1f}", *tools])


def line(row):
    def show(value):
        return "" if value is None else row.form.format(value)

    guard = show(row.guard) + (" MISSED" if row.is_missed else "")
    cpu = ""
    if row.cpu:
        cpu = f"{show(median(row.cpu))} ({show(min(row.cpu))} to {show(max(row.cpu))})"
    return f"| {' | '.join([row.title, show(row.value), show(row.floor), guard, cpu])} |"


def main():
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--rounds", type=int, default=5, help="runs behind each CPU figure")
    parser.add_argument(
        "--no-cpu", dest="rounds", action="store_const", const=0, help="skip those runs"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"no case {', '.join(sorted(unknown))}; the cases are {', '.join(CASES)}")
    if arguments.rounds < 0:
        parser.error("--rounds must not be negative")

    WORK.mkdir(exist_ok=True)
    words = (f"{address * 40503 & 0xFFFF:04x}\n" for address in range(ROM_WORDS))
    (WORK / "contents.hex").write_text("".join(words))

    print(f"{machine()}\n\n| case | instructions or memory | floor | guard | CPU |\n{'|---' * 5}|")
    missed = False
    for name in arguments.cases or CASES:
        for row in CASES[name](arguments.rounds):
            print(line(row), flush=True)
            missed |= row.is_missed
    return int(missed)


sys.exit(main())
