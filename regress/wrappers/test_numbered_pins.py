"""Each module by pin number, wired up from datasheet_pins.txt. The modules by name that
pinouts_tb.v lacks are on the same board."""

import re
from typing import NamedTuple

import pytest

from harness import ROOT, norsim
from waveforms.dumps import traces_of
from wrappers import BFM, build, datasheet_pins, keep_source

# The largest part of each, so that every pin counts. Intel's parts have their own tests.
PARTS = {
    "dip32_pins": "Am29F040B-55",
    "tsop32_pins": "SST39SF040-55",
    "tsop32_reverse_pins": "Am29F040B-70",
    "tsop40_pins": "MBM29LV017-80",
    "tsop40_5v_pins": "Am29F016D-70",
    "so44_pins": "Am29LV160DT-70",
    "so44_x8_pins": "Am29F016D-70",
    "tsop48_pins": "S29GL064N90-04",
    "tsop48_reverse_pins": "Am29LV160DB-70",
    "tsop48_x8_pins": "Am29F016D-90",
    "tsop48_x16_pins": "S29GL064N90-07",
    "tsop56_pins": "JS28F00AM29EWL",
    "fbga48_pins": "MBM29LV017-80",
    "fbga48_x16_pins": "S29GL064N90-04",
    "bga64_pins": "PC28F00BM29EWH",
    "fbga56_pins": "MX29GL256FD-11",
    "wfbga48_pins": "SST39VF1601C-70",
    "dip32": "SST39SF040-70",
    "tsop56": "S29GL512N11-02",
}
# Smaller parts, and the pins that their datasheets' drawings mark NC though the module uses them.
SMALLER_PARTS = [
    ("dip32_pins", "SST39SF010A-55", "p1 p30"),
    ("tsop32_pins", "SST39SF010A-55", "p6 p9"),
    ("tsop48_pins", "Am29LV160DB-70", "p10 p13 p14"),
    ("tsop48_pins", "S29GL032N90-04", "p13"),
    ("tsop48_pins", "S29JL064J55", ""),
    ("tsop48_pins", "SST39VF1601C-70", "p10 p13 p47"),
    ("fbga48_x16_pins", "S29JL064J70", ""),
    ("fbga48_x16_pins", "SST39VF1601C-70", "c4 d3 f6"),
    ("tsop56_pins", "S29GL512N11-02", "p55"),
    ("tsop56_pins", "S29GL032N90-02", "p1 p2 p15 p55 p56"),
    ("fbga48_x16_pins", "Am29LV160DB-70", "b3 c4 d3"),
    ("bga64_pins", "S29GL512N11-02", "b1 g8"),
    ("bga64_pins", "S29GL032N90-02", "b1 b8 c5 c8 f8 g8"),
    ("bga64_pins", "S29GL032N90-04", "b1 b8 c5 c8 d8 f1 f8 g8"),
    ("bga64_pins", "S29GL064N90-04", "b1 b8 c8 d8 f1 f8 g8"),
]
NETS = {
    "OE#": "oe_n",
    "WE#": "we_n",
    "RESET#": "reset_n",
    "BYTE#": "byte_n",
    "WP#": "wp_n",
    "ACC": "1'b1",
    "RY/BY#": "ready",
    "NC": "unused",
}
SUPPLIES = {"VCC": "~", "VIO": "~", "VSS": ""}
PINOUTS = datasheet_pins() | {
    "dip32": {"A": "A18-0", "DQ": "DQ7-0", "CE_n": "CE#", "OE_n": "OE#", "WE_n": "WE#"},
    "tsop56": {"A": "A24-0", "DQ": "DQ15-0", "RY_BY_n": "RY/BY#"}
    | {f"{pin}_n": f"{pin}#" for pin in ("CE", "OE", "WE", "RESET", "BYTE", "WP")},
}


class Socket(NamedTuple):
    name: str
    module: str
    part: str
    pins: dict

    def lines_of(self, bus):
        numbers = re.findall(rf"(?<!\S){bus}(\d+)", " ".join(self.pins.values()))
        return max(map(int, numbers)) + 1

    def supply_pins(self):
        return [pin for pin, signal in self.pins.items() if signal in SUPPLIES]

    def net_of(self, number, pin):
        signal = self.pins[pin]
        if signal in SUPPLIES:
            return f"{SUPPLIES[signal]}broken[{self.supply_pins().index(pin)}]"
        if line := re.match(r"(A|DQ)(\d+)(-0)?", signal):
            return f"{line[1][0].lower()}[{line[2]}{':0' if line[3] else ''}]"
        return f"ce_n[{number}]" if signal == "CE#" else NETS[signal]

    def verilog(self, number):
        """Its instance, and what the bench needs to know of it."""
        ports = ", ".join(f".{pin}({self.net_of(number, pin)})" for pin in self.pins)
        has = [signal in self.pins.values() for signal in ("RESET#", "BYTE#", "WP#", "RY/BY#")]
        return f"""
  norsim_{self.module} #(.PART("{self.part}")) {self.name} ({ports});
  always @(describe) if (chosen == {number}) begin
    address_bits = {self.lines_of("A")};
    data_bits = {self.lines_of("DQ")};
    is_sst = {int(self.part.startswith("SST"))};
    supply_pins = {len(self.supply_pins())};
    {{has_reset, has_byte, has_wp, has_ready}} = 4'b{"".join(str(int(each)) for each in has)};
  end
  always @(look) if (chosen == {number}) stored = {self.name}.peek{self.lines_of("DQ")}(looked_at);
"""


SOCKETS = [Socket(module, module, part, PINOUTS[module]) for module, part in PARTS.items()] + [
    Socket(f"smaller_{number}", module, part, PINOUTS[module] | dict.fromkeys(pins.split(), "NC"))
    for number, (module, part, pins) in enumerate(SMALLER_PARTS)
]


def bench(simulator):
    template = (ROOT / "regress/wrappers/numbered_pins_tb.v").read_text()
    sockets = "".join(socket.verilog(number) for number, socket in enumerate(SOCKETS))
    text = template.replace("  // SOCKETS\n", sockets)
    return build(simulator, keep_source("numbered_pins", text), BFM)


def test_every_module_is_typed_a_second_time_and_has_a_part():
    modules = {path.stem for path in (ROOT / "rtl-wrappers").glob("*_pins.v")}
    assert {f"norsim_{module}" for module in datasheet_pins()} == modules
    of_intel = {module for module in modules if "_j3" in module or "easybga" in module}
    assert {f"norsim_{module}" for module in PARTS} >= modules - of_intel


def assert_every_pin_works(board, number, unused):
    socket = SOCKETS[number]
    # The bench breaks each supply pin with RESET# high, which the M29EW does not allow.
    options = "+norsim.program_speedup=10", "+norsim.waive=tPS"
    run = board.run(f"+device={number}", f"+unused={unused}", *options)
    case = f"{socket.part} in {socket.module}, with its unused pins {unused}"
    assert run.returncode == 0 and "PASS" in run.stdout.splitlines(), f"{case}\n{run.output}"
    assert run.ids() == [
        *["protected-sector"] * ("WP#" in socket.pins.values()),
        *["read-in-reset"] * ("RESET#" in socket.pins.values()),
        *["read-unpowered"] * len(socket.supply_pins()),
    ], case


def test_every_pin(simulator):
    board = bench(simulator)
    for number in range(len(SOCKETS)):
        assert_every_pin_works(board, number, "open")


def test_a_pin_that_is_not_connected_inside_may_be_tied_to_anything(simulator):
    board = bench(simulator)
    for number, socket in enumerate(SOCKETS):
        if "NC" in socket.pins.values():
            for unused in "low", "high", "unknown", "toggling":
                assert_every_pin_works(board, number, unused)


@pytest.mark.parametrize(
    ("module", "part", "advice"),
    [
        ("tsop40_pins", "Am29F016D-70", "norsim_tsop40_5v_pins, norsim_tsop48_x8_pins"),
        ("tsop48_pins", "S29GL064N90-06", "or by pin number norsim_tsop48_x16_pins"),
        ("tsop32_reverse_pins", "SST39SF040-70", "use norsim_dip32, or"),
        ("dip32", "Am29LV160DB-120", "norsim_tsop48_reverse_pins, norsim_fbga48_x16_pins"),
    ],
)
def test_a_part_with_other_pins_is_refused(module, part, advice):
    run = bench("icarus").run("+device=0", f"+norsim.{module}.part={part}")
    assert run.returncode != 0 and "bad-part" in run.ids()
    assert advice in run.output


@pytest.mark.parametrize(("model", "is_powered"), [("03", True), ("01", False), ("02", False)])
def test_grounded_vio_balls_go_by_the_part_that_a_plusarg_names(simulator, model, is_powered):
    part = f"+norsim.{SOCKETS[-1].name}.part=S29GL064N90-{model}"
    run = bench(simulator).run(f"+device={len(SOCKETS) - 1}", "+unused=low", part)
    assert ("write-inhibited" not in run.ids()) == is_powered, run.output


def test_a_view_names_only_signals_that_its_module_has(tmp_path):
    dump = tmp_path / "board.vcd"
    bench("icarus").run("+device=0", f"+waves={dump}").check()
    for module in PARTS:
        by_name, by_dump = (
            traces_of(norsim("gtkw", f"tb.{module}", *how).check().stdout)
            for how in (["--module", module], ["--dump", dump])
        )
        by_name = [trace for trace in by_name if trace.startswith("tb")]
        assert set(by_name) - set(by_dump) == set(), module
        assert any(".DQ[" in trace for trace in by_dump), module
