"""CSV as the analysers write it, and as spreadsheets save it again."""

import re
from datetime import datetime, timedelta
from itertools import groupby

import pytest

from harness import NS, US, run
from replay.waves import Wave, check, cycles, texts, verdict

PERIOD_PS = 10 * NS
WAVE = Wave().programs(0x12345, 0xBE6F, US).write(0, 0xF0, pulse=20 * NS)
SAMPLES = WAVE.samples(PERIOD_PS)
LINES = WAVE.lines()


def table(heading, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [heading, *rows])


def bits(sample):
    return [sample[pin] >> bit & 1 for _, pin, bit in LINES]


def saleae(time=lambda index: f"{index * 1e-8:.9f}", heading="Time [s]"):
    changes = [next(group) for _, group in groupby(enumerate(SAMPLES), lambda pair: pair[1])]
    rows = [[time(index), *bits(sample)] for index, sample in changes]
    return table([heading, *(name for name, _, _ in LINES)], rows)


def vivado(radix="HEX", address="{:05x}", data="{:04x}", window=10**6):
    names = ["top/flash_ce_n", "top/flash_oe_n", "top/flash_we_n", "top/state[2:0]"]
    names += ["top/flash_addr[19:0]", "top/flash_dq[15:0]"]
    radixes = [["Radix - UNSIGNED", "UNSIGNED", "UNSIGNED", *["HEX"] * 4, radix, radix]]

    def row(i, sample):
        word = sample["DQ"] - 0x10000 * (radix == "SIGNED" and sample["DQ"] >> 15)
        strobes = sample["CE_n"], sample["OE_n"], sample["WE_n"]
        return [i, i % window, 0, *strobes, '"A,B"', address.format(sample["A"]), data.format(word)]

    rows = [row(*pair) for pair in enumerate(SAMPLES)]
    heading = ["Sample in Buffer", "Sample in Window", "TRIGGER", *names]
    return table(heading, radixes * bool(radix) + rows)


def signaltap(step):
    names = [f" top:u|{pin}[{bit}]" if pin != name else f" top:u|{pin}" for name, pin, bit in LINES]
    rows = [[i * step, *(f" {bit}" for bit in bits(s)), " "] for i, s in enumerate(SAMPLES)]
    rows[0][1:-1] = [" X"] * len(LINES)
    return "Groups:\n\nData:\n" + table(["time unit: ns", *names, " "], rows)


def with_buses(form):
    heading = ["time_ns", "CE_n", "OE_n", "WE_n", "A[19:0]", "DQ[15:0]"]
    rows = [
        [10 * i, s["CE_n"], s["OE_n"], s["WE_n"], form(s["A"], 20), form(s["DQ"], 16)]
        for i, s in enumerate(SAMPLES)
    ]
    return table(heading, rows)


def with_gap_marker(text):
    """As ChipScoPy writes it: the row of radixes leaves the marker out."""
    heading, radixes, *rows = (line.split(",", 3) for line in text.splitlines())
    rows = [[*row[:3], 0, row[3]] for row in rows]
    return table([*heading[:3], "GAP", heading[3]], [radixes, *rows])


COUNTED = ["--period", "10ns"]
EXACT = ["--resolution", "0"]
FORMS = {
    "Saleae Logic 2": (saleae(), []),
    "Saleae Logic 1": (saleae(lambda i: f"{i * 1e-8:.15f}", "Time[s]").replace(",", ", "), []),
    "Saleae with sample numbers": (saleae(str, "Sample"), COUNTED),
    "Saleae with time stamps": (saleae(lambda i: f"2024-02-29T23:59:59.{10 * i:09}+00:00"), []),
    "a leap second": (saleae(lambda i: f"2016-12-31T23:59:60.{10 * i:09}+00:00"), []),
    "exponents": (saleae(lambda i: f"{i * 1e-8:.4E}"), []),
    "microseconds": (saleae(lambda i: f"{i / 100}", "Time (us)"), []),
    "a unit after a slash": (saleae(lambda i: 10 * i, "Time/ns"), []),
    "another name for time": (saleae(lambda i: 10 * i, "t [ns]"), []),
    "a stated rate": ("; Sample rate: 100 mhz,,,\n" + saleae(), []),
    "a rate in quotes": (re.sub("^(.*)", r'"\1";;', WAVE.csv(PERIOD_PS)), []),
    "the period that it has anyway": (saleae(), COUNTED),
    "a heading in a comment": ("# " + saleae(), []),
    "levels as real numbers": (re.sub(r"(?<=,)[01]\b", r"\g<0>.000e+00", saleae()), []),
    "columns in another order": (re.sub(r"(?m)^(.*),(.*)$", r"\2,\1", vivado()), COUNTED),
    "ChipScoPy": (with_gap_marker(vivado()), COUNTED),
    "semicolons and decimal commas": (saleae().replace(",", ";").replace(".", ","), []),
    "tabs": (saleae().replace(",", "\t"), []),
    "bars": (saleae().replace(",", "|"), []),
    "spaces": (saleae(heading="Time[s]").replace(",", "  "), []),
    "quotes": ('"' + saleae().replace(",", '","').replace("\n", '"\n"')[:-1], []),
    "a title and empty rows": ("Flash, board 2, rev B\n\n" + saleae().replace("\n", "\n,,\n"), []),
    "carriage returns alone": (saleae().replace("\n", "\r"), []),
    "no last line end": (saleae().rstrip(), []),
    "UTF-16 with tabs": (saleae().replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), []),
    "Vivado": (vivado(), COUNTED),
    "Vivado in binary": (vivado("BINARY", "{:020b}", "{:016b}"), COUNTED),
    "Vivado in octal": (vivado("OCTAL", "{:o}", "{:o}"), COUNTED),
    "Vivado unsigned": (vivado("UNSIGNED", "{}", "{}"), COUNTED),
    "Vivado signed": (vivado("SIGNED", "{}", "{}"), COUNTED),
    "Vivado without radixes": (vivado(None), COUNTED),
    "SignalTap": (signaltap(1), COUNTED),
    "SignalTap with a period": (signaltap(10), []),
    "buses with 0x": (with_buses(lambda value, _: hex(value)), []),
    "buses with h": (with_buses(lambda value, _: f"{value:X}h"), []),
    "buses in binary": (with_buses(lambda value, width: f"{value:0{width}b}"), []),
}


def assert_story(folder, content, *arguments, slack_ps=0):
    checked = check(folder, content, "--set", "trace=trace", *arguments, name="run.csv")
    assert verdict(checked) == (1, ["tWP"]), checked.output
    (error,) = [message for message in checked.messages if message.id == "tWP"]
    assert abs(error.time_ps - WAVE.write_end) <= slack_ps
    assert {"program 12345 <- BE6F", "read 12345 -> BE6F"} <= set(cycles(folder))
    return checked


@pytest.mark.parametrize("form", FORMS)
def test_form(tmp_path, form):
    content, arguments = FORMS[form]
    assert "at a resolution of 10.000 ns" in assert_story(tmp_path, content, *arguments).stdout


@pytest.mark.parametrize(
    "output",
    [
        "srzip",
        "vcd",
        "csv",
        "csv:label=off",
        "csv:label=channel:value=;",
        "csv:time=true:dedup=true",
        "csv:label=channel:time=true",
    ],
)
@pytest.mark.parametrize("hertz", [100_000_000, 96_000_000])
def test_what_sigrok_writes(tmp_path, output, hertz):
    period_ps = round(10**12 / hertz)
    (tmp_path / "in.csv").write_text(WAVE.csv(period_ps).split("\n", 1)[1])
    as_session = ["-I", f"csv:samplerate={hertz}:header=true", "-i", "in.csv", "-o", "in.sr"]
    run("sigrok-cli", *as_session, cwd=tmp_path).check()
    run("sigrok-cli", "-i", "in.sr", "-O", output, "-o", "out", cwd=tmp_path).check()
    checked = assert_story(tmp_path, (tmp_path / "out").read_bytes(), slack_ps=2 * period_ps)
    assert "at a resolution of 10." in checked.stdout


def test_times_before_the_trigger(tmp_path):
    checked = assert_story(tmp_path, saleae(lambda index: f"{(index - 150) * 1e-8:.9f}"))
    assert "starts at -1500.000 ns" in checked.stdout


@pytest.mark.parametrize(
    "day", ["2000-01-01", "2000-03-01", "2024-03-01", "2025-02-01", "2025-03-01", "2100-03-01"]
)
def test_time_stamps_run_on_through_midnight(tmp_path, day):
    start_ns = 10**9 - 1500

    def stamp(index):
        seconds, ns = divmod(start_ns + 10 * index, 10**9)
        return f"{datetime.fromisoformat(day) + timedelta(seconds=seconds - 1)}.{ns:09}"

    checked = check(tmp_path, saleae(stamp), name="run.csv")
    errors = [(error.id, error.time_ps) for error in checked.messages if error.id == "tWP"]
    assert errors == [("tWP", start_ns * NS + WAVE.write_end)], checked.output


def test_a_given_resolution_outranks_the_inferred_one(tmp_path):
    assert "inferred from its time stamps" in check(tmp_path, saleae()).stdout
    checked = check(tmp_path, saleae(), "--resolution", "20ns")
    assert verdict(checked) == (0, []) and "inferred from" not in checked.stdout


def test_later_rows_refine_the_inferred_resolution(tmp_path):
    heading, idle, *rows = saleae(lambda index: f"{10 + index * 1e-8:.9f}").splitlines(True)
    slow = [f"{ms / 1000},{idle.partition(',')[2]}" for ms in range(4000)]
    checked = check(tmp_path, "".join([heading, *slow, *rows]))
    assert "at a resolution of 1000000.000 ns" in checked.stdout
    assert "show a resolution of 10.000 ns" in checked.stdout
    assert verdict(checked) == (1, ["tWP"])


def test_an_ila_with_exact_edges_still_starts_anywhere(tmp_path):
    heading, radixes, *rows = vivado().splitlines(keepends=True)
    for start in 115, 130:  # within the first write's pulse, and after that write
        renumbered = [f"{i},{i},{row.split(',', 2)[2]}" for i, row in enumerate(rows[start:])]
        checked = check(tmp_path, "".join([heading, radixes, *renumbered]), *COUNTED, *EXACT)
        assert verdict(checked) == (1, ["tWP"]), checked.output


def test_a_period_does_not_stretch_true_times(tmp_path):
    checked = check(tmp_path, saleae(), "--period", "40ns")
    assert checked.returncode == 2 and "use --resolution" in checked.stderr


def test_windows_of_an_ila_do_not_join(tmp_path):
    checked = check(tmp_path, vivado(window=106), *COUNTED)
    assert verdict(checked) == (1, ["tWP"])
    assert "has a gap" in texts(checked, "unchecked")[0]


def test_rows_of_x_are_a_gap(tmp_path):
    rows = signaltap(10).splitlines(keepends=True)
    rows[110:114] = [row.split(",")[0] + ", X" * len(LINES) + ",\n" for row in rows[110:114]]
    checked = check(tmp_path, "".join(rows))
    assert verdict(checked) == (1, ["tWP"])
    assert "has a gap" in texts(checked, "unchecked")[0]


@pytest.mark.parametrize("lost", [2, 3, 8])
def test_a_cut_row(tmp_path, lost):
    assert verdict(check(tmp_path, vivado()[:-lost], *COUNTED)) == (1, ["tWP", "cut-off"])


REFUSALS = {
    "add --period": vivado(),
    "it counts samples": signaltap(1),
    "its time column has no unit": saleae(heading="Time"),
    "its time column has no unit;": saleae(heading="Time (min)"),
    "its first column seems to hold times": saleae(str, "Zeit"),
    "'0x100000' is not a value for A": with_buses(lambda value, width: hex(value | 1 << width)),
    "run.csv:3: '#N/A' is not a value for CE_n": WAVE.csv(PERIOD_PS).replace("\n1,", "\n#N/A,", 1),
    "'#VALUE!' is not a time": saleae() + "#VALUE!" + ",1" * len(LINES) + "\n",
    "'1365' is not a value for A; a bus needs": with_buses(
        lambda value, width: value if width == 20 else hex(value)
    ),
    "'2' is not a value for CE_n; a line is": saleae().replace(",1,", ",2,", 1),
    "'3.3' is not a value for CE_n; a line is": saleae().replace(",1,", ",3.3,", 1),
    "run.csv:2: 's' is not a time": saleae().replace("\n", "\ns" + ",V" * len(LINES) + "\n", 1),
    f"run.csv:{len(saleae().splitlines()) + 1}: the row has 2 fields": saleae() + "1,1\n",
    "'0.0' is earlier than": saleae() + "0.0" + ",1" * len(LINES) + "\n",
    "'soon' is not a time": saleae() + "soon" + ",1" * len(LINES) + "\n",
    # A later year would be refused anyway, for being too far from the first row.
    **{
        f"'{stamp}' is not a time": saleae() + stamp + ",1" * len(LINES) + "\n"
        for stamp in ("0000/03/01T00:00:00", "0000-03-01T00:00:61", "0000-03-01T00:00:ss")
    },
    "nor a CSV file with a line of signal names": "Dear reader, this is a letter, no more.\n",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusal(tmp_path, cause):
    checked = check(tmp_path, REFUSALS[cause], name="run.csv")
    assert checked.returncode == 2 and cause in checked.stderr, checked.output
