"""Each entity has its Verilog module's interface, and each of its pins reaches the model."""

import re
import runpy
from functools import cache

import pytest

from harness import ROOT, build_vhdl, norsim
from harness.benches import BENCHES
from wrappers import datasheet_pins

LIBRARY = ROOT / "rtl-wrappers/vhdl"
MODULES = sorted(path.stem for path in ROOT.glob("rtl-wrappers/norsim_*.v"))
MODULES.remove("norsim_stepper")

# The bench's net for each name that a datasheet or a port has.
NETS = {
    "ce_n": "CE# CE_n CE0",
    "oe_n": "OE# OE_n",
    "we_n": "WE# WE_n",
    "reset_n": "RESET# RESET_n RST# RST_n RP# RP_n",
    "byte_n": "BYTE# BYTE_n",
    "wp_n": "WP# WP_n VPEN",
    "acc": "ACC VPP",
    "adv_n": "ADV# ADV_n AVD# AVD_n",
    "clk": "CLK",
    "low": "CE1 CE2",
    "ready": "RY/BY# RY_BY_n STS RDY WAIT WAIT_o",
    "open": "NC",
}
NET_OF = {name: net for net, names in NETS.items() for name in names.split()}
SUPPLIES = {"VCC": "whole", "VIO": "whole", "VCCQ": "whole", "VSS": "broken"}

SOCKET = """
    {name}_socket : block
        signal dq, twin_dq, twin_out         : word;
        signal ready, twin_ready             : std_logic := 'Z';
        signal level, is_driven, twin_supply : std_logic;
    begin
        dq          <= host_dq;
        twin_dq     <= host_dq;
        twin_dq     <= twin_out;
        twin_ready  <= level when is_driven = '1' else 'Z';
        twin_supply <= '1' when unsigned(broken and "{supply_mask:016b}") = 0 else '0';
        {name} : entity norsim.norsim_{name} generic map (PART => "{part}") port map ({ports});
        twin : entity norsim.norsim_device generic map (PART => "{part}", ADDRESS_BITS => 32)
            port map (a, twin_dq, twin_out, open, ce_n, oe_n, we_n, VCC => twin_supply,
                      ready => level, ready_oe => is_driven{twin_ports});
        postponed process (dq, twin_dq, ready, twin_ready, done)
            variable valid_reads      : natural;
            variable was_ready_driven : boolean;
        begin
            compare("{name}", dq, twin_dq, ready, twin_ready, {has_ready}, valid_reads,
                    was_ready_driven);
        end process;
    end block;
"""


def interface_of(text):
    """The names of an entity's generics, and its ports with their modes and bounds."""
    generics, _, ports = text.partition("end entity")[0].partition("port (")
    return (
        re.findall(r"^ +(\w+) +: ", generics, re.M),
        re.findall(r"^ +(\w+) +: (\w+) +std_logic(?:_vector\((.*?)\))?", ports, re.M),
    )


def test_the_entities_are_up_to_date():
    entities = dict(runpy.run_path(str(ROOT / "regress/tools/entities.py"))["entities"](ROOT))
    kept = set(LIBRARY.glob("*.vhd")) - {LIBRARY / "norsim_pkg.vhd", LIBRARY / "norsim_core.vhd"}
    assert {path: path.read_text() for path in kept} == entities, "run `make tables`"


@pytest.mark.parametrize("module", MODULES)
def test_an_entity_has_the_parameters_and_ports_of_its_module(module):
    head = (ROOT / f"rtl-wrappers/{module}.v").read_text().partition("\n);")[0]
    head = re.sub(r"//.*", "", head)
    generics, ports = interface_of((LIBRARY / f"{module}.vhd").read_text())
    assert generics == [*re.findall(r"parameter .*?(\w+) =", head), "NAME"]
    assert [
        (name.removesuffix("_o"), mode, bounds.replace(" downto ", ":").replace(" ", ""))
        for name, mode, bounds in ports
    ] == [
        (name, direction.removesuffix("put"), bounds.replace(" ", ""))
        for direction, bounds, name in re.findall(
            r"\b(input|output|inout)\b[^[\n]*?(?:\[(.*)\])? +(\w+),? *$", head, re.M
        )
    ]


@cache
def parts_by_module():
    """For each module, the part with the most address lines among those that it takes."""
    sizes = {}
    for row in norsim("parts").check().stdout.splitlines()[1:]:
        name, module = row.split()[0], row.split()[-1].removeprefix("norsim_")
        described = norsim("describe", name).check().stdout
        packages = re.search(r"^packages = ([\w, ]+)", described, re.M)[1].lower().split(",")
        size = re.search(r"(\d+) ([KMG])bit", row)
        for each in [module, *(f"{package.strip()}_pins" for package in packages)]:
            sizes.setdefault(each, {})[name] = int(size[1]) * 1024 ** " KMG".index(size[2])
    return sizes


def ports_by_number(pins):
    supply_pins = [pin for pin, signal in pins.items() if signal in SUPPLIES]
    ports = {}
    for pin, signal in pins.items():
        if line := re.match(r"(A|DQ)(\d+)", signal):
            ports[pin] = f"{line[1].lower()}({line[2]})"
        elif signal in SUPPLIES:
            ports[pin] = f"{SUPPLIES[signal]}({supply_pins.index(pin)})"
        else:
            ports[pin] = NET_OF[signal]
    return ports, len(supply_pins)


def ports_by_name(name):
    text = (LIBRARY / f"norsim_{name}.vhd").read_text()
    for generic, value in re.findall(r"(\w+_BITS) +: natural := (\d+)", text):
        text = text.replace(f"{generic} - 1", str(int(value) - 1))
    return {
        port: f"{'a' if port == 'A' else 'dq'}({bounds})" if bounds else NET_OF[port]
        for port, _, bounds in interface_of(text)[1]
    }, 0


def socket_of(name):
    pins = datasheet_pins().get(name)
    ports, supply_pins = ports_by_number(pins) if pins else ports_by_name(name)
    lines = max(map(int, re.findall(r"\ba\((\d+)", " ".join(ports.values())))) + 1
    sizes = parts_by_module()["tsop48" if name == "flash" else name]
    width = 16 if re.search(r"dq\(15\b", " ".join(ports.values())) and "j3" not in name else 8
    part = max((part for part in sizes if sizes[part] <= width << lines), key=sizes.get)
    twin_ports = {"RESET_n": "reset_n", "BYTE_n": "byte_n", "WP_n": "wp_n", "ACC": "acc"}
    twin_ports |= {"AVD_n": "adv_n", "CLK": "clk"}
    return SOCKET.format(
        name=name,
        part=part,
        ports=", ".join(f"{port} => {net}" for port, net in ports.items()),
        twin_ports="".join(f", {p} => {n}" for p, n in twin_ports.items() if n in ports.values()),
        supply_mask=2**supply_pins - 1,
        has_ready=str("ready" in ports.values()).lower(),
    )


def test_every_pin_of_every_entity_as_vhdl_93_on_ghdl():
    names = [module.removeprefix("norsim_") for module in MODULES]
    names = [name for name in names if name not in {"device", "clocked"}]
    template = (ROOT / "regress/sim/ghdl/entities_tb.vhd").read_text()
    source = BENCHES / "entities_tb.vhd"
    BENCHES.mkdir(parents=True, exist_ok=True)
    source.write_text(template.replace("    -- SOCKETS\n", "".join(map(socket_of, names))))
    run = build_vhdl("ghdl-mcode", source, standard="93").run(
        "+norsim.fill=pattern", "+norsim.on_error=warn", "+norsim.message_limit=0"
    )
    assert sorted(re.findall(r"(\w+) is like its twin", run.check().stdout)) == names
