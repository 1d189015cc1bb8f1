"""`norsim report --format html`. What depends on the layout is tested in Chromium."""

import html
import json
import os
import re
from pathlib import Path

import pytest

from cli.samples import broken_instance, count, instance, margin, message, point, report
from harness import NS, US, Bus, X, build_bench, norsim, run
from harness.browser import DARK, ask_browser
from harness.outputs import output_of

HTML = "--format=html"
PART = "MBM29F160TE70"
NASTY = "<i x=\"'&amp;--></svg></style><script>\x1b\u202e"
SHOWN = "<i x=\"'&amp;--></svg></style><script>\\x1B\\u202E"


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def section(page, name):
    return re.search(rf'<section id="{name}">(.*?)</section>', page, re.DOTALL)[1]


def report_from(script):
    return json.loads(output_of("report", script, "c"))


@pytest.fixture(scope="module")
def faulty():
    """A pulse of 20 ns, an address that comes 5 ns late, and a reset pulse with traffic in it."""
    script = Bus(PART).wait(US).write(0x555, 0xAA, data=0, we_rise=60 * NS)
    script.write(0x2AA, 0x55, address=45 * NS).pins(reset_n=0)
    for address in range(400):
        script.wait(NS).pins(a=address)
    return report_from(script.pins(reset_n=1).wait(US).read(0))


# The verdict

WARNED = instance(warnings=1, counts=[count(severity="warning")])
FATAL = message("bad-option", "fatal", text="no such key")


@pytest.mark.parametrize(
    ("content", "flags", "verdict"),
    [
        (report(instance()), [], "NO FLASH ERRORS"),
        (report(WARNED), [], "NO FLASH ERRORS"),
        (report(instance(counts=[count(waived=1)])), [], "NO FLASH ERRORS"),
        (report(), [], "INCONCLUSIVE"),
        (report(broken_instance()), [], "FAIL"),
        (report(broken_instance(failed=False, messages=[])), [], "FAIL"),
        (report(messages=[FATAL]), [], "FAIL"),
        (report(instance(), failed=True), [], "FAIL"),
        (report(instance(margins=[margin()])), ["--require=tWP"], "FAIL"),
    ],
)
def test_the_verdict_is_that_of_the_table(merge, content, flags, verdict):
    table, page = merge(*flags, a=content), merge(HTML, *flags, a=content)
    assert page.returncode == table.returncode == (verdict == "FAIL")
    assert f"<title>{verdict}:" in page.stdout
    head = words(re.search(r"<header.*?</header>", page.stdout)[0])
    assert f"{verdict} {table.stdout.splitlines()[-1]}" in head


@pytest.mark.parametrize(
    ("verdicts", "verdict"),
    [
        (["ok", "not asked"], "PASS"),
        (["ok", "unknown"], "INCONCLUSIVE"),
        (["FINDING", "unknown"], "FAIL"),
        (None, "INCONCLUSIVE"),
    ],
)
def test_the_answers_of_a_sweep_outlast_a_merge(merge, verdicts, verdict):
    """The report of an earlier release's sweep has no answers."""
    swept = json.loads(merge("--format=json", a=report(instance())).stdout) | {"is_sweep": True}
    swept["runs"][0]["is_swept"] = True
    if verdicts:
        swept["questions"] = [{"text": "?", "verdict": one, "answers": []} for one in verdicts]
    night = json.loads(merge("--format=json", swept=swept, b=report(instance())).stdout)
    for content, word in (swept, verdict), (night, verdict.replace("PASS", "NO FLASH ERRORS")):
        page, table, junit = (merge(f"--format={f}", c=content) for f in ("html", "table", "junit"))
        assert page.returncode == table.returncode == junit.returncode == (verdict == "FAIL")
        assert f"<title>{word}:" in page.stdout
        assert ("bench's own checks" in page.stdout) == (content is night)
        assert ("the sweep has" in table.stdout) == (verdict != "PASS")
        assert ("<failure" in junit.stdout) == (verdict == "FAIL") and "<skipped" in junit.stdout


def test_a_verdict_that_no_sweep_gives_is_no_pass(merge):
    swept = json.loads(merge("--format=json", a=report(instance())).stdout)
    refused = merge(a=swept | {"questions": [{"text": "?", "verdict": "Finding", "answers": []}]})
    assert refused.returncode == 2 and "questions[0].verdict is not ok, FINDING" in refused.stderr


def test_a_refused_report_gives_no_page(merge):
    refused = merge(HTML, "missing.json", a=report(instance()))
    assert (refused.returncode, refused.stdout) == (2, "")


def test_what_was_not_checked_comes_before_the_violations(merge):
    notes = [("unsampled", "never called"), ("unchecked", "no RESET#"), ("unchecked", "no A7")]
    notes.append(("left-in-mode", "still in CFI"))
    chip = broken_instance(
        counts=[count(), count("tDS", total=3, waived=3)]
        + [count(name, "note") for name in dict(notes)],
        messages=[message(), *(message(name, "note", text=text) for name, text in notes)],
        margins=[margin("tRP"), margin("tWP", tightest_ps=1)],
        coverage=[point("program", 1), point("reset", 0)],
    )
    page = merge(HTML, a=report(chip), b=report()).stdout
    assert words(section(page, "unchecked")) == (
        "Not checked 1 run had no flash. [tDS] was waived 3 times [unsampled] never called "
        "[unchecked] no RESET# [unchecked] no A7 Never exercised: tRP "
        "1 of 2 coverage points missed "
        "A report does not know whether the bench's own checks passed."
    )
    assert words(section(page, "notes")) == "Notes [left-in-mode] still in CFI"
    assert "no RESET#" in merge(a=report(chip)).stdout
    order = ["unchecked", "violations", "notes", "margins", "coverage", "runs"]
    assert re.findall(r'<section id="(\w+)"', page) == order
    assert "tDS" not in section(page, "violations")
    assert "nothing was checked" in merge(HTML, a=report()).stdout


# Margins, coverage and runs


def test_margins_are_bars_with_the_tightest_first(merge):
    slacks_ns = {"tWP": 20, "tDS": -5, "tAH": 10, "tCS": 0}
    rows = [margin(name, 35 * NS, (35 + ns) * NS) for name, ns in slacks_ns.items()]
    rows += [margin("tELFL", 5 * NS, 0, kind="max"), margin("tWP", 40 * NS, 99 * NS)]
    page = section(merge(HTML, a=report(instance(margins=rows))).stdout, "margins")
    bars = re.findall(r'<th>(t\w+)</th>.*?class="(\w+)" d="M\d+ 4h(\S+?)l', page)
    assert [name for name, _, _ in bars] == ["tDS", "tCS", "tELFL", "tAH", "tWP"]
    assert [fill for _, fill, _ in bars] == ["short", *["slack"] * 4]
    unit = float(bars[3][2]) / 10
    assert [float(px) / unit for _, _, px in bars] == pytest.approx([-5, 0, 5, 10, 20], abs=0.1)
    assert "-5.000 VIOLATED" in words(page) and "the tightest of 2 limits" in page


def test_coverage_and_requirements_say_what_was_missed(merge):
    pins = [
        point(f"A{n} {level}", level == "low" or n < 1, "pins")
        for n in range(3)
        for level in ("low", "high")
    ]
    points = [
        point("program", 2),
        point("reset", 0),
        *(p | {"count": int(p["count"])} for p in pins),
    ]
    flags = ["--require=command:reset", "--require=command:program"]
    page = merge(HTML, *flags, a=report(instance(coverage=points))).stdout
    assert words(section(page, "coverage")).endswith(
        "command 1 of 2 missed reset reached program (2) pins 4 of 6 missed A1..A2 high reached A0"
    )
    required = words(section(page, "required"))
    assert re.fullmatch(
        r"Required 1 of 2 reached MISSED command:reset: .* reached command:program", required
    )


def test_a_merge_counts_all_its_unsampled_reads(merge, faulty):
    assert "2 of 2 reads had no sample" in words(merge(HTML, a=faulty, b=faulty).stdout)


def test_every_run_has_a_row_and_most_are_folded(merge):
    def merged_run(number):
        chip = broken_instance() if number == 9000 else instance()
        return report(chip, name=f"run{number}", command=f"sim +seed={number}")

    night = report(runs=[merged_run(number) for number in range(10_000)], parts=[])
    runs = section(merge(HTML, night=night).stdout, "runs")
    seeds = [int(seed) for seed in re.findall(r"sim \+seed=(\d+)<", runs)]
    assert seeds == [9000, *range(9000), *range(9001, 10_000)]
    assert runs.partition("<details>")[0].count("+seed") == 50


def test_the_command_of_a_row_repeats_its_run(tmp_path):
    sources = "testbenches/first/first_tb.v", "testbenches/bfm/nor_bfm.v"
    bench = build_bench("icarus", *sources, top="first_tb")
    plusargs = ["+norsim.report=r.json", "+it's a <b>", "", os.fsdecode(b"+\x1b\xff")]
    environment = {**os.environ, "NORSIM_OPTIONS": "skew=30ns seed=2", "TOKEN": "hidden"}
    first = bench.run(*plusargs, cwd=tmp_path, env=environment)
    written = (tmp_path / "r.json").read_text()
    page = norsim("report", HTML, "r.json", cwd=tmp_path).stdout
    (tmp_path / "r.json").unlink()
    command = html.unescape(re.search(r'class="command">(.*?)<', page)[1])
    again = run("bash", "-c", command, cwd=tmp_path)
    assert (again.returncode, again.stdout) == (1, first.stdout)
    assert (tmp_path / "r.json").read_text() == written and "hidden" not in written


# Windows


@pytest.mark.parametrize("name", ["run", "merged"])
def test_an_old_report_opens_without_diagrams(name):
    path = Path(__file__).parent / f"version-1/{name}.json"
    page = norsim("report", HTML, path)
    assert page.returncode == norsim("report", path).returncode < 2
    assert 'id="margins"' in page.stdout and 'class="diagram"' not in page.stdout


def test_a_merge_keeps_the_first_window_with_its_own_message(merge, faulty):
    runs = {"old": report(broken_instance()), "new": faulty, "later": faulty}
    night = json.loads(merge("--format=json", **runs).stdout)
    page = merge(HTML, night=night).stdout
    assert page == merge(HTML, **runs).stdout and page.count('class="diagram"') == 3
    assert f"3 times on {PART}; new.json: tsop48 @ 1060.000 ns WE# was low for 20" in words(page)


def test_each_chip_has_its_own_pins_in_its_window(merge, faulty):
    other = report_from(Bus("Am29F016D-90").write(0x12345, 0xF0, data=0, we_rise=50 * NS))
    page = merge(HTML, a=report(*faulty["instances"], *other["instances"])).stdout
    pulses = [words(one) for one in page.split("<article>") if "<code>tWP</code>" in one]
    assert [("tWP = 10 ns" in one, "012345" in one, "00555" in one) for one in pulses] == [
        (True, True, False),
        (False, False, True),
    ]


def test_a_short_unknown_level_between_long_pauses_can_be_seen(merge):
    script = Bus(PART).wait(US).read(0).pins(ce_n=0)
    for address in range(16):
        script.wait(US).pins(a=address)
    script.wait(US).pins(we_n=X).wait(10 * NS).pins(we_n=1).wait(US)
    page = merge(HTML, a=report_from(script)).stdout
    row = re.search(r">WE#</text>(.*?)</g>", page)[1]
    outline = re.search(r'class="unknown" d="(.*?)"', row)[1]
    xs = [float(x) for x in re.findall(r"[ML]([\d.]+)", outline)]
    assert max(xs) - min(xs) > 8


def test_a_check_of_a_recording_has_a_diagram(tmp_path):
    (tmp_path / "bus.csv").write_text(
        "Time [ns],CE_n,OE_n,WE_n\n0,1,1,1\n200,0,1,1\n300,0,1,0\n320,0,1,1\n450,1,1,1\n900,1,1,1\n"
    )
    flags = ["--part", PART, "--resolution", "0", "--set", "report=r.json"]
    assert norsim("check", *flags, "bus.csv", cwd=tmp_path).returncode == 1
    page = words(norsim("report", HTML, "r.json", cwd=tmp_path).stdout)
    assert "tWP = 20 ns min 35 ns tWP at 320.000 ns" in page
    assert "[unchecked]" in page and f"check {' '.join(flags)} bus.csv" in page


BIG = 2**63 - 1


@pytest.mark.parametrize(
    "damage",
    [
        {"steps": []},
        {"pins": ""},
        {"pins": "P " * 500},
        {"end_ps": 0, "time_ps": BIG},
        {"steps": [{"time_ps": 7 * n % 1000, "levels": "0 " * (n % 9)} for n in range(2000)]},
        {"steps": [{"time_ps": BIG, "levels": "<" * 999}], "end_ps": BIG},
        *(
            {"interval": {"name": "t", "kind": "min", "limit_ps": limit, "from_ps": a, "to_ps": b}}
            for limit, a, b in [(BIG, BIG, 0), (-BIG - 1, 0, BIG), (0, 5, 5)]
        ),
    ],
)
def test_a_window_that_makes_no_sense_still_gives_a_page(merge, faulty, damage):
    window = next(row["window"] for row in faulty["instances"][0]["counts"] if "window" in row)
    page = merge(HTML, a=report(broken_instance(counts=[count() | {"window": window | damage}])))
    assert page.returncode == 1 and page.stdout.endswith("</html>\n")
    assert not re.search(r"\b(nan|inf)\b|[\dMLHV ](nan|inf)[ \"L]", page.stdout)


def test_a_damaged_window_is_named(merge):
    refused = merge(HTML, a=report(broken_instance(counts=[count() | {"window": {"time_ps": 1}}])))
    assert refused.returncode == 2 and "counts[0].window.text is missing" in refused.stderr


# In Chromium

GEOMETRY = Path(__file__).with_name("page_geometry.js").read_text()


@pytest.mark.parametrize(
    "flags", [["--window-size=1200,800"], [DARK, "--window-size=500,800"]], ids=["light", "dark"]
)
def test_the_marks_lie_on_their_edges_and_all_is_legible(merge, faulty, flags):
    seen = ask_browser(merge(HTML, a=faulty).stdout, GEOMETRY, *flags)
    assert seen["is_dark"] == (DARK in flags) and seen["contrast"] >= 4.5 and seen["overflow"] == 0
    diagrams = seen["diagrams"]
    assert {
        symbol: [(one[end]["pin"], one[end]["slope"]) for end in ("from", "to")] + one["labels"]
        for symbol, one in diagrams.items()
    } == {
        "tWP": [("WE#", 1), ("WE#", -1), "tWP = 20 ns", "min 35 ns"],
        "tAS": [("A", 0), ("WE#", 1), "tAS = \N{MINUS SIGN}5 ns", "min 0 ns"],
        "tRP": [("RESET#", 1), ("RESET#", -1), "tRP = 400 ns", "min 500 ns"],
    }
    assert all(one["is_tidy"] for one in diagrams.values())
    for symbol, times_ns in {"tWP": [20, 35], "tAS": [-5, 0]}.items():
        one = diagrams[symbol]
        drawn = [
            (x - one["from"]["x"]) / one["px_per_ns"] for x in (one["to"]["x"], one["deadline"])
        ]
        assert drawn == pytest.approx(times_ns, abs=0.2)
    for one in diagrams["tWP"], diagrams["tRP"]:
        assert one["measured"] == pytest.approx([one["from"]["x"], one["to"]["x"]], abs=0.1)
        assert one["limit"] == pytest.approx([one["from"]["x"], one["deadline"]], abs=0.1)


def spoil(node, key=None):
    """Puts NASTY after every text that the format leaves free."""
    if isinstance(node, dict):
        return {name: spoil(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return [spoil(value) for value in node]
    is_free = isinstance(node, str) and key not in ("format", "severity", "kind", "verdict")
    return node + NASTY if is_free else node


def test_any_text_stays_text(merge, faulty, tmp_path):
    answers = [{"text": "yes", "command": "sim"}]
    night = json.loads(merge("--format=json", "--require=tWP", a=faulty, b=faulty).stdout)
    night["questions"] = [{"text": "Does it?", "verdict": "ok", "answers": answers}]
    night["runs"][0]["messages"] = [FATAL]
    name = os.fsdecode(b"<i>\xff.json")
    (tmp_path / name).write_text(json.dumps(spoil(faulty)))
    page = merge(HTML, name, night=spoil(night)).stdout
    assert "<i" not in page and "<script" not in page and "\x1b" not in page
    seen = ask_browser(
        page,
        """return {
            foreign: document.querySelectorAll("i, [x=''], [src], link, script").length,
            parts: [...document.querySelectorAll("header, section")].map(part => part.textContent),
            label: document.querySelector(".diagram").getAttribute("aria-label"),
            addresses: [...document.querySelectorAll("[href]")].map(a => a.getAttribute("href")),
        };""",
    )
    assert seen["foreign"] == 1, "the only script is that of the question"
    assert len(seen["parts"]) == 8 and all(SHOWN in text for text in seen["parts"])
    assert seen["label"].endswith(SHOWN) and "<i>\\xFF.json" in seen["parts"][-1]
    assert set(seen["addresses"]) == {"#coverage"}
