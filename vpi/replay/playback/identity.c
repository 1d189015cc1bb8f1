/*
 * Holds the recorded chip's ID codes and CFI geometry to the part's.
 *
 * A driver reads a table one word at a time, so the words are collected, and judged together once
 * the host has left the mode. Words that differ from the part's come from another chip, or from
 * the array of a chip that never took the command. If nothing tells which, the verdict waits for
 * the end of the recording, by when the host may have read the array at those addresses.
 */
#include "replay/playback/playback.h"

#include <string.h>

#include "parts/format.h"
#include "parts/load.h"

enum { MANUFACTURER_ID = 0x00, DEVICE_ID = 0x01, EXTENDED_ID = 0x0E };
enum { CFI_REGIONS_END = 0x3D };
enum { MOST_NAMES = 6 };

static const unsigned id_indexes[] = {MANUFACTURER_ID, DEVICE_ID, EXTENDED_ID, EXTENDED_ID + 1};

/* ---- Whether a part has these words ---- */

static bool shows(const struct table_word *word, unsigned value)
{
    return !((word->value ^ value) & word->known);
}

/* Makers differ in what the upper byte of their own code shows. */
static bool id_fits(const struct part *part, unsigned index, const struct table_word *word)
{
    if (index == MANUFACTURER_ID)
        return !((word->value ^ part->manufacturer_id) & word->known & 0xFF);
    if (index == DEVICE_ID)
        return shows(word, part->device_id.words[0]);
    return (index & ~1U) != EXTENDED_ID || part->device_id.length == 1 ||
           shows(word, part->device_id.words[1 + index % 2]);
}

static bool is_boot_flag(unsigned flag)
{
    return flag == CFI_BOTTOM_BOOT || flag == CFI_TOP_BOOT;
}

/* The two differ only in the sector that WP# guards. */
static bool is_uniform_flag(unsigned flag)
{
    return flag == CFI_UNIFORM_BOTTOM_WP || flag == CFI_UNIFORM_TOP_WP;
}

/* An AMD-style table may list the same regions for both boot ends, and tell them by a flag. */
static bool is_geometry(const struct part *part, unsigned index, const struct table_word *word)
{
    unsigned flag = word->value & 0xFF;
    if (index == (part->cfi[CFI_PRIMARY_TABLE] & 0xFFU) + CFI_AMD_BOOT_TYPE)
        return nor_part_has(part, NOR_SET_AMD) &&
               (is_boot_flag(flag) ||
                (is_uniform_flag(flag) && is_boot_flag(part->cfi[index] & 0xFF)));
    return index == CFI_SIZE || (index >= CFI_REGION_COUNT && index < CFI_REGIONS_END);
}

static bool is_qry(unsigned index)
{
    return index >= CFI_QRY && index < CFI_QRY + 3;
}

/* A real chip may give what its datasheet prints, or what the part file has corrected that to. */
static bool cfi_fits(const struct part *part, unsigned index, const struct table_word *word)
{
    const uint16_t entries[] = {part->cfi[index], part->reported_cfi[index],
                                part->printed_cfi[index]};
    if (!(part->cfi[index] & NOR_CFI_LISTED) || !(is_qry(index) || is_geometry(part, index, word)))
        return true;
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
        if (entries[i] & NOR_CFI_LISTED && !((word->value ^ entries[i]) & word->known & 0xFF))
            return true;
    return false;
}

static bool word_fits(const struct part *part, const struct recorded_table *table, unsigned index)
{
    const struct table_word *word = &table->words[index];
    return table->source == SOURCE_ID ? id_fits(part, index, word) : cfi_fits(part, index, word);
}

/* The first word from this one on that is not the part's, or TABLE_WORDS. */
static unsigned next_difference(const struct part *part, const struct recorded_table *table,
                                unsigned index)
{
    while (index < TABLE_WORDS && word_fits(part, table, index))
        index++;
    return index;
}

static bool table_fits(const struct part *part, const struct recorded_table *table)
{
    return next_difference(part, table, 0) == TABLE_WORDS &&
           (table->source == SOURCE_ID || nor_part_has(part, NOR_HAS_CFI));
}

/* ---- The built-in parts that fit ---- */

struct candidates {
    unsigned count;
    char names[MOST_NAMES * (NOR_PART_NAME_BYTES + 2) + 32];
};

/* Names the first speed grade of each chip. It must fit the other table too, if that was read. */
static struct candidates find_candidates(const struct identity *identity)
{
    struct candidates found = {0};
    char chips[MOST_NAMES][NOR_PART_NAME_BYTES];
    struct part *part;
    for (size_t i = 0; (part = nor_part_load_at(i, &(struct part_mistakes){0})); i++) {
        bool is_new = found.count <= MOST_NAMES && table_fits(part, &identity->ids) &&
                      (!identity->cfi.was_read || table_fits(part, &identity->cfi)) &&
                      nor_part_has(part, NOR_SET_AMD) == nor_chip_has(identity->chip, NOR_SET_AMD);
        for (unsigned named = 0; is_new && named < found.count; named++)
            is_new = strcmp(chips[named], part->chip) != 0;
        if (is_new && found.count < MOST_NAMES) {
            memcpy(chips[found.count], part->chip, NOR_PART_NAME_BYTES);
            nor_text_append(found.names, sizeof found.names, "%s%s", found.count ? ", " : "",
                            part->name);
        } else if (is_new) {
            nor_text_append(found.names, sizeof found.names, " and others");
        }
        found.count += is_new;
        nor_part_free(part);
    }
    return found;
}

/* ---- Verdicts ---- */

static bool repeats_array(const struct identity *identity, const struct table_word *word)
{
    const struct array *array = &identity->chip->array;
    return nor_inferred_has_seen(identity->inferred, word->address) &&
           shows(word, nor_array_location(array, word->address, word->known <= 0xFF));
}

static bool shows_array(const struct identity *identity, const struct recorded_table *table)
{
    const struct part *part = identity->chip->part;
    bool has_repeat = false;
    for (unsigned i = next_difference(part, table, 0); i < TABLE_WORDS;
         i = next_difference(part, table, i + 1)) {
        const struct table_word *word = &table->words[i];
        if (repeats_array(identity, word))
            has_repeat = true;
        else if (nor_inferred_has_seen(identity->inferred, word->address))
            return false;
    }
    return has_repeat;
}

/* Every CFI table begins with "QRY", and every manufacturer's code has odd parity. */
static bool is_no_table(const struct part *part, const struct recorded_table *table)
{
    const struct table_word *maker = &table->words[MANUFACTURER_ID];
    const struct table_word *device = &table->words[DEVICE_ID];
    if (table->source == SOURCE_CFI)
        return is_qry(next_difference(part, table, 0));
    return (maker->known & 0xFF) == 0xFF && !__builtin_parity(maker->value & 0xFF) &&
           !word_fits(part, table, MANUFACTURER_ID) &&
           !(device->known && word_fits(part, table, DEVICE_ID));
}

static struct phrase describe_ids(const struct recorded_table *table, const struct part *part)
{
    struct phrase text = {""};
    const unsigned own[] = {part ? part->manufacturer_id : 0, part ? part->device_id.words[0] : 0,
                            part ? part->device_id.words[1] : 0,
                            part ? part->device_id.words[2] : 0};
    for (unsigned i = 0; i < (part ? 1 + part->device_id.length : 4); i++) {
        const struct table_word *word = &table->words[id_indexes[i]];
        if (word->known)
            nor_text_append(text.text, sizeof text.text, "%s%02Xh", *text.text ? " " : "",
                            (part ? own[i] : word->value) & word->known & (i ? 0xFFFF : 0xFF));
    }
    return text;
}

static struct phrase describe_difference(const struct part *part,
                                         const struct recorded_table *table)
{
    unsigned index = next_difference(part, table, 0);
    if (table->source == SOURCE_ID)
        return nor_phrase("the chip's ID codes read %s, and those of %s are %s",
                          describe_ids(table, NULL).text, part->name,
                          describe_ids(table, part).text);
    uint16_t own = nor_part_cfi_answer(part, index);
    return nor_phrase("the chip's CFI entry %02Xh (%s) reads %02Xh, and that of %s is %02Xh", index,
                      is_qry(index)             ? "\"QRY\""
                      : index == CFI_SIZE       ? "the size"
                      : index < CFI_REGIONS_END ? "the erase regions"
                                                : "the boot end",
                      table->words[index].value & 0xFF, part->name, own & 0xFF);
}

/* NULL if at least one of the words that differ was read for certain. */
static const char *uncertainty_of(const struct part *part, const struct recorded_table *table)
{
    const char *uncertainty = NULL;
    for (unsigned i = next_difference(part, table, 0); i < TABLE_WORDS;
         i = next_difference(part, table, i + 1))
        if (!(uncertainty = table->words[i].uncertainty))
            break;
    return uncertainty;
}

static void report(const struct identity *identity, const struct recorded_table *table,
                   enum message_id id, const char *verdict, const char *names)
{
    const struct chip *chip = identity->chip;
    const struct table_word *word = &table->words[next_difference(chip->part, table, 0)];
    const char *uncertainty = uncertainty_of(chip->part, table);
    struct origin at = {.time_ps = word->end_ps, .cycle = &word->cycle};
    struct phrase text = describe_difference(chip->part, table);
    if (uncertainty)
        nor_log_uncertain(chip->log, at, id, "%s; but %s", text.text, uncertainty);
    else
        nor_log_at(chip->log, at, id, "%s; %s%s", text.text, verdict, names);
}

/* Doubtful words must not choose among the verdicts, once a certain one differs. */
static void drop_doubtful_words(struct recorded_table *table)
{
    for (unsigned i = 0; i < TABLE_WORDS; i++)
        if (table->words[i].uncertainty)
            table->words[i] = (struct table_word){0};
}

static void report_other_chip(struct identity *identity, struct recorded_table *table, bool is_last)
{
    const struct part *part = identity->chip->part;
    const struct table_word *maker = &table->words[MANUFACTURER_ID];
    bool only_maker_differs =
        table->source == SOURCE_ID && next_difference(part, table, DEVICE_ID) == TABLE_WORDS;
    struct candidates found = {0};
    if (!only_maker_differs || table->words[DEVICE_ID].known)
        found = find_candidates(identity);
    if (!found.count && !is_last) {
        table->awaits_end = true;
        return;
    }
    table->was_reported = true;
    if (found.count)
        report(identity, table, ID_WRONG_CHIP, "it could be ", found.names);
    else if (!only_maker_differs)
        report(identity, table, ID_WRONG_CHIP, "no built-in part fits it", "");
    else
        nor_log_at(identity->chip->log, (struct origin){maker->end_ps, .cycle = &maker->cycle},
                   ID_OTHER_CHIP, "the chip's manufacturer code is %02Xh, and that of %s is %02Xh",
                   maker->value & 0xFF, part->name, part->manufacturer_id & 0xFF);
}

static void judge(struct identity *identity, struct recorded_table *table, bool is_last)
{
    const struct part *part = identity->chip->part;
    bool is_due = table->has_news || (table->awaits_end && is_last);
    table->has_news = false;
    if (!is_due || table->was_reported || table_fits(part, table))
        return;
    bool is_doubtful = uncertainty_of(part, table) != NULL;
    if (!is_doubtful)
        drop_doubtful_words(table);
    if (shows_array(identity, table))
        report(identity, table, ID_NO_ANSWER,
               "that is array data, so the chip has not accepted the command", "");
    else if (is_no_table(part, table))
        report(identity, table, ID_NO_ANSWER,
               "no chip gives that answer, so this one seems not to have accepted the command", "");
    else if (is_doubtful)
        report(identity, table, ID_WRONG_CHIP, "", "");
    else {
        report_other_chip(identity, table, is_last);
        return;
    }
    /* These words say nothing about which chip it is, and the next query may be answered. */
    *table = (struct recorded_table){.source = table->source};
}

void nor_identity_judge(struct identity *identity, bool is_last)
{
    judge(identity, &identity->ids, is_last);
    judge(identity, &identity->cfi, is_last);
}

/* ---- Collecting ---- */

void nor_identity_init(struct identity *identity, const struct chip *chip,
                       const struct inferred_contents *inferred)
{
    *identity = (struct identity){
        .chip = chip, .inferred = inferred, .ids.source = SOURCE_ID, .cfi.source = SOURCE_CFI};
}

/* The part says where its tables repeat, by the bits that it leaves unspecified. */
static uint32_t index_of(const struct chip *chip, const struct read *read)
{
    uint32_t word = read->address % nor_chip_partition_bytes(chip) >> nor_chip_pin_shift(chip);
    if (nor_chip_has_status_register(chip))
        return word;
    return read->reading.source == SOURCE_ID ? word & chip->part->id_bits : word % TABLE_WORDS;
}

void nor_identity_take_read(struct identity *identity, const struct read *read,
                            struct recorded_dq seen)
{
    const struct chip *chip = identity->chip;
    struct recorded_table *table =
        read->reading.source == SOURCE_ID ? &identity->ids : &identity->cfi;
    uint32_t index = index_of(chip, read);
    uint16_t known = seen.known & ~read->reading.unknown;
    bool is_upper_byte = nor_chip_pin_shift(chip) && read->address % 2;
    if (index >= TABLE_WORDS || !known || is_upper_byte)
        return;
    struct table_word *word = &table->words[index];
    bool keeps_difference = !word->uncertainty && !word_fits(chip->part, table, index);
    if (keeps_difference || (word->known && !word->uncertainty && seen.uncertainty))
        return;
    *word = (struct table_word){seen.value & known, known,       read->address,
                                read->end_ps,       read->cycle, seen.uncertainty};
    table->was_read = table->has_news = true;
}
