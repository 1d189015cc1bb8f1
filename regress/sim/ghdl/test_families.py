"""Whichever scripts fall into GHDL's sample, each family is programmed and polled there."""

import pytest

from harness import MS, US, play
from harness.datasheets import ALL_SAMPLES
from harness.flash import Flash
from harness.intel import IntelFlash
from harness.intel_bursts import WaitFlash
from harness.players import assert_same
from harness.wirings import Wiring


def script_for(part):
    if part.family.package.startswith("easybga64"):
        return WaitFlash(Wiring(part)).unlock_block(0x100)
    return (Flash if part.family.command_set == "amd" else IntelFlash)(Wiring(part))


@pytest.mark.parametrize("part", ALL_SAMPLES, ids=lambda part: part.name)
def test_a_program_goes_as_it_does_in_c(backend, part):
    flash = script_for(part).program(0x100, 0x42)
    for pause_ps in 0, US, MS:
        flash.wait(pause_ps).read(0x100)
    flash.peek8(0x100 * flash.location_bytes, expect=0x42)
    on_ghdl = play(flash, backend)
    assert_same(on_ghdl, play(flash, "c"), backend)
    assert on_ghdl.captures[0].dq != on_ghdl.captures[-1].dq, "the chip never showed busy"
