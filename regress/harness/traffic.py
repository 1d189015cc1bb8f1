"""Seeded random traffic, legal and not, that expects nothing and captures often."""

import random

from harness import MS, NS, US, Bits, Bus, S, X, Z
from harness.bus import READ_EDGES, WRITE_EDGES

OPERATIONS = 300
# Three sectors, of which two lie in different banks on the burst part.
REGIONS = (0, 0x8000, 0xF8000)
BURST_REGIONS = (0, 0x8000, 0x400000)


class Traffic(Bus):
    """Without `four_state` it never lets the part see X or Z, which Verilator lacks."""

    def __init__(self, part, seed, byte_mode=False, four_state=False, package=None):
        options = f"seed={seed} busy=random undefined=random erase_speedup=1000"
        super().__init__(part, options, byte_mode, package)
        self.random = random.Random(seed)
        self.four_state = four_state
        self.has_bursts = self.package == "fbga80"
        operations = {
            self.some_read: 24,
            self.some_program: 14,
            self.some_command: 12,
            self.some_erase: 4,
            self.some_pause: 8,
            self.some_noise: 4,
            self.some_task: 3,
            self.some_bursts: 4 * self.has_bursts,
        }
        self.wait(US)
        for operation in self.random.choices(list(operations), operations.values(), k=OPERATIONS):
            operation()

    def chance(self, one_in):
        return self.random.randrange(one_in) == 0

    def some_address(self):
        region = self.random.choice(BURST_REGIONS if self.has_bursts else REGIONS)
        return region + self.random.randrange(64)

    def some_value(self):
        value = self.random.getrandbits(16)
        if self.four_state and self.chance(6):
            return Bits(value, x=1 << self.random.randrange(16))
        return value

    def some_delay(self):
        """Often a round number, so that edges meet each other and the limits."""
        return self.random.choice([5 * NS, 5 * NS, NS, 1]) * self.random.randrange(25)

    def shaken(self, edges, names):
        """Now and then moves one or two edges towards the middle of the cycle."""
        if not self.chance(4):
            return {}
        moved = {}
        for name in self.random.sample(names, self.random.randint(1, 2)):
            time_ps = edges[name] if edges[name] is not None else 160 * NS
            moved[name] = time_ps + self.some_delay() * (1 if time_ps < 100 * NS else -1)
        return moved

    def write(self, address, data, /):
        names = ["address", "ce_fall", "we_fall", "data", "we_rise", "ce_rise", "address_end"]
        edges = self.shaken(WRITE_EDGES, names + ["data_end"] * self.four_state)
        self.data(self.some_value())
        super().write(address, data, **edges)
        return self.deselect()

    def deselect(self):
        return self.pins(ce_n=1, oe_n=1, we_n=1).wait(50 * NS).data(Z).capture()

    def some_read(self):
        start_ps = self.now
        names = ["address", "ce_fall", "oe_fall", "oe_rise", "ce_rise", "address_end"]
        self.read(self.some_address(), **self.shaken(READ_EDGES, names))
        end_ps = self.now
        for _ in range(3):
            self.at(start_ps + 2 * self.some_delay()).capture()
        if self.chance(5):
            self.sample()
        self.at(end_ps).deselect()

    def some_program(self):
        self.program(self.some_address(), self.some_value())
        for _ in range(self.random.randrange(3)):
            self.some_read()
        self.wait(self.random.choice([US, 20 * US, MS])).reset_command()

    def some_command(self):
        code = self.random.choice([0x90, 0x98, 0x20, 0xF0, 0xF0, 0xB0, 0x30, 0xA0, 0x00, 0x60])
        if self.chance(2):
            self.command(code)
        else:
            self.write(self.random.choice([self.some_address(), 0x55, 0xAA]), code)

    def some_erase(self):
        self.erase_sector(self.some_address())
        for code in self.random.choices([0x30, 0xB0], k=self.random.randrange(3)):
            self.wait(self.random.randrange(70) * US).write(self.some_address(), code)

    def some_pause(self):
        """With the outputs enabled, so that what ends meanwhile shows."""
        self.address(self.some_address()).pins(ce_n=0, oe_n=0)
        for _ in range(3):
            self.wait(self.random.choice([US, 7 * US, 60 * US, 3 * MS, S])).capture()
        self.deselect()

    def some_noise(self):
        pins = ["ce_n", "oe_n", "we_n", "wp_n"] + ["avd_n", "clk"] * self.has_bursts
        self.data(self.some_value()).wait(NS)
        for _ in range(30):
            level = X if self.four_state and self.chance(10) else self.random.getrandbits(1)
            self.pins(**{self.random.choice(pins): level})
            if self.chance(4):
                self.address(self.some_address()).data(self.some_value())
            self.wait(self.some_delay() // 2)
        self.pins(wp_n=1, avd_n=0, clk=0).deselect()

    def some_task(self):
        kind = self.random.randrange(5)
        if kind == 0:
            self.power(0).wait(US).power(1)
        elif kind == 1:
            pin = "ACC" if self.has_bursts else self.random.choice(["A9", "RESET"])
            self.high_voltage(pin, True).wait(self.random.randrange(6) * US).some_program()
            self.high_voltage(pin, False)
        elif kind == 2:
            self.inject(self.random.choice(["program-fail", "erase-fail", "clear"]))
        else:
            self.pins(reset_n=0).wait(10 * self.some_delay()).capture().pins(reset_n=1)
        self.wait(self.random.choice([NS, 100 * NS, 60 * US]))

    def some_bursts(self):
        code = self.random.getrandbits(7) & ~1 | 0x08
        rising = bool(code & 0x20)
        self.unlock().write(code << 12 | 0x555, 0xC0).pins(avd_n=1, clk=not rising).wait(US)
        for _ in range(3):
            half_ps = self.random.choice([7 * NS, 7500, 10 * NS, 20 * NS, 60 * NS])
            self.address(self.some_address()).pins(ce_n=0, avd_n=0)
            for _ in range(self.random.randrange(20)):
                self.wait(half_ps).capture().pins(clk=rising).wait(half_ps).capture()
                self.pins(clk=not rising, avd_n=not self.chance(15), oe_n=self.chance(6))
            self.pins(avd_n=1).deselect()
        self.pins(avd_n=0).unlock().write(0x80555, 0xC0)


class WaitTraffic(Traffic):
    """For a P30 or G18. Each cycle has a pulse of ADV#, so that it suits a multiplexed bus too."""

    def __init__(self, sheet, seed, four_state=False):
        self.family = sheet.family
        super().__init__(sheet.name, seed, four_state=four_state, package=sheet.family.package)

    def address(self, address):
        self.pins(a=address)
        if not self.family.multiplexed:
            return self
        return self.data(0xFFFF).wait(NS).data(address)  # Verilator cannot tell 0 from floating

    def write(self, address, data, /):
        self.address(address).pins(ce_n=0, avd_n=0).wait(self.around(10)).pins(avd_n=1)
        self.wait(self.around(10)).data(data).pins(we_n=0).wait(self.around(50)).pins(we_n=1)
        return self.wait(self.around(2)).deselect()

    def around(self, ns):
        """Mostly a little more, but now and then less."""
        return (
            self.random.randrange(NS, ns * NS) if self.chance(12) else ns * NS + self.some_delay()
        )

    def some_read(self):
        address = self.some_address()
        self.address(address).pins(ce_n=0, avd_n=0).wait(self.around(10)).pins(avd_n=1)
        self.wait(10 * NS).data(Z).pins(oe_n=0).wait(self.around(100)).capture()
        for word in range(self.random.randrange(3)):
            self.pins(a=address ^ word).wait(self.around(25)).capture()
        self.deselect()

    def reset_command(self):
        return self.write(0, 0x50).write(0, 0xFF)

    def program(self, address, data):
        self.write(address, 0x60).write(address, 0xD0)
        return self.write(address & ~8, self.family.program_code).write(address & ~8, data)

    def some_command(self):
        self.write(self.some_address(), self.random.choice([0x70, 0x90, 0x98, 0xB0, 0xD0, 0xFF]))

    def some_erase(self):
        self.write(0, 0x20).write(self.some_address(), 0xD0).wait(5 * MS).reset_command()

    def some_pause(self):
        self.some_bursts()

    def some_noise(self):
        pins = ["ce_n", "we_n", "avd_n", "clk", "wp_n", "acc"]
        self.address(self.some_address()).data(0xFF).wait(NS)
        for _ in range(30):
            level = X if self.four_state and self.chance(10) else self.random.getrandbits(1)
            self.pins(**{self.random.choice(pins): level}).wait(self.some_delay() // 2)
        self.pins(wp_n=1, acc=1, avd_n=1, clk=0).deselect()

    def some_task(self):
        self.pins(reset_n=0).wait(10 * self.some_delay()).capture().pins(reset_n=1).wait(30 * US)

    def some_bursts(self):
        word = self.random.choice([3, 5, 10]) << 11 | self.random.getrandbits(16) & 0x500
        word |= self.random.choice([2, 3, 7]) | 0xC0 * self.family.has_edge_and_wrap_bits
        self.write(word, 0x60).write(word, 0x03).wait(US)
        for _ in range(3):
            half_ps = self.random.choice([3700, 5 * NS, 10 * NS, 20 * NS])
            self.address(self.some_address()).pins(ce_n=0, avd_n=0)
            for _ in range(self.random.randrange(30)):
                self.wait(half_ps).capture().pins(clk=1).wait(half_ps).capture()
                self.data(Z).pins(clk=0, avd_n=1, oe_n=self.chance(8))
            self.pins(avd_n=1).deselect()
        self.write(0x8000, 0x60).write(0x8000, 0x03)
