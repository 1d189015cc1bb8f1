/*
 * The traits of a part: what it has or does, one for each fact. parts/keys.c names and explains
 * them.
 *
 * A part has a set of traits, which may be of any size. The rows of a table name only a few, in a
 * list that is a constant. A single trait is such a list, and 0 is the empty one. Traits are
 * numbers and not bits, so join them with NOR_TRAITS, and never with `|`.
 */
#ifndef NOR_BASE_TRAITS_H
#define NOR_BASE_TRAITS_H

#include <stdbool.h>
#include <stdint.h>

enum trait {
    NOR_SET_AMD = 1,
    NOR_SET_INTEL,
    /* These two follow from the command set. */
    NOR_LATCHES_ADDRESS_AT_END, /* of the write pulse */
    NOR_ABORT_NEEDS_LONG_RESET,

    NOR_HAS_X8,
    NOR_HAS_X16,
    NOR_HAS_BYTE_PIN,
    NOR_HAS_BYTE_SELECT_A0,
    NOR_HAS_RESET_PIN,
    NOR_HAS_READY_PIN,
    NOR_HAS_THREE_ENABLES,
    NOR_HAS_WP,
    NOR_HAS_VPEN,
    NOR_HAS_VPP,
    NOR_HAS_MULTIPLEXED_BUS,
    NOR_HAS_ACC,
    NOR_HAS_PAGE_MODE,
    NOR_HAS_BURST,
    NOR_HAS_HANDSHAKE,
    NOR_HAS_WAIT, /* and ADV#: it follows from `burst_mode` with Intel's command set */
    NOR_HAS_4_WORD_BURST,
    NOR_HAS_WRAP_BIT,
    NOR_HAS_CLOCK_EDGE_BIT,
    NOR_HAS_BANKS,      /* follows from the key `banks` */
    NOR_HAS_PARTITIONS, /* follows from the key `partitions` */
    NOR_HAS_REGIONS,

    NOR_HAS_CFI,
    NOR_HAS_UNLOCKED_QUERY,
    NOR_HAS_BYPASS,
    NOR_HAS_BYPASS_ERASE,
    NOR_HAS_BUFFER_PROGRAM,
    NOR_HAS_BYPASS_BUFFER,
    NOR_HAS_ENHANCED_BUFFER,
    NOR_HAS_MULTI_WORD_PROGRAM,
    NOR_HAS_BLOCK_ERASE,
    NOR_HAS_ERASE_WINDOW,
    NOR_HAS_ERASE_SUSPEND,
    NOR_HAS_PROGRAM_SUSPEND,
    NOR_HAS_READ_CONFIGURATION,
    NOR_HAS_DRIVER_CONTROL,
    NOR_HAS_FACTORY_PROGRAM,
    NOR_HAS_BLANK_CHECK,
    NOR_HAS_STS_PROGRAM_PULSE,
    NOR_HAS_POWER_DOWN,
    NOR_HAS_SHORT_ACC_PROGRAM,

    NOR_HAS_VID_AUTOSELECT,
    NOR_HAS_TEMPORARY_UNPROTECT,
    NOR_HAS_VID_PROTECT,
    NOR_HAS_COMMAND_PROTECT,
    NOR_HAS_UNPROTECT_ALL,
    NOR_HAS_PPB,
    NOR_HAS_PPB_LOCK,
    NOR_HAS_DPB,
    NOR_HAS_PASSWORD,
    NOR_HAS_PROTECTION_SETS,
    NOR_HAS_HIDDEN_ROM,
    NOR_HAS_SECURED_SILICON,
    NOR_HAS_SECURED_PROTECT,
    NOR_HAS_SECURITY_ID,
    NOR_HAS_INSTANT_LOCKS, /* and the WP# pin that their lock-down needs */

    NOR_QUIRK_F0_LEAVES_BYPASS,
    NOR_QUIRK_F0_ABORTS_ERASE,
    NOR_QUIRK_AUTOSELECT_NEEDS_RESET,
    NOR_QUIRK_AUTOSELECT_IN_SUSPEND,
    NOR_QUIRK_WINDOW_IGNORES_WRITES,
    NOR_QUIRK_WRITE_HOLDS_WINDOW,
    NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM,
    NOR_QUIRK_BUSY_DURING_RESET,
    NOR_QUIRK_TRH_BEFORE_ANY_STROBE,
    NOR_QUIRK_TOGGLE_NEEDS_CE,
    NOR_QUIRK_ID_AT_EITHER_BYTE,
    NOR_QUIRK_DQ7_AT_ANY_ADDRESS,
    NOR_QUIRK_DQ7_NEVER_LEADS,
    NOR_QUIRK_DQ7_NEVER_LAGS,
    NOR_QUIRK_NO_DQ5,
    NOR_QUIRK_NO_PROTECTION,
    NOR_QUIRK_TOGGLE_STARTS_HIGH,
    NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT,
    NOR_QUIRK_CFI_ONLY_AT_0,
    NOR_QUIRK_DATA_SETTLES,
    NOR_QUIRK_NO_VIO,
    NOR_QUIRK_WE_CONTROLLED_ONLY,
    NOR_QUIRK_POWER_NEEDS_RESET,
    NOR_QUIRK_BYTE_UNLOCK_IS_NARROWER,
    NOR_QUIRK_QUERY_IN_SUSPEND,
    NOR_QUIRK_ACC_ON_WP,
    NOR_QUIRK_ACC_ONLY_ACCELERATES,
    NOR_QUIRK_FACTORY_LOCKED,
    NOR_QUIRK_SECURED_AT_TOP,
    NOR_QUIRK_AUTOSELECT_IN_QUERY,
    NOR_QUIRK_DQ2_STOPS_BY_SECTOR,
    NOR_QUIRK_PASSWORD_ANYWHERE,
    NOR_QUIRK_SETS_READ_WHOLE_BYTE,
    NOR_QUIRK_LOCK_REGISTER_HAS_DQ7,
    NOR_QUIRK_NO_RESERVED_LOCK_BITS,
    NOR_QUIRK_INDICATOR_SHOWS_LOCK,
    NOR_QUIRK_NO_SECURED_PROGRAM_IN_SUSPEND,
    NOR_QUIRK_BYPASS_IN_ONE_BANK,
    NOR_QUIRK_QUERY_NEEDS_RESET,
    NOR_QUIRK_WP_STOPS_CHIP_ERASE,
    NOR_QUIRK_DRIVES_BUSY_STATUS,
    NOR_QUIRK_NO_10H,
    NOR_QUIRK_NO_BUFFER,
    NOR_QUIRK_BUFFER_STAYS_IN_BLOCK,
    NOR_QUIRK_RUNS_WITH_ERRORS,
    NOR_QUIRK_RESUME_KEEPS_MODE,
    NOR_QUIRK_CONFIGURES_IN_SUSPEND,
    NOR_QUIRK_NO_IDS_WHILE_BUSY,
    NOR_QUIRK_IDS_HIDE_ARRAY,
    NOR_QUIRK_SINGLE_REGISTER_READS,
    NOR_QUIRK_TURNAROUND_NEEDS_TOGGLE,
    NOR_QUIRK_UNLOCK_IGNORES_A_MINUS_1,
    NOR_QUIRK_F0_LEAVES_SETS,
    NOR_QUIRK_BYPASS_IN_SUSPEND,
    NOR_QUIRK_BUFFER_STARTS_LOWEST,
    NOR_QUIRK_MASKS_OVERWRITE,
    NOR_QUIRK_ERASE_SKIPS_BLANK,
    NOR_QUIRK_ERRORS_RELEASE_READY,
    NOR_QUIRK_ACC_KEEPS_PROTECTION,
    NOR_QUIRK_ACC_ALLOWS_ERASE,
    NOR_QUIRK_ACC_NEEDS_READ_MODE,
    NOR_QUIRK_LOCK_REGISTER_ANYWHERE,
    NOR_QUIRK_SECURED_LACKS_PAGES,
    NOR_QUIRK_INDICATOR_IS_A_WORD,
    NOR_TRAIT_COUNT
};

_Static_assert(NOR_TRAIT_COUNT <= UINT8_MAX, "a list has a byte for each trait");

typedef uint64_t nor_traits;

/* A list of two or three traits. */
#define NOR_TRAITS(...) NOR_THREE_TRAITS(__VA_ARGS__, 0, 0)
#define NOR_THREE_TRAITS(first, second, third, ...) ((first) | (second) << 8 | (third) << 16)

#define NOR_BOTH_WIDTHS NOR_TRAITS(NOR_HAS_X8, NOR_HAS_X16, NOR_HAS_BYTE_PIN)
/* The two kinds of burst part: with AVD# and RDY, and with ADV# and WAIT. */
#define NOR_AMD_BURST NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BURST)
#define NOR_INTEL_BURST NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BURST)

struct trait_set {
    bool has[NOR_TRAIT_COUNT];
};

/* Those traits of the list that are in the set, or with `present` false, those that are not. */
static inline nor_traits nor_traits_select(nor_traits list, const struct trait_set *set,
                                           bool present)
{
    nor_traits selected = 0;
    for (; list; list >>= 8)
        if (list & UINT8_MAX && set->has[list & UINT8_MAX] == present)
            selected = selected << 8 | (list & UINT8_MAX);
    return selected;
}

static inline void nor_traits_assign(struct trait_set *set, nor_traits list, bool present)
{
    for (; list; list >>= 8)
        set->has[list & UINT8_MAX] = present;
}

/* Those traits of the list that are in the other list, or those that are not. */
static inline nor_traits nor_traits_among(nor_traits list, nor_traits other, bool present)
{
    struct trait_set set = {0};
    nor_traits_assign(&set, other, true);
    return nor_traits_select(list, &set, present);
}

#endif
