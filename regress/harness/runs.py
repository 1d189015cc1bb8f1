"""Running a program and reading norsim's messages from its output."""

import os
import re
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("NORSIM_BUILD", ROOT / "build"))
NORSIM = BUILD / "bin" / "norsim"

MESSAGE_LINE = re.compile(
    r"^norsim: (?P<severity>note|warning|error|fatal): "
    r"(?:(?P<instance>.*?) @ (?P<ns>\d+)\.(?P<ps>\d{3}) ns: )?"
    r"(?:(?:.*?: )?\[(?P<id>[\w/-]+)\] )?(?P<text>.*)$",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Message:
    severity: str
    instance: str | None
    time_ps: int | None
    id: str | None
    text: str


def parse_messages(output):
    return [
        Message(
            severity=line["severity"],
            instance=line["instance"],
            time_ps=int(line["ns"] + line["ps"]) if line["ns"] else None,
            id=line["id"],
            text=line["text"],
        )
        for line in MESSAGE_LINE.finditer(output)
    ]


@dataclass
class Run:
    """A program that has ended."""

    returncode: int
    stdout: str
    stderr: str

    @property
    def output(self):
        return self.stdout + self.stderr

    @cached_property
    def messages(self):
        return parse_messages(self.output)

    def ids(self, *severities):
        """The ids printed with these severities, in order; by default all but notes."""
        severities = severities or ("warning", "error", "fatal")
        return [message.id for message in self.messages if message.severity in severities]

    def check(self):
        assert self.returncode == 0, f"exit status {self.returncode}\n{self.output}"
        return self


def run(*command, timeout=600, **options):
    """Runs a command to its end. The options are those of subprocess.run: cwd, env..."""
    ended = subprocess.run(
        [str(word) for word in command],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=timeout,
        check=False,
        **options,
    )
    return Run(ended.returncode, ended.stdout, ended.stderr)


def norsim(*arguments, **options):
    return run(NORSIM, *arguments, **options)
