/*
 * Checks a part as a whole and derives its remaining fields, because the model trusts what it is
 * given. Each pass runs only if the earlier ones found no mistake: the keys that keys.c requires or
 * rules out, the geometry, the inherited values that follow a key, the rules between keys, and the
 * doubts. A mistake is reported at a line of the part's own file, even if one of the two keys that
 * disagree is inherited.
 */
#include "parts/internal.h"

#include <inttypes.h>

enum { BURST_ADDRESS_BITS = 20 };

/* The sum of all times in a chip erase must stay far below NOR_END_OF_TIME. */
enum { LONGEST_CHIP_ERASE_DAYS = 10, SECONDS_PER_DAY = 86400 };

/* ---- Keys ---- */

static struct phrase unmet_need(const struct part_key *key, const struct part *part)
{
    nor_traits lacking = nor_traits_select(key->needs, &part->traits, false);
    if (!lacking && !nor_part_has_any(part, key->either))
        lacking = nor_traits_among(key->either, NOR_SET_INTEL, false);
    return lacking ? nor_key_setting(lacking, true)
                   : nor_key_setting(nor_part_has_any(part, key->excludes), false);
}

/* Drops a key that does not apply. It is a mistake only if it was written for this very part. */
static void drop_key(struct draft *draft, size_t index, const struct part_key *key)
{
    struct part *part = draft->part;
    bool says_no = key->trait && !nor_part_has(part, key->trait);
    if (draft->key_lines[index] && !draft->shared[index] && !says_no)
        nor_source_fail(draft->source, draft->key_lines[index], "%s applies only with %s",
                        key->name, unmet_need(key, part).text);
    nor_key_clear(index, part);
}

/* The line of the last key that gives the part a trait which bears on `needed`. */
static uint32_t line_of_traits(const struct draft *draft, const struct part_key *needed)
{
    uint32_t line = 0;
    for (size_t index = 0; index < nor_key_count(); index++) {
        struct part_key key = nor_key_at(index);
        if (draft->key_lines[index] &&
            (nor_key_decides(&key, needed->needs) || nor_key_decides(&key, needed->either) ||
             nor_key_decides(&key, needed->unless)))
            line = draft->key_lines[index];
    }
    return line;
}

static void ask_for_key(const struct draft *draft, size_t index, const struct part_key *key)
{
    uint32_t line = draft->key_lines[index];
    line = line ? line : line_of_traits(draft, key);
    struct phrase meaning = key->meaning ? nor_phrase(" (%s)", key->meaning) : (struct phrase){""};
    struct phrase who = nor_phrase("every part");
    nor_traits features =
        nor_traits_among(key->needs, NOR_TRAITS(NOR_SET_AMD, NOR_SET_INTEL), false);
    nor_traits cause = features     ? features
                       : key->needs ? key->needs
                                    : nor_part_has_any(draft->part, key->either);
    if (cause)
        who = nor_phrase("a part with %s", nor_key_setting(cause, true).text);
    else if (key->unless)
        who = nor_phrase("a part with %s", nor_key_setting(key->unless, false).text);
    nor_source_fail(draft->source, line, "%s is missing%s; %s needs it%s", key->name, meaning.text,
                    who.text, draft->like_line ? "" : ", or a `like` line to take it from");
}

/*
 * A part file that is older than a trait's key expresses the trait by having or lacking an AC row.
 * So the row decides the trait, unless the file gives the key or inherits the row through `like`.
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
        part->traits.has[nor_key_at(index).trait] = true;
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
        else if (applies && !part->has_key[index] && key.required &&
                 !nor_part_has_any(part, key.unless))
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
                               "sectors: they add up to %s, which is not a power of two: that is "
                               "%s over %s, and %s short of %s",
                               nor_size_phrase(total).text, nor_size_phrase(total - below).text,
                               nor_size_phrase(below).text, nor_size_phrase(2 * below - total).text,
                               nor_size_phrase(2 * below).text);
    uint32_t start = 0;
    for (const struct region *at = sectors->list; at < sectors->list + sectors->length; at++) {
        if (start % at->size)
            return nor_source_fail(
                source, line,
                "sectors: one of %s would start at byte %" PRIX32
                "h, which is not a multiple of its size; list them from address 0 up",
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
    bool counts_words =
        nor_part_has(part, NOR_HAS_X16) && !nor_part_has(part, NOR_HAS_BYTE_SELECT_A0);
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
    part->traits.has[NOR_HAS_BANKS] = nor_regions_pieces(&part->banks) > 1;
    part->traits.has[NOR_HAS_PARTITIONS] = part->partitions > 1;
    part->traits.has[NOR_HAS_WAIT] = nor_part_has(part, NOR_INTEL_BURST);
}

static void scale_time(const struct draft *draft, const char *key, int64_t *time_ps)
{
    if (!draft->like->size_bytes || nor_draft_line(draft, key))
        return;
    for (uint32_t size = draft->like->size_bytes; size < draft->part->size_bytes; size *= 2)
        *time_ps = nor_earlier(2 * *time_ps, NOR_LONGEST_OPERATION_PS);
    for (uint32_t size = draft->like->size_bytes; size > draft->part->size_bytes; size /= 2)
        *time_ps = (*time_ps + 1) / 2;
}

/* An inherited time for the whole chip is scaled with the chip's size. */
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
                        nor_draft_line(draft, key) ? ""
                                                   : "; give that key again, or set it to none");
}

/* Like a sector, a block is a power of two in size, and starts at a multiple of that size. */
static void check_blocks(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct regions *blocks = &part->blocks;
    uint32_t line = nor_draft_blame(draft, "blocks", "sectors");
    if (!blocks->length)
        return;
    if (nor_regions_total(blocks) != part->size_bytes) {
        nor_source_fail(draft->source, line, "blocks: they add up to %s, but the sectors to %s",
                        nor_size_phrase(nor_regions_total(blocks)).text,
                        nor_size_phrase(part->size_bytes).text);
        return;
    }
    uint32_t start = 0;
    for (const struct region *at = blocks->list; at < blocks->list + blocks->length; at++) {
        if (part->sectors.length > 1 || at->size < part->sectors.list[0].size ||
            !is_power_of_two(at->size) || start % at->size) {
            nor_source_fail(draft->source, line,
                            "blocks: one of %s at byte %" PRIX32 "h does not fit; a block holds a "
                            "power of two of equal sectors, and starts at a multiple of its size",
                            nor_size_phrase(at->size).text, start);
            return;
        }
        start += at->count * at->size;
    }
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
                        "the boot sectors are at the %s, but wp_sectors comes from a part with WP# "
                        "at the other end; give that key again",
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
    check_blocks(draft);
    check_wp_sectors(draft);
    if (nor_part_has(part, NOR_AMD_BURST) && part->address_bits < BURST_ADDRESS_BITS)
        nor_source_fail(draft->source, nor_draft_blame(draft, "sectors", "burst_mode"),
                        "burst_mode takes its configuration from A19-A12, so the part needs "
                        "2 MiB or more");
}

/* ---- Rules between keys ---- */

static void check_packages(const struct draft *draft)
{
    const struct part *part = draft->part;
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++) {
        const struct package_info *info = nor_package_info(package);
        if (nor_part_comes_in(part, package) &&
            nor_traits_among(nor_part_has_any(part, NOR_BOTH_WIDTHS), info->bus, false))
            nor_source_fail(draft->source, nor_draft_blame(draft, "packages", "bus"),
                            "%s has no pins for an %s bus; give other packages, or none",
                            info->name, nor_part_bus_width(part));
    }
}

static void check_ids(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct device_id *id = &part->device_id;
    if (nor_part_has(part, NOR_HAS_X16))
        return;
    if (part->manufacturer_id > UINT8_MAX)
        nor_source_fail(draft->source, nor_draft_blame(draft, "manufacturer_id", "bus"),
                        "manufacturer_id has more than the 8 bits of an x8 bus");
    if ((id->words[0] | id->words[1] | id->words[2]) > UINT8_MAX)
        nor_source_fail(draft->source, nor_draft_blame(draft, "device_id", "bus"),
                        "device_id has more than the 8 bits of an x8 bus");
}

static void check_pins_exist(const struct draft *draft, const char *key, uint32_t pins)
{
    if (pins >> draft->part->address_bits)
        nor_source_fail(draft->source, nor_draft_blame(draft, key, "sectors"),
                        "%s goes above the part's highest pin, A%" PRIu32, key,
                        draft->part->address_bits - 1);
}

static void need_id_pins(const struct draft *draft, bool wanted, const char *key, uint32_t pins,
                         const char *pin_names)
{
    if (wanted && pins & ~draft->part->id_bits)
        nor_source_fail(draft->source, nor_draft_blame(draft, "id_decode", key),
                        "id_decode must hold %s for this part's %s", pin_names, key);
}

static uint64_t first_bank_bytes(const struct part *part)
{
    uint64_t bytes = 0;
    uint32_t sectors_left = part->banks.list[0].size;
    for (const struct region *region = part->sectors.list; sectors_left > 0; region++) {
        uint32_t taken = region->count < sectors_left ? region->count : sectors_left;
        bytes += (uint64_t)taken * region->size;
        sectors_left -= taken;
    }
    return bytes;
}

/* Autoselect answers only in the bank to which its command was written. */
static void check_first_bank(const struct draft *draft)
{
    const struct part *part = draft->part;
    uint64_t unlock_byte = (uint64_t)part->unlock_addresses[0] << nor_part_has(part, NOR_HAS_X16);
    if (nor_part_has(part, NOR_HAS_BANKS) && unlock_byte >= first_bank_bytes(part))
        nor_source_fail(draft->source, nor_draft_blame(draft, "banks", "unlock_addresses"),
                        "the first bank ends before the unlock address %" PRIX32
                        "h, so its IDs could not be read",
                        part->unlock_addresses[0]);
}

static void check_decoding(const struct draft *draft)
{
    const struct part *part = draft->part;
    uint32_t unlock_pins = part->unlock_addresses[0] | part->unlock_addresses[1];
    check_pins_exist(draft, "unlock_decode", part->unlock_bits);
    check_pins_exist(draft, "cfi_decode", part->query_bits);
    check_pins_exist(draft, "id_decode", part->id_bits);
    if (part->unlock_bits && unlock_pins & ~part->unlock_bits)
        nor_source_fail(draft->source, nor_draft_blame(draft, "unlock_addresses", "unlock_decode"),
                        "unlock_addresses has bits outside unlock_decode; give the addresses of "
                        "word mode, and the pins that the datasheet compares");
    check_first_bank(draft);
    need_id_pins(draft, true, "device_id", 0x01, "A0");
    need_id_pins(draft, part->device_id.length == 3, "device_id", 0x0E, "A3-A1");
    need_id_pins(draft, nor_part_has(part, NOR_HAS_VID_PROTECT), "vid_protect", 0x02, "A1");
    need_id_pins(draft, nor_part_has(part, NOR_HAS_COMMAND_PROTECT), "command_protect", 0x02, "A1");
    need_id_pins(draft, nor_part_has(part, NOR_HAS_UNPROTECT_ALL), "command_unprotect", 0x40, "A6");
    need_id_pins(draft, nor_part_has(part, NOR_HAS_SECURED_SILICON), "secured_silicon", 0x02, "A1");
    need_id_pins(draft, nor_part_has(part, NOR_HAS_PPB), "ppb", 0x5A, "A6, A4, A3 and A1");
}

static void need_time(const struct draft *draft, const char *trait_key, const char *time_key)
{
    const struct part *part = draft->part;
    if (nor_part_has(part, nor_key_at(nor_key_find(trait_key)).trait) &&
        !part->has_key[nor_key_find(time_key)])
        nor_source_fail(draft->source, nor_draft_blame(draft, trait_key, time_key),
                        "%s is missing; a part with %s = yes needs it", time_key, trait_key);
}

static void check_chip_erase(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct operation_times *times = &part->times;
    const struct duration *program =
        nor_part_has(part, NOR_HAS_X16) ? &times->word_program : &times->byte_program;
    double longest_ps = (double)part->sector_count * (double)times->sector_erase.maximum_ps;
    if (nor_part_has(part, NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM))
        longest_ps += (double)(UINT32_C(1) << part->address_bits) * (double)program->maximum_ps;
    if (nor_part_has(part,
                     NOR_TRAITS(NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM, NOR_HAS_BUFFER_PROGRAM)))
        longest_ps += (double)part->size_bytes / part->buffer_bytes *
                      (double)times->buffer_program.maximum_ps;
    if (longest_ps > (double)(NOR_S * SECONDS_PER_DAY * LONGEST_CHIP_ERASE_DAYS))
        nor_source_fail(draft->source, nor_draft_blame(draft, "sector_erase_time", "sectors"),
                        "erasing every sector could take over %d days; check the units of the "
                        "erase and program times",
                        LONGEST_CHIP_ERASE_DAYS);
    if (times->zeroed_chip_erase_ps > times->chip_erase.maximum_ps)
        nor_source_fail(draft->source,
                        nor_draft_blame(draft, "zeroed_chip_erase_time", "chip_erase_time"),
                        "zeroed_chip_erase_time needs a chip_erase_time whose maximum is not "
                        "under it");
}

static void check_times(const struct draft *draft)
{
    need_time(draft, "command_protect", "protect_time");
    need_time(draft, "command_unprotect", "unprotect_time");
    need_time(draft, "ppb", "protect_time");
    need_time(draft, "ppb", "unprotect_time");
    need_time(draft, "f0_aborts_erase", "abort_time");
    if (!draft->part->times.accelerated_program.maximum_ps ||
        nor_part_has(draft->part, NOR_HAS_BUFFER_PROGRAM))
        need_time(draft, "acc_pin", "accelerated_percent");
    check_chip_erase(draft);
}

static void check_ac_row(const struct draft *draft, enum timing_parameter parameter)
{
    const struct timing_parameter_info *info = &nor_timing_parameters[parameter];
    const struct ac_row *row = &draft->part->ac[parameter];
    const char *key = nor_timing_key(parameter);
    if (info->is_never_zero && (row->ps == 0 || row->slow_clock_ps == 0))
        nor_source_fail(draft->source, nor_draft_line(draft, key), "%s cannot be 0", key);
    if (!info->inside)
        return;
    const struct ac_row *outer = &draft->part->ac[nor_timing_index(info->inside)];
    const char *outer_key = nor_timing_key(nor_timing_index(info->inside));
    if (row->ps > outer->ps || row->slow_clock_ps > outer->slow_clock_ps)
        nor_source_fail(draft->source, nor_draft_blame(draft, key, outer_key),
                        "%s cannot be longer than %s", key, outer_key);
}

static void check_ac_rows(const struct draft *draft)
{
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (draft->part->ac[parameter].listed)
            check_ac_row(draft, parameter);
    int64_t pulse_ps = draft->part->ac[T_WP].ps;
    if (pulse_ps && draft->part->times.glitch_ps > pulse_ps)
        nor_source_fail(draft->source, nor_draft_blame(draft, "glitch_time", "tWP"),
                        "glitch_time is longer than tWP, so that a legal write would be ignored");
}

static bool check_block(const struct draft *draft, const char *key, uint32_t bytes)
{
    if (!draft->part->has_key[nor_key_find(key)] ||
        (bytes >= 2 && bytes <= NOR_SMALLEST_SECTOR_BYTES && is_power_of_two(bytes)))
        return true;
    return nor_source_fail(draft->source, nor_draft_line(draft, key),
                           "%s holds from 2 bytes to %s, and is a power of two", key,
                           nor_size_phrase(NOR_SMALLEST_SECTOR_BYTES).text);
}

static bool check_division(const struct draft *draft, const char *key, unsigned pieces)
{
    const struct part *part = draft->part;
    return pieces <= 1 || (part->sectors.length == 1 && part->sector_count % pieces == 0) ||
           nor_source_fail(draft->source, nor_draft_blame(draft, key, "sectors"),
                           "%u %s need sectors of one size that divide evenly among them", pieces,
                           key);
}

static bool check_one_die(const struct draft *draft, const char *key)
{
    const struct part *part = draft->part;
    struct part_key row = nor_key_at(nor_key_find(key));
    bool has = row.trait ? nor_part_has(part, row.trait) : part->has_key[nor_key_find(key)];
    return !has || nor_part_dies(part) == 1 ||
           nor_source_fail(draft->source, nor_draft_blame(draft, "dies", key),
                           "%s is modelled only for a part of one die", key);
}

/* Returns false if the dies are so wrong that the CFI table cannot be checked. */
static bool check_dies(const struct draft *draft)
{
    static const char *const keys[] = {
        "block_erase",   "security_id",       "partitions", "configuration_register",
        "otp_registers", "burst_mode",        "banks",      "protection_groups",
        "ppb",           "command_unprotect", "abort_time", "cancel_time"};
    bool is_good = check_division(draft, "dies", nor_part_dies(draft->part)) &&
                   check_division(draft, "partitions", draft->part->partitions);
    for (size_t i = 0; i < sizeof keys / sizeof *keys && is_good; i++)
        is_good = check_one_die(draft, keys[i]);
    return is_good;
}

static void check_intel(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct part_source *source = draft->source;
    if (!nor_part_has(part, NOR_HAS_X16))
        nor_source_fail(source, nor_draft_blame(draft, "bus", "command_set"),
                        "command_set = intel needs a bus of x16 or x8/x16");
    if (!nor_part_has(part, NOR_HAS_CFI))
        nor_source_fail(source, nor_draft_blame(draft, "cfi_query", "command_set"),
                        "command_set = intel needs cfi_query = yes");
    if (!nor_part_has(part, NOR_HAS_ERASE_SUSPEND))
        nor_source_fail(source, nor_draft_blame(draft, "erase_suspend", "command_set"),
                        "command_set = intel needs erase_suspend = yes");
    if (part->device_id.length > 1)
        nor_source_fail(source, nor_draft_blame(draft, "device_id", "command_set"),
                        "with command_set = intel, device_id is one word");
}

static void check_bursts(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct part_source *source = draft->source;
    check_block(draft, "word_line", part->bursts.word_line_bytes);
    if (part->bursts.least_latency_count > part->bursts.most_latency_count)
        nor_source_fail(source, nor_draft_blame(draft, "least_latency_count", "most_latency_count"),
                        "least_latency_count is above most_latency_count");
    if (nor_part_has(part, NOR_TRAITS(NOR_HAS_WAIT, NOR_HAS_READY_PIN)))
        nor_source_fail(source, nor_draft_blame(draft, "ready_pin", "burst_mode"),
                        "with command_set = intel, a part has STS or WAIT, and not both; give "
                        "ready_pin or burst_mode as no");
    if (nor_part_has(part, NOR_HAS_WAIT) && !nor_part_has(part, NOR_HAS_READ_CONFIGURATION))
        nor_source_fail(source, nor_draft_blame(draft, "configuration_register", "burst_mode"),
                        "with command_set = intel, burst_mode needs configuration_register = yes");
    else if (nor_part_has(part, NOR_HAS_WAIT) && part->configuration_at_reset < 0x8000)
        nor_source_fail(source, nor_draft_line(draft, "configuration_at_reset"),
                        "configuration_at_reset must have bit 15 set, for asynchronous mode");
}

static void check_rules(struct draft *draft)
{
    check_bursts(draft);
    check_packages(draft);
    check_ids(draft);
    check_block(draft, "page_size", draft->part->page_bytes);
    if (!check_block(draft, "write_buffer", draft->part->buffer_bytes))
        return;
    if (nor_part_has(draft->part, NOR_SET_AMD))
        check_decoding(draft);
    else
        check_intel(draft);
    if (!check_dies(draft))
        return;
    if (nor_part_has(draft->part, NOR_HAS_MULTI_WORD_PROGRAM) && draft->part->buffer_bytes < 8)
        nor_source_fail(draft->source, nor_draft_blame(draft, "write_buffer", "multi_word_program"),
                        "multi_word_program needs a write_buffer of 8 bytes or more");
    check_times(draft);
    check_ac_rows(draft);
    if (!nor_part_has(draft->part, NOR_HAS_CFI))
        return;
    nor_cfi_complete(draft);
    nor_cfi_settle_features(draft);
    nor_cfi_drop_stale_reports(draft);
}

void nor_validate(struct draft *draft)
{
    static void (*const passes[])(struct draft *) = {check_keys, check_geometry, nor_follow_keys,
                                                     check_rules, nor_raise_doubts};
    const struct part_mistakes *mistakes = draft->source->mistakes;
    unsigned before = mistakes->count;
    for (size_t i = 0; i < sizeof passes / sizeof *passes && mistakes->count == before; i++)
        passes[i](draft);
}
