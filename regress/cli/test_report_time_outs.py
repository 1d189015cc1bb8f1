"""The host's time-outs in reports, and an id that is a note and a warning in one run."""

import json
import xml.etree.ElementTree as ET

import pytest

from cli.samples import gives_up, instance, margin, report, rows
from harness import MS, US, Bus, norsim, play
from harness.script import S

NAME = "erase time-out"
WORD_PROGRAM_MAX_PS = 200 * US


def waited(limit_ps=0, waited_ps=None):
    return report(instance(margins=[margin("tWP"), margin(NAME, limit_ps, waited_ps)]))


@pytest.mark.parametrize(
    ("run", "shown"),
    [
        (waited(), ["-", "-", "-", "0", "never exercised"]),
        (waited(280 * S, 600 * S), ["280.000 s min", "600.000 s", "320.000 s", "1", "met"]),
        (waited(8 * S, 8 * S - 1500), ["8.000 s min", "7.999 s", "-1.500 ns", "1", "TOO SHORT"]),
        (waited(200 * US, MS), ["200.000 us min", "1.000 ms", "800.000 us", "1", "met"]),
    ],
)
def test_long_times_have_their_units(merge, run, shown):
    table = merge(a=run).check().stdout
    assert [cells[:5] for cells in rows(table, NAME)] == [shown]
    assert "0 of 1 limits exercised" in table


@pytest.mark.parametrize("order", ["abcd", "dcba", "cadb"])
def test_the_least_slack_is_kept_with_its_own_limit(merge, tmp_path, order):
    """The shortest wait is not the tightest."""
    runs = {"a": waited(), "b": waited(S, 3 * S), "c": waited(280 * S, 100 * S), "d": waited()}
    at_once = merge(**{name: runs[name] for name in order}).stdout
    where = "c.json: tb.flash @ 1.000 ns"
    assert rows(at_once, NAME) == [
        ["280.000 s min", "100.000 s", "-180.000 s", "2", "TOO SHORT", where]
    ]
    files = [f"{name}.json" for name in order]
    (tmp_path / "half.json").write_text(merge("--format=json", *files[:2]).stdout)
    assert merge("half.json", *files[2:]).stdout == at_once

    [shown] = ET.fromstring(merge("--format=junit", *files).stdout).iterfind(".//property/../..")
    assert shown.get("name") == "c.json"
    assert shown.find("properties/property").attrib == {
        "name": f"tb.flash: {NAME}",
        "value": "the host waited 100.000 s, and the operation may take 280.000 s",
    }


@pytest.mark.parametrize(
    ("options", "waits_us", "status", "shown"),
    [
        ("", [300, 400], 0, []),
        ("strict=yes", [300, 400], 0, []),
        ("", [300, 100, 400], 0, ["warning", "1", "0"]),
        ("strict=yes", [300, 100, 400], 1, ["error", "1", "0"]),
        ("strict=yes waive=interrupted,early-timeout", [300, 100], 0, ["warning", "2", "2"]),
    ],
)
def test_an_excused_warning_is_neither_counted_nor_shown_as_one(
    tmp_path, options, waits_us, status, shown
):
    flash = Bus("MBM29F160TE70", f"report=r.json {options}")
    for wait_us in waits_us:
        gives_up(flash, wait_us * US)
    play(flash.read(0).wait(-150_000).sample().wait(US), "c", cwd=tmp_path)

    def merged(*arguments):
        ended = norsim("report", *arguments, cwd=tmp_path)
        assert ended.returncode == status
        return ended.stdout

    (tmp_path / "again.json").write_text(merged("--format=json", "r.json"))
    for name in "r.json", "again.json":
        table = merged(name)
        assert [cells[:3] for cells in rows(table, "interrupted")] == [shown] * bool(shown)
        assert len(ET.fromstring(merged("--format=junit", name)).findall(".//failure")) == status

    [part] = json.loads(merged("--format=json", "r.json", "again.json"))["parts"]
    [count] = [count for count in part["counts"] if count["id"] == "interrupted"]
    assert count["count"] == 2 * len(waits_us)
    if "waive" not in options:
        assert count["first"]["severity"] == count["severity"] == (shown or ["note"])[0]
    [time_out] = [row for row in part["margins"] if row["name"] == "program time-out"]
    assert (time_out["limit_ps"], time_out["count"]) == (WORD_PROGRAM_MAX_PS, 2 * len(waits_us))
    assert abs(time_out["tightest_ps"] - min(waits_us) * US) < US
