"""cocotb sees every change within a time step, which neither Verilog nor a dump does."""

import cocotb
from cocotb.triggers import Timer, ValueChange


@cocotb.test()
async def start_up(dut):
    seen = []

    async def monitor():
        while True:
            await ValueChange(dut.DQ)
            seen.append(str(dut.DQ.value))

    cocotb.start_soon(monitor())
    await Timer(1, "ns")
    assert [value for value in seen if value != "X" * 16] == ["1" * 16]
