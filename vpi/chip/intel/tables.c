#include "chip/intel/intel.h"

/* Short names for the traits that a row needs and lacks. */
#define CFI NOR_HAS_CFI
#define STS NOR_HAS_READY_PIN
#define REGIONS NOR_HAS_REGIONS
#define NO_10H NOR_TRAITS(NOR_HAS_REGIONS, NOR_QUIRK_NO_10H)
#define NO_E8H NOR_TRAITS(NOR_HAS_REGIONS, NOR_QUIRK_NO_BUFFER)
#define FACTORY NOR_HAS_FACTORY_PROGRAM
#define BLANK_CHECK NOR_HAS_BLANK_CHECK
#define INSTANT NOR_HAS_INSTANT_LOCKS
#define RCR NOR_HAS_READ_CONFIGURATION
#define SUSPEND_RCR NOR_QUIRK_CONFIGURES_IN_SUSPEND
#define DRIVER NOR_HAS_DRIVER_CONTROL

#define ERASE_SUSPENDED ALLOWED_ERASE_SUSPENDED
#define SUSPENDED (ALLOWED_ERASE_SUSPENDED | ALLOWED_PROGRAM_SUSPENDED)
#define ALWAYS (ALLOWED_BUSY | SUSPENDED)

/*
 * Table 18, with what table 24 and section 9.4 allow; and the G18's tables 8 and 25. B0h during an
 * erase suspend is meant for a program, so the die is busy then. A buffered program has its count
 * and data before the confirm, and a factory program has its data after it.
 *
 * Section 9.4 omits 70h from the commands of an erase, but polling needs it. Section 9.6 can be
 * read as forbidding B8h in a suspend, but table 24 allows it. Nothing allows setting the ECR in a
 * suspend. The G18's table 25 omits the lock commands from an erase suspend, but its section "Block
 * Lock" allows them.
 */
/* clang-format off */
const struct intel_row nor_intel_commands[] = {
    {"read array",             NULL,                0, 0,             0xFF, CONFIRM_NONE, CHOOSES_NOTHING,        ALWAYS,                         .handler = nor_intel_set_read_mode, MODE_ARRAY},
    {"read status",            NULL,                0, 0,             0x70, CONFIRM_NONE, CHOOSES_NOTHING,        ALWAYS | ALLOWED_CHECKING,      .handler = nor_intel_set_read_mode, MODE_STATUS},
    {"read identifier",        NULL,                0, 0,             0x90, CONFIRM_NONE, CHOOSES_NOTHING,        ALWAYS,                         .handler = nor_intel_set_read_mode, MODE_IDENTIFIER},
    {"CFI query",              NULL,                CFI, 0,           0x98, CONFIRM_NONE, CHOOSES_NOTHING,        ALWAYS,                         .handler = nor_intel_set_read_mode, MODE_QUERY},
    {"clear status",           NULL,                0, 0,             0x50, CONFIRM_NONE, CHOOSES_NOTHING,        SUSPENDED,                      .handler = nor_intel_clear_status},
    {"program",                "program setup",     0, REGIONS,       0x40, CONFIRM_DATA, CHOOSES_LOCATION,       ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    {"program",                "program setup",     REGIONS, 0,       0x41, CONFIRM_DATA, CHOOSES_LOCATION,       ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    {"program by 10h",         "program setup",     0, NO_10H,        0x10, CONFIRM_DATA, CHOOSES_LOCATION,       ERASE_SUSPENDED,                .handler = nor_intel_program_word},
    {"buffer program",         "buffer setup",      0, NO_E8H,        0xE8, 0xD0,         CHOOSES_NOTHING,        ALLOWED_BUSY | ERASE_SUSPENDED, .handler = nor_intel_confirm_buffer},
    {"buffer program",         "buffer setup",      REGIONS, 0,       0xE9, 0xD0,         CHOOSES_NOTHING,        ERASE_SUSPENDED,                .handler = nor_intel_confirm_buffer},
    {"factory program",        "factory setup",     FACTORY, 0,       0x80, 0xD0,         CHOOSES_ADDRESS,        0,                              .handler = nor_intel_set_up_factory},
    {"block erase",            "erase setup",       0, 0,             0x20, 0xD0,         CHOOSES_BLOCK,          0,                              .handler = nor_intel_erase},
    {"blank check",            "blank check setup", BLANK_CHECK, 0,   0xBC, 0xD0,         CHOOSES_BLOCK,          0,                              .handler = nor_intel_check_blank},
    {"suspend",                NULL,                0, 0,             0xB0, CONFIRM_NONE, CHOOSES_NOTHING,        ALLOWED_BUSY,                   .handler = nor_intel_suspend},
    {"resume",                 NULL,                0, 0,             0xD0, CONFIRM_NONE, CHOOSES_NOTHING,        SUSPENDED,                      .handler = nor_intel_resume},
    {"set lock bit",           "lock or ECR setup", 0, INSTANT,       0x60, 0x01,         CHOOSES_BLOCK,          0,                              .handler = nor_intel_change_locks, OPERATION_PROTECT},
    {"clear lock bits",        "lock or ECR setup", 0, INSTANT,       0x60, 0xD0,         CHOOSES_NOTHING,        0,                              .handler = nor_intel_change_locks, OPERATION_UNPROTECT},
    {"lock block",             "lock or RCR setup", INSTANT, 0,       0x60, 0x01,         CHOOSES_BLOCK,          ERASE_SUSPENDED,                .handler = nor_intel_set_lock, LOCK_BLOCK},
    {"unlock block",           "lock or RCR setup", INSTANT, 0,       0x60, 0xD0,         CHOOSES_BLOCK,          ERASE_SUSPENDED,                .handler = nor_intel_set_lock, UNLOCK_BLOCK},
    {"lock block down",        "lock or RCR setup", INSTANT, 0,       0x60, 0x2F,         CHOOSES_BLOCK,          ERASE_SUSPENDED,                .handler = nor_intel_set_lock, LOCK_BLOCK_DOWN},
    {"set configuration",      "lock or ECR setup", 0, RCR,           0x60, 0x04,         CHOOSES_REGISTER_VALUE, 0,                              .handler = nor_intel_set_ecr},
    {"set read configuration", "lock or RCR setup", RCR, SUSPEND_RCR, 0x60, 0x03,         CHOOSES_REGISTER_VALUE, 0,                              .handler = nor_intel_set_read_configuration},
    {"set read configuration", "lock or RCR setup", SUSPEND_RCR, 0,   0x60, 0x03,         CHOOSES_REGISTER_VALUE, ERASE_SUSPENDED,                .handler = nor_intel_set_read_configuration},
    {"set driver control",     "lock or RCR setup", DRIVER, 0,        0x60, 0x04,         CHOOSES_REGISTER_VALUE, 0,                              .handler = nor_intel_set_driver_control},
    {"protection program",     "protection setup",  0, 0,             0xC0, CONFIRM_DATA, CHOOSES_LOCATION,       0,                              .handler = nor_intel_program_otp},
    {"configure STS",          "STS setup",         STS, 0,           0xB8, CONFIRM_CODE, CHOOSES_NOTHING,        SUSPENDED,                      .handler = nor_intel_configure_sts},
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
