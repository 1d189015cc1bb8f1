/*
 * Prints a part as a part file. The output is meant to be edited, so the values that are derived
 * from `sectors` are printed as comments, and a user who changes the sectors need change nothing
 * else. Keys that do not apply to the part are left out.
 */
#include "cli/cli.h"

#include <inttypes.h>

#include "parts/format.h"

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
    return is_region ? "a region: sectors less one, and their size / 256" : NULL;
}

void nor_cli_print_cfi(FILE *stream, const char *key, const uint16_t table[NOR_CFI_ENTRIES],
                       const bool derived[NOR_CFI_ENTRIES])
{
    struct printer out = {stream, 0};
    for (unsigned address = 0; address < NOR_CFI_ENTRIES;) {
        unsigned first = address++;
        if (!table[first])
            continue;
        int digits = first < 0xA0 ? 2 : 3; /* the address in a key starts with a figure */
        bool is_comment = derived && derived[first];
        nor_print(&out, "%s%s %0*Xh = %02X", is_comment ? "# " : "", key, digits, first,
                  nor_cfi_byte(table, first));
        while (address < NOR_CFI_ENTRIES && address < first + CFI_ROW_BYTES && table[address] &&
               !cfi_field_at(table, address) && (derived && derived[address]) == is_comment)
            nor_print(&out, " %02X", nor_cfi_byte(table, address++));
        end_line(&out, cfi_field_at(table, first));
    }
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

static void print_status_bits(struct printer *out)
{
    nor_print(out,
              "# not_data is the complement of the bit being programmed, hold keeps its last\n"
              "# level, A/B is A in a sector being erased and B elsewhere, - is not specified.\n"
              "%-*s =",
              FLAG_KEY_WIDTH, "status_bits");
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
static void open_table(struct printer *out, enum value_kind kind, const struct part *part)
{
    if (kind == KIND_FLAG_ROW)
        print_status_bits(out);
    if (kind == KIND_AC_ROW && has_slow_clock(part)) {
        nor_print(out, "grades = slow_clock *");
        end_line(out, "the first column is for the lower max_clock");
    }
}

static void print_key(struct printer *out, size_t index, const struct part *part)
{
    struct part_key key = nor_key_at(index);
    const void *field = nor_key_field(&key, part);
    bool derived[NOR_CFI_ENTRIES];
    if (key.kind == KIND_CFI_ROW) {
        nor_cfi_find_derived(part, derived);
        nor_cli_print_cfi(out->stream, key.name, field, field == part->cfi ? derived : NULL);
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
            open_table(&out, key.kind, part);
        heading = NULL;
        previous_kind = key.kind;
        print_key(&out, index, part);
    }
}
