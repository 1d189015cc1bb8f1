"""The same few steps of a host, for either command set."""

import pytest

from harness import US
from harness.flash import Flash
from harness.intel import ONE_J3, TWO_DIES, IntelFlash
from harness.mirrorbit import MirrorBitFlash
from harness.wirings import EACH_BURST_PART, EACH_FAMILY, ONE_PART, wired

SST = wired("SST39SF040-70")
EVERY_KIND = EACH_FAMILY + EACH_BURST_PART[:1] + SST + ONE_J3 + TWO_DIES
WITH_ERROR_BITS = [wiring for wiring in EVERY_KIND if wiring not in SST]
BOTH_SETS = ONE_PART + ONE_J3


def is_intel(flash):
    return flash.family.command_set == "intel"


def flash_for(wiring, options="", four_state=False, simulated=True):
    """Two parts stand for the rest on the simulators."""
    family = wiring.part.family
    kind = MirrorBitFlash if family.buffer_program else Flash
    kind = IntelFlash if family.command_set == "intel" else kind
    return kind(wiring, options, four_state, simulated and wiring in BOTH_SETS + SST)


def start(flash, operation):
    """Returns the address to poll, and the longest that the datasheet lets the operation take."""
    address = flash.sector(5)
    if operation == "program":
        flash.program(address, 0x12)
        return address, flash.program_ps("max")
    flash.erase_sector(address)
    return address, flash.family.erase_window_ps + flash.erase_ps(5, busy="max")


each_operation = pytest.mark.parametrize("operation", ["program", "erase"])


def clear_failure(flash, address=0):
    if is_intel(flash):
        return flash.send(0x50, 0xFF, at=address)
    return flash.reset_command().wait(20 * US)


def problems(playback):
    return [message.id for message in playback.messages if message.severity != "note"]


def said(playback, message_id):
    return [(m.severity, m.text) for m in playback.messages if m.id == message_id]
