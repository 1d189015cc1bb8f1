"""A generated monitor, what its header says, and what it makes of some traffic beside the model."""

import re
from dataclasses import dataclass

from harness import ROOT, norsim, run
from harness.benches import norsim_flags
from harness.datasheets import ALL_PARTS
from harness.wirings import Wiring

ONE_OF_EACH_FAMILY = list({part.family: Wiring(part) for part in ALL_PARTS}.values())
PINS = "clk rst A DQ_out DQ_oe CE_n OE_n WE_n RESET_n sample violation"


@dataclass(frozen=True)
class Monitor:
    text: str

    @property
    def clocks(self):
        """Of each limit that it checks."""
        rows = re.findall(r"^//   (t\w+) +(\d+) +\d+\.\d{3}  ", self.text, re.MULTILINE)
        return {wire: int(clocks) for wire, clocks in rows}

    @property
    def wires(self):
        """Those of the limits, and then those of the rules without a time."""
        return re.findall(r"^//   (?!wire|Because)(\w+) ", self.text, re.MULTILINE)

    @property
    def left_out(self):
        return re.findall(r"^//     (\S.*?) +[\d.]+ \w+$", self.text, re.MULTILINE)

    def write(self, folder):
        path = folder / "monitor.v"
        path.write_text(self.text)
        return path


def generate(part, clock, options="", *flags):
    settings = [word for option in options.split() for word in ("--set", option)]
    return Monitor(norsim("monitor", part, "--clock", clock, *settings, *flags).check().stdout)


def selects_byte_by_a0(family):
    return family.command_set == "intel" and not family.has_wait


def play(folder, monitor, wiring, period_ps, pins, options=""):
    """Returns the wires that are high in each clock, and the model's messages with their clocks."""
    family = wiring.part.family
    ports = PINS.split() + ["AVD_n"] * getattr(family, "multiplexed", False)
    (folder / "traffic.hex").write_text("\n".join(map(str, pins)))
    (folder / "instance.vh").write_text(
        f"norsim_monitor {'#(.DATA_BITS(8))' * wiring.byte_mode} monitor "
        f"({', '.join(f'.{port}({port})' for port in ports)});\n"
        f"wire [{len(monitor.wires) - 1}:0] broken = "
        f"{{{', '.join(f'monitor.{wire}' for wire in monitor.wires)}}};\n"
    )
    parameters = {
        "PERIOD_PS": period_ps,
        "CLOCKS": len(pins),
        "BYTE_MODE": int(wiring.byte_mode),
        "A_MINUS_1": int(wiring.byte_mode and not selects_byte_by_a0(family)),
    }
    flags = [f"-Ptb.{name}={value}" for name, value in parameters.items()]
    sources = ROOT / "regress/cli/monitor/agreement_tb.v", monitor.write(folder)
    run("iverilog", "-o", "sim", *norsim_flags("iverilog"), *flags, *sources, cwd=folder).check()

    # The J3's tWHQV is left out, and would hide the access times behind it.
    options += " tWHQV=0ns" * ("tWHQV" in monitor.left_out)
    options += f" part={wiring.part.name} capture=sample promote=turnaround"
    options += " on_error=warn message_limit=1000000"
    ran = run("vvp", "-n", "sim", *(f"+norsim.{word}" for word in options.split()), cwd=folder)
    wires = {
        int(clock): {wire for wire, bit in zip(monitor.wires, bits, strict=True) if bit != "0"}
        for clock, bits in re.findall(r"^broken (\d+) (\w+)$", ran.check().stdout, re.MULTILINE)
    }
    return wires, [((m.time_ps - period_ps // 2) // period_ps, m) for m in ran.messages]
