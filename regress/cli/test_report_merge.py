"""What `norsim report` makes of good reports."""

import json
import xml.etree.ElementTree as ET

import pytest

from cli.samples import broken_instance, count, instance, margin, message, point, report, rows


def with_margins(*margins, **fields):
    return report(instance(margins=list(margins), **fields))


@pytest.mark.parametrize(
    ("row", "shown"),
    [
        (margin(tightest_ps=40_000), ["35.000 min", "40.000", "5.000", "1", "met"]),
        (margin(tightest_ps=35_000), ["35.000 min", "35.000", "0.000", "1", "on the limit"]),
        (margin(tightest_ps=34_999), ["35.000 min", "34.999", "-0.001", "1", "VIOLATED"]),
        (margin(limit_ps=0, tightest_ps=-500), ["0.000 min", "-0.500", "-0.500", "1", "VIOLATED"]),
        (margin(kind="max", tightest_ps=30_000), ["35.000 max", "30.000", "5.000", "1", "met"]),
        (
            margin(kind="max", tightest_ps=36_000),
            ["35.000 max", "36.000", "-1.000", "1", "VIOLATED"],
        ),
        (margin(), ["35.000 min", "-", "-", "0", "never exercised"]),
    ],
)
def test_a_margin_shows_limit_tightest_slack_and_count(merge, row, shown):
    [cells] = rows(merge(a=with_margins(row)).stdout, "tWP")
    assert cells[:5] == shown


@pytest.mark.parametrize(("severity", "result"), [("note", "overlaps"), ("error", "VIOLATED")])
def test_a_short_turnaround_is_a_violation_only_if_it_was_promoted(merge, severity, result):
    counts = [count("turnaround", severity)]
    table = merge(a=with_margins(margin("turnaround", 20_000, 5_000), counts=counts)).stdout
    assert rows(table, "turnaround")[-1][:5] == ["20.000 min", "5.000", "-15.000", "1", result]


@pytest.mark.parametrize(
    ("kind", "tightest", "run"), [("min", "36.000", "c"), ("max", "50.000", "d")]
)
def test_the_tightest_of_all_runs_wins_and_says_where_it_was(merge, kind, tightest, run):
    table = merge(
        a=with_margins(margin(kind=kind)),
        b=with_margins(margin(kind=kind, tightest_ps=40_000, total=2)),
        c=with_margins(margin(kind=kind, tightest_ps=36_000, time_ps=7_250, total=3)),
        d=with_margins(margin(kind=kind, tightest_ps=50_000, time_ps=7_250, total=4)),
        e=with_margins(margin(kind=kind)),
    ).stdout
    [cells] = rows(table, "tWP")
    assert (cells[1], cells[3], cells[5]) == (tightest, "9", f"{run}.json: tb.flash @ 7.250 ns")


def test_limits_that_were_never_exercised_come_last(merge):
    table = merge(a=with_margins(margin("tRC"), margin(tightest_ps=40_000))).stdout
    assert table.index("tWP") < table.index("tRC")


def test_a_place_names_only_what_there_are_several_of(merge):
    measured = instance(margins=[margin(tightest_ps=40_000)])
    alone = merge(a=report(measured, instance("tb.other", "OTHER"))).stdout
    assert "== MBM29F160TE70: tb.flash ==" in alone
    assert "== OTHER: tb.other ==" in alone
    assert rows(alone, "tWP")[0][-1] == "1.000 ns"
    together = merge(a=report(measured, instance("tb.other"))).stdout
    assert rows(together, "tWP")[0][-1] == "tb.flash @ 1.000 ns"


def test_an_overridden_limit_keeps_its_own_row_beside_the_datasheets(merge):
    table = merge(
        a=with_margins(margin(tightest_ps=36_000), margin("tDS")),
        b=with_margins(margin(limit_ps=40_000, tightest_ps=45_000), margin("tDS")),
    ).stdout
    assert [cells[:3] for cells in rows(table, "tWP")] == [
        ["35.000 min", "36.000", "1.000"],
        ["40.000 min", "45.000", "5.000"],
    ]
    assert table.rindex("tWP") < table.index("tDS")


def test_parts_are_not_merged_with_each_other(merge):
    table = merge(
        a=with_margins(margin(tightest_ps=36_000), coverage=[point("program", 1)]),
        b=with_margins(margin(tightest_ps=50_000), coverage=[point("program", 0)], part="OTHER"),
    ).stdout
    first, second = table.split("== OTHER: 1 instance ==")
    assert [rows(text, "tWP")[0][1] for text in (first, second)] == ["36.000", "50.000"]
    assert "reached: program (1)" in first
    assert "missed:  program" in second


def test_coverage_is_reached_if_any_run_reached_it(merge):
    def covering(program, erase):
        points = [point("program", program), point("erase", erase), point("suspend", 0)]
        return report(instance(coverage=[*points, point("program", 0, group="state")]))

    assert (
        "Coverage: 2 of 4 reached\n"
        "  command: 2 of 3\n"
        "    reached: program (5), erase (1)\n"
        "    missed:  suspend\n"
        "  state: 0 of 1\n"
        "    missed:  program\n"
    ) in merge(a=covering(2, 0), b=covering(3, 1)).stdout


def test_messages_add_up_and_show_the_first_of_each_id(merge):
    waived = instance(counts=[count(total=4, waived=4), count("summary", "note")])
    table = merge(a=report(waived), b=report(broken_instance(), broken_instance("tb.other"))).stdout
    assert rows(table, "tWP") == [["error", "6", "4", "b.json: tb.flash @ 1234.500 ns: too short"]]
    assert "summary" not in table
    assert table.endswith(
        "  b.json: tb.flash @ 1234.500 ns: [tWP] too short\n"
        "  b.json: tb.other @ 1234.500 ns: [tWP] too short\n"
        "\n2 runs, 1 failed: 2 errors, 0 warnings\n"
    )


def test_a_promoted_warning_is_not_added_to_a_plain_one(merge):
    plain = report(instance(counts=[count("glitch", "warning", 2)]))
    promoted = report(instance(counts=[count("glitch", "error", 3)]))
    table = merge(a=plain, b=promoted).stdout
    assert [cells[:2] for cells in rows(table, "glitch")] == [["warning", "2"], ["error", "3"]]


def test_extreme_numbers_do_not_wrap(merge):
    most = 2**63 - 1
    extreme = with_margins(margin(limit_ps=most, tightest_ps=-most, total=most))
    [cells] = rows(merge(a=extreme, b=extreme).stdout, "tWP")
    assert cells[3:5] == [str(most), "VIOLATED"]


FATAL = message("bad-option", "fatal", 0, "no such key")


@pytest.mark.parametrize("form", ["table", "json", "junit"])
@pytest.mark.parametrize(
    ("run", "status"),
    [
        pytest.param(report(instance(warnings=3)), 0, id="warnings"),
        pytest.param(report(instance(counts=[count(waived=1)])), 0, id="waived"),
        pytest.param(report(broken_instance()), 1, id="error"),
        pytest.param(report(broken_instance(failed=False)), 1, id="on_error=warn"),
        pytest.param(report(instance(errors=1)), 1, id="no message kept"),
        pytest.param(report(failed=True, messages=[FATAL]), 1, id="fatal"),
        pytest.param(report(instance(), failed=True), 1, id="failed only"),
    ],
)
def test_any_run_with_errors_gives_status_1(merge, form, run, status):
    clean = report(instance())
    merged = merge("--format", form, a=clean, b=run, c=clean)
    assert merged.returncode == status
    if form == "table":
        assert ("  b.json" in merged.stdout.partition("Failed runs")[2]) == bool(status)
    elif form == "json":
        assert json.loads(merged.stdout)["failed"] == bool(status)
    else:
        root = ET.fromstring(merged.stdout)
        assert len(root.findall(".//failure") + root.findall(".//error")) == status


@pytest.mark.parametrize("form", ["table", "json", "junit"])
def test_merging_in_stages_gives_the_same_as_merging_at_once(merge, tmp_path, form):
    runs = {
        "a": with_margins(margin(tightest_ps=40_000), coverage=[point("program", 1)]),
        "b": report(broken_instance(margins=[margin(tightest_ps=30_000)]), instance(part="OTHER")),
        "c": report(failed=True, messages=[FATAL]),
        "d": report(broken_instance(coverage=[point("program", 2)])),
    }
    at_once = merge(f"--format={form}", **runs)
    (tmp_path / "bc.json").write_text(merge("--format=json", "b.json", "c.json").stdout)
    in_stages = merge(f"--format={form}", "a.json", "bc.json", "d.json")
    assert (in_stages.returncode, in_stages.stdout) == (1, at_once.stdout)


def test_the_cycles_of_a_part_are_summed_over_the_reports_that_count_them(merge):
    counted = report(instance(reads=7, sampled_reads=5, writes=3))
    merged = json.loads(merge("--format=json", a=counted, b=report(instance()), c=counted).stdout)
    [part] = merged["parts"]
    assert (part["reads"], part["sampled_reads"], part["writes"]) == (14, 10, 6)


def test_json_has_the_runs_and_the_totals_of_each_part(merge):
    first = report(broken_instance(margins=[margin(tightest_ps=30_000)]))
    second = with_margins(margin(tightest_ps=40_000), coverage=[point("program", 2)])
    merged = json.loads(merge("--format=json", a=first, b=second).stdout)

    where = {"run": "a.json", "instance": "tb.flash"}
    assert [(run["name"], run["failed"]) for run in merged["runs"]] == [
        ("a.json", True),
        ("b.json", False),
    ]
    assert merged["parts"] == [
        {
            "part": "MBM29F160TE70",
            "instances": 2,
            "counts": [count() | {"first": message(**where)}],
            "margins": [margin(tightest_ps=30_000, total=2) | where],
            "coverage": [point("program", 2)],
        }
    ]


def test_no_two_junit_cases_share_a_class_and_a_name(merge):
    names = "flash", "flash #2", "flash", "set-up", "\\x01", "\x01"
    crowded = report(*map(instance, names), failed=True, messages=[FATAL])
    reports = {"a.b": crowded, "a_b": report(broken_instance("flash"))}
    cases = list(
        ET.fromstring(merge("--format=junit", "a_b.json", **reports).stdout).iter("testcase")
    )
    assert {case.get("classname") for case in cases} == {"norsim.a_b"}
    assert len({case.get("name") for case in cases}) == len(cases) == 9
    assert (cases[0].get("name"), cases[-1].get("name")) == ("flash", "flash #4")


def test_junit_has_a_suite_for_each_run_and_a_case_for_each_instance(merge):
    warned = instance("tb.good", warnings=1, messages=[message("glitch", "warning")])
    first = report(warned, broken_instance("tb.bad"))
    root = ET.fromstring(
        merge("--format=junit", a=first, b=report(failed=True, messages=[FATAL])).stdout
    )

    tallies = [
        [node.get(key) for key in ("name", "tests", "failures", "errors")] for node in (root, *root)
    ]
    assert tallies == [
        ["norsim", "3", "1", "1"],
        ["a.json", "2", "1", "0"],
        ["b.json", "1", "0", "1"],
    ]
    good, bad, set_up = root.iter("testcase")
    assert "[glitch] too short" in good.find("system-out").text
    assert bad.attrib == {"classname": "norsim.a", "name": "tb.bad"}
    assert bad.find("failure").attrib == {"type": "tWP", "message": "too short"}
    assert "@ 1234.500 ns" in bad.find("failure").text
    assert set_up.find("error").attrib == {"type": "bad-option", "message": "no such key"}
