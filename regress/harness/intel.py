"""A Flash for the Intel command set, whose A0 selects the byte. WP# of a script is VPEN."""

from functools import partial

from . import flash
from .datasheets import j3
from .script import NS, US, Bits, Z
from .wirings import Wiring, in_both_widths, wired

EVERY_J3 = [Wiring(part) for part in j3.PARTS]
ONE_J3 = wired("28F320J3D-75")
BOTH_WIDTHS = in_both_widths(ONE_J3)
TWO_DIES = wired("28F256J3D-95")

# Table 19
READY, ERASE_SUSPENDED, ERASE_ERROR, PROGRAM_ERROR = 0x80, 0x40, 0x20, 0x10
VPEN_ERROR, PROGRAM_SUSPENDED, LOCKED = 0x08, 0x04, 0x02
SEQUENCE_ERROR = ERASE_ERROR | PROGRAM_ERROR


class IntelCommands:
    """What a Flash for any Intel part does alike."""

    def load_buffer(self, start, values):
        self.send(self.family.buffer_code, len(values) - 1, at=start)
        for offset, value in enumerate(values):
            self.write(start + offset, value)
        return self

    def program_buffer(self, start, values):
        return self.load_buffer(start, values).write(start, 0xD0)

    def erase_sector(self, address):
        return self.send(0x20, 0xD0, at=address)

    def expect_status(self, bits=0, at=0):
        return self.read(at, expect=READY | bits)

    def expect_contents(self, start, values):
        self.send(0xFF, at=start)
        for offset, value in enumerate(values):
            self.read(start + offset, expect=value)
        return self


class IntelFlash(IntelCommands, flash.Flash):
    def __init__(self, *arguments, **named):
        super().__init__(*arguments, **named)
        self.expect_at(0, lambda: self.pins(dq15=Z))
        self.buffer_locations = self.family.write_buffer_bytes // self.location_bytes

    def address(self, address):
        bits = address if isinstance(address, Bits) else Bits(address)
        return self.pins(a=bits if self.byte_mode else Bits(*(field << 1 for field in bits)))

    # Commands: table 18. Each starts its operation, and does not wait for it.

    def send(self, *codes, at=0):
        for code in codes:
            self.write(at, code)
        return self

    def program(self, address, data, /, **edges):
        return self.write(address, 0x40).write(address, data, **edges)

    def lock(self, block):
        return self.send(0x60, 0x01, at=self.sector(block)).wait(self.family.set_lock.typ)

    def suspend(self, at=0):
        """Returns the time at which the operation stopped."""
        self.send(0xB0, at=at).expect_busy_for(self.family.suspend_latency.typ)
        return self.last_write_ps + self.family.suspend_latency.typ

    def pulse_reset(self):
        return self.pins(reset_n=0).wait(self.ac["tPLPH"]).pins(reset_n=1).wait(US)

    def cycle_power(self):
        return self.power(False).wait(US).power(True).wait(US)

    # What reads show

    def expect_busy_status(self, at=0):
        self.expect_at(self.now + 150 * NS, self.expect_floating, 0x7F)
        return self.read(at, expect=0, mask=0xFF80)

    def expect_refusal(self, warnings, bits, at=0):
        """The part has not turned busy, and holds these error bits until they are cleared."""
        self.expect_warning(warnings).expect_ready(Z).expect_status(bits, at)
        return self.send(0x50, at=at).expect_status(
            bits & (ERASE_SUSPENDED | PROGRAM_SUSPENDED), at
        )

    def expect_locks(self, **by_block):
        for name, locked in by_block.items():
            base = self.sector(int(name.removeprefix("b")))
            self.send(0x90, at=base).read(base + self.on_pins(2), expect=locked)
        return self


on = partial(flash.on, kind=IntelFlash)


def flash_of(part="28F320J3D-75", options=""):
    return IntelFlash(wired(part)[0], options)
