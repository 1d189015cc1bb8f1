"""Finding the pins by name, --pin and --scope, and recordings that lack lines."""

import pytest

from harness import NS, US
from replay.waves import Wave, check, cycles, pin_map, texts, verdict

PINS = "CE_n", "OE_n", "WE_n", "A", "DQ"
USUAL = "ce_n oe_n we_n addr[19:0] dq[15:0]"


def declare(scope, signals, codes):
    lines = [f"$scope module {scope} $end"]
    for name in signals.split():
        high, _, low = name.rstrip("]").partition("[")[2].partition(":")
        width = abs(int(high) - int(low)) + 1 if low else 1
        lines.append(f"$var wire {width} c{next(codes)} {name} $end")
    return "\n".join([*lines, "$upscope $end"])


def find(folder, *arguments, part="MBM29F160TE70", **scopes):
    """Runs on a header alone."""
    codes = iter(range(1000))
    header = [declare(scope, signals, codes) for scope, signals in scopes.items()]
    vcd = "\n".join(["$timescale 1ns $end", *header, "$enddefinitions $end", ""])
    return check(folder, vcd, *arguments, part=part)


def advice(checked):
    assert checked.returncode == 2 and not pin_map(checked)
    return [line.split(None, 1)[1] for line in checked.stderr.splitlines() if "  --" in line]


@pytest.mark.parametrize(
    "names",
    [
        "flash_ce_n flash_oe_n flash_we_n flash_addr[19:0] flash_dq[15:0]",
        "FL_CE_N FL_OE_N FL_WE_N FL_ADDR[19:0] FL_DQ[15:0]",
        "nCE nOE nWE A[19:0] D[15:0]",
        "/CE /OE /WE Address[19:0] Data[15:0]",
        "CE# OE# WE# ADR[19:0] IO[15:0]",
        "CE OE WE A[19:0] DQ[15:0]",
        "~CS ~RD ~WR A[19:0] DB[15:0]",
        "CEb OEb WEb a[19:0] dq[15:0]",
        "oFLASH_CE_N oFLASH_OE_N oFLASH_WE_N oFLASH_A[19:0] FLASH_DQ[15:0]",
        "nor_cs0_n_o nor_oe_n_o nor_we_n_o nor_adr_o[19:0] nor_dat_io[15:0]",
        "io_flashCeN io_flashOeN io_flashWeN io_flashAddr[19:0] io_flashData[15:0]",
        "u/bpi_ce_l_OBUF u/bpi_oe_l_OBUF u/bpi_we_l_OBUF u/bpi_a_OBUF[19:0] u/bpi_dq_IBUF[15:0]",
        "CENeg OENeg WENeg A[19:0] DQ[15:0]",
        "E_n G_n W_n A[19:0] DQ[15:0]",
    ],
)
def test_usual_names(tmp_path, names):
    others = "clk rst wb_we_i wb_adr_i[31:0] wb_dat_o[31:0] dq_oe ready"
    assert pin_map(find(tmp_path, tb=f"{others} {names}")) == dict(
        zip(PINS, names.split(), strict=True)
    )


@pytest.mark.parametrize(
    ("names", "found"),
    [
        (f"{USUAL} reset_n byte_n wp_n ry_by_n", "reset_n byte_n wp_n ry_by_n"),
        (f"{USUAL} nRST /BYTE WP#/ACC RY/BY#", "nRST /BYTE WP#/ACC RY/BY#"),
        (f"{USUAL} reset rst ready busy", ""),
        ("fl_ce_n fl_oe_n fl_we_n a[19:0] d[15:0] rst_n fl_ready", "fl_ready"),
        ("fl_ce_n fl_oe_n fl_we_n a[19:0] d[15:0] rst_n fl_rst_n", "fl_rst_n"),
        ("FlashCS MemOE MemWR MemAdr[19:0] MemDB[15:0] RamCS FlashRp", "FlashRp"),
    ],
)
def test_pins_that_may_be_missing(tmp_path, names, found):
    assert list(pin_map(find(tmp_path, tb=names)).values())[5:] == found.split()


def test_a_bus_that_is_shared_with_ram(tmp_path):
    names = "sram_ce_n sram_oe_n flash_ce_n flash_oe_n mem_we_n mem_addr[22:0] mem_data[31:0]"
    found = "flash_ce_n flash_oe_n mem_we_n mem_addr[19:0] mem_data[15:0]"
    assert list(pin_map(find(tmp_path, tb=names)).values()) == found.split()


def test_two_chips_are_not_guessed_between(tmp_path):
    names = "flash0_ce_n flash1_ce_n flash0_oe_n flash1_oe_n we_n a[19:0] dq[15:0]"
    assert advice(find(tmp_path, tb=names))[:2] == [
        "--pin CE_n=flash0_ce_n",
        "--pin CE_n=flash1_ce_n",
    ]
    assert pin_map(find(tmp_path, "--pin", "CE_n=flash1_ce_n", tb=names))["OE_n"] == "flash1_oe_n"


def test_two_scopes_are_not_guessed_between(tmp_path):
    scopes = {"left": USUAL, "right": USUAL, "cpu": "we_n addr[19:0]"}
    assert advice(find(tmp_path, **scopes)) == ["--scope left", "--scope right"]
    assert "in the scope right" in find(tmp_path, "--scope", "right", **scopes).stdout
    assert "--scope cpu" in advice(find(tmp_path, "--scope", "middle", **scopes))


def test_a_scope_may_be_named_by_the_end_of_a_flattened_path(tmp_path):
    checked = find(tmp_path, "--scope", "right", **{"top.left": USUAL, "top.right": USUAL})
    assert "in the scope top.right" in checked.stdout


def test_a_norsim_instance_is_the_chip(tmp_path):
    ports = "CE_n OE_n WE_n A[22:0] dq_in[15:0] dq_out[15:0] dq_oe[15:0] dq_valid violation[255:0]"
    found = pin_map(find(tmp_path, tb=USUAL, flash=ports))
    assert (found["DQ"], found["DQ_OUT"]) == ("dq_in[15:0]", "dq_out[15:0]")


def test_split_data_is_not_guessed(tmp_path):
    checked = find(tmp_path, tb="ce_n oe_n we_n a[19:0] dq_i[15:0] dq_o[15:0]")
    assert advice(checked) == ["--pin DQ=dq_i", "--pin DQ=dq_o"]
    assert "DQ_OUT" in checked.stderr


def test_the_other_side_of_a_controller_does_not_stand_in_for_split_data(tmp_path):
    names = "fl_ce_n fl_oe_n fl_we_n fl_a[19:0] data[15:0] fl_dq_i[15:0] fl_dq_o[15:0]"
    assert "--pin DQ=fl_dq_o" in advice(find(tmp_path, tb=names))


def test_a_counter_is_not_taken_for_the_address(tmp_path):
    assert advice(find(tmp_path, tb=f"{USUAL} a[31:0]")) == ["--pin A=addr", "--pin A=a"]


@pytest.mark.parametrize("chip", ["sram", "spi_flash"])
def test_the_pins_of_another_kind_of_chip_must_be_asked_for(tmp_path, chip):
    names = " ".join(f"{chip}_{name}" for name in USUAL.split())
    assert f"--pin CE_n=tb.{chip}_ce_n" in advice(find(tmp_path, tb=names))
    asked = find(tmp_path, "--pin", f"CE_n={chip}_ce_n", tb=names)
    assert list(pin_map(asked).values()) == names.split()


def test_a_scope_with_more_pins_does_not_outrank_one_that_names_the_flash(tmp_path):
    flash = "fl_ce_n fl_oe_n fl_we_n fl_a[19:0] fl_dq_i[15:0] fl_dq_o[15:0]"
    assert advice(find(tmp_path, ram=USUAL, rom=flash)) == ["--scope ram", "--scope rom"]


@pytest.mark.parametrize(
    ("part", "address", "found"),
    [
        ("28F320J3D-75", "a[24:1]", "a[21:1],x"),
        ("MBM29F160TE70", "a[24:1]", "a[20:1]"),
        ("MBM29F160TE70", "a[21:16]", "a[19:16]" + ",x" * 16),
    ],
)
def test_an_address_that_does_not_start_at_0(tmp_path, part, address, found):
    checked = find(tmp_path, tb=f"ce_n oe_n we_n {address} dq[15:0]", part=part)
    assert pin_map(checked)["A"] == found


def test_long_names_are_listed_by_their_ends(tmp_path):
    assert "u/u/strobe" in find(tmp_path, tb="u/" * 30 + "strobe").stderr


def test_a_missing_strobe_lists_what_is_left(tmp_path):
    checked = find(tmp_path, tb="/MREQ /IORQ /RD /WR A[15:0] D[7:0]")
    assert checked.returncode == 2 and "add --pin CE_n=SIGNAL" in checked.stderr
    assert "not assigned to a pin: /MREQ, /IORQ\n" in checked.stderr


@pytest.mark.parametrize(
    ("given", "pin", "found"),
    [
        ("A=cpu.bus[21:1]", "A", "cpu.bus[20:1]"),
        ("A=bus", "A", "cpu.bus[19:0]"),
        ("a=up[0:7]", "A", "up[0:7]"),
        ("A=up[7:0]", "A", "up[7:0]"),
        ("A=L", "A", "L[2:0]"),
        ("A=1,0,L2,L0,L1,up[3]", "A", "1,0,L2,L[0:1],up[3]"),
        ("A[19:18]=0", "A", "0,0,addr[17:0]"),
        ("A0=!sel", "A", "addr[19:1],!sel"),
        ("CE#=!sel", "CE_n", "!sel"),
        ("WE_n=1", "WE_n", "1"),
        ("RP_n=/tb/sel", "RESET_n", "sel"),
    ],
)
def test_forms_of_a_given_pin(tmp_path, given, pin, found):
    checked = find(tmp_path, "--pin", given, tb=f"{USUAL} up[0:7] L0 L1 L2 sel", cpu="bus[31:0]")
    assert pin_map(checked)[pin] == found, checked.output


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("CE_n", "needs the form PIN=SIGNAL"),
        ("AVD_n=0", "with a pin of this part: CE_n OE_n WE_n A[19:0]"),
        ("A20=0", "with a pin of this part"),
        ("CE_n=ce_m", "no signal 'ce_m'; it has ce_n"),
        ("CE_n=addr", "the pin has 1 bit, and the signal 20"),
        ("A=addr[20:1]", "there is no bit 20"),
        ("CE_n=sel", "more than one signal is called 'sel'"),
    ],
)
def test_a_bad_given_pin(tmp_path, given, cause):
    checked = find(tmp_path, "--pin", given, tb=USUAL, one="sel", two="sel")
    assert checked.returncode == 2 and cause in checked.stderr, checked.output


def test_an_inverted_select_and_split_data_reach_the_model(tmp_path):
    wave = Wave(sel=1, q=16).set(sel=0).wait(US).set(sel=1, OE_n=0, q=0xCAFE, A=7).wait(US)
    wave.set(sel=0, OE_n=1).wait(US)
    check(tmp_path, wave, "--pin", "CE_n=!sel", "--pin", "DQ_OUT=q", "--set", "trace=trace")
    assert cycles(tmp_path) == ["read 00007 -> CAFE"]


def test_a_board_that_wires_only_the_low_byte(tmp_path):
    wave = Wave(A=21, DQ=8)
    wave.unlock_addresses = 0xAAA, 0x555
    wave.programs(0x10001, 0x5A)
    assert "--pin BYTE_n=0" in check(tmp_path, wave).stderr
    checked = check(tmp_path, wave, "--pin", "BYTE_n=0", "--set", "trace=trace")
    assert verdict(checked) == (0, []) and texts(checked, "unchecked") == []
    assert "program 010001 <- 5A" in cycles(tmp_path)


# Lines that were not probed


def partly(folder, wave, *omitted):
    content = wave.csv(5 * NS, omit=omitted)
    return check(folder, content, "--set", "trace=trace", name="run.csv")


def two_programs():
    return Wave().programs(0x105, 0x0F0F, US).programs(0x205, 0xF0F0, US).read(0x105, 0x0F0F)


def test_commands_are_decoded_from_a_few_lines(tmp_path):
    omitted = [*(f"A{bit}" for bit in range(5, 20)), *(f"DQ{bit}" for bit in range(8, 16))]
    checked = partly(tmp_path, two_programs().write(0, 0xF0, pulse=20 * NS), *omitted)
    assert verdict(checked) == (1, ["tWP"])
    address, data = texts(checked, "unchecked")
    assert "lacks A19..A5," in address and "lacks DQ15..DQ8," in data
    assert sum(line.startswith("program 00005") for line in cycles(tmp_path)) == 2


def test_probed_data_lines_are_still_compared(tmp_path):
    checked = partly(tmp_path, two_programs().read(0x205, 0xF1F0).read(0x205, 0x70F0), "DQ15")
    assert verdict(checked) == (1, ["read-mismatch"])


def test_strobes_alone_are_timed(tmp_path):
    wave = two_programs().read(9, 0, length=50 * NS).write(0, 0xF0, pulse=20 * NS)
    checked = partly(tmp_path, wave, *(name for name, pin, _ in wave.lines() if name != pin))
    assert verdict(checked) == (1, ["tCE", "tWP"])
    assert "nor any command" in texts(checked, "unchecked")[1]
