"""What each simulator shows of other drivers on DQ, with no help from the bench."""

import json
import re

import pytest

from harness.benches import build_bench

QUIET, TURNAROUND, CONTENTION = "quiet", "turnaround", "contention"
EXPECTED = {
    "alone": QUIET,
    "in turn": QUIET,
    "throughout": CONTENTION,
    "until valid": CONTENTION,
    "released late": CONTENTION,
    "released a little late": TURNAROUND,
    "driven early": TURNAROUND,
    "chips back to back": TURNAROUND,
    "both chips": CONTENTION,
    "both blank": CONTENTION,
    "zeros": CONTENTION,
    "declared zeros": CONTENTION,
}
# An OR of the drivers hides these.
ON_VERILATOR = EXPECTED | {"both blank": QUIET, "zeros": QUIET}


def verdicts(simulator, *flags):
    return verdicts_in(build_bench(simulator, "regress/sim/others_tb.v", flags=flags).run())


def verdicts_in(run):
    assert set(run.ids()) == {"contention"} and run.returncode != 0
    return {
        name: CONTENTION if fought == "1" else TURNAROUND if overlapped == "1" else QUIET
        for name, fought, overlapped in re.findall(r"^case (.*): (\d) (\d)$", run.stdout, re.M)
    }


def test_a_part_select_hides_when_a_driver_lets_go():
    assert verdicts("icarus", "-DSLICED") == EXPECTED | {"released late": TURNAROUND}


@pytest.mark.parametrize("wiring", ["PLAIN", "PULLED"])
def test_icarus_shows_them_all(wiring):
    assert verdicts("icarus", f"-D{wiring}") == EXPECTED


def test_verilator_shows_their_ones():
    assert verdicts("verilator", "-DPULLED") == ON_VERILATOR


@pytest.mark.parametrize(
    ("plusargs", "words", "tightest_ps"),
    [
        ("", "came on DQ during the 20.000 ns", 0),
        ("+later", "came on DQ during the 20.000 ns", 0),
        ("+later +declared", "was on DQ 5.000 ns after", 5000),
    ],
)
def test_a_driver_that_the_model_hides_gets_no_false_time(plusargs, words, tightest_ps, tmp_path):
    report = tmp_path / "report.json"
    bench = build_bench("icarus", "regress/sim/turnaround_tb.v")
    assert words in bench.run(f"+norsim.report={report}", *plusargs.split()).check().stdout
    margin = json.loads(report.read_text())["instances"][0]["margins"][-3]
    assert (margin["name"], margin["tightest_ps"]) == ("turnaround", tightest_ps)


def intrude(way, value, from_ns, until_ns, *plusargs):
    """The errors and notes about DQ that an intruder causes. intruder_tb.v has the times."""
    bench = build_bench("icarus", "regress/sim/intruder_tb.v", flags=[f"-D{way}"])
    run = bench.run(f"+value={value}", f"+from={from_ns}", f"+until={until_ns}", *plusargs)
    return re.findall(r"\[(contention|turnaround|tDS|unknown-data)\]", run.stdout)


@pytest.mark.parametrize(
    "way", ["PLAIN", "PULLED", "TRAN", "TRANSCEIVER", "SLICED", "FORCE", "FORCE_BIT"]
)
def test_icarus_sees_an_intruder_however_it_comes(way):
    assert intrude(way, "0FF0", 330, 380) == []
    assert intrude(way, "0FF0", 0, 560) == [CONTENTION, CONTENTION]
    assert intrude(way, "0FF0", 380, 560) == [CONTENTION]
    assert intrude(way, "1234", 380, 560) == [CONTENTION], "with the flash's own data"
    assert intrude(way, "0FF0", 440, 490) == [CONTENTION], "from under the flash's X"
    assert intrude(way, "0FF0", 480, 495) == [CONTENTION], "only while the data is valid"
    assert intrude(way, "0FF0", 510, 560) == [TURNAROUND], "while the flash lets go"


def test_icarus_sees_a_force_that_changes_nothing_at_first():
    assert intrude("FORCE", "zzzz", 0, 560) == [CONTENTION, CONTENTION]
    assert intrude("FORCE", "xxxx", 0, 560) == [CONTENTION, CONTENTION]
    assert intrude("FORCE", "zzzz", 380, 560) == [CONTENTION]
    assert intrude("FORCE", "xxxx", 440, 490) == [CONTENTION]


def test_icarus_sees_a_deposit_on_valid_data():
    assert intrude("DEPOSIT", "0FF0", 480, 495) == [CONTENTION]


@pytest.mark.parametrize("way", ["PLAIN", "PULLED", "TRAN", "FORCE", "DEPOSIT"])
def test_icarus_times_write_data_however_it_comes(way):
    assert intrude(way, "00F0", 560, 700, "+write") == []
    assert intrude(way, "00F0", 645, 700, "+write") == ["tDS"]


def hold_address(simulator, oe_ps, hold_ps):
    bench = build_bench(simulator, "regress/sim/address_hold_tb.v")
    return bench.run(f"+oe_ps={oe_ps}", f"+hold_ps={hold_ps}")


@pytest.mark.parametrize("simulator", ["icarus", "verilator"])
def test_an_address_that_the_parts_output_hides_has_not_left(simulator):
    """The G18's tVHGL is 2 ns, and its tVHAX 5 ns."""
    for oe_ps in 2000, 4999, 5000:
        run = hold_address(simulator, oe_ps, 5000).check()
        assert run.ids() == [] and run.stdout.count("3 reads") >= 3


def test_icarus_sees_an_address_leave_as_oe_falls():
    run = hold_address("icarus", 4999, 4999)
    late = {message.instance for message in run.messages if message.id == "tAAH"}
    assert late >= {"tb.plain", "tb.sliced"}
