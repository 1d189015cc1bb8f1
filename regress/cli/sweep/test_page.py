"""From a sweep to its page."""

import html
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import build_bench, norsim, run
from harness.sweeps import sweep


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return build_bench("icarus", "regress/cli/sweep/capture_tb.v", top="capture_tb").command


def commands_in(page, name):
    section = re.search(rf'<section id="{name}">(.*?)</section>', page, re.DOTALL)[1]
    return [html.unescape(line) for line in re.findall(r'class="command">(.*?)<', section)]


def test_the_page_has_the_sweeps_verdict_and_a_command_for_each_run(bench):
    swept = sweep(*bench, "+rom=80000", flags=["--seeds", "1", "--format", "html"])
    assert swept.returncode == 1 and "<title>FAIL" in swept.stdout
    assert "1 question with a finding" in swept.stdout and "rom 10 ns before" in swept.stdout
    assert len(commands_in(swept.stdout, "sweep")) == 1 and "norsim-sweep-" not in swept.stdout
    commands = commands_in(swept.stdout, "runs")
    assert len(set(commands)) == len(commands) == swept.stdout.count("<td>run-") > 1
    last = run("sh", "-c", commands[-1]).check()
    assert re.search(r"NORSIM_OPTIONS gives this instance .*seed=", last.stdout)

    passed = sweep(*bench, flags=["--seeds", "0", "--format", "html"]).check()
    assert "<title>PASS" in passed.stdout


def kept_report(form):
    shown = norsim("report", f"--format={form}", "out/report.json")
    assert shown.returncode == 1
    return shown.stdout


def sweep_suite(junit):
    suite = ElementTree.fromstring(junit).find("testsuite[@name='sweep']")
    return suite.get("failures"), ElementTree.tostring(suite).strip()


def test_the_kept_report_does_not_hide_a_finding(bench):
    swept = sweep(*bench, "+rom=80000", flags=["--seeds", "0", "--out", "out", "--format=junit"])
    assert swept.returncode == 1 and sweep_suite(swept.stdout)[0] == "1"
    assert sweep_suite(kept_report("junit")) == sweep_suite(swept.stdout)
    assert json.loads(Path("out/report.json").read_text())["failed"]
    assert json.loads(kept_report("json"))["failed"]
    assert re.search(r"capture DQ\?  FINDING\n.*10 ns before", kept_report("table"))
    page = kept_report("html")
    assert "1 question with a finding" in page and "<title>FAIL" in page
    assert all("sandbox" not in command for command in commands_in(page, "runs"))
    assert commands_in(page, "sweep")


def test_the_kept_report_of_a_strict_sweep_fails_as_the_sweep_did(bench):
    unanswered = [*bench, "+norsim.data_shift=0ns"]
    sweep(*unanswered, flags=["--seeds", "0", "--out", "out"]).check()
    norsim("report", "out/report.json").check()
    assert sweep(*unanswered, flags=["--seeds", "0", "--out", "out", "--strict"]).returncode == 1
    assert sweep_suite(kept_report("junit"))[0] == "1"


def test_the_window_of_a_violation_does_not_upset_the_search_for_the_capture(bench):
    """Each run of the search shows other data in that window."""
    swept = sweep(*bench, "+norsim.promote=unsampled", "+norsim.on_error=warn")
    swept.expect("capture", "ok", "a slack of 60 ns ")


def test_pins_are_recorded_only_for_runs_that_will_be_shown(bench, tmp_path):
    noting = ["sh", "-c", 'echo "$NORSIM_OPTIONS" >> options.log; exec "$@"', "sh", *bench]

    def runs_with_diagrams(*flags):
        sweep(*noting, flags=["--seeds", "0", *flags]).check()
        lines = (tmp_path / "options.log").read_text().splitlines()
        (tmp_path / "options.log").unlink()
        return [line for line in lines if "diagrams=no" not in line]

    assert runs_with_diagrams() == []
    shown = runs_with_diagrams("--format", "html")
    assert shown and not any("data_shift" in line for line in shown)


def test_a_run_that_only_the_bench_fails_is_no_pass(bench):
    fussy = ["sh", "-c", '"$@"; case $NORSIM_OPTIONS in *busy=max*) exit 3; esac', "sh", *bench]
    page = sweep(*fussy, flags=["--seeds", "0", "--format", "html"]).stdout
    [row] = re.findall(r"<tr><td><b[^>]*>FAIL.*", page)
    assert "busy=max" in row and "a finding of the sweep" in row
