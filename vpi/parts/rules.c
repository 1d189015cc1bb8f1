#include "parts/rules.h"

#include "parts/cfi.h"

#include <inttypes.h>

/* The sum of all times in a chip erase must stay far below NOR_END_OF_TIME. */
enum { LONGEST_CHIP_ERASE_DAYS = 10, SECONDS_PER_DAY = 86400 };

static void check_packages(const struct draft *draft)
{
    const struct part *part = draft->part;
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++) {
        const struct package_info *info = nor_package_info(package);
        if (part->packages.all >> package & 1 && part->traits & NOR_HAS_BYTE_PIN & ~info->bus)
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

/* Autoselect answers only in the bank that its command went to. */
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
    if (nor_part_has(part, NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM | NOR_HAS_BUFFER_PROGRAM))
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
        (bytes >= 2 && bytes <= NOR_SMALLEST_SECTOR_BYTES && (bytes & (bytes - 1)) == 0))
        return true;
    return nor_source_fail(draft->source, nor_draft_line(draft, key),
                           "%s holds from 2 bytes to %s, and is a power of two", key,
                           nor_size_phrase(NOR_SMALLEST_SECTOR_BYTES).text);
}

/* False if the CFI table cannot be judged. */
static bool check_intel(const struct draft *draft)
{
    const struct part *part = draft->part;
    const struct part_source *source = draft->source;
    unsigned dies = nor_part_dies(part);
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
    if (dies > 1 && (part->sectors.length > 1 || part->sector_count % dies))
        return nor_source_fail(source, nor_draft_blame(draft, "dies", "sectors"),
                               "%u dies need sectors of one size that divide evenly among them",
                               dies);
    return true;
}

void nor_check_rules(struct draft *draft)
{
    check_packages(draft);
    check_ids(draft);
    check_block(draft, "page_size", draft->part->page_bytes);
    if (!check_block(draft, "write_buffer", draft->part->buffer_bytes))
        return;
    if (nor_part_has(draft->part, NOR_SET_AMD))
        check_decoding(draft);
    else if (!check_intel(draft))
        return;
    check_times(draft);
    check_ac_rows(draft);
    if (nor_part_has(draft->part, NOR_HAS_CFI))
        nor_cfi_complete(draft);
}
