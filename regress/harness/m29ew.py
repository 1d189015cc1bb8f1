"""The commands that the M29EW adds to those of the S29GL, and the lists of its parts."""

from functools import partial

from .datasheets.m29ew import PARTS
from .flash import on
from .mirrorbit import MirrorBitFlash
from .script import Z
from .wirings import Wiring, in_both_widths, wired

EVERY_M29EW = [Wiring(part) for part in PARTS]
SMALL, MEDIUM, LARGE, TWO_DIES = (
    wired(name) for name in ("JS28F064M29EWB", "PC28F128M29EWL", "PC28F256M29EWH", "PC28F00BM29EWH")
)
EACH_SHEET = SMALL + LARGE
EACH_SHEET_AND_WIDTH = in_both_widths(EACH_SHEET)


class M29EWFlash(MirrorBitFlash):
    @property
    def buffer_locations(self):
        return 256 if self.byte_mode else super().buffer_locations

    def load_in_bypass(self, address, values):
        self.write(address, 0x25).write(address, len(values) - 1)
        return self.write_each(address, values)

    def write_each(self, address, values):
        for offset, value in enumerate(values):
            self.write(address + offset, value)
        return self

    def check_blank(self, address):
        return self.unlock().write_each(address, [0xEB, 0x76, 0x00, 0x00, 0x29])

    def change_in(self, name, address=0, data=0):
        return self.enter(name).set_bit(address, data).wait(self.program_ps()).leave()

    def expect_refused_program(self, address, message="protected-sector"):
        """With no status at all."""
        self.program(address, 0x82).read(address, expect=self.erased).expect_ready(Z)
        return self.expect_warning(message)


on_m29ew = partial(on, kind=M29EWFlash, simulated=())
