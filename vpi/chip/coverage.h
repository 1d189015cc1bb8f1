/* Which of a part's commands, states, status outcomes and corner cases a bench has reached. */
#ifndef NOR_CHIP_COVERAGE_H
#define NOR_CHIP_COVERAGE_H

#include "parts/part.h"

/* A table of points is a macro, from which both its enumeration and its array are made. */
#define NOR_ROW_ID(id, ...) id,
#define NOR_ROW_VALUE(id, ...) [id] = {__VA_ARGS__},

/* The corner cases of all command sets: the name, and the traits that a part needs and lacks. */
/* clang-format off */
#define NOR_CORNERS(ROW) \
    ROW(COVER_WE_WRITE,                "WE#-controlled write",                0, 0) \
    ROW(COVER_CE_WRITE,                "CE#-controlled write",                0, NOR_QUIRK_WE_CONTROLLED_ONLY) \
    ROW(COVER_BYTE_MODE_WRITE,         "write in byte mode",                  NOR_HAS_BYTE_PIN, 0) \
    ROW(COVER_WORD_MODE_WRITE,         "write in word mode",                  NOR_HAS_BYTE_PIN, 0) \
    ROW(COVER_ENDS_DURING_READ,        "operation ends during a read",        0, 0) \
    ROW(COVER_PAGE_READ,               "page-mode read",                      NOR_HAS_PAGE_MODE, 0) \
    ROW(COVER_READ_WHILE_SETTLING,     "read while the data settles",         NOR_QUIRK_DATA_SETTLES, 0) \
    ROW(COVER_OVERWRITE,               "program of a 0 to 1",                 0, 0) \
    ROW(COVER_SEVERAL_SECTORS,         "erase of several sectors",            NOR_HAS_ERASE_WINDOW, 0) \
    ROW(COVER_CANCEL_IN_WINDOW,        "erase cancelled in its window",       NOR_HAS_ERASE_WINDOW, 0) \
    ROW(COVER_SUSPEND_IN_WINDOW,       "suspend in the erase window",         NOR_TRAITS(NOR_HAS_ERASE_WINDOW, NOR_HAS_ERASE_SUSPEND), 0) \
    ROW(COVER_READ_IN_SUSPEND,         "read in suspend",                     NOR_HAS_ERASE_SUSPEND, 0) \
    ROW(COVER_PROGRAM_IN_SUSPEND,      "program in suspend",                  NOR_HAS_ERASE_SUSPEND, 0) \
    ROW(COVER_RESET_AFTER_DQ5,         "reset command after DQ5",             NOR_SET_AMD, NOR_QUIRK_NO_DQ5) \
    ROW(COVER_FULL_BUFFER,             "full write buffer",                   NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_PARTIAL_BUFFER,          "partly filled write buffer",          NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_ABORT_BY_COUNT,          "buffer abort by its count",           NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_ABORT_BY_SECTOR,         "buffer abort by another sector",      NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_ABORT_BY_PAGE,           "buffer abort by another page",        NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_ABORT_BY_CONFIRM,        "buffer abort for lack of 29h",        NOR_HAS_BUFFER_PROGRAM, 0) \
    ROW(COVER_READ_IN_PROGRAM_SUSPEND, "read in program suspend",             NOR_HAS_PROGRAM_SUSPEND, 0) \
    ROW(COVER_BOTH_SUSPENDED,          "program suspend in erase suspend",    NOR_TRAITS(NOR_HAS_PROGRAM_SUSPEND, NOR_HAS_ERASE_SUSPEND), 0) \
    ROW(COVER_PROTECTED_PROGRAM,       "program of a protected sector",       0, NOR_QUIRK_NO_PROTECTION) \
    ROW(COVER_PROTECTED_ERASE,         "erase of a protected sector",         0, NOR_QUIRK_NO_PROTECTION) \
    ROW(COVER_RESET_INTERRUPTS,        "RESET# during an operation",          NOR_HAS_RESET_PIN, 0) \
    ROW(COVER_POWER_INTERRUPTS,        "power loss during an operation",      0, 0) \
    ROW(COVER_WP,                      "protection by WP#",                   NOR_HAS_WP, 0) \
    ROW(COVER_VID_AUTOSELECT,          "autoselect by VID",                   NOR_HAS_VID_AUTOSELECT, 0) \
    ROW(COVER_TEMPORARY_UNPROTECT,     "temporary unprotect",                 NOR_HAS_TEMPORARY_UNPROTECT, 0) \
    ROW(COVER_VID_PROTECT,             "protect by VID",                      NOR_HAS_VID_PROTECT, 0) \
    ROW(COVER_ACC_LOW,                 "protection by ACC",                   NOR_HAS_ACC, NOR_QUIRK_ACC_ONLY_ACCELERATES) \
    ROW(COVER_ACCELERATED,             "accelerated program",                 NOR_HAS_ACC, 0) \
    ROW(COVER_READ_WHILE_BUSY,         "read while another bank is busy",     NOR_HAS_BANKS, 0) \
    ROW(COVER_ERASE_ACROSS_BANKS,      "sector erase across banks",           NOR_TRAITS(NOR_HAS_BANKS, NOR_HAS_ERASE_WINDOW), 0) \
    ROW(COVER_AVD_LATCH,               "write latched by AVD#",               NOR_AMD_BURST, 0) \
    ROW(COVER_ADV_LATCH,               "write latched by ADV#",               NOR_HAS_WAIT, 0) \
    ROW(COVER_CLK_LATCH,               "write latched by CLK",                NOR_AMD_BURST, 0) \
    ROW(COVER_BURST_OF_8,              "8-word burst",                        NOR_HAS_BURST, 0) \
    ROW(COVER_BURST_OF_16,             "16-word burst",                       NOR_HAS_BURST, 0) \
    ROW(COVER_BURST_OF_32,             "32-word burst",                       NOR_AMD_BURST, 0) \
    ROW(COVER_2_CYCLES,                "2 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_3_CYCLES,                "3 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_4_CYCLES,                "4 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_5_CYCLES,                "5 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_6_CYCLES,                "6 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_7_CYCLES,                "7 initial cycles",                    NOR_AMD_BURST, 0) \
    ROW(COVER_RISING_EDGE,             "burst on the rising edge",            NOR_HAS_BURST, 0) \
    ROW(COVER_FALLING_EDGE,            "burst on the falling edge",           NOR_AMD_BURST, 0) \
    ROW(COVER_FALLING_EDGE_BIT,        "burst on the falling edge",           NOR_HAS_CLOCK_EDGE_BIT, 0) \
    ROW(COVER_RDY_WITH_DATA,           "RDY with the data",                   NOR_AMD_BURST, 0) \
    ROW(COVER_RDY_EARLY,               "RDY one clock early",                 NOR_AMD_BURST, 0) \
    ROW(COVER_ODD_START,               "burst from an odd address",           NOR_AMD_BURST, 0) \
    ROW(COVER_WRAP,                    "burst wraps",                         NOR_HAS_BURST, 0) \
    ROW(COVER_EARLY_SUSPEND,           "burst suspend before the first word", NOR_AMD_BURST, 0) \
    ROW(COVER_LATE_SUSPEND,            "burst suspend after the first word",  NOR_AMD_BURST, 0) \
    ROW(COVER_SLEEP,                   "burst in sleep",                      NOR_AMD_BURST, 0) \
    ROW(COVER_STATUS_BURST,            "status in a burst",                   NOR_HAS_BURST, 0) \
    ROW(COVER_BURST_OF_4,              "4-word burst",                        NOR_HAS_4_WORD_BURST, 0) \
    ROW(COVER_CONTINUOUS_BURST,        "continuous burst",                    NOR_HAS_WAIT, 0) \
    ROW(COVER_NO_WRAP,                 "burst of a set length without wrap",  NOR_HAS_WRAP_BIT, 0) \
    ROW(COVER_WAIT_WITH_DATA,          "WAIT with the data",                  NOR_HAS_WAIT, 0) \
    ROW(COVER_WAIT_EARLY,              "WAIT one clock early",                NOR_HAS_WAIT, 0) \
    ROW(COVER_WAIT_ACTIVE_LOW,         "WAIT active low",                     NOR_HAS_WAIT, 0) \
    ROW(COVER_WAIT_ACTIVE_HIGH,        "WAIT active high",                    NOR_HAS_WAIT, 0) \
    ROW(COVER_WORD_LINE_STALL,         "stall at the end of a word line",     NOR_HAS_WAIT, 0) \
    ROW(COVER_BURST_INTERRUPT,         "burst interrupted by ADV#",           NOR_HAS_WAIT, 0) \
    ROW(COVER_SYNCHRONOUS_WRITE,       "write in synchronous mode",           NOR_HAS_WAIT, 0)
/* clang-format on */

enum point {
    COVER_NOTHING,
    NOR_CORNERS(NOR_ROW_ID) COVER_COMMAND_SET, /* a set's own points are numbered from here */
    COVER_POINT_COUNT = COVER_COMMAND_SET + 192
};

struct point_info {
    const char *name;
    nor_traits needs; /* the point exists on parts with all of these traits, and none of the next */
    nor_traits lacks;
    const char *group;
};

/* A corner case that the command sets share, or one of this set's own points. */
struct command_set;
struct point_info nor_describe_point(const struct command_set *set, unsigned point);

/* How many of the points the part of this chip has. */
struct chip;
size_t nor_chip_coverage_count(const struct chip *chip);

#endif
