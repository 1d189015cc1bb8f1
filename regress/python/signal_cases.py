"""A cocotb test that hangs after it has sent itself the signal that $SIGNAL names."""

import os
import signal

import cocotb
from cocotb.triggers import Timer


@cocotb.test()
async def interrupted(dut):
    dut.WE_n.value = 1
    await Timer(1, "us")
    signal.raise_signal(signal.Signals[os.environ["SIGNAL"]])
    for _ in range(10_000):
        await Timer(1, "us")
