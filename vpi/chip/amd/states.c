/* The states of the AMD command set, the rows of its status table, and its coverage points. */
#include "chip/amd/amd.h"

const struct state_info nor_amd_states[STATE_COUNT] = {AMD_STATES(NOR_ROW_VALUE)};

static const struct point_info status_points[STATUS_ROW_COUNT] = {
    [STATUS_PROGRAM] = {"program", 0, 0, "status"},
    [STATUS_ERASE_WINDOW] = {"erase window", NOR_HAS_ERASE_WINDOW, 0, "status"},
    [STATUS_ERASE] = {"erase", 0, 0, "status"},
    [STATUS_SUSPENDED] = {"suspended sector", NOR_HAS_ERASE_SUSPEND, 0, "status"},
    [STATUS_SUSPENDED_PROGRAM] = {"program in suspend", NOR_HAS_ERASE_SUSPEND, 0, "status"},
    [STATUS_PROGRAM_FAILED] = {"DQ5 in program", 0, NOR_QUIRK_NO_DQ5, "status"},
    [STATUS_ERASE_FAILED] = {"DQ5 in erase", 0, NOR_QUIRK_NO_DQ5, "status"},
    [STATUS_SUSPENDED_PROGRAM_FAILED] = {"DQ5 in program in suspend", NOR_HAS_ERASE_SUSPEND,
                                         NOR_QUIRK_NO_DQ5, "status"},
    [STATUS_BUFFER] = {"buffer program", NOR_HAS_BUFFER_PROGRAM, 0, "status"},
    [STATUS_BUFFER_ABORT] = {"buffer abort", NOR_HAS_BUFFER_PROGRAM, 0, "status"},
    [STATUS_BLANK_CHECK] = {"blank check", NOR_HAS_BLANK_CHECK, 0, "status"},
    [STATUS_NOT_BLANK] = {"DQ5 in blank check", NOR_HAS_BLANK_CHECK, 0, "status"},
};

struct point_info nor_amd_describe_point(unsigned point)
{
    if (point >= AMD_COVER_STATUS)
        return status_points[point - AMD_COVER_STATUS];
    if (point >= AMD_COVER_STATE) {
        const struct state_info *state = &nor_amd_states[point - AMD_COVER_STATE];
        return (struct point_info){state->label, state->needs, state->lacks, "state"};
    }
    const struct command *command = &nor_amd_commands[point - AMD_COVER_COMMAND];
    return (struct point_info){command->name, command->needs, command->lacks, "command"};
}

enum status_meaning nor_amd_decode_status(struct reading reading)
{
    enum status_row row = reading.point - AMD_COVER_STATUS;
    if (row == STATUS_PROGRAM_FAILED || row == STATUS_ERASE_FAILED ||
        row == STATUS_SUSPENDED_PROGRAM_FAILED || row == STATUS_BUFFER_ABORT ||
        row == STATUS_NOT_BLANK)
        return SHOWS_FAILURE;
    return row == STATUS_SUSPENDED ? SHOWS_SUSPENDED : SHOWS_BUSY;
}
