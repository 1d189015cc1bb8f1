/*
 * The messages other than those of timing parameters, one row each: the constant, the id, the
 * severity, the cause and the fix. ids.h makes an enum of this list, and ids.c makes an array of
 * it, so the file has no include guard. A cause and a fix must suit every part.
 */
/* clang-format off */
MESSAGE(ID_UNKNOWN_ADDRESS, "unknown-address", ERROR,
    "an address bit that a write uses was X or Z; the write is dropped",
    "reset the address register, and connect every address pin; on a part with AVD#, pulse AVD# low or tie it low")
MESSAGE(ID_UNKNOWN_DATA, "unknown-data", ERROR,
    "a data bit that a write uses was X or Z; the write is dropped",
    "enable the data driver, and look for a second driver on DQ")
MESSAGE(ID_UNKNOWN_CONTROL, "unknown-control", ERROR,
    "CE#, WE#, OE#, RESET#, BYTE# or VPEN was X or Z when that could make or spoil a write, or CLK or AVD# was in a burst",
    "give the strobes a reset value, and a pull-up if their driver can turn off")
MESSAGE(ID_BAD_SAMPLE, "bad-sample", ERROR,
    "`sample` was called outside a read, or while the part had no valid data to give",
    "capture before OE# or CE# rises, and in a burst at an edge for which the handshake pin promises data; after an operation, let the outputs settle")
MESSAGE(ID_CONTENTION, "contention", ERROR,
    "another driver was on DQ while the part was enabled and driving",
    "release DQ before OE# falls, and make sure that the address decoder never selects two chips")
MESSAGE(ID_RESERVED_CONFIGURATION, "reserved-configuration", ERROR,
    "a field of the configuration register was given a reserved code",
    "use one of the codes that the message lists")
MESSAGE(ID_SLEEP_CLOCK, "sleep-clock", ERROR,
    "CLK sped up in a burst that began slowly enough to put the part to sleep",
    "latch a new address after changing the clock")
MESSAGE(ID_OUT_OF_RANGE, "out-of-range", ERROR,
    "a back-door or bus-level address lies outside the part",
    "`peek8` and `poke8` count bytes, `peek16` and `poke16` words, and a bus cycle counts in the width of the bus")
MESSAGE(ID_READ_MISMATCH, "read-mismatch", ERROR,
    "in a recording, a read gave other data than the image, an earlier read, an erase or a program had left there",
    "look for a stuck or swapped line, a protected sector, or another device on the same select; check `image` and `byte_order`")
MESSAGE(ID_WRONG_CHIP, "wrong-chip", ERROR,
    "in a recording, the chip's ID codes or CFI geometry are not those of the part",
    "give --part the part that the message names, or describe the chip in a part file; if no part fits, look for a stuck or swapped line")
MESSAGE(ID_DATA_MISMATCH, "data-mismatch", ERROR,
    "`check8` or `check16` was given another value than the array holds",
    "follow the diagnosis in the message; with `fill=pattern` it can name a shifted or stuck address line")
MESSAGE(ID_GUARDED, "guarded", ERROR,
    "a program or erase touched a range of `guard`",
    "look for a stuck or missing address line, or a wrong sector size in the driver")
MESSAGE(ID_TIME_LIMIT, "time-limit", ERROR,
    "simulated time reached `time_limit`, and the run was stopped",
    "find what the bench was waiting for; the message gives the chip's state")
MESSAGE(ID_CUT_SHORT, "cut-short", ERROR,
    "a signal ended the run, which fails and saves no state file or dump",
    "find what the bench was waiting for, or allow the job more time")

MESSAGE(ID_BAD_SEQUENCE, "bad-sequence", WARNING,
    "a write broke a command sequence",
    "send each write of the command to the address that the datasheet gives (`norsim describe` prints the unlock addresses of a part that has them), and check that the CPU's byte address is shifted onto a 16-bit bus")
MESSAGE(ID_UNKNOWN_COMMAND, "unknown-command", WARNING,
    "a write began no command of this part",
    "start with a command from the part's table; AMD-style parts need their unlock cycles first, and Intel parts must not get them. If `miswired` follows, check the wiring first")
MESSAGE(ID_WRONG_MODE, "wrong-mode", WARNING,
    "the part does not accept this command or read in its present state",
    "leave the state that the message names. On an AMD-style part, F0h ends autoselect, CFI and DQ5, 90h 00h ends bypass, and the unlock cycles with 90h 00h end secured silicon; on an Intel part, FFh returns to the array. In synchronous mode, hold AVD# low across an active CLK edge. On a part with banks, address the right one")
MESSAGE(ID_WRITE_WHILE_BUSY, "write-while-busy", WARNING,
    "a write came during a program or erase, and was ignored",
    "poll until the part is ready (DQ6 or DQ7, or SR7 on an Intel part), or wait for RY/BY# or STS, which falls only tBUSY after the command")
MESSAGE(ID_WRITE_INHIBITED, "write-inhibited", WARNING,
    "a write pulse came with OE# or RESET# low, or with the power off",
    "write only to a powered part out of reset, with OE# high")
MESSAGE(ID_GLITCH, "glitch", WARNING,
    "a pulse on CE#, WE# or OE# was shorter than the glitch filter, and was ignored",
    "drive the strobes from flops, not from a decoder of signals that change together")
MESSAGE(ID_PROTECTED_SECTOR, "protected-sector", WARNING,
    "a program or erase named a protected sector",
    "check the address; then lift what protects the sector: the `protect` option, a state file, WP#, ACC, a PPB, a DPB, a lock bit, VPEN or VPP. A P30 or G18 locks every block at power-up and reset")
MESSAGE(ID_SUSPENDED_SECTOR, "suspended-sector", WARNING,
    "a program or a read named a sector whose suspended work rules that out",
    "resume, and let the work end first")
MESSAGE(ID_OVERWRITE, "overwrite", WARNING,
    "a program asked for a 0 to become 1",
    "erase the sector first; `overwrite=silent` models a chip that does not raise DQ5")
MESSAGE(ID_ERASE_CANCELLED, "erase-cancelled", WARNING,
    "another write in the erase window cancelled a sector erase",
    "write only 30h or B0h there, and wait for the erase to end before F0h or the next command")
MESSAGE(ID_INTERRUPTED, "interrupted", WARNING,
    "a reset or power loss ended a program or erase",
    "erase what was being changed before relying on it; waive it in a test of power loss")
MESSAGE(ID_UNDEFINED_DATA, "undefined-data", WARNING,
    "a read met what an interrupted or failed operation left, or came while the part was aborting",
    "erase the sector, or wait until the part is ready")
MESSAGE(ID_READ_UNPOWERED, "read-unpowered", WARNING,
    "a read came with the power off",
    "call `power(1)`, or drive the VCC pins high")
MESSAGE(ID_READ_IN_RESET, "read-in-reset", WARNING,
    "CE# and OE# made whole reads while RESET# was low",
    "check the polarity of RESET#, and release it before the CPU's reset")
MESSAGE(ID_READ_UNKNOWN_ADDRESS, "read-unknown-address", WARNING,
    "a read of full length had X or Z in its address",
    "reset the address register, and connect every address pin")
MESSAGE(ID_READ_WHILE_BUSY, "read-while-busy", WARNING,
    "many different addresses were read in a bank that was being programmed or erased, and gave status",
    "run the driver and its interrupt handlers from RAM or another bank, or suspend the erase")
MESSAGE(ID_MERGED_WRITES, "merged-writes", WARNING,
    "address and data both moved on inside one write pulse, so several writes became one",
    "raise WE# or CE# between writes, for tWPH")
MESSAGE(ID_UNCONNECTED_PIN, "unconnected-pin", WARNING,
    "CE#, OE# or WE# was X or Z for the whole run",
    "check the spelling of the net on that port, or tie the pin high")
MESSAGE(ID_PROTECT_FAILED, "protect-failed", WARNING,
    "a protect or unprotect pulse was cut short, or had the wrong address",
    "hold the address, and wait the whole time before the verify command")
MESSAGE(ID_NOT_PREPROGRAMMED, "not-preprogrammed", WARNING,
    "all protection bits were erased while some were not set, which can over-erase them",
    "protect every sector first")
MESSAGE(ID_PPB_CYCLES, "ppb-cycles", WARNING,
    "the PPBs were erased more often than the part guarantees",
    "use DPBs for protection that changes often")
MESSAGE(ID_LOCKED, "locked", WARNING,
    "a lock bit kept a PPB, a mode bit, the password, one-time data or a block's lock from changing",
    "clear the PPB lock by reset or password, and lift a lock-down by WP# or reset; the other locks are permanent")
MESSAGE(ID_WRONG_PASSWORD, "wrong-password", WARNING,
    "a password unlock did not match",
    "write the four words to addresses 0 to 3; some parts need them in order")
MESSAGE(ID_POKE_WHILE_BUSY, "poke-while-busy", WARNING,
    "the back door wrote to a location that an unfinished program or erase is going to change",
    "wait for the operation to end first")
MESSAGE(ID_VACC_REMOVED, "vacc-removed", WARNING,
    "VACC was taken off ACC, or 9 V off VPP, during a program",
    "wait for the program to end")
MESSAGE(ID_BURST_OVERRUN, "burst-overrun", WARNING,
    "a burst ran past its last valid word",
    "end the burst, or latch a new address")
MESSAGE(ID_SUSPEND_RDY, "suspend-rdy", WARNING,
    "a burst was suspended and resumed with RDY set one clock early",
    "set A18 to 1 in the configuration register")
MESSAGE(ID_MISSING_TOGGLE, "missing-toggle", WARNING,
    "a write followed a read, or a read followed a write, with no edge of CE# or ADV# between them",
    "raise CE# between the two cycles, or begin each cycle with a pulse of ADV#")
MESSAGE(ID_STATUS_AS_DATA, "status-as-data", WARNING,
    "reads went on after the status register had shown ready, and gave status in place of data",
    "write FFh after each program, erase or 50h, before reading the array")
MESSAGE(ID_STALE_STATUS, "stale-status", WARNING,
    "one status read was held open while the register changed, so DQ kept the old value",
    "raise OE# or CE# between two polls: their falling edge latches the status")
MESSAGE(ID_UNCLEARED_STATUS, "uncleared-status", WARNING,
    "an operation was started or resumed while the status register held error bits",
    "check the status after each operation, and write 50h after an error")
MESSAGE(ID_BUFFER_RANGE, "buffer-range", WARNING,
    "the data of a buffered or factory program left its block, or the range that it may use",
    "split the data at multiples of the buffer size, and give each piece its own count")
MESSAGE(ID_REGION_MODE, "region-mode", WARNING,
    "a program did not suit the mode of its programming region, and was refused",
    "write each region once, with one buffered program; or keep data that grows in the words with A3 low")
MESSAGE(ID_BUFFER_ABORT, "buffer-abort", WARNING,
    "a write-buffer sequence or a password unlock was malformed, and the part has aborted it",
    "keep each buffer inside one aligned page, count from 0, and end with 29h; then write AAh, 55h, F0h")
MESSAGE(ID_EARLY_SUSPEND, "early-suspend", WARNING,
    "an erase or program was suspended so soon after its resume that a real chip may make no progress",
    "let it run for the datasheet's interval between two suspends")
MESSAGE(ID_IGNORED_FAILURE, "ignored-failure", WARNING,
    "a program or erase failed or was aborted, and the host did not act on it",
    "test DQ5 and DQ1, or the error bits of the status register; then write the reset or clear-status command")
MESSAGE(ID_EARLY_TIMEOUT, "early-timeout", WARNING,
    "the host gave up on a program or erase sooner than the datasheet's maximum time",
    "take the time-out from the datasheet's maximum or from CFI, and not from the typical time")
MESSAGE(ID_UNFINISHED, "unfinished", WARNING,
    "the run ended with an operation running or suspended, or inside a command sequence",
    "wait until the operation has ended before reporting success, and resume what was suspended")
MESSAGE(ID_WRONG_MODE_READ, "wrong-mode-read", WARNING,
    "the host read what it must take for data while the chip showed something else",
    "return to the array before reading it, and run the driver from RAM while it sends a command")
MESSAGE(ID_MISWIRED, "miswired", WARNING,
    "writes that had no effect would be a valid command if some lines were connected differently",
    "check the lines that the message names, on the board and in the bench")
MESSAGE(ID_UNSTRUCK_FAULT, "unstruck-fault", WARNING,
    "a fault was armed and never struck, so the error path that it was to test did not run",
    "correct the fault's address, sector or count, or arm it before the operation starts")
MESSAGE(ID_SUSPECT_IMAGE, "suspect-image", WARNING,
    "an image was loaded, but may be incomplete or meant another way",
    "set the option that the message names; `norsim image FILE` shows how a file loads")
MESSAGE(ID_OVERTIME, "overtime", WARNING,
    "in a recording, a program or erase outlasted the datasheet's maximum",
    "check --part and the recording's time unit; a real chip that does this is worn out")
MESSAGE(ID_CHIP_FAILURE, "chip-failure", WARNING,
    "in a recording, the chip reported that a program or erase had failed or was refused",
    "follow the cause that the message decodes: check the supply and the locks, and whether the cells were erased first or are worn out")
MESSAGE(ID_NO_ANSWER, "no-answer", WARNING,
    "in a recording, the chip did not show its IDs or CFI after a valid command for them",
    "check that WE# and the low address and data lines reach the chip, and that it is powered, out of reset and not busy")
MESSAGE(ID_CUT_OFF, "cut-off", WARNING,
    "a recording ends in the middle of a line or of its packed data",
    "let the simulator or the export finish before checking the file")
MESSAGE(ID_DOUBTFUL_PART, "doubtful-part", WARNING,
    "a part file has figures that no chip has together, or CFI bytes that announce what the part lacks",
    "check the lines against the datasheet; `norsim describe --inherited` lists what came through `like`")

MESSAGE(ID_BAD_PART, "bad-part", FATAL,
    "the part is unknown, or does not come in this package",
    "take the name and its module from `norsim parts`")
MESSAGE(ID_BAD_OPTION, "bad-option", FATAL,
    "an option has an unknown key or a bad value, or names no instance",
    "`norsim options` lists the keys and values; separate options by spaces, and give a time its unit")
MESSAGE(ID_BAD_FAULT, "bad-fault", FATAL,
    "the text of an injected fault is wrong",
    "docs/faults.md lists the kinds and selectors; in the `inject` option, join the words with commas")
MESSAGE(ID_BAD_ARGUMENT, "bad-argument", FATAL,
    "a task or function was given a pin, id or value that it cannot take",
    "correct the call; the message says what it takes")
MESSAGE(ID_BAD_IMAGE, "bad-image", FATAL,
    "an image is missing, damaged or does not fit",
    "paths start where the simulator runs; set `image_base` for an image linked at the CPU's address, and `image_format` if the format was misjudged")
MESSAGE(ID_BAD_STATE, "bad-state", FATAL,
    "a state file is damaged, too new or another part's; its part's sectors have changed; or a map's files are not one set",
    "name another file, or delete it to start afresh")
MESSAGE(ID_BAD_OUTPUT, "bad-output", FATAL,
    "an output file cannot be written, is in use for something else, or was changed by another run",
    "create the directory, and give each instance its own dump and state file, as +norsim.INSTANCE.dump=FILE")
MESSAGE(ID_BAD_RECORDING, "bad-recording", FATAL,
    "a recording is damaged, or has no bus cycle on the pins that were chosen",
    "export it again, or correct the pin map with --scope and --pin")
MESSAGE(ID_OUT_OF_MEMORY, "out-of-memory", FATAL,
    "the model could not get memory",
    "allow each instance a little more memory than the size of its part")
MESSAGE(ID_NO_TIMESCALE, "no-timescale", FATAL,
    "the bench has no time unit, so its delays count seconds, or picoseconds on Verilator",
    "begin the bench with a timescale directive, such as 1ns/1ps")
MESSAGE(ID_END_OF_TIME, "end-of-time", FATAL,
    "a bus cycle or pin change came after the clock had run to its end, at 26 days; on GHDL, an operation outlasts its 9,223 s",
    "look for a wait of NORSIM_NEVER, or a time that is negative or not in picoseconds")
MESSAGE(ID_TIME_STANDS_STILL, "time-stands-still", FATAL,
    "a Verilator harness drives a timed wrapper and never moves time on",
    "use norsim_clocked, or move the context's time to each nextTimeSlot()")
MESSAGE(ID_COARSE_PRECISION, "coarse-precision", FATAL,
    "an option of Verilator or GHDL has made the precision coarser than 1 ps",
    "end --timescale-override in /1ps, give --time-resolution=ps, or leave the option out")
MESSAGE(ID_NO_MODEL, "no-model", FATAL,
    "the VHDL library cannot reach the model",
    "use GHDL, and put `norsim run` before its command")
MESSAGE(ID_MISSED_WAKE_UP, "missed-wake-up", FATAL,
    "Verilator passed a time at which the model's outputs change",
    "stop at each nextTimeSlot(), or use norsim_clocked")
MESSAGE(ID_CHECKPOINT, "checkpoint", FATAL,
    "a Verilator checkpoint was restored, and it does not hold the flash",
    "start from time 0, and carry the contents over in a `state` file")
MESSAGE(ID_HIER_BLOCK, "hier-block", FATAL,
    "the flash is inside a Verilator hier_block, and its bus comes from outside, which delays it",
    "move the flash out of the block or its controller into it, or build without --hierarchical")
MESSAGE(ID_UNDRIVEN_DQ, "undriven-dq", ERROR,
    "on Verilator, both unlock cycles arrived as 0000, as they do when DQ is an inout of the top module",
    "drive DQ from inside the design, or use norsim_device")
MESSAGE(ID_ZERO_WRITES, "zero-writes", NOTE,
    "on Verilator, every write of the run arrived as 0000",
    "as for `undriven-dq`, unless the bench writes only zeros")
MESSAGE(ID_WRAPPED_DELAY, "wrapped-delay", WARNING,
    "a pause of the bench looks like a delay that Verilator 5.006 has cut to 32 bits",
    "write long delays with 64 bits, as in #(64'd10_000_000), or use a later Verilator")
MESSAGE(ID_UNTIMED_MODULE, "untimed-module", NOTE,
    "on Icarus, the pins never moved, and a module has no timescale",
    "give the module a timescale if it has delays")
MESSAGE(ID_IGNORED_ARGUMENT, "ignored-argument", WARNING,
    "an argument names an option, but does not start with +norsim.",
    "spell it +norsim.KEY=VALUE")

MESSAGE(ID_TURNAROUND, "turnaround", NOTE,
    "another driver was on DQ before the part had let go of it, or briefly while it was enabled",
    "leave DQ alone for tDF after a read; `norsim cycles` gives the clocks")
MESSAGE(ID_SHORT_READ, "short-read", NOTE,
    "a read ended so long before its data was valid that it was taken as a passing address",
    "nothing, if the controller never captures it; call `sample` where it captures, to be sure")
MESSAGE(ID_IGNORED_WAIT, "ignored-wait", NOTE,
    "a burst ended after as many clocks as it has words, although WAIT had stalled it at the end of a word line",
    "count only the edges at which WAIT is deasserted, or start bursts at aligned addresses; call `sample` to know for certain")
MESSAGE(ID_UNSAMPLED, "unsampled", NOTE,
    "there were reads, but `sample` was never called, so capture times are unchecked",
    "call `sample` at the clock edge where the controller captures DQ")
MESSAGE(ID_IDLE, "idle", NOTE,
    "the part saw no bus cycle in the whole run",
    "check that the bench reaches the flash, and that its strobes are connected")
MESSAGE(ID_UNCERTAIN, "uncertain", NOTE,
    "a recording suggests a violation, and is too coarse or too short to prove it",
    "sample faster, start earlier or probe more lines; --resolution 0 takes the samples as exact edges")
MESSAGE(ID_UNCHECKED, "unchecked", NOTE,
    "some checks were left out, because a recording lacks lines, data or a stretch of time, or an option relaxes a limit",
    "record what the note names, give a line that stands still with --pin, or drop the option")
MESSAGE(ID_OTHER_CHIP, "other-chip", NOTE,
    "in a recording, only the manufacturer code differs from the part's, as that of a second source does",
    "name the right part, or describe a compatible one in a part file")
MESSAGE(ID_LOADED, "loaded", NOTE,
    "an image or state file was loaded",
    "nothing, if the file and the addresses are those you meant")
MESSAGE(ID_ENVIRONMENT, "environment", NOTE,
    "the variable NORSIM_OPTIONS is set, and gives options to every device",
    "nothing, if you meant it; otherwise unset the variable")
MESSAGE(ID_FAULT, "fault", NOTE,
    "an injected fault applies to an operation, or switches the supply off",
    "nothing; `inject(\"clear\")` disarms every fault")
MESSAGE(ID_FOREIGN_RESET, "foreign-reset", NOTE,
    "the reset command or an unlock cycle of another command set came, and had no effect",
    "nothing, if a driver is probing for a chip of any make")
MESSAGE(ID_LEFT_IN_MODE, "left-in-mode", NOTE,
    "the run ended in a mode such as autoselect, CFI or bypass, in which a CPU could not boot",
    "return to the array after each use of such a mode")
MESSAGE(ID_SETTLING, "settling", NOTE,
    "a read came just after an operation had ended, when only DQ7 and DQ6 are valid",
    "nothing, if it only polls; otherwise wait 1 us before the read")
MESSAGE(ID_FORKED, "forked", NOTE,
    "a forked child finished a device of its parent, and wrote none of its files",
    "open the device after the fork if the child is to write them")
MESSAGE(ID_MESSAGE_LIMIT, "message-limit", NOTE,
    "further messages with one id are counted but not printed",
    "raise `message_limit`, or read them all in the `trace` file")
MESSAGE(ID_SUMMARY, "summary", NOTE,
    "an instance's totals, at the end of the run",
    "nothing; `waive=summary` leaves it out")
/* clang-format on */
