#include "chip/intel/intel.h"

#define SUSPENDED (ALLOWED_ERASE_SUSPENDED | ALLOWED_PROGRAM_SUSPENDED)
#define ALWAYS (ALLOWED_BUSY | SUSPENDED)

/*
 * Table 18, with what table 24 and section 9.4 allow. B0h during an erase suspend is meant for a
 * program, so the die is busy then. A buffered program has its count and data before the confirm.
 */
/* clang-format off */
const struct intel_row nor_intel_commands[] = {
    {"read array",         NULL,                0,                 0, 0xFF, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_ARRAY},
    {"read status",        NULL,                0,                 0, 0x70, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_STATUS},
    {"read identifier",    NULL,                0,                 0, 0x90, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_IDENTIFIER},
    {"CFI query",          NULL,                NOR_HAS_CFI,       0, 0x98, CONFIRM_NONE, CHOOSES_NOTHING,  ALWAYS,                                 .handler = nor_intel_set_read_mode, MODE_QUERY},
    {"clear status",       NULL,                0,                 0, 0x50, CONFIRM_NONE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_clear_status},
    {"program",            "program setup",     0,                 0, 0x40, CONFIRM_DATA, CHOOSES_LOCATION, ALLOWED_ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    {"program by 10h",     "program setup",     0,                 0, 0x10, CONFIRM_DATA, CHOOSES_LOCATION, ALLOWED_ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    {"buffer program",     "buffer setup",      0,                 0, 0xE8, 0xD0,         CHOOSES_NOTHING,  ALLOWED_BUSY | ALLOWED_ERASE_SUSPENDED, .handler = nor_intel_confirm_buffer},
    {"block erase",        "erase setup",       0,                 0, 0x20, 0xD0,         CHOOSES_BLOCK,    0,                                      .handler = nor_intel_erase},
    {"suspend",            NULL,                0,                 0, 0xB0, CONFIRM_NONE, CHOOSES_NOTHING,  ALLOWED_BUSY,                           .handler = nor_intel_suspend},
    {"resume",             NULL,                0,                 0, 0xD0, CONFIRM_NONE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_resume},
    {"set lock bit",       "lock or ECR setup", 0,                 0, 0x60, 0x01,         CHOOSES_BLOCK,    0,                                      .handler = nor_intel_change_locks, OPERATION_PROTECT},
    {"clear lock bits",    "lock or ECR setup", 0,                 0, 0x60, 0xD0,         CHOOSES_NOTHING,  0,                                      .handler = nor_intel_change_locks, OPERATION_UNPROTECT},
    {"set configuration",  "lock or ECR setup", 0, NOR_HAS_READ_CONFIGURATION, 0x60, 0x04, CHOOSES_REGISTER_VALUE,      0,                                      .handler = nor_intel_set_ecr},
    {"set read configuration", "lock or RCR setup", NOR_HAS_READ_CONFIGURATION, 0, 0x60, 0x03, CHOOSES_REGISTER_VALUE, 0, .handler = nor_intel_set_read_configuration},
    {"protection program", "protection setup",  0,                 0, 0xC0, CONFIRM_DATA, CHOOSES_LOCATION, 0,                                      .handler = nor_intel_program_otp},
    {"configure STS",      "STS setup",         NOR_HAS_READY_PIN, 0, 0xB8, CONFIRM_CODE, CHOOSES_NOTHING,  SUSPENDED,                              .handler = nor_intel_configure_sts},
};
/* clang-format on */

_Static_assert(sizeof nor_intel_commands / sizeof *nor_intel_commands == INTEL_COMMAND_COUNT,
               "the count is right");

struct point_info nor_intel_describe_point(unsigned point)
{
    static const struct point_info points[] = {INTEL_POINTS(NOR_ROW_VALUE)};
    if (point > INTEL_COVER_LAST_COMMAND)
        return points[point];
    const struct intel_row *row = &nor_intel_commands[point - COVER_COMMAND_SET];
    return (struct point_info){row->name, row->needs, row->lacks, "command"};
}
