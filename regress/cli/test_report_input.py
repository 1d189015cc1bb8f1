"""What `norsim report` makes of odd, damaged and foreign input."""

import copy
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import pytest

from cli.samples import broken_instance, instance, margin, message, point, report, rows, save
from harness import NORSIM, ROOT, norsim

VERSION_1 = Path(__file__).parent / "version-1"
FULL = report(
    broken_instance("tb.µ𝄞", margins=[margin(tightest_ps=30_000)], coverage=[point("program", 1)]),
    messages=[message()],
)


def refusal(merged, name="bad.json"):
    assert (merged.returncode, merged.stdout) == (2, "")
    assert merged.stderr.startswith(f"norsim: {name}: ")
    return merged.stderr


@pytest.mark.parametrize("name", ["run.json", "merged.json"])
def test_a_version_1_report_still_opens(name):
    """Never regenerate these files."""
    merged = norsim("report", VERSION_1 / name)
    assert merged.returncode == 1
    message_row, margin_row = rows(merged.stdout, "tWP")
    assert message_row[0] == "error"
    assert margin_row[:3] == ["35.000 min", "30.000", "-5.000"]


@pytest.mark.parametrize("table", ["counts", "margins", "coverage"])
def test_a_report_of_release_0_2_opens_whole(table):
    def totals(holders):
        counted = Counter()
        for row in (row for holder in holders for row in holder[table]):
            counted[row.get("group"), row.get("name"), row.get("id")] += row["count"]
        return dict(counted)

    path = ROOT / "regress/include/version-0.2.0/report.json"
    merged = norsim("report", "--format=json", path)
    assert merged.returncode == 1
    stored = totals(json.loads(path.read_text())["instances"])
    assert any(stored.values()) and totals(json.loads(merged.stdout)["parts"]) == stored


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the report is empty"),
        (json.dumps(FULL).encode()[:-40], "cut short"),
        (json.dumps(FULL).encode()[:-1], "cut short"),
        (json.dumps(FULL).encode("utf-16")[:-1], "cut short"),
        (json.dumps(FULL).encode() * 2, "damaged"),
        (
            b'{"format": "norsim-report", "version": 1, "failed": true, "failed": false}',
            "duplicate",
        ),
        (b"norsim: error: tb.flash", "not a JSON report: line 1"),
        (b"\x1b[2J\x00\xff", "not a JSON report"),
        (b"[" * 100_000, "not a JSON report"),
        (b"[1, 2]", "not a norsim report"),
        (b'{"version": 1, "name": "a-package"}', "not a norsim report"),
        (json.dumps(FULL | {"version": 2}).encode(), "has version 2"),
        (json.dumps(FULL | {"version": "1"}).encode(), "version is not an integer"),
    ],
    ids=range(13),
)
def test_a_bad_file_is_refused_by_name_with_its_cause(merge, tmp_path, content, cause):
    (tmp_path / "bad.json").write_bytes(content)
    complaint = refusal(merge("bad.json", good=FULL))
    assert cause in complaint
    assert complaint.removesuffix("\n").isprintable()


def test_every_bad_file_is_named(merge, tmp_path):
    (tmp_path / "folder").mkdir()
    assert refusal(merge("missing.json", "folder", good=FULL), "missing.json").splitlines() == [
        "norsim: missing.json: cannot open the report: No such file or directory",
        "norsim: folder: cannot read the report: Is a directory",
    ]


def places(node, path=()):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield (*path, key)
            yield from places(node[key], (*path, key))


def damaged_copies(whole):
    """Yields each field's name with a copy in which it is null, negative or missing."""
    for *path, key in places(whole):
        if key in ("format", "version", "generator") or (
            key == "failed" and "runs" in whole and not path
        ):
            continue
        name = "".join(
            f"[{step}]" if isinstance(step, int) else f".{step}" for step in (*path, key)
        )
        damages = [None]
        damages += [] if key in ("limit_ps", "tightest_ps") else [-1]
        damages += (
            []
            if key in ("runs", "run", "instance", "first") or isinstance(key, int)
            else ["missing"]
        )
        for damage in damages:
            parent = damaged = copy.deepcopy(whole)
            for step in path:
                parent = parent[step]
            parent[key] = damage
            if damage == "missing":
                del parent[key]
            yield name[1:], damaged


@pytest.mark.parametrize("merged_before", [False, True])
def test_damage_to_any_field_is_refused_and_the_field_is_named(merge, merged_before):
    whole = json.loads(merge("--format=json", a=FULL).stdout) if merged_before else FULL
    names, reports = zip(*damaged_copies(whole), strict=True)
    merged = merge(**{f"r{i}": damaged for i, damaged in enumerate(reports)})
    assert re.findall(r"damaged report: (\S+) is ", refusal(merged, "r0.json")) == list(names)


def test_fields_that_a_later_norsim_adds_are_passed_over(merge):
    assert merge(a=report(instance(colour="red"), host="farm-7")).returncode == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_report_saved_on_windows_reads_the_same(merge, tmp_path, encoding):
    clean = merge(a=FULL).stdout
    text = "\ufeff" + json.dumps(FULL, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    (tmp_path / "a.json").write_bytes(text.encode(encoding))
    assert "tb.µ𝄞" in clean
    assert merge("a.json").stdout == clean


def test_numbers_that_a_tool_wrote_back_as_reals_read_the_same(merge):
    as_reals = json.loads(json.dumps(FULL), parse_int=float)
    assert merge("--format=json", a=as_reals).stdout == merge("--format=json", a=FULL).stdout
    for inexact in (0.5, 1e17):
        merged = merge(bad=report(instance(end_ps=inexact)))
        assert "end_ps is not an integer" in refusal(merged)


def test_a_dash_reads_stdin():
    merged = norsim("report", "-", input=json.dumps(report(instance(warnings=2))))
    assert merged.check().stdout.endswith("1 run, 0 failed: 0 errors, 2 warnings\n")


ODD = "a<b>&\"c'%s%n]]>\\d é\x1b[2J\n\r\x07\x9b\u202e\uffff"
SHOWN = "a<b>&\"c'%s%n]]>\\d é" + r"\x1B[2J\x0A\x0D\x07\u009B\u202E\uFFFF"


@pytest.fixture
def odd_output(tmp_path):
    """The output, strictly decoded, for a report in which every string is odd, as is its path."""
    odd_instance = broken_instance(
        ODD,
        part=ODD,
        counts=[{"id": ODD, "severity": "error", "count": 1, "waived": 0}],
        messages=[message(ODD, text=ODD)],
        margins=[margin(ODD, tightest_ps=1)],
        coverage=[point(ODD, 1, ODD), point(ODD + "2", 0, ODD)],
    )
    [name] = save(tmp_path, a=report(odd_instance, messages=[message(instance=ODD)]))
    path = b"caf\xe9 \x1b<&>.json"
    (tmp_path / name).rename(tmp_path / os.fsdecode(path))

    def output(form):
        command = [NORSIM, "report", "--format", form, path]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert (ended.returncode, ended.stderr) == (1, b"")
        text = ended.stdout.decode("utf-8")
        assert text.replace("\n", "").isprintable()
        return text

    return output


SHOWN_PATH = r"caf\xE9 \x1B<&>.json"


def test_odd_names_are_harmless_in_the_table(odd_output):
    assert f"{SHOWN_PATH}: {SHOWN} @ 1234.500 ns: [{SHOWN}] {SHOWN}\n" in odd_output("table")


def test_odd_names_come_through_json_unchanged(odd_output):
    [run] = json.loads(odd_output("json"))["runs"]
    assert (run["name"], run["instances"][0]["name"]) == (SHOWN_PATH, ODD)


def test_odd_names_are_text_in_junit(odd_output):
    case = ET.fromstring(odd_output("junit")).findall(".//testcase")[-1]
    assert case.attrib == {"classname": f"norsim.{SHOWN_PATH[:-5]}", "name": SHOWN}
    assert SHOWN in case.find("failure").text
