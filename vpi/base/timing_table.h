/*
 * The timing parameters, one row each. timing_parameters.h makes an enum of this list, and
 * timing_parameters.c makes an array of it, so the file has no include guard.
 *
 * A row opens with its constant, symbol and kind, the two edges between which it is measured, its
 * board margin and its meaning. The rest are fields of struct timing_parameter_info. A part file
 * must have a row if the model cannot run without it, or if a plain read or write would otherwise
 * go unchecked. A new row is never required of a part file that was valid without it.
 *
 * tPS, tQVVL and tQVBL are only warnings, because a bench may take a supply away on purpose. tCEH
 * is one because the same read is legal with CE# held low.
 *
 * Some limits cannot be broken alone with the datasheets' values. tRC equals tACC, tOES repeats
 * tGHWL, and a negative tCS, tWS, tCH, tWH or tRB is just another kind of legal cycle. They are
 * measured all the same, because an option or a part file may raise them.
 *
 * A row names a pin as the first part that had the row does. A message puts the part's own name in
 * its place: ADV# for AVD#, RESET# or RST# for RP#, and VPP for VPEN.
 */
/* clang-format off */

/* ---- Read ---- */

TIMING(T_RC, "tRC", MINIMUM, ADDRESS, NEXT_READ_ADDRESS, NONE, "read cycle",
    ALWAYS, .heading = "Read", .is_never_zero = true, .what = "the read cycle took",
    .cause = "the address changed too soon after the one before it, around a completed read",
    .fix = "add a wait state to reads", .aliases = "tAVAV")
TIMING(T_ACC, "tACC", MINIMUM, ADDRESS, CAPTURE, ROUND_TRIP, "address to data",
    ALWAYS, .aliases = "tAVQV tAA", .is_never_zero = true, .what = "the address was stable for",
    .cause = "a read ended, or `sample` came, before the data from its address was valid",
    .fix = "add a wait state to reads, or drive the address earlier; if the controller never captures this read, keep OE# high until the address is right")
TIMING(T_PACC, "tPACC", MINIMUM, PAGE_ADDRESS, CAPTURE, ROUND_TRIP, "an address in the same page to data",
    ALWAYS_WITH(NOR_HAS_PAGE_MODE), .aliases = "tAPA tPA tPAGE tAVQV1", .is_never_zero = true, INSIDE(T_ACC),
    .what = "the address within the page was stable for",
    .cause = "a page-mode read ended, or `sample` came, before its data was valid",
    .fix = "add a wait state to the later reads of a page")
TIMING(T_CE, "tCE", MINIMUM, CE_FALL, CAPTURE, ROUND_TRIP, "CE# low to data",
    ALWAYS, .aliases = "tELQV", .is_never_zero = true, .what = "CE# was low for",
    .cause = "a read ended, or `sample` came, too soon after CE# fell",
    .fix = "lower CE# together with the address, and mind the delay of its decoder; or add a wait state")
TIMING(T_OE, "tOE", MINIMUM, OE_FALL, CAPTURE, ROUND_TRIP, "OE# low to data",
    ALWAYS, .aliases = "tGLQV", .what = "OE# was low for",
    .cause = "a read ended, or DQ was sampled, too soon after OE# fell",
    .fix = "lower OE# earlier in the cycle, or keep it low for longer")
TIMING(T_OE_POLLING, "tOE", MINIMUM, POLL_START, CAPTURE, ROUND_TRIP, "OE# low to status data",
    .name = "tOE (polling)", ONLY_WITH(NOR_HAS_PAGE_MODE), .what = "in a status read, OE# was low for")
TIMING(T_OH, "tOH", OUTPUT, ADDRESS_END, DQ_CHANGES, NONE, "data hold after the address, CE# or OE# changes",
    .aliases = "tAXQX tEHQX tGHQX", INSIDE(T_ACC))
TIMING(T_LZ, "tLZ", OUTPUT, CE_FALL, DQ_CHANGES, NONE, "CE# low to DQ driven", .aliases = "tELQX tCLZ", INSIDE(T_CE))
TIMING(T_OLZ, "tOLZ", OUTPUT, OE_FALL, DQ_CHANGES, NONE, "OE# low to DQ driven", .aliases = "tGLQX", INSIDE(T_OE))
TIMING(T_DF, "tDF", OUTPUT, OE_RISE, DQ_FLOATS, ROUND_TRIP, "OE# high to DQ floating",
    ALWAYS_UNLESS(NOR_HAS_BURST), .aliases = "tGHQZ tOHZ")
TIMING(T_HZ, "tHZ", OUTPUT, CE_RISE, DQ_FLOATS, ROUND_TRIP, "CE# high to DQ floating; defaults to tDF",
    .aliases = "tEHQZ tCHZ")
TIMING(T_CEZ, "tCEZ", OUTPUT, CE_RISE, DQ_FLOATS, ROUND_TRIP, "CE# high to DQ and RDY floating",
    ALWAYS_WITH(NOR_HAS_BURST), .aliases = "tEHQZ")
TIMING(T_OEZ, "tOEZ", OUTPUT, OE_RISE, DQ_FLOATS, ROUND_TRIP, "OE# high to DQ floating", ALWAYS_WITH(NOR_HAS_BURST),
    .aliases = "tGHQZ")
TIMING(T_EHEL, "tEHEL", MINIMUM, CE_RISE, CE_FALL, NONE, "CE# high between two cycles",
    ONLY_WITH(NOR_INTEL_BURST), .what = "between two cycles CE# was high for",
    .cause = "CE# was high too briefly after a read or a write",
    .fix = "add an idle cycle, or keep CE# low and start the next cycle with ADV#")
/* The datasheets define tEOE only in diagrams, so its edges are an assumption. */
TIMING(T_EOE, "tEOE", OUTPUT, OPERATION_END, DQ_CHANGES, NONE, "the end of an operation to data")
TIMING(T_CEPH, "tCEPH", MINIMUM, POLL_END, POLL_START, NONE, "CE# high between two status reads",
    .what = "between two status reads CE# was high for", .cause = "CE# was high too briefly between two status reads",
    .fix = "add an idle cycle to the polling loop", .aliases = "tEPH tEHEL2")
TIMING(T_OEPH, "tOEPH", MINIMUM, POLL_END, POLL_START, NONE, "OE# high between two status reads",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads OE# was high for", .cause = "OE# was high too briefly between two status reads",
    .fix = "add an idle cycle to the polling loop", .aliases = "tOPH tGHGL2")
TIMING(T_ASO, "tASO", MINIMUM, ADDRESS, POLL_START, SKEW, "address setup before OE# falls for a second status read",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads, address setup before OE# fell was",
    .cause = "in a polling loop with CE# held low, the address changed too shortly before OE# fell",
    .fix = "keep one address while polling, or drive it a clock before OE# falls", .aliases = "tAXGL")
TIMING(T_AHT, "tAHT", MINIMUM, POLL_END, ADDRESS_END, SKEW, "address hold after a status read",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads, address hold after the first was",
    .cause = "in a polling loop, the address changed too soon after CE# or OE# rose",
    .fix = "keep one address while polling", .aliases = "tGHAX tEHAX")

/* ---- BYTE# ---- */

TIMING(T_ELFL, "tELFL", MAXIMUM, CE_FALL, BYTE, SKEW, "CE# low to BYTE# low, at most",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .heading = "BYTE#", .what = "BYTE# fell", .since = "CE# fell",
    .cause = "BYTE# fell too long after CE# did", .fix = "switch BYTE# while CE# is high, or tie it to one level",
    .aliases = "tELBL")
TIMING(T_ELFH, "tELFH", MAXIMUM, CE_FALL, BYTE, SKEW, "CE# low to BYTE# high, at most",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# rose", .since = "CE# fell",
    .cause = "BYTE# rose too long after CE# fell", .fix = "switch BYTE# while CE# is high, or tie it to one level",
    .aliases = "tELBH")
TIMING(T_FLQZ, "tFLQZ", OUTPUT, BYTE, DQ_FLOATS, ROUND_TRIP, "BYTE# low to DQ15-DQ8 floating",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .aliases = "tBLQZ")
TIMING(T_FHQV, "tFHQV", MINIMUM, BYTE, CAPTURE, ROUND_TRIP, "BYTE# high to data",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# was high for",
    .cause = "a read ended, or `sample` came, too soon after BYTE# rose",
    .fix = "wait longer after going to word mode, or switch BYTE# while CE# is high", .aliases = "tBHQV")
TIMING(T_FLQV, "tFLQV", MINIMUM, BYTE, CAPTURE, ROUND_TRIP, "BYTE# low to data; defaults to tACC",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# was low for",
    .cause = "a read ended, or `sample` came, too soon after BYTE# fell",
    .fix = "wait longer after going to byte mode, or tie BYTE# to one level", .aliases = "tBLQV")

/* ---- Write ---- */

TIMING(T_WC, "tWC", MINIMUM, WRITE_START, WRITE_START, NONE, "write cycle",
    .heading = "Write", .is_never_zero = true, .what = "the write cycle took",
    .cause = "a write started too soon after the start of the one before",
    .fix = "add an idle cycle between writes; tWP and tWPH together may be less than tWC", .aliases = "tAVAV tCWC")
TIMING(T_AS, "tAS", MINIMUM, ADDRESS, WRITE_START, SKEW, "address setup",
    ALWAYS_WITH(NOR_SET_AMD), .aliases = "tAVWL tAVEL", .what = "address setup before the write pulse was",
    .cause = "the address changed just after the write pulse had started; the new one is used",
    .fix = "drive the address a clock before WE# falls, or with it from the same clock edge")
TIMING(T_AH, "tAH", MINIMUM, WRITE_START, ADDRESS_END, SKEW, "address hold",
    ALWAYS_WITH(NOR_SET_AMD), .aliases = "tWLAX tELAX", .what = "address hold after the start of the write pulse was",
    .cause = "the address changed too soon after the start of the write pulse",
    .fix = "hold the address until the pulse has ended")
TIMING(T_AVWH, "tAVWH", MINIMUM, ADDRESS, WRITE_END, SKEW, "address setup before the write ends",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "address setup before the end of the write pulse was",
    .cause = "the address changed too shortly before the end of the write pulse; the new one is used",
    .fix = "drive the address as WE# falls, and hold it until WE# has risen", .aliases = "tAVEH")
TIMING(T_WHAX, "tWHAX", MINIMUM, WRITE_END, ADDRESS_END, SKEW, "address hold after the write ends",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "address hold after the write pulse was",
    .cause = "the address changed too soon after the end of the write pulse",
    .fix = "hold the address for a clock after WE# rises", .aliases = "tEHAX")
TIMING(T_WHAV, "tWHAV", MINIMUM, WRITE_END, ADDRESS_END, SKEW, "the end of a write to the next address",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the next address came", .since = "the write pulse ended",
    .cause = "the address of the next cycle came too soon after a write",
    .fix = "hold the address for a clock after WE# rises")
TIMING(T_DS, "tDS", MINIMUM, DATA, WRITE_END, SKEW, "data setup",
    ALWAYS, .aliases = "tDVWH tDVEH", .what = "data setup before the end of the write pulse was",
    .cause = "DQ changed too shortly before the end of the write pulse",
    .fix = "drive the data earlier, or lengthen the pulse; on Verilator, also look for a driver that turns off before WE# rises")
TIMING(T_DH, "tDH", MINIMUM, WRITE_END, DATA_END, SKEW, "data hold",
    ALWAYS, .aliases = "tWHDX tEHDX", .what = "data hold after the write pulse was",
    .cause = "DQ was released before the write pulse ended, or changed too soon after it",
    .fix = "turn the data driver off a clock after WE# rises")
TIMING(T_WP, "tWP", MINIMUM, WRITE_START, WRITE_END, NONE, "WE# low",
    ALWAYS, .aliases = "tWLWH tWLEH tELWH", .is_never_zero = true, .what = "WE# was low for",
    .cause = "the write pulse, during which WE# and CE# are both low, was too short",
    .fix = "keep WE# low for a clock more")
TIMING(T_CP, "tCP", MINIMUM, CE_WRITE_START, CE_WRITE_END, NONE, "CE# low, where CE# controls the write",
    ALWAYS_UNLESS(NOR_HAS_BURST), .aliases = "tELEH tCEP tCEPW", .is_never_zero = true, .what = "CE# was low for",
    .cause = "the pulse of a CE#-controlled write was too short", .fix = "keep CE# low for a clock more")
TIMING(T_WPH, "tWPH", MINIMUM, WRITE_END, WRITE_START, NONE, "WE# high between writes",
    ALWAYS, .aliases = "tWHWL tWHDL tWHEL tEHWL", .what = "between two writes WE# was high for",
    .cause = "WE# was high too briefly between two write pulses", .fix = "add an idle cycle between writes")
TIMING(T_CPH, "tCPH", MINIMUM, CE_WRITE_END, CE_WRITE_START, NONE, "CE# high between writes that it controls",
    ALWAYS_UNLESS(NOR_HAS_BURST), .what = "between two writes CE# was high for",
    .cause = "CE# was high too briefly between two CE#-controlled writes", .fix = "add an idle cycle between writes",
    .aliases = "tEHEL tCEPWH Tceph")
TIMING(T_CS, "tCS", MINIMUM, CE_FALL, WRITE_START, SKEW, "CE# setup before WE#",
    .aliases = "tELWL", .what = "CE# setup before WE# fell was",
    .cause = "CE# fell too late before WE#, or after it on a part that has no CE#-controlled writes",
    .fix = "lower CE# a clock before WE#")
TIMING(T_WS, "tWS", MINIMUM, WE_FALL, CE_WRITE_START, SKEW, "WE# setup before CE#",
    .aliases = "tWLEL", .what = "WE# setup before CE# fell was",
    .cause = "WE# fell too late before CE# in a CE#-controlled write", .fix = "lower WE# a clock before CE#")
TIMING(T_CH, "tCH", MINIMUM, WRITE_END, CE_RISE, SKEW, "CE# hold after WE#",
    .aliases = "tWHEH", .what = "CE# hold after WE# rose was",
    .cause = "CE# rose too soon after WE#, or before it on a part that has no CE#-controlled writes",
    .fix = "raise CE# a clock after WE#")
TIMING(T_WH, "tWH", MINIMUM, CE_WRITE_END, WE_RISE, SKEW, "WE# hold after CE#",
    .aliases = "tEHWH", .what = "WE# hold after CE# rose was",
    .cause = "WE# rose too soon after CE# in a CE#-controlled write", .fix = "raise WE# a clock after CE#")
TIMING(T_GHWL, "tGHWL", MINIMUM, OE_RISE, WRITE_START, SKEW, "OE# high to WE# low",
    .what = "WE# fell", .since = "OE# rose", .cause = "OE# was still low, or had only just risen, when WE# fell",
    .fix = "raise OE# a clock before the write pulse")
TIMING(T_GHEL, "tGHEL", MINIMUM, OE_RISE, CE_WRITE_START, SKEW, "OE# high to CE# low, before a write",
    .what = "CE# fell", .since = "OE# rose",
    .cause = "OE# was still low, or had only just risen, when CE# fell to start a write",
    .fix = "raise OE# a clock before the write pulse")
TIMING(T_OES, "tOES", MINIMUM, OE_RISE, WRITE_START, SKEW, "OE# setup before a write",
    .what = "OE# setup before the write pulse was",
    .cause = "OE# rose too shortly before a write pulse, or in a burst changed too shortly before a CLK edge",
    .fix = "raise OE# earlier; in a burst, change it just after an active edge")
TIMING(T_OEH, "tOEH", MINIMUM, WRITE_END, READ_START, SKEW, "OE# hold after a write",
    .what = "OE# fell", .since = "the write pulse ended",
    .cause = "OE# fell inside a write pulse or too soon after it; a status read must wait longer than others",
    .fix = "add an idle cycle between a write and the next read", .aliases = "tWHGL tEHGL tOEHL")
TIMING(T_OEH_POLLING, "tOEH", MINIMUM, WRITE_END, POLL_START, SKEW, "the end of a write to OE# low for a status read",
    .name = "tOEH (polling)", OTHERWISE(T_OEH), .what = "OE# fell for polling", .since = "the write pulse ended",
    .aliases = "tWHGL2")
TIMING(T_SRW, "tSR/W", MINIMUM, WRITE_END, READ_START, SKEW, "the end of a write to the next read",
    .what = "the read began", .since = "the write pulse ended", .cause = "a read began inside the turnaround time from a write to a read",
    .fix = "add an idle cycle between a write and the next read")
TIMING(T_CEH, "tCEH", MINIMUM, WRITE_END, READ_START, SKEW, "the end of a write to CE# low for a read",
    .is_warning = true, .what = "for a read, CE# fell", .since = "the write pulse ended",
    .cause = "CE# was high too briefly between a write and the next read",
    .fix = "add an idle cycle between a write and the next read")
TIMING(T_WHGL, "tWHGL", MINIMUM, WRITE_END, READ_START, SKEW, "write recovery before a read",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "the read began", .since = "the write pulse ended",
    .cause = "a read began too soon after a write pulse",
    .fix = "add an idle cycle between a write and the next read", .aliases = "tEHGL")
TIMING(T_WHGL_STATUS, "tWHGL", MINIMUM, WRITE_END, POLL_START, SKEW, "write recovery before a read of status that the write has changed",
    .name = "tWHGL (status)", ONLY_WITH(NOR_INTEL_BURST), .what = "the status read began", .since = "the write that changed the status")
TIMING(T_WHQV, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "the end of a write to array data",
    ONLY_WITH(NOR_SET_INTEL), .depends_on_mode = true, .what = "the array read ended", .since = "the write",
    .cause = "a read of the array ended, or `sample` came, too soon after a write",
    .fix = "give the first read after FFh a whole access time from OE# low")
TIMING(T_WHQV_ANY, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "the end of a write to data of any kind",
    .name = "tWHQV (any read)", .either = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BURST), .what = "the read ended", .since = "the write")
TIMING(T_WHQV_SETTING, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "a change of a lock or of the read configuration to data",
    .name = "tWHQV (new setting)", ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "the read ended",
    .since = "the write that changed a lock or the configuration")
TIMING(T_IDA, "tIDA", MINIMUM, ID_COMMAND, CYCLE_START, SKEW, "entering or leaving autoselect, CFI or the security ID to the next cycle",
    ONLY_WITH(NOR_SET_AMD), .what = "the next access (a write, or the last tACC of a read) began", .since = "the ID entry or exit command",
    .cause = "a write came too soon after an ID mode was entered or left, or a read ended before tIDA and then tACC had passed",
    .fix = "wait tIDA after the entry command, and after the F0h that follows it")
TIMING(T_BUSY, "tBUSY", OUTPUT, WRITE_END, READY_CHANGES, ROUND_TRIP, "the last write to RY/BY# low",
    ONLY_WITH(NOR_HAS_READY_PIN), .aliases = "tWHRL tEHRL tBY")
TIMING(T_RB, "tRB", MINIMUM, READY_RISE, CYCLE_START, NONE, "RY/BY# high to the next cycle",
    ONLY_WITH(NOR_HAS_READY_PIN), .what = "the cycle began", .since = "RY/BY# rose",
    .cause = "a read or write began too soon after RY/BY# rose", .fix = "wait a clock more once RY/BY# is high",
    .aliases = "tRHEL tRHGL tRHWL tBR tRB1")
TIMING(T_RB_WRITE, "tRB", MINIMUM, READY_RISE, WRITE_START, NONE, "RY/BY# high to a write, after RESET# has ended an operation",
    .name = "tRB (write)", ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_READY_PIN, NOR_HAS_RESET_PIN)), OTHERWISE(T_RB),
    .what = "the write pulse began", .since = "RY/BY# rose", .aliases = "tRB2")

/* ---- Reset, power and high voltage ---- */

TIMING(T_RP, "tRP", MINIMUM, RESET_FALL, RESET_RISE, NONE, "RESET# low",
    ALWAYS_WITH(NOR_HAS_RESET_PIN), .aliases = "tPLPH tPLPX tRP2", .heading = "Reset, power and high voltage",
    .what = "the reset pulse lasted", .cause = "the pulse on RESET# or RP# was too short",
    .fix = "stretch the flash's reset with a counter; a few clocks of system reset are not enough")
TIMING(T_RP_BUSY, "tRP", MINIMUM, ABORT, RESET_RISE, NONE, "a reset pulse that ends an operation",
    .name = "tRP (busy)", ALWAYS_WITH(NOR_HAS_RESET_PIN), .unless = NOR_SET_AMD, .excludes = NOR_HAS_BURST,
    .what = "the reset pulse that ended an operation lasted", .aliases = "tRP1")
TIMING(T_RH, "tRH", MINIMUM, RESET_RISE, READ_START, SKEW, "RESET# high before a read",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), .what = "RESET# was high for",
    .cause = "an access began too soon after RESET# rose",
    .fix = "release the flash's reset before the controller's, or wait before the first access",
    .aliases = "tPHEL tPHGL tRHR")
TIMING(T_READY, "tREADY", MINIMUM, ABORT, CYCLE_START, SKEW, "RESET# low in an operation to the next cycle",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), OTHERWISE(T_PLRH), .what = "the access came", .since = "RESET# ended an operation",
    .cause = "an access came while the part was recovering from a reset that ended a program or erase; such a write is lost",
    .fix = "wait tREADY from the fall of RESET#, or until RY/BY# is high", .aliases = "tPLRH tPLYH tRY tREADY1")
TIMING(T_READY_CHIP_ERASE, "tREADY", MINIMUM, ABORT, CYCLE_START, SKEW, "a reset in a chip erase to the next cycle",
    .name = "tREADY (chip erase)", ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)),
    .what = "the access came", .since = "RESET# ended a chip erase")
TIMING(T_PLRH, "tPLRH", MINIMUM, ABORT, CYCLE_START, SKEW, "RST# low in an operation to the next cycle",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BURST, NOR_HAS_RESET_PIN)), .what = "the access came", .since = "RST# ended an operation",
    .cause = "an access came while the part was still aborting a program or erase; such a write is lost",
    .fix = "wait tPLRH from the fall of RST#, or keep RST# low for that long",
    .aliases = "tPLWL tPLEL tPLGL tPLLL")
TIMING(T_RRB, "tRRB", OUTPUT, ABORT, READY_RISE, NONE, "RESET# low to RY/BY# high; defaults to tREADY",
    ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), OTHERWISE(T_READY))
TIMING(T_PHRH, "tPHRH", OUTPUT, RESET_RISE, READY_RISE, NONE, "the end of a reset that ends an operation to STS high",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_RESET_PIN)))
TIMING(T_PHQV, "tPHQV", MINIMUM, RESET_RISE, CAPTURE, ROUND_TRIP, "RP# and STS high to data",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_RESET_PIN)), .what = "the read ended", .since = "the end of the reset",
    .cause = "a read ended, or `sample` came, too soon after a reset",
    .fix = "hold the CPU or the controller in reset for longer than the flash")
TIMING(T_PHWL, "tPHWL", MINIMUM, RESET_RISE, WRITE_START, SKEW, "RP# high to a write",
    ALWAYS_WITH(NOR_HAS_RESET_PIN), .unless = NOR_SET_AMD, .what = "the write pulse began", .since = "RP# rose",
    .cause = "a write began too soon after RP# rose, and is lost",
    .fix = "wait after a reset before the first command", .aliases = "tPHEL tPHGL tPHLL")
TIMING(T_VCCPH, "tVCCPH", MINIMUM, VCC, RESET_RISE, SKEW, "VCC on to RP# high",
    ONLY_WITH(NOR_HAS_RESET_PIN), .what = "when RP# rose, VCC had been on for",
    .cause = "RP# rose too soon after the power came on", .fix = "hold RP# low for longer at power-up",
    .aliases = "tVCHPH tVDHPH")
TIMING(T_VCS, "tVCS", MINIMUM, VCC, WRITE_START, SKEW, "VCC on to the first cycle",
    .what = "VCC was on for", .cause = "a write came too soon after the power was switched on",
    .fix = "wait tVCS before the first command", .aliases = "tVCHEL tVCHWL tPU-WRITE")
TIMING(T_PU, "tPU", MINIMUM, VCC, CAPTURE, ROUND_TRIP, "VCC on to data",
    .what = "when the read ended, VCC had been on for",
    .cause = "a read ended, or `sample` came, too soon after the power was switched on",
    .fix = "hold the controller in reset for longer", .aliases = "tPU-READ")
TIMING(T_PS, "tPS", MINIMUM, RESET_FALL, VCC, SKEW, "RESET# low before VCC switches",
    ONLY_WITH(NOR_HAS_RESET_PIN), .is_warning = true, .what = "when VCC switched, RESET# had been low for",
    .cause = "the power was switched while RESET# was not yet low, on a part that needs it low",
    .fix = "hold RESET# low around `power`; waive it where the bench cuts the power on purpose")
TIMING(T_DP, "tDP", MINIMUM, POWER_DOWN, WRITE_START, SKEW, "the command for deep power-down to the next write",
    ALWAYS_WITH(NOR_HAS_POWER_DOWN), .what = "the write pulse began", .since = "the command for deep power-down",
    .cause = "a write came while the part was still entering deep power-down, and is lost",
    .fix = "wait tDP between B9h and ABh")
TIMING(T_RDP, "tRDP", MINIMUM, WAKE_UP, CYCLE_START, SKEW, "the release from deep power-down to the next cycle",
    ALWAYS_WITH(NOR_HAS_POWER_DOWN), .what = "the access came", .since = "the release from deep power-down",
    .cause = "an access came while the part was still leaving deep power-down; such a write is lost",
    .fix = "wait tRDP after ABh, or after the fall of RESET#; no status shows when the part is ready")
TIMING(T_VLHT, "tVLHT", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VID setup before a write",
    .aliases = "tRSP tVHHWL", .what = "VID setup before the write pulse was",
    .cause = "a write or protect pulse came too soon after VID was put on A9 or RESET#",
    .fix = "wait longer after `high_voltage`")
TIMING(T_VLHT_PROTECT, "tVLHT", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VID setup before the protect commands 60h and 40h",
    .name = "tVLHT (protect)", ONLY_WITH(NOR_HAS_COMMAND_PROTECT), OTHERWISE(T_VLHT),
    .what = "VID setup before the protect command was")
TIMING(T_VIDH, "tVIDH", MINIMUM, OPERATION_END, HIGH_VOLTAGE, NONE, "VID hold on RESET# after an operation",
    ONLY_WITH(NOR_HAS_TEMPORARY_UNPROTECT), .what = "VID hold on RESET# after the end of the operation was",
    .cause = "VID left RESET# during a program or erase, or too soon after one",
    .fix = "keep VID on RESET# for tVIDH after RY/BY# has risen")
TIMING(T_WPP, "tWPP", MINIMUM, PROTECT_START, PROTECT_END, NONE, "the protect pulse",
    ALWAYS_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse lasted",
    .cause = "the WE# pulse that protects a sector was too short",
    .fix = "keep WE# low for all of tWPP; an ordinary write cycle will not do")
TIMING(T_OESP, "tOESP", MINIMUM, HIGH_VOLTAGE, PROTECT_START, SKEW, "VID on OE# to the protect pulse",
    ONLY_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse began", .since = "VID was put on OE#",
    .cause = "the protect pulse came too soon after VID was put on OE#", .fix = "wait longer after `high_voltage`")
TIMING(T_CSP, "tCSP", MINIMUM, CE_FALL, PROTECT_START, SKEW, "CE# low to the protect pulse",
    ONLY_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse began", .since = "CE# fell",
    .cause = "the protect pulse came too soon after CE# fell",
    .fix = "lower CE# when VID is applied, well ahead of WE#")
TIMING(T_VIDS, "tVIDS", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VACC setup before a write",
    ONLY_WITH(NOR_HAS_ACC), .what = "VACC setup before the write pulse was",
    .cause = "a write came too soon after VACC was put on ACC", .fix = "wait longer after `high_voltage`")
TIMING(T_VHHWH, "tVHHWH", MINIMUM, HIGH_VOLTAGE, WRITE_END, SKEW, "VACC setup before a write ends",
    ONLY_WITH(NOR_HAS_ACC), .what = "VACC setup before the end of the write pulse was",
    .cause = "a write ended too soon after VACC was put on ACC", .fix = "wait longer after `high_voltage`")
TIMING(T_VPWH, "tVPWH", MINIMUM, VPEN_RISE, WRITE_END, SKEW, "VPEN setup before a write ends",
    ALWAYS_WITH_EITHER(NOR_HAS_VPEN, NOR_HAS_VPP), .what = "VPEN setup before the end of the write pulse was",
    .cause = "VPEN or VPP rose too shortly before the end of a write that starts an operation",
    .fix = "raise the pin before the command", .aliases = "tVPEH tVPHWH tVPHEH tVPS")
TIMING(T_QVVL, "tQVVL", MINIMUM, OPERATION_END, VPEN_FALL, NONE, "VPEN hold after an operation",
    ALWAYS_WITH_EITHER(NOR_HAS_VPEN, NOR_HAS_VPP), .is_warning = true, .what = "VPEN hold after the end of the operation was",
    .cause = "VPEN or VPP fell before an operation had ended",
    .fix = "keep the pin high until SR7 is 1; waive it in a test of that abort", .aliases = "tQVVPL")
TIMING(T_BHWH, "tBHWH", MINIMUM, WP_RISE, WRITE_END, SKEW, "WP# setup before a write ends",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_VPP)), .what = "WP# setup before the end of the write pulse was",
    .cause = "WP# rose too shortly before the end of a write that changes a lock or starts an operation",
    .fix = "raise WP# before the command", .aliases = "tWPHWH tWPHEH")
TIMING(T_QVBL, "tQVBL", MINIMUM, OPERATION_END, WP_FALL, NONE, "WP# hold after an operation",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_VPP)), .is_warning = true, .what = "WP# hold after the end of the operation was",
    .cause = "WP# fell before an operation had ended", .fix = "keep WP# high until SR7 is 1", .aliases = "tQVWPL")
TIMING(T_WPS, "tWPS", MINIMUM, WP_CHANGE, WRITE_START, SKEW, "WP# setup before a command sequence",
    ONLY_WITH(NOR_HAS_WP), .what = "the write pulse began", .since = "WP# changed",
    .cause = "a command began too soon after WP# had changed", .fix = "set WP# earlier")
TIMING(T_WPHD, "tWPHD", MINIMUM, WRITE_END, WP_CHANGE, SKEW, "WP# hold after a command sequence",
    ONLY_WITH(NOR_HAS_WP), .what = "WP# changed", .since = "the write pulse ended",
    .cause = "WP# changed inside a command sequence, or too soon after its last write",
    .fix = "hold WP# from before the first write until tWPHD after the last")

/* ---- Address latch ---- */

TIMING(T_AVDP, "tAVDP", MINIMUM, AVD_FALL, AVD_RISE, NONE, "AVD# low",
    ALWAYS_WITH(NOR_HAS_BURST), .heading = "Address latch", .what = "AVD# was low for",
    .cause = "the AVD# pulse that latched an address was too short",
    .fix = "keep AVD# low for longer, or tie it low in asynchronous mode", .aliases = "tVLVH tLLLH tADVLADVH")
TIMING(T_VHVL, "tVHVL", MINIMUM, AVD_RISE, AVD_FALL, NONE, "ADV# high",
    ONLY_WITH(NOR_INTEL_BURST), .what = "before this address, ADV# was high for",
    .cause = "ADV# was high too briefly before it latched an address", .fix = "keep ADV# high for a clock more")
TIMING(T_VLQV, "tVLQV", MINIMUM, AVD_FALL, CAPTURE, ROUND_TRIP, "ADV# low to data; defaults to tACC",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the read ended", .since = "ADV# fell",
    .cause = "a read ended, or DQ was sampled, too soon after ADV# fell",
    .fix = "lower ADV# together with the address, or add a wait state", .aliases = "tLLQV tADVLQV")
TIMING(T_PHVH, "tPHVH", MINIMUM, RESET_RISE, AVD_RISE, SKEW, "RST# high to ADV# high",
    ONLY_WITH(NOR_INTEL_BURST), .what = "ADV# rose", .since = "RST# rose",
    .cause = "ADV# latched an address too soon after a reset, or during it",
    .fix = "hold the controller in reset for longer than the flash")
TIMING(T_VHGL, "tVHGL", MINIMUM, AVD_RISE, OE_FALL, SKEW, "ADV# high to OE# low",
    ONLY_WITH(NOR_HAS_MULTIPLEXED_BUS), .what = "OE# fell", .since = "ADV# rose",
    .cause = "on a multiplexed bus, OE# was low before the address had been latched, or too soon after it",
    .fix = "pulse ADV#, take the address off the bus, and only then lower OE#", .aliases = "tLHGL tADVHGL")
TIMING(T_VLWH, "tVLWH", MINIMUM, AVD_FALL, WRITE_END, SKEW, "ADV# low to the end of a write",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the write pulse ended", .since = "ADV# fell",
    .cause = "a write ended too soon after ADV# fell", .fix = "lower ADV# earlier, or lengthen the write pulse")
TIMING(T_CLAH, "tCLAH", MINIMUM, CE_FALL, AVD_RISE, SKEW, "CE# low to AVD# high",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "CE# setup before AVD# rose was",
    .cause = "AVD# rose too soon after CE# fell, or before it", .fix = "lower CE# no later than AVD#",
    .aliases = "tELVH tELLH tELADVH")
TIMING(T_AAS, "tAAS", MINIMUM, ADDRESS, AVD_RISE, SKEW, "address setup before AVD# rises",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address setup before AVD# rose was",
    .cause = "the address changed too shortly before AVD# rose",
    .fix = "drive the address when AVD# falls, or earlier", .aliases = "tAVVH tAVLH tAVADVH")
TIMING(T_AAH, "tAAH", MINIMUM, AVD_RISE, ADDRESS_END, SKEW, "address hold after AVD# rises",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address hold after AVD# rose was",
    .cause = "the address changed too soon after AVD# rose", .fix = "hold the address for a clock after AVD# rises",
    .aliases = "tVHAX tLHAX tADVHAX")
TIMING(T_AHWL, "tAHWL", MINIMUM, AVD_RISE, WRITE_START, SKEW, "AVD# high to WE# low",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "WE# fell", .since = "AVD# rose",
    .cause = "WE# fell too soon after the rise of AVD# that latched its address",
    .fix = "lower WE# a clock later, or keep AVD# low until after it has fallen")
TIMING(T_AVSW, "tAVSW", MINIMUM, AVD_FALL, WRITE_START, SKEW, "AVD# setup before WE# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "AVD# setup before WE# fell was",
    .cause = "AVD# fell too late before WE#, or after it",
    .fix = "lower AVD# a clock before WE#, or tie it low in asynchronous mode")
TIMING(T_AVHW, "tAVHW", MINIMUM, WRITE_START, AVD_RISE, SKEW, "AVD# hold after WE# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "AVD# hold after WE# fell was", .cause = "AVD# rose too soon after WE# fell",
    .fix = "keep AVD# low for a clock into the write pulse")
TIMING(T_CES, "tCES", MINIMUM, CE_FALL, CLK_LATCH, SKEW, "CE# setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "CE# setup before the CLK edge was",
    .cause = "CE# fell too shortly before the CLK edge that latched an address",
    .fix = "drive CE# from the opposite clock edge, or a clock earlier", .aliases = "tELCH tELKH tELKV tELCLKH")
TIMING(T_CAS, "tCAS", MINIMUM, CE_FALL, AVD_FALL, SKEW, "CE# setup before AVD# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "CE# setup before AVD# fell was",
    .cause = "AVD# fell before CE# at the start of a burst", .fix = "lower CE# no later than AVD#")
TIMING(T_AVSC, "tAVSC", MINIMUM, AVD_FALL, CLK_LATCH, SKEW, "AVD# setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "AVD# setup before the CLK edge was",
    .cause = "AVD# changed too shortly before an active CLK edge", .fix = "drive AVD# from the opposite clock edge",
    .aliases = "tVLCH tLLKH tADVLCLKH")
TIMING(T_AVHC, "tAVHC", MINIMUM, CLK_LATCH, AVD_RISE, SKEW, "AVD# hold after CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .unless = NOR_SET_INTEL, .what = "AVD# hold after the CLK edge was",
    .cause = "AVD# rose too soon after the CLK edge that latched an address",
    .fix = "drive AVD# from the opposite clock edge", .aliases = "tCHVH")
TIMING(T_ACS, "tACS", MINIMUM, ADDRESS, CLK_LATCH, SKEW, "address setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address setup before the CLK edge was",
    .cause = "the address changed too shortly before the CLK edge that latched it",
    .fix = "drive the address from the opposite clock edge, or a clock earlier", .aliases = "tAVCH tAVKH tAVCLKH")
TIMING(T_ACH, "tACH", MINIMUM, CLK_LATCH, ADDRESS_END, SKEW, "address hold after CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address hold after the CLK edge was",
    .cause = "the address changed too soon after the CLK edge that latched it",
    .fix = "hold the address for a clock more, or drive it from the opposite clock edge",
    .aliases = "tCHAX tKHAX tCLKHAX")
TIMING(T_WLC, "tWLC", MINIMUM, WRITE_START, CLK, SKEW, "WE# low to CLK",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "the CLK edge came", .since = "WE# fell",
    .cause = "in synchronous mode, an active CLK edge came too soon after WE# fell with AVD# low",
    .fix = "drive WE# from the opposite clock edge")
TIMING(T_CWL, "tCWL", MINIMUM, CLK_LATCH, WRITE_START, SKEW, "the latching CLK edge to WE# low",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "WE# fell", .since = "the latching CLK edge",
    .cause = "WE# fell too soon after the CLK edge that latched its address",
    .fix = "lower WE# half a clock or more after that edge")
TIMING(T_CHVL, "tCHVL", MINIMUM, CLK, AVD_FALL, SKEW, "ADV# high hold after CLK",
    ONLY_WITH(NOR_INTEL_BURST), .what = "ADV# fell", .since = "a CLK edge",
    .cause = "ADV# fell too soon after an active CLK edge", .fix = "drive ADV# from the opposite clock edge")
TIMING(T_VHCH, "tVHCH", MINIMUM, AVD_RISE, CLK, SKEW, "ADV# high setup before CLK; defaults to tAVSC",
    ONLY_WITH(NOR_INTEL_BURST), OTHERWISE(T_AVSC), .what = "the next CLK edge came", .since = "ADV# rose",
    .cause = "ADV# rose too shortly before the edge that follows the latching one",
    .fix = "drive ADV# from the opposite clock edge")
TIMING(T_CHGL, "tCHGL", MINIMUM, CLK_LATCH, OE_FALL, SKEW, "the latching edge to OE# low",
    ONLY_WITH(NOR_HAS_MULTIPLEXED_BUS), .what = "OE# fell", .since = "the latching CLK edge",
    .cause = "on a multiplexed bus, OE# was low before CLK had latched the address, or too soon after it",
    .fix = "lower OE# a clock after the address has left the bus")
TIMING(T_WHCH, "tWHCH", MINIMUM, WRITE_END, CLK_LATCH, SKEW, "the end of a write to a burst's latching edge",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the latching CLK edge came", .since = "the write pulse ended",
    .cause = "a burst began too soon after a write", .fix = "add an idle cycle between a write and a burst")
TIMING(T_WHEL, "tWHEL", MINIMUM, WRITE_END, CE_FALL, SKEW, "the end of a write to CE# low for a burst",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "CE# fell for a burst", .since = "the write pulse ended",
    .cause = "CE# fell for a burst too soon after a write", .fix = "add an idle cycle between a write and a burst")
TIMING(T_WHVL, "tWHVL", MINIMUM, WRITE_END, AVD_FALL, SKEW, "the end of a write to ADV# low for a burst",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "ADV# fell for a burst", .since = "the write pulse ended",
    .cause = "ADV# fell for a burst too soon after a write", .fix = "add an idle cycle between a write and a burst",
    .aliases = "tWHLL")
TIMING(T_VHWL, "tVHWL", MAXIMUM, AVD_RISE, WRITE_START, SKEW, "ADV# high to WE# low while CLK runs, at most",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "with CLK running, WE# fell", .since = "ADV# rose",
    .cause = "in synchronous mode, WE# fell too long after ADV# had latched the address",
    .fix = "lower WE# sooner, or stop CLK during writes")
TIMING(T_CHWL, "tCHWL", MAXIMUM, CLK_LATCH, WRITE_START, SKEW, "the latching edge to WE# low while CLK runs, at most",
    ONLY_WITH(NOR_INTEL_BURST), .what = "with CLK running, WE# fell", .since = "the latching edge",
    .cause = "in synchronous mode, WE# fell too long after CLK had latched the address",
    .fix = "lower WE# sooner, or stop CLK during writes")

/* ---- Burst ---- */

TIMING(F_CLK, "fCLK", MINIMUM, CLK, CLK, NONE, "the shortest CLK period",
    ALWAYS_WITH(NOR_HAS_BURST), .heading = "Burst", .is_never_zero = true, .what = "the CLK period was",
    .cause = "the CLK period in a burst was too short",
    .fix = "slow the clock; check that `max_clock` names the column you design to", .aliases = "tCLK tKHKH")
TIMING(T_CH_CL, "tCH/CL", MINIMUM, CLK, CLK_INACTIVE, NONE, "CLK high, and CLK low",
    ALWAYS_WITH(NOR_INTEL_BURST), .what = "CLK stayed at one level for",
    .cause = "in a burst, CLK was high or low too briefly, or for too small a share of its period",
    .fix = "give CLK a duty cycle of 50%; a clock that is divided by 3 does not have that",
    .aliases = "tKHKL tKLKH tCL")
TIMING(T_LC, "tLC", MINIMUM, CLK_LATCH, CLK_LAUNCH, NONE, "the latency count times the CLK period",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the latency count lasted",
    .cause = "the latency count is too low for the clock, by the datasheet's table of counts and frequencies",
    .fix = "set the count that the message names; `norsim cycles` prints the configuration word")
TIMING(T_IACC, "tIACC", MINIMUM, CLK_LATCH, CAPTURE, ROUND_TRIP, "the latching edge to the first word",
    ALWAYS_WITH(NOR_HAS_BURST), .unless = NOR_SET_INTEL, .what = "the first word was sampled", .since = "the latching edge",
    .cause = "the first word of a burst was sampled before it was valid",
    .fix = "set as many initial cycles in the configuration register as the message says")
TIMING(T_IACC_EVEN, "tIACC", MINIMUM, CLK_LATCH, CAPTURE, ROUND_TRIP, "the latching edge to the first word, from an even address",
    .name = "tIACC (even address)", ALWAYS_WITH(NOR_HAS_HANDSHAKE), OTHERWISE(T_IACC),
    .what = "the first word was sampled", .since = "the latching edge")
TIMING(T_BACC, "tBACC", MINIMUM, CLK, CAPTURE, ROUND_TRIP, "CLK to the next word",
    ALWAYS_WITH(NOR_HAS_BURST), INSIDE(F_CLK), .what = "the word was sampled", .since = "the edge that launched it",
    .cause = "a word of a burst was sampled too soon after the edge that launched it",
    .fix = "capture at the next active edge, and call `sample` there", .aliases = "tCHQV tKHQV tCLKHQV")
TIMING(T_BDH, "tBDH", OUTPUT, CLK, DQ_CHANGES, NONE, "data hold after CLK",
    ALWAYS_WITH(NOR_HAS_BURST), INSIDE(T_BACC), .aliases = "tCHQX tKHQX tCLKHQX")
TIMING(T_CR, "tCR", OUTPUT, CE_FALL, READY_CHANGES, ROUND_TRIP, "CE# low to RDY", ALWAYS_WITH(NOR_HAS_BURST),
    .aliases = "tELTV")
TIMING(T_RACC, "tRACC", OUTPUT, CLK, READY_CHANGES, ROUND_TRIP, "CLK to RDY", ALWAYS_WITH(NOR_HAS_BURST),
    .aliases = "tCHTV tKHTV")
TIMING(T_CHTX, "tCHTX", OUTPUT, CLK, READY_CHANGES, NONE, "WAIT hold after CLK; defaults to tBDH",
    ONLY_WITH(NOR_INTEL_BURST), INSIDE(T_RACC), OTHERWISE(T_BDH), .aliases = "tKHTX")
TIMING(T_GLTV, "tGLTV", OUTPUT, OE_FALL, READY_CHANGES, ROUND_TRIP, "OE# low to WAIT", ALWAYS_WITH(NOR_INTEL_BURST))
TIMING(T_GLTX, "tGLTX", OUTPUT, OE_FALL, READY_CHANGES, NONE, "OE# low to WAIT driven", ONLY_WITH(NOR_INTEL_BURST), INSIDE(T_GLTV))
TIMING(T_GHTV, "tGHTV", OUTPUT, OE_RISE, READY_CHANGES, ROUND_TRIP, "OE# high to WAIT deasserted", ALWAYS_WITH(NOR_HAS_MULTIPLEXED_BUS))
TIMING(T_GHTZ, "tGHTZ", OUTPUT, OE_RISE, READY_CHANGES, ROUND_TRIP, "OE# high to WAIT floating",
    ALWAYS_WITH(NOR_INTEL_BURST), .excludes = NOR_HAS_MULTIPLEXED_BUS)
TIMING(T_EHTZ, "tEHTZ", OUTPUT, CE_RISE, READY_CHANGES, ROUND_TRIP, "CE# high to WAIT floating", ALWAYS_WITH(NOR_INTEL_BURST))
TIMING(T_CKA, "tCKA", MINIMUM, CLK, CAPTURE, ROUND_TRIP, "the resuming edge to data",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "the word was sampled", .since = "the edge that resumed the burst",
    .cause = "a word was sampled too soon after the edge that resumed a suspended burst",
    .fix = "capture at the next active edge after the one that resumes")
TIMING(T_CKZ, "tCKZ", OUTPUT, CLK, DQ_FLOATS, ROUND_TRIP, "the suspending edge to DQ floating",
    ALWAYS_WITH(NOR_AMD_BURST))
TIMING(T_OES_CLK, "tOES", MINIMUM, OE_FALL, CLK, SKEW, "OE# setup before CLK",
    .key = "tOES (clock)", ALWAYS_WITH(NOR_AMD_BURST), .what = "OE# setup before the CLK edge was")
TIMING(T_RCC, "tRCC", MAXIMUM, CLK_LATCH, BURST_END, NONE, "a burst with its suspends, at most",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "the burst and its suspends lasted",
    .cause = "a burst with its suspends lasted too long, and its data is invalid",
    .fix = "raise CE# when the burst is done, or latch a new address after a long suspend")
/* clang-format on */
