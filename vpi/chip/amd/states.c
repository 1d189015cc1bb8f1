/* The states of the AMD command set, the rows of its status table, and its coverage points. */
#include "chip/amd/amd.h"

/* clang-format off */
const struct state_info nor_amd_states[STATE_COUNT] = {
    [STATE_READ]              = {"read",               0,                       CONTEXT_READ,       .busy = false},
    [STATE_AUTOSELECT]        = {"autoselect",         0,                       CONTEXT_AUTOSELECT, .busy = false},
    [STATE_QUERY]             = {"CFI query",          NOR_HAS_CFI,             CONTEXT_QUERY,      .busy = false},
    [STATE_BYPASS]            = {"bypass",             NOR_HAS_BYPASS,          CONTEXT_BYPASS,     .busy = false},
    [STATE_PROGRAM]           = {"program",            0,                       CONTEXT_PROGRAM,    .busy = true},
    [STATE_ERASE_WINDOW]      = {"erase window",       NOR_HAS_ERASE_WINDOW,    CONTEXT_WINDOW,     .busy = true},
    [STATE_SECTOR_ERASE]      = {"sector erase",       0,                       CONTEXT_ERASE,      .busy = true},
    [STATE_CHIP_ERASE]        = {"chip erase",         0,                       0,                  .busy = true},
    [STATE_SUSPENDING]        = {"suspending",         NOR_HAS_ERASE_SUSPEND,   0,                  .busy = true},
    [STATE_SUSPENDED]         = {"erase suspended",    NOR_HAS_ERASE_SUSPEND,   CONTEXT_SUSPEND,    .busy = false},
    [STATE_SUSPENDED_PROGRAM] = {"program in suspend", NOR_HAS_ERASE_SUSPEND,   CONTEXT_PROGRAM,    .busy = true},
    [STATE_PROGRAM_FAILED]    = {"program failed",     0,                       CONTEXT_FAILURE,    .busy = true, .lacks = NOR_QUIRK_NO_DQ5},
    [STATE_ERASE_FAILED]      = {"erase failed",       0,                       CONTEXT_FAILURE,    .busy = true, .lacks = NOR_QUIRK_NO_DQ5},
    [STATE_ABORTING]          = {"aborting",           NOR_HAS_RESET_PIN,       0,                  .busy = true},
    [STATE_RESET]             = {"reset",              NOR_HAS_RESET_PIN,       0,                  .busy = false},
    [STATE_OFF]               = {"power off",          0,                       0,                  .busy = false},
    [STATE_PROTECT]           = {"sector protect",     NOR_HAS_COMMAND_PROTECT, CONTEXT_PROTECT,    .busy = false},
    [STATE_HIDDEN_ROM]        = {"HiddenROM",          NOR_HAS_HIDDEN_ROM,      CONTEXT_READ,       .busy = false},
    [STATE_BIT_SETUP]         = {"protection bits",    NOR_HAS_PPB,             CONTEXT_READ | CONTEXT_BIT_SETUP, .busy = false},
    [STATE_LOCK_VERIFY]       = {"lock verify",        NOR_HAS_PPB_LOCK,        CONTEXT_READ,       .busy = false},
    [STATE_PASSWORD_VERIFY]   = {"password verify",    NOR_HAS_PASSWORD,        CONTEXT_READ,       .busy = false},
    [STATE_PASSWORD_UNLOCK]   = {"password unlock",    NOR_HAS_PASSWORD,        CONTEXT_UNLOCK,     .busy = false},
    [STATE_PASSWORD_CHECK]    = {"password check",     NOR_HAS_PASSWORD,        0,                  .busy = true},

    /* While a buffer or a password is being loaded, match.c knows which write comes next. */
    [STATE_BUFFER_LOAD]        = {"buffer load",        NOR_HAS_BUFFER_PROGRAM,  0,                         .busy = false},
    [STATE_BUFFER_PROGRAM]     = {"buffer program",     NOR_HAS_BUFFER_PROGRAM,  CONTEXT_PROGRAM,           .busy = true},
    [STATE_BUFFER_ABORT]       = {"buffer aborted",     NOR_HAS_BUFFER_PROGRAM,  CONTEXT_BUFFER_ABORT,      .busy = true},
    [STATE_PROGRAM_SUSPENDING] = {"suspending program", NOR_HAS_PROGRAM_SUSPEND, 0,                         .busy = true},
    [STATE_PROGRAM_SUSPENDED]  = {"program suspended",  NOR_HAS_PROGRAM_SUSPEND, CONTEXT_PROGRAM_SUSPEND,   .busy = false},
    [STATE_SECURED]            = {"secured silicon",    NOR_HAS_SECURED_SILICON, CONTEXT_READ,              .busy = false},
    [STATE_LOCK_REGISTER_SET]  = {"lock register",      NOR_HAS_PROTECTION_SETS, CONTEXT_LOCK_REGISTER_SET, .busy = false},
    [STATE_PASSWORD_SET]       = {"password commands",  NOR_HAS_PROTECTION_SETS, CONTEXT_PASSWORD_SET,      .busy = false},
    [STATE_PPB_SET]            = {"PPB commands",       NOR_HAS_PROTECTION_SETS, CONTEXT_PPB_SET,           .busy = false},
    [STATE_PPB_LOCK_SET]       = {"PPB lock commands",  NOR_HAS_PROTECTION_SETS, CONTEXT_PPB_LOCK_SET,      .busy = false},
    [STATE_DYB_SET]            = {"DYB commands",       NOR_HAS_PROTECTION_SETS, CONTEXT_DYB_SET,           .busy = false},
    [STATE_PASSWORD_LOAD]      = {"password unlock",    NOR_HAS_PROTECTION_SETS, 0,                         .busy = false},
    [STATE_PASSWORD_COMPARE]   = {"password check",     NOR_HAS_PROTECTION_SETS, 0,                         .busy = true},
    [STATE_BIT_PROGRAM]        = {"protection program", NOR_HAS_PROTECTION_SETS, 0,                         .busy = true},
    [STATE_PPB_ERASE]          = {"PPB erase",          NOR_HAS_PROTECTION_SETS, 0,                         .busy = true},
};
/* clang-format on */

static const struct point_info status_points[STATUS_ROW_COUNT] = {
    [STATUS_PROGRAM] = {"status", "program", 0, 0},
    [STATUS_ERASE_WINDOW] = {"status", "erase window", NOR_HAS_ERASE_WINDOW, 0},
    [STATUS_ERASE] = {"status", "erase", 0, 0},
    [STATUS_SUSPENDED] = {"status", "suspended sector", NOR_HAS_ERASE_SUSPEND, 0},
    [STATUS_SUSPENDED_PROGRAM] = {"status", "program in suspend", NOR_HAS_ERASE_SUSPEND, 0},
    [STATUS_PROGRAM_FAILED] = {"status", "DQ5 in program", 0, NOR_QUIRK_NO_DQ5},
    [STATUS_ERASE_FAILED] = {"status", "DQ5 in erase", 0, NOR_QUIRK_NO_DQ5},
    [STATUS_SUSPENDED_PROGRAM_FAILED] = {"status", "DQ5 in program in suspend",
                                         NOR_HAS_ERASE_SUSPEND, NOR_QUIRK_NO_DQ5},
    [STATUS_BUFFER] = {"status", "buffer program", NOR_HAS_BUFFER_PROGRAM, 0},
    [STATUS_BUFFER_ABORT] = {"status", "buffer abort", NOR_HAS_BUFFER_PROGRAM, 0},
};

struct point_info nor_amd_describe_point(unsigned point)
{
    if (point >= AMD_COVER_STATUS)
        return status_points[point - AMD_COVER_STATUS];
    if (point >= AMD_COVER_STATE) {
        const struct state_info *state = &nor_amd_states[point - AMD_COVER_STATE];
        return (struct point_info){"state", state->label, state->needs, state->lacks};
    }
    const struct command *command = &nor_amd_commands[point - AMD_COVER_COMMAND];
    return (struct point_info){"command", command->name, command->needs, 0};
}

enum status_meaning nor_amd_decode_status(struct reading reading)
{
    enum status_row row = reading.point - AMD_COVER_STATUS;
    if (row == STATUS_PROGRAM_FAILED || row == STATUS_ERASE_FAILED ||
        row == STATUS_SUSPENDED_PROGRAM_FAILED || row == STATUS_BUFFER_ABORT)
        return SHOWS_FAILURE;
    return row == STATUS_SUSPENDED ? SHOWS_SUSPENDED : SHOWS_BUSY;
}
