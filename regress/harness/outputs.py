"""Plays a script and reads back the report or the transaction log that it leaves."""

import json
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import play
from harness.benches import BENCHES
from harness.flash import CLOSING_IDS

TRACE_LINE = re.compile(r" *(\d+)\.(\d{3}) ns  (\S+)  (.*)")


class Line(NamedTuple):
    time_ps: int
    instance: str
    text: str


def parse_trace(text):
    lines = [TRACE_LINE.fullmatch(line) for line in text.splitlines()]
    assert all(lines), text
    return [Line(int(line[1] + line[2]), line[3], line[4]) for line in lines]


def output_of(key, script, player):
    BENCHES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BENCHES) as folder:
        play(script, player, f"+norsim.{script.package}.{key}={key}", cwd=folder)
        return (Path(folder) / key).read_text()


def report_of(script, player="c"):
    """The entry of the script's device."""
    [instance] = json.loads(output_of("report", script, player))["instances"]
    return instance


def trace_of(script, player="c"):
    """Each line's time and text, without the messages on the whole run that end the log."""
    *lines, summary = parse_trace(output_of("trace", script, player))
    assert summary.text.startswith("note [summary]")
    closing = re.compile(rf"\w+ \[({'|'.join(CLOSING_IDS)})\]")
    return [(line.time_ps, line.text) for line in lines if not closing.match(line.text)]
