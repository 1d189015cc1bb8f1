"""A script that knows its part's datasheet, and the decorator that makes a test of one.

Flash is built in layers: Script has pins and expectations, Bus has cycles and commands, and
BurstBus has clocked cycles. This file adds whole operations, timed by the datasheet.
"""

from bisect import bisect_right
from contextlib import contextmanager
from functools import partial, wraps
from math import inf

import pytest

from .bursts import BurstBus
from .datasheets.sheet import DQ1, STATUS_BITS
from .players import play_everywhere
from .script import MS, NS, UNPLAYED, US, X, Z
from .wirings import wired

# What a run is told as it ends. Most scripts stop as soon as they have shown their point.
CLOSING_IDS = ("unsampled", "idle", "unfinished", "left-in-mode", "unchecked", "summary")


def on(wirings, options="", four_state=False, simulated=None, kind=None):
    """Runs a test once for each wiring, with a Flash as its argument `flash`, and plays that.

    The test must account for every error and warning. One that wants the playback calls `play`
    itself. `four_state` leaves Verilator out. Given `simulated`, the wirings that it lacks run
    on neither Verilog simulator. `kind` is a class to use in place of Flash.
    """
    makers = [
        partial(
            kind or Flash,
            wiring,
            options,
            four_state,
            wiring.part.family.simulated if simulated is None else wiring in simulated,
        )
        for wiring in wirings
    ]

    def decorate(fill_in):
        @pytest.mark.parametrize("flash", makers, ids=map(str, wirings), indirect=True)
        @wraps(fill_in)
        def test(flash, **others):
            fill_in(flash, **others)
            if flash in UNPLAYED:
                flash.play()

        return test

    return decorate


def flash_of(part="MBM29F160TE70", options=""):
    """For a test that needs several scripts, which it must play itself."""
    return Flash(wired(part)[0], options)


class Flash(BurstBus):
    def __init__(self, wiring, options="", four_state=False, simulated=True):
        sheet = wiring.part
        if sheet.max_clock:
            options = f"max_clock={sheet.max_clock} {options}"
        super().__init__(sheet, options, wiring.byte_mode)
        self.four_state = four_state
        self.simulated = simulated
        self.sectors = range(len(sheet.sector_bytes))
        self.location_bytes = 1 if self.data_mask == 0xFF else 2
        self.erased = self.data_mask
        self.polled = 0  # the address of the last program or erase
        # The pause that a check leaves. It is short where a clock may be running.
        self.pause_ps = NS if self.family.bursts else US
        self.wait(US)

    def play(self):
        """Plays the script, which must leave no message unaccounted for."""
        self.case("after the last case")
        self.wait(US).expect_messages()
        return play_everywhere(self, self.four_state, self.simulated)

    # Addresses

    @property
    def data_mask(self):
        return 0xFF if self.byte_mode or not self.family.word_program else 0xFFFF

    @property
    def unlock_addresses(self):
        first, second = self.family.unlock_addresses
        return (2 * first, 2 * second + 1) if self.byte_mode else (first, second)

    @property
    def address_pins(self):
        """How many there are, from A0 up."""
        locations = self.sheet.sector_starts[-1] // (2 if self.family.word_program else 1)
        return locations.bit_length() - 1

    @property
    def unlock_pins(self):
        """How many of them the unlock cycles decode."""
        is_narrower = self.byte_mode and self.family.byte_unlock_is_narrower
        return self.family.unlock_address_bits - is_narrower

    @property
    def bank_pins(self):
        """How many of them stay inside the first bank."""
        _, *others = self.family.bank_starts
        return (
            (self.sheet.sector_starts[others[0]] // 2).bit_length() - 1
            if others
            else self.address_pins
        )

    def group_of(self, sector):
        """The number of the protection group that holds it."""
        starts = self.family.group_starts
        return bisect_right(starts, sector) - 1 if starts else sector // self.family.group_sectors

    def sector(self, number):
        return self.sheet.sector_starts[number] // self.location_bytes

    def on_pins(self, address):
        """The bus address that puts this value on A0 and up."""
        return address * 2 if self.byte_mode else address

    # Times

    def program_ps(self, busy="typ"):
        time = self.family.byte_program if self.location_bytes == 1 else self.family.word_program
        return getattr(time, busy)

    def preprogram_ps(self, size_bytes, busy="typ"):
        family = self.family
        if family.buffer_program:
            return size_bytes // family.write_buffer_bytes * getattr(family.buffer_program, busy)
        locations = size_bytes // 2 if family.word_program else size_bytes
        return locations * getattr(family.word_program or family.byte_program, busy)

    def erase_ps(self, *sectors, busy="typ"):
        family = self.family
        total_ps = len(sectors) * getattr(family.sector_erase, busy)
        if not family.erase_adds_preprogramming:
            return total_ps
        size_bytes = sum(self.sheet.sector_bytes[sector] for sector in sectors)
        preprogram_ps = self.preprogram_ps(size_bytes, busy)
        if busy == "max" and family.chip_program_max_ps:
            share_ps = family.chip_program_max_ps * size_bytes // self.sheet.sector_starts[-1]
            preprogram_ps = min(preprogram_ps, share_ps)
        return min(total_ps + preprogram_ps, len(sectors) * self.longest_erase_ps())

    def longest_erase_ps(self):
        """What CFI promises for one sector, less the window that comes first."""
        cfi = self.sheet.cfi
        return (MS << cfi[0x21] + cfi[0x25]) - self.family.erase_window_ps if cfi else inf

    @contextmanager
    def overridden(self, **figures_ps):
        self._set_figures(figures_ps)
        yield
        self._set_figures({symbol: self.ac[symbol] for symbol in figures_ps})

    def _set_figures(self, figures_ps):
        settings = [f"{symbol}={value_ps // NS}ns" for symbol, value_ps in figures_ps.items()]
        self.wait(US).set(" ".join(settings)).wait(US)

    # Whole operations, each checked to the picosecond

    def program(self, address, data, /, **edges):
        self.polled = address
        return super().program(address, data, **edges)

    def soil(self, *addresses):
        """Keeps an erase from skipping these sectors, on a part that skips blank ones."""
        for address in addresses if self.family.blank_check_ps else ():
            self.fill(getattr(address, "levels", address) ^ 0x7A5, 0)
        return self

    def erase_sector(self, address):
        self.soil(address).polled = address
        return self.command(0x80).unlock().write(address, self.family.sector_erase_code)

    def erase_chip(self):
        self.polled = 0
        return super().erase_chip()

    def expect_ready(self, level):
        return super().expect_ready(level if self.family.ready_pin else Z)

    def expect_ready_of_failure(self):
        return self.expect_ready(Z if self.family.errors_release_ready else 0)

    def expect_dq7_change(self, time_ps):
        """How a part without RY/BY# shows the end of an operation."""
        self.at(max(self.now, time_ps - 200 * NS)).address(self.polled).pins(ce_n=0, oe_n=0)
        self.at(time_ps - 1).expect_dq(0, 0).at(time_ps).expect_dq(0, 0).expect_toggled(0x80)
        return self.wait(NS).idle().wait(self.pause_ps)

    def expect_busy_until(self, end_ps):
        assert end_ps > self.now
        if not self.family.ready_pin:
            return self.expect_dq7_change(end_ps)
        return self.expect_rdy_change(end_ps, 0, Z).at(end_ps + self.pause_ps)

    def expect_busy_for(self, duration_ps):
        return self.expect_busy_until(self.last_write_ps + duration_ps)

    def programs(self, address, data):
        self.program(address, data).expect_busy_for(self.program_ps())
        return self.read(address, expect=data)

    def erases(self, sector):
        self.erase_sector(self.sector(sector))
        return self.expect_busy_for(self.family.erase_window_ps + self.erase_ps(sector))

    def start_erase(self, sector):
        """Goes on into the erase proper, and returns the time at which it should end."""
        self.erase_sector(self.sector(sector))
        end_ps = self.last_write_ps + self.family.erase_window_ps + self.erase_ps(sector)
        self.wait(2 * self.family.erase_window_ps)
        return end_ps

    def suspend_erase(self, sector):
        """Starts an erase and suspends it. Returns the time that it still needs."""
        end_ps = self.start_erase(sector)
        suspended_ps = self.write(0, 0xB0).last_write_ps + self.family.suspend_ps
        self.expect_busy_until(suspended_ps)
        return end_ps - suspended_ps

    def resume_erase(self, sector):
        self.polled = self.sector(sector)
        return self.write(0, 0x30)

    def start_failing_program(self, address, data):
        """By asking a 0 to become 1 if the part notices that, and otherwise by a fault."""
        if self.family.masks_overwrite:
            self.inject("program-fail intact=1")
        return self.fill(address, 0).program(address, data)

    @property
    def reset_pulse_ps(self):
        """Long enough to end an operation."""
        return self.ac.get("tRP_busy", self.ac["tRP"])

    def pulse_reset(self):
        """On a part without RESET#, the supply stands in for it."""
        if not self.family.reset_pin:
            return self.cycle_power()
        self.cycles = None
        self.pins(reset_n=0).wait(self.reset_pulse_ps).pins(reset_n=1)
        return self.wait(self.ac["tREADY"])

    def restore_power(self):
        return self.power(True).wait(max(100 * US, self.ac.get("tVCS", 0), self.ac.get("tPU", 0)))

    def cycle_power(self):
        """With RESET# low, which the burst part asks for."""
        self.cycles = None
        self.pins(reset_n=0).wait(US).power(False).wait(US).power(True).wait(US)
        return self.wait(self.ac.get("tVCCPH", 0)).pins(reset_n=1).wait(self.ac["tVCS"])

    def vid(self, on, *pins):
        for pin in pins:
            self.high_voltage(pin, on)
        return self.wait(10 * US)

    # What reads show

    def expect_status(self, address, state, data=0, elsewhere=False):
        """Two reads must show this row of the status table. Open bits are X if so asked.

        DQ7 is open away from what is being changed: `elsewhere`, and in rows that name a sector.
        """
        levels = fixed = toggled = steady = 0
        letters = self.family.status[state].split()
        bits = STATUS_BITS if len(letters) == len(STATUS_BITS) else (*STATUS_BITS, DQ1)
        for bit, letter in zip(bits, letters, strict=True):
            levels |= {"1": bit, "N": ~data & bit}.get(letter, 0)
            fixed |= bit if letter in "01N" else 0
            toggled |= bit if letter == "T" else 0
            steady |= bit if letter == "S" else 0
        if (elsewhere or state.endswith(" sector")) and not self.family.dq7_at_any_address:
            fixed &= ~0x80
        self.read(address, expect=levels, mask=fixed).read(address, expect=levels, mask=fixed)
        self.expect_toggled(toggled, steady)
        if "undefined=x" in self.options:
            self.read(address, X, ~(fixed | toggled | steady))
        return self

    def expect_ids(self):
        self.read(0, expect=self.family.manufacturer_id)
        return self.read(self.on_pins(1), expect=self.sheet.device_id)

    def expect_array(self):
        """The part is ready and reads its array, with no ID or status in the way."""
        for address, value in ((0, 0x1357), (self.on_pins(0x10), 0x9BDF)):
            self.fill(address, value).read(address, expect=value).fill(address, self.erased)
        return self.expect_ready(Z)

    # When outputs change. These leave `now` alone.

    def expect_valid_from(self, time_ps, value):
        self.expect_at(time_ps - 1, self.expect_invalid, value, self.data_mask)
        return self.expect_at(time_ps, self.expect_dq, value, self.data_mask)

    def expect_floating_from(self, time_ps):
        self.expect_at(time_ps - 1, self.expect_invalid, None, self.data_mask)
        return self.expect_at(time_ps, self.expect_floating)

    def expect_rdy_change(self, time_ps, before, after):
        self.expect_at(time_ps - 1, self.expect_ready, before)
        return self.expect_at(time_ps, self.expect_ready, after)

    # Messages since the last such check: exactly these ids, separated by spaces

    def expect_error(self, ids, warnings=""):
        return self.wait(self.pause_ps).expect_messages(ids, warnings)

    def expect_warning(self, ids):
        return self.expect_error("", ids)

    def expect_note(self, ids):
        """For warnings that are only notes this time, since the host has done right."""
        return self.wait(self.pause_ps).expect_messages(notes=ids)

    def expect_quiet(self):
        return self.expect_error("")

    def each_side(self, message_id, limit_ps=None, step_ps=-1, warns=False):
        """Yields the limit, then 1 ps past it; only the second may raise a message, and one."""
        limit_ps = self.ac[message_id] if limit_ps is None else limit_ps
        expect = self.expect_warning if warns else self.expect_error
        for time_ps, expected in (limit_ps, ""), (limit_ps + step_ps, message_id):
            self.case(f"{message_id} of {time_ps} ps")
            yield time_ps
            expect(expected)


def texts(playback, message_id=None):
    """Of the messages with this id, or else of all but those on the whole run."""
    if message_id:
        return [message.text for message in playback.messages if message.id == message_id]
    return [message.text for message in playback.messages if message.id not in CLOSING_IDS]
