"""Every limit of a write on every part: no message on the limit, and exactly one 1 ps past it."""

from contextlib import nullcontext

import pytest

from harness import NS, Z
from harness.flash import on
from harness.trials import STAND_IN_PS, try_limit, try_zero_limit
from harness.wirings import EACH_FAMILY, EVERY_PART, EVERY_WIRING

FALL, RISE = 100 * NS, 220 * NS
ADDRESS = 0x123


class Writer:
    """Writes timed by one strobe, with the other one wrapped around it."""

    def __init__(self, flash, strobe):
        self.flash = flash
        self.strobe, self.other = ("we", "ce") if strobe == "WE" else ("ce", "we")
        self.shortest_ps = flash.ac["tWP" if strobe == "WE" else "tCP"]

    def write(self, value=0xF0, **changes):
        edges = {"fall": FALL, "rise": RISE, "other_fall": 50 * NS, "other_rise": 260 * NS}
        edges |= {"data": 0, "data_end": 280 * NS, "address_end": 290 * NS} | changes
        for edge in ("fall", "rise"):
            edges[f"{self.strobe}_{edge}"] = edges.pop(edge)
            edges[f"{self.other}_{edge}"] = edges.pop(f"other_{edge}")
        self.flash.write(ADDRESS, value, **edges)

    def pulse_width(self, t):
        self.write(rise=FALL + t)

    def two_pulses(self, width_ps, period_ps):
        held = {"other_rise": None, "data_end": None, "address_end": None}
        self.write(rise=FALL + width_ps, end=FALL + period_ps, **held)
        self.write(fall=0, other_fall=None)

    def high_time(self, t):
        self.two_pulses(150 * NS, 150 * NS + t)

    def cycle_time(self, t):
        self.two_pulses(self.shortest_ps, t)

    def address_setup(self, t):
        self.write(address=FALL - t)

    def address_hold(self, t):
        self.write(address_end=FALL + t)

    def address_hold_after_a_short_pulse(self, t):
        rise = FALL + self.shortest_ps
        self.write(rise=rise, other_rise=rise + 1, address_end=FALL + t)

    def data_setup(self, t):
        self.flash.data(0x0F)
        self.write(data=RISE - t)

    def data_setup_from_floating(self, t):
        self.write(data=RISE - t)

    def data_hold(self, t):
        self.write(data_end=None, end=RISE + t)
        self.flash.data(0x0F).wait(100 * NS).data(Z)

    def data_release(self, t):
        self.write(data_end=RISE + t)

    def other_setup(self, t):
        self.write(other_fall=FALL - t)

    def other_hold(self, t):
        self.write(other_rise=RISE + t)

    def read_before(self, t):
        """With WE# timing the write, CE# and OE# are low long enough for a whole read."""
        self.flash.address(ADDRESS).pins(oe_n=0, **{f"{self.other}_n": 0}).wait(200 * NS)
        self.flash.wait(FALL - t).pins(oe_n=1).wait(t - FALL)
        self.write(data=FALL + NS)

    def read_after(self, t, value=0xF0):
        self.write(value, other_rise=None, data_end=RISE, address_end=None, end=RISE)
        self.flash.pins(we_n=1).wait(t).pins(oe_n=0)
        self.flash.read(ADDRESS, oe_fall=None, ce_fall=0 if t > 0 else 20 * NS)

    def poll_after(self, t):
        self.flash.fill(ADDRESS, self.flash.erased).command(0xA0)
        self.read_after(t, value=0x5A)
        self.flash.wait(self.flash.program_ps())


def try_write_limits(flash, strobe, width, high, setup, hold, recovery):
    writer = Writer(flash, strobe)
    try_limit(flash, width, writer.pulse_width)
    try_limit(flash, high, writer.high_time)
    if "tWC" in flash.ac:
        too_tight = flash.ac[width] + flash.ac[high] >= flash.ac["tWC"]
        with flash.overridden(**{high: STAND_IN_PS}) if too_tight else nullcontext():
            try_limit(flash, "tWC", writer.cycle_time)
    try_limit(flash, "tAS", writer.address_setup)
    try_zero_limit(flash, "tAS", writer.address_setup)
    try_limit(flash, "tAH", writer.address_hold)
    try_limit(flash, "tAH", writer.address_hold_after_a_short_pulse)
    try_limit(flash, "tDS", writer.data_setup)
    try_limit(flash, "tDS", writer.data_setup_from_floating)
    try_zero_limit(flash, "tDH", writer.data_hold)
    try_zero_limit(flash, setup, writer.other_setup)
    try_zero_limit(flash, hold, writer.other_hold)
    if recovery in flash.ac:
        try_limit(flash, recovery, writer.read_before)
        try_zero_limit(flash, recovery, writer.read_before)
    if "tOES" in flash.ac:
        try_zero_limit(flash, "tOES", writer.read_before)
    if "tCEH" in flash.ac:
        flash.set("tCEH=0ns")  # it is longer than tOEH, and has its own test
    try_limit(flash, "tOEH", writer.read_after)
    try_limit(flash, "tOEH", writer.poll_after, flash.ac.get("tOEH_polling"))
    if flash.ac["tOEH"] == 0:
        try_zero_limit(flash, "tOEH", writer.read_after)


@on(EVERY_WIRING)
def test_writes_timed_by_we(flash):
    try_write_limits(flash, "WE", "tWP", "tWPH", "tCS", "tCH", "tGHWL")


@on(EVERY_PART)
def test_writes_timed_by_ce(flash):
    try_write_limits(flash, "CE", "tCP", "tCPH", "tWS", "tWH", "tGHEL")


@on([wiring for wiring in EACH_FAMILY if "tWC" in wiring.part.ac], "tWC=300ns")
@pytest.mark.parametrize("leaves_in_pulse", [False, True])
def test_a_cycle_is_long_enough_if_its_address_stands_for_twc(flash, leaves_in_pulse):
    """The program waveforms draw tWC on the address. Here the pulses are only 250 ns apart."""
    fall_ps = (220 if leaves_in_pulse else 150) * NS
    for time_ps in flash.each_side("tWC", 300 * NS):
        held = {
            "ce_rise": None,
            "data_end": None,
            "address_end": time_ps,
            "end": fall_ps + 250 * NS,
        }
        flash.write(ADDRESS, 0xF0, we_fall=fall_ps, we_rise=fall_ps + 120 * NS, **held)
        flash.write(ADDRESS + 1, 0xF0, we_fall=0, ce_fall=None)
    if not leaves_in_pulse:
        flash.case("the next address differs only in a line that the command ignores")
        held["address_end"] = None
        flash.write(ADDRESS, 0xF0, we_fall=fall_ps, we_rise=fall_ps + 120 * NS, **held)
        flash.write(ADDRESS ^ 0x40000, 0xF0, we_fall=0, ce_fall=None).expect_quiet()
    flash.case("a cycle that keeps its address has only its pulses to go by")
    flash.write(ADDRESS, 0xF0).wait(1000 * NS)
    flash.write(ADDRESS + 1, 0xF0, end=250 * NS).write(ADDRESS + 1, 0xF0).expect_error("tWC")


@on([wiring for wiring in EACH_FAMILY if "tCEH" in wiring.part.ac])
def test_ce_high_between_a_write_and_a_read(flash):
    for time_ps in flash.each_side("tCEH", warns=True):
        flash.write(ADDRESS, 0xF0, we_rise=RISE, ce_rise=RISE + NS, data_end=RISE, end=RISE)
        flash.wait(time_ps).read(ADDRESS, flash.erased, oe_fall=40 * NS)
    flash.case("it binds neither a CE# that stays low, nor the next write")
    Writer(flash, "WE").read_after(10 * NS)
    flash.write(ADDRESS, 0xF0, we_rise=RISE, ce_rise=RISE, data_end=RISE, end=RISE)
    flash.write(ADDRESS, 0xF0).read(ADDRESS, flash.erased)


@on([wiring for wiring in EACH_FAMILY if {"tELFL", "tAH"} <= set(wiring.part.ac)])
def test_byte_pin_around_the_last_write_of_a_command(flash):
    """The Am29LV160D's figure 16: CE# stays low, and BYTE# keeps tAS and tAH."""

    def switch(setup_ps, hold_ps, width_ps=120 * NS):
        flash.write(ADDRESS, 0xF0, ce_rise=None, data_end=None)
        fall_ps = flash.now + 100 * NS
        flash.at(fall_ps - setup_ps).pins(byte_n=0).at(fall_ps).pins(we_n=0)
        flash.at(fall_ps + width_ps).pins(we_n=1).at(fall_ps + hold_ps).pins(byte_n=1)
        flash.at(fall_ps + 200 * NS).idle().data(Z)

    def setup(t):
        switch(t, 150 * NS)

    def hold_inside_the_pulse(t):
        switch(0, t)

    def hold_after_the_pulse(t):
        switch(0, t, flash.ac["tWP"])

    try_zero_limit(flash, "tAS", setup)
    try_limit(flash, "tAH", hold_inside_the_pulse)
    with flash.overridden(tAH=100 * NS):
        try_limit(flash, "tAH", hold_after_the_pulse, 100 * NS)
    flash.case("inside the first write since CE# fell")
    flash.expect_at(flash.now + 140 * NS, lambda: flash.pins(byte_n=0))
    flash.write(ADDRESS, 0xF0).pins(byte_n=1).expect_quiet()
    flash.case("once CE# has been high, tELFL holds again")
    flash.write(ADDRESS, 0xF0).pins(ce_n=0).wait(100 * NS).pins(byte_n=0, dq15=0).wait(100 * NS)
    flash.idle().expect_error("tELFL").pins(byte_n=1, dq15=Z).wait(flash.ac["tFHQV"])
    flash.case("and after a read too")
    flash.write(ADDRESS, 0xF0, ce_rise=None).read(ADDRESS, ce_rise=None)
    flash.pins(byte_n=0, dq15=0).wait(100 * NS).idle().expect_error("tELFL")


@on(EACH_FAMILY)
def test_strobes_that_rise_together_have_no_hold(flash):
    for strobe, hold in ("WE", "tCH"), ("CE", "tWH"):
        with flash.overridden(**{hold: NS}):
            Writer(flash, strobe).other_hold(0)
            flash.expect_error(hold)


@on(EVERY_PART, four_state=True)
def test_data_released_early(flash):
    try_limit(flash, "tDH", Writer(flash, "WE").data_release)
    try_limit(flash, "tDH", Writer(flash, "CE").data_release)
