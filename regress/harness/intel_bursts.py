"""The cycles of the P30 and the G18, with ADV#, CLK and WAIT. ACC of a script is VPP.

Each cycle pulses ADV#, so the same test serves a multiplexed bus, which carries the address on DQ
until `address_end`. The other parts keep their address to the end of the cycle unless told not to.
"""

from functools import partial
from typing import NamedTuple

from . import flash
from .datasheets import g18, p30
from .script import NS, US, Z
from .wirings import Wiring, wired

G18 = wired("MT28GU256AAA1")
MULTIPLEXED = wired("MT28GU256AAA2")
P30 = wired("28F256P30B-100")
BOTH_G18 = G18 + MULTIPLEXED
SEPARATE_BUSES = G18 + P30
EACH_BUS = BOTH_G18 + P30
EVERY_P30_GRADE = P30 + wired("28F640P30B-65", "28F128P30T-75", "28F256P30T-110")
EVERY_GRADE = BOTH_G18 + EVERY_P30_GRADE
EVERY_PART = [Wiring(part) for part in g18.PARTS + p30.PARTS]

# Edges from the start of a cycle, with room on both sides of each.
LATCH = 40 * NS
PULSE_START, PULSE_END = 100 * NS, 200 * NS
LOOK = 200 * NS
_ADDRESS_PHASE = {"address": 0, "ce_fall": 0, "avd_fall": 0, "avd_rise": LATCH, "end": 400 * NS}
WRITE_EDGES = _ADDRESS_PHASE | {
    "we_fall": PULSE_START,
    "data": PULSE_START,
    "we_rise": PULSE_END,
    "ce_rise": 220 * NS,
    "data_end": 220 * NS,
}
READ_EDGES = _ADDRESS_PHASE | {"oe_fall": 70 * NS, "look": LOOK, "oe_rise": LOOK, "ce_rise": LOOK}
RELEASE = {"address_end": 60 * NS}
ADV_TIED_LOW = {"avd_fall": None, "avd_rise": None}

CONTINUOUS = 0
LENGTH_CODES = {4: 1, 8: 2, 16: 3, CONTINUOUS: 7}
WORD_LINE = 16


class Mode(NamedTuple):
    """The fields of the read configuration register."""

    count: int
    length: int = CONTINUOUS
    wraps: bool = True
    rising: bool = True
    wait_high: bool = False
    wait_early: bool = False

    def word(self, family):
        word = self.count << 11 | self.wait_high << 10 | self.wait_early << 8
        if family.has_edge_and_wrap_bits:
            word |= 1 << 7 | self.rising << 6 | (not self.wraps) << 3
        return word | LENGTH_CODES[self.length]

    def slots(self, start, count):
        """The address that each edge samples, from the first word's on. None is no word."""
        if self.length and self.wraps:
            base = start - start % self.length
            words = [base + (start + i) % self.length for i in range(self.length)]
        else:
            words = [start + i for i in range(self.length or count)]
            given = WORD_LINE - start % WORD_LINE
            if given < len(words):
                words[given:given] = [None] * max(self.count - given, 0)
        return (words + [None] * count)[:count]


class WaitFlash(flash.Flash):
    def __init__(self, *arguments, **named):
        super().__init__(*arguments, **named)
        self.multiplexed = self.family.multiplexed
        self.mode = None
        self.pause_ps = 100 * NS
        # A clock with room for every setup and hold time within its half periods.
        self.period_ps = 30 * NS if self.family.has_edge_and_wrap_bits else 16 * NS

    @property
    def write_edges(self):
        return WRITE_EDGES | (RELEASE if self.multiplexed else {})

    @property
    def read_edges(self):
        return READ_EDGES | (RELEASE if self.multiplexed else {})

    def address(self, address):
        if not self.multiplexed:
            return self.pins(a=address)
        return self.pins(a=address & ~0xFFFF, dq=address if address >= 0 else Z)

    def edges(self, origin_ps, edges, address=0, data=0):
        """On separate buses, `address_end` leaves the word within its page as it is."""
        edges = dict(edges)
        end_ps = edges.pop("address_end", None)
        if end_ps is not None:
            self.at(origin_ps + end_ps).address(address ^ ~0xF)
        return super().edges(origin_ps, edges, address, data)

    # Commands

    def send(self, *codes, at=0, **last_edges):
        for code in codes[:-1]:
            self.write(at, code)
        return self.write(at, codes[-1], **last_edges)

    def unlock_block(self, address=0):
        return self.send(0x60, 0xD0, at=address)

    def program(self, address, data, /, **edges):
        return self.send(self.family.program_code, data, at=address, **edges)

    def finish_program(self, address=0):
        return self.wait(self.family.word_program.typ + US).send(0xFF, at=address)

    def configure(self, count=10, **fields):
        self.mode = Mode(count, **fields)
        self.send(0x60, 0x03, at=self.mode.word(self.family))
        self.rising = self.mode.rising
        return self.pins(clk=not self.rising).wait(100 * NS)

    def pulse_reset(self):
        self.mode = None
        return self.pins(reset_n=0).wait(self.ac["tPLPH"]).pins(reset_n=1).wait(US)

    # Bursts

    def read(self, address, /, expect=None, mask=0xFFFF, **overrides):
        """An asynchronous read, or in synchronous mode a burst of one word."""
        if not self.mode:
            return super().read(address, expect, mask, **overrides)
        return self.expect_at(self.burst(address, 1)[-1], self.look, expect, mask)

    def clock(self, times, level_ps):
        for time_ps in times:
            self.edges(time_ps, {"clk_active": 0, "clk_idle": level_ps})
        return self

    def burst(self, address, /, slots=1, period_ps=None, level_ps=None, lead_ps=None, **overrides):
        """Returns the times of E0, E1 and so on, up to the edge that samples the last slot.

        The edges count from E0, which comes `lead_ps` from now. The pins move on inactive edges.
        """
        period_ps = period_ps or self.period_ps
        half_ps = period_ps // 2
        first_ps = self.now + (lead_ps or 100 * NS)
        times = [first_ps + edge * period_ps for edge in range(self.mode.count + 1 + slots)]
        self.clock(times, level_ps or half_ps)
        end_ps = times[-1] - first_ps + half_ps
        hold_ps = max(half_ps, self.ac["tCHAX"])
        edges = dict.fromkeys(("address", "ce_fall", "avd_fall"), half_ps - period_ps)
        edges |= {"avd_rise": half_ps, "address_end": hold_ps, "oe_fall": hold_ps}
        edges |= {"oe_rise": end_ps, "ce_rise": end_ps}
        self.edges(first_ps, edges | overrides, address).at(times[-1] + 200 * NS)
        return times

    def samples(self, times):
        """Of a burst's edges, those from the first word's on."""
        return times[self.mode.count + 1 :]

    def wait_level(self, asserted):
        return int(asserted == bool(self.mode and self.mode.wait_high))

    def expect_ready(self, level):
        """WAIT, with no pull-up."""
        return flash.BurstBus.expect_ready(self, level)


on = partial(flash.on, kind=WaitFlash)


def flash_of(wirings, options=""):
    return WaitFlash(wirings[0], options)
