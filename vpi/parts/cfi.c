/*
 * A driver takes the geometry from the CFI table and the model takes it from the other keys, so the
 * two must agree. A CFI byte that the file gives is checked against those keys. A byte that the
 * file omits or inherits through `like` is derived from them. This covers the size, the interface,
 * the regions and the write buffer, and in AMD's primary table the boot type, erase suspend and the
 * banks. AMD's tables list the regions of a top-boot part from the top down.
 */
#include "parts/internal.h"

#include <inttypes.h>
#include <string.h>

enum { LARGEST_CFI_SECTOR_BYTES = UINT16_MAX * CFI_SECTOR_UNIT_BYTES };
enum { USUAL_REGIONS_END = CFI_REGIONS + 4 * CFI_REGION_BYTES };

unsigned nor_cfi_byte(const uint16_t table[NOR_CFI_ENTRIES], unsigned address)
{
    return address < NOR_CFI_ENTRIES ? table[address] & UINT8_MAX : 0;
}

unsigned nor_cfi_word(const uint16_t table[NOR_CFI_ENTRIES], unsigned address)
{
    return nor_cfi_byte(table, address) | nor_cfi_byte(table, address + 1) << 8;
}

struct region nor_cfi_region(const uint16_t table[NOR_CFI_ENTRIES], unsigned index)
{
    unsigned address = CFI_REGIONS + index * CFI_REGION_BYTES;
    return (struct region){nor_cfi_word(table, address) + 1,
                           nor_cfi_word(table, address + 2) * CFI_SECTOR_UNIT_BYTES};
}

unsigned nor_cfi_length(const uint16_t table[NOR_CFI_ENTRIES])
{
    bool is_long = nor_cfi_word(table, CFI_COMMAND_SET) != CFI_AMD_SET &&
                   nor_cfi_word(table, CFI_PRIMARY_TABLE) >= NOR_SHORT_CFI_ENTRIES;
    return is_long ? NOR_CFI_ENTRIES : NOR_SHORT_CFI_ENTRIES;
}

unsigned nor_cfi_regions_end(const uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned primary = nor_cfi_word(table, CFI_PRIMARY_TABLE);
    unsigned end =
        primary >= CFI_REGIONS && primary < NOR_SHORT_CFI_ENTRIES ? primary : NOR_SHORT_CFI_ENTRIES;
    return end - (end - CFI_REGIONS) % CFI_REGION_BYTES;
}

unsigned nor_cfi_amd_address(const uint16_t table[NOR_CFI_ENTRIES], enum cfi_amd_offset offset)
{
    unsigned start = nor_cfi_word(table, CFI_PRIMARY_TABLE);
    unsigned minor = nor_cfi_byte(table, start + CFI_AMD_VERSION + 1);
    bool is_too_old = (offset >= CFI_AMD_ACC_MINIMUM && minor < '1') ||
                      (offset >= CFI_AMD_BANK_COUNT && minor < '3');
    return start < CFI_REGIONS || start + offset >= NOR_SHORT_CFI_ENTRIES || is_too_old
               ? 0
               : start + offset;
}

static bool is_listed(const struct draft *draft, unsigned address)
{
    return address && draft->part->cfi[address];
}

void nor_cfi_fill(struct draft *draft, unsigned address, unsigned byte)
{
    if (!draft->cfi_lines[address])
        draft->part->cfi[address] = NOR_CFI_LISTED | (byte & UINT8_MAX);
}

/* Sets a byte, and reports a mistake if the file gives another value for it. */
static void derive(struct draft *draft, unsigned address, unsigned byte, const char *cause)
{
    nor_cfi_fill(draft, address, byte);
    if (draft->part->cfi[address] != (NOR_CFI_LISTED | byte))
        nor_source_fail(draft->source, draft->cfi_lines[address],
                        "cfi: %02Xh must be %02Xh %s, not %02Xh", address, byte, cause,
                        nor_cfi_byte(draft->part->cfi, address));
}

unsigned nor_log2(uint32_t number)
{
    unsigned exponent = 0;
    while (number >>= 1)
        exponent++;
    return exponent;
}

unsigned nor_cfi_time_code(int64_t time_ps, int64_t unit_ps)
{
    unsigned exponent = 0;
    while (unit_ps << exponent < time_ps)
        exponent++;
    return exponent;
}

/* A chip may announce a smaller buffer than it has, since every driver then still works. */
static void derive_buffer_size(struct draft *draft)
{
    struct part *part = draft->part;
    unsigned code = nor_log2(part->buffer_bytes);
    uint32_t line = draft->cfi_lines[CFI_BUFFER_SIZE];
    if (line && is_listed(draft, CFI_BUFFER_SIZE) &&
        nor_cfi_byte(part->cfi, CFI_BUFFER_SIZE) < code) {
        nor_source_doubt(draft->source, line,
                         "cfi: 2Ah announces less than the %s of write_buffer; if the chip does "
                         "so too, give the byte as reported_cfi",
                         nor_size_phrase(part->buffer_bytes).text);
        if (!draft->reported_cfi_lines[CFI_BUFFER_SIZE])
            part->reported_cfi[CFI_BUFFER_SIZE] = part->cfi[CFI_BUFFER_SIZE];
        draft->reported_cfi_lines[CFI_BUFFER_SIZE] = line;
        draft->cfi_lines[CFI_BUFFER_SIZE] = 0;
    }
    derive(draft, CFI_BUFFER_SIZE, code, "to agree with write_buffer");
}

/* ---- Regions ---- */

static bool regions_agree(const struct part *part, bool reversed)
{
    const struct regions *sectors = nor_part_cfi_map(part);
    unsigned listed = nor_cfi_byte(part->cfi, CFI_REGION_COUNT);
    unsigned next = 0;
    for (unsigned i = 0; i < sectors->length; i++) {
        struct region own = sectors->list[reversed ? sectors->length - 1 - i : i];
        uint32_t count = 0;
        while (next < listed && nor_cfi_region(part->cfi, next).size == own.size)
            count += nor_cfi_region(part->cfi, next++).count;
        if (count != own.count)
            return false;
    }
    return next == listed;
}

static bool may_be_reversed(const struct part *part)
{
    return nor_part_has(part, NOR_SET_AMD) && nor_part_boot_type(part) == BOOT_TOP;
}

static bool map_agrees(const struct part *part)
{
    return regions_agree(part, false) || (may_be_reversed(part) && regions_agree(part, true));
}

static void fill_regions(struct draft *draft, unsigned end)
{
    const struct regions *sectors = nor_part_cfi_map(draft->part);
    bool reversed = may_be_reversed(draft->part);
    unsigned address = CFI_REGIONS;
    nor_cfi_fill(draft, CFI_REGION_COUNT, sectors->length);
    for (unsigned i = 0; i < sectors->length; i++) {
        struct region region = sectors->list[reversed ? sectors->length - 1 - i : i];
        uint32_t bytes = (region.count - 1) | region.size / CFI_SECTOR_UNIT_BYTES << 16;
        for (unsigned byte = 0; byte < CFI_REGION_BYTES; byte++)
            nor_cfi_fill(draft, address++, bytes >> 8 * byte);
    }
    bool is_padded = nor_cfi_length(draft->part->cfi) == NOR_SHORT_CFI_ENTRIES;
    for (; address < end; address++)
        if (is_listed(draft, address) || (is_padded && address < USUAL_REGIONS_END))
            nor_cfi_fill(draft, address, 0);
}

static void refuse_regions(const struct draft *draft, unsigned end)
{
    const uint16_t *table = draft->part->cfi;
    struct phrase listed = {""};
    uint32_t line = 0;
    for (unsigned address = end - 1; address >= CFI_REGION_COUNT; address--)
        line = draft->cfi_lines[address] ? draft->cfi_lines[address] : line;
    for (unsigned i = 0; i < nor_cfi_byte(table, CFI_REGION_COUNT); i++)
        nor_text_append(listed.text, sizeof listed.text, "%s%" PRIu32 " x %s", i ? ", " : "",
                        nor_cfi_region(table, i).count,
                        nor_size_phrase(nor_cfi_region(table, i).size).text);
    nor_source_fail(draft->source, line,
                    "cfi: the regions from 2Ch on are %s, which disagrees with `%s`; leave "
                    "those bytes out to have them derived",
                    *listed.text ? listed.text : "empty",
                    draft->part->blocks.length ? "blocks" : "sectors");
}

static void derive_regions(struct draft *draft)
{
    const struct part *part = draft->part;
    const struct regions *sectors = nor_part_cfi_map(part);
    unsigned end = nor_cfi_regions_end(part->cfi);
    unsigned room = (end - CFI_REGIONS) / CFI_REGION_BYTES;
    uint32_t line = nor_draft_blame(draft, "sectors", "cfi");
    for (unsigned i = 0; i < sectors->length; i++) {
        if (sectors->list[i].size > LARGEST_CFI_SECTOR_BYTES) {
            nor_source_fail(draft->source, line, "CFI cannot describe sectors above 8 MiB");
            return;
        }
    }
    if (sectors->length > room) {
        nor_source_fail(draft->source, line,
                        "the sectors make %u regions, but the CFI table has room for %u; "
                        "move its primary table, whose address is at 15h",
                        sectors->length, room);
        return;
    }
    if (!map_agrees(part))
        fill_regions(draft, end);
    if (!map_agrees(part))
        refuse_regions(draft, end);
}

/* ---- AMD's primary table ---- */

static unsigned boot_code(const struct part *part)
{
    static const unsigned codes[] = {
        [BOOT_BOTTOM] = CFI_BOTTOM_BOOT, [BOOT_TOP] = CFI_TOP_BOOT, [BOOT_DUAL] = CFI_DUAL_BOOT};
    if (nor_part_boot_type(part) != BOOT_UNIFORM)
        return codes[nor_part_boot_type(part)];
    if (part->wp_sectors.bottom)
        return CFI_UNIFORM_BOTTOM_WP;
    return part->wp_sectors.top ? CFI_UNIFORM_TOP_WP : 0;
}

/* Only the codes for top and bottom boot are checked, because vendors differ on the others. */
static void derive_boot_type(struct draft *draft, unsigned address)
{
    unsigned code = boot_code(draft->part);
    unsigned given = nor_cfi_byte(draft->part->cfi, address);
    bool is_one_end = code == CFI_BOTTOM_BOOT || code == CFI_TOP_BOOT;
    if (!is_one_end && !is_listed(draft, address))
        return;
    if (is_one_end && (given == CFI_BOTTOM_BOOT || given == CFI_TOP_BOOT))
        derive(draft, address, code, "for the end at which `sectors` has the small ones");
    else if (!is_listed(draft, address) || nor_draft_line(draft, "sectors") ||
             nor_draft_line(draft, "wp_sectors") || nor_draft_line(draft, "wp_pin"))
        nor_cfi_fill(draft, address, code);
}

static void derive_banks(struct draft *draft, unsigned address)
{
    const struct regions *banks = &draft->part->banks;
    uint64_t count = nor_part_has(draft->part, NOR_HAS_BANKS) ? nor_regions_pieces(banks) : 0;
    bool fits = address + count < NOR_SHORT_CFI_ENTRIES;
    for (unsigned i = 0; i < banks->length; i++)
        fits &= count == 0 || banks->list[i].size <= UINT8_MAX;
    if (!fits) {
        nor_source_fail(draft->source, nor_draft_blame(draft, "banks", "cfi"),
                        "the CFI bytes from %02Xh on cannot hold these banks; take that list "
                        "away with `cfi %02Xh = -`",
                        address, address);
        return;
    }
    derive(draft, address++, (unsigned)count, "for the number of banks");
    for (unsigned i = 0; i < banks->length && count > 0; i++)
        for (uint32_t bank = 0; bank < banks->list[i].count; bank++)
            derive(draft, address++, banks->list[i].size, "for the sectors in that bank");
}

static void derive_amd_table(struct draft *draft)
{
    const struct part *part = draft->part;
    bool has_banks = nor_part_has(part, NOR_HAS_BANKS);
    unsigned suspend = nor_cfi_amd_address(part->cfi, CFI_AMD_ERASE_SUSPEND);
    unsigned outside = nor_cfi_amd_address(part->cfi, CFI_AMD_SECTORS_OUTSIDE_BANK_1);
    unsigned boot_type = nor_cfi_amd_address(part->cfi, CFI_AMD_BOOT_TYPE);
    unsigned bank_count = nor_cfi_amd_address(part->cfi, CFI_AMD_BANK_COUNT);
    bool lists_banks = has_banks || nor_cfi_byte(part->cfi, outside) != 0;
    bool can_suspend = nor_part_has(part, NOR_HAS_ERASE_SUSPEND);
    if (is_listed(draft, suspend) && can_suspend != (nor_cfi_byte(part->cfi, suspend) != 0))
        derive(draft, suspend, can_suspend ? 2 : 0, "to agree with erase_suspend");
    if (nor_part_has(part, NOR_HAS_BUFFER_PROGRAM))
        derive_buffer_size(draft);
    else if (is_listed(draft, CFI_BUFFER_SIZE) && draft->like->buffer_bytes)
        nor_cfi_fill(draft, CFI_BUFFER_SIZE, 0);
    if (is_listed(draft, outside) && lists_banks && nor_draft_line(draft, "banks"))
        nor_cfi_fill(draft, outside, has_banks ? part->sector_count - part->banks.list[0].size : 0);
    if (boot_type)
        derive_boot_type(draft, boot_type);
    if (lists_banks && is_listed(draft, bank_count))
        derive_banks(draft, bank_count);
}

/* validate.c has checked that a part of several dies has one region. */
static void derive_regions_of_one_die(struct draft *draft)
{
    uint32_t *count = &draft->part->sectors.list[0].count;
    *count /= nor_part_cfi_tables(draft->part);
    derive_regions(draft);
    *count *= nor_part_cfi_tables(draft->part);
}

/* ---- Intel's primary table ---- */

/* Counted from the start of the table's first kind of partition. */
enum { PARTITION_COUNT = 2, PARTITION_BLOCK_KINDS = 7, PARTITION_BLOCKS = 8 };
enum { FIRST_OTP_FIELD_BYTES = 4, OTP_FIELD_BYTES = 10, OTP_FIELD_USER_GROUPS = 7 };
enum { BLOCK_KIND_BYTES = 14, BLOCK_REGION_SIZE = 8 };

static unsigned if_in_table(unsigned address)
{
    return address < NOR_CFI_ENTRIES ? address : 0;
}

unsigned nor_cfi_intel_address(const uint16_t table[NOR_CFI_ENTRIES], enum cfi_intel_offset offset)
{
    unsigned start = nor_cfi_word(table, CFI_PRIMARY_TABLE);
    return start < CFI_REGIONS ? 0 : if_in_table(start + offset);
}

static unsigned intel_byte(const uint16_t table[NOR_CFI_ENTRIES], enum cfi_intel_offset offset)
{
    unsigned address = nor_cfi_intel_address(table, offset);
    return address ? nor_cfi_byte(table, address) : 0;
}

static unsigned second_otp_field(const uint16_t table[NOR_CFI_ENTRIES])
{
    return nor_cfi_intel_address(table, CFI_INTEL_OTP_FIELDS) + 1 + FIRST_OTP_FIELD_BYTES;
}

unsigned nor_cfi_intel_user_registers(const uint16_t table[NOR_CFI_ENTRIES])
{
    bool has_field = intel_byte(table, CFI_INTEL_OTP_FIELDS) > 1;
    return has_field ? if_in_table(second_otp_field(table) + OTP_FIELD_USER_GROUPS) : 0;
}

unsigned nor_cfi_intel_page(const uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned otp_fields = intel_byte(table, CFI_INTEL_OTP_FIELDS);
    if (intel_byte(table, CFI_INTEL_MINOR_VERSION) < '1' || otp_fields == 0)
        return 0;
    return if_in_table(second_otp_field(table) + (otp_fields - 1) * OTP_FIELD_BYTES);
}

/* From version 1.4 on, the partitions and their blocks follow the page and the burst lengths. */
unsigned nor_cfi_intel_partition_kinds(const uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned page = nor_cfi_intel_page(table);
    if (intel_byte(table, CFI_INTEL_MINOR_VERSION) < '4' || !page)
        return 0;
    return if_in_table(page + 2 + nor_cfi_byte(table, page + 1));
}

/* Returns 0 unless the table lists just one kind of partition. */
static unsigned find_partitions(const uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned kinds = nor_cfi_intel_partition_kinds(table);
    return kinds && nor_cfi_byte(table, kinds) == 1 ? kinds + 1 : 0;
}

static void derive_word(struct draft *draft, unsigned address, unsigned word, const char *cause)
{
    derive(draft, address, word & UINT8_MAX, cause);
    derive(draft, address + 1, word >> 8, cause);
}

static void derive_partitions(struct draft *draft, unsigned start)
{
    const struct part *part = draft->part;
    unsigned kinds = nor_cfi_byte(part->cfi, start + PARTITION_BLOCK_KINDS);
    if (kinds != part->sectors.length ||
        start + PARTITION_BLOCKS + kinds * BLOCK_KIND_BYTES > NOR_CFI_ENTRIES) {
        nor_source_fail(draft->source, nor_draft_blame(draft, "sectors", "cfi"),
                        "the sectors make %u regions, but the CFI bytes from %02Xh on cannot list "
                        "that many; give them again, or take them away with `cfi %02Xh = 00`",
                        part->sectors.length, start - 1, start - 1);
        return;
    }
    derive_word(draft, start + PARTITION_COUNT, nor_part_partitions(part) / nor_part_dies(part),
                "for the number of partitions");
    for (unsigned kind = 0; kind < kinds; kind++) {
        struct region region = part->sectors.list[kind];
        unsigned address = start + PARTITION_BLOCKS + kind * BLOCK_KIND_BYTES;
        derive_word(draft, address, region.count / nor_part_partitions(part) - 1,
                    "for the blocks in a partition");
        derive_word(draft, address + 2, region.size / CFI_SECTOR_UNIT_BYTES,
                    "for the size of those blocks");
        if (nor_part_has(part, NOR_HAS_REGIONS))
            derive(draft, address + BLOCK_REGION_SIZE, nor_log2(part->buffer_bytes),
                   "for regions as large as write_buffer");
    }
}

static void derive_intel_table(struct draft *draft)
{
    if (nor_part_has(draft->part, NOR_HAS_REGIONS))
        derive_word(draft, CFI_COMMAND_SET, CFI_INTEL_REGIONS_SET, "for programming_regions = yes");
    else if (nor_cfi_word(draft->part->cfi, CFI_COMMAND_SET) == CFI_INTEL_REGIONS_SET)
        derive_word(draft, CFI_COMMAND_SET, CFI_INTEL_SET, "for programming_regions = no");
    else if (nor_cfi_byte(draft->part->cfi, CFI_COMMAND_SET) != CFI_INTEL_STANDARD_SET)
        derive(draft, CFI_COMMAND_SET, CFI_INTEL_SET, "for command_set = intel");
    if (nor_cfi_length(draft->part->cfi) == NOR_CFI_ENTRIES && find_partitions(draft->part->cfi))
        derive_partitions(draft, find_partitions(draft->part->cfi));
    if (draft->part->buffer_bytes)
        derive_buffer_size(draft);
    else
        nor_cfi_fill(draft, CFI_BUFFER_SIZE, 0);
}

/* ---- Any table ---- */

static void check_length(const struct draft *draft)
{
    unsigned address = nor_cfi_length(draft->part->cfi);
    while (address < NOR_CFI_ENTRIES && !(draft->cfi_lines[address] && is_listed(draft, address)))
        address++;
    if (address < NOR_CFI_ENTRIES)
        nor_source_fail(draft->source, draft->cfi_lines[address],
                        "cfi: the table ends at %Xh, unless an Intel part's primary table lies "
                        "above that",
                        NOR_SHORT_CFI_ENTRIES - 1);
}

/* A driver times out at the CFI maximum, so an inherited one is raised to cover the file's time. */
static void cover_time(struct draft *draft, const char *key, unsigned address, int64_t unit_ps)
{
    struct part_key row = nor_key_at(nor_key_find(key));
    const struct duration *own = nor_key_field(&row, draft->part);
    unsigned typical = nor_cfi_byte(draft->part->cfi, address);
    unsigned factor = nor_cfi_byte(draft->part->cfi, address + CFI_TYPICAL_TO_MAXIMUM);
    const struct duration *old = nor_key_field(&row, draft->like);
    unsigned needed = nor_cfi_time_code(own->maximum_ps, unit_ps);
    bool is_new =
        nor_draft_line(draft, key) || (draft->like_line && own->maximum_ps > old->maximum_ps);
    if (is_new && typical && factor && typical + factor < needed)
        nor_cfi_fill(draft, address + CFI_TYPICAL_TO_MAXIMUM, needed - typical);
}

void nor_cfi_complete(struct draft *draft)
{
    const struct part *part = draft->part;
    bool is_wide = nor_part_has(part, NOR_HAS_X16);
    check_length(draft);
    for (unsigned i = 0; i < 3; i++)
        derive(draft, CFI_QRY + i, (unsigned char)"QRY"[i], "to spell QRY");
    uint32_t die_bytes = part->size_bytes / nor_part_cfi_tables(part);
    derive(draft, CFI_SIZE, nor_log2(die_bytes),
           nor_phrase("for the %s of %s", nor_size_phrase(die_bytes).text,
                      die_bytes < part->size_bytes ? "one die" : "`sectors`")
               .text);
    derive(draft, CFI_INTERFACE, is_wide + nor_part_has(part, NOR_HAS_BYTE_PIN),
           nor_phrase("for an %s bus", nor_part_bus_width(part)).text);
    derive_regions_of_one_die(draft);
    cover_time(draft, "byte_program_time", CFI_PROGRAM_TIME, NOR_US);
    cover_time(draft, "word_program_time", CFI_PROGRAM_TIME, NOR_US);
    cover_time(draft, "buffer_program_time", CFI_BUFFER_TIME, NOR_US);
    cover_time(draft, "sector_erase_time", CFI_SECTOR_ERASE_TIME, NOR_MS);
    cover_time(draft, "chip_erase_time", CFI_CHIP_ERASE_TIME, NOR_MS);
    cover_time(draft, "block_erase_time", CFI_SECTOR_ERASE_TIME, NOR_MS);
    if (nor_part_has(part, NOR_SET_INTEL)) {
        derive_intel_table(draft);
        return;
    }
    derive(draft, CFI_COMMAND_SET, CFI_AMD_SET, "for command_set = amd");
    derive_amd_table(draft);
}

void nor_cfi_correct(struct part *part)
{
    struct part_mistakes mistakes = {0};
    struct part_source source = {.path = "", .mistakes = &mistakes};
    struct draft draft = {.part = part, .like = part, .source = &source};
    nor_cfi_complete(&draft);
}

void nor_cfi_find_derived(const struct part *part, bool derived[NOR_CFI_ENTRIES])
{
    struct part copy = *part;
    unsigned end = nor_cfi_regions_end(part->cfi);
    memset(&copy.cfi[CFI_REGION_COUNT], 0, (end - CFI_REGION_COUNT) * sizeof *copy.cfi);
    nor_cfi_correct(&copy);
    bool is_same = memcmp(copy.cfi, part->cfi, sizeof copy.cfi) == 0;
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++)
        derived[address] = address == CFI_SIZE || address == CFI_INTERFACE ||
                           (is_same && address >= CFI_REGION_COUNT && address < end);
}
