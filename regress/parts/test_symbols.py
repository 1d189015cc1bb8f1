"""A datasheet's symbol gives the row that it means, and a hint never names another one."""

import re

import pytest

from harness import ROOT, norsim
from parts.described import part_names, rows, settings

AMD, J3, P30 = "S29GL128N10-01", "28F128J3D-75", "28F128P30T-65"

# A row, and the other symbols that the datasheets print for it.
SYMBOLS = {
    AMD: {
        "tRC": "tAVAV Trc",
        "tACC": "tAVQV Taa TAA",
        "tPACC": "tAVQV1 tPAGE Tpa",
        "tOH": "tAXQX tEHQX tGHQX",
        "tCEPH": "tEHEL2 tEPH",
        "tOEPH": "tGHGL2 tOPH",
        "tASO": "tAXGL",
        "tAHT": "tGHAX tEHAX",
        "tELFL": "tELBL",
        "tELFH": "tELBH",
        "tFLQZ": "tBLQZ",
        "tFLQV": "tBLQV",
        "tFHQV": "tBHQV",
        "tWC": "tAVAV Tcwc",
        "tAS": "tAVWL tAVEL",
        "tAH": "tWLAX tELAX",
        "tDS": "tDVWH tDVEH",
        "tDH": "tWHDX tEHDX",
        "tWP": "tWLWH Twp",
        "tCP": "tELEH Tcep Tcepw",
        "tWPH": "tWHWL tWHDL",
        "tCPH": "tEHEL Tceph Tcepwh",
        "tOEH": "tWHGL tEHGL tOEHL",
        "tOEH (polling)": "tWHGL2",
        "tSR/W": "Tsrw",
        "tBUSY": "tWHRL tEHRL TBY",
        "tRB": "tRHEL tRHGL tRHWL TBR Trb1",
        "tRP": "tPLPH tPLPX Trp2",
        "tRH": "tPHEL tPHGL TRHR",
        "tREADY": "tPLRH tPLYH TRY Tready1",
        "tVCS": "tVCHEL tVCHWL TPU-WRITE",
        "tVCCPH": "tVCHPH",
        "tVLHT": "tRSP Tvhhwl",
    },
    J3: {
        "tAVWH": "tAVEH",
        "tWHAX": "tEHAX",
        "tWP": "tWLEH tELWH",
        "tWPH": "tWHEL tEHWL",
        "tCPH": "tEHEL",
        "tWHGL": "tEHGL",
        "tPHWL": "tPHEL",
        "tVPWH": "tVPEH",
    },
    P30: {
        "tCEZ": "tEHQZ",
        "tOEZ": "tGHQZ",
        "tAAS": "tAVVH tAVLH",
        "tAAH": "tVHAX tLHAX",
        "tCLAH": "tELVH tELLH",
        "tAVDP": "tVLVH tLLLH",
        "tVLQV": "tLLQV",
        "tACS": "tAVCH tAVKH",
        "tACH": "tCHAX tKHAX",
        "tCES": "tELCH tELKH",
        "tAVSC": "tVLCH tLLKH",
        "fCLK": "tCLK tKHKH",
        "tCH/CL": "tKHKL tKLKH",
        "tBACC": "tCHQV tKHQV",
        "tBDH": "tCHQX tKHQX",
        "tRACC": "tCHTV tKHTV",
        "tCHTX": "tKHTX",
        "tCR": "tELTV",
        "tWHVL": "tWHLL",
        "tVPWH": "tVPHWH tVPHEH",
        "tBHWH": "tWPHWH tWPHEH",
        "tQVVL": "tQVVPL",
        "tQVBL": "tQVWPL",
        "tPLRH": "tPLWL tPLGL",
    },
}


@pytest.mark.parametrize("like", SYMBOLS)
def test_each_symbol_gives_its_row(describe, like):
    before = rows(norsim("describe", like))
    for row, symbols in SYMBOLS[like].items():
        number, unit = before[row].replace("none", "1 ns").split()
        value = f"{float(number) + 1:g} {unit}"
        for symbol in symbols.split():
            assert (symbol, rows(describe(f"like = {like}\n{symbol} = {value}"))[row]) == (
                symbol,
                value,
            )


def test_every_symbol_that_describe_prints_gives_its_row(describe):
    seen = {("tIACC", "tACC")}  # The G18's tACC is no other part's.
    for name in part_names():
        for key, value in settings(norsim("describe", name)).items():
            row, _, symbol = key.partition(" as ")
            is_sum = "+" in symbol
            if symbol and not is_sum and (row, symbol) not in seen:
                seen.add((row, symbol))
                number, unit = value.split(", ")[-1].split()
                longer = f"{float(number) + 0.5:g} {unit}"
                found = rows(describe(f"like = {name}\n{symbol} = {longer}"))[row]
                assert (symbol, found != value) == (symbol, True)


@pytest.mark.parametrize(
    ("like", "lines", "expected"),
    [
        (P30, "tEHEL = 25 ns", {"tEHEL": "25 ns", "tCPH": "20 ns"}),
        (P30, "tAVAV = 70 ns", {"tRC": "70 ns", "tWC": "none"}),
        (AMD, "tEHEL = none", {"tCPH": "30 ns"}),
        (J3, "tEHGL = 40 ns", {"tWHGL": "40 ns", "tOEH": "none"}),
        (AMD, "Tceph = 25 ns", {"tCPH": "25 ns", "tCEPH": "20 ns"}),
        (AMD, "TCEPH = 25 ns", {"tCPH": "30 ns", "tCEPH": "25 ns"}),
        (AMD, "tAVAV = 110 ns\ntWC = 90 ns", {"tRC": "110 ns", "tWC": "90 ns"}),
        (AMD, "tWC = 90 ns\ntAVAV = 110 ns", {"tRC": "110 ns", "tWC": "90 ns"}),
        (AMD, "tRC = 110 ns\ntAVAV = 110 ns\ntAVAV = 110 ns", {"tRC": "110 ns", "tWC": "110 ns"}),
        (AMD, "tAVWL = 5 ns\ntAVEL = 5 ns", {"tAS": "5 ns"}),
        (P30, "tEHEL = 25 ns\nburst_mode = no\ntDF = 9 ns\ntRP (busy) = 25 us", {"tCPH": "25 ns"}),
    ],
)
def test_the_kind_of_part_and_the_other_lines_decide(describe, like, lines, expected):
    found = rows(describe(f"like = {like}\n{lines}"))
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize(("own_line", "expected"), [("", "17 ns"), ("tCPH = 25 ns", "25 ns")])
def test_a_line_that_a_family_may_mean_for_its_burst_part_yields(describe, own_line, expected):
    family = f"name = A1, A2\n{own_line}\ntEHEL = 17 ns\n[1]\nlike = {J3}\n[2]\nlike = {P30}\n"
    assert rows(describe(family, "my.part:A1"))["tCPH"] == expected
    assert rows(describe(family, "my.part:A2"))["tEHEL"] == "17 ns"


def test_the_like_parts_symbol_outranks_an_id_that_it_lacks(describe):
    base = f"like = {AMD}\ntVLHT as tRRB = 4 us"
    found = rows(describe("like = base.part\ntRRB = 5 us", base=base))
    assert (found["tVLHT"], found["tRRB"]) == ("5 us", "none")


def refusal(describe, line):
    result = describe(f"like = {AMD}\n{line}")
    assert (result.returncode, result.stdout) == (2, "")
    return result.stderr


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("tAVWL = 5 ns\ntAVEL = 0 ns", "line 2 has given tAS already, with another value"),
        ("tWHWH1 = 7 us", "give byte_program_time or word_program_time"),
        ("TSE = 25 ms", "give sector_erase_time"),
        ("Tbal = 50 us", "give erase_window_time"),
        ("tVIDR = 500 ns", "which the model does not check; leave the line out"),
        ("buffer_size = 32 bytes", "give write_buffer"),
        ("sector_erase_tme = 1 s, 2 s", "the nearest is sector_erase_time,"),
        ("lik = x", "the nearest is like,"),
        ("suspend = no", "the nearest is erase_suspend or "),
    ],
)
def test_a_word_that_is_no_key_is_told_what_to_write(describe, line, advice):
    assert advice in refusal(describe, line)


@pytest.mark.parametrize(
    "key", ["tAVEX", "tWHGH", "tDV", "tACC2", "vcc_pin", "lacks_dq3", "dq5", "spb", "colour"]
)
def test_a_key_that_is_only_spelt_alike_is_not_offered(describe, key):
    text = refusal(describe, f"{key} = 1 ns")
    assert f"there is no key '{key}'" in text and "nearest" not in text


def test_the_advice_names_only_keys_that_exist():
    source = (ROOT / "vpi/parts/symbols.c").read_text()
    manual = (ROOT / "docs/part-keys.md").read_text()
    named = re.findall(r"(?:give|or|and) (\w+_(?:time|id|buffer))", source)
    assert named and [key for key in named if f"- `{key}` " not in manual] == []
