"""VCD as each tool writes it, packed or not, whole or cut off."""

import gzip
import os
import re
import shutil

import pytest

from harness import NS, US, norsim, run
from replay.waves import PART, Wave, bit_by_bit, check, cycles, pin_map, texts, verdict


def story():
    """A program, and then a write whose pulse is 5 ns short."""
    return Wave().programs(0x12345, 0xBE6F).write(0, 0xF0, pulse=30 * NS)


SHORT_PULSE_PS = story().write_end


def assert_story(folder, content, *arguments, **options):
    checked = check(folder, content, "--set", "trace=trace", *arguments, **options)
    errors = [(m.id, m.time_ps) for m in checked.messages if m.severity != "note"]
    assert (checked.returncode, errors) == (1, [("tWP", SHORT_PULSE_PS)]), checked.output
    assert {"program 12345 <- BE6F", "read 12345 -> BE6F"} <= set(cycles(folder))
    return checked


def with_values(vcd, change):
    """Rewrites the digits of each value."""
    head, body = vcd.split("$enddefinitions $end")
    body = re.sub(r"(?m)^(b?)([01xz]+)(?= ?\S$)", lambda m: m[1] + change(m[2]), body)
    return f"{head}$enddefinitions $end{body}"


def rescaled(vcd, timescale, ticks_per_ps):
    vcd = re.sub(r"(?m)^#(\d+)$", lambda m: f"#{round(int(m[1]) * ticks_per_ps)}", vcd)
    return vcd.replace("1ps", timescale)


def with_bystanders(vcd):
    declarations = """$attrbegin misc 02 STD_LOGIC 1030 $end
        $var real 64 r level $end $var string 0 s phase $end $var event 1 e go $end
        $var parameter 1 p RESET_n $end $var reg 4000 !! wide [3999:0] $end
        $scope begin unnamed$$_0 $end $upscope $end"""
    changes = f"r1.5e-3 r\nsb1\\040! s\n1e\nb{'10' * 2000} !!\n$comment #0 0! $end\n"
    vcd = vcd.replace("$upscope", f"{declarations} $upscope", 1)
    return re.sub(r"(?m)^#\d+\n", lambda m: m[0] + changes, vcd)


DIALECTS = {
    "plain": lambda vcd: vcd,
    "bit by bit": bit_by_bit,
    "numbered lines": lambda vcd: bit_by_bit(vcd, "{}{}"),
    "indexes in round brackets": lambda vcd: bit_by_bit(vcd, "{}({})"),
    "range joined to the name": lambda vcd: vcd.replace(" [", "["),
    "no range": lambda vcd: re.sub(r" \[\d+:0\]", "", vcd),
    "ascending range": lambda vcd: re.sub(r"\[(\d+):0\]", r"[0:\1]", vcd),
    "range from 1": lambda vcd: vcd.replace("[19:0]", "[20:1]"),
    "leading digits left out": lambda vcd: with_values(
        vcd, lambda text: re.sub(r"^0+(?=[01])|^z+(?=z)", "", text)
    ),
    "weak levels": lambda vcd: with_values(vcd, lambda t: t.translate(str.maketrans("01z", "LHZ"))),
    "uninitialised and unknown levels": lambda vcd: vcd.replace(
        "b" + "z" * 16, "bUUUUWWWW----XXXX"
    ),
    "scalars as vectors": lambda vcd: re.sub(r"(?m)^([01])(\S)$", r"b\1 \2", vcd),
    "one line for each time": lambda vcd: re.sub(r"\n(?![#$]|$)", " ", vcd),
    "tabs and spaces": lambda vcd: re.sub(r"(?m)^(b\w+) ", "  \\1\t ", vcd),
    "Windows line ends": lambda vcd: vcd.replace("\n", "\r\n"),
    "femtoseconds": lambda vcd: rescaled(vcd, "\n  1 fs\n", 1000),
    "100 fs": lambda vcd: rescaled(vcd, "100fs", 10),
    "5 ns": lambda vcd: rescaled(vcd, "5 ns", 1 / 5000),
    "values before the first time": lambda vcd: vcd.replace("#0\n", "$dumpvars\n").replace(
        f"#{US}\n", f"$end\n#{US}\n"
    ),
    "a time twice": lambda vcd: re.sub(r"(?m)^(#\d+\n)(.+\n)", r"\1\2\1", vcd),
    "other kinds of signal": with_bystanders,
    "no last line end": str.rstrip,
    "UTF-8 mark": lambda vcd: vcd.encode("utf-8-sig"),
    "UTF-16": lambda vcd: vcd.encode("utf-16"),
    "gzip": lambda vcd: gzip.compress(vcd.encode()),
    "gzip in two members": lambda vcd: b"".join(
        gzip.compress(part.encode()) for part in (vcd[:500], vcd[500:])
    ),
    "longer than the reader's window": lambda vcd: vcd.replace(
        "\n#", "\n$comment " + "word " * 3000 + "$end\n#"
    ),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialect(tmp_path, dialect):
    assert_story(tmp_path, DIALECTS[dialect](story().vcd()))


def test_standard_input(tmp_path):
    checked = norsim("check", "--part", PART, "-", input=story().vcd())
    assert verdict(checked) == (1, ["tWP"])
    assert "checking standard input" in checked.stdout


def to_fst(folder, name):
    (folder / "in.vcd").write_text(story().vcd())
    run("vcd2fst", "in.vcd", "made.fst", cwd=folder).check()
    return (folder / "made.fst").read_bytes(), name


def test_fst_whose_name_would_mean_something_to_a_shell(tmp_path):
    content, name = to_fst(tmp_path, "a $(touch hit); b.fst")
    assert "FST" in assert_story(tmp_path, content, name=name).stdout
    assert not (tmp_path / "hit").exists()


@pytest.mark.parametrize(
    ("start", "tool"), [(b"\0\0\0\0\0\0\0\1", "fst2vcd, from"), (b"PK\3\4", "sigrok-cli, from")]
)
def test_a_missing_converter_is_named(tmp_path, start, tool):
    checked = check(tmp_path, start + b"rest", env=os.environ | {"PATH": str(tmp_path)})
    assert checked.returncode == 2 and f"cannot run {tool} the package" in checked.stderr


def test_a_damaged_fst(tmp_path):
    content, name = to_fst(tmp_path, "run.fst")
    checked = check(tmp_path, content[: len(content) // 2], name=name)
    assert checked.returncode == 2 and "fst2vcd cannot convert it" in checked.stderr


def test_a_converter_that_fails_late_is_no_pass(tmp_path):
    (tmp_path / "whole.vcd").write_text(Wave().read(0, 1).vcd())
    tool = tmp_path / "fst2vcd"
    tool.write_text(f"#!/bin/sh\n{shutil.which('cat')} whole.vcd; echo no more >&2; exit 1\n")
    tool.chmod(0o755)
    checked = check(tmp_path, b"\0" * 9, env=os.environ | {"PATH": str(tmp_path)})
    assert checked.returncode == 2 and "It says: no more" in checked.stderr


# Cuts and gaps


def test_a_cut_at_any_byte_raises_no_false_alarm(tmp_path):
    vcd = bit_by_bit(Wave().read(1, 2).programs(0x12345, 0xBE6F, US).vcd())
    for length in range(vcd.index(f"#{2 * US - 20 * NS}"), len(vcd) - 15, 23):
        checked = check(tmp_path, vcd[:length])
        may_be_whole = re.search(r"\n(#\d+)?$", vcd[:length])
        of_whole_runs = [(0, []), (0, ["unfinished"])] if may_be_whole else []
        assert verdict(checked) in [(0, ["cut-off"]), *of_whole_runs], length


@pytest.mark.parametrize("pack", [str.encode, lambda text: gzip.compress(text.encode(), 0)])
def test_a_cut_file_is_checked_up_to_the_cut(tmp_path, pack):
    vcd = story().read(1, 0x1234).vcd()
    packed = pack(vcd)
    checked = check(tmp_path, packed[: packed.rindex(b"b0001001000110100") + 5])
    assert verdict(checked) == (1, ["tWP", "cut-off"])


def test_dumpoff_in_the_middle_of_cycles(tmp_path):
    wave = Wave().read(0x5000, 0xFFFF).program(0x5000, 0x1234).wait(20 * US)
    wave.read(0x5000, 0x1234).read(0x5000, 0x1234).write(0, 0xF0, pulse=30 * NS)
    for off_ps, on_ps in (1400 * NS, 2400 * NS), (1100 * NS, 22_850 * NS), (1850 * NS, 1860 * NS):
        resumed = wave.vcd(on_ps).split("$enddefinitions $end\n")[1].replace("\n", "\n$dumpon\n", 1)
        vcd = f'{wave.vcd(0, off_ps)}$dumpoff\nx!\nx"\nx#\nbx $\nbx %\n$end\n{resumed}'
        checked = check(tmp_path, vcd)
        assert verdict(checked) == (1, ["tWP"]), checked.output
        assert "has a gap" in texts(checked, "unchecked")[0]


def test_an_ila_counts_samples_and_marks_its_windows(tmp_path):
    wave = Wave(_TRIGGER=1, _WINDOW=1).read(0x5000, 1).read(0x5001, 2)
    wave.set(_WINDOW=0).read(0x5001, 3).write(0, 0xF0, pulse=20 * NS)
    vcd = "$version Vivado v2023.1 $end\n" + rescaled(wave.vcd(), "1ps", 1 / 10_000)
    refused = check(tmp_path, vcd)
    assert refused.returncode == 2 and "add --period" in refused.stderr
    checked = check(tmp_path, vcd, "--period", "100MHz")
    assert verdict(checked) == (1, ["tWP"])
    assert "WE# was low for 20.000 ns" in texts(checked, "tWP")[0]


def test_a_signaltap_export_is_a_capture(tmp_path):
    """It starts with every line X, and its first sample here falls into a command."""
    head, body = story().vcd(1500 * NS).split("$enddefinitions $end\n")
    body = re.sub(r"(?m)^#(\d+)$", lambda time: f"#{int(time[1]) - 1495 * NS}", body)
    start = '$enddefinitions $end\n#0\nX!\nX"\nX#\nbX $\nbX %\n'
    vcd = f"$version QUARTUS_VCD_EXPORT 1.0 $end\n{head}{start}"
    vcd += body.replace("\n", "\n$comment Sample -8 (Start) $end\n", 1)
    refused = check(tmp_path, vcd)
    assert refused.returncode == 2 and "add --resolution" in refused.stderr
    assert verdict(check(tmp_path, vcd, "--resolution", "0")) == (1, ["tWP"])


def test_aliases_are_one_scope(tmp_path):
    head, body = story().vcd().split("$upscope $end\n")
    inner = "".join(line.replace("_n", "n") + "\n" for line in head.splitlines()[2:])
    checked = assert_story(tmp_path, f"{head}$scope module dut $end\n{inner}$upscope $end\n{body}")
    assert pin_map(checked)["CE_n"] == "CE_n"


# Refusals

HEAD = story().vcd().split("$upscope")[0]
END = len(story().vcd().splitlines()) + 1
REFUSALS = {
    "it is empty": "",
    "cut off before the end of its header": HEAD,
    "run.vcd:1: '3 weeks' is not a valid $timescale": "$timescale 3 weeks $end\n",
    "run.vcd:8: a $var needs": f"{HEAD}$var wire many ! a $end\n",
    "evcd2vcd": f"{HEAD}$var port 1 <0 a $end\n",
    "wider than 524288 bits": f"{HEAD}$var wire 4000000000 ! a $end\n",
    "longer than 4096 bytes": f"{HEAD}$var wire 1 ! {'a' * 5000} $end\n",
    "nested more than 256 deep": "$scope module m $end\n" * 300,
    "a line is longer than 1048576 bytes": f"{HEAD}$comment {'c' * 3_000_000}",
    f"run.vcd:{END}: '#5' is earlier than": story().vcd() + "#5\n",
    "'#1e9' is not a time": story().vcd() + "#1e9\n",
    "beyond 13 days": story().vcd() + f"#{2**62}\n",
    "'b12' is not a binary value": story().vcd() + "b12 $\n",
    "'?what' is not a value change": story().vcd() + "?what\n",
    "gzip data is damaged": gzip.compress(story().vcd().encode())[:-8] + b"12345678",
    "not a VCD, FST or sigrok file": bytes(range(1, 256)) * 3 + b"\0\n",
    "has no whole read or write on these pins": Wave().vcd(),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusal(tmp_path, cause):
    (tmp_path / "old.bin").write_text("kept")
    checked = check(tmp_path, REFUSALS[cause], "--set", "dump=old.bin")
    assert checked.returncode == 2 and cause in checked.stderr, checked.output
    assert (tmp_path / "old.bin").read_text() == "kept"


def test_the_version_of_the_writer_may_be_of_any_length(tmp_path):
    vcd = f"$version {'tool ' * 20_000}$end\n" + Wave().read(1, 2).vcd()
    assert verdict(check(tmp_path, vcd)) == (0, [])
