"""A Flash for the commands of the P30 and the G18."""

from functools import partial

from harness import flash
from harness.intel import READY, IntelCommands
from harness.intel_bursts import G18, READ_EDGES, WaitFlash
from harness.script import MS, NS, US
from harness.wirings import wired

P30 = wired("28F640P30B-65")
BOTH = P30 + G18
EACH_FAMILY = BOTH + wired("28F256P30T-100", "MT28GU01GAAA2")

# The G18's table 9
OBJECT_IN_CONTROL, OBJECT_REWRITE, VPP_ERROR, BUSY_ELSEWHERE = 0x200, 0x100, 0x08, 0x01


class BurstPartFlash(IntelCommands, WaitFlash):
    def __init__(self, *arguments, **named):
        super().__init__(*arguments, **named)
        self.pause_ps = US
        self.buffer_words = self.family.write_buffer_bytes // 2

    def partition(self, number):
        return number * self.sheet.sector_starts[-1] // 2 // self.family.partitions

    # Commands: the G18's table 8. Each starts its operation, and does not wait for it.

    def program_otp(self, address, data):
        return self.write(address, 0xC0).write(address, data)

    def start_factory(self, address):
        self.vid(True, "VPP").unlock_block(address)
        return self.send(0x80, 0xD0, at=address).wait(10 * US)

    def suspend(self, at=0):
        return self.send(0xB0, at=at).wait(self.family.suspend_latency.max)

    def suspend_erase(self, address):
        return self.unlock_block(address).erase_sector(address).suspend(address)

    def finish(self):
        """Waits for longer than any program or blank check."""
        return self.wait(10 * MS)

    # Pins

    def set_wp(self, level):
        return self.wait(US).pins(wp_n=level).wait(US)

    def set_vpp(self, level):
        return self.wait(US).pins(acc=level).wait(US)

    def pulse_reset(self):
        return self.pins(reset_n=0).wait(25 * US).pins(reset_n=1).wait(US)

    def cycle_power(self):
        return self.power(False).wait(US).power(True).wait(MS)

    # What reads show

    def expect_busy(self, at=0):
        return self.read(at, expect=0)

    def expect_refusal(self, warnings, bits, at=0):
        """The part has not turned busy, and holds these bits until they are cleared."""
        self.expect_status(bits, at).expect_warning(warnings)
        return self.send(0x50, at=at).expect_status(bits & 0x44, at)

    def expect_id(self, address, value):
        return self.send(0x90, at=address).read(address, expect=value).send(0xFF, at=address)

    def expect_lock(self, block_address, bits):
        return self.expect_id(block_address + 2, bits)

    def expect_duration(self, start, duration_ps, at=0, before=0, after=READY):
        """Status is latched as OE# falls, so each side of the end needs a run of its own."""
        for run, status in enumerate((before, after)):
            start(run)
            latch_ps = self.last_write_ps + duration_ps - (0 if run else NS)
            self.at(latch_ps - READ_EDGES["oe_fall"]).read(at, expect=status).wait(US)
        return self


on = partial(flash.on, kind=BurstPartFlash)


def flash_of(wirings, options=""):
    return BurstPartFlash(wirings[0], options, simulated=False)
