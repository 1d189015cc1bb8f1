/*
 * The keys of a part file, in the order in which `norsim describe` prints them. A new key is a
 * field in part.h, or a bit in traits.h, and one row here. A row stands below the traits that it
 * needs. Names are public: a key is never renamed or dropped, and a new one is never required of
 * a file that was valid without it.
 */
#include "parts/keys.h"

#include "parts/names.h"

#include <string.h>

#define FIELD(kind, field) &nor_kind_##kind, offsetof(struct part, field)
#define TRAIT(bit, text) FIELD(trait, traits), .meaning = (text), .trait = (bit)
#define STATUS(row, text) FIELD(flag_row, flags[row]), .meaning = (text), .required = true
#define REQUIRED .required = true

static const struct part_choice command_sets[] = {
    {"amd", NOR_SET_AMD},
    {"intel", NOR_SET_INTEL | NOR_LATCHES_ADDRESS_AT_END | NOR_ABORT_NEEDS_LONG_RESET},
    {0}};
static const struct part_choice buses[] = {
    {"x8", NOR_HAS_X8}, {"x16", NOR_HAS_X16}, {"x8/x16", NOR_HAS_BYTE_PIN}, {0}};

/* clang-format off */
static const struct part_key keys[] = {
    {"chip", FIELD(text, chip), "the name in state files, which speed grades share", .own = true},
    {"vendor", FIELD(text, vendor), .meaning = "for lists and reports"},
    {"supply", FIELD(text, supply), .meaning = "for lists and reports"},
    {"command_set", FIELD(choice, traits), "the family of command sequences", .choices = command_sets, REQUIRED},

    {"bus", FIELD(choice, traits), "x8, x16, or x8/x16 by BYTE#", "Pins", .choices = buses, REQUIRED},
    {"a0_selects_byte", TRAIT(NOR_HAS_BYTE_SELECT_A0, "and is unused in word mode; without it, DQ15 is A-1"), .needs = NOR_SET_INTEL | NOR_HAS_BYTE_PIN},
    {"packages", FIELD(packages, packages), .meaning = "the pinout wrappers that take it"},
    {"reset_pin", TRAIT(NOR_HAS_RESET_PIN, "RESET#")},
    {"ready_pin", TRAIT(NOR_HAS_READY_PIN, "RY/BY#")},
    {"wp_pin", TRAIT(NOR_HAS_WP, "WP#, which guards wp_sectors while it is low"), .needs = NOR_SET_AMD},
    {"vpen_pin", TRAIT(NOR_HAS_VPEN, "VPEN: low locks the whole part"), .needs = NOR_SET_INTEL},
    {"three_chip_enables", TRAIT(NOR_HAS_THREE_ENABLES, "CE0, CE1 and CE2"), .needs = NOR_SET_INTEL},
    {"acc_pin", TRAIT(NOR_HAS_ACC, "ACC: low protects all, VACC speeds programs up"), .needs = NOR_SET_AMD},
    {"acc_only_accelerates", TRAIT(NOR_QUIRK_ACC_ONLY_ACCELERATES, "ACC low protects nothing"), .needs = NOR_HAS_ACC},
    {"acc_on_wp_pin", TRAIT(NOR_QUIRK_ACC_ON_WP, "one pin is WP#/ACC, so that VACC lifts WP# too"), .needs = NOR_HAS_WP | NOR_QUIRK_ACC_ONLY_ACCELERATES},
    {"burst_mode", TRAIT(NOR_HAS_BURST, "AVD#, CLK, RDY and the configuration register"),
        .needs = NOR_SET_AMD | NOR_HAS_X16 | NOR_HAS_READY_PIN, .excludes = NOR_HAS_X8},
    {"handshake", TRAIT(NOR_HAS_HANDSHAKE, "a burst from an odd address takes a clock more"), .needs = NOR_HAS_BURST},
    {"we_controlled_only", TRAIT(NOR_QUIRK_WE_CONTROLLED_ONLY, "CE# must be low for the whole write pulse"), .needs = NOR_HAS_BURST},
    {"burst_limit", FIELD(count, burst_limit_words), "the words of a burst that are valid",
        .least = 32, .most = 1 << 20, .needs = NOR_HAS_BURST, REQUIRED},

    {"sectors", FIELD(sectors, sectors), "from address 0 up", "Array", REQUIRED},
    {"size", FIELD(size, size_bytes), "follows from the sectors", .own = true},
    {"address_bits", FIELD(count, address_bits), "follows from the size and the bus", .least = 1, .most = 32, .own = true},
    {"banks", FIELD(pieces, banks), "one bank can be read while another is busy", .needs = NOR_SET_AMD},
    {"protection_groups", FIELD(pieces, groups), .meaning = "sectors that share a protection bit", .needs = NOR_SET_AMD},
    {"dies", FIELD(count, dies), "equal chips in one package, which the top address pins choose among",
        .least = 1, .most = NOR_MOST_DIES, .needs = NOR_SET_INTEL},
    {"buffer_program", TRAIT(NOR_HAS_BUFFER_PROGRAM, "25h, a count, the data and 29h"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"write_buffer", FIELD(size, buffer_bytes), "what one buffered program takes", .either = NOR_SET_INTEL | NOR_HAS_BUFFER_PROGRAM, REQUIRED},
    {"page_mode", TRAIT(NOR_HAS_PAGE_MODE, "further reads in a page take only tPACC"), .excludes = NOR_HAS_BURST},
    {"page_size", FIELD(size, page_bytes), "as it is after a reset", .needs = NOR_HAS_PAGE_MODE, REQUIRED},
    {"wp_sectors", FIELD(ends, wp_sectors), "how many sectors WP# guards at each end", .needs = NOR_HAS_WP, REQUIRED},

    {"manufacturer_id", FIELD(hex, manufacturer_id), "at ID address 00h", "Codes and addresses, as in word mode on a part that has one",
        .most = UINT16_MAX, REQUIRED},
    {"device_id", FIELD(device_id, device_id), "at 01h; a second and third word at 0Eh and 0Fh", REQUIRED},
    {"id_decode", FIELD(pins, id_bits), "the pins that choose among the codes", .needs = NOR_SET_AMD, REQUIRED},
    {"id_at_either_byte", TRAIT(NOR_QUIRK_ID_AT_EITHER_BYTE, "in byte mode the codes ignore A-1"), .needs = NOR_SET_AMD | NOR_HAS_BYTE_PIN},
    {"unlock_addresses", FIELD(addresses, unlock_addresses), "of AAh and of 55h", .needs = NOR_SET_AMD, REQUIRED},
    {"unlock_decode", FIELD(pins, unlock_bits), "the pins that are compared with them", .needs = NOR_SET_AMD, REQUIRED},
    {"byte_unlock_is_narrower", TRAIT(NOR_QUIRK_BYTE_UNLOCK_IS_NARROWER, "byte mode compares A-1 in place of the highest"),
        .needs = NOR_SET_AMD | NOR_HAS_BYTE_PIN},

    {"cfi_query", TRAIT(NOR_HAS_CFI, "98h shows the CFI table"), .heading = "Commands"},
    {"cfi_decode", FIELD(pins, query_bits), "the pins that are compared with its address, 55h",
        .needs = NOR_SET_AMD | NOR_HAS_CFI, REQUIRED},
    {"cfi_only_at_0", TRAIT(NOR_QUIRK_CFI_ONLY_AT_0, "the table needs A7 and up low"), .needs = NOR_SET_AMD | NOR_HAS_CFI},
    {"cfi_returns_to_autoselect", TRAIT(NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT, "F0h does, if the query began there"),
        .needs = NOR_SET_AMD | NOR_HAS_CFI},
    {"autoselect_needs_reset", TRAIT(NOR_QUIRK_AUTOSELECT_NEEDS_RESET, "other commands need F0h first"), .needs = NOR_SET_AMD},
    {"unlock_bypass", TRAIT(NOR_HAS_BYPASS, "20h, then programs of two cycles"), .needs = NOR_SET_AMD},
    {"f0_leaves_bypass", TRAIT(NOR_QUIRK_F0_LEAVES_BYPASS, "90h F0h does so, as well as 90h 00h"), .needs = NOR_HAS_BYPASS},
    {"unlock_bypass_erase", TRAIT(NOR_HAS_BYPASS_ERASE, "erases of two cycles too"), .needs = NOR_HAS_BYPASS},
    {"erase_window", TRAIT(NOR_HAS_ERASE_WINDOW, "a sector erase waits for further sectors"), .needs = NOR_SET_AMD},
    {"write_holds_window", TRAIT(NOR_QUIRK_WRITE_HOLDS_WINDOW, "a write need only begin in the window"), .needs = NOR_HAS_ERASE_WINDOW},
    {"window_ignores_writes", TRAIT(NOR_QUIRK_WINDOW_IGNORES_WRITES, "a stray write does not cancel the erase"), .needs = NOR_HAS_ERASE_WINDOW},
    {"erase_suspend", TRAIT(NOR_HAS_ERASE_SUSPEND, "a sector erase can be suspended and resumed")},
    {"autoselect_in_suspend", TRAIT(NOR_QUIRK_AUTOSELECT_IN_SUSPEND, "autoselect works in an erase suspend"),
        .needs = NOR_SET_AMD | NOR_HAS_ERASE_SUSPEND},
    {"query_in_suspend", TRAIT(NOR_QUIRK_QUERY_IN_SUSPEND, "so does the CFI query"), .needs = NOR_QUIRK_AUTOSELECT_IN_SUSPEND | NOR_HAS_CFI},
    {"program_suspend", TRAIT(NOR_HAS_PROGRAM_SUSPEND, "a program can be suspended and resumed"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"f0_aborts_erase", TRAIT(NOR_QUIRK_F0_ABORTS_ERASE, "F0h ends a sector erase, leaving invalid data"), .needs = NOR_SET_AMD},
    {"dq7_at_any_address", TRAIT(NOR_QUIRK_DQ7_AT_ANY_ADDRESS, "not only at the location or sector being changed"), .needs = NOR_SET_AMD},
    {"lacks_dq5", TRAIT(NOR_QUIRK_NO_DQ5, "an operation that fails ends like one that succeeds"), .needs = NOR_SET_AMD},
    {"data_settles", TRAIT(NOR_QUIRK_DATA_SETTLES, "only DQ7 and DQ6 are valid as an operation ends"), .needs = NOR_SET_AMD},
    {"toggle_starts_high", TRAIT(NOR_QUIRK_TOGGLE_STARTS_HIGH, "DQ6 is 1 in the first read of each operation"), .needs = NOR_SET_AMD},
    {"toggle_needs_ce", TRAIT(NOR_QUIRK_TOGGLE_NEEDS_CE, "status toggles with CE#, not with OE# alone"), .needs = NOR_SET_AMD},
    {"busy_during_reset", TRAIT(NOR_QUIRK_BUSY_DURING_RESET, "RY/BY# is low while RESET# is"), .needs = NOR_SET_AMD | NOR_HAS_RESET_PIN | NOR_HAS_READY_PIN},
    {"power_needs_reset", TRAIT(NOR_QUIRK_POWER_NEEDS_RESET, "RESET# must be low while VCC switches"), .needs = NOR_HAS_RESET_PIN},
    {"trh_before_any_strobe", TRAIT(NOR_QUIRK_TRH_BEFORE_ANY_STROBE, "tRH runs to CE#, OE# or WE# low, not to data"), .needs = NOR_SET_AMD | NOR_HAS_RESET_PIN},

    {"vid_autoselect", TRAIT(NOR_HAS_VID_AUTOSELECT, "VID on A9 shows the codes"), .heading = "High voltage and protection", .needs = NOR_SET_AMD},
    {"lacks_protection", TRAIT(NOR_QUIRK_NO_PROTECTION, "no sector can be protected"), .needs = NOR_SET_AMD},
    {"vid_protect", TRAIT(NOR_HAS_VID_PROTECT, "a pulse with VID on A9 and OE# protects a sector"), .needs = NOR_HAS_VID_AUTOSELECT,
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"temporary_unprotect", TRAIT(NOR_HAS_TEMPORARY_UNPROTECT, "VID on RESET# lifts protection"), .needs = NOR_SET_AMD | NOR_HAS_RESET_PIN,
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"command_protect", TRAIT(NOR_HAS_COMMAND_PROTECT, "60h and 40h with VID on RESET# protect a sector"), .needs = NOR_HAS_TEMPORARY_UNPROTECT},
    {"command_unprotect", TRAIT(NOR_HAS_UNPROTECT_ALL, "the same with A6 high unprotects all"), .needs = NOR_HAS_COMMAND_PROTECT},
    {"ppb", TRAIT(NOR_HAS_PPB, "persistent protection bits"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_X8 | NOR_HAS_COMMAND_PROTECT | NOR_QUIRK_NO_PROTECTION},
    {"ppb_erase_limit", FIELD(count, ppb_erase_limit), "how often they may be erased", .least = 1, .most = UINT32_MAX, .needs = NOR_HAS_PPB},
    {"ppb_lock", TRAIT(NOR_HAS_PPB_LOCK, "a volatile bit that freezes the PPBs"), .needs = NOR_HAS_PPB},
    {"dpb", TRAIT(NOR_HAS_DPB, "dynamic protection bits"), .needs = NOR_HAS_PPB_LOCK},
    {"password", TRAIT(NOR_HAS_PASSWORD, "a mode in which 64 bits open the PPB lock"), .needs = NOR_HAS_PPB_LOCK},
    {"hidden_rom", TRAIT(NOR_HAS_HIDDEN_ROM, "128 words that can be programmed once"), .needs = NOR_HAS_PPB},
    {"secured_silicon", TRAIT(NOR_HAS_SECURED_SILICON, "256 bytes that can be programmed once"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_PPB},
    {"indicator_code", FIELD(hex, indicator_code), "at ID address 03h, without DQ7", .most = 0x7F, .needs = NOR_HAS_SECURED_SILICON, REQUIRED},
    {"factory_locked", TRAIT(NOR_QUIRK_FACTORY_LOCKED, "they hold a serial number and are locked; DQ7 of that code is 1"), .needs = NOR_HAS_SECURED_SILICON},
    {"protection_sets", TRAIT(NOR_HAS_PROTECTION_SETS, "the lock register, password, PPB, PPB lock and DYB command sets"),
        .needs = NOR_HAS_SECURED_SILICON | NOR_HAS_BUFFER_PROGRAM, .excludes = NOR_HAS_COMMAND_PROTECT | NOR_HAS_BURST | NOR_QUIRK_NO_PROTECTION},

    {"byte_program_time", FIELD(duration, times.byte_program), .heading = "Times of operations", .needs = NOR_HAS_X8, REQUIRED},
    {"word_program_time", FIELD(duration, times.word_program), .needs = NOR_HAS_X16, REQUIRED},
    {"buffer_program_time", FIELD(duration, times.buffer_program), .either = NOR_SET_INTEL | NOR_HAS_BUFFER_PROGRAM, REQUIRED},
    {"chip_program_time", FIELD(time, times.chip_program_max_ps), .meaning = "at most, for every location; bounds the preprogram"},
    {"sector_erase_time", FIELD(duration, times.sector_erase), REQUIRED},
    {"erase_time_omits_preprogram", TRAIT(NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM, "add a program time for each location")},
    {"chip_erase_time", FIELD(duration, times.chip_erase), "without it, the sum of the sectors", .needs = NOR_SET_AMD},
    {"zeroed_chip_erase_time", FIELD(time, times.zeroed_chip_erase_ps), "typical, if every bit is 0 already", .needs = NOR_SET_AMD},
    {"erase_window_time", FIELD(time, times.erase_window_ps), "after the last 30h", .needs = NOR_HAS_ERASE_WINDOW, REQUIRED},
    {"erase_suspend_time", FIELD(latency, times.erase_suspend), "B0h to the suspended state", .needs = NOR_HAS_ERASE_SUSPEND, REQUIRED},
    {"program_suspend_time", FIELD(latency, times.program_suspend), "the same for a program",
        .either = NOR_SET_INTEL | NOR_HAS_PROGRAM_SUSPEND, REQUIRED},
    {"resume_to_suspend_time", FIELD(time, times.resume_to_suspend_ps), "an erase should run this long after a resume",
        .needs = NOR_SET_AMD | NOR_HAS_ERASE_SUSPEND},
    {"set_lock_time", FIELD(duration, times.set_lock), "of one block's lock bit", .needs = NOR_SET_INTEL, REQUIRED},
    {"clear_locks_time", FIELD(duration, times.clear_locks), "of all the lock bits", .needs = NOR_SET_INTEL, REQUIRED},
    {"sts_pulse_time", FIELD(time, times.sts_pulse_ps), "STS low, in its pulse modes", .needs = NOR_SET_INTEL | NOR_HAS_READY_PIN, REQUIRED},
    {"protected_program_time", FIELD(time, times.protected_program_ps), "status shown for a program that is refused", .needs = NOR_SET_AMD},
    {"protected_erase_time", FIELD(time, times.protected_erase_ps), "status shown for an erase that is refused", .needs = NOR_SET_AMD},
    {"abort_time", FIELD(time, times.abort_ps), "no valid data after F0h ends an erase or an error", .needs = NOR_SET_AMD},
    {"settle_time", FIELD(time, times.settle_ps), "from the end of an operation until all of DQ is valid", .needs = NOR_QUIRK_DATA_SETTLES, REQUIRED},
    {"protect_time", FIELD(time, times.protect_ps), "the shortest wait that sets a protection bit", .needs = NOR_SET_AMD},
    {"unprotect_time", FIELD(time, times.unprotect_ps), "the shortest wait that erases them all", .needs = NOR_SET_AMD},
    {"password_word_time", FIELD(time, times.password_word_ps), "busy after each word of an unlock", .needs = NOR_HAS_PASSWORD, REQUIRED},
    {"password_check_time", FIELD(time, times.password_check_ps), "busy after a whole unlock", .needs = NOR_HAS_PROTECTION_SETS, REQUIRED},
    {"accelerated_percent", FIELD(count, times.accelerated_percent), "the share of a program time left with VACC",
        .least = 1, .most = 100, .needs = NOR_HAS_ACC, REQUIRED},
    {"accelerated_buffer_time", FIELD(time, times.accelerated_buffer_ps), "typical, with VACC; without it, that share",
        .needs = NOR_HAS_ACC | NOR_HAS_BUFFER_PROGRAM},
    {"glitch_time", FIELD(time, times.glitch_ps), "a shorter pulse starts no write", REQUIRED},

    {"status_program", STATUS(STATUS_PROGRAM, NULL), .heading = "Status flags", .needs = NOR_SET_AMD},
    {"status_erase_window", STATUS(STATUS_ERASE_WINDOW, NULL), .needs = NOR_HAS_ERASE_WINDOW},
    {"status_erase", STATUS(STATUS_ERASE, NULL), .needs = NOR_SET_AMD},
    {"status_suspended_sector", STATUS(STATUS_SUSPENDED, NULL), .needs = NOR_SET_AMD | NOR_HAS_ERASE_SUSPEND},
    {"status_program_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM, NULL), .needs = NOR_SET_AMD | NOR_HAS_ERASE_SUSPEND},
    {"status_program_failed", STATUS(STATUS_PROGRAM_FAILED, NULL), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_erase_failed", STATUS(STATUS_ERASE_FAILED, NULL), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_failed_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM_FAILED, NULL), .needs = NOR_SET_AMD | NOR_HAS_ERASE_SUSPEND, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_buffer_program", STATUS(STATUS_BUFFER, NULL), .needs = NOR_HAS_BUFFER_PROGRAM},
    {"status_buffer_abort", STATUS(STATUS_BUFFER_ABORT, NULL), .needs = NOR_HAS_BUFFER_PROGRAM},

    {"cfi", FIELD(cfi_row, cfi), .heading = "CFI bytes in hexadecimal, from the address in the key", .needs = NOR_HAS_CFI, REQUIRED},
    {"printed_cfi", FIELD(cfi_row, printed_cfi), .heading = "The datasheet's misprints, which the option cfi_geometry=printed shows",
        .needs = NOR_HAS_CFI},
};
/* clang-format on */

enum { TABLE_ROWS = sizeof keys / sizeof *keys };

_Static_assert(TABLE_ROWS + TIMING_PARAMETER_COUNT <= NOR_PART_KEY_LIMIT, "has_key is too short");

size_t nor_key_count(void)
{
    return TABLE_ROWS + TIMING_PARAMETER_COUNT;
}

struct part_key nor_ac_key(enum timing_parameter parameter)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    return (struct part_key){
        .name = nor_timing_key(parameter),
        .kind = &nor_kind_ac_row,
        .offset = offsetof(struct part, ac) + parameter * sizeof(struct ac_row),
        .meaning = row->meaning,
        .heading = row->heading,
        .needs = row->needs,
        .excludes = row->excludes,
        .unless = row->unless,
        .required = row->required,
    };
}

struct part_key nor_key_at(size_t index)
{
    return index < TABLE_ROWS ? keys[index] : nor_ac_key(index - TABLE_ROWS);
}

static bool has_alias(enum timing_parameter parameter, const char *name)
{
    const char *aliases = nor_timing_parameters[parameter].aliases;
    for (struct part_name alias; aliases && nor_name_next(&aliases, " ", &alias);)
        if (nor_same_key(alias.text, name))
            return true;
    return false;
}

size_t nor_key_find(const char *name)
{
    for (size_t index = 0; index < TABLE_ROWS; index++)
        if (nor_same_key(keys[index].name, name))
            return index;
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_same_key(nor_timing_key(parameter), name))
            return TABLE_ROWS + parameter;
    int parameter = 0;
    while (parameter < TIMING_PARAMETER_COUNT && !has_alias(parameter, name))
        parameter++;
    return TABLE_ROWS + parameter;
}

static struct phrase choice_setting(const struct part_key *key, nor_traits traits, bool present)
{
    struct phrase words = {""};
    nor_traits own = 0;
    for (const struct part_choice *choice = key->choices; choice->word; choice++)
        own |= choice->traits & traits;
    for (const struct part_choice *choice = key->choices; choice->word && own; choice++)
        if ((choice->traits & own) == (present ? own : 0))
            nor_text_append(words.text, sizeof words.text, "%s%s", *words.text ? " or " : "",
                            choice->word);
    return *words.text ? nor_phrase("%s = %s", key->name, words.text) : words;
}

struct phrase nor_key_setting(nor_traits traits, bool present)
{
    for (const struct part_key *key = keys; key < keys + TABLE_ROWS; key++) {
        if (key->trait & traits)
            return nor_phrase("%s = %s", key->name, present ? "yes" : "no");
        if (key->choices && *choice_setting(key, traits, present).text)
            return choice_setting(key, traits, present);
    }
    return nor_phrase("another kind of part");
}

void nor_key_clear(size_t index, struct part *part)
{
    struct part_key key = nor_key_at(index);
    void *field = (char *)part + key.offset;
    if (key.kind->clear)
        key.kind->clear(&key, field);
    else
        memset(field, 0, key.kind->field_bytes);
    part->has_key[index] = false;
}
