#include "chip/intel/intel.h"

#define SUSPENDED (ALLOWED_ERASE_SUSPENDED | ALLOWED_PROGRAM_SUSPENDED)
#define ALWAYS (ALLOWED_BUSY | SUSPENDED)

/*
 * Table 18, with what table 24 and section 9.4 allow. B0h during an erase suspend is meant for a
 * program, so the die is busy then. A buffered program has its count and data before the confirm.
 */
/* clang-format off */
const struct intel_row nor_intel_commands[INTEL_COMMAND_COUNT] = {
    [INTEL_READ_ARRAY]      = {"read array",         NULL,                0,                 0xFF, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_ARRAY},
    [INTEL_READ_STATUS]     = {"read status",        NULL,                0,                 0x70, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_STATUS},
    [INTEL_READ_IDENTIFIER] = {"read identifier",    NULL,                0,                 0x90, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_IDENTIFIER},
    [INTEL_QUERY]           = {"CFI query",          NULL,                NOR_HAS_CFI,       0x98, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_QUERY},
    [INTEL_CLEAR_STATUS]    = {"clear status",       NULL,                0,                 0x50, CONFIRM_NONE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_clear_status},
    [INTEL_PROGRAM]         = {"program",            "program setup",     0,                 0x40, CONFIRM_DATA, CHOOSES_LOCATION, ALLOWED_ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    [INTEL_PROGRAM_10H]     = {"program by 10h",     "program setup",     0,                 0x10, CONFIRM_DATA, CHOOSES_LOCATION, ALLOWED_ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    [INTEL_BUFFER_PROGRAM]  = {"buffer program",     "buffer setup",      0,                 0xE8, 0xD0,         CHOOSES_NOTHING,  ALLOWED_BUSY | ALLOWED_ERASE_SUSPENDED, .handler = nor_intel_confirm_buffer},
    [INTEL_ERASE]           = {"block erase",        "erase setup",       0,                 0x20, 0xD0,         CHOOSES_BLOCK,    0,                                      .handler = nor_intel_erase},
    [INTEL_SUSPEND]         = {"suspend",            NULL,                0,                 0xB0, CONFIRM_NONE, CHOOSES_NOTHING,  ALLOWED_BUSY,                           .handler = nor_intel_suspend},
    [INTEL_RESUME]          = {"resume",             NULL,                0,                 0xD0, CONFIRM_NONE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_resume},
    [INTEL_SET_LOCK]        = {"set lock bit",       "lock or ECR setup", 0,                 0x60, 0x01,         CHOOSES_BLOCK,    0,                                      .handler = nor_intel_change_locks, OPERATION_PROTECT},
    [INTEL_CLEAR_LOCKS]     = {"clear lock bits",    "lock or ECR setup", 0,                 0x60, 0xD0,         CHOOSES_NOTHING,  0,                                      .handler = nor_intel_change_locks, OPERATION_UNPROTECT},
    [INTEL_SET_ECR]         = {"set configuration",  "lock or ECR setup", 0,                 0x60, 0x04,         CHOOSES_ECR,      0,                                      .handler = nor_intel_set_ecr},
    [INTEL_PROGRAM_OTP]     = {"protection program", "protection setup",  0,                 0xC0, CONFIRM_DATA, CHOOSES_LOCATION, 0,                                      .handler = nor_intel_program_otp},
    [INTEL_CONFIGURE_STS]   = {"configure STS",      "STS setup",         NOR_HAS_READY_PIN, 0xB8, CONFIRM_CODE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_configure_sts},
};

#define STATE(state) [INTEL_STATE_##state]
#define POINT(point) [INTEL_COVER_##point - INTEL_COVER_STATE]

static const char *const names[INTEL_COVER_END - INTEL_COVER_STATE] = {
    STATE(READ)               = "read",
    STATE(STATUS)             = "read status",
    STATE(IDENTIFIER)         = "read identifier",
    STATE(QUERY)              = "CFI query",
    STATE(LOADING)            = "loading buffer",
    STATE(PROGRAM)            = "program",
    STATE(BUFFER_PROGRAM)     = "buffer program",
    STATE(OTP_PROGRAM)        = "protection program",
    STATE(ERASE)              = "block erase",
    STATE(SET_LOCK)           = "set lock bit",
    STATE(CLEAR_LOCKS)        = "clear lock bits",
    STATE(SUSPENDING)         = "suspending",
    STATE(ERASE_SUSPENDED)    = "erase suspended",
    STATE(PROGRAM_SUSPENDED)  = "program suspended",
    STATE(PROGRAM_IN_SUSPEND) = "program in suspend",
    STATE(BOTH_SUSPENDED)     = "both suspended",
    STATE(ERROR)              = "status error",
    STATE(ABORTING)           = "aborting",
    STATE(RESET)              = "reset",
    STATE(OFF)                = "power off",

    POINT(BUSY)               = "busy",
    POINT(READY)              = "ready",
    POINT(ERASE_SUSPENDED)    = "erase suspended",
    POINT(PROGRAM_SUSPENDED)  = "program suspended",
    POINT(BOTH_SUSPENDED)     = "both suspended",
    POINT(PROGRAM_ERROR)      = "program error",
    POINT(ERASE_ERROR)        = "erase error",
    POINT(SEQUENCE_ERROR)     = "sequence error",
    POINT(VPEN_ERROR)         = "VPEN error",
    POINT(LOCKED_ERROR)       = "locked error",

    POINT(FULL_BUFFER)        = "full buffer",
    POINT(PARTIAL_BUFFER)     = "partial buffer",
    POINT(UNALIGNED_BUFFER)   = "buffer across a boundary",
    POINT(LATE_SUSPEND)       = "operation ends before its suspend",
    POINT(VPEN_INTERRUPTS)    = "VPEN low during an operation",
    POINT(LONG_PAGES)         = "long pages",
    POINT(ERASE_PULSE)        = "STS pulse after an erase",
    POINT(PROGRAM_PULSE)      = "STS pulse after a program",
    POINT(OTP_LOCK)           = "protection register locked",
};
/* clang-format on */

static const nor_traits needs[INTEL_COVER_END - INTEL_COVER_STATE] = {
    STATE(QUERY) = NOR_HAS_CFI,
    POINT(ERASE_PULSE) = NOR_HAS_READY_PIN,
    POINT(PROGRAM_PULSE) = NOR_HAS_READY_PIN,
};

struct point_info nor_intel_describe_point(unsigned point)
{
    if (point < INTEL_COVER_STATE) {
        const struct intel_row *row = &nor_intel_commands[point - INTEL_COVER_COMMAND];
        return (struct point_info){"command", row->name, .needs = row->needs};
    }
    const char *group = point < INTEL_COVER_BUSY          ? "state"
                        : point < INTEL_COVER_FULL_BUFFER ? "status"
                                                          : "corner";
    return (struct point_info){group, names[point - INTEL_COVER_STATE],
                               .needs = needs[point - INTEL_COVER_STATE]};
}
