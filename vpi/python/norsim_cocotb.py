"""The tasks and functions of a norsim instance, for cocotb, which cannot call Verilog's."""

import os
from asyncio import CancelledError
from typing import Any, NoReturn

import cocotb
from cocotb.task import Task, current_task
from cocotb.triggers import First, Lock, ReadOnly, Timer
from cocotb.types import LogicArray

_IS_COCOTB_2_0 = cocotb.__version__.startswith("2.0.")


class Flash:
    """Stands for one instance of any norsim module: `flash = Flash(dut.flash)`.

    Each awaited call acts at once and returns one simulator time step later.
    """

    def __init__(self, instance: Any) -> None:
        self._instance = instance
        self._one_request = Lock()

    @property
    def errors(self) -> int:
        return int(self._instance.errors.value)

    @property
    def warnings(self) -> int:
        return int(self._instance.warnings.value)

    @property
    def state(self) -> str:
        return self._label("state")

    @property
    def violation(self) -> str:
        return self._label("violation")

    def fail_on_error(self) -> Task[None]:
        """Fails the running test at the next error. Cancel the result to stop watching."""
        caller = _running_test()._main_task if _IS_COCOTB_2_0 else current_task()
        return cocotb.start_soon(self._watch_errors(self.errors, caller))

    async def settle(self) -> None:
        """Waits until `errors` and `warnings` cover the present time step."""
        await _glitch_filter_time()

    async def count(self, message_id: str) -> int:
        return await self._request("count", message_id)

    async def peek8(self, byte_address: int) -> int:
        return await self._request("peek8", byte_address)

    async def peek16(self, word_address: int) -> int:
        return await self._request("peek16", word_address)

    async def poke8(self, byte_address: int, value: int) -> None:
        await self._request("poke8", byte_address, value)

    async def poke16(self, word_address: int, value: int) -> None:
        await self._request("poke16", word_address, value)

    async def check8(self, byte_address: int, value: Any) -> bool:
        """`value` is an int, or a signal's value, which may hold X and Z. True if it matches."""
        return bool(await self._request("check8", int(byte_address), _four_state(value)))

    async def check16(self, word_address: int, value: Any) -> bool:
        """`value` is an int, or a signal's value, which may hold X and Z. True if it matches."""
        return bool(await self._request("check16", int(word_address), _four_state(value)))

    async def load(self, path: str | os.PathLike[str]) -> None:
        await self._request("load", os.fspath(path))

    async def dump(self, path: str | os.PathLike[str]) -> None:
        await self._request("dump", os.fspath(path))

    async def set(self, options: str) -> None:
        await self._request("set", options)

    async def inject(self, fault: str) -> None:
        await self._request("inject", fault)

    async def sample(self) -> None:
        await self._request("sample")

    async def host_drives(self, mask: int) -> None:
        await self._request("host_drives", mask)

    async def power(self, on: bool) -> None:
        await self._request("power", int(on))

    async def high_voltage(self, pin: str, on: bool) -> None:
        await self._request("high_voltage", pin, int(on))

    async def _request(self, *words: str | int) -> int:
        instance = self._instance
        text = os.fsencode(" ".join(str(word) for word in words))
        room_bytes = len(instance.request) // 8
        if len(text) >= room_bytes:
            raise ValueError(f"{words[0]}: a request must be shorter than {room_bytes} bytes")
        if 0 in text:
            raise ValueError(f"{words[0]}: a request cannot hold a NUL character")
        async with self._one_request:
            instance.request.value = int.from_bytes(text, "big")
            instance.request_strobe.value = instance.request_strobe.value != 1
            await Timer(1, "step")
            return int(instance.reply.value) & 0xFFFF_FFFF

    def _label(self, name: str) -> str:
        signal = self._instance[name]
        text: bytes = signal.value.to_bytes(byteorder="big")
        return text.strip(b"\0 ").decode()

    async def _watch_errors(self, errors_before: int, caller: Task[Any]) -> None:
        try:
            while self.errors == errors_before:
                await self._instance.errors.value_change
            await ReadOnly()  # the label may change after the count
        except CancelledError:
            # cocotb ends a test by cancelling its tasks. From 2.1 it waits for any that they start.
            if _is_test_that_returned(caller):
                check = cocotb.start_soon(self._check_last_cycle(errors_before))
                if _IS_COCOTB_2_0:
                    _delay_score(check)
            raise
        self._fail()

    async def _check_last_cycle(self, errors_before: int) -> None:
        # With on_error=stop, the simulator ends before the timer fires.
        await First(_glitch_filter_time(), self._instance.violation.value_change)
        if self.errors == errors_before:
            await self.settle()
        if self.errors != errors_before:
            if not _IS_COCOTB_2_0:
                cocotb.start_soon(_linger())
            self._fail()

    def _fail(self) -> NoReturn:
        raise AssertionError(f"{self._instance._path} reports an error: {self.violation}")


def _four_state(value: Any) -> str | int:
    if not isinstance(value, LogicArray) or value.is_resolvable:
        return int(value)
    return "0b" + str(value).translate(str.maketrans("LHUW-", "01XXX"))


def _glitch_filter_time() -> Timer:
    """An edge is checked once it has outlasted the glitch filter: up to 5 ns on built-in parts."""
    return Timer(6, "ns", round_mode="ceil")


async def _linger() -> None:
    """cocotb ignores the outcome of the last task of a test, so this task ends after the check."""


def _is_test_that_returned(task: Task[Any]) -> bool:
    """A test that ends in any other way may have lost its simulator, and then no timer fires."""
    return task.get_name().startswith("Test ") and task.done() and not task.cancelled()


def _running_test() -> Any:
    return vars(cocotb)["_regression_manager"]._running_test


def _delay_score(check: Task[Any]) -> None:
    """Makes cocotb 2.0, which has no public way to hold a test open, wait for one more task."""
    test = _running_test()
    score, abort = test._test_complete_cb, test.abort

    def score_after_check() -> None:
        if check.done():
            score()
        else:
            check._add_done_callback(lambda _: score())

    def abort_or_end_check(outcome: Any) -> None:
        # The simulator has ended, so the check cannot finish. The test keeps the outcome it has.
        if outcome is vars(cocotb)["_regression_manager"]._sim_failure:
            for task in test.tasks[:]:
                task._cancel_now()
        else:
            abort(outcome)

    test._test_complete_cb, test.abort = score_after_check, abort_or_end_check
