"""The text that `norsim monitor` prints: its header, the tools that must take it, and bad input."""

import json
import math
import re

import pytest

from cli.monitor.monitors import ONE_OF_EACH_FAMILY, generate
from harness import NS, norsim, run
from harness.wirings import wired

PART = "MBM29F160TE70"
EACH_KIND = [
    "Am29F040B-90",
    "S29GL064N90-04",
    "28F128J3D-75",
    "MBM29BS12DH15",
    "28F640P30B-65",
    "MT28GU256AAA2",
]


@pytest.mark.parametrize(("clock", "period_ps"), [("50MHz", 20 * NS), ("7.5ns", 7500)])
def test_the_header_has_the_datasheets_limits_in_clocks(clock, period_ps):
    ac = wired(PART)[0].part.ac
    margins = dict.fromkeys(["tRC", "tWC", "tWP", "tCP", "tWPH", "tCPH", "tRP"], 0)
    margins |= dict.fromkeys(["tACC", "tCE", "tOE", "tDF"], 6 * NS)
    skewed = "tAS tAH tDS tDH tCS tWS tCH tWH tGHWL tGHEL tOES tOEH tRH"
    margins |= dict.fromkeys(skewed.split(), 2 * NS)
    assert generate(PART, clock, "skew=2ns round_trip=6ns").clocks == {
        symbol: math.ceil((ac[symbol] + margin) / period_ps) for symbol, margin in margins.items()
    }


@pytest.mark.parametrize("wiring", ONE_OF_EACH_FAMILY, ids=str)
def test_every_limit_is_checked_or_listed_as_left_out(tmp_path, wiring):
    (tmp_path / "idle.csv").write_text("Time [ns],CE_n,OE_n,WE_n\n0,0,0,1\n500,1,1,1\n900,1,1,1\n")
    arguments = "--part", wiring.part.name, "--set", "report=report.json", "idle.csv"
    norsim("check", "--resolution", "0", *arguments, cwd=tmp_path)
    report = json.loads((tmp_path / "report.json").read_text())
    margins = [m["name"] for m in report["instances"][0]["margins"]]
    monitor = generate(wiring.part.name, "50MHz")
    limits = [name for name in margins if re.match(r"[tf][A-Z]", name)]
    checked = [name for name in limits if name not in monitor.left_out]
    floats = {"tDF", "tHZ", "tOEZ", "tCEZ"}
    assert {name.split()[0].replace("/", "_") for name in checked} == set(monitor.clocks) - floats
    assert set(monitor.clocks) & floats
    assert {"tACC", "tCE", "tOE", "tWP", "tWPH", "tDS", "tDH"} <= set(monitor.clocks)


@pytest.mark.parametrize("part", EACH_KIND)
@pytest.mark.parametrize(("clock", "options"), [("1MHz", ""), ("200MHz", "skew=3ns tWPH=50us")])
def test_each_tool_takes_it_without_a_warning(tmp_path, part, clock, options):
    monitor = generate(part, clock, options)
    path = monitor.write(tmp_path)
    for flags in [], ["-DFORMAL", "--assert"], ["-GADDRESS_BITS=20"]:
        assert run("verilator", "--lint-only", "-Wall", *flags, path).check().output == ""
    assert run("iverilog", "-g2005", "-Wall", "-tnull", path).check().output == ""
    count = len(monitor.wires)
    script = (
        f"read_verilog -noautowire -formal {path}; proc; "
        f"select -assert-count {count} t:$assert; select -assert-count {count} t:$cover; "
        f"design -reset; read_verilog -noautowire {path}; synth -noabc -top norsim_monitor; "
        "check -assert; select -assert-none t:*LATCH* t:$assert"
    )
    assert run("yosys", "-q", "-p", script).check().output == ""


def test_the_header_says_what_it_assumes_of_pages():
    assert "page access in every read" in generate("S29GL064N90-04", "50MHz").text
    assert "page" not in generate(PART, "50MHz").text


def test_a_waived_limit_is_listed_and_has_no_wire():
    monitor = generate(PART, "50MHz", "waive=tWP,turnaround,contention")
    assert {"tWP", "tDF"} <= set(monitor.left_out)
    assert not re.search(r"wire (tWP|tDF|contention) ", monitor.text)
    assert "tWPH" in monitor.wires
    assert "waived, the rule that DQ is not driven in a read" in monitor.text


def test_a_relaxed_limit_is_listed_with_the_datasheets_value():
    def relaxed(options):
        text = generate(PART, "50MHz", options).text
        return re.findall(r"(\w+) +([\d.]+) ns in place of ([\d.]+) ns", text)

    listed = relaxed("tWP=30ns tDF=5ns tWPH=90ns skew=9ns")
    assert {name: (float(a), float(b)) for name, a, b in listed} == {
        "tWP": (30, 35),
        "tDF": (5, 20),
    }
    assert relaxed("tWP=35ns tWPH=90ns") == []


def test_the_name_of_a_part_stays_a_comment(tmp_path):
    (tmp_path / "own.part").write_text(f"name = x/`$%s\\\nlike = {PART}\n")
    text = generate(str(tmp_path / "own.part"), "50MHz").text
    assert r"of the x\x2F\x60\x24\x25s\x5C, from" in text.splitlines()[0]


def test_two_monitors_with_their_own_names(tmp_path):
    texts = [generate(PART, "50MHz", "", "--name", name).text for name in ("boot", "data")]
    (tmp_path / "both.v").write_text("".join(texts))
    run("iverilog", "-tnull", "-s", "boot", "-s", "data", tmp_path / "both.v").check()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([PART], "give the clock"),
        ([PART, "--clock", "fast"], "'fast' is not a clock"),
        (["MBM29F161", "--clock", "50MHz"], "MBM29F161"),
        ([PART, "--clock", "50MHz", "--set", "skwe=2ns"], "skwe"),
        ([PART, "--clock", "50MHz", "--name", "m; endmodule"], "cannot be called"),
        ([PART, "--clock", "50MHz", "--name", ""], "cannot be called"),
        ([PART, "--clock", "50MHz", "--name", "wire"], "keyword of Verilog"),
    ],
)
def test_bad_input_prints_no_module(arguments, cause):
    ended = norsim("monitor", *arguments)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert cause in ended.stderr
