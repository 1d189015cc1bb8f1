"""Strobes that are decoded from other lines, an address latch, and open ports."""

import itertools

import pytest

from harness import NS, US
from replay.test_pins import USUAL, find
from replay.waves import PART, Wave, check, cycles, pin_map, texts, verdict

BYTE_WIDE = "Am29F040B-90"


def selected(folder, expression, levels):
    """The places in `levels`, each of p, q and r, at which a read reaches the chip."""
    wave = Wave(p=1, q=1, r=1)
    for address, (p, q, r) in enumerate(levels):
        wave.set(p=p, q=q, r=r).wait(US).read(address, 0)
    check(folder, wave, "--pin", f"CE_n={expression}", "--set", "trace=trace")
    return [int(line.split()[1], 16) for line in cycles(folder)]


@pytest.mark.parametrize(
    ("expression", "is_high"),
    [
        ("p|q", lambda p, q, r: p or q),
        ("p & q", lambda p, q, r: p and q),
        ("p | q & r", lambda p, q, r: p or (q and r)),
        ("p & q | r", lambda p, q, r: (p and q) or r),
        ("(p | q) & r", lambda p, q, r: (p or q) and r),
        ("!p | q", lambda p, q, r: not p or q),
        ("!(p&!q&r)", lambda p, q, r: not (p and not q and r)),
        (" ( !!p ) ", lambda p, q, r: p),
    ],
)
def test_truth_table(tmp_path, expression, is_high):
    levels = list(itertools.product((0, 1), repeat=3))
    expected = [address for address, row in enumerate(levels) if not is_high(*row)]
    assert selected(tmp_path, expression, levels) == expected


@pytest.mark.parametrize(
    ("expression", "other", "ids"),
    [("p | q", 1, []), ("p | q", 0, ["unknown-control"]), ("p & q", 1, ["unknown-control"])],
)
def test_an_unknown_input_matters_only_if_it_decides(tmp_path, expression, other, ids):
    wave = Wave(p=1, q=1).set(p=0, q=0).read(0, 1).set(p="x", q=other).wait(US).write(0, 0xF0)
    assert verdict(check(tmp_path, wave, "--pin", f"CE_n={expression}"))[1] == ids


def test_a_ram_on_the_same_strobes_is_left_out(tmp_path):
    wave = Wave(A=21).read(5, 1).write(0x100005, 7, pulse=20 * NS).read(0x100005, 7).read(5, 1)
    vcd = wave.vcd(names={"CE_n": "/MREQ"})
    assert verdict(check(tmp_path, vcd, "--pin", "CE_n=/MREQ"))[0] == 1
    checked = check(tmp_path, vcd, "--pin", "CE_n=/MREQ | A[20]", "--gtkw", "view.gtkw")
    assert verdict(checked) == (0, []) and "2 reads, 0 sampled, 0 writes" in checked.stdout
    assert "2 reads" in check(tmp_path, (tmp_path / "view.gtkw.vcd").read_text()).stdout


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("p|q&!r", "p | (q & !r)"),
        ("top|sel", "top|sel"),
        ("top|sel|p", "top|sel | p"),
        ("(!neg | addr(19))", "!neg | addr[19]"),
        ("!(cpu.go & @0)", "!(cpu.go & @0)"),
    ],
)
def test_names_in_an_expression(tmp_path, given, shown):
    checked = find(tmp_path, "--pin", f"CE_n={given}", tb=f"{USUAL} p q r top|sel !neg 0", cpu="go")
    assert pin_map(checked)["CE_n"] == shown, checked.output


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("CE_n=p |", "needs a signal at its end"),
        ("CE_n=p || q", "needs a signal before '| q'"),
        ("CE_n=(p | q", "needs ')' at its end"),
        ("CE_n=p | q)", "needs & or | before ')'"),
        ("CE_n=p | s", "no signal 's'"),
        ("CE_n=p | 1", "no signal '1'"),
        ("CE_n=p | addr", "it takes single signals, and addr has 20 bits"),
        ("CE_n=" + "(" * 40 + "p" + ")" * 40, "it is too long"),
        ("CE_n=p" + " & p" * 50, "it is too long"),
        ("CE_n=" + " & ".join(f"wide[{bit}]" for bit in range(33)), "it is too long"),
        ("A=p | q", "no signal 'p | q'"),
    ],
)
def test_a_bad_expression(tmp_path, given, cause):
    checked = find(tmp_path, "--pin", given, tb=f"{USUAL} p q wide[39:0]")
    assert checked.returncode == 2 and cause in checked.stderr, checked.output


# A latch


class Multiplexed(Wave):
    """The low address is on DQ until ALE falls, and the upper lines then show something else."""

    def __init__(self, idle=0, hold_ps=20 * NS, **widths):
        super().__init__(**{"A": 11, "DQ": 8, "ALE": 1} | widths)
        self.idle, self.hold_ps = idle, hold_ps
        self.changes[0]["ALE"] = idle

    def latch(self, address):
        upper, lower = divmod(address, 1 << self.widths["DQ"])
        self.set(ALE=1 - self.idle).wait(20 * NS).set(A=upper, DQ=lower).wait(60 * NS)
        return self.set(ALE=self.idle).wait(self.hold_ps).set(A=0, DQ="z").wait(20 * NS)

    def read(self, address, answer):
        return Wave.read(self.latch(address), 0, answer)

    def write(self, address, data, pulse=120 * NS):
        return Wave.write(self.latch(address), 0, data, pulse)

    def text(self, start=0):
        return self.vcd(start, names={"A": "A [18:8]", "DQ": "AD [7:0]"})


def latched(folder, content, *arguments, latch="ALE", part=BYTE_WIDE):
    return check(folder, content, "--latch", latch, "--set", "trace=trace", *arguments, part=part)


@pytest.mark.parametrize(
    ("wave", "latch"),
    [(Multiplexed(), "ALE"), (Multiplexed(idle=1), "!ALE"), (Multiplexed(hold_ps=0), "ALE")],
)
def test_commands_and_reads_have_the_latched_address(tmp_path, wave, latch):
    wave.programs(0x12345, 0x5A).read(0x12346, 0x11)
    checked = latched(tmp_path, wave.text(), latch=latch)
    assert verdict(checked) == (0, []), checked.output
    assert {"program 12345 <- 5A", "read 12346 -> 11"} <= set(cycles(tmp_path))
    wave.read(0x12346, 0x12)
    assert verdict(latched(tmp_path, wave.text(), latch=latch)) == (1, ["read-mismatch"])


@pytest.mark.parametrize(
    ("select", "line"),
    [("!A[18]", 18), ("!A[19]", 19), ("!AD[7]", 7), ("!(A[19] & go)", 19), ("!go | !AD[7]", 7)],
)
def test_a_chip_select_is_decoded_from_the_latched_address(tmp_path, select, line):
    wave = Multiplexed(A=12, go=1).set(go=1)
    wave.read(1 << line | 1, 0x11).read(2, 0xA2).write(1 << line, 0x70, pulse=20 * NS)
    text = wave.vcd(names={"A": "A [19:8]", "DQ": "AD [7:0]"})
    checked = latched(tmp_path, text, "--pin", f"CE_n={select}")
    assert checked.returncode == 1 and "tWP" in checked.ids(), checked.output
    reads = [cycle for cycle in cycles(tmp_path) if cycle.startswith("read")]
    assert reads == [f"read {1 << line & 0x7FFFF | 1:05X} -> 11"]
    assert pin_map(checked)["CE_n"].endswith(", with the latched address")


def test_no_other_strobe_takes_a_data_line(tmp_path):
    pins = "--pin=DQ=AD", "--pin=OE_n=OE_n | AD[7]"
    checked = latched(tmp_path, Multiplexed().read(1, 2).text(), *pins)
    assert checked.returncode == 2 and "cannot be both DQ and OE_n" in checked.stderr


def test_a_capture_is_checked_from_the_first_address(tmp_path):
    wave = Multiplexed().read(1, 0x11).read(2, 0x22)
    checked = latched(tmp_path, wave.text(1090 * NS), "--resolution", "10ns")
    assert verdict(checked) == (0, []) and cycles(tmp_path) == ["read 00002 -> 22"]
    assert "1 pulse of OE# or WE# came before" in texts(checked, "unchecked")[0]


def test_an_address_does_not_last_across_a_gap(tmp_path):
    wave = Multiplexed().read(1, 0x11).read(2, 0x22).read(3, 0x33)
    before = wave.text().split(f"#{1460 * NS}\n")[0]
    after = wave.text(1550 * NS).split("$enddefinitions $end\n")[1].replace("\n", "\n$dumpon\n", 1)
    latched(tmp_path, f"{before}#{1400 * NS}\n$dumpoff\n$end\n{after}")
    assert cycles(tmp_path) == ["read 00001 -> 11", "read 00003 -> 33"]


def test_a_latch_that_never_closes_is_no_pass(tmp_path):
    checked = latched(tmp_path, Multiplexed(idler=1).read(1, 2).text(), latch="idler")
    assert checked.returncode == 2 and "it never falls" in checked.stderr


def test_a_multiplexed_bus_without_the_latch(tmp_path):
    text = Multiplexed().read(1, 2).text()
    assert "add --latch ALE" in check(tmp_path, text, "--pin", "DQ=AD", part=BYTE_WIDE).stdout
    checked = check(tmp_path, text, "--pin", "DQ=AD", "--pin", "A[7:0]=AD", part=BYTE_WIDE)
    assert checked.returncode == 2 and "add --latch SIGNAL" in checked.stderr


def test_a_wide_bus_must_say_how_it_counts(tmp_path):
    wave = Multiplexed(A=5, DQ=16).read(0x12346, 0xBEEF)
    text = wave.vcd(names={"A": "upper [20:16]", "DQ": "AD [15:0]"})
    refused = latched(tmp_path, text, "--pin", "A[19:15]=upper", "--pin", "A0=0", part=PART)
    assert refused.returncode == 2 and "if they count bytes" in refused.stderr
    latched(tmp_path, text, "--pin", "A=upper,AD[15:1]", part=PART)
    assert cycles(tmp_path) == ["read 091A3 -> BEEF"]


def test_the_lowest_line_of_byte_mode_is_latched_too(tmp_path):
    wave = Multiplexed(A=13).read(0x101, 0x22).read(0x100, 0x11)
    text = wave.vcd(names={"A": "upper [12:0]", "DQ": "AD [7:0]"})
    pins = "BYTE_n=0", "DQ[7:0]=AD", "A-1=AD[0]", "A=upper,AD[7:1]"
    checked = latched(tmp_path, text, *(f"--pin={pin}" for pin in pins), part=PART)
    assert cycles(tmp_path) == ["read 000101 -> 22", "read 000100 -> 11"], checked.output


def test_a_part_with_its_own_latch_refuses_another(tmp_path):
    checked = find(tmp_path, "--latch", "ale", part="MT28GU256AAA2", tb=f"{USUAL} ale")
    assert checked.returncode == 2 and "give --pin ADV_n=ale" in checked.stderr


# Open ports


@pytest.mark.parametrize("port", ["RESET_n", "BYTE_n"])
def test_only_a_norsim_instance_reads_an_open_port_as_high(tmp_path, port):
    def result(level, **others):
        wave = Wave(**{port: 1}, **others)
        wave.changes[0][port] = level
        return verdict(check(tmp_path, wave.read(0, 1).write(0, 0xF0)))

    assert result("z", dq_valid=1, violation=8) == (0, [])
    assert "unknown-control" in result("x", dq_valid=1, violation=8)[1]
    assert "unknown-control" in result("z")[1]
