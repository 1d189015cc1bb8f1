"""Instruction counts, CPU time and peak memory of a command, and the rows that hold them."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from harness import BUILD, build_c, run

WORK = BUILD / "bench"


@dataclass(frozen=True)
class Usage:
    cpu_s: float
    memory_mb: float
    result: int | None


@dataclass(frozen=True)
class Work:
    """What one more unit of a job costs, and the results of the two runs that show it."""

    instructions: float
    results: tuple


@dataclass(frozen=True)
class Row:
    """`samples` are instructions or memory, which repeat. CPU times go in `cpu`, unjudged."""

    title: str
    samples: list
    form: str
    guard: float | None
    floor: float | None = None
    cpu: tuple | list = ()

    @property
    def value(self):
        return median(self.samples) if self.samples else None

    @property
    def is_missed(self):
        return self.guard is not None and self.value > self.guard


@cache
def launcher():
    return build_c("regress/tools/bench/usage.c").command


def result_in(output):
    """A bench shows what it has read by printing `result N`."""
    result = re.search(r"^result (-?\d+)$", output, re.MULTILINE)
    return int(result[1]) if result else None


def usage(command):
    """The command must pass."""
    output = run(*launcher(), *command, cwd=WORK).check().stdout
    cpu_us, memory_kb = re.search(r"^usage (\d+) (\d+)$", output, re.MULTILINE).groups()
    return Usage(int(cpu_us) / 1e6, int(memory_kb) / 1024, result_in(output))


def alternate(commands, rounds):
    """Many short runs in turn, so that a change in the machine's speed reaches every side."""
    return [[usage(command) for command in commands] for _ in range(rounds)]


def fewer(rounds):
    """For a case that takes long. Without CPU rounds it is still 0."""
    return (rounds + 2) // 3


def cpu_ratios(pairs):
    return [case.cpu_s / baseline.cpu_s for case, baseline in pairs]


def memory_gains(pairs):
    return [case.memory_mb - baseline.memory_mb for case, baseline in pairs]


def callgrind(command, status=0):
    """The lines of the command's profile, and its output. It must exit with this status."""
    with TemporaryDirectory(dir=WORK) as folder:
        profile = Path(folder) / "callgrind.out"
        options = ["--tool=callgrind", "--compress-strings=no", f"--callgrind-out-file={profile}"]
        ended = run("valgrind", *options, *command, cwd=WORK)
        assert ended.returncode == status, f"exit status {ended.returncode}\n{ended.output}"
        return profile.read_text().splitlines(), ended.stdout


def count_inside(profile, inside):
    total, counting, after_call = 0, False, False
    for line in profile:
        if line.startswith("ob="):
            counting = line.endswith(inside)
        elif counting and not after_call and re.match(r"[-+*\d]", line):
            total += int(line.split()[1])
        after_call = line.startswith("calls=")  # the next line repeats the callee's cost
    assert total, f"nothing ran inside {inside}"
    return total


def instructions(command, inside="", status=0):
    """Those executed in the programs and libraries whose path ends with `inside`."""
    return count_inside(callgrind(command, status)[0], inside)


def work(command_for, count, inside=""):
    """Runs `command_for(n)` for `count` units and for twice as many, so that start-up drops out."""
    (short, short_output), (long, long_output) = (
        callgrind(command_for(n)) for n in (count, 2 * count)
    )
    extra = count_inside(long, inside) - count_inside(short, inside)
    assert extra > 0, "the longer run did no more work"
    return Work(extra / count, (result_in(short_output), result_in(long_output)))
