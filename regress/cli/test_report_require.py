"""`norsim report --require`, and the group `pins` in merged reports."""

import json
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from cli.samples import broken_instance, instance, margin, point, report
from harness import US, Bus, norsim, play

OLD = Path(__file__).parent / "version-1"
LINES = ["A-1", "A0", "A1", "A2", "A3", "DQ0", "DQ1"]


def pins(*missed):
    names = [f"{line} {level}" for line in LINES for level in ("low", "high")]
    return [point(name, int(name not in missed), "pins") for name in names]


def chip(*missed, programs=1, **fields):
    coverage = [
        point("program", programs),
        point("chip erase", 0),
        point("program", programs, "state"),
        point("program", 0, "status"),
        point("protection by WP#", 1, "corner"),
        *pins(*missed),
    ]
    margins = [margin("tACC", tightest_ps=80_000), margin("tWP"), margin("erase time-out", 0)]
    return instance(coverage=coverage, margins=margins, **fields)


@pytest.fixture
def misses(merge):
    """Why the name was missed. The exit status must agree."""

    def judge(name, *files, **reports):
        ended = merge("--format=json", "--require", name, *files, **reports)
        merged = json.loads(ended.stdout)
        [requirement] = merged["required"]
        missed = bool(requirement["missed"])
        assert (ended.returncode, merged["failed"]) == (missed, missed)
        assert requirement["reached"] != missed
        return requirement["missed"]

    return judge


@pytest.mark.parametrize(
    ("name", "missed"),
    [
        ("command:program", None),
        (" Command : Program ", None),
        ("protection by WP#", None),
        ("state", None),
        ("tACC", None),
        ("limit:tacc", None),
        ("A2 low", None),
        ("A-1..A1", None),
        ("pins:DQ1..DQ0", None),
        ("A0..A3 low", None),
        ("MBM29F160TE70:A3", None),
        ("chip erase", "command:chip erase"),
        ("status:program", "status:program"),
        ("command", "command:chip erase"),
        ("tWP", "limit:tWP"),
        ("limit", "limit:tWP, limit:erase time-out"),
        ("erase time-out", "limit:erase time-out"),
        ("pins", "A2 high"),
        ("A2", "A2 high"),
        ("a2 HIGH", "A2 high"),
        ("A0..A3", "A2 high"),
    ],
)
def test_a_name_requires_all_that_it_fits(misses, name, missed):
    wanted = [f"MBM29F160TE70 never reached {missed}"] if missed else []
    assert misses(name, a=report(chip("A2 high"))) == wanted


def test_a_name_in_several_groups_requires_each_and_says_how_to_choose(misses):
    missed, advice = misses("program", a=report(chip()))
    assert missed.endswith("never reached status:program")
    assert advice.endswith("write it as command:program")


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("pin", "pins"),
        ("chip-erase", "chip erase"),
        ("comand:program", "command:program"),
        ("corner:program", None),
        ("erase timeout", "erase time-out"),
        ("8 word burst", "8-word burst"),
        ("DQ16", None),
        ("A0..A77", None),
        ("A0..DQ1", None),
        ("MBM29F160TE:pins", "MBM29F160TE70:pins"),
        ("\x1b[2J%s", None),
    ],
)
def test_a_misspelt_name_is_refused_with_the_nearest(merge, name, nearest):
    ended = merge("--require=tACC", "--require", name, a=report(chip()))
    assert (ended.returncode, ended.stdout) == (2, "")
    assert "; the nearest is '" in ended.stderr and "\x1b" not in ended.stderr
    assert not nearest or ended.stderr.endswith(f"'{name}'; the nearest is '{nearest}'\n")


@pytest.mark.parametrize("name", ["8-word burst", "A19", "A0..A19", "tPACC", "28F320J3D-75:pins"])
def test_what_only_another_part_has_is_missed(misses, name):
    [reason] = misses(name, a=report(chip()))
    assert reason.startswith("no part in the reports has this")


def test_what_a_part_of_the_users_own_lacks_is_missed_and_not_misspelt(misses):
    assert misses("MY ROM:8-word burst", a=report(chip(part="MY ROM")))


def test_the_nearest_name_may_be_one_that_only_the_reports_have(merge):
    ended = merge("--require=tMINE", a=report(instance(margins=[margin("tMINE2")])))
    assert ended.returncode == 2 and "'tMINE2'" in ended.stderr


def test_a_report_without_instances_reaches_nothing(misses, merge):
    assert misses("pins", a=report()) == ["the reports have no instance"]
    assert merge("--require=pin", "a.json").returncode == 2


def test_any_instance_of_a_part_will_do_but_every_part_must(misses):
    idle = chip(programs=0, name="tb.other")
    assert misses("command:program", a=report(chip(), idle)) == []
    two_parts = report(chip(), idle | {"part": "MY ROM"})
    assert misses("command:program", a=two_parts) == ["MY ROM never reached command:program"]
    assert misses("MBM29F160TE70:command:program", a=two_parts) == []
    assert misses("my rom:tACC", a=two_parts) == []


def test_a_limit_counts_whichever_value_it_had(misses):
    overridden = instance(margins=[margin(limit_ps=40_000, tightest_ps=45_000)])
    assert misses("tWP", a=report(chip()), b=report(overridden)) == []


def test_one_run_may_give_the_low_level_and_another_the_high(misses):
    low, high = report(chip("A2 high")), report(chip("A2 low", name="other_tb.rom"))
    assert misses("pins", a=low) and misses("pins", b=high)
    assert misses("pins", a=low, b=high) == []


def test_one_chip_does_not_hide_the_stuck_line_of_another(misses, merge, tmp_path):
    board = report(chip("DQ1 low", name="tb.upper"), chip(name="tb.lower"))
    stuck = ["MBM29F160TE70 tb.upper never reached DQ1 low"]
    assert misses("pins", a=board, b=report(chip())) == stuck
    assert "  pins of tb.upper: 13 of 14\n" in merge("a.json").stdout
    (tmp_path / "ab.json").write_text(merge("--format=json", "b.json", "a.json").stdout)
    assert misses("pins", "ab.json") == stuck
    mended = report(chip(name="top.lower"), chip("DQ1 high", name="top.upper"))
    assert misses("pins", "ab.json", c=mended) == []


def test_the_table_gives_lines_as_ranges_with_the_level_that_they_lack(merge):
    missed = "A1 high", "A2 high", "A3 low", "DQ0 low", "DQ0 high"
    assert (
        "  pins: 9 of 14\n"
        "    reached: A-1..A0, DQ1\n"
        "    missed:  A1..A2 high, A3 low, DQ0 low and high\n"
    ) in merge(a=report(chip(*missed))).stdout


@pytest.mark.parametrize("old", ["run.json", "merged.json"])
@pytest.mark.parametrize("name", ["pins", "A0", "erase time-out"])
def test_an_earlier_release_did_not_record_pins_or_time_outs(merge, old, name):
    closed = instance(
        part="NEW", coverage=pins(), margins=[margin("erase time-out", tightest_ps=50_000)]
    )
    for others in {}, {"a": report(closed)}:
        merged = json.loads(merge("--format=json", "--require", name, OLD / old, **others).stdout)
        [requirement] = merged["required"]
        assert not requirement["reached"]
        assert all("is from an earlier norsim" in reason for reason in requirement["missed"])


def test_the_table_and_junit_say_what_was_missed(merge):
    arguments = "--require=tACC", "--require=pins", "--require=tACC"
    table = merge(*arguments, a=report(chip("A2 high")))
    assert table.returncode == 1
    assert table.stdout.endswith(
        "Required: 1 of 2 reached\n"
        "  reached: tACC\n"
        "  MISSED:  pins: MBM29F160TE70 never reached A2 high\n"
        "\n1 run, 0 failed: 0 errors, 0 warnings; 1 requirement missed\n"
    )
    junit = merge("--format=junit", *arguments, "a.json")
    root = ET.fromstring(junit.stdout)
    tallies = [(node.get("tests"), node.get("failures")) for node in (root, *root)]
    assert (junit.returncode, tallies) == (1, [("3", "1"), ("1", "0"), ("2", "1")])
    reached, missed = root[1]
    assert (reached.get("name"), len(reached), missed.get("name")) == ("tACC", 0, "pins")
    assert missed.find("failure").get("message") == "MBM29F160TE70 never reached A2 high"


def test_a_goal_that_is_reached_does_not_pass_a_run_with_errors(merge):
    assert merge("--require=pins", a=report(broken_instance(coverage=pins()))).returncode == 1


def test_a_merged_report_keeps_its_requirements(merge, tmp_path):
    night = merge("--format=json", "--require=pins", a=report(chip("A2 high")))
    (tmp_path / "night.json").write_text(night.stdout)
    assert merge("--format=junit", "night.json").returncode == 1
    assert "Required: 1 of 1" in merge("night.json", b=report(chip())).check().stdout


GOALS = '# the boot ROM\n\npins \t\n  tACC  # access\nprotection by WP#\n"A\u20131 high"\ntWP'


@pytest.mark.parametrize(
    "content",
    [
        GOALS.encode(),
        GOALS.replace("\n", "\r\n").encode("utf-8-sig"),
        GOALS.replace("\n", "\r").replace(" ", "\xa0").encode(),
        ("\ufeff" + GOALS).encode("utf-16-le"),
        ("\ufeff" + GOALS).encode("utf-16-be"),
    ],
    ids=["plain", "Windows", "pasted", "UTF-16LE", "UTF-16BE"],
)
def test_a_file_has_one_name_to_a_line(merge, tmp_path, content):
    (tmp_path / "goals.txt").write_bytes(content)
    ended = merge("--format=json", "--require=@goals.txt", "--require=state", a=report(chip()))
    judged = {goal["name"]: goal["reached"] for goal in json.loads(ended.stdout)["required"]}
    reached = dict.fromkeys(["pins", "tACC", "protection by WP#", "A-1 high", "state"], True)
    assert (ended.returncode, judged) == (1, reached | {"tWP": False})


@pytest.mark.parametrize(
    ("argument", "content", "complaint"),
    [
        ("@goals.txt", b"", "goals.txt: it lists no name"),
        ("@goals.txt", b"\xef\xbb\xbf# pins\r\n \r\n", "goals.txt: it lists no name"),
        ("@goals.txt", b"pins\r\n\r\ntAC\r\n", "goals.txt:3: no coverage point, group or limit"),
        ("@goals.txt", b"pins\n\0tWP\n", "goals.txt: it holds a zero byte"),
        pytest.param("@goals.txt", b"pins\n" * 300_000, "goals.txt: it is too large", id="large"),
        ("@other.txt", b"", "other.txt: cannot open"),
        ("@.", b"", ".: cannot read"),
        (" ", b"", "--require needs a name"),
    ],
)
def test_a_list_that_cannot_be_used_is_refused(merge, tmp_path, argument, content, complaint):
    (tmp_path / "goals.txt").write_bytes(content)
    ended = merge("--require", argument, a=report(chip()))
    assert (ended.returncode, ended.stdout) == (2, "")
    assert ended.stderr.startswith(f"norsim: {complaint}")


@pytest.mark.parametrize("byte_mode", [False, True])
@pytest.mark.parametrize(("stuck", "status"), [(0, 0), (1 << 17, 1)])
def test_a_controller_that_only_reads_can_close_its_goal(tmp_path, byte_mode, stuck, status):
    flash = Bus("MBM29F160TE70", "report=r.json", byte_mode).at(US).fill(0, 0).read(0)
    play(flash.read((1 << 20 + byte_mode) - 1 & ~stuck), "c", cwd=tmp_path)
    goal = [f"--require={name}" for name in ("pins", "tACC", "tCE", "tOE")]
    ended = norsim("report", *goal, "r.json", cwd=tmp_path)
    assert ended.returncode == status
    assert (f"never reached A{17 - byte_mode} high\n" in ended.stdout) == bool(stuck)
