/*
 * The CFI bytes that announce features. A driver uses what they announce, so they must not promise
 * what the model then refuses. An inherited byte follows when a file changes its feature. A byte
 * that the file gives is kept, with a warning if it promises more than the part has. Bytes that
 * announce less are common in real chips, and mislead no driver.
 */
#include "parts/internal.h"

enum { USUAL_ACC_MINIMUM = 0xB5, USUAL_ACC_MAXIMUM = 0xC5 }; /* 11.5 V to 12.5 V */
enum { MOST_FIELDS = 16 };

/* Some bits of a CFI byte, and what they are for one part. */
struct field {
    unsigned address; /* 0 if the table lacks the field */
    unsigned mask;
    unsigned value;
    const char *promise; /* what a greater value announces; NULL if no driver acts on it */
    const char *key;
};

/* The same fields stand at the same places for all parts. The unused places have no address. */
struct fields {
    struct field list[MOST_FIELDS];
};

static struct field flag(unsigned address, unsigned mask, bool is_set, const char *promise,
                         const char *key)
{
    return (struct field){address, mask, is_set ? mask : 0, promise, key};
}

/* ---- AMD's primary table ---- */

static unsigned smallest_group(const struct part *part)
{
    uint32_t smallest = part->groups.length ? UINT8_MAX : 1;
    for (unsigned i = 0; i < part->groups.length; i++)
        smallest = part->groups.list[i].size < smallest ? part->groups.list[i].size : smallest;
    return nor_part_has(part, NOR_QUIRK_NO_PROTECTION) ? 0 : smallest;
}

static unsigned protection_scheme(const struct part *part)
{
    if (nor_part_has(part, NOR_HAS_PROTECTION_SETS))
        return CFI_AMD_PROTECT_BY_SETS;
    if (nor_part_has(part, NOR_HAS_PPB))
        return CFI_AMD_PROTECT_BY_PPB;
    return nor_part_has(part, NOR_QUIRK_NO_PROTECTION) ? 0 : CFI_AMD_PROTECT_AS_LV800;
}

static struct fields amd_fields(const uint16_t *table, const struct part *part)
{
    unsigned scheme = nor_cfi_amd_address(table, CFI_AMD_PROTECTION_SCHEME);
    bool has_pages = nor_part_has(part, NOR_HAS_PAGE_MODE);
    bool has_acc = nor_part_has(part, NOR_HAS_ACC);
    return (struct fields){{
        {nor_cfi_amd_address(table, CFI_AMD_GROUP_SECTORS), UINT8_MAX, smallest_group(part), NULL,
         NULL},
        flag(nor_cfi_amd_address(table, CFI_AMD_TEMPORARY_UNPROTECT), 1,
             nor_part_has(part, NOR_HAS_TEMPORARY_UNPROTECT), NULL, NULL),
        {scheme, UINT8_MAX, protection_scheme(part), NULL, NULL},
        flag(scheme, CFI_AMD_PROTECT_BY_SETS, nor_part_has(part, NOR_HAS_PROTECTION_SETS),
             "the protection command sets", "protection_sets"),
        flag(nor_cfi_amd_address(table, CFI_AMD_BURST), 1, nor_part_has(part, NOR_HAS_BURST),
             "burst reads", "burst_mode"),
        {nor_cfi_amd_address(table, CFI_AMD_PAGE), UINT8_MAX,
         nor_log2(part->page_bytes / CFI_AMD_PAGE_CODE_0_BYTES),
         has_pages ? "a larger read page" : "page reads", has_pages ? "page_size" : "page_mode"},
        {nor_cfi_amd_address(table, CFI_AMD_ACC_MINIMUM), UINT8_MAX,
         has_acc ? USUAL_ACC_MINIMUM : 0, NULL, NULL},
        {nor_cfi_amd_address(table, CFI_AMD_ACC_MAXIMUM), UINT8_MAX,
         has_acc ? USUAL_ACC_MAXIMUM : 0, NULL, NULL},
        flag(nor_cfi_amd_address(table, CFI_AMD_PROGRAM_SUSPEND), 1,
             nor_part_has(part, NOR_HAS_PROGRAM_SUSPEND), "program suspend", "program_suspend"),
    }};
}

/* ---- Intel's primary table ---- */

static struct fields intel_fields(const uint16_t *table, const struct part *part)
{
    unsigned features = nor_cfi_intel_address(table, CFI_INTEL_FEATURES);
    unsigned more = nor_cfi_intel_address(table, CFI_INTEL_MORE_FEATURES);
    bool locks_at_once = nor_part_has(part, NOR_HAS_INSTANT_LOCKS);
    return (struct fields){{
        flag(features, CFI_INTEL_LEGACY_LOCKS, !locks_at_once, "non-volatile lock bits",
             "instant_locks"),
        flag(features, CFI_INTEL_INSTANT_LOCKS, locks_at_once, "blocks that a reset locks",
             "instant_locks"),
        flag(features, CFI_INTEL_PAGE_READS, nor_part_has(part, NOR_HAS_PAGE_MODE), "page reads",
             "page_mode"),
        flag(more, CFI_INTEL_BURST_READS, nor_part_has(part, NOR_HAS_BURST), "burst reads",
             "burst_mode"),
        flag(more, CFI_INTEL_READ_WHILE_WRITE, part->partitions > 1,
             "reads while another partition is busy", "partitions"),
        flag(nor_cfi_intel_address(table, CFI_INTEL_LAST_FEATURES), CFI_INTEL_LINK, part->dies > 1,
             NULL, NULL),
        flag(nor_cfi_intel_address(table, CFI_INTEL_BLOCK_STATUS), CFI_INTEL_LOCK_DOWN,
             locks_at_once, NULL, NULL),
        {nor_cfi_intel_user_registers(table), UINT8_MAX, part->otp_registers, "more OTP registers",
         "otp_registers"},
        {nor_cfi_intel_page(table), UINT8_MAX, nor_log2(part->page_bytes),
         part->page_bytes ? "a larger read page" : NULL, "page_size"},
    }};
}

/* ---- Any table ---- */

static void settle_field(struct draft *draft, const struct field *field, unsigned old_value)
{
    uint16_t *entry = &draft->part->cfi[field->address];
    uint32_t line = draft->cfi_lines[field->address];
    if (!field->address || !*entry)
        return;
    if (!line && field->value != old_value)
        *entry = (uint16_t)((*entry & ~field->mask) | field->value);
    if (line && field->promise && (*entry & field->mask) > field->value)
        nor_source_doubt(draft->source, line,
                         "cfi: %02Xh is %02Xh, which announces %s, and `%s` does not agree; "
                         "correct one of them, or give the byte as reported_cfi",
                         field->address, *entry & UINT8_MAX, field->promise, field->key);
}

static void settle_fields(struct draft *draft)
{
    const uint16_t *table = draft->part->cfi;
    struct fields (*list)(const uint16_t *, const struct part *) =
        nor_part_has(draft->part, NOR_SET_AMD) ? amd_fields : intel_fields;
    struct fields own = list(table, draft->part);
    struct fields old = list(table, draft->like_line ? draft->like : draft->part);
    for (size_t i = 0; i < MOST_FIELDS; i++)
        settle_field(draft, &own.list[i], old.list[i].value);
}

/* Drivers take a buffer to exist if the table gives a time for it. */
static void settle_buffer_time(struct draft *draft)
{
    const struct duration *time = &draft->part->times.buffer_program;
    uint16_t *table = draft->part->cfi;
    if (!time->typical_ps && nor_cfi_byte(table, CFI_BUFFER_TIME) &&
        nor_cfi_byte(table, CFI_BUFFER_SIZE) && draft->cfi_lines[CFI_BUFFER_SIZE])
        nor_source_doubt(draft->source, draft->cfi_lines[CFI_BUFFER_SIZE],
                         "cfi: 2Ah announces a write buffer, and the part has none; correct one "
                         "of them, or give the byte as reported_cfi");
    if (!draft->like_line || !time->typical_ps == !draft->like->times.buffer_program.typical_ps)
        return;
    unsigned typical = nor_cfi_time_code(time->typical_ps, NOR_US);
    unsigned factor = nor_cfi_time_code(time->maximum_ps, NOR_US) - typical;
    nor_cfi_fill(draft, CFI_BUFFER_TIME, typical);
    nor_cfi_fill(draft, CFI_BUFFER_TIME + CFI_TYPICAL_TO_MAXIMUM, typical && !factor ? 1 : factor);
}

/* CFI has one hexadecimal digit of volts and one of tenths. */
static void follow_supply(struct draft *draft)
{
    static const struct {
        const char *supply;
        unsigned minimum, maximum;
    } usual[] = {
        {"5 V", 0x45, 0x55}, {"3 V", 0x27, 0x36}, {"3.3 V", 0x27, 0x36}, {"1.8 V", 0x17, 0x19}};
    const struct part *part = draft->part;
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        bool overlaps = nor_cfi_byte(part->cfi, CFI_VCC_MINIMUM) <= usual[i].maximum &&
                        nor_cfi_byte(part->cfi, CFI_VCC_MAXIMUM) >= usual[i].minimum;
        if (overlaps || !part->cfi[CFI_VCC_MINIMUM] || !nor_same_key(part->supply, usual[i].supply))
            continue;
        nor_cfi_fill(draft, CFI_VCC_MINIMUM, usual[i].minimum);
        nor_cfi_fill(draft, CFI_VCC_MAXIMUM, usual[i].maximum);
    }
}

void nor_cfi_settle_features(struct draft *draft)
{
    settle_fields(draft);
    settle_buffer_time(draft);
    if (nor_draft_line(draft, "supply"))
        follow_supply(draft);
}

/* ---- Bytes that differ from the truth ---- */

static bool is_geometry(const uint16_t *table, unsigned address)
{
    return address == CFI_SIZE ||
           (address >= CFI_REGION_COUNT && address < nor_cfi_regions_end(table));
}

static bool has_changed(const struct draft *draft, unsigned address)
{
    return draft->cfi_lines[address] || draft->part->cfi[address] != draft->like->cfi[address];
}

static void drop_stale(struct draft *draft, const char *key, uint16_t *table, const uint32_t *lines)
{
    const uint16_t *truth = draft->part->cfi;
    bool has_new_geometry = false;
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++)
        has_new_geometry |= is_geometry(truth, address) && has_changed(draft, address);
    bool *has_key = &draft->part->has_key[nor_key_find(key)];
    *has_key = false;
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++) {
        bool is_stale =
            is_geometry(truth, address) ? has_new_geometry : has_changed(draft, address);
        if (is_stale && !lines[address])
            table[address] = 0;
        *has_key |= table[address] != 0;
    }
}

void nor_cfi_drop_stale_reports(struct draft *draft)
{
    drop_stale(draft, "reported_cfi", draft->part->reported_cfi, draft->reported_cfi_lines);
    drop_stale(draft, "printed_cfi", draft->part->printed_cfi, draft->printed_cfi_lines);
}
