"""Files and flags with which the wrong signals or times could be checked, and pass."""

import bz2
import io
import lzma
import os
import re
import shutil
import zipfile
from itertools import zip_longest

import pytest

from harness import NS, US, norsim, run
from replay.test_csv import LINES, SAMPLES, WAVE, assert_story, saleae, table
from replay.test_pins import USUAL, advice, find
from replay.waves import PART, Wave, bit_by_bit, check, pin_map, texts, verdict


def flags(*pins):
    return [f"--pin={pin}" for pin in pins]


def assert_refused(checked, cause):
    assert checked.returncode == 2 and cause in checked.stderr, checked.output


# sigrok


def session(folder, channels):
    """CE#, OE# and WE# are on probes 0, 2 and 3, and the write pulse is 20 ns."""
    samples = Wave().read(0, 0).write(0, 0, pulse=20 * NS).samples(10 * NS)
    raw = bytes(s["CE_n"] | 2 | s["OE_n"] << 2 | s["WE_n"] << 3 for s in samples)
    (folder / "raw").write_bytes(raw)
    source = ["-I", "binary:numchannels=8:samplerate=100000000", "-i", "raw"]
    run("sigrok-cli", *source, "-C", channels, "-o", "made.sr", cwd=folder).check()
    return (folder / "made.sr").read_bytes()


def exported(folder, form):
    return run("sigrok-cli", "-i", "made.sr", "-O", form, cwd=folder).check().stdout


def test_a_session_with_a_channel_switched_off(tmp_path):
    checked = check(tmp_path, session(tmp_path, "0=CE_n,2=OE_n,3=WE_n"))
    assert verdict(checked) == (1, ["tWP"])
    assert [m.time_ps for m in checked.messages if m.id == "tWP"] == [1400 * NS]


def test_the_vcd_that_sigrok_makes_of_such_a_session(tmp_path):
    pins = flags("CE_n=@0", "OE_n=2", "WE_n=3", "A=x", "DQ=x")
    session(tmp_path, "0,2,3")
    assert_refused(check(tmp_path, exported(tmp_path, "vcd"), *pins), "the wrong probes")
    assert verdict(check(tmp_path, exported(tmp_path, "csv:label=channel"), *pins)) == (1, ["tWP"])
    session(tmp_path, "0,1,2,3")
    assert verdict(check(tmp_path, exported(tmp_path, "vcd"), *pins)) == (1, ["tWP"])
    session(tmp_path, "0=CE_n,2=OE_n,3=WE_n")
    assert "the wrong probes" in check(tmp_path, exported(tmp_path, "vcd")).output


def test_a_session_has_the_scope_of_its_vcd(tmp_path):
    content = session(tmp_path, "0=CE_n,2=OE_n,3=WE_n")
    checked = check(tmp_path, content, "--scope=libsigrok", *flags("CE_n=libsigrok.CE_n"))
    assert verdict(checked) == (1, ["tWP"]) and "error: libsigrok @" in checked.output


def edited(folder, old, new, channels="0=CE_n,1=spare,2=OE_n,3=WE_n"):
    """A session whose metadata has what sigrok-cli cannot be told to write."""
    made = zipfile.ZipFile(io.BytesIO(session(folder, channels)))
    assert old in made.read("metadata")
    with zipfile.ZipFile(folder / "made.sr", "w") as archive:
        for member in made.namelist():
            archive.writestr(member, made.read(member).replace(old, new))
    return (folder / "made.sr").read_bytes()


@pytest.mark.parametrize("name", [b"U3,7", b"U3, pin 7", b"U3: logic", b"Time [s]"])
def test_a_channel_of_a_session_may_have_any_name(tmp_path, name):
    checked = check(tmp_path, edited(tmp_path, b"spare", name), *flags("A=x", "DQ=x"))
    assert verdict(checked) == (1, ["tWP"])


def test_a_comma_in_a_channels_name_shifts_no_other_name_in_csv(tmp_path):
    def with_name(name):
        edited(tmp_path, b"spare", name)
        return check(tmp_path, exported(tmp_path, "csv"), *flags("A=x", "DQ=x"))

    assert verdict(with_name(b"U3,7")) == (1, ["tWP"])
    assert_refused(with_name(b"U3, pin 7"), "a comma in its name")


@pytest.mark.parametrize(
    ("channels", "oe"), [("0,2,3", "@2"), ("0,2=1,3", "@1"), ("0,3,2=4", "@4")]
)
def test_channels_with_numbers_for_names_beside_one_that_is_off(tmp_path, channels, oe):
    pins = flags("CE_n=@0", f"OE_n={oe}", "WE_n=@3")
    checked = check(tmp_path, session(tmp_path, channels), *pins)
    assert verdict(checked) == (1, ["tWP"]) and "1 read" in checked.stdout


def test_a_session_that_declares_an_analog_channel_without_data(tmp_path):
    content = edited(tmp_path, b"total analog=0", b"total analog=1\nanalog9=VCC")
    assert verdict(check(tmp_path, content, *flags("A=x", "DQ=x"))) == (1, ["tWP"])


def test_analog_channels_change_nothing_in_a_session(tmp_path):
    def findings(channels):
        demo = ["-d", "demo", "--config", "samplerate=100m", "--samples", "500", "-C", channels]
        run("sigrok-cli", *demo, "-o", "demo.sr", cwd=tmp_path).check()
        checked = check(tmp_path, (tmp_path / "demo.sr").read_bytes())
        return checked.returncode, checked.stdout

    logic = "D0=CE_n,D2=OE_n,D3=WE_n"
    assert findings(logic + ",A0") == findings(logic) and findings(logic)[0] == 1


def test_a_long_session_with_wide_samples(tmp_path):
    samples = Wave().read(0, 0).write(0, 0, pulse=20 * NS).samples(10 * NS)
    words = [s["CE_n"] << 9 | s["OE_n"] << 63 | s["WE_n"] << 70 for s in samples]
    words = [words[0] | index % 2 for index in range(50_000)] + words
    (tmp_path / "raw").write_bytes(b"".join(word.to_bytes(9, "little") for word in words))
    source = ["-I", "binary:numchannels=72:samplerate=100000000", "-i", "raw"]
    channels = ["-C", "9=CE_n,63=OE_n,70=WE_n"]
    run("sigrok-cli", *source, *channels, "-o", "made.sr", cwd=tmp_path).check()
    checked = check(tmp_path, (tmp_path / "made.sr").read_bytes())
    assert [m.time_ps for m in checked.messages if m.id == "tWP"] == [500 * US + 1400 * NS]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"samplerate=100 MHz\n", b"", "it has no sample rate"),
        (b"capturefile=logic-1", b"capturefile=other", "no samples of logic channels"),
        (b"total probes=8", b"total probes=9\nprobe9=ninth", "no bit for the channel ninth"),
    ],
)
def test_a_session_that_lacks_something(tmp_path, old, new, cause):
    assert_refused(check(tmp_path, edited(tmp_path, old, new)), cause)


def test_a_session_with_a_stray_byte_between_its_chunks_is_no_pass(tmp_path):
    edited(tmp_path, b"unitsize=1", b"unitsize=2")
    with zipfile.ZipFile(tmp_path / "made.sr", "a") as archive:
        archive.writestr("logic-1-2", b"\x0f\0\x0f")
        archive.writestr("logic-1-3", b"\x0f\0")
    checked = check(tmp_path, (tmp_path / "made.sr").read_bytes(), *flags("A=x", "DQ=x"))
    assert checked.returncode == 2 and "not a whole number of samples" in checked.output


def in_chunks(folder, numbers=(1, 2, 3), method=zipfile.ZIP_DEFLATED):
    """A legal read in each chunk. The last chunk also has the short write pulse."""
    made = zipfile.ZipFile(io.BytesIO(session(folder, "0=CE_n,2=OE_n,3=WE_n")))
    legal = Wave().read(0, 0).samples(10 * NS)
    read = bytes(s["CE_n"] | s["OE_n"] << 2 | s["WE_n"] << 3 for s in legal)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        archive.comment = b"a comment follows the end record"
        for name in "version", "metadata":
            archive.writestr(name, made.read(name))
        for number in numbers:
            archive.writestr(f"logic-1-{number}", made.read("logic-1-1") if number == 3 else read)
    return content.getvalue()


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("largest_field", [zipfile.ZIP64_LIMIT, 1], ids=["zip", "zip64"])
def test_a_session_with_a_corrupt_chunk_is_no_pass(tmp_path, monkeypatch, method, largest_field):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", largest_field)
    content = in_chunks(tmp_path, method=method)
    assert verdict(check(tmp_path, content)) == (1, ["tWP"])
    directory = content.index(b"PK\1\2")
    for place in directory - 3, content.rindex(b"logic-1-3"):
        damaged = bytearray(content)
        damaged[place] ^= 0x08
        assert_refused(check(tmp_path, bytes(damaged)), "it is damaged")


def test_a_session_with_a_chunk_missing_is_no_pass(tmp_path):
    assert_refused(check(tmp_path, in_chunks(tmp_path, (1, 3))), "a chunk of its data is missing")


def test_the_name_of_a_session_is_no_pattern(tmp_path):
    (tmp_path / "run[1].sr").write_bytes(in_chunks(tmp_path))
    (tmp_path / "run1.sr").write_bytes(b"not an archive")
    assert verdict(norsim("check", "--part", PART, "run[1].sr", cwd=tmp_path)) == (1, ["tWP"])


def test_without_unzip_a_session_is_checked_with_a_note(tmp_path):
    content = in_chunks(tmp_path, (1, 2))
    assert "unzip" not in check(tmp_path, content).check().output
    (tmp_path / "sigrok-cli").symlink_to(shutil.which("sigrok-cli"))
    checked = check(tmp_path, content, env=os.environ | {"PATH": str(tmp_path)}).check()
    assert any("install unzip" in text for text in texts(checked, "unchecked"))


def test_a_session_whose_samples_end_early_is_no_pass(tmp_path):
    content = session(tmp_path, "0=CE_n,2=OE_n,3=WE_n")
    tool = tmp_path / "sigrok-cli"
    real = f'{shutil.which("sigrok-cli")} "$@"'
    tool.write_text(f'#!/bin/sh\nif [ "$2" = binary ]; then {real} | head -c 9; else {real}; fi\n')
    tool.chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    checked = check(tmp_path, content, env=env)
    assert checked.returncode == 2 and "fewer samples" in checked.output


# Rounded times


@pytest.mark.parametrize("form", ["{:.6g}", "{:.2E}", "{:.6f}", "{:.7f}"])
def test_rounded_times_are_refused(tmp_path, form):
    text = saleae(lambda index: form.format(index * 1e-8 + 1.5 * (index > 200)))
    assert_refused(check(tmp_path, text), "the times were rounded")


def test_rounding_that_joins_the_edges_of_different_pins(tmp_path):
    rows = ["0,1,1,1", "1.005e-06,0,0,1", "1.2e-06,1,1,1", "0.01,0,1,1", "0.01,0,1,0", "0.02,1,1,1"]
    text = "\n".join(["Time [s],CE_n,OE_n,WE_n", *rows, ""])
    assert_refused(check(tmp_path, text), "run.vcd:6: '0.01' is the time of the row before it")


def test_times_without_their_trailing_zeros_are_not_rounded(tmp_path):
    rows = ["0,1,1,1", "1,0,1,1", "1,0,0,1", "1.21,1,1,1", "10,0,1,1", "10,0,0,1", "10.25,1,1,1"]
    checked = check(tmp_path, "\n".join(["Time [us],CE_n,OE_n,WE_n", *rows, "11,1,1,1", ""]))
    assert verdict(checked) == (0, []) and "2 reads" in checked.stdout


def test_rounding_is_refused_long_before_the_end_of_the_file(tmp_path):
    rows = ["0,1,1,1", "1.005,0,0,1", "1.2,1,1,1", "1000,0,1,1", "1000,0,0,1"]
    rows += [f"{time},0,{time % 2},1" for time in range(1001, 3000)]
    checked = check(tmp_path, "\n".join(["Time [us],CE_n,OE_n,WE_n", *rows, ""]))
    assert_refused(checked, "run.vcd:6: '1000' is the time of the row before it")
    assert int(re.search(r"(\d+) reads, ", checked.stdout)[1]) < 500


def test_a_row_for_each_change_of_one_time(tmp_path):
    heading, *rows = (line.split(",") for line in saleae().splitlines())
    steps = [
        [*row[: column + 1], *before[column + 1 :]]
        for before, row in zip([rows[0], *rows], rows, strict=False)
        for column in range(1, len(heading))
    ]
    assert_story(tmp_path, table(heading, steps))


# Names that look like constants, and signals that serve twice


def test_channels_that_are_called_0_and_1(tmp_path):
    wave = Wave().read(0, 0, length=30 * NS).write(0, 0)
    vcd = wave.vcd(names={"CE_n": "0", "OE_n": "1", "WE_n": "x"})
    assert_refused(check(tmp_path, vcd, *flags("CE_n=0", "OE_n=@1", "WE_n=@x")), "write @0 for")
    assert_refused(check(tmp_path, vcd, *flags("CE_n=@0", "OE_n=1", "WE_n=@x")), "or 0b1 for")
    assert_refused(check(tmp_path, vcd, *flags("A[1:0]=1,0")), "1 is ambiguous")
    checked = check(tmp_path, vcd, *flags("CE_n=@0", "OE_n=@1", "WE_n=@x", "BYTE_n=0b1"))
    assert checked.returncode == 1
    assert [pin_map(checked)[pin] for pin in ("CE_n", "WE_n", "BYTE_n")] == ["@0", "@x", "1"]


@pytest.mark.parametrize(
    ("pins", "cause"),
    [
        ("OE_n=p WE_n=p", "p cannot be both OE_n and WE_n"),
        ("CE_n=p WE_n=p", "p cannot be both CE_n and WE_n"),
        ("CE_n=p OE_n=p", "p cannot be both CE_n and OE_n"),
        ("CE_n=p RESET_n=p", "p cannot be both CE_n and RESET_n"),
        ("WE_n=p RY_BY_n=p", "p cannot be both WE_n and RY_BY_n"),
        ("A=p,q,p", "p cannot be two lines of A"),
        ("DQ=dq WE_n=dq[3]", "dq[3] cannot be both WE_n and DQ"),
        ("A=addr OE_n=addr[3]", "addr[3] cannot be both OE_n and A"),
        ("OE_n=we_n", "no signal is known to be WE_n"),
        ("A-1=addr[0]", "no signal is known to be A;"),
    ],
)
def test_one_signal_as_two_pins(tmp_path, pins, cause):
    assert_refused(find(tmp_path, *flags(*pins.split()), tb=f"{USUAL} p q"), cause)


@pytest.mark.parametrize(
    "pins",
    ["CE_n=oe_n WE_n=1", "OE_n=!we_n", "CE_n=addr[19]", "RESET_n=p BYTE_n=p", "SAMPLE=oe_n"],
)
def test_pins_that_boards_tie_together(tmp_path, pins):
    checked = find(tmp_path, *flags(*pins.split()), tb=f"{USUAL} p")
    assert {"CE_n", "OE_n", "WE_n", "A", "DQ"} <= set(pin_map(checked)), checked.output


@pytest.mark.parametrize(
    ("pod", "pins"),
    [("D", "CE_n=D0 OE_n=D1 WE_n=D2"), ("A", "CE_n=A0 OE_n=A1 WE_n=A2"), ("D", "CE_n=D0|D1")],
)
def test_an_analysers_channels_are_no_bus(tmp_path, pod, pins):
    names = " ".join(f"{pod}{number}" for number in range(8))
    other = "A=x" if pod == "D" else "DQ=x"
    checked = find(tmp_path, *flags(*pins.split(), other), tb=f"oe_n we_n {names}")
    assert_refused(checked, f"no signal is known to be {'DQ' if pod == 'D' else 'A'};")


# Quartus


def nodes(**suffixes):
    vcd = bit_by_bit(WAVE.vcd(), "{}[{}]")
    for pin, suffix in suffixes.items():
        vcd = re.sub(rf" ({pin}(\[\d+\])?) \$end", rf" FL_\1{suffix} $end", vcd)
    return vcd


QUARTUS = nodes(CE_n="~reg0", OE_n="~output", WE_n="~reg0", A="~reg0", DQ="~input")


@pytest.mark.parametrize(
    "pins", ["", "A=FL_A", "A=FL_A[19:0]~reg0", "A=FL_A~reg0[19:0]", "A3=FL_A[3]~reg0"]
)
def test_quartus_nodes(tmp_path, pins):
    checked = assert_story(tmp_path, QUARTUS, *flags(*pins.split()))
    assert pin_map(checked)["A"] == "FL_A[19:0]~reg0"


def test_the_nodes_of_one_pin_are_kept_apart(tmp_path):
    def lines(suffix):
        return " ".join(f"dq[{bit}]{suffix}" for bit in range(16))

    strobes = "ce_n~reg0 ce_n oe_n we_n addr[19:0]"
    both = f"{strobes} {lines('~output')} {lines('~input')}"
    found = pin_map(find(tmp_path, tb=both))
    assert (found["CE_n"], found["DQ"]) == ("ce_n", "dq[15:0]~input")
    assert_refused(find(tmp_path, "--pin", "DQ=dq", tb=both), "more than one signal is called")
    assert advice(find(tmp_path, tb=f"{strobes} {lines('~reg0')}")) == ["--pin DQ=dq~reg0"]


# Saleae's Logic 1


def timed_by_channel(period_s=1e-8, **spare_channels):
    heading = [" Time [s]", "VCC-Analog"]
    columns = [[(f"{i * 80 * period_s:.15f}", 4.9) for i in range(3)]]
    bus = {name: [sample[pin] >> bit & 1 for sample in SAMPLES] for name, pin, bit in LINES}
    for name, levels in (bus | spare_channels).items():
        changes = [i for i, level in enumerate(levels) if i == 0 or level != levels[i - 1]]
        columns.append([(f" {i * period_s:.15f}", f" {levels[i]}") for i in changes])
        heading += [" Time [s]", f"{name}-Digital"]
    rows = zip_longest(*columns, fillvalue=(" ", " "))
    return table(heading, [[cell for pair in row for cell in pair] for row in rows])


BY_CHANNEL = timed_by_channel()


def test_a_time_column_for_each_channel(tmp_path):
    assert "at a resolution of 10.000 ns" in assert_story(tmp_path, BY_CHANNEL).stdout
    assert verdict(norsim("check", "--part", PART, "-", input=BY_CHANNEL)) == (1, ["tWP"])


@pytest.mark.parametrize(("period_s", "shown"), [(12e-9, "12.000 ns"), (1 / 96e6, "10.41")])
def test_the_times_of_every_channel_give_the_resolution(tmp_path, period_s, shown):
    """At 96 MHz the times are rounded, so only the pulse of one sample shows the period."""
    checked = check(tmp_path, timed_by_channel(period_s, pulsed=[0, 0, 0, 1, 0], idle=[0]))
    assert f"at a resolution of {shown}" in checked.stdout, checked.output


def test_such_a_file_is_checked_only_as_far_as_every_channel_is_known(tmp_path):
    rows = BY_CHANNEL.splitlines(keepends=True)
    for kept in range(5, len(rows)):
        checked = check(tmp_path, "".join(rows[:kept]) + rows[kept][:20])
        assert set(checked.ids()) <= {"cut-off", "tWP", "bad-recording"}, checked.output
        assert "cut-off" in checked.ids()


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["0", "0"], "the time of CE_n is no later"),
        (["", ""], "CE_n goes on after an empty cell"),
        (["", "1"], "'' is not a time"),
        (["0.0000012", ""], "'' is not a value for CE_n"),
        ([], "the row has"),
    ],
)
def test_a_damaged_channel(tmp_path, cells, cause):
    heading, *rows = (line.split(",") for line in BY_CHANNEL.splitlines())
    rows[2][2:4] = cells
    assert_refused(check(tmp_path, table(heading, rows)), cause)


def test_its_vcd_is_a_capture(tmp_path):
    """A pulse of 30 ns is one sample here, and may have been long enough."""
    wave = Wave().wait(20 * NS).read(0, 0).wait(20 * NS).set(CE_n=0, DQ=0xF0).wait(60 * NS)
    wave.set(WE_n=0).wait(30 * NS).set(WE_n=1).wait(60 * NS).set(CE_n=1).wait(US)
    vcd = bit_by_bit(wave.vcd(scope="top"), "{}{}").replace("1ps", "1 ns").replace("z", "0")
    vcd = re.sub(r"(?m)^#(\d+)000$", r"#\1", vcd)
    checked = check(tmp_path, vcd)
    assert verdict(checked) == (0, []) and "(see --resolution)" in checked.stdout
    assert verdict(check(tmp_path, vcd, "--resolution", "0")) == (1, ["tWP"])
    assert verdict(check(tmp_path, f"$version Icarus Verilog $end\n{vcd}")) == (1, ["tWP"])


# Other VCD files


def test_a_dump_that_reached_its_limit(tmp_path):
    (tmp_path / "tb.v").write_text("""`timescale 1ns / 1ps
        module tb; reg CE_n = 1, OE_n = 1, WE_n = 1;
            initial begin
                $dumpfile("tb.vcd"); $dumpvars; $dumplimit(1000);
                repeat (300) #200 {CE_n, OE_n} = ~{CE_n, OE_n};
            end
        endmodule""")
    run("iverilog", "-o", "sim", "tb.v", cwd=tmp_path).check()
    run("vvp", "sim", cwd=tmp_path).check()
    vcd = (tmp_path / "tb.vcd").read_text()
    assert "by $dumplimit" in texts(check(tmp_path, vcd), "cut-off")[0]
    assert verdict(check(tmp_path, f"{vcd}#900000000\n")) == (0, [])


@pytest.mark.parametrize("first", ["", "$dumpvars\n$end\n"])
def test_a_header_without_its_end(tmp_path, first):
    assert_story(tmp_path, WAVE.vcd().replace("$enddefinitions $end\n", first))


# Files that must be converted


def archive(*names):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        for name in names:
            zipped.writestr(name, "data")
    return content.getvalue()


FOREIGN = {
    "xz -dc FILE": lzma.compress(b"$timescale"),
    "bzip2 -dc FILE": bz2.compress(b"$timescale"),
    "zstd -dc FILE": b"\x28\xb5\x2f\xfd\0",
    "GHDL again with --vcd": b"GHDLwave\n\x10\0\1",
    ".dsl file from DSView": archive("header", "L-0/0"),
    ".sal file from Saleae": archive("digital-0.bin", "meta.json"),
    "binary export from Saleae": b"<SALEAE>\0\0\0\0",
    ".logicdata file": b"\x7f\x01\x13\x01\nData save2\x01",
    "save the sheet as CSV": archive("[Content_Types].xml"),
}


@pytest.mark.parametrize("advised", FOREIGN)
def test_a_foreign_file_is_named(tmp_path, advised):
    assert_refused(check(tmp_path, FOREIGN[advised]), advised)


def test_a_part_file_with_a_quote_in_its_path(tmp_path):
    (tmp_path / '3.5".part').write_text(f"like = {PART}\n")
    assert_refused(check(tmp_path, WAVE, part='3.5".part'), "a double quote")
