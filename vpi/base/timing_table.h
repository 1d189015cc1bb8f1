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
    .cause = "two reads started too close together",
    .fix = "add a wait state to reads", .aliases = "tAVAV")
TIMING(T_ACC, "tACC", MINIMUM, ADDRESS, CAPTURE, ROUND_TRIP, "address to data",
    ALWAYS, .aliases = "tAVQV tAA", .is_never_zero = true, .what = "the address was stable for",
    .cause = "a read ended or was sampled too soon after the address changed",
    .fix = "add a wait state, or drive the address earlier. If nothing captures this read, keep OE# high until the address is final")
TIMING(T_PACC, "tPACC", MINIMUM, PAGE_ADDRESS, CAPTURE, ROUND_TRIP, "an address in the same page to data",
    ALWAYS_WITH(NOR_HAS_PAGE_MODE), .aliases = "tAPA tPA tPAGE tAVQV1", .is_never_zero = true, INSIDE(T_ACC),
    .what = "the address within the page was stable for",
    .cause = "a page-mode read ended or was sampled too soon after the address changed",
    .fix = "add a wait state to page-mode reads")
TIMING(T_CE, "tCE", MINIMUM, CE_FALL, CAPTURE, ROUND_TRIP, "CE# low to data",
    ALWAYS, .aliases = "tELQV", .is_never_zero = true, .what = "CE# was low for",
    .cause = "a read ended or was sampled too soon after CE# fell",
    .fix = "assert CE# together with the address, allowing for the decoder's delay, or add a wait state")
TIMING(T_OE, "tOE", MINIMUM, OE_FALL, CAPTURE, ROUND_TRIP, "OE# low to data",
    ALWAYS, .aliases = "tGLQV", .what = "OE# was low for",
    .cause = "a read ended or was sampled too soon after OE# fell",
    .fix = "assert OE# earlier, or add a wait state")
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
    .cause = "CE# was high too briefly between two cycles",
    .fix = "add an idle cycle")
/* The datasheets define tEOE only in diagrams, so its edges are an assumption. */
TIMING(T_EOE, "tEOE", OUTPUT, OPERATION_END, DQ_CHANGES, NONE, "the end of an operation to data")
TIMING(T_CEPH, "tCEPH", MINIMUM, POLL_END, POLL_START, NONE, "CE# high between two status reads",
    .what = "between two status reads CE# was high for", .cause = "CE# was high too briefly between two status reads",
    .fix = "add an idle cycle between polls", .aliases = "tEPH tEHEL2")
TIMING(T_OEPH, "tOEPH", MINIMUM, POLL_END, POLL_START, NONE, "OE# high between two status reads",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads OE# was high for", .cause = "OE# was high too briefly between two status reads",
    .fix = "add an idle cycle between polls", .aliases = "tOPH tGHGL2")
TIMING(T_ASO, "tASO", MINIMUM, ADDRESS, POLL_START, SKEW, "address setup before OE# falls for a second status read",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads, address setup before OE# fell was",
    .cause = "between status reads, the address changed too close to the fall of OE#",
    .fix = "keep the address stable while polling", .aliases = "tAXGL")
TIMING(T_AHT, "tAHT", MINIMUM, POLL_END, ADDRESS_END, SKEW, "address hold after a status read",
    ONLY_WITH(NOR_SET_AMD), .excludes = NOR_QUIRK_TOGGLE_NEEDS_CE,
    .what = "between two status reads, address hold after the first was",
    .cause = "the address changed too soon after a status read",
    .fix = "keep the address stable while polling", .aliases = "tGHAX tEHAX")

/* ---- BYTE# ---- */

TIMING(T_ELFL, "tELFL", MAXIMUM, CE_FALL, BYTE, SKEW, "CE# low to BYTE# low, at most",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .heading = "BYTE#", .what = "BYTE# fell", .since = "CE# fell",
    .cause = "BYTE# fell too long after CE# fell", .fix = "switch BYTE# while CE# is high",
    .aliases = "tELBL")
TIMING(T_ELFH, "tELFH", MAXIMUM, CE_FALL, BYTE, SKEW, "CE# low to BYTE# high, at most",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# rose", .since = "CE# fell",
    .cause = "BYTE# rose too long after CE# fell", .fix = "switch BYTE# while CE# is high",
    .aliases = "tELBH")
TIMING(T_FLQZ, "tFLQZ", OUTPUT, BYTE, DQ_FLOATS, ROUND_TRIP, "BYTE# low to DQ15-DQ8 floating",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .aliases = "tBLQZ")
TIMING(T_FHQV, "tFHQV", MINIMUM, BYTE, CAPTURE, ROUND_TRIP, "BYTE# high to data",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# was high for",
    .cause = "a read ended or was sampled too soon after BYTE# rose",
    .fix = "wait longer after switching BYTE#", .aliases = "tBHQV")
TIMING(T_FLQV, "tFLQV", MINIMUM, BYTE, CAPTURE, ROUND_TRIP, "BYTE# low to data; defaults to tACC",
    ONLY_WITH(NOR_HAS_BYTE_PIN), .what = "BYTE# was low for",
    .cause = "a read ended or was sampled too soon after BYTE# fell",
    .fix = "wait longer after switching BYTE#", .aliases = "tBLQV")

/* ---- Write ---- */

TIMING(T_WC, "tWC", MINIMUM, WRITE_START, WRITE_START, NONE, "write cycle",
    .heading = "Write", .is_never_zero = true, .what = "the write cycle took",
    .cause = "two writes started too close together",
    .fix = "add an idle cycle between writes. Meeting tWP and tWPH is not always enough", .aliases = "tAVAV tCWC")
TIMING(T_AS, "tAS", MINIMUM, ADDRESS, WRITE_START, SKEW, "address setup",
    ALWAYS_WITH(NOR_SET_AMD), .aliases = "tAVWL tAVEL", .what = "address setup before the write pulse was",
    .cause = "the address was not stable early enough before the write pulse",
    .fix = "drive the address a clock earlier")
TIMING(T_AH, "tAH", MINIMUM, WRITE_START, ADDRESS_END, SKEW, "address hold",
    ALWAYS_WITH(NOR_SET_AMD), .aliases = "tWLAX tELAX", .what = "address hold after the start of the write pulse was",
    .cause = "the address changed too soon after the write pulse began",
    .fix = "hold the address until the pulse has ended")
TIMING(T_AVWH, "tAVWH", MINIMUM, ADDRESS, WRITE_END, SKEW, "address setup before the write ends",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "address setup before the end of the write pulse was",
    .cause = "the address changed too close to the end of the write pulse",
    .fix = "drive the address earlier, or lengthen the pulse", .aliases = "tAVEH")
TIMING(T_WHAX, "tWHAX", MINIMUM, WRITE_END, ADDRESS_END, SKEW, "address hold after the write ends",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "address hold after the write pulse was",
    .cause = "the address changed too soon after the write pulse ended",
    .fix = "hold the address for another clock", .aliases = "tEHAX")
TIMING(T_WHAV, "tWHAV", MINIMUM, WRITE_END, ADDRESS_END, SKEW, "the end of a write to the next address",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the next address came", .since = "the write pulse ended",
    .cause = "the next cycle's address came too soon after a write",
    .fix = "hold the address for another clock")
TIMING(T_DS, "tDS", MINIMUM, DATA, WRITE_END, SKEW, "data setup",
    ALWAYS, .aliases = "tDVWH tDVEH", .what = "data setup before the end of the write pulse was",
    .cause = "DQ changed too close to the end of the write pulse",
    .fix = "drive the data earlier, or lengthen the pulse. On Verilator, also look for a driver that turns off early")
TIMING(T_DH, "tDH", MINIMUM, WRITE_END, DATA_END, SKEW, "data hold",
    ALWAYS, .aliases = "tWHDX tEHDX", .what = "data hold after the write pulse was",
    .cause = "DQ changed too soon after the write pulse, or was released during it",
    .fix = "drive the data for another clock")
TIMING(T_WP, "tWP", MINIMUM, WRITE_START, WRITE_END, NONE, "WE# low",
    ALWAYS, .aliases = "tWLWH tWLEH tELWH", .is_never_zero = true, .what = "WE# was low for",
    .cause = "the write pulse, during which WE# and CE# are both low, was too short",
    .fix = "keep WE# low for another clock")
TIMING(T_CP, "tCP", MINIMUM, CE_WRITE_START, CE_WRITE_END, NONE, "CE# low, where CE# controls the write",
    ALWAYS_UNLESS(NOR_HAS_BURST), .aliases = "tELEH tCEP tCEPW", .is_never_zero = true, .what = "CE# was low for",
    .cause = "the pulse of a CE#-controlled write was too short", .fix = "keep CE# low for another clock")
TIMING(T_WPH, "tWPH", MINIMUM, WRITE_END, WRITE_START, NONE, "WE# high between writes",
    ALWAYS, .aliases = "tWHWL tWHDL tWHEL tEHWL", .what = "between two writes WE# was high for",
    .cause = "WE# was high too briefly between two writes", .fix = "add an idle cycle between writes")
TIMING(T_CPH, "tCPH", MINIMUM, CE_WRITE_END, CE_WRITE_START, NONE, "CE# high between writes that it controls",
    ALWAYS_UNLESS(NOR_HAS_BURST), .what = "between two writes CE# was high for",
    .cause = "CE# was high too briefly between two CE#-controlled writes", .fix = "add an idle cycle between writes",
    .aliases = "tEHEL tCEPWH Tceph")
TIMING(T_CS, "tCS", MINIMUM, CE_FALL, WRITE_START, SKEW, "CE# setup before WE#",
    .aliases = "tELWL", .what = "CE# setup before WE# fell was",
    .cause = "CE# fell too late before WE#, or after WE# on a part without CE#-controlled writes",
    .fix = "assert CE# a clock before WE#")
TIMING(T_WS, "tWS", MINIMUM, WE_FALL, CE_WRITE_START, SKEW, "WE# setup before CE#",
    .aliases = "tWLEL", .what = "WE# setup before CE# fell was",
    .cause = "WE# fell too late in a CE#-controlled write", .fix = "assert WE# a clock before CE#")
TIMING(T_CH, "tCH", MINIMUM, WRITE_END, CE_RISE, SKEW, "CE# hold after WE#",
    .aliases = "tWHEH", .what = "CE# hold after WE# rose was",
    .cause = "CE# rose too soon after WE#, or before WE# on a part without CE#-controlled writes",
    .fix = "deassert CE# a clock after WE#")
TIMING(T_WH, "tWH", MINIMUM, CE_WRITE_END, WE_RISE, SKEW, "WE# hold after CE#",
    .aliases = "tEHWH", .what = "WE# hold after CE# rose was",
    .cause = "WE# rose too early in a CE#-controlled write", .fix = "deassert WE# a clock after CE#")
TIMING(T_GHWL, "tGHWL", MINIMUM, OE_RISE, WRITE_START, SKEW, "OE# high to WE# low",
    .what = "WE# fell", .since = "OE# rose", .cause = "OE# rose too late before a WE#-controlled write",
    .fix = "deassert OE# a clock earlier")
TIMING(T_GHEL, "tGHEL", MINIMUM, OE_RISE, CE_WRITE_START, SKEW, "OE# high to CE# low, before a write",
    .what = "CE# fell", .since = "OE# rose",
    .cause = "OE# rose too late before a CE#-controlled write",
    .fix = "deassert OE# a clock earlier")
TIMING(T_OES, "tOES", MINIMUM, OE_RISE, WRITE_START, SKEW, "OE# setup before a write",
    .what = "OE# setup before the write pulse was",
    .cause = "OE# changed too close to a write pulse, or to a burst's CLK edge",
    .fix = "deassert OE# earlier before a write. In a burst, switch it just after an active edge")
TIMING(T_OEH, "tOEH", MINIMUM, WRITE_END, READ_START, SKEW, "OE# hold after a write",
    .what = "OE# fell", .since = "the write pulse ended",
    .cause = "OE# fell during a write pulse, or too soon after it",
    .fix = "add an idle cycle before the read. A status read may need a longer wait than other reads",
    .aliases = "tWHGL tEHGL tOEHL")
TIMING(T_OEH_POLLING, "tOEH", MINIMUM, WRITE_END, POLL_START, SKEW, "the end of a write to OE# low for a status read",
    .name = "tOEH (polling)", OTHERWISE(T_OEH), .what = "OE# fell for polling", .since = "the write pulse ended",
    .aliases = "tWHGL2")
TIMING(T_SRW, "tSR/W", MINIMUM, WRITE_END, READ_START, SKEW, "the end of a write to the next read",
    .what = "the read began", .since = "the write pulse ended",
    .cause = "a read began within the write-to-read turnaround time",
    .fix = "add an idle cycle before the read")
TIMING(T_CEH, "tCEH", MINIMUM, WRITE_END, READ_START, SKEW, "the end of a write to CE# low for a read",
    .is_warning = true, .what = "for a read, CE# fell", .since = "the write pulse ended",
    .cause = "CE# was high too briefly between a write and a read",
    .fix = "add an idle cycle before the read")
TIMING(T_WHGL, "tWHGL", MINIMUM, WRITE_END, READ_START, SKEW, "write recovery before a read",
    ALWAYS_WITH(NOR_SET_INTEL), .what = "the read began", .since = "the write pulse ended",
    .cause = "a read began too soon after a write",
    .fix = "add an idle cycle before the read", .aliases = "tEHGL")
TIMING(T_WHGL_STATUS, "tWHGL", MINIMUM, WRITE_END, POLL_START, SKEW, "write recovery before a read of status that the write has changed",
    .name = "tWHGL (status)", ONLY_WITH(NOR_INTEL_BURST), .what = "the status read began", .since = "the write that changed the status")
TIMING(T_WHQV, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "the end of a write to array data",
    ONLY_WITH(NOR_SET_INTEL), .depends_on_mode = true, .what = "the array read ended", .since = "the write",
    .cause = "a read ended or was sampled too soon after a write",
    .fix = "lengthen the first read after a write")
TIMING(T_WHQV_ANY, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "the end of a write to data of any kind",
    .name = "tWHQV (any read)", .either = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BURST), .what = "the read ended", .since = "the write")
TIMING(T_WHQV_SETTING, "tWHQV", MINIMUM, WRITE_END, CAPTURE, ROUND_TRIP, "a change of a lock or of the read configuration to data",
    .name = "tWHQV (new setting)", ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "the read ended",
    .since = "the write that changed a lock or the configuration")
TIMING(T_IDA, "tIDA", MINIMUM, ID_COMMAND, CYCLE_START, SKEW, "entering or leaving autoselect, CFI or the security ID to the next cycle",
    ONLY_WITH(NOR_SET_AMD), .what = "the next access (a write, or the last tACC of a read) began", .since = "the ID entry or exit command",
    .cause = "an access came too soon after an ID mode was entered or left",
    .fix = "wait tIDA after the entry and exit commands")
TIMING(T_BUSY, "tBUSY", OUTPUT, WRITE_END, READY_CHANGES, ROUND_TRIP, "the last write to RY/BY# low",
    ONLY_WITH(NOR_HAS_READY_PIN), .aliases = "tWHRL tEHRL tBY")
TIMING(T_RB, "tRB", MINIMUM, READY_RISE, CYCLE_START, NONE, "RY/BY# high to the next cycle",
    ONLY_WITH(NOR_HAS_READY_PIN), .what = "the cycle began", .since = "RY/BY# rose",
    .cause = "an access began too soon after RY/BY# rose", .fix = "wait another clock once RY/BY# is high",
    .aliases = "tRHEL tRHGL tRHWL tBR tRB1")
TIMING(T_RB_WRITE, "tRB", MINIMUM, READY_RISE, WRITE_START, NONE, "RY/BY# high to a write, after RESET# has ended an operation",
    .name = "tRB (write)", ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_READY_PIN, NOR_HAS_RESET_PIN)), OTHERWISE(T_RB),
    .what = "the write pulse began", .since = "RY/BY# rose", .aliases = "tRB2")

/* ---- Reset, power and high voltage ---- */

TIMING(T_RP, "tRP", MINIMUM, RESET_FALL, RESET_RISE, NONE, "RESET# low",
    ALWAYS_WITH(NOR_HAS_RESET_PIN), .aliases = "tPLPH tPLPX tRP2", .heading = "Reset, power and high voltage",
    .what = "the reset pulse lasted", .cause = "the reset pulse was too short",
    .fix = "stretch the flash's reset with a counter, since a few clocks are rarely enough")
TIMING(T_RP_BUSY, "tRP", MINIMUM, ABORT, RESET_RISE, NONE, "a reset pulse that ends an operation",
    .name = "tRP (busy)", ALWAYS_WITH(NOR_HAS_RESET_PIN), .unless = NOR_SET_AMD, .excludes = NOR_HAS_BURST,
    .what = "the reset pulse that ended an operation lasted", .aliases = "tRP1")
TIMING(T_RH, "tRH", MINIMUM, RESET_RISE, READ_START, SKEW, "RESET# high before a read",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), .what = "RESET# was high for",
    .cause = "an access came too soon after RESET# rose",
    .fix = "release the flash's reset before the controller's",
    .aliases = "tPHEL tPHGL tRHR")
TIMING(T_READY, "tREADY", MINIMUM, ABORT, CYCLE_START, SKEW, "RESET# low in an operation to the next cycle",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), OTHERWISE(T_PLRH), .what = "the access came", .since = "RESET# ended an operation",
    .cause = "an access came too soon after RESET# had aborted an operation. Such a write is lost",
    .fix = "wait tREADY from the start of the reset", .aliases = "tPLRH tPLYH tRY tREADY1")
TIMING(T_READY_CHIP_ERASE, "tREADY", MINIMUM, ABORT, CYCLE_START, SKEW, "a reset in a chip erase to the next cycle",
    .name = "tREADY (chip erase)", ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)),
    .what = "the access came", .since = "RESET# ended a chip erase")
TIMING(T_PLRH, "tPLRH", MINIMUM, ABORT, CYCLE_START, SKEW, "RST# low in an operation to the next cycle",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BURST, NOR_HAS_RESET_PIN)), .what = "the access came", .since = "RST# ended an operation",
    .cause = "an access came too soon after RST# had aborted an operation. Such a write is lost",
    .fix = "wait tPLRH from the start of the reset",
    .aliases = "tPLWL tPLEL tPLGL tPLLL")
TIMING(T_RRB, "tRRB", OUTPUT, ABORT, READY_RISE, NONE, "RESET# low to RY/BY# high; defaults to tREADY",
    ONLY_WITH(NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)), OTHERWISE(T_READY))
TIMING(T_PHRH, "tPHRH", OUTPUT, RESET_RISE, READY_RISE, NONE, "the end of a reset that ends an operation to STS high",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_RESET_PIN)))
TIMING(T_PHQV, "tPHQV", MINIMUM, RESET_RISE, CAPTURE, ROUND_TRIP, "RP# and STS high to data",
    ALWAYS_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_RESET_PIN)), .what = "the read ended", .since = "the end of the reset",
    .cause = "a read ended or was sampled too soon after a reset",
    .fix = "release the flash's reset before the controller's")
TIMING(T_PHWL, "tPHWL", MINIMUM, RESET_RISE, WRITE_START, SKEW, "RP# high to a write",
    ALWAYS_WITH(NOR_HAS_RESET_PIN), .unless = NOR_SET_AMD, .what = "the write pulse began", .since = "RP# rose",
    .cause = "a write began too soon after a reset, and was lost",
    .fix = "wait longer before the first command", .aliases = "tPHEL tPHGL tPHLL")
TIMING(T_VCCPH, "tVCCPH", MINIMUM, VCC, RESET_RISE, SKEW, "VCC on to RP# high",
    ONLY_WITH(NOR_HAS_RESET_PIN), .what = "when RP# rose, VCC had been on for",
    .cause = "the reset ended too soon after power-up", .fix = "hold the flash in reset for longer",
    .aliases = "tVCHPH tVDHPH")
TIMING(T_VCS, "tVCS", MINIMUM, VCC, WRITE_START, SKEW, "VCC on to the first cycle",
    .what = "VCC was on for", .cause = "a write came too soon after power-up",
    .fix = "wait tVCS before the first command", .aliases = "tVCHEL tVCHWL tPU-WRITE")
TIMING(T_PU, "tPU", MINIMUM, VCC, CAPTURE, ROUND_TRIP, "VCC on to data",
    .what = "when the read ended, VCC had been on for",
    .cause = "a read ended or was sampled too soon after power-up",
    .fix = "hold the controller in reset for longer", .aliases = "tPU-READ")
TIMING(T_PS, "tPS", MINIMUM, RESET_FALL, VCC, SKEW, "RESET# low before VCC switches",
    ONLY_WITH(NOR_HAS_RESET_PIN), .is_warning = true, .what = "when VCC switched, RESET# had been low for",
    .cause = "VCC was switched before RESET# had been low for long enough",
    .fix = "assert RESET# first, or waive this in a power-fail test")
TIMING(T_DP, "tDP", MINIMUM, POWER_DOWN, WRITE_START, SKEW, "the command for deep power-down to the next write",
    ALWAYS_WITH(NOR_HAS_POWER_DOWN), .what = "the write pulse began", .since = "the command for deep power-down",
    .cause = "a write came while the part was entering deep power-down, and was lost",
    .fix = "wait tDP between B9h and ABh")
TIMING(T_RDP, "tRDP", MINIMUM, WAKE_UP, CYCLE_START, SKEW, "the release from deep power-down to the next cycle",
    ALWAYS_WITH(NOR_HAS_POWER_DOWN), .what = "the access came", .since = "the release from deep power-down",
    .cause = "an access came while the part was leaving deep power-down",
    .fix = "wait tRDP after ABh or a reset, since no status bit shows when the part is ready")
TIMING(T_VLHT, "tVLHT", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VID setup before a write",
    .aliases = "tRSP tVHHWL", .what = "VID setup before the write pulse was",
    .cause = "a write came too soon after VID was applied",
    .fix = "wait longer after `high_voltage`")
TIMING(T_VLHT_PROTECT, "tVLHT", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VID setup before the protect commands 60h and 40h",
    .name = "tVLHT (protect)", ONLY_WITH(NOR_HAS_COMMAND_PROTECT), OTHERWISE(T_VLHT),
    .what = "VID setup before the protect command was")
TIMING(T_VIDH, "tVIDH", MINIMUM, OPERATION_END, HIGH_VOLTAGE, NONE, "VID hold on RESET# after an operation",
    ONLY_WITH(NOR_HAS_TEMPORARY_UNPROTECT), .what = "VID hold on RESET# after the end of the operation was",
    .cause = "VID was removed from RESET# too early",
    .fix = "keep VID on for tVIDH after the operation ends")
TIMING(T_WPP, "tWPP", MINIMUM, PROTECT_START, PROTECT_END, NONE, "the protect pulse",
    ALWAYS_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse lasted",
    .cause = "the pulse that protects a sector was too short",
    .fix = "keep WE# low for all of tWPP")
TIMING(T_OESP, "tOESP", MINIMUM, HIGH_VOLTAGE, PROTECT_START, SKEW, "VID on OE# to the protect pulse",
    ONLY_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse began", .since = "VID was put on OE#",
    .cause = "the protect pulse came too soon after VID was applied to OE#", .fix = "wait longer after `high_voltage`")
TIMING(T_CSP, "tCSP", MINIMUM, CE_FALL, PROTECT_START, SKEW, "CE# low to the protect pulse",
    ONLY_WITH(NOR_HAS_VID_PROTECT), .what = "the protect pulse began", .since = "CE# fell",
    .cause = "the protect pulse came too soon after CE# fell",
    .fix = "assert CE# when you apply VID")
TIMING(T_VIDS, "tVIDS", MINIMUM, HIGH_VOLTAGE, WRITE_START, SKEW, "VACC setup before a write",
    ONLY_WITH(NOR_HAS_ACC), .what = "VACC setup before the write pulse was",
    .cause = "a write began too soon after VACC was applied", .fix = "wait longer after `high_voltage`")
TIMING(T_VHHWH, "tVHHWH", MINIMUM, HIGH_VOLTAGE, WRITE_END, SKEW, "VACC setup before a write ends",
    ONLY_WITH(NOR_HAS_ACC), .what = "VACC setup before the end of the write pulse was",
    .cause = "a write ended too soon after VACC was applied", .fix = "wait longer after `high_voltage`")
TIMING(T_VPWH, "tVPWH", MINIMUM, VPEN_RISE, WRITE_END, SKEW, "VPEN setup before a write ends",
    ALWAYS_WITH_EITHER(NOR_HAS_VPEN, NOR_HAS_VPP), .what = "VPEN setup before the end of the write pulse was",
    .cause = "VPEN or VPP rose too late for the write that starts an operation",
    .fix = "raise the pin before the command", .aliases = "tVPEH tVPHWH tVPHEH tVPS")
TIMING(T_QVVL, "tQVVL", MINIMUM, OPERATION_END, VPEN_FALL, NONE, "VPEN hold after an operation",
    ALWAYS_WITH_EITHER(NOR_HAS_VPEN, NOR_HAS_VPP), .is_warning = true, .what = "VPEN hold after the end of the operation was",
    .cause = "VPEN or VPP fell before an operation had ended",
    .fix = "keep the pin high until SR7 is 1, or waive this if you are testing that abort", .aliases = "tQVVPL")
TIMING(T_BHWH, "tBHWH", MINIMUM, WP_RISE, WRITE_END, SKEW, "WP# setup before a write ends",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_VPP)), .what = "WP# setup before the end of the write pulse was",
    .cause = "WP# rose too late for a write that changes a lock or starts an operation",
    .fix = "raise WP# before the command", .aliases = "tWPHWH tWPHEH")
TIMING(T_QVBL, "tQVBL", MINIMUM, OPERATION_END, WP_FALL, NONE, "WP# hold after an operation",
    ONLY_WITH(NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_VPP)), .is_warning = true, .what = "WP# hold after the end of the operation was",
    .cause = "WP# fell before an operation had ended", .fix = "keep WP# high until SR7 is 1", .aliases = "tQVWPL")
TIMING(T_WPS, "tWPS", MINIMUM, WP_CHANGE, WRITE_START, SKEW, "WP# setup before a command sequence",
    ONLY_WITH(NOR_HAS_WP), .what = "the write pulse began", .since = "WP# changed",
    .cause = "a command began too soon after WP# changed", .fix = "switch WP# earlier")
TIMING(T_WPHD, "tWPHD", MINIMUM, WRITE_END, WP_CHANGE, SKEW, "WP# hold after a command sequence",
    ONLY_WITH(NOR_HAS_WP), .what = "WP# changed", .since = "the write pulse ended",
    .cause = "WP# changed during a command, or too soon after it",
    .fix = "keep WP# stable for tWPHD after the last write")

/* ---- Address latch ---- */

TIMING(T_AVDP, "tAVDP", MINIMUM, AVD_FALL, AVD_RISE, NONE, "AVD# low",
    ALWAYS_WITH(NOR_HAS_BURST), .heading = "Address latch", .what = "AVD# was low for",
    .cause = "the AVD# pulse was too short, or too long for a G18's burst",
    .fix = "give the pulse the length that the message names", .aliases = "tVLVH tLLLH tADVLADVH")
TIMING(T_VHVL, "tVHVL", MINIMUM, AVD_RISE, AVD_FALL, NONE, "ADV# high",
    ONLY_WITH(NOR_INTEL_BURST), .what = "before this address, ADV# was high for",
    .cause = "ADV# was high too briefly between two addresses", .fix = "keep ADV# high for another clock")
TIMING(T_VLQV, "tVLQV", MINIMUM, AVD_FALL, CAPTURE, ROUND_TRIP, "ADV# low to data; defaults to tACC",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the read ended", .since = "ADV# fell",
    .cause = "a read ended or was sampled too soon after ADV# fell",
    .fix = "assert ADV# earlier, or add a wait state", .aliases = "tLLQV tADVLQV")
TIMING(T_PHVH, "tPHVH", MINIMUM, RESET_RISE, AVD_RISE, SKEW, "RST# high to ADV# high",
    ONLY_WITH(NOR_INTEL_BURST), .what = "ADV# rose", .since = "RST# rose",
    .cause = "ADV# rose during a reset, or too soon after it",
    .fix = "release the flash's reset before the controller's")
TIMING(T_VHGL, "tVHGL", MINIMUM, AVD_RISE, OE_FALL, SKEW, "ADV# high to OE# low",
    ONLY_WITH(NOR_HAS_MULTIPLEXED_BUS), .what = "OE# fell", .since = "ADV# rose",
    .cause = "on a multiplexed bus, OE# fell before ADV# rose, or too soon afterwards",
    .fix = "pulse ADV#, take the address off the bus, and then assert OE#", .aliases = "tLHGL tADVHGL")
TIMING(T_VLWH, "tVLWH", MINIMUM, AVD_FALL, WRITE_END, SKEW, "ADV# low to the end of a write",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the write pulse ended", .since = "ADV# fell",
    .cause = "a write ended too soon after ADV# fell", .fix = "assert ADV# earlier, or lengthen the write pulse")
TIMING(T_CLAH, "tCLAH", MINIMUM, CE_FALL, AVD_RISE, SKEW, "CE# low to AVD# high",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "CE# setup before AVD# rose was",
    .cause = "CE# fell too late for the rising edge of AVD#", .fix = "assert CE# no later than AVD#",
    .aliases = "tELVH tELLH tELADVH")
TIMING(T_AAS, "tAAS", MINIMUM, ADDRESS, AVD_RISE, SKEW, "address setup before AVD# rises",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address setup before AVD# rose was",
    .cause = "the address changed too close to the rising edge of AVD#",
    .fix = "drive the address no later than AVD# falls", .aliases = "tAVVH tAVLH tAVADVH")
TIMING(T_AAH, "tAAH", MINIMUM, AVD_RISE, ADDRESS_END, SKEW, "address hold after AVD# rises",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address hold after AVD# rose was",
    .cause = "the address changed too soon after AVD# rose", .fix = "hold the address for another clock",
    .aliases = "tVHAX tLHAX tADVHAX")
TIMING(T_AHWL, "tAHWL", MINIMUM, AVD_RISE, WRITE_START, SKEW, "AVD# high to WE# low",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "WE# fell", .since = "AVD# rose",
    .cause = "WE# fell too soon after AVD# rose",
    .fix = "assert WE# a clock later")
TIMING(T_AVSW, "tAVSW", MINIMUM, AVD_FALL, WRITE_START, SKEW, "AVD# setup before WE# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "AVD# setup before WE# fell was",
    .cause = "AVD# fell too late for a write",
    .fix = "assert AVD# a clock before WE#, or tie it low in asynchronous mode")
TIMING(T_AVHW, "tAVHW", MINIMUM, WRITE_START, AVD_RISE, SKEW, "AVD# hold after WE# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "AVD# hold after WE# fell was", .cause = "AVD# rose too soon after WE# fell",
    .fix = "keep AVD# low for another clock")
TIMING(T_CES, "tCES", MINIMUM, CE_FALL, CLK_LATCH, SKEW, "CE# setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "CE# setup before the CLK edge was",
    .cause = "CE# fell too close to the latching CLK edge",
    .fix = "drive CE# from the opposite clock edge", .aliases = "tELCH tELKH tELKV tELCLKH")
TIMING(T_CAS, "tCAS", MINIMUM, CE_FALL, AVD_FALL, SKEW, "CE# setup before AVD# falls",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "CE# setup before AVD# fell was",
    .cause = "AVD# fell before CE# at the start of a burst", .fix = "assert CE# no later than AVD#")
TIMING(T_AVSC, "tAVSC", MINIMUM, AVD_FALL, CLK_LATCH, SKEW, "AVD# setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "AVD# setup before the CLK edge was",
    .cause = "AVD# changed too close to an active CLK edge", .fix = "drive AVD# from the opposite clock edge",
    .aliases = "tVLCH tLLKH tADVLCLKH")
TIMING(T_AVHC, "tAVHC", MINIMUM, CLK_LATCH, AVD_RISE, SKEW, "AVD# hold after CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .unless = NOR_SET_INTEL, .what = "AVD# hold after the CLK edge was",
    .cause = "AVD# rose too soon after the latching CLK edge",
    .fix = "drive AVD# from the opposite clock edge", .aliases = "tCHVH")
TIMING(T_ACS, "tACS", MINIMUM, ADDRESS, CLK_LATCH, SKEW, "address setup before CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address setup before the CLK edge was",
    .cause = "the address changed too close to the latching CLK edge",
    .fix = "drive the address a clock earlier", .aliases = "tAVCH tAVKH tAVCLKH")
TIMING(T_ACH, "tACH", MINIMUM, CLK_LATCH, ADDRESS_END, SKEW, "address hold after CLK",
    ALWAYS_WITH(NOR_HAS_BURST), .what = "address hold after the CLK edge was",
    .cause = "the address changed too soon after the latching CLK edge",
    .fix = "hold the address for another clock",
    .aliases = "tCHAX tKHAX tCLKHAX")
TIMING(T_WLC, "tWLC", MINIMUM, WRITE_START, CLK, SKEW, "WE# low to CLK",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "the CLK edge came", .since = "WE# fell",
    .cause = "a CLK edge came too soon after WE# fell with AVD# low",
    .fix = "drive WE# from the opposite clock edge")
TIMING(T_CWL, "tCWL", MINIMUM, CLK_LATCH, WRITE_START, SKEW, "the latching CLK edge to WE# low",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "WE# fell", .since = "the latching CLK edge",
    .cause = "WE# fell too soon after the latching CLK edge",
    .fix = "assert WE# half a clock later")
TIMING(T_CHVL, "tCHVL", MINIMUM, CLK, AVD_FALL, SKEW, "ADV# high hold after CLK",
    ONLY_WITH(NOR_INTEL_BURST), .what = "ADV# fell", .since = "a CLK edge",
    .cause = "ADV# fell too soon after an active CLK edge", .fix = "drive ADV# from the opposite clock edge")
TIMING(T_VHCH, "tVHCH", MINIMUM, AVD_RISE, CLK, SKEW, "ADV# high setup before CLK; defaults to tAVSC",
    ONLY_WITH(NOR_INTEL_BURST), OTHERWISE(T_AVSC), .what = "the next CLK edge came", .since = "ADV# rose",
    .cause = "ADV# rose too close to the next CLK edge",
    .fix = "drive ADV# from the opposite clock edge")
TIMING(T_CHGL, "tCHGL", MINIMUM, CLK_LATCH, OE_FALL, SKEW, "the latching edge to OE# low",
    ONLY_WITH(NOR_HAS_MULTIPLEXED_BUS), .what = "OE# fell", .since = "the latching CLK edge",
    .cause = "on a multiplexed bus, OE# fell before the latching CLK edge, or too soon afterwards",
    .fix = "assert OE# a clock after the address has left the bus")
TIMING(T_WHCH, "tWHCH", MINIMUM, WRITE_END, CLK_LATCH, SKEW, "the end of a write to a burst's latching edge",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the latching CLK edge came", .since = "the write pulse ended",
    .cause = "a burst began too soon after a write", .fix = "add an idle cycle before the burst")
TIMING(T_WHEL, "tWHEL", MINIMUM, WRITE_END, CE_FALL, SKEW, "the end of a write to CE# low for a burst",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "CE# fell for a burst", .since = "the write pulse ended",
    .cause = "CE# fell for a burst too soon after a write", .fix = "add an idle cycle before the burst")
TIMING(T_WHVL, "tWHVL", MINIMUM, WRITE_END, AVD_FALL, SKEW, "the end of a write to ADV# low for a burst",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "ADV# fell for a burst", .since = "the write pulse ended",
    .cause = "ADV# fell for a burst too soon after a write", .fix = "add an idle cycle before the burst",
    .aliases = "tWHLL")
TIMING(T_VHWL, "tVHWL", MAXIMUM, AVD_RISE, WRITE_START, SKEW, "ADV# high to WE# low while CLK runs, at most",
    ONLY_WITH(NOR_INTEL_BURST), .depends_on_mode = true, .what = "with CLK running, WE# fell", .since = "ADV# rose",
    .cause = "with CLK running, WE# fell too long after ADV# rose",
    .fix = "assert WE# sooner, or stop CLK during writes")
TIMING(T_CHWL, "tCHWL", MAXIMUM, CLK_LATCH, WRITE_START, SKEW, "the latching edge to WE# low while CLK runs, at most",
    ONLY_WITH(NOR_INTEL_BURST), .what = "with CLK running, WE# fell", .since = "the latching edge",
    .cause = "WE# fell too long after the latching CLK edge",
    .fix = "assert WE# sooner, or stop CLK during writes")

/* ---- Burst ---- */

TIMING(F_CLK, "fCLK", MINIMUM, CLK, CLK, NONE, "the shortest CLK period",
    ALWAYS_WITH(NOR_HAS_BURST), .heading = "Burst", .is_never_zero = true, .what = "the CLK period was",
    .cause = "the CLK period in a burst was too short",
    .fix = "slow the clock down, or correct the `max_clock` option", .aliases = "tCLK tKHKH")
TIMING(T_CH_CL, "tCH/CL", MINIMUM, CLK, CLK_INACTIVE, NONE, "CLK high, and CLK low",
    ALWAYS_WITH(NOR_INTEL_BURST), .what = "CLK stayed at one level for",
    .cause = "CLK was high or low too briefly in a burst",
    .fix = "give CLK a duty cycle of 50%, which a simple divide-by-3 does not have",
    .aliases = "tKHKL tKLKH tCL")
TIMING(T_LC, "tLC", MINIMUM, CLK_LATCH, CLK_LAUNCH, NONE, "the latency count times the CLK period",
    ONLY_WITH(NOR_INTEL_BURST), .what = "the latency count lasted",
    .cause = "the latency count is too low for the clock frequency",
    .fix = "set the count that the message names. `norsim cycles` prints the configuration word")
TIMING(T_IACC, "tIACC", MINIMUM, CLK_LATCH, CAPTURE, ROUND_TRIP, "the latching edge to the first word",
    ALWAYS_WITH(NOR_HAS_BURST), .unless = NOR_SET_INTEL, .what = "the first word was sampled", .since = "the latching edge",
    .cause = "the first word of a burst was sampled too early",
    .fix = "set the latency that the message names")
TIMING(T_IACC_EVEN, "tIACC", MINIMUM, CLK_LATCH, CAPTURE, ROUND_TRIP, "the latching edge to the first word, from an even address",
    .name = "tIACC (even address)", ALWAYS_WITH(NOR_HAS_HANDSHAKE), OTHERWISE(T_IACC),
    .what = "the first word was sampled", .since = "the latching edge")
TIMING(T_BACC, "tBACC", MINIMUM, CLK, CAPTURE, ROUND_TRIP, "CLK to the next word",
    ALWAYS_WITH(NOR_HAS_BURST), INSIDE(F_CLK), .what = "the word was sampled", .since = "the edge that launched it",
    .cause = "a burst word was sampled too soon after its CLK edge",
    .fix = "capture it at the next active edge", .aliases = "tCHQV tKHQV tCLKHQV")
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
    .cause = "a word was sampled too soon after a burst resumed",
    .fix = "capture it at the next active edge")
TIMING(T_CKZ, "tCKZ", OUTPUT, CLK, DQ_FLOATS, ROUND_TRIP, "the suspending edge to DQ floating",
    ALWAYS_WITH(NOR_AMD_BURST))
TIMING(T_OES_CLK, "tOES", MINIMUM, OE_FALL, CLK, SKEW, "OE# setup before CLK",
    .key = "tOES (clock)", ALWAYS_WITH(NOR_AMD_BURST), .what = "OE# setup before the CLK edge was")
TIMING(T_RCC, "tRCC", MAXIMUM, CLK_LATCH, BURST_END, NONE, "a burst with its suspends, at most",
    ALWAYS_WITH(NOR_AMD_BURST), .what = "the burst and its suspends lasted",
    .cause = "a burst lasted too long, counting its suspends",
    .fix = "end the burst, or latch a new address")
/* clang-format on */
