"""A timed list of pin changes, tasks and expectations for one device. Times are in picoseconds.

Each step happens at `now`, which `wait` and `at` move; steps may be added in any order of time.
Within one instant, whatever looks at the outputs comes before the pin changes, as in a flop.
"""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

NS = 1000
US = 1000 * NS
MS = 1000 * US
S = 1000 * MS


class Bits(NamedTuple):
    """A four-state value. Z counts as X on every pin but DQ."""

    levels: int = 0
    x: int = 0
    z: int = 0


X = Bits(x=-1)
Z = Bits(z=-1)

# All pins form one vector: (first bit, width). The low bits are in the order of enum norsim_pin.
PINS = {
    "ce_n": (0, 1),
    "oe_n": (1, 1),
    "we_n": (2, 1),
    "reset_n": (3, 1),
    "byte_n": (4, 1),
    "wp_n": (5, 1),
    "acc": (6, 1),
    "avd_n": (7, 1),
    "clk": (9, 1),
    "ce1": (10, 1),
    "ce2": (11, 1),
    "dq": (16, 16),
    "dq_low": (16, 8),
    "dq15": (31, 1),
    "a": (32, 28),
}
IDLE = Bits(levels=0x1FF, z=0xFFFF << 16)

OBSERVE, DRIVE, ACT = range(3)

# The scripts that have steps which no player has seen. conftest.py fails a test that leaves one.
UNPLAYED = set()


@dataclass
class Step:
    time_ps: int
    phase: int
    case: str
    verb: str
    numbers: tuple = ()
    text: str = ""

    def line(self):
        a, b, c, d = (*self.numbers, 0, 0, 0, 0)[:4]
        return f"{self.time_ps} {self.verb} {a:x} {b:x} {c:x} {d:x} {self.text}\n"


def package_of(part):
    name = part.upper()
    if ".PART" in name or name.startswith(("SST", "AM29F040")):
        return "flash"
    if "LV017" in name or "F016D" in name:
        return "tsop40"
    return "fbga80" if "S12DH" in name else "tsop48"


class Script:
    """At time 0 every control pin is high, CLK and A are low and DQ is released."""

    def __init__(self, part, options="", package=None):
        self.part = part
        self.package = package or package_of(part)
        self.options = options
        self.now = 0
        self._case = ""
        self._steps = []
        self._counts = Counter()

    def case(self, name):
        """Names the steps that follow, for the report of a failure."""
        self._case = name

    def wait(self, duration_ps):
        return self.at(self.now + duration_ps)

    def at(self, time_ps):
        assert isinstance(time_ps, int) and time_ps >= 0
        self.now = time_ps
        return self

    def pins(self, **values):
        """Sets pins named in PINS, each to a number, X, Z or Bits."""
        for name, value in values.items():
            first, width = PINS[name]
            mask = ((1 << width) - 1) << first
            levels, x, z = value if isinstance(value, Bits) else (int(value), 0, 0)
            self._add(DRIVE, "pins", (levels << first, x << first, z << first, mask))
        return self

    # Tasks

    def sample(self):
        return self._add(OBSERVE, "sample")

    def set(self, options):
        return self._add(ACT, "set", text=options)

    def power(self, on):
        return self._add(ACT, "power", (int(on),))

    def high_voltage(self, pin, on):
        return self._add(ACT, "voltage", (int(on),), pin)

    def inject(self, fault):
        return self._add(ACT, "inject", text=fault)

    def poke8(self, byte_address, value):
        return self._add(ACT, "poke8", (byte_address, value))

    def poke16(self, word_address, value):
        return self._add(ACT, "poke16", (word_address, value))

    def load(self, path):
        return self._add(ACT, "load", text=str(path))

    def dump(self, path):
        return self._add(ACT, "dump", text=str(path))

    # Observations, which `play` returns

    def capture(self):
        return self._add(OBSERVE, "capture")

    def peek8(self, byte_address, expect=None):
        return self._add(ACT, "peek8", (byte_address, expect or 0, expect is not None))

    def peek16(self, word_address, expect=None):
        return self._add(ACT, "peek16", (word_address, expect or 0, expect is not None))

    # Expectations, which the player checks

    def expect_dq(self, value, mask=0xFFFF):
        return self._add(OBSERVE, "dq", (value & mask, mask, 0, 0))

    def expect_invalid(self, right_value=None, mask=0xFFFF):
        """DQ is X; on two states, the complement of `right_value` if that is given."""
        levels, known = (0, 0) if right_value is None else (~right_value & mask, mask)
        return self._add(OBSERVE, "dq", (levels, known, mask, 0))

    def expect_floating(self, mask=0xFFFF):
        return self._add(OBSERVE, "dq", (0, 0, 0, mask))

    def expect_toggled(self, toggled, steady=0):
        """Compares the last two looks at DQ, each a `capture` or an expectation of DQ."""
        return self._add(OBSERVE, "toggled", (toggled, steady))

    def expect_ready(self, level):
        """RY/BY# or RDY, with no pull-up: 0, 1, Z or X. On two states, X matches 0 and 1."""
        return self._add(OBSERVE, "ready", ({0: 0, 1: 1, Z: 2, X: 3}[level],))

    def expect_messages(self, errors="", warnings="", waived="", notes=""):
        """Exactly these ids, separated by spaces, have been raised since the last such check.

        A pin change is checked once time has moved on, so wait a little first.
        """
        self._add(ACT, "messages", (len(errors.split()), len(warnings.split())))
        return self._expect_further(f"{errors} {warnings} {waived} {notes}".split())

    def _expect_further(self, ids):
        self._counts.update(ids)
        for message_id in dict.fromkeys(ids):
            self.expect_count(message_id, self._counts[message_id])
        return self

    def expect_no_errors(self):
        return self.expect_errors("")

    def expect_errors(self, errors):
        """Like `expect_messages`, but any warnings will do."""
        self._add(ACT, "messages", (len(errors.split()), 0, True))
        return self._expect_further(errors.split())

    def expect_at(self, time_ps, step, *arguments):
        """Adds a step at another time, and leaves `now` alone."""
        now_ps = self.now
        self.at(time_ps)
        step(*arguments)
        return self.at(now_ps)

    def expect_count(self, message_id, total):
        return self._add(ACT, "count", (total,), message_id)

    def steps(self):
        """The steps in playing order, with one step for all the pin changes of an instant."""
        UNPLAYED.discard(self)
        pins = IDLE
        ordered = [Step(0, DRIVE, "", "pins", pins)]
        for step in sorted(self._steps, key=lambda step: (step.time_ps, step.phase)):
            if step.phase != DRIVE:
                ordered.append(step)
                continue
            *change, mask = step.numbers
            pins = tuple(old & ~mask | new & mask for old, new in zip(pins, change, strict=True))
            if (ordered[-1].time_ps, ordered[-1].phase) == (step.time_ps, DRIVE):
                ordered.pop()
            ordered.append(Step(step.time_ps, DRIVE, step.case, "pins", pins))
        end_ps = max(self.now, ordered[-1].time_ps) + NS
        return [*ordered, Step(end_ps, ACT, self._case, "end")]

    def _add(self, phase, verb, numbers=(), text=""):
        UNPLAYED.add(self)
        self._steps.append(Step(self.now, phase, self._case, verb, numbers, text))
        return self
