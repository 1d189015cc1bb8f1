/*
 * From the word on the left of a line to a key. Vendors give one limit several symbols, and one
 * symbol several meanings: tEHEL is tCPH in most datasheets, and a row of its own on Intel's burst
 * parts. The aliases of timing_table.h list them, and the kind of part decides among the rows.
 *
 * For a word that is no key, a similar key is suggested only if it must mean the same. One letter
 * is all that separates two symbols, so a symbol is never matched by its spelling.
 */
#include "parts/internal.h"

#include <string.h>

static bool applies(enum timing_parameter parameter, const struct part *part)
{
    struct part_key key = nor_ac_key(parameter);
    return nor_key_applies(&key, part);
}

/* Letter case matters only here: Macronix's Tceph is tCPH, and not tCEPH. */
static bool is_spelt_as_alias(const char *symbol)
{
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        const char *aliases = nor_timing_parameters[parameter].aliases;
        for (struct part_name alias; aliases && nor_name_next(&aliases, " ", &alias);)
            if (strcmp(alias.text, symbol) == 0)
                return true;
    }
    return false;
}

static bool is_key_of(enum timing_parameter parameter, const char *symbol)
{
    const char *key = nor_timing_key(parameter);
    return strcmp(key, symbol) == 0 || (nor_same_key(key, symbol) && !is_spelt_as_alias(symbol));
}

/* A limit of this kind of part replaces one of all parts, or one fault would give two messages. */
static bool replaces(enum timing_parameter later, enum timing_parameter earlier)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[later];
    return row->kind != TIMING_OUTPUT && row->needs && !nor_timing_parameters[earlier].needs;
}

struct symbol_rows nor_rows_of_symbol(const char *symbol, const struct part *part)
{
    struct symbol_rows rows = {0};
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (is_key_of(parameter, symbol) && applies(parameter, part))
            return (struct symbol_rows){{parameter}, 1};
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        if (!nor_is_alias(parameter, symbol) || !applies(parameter, part))
            continue;
        if (rows.count && replaces(parameter, rows.list[0]))
            rows.count = 0;
        if (rows.count < NOR_MOST_ROWS_OF_A_SYMBOL)
            rows.list[rows.count++] = parameter;
    }
    return rows;
}

/* ---- Words that are no key ---- */

#define UNCHECKED(what) "is " what ", which the model does not check; leave the line out"

static const struct {
    const char *words;
    const char *advice;
} known[] = {
    {"tWHWH1 tBP tBPG tWPG tWHQV3 tEHQV3 tPROG/W program_time",
     "is the time of a program; give byte_program_time or word_program_time"},
    {"tPROG/PB tWHQV1 tEHQV1 tWHQV2 tEHQV2",
     "is the time of a program; give buffer_program_time or word_program_time"},
    {"tWHWH2 tSE tBE tSER tWHQV4 tEHQV4 tERS/MAB",
     "is the time of an erase; give sector_erase_time"},
    {"tSCE tWHWH3", "is the time of a chip erase; give chip_erase_time"},
    {"tWHQV5 tEHQV5", "is the time to set a lock bit; give set_lock_time"},
    {"tWHQV6 tEHQV6", "is the time to clear the lock bits; give clear_locks_time"},
    {"tESL tSPD tWHRH tEHRH tSUSP/E", "is the time to suspend an erase; give erase_suspend_time"},
    {"tWHRH1 tEHRH1 tSUSP/P", "is the time to suspend a program; give program_suspend_time"},
    {"tSUSP", "is the time to suspend; give erase_suspend_time and program_suspend_time"},
    {"tBAL tTOW", "is the length of the erase window; give erase_window_time"},
    {"tSTS", "is the length of a pulse on STS; give sts_pulse_time"},
    {"tBC/MB", "is the time of a blank check; give blank_check_time"},
    {"tBEFP/W tBEFP/SETUP", "is a time of the factory program; give factory_word_time and "
                            "factory_setup_time"},
    {"blocks block_size sector_size", "is the sector map; give sectors"},
    {"buffer_size write_buffer_size", "is the size of the buffer; give write_buffer"},
    {"vendor_id maker_id", "is the manufacturer's code; give manufacturer_id"},
    {"tVIDR tVID tVHH tVHVPP tPHPHH tRPVHH tVR tR tF tRISE/FALL tFCLK/RCLK",
     UNCHECKED("the time that a voltage takes to rise or fall")},
    {"tVIOS tVCHVCQH tVCQHPH", UNCHECKED("the order in which the supplies come on")},
    {"tRPD tEHSH tEHSL tSHEL tSLEL tSHSL tSLSH",
     UNCHECKED("a time to enter or leave a mode of low power")},
    {"tRPH tREADY2",
     UNCHECKED("a time from the fall of RESET# in an idle part") ", and let tRP "
                                                                 "and tRH add up to it"},
    {"tWHVPL tEHVPL tWHWPL tEHWPL",
     UNCHECKED("a hold of VPP or WP# after a write") "; tQVVL and tQVBL hold them for longer"},
    {"tVHQV tGHVH tGHVL tGLVH tVHGH tWVVL tCHGH tGHCH tGLCH",
     UNCHECKED("a limit of a bus that latches its address in two halves")},
    {"tSET tHOLD", UNCHECKED("a setup or hold of BYTE# around a write")},
    {"tVPPH", UNCHECKED("the time for which VPP may be high")},
    {"tASKW", UNCHECKED("the skew between address lines")},
    {"tBLQX", UNCHECKED("a hold of data after BYTE# falls")},
    {"tWHVH", UNCHECKED("a time from a write to the rise of ADV#")},
};

/* tACC and Taa are symbols; `toggle` and `top_boot` are words. */
static bool is_symbol(const char *name)
{
    const size_t longest = sizeof "tADVLCLKH" - 1;
    size_t length = strcspn(name, " (");
    return (nor_lower(*name) == 't' || strncmp(name, "fC", 2) == 0) && length <= longest &&
           !strchr(name, '_');
}

static bool doubles_a_letter(const char *given, const char *key)
{
    for (int at = 1; given[at]; at++)
        if (nor_lower(given[at]) == nor_lower(given[at - 1]) &&
            nor_same_key(nor_phrase("%.*s%s", at, given, given + at + 1).text, key))
            return true;
    return false;
}

/* The name in small letters, with an underscore between its words and at both ends. */
static struct phrase delimited(const char *name)
{
    struct phrase words = nor_phrase("_%.60s_", name);
    for (char *at = words.text; *at; at++)
        *at = (char)(*at == ' ' || *at == '-' ? '_' : nor_lower(*at));
    return words;
}

/* A short word is the name of a pin or a bit, so one that is nearly right is another one. */
static bool is_misspelt(const char *given, const char *key)
{
    const size_t longest_name_of_a_pin = 3;
    const size_t long_key = 12;
    struct phrase words = delimited(given);
    if (nor_text_distance(words.text, delimited(key).text) > (strlen(key) < long_key ? 1U : 2U))
        return false;
    for (struct part_name word; nor_name_next(&key, "_", &word);)
        if (strlen(word.text) <= longest_name_of_a_pin &&
            !strstr(words.text, delimited(word.text).text))
            return false;
    return true;
}

/* `bypass` is `unlock_bypass`, but `suspend` could be several keys. */
static bool lacks_a_word(const char *given, const char *key)
{
    struct phrase words = delimited(given);
    struct phrase whole = delimited(key);
    const char *second_word = strchr(whole.text + 1, '_');
    const char *after = whole.text + strlen(words.text);
    bool lacks_last = strncmp(whole.text, words.text, strlen(words.text)) == 0 && *after &&
                      strchr(after, '_')[1] == '\0';
    return lacks_last || (strcmp(second_word, words.text) == 0 && strncmp(key, "lacks", 5) != 0);
}

static bool means_the_same(const char *given, const char *key)
{
    if (is_symbol(key))
        return doubles_a_letter(given, key);
    return is_misspelt(given, key) || lacks_a_word(given, key);
}

struct part_advice nor_explain_unknown_key(const char *name, const char *(*directive_at)(size_t))
{
    struct part_advice advice = {""};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (nor_is_listed_in(known[i].words, name)) {
            nor_text_append(advice.text, sizeof advice.text, "%s %s", name, known[i].advice);
            return advice;
        }
    }
    struct phrase similar = {""};
    for (size_t i = 0; i < nor_key_count() || directive_at(i - nor_key_count()); i++) {
        const char *key =
            i < nor_key_count() ? nor_key_at(i).name : directive_at(i - nor_key_count());
        if (means_the_same(name, key))
            nor_text_append(similar.text, sizeof similar.text, "%s%s",
                            *similar.text ? " or " : "the nearest is ", key);
    }
    const char *help = is_symbol(name)
                           ? "`norsim describe --keys` lists the timing parameters, and `tACC as "
                             "SYMBOL = 70 ns` gives one of them your datasheet's symbol"
                           : "`norsim describe` shows a part with its keys";
    nor_text_append(advice.text, sizeof advice.text, "there is no key '%s'; %s%s%s", name,
                    similar.text, *similar.text ? ", and " : "", help);
    return advice;
}
