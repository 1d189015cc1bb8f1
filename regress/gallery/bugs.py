"""The bugs that gallery_tb.v can plant. The tests run this list, and `make tables` prints it."""

from typing import NamedTuple

S29GL, AM29, FUJITSU = "S29GL064N90-04", "Am29LV160DB-90", "MBM29F160BE90"
X8, SST, J3 = "Am29F040B-90", "SST39SF040-70", "28F128J3D-75"


class Bug(NamedTuple):
    name: str  # for +bug=
    parts: tuple
    id: str  # the message that must fail the run; empty if only a sweep finds the bug
    mistake: str
    says: str = ""  # a pattern for the text of that message
    options: str = ""  # that the run needs beside strict=yes; one that starts with + is a plusarg
    needs: str = ""  # what else any bench must do to show it
    sweep: str = ""  # the question under which `norsim sweep` finds it, if the plain run passes

    @property
    def plusargs(self):
        return [word if word[0] == "+" else f"+norsim.{word}" for word in self.options.split()]

    @property
    def caught_by(self):
        return f"`{self.id}`" if self.id else "only a sweep"

    @property
    def bench_must(self):
        options = [f"`{word}`" for word in self.options.split() if word[0] != "+"]
        duties = [f"set {' and '.join(options)}"] * bool(options) + [self.needs] * bool(self.needs)
        return ", and ".join(duties) or "nothing"


CHECK = "call `check16` or `check8` with each value read"
PATTERN = f"set `fill=pattern`, and {CHECK}"
GUARD = "set `guard` to the boot block"
SAMPLE = "call `sample` at each capture"
TELL = "print or check what it reads"
LEGAL, FAILURES, WAITS, CAPTURE = "legal chips", "failures", "time-outs", "capture"

# fmt: off
BUGS = [
    # Failures
    Bug("sr4-ignored", (J3,), "ignored-failure",
        "SR4 is not tested after a program", options="inject=program-fail", sweep=FAILURES),
    Bug("sr5-ignored", (J3,), "ignored-failure",
        "SR5 is not tested after an erase", options="inject=erase-fail", sweep=FAILURES),
    Bug("status-not-cleared", (J3,), "uncleared-status",
        "a retry starts without clearing the status register", options="inject=program-fail",
        sweep=FAILURES),
    Bug("dq5-never-heeded", (S29GL, X8), "ignored-failure",
        "the polling loop looks only at DQ6", options="inject=erase-fail time_limit=100s",
        sweep=FAILURES),
    Bug("no-second-look", (S29GL, FUJITSU), "ignored-failure",
        "DQ5 ends the loop, and no second look tells a failure from the end",
        options="inject=erase-fail", sweep=FAILURES),
    Bug("no-reset-after-dq5", (FUJITSU,), "ignored-failure",
        "a failure is seen, but no reset command follows", options="inject=program-fail",
        sweep=FAILURES),
    Bug("fault-at-word-address", (S29GL, J3), "unstruck-fault",
        "the bench arms its fault at a word address, so the retry is never tested",
        options="+test_retry"),

    # Time-outs
    Bug("short-program-time-out", (S29GL, SST), "early-timeout",
        "the time-out of a program is a quarter of the maximum", options="inject=program-hang",
        sweep=WAITS),
    Bug("typical-erase-time-out", (J3,), "early-timeout",
        "the time-out of an erase is twice the typical time", options="inject=erase-hang",
        sweep=WAITS),
    Bug("timer-overflows", (AM29,), "early-timeout",
        "the time-out of an erase overflows a 32-bit count of nanoseconds",
        options="inject=erase-hang", sweep=WAITS),
    Bug("no-time-out", (S29GL, J3), "time-limit",
        "the polling loop has no time-out", options="inject=erase-hang time_limit=100s"),
    Bug("fixed-delay", (FUJITSU,), "write-while-busy",
        "a delay that suits a typical chip takes the place of polling", options="busy=max",
        sweep=LEGAL),

    # Races, and a chip that is fast
    Bug("no-read-after-dq7", (S29GL, FUJITSU), "data-mismatch",
        "the poll in which DQ7 turns ahead of the other bits is taken for the data",
        options="races=yes", needs=CHECK, sweep=LEGAL),
    Bug("dq5-trusted-over-dq7", (S29GL, AM29), "",
        "DQ5 is taken for a failure, with no second look at DQ7", sweep=LEGAL),
    Bug("dq5-trusted-over-dq6", (S29GL, X8), "",
        "DQ5 is taken for a failure, with no second look at DQ6", sweep=LEGAL),
    Bug("blind-resume", (S29GL, FUJITSU), "wrong-mode",
        "an erase is resumed although it had ended before the interrupt",
        options="busy=min", sweep=LEGAL),

    # Unfinished work
    Bug("erase-not-awaited", (S29GL, J3), "unfinished",
        "success is reported in the middle of the last erase"),
    Bug("no-resume", (S29GL, J3), "unfinished",
        "a suspended erase is never resumed"),
    Bug("no-erase", (S29GL, J3), "overwrite",
        "a sector is programmed without being erased",
        needs="set `fill=pattern`, or load an image"),
    Bug("buffer-crosses-page", (S29GL,), "buffer-abort",
        "a write buffer is loaded across the end of its page"),
    Bug("count-not-less-one", (J3,), "bad-sequence",
        "the count of a write buffer is not reduced by one"),

    # Modes
    Bug("autoselect-not-left", (AM29, X8), "left-in-mode",
        "the driver ends in autoselect"),
    Bug("identifier-not-left", (J3,), "left-in-mode",
        "the driver ends in identifier mode"),
    Bug("protection-set-not-left", (S29GL,), "left-in-mode",
        "the driver ends in a protection command set"),
    Bug("bypass-not-left", (AM29,), "wrong-mode",
        "a full command is sent while the chip is still in bypass"),
    Bug("cfi-not-left", (S29GL, J3), "wrong-mode-read",
        "data is read while the chip still shows its CFI table"),
    Bug("one-reset-for-two-modes", (AM29,), "wrong-mode-read",
        "one reset is sent after a CFI query from autoselect, where the part needs two"),
    Bug("no-read-array", (J3,), "status-as-data",
        "data is read while the chip still shows status"),
    Bug("driver-runs-from-flash", (J3,), "wrong-mode-read",
        "the CPU fetches status as code between the two writes of a command"),
    Bug("fetch-while-erasing", (S29GL,), "data-mismatch",
        "an interrupt handler is fetched from the chip during an erase",
        says="status", needs=CHECK),
    Bug("reads-while-settling", (SST,), "bad-sample",
        "another address of an SST39SF is read within 1 µs of the end of an operation",
        needs=SAMPLE),
    Bug("no-read-after-dq7", (SST,), "data-mismatch",
        "the poll that shows DQ7 true on an SST39SF is taken for the data", needs=CHECK),

    # Wiring
    Bug("byte-address-on-a0", (S29GL,), "miswired",
        "the CPU's byte address is wired to A0 of a 16-bit chip", says="shift"),
    Bug("address-shifted-down", (S29GL, X8), "miswired",
        "the address is wired one line too low", says="shift"),
    Bug("word-address-on-a0", (J3,), "data-mismatch",
        "a word address is wired to A0 of a J3, whose commands still work",
        says="shift", needs=PATTERN),
    Bug("address-lines-crossed", (S29GL, X8), "miswired",
        "A0 and A1 are crossed", says=r"A0 and A1|A1 and A0"),
    Bug("data-lines-crossed", (S29GL, X8), "miswired",
        "DQ0 and DQ1 are crossed", says=r"DQ0 and DQ1|DQ1 and DQ0"),
    Bug("byte-lanes-swapped", (S29GL, J3), "miswired",
        "the byte lanes are swapped", says="lanes"),
    Bug("bit-order-reversed", (X8, J3), "miswired",
        "the data bus is wired in reverse order", says="revers"),
    Bug("ce-oe-crossed", (S29GL, X8, J3), "miswired",
        "CE# and OE# are crossed", says=r"CE# and OE#"),
    Bug("stuck-line-in-erase", (S29GL, J3), "guarded",
        "a stuck address line sends an erase to the boot block", needs=GUARD),
    Bug("wrong-sector-size", (J3,), "guarded",
        "the driver takes 128 KiB blocks for 64 KiB ones, and erases the boot block", needs=GUARD),
    Bug("stuck-line-in-read", (S29GL, X8), "data-mismatch",
        "a stuck address line makes reads give another sector",
        says=r"A17 is stuck low", needs=PATTERN),

    # The data path
    Bug("bytes-swapped", (S29GL, J3), "data-mismatch",
        "the controller swaps the bytes of what it reads", says="swapped", needs=PATTERN),
    Bug("data-one-read-late", (S29GL,), "data-mismatch",
        "the controller delivers the data of the previous read", says="previous", needs=PATTERN),
    Bug("early-capture", (S29GL, J3), "tCE",
        "DQ is captured before the access time has passed", needs=SAMPLE),
    Bug("capture-before-its-mark", (S29GL,), "data-mismatch",
        "DQ is captured early, and the bench marks a later clock", says="valid", needs=CHECK),
    Bug("early-capture-unmarked", (S29GL, AM29), "",
        "DQ is captured 10 ns early, and the bench calls no `sample`", needs=TELL, sweep=CAPTURE),
    Bug("short-write-pulse", (S29GL, J3), "tWP",
        "the write pulse is too short"),
]
# fmt: on
