/*
 * The messages other than those of timing parameters, one row each: the constant, the id, the
 * severity, the cause and the fix. ids.h makes an enum of this list, and ids.c makes an array of
 * it, so the file has no include guard. A cause and a fix must suit every part.
 */
/* clang-format off */
MESSAGE(ID_UNKNOWN_ADDRESS, "unknown-address", ERROR,
    "a write had X or Z in its address, and was dropped",
    "reset the address register, and connect every address pin. If the part has AVD# or ADV#, latch an address first")
MESSAGE(ID_UNKNOWN_DATA, "unknown-data", ERROR,
    "a write had X or Z in its data, and was dropped",
    "enable the data driver, and look for a second driver on DQ")
MESSAGE(ID_UNKNOWN_CONTROL, "unknown-control", ERROR,
    "a control pin was X or Z when it could affect a write or a burst",
    "give the pin a reset value, and a pull-up if its driver can turn off")
MESSAGE(ID_BAD_SAMPLE, "bad-sample", ERROR,
    "`sample` was called outside a read, or while the part had no valid data",
    "capture before OE# or CE# rises. In a burst, follow RDY or WAIT")
MESSAGE(ID_CONTENTION, "contention", ERROR,
    "another driver was on DQ during a read",
    "release DQ before OE# falls, and never select two chips at once")
MESSAGE(ID_RESERVED_CONFIGURATION, "reserved-configuration", ERROR,
    "a reserved code was written to a configuration register",
    "use a code that the message lists")
MESSAGE(ID_SLEEP_CLOCK, "sleep-clock", ERROR,
    "CLK sped up after a slow clock had put the part to sleep",
    "latch a new address after changing the clock")
MESSAGE(ID_OUT_OF_RANGE, "out-of-range", ERROR,
    "a task or function was given an address outside the part",
    "check the unit. `peek8` counts bytes, `peek16` counts words, and a bus cycle counts in the width of the bus")
MESSAGE(ID_READ_MISMATCH, "read-mismatch", ERROR,
    "a recorded read differed from the chip's known contents",
    "look for a stuck or swapped line or a protected sector, and check `image` and `byte_order`")
MESSAGE(ID_WRONG_CHIP, "wrong-chip", ERROR,
    "the recorded ID codes or CFI geometry do not match the part",
    "correct `--part`. If no part fits, look for a stuck or swapped line")
MESSAGE(ID_DATA_MISMATCH, "data-mismatch", ERROR,
    "the scoreboard was given a value that differs from the array",
    "follow the message's diagnosis. With `fill=pattern` it can name a faulty address line")
MESSAGE(ID_GUARDED, "guarded", ERROR,
    "a program or erase touched a `guard` range",
    "look for a stuck address line, or a wrong sector size in the driver")
MESSAGE(ID_TIME_LIMIT, "time-limit", ERROR,
    "simulated time reached `time_limit`",
    "find out what the bench was waiting for")
MESSAGE(ID_CUT_SHORT, "cut-short", ERROR,
    "the run was killed by a signal, and saved no state file or dump",
    "look for a hang, or give the job more time")

MESSAGE(ID_BAD_SEQUENCE, "bad-sequence", WARNING,
    "a write broke a command sequence",
    "check each write against the datasheet. `norsim describe` prints the unlock addresses, if the part has any. On a 16-bit bus, shift the CPU's byte address")
MESSAGE(ID_UNKNOWN_COMMAND, "unknown-command", WARNING,
    "a write did not begin any command of this part",
    "check the part's command table. AMD-style parts need unlock cycles, and Intel parts must not get them. If `miswired` follows, check the wiring first")
MESSAGE(ID_WRONG_MODE, "wrong-mode", WARNING,
    "the part does not accept this command or read in its present state",
    "leave the state that the message names. On an AMD-style part, F0h ends autoselect, CFI and a failure, and 90h 00h ends unlock bypass. On an Intel part, FFh returns to the array. If the part has banks, address the right one. In synchronous mode, hold AVD# low across an active CLK edge")
MESSAGE(ID_WRITE_WHILE_BUSY, "write-while-busy", WARNING,
    "a write came during a program or erase, and was ignored",
    "poll DQ6, DQ7 or SR7 until the part is ready. If you watch RY/BY# or STS, wait tBUSY first")
MESSAGE(ID_WRITE_INHIBITED, "write-inhibited", WARNING,
    "a write came with OE# low, during a reset or without power",
    "keep OE# high, and write only after the reset")
MESSAGE(ID_GLITCH, "glitch", WARNING,
    "a pulse on CE#, WE# or OE# was so short that the part ignored it",
    "drive the strobes from flip-flops instead of a combinational decoder")
MESSAGE(ID_PROTECTED_SECTOR, "protected-sector", WARNING,
    "a program or erase addressed a protected sector",
    "check the address. Protection can come from the `protect` option, a state file, a pin or a protection bit. A P30 or G18 locks every block at power-up and reset")
MESSAGE(ID_SUSPENDED_SECTOR, "suspended-sector", WARNING,
    "an access went to a sector in which an operation is suspended",
    "resume the operation and let it finish first")
MESSAGE(ID_OVERWRITE, "overwrite", WARNING,
    "a program tried to change a 0 to a 1",
    "erase the sector first. To model an AMD-style chip that does not report this on DQ5, set `overwrite=silent`")
MESSAGE(ID_ERASE_CANCELLED, "erase-cancelled", WARNING,
    "a write in the erase window cancelled a sector erase",
    "write only 30h or B0h in the window, and send other commands after the erase has ended")
MESSAGE(ID_INTERRUPTED, "interrupted", WARNING,
    "a program or erase was aborted, usually by a reset or power loss",
    "erase the affected sector again. Waive this in a power-fail test")
MESSAGE(ID_UNDEFINED_DATA, "undefined-data", WARNING,
    "a read hit data that a failed, interrupted or running operation had made undefined",
    "wait until the part is ready, or erase the sector")
MESSAGE(ID_READ_UNPOWERED, "read-unpowered", WARNING,
    "a read came while the power was off",
    "call `power(1)`, or drive the VCC pins high")
MESSAGE(ID_READ_IN_RESET, "read-in-reset", WARNING,
    "a read came while the part was in reset",
    "check the reset's polarity, and release the flash before the CPU")
MESSAGE(ID_READ_UNKNOWN_ADDRESS, "read-unknown-address", WARNING,
    "a read had X or Z in its address",
    "reset the address register, and connect every address pin")
MESSAGE(ID_READ_WHILE_BUSY, "read-while-busy", WARNING,
    "many different addresses were read in a busy bank, and gave status",
    "run the driver and its interrupt handlers from RAM or another bank")
MESSAGE(ID_MERGED_WRITES, "merged-writes", WARNING,
    "the address and data both changed during one write pulse",
    "deassert WE# or CE# between writes")
MESSAGE(ID_UNCONNECTED_PIN, "unconnected-pin", WARNING,
    "CE#, OE# or WE# was X or Z for the whole run",
    "check the net's spelling, or tie the pin high")
MESSAGE(ID_PROTECT_FAILED, "protect-failed", WARNING,
    "a protect or unprotect pulse had no effect",
    "check its address, and wait the full time before verifying")
MESSAGE(ID_NOT_PREPROGRAMMED, "not-preprogrammed", WARNING,
    "the protection bits were erased while some were clear, which can over-erase them",
    "protect every sector first")
MESSAGE(ID_PPB_CYCLES, "ppb-cycles", WARNING,
    "the PPBs were erased more often than the datasheet guarantees",
    "use dynamic protection bits for frequent changes")
MESSAGE(ID_LOCKED, "locked", WARNING,
    "a lock prevented a change to protection settings or one-time data",
    "clear the PPB lock with a reset or the password, and lift a lock-down with WP# or a reset. The other locks are permanent")
MESSAGE(ID_WRONG_PASSWORD, "wrong-password", WARNING,
    "an unlock was tried with the wrong password",
    "check the password, and write its words in address order")
MESSAGE(ID_POKE_WHILE_BUSY, "poke-while-busy", WARNING,
    "the back door wrote to cells that an unfinished operation will change",
    "wait for the operation to end first")
MESSAGE(ID_VACC_REMOVED, "vacc-removed", WARNING,
    "the high voltage was removed from ACC or VPP during a program",
    "wait for the program to end")
MESSAGE(ID_BURST_OVERRUN, "burst-overrun", WARNING,
    "a burst ran past its last valid word",
    "end the burst, or latch a new address")
MESSAGE(ID_SUSPEND_RDY, "suspend-rdy", WARNING,
    "a burst was suspended with RDY set one clock early",
    "set A18 in the configuration register")
MESSAGE(ID_MISSING_TOGGLE, "missing-toggle", WARNING,
    "neither CE# nor ADV# toggled between a read and a write",
    "deassert CE# between the cycles, or pulse ADV#")
MESSAGE(ID_STATUS_AS_DATA, "status-as-data", WARNING,
    "the host kept reading after an operation, and got status instead of data",
    "write FFh before reading the array")
MESSAGE(ID_STALE_STATUS, "stale-status", WARNING,
    "the status changed during one long read, so DQ kept the old value",
    "deassert OE# or CE# between polls")
MESSAGE(ID_UNCLEARED_STATUS, "uncleared-status", WARNING,
    "an operation was started or resumed while status error bits were set",
    "write 50h after an error")
MESSAGE(ID_BUFFER_RANGE, "buffer-range", WARNING,
    "a buffered or factory program went outside its allowed addresses",
    "split the data at multiples of the buffer size")
MESSAGE(ID_REGION_MODE, "region-mode", WARNING,
    "a program was refused because of its programming region's mode",
    "write each region once, or use only words with A3 low")
MESSAGE(ID_BUFFER_ABORT, "buffer-abort", WARNING,
    "the part aborted a malformed buffer program or password unlock",
    "stay inside one buffer page, send the count minus one, and end with 29h. Recover with AAh, 55h, F0h")
MESSAGE(ID_EARLY_SUSPEND, "early-suspend", WARNING,
    "an operation was suspended so soon after resuming that it may make no progress",
    "wait the datasheet's interval before suspending again")
MESSAGE(ID_IGNORED_FAILURE, "ignored-failure", WARNING,
    "the host did not react to a failed program or erase",
    "check the status error bits, then reset or clear the status. If the part has no error bits, read the data back")
MESSAGE(ID_EARLY_TIMEOUT, "early-timeout", WARNING,
    "the host gave up on an operation before the datasheet's maximum time",
    "base the time-out on the datasheet's maximum or on CFI, not on the typical time")
MESSAGE(ID_UNFINISHED, "unfinished", WARNING,
    "the run ended during an operation, a suspend or a command sequence",
    "let the operation finish before reporting success")
MESSAGE(ID_WRONG_MODE_READ, "wrong-mode-read", WARNING,
    "the host seemed to expect array data, but the chip showed something else",
    "return to read mode first, and run the driver from RAM")
MESSAGE(ID_MISWIRED, "miswired", WARNING,
    "rejected writes would form a valid command with different wiring",
    "check the lines that the message names")
MESSAGE(ID_UNSTRUCK_FAULT, "unstruck-fault", WARNING,
    "an injected fault was never triggered, so the error path is untested",
    "correct the fault's address or count, or arm it earlier")
MESSAGE(ID_SUSPECT_IMAGE, "suspect-image", WARNING,
    "an image was loaded, but may be incomplete or misinterpreted",
    "set the option that the message names, and check with `norsim image`")
MESSAGE(ID_OVERTIME, "overtime", WARNING,
    "a recorded operation took longer than the datasheet's maximum",
    "check `--part` and the time unit. Otherwise the chip may be worn out")
MESSAGE(ID_CHIP_FAILURE, "chip-failure", WARNING,
    "the recorded chip reported a failed program or erase",
    "check the supply and the locks, and that the cells were erased first")
MESSAGE(ID_NO_ANSWER, "no-answer", WARNING,
    "the recorded chip did not answer an ID or CFI command",
    "check its supply, its reset, WE#, and the low address and data lines")
MESSAGE(ID_CUT_OFF, "cut-off", WARNING,
    "a recording is truncated",
    "let the simulator or the export finish first")
MESSAGE(ID_DOUBTFUL_PART, "doubtful-part", WARNING,
    "a part file has implausible values, or CFI bytes that contradict it",
    "check the output of `norsim describe --inherited` against the datasheet")

MESSAGE(ID_BAD_PART, "bad-part", FATAL,
    "the part is unknown, its part file is invalid, or it does not fit this wrapper",
    "take the name and module from `norsim parts`, or correct the file")
MESSAGE(ID_BAD_OPTION, "bad-option", FATAL,
    "an option has an unknown key, a bad value or a wrong instance path",
    "see `norsim options`. Separate options with spaces, and give each time a unit")
MESSAGE(ID_BAD_FAULT, "bad-fault", FATAL,
    "the description of an injected fault is invalid",
    "see docs/faults.md. In the `inject` option, join the words with commas")
MESSAGE(ID_BAD_ARGUMENT, "bad-argument", FATAL,
    "a task or function was given an invalid argument",
    "correct the call as the message says")
MESSAGE(ID_BAD_IMAGE, "bad-image", FATAL,
    "an image is missing, damaged or does not fit",
    "give the path from the simulator's working directory. Set `image_base` for an image that is linked at the CPU's address, and `image_format` if the format was misjudged")
MESSAGE(ID_BAD_STATE, "bad-state", FATAL,
    "a state file is damaged, too new, or does not match this part or map",
    "name another file, or delete this one to start afresh")
MESSAGE(ID_BAD_OUTPUT, "bad-output", FATAL,
    "an output file cannot be written, is already in use, or was changed by another run",
    "create the directory, and give each instance its own file, as in `+norsim.INSTANCE.dump=FILE`")
MESSAGE(ID_BAD_RECORDING, "bad-recording", FATAL,
    "a recording is damaged, or has no bus cycle on the chosen pins",
    "export it again, or correct `--scope` and `--pin`")
MESSAGE(ID_OUT_OF_MEMORY, "out-of-memory", FATAL,
    "the model ran out of memory",
    "allow each instance a little more than the size of its part")
MESSAGE(ID_NO_TIMESCALE, "no-timescale", FATAL,
    "the bench has no time unit",
    "start the bench with a timescale directive, such as 1ns/1ps")
MESSAGE(ID_END_OF_TIME, "end-of-time", FATAL,
    "simulated time passed its limit of 26 days, or 9,223 s on GHDL",
    "look for a negative time, a wrong unit or a wait of `NORSIM_NEVER`. On GHDL, use `erase_speedup`")
MESSAGE(ID_TIME_STANDS_STILL, "time-stands-still", FATAL,
    "a Verilator harness drives a timed wrapper without advancing time",
    "advance the context's time, or use `norsim_clocked`")
MESSAGE(ID_COARSE_PRECISION, "coarse-precision", FATAL,
    "the simulator's precision is coarser than 1 ps",
    "remove Verilator's `--timescale-override` or GHDL's `--time-resolution`, or set it to 1 ps")
MESSAGE(ID_NO_MODEL, "no-model", FATAL,
    "the VHDL library cannot load the model",
    "use GHDL, and put `norsim run` before its command")
MESSAGE(ID_MISSED_WAKE_UP, "missed-wake-up", FATAL,
    "a Verilator harness skipped a time at which the outputs change",
    "stop at each `nextTimeSlot()`, or use `norsim_clocked`")
MESSAGE(ID_CHECKPOINT, "checkpoint", FATAL,
    "a Verilator checkpoint was restored, but checkpoints do not include the flash",
    "start from time 0 with a `state` file")
MESSAGE(ID_HIER_BLOCK, "hier-block", FATAL,
    "the bus crosses the boundary of a Verilator `hier_block`, which delays it",
    "keep the flash and its controller together, or build without `--hierarchical`")
MESSAGE(ID_UNDRIVEN_DQ, "undriven-dq", ERROR,
    "on Verilator, the unlock cycles arrived as 0000, probably through a top-level inout",
    "drive DQ from inside the design, or use `norsim_device`")
MESSAGE(ID_ZERO_WRITES, "zero-writes", NOTE,
    "on Verilator, every write arrived as 0000",
    "see `undriven-dq`, unless the bench writes only zeros")
MESSAGE(ID_WRAPPED_DELAY, "wrapped-delay", WARNING,
    "Verilator 5.006 seems to have truncated a delay to 32 bits",
    "use a 64-bit literal, as in `#(64'd10_000_000)`")
MESSAGE(ID_UNTIMED_MODULE, "untimed-module", NOTE,
    "on Icarus, the pins never changed and a module has no timescale",
    "give the module a timescale if it has delays")
MESSAGE(ID_IGNORED_ARGUMENT, "ignored-argument", WARNING,
    "an argument looks like a misspelt norsim plusarg",
    "write it as `+norsim.KEY=VALUE`")

MESSAGE(ID_TURNAROUND, "turnaround", NOTE,
    "another driver was on DQ before the part had released it, or briefly overlapped a read",
    "wait tDF after a read before driving DQ. `norsim cycles` gives the number of clocks")
MESSAGE(ID_SHORT_READ, "short-read", NOTE,
    "a read was so short that norsim assumed it was not captured",
    "call `sample` at each capture, which proves whether the read is used")
MESSAGE(ID_IGNORED_WAIT, "ignored-wait", NOTE,
    "the host seems to have ignored WAIT when a burst stalled",
    "count only the clock edges at which WAIT is deasserted, or start bursts at aligned addresses")
MESSAGE(ID_UNSAMPLED, "unsampled", NOTE,
    "`sample` was never called, so capture times are unchecked",
    "call `sample` at the clock edge where the controller captures DQ")
MESSAGE(ID_IDLE, "idle", NOTE,
    "the part saw no bus cycle in the whole run",
    "check that the strobes are connected")
MESSAGE(ID_UNCERTAIN, "uncertain", NOTE,
    "a recording suggests a violation, but is too coarse or incomplete to prove it",
    "sample faster, start earlier or probe more lines. If the edges are exact, give `--resolution 0`")
MESSAGE(ID_UNCHECKED, "unchecked", NOTE,
    "checks were skipped, because a recording is incomplete or an option relaxes a limit",
    "record what is missing, give a constant line's level with `--pin`, or remove the option")
MESSAGE(ID_OTHER_CHIP, "other-chip", NOTE,
    "the recorded chip differs from the part only in its manufacturer code",
    "name the right part, or write a part file")
MESSAGE(ID_LOADED, "loaded", NOTE,
    "an image or state file was loaded",
    "check that the file and addresses are right")
MESSAGE(ID_ENVIRONMENT, "environment", NOTE,
    "`NORSIM_OPTIONS` is set",
    "unset the variable if you did not mean it")
MESSAGE(ID_FAULT, "fault", NOTE,
    "an injected fault was triggered",
    "no action is needed")
MESSAGE(ID_FOREIGN_RESET, "foreign-reset", NOTE,
    "the part ignored another command set's reset or unlock cycle",
    "no action is needed if a driver is probing")
MESSAGE(ID_LEFT_IN_MODE, "left-in-mode", NOTE,
    "the run ended in a mode, such as autoselect, in which a CPU could not boot",
    "return to read mode afterwards")
MESSAGE(ID_SETTLING, "settling", NOTE,
    "a read came just after an operation, when only DQ7 and DQ6 are valid",
    "wait 1 us before using the other bits")
MESSAGE(ID_FORKED, "forked", NOTE,
    "a forked child closed its parent's device, and wrote no files",
    "open the device after the fork")
MESSAGE(ID_MESSAGE_LIMIT, "message-limit", NOTE,
    "further messages with this id are counted but not printed",
    "raise `message_limit`, or read the `trace` file")
MESSAGE(ID_SUMMARY, "summary", NOTE,
    "an instance prints its totals at the end of the run",
    "set `waive=summary` to hide them")
/* clang-format on */
