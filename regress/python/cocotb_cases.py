"""cocotb tests of each call of norsim_cocotb, on the example's board. test_cocotb.py runs them."""

from pathlib import Path

import cocotb
import pytest
from cocotb.triggers import RisingEdge, Timer
from cocotb.types import LogicArray
from norsim_cocotb import Flash
from test_board import start
from wishbone import Space


@cocotb.test()
async def the_back_door_works_from_time_zero(dut):
    flash = Flash(dut.flash)
    assert (flash.errors, flash.warnings) == (0, 0)
    flash.fail_on_error()
    await flash.poke8(0x201, 0xAB)
    assert await flash.peek16(0x100) == 0xABFF
    assert await flash.peek8(0) == ord("H")
    assert flash.state == "reset"  # the controller starts with RESET# low


async def gather(*calls):
    """cocotb has this only from 2.1."""
    tasks = [cocotb.start_soon(call) for call in calls]
    return tuple([await task for task in tasks])


@cocotb.test()
async def calls_from_several_tasks_take_turns(dut):
    flash = Flash(dut.flash)
    await gather(*(flash.poke16(0x200 + n, n) for n in range(8)))
    assert await gather(*(flash.peek16(0x200 + n) for n in range(8))) == tuple(range(8))


@cocotb.test()
async def the_same_call_twice_acts_twice(dut):
    cpu, flash = await start(dut)
    assert await flash.peek16(0x300) == 0xFFFF
    await cpu.program(0x300, 0x1234)
    assert await flash.peek16(0x300) == 0x1234


@cocotb.test()
async def files_go_out_and_come_back(dut):
    flash, path = Flash(dut.flash), Path("a dump, déjà vu.bin")
    await flash.dump(path)
    assert path.read_bytes().startswith(b"Hello, NOR flash")
    await flash.poke8(0, 0)
    await flash.load(path)
    assert await flash.peek8(0) == ord("H")


@cocotb.test()
async def the_scoreboard_takes_numbers_and_signal_values(dut):
    flash = Flash(dut.flash)
    await flash.set("waive=data-mismatch")
    await flash.poke16(0x400, 0x1230)
    assert await flash.check16(0x400, 0x1230)
    assert await flash.check8(0x801, LogicArray("00010010"))
    assert not await flash.check16(0x400, 0x1231)
    assert not await flash.check8(0x800, LogicArray("0011000Z"))
    assert not await flash.check16(0x400, LogicArray("000100100011000U"))
    assert await flash.count("data-mismatch") == 3
    await flash.set("waive=")


@cocotb.test()
async def bad_arguments_raise(dut):
    flash = Flash(dut.flash)
    for text in ("x" * 1024, "cut\0short"):
        with pytest.raises(ValueError, match="load"):
            await flash.load(text)


@cocotb.test()
async def high_voltage_on_a9_shows_the_manufacturer(dut):
    cpu, flash = await start(dut)
    await flash.high_voltage("A9", True)
    assert await cpu.read(0, Space.ARRAY) & 0xFF == 0x04
    await flash.high_voltage("A9", False)
    assert await cpu.read(0) == int.from_bytes(b"He", "little")


@cocotb.test()
async def power_loss_interrupts_a_program(dut):
    cpu, flash = await start(dut)
    programming = cocotb.start_soon(cpu.program(0x400, 0))
    for _ in range(4):
        await RisingEdge(dut.WE_n)
    await Timer(2, "us")
    programming.cancel()
    await flash.set("waive=bad-sample")  # the controller polls on
    await flash.power(False)
    await Timer(1, "us")
    assert await flash.count("interrupted") == 1
    assert flash.warnings >= 1
    dut.rst.value = 1
    await Timer(1, "us")
    await flash.power(True)


@cocotb.test(stage=1)
async def an_expected_error_can_be_counted(dut):
    flash = Flash(dut.flash)
    await flash.set("on_error=warn waive=")
    await flash.sample()
    assert flash.errors == 1
    assert "#" in flash.violation


@cocotb.test()
async def a_waived_error_is_only_counted(dut):
    cpu, flash = await start(dut)
    await flash.set("tWP=45ns waive=tWP")
    await cpu.program(0x500, 0)
    assert await flash.count("tWP") == 4
