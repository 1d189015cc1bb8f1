/*
 * The keys that a chip's CFI table decides: the geometry, the bus, the supply, rough times and some
 * features. Where the table says just what the `like` part's says, that part's keys are kept,
 * because its datasheet knows more than CFI does.
 */
#include <inttypes.h>

#include "cli/describe.h"

enum { MOST_REGIONS = (NOR_SHORT_CFI_ENTRIES - CFI_REGIONS) / CFI_REGION_BYTES, LARGEST_LOG2 = 28 };
enum { INTEL_PARTITION_COUNT = 3 };

/* Address 0 stands for a field that the table lacks. */
static bool has_byte(const struct probed_chip *chip, unsigned address)
{
    return address && chip->table[address];
}

static unsigned byte_at(const struct probed_chip *chip, unsigned address)
{
    return nor_cfi_byte(chip->table, address);
}

static bool is_amd(const struct probed_chip *chip)
{
    return nor_part_has(chip->like, NOR_SET_AMD);
}

static unsigned amd_address(const struct probed_chip *chip, enum cfi_amd_offset offset)
{
    return is_amd(chip) ? nor_cfi_amd_address(chip->table, offset) : 0;
}

static unsigned intel_address(const struct probed_chip *chip, enum cfi_intel_offset offset)
{
    return is_amd(chip) ? 0 : nor_cfi_intel_address(chip->table, offset);
}

/* Whether the dump has this byte, and the `like` part would answer otherwise. */
static bool differs(const struct probed_chip *chip, unsigned address)
{
    return has_byte(chip, address) &&
           chip->table[address] != nor_part_cfi_answer(chip->like, address);
}

/* ---- Sectors ---- */

struct map {
    struct region list[MOST_REGIONS];
    unsigned length;
    bool had_two_sizes;
};

static uint64_t map_bytes(const struct map *map)
{
    uint64_t total = 0;
    for (unsigned i = 0; i < map->length; i++)
        total += (uint64_t)map->list[i].count * map->list[i].size;
    return total;
}

/* SST lists each size of erase as a region that covers the whole chip. */
static bool keep_smallest_erase(struct map *map, uint64_t size_bytes)
{
    struct region smallest = map->list[0];
    for (unsigned i = 0; i < map->length; i++) {
        if ((uint64_t)map->list[i].count * map->list[i].size != size_bytes)
            return false;
        smallest = map->list[i].size < smallest.size ? map->list[i] : smallest;
    }
    *map = (struct map){{smallest}, 1, true};
    return true;
}

/* Some chips count their main sectors as if there were no boot sectors. */
static bool recount_main_sectors(struct map *map, uint64_t size_bytes)
{
    struct region *largest = map->list;
    for (struct region *region = map->list; region < map->list + map->length; region++)
        largest = region->size > largest->size ? region : largest;
    uint64_t others = map_bytes(map) - (uint64_t)largest->count * largest->size;
    if (others >= size_bytes || (size_bytes - others) % largest->size)
        return false;
    largest->count = (uint32_t)((size_bytes - others) / largest->size);
    return true;
}

static bool read_map(const struct probed_chip *chip, struct map *map, const char *path)
{
    unsigned log2_size = byte_at(chip, CFI_SIZE);
    uint64_t size_bytes = log2_size <= LARGEST_LOG2 ? UINT64_C(1) << log2_size : 0;
    for (unsigned i = 0; i < byte_at(chip, CFI_REGION_COUNT) && i < MOST_REGIONS; i++) {
        unsigned last = CFI_REGIONS + (i + 1) * CFI_REGION_BYTES - 1;
        struct region region = nor_cfi_region(chip->table, i);
        bool is_surplus = i > 0 && map_bytes(map) == size_bytes &&
                          (uint64_t)region.count * region.size != size_bytes;
        if (is_surplus)
            break;
        for (unsigned address = last + 1 - CFI_REGION_BYTES; address <= last; address++)
            if (!chip->table[address])
                return !nor_cli_error(NOR_LACKS_ADDRESS, path, address);
        if (region.size)
            map->list[map->length++] = region;
    }
    uint64_t total = map_bytes(map);
    if (total == 0)
        return !nor_cli_error("%s: the table lists 0 regions with sectors from 2Ch on", path);
    if (total == size_bytes)
        return true;
    const char *choice = "the regions are taken as true";
    if (keep_smallest_erase(map, size_bytes))
        choice = "each covers the whole chip, and the smallest is taken as the sector";
    else if (total & (total - 1) && recount_main_sectors(map, size_bytes))
        choice = "the size is taken as true, and the main sectors are counted again";
    fprintf(chip->out, NOR_CHECK_THIS "the regions add up to %s, but 27h gives 2^%u bytes; %s.\n",
            nor_size_phrase(total).text, log2_size, choice);
    return true;
}

/* AMD's tables list the small sectors first, at whichever end they are. */
static void order_from_address_0(const struct probed_chip *chip, struct map *map)
{
    unsigned boot = byte_at(chip, amd_address(chip, CFI_AMD_BOOT_TYPE));
    if (!is_amd(chip) || map->list[0].size >= map->list[map->length - 1].size)
        return;
    bool is_top = boot == CFI_TOP_BOOT;
    if (!is_top && boot != CFI_BOTTOM_BOOT) {
        fprintf(chip->out,
                NOR_CHECK_THIS "the dump does not say at which end the small sectors are.\n");
        is_top = nor_part_boot_type(chip->like) == BOOT_TOP;
    }
    for (unsigned low = 0, high = map->length - 1; is_top && low < high; low++, high--) {
        struct region lower = map->list[low];
        map->list[low] = map->list[high];
        map->list[high] = lower;
    }
}

static bool has_geometry_of_like(const struct probed_chip *chip)
{
    unsigned end = CFI_REGIONS + byte_at(chip, CFI_REGION_COUNT) * CFI_REGION_BYTES;
    for (unsigned address = CFI_REGION_COUNT; address < end && address < NOR_CFI_ENTRIES; address++)
        if (differs(chip, address))
            return false;
    return !differs(chip, CFI_SIZE) && !differs(chip, amd_address(chip, CFI_AMD_BOOT_TYPE)) &&
           !differs(chip, amd_address(chip, CFI_AMD_SECTORS_OUTSIDE_BANK_1)) &&
           !differs(chip, intel_address(chip, CFI_INTEL_LAST_FEATURES));
}

/* ---- What is counted in sectors ---- */

static void print_banks(const struct probed_chip *chip, const struct part *own)
{
    unsigned address = amd_address(chip, CFI_AMD_BANK_COUNT);
    bool has_banks = byte_at(chip, amd_address(chip, CFI_AMD_SECTORS_OUTSIDE_BANK_1)) != 0;
    unsigned count = has_banks ? byte_at(chip, address) : 0;
    uint32_t total = 0;
    for (unsigned bank = 1; bank <= count; bank++)
        total += byte_at(chip, address + bank);
    count = total == own->sector_count ? count : 0;
    if (has_banks && count == 0)
        fputs(NOR_CHECK_THIS "the chip has banks, but the dump does not list their sectors.\n",
              chip->out);
    if (count == 0 && (has_banks || chip->like->banks.length))
        fputs("banks = none\n", chip->out);
    for (unsigned bank = 1; bank <= count; bank++)
        fprintf(chip->out, "%s%u%s", bank == 1 ? "banks = " : "", byte_at(chip, address + bank),
                bank == count ? " sectors\n" : ", ");
}

static void print_partitions(const struct probed_chip *chip, const struct part *own)
{
    unsigned kinds = is_amd(chip) ? 0 : nor_cfi_intel_partition_kinds(chip->table);
    unsigned count = chip->like->partitions;
    if (has_byte(chip, intel_address(chip, CFI_INTEL_FEATURES)))
        count = byte_at(chip, kinds) == 1 ? nor_cfi_word(chip->table, kinds + INTEL_PARTITION_COUNT)
                                          : 0;
    if (count > 1 && own->sectors.length == 1)
        fprintf(chip->out, "partitions = %u\n", count);
    else if (chip->like->partitions)
        fputs("partitions = none\n", chip->out);
}

static void print_protection(const struct probed_chip *chip, const struct part *own)
{
    const struct part *like = chip->like;
    enum boot_type boot = nor_part_boot_type(own);
    bool is_alike = own->sector_count == like->sector_count && boot == nor_part_boot_type(like);
    unsigned code = byte_at(chip, amd_address(chip, CFI_AMD_BOOT_TYPE));
    uint32_t count = like->wp_sectors.top ? like->wp_sectors.top : like->wp_sectors.bottom;
    if (like->groups.length && !is_alike)
        fputs("protection_groups = none  # see the datasheet\n", chip->out);
    if (!nor_part_has(like, NOR_HAS_WP))
        return;
    if (boot == BOOT_TOP || boot == BOOT_BOTTOM)
        fprintf(chip->out, "wp_sectors = %s %" PRIu32 "  # see the datasheet for how many\n",
                boot == BOOT_TOP ? "top" : "bottom", count);
    else if (boot == BOOT_UNIFORM && (code == CFI_UNIFORM_BOTTOM_WP || code == CFI_UNIFORM_TOP_WP))
        fprintf(chip->out, "wp_sectors = %s 1\n", code == CFI_UNIFORM_TOP_WP ? "top" : "bottom");
}

/* The regions of a part with two erase sizes are its blocks. SST's older parts swap the codes. */
static void print_sectors(const struct probed_chip *chip, struct map *map, struct part *own)
{
    bool has_blocks = chip->like->blocks.length && !map->had_two_sizes;
    uint32_t sector_bytes = chip->like->sectors.list[0].size;
    own->sectors = (struct regions){map->list, map->length};
    own->blocks = has_blocks ? own->sectors : (struct regions){0};
    own->sector_count = 0;
    for (unsigned i = 0; i < map->length; i++)
        own->sector_count += map->list[i].count;
    if (has_blocks) {
        own->sector_count = (uint32_t)(map_bytes(map) / sector_bytes);
        nor_cli_print_key(chip->out, "blocks", own);
        fprintf(chip->out, "sectors = %" PRIu32 " x %s\n", own->sector_count,
                nor_size_phrase(sector_bytes).text);
        return;
    }
    nor_cli_print_key(chip->out, "sectors", own);
    if (chip->like->blocks.length)
        fputs("block_erase = no\n", chip->out);
}

static bool print_geometry(const struct probed_chip *chip, const char *path)
{
    struct map map = {0};
    if (!read_map(chip, &map, path))
        return false;
    order_from_address_0(chip, &map);
    if (has_geometry_of_like(chip)) {
        nor_cli_print_key(chip->out, "sectors", chip->like);
        return true;
    }
    struct part own = *chip->like;
    print_sectors(chip, &map, &own);
    if (chip->like->dies)
        fputs("dies = none  # a table describes one die\n", chip->out);
    if (byte_at(chip, intel_address(chip, CFI_INTEL_LAST_FEATURES)) & CFI_INTEL_LINK)
        fputs(NOR_CHECK_THIS "the table links to that of a further die, which is left out.\n",
              chip->out);
    print_banks(chip, &own);
    print_partitions(chip, &own);
    print_protection(chip, &own);
    return true;
}

/* ---- Pins and codes ---- */

static void print_supply(const struct probed_chip *chip)
{
    unsigned least = byte_at(chip, CFI_VCC_MINIMUM); /* one hex digit of volts, and one of tenths */
    if (least >= 0x40)
        fputs("supply = 5 V\n", chip->out);
    else if (least >= 0x25)
        fputs("supply = 3 V\n", chip->out);
    else
        fprintf(chip->out, "supply = %s V\n", least >= 0x20 ? "2.5" : "1.8");
}

static nor_traits bus_of(const struct probed_chip *chip)
{
    static const nor_traits buses[] = {NOR_HAS_X8, NOR_HAS_X16, NOR_BOTH_WIDTHS};
    return buses[byte_at(chip, CFI_INTERFACE)];
}

/* Whether the table announces this kind of lock and not the other, unlike the `like` part. */
static bool has_other_locks(const struct probed_chip *chip, unsigned kind)
{
    unsigned features = byte_at(chip, intel_address(chip, CFI_INTEL_FEATURES));
    return (features & (CFI_INTEL_LEGACY_LOCKS | CFI_INTEL_INSTANT_LOCKS)) == kind &&
           nor_part_has(chip->like, NOR_HAS_INSTANT_LOCKS) != (kind == CFI_INTEL_INSTANT_LOCKS);
}

static void print_bus_and_codes(const struct probed_chip *chip)
{
    struct part own = *chip->like;
    nor_traits_assign(&own.traits, NOR_BOTH_WIDTHS, false);
    nor_traits_assign(&own.traits, bus_of(chip), true);
    nor_cli_print_key(chip->out, "bus", &own);
    if (nor_part_has_any(&own, NOR_BOTH_WIDTHS) != nor_part_has_any(chip->like, NOR_BOTH_WIDTHS) ||
        has_other_locks(chip, CFI_INTEL_INSTANT_LOCKS))
        fputs("packages = none\n", chip->out);
    own.manufacturer_id &= bus_of(chip) == NOR_HAS_X8 ? UINT8_MAX : UINT16_MAX;
    for (unsigned i = 0; i < own.device_id.length && bus_of(chip) == NOR_HAS_X8; i++)
        own.device_id.words[i] &= UINT8_MAX;
    fputs("\n# CFI does not hold the codes or the AC timing. Correct these, and then go through\n"
          "# what `norsim describe --inherited` lists for this file.\n",
          chip->out);
    nor_cli_print_key(chip->out, "manufacturer_id", &own);
    nor_cli_print_key(chip->out, "device_id", &own);
    static const char *const read_rows[] = {"tRC", "tACC", "tCE", "tOE", "tWC", "tWP"};
    for (size_t i = 0; i < sizeof read_rows / sizeof *read_rows; i++)
        if (!nor_part_has(chip->like, NOR_HAS_BURST))
            nor_cli_print_key(chip->out, read_rows[i], &own);
}

/* ---- Times ---- */

static bool print_time(const struct probed_chip *chip, const char *key, unsigned address,
                       int64_t unit_ps)
{
    const unsigned longest_log2 = 26;
    unsigned typical = byte_at(chip, address);
    unsigned factor = byte_at(chip, address + CFI_TYPICAL_TO_MAXIMUM);
    if (!typical || !factor || typical + factor > longest_log2)
        return false;
    fprintf(chip->out, "%s = %s typical, %s maximum\n", key,
            nor_time_phrase(unit_ps << typical).text,
            nor_time_phrase(unit_ps << (typical + factor)).text);
    return true;
}

/* Removes a time of the `like` part that refines one which the table has replaced. */
static void drop_time(const struct probed_chip *chip, const char *key)
{
    if (chip->like->has_key[nor_key_find(key)])
        fprintf(chip->out, "%s = none\n", key);
}

static void print_times(const struct probed_chip *chip)
{
    fputs("\n# CFI rounds its times up to powers of two; the datasheet's are better.\n", chip->out);
    if (bus_of(chip) != NOR_HAS_X16)
        print_time(chip, "byte_program_time", CFI_PROGRAM_TIME, NOR_US);
    if (bus_of(chip) != NOR_HAS_X8)
        print_time(chip, "word_program_time", CFI_PROGRAM_TIME, NOR_US);
    if (print_time(chip, "sector_erase_time", CFI_SECTOR_ERASE_TIME, NOR_MS)) {
        fputs("erase_time_omits_preprogram = no\n", chip->out);
        drop_time(chip, "small_sector_erase_time");
    }
    if (!is_amd(chip) || !print_time(chip, "chip_erase_time", CFI_CHIP_ERASE_TIME, NOR_MS))
        drop_time(chip, "chip_erase_time");
    drop_time(chip, "zeroed_chip_erase_time");
}

/* ---- Features ---- */

/* A size with no time beside it is that of a double or quadruple word program, and no buffer. */
static void print_buffer(const struct probed_chip *chip)
{
    unsigned log2_bytes = byte_at(chip, CFI_BUFFER_SIZE);
    bool has_buffer =
        log2_bytes > 0 && log2_bytes <= LARGEST_LOG2 && byte_at(chip, CFI_BUFFER_TIME);
    if (!chip->like->buffer_bytes && has_buffer)
        fputs("# The chip has a write buffer. To model it, start from a part that has one.\n",
              chip->out);
    if (!chip->like->buffer_bytes ||
        (!differs(chip, CFI_BUFFER_SIZE) && !differs(chip, CFI_BUFFER_TIME)))
        return;
    if (!has_buffer) {
        fputs(is_amd(chip) ? "buffer_program = no\n" : "lacks_buffer = yes\n", chip->out);
        return;
    }
    fprintf(chip->out, "write_buffer = %s\n", nor_size_phrase(1U << log2_bytes).text);
    if (print_time(chip, "buffer_program_time", CFI_BUFFER_TIME, NOR_US)) {
        drop_time(chip, "one_word_buffer_time");
        drop_time(chip, "short_buffer_times");
        drop_time(chip, "accelerated_buffer_time");
    }
}

/* A feature that the chip has and `like` lacks needs further figures, so it draws a doubt. */
static void print_if_denied(const struct probed_chip *chip, const char *key, unsigned address,
                            unsigned mask)
{
    nor_traits feature = nor_key_at(nor_key_find(key)).trait;
    if (nor_part_has(chip->like, feature) && differs(chip, address) &&
        !(byte_at(chip, address) & mask))
        fprintf(chip->out, "%s = no\n", key);
}

static void print_page(const struct probed_chip *chip, unsigned address, uint32_t code_0_bytes)
{
    const unsigned largest_code = 8;
    unsigned code = byte_at(chip, address);
    print_if_denied(chip, "page_mode", address, UINT8_MAX);
    if (chip->like->page_bytes && differs(chip, address) && code > 0 && code <= largest_code)
        fprintf(chip->out, "page_size = %s\n", nor_size_phrase(code_0_bytes << code).text);
}

static void print_amd_features(const struct probed_chip *chip)
{
    unsigned suspend = amd_address(chip, CFI_AMD_ERASE_SUSPEND);
    print_if_denied(chip, "erase_suspend", suspend, UINT8_MAX);
    if (!nor_part_has(chip->like, NOR_HAS_ERASE_SUSPEND) && byte_at(chip, suspend))
        fputs(NOR_CHECK_THIS "the chip can suspend an erase; start from a part that can.\n",
              chip->out);
    print_if_denied(chip, "program_suspend", amd_address(chip, CFI_AMD_PROGRAM_SUSPEND), 1);
    print_if_denied(chip, "protection_sets", amd_address(chip, CFI_AMD_PROTECTION_SCHEME),
                    CFI_AMD_PROTECT_BY_SETS);
    print_page(chip, amd_address(chip, CFI_AMD_PAGE), CFI_AMD_PAGE_CODE_0_BYTES);
    if (!nor_part_has(chip->like, NOR_HAS_CFI))
        fputs("cfi_query = yes\ncfi_decode = A7-A0\n", chip->out);
}

/* A part with the other kind of lock would pass a forgotten unlock, or lose a right erase. */
static void print_locks(const struct probed_chip *chip)
{
    if (has_other_locks(chip, CFI_INTEL_INSTANT_LOCKS))
        fputs("instant_locks = yes  # a reset locks every block\nvpen_pin = no\nvpp_pin = yes\n",
              chip->out);
    else if (has_other_locks(chip, CFI_INTEL_LEGACY_LOCKS))
        fprintf(chip->out,
                NOR_CHECK_THIS "the chip does not lock its blocks as %s does. Start from a J3 "
                               "instead.\n",
                chip->like->name);
}

static void print_intel_features(const struct probed_chip *chip)
{
    bool has_regions = nor_cfi_word(chip->table, CFI_COMMAND_SET) == CFI_INTEL_REGIONS_SET;
    unsigned registers = nor_cfi_intel_user_registers(chip->table);
    unsigned count = byte_at(chip, registers);
    unsigned features = intel_address(chip, CFI_INTEL_FEATURES);
    unsigned more = intel_address(chip, CFI_INTEL_MORE_FEATURES);
    print_locks(chip);
    if (has_regions != nor_part_has(chip->like, NOR_HAS_REGIONS))
        fprintf(chip->out, "programming_regions = %s\n", has_regions ? "yes" : "no");
    if (has_byte(chip, features) && !(byte_at(chip, features) & CFI_INTEL_PAGE_READS))
        print_if_denied(chip, "page_mode", features, CFI_INTEL_PAGE_READS);
    else
        print_page(chip, nor_cfi_intel_page(chip->table), 1);
    if (count > 0 && count <= NOR_MOST_OTP_REGISTERS && bus_of(chip) == NOR_HAS_X16)
        fprintf(chip->out, "otp_registers = %u\n", count);
    else if (chip->like->otp_registers &&
             byte_at(chip, intel_address(chip, CFI_INTEL_OTP_FIELDS)) == 1)
        fputs("otp_registers = none\n", chip->out);
    if (nor_part_has(chip->like, NOR_HAS_BURST) && has_byte(chip, more) &&
        !(byte_at(chip, more) & CFI_INTEL_BURST_READS))
        fputs(NOR_CHECK_THIS "the chip has no burst mode. Start from a J3 instead.\n", chip->out);
}

bool nor_cli_print_probed_keys(const struct probed_chip *chip, const char *path)
{
    print_supply(chip);
    if (!print_geometry(chip, path))
        return false;
    print_bus_and_codes(chip);
    print_times(chip);
    print_buffer(chip);
    fputs("\n", chip->out);
    if (is_amd(chip))
        print_amd_features(chip);
    else
        print_intel_features(chip);
    return true;
}
