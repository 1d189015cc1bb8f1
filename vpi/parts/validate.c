/*
 * Three rounds, each of which may rely on those before: the keys that the table in keys.c asks
 * for; the geometry; and the rules that tie keys to each other. A mistake is blamed on a line of
 * this file, also where one of the two keys came through `like`.
 */
#include "parts/validate.h"

#include "parts/rules.h"

#include <inttypes.h>

enum { BURST_ADDRESS_BITS = 20 };

/* ---- Keys ---- */

static struct phrase unmet_need(const struct part_key *key, const struct part *part)
{
    nor_traits lacking = key->needs & ~part->traits;
    if (!lacking && !(key->either & part->traits))
        lacking = key->either & ~NOR_SET_INTEL;
    if (lacking & NOR_HAS_BYTE_PIN)
        lacking |= key->needs & NOR_HAS_BYTE_PIN;
    return lacking ? nor_key_setting(lacking, true)
                   : nor_key_setting(key->excludes & part->traits, false);
}

/* What a part gets from `like` or shares with its family, and cannot use, is dropped. */
static void drop_key(struct draft *draft, size_t index, const struct part_key *key)
{
    struct part *part = draft->part;
    bool says_no = key->trait && !nor_part_has(part, key->trait);
    if (draft->key_lines[index] && !draft->shared[index] && !says_no)
        nor_source_fail(draft->source, draft->key_lines[index], "%s applies only with %s",
                        key->name, unmet_need(key, part).text);
    nor_key_clear(index, part);
}

/* The line of the last key that gives the part one of these traits. */
static uint32_t line_of_traits(const struct draft *draft, nor_traits traits)
{
    uint32_t line = 0;
    for (size_t index = 0; index < nor_key_count(); index++) {
        struct part_key key = nor_key_at(index);
        for (const struct part_choice *choice = key.choices; choice && choice->word; choice++)
            key.trait |= choice->traits;
        if (key.trait & traits && draft->key_lines[index])
            line = draft->key_lines[index];
    }
    return line;
}

static void ask_for_key(const struct draft *draft, size_t index, const struct part_key *key)
{
    uint32_t line = draft->key_lines[index];
    line = line ? line : line_of_traits(draft, key->needs | key->either | key->unless);
    struct phrase meaning = key->meaning ? nor_phrase(" (%s)", key->meaning) : (struct phrase){""};
    struct phrase who = nor_phrase("every part");
    nor_traits features = key->needs & ~(NOR_SET_AMD | NOR_SET_INTEL);
    nor_traits cause = features ? features : key->needs | (key->either & draft->part->traits);
    if (cause)
        who = nor_phrase("a part with %s", nor_key_setting(cause, true).text);
    else if (key->unless)
        who = nor_phrase("a part with %s", nor_key_setting(key->unless, false).text);
    nor_source_fail(draft->source, line, "%s is missing%s; %s needs it%s", key->name, meaning.text,
                    who.text, draft->like_line ? "" : ", or a `like` line to take it from");
}

/*
 * Some part files are older than the key of a trait, and say the same by having or lacking an AC
 * row. The row decides wherever a file speaks of it, and not of the key.
 */
static void infer_trait(struct draft *draft, const char *key, enum timing_parameter parameter,
                        bool if_listed)
{
    struct part *part = draft->part;
    size_t index = nor_key_find(key);
    if (draft->key_lines[index] ||
        (draft->like_line && !nor_draft_line(draft, nor_timing_key(parameter))))
        return;
    nor_key_clear(index, part);
    if (part->ac[parameter].listed == if_listed) {
        part->traits |= nor_key_at(index).trait;
        part->has_key[index] = true;
    }
}

static void check_keys(struct draft *draft)
{
    struct part *part = draft->part;
    infer_trait(draft, "we_controlled_only", T_CP, false);
    infer_trait(draft, "power_needs_reset", T_PS, true);
    for (size_t index = 0; index < nor_key_count(); index++) {
        struct part_key key = nor_key_at(index);
        bool applies = nor_key_applies(&key, part);
        if (!applies && part->has_key[index])
            drop_key(draft, index, &key);
        else if (applies && !part->has_key[index] && key.required && !(part->traits & key.unless))
            ask_for_key(draft, index, &key);
    }
}

/* ---- Geometry ---- */

static bool is_power_of_two(uint64_t number)
{
    return (number & (number - 1)) == 0;
}

static bool check_sectors(const struct draft *draft)
{
    const struct regions *sectors = &draft->part->sectors;
    const struct part_source *source = draft->source;
    uint32_t line = nor_draft_line(draft, "sectors");
    uint64_t total = nor_regions_total(sectors);
    for (unsigned i = 0; i < sectors->length; i++) {
        uint32_t size = sectors->list[i].size;
        if (!is_power_of_two(size) || size < NOR_SMALLEST_SECTOR_BYTES)
            return nor_source_fail(
                source, line, "sectors: a sector's size is a power of two from %s up, not %s",
                nor_size_phrase(NOR_SMALLEST_SECTOR_BYTES).text, nor_size_phrase(size).text);
    }
    if (total > NOR_LARGEST_PART_BYTES)
        return nor_source_fail(
            source, line, "sectors: they add up to %s; the largest part has 2 Gbit, or %s",
            nor_size_phrase(total).text, nor_size_phrase(NOR_LARGEST_PART_BYTES).text);
    uint64_t below = 1;
    while (2 * below <= total)
        below *= 2;
    if (below != total)
        return nor_source_fail(source, line,
                               "sectors: they add up to %s, which is no power of two: that is %s "
                               "over %s, and %s short of %s",
                               nor_size_phrase(total).text, nor_size_phrase(total - below).text,
                               nor_size_phrase(below).text, nor_size_phrase(2 * below - total).text,
                               nor_size_phrase(2 * below).text);
    uint32_t start = 0;
    for (const struct region *at = sectors->list; at < sectors->list + sectors->length; at++) {
        if (start % at->size)
            return nor_source_fail(source, line,
                                   "sectors: one of %s would start at byte %" PRIX32 "h, which is "
                                   "no multiple of its size; list them from address 0 up",
                                   nor_size_phrase(at->size).text, start);
        start += at->count * at->size;
    }
    return true;
}

static void derive_size(struct draft *draft)
{
    struct part *part = draft->part;
    uint32_t size_bytes = (uint32_t)nor_regions_total(&part->sectors);
    uint32_t address_bits = 0;
    bool counts_words = (part->traits & (NOR_HAS_X16 | NOR_HAS_BYTE_SELECT_A0)) == NOR_HAS_X16;
    while ((counts_words ? 2U : 1U) << address_bits < size_bytes)
        address_bits++;
    if (part->size_bytes && part->size_bytes != size_bytes)
        nor_source_fail(draft->source, nor_draft_line(draft, "size"),
                        "size: it is %s, but the sectors add up to %s",
                        nor_size_phrase(part->size_bytes).text, nor_size_phrase(size_bytes).text);
    if (part->address_bits && part->address_bits != address_bits)
        nor_source_fail(draft->source, nor_draft_line(draft, "address_bits"),
                        "address_bits: it is %" PRIu32 ", but %s on an %s bus has %" PRIu32
                        ", from A%" PRIu32 " to A0",
                        part->address_bits, nor_size_phrase(size_bytes).text,
                        nor_part_bus_width(part), address_bits, address_bits - 1);
    part->size_bytes = size_bytes;
    part->address_bits = address_bits;
    part->sector_count = (uint32_t)nor_regions_pieces(&part->sectors);
    part->traits &= ~NOR_HAS_BANKS;
    part->traits |= nor_regions_pieces(&part->banks) > 1 ? NOR_HAS_BANKS : 0;
}

static void scale_time(const struct draft *draft, const char *key, int64_t *time_ps)
{
    if (!draft->like_size_bytes || nor_draft_line(draft, key))
        return;
    for (uint32_t size = draft->like_size_bytes; size < draft->part->size_bytes; size *= 2)
        *time_ps = nor_earlier(2 * *time_ps, NOR_LONGEST_OPERATION_PS);
    for (uint32_t size = draft->like_size_bytes; size > draft->part->size_bytes; size /= 2)
        *time_ps = (*time_ps + 1) / 2;
}

/* A time for the whole chip that comes through `like` grows and shrinks with the chip. */
static void scale_chip_times(struct draft *draft)
{
    struct operation_times *times = &draft->part->times;
    scale_time(draft, "chip_program_time", &times->chip_program_max_ps);
    scale_time(draft, "chip_erase_time", &times->chip_erase.typical_ps);
    scale_time(draft, "chip_erase_time", &times->chip_erase.maximum_ps);
    scale_time(draft, "zeroed_chip_erase_time", &times->zeroed_chip_erase_ps);
}

static void check_pieces(const struct draft *draft, const char *key, const struct regions *pieces)
{
    uint64_t total = nor_regions_total(pieces);
    if (pieces->length && total != draft->part->sector_count)
        nor_source_fail(draft->source, nor_draft_blame(draft, key, "sectors"),
                        "%s holds %" PRIu64 " sectors, but the part has %" PRIu32 "%s", key, total,
                        draft->part->sector_count,
                        nor_draft_line(draft, key) ? "" : "; give that key anew, or as none");
}

static void check_wp_sectors(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct wp_sectors *guarded = &part->wp_sectors;
    enum boot_type boot = nor_part_boot_type(part);
    bool at_the_far_end = (boot == BOOT_TOP && guarded->bottom && !guarded->top) ||
                          (boot == BOOT_BOTTOM && guarded->top && !guarded->bottom);
    if (guarded->bottom + guarded->top > part->sector_count)
        nor_source_fail(draft->source, nor_draft_blame(draft, "wp_sectors", "sectors"),
                        "wp_sectors names more sectors than the part's %" PRIu32,
                        part->sector_count);
    else if (at_the_far_end && nor_draft_line(draft, "sectors") &&
             !nor_draft_line(draft, "wp_sectors"))
        nor_source_fail(draft->source, nor_draft_line(draft, "sectors"),
                        "the boot sectors are at the %s, but wp_sectors comes from a part with "
                        "WP# at the other end; give that key anew",
                        boot == BOOT_TOP ? "top" : "bottom");
}

static void check_geometry(struct draft *draft)
{
    const struct part *part = draft->part;
    if (!check_sectors(draft))
        return;
    derive_size(draft);
    scale_chip_times(draft);
    check_pieces(draft, "banks", &part->banks);
    check_pieces(draft, "protection_groups", &part->groups);
    check_wp_sectors(draft);
    if (nor_part_has(part, NOR_HAS_BURST) && part->address_bits < BURST_ADDRESS_BITS)
        nor_source_fail(draft->source, nor_draft_blame(draft, "sectors", "burst_mode"),
                        "burst_mode takes its configuration from A19-A12, so the part needs "
                        "2 MiB or more");
}

void nor_validate(struct draft *draft)
{
    static void (*const rounds[])(struct draft *) = {check_keys, check_geometry, nor_check_rules};
    const struct part_mistakes *mistakes = draft->source->mistakes;
    unsigned before = mistakes->count;
    for (size_t i = 0; i < sizeof rounds / sizeof *rounds && mistakes->count == before; i++)
        rounds[i](draft);
}
