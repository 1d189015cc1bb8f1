"""cocotb tests that end with a bus cycle. test_cocotb.py knows which of them must fail."""

import cocotb
from cocotb.triggers import RisingEdge, Timer
from norsim_cocotb import Flash


async def pulse(dut, low_ns):
    dut.WE_n.value = 1
    await Timer(100, "ns")
    dut.WE_n.value = 0
    await Timer(low_ns, "ns")
    dut.WE_n.value = 1
    await RisingEdge(dut.WE_n)


@cocotb.test()
async def guilty_and_watched(dut):
    Flash(dut.flash).fail_on_error()
    await pulse(dut, 34)


@cocotb.test()
async def innocent(dut):
    Flash(dut.flash).fail_on_error()
    await pulse(dut, 35)


@cocotb.test()
async def guilty_and_counted(dut):
    flash = Flash(dut.flash)
    errors_before = flash.errors
    await pulse(dut, 34)
    await flash.settle()
    assert flash.errors == errors_before, flash.violation


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def guilty_and_watched_twice(dut):
    Flash(dut.flash).fail_on_error()
    Flash(dut.flash).fail_on_error()
    await pulse(dut, 34)


@cocotb.test()
async def excused(dut):
    flash = Flash(dut.flash)
    watch = flash.fail_on_error()
    await Timer(1, "ns")
    watch.cancel()
    await pulse(dut, 34)
    await flash.settle()


@cocotb.test()
async def ended_by_the_simulator(dut):
    flash = Flash(dut.flash)
    flash.fail_on_error()
    dut.finish.value = 1
    while True:
        await Timer(1, "us")
