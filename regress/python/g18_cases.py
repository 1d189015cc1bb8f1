"""A cocotb test of a burst from the multiplexed G18. test_cocotb.py runs it."""

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge
from norsim_cocotb import Flash

CONFIGURATION = 0x5007


async def drive(dut, clocks, **pins):
    await FallingEdge(dut.CLK)
    for name, value in pins.items():
        getattr(dut, name).value = value
    for _ in range(clocks):
        await RisingEdge(dut.CLK)


async def latch(dut, address):
    await drive(dut, 5, CE_n=1, OE_n=1, WE_n=1, ADV_n=1, driving=0)
    await drive(dut, 1, written=address, driving=1, CE_n=0, ADV_n=0)
    await drive(dut, 1, ADV_n=1)


@cocotb.test()
async def a_burst_across_a_word_line(dut):
    flash = Flash(dut.flash)
    for address in range(14, 18):
        await flash.poke16(address, 0x100 + address)
    Clock(dut.CLK, 10, "ns").start()
    for code in 0x60, 0x03:
        await latch(dut, CONFIGURATION)
        await drive(dut, 4, written=code, WE_n=0)
        await drive(dut, 1, WE_n=1)

    await latch(dut, 14)
    await drive(dut, 1, driving=0, OE_n=0)
    words = {}
    for edge in range(3, 23):
        await RisingEdge(dut.CLK)
        if dut.ready.value == 1:
            words[edge] = int(dut.data.value)
    assert words == {11: 0x10E, 12: 0x10F, 21: 0x110, 22: 0x111}
    assert (flash.errors, flash.warnings) == (0, 0)
