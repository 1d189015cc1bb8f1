"""Seeded traffic of a controller whose pins change on one clock edge.

It comes in episodes of a few cycles, with a long pause between them. Most steps of a cycle wait for
about as long as the limits ask, some wait for less, and a few come in the wrong order.

A `spread` tries a raised limit: no step is short, and many wait for up to that many clocks more.
"""

import random
from typing import NamedTuple

# Neither low byte takes the chip out of reading its array. They differ in every write's low lane,
# since the model does not time the lines that a command leaves unused.
HARMLESS_DATA = {"amd": (0x12F0, 0x3412), "intel": (0x12FF, 0x34F0)}
FAR_ADDRESS_BITS = 0x7E0


class Pins(NamedTuple):
    a: int = 0
    dq: int = 0
    rst: int = 0
    sample: int = 0
    dq_oe: int = 0
    ce_n: int = 1
    oe_n: int = 1
    we_n: int = 1
    reset_n: int = 1
    avd_n: int = 0

    def __str__(self):
        bits = sum(level << place for place, level in enumerate(reversed(self[2:])))
        return f"{self.a:08x}{self.dq:04x}{bits:02x}"

    @property
    def is_writing(self):
        return not self.ce_n and not self.we_n


class Traffic:
    def __init__(self, seed, family, clocks, *, page_bits, lowest_bit, spread=0):
        self.random = random.Random(seed)
        self.data = HARMLESS_DATA[family.command_set]
        self.has_reset = family.reset_pin
        self.clocks = clocks
        self.spread = spread
        self.page_bits = page_bits
        self.lowest_bit = lowest_bit
        self.is_multiplexed = getattr(family, "multiplexed", False)
        self.now = Pins(dq=self.data[0], avd_n=self.is_multiplexed)
        self.pins = [self.now._replace(rst=1)] * 2
        self.episodes = []
        self.pause()

    def chance(self, odds):
        return self.random.random() < odds

    def longest(self, *wires):
        return max(self.clocks.get(wire, 0) for wire in wires)

    def hold(self, clocks):
        self.pins += [self.now] * clocks

    def wait(self, *wires, at_least=0):
        need = self.longest(*wires)
        other = self.random.choice([max(need - 1, 0), self.random.randint(0, need)])
        enough = need + self.random.choice([0, 0, 0, 0, 1, 2])
        if self.spread:
            other = need + self.random.randint(0, self.spread)
        self.hold(max(other if self.chance(0.5 if self.spread else 0.12) else enough, at_least))

    def pause(self):
        self.hold(max(clocks for wire, clocks in self.clocks.items() if wire != "tRP") + 1)
        self.hold(self.spread)

    def set(self, **pins):
        self.now = self.now._replace(**pins)

    def in_any_order(self, *steps):
        for index, step in enumerate(self.random.sample(steps, len(steps))):
            self.hold(self.random.choice([0, 0, 1, 1, 2, 3, self.spread]) if index else 0)
            self.set(**step)

    def next_address(self, in_page=False):
        near = self.random.randrange(1, 1 << max(self.page_bits - self.lowest_bit, 1))
        far = self.random.choice([1 << self.page_bits, self.random.getrandbits(11) | 0x20])
        moved = near << self.lowest_bit if in_page else far & ~((1 << self.lowest_bit) - 1)
        return {"a": self.now.a ^ moved}

    def some_address(self):
        return {} if self.chance(0.2) else self.next_address(in_page=self.chance(0.3))

    def next_data(self):
        return {"dq": self.data[self.now.dq == self.data[0]], "dq_oe": 1}

    def move(self, pin):
        step = {"a": self.next_address, "dq": self.next_data}.get(pin)
        self.set(**(step() if step else {pin: 1 - getattr(self.now, pin)}))

    def slip(self):
        """Now and then, a pin moves where it has no business to."""
        if self.chance(0.06):
            self.hold(self.random.randint(0, self.longest("tAH", "tWP")))
            self.move(self.random.choice(["ce_n", "oe_n", "we_n", "dq_oe", "a", "a", "dq"]))

    def capture(self):
        if not self.chance(0.1):
            self.pins[-1] = self.pins[-1]._replace(sample=1)

    def latch_address(self):
        self.set(oe_n=1, we_n=1)
        self.wait("tOEZ", "tCEZ", "tVHVL")
        self.in_any_order(self.next_data(), {"ce_n": 0}, {"avd_n": 0})
        self.wait("tAAS", "tCLAH", "tAVDP", at_least=1)
        self.set(avd_n=1)
        self.wait("tAAH", "tVHGL")

    def read(self):
        if self.is_multiplexed:
            self.latch_address()
        self.set(dq_oe=0, we_n=1)
        self.wait("tOEH", "tSR_W", "tWHGL")
        if self.is_multiplexed:
            self.set(oe_n=0)
        else:
            self.in_any_order(self.some_address(), {"ce_n": 0}, {"oe_n": 0})
        self.slip()
        self.wait(*self.random.choice([["tOE"], *[["tACC", "tCE"]] * 4, ["tRC", "tVLQV"]]))
        self.capture()
        while not self.is_multiplexed and self.chance(0.4):
            in_page = self.page_bits and self.chance(0.7)
            self.set(**self.next_address(in_page))
            self.wait("tPACC" if in_page or self.chance(0.1) else "tACC")
            self.capture()
        self.hold(self.random.choice([0, 0, 1]))
        self.in_any_order(
            *self.random.sample([{"ce_n": 1}, {"oe_n": 1}], self.random.randint(1, 2))
        )
        self.wait("tEHEL")

    def write(self):
        first, second = self.random.choice([("ce_n", "we_n")] * 2 + [("we_n", "ce_n")])
        if self.is_multiplexed:
            self.latch_address()
        if not self.now.oe_n and not self.chance(0.05):
            self.set(oe_n=1)
            self.wait("tGHWL", "tDF", "tHZ", "tOEZ")
        late_data = self.chance(0.3)
        address = {} if self.is_multiplexed else self.some_address()
        self.in_any_order(address, {first: 0}, {} if late_data else self.next_data())
        self.wait("tAS", "tCS", *(["tPHWL"] if self.chance(0.2) else []))
        self.set(**{second: 0})
        if late_data:
            self.hold(self.random.randint(0, 2))
            self.set(**self.next_data())
        self.slip()
        self.wait(*(["tWP", "tDS", "tAVWH", "tVLWH"] if self.chance(0.7) else ["tWP"]))
        self.set(**{first if self.chance(0.15) else second: 1})
        self.wait("tDH", "tCH", "tWHAX")
        ends = [{"we_n": 1, "ce_n": 1} if self.chance(0.7) else {"we_n": 1}]
        ends += [{"dq_oe": 0}] * self.chance(0.7) + [self.next_address()] * self.chance(0.2)
        self.in_any_order(*ends)
        if self.chance(0.5):
            self.wait("tWPH", "tEHEL")

    def reset(self):
        self.set(we_n=1)
        self.hold(1)
        self.set(reset_n=0)
        if self.chance(0.8):
            self.set(ce_n=1, oe_n=1, we_n=1)
        self.wait("tRP", at_least=1)
        self.set(reset_n=1)
        if self.chance(0.7):
            self.wait(self.random.choice(["tRH", "tPHWL", "tPHVH", "tPHQV"]))

    def chaos(self):
        """Any pins move at any time, as they may in a proof."""
        pins = (
            ["ce_n", "oe_n", "we_n"] * 3
            + ["dq_oe", "a", "dq"]
            + ["avd_n"] * 3 * self.is_multiplexed
        )
        if self.is_multiplexed:
            self.latch_address()
        for _ in range(self.random.randint(2, 8)):
            for pin in self.random.sample(pins, self.random.choice([1, 1, 2, 3])):
                self.move(pin)
            self.wait(self.random.choice([w for w in self.clocks if w != "tRP"]), at_least=1)
            if not self.now.ce_n and not self.now.oe_n and self.chance(0.5):
                self.capture()

    def episode(self):
        start = len(self.pins)
        kinds = [self.read, self.write] * 4 + [self.chaos]
        cycles = self.random.choices(kinds, k=self.random.randint(1, 3))
        if self.has_reset and self.chance(0.15):
            cycles.insert(self.random.randrange(len(cycles)), self.reset)
        for cycle in cycles:
            cycle()
        self.in_any_order({"we_n": 1}, {"ce_n": 1}, {"oe_n": 1})
        self.wait("tDH")
        self.set(dq_oe=0, avd_n=self.is_multiplexed)
        self.pause()
        self.episodes.append(range(start, len(self.pins)))
