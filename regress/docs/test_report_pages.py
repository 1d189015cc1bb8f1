"""docs/waveforms.md and docs/reports.md against the product."""

import json
import os
import re
import xml.etree.ElementTree as ET

from cli.samples import gives_up
from harness import NORSIM, ROOT, US, Bus, build_bench, norsim, run
from harness.manual import doc_blocks
from harness.outputs import report_of
from harness.scenarios import F160

BFM = "testbenches/bfm/nor_bfm.v"
DUMPER = """`timescale 1ns / 1ps
module dumper;
  initial begin $dumpfile("run.vcd"); $dumpvars; end
endmodule
"""
REPORTS = (ROOT / "docs/reports.md").read_text()


def run_commands(commands, folder):
    path = os.pathsep.join([str(NORSIM.parent), os.environ["PATH"]])
    return run("sh", "-ec", commands, cwd=folder, env={**os.environ, "PATH": path}).check()


def first_bench():
    return build_bench("icarus", "testbenches/first/first_tb.v", BFM, top="first_tb")


def test_the_trace_is_that_of_the_first_bench():
    assert (
        first_bench()
        .run("+norsim.trace=/dev/stdout")
        .stdout.startswith(doc_blocks("reports.md", "text")[0])
    )


def test_the_commands_that_read_reports(tmp_path):
    (tmp_path / "night").mkdir()
    for name in "run", "night/a", "night/b":
        first_bench().run(f"+norsim.report={name}.json", cwd=tmp_path).check()
    [commands] = doc_blocks("reports.md", "sh")
    assert "1 run, 0 failed" in run_commands(commands, tmp_path).stdout
    suites = ET.parse(tmp_path / "junit.xml").getroot()
    assert [suite.get("name") for suite in suites] == ["night/a.json", "night/b.json"]


def test_the_commands_that_open_a_view(tmp_path):
    """The real GTKWave is given the view alone, and must find the dump."""
    (tmp_path / "dumper.v").write_text(DUMPER)
    (tmp_path / "testbenches").symlink_to(ROOT / "testbenches")
    build = f"iverilog -o sim $(norsim flags iverilog) dumper.v testbenches/first/*.v {BFM}"
    [commands] = doc_blocks("waveforms.md", "sh")
    commands = commands.replace("gtkwave", "NO_AT_BRIDGE=1 xvfb-run -a gtkwave --exit")
    assert "end time" in run_commands(f"{build}\n{commands}", tmp_path).output


def test_the_examples_of_requirements_are_accepted(tmp_path):
    first_bench().run("+norsim.report=r.json", cwd=tmp_path).check()
    (tmp_path / "goals.txt").write_text("state:program  # a comment\n")
    section = REPORTS.partition("### Requirements")[2].partition("## Files")[0]
    cells = re.findall(r"^\| (`.*`) \| [^|]* \|$", section, re.MULTILINE)
    names = [name.strip('"') for cell in cells for name in cell.split("`")[1::2]]
    flags = [f"--require={name}" for name in names]
    judged = norsim("report", "--format=json", *flags, "r.json", cwd=tmp_path)
    assert judged.returncode == 1, judged.output
    assert len(json.loads(judged.stdout)["required"]) == len(names)


def keys_in(node):
    if isinstance(node, dict):
        return set(node).union(*map(keys_in, node.values()))
    return set().union(*map(keys_in, node)) if isinstance(node, list) else set()


def test_the_format_lists_every_field_and_no_other(tmp_path):
    first_bench().run("+norsim.report=r.json", cwd=tmp_path).check()
    merged = norsim("report", "--format=json", "r.json", cwd=tmp_path).check().stdout
    written = keys_in([json.loads((tmp_path / "r.json").read_text()), json.loads(merged)])
    # These need an excused warning, a broken limit, and a requirement.
    written |= keys_in(report_of(Bus(F160).write(0, 0xF0, we_rise=50_000)))
    written |= keys_in(report_of(gives_up(gives_up(Bus(F160), 300 * US), 100 * US)))
    written |= keys_in(
        json.loads(
            norsim("report", "--format=json", "--require=pins", "r.json", cwd=tmp_path).stdout
        )
    )
    assert set(re.findall(r"`(\w+)`", REPORTS.partition("## The JSON format")[2])) == written
