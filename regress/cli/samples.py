"""Reports built by hand from docs/reports.md, and readers for the output of `norsim report`."""

import json
import re

from harness import US


def message(message_id="tWP", severity="error", time_ps=1_234_500, text="too short", **more):
    return {"time_ps": time_ps, "severity": severity, "id": message_id, "text": text, **more}


def count(message_id="tWP", severity="error", total=1, waived=0):
    return {"id": message_id, "severity": severity, "count": total, "waived": waived}


def margin(name="tWP", limit_ps=35_000, tightest_ps=None, time_ps=1000, total=1, kind="min"):
    row = {"name": name, "kind": kind, "limit_ps": limit_ps, "count": 0}
    if tightest_ps is None:
        return row
    return row | {"count": total, "tightest_ps": tightest_ps, "time_ps": time_ps}


def point(name, total, group="command"):
    return {"group": group, "name": name, "count": total}


def instance(name="tb.flash", part="MBM29F160TE70", **fields):
    outcome = {"end_ps": 5_000_000, "failed": False, "errors": 0, "warnings": 0}
    lists = {"counts": [], "messages": [], "margins": [], "coverage": []}
    return {"name": name, "part": part, **outcome, **lists, **fields}


def broken_instance(name="tb.flash", **fields):
    outcome = {"failed": True, "errors": 1, "counts": [count()], "messages": [message()]}
    return instance(name, **outcome | fields)


def report(*instances, **fields):
    failed = any(one["failed"] for one in instances)
    head = {"format": "norsim-report", "version": 1, "failed": failed, "messages": []}
    return {**head, "instances": list(instances), **fields}


def save(folder, **reports):
    """Writes each report to NAME.json, and returns those names."""
    for name, content in reports.items():
        (folder / f"{name}.json").write_text(json.dumps(content, indent=1))
    return [f"{name}.json" for name in reports]


def rows(table, first_cell):
    """The rows of a printed table that start with this cell, each as a list of cells."""
    split = [re.split(r" {2,}", line.strip()) for line in table.splitlines()]
    return [cells[1:] for cells in split if cells[0] == first_cell]


def gives_up(flash, wait_ps):
    """The host polls a program that hangs, and pulls RESET# this long after its last write."""
    flash.wait(US).inject("program-hang").program(wait_ps // US, 0)
    reset_ps = flash.last_write_ps + wait_ps
    flash.at(reset_ps - US).read(wait_ps // US).read(wait_ps // US)
    return flash.at(reset_ps).pins(reset_n=0).wait(30 * US).pins(reset_n=1).wait(US)
