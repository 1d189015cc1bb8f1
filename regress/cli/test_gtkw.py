"""What `norsim gtkw` makes of names, dump headers and reports. regress/waveforms has real dumps."""

import gzip
import re
import shutil

import pytest

from cli.samples import instance, message, report, save
from harness import BUILD, NORSIM, norsim, run

SIGNALS = ["A [20:0]", "CE_n", "dq_valid", "violation [255:0]"]


def header(*paths, timescale="1ps"):
    """A VCD header with some signals of a norsim_tsop40 at each path."""
    lines = ["$comment one two three four five six $end", f"$timescale {timescale} $end"]
    for path in paths:
        scopes = path.split(".")
        lines += [f"$scope module {scope} $end" for scope in scopes]
        lines += [f"$var wire 1 ! {signal} $end" for signal in SIGNALS]
        lines += ["$upscope $end"] * len(scopes)
    return "\n".join([*lines, "$enddefinitions $end", ""]).encode()


@pytest.fixture
def gtkw(tmp_path):
    """Runs the command on a dump given as bytes, and a report given as a dictionary."""

    def run_it(*arguments, dump=None, report=None, **options):
        if dump is not None:
            (tmp_path / "d.vcd").write_bytes(dump)
            arguments += ("--dump", "d.vcd")
        if report is not None:
            arguments += ("--report", *save(tmp_path, r=report))
        return norsim("gtkw", *arguments, cwd=tmp_path, **options)

    return run_it


def scope_of(ended):
    return re.search(r"^(.*)\.CE_n$", ended.check().stdout, re.MULTILINE)[1]


def markers_of(ended):
    view = ended.check().stdout
    ticks = re.search(r"^\*\S+ -1 (.*)", view, re.MULTILINE)[1].split()
    names = re.findall(r"^\[markername\] [A-Z](.*)", view, re.MULTILINE)
    return list(zip([int(tick) for tick in ticks if tick != "-1"], names, strict=True))


def refusal(ended):
    assert (ended.returncode, ended.stdout) == (2, "")
    return ended.stderr


def with_messages(*messages):
    return report(instance(messages=list(messages)))


# Instances


@pytest.mark.parametrize(
    ("arguments", "scope"),
    [
        (["tb.flash"], "tb.flash"),
        (["tb.flash", "--verilator"], "TOP.tb.flash"),
        (["TOP.tb.flash"], "TOP.tb.flash"),
        (["TOP.tb.flash", "--verilator"], "TOP.tb.flash"),
        (["tb.\\u$1 .flash"], "tb.u$1.flash"),
    ],
)
def test_the_path_without_a_dump(gtkw, arguments, scope):
    assert scope_of(gtkw(*arguments)) == scope


def test_the_width_of_the_address_without_a_dump(gtkw):
    assert "\ntb.f.A[22:0]\n" in gtkw("tb.f", "--module", "flash").check().stdout
    assert "\ntb.f.A[26:0]\n" in gtkw("tb.f", "--address-bits", "27").check().stdout
    assert "takes 2 to 32" in refusal(gtkw("tb.f", "--address-bits", "33"))


@pytest.mark.parametrize(
    ("wanted", "scope"),
    [
        ("rom", "TOP.tb.rom"),
        ("low.flash", "TOP.tb.low.flash"),
        ("tb.low.flash", "TOP.tb.low.flash"),
        ("TOP.tb.slow.flash", "TOP.tb.slow.flash"),
    ],
)
def test_the_end_of_a_path_finds_it_in_a_dump(gtkw, wanted, scope):
    dump = header("TOP.tb.low.flash", "TOP.tb.slow.flash", "TOP.tb.rom")
    assert scope_of(gtkw(wanted, dump=dump)) == scope


@pytest.mark.parametrize(("wanted", "how_many"), [("flash", "more than one"), ("lash", "no")])
def test_an_instance_that_is_not_clear_lists_those_there_are(gtkw, wanted, how_many):
    assert refusal(gtkw(wanted, dump=header("a.flash", "b.flash"))).splitlines() == [
        f"norsim: d.vcd: {how_many} norsim instance matches '{wanted}'",
        "norsim:   it has a.flash",
        "norsim:   it has b.flash",
    ]


@pytest.mark.parametrize("name", ["^>1 /bin/echo", "tb\n^>1 /bin/echo", "[dumpfile]", ""])
def test_a_name_cannot_become_an_instruction_to_gtkwave(gtkw, name):
    assert "cannot name the instance" in refusal(gtkw(name))


def test_a_view_leaves_out_what_the_dump_lacks(gtkw):
    view = gtkw("flash", dump=header("tb.flash")).check().stdout
    shown = re.findall(r"^tb\W+flash\W+(.*)", view, re.MULTILINE)
    assert shown == ["CE_n", "A[20:0]", "dq_valid", "violation[255:0]"]


def test_a_dump_of_the_model_signals_alone_gets_a_view_of_them(gtkw):
    view = gtkw("flash", dump=header("tb.flash").replace(b" A ", b" other ")).check().stdout
    assert "tb.flash.violation[255:0]" in view


def test_signals_are_grouped_and_violations_are_red(gtkw):
    view = gtkw("tb.flash").check().stdout
    groups = dict(re.findall(r"@800200\n-(\w+)\n(.*?)@1000200", view, re.DOTALL))
    assert list(groups) == ["Pins", "Model", "Violations"]
    red = re.findall(r"\[color\] 1\ntb\W+flash\W+(\w+)", groups["Violations"])
    assert red == ["violation", "errors", "warnings"]


def test_the_filter_paints_labels_and_nothing_else(gtkw):
    program = re.search(r"^\^>1 (.*)", gtkw("tb.flash").stdout, re.MULTILINE)[1]
    assert run(program, input="tWP tDS #2\n....\n").stdout == "?red3?tWP tDS #2\n \n"


def test_a_filter_is_left_out_if_a_shell_would_misread_its_path(tmp_path):
    prefix = tmp_path / "my tools"
    shutil.copytree(BUILD / "share/norsim", prefix / "share/norsim")
    shutil.copytree(NORSIM.parent, prefix / "bin")
    view = run(prefix / "bin/norsim", "gtkw", "tb.flash").check().stdout
    assert "@820\n[color] 1\ntb.flash.violation[255:0]\n" in view


# Dumps


@pytest.mark.parametrize(
    "save_as",
    [lambda vcd: vcd.replace(b"\n", b"\r\n"), gzip.compress],
    ids=["windows", "gzip"],
)
def test_a_dump_saved_another_way_reads_the_same(gtkw, save_as):
    dump = header("tb.flash")
    assert gtkw("flash", dump=save_as(dump)).stdout == gtkw("flash", dump=dump).check().stdout


def test_a_dump_may_come_through_a_pipe(gtkw):
    piped = gtkw("flash", "--dump", "/dev/stdin", input=header("tb.flash").decode())
    assert scope_of(piped) == "tb.flash"


@pytest.mark.parametrize(
    ("dump", "cause"),
    [
        (b"", "it is empty"),
        (header("tb.flash")[:-30], "cut off"),
        (header("tb.flash")[:-3], "cut off"),
        (b"\0\0\0\0 no FST", "fst2vcd cannot convert it"),
        (b"\xef\xbb\xbf" + header("tb.flash"), "byte-order mark"),
        (b"$" * 100_000, "not a VCD or FST dump"),
        (header("tb.flash").decode().encode("utf-16"), "byte-order mark"),
        (header("tb.flash").decode().join("\ufeff\n").encode("utf-16-be"), "byte-order mark"),
        (header("tb.flash", timescale="0ps"), "'0ps' is not a valid $timescale"),
        (header("tb.flash", timescale="1 year"), "'1 year' is not a valid $timescale"),
        (header(), "holds no norsim instance"),
        (b"$upscope $end $var wire 1 ! x $end " + header(), "holds no norsim instance"),
        (header("tb.X.flash").replace(b"X", b"\xff"), "holds no norsim instance"),
    ],
    ids=range(13),
)
def test_a_bad_dump_is_refused_by_name_with_its_cause(gtkw, dump, cause):
    complaint = refusal(gtkw("flash", dump=dump))
    assert re.match(r"norsim: d.vcd:(\d+:)? ", complaint)
    assert cause in complaint


@pytest.mark.parametrize(("path", "cause"), [("none.vcd", "No such file"), (".", "Is a directory")])
def test_a_dump_that_cannot_be_read(gtkw, path, cause):
    assert cause in refusal(gtkw("flash", "--dump", path))


def test_an_fst_without_gtkwave_names_the_package(gtkw, tmp_path):
    ended = gtkw("flash", dump=b"\0", env={"PATH": str(tmp_path)})
    assert "cannot run fst2vcd, from the package gtkwave" in refusal(ended)


# Reports


@pytest.mark.parametrize(
    ("part", "pin"),
    [("M29F160BB70", "BYTE_n"), ("MBM29LV017-80", "DQ[7:0]"), ("MBM29FS12DH15", "AVD_n")],
)
def test_a_report_gives_the_path_and_the_package(gtkw, part, pin):
    assert f"\ntb.flash.{pin}\n" in gtkw("flash", report=report(instance(part=part))).stdout


def test_a_part_from_a_later_norsim_gets_the_default_package(gtkw):
    assert "norsim_tsop48" in gtkw("flash", report=report(instance(part="NEW"))).check().stdout


@pytest.mark.parametrize(
    ("timescale", "tick"),
    [("1ps", 2_500_000), ("1 ns", 2500), ("100ps", 25_000), ("10 fs", 250_000_000)],
)
def test_markers_are_in_the_time_unit_of_the_dump(gtkw, timescale, tick):
    dump = header("TOP.tb.flash", timescale=timescale)
    ended = gtkw("flash", dump=dump, report=with_messages(message(time_ps=2_500_000)))
    assert markers_of(ended) == [(tick, "tWP: too short")]
    start = int(re.search(r"\[timestart\] (\d+)", ended.stdout)[1])
    assert 0.8 * tick < start < tick


def test_errors_get_the_markers_before_warnings_do(gtkw):
    probing = [message("bad-sequence", "warning", time_ps) for time_ps in range(1, 31)]
    notes = [message("loaded", "note", 0)]
    markers = markers_of(gtkw("flash", report=with_messages(*notes, *probing, message(time_ps=99))))
    assert markers == [(99, "tWP")] + [(time_ps, "bad-sequence") for time_ps in range(1, 26)]


def test_markers_of_one_instant_name_each_other(gtkw):
    markers = markers_of(gtkw("flash", report=with_messages(message("tWP"), message("tDS"))))
    assert [name for _, name in markers] == ["tWP tDS", "tWP tDS"]


def test_the_text_of_a_message_stays_on_its_line(gtkw):
    ended = gtkw("flash", report=with_messages(message(text="a\n^>1 /bin/echo")))
    assert markers_of(ended)[0][1] == r"tWP: a\x0A^>1 /bin/echo"


def test_a_report_that_cannot_give_markers_is_refused(gtkw):
    merged = {"format": "norsim-report", "version": 1, "runs": [], "parts": []}
    assert "r.json: this report is merged" in refusal(gtkw("flash", report=merged))
    assert "r.json: not a norsim report" in refusal(gtkw("flash", report={}))
    other = gtkw("rom", dump=header("tb.rom"), report=report(instance()))
    assert "r.json: no norsim instance matches 'tb.rom'" in refusal(other)
