"""The P30 and the G18 by ball, wired up from datasheet_pins.txt, and in the split and clocked
forms. The script players have the modules by signal name."""

import re

import pytest

from harness import ROOT, norsim
from waveforms.dumps import traces_of
from wrappers import assert_passed, build, datasheet_pins, keep_source

SOCKETS = {
    "separate": ("easybga64_pins", "MT28GU01GAAA1"),
    "multiplexed": ("easybga64_mux_pins", "MT28GU01GAAA2"),
}
NETS = {"WAIT": "wait_pin", "CLK": "clk", "VPP": "vpp", "NC": "oe_n"}
NETS |= {f"{pin}#": f"{pin.lower()}_n" for pin in ("OE", "WE", "ADV", "RST", "WP")}
SUPPLIES = {"VCC": "~", "VCCQ": "~", "VSS": ""}
SUPPLY_BALLS = 9


def socket(number, name, module, part):
    supplies = iter(range(SUPPLY_BALLS))

    def net_of(signal):
        if signal in SUPPLIES:
            return f"{SUPPLIES[signal]}broken[{next(supplies)}]"
        if line := re.fullmatch(r"(A|D)Q?(\d+)", signal):
            return f"{line[1].lower()}[{line[2]}]"
        return f"ce_n[{number}]" if signal == "CE#" else NETS[signal]

    ports = ", ".join(f".{ball}({net_of(to)})" for ball, to in datasheet_pins()[module].items())
    return f'  norsim_{module} #(.PART("{part}")) {name} ({ports});\n'


def board(simulator):
    sockets = (socket(i, name, *chip) for i, (name, chip) in enumerate(SOCKETS.items()))
    template = (ROOT / "regress/wrappers/easybga_tb.v").read_text()
    text = template.replace("  // SOCKETS\n", "".join(sockets))
    return build(simulator, keep_source("easybga", text))


@pytest.mark.parametrize("device", range(4), ids=[*SOCKETS, "split", "clocked"])
def test_every_pin(simulator, device):
    supplies = SUPPLY_BALLS if device < len(SOCKETS) else 1
    # The bench gives the part 8 clocks after each supply ball is mended, and not 300 us.
    run = board(simulator).run(f"+device={device}", f"+supplies={supplies}", "+norsim.tVCCPH=160ns")
    assert_passed(
        run, "locked", "protected-sector", "read-in-reset", *["read-unpowered"] * supplies
    )


@pytest.mark.parametrize(
    ("name", "part", "advice"),
    [
        ("separate", "MT28GU256AAA2", "use norsim_easybga64_mux, or by pin number"),
        ("multiplexed", "PC28F256P30TF", "use norsim_easybga64, or by pin number"),
    ],
)
def test_a_part_with_the_other_bus_is_refused(name, part, advice):
    run = board("icarus").run("+device=0", "+supplies=0", f"+norsim.{name}.part={part}")
    assert (run.returncode, run.ids()) == (1, ["bad-part"])
    assert advice in run.output


def test_a_view_has_the_pins_of_its_module(tmp_path):
    dump = tmp_path / "board.vcd"
    board("icarus").run("+device=0", "+supplies=0", f"+waves={dump}").check()
    for name, (module, _) in SOCKETS.items():
        by_name, by_dump = (
            {
                t
                for t in traces_of(norsim("gtkw", f"tb.{name}", *how).check().stdout)
                if t[:2] == "tb"
            }
            for how in (["--module", module], ["--dump", dump])
        )
        buses = ["A[25:16]", "ADQ[15:0]"] if name == "multiplexed" else ["A[25:0]", "DQ[15:0]"]
        assert by_name == by_dump
        assert {f"tb.{name}.{pin}" for pin in ("ADV_n", "WAIT", "RST_n", "VPP", *buses)} <= by_dump
