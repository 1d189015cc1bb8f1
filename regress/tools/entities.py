"""Writes the VHDL entity of each Verilog wrapper, so that both have the same generics and ports.

usage: entities.py ROOT

A wrapper only names pins, in a few kinds of statement. Each has its counterpart here, and any other
stops the translation. The numbered wrappers come from the pin tables, so write those first.
"""

import re
import sys
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

PORT = re.compile(r"^ +(input|output|inout) +\S+ +(?:\[ *(.*?)\] +)?(\w+),? *(?:// (.*))?$", re.M)
PARAMETER = re.compile(r"^ +parameter (`NORSIM_STRING )?(\w+) = (.*?),?$", re.M)
MODES = {"input": "in", "output": "out", "inout": "inout"}
CONTROLS = "CE_n OE_n WE_n RESET_n BYTE_n WP_n ACC AVD_n CLK CE1 CE2 VCC VIO clock"
# An input that is left open is Z, as in Verilog. These must be connected.
REQUIRED = {"CE_n", "OE_n", "WE_n", "clock"}
LEVELS = {"===": "=", "!==": "/="}
WIDTH = 100

STATUS_SIGNALS = [
    "signal errors, warnings          : natural;",
    "signal state, command, violation : std_logic_vector(255 downto 0);",
    "signal dq_valid                  : std_logic;",
]
STATUS_PORTS = {
    "is_valid": "dq_valid",
    "error_count": "errors",
    "warning_count": "warnings",
    "state_text": "state",
    "command_text": "command",
    "violation_text": "violation",
}


def name_of(net):
    return "WAIT_o" if net == "WAIT" else net


def type_of(bounds):
    if not bounds:
        return "std_logic"
    high, low = bounds.split(":")
    return f"std_logic_vector({high.replace('-', ' - ')} downto {low})"


def wrapped(text, indent):
    lines = textwrap.wrap(text, WIDTH - indent, subsequent_indent="    ", break_on_hyphens=False)
    return textwrap.indent("\n".join(lines), " " * indent)


def associations(pairs):
    """No line breaks inside an association."""
    text = ", ".join(f"{formal}\0=>\0{actual}" for formal, actual in pairs.items())
    lines = textwrap.wrap(text, WIDTH - 14)
    return textwrap.indent("\n".join(lines), " " * 12).replace("\0", " ")


@dataclass
class Body:
    """What the statements of a module say."""

    constants: dict = field(default_factory=dict)
    macros: dict = field(default_factory=dict)
    signals: dict = field(default_factory=dict)  # each with its type
    assignments: list = field(default_factory=list)

    def add_signal(self, name, bounds, value):
        self.signals[name_of(name)] = type_of(bounds)
        self.assignments.append(f"{name_of(name)} <= {value};")

    def source_of(self, net):
        """The port behind a net that only renames it, which has each edge a delta cycle sooner."""
        found = [re.fullmatch(rf"{net} <= (\w+);", line) for line in self.assignments]
        return next((self.source_of(each[1]) for each in found if each), net)

    def add_supply(self, name, terms):
        conditions = [
            f"to_x01({pin}) {LEVELS[operator]} '{level}'"
            for pin, operator, level in re.findall(r"(\w+) ([=!]==) 1'b([01])", terms)
        ]
        self.add_signal(name, "", f"'1' when {' and '.join(conditions)} else '0'")

    def add_wire(self, bounds, name, value):
        value = self.macros.get(value.removeprefix("`"), value)
        if name == "VCC":  # the model knows whether the part has VIO pins
            main, _, vio = value.partition("norsim_lacks_vio === 1'b1")
            self.add_supply("VCC", main)
            if vio:
                self.add_supply("VIO", vio)
        elif value == "{A, 16'd0}":
            self.add_signal(name, bounds, 'A & x"0000"')
        elif re.fullmatch(r"\w+|\{[\w, ]+\}", value):
            if value != "dq_in":
                self.add_signal(name, bounds, value.replace("{", "(").replace("}", ")"))
        else:
            sys.exit(f"entities.py: cannot translate `wire {name} = {value}`")

    def add(self, statement):
        if statement.startswith("localparam "):
            self.constants |= dict(re.findall(r"(\w+) = ([^,]+)", statement))
        elif found := re.fullmatch(r"wire (?:\[(.*?)\] )?(.*)", statement):
            for name, value in re.findall(r"(\w+) = (\{.*\}|[^,]+)", found[2]):
                self.add_wire(found[1], name, value)
        elif statement not in {"", "reg norsim_lacks_vio"}:
            sys.exit(f"entities.py: cannot translate `{statement}`")


def read_body(text):
    text = re.sub(r"^`ifdef VERILATOR$.*?^`endif$(?!\n +/\*)", "", text, flags=re.M | re.S)
    text = re.sub(r"//.*|/\*.*?\*/", "", text).replace("\\\n", "")
    body = Body(macros=dict(re.findall(r"`define (\w+) +(.+)", text)))
    for statement in re.sub(r"`(define|undef|include) .*", "", text).split(";"):
        body.add(" ".join(statement.split()))
    return body


def declare_generics(parameters):
    generics = [(name, "string" if text else "natural", value) for text, name, value in parameters]
    generics.append(("NAME", "string", '""'))
    width = max(len(name) for name, _, _ in generics)
    return ";\n".join(
        f"        {name:{width}} : {kind} := {value}" for name, kind, value in generics
    )


def declare_ports(ports, required):
    width = max(len(name_of(port[2])) for port in ports)
    lines = []
    for index, (direction, bounds, name, comment) in enumerate(ports):
        may_be_open = direction == "input" and not bounds and name not in required
        line = f"        {name_of(name):{width}} : {MODES[direction]:5} {type_of(bounds)}"
        line += " := 'Z'" if may_be_open else ""
        line += ";" if index + 1 < len(ports) else ""
        lines.append(f"{line:{width + 34}}  -- {comment}" if comment else line)
    return "\n".join(lines)


def connect_pins(body, nets):
    """The ports of norsim_core that the pins go to, and what that adds to the architecture."""
    pins = {"A": "norsim_address" if "norsim_address" in nets else "A"}
    pads = body.macros.get("NORSIM_DQ_PADS")
    if pads is None:
        pins |= {name: name for name in ("dq_in", "dq_out", "dq_oe")} | {"ready": "norsim_ready"}
        body.signals["norsim_ready"] = "std_logic"
        body.assignments.append("ready <= '1' when norsim_ready = 'Z' else norsim_ready;")
        body.assignments.append("ready_oe <= '0' when norsim_ready = 'Z' else '1';")
    for port in ("dq_in", "dq_out") if pads else ():
        bits = list(enumerate(reversed(re.findall(r"\w+", pads))))
        pins |= {f"{port}({bit})": pin for bit, pin in bits} if bits[1:] else {port: pads}
    if ready := body.macros.get("NORSIM_READY_PAD"):
        # VHDL-93 cannot read an output, so the viewer's copy of a numbered pin drives that pin.
        copies = [line for line in body.assignments if line.endswith(f" <= {ready};")]
        pins["ready"] = copies[0].split()[0] if copies else name_of(ready)
        for copy in copies:
            body.assignments[body.assignments.index(copy)] = f"{ready} <= {pins['ready']};"
    for name in CONTROLS.split():
        if name in nets or name in body.constants:
            pins[name] = body.source_of(name) if name in nets else f"'{body.constants[name][-1]}'"
    return pins | STATUS_PORTS


def entity_of(path):
    head, _, rest = path.read_text("utf-8").partition("\n);\n")
    body = read_body(rest.partition("\nendmodule")[0])
    ports, parameters = PORT.findall(head), PARAMETER.findall(head)
    module = path.stem
    pins = connect_pins(body, {port[2] for port in ports} | set(body.signals))
    required = {body.source_of(net) for net in REQUIRED}
    generics = {"PATH": f"{module}'path_name", "PINOUT": body.constants["PACKAGE"]}
    generics |= {name: name for name in ("PART", "IMAGE", "OPTIONS", "NAME")}
    generics |= {"ADDRESS_BITS": f"{pins['A']}'length", "DATA_BITS": body.constants["DQ_BITS"]}
    if "CLOCKED" in body.constants:
        generics |= {"CLOCKED": "true", "PERIOD_PS": "PERIOD_PS"}

    comments = re.findall(r"^// (?!`make tables`)(.*)", head, re.M)
    signals = [f"signal {name} : {kind};" for name, kind in body.signals.items()]
    lines = [
        f"-- `make tables` generates this file from {path.name}.",
        *(f"-- {comment}" for comment in comments),
        "library ieee;\nuse ieee.std_logic_1164.all;\n",
        f"entity {module} is\n    generic (\n{declare_generics(parameters)}\n    );",
        f"    port (\n{declare_ports(ports, required)}\n    );\nend entity;\n",
        f"architecture model of {module} is",
        *(wrapped(line, 4) for line in [*signals, *STATUS_SIGNALS]),
        "begin",
        *(wrapped(line, 4) for line in body.assignments),
        "    core : entity work.norsim_core",
        f"        generic map (\n{associations(generics)})",
        f"        port map (\n{associations(pins)});",
        "end architecture;\n",
    ]
    return "\n".join(lines)


def entities(root):
    """Each entity's file, and the text that it should have."""
    for path in sorted((root / "rtl-wrappers").glob("norsim_*.v")):
        if "parameter `NORSIM_STRING PART" in path.read_text("utf-8"):
            yield root / f"rtl-wrappers/vhdl/{path.stem}.vhd", entity_of(path)


if __name__ == "__main__":
    for file, wanted in entities(Path(sys.argv[1])):
        if not file.exists() or wanted != file.read_text("utf-8"):
            file.write_text(wanted, "utf-8")
            print(f"wrote {file}")
