"""What real drivers write although no command table lists it, on each family and bus width.

None of it may change the array, raise an error, or keep the part from being read after F0h.
"""

import pytest

from harness import US, Bus, S, Z, play, play_everywhere
from harness.datasheets.mbm29bs12dh import BS, FS
from harness.wirings import EACH_FAMILY_AND_WIDTH, EVERY_WIRING, having

PROBED = dict.fromkeys(
    having(EVERY_WIRING, "simulated") + having(EACH_FAMILY_AND_WIDTH, "ready_pin")
)
WIRINGS = [(w.part.name, w.byte_mode) for w in PROBED] + [(BS, False), (FS, False)]
SIMULATED = {
    ("MBM29F160BE90", False),
    ("MBM29LV017-80", False),
    ("M29F160BT70", True),
    ("uPD29F160L-B10T", True),
    (FS, False),
}
SECTOR = 0x30000
QUERY_ADDRESSES = (0x55, 0x555, 0xAA, 0xAAA)
WATCHED = (0, 1, 2, 0x10, 0x20, *QUERY_ADDRESSES, 0x2AA, 0x2AAA, 0x5555, SECTOR, SECTOR + 0x555)
TARGET = 0x50001
LONGEST_OPERATION_PS = 1000 * S


def pattern(address):
    """Each byte has ones and zeros, so a stray program shows as well as a stray erase."""
    return 0x8181 | address * 0x1D26 & 0x3C3C


class Probe(Bus):
    def __init__(self, part, byte_mode, options):
        super().__init__(part, options, byte_mode)
        self.wait(US)
        for address in WATCHED:
            self.fill(address, pattern(address))
        self.wait(US)

    def writes(self, *writes):
        for address, data in writes:
            self.write(address, data)
        return self

    def expect_unharmed(self):
        self.reset_command().expect_ready(Z).read(0, expect=pattern(0)).wait(LONGEST_OPERATION_PS)
        for address in WATCHED:
            self.read(address, expect=pattern(address))
        return self.expect_no_errors()

    def expect_working(self):
        self.fill(TARGET, 0xFFFF).program(TARGET, 0x1234).wait(70 * US)
        return self.read(TARGET, expect=0x1234).expect_messages()


def on_every_part(options=""):
    def decorate(fill_in):
        @pytest.mark.parametrize(("part", "byte_mode"), WIRINGS)
        def test(part, byte_mode):
            probe = Probe(part, byte_mode, options)
            fill_in(probe)
            probe.case("afterwards")
            probe.expect_unharmed().expect_working()
            if (part, byte_mode) in SIMULATED:
                play_everywhere(probe)
            else:
                play(probe, "c")

        return test

    return decorate


def unlocked(first, second, code):
    return [(first, 0xAA), (second, 0x55), (first, code)]


def probes(first, second):
    """Lists of writes, for a bus whose own unlock addresses are these."""
    unlock = unlocked(first, second, 0)[:2]
    yield [(0, 0xF0), (0, 0xFF)]
    yield [(0, 0xF0F0), (0, 0xFFFF)]
    for address in QUERY_ADDRESSES:
        yield [(address, 0x98)]
        yield [(address, 0x9898)]
        yield [*unlock, (address, 0x98)]
    yield [(address, 0x98) for address in QUERY_ADDRESSES]
    for pair in (
        (0x5555, 0x2AAA),
        (0xAAAA, 0x5555),
        (0xAAAA, 0x5554),
        (0x555, 0x2AA),
        (0xAAA, 0x555),
    ):
        yield unlocked(*pair, 0x90)
        yield unlocked(*pair, 0xF0)
    yield unlocked(SECTOR + first, SECTOR + second, 0x90)
    yield [(0, 0x90)]
    yield [(first, 0x9090), (0, 0xFFFF)]
    yield [*unlocked(first, second, 0x80), *unlock, (SECTOR, 0x50)]
    yield [*unlocked(first, second, 0x80), *unlock, (first, 0x50)]


@on_every_part()
def test_probes_do_no_harm(probe):
    for writes in probes(*probe.unlock_addresses):
        probe.case(" ".join(f"{address:X}/{data:X}" for address, data in writes))
        probe.writes(*writes).expect_unharmed()
    probe.case("all of them, with no reset between")
    for writes in probes(*probe.unlock_addresses):
        probe.writes(*writes)


@on_every_part()
def test_unlock_at_an_offset_works_and_is_quiet(probe):
    """NEC and the S29GL in word mode decode A11, set in 2AAAh. So do the M29EW and Macronix."""
    first, second = probe.unlock_addresses
    offsets = {"a sector's base": (SECTOR + first, SECTOR + second)}
    if "M29EW" in probe.part or probe.part.startswith("MX"):
        offsets = {"a block's base": (2 * SECTOR + first, 2 * SECTOR + second)}
    elif not probe.part.startswith("uPD" if probe.byte_mode else ("uPD", "S29GL")):
        offsets["5555h/2AAAh"] = (0xAAAA, 0x5555) if probe.byte_mode else (0x5555, 0x2AAA)
    for name, pair in offsets.items():
        probe.case(name)
        probe.fill(TARGET, 0xFFFF).writes(*unlocked(*pair, 0xA0A0), (TARGET, 0x4321)).wait(70 * US)
        probe.read(TARGET, expect=0x4321).expect_messages()


@on_every_part()
def test_reset_command_while_busy(probe):
    """ST's part aborts the erase, and so leaves that one block undefined."""
    probe.case("a program")
    probe.program(TARGET, 0x1234).reset_command().expect_ready(0).wait(70 * US)
    probe.read(TARGET, expect=0x1234).expect_unharmed()
    probe.case("an erase, in its window")
    probe.erase_sector(TARGET).reset_command().wait(LONGEST_OPERATION_PS)
    probe.read(TARGET, expect=0x1234).expect_unharmed()
    probe.case("an erase")
    probe.erase_sector(TARGET).wait(100 * US).reset_command().wait(LONGEST_OPERATION_PS)
    probe.expect_unharmed().erase_sector(TARGET).wait(LONGEST_OPERATION_PS)
    probe.read(TARGET, expect=0xFFFF)


@on_every_part("undefined=random")
def test_polling_by_whole_words(probe):
    """Two reads differ for as long as the part is busy, and neither looks like the data."""
    operations = {
        "program": (lambda: probe.program(TARGET, 0x84C4), 0x84C4),
        "erase": (lambda: probe.erase_sector(TARGET), 0xFFFF),
    }
    for name, (start, result) in operations.items():
        probe.case(name)
        start().read(TARGET, expect=~result, mask=0x80)
        for _ in range(10):
            probe.read(TARGET, expect=~result, mask=0x80).expect_toggled(0x40)
        probe.wait(LONGEST_OPERATION_PS).read(TARGET, expect=result).read(TARGET, expect=result)
        probe.expect_messages()


@on_every_part()
def test_writes_during_reset_have_no_effect(probe):
    first, second = probe.unlock_addresses
    probe.case("a whole command")
    probe.pins(reset_n=0).program(0, 0).erase_chip().pins(reset_n=1).wait(US).expect_ready(Z)
    probe.expect_messages(warnings="write-inhibited " * 10).expect_unharmed()
    probe.case("the start of one")
    probe.pins(reset_n=0).command(0xA0).pins(reset_n=1).wait(US).write(0, 0).expect_unharmed()
    probe.case("a pulse that outlasts the reset")
    probe.pins(reset_n=0).write(
        first, 0xAA, we_rise=2 * US, ce_rise=2 * US, data_end=2 * US, end=US
    )
    probe.pins(reset_n=1).wait(2 * US).writes((second, 0x55), (first, 0xA0), (0, 0))
