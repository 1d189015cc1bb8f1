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
    needs: str = ""  # what else any bench needs to show it
    sweep: str = ""  # the question under which `norsim sweep` finds it, if the plain run passes

    @property
    def plusargs(self):
        return [word if word[0] == "+" else f"+norsim.{word}" for word in self.options.split()]

    @property
    def caught_by(self):
        return f"`{self.id}`" if self.id else "only a sweep"

    @property
    def bench_needs(self):
        options = [f"`{word}`" for word in self.options.split() if word[0] != "+"]
        return " and ".join(options + [self.needs] * bool(self.needs))


CHECK = "the scoreboard"
PATTERN = f"`fill=pattern` and {CHECK}"
GUARD = "`guard`"
SAMPLE = "`sample`"
TELL = "to print or check its data"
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
        "polling stops at DQ5, and the host assumes success",
        options="inject=erase-fail", sweep=FAILURES),
    Bug("no-reset-after-dq5", (FUJITSU,), "ignored-failure",
        "a failure is seen, but no reset command follows", options="inject=program-fail",
        sweep=FAILURES),
    Bug("fault-at-word-address", (S29GL, J3), "unstruck-fault",
        "the bench injects its fault at a word address instead of a byte address",
        options="+test_retry"),

    # Time-outs
    Bug("short-program-time-out", (S29GL, SST), "early-timeout",
        "the program time-out is a quarter of the maximum", options="inject=program-hang",
        sweep=WAITS),
    Bug("typical-erase-time-out", (J3,), "early-timeout",
        "the erase time-out is twice the typical time", options="inject=erase-hang",
        sweep=WAITS),
    Bug("timer-overflows", (AM29,), "early-timeout",
        "the erase time-out overflows a 32-bit count of nanoseconds",
        options="inject=erase-hang", sweep=WAITS),
    Bug("no-time-out", (S29GL, J3), "time-limit",
        "the polling loop has no time-out", options="inject=erase-hang time_limit=100s"),
    Bug("fixed-delay", (FUJITSU,), "write-while-busy",
        "the host waits a fixed time instead of polling", options="busy=max",
        sweep=LEGAL),

    # Races, and a chip that is fast
    Bug("no-read-after-dq7", (S29GL, FUJITSU), "data-mismatch",
        "the host uses the read in which DQ7 turned true, without reading again",
        options="races=yes", needs=CHECK, sweep=LEGAL),
    Bug("dq5-trusted-over-dq7", (S29GL, AM29), "",
        "DQ5 is taken for a failure without checking DQ7 again", sweep=LEGAL),
    Bug("dq5-trusted-over-dq6", (S29GL, X8), "",
        "DQ5 is taken for a failure without checking DQ6 again", sweep=LEGAL),
    Bug("blind-resume", (S29GL, FUJITSU), "wrong-mode",
        "the host resumes an erase that had already ended",
        options="busy=min", sweep=LEGAL),

    # Unfinished work
    Bug("erase-not-awaited", (S29GL, J3), "unfinished",
        "success is reported in the middle of the last erase"),
    Bug("no-resume", (S29GL, J3), "unfinished",
        "a suspended erase is never resumed"),
    Bug("no-erase", (S29GL, J3), "overwrite",
        "a sector is programmed without being erased",
        needs="`fill=pattern` or an image"),
    Bug("buffer-crosses-page", (S29GL,), "buffer-abort",
        "a write buffer is loaded across the end of its page"),
    Bug("count-not-less-one", (J3,), "bad-sequence",
        "a write buffer's count is N instead of N-1"),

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
        "one reset is sent where CFI inside autoselect needs two"),
    Bug("no-read-array", (J3,), "status-as-data",
        "data is read while the chip still shows status"),
    Bug("driver-runs-from-flash", (J3,), "wrong-mode-read",
        "the driver runs from the chip that it is writing to"),
    Bug("fetch-while-erasing", (S29GL,), "data-mismatch",
        "an interrupt handler is fetched from the chip during an erase",
        says="status", needs=CHECK),
    Bug("reads-while-settling", (SST,), "bad-sample",
        "an SST39SF is read while its outputs are still settling",
        needs=SAMPLE),
    Bug("no-read-after-dq7", (SST,), "data-mismatch",
        "the last poll of an SST39SF is used as data", needs=CHECK),

    # Wiring
    Bug("byte-address-on-a0", (S29GL,), "miswired",
        "the CPU's byte address is wired to A0 of a 16-bit chip", says="shift"),
    Bug("address-shifted-down", (S29GL, X8), "miswired",
        "the address is wired one line too low", says="shift"),
    Bug("word-address-on-a0", (J3,), "data-mismatch",
        "a word address is wired to A0 of a J3",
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
        "the driver assumes the wrong block size, and erases the boot block", needs=GUARD),
    Bug("stuck-line-in-read", (S29GL, X8), "data-mismatch",
        "a stuck address line sends reads to another sector",
        says=r"A17 is stuck low", needs=PATTERN),

    # The data path
    Bug("bytes-swapped", (S29GL, J3), "data-mismatch",
        "the controller swaps the bytes of what it reads", says="swapped", needs=PATTERN),
    Bug("data-one-read-late", (S29GL,), "data-mismatch",
        "the controller delivers the data of the previous read", says="previous", needs=PATTERN),
    Bug("early-capture", (S29GL, J3), "tCE",
        "DQ is captured before the access time has passed", needs=SAMPLE),
    Bug("capture-before-its-mark", (S29GL,), "data-mismatch",
        "DQ is captured before the clock at which the bench calls `sample`",
        says="valid", needs=CHECK),
    Bug("early-capture-unmarked", (S29GL, AM29), "",
        "DQ is captured early, and the bench never calls `sample`", needs=TELL, sweep=CAPTURE),
    Bug("short-write-pulse", (S29GL, J3), "tWP",
        "the write pulse is too short"),
]
# fmt: on
