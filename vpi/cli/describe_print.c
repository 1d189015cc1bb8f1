/*
 * Prints a part as a part file. The output is meant to be edited, so the values that are derived
 * from `sectors` are printed as comments, and a user who changes the sectors need change nothing
 * else. Keys that do not apply to the part are left out. The list of `--inherited` has the same
 * lines, each behind a box to tick.
 */
#include "cli/describe.h"

#include <inttypes.h>
#include <stdlib.h>

enum { COMMENT_COLUMN = 40, FLAG_KEY_WIDTH = 32, CFI_ROW_BYTES = 8 };

static void end_line(struct printer *out, const char *comment)
{
    if (comment)
        nor_print(out, "%*s# %s",
                  out->column < COMMENT_COLUMN - 2 ? COMMENT_COLUMN - out->column : 2, "", comment);
    nor_print(out, "\n");
    out->column = 0;
}

/* ---- CFI ---- */

/* The name of the field that starts here, or NULL. */
static const char *cfi_field_at(const uint16_t table[NOR_CFI_ENTRIES], unsigned address)
{
    static const char *const fields[CFI_REGIONS] = {
        [CFI_QRY] = "QRY",
        [CFI_COMMAND_SET] = "the command set, and the address of its primary table",
        [0x17] = "the same for an alternate set",
        [CFI_VCC_MINIMUM] = "the ranges of VCC and VPP",
        [CFI_PROGRAM_TIME] = "typical times: program, buffer, sector, chip",
        [CFI_PROGRAM_TIME + CFI_TYPICAL_TO_MAXIMUM] = "the factors for their maxima",
        [CFI_SIZE] = "size and bus",
        [0x2A] = "write buffer",
        [CFI_REGION_COUNT] = "how many regions follow",
    };
    if (address < CFI_REGIONS)
        return fields[address];
    if (address == nor_cfi_word(table, CFI_PRIMARY_TABLE))
        return "primary table";
    bool is_region =
        address < nor_cfi_regions_end(table) && (address - CFI_REGIONS) % CFI_REGION_BYTES == 0;
    return is_region ? "a region: its number of sectors minus one, and their size / 256" : NULL;
}

/* Prints the row that starts at `first`, and returns its end. Its bytes have one kind. */
static unsigned print_cfi_row(struct printer *out, const char *key,
                              const uint16_t table[NOR_CFI_ENTRIES], unsigned first,
                              const uint8_t kinds[NOR_CFI_ENTRIES])
{
    int digits = first < 0xA0 ? 2 : 3; /* the address in a key starts with a figure */
    unsigned address = first + 1;
    nor_print(out, "%s %0*Xh = %02X", key, digits, first, nor_cfi_byte(table, first));
    while (address < NOR_CFI_ENTRIES && address < first + CFI_ROW_BYTES && table[address] &&
           !cfi_field_at(table, address) && kinds[address] == kinds[first])
        nor_print(out, " %02X", nor_cfi_byte(table, address++));
    return address;
}

/* The bytes that `derived` marks become comments. */
static void print_cfi(FILE *stream, const char *key, const uint16_t table[NOR_CFI_ENTRIES],
                      const bool derived[NOR_CFI_ENTRIES])
{
    struct printer out = {stream, 0};
    uint8_t kinds[NOR_CFI_ENTRIES];
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++)
        kinds[address] = derived[address];
    for (unsigned address = 0; address < NOR_CFI_ENTRIES;) {
        unsigned first = address++;
        if (!table[first])
            continue;
        nor_print(&out, "%s", derived[first] ? "# " : "");
        address = print_cfi_row(&out, key, table, first, kinds);
        end_line(&out, cfi_field_at(table, first));
    }
}

void nor_cli_print_cfi(FILE *stream, const char *key, const uint16_t table[NOR_CFI_ENTRIES])
{
    print_cfi(stream, key, table, (bool[NOR_CFI_ENTRIES]){0});
}

/* ---- Keys ---- */

static void print_setting(struct printer *out, size_t index, const struct part *part)
{
    struct part_key key = nor_key_at(index);
    const void *field = nor_key_field(&key, part);
    nor_print(out, "%-*s", key.kind == KIND_FLAG_ROW ? FLAG_KEY_WIDTH : 0, key.name);
    if (key.kind == KIND_AC_ROW && part->has_key[index] && *((const struct ac_row *)field)->symbol)
        nor_print(out, " as %s", ((const struct ac_row *)field)->symbol);
    nor_print(out, " = ");
    if (part->has_key[index] || key.kind == KIND_TRAIT)
        nor_value_print(out, &key, part);
    else
        nor_print(out, "none");
}

void nor_cli_print_key(FILE *stream, const char *name, const struct part *part)
{
    struct printer out = {stream, 0};
    print_setting(&out, nor_key_find(name), part);
    end_line(&out, NULL);
}

static void print_status_bits(struct printer *out, const char *indent)
{
    nor_print(out,
              "# not_data is the complement of the bit being programmed, hold keeps its last\n"
              "# level, A/B is A in a sector being erased and B elsewhere, - is not specified.\n"
              "%s%-*s =",
              indent, FLAG_KEY_WIDTH, "status_bits");
    for (int bit = NOR_STATUS_BITS - 1; bit >= 0; bit--)
        nor_print(out, " DQ%-*d", nor_flag_column_width(bit) - 2, bit);
    end_line(out, NULL);
}

static bool has_slow_clock(const struct part *part)
{
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (part->ac[parameter].slow_clock_ps != part->ac[parameter].ps)
            return true;
    return false;
}

/* Prints the line that names the columns of a table, before its first row. */
static void open_table(struct printer *out, enum value_kind kind, const struct part *part,
                       const char *indent)
{
    if (kind == KIND_FLAG_ROW)
        print_status_bits(out, indent);
    if (kind == KIND_AC_ROW && has_slow_clock(part)) {
        nor_print(out, "%sgrades = slow_clock *", indent);
        end_line(out, "the first column is for the lower max_clock");
    }
}

static void print_key(struct printer *out, size_t index, const struct part *part)
{
    struct part_key key = nor_key_at(index);
    const void *field = nor_key_field(&key, part);
    if (key.kind == KIND_CFI_ROW) {
        bool derived[NOR_CFI_ENTRIES] = {0};
        if (field == part->cfi)
            nor_cfi_find_derived(part, derived);
        print_cfi(out->stream, key.name, field, derived);
        return;
    }
    bool is_derived = key.own && (field != part->chip || strcmp(part->chip, part->name) == 0);
    if (is_derived) {
        nor_print(out, "# %s = ", key.name);
        nor_value_print(out, &key, part);
    } else {
        print_setting(out, index, part);
    }
    end_line(out, key.meaning);
}

void nor_cli_print_part(const struct part *part)
{
    struct printer out = {stdout, 0};
    enum value_kind previous_kind = KIND_TEXT;
    const char *heading = NULL;
    printf("# %s: %s, %s, %" PRIu32 " sector%s. A part file for norsim: see own-chip.md.\n"
           "# Lines that are commented out show what is derived from the others.\n"
           "name = %s\n",
           part->name, nor_size_phrase(part->size_bytes).text, nor_part_bus_width(part),
           part->sector_count, part->sector_count == 1 ? "" : "s", part->name);
    for (size_t index = 0; index < nor_key_count(); index++) {
        struct part_key key = nor_key_at(index);
        heading = key.heading ? key.heading : heading;
        if (!nor_key_applies(&key, part) || (key.kind == KIND_CFI_ROW && !part->has_key[index]))
            continue;
        if (heading)
            printf("\n# %s\n", heading);
        if (key.kind != previous_kind)
            open_table(&out, key.kind, part, "");
        heading = NULL;
        previous_kind = key.kind;
        print_key(&out, index, part);
    }
}

/* ---- What came through `like` ---- */

#define BOX "[ ] "

struct checklist {
    struct printer out;
    const struct part *part;
    const struct part_origins *origins;
    const char *heading; /* waits for the first line of its block */
    enum value_kind previous_kind;
};

static bool is_inherited(struct origin_of_value origin)
{
    return origin.depth > 0 || origin.is_derived;
}

static void start_item(struct checklist *list, enum value_kind kind)
{
    if (list->heading)
        printf("\n# %s\n", list->heading);
    if (kind != list->previous_kind)
        open_table(&list->out, kind, list->part, "    ");
    list->heading = NULL;
    list->previous_kind = kind;
    nor_print(&list->out, BOX);
}

static void end_item(struct checklist *list, struct origin_of_value origin, const char *meaning)
{
    const char *source = origin.depth ? list->origins->names[origin.depth] : "follows your keys";
    char *comment = nor_print_new("%s%s%s", source, meaning ? ": " : "", meaning ? meaning : "");
    end_line(&list->out, comment);
    free(comment);
}

static void list_cfi(struct checklist *list, size_t index)
{
    struct part_key key = nor_key_at(index);
    const uint16_t *table = nor_key_field(&key, list->part);
    const struct origin_of_value *origins = list->origins->cfi;
    uint8_t kinds[NOR_CFI_ENTRIES];
    if (table != list->part->cfi)
        origins = table == list->part->reported_cfi ? list->origins->reported_cfi
                                                    : list->origins->printed_cfi;
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++)
        kinds[address] = (uint8_t)(origins[address].depth + is_inherited(origins[address]));
    for (unsigned address = 0; address < NOR_CFI_ENTRIES;) {
        unsigned first = address++;
        if (!table[first] || !is_inherited(origins[first]))
            continue;
        start_item(list, KIND_CFI_ROW);
        address = print_cfi_row(&list->out, key.name, table, first, kinds);
        end_item(list, origins[first], cfi_field_at(list->part->cfi, first));
    }
}

static void list_key(struct checklist *list, size_t index)
{
    struct part_key key = nor_key_at(index);
    struct origin_of_value origin = list->origins->keys[index];
    list->heading = key.heading ? key.heading : list->heading;
    if (key.own || !nor_key_applies(&key, list->part))
        return;
    if (key.kind == KIND_CFI_ROW) {
        list_cfi(list, index);
    } else if (is_inherited(origin)) {
        start_item(list, key.kind);
        print_setting(&list->out, index, list->part);
        end_item(list, origin, key.meaning);
    }
}

/* A datasheet has the times of operations after its AC tables. */
void nor_cli_print_inherited(const struct part *part, const struct part_origins *origins)
{
    struct checklist list = {{stdout, 0}, part, origins, "Identity", KIND_TEXT};
    size_t first_time = nor_key_find("byte_program_time");
    size_t first_status = nor_key_find("status_program");
    if (!*origins->names[1]) {
        printf("# %s has no `like` line, so it inherits nothing.\n", part->name);
        return;
    }
    printf("# What %s takes through `like`, and from which part.\n"
           "# Tick each line off against your datasheet, and copy those that differ to your file.\n"
           "# A limit that is `none` is not checked.\n",
           part->name);
    for (size_t index = 0; index < nor_key_count(); index++)
        if (index < first_time || index >= first_status)
            list_key(&list, index);
    for (size_t index = first_time; index < first_status; index++)
        list_key(&list, index);
}
