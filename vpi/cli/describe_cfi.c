/*
 * `norsim describe --from-cfi`: writes a part file from a chip's CFI table. CFI gives the geometry,
 * the supply and rough times. All else is inherited from the `like` part, apart from the keys that
 * would contradict the new geometry. The text is loaded like any part file before it is printed, so
 * that a bad dump yields a message and no file.
 */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "parts/format.h"
#include "parts/load.h"

enum { MOST_REGIONS = (NOR_SHORT_CFI_ENTRIES - CFI_REGIONS) / CFI_REGION_BYTES, LARGEST_LOG2 = 26 };

struct probed_chip {
    FILE *out;
    const struct part *like;
    uint16_t table[NOR_CFI_ENTRIES];
    struct region regions[MOST_REGIONS]; /* from address 0 up */
    unsigned region_count;
    uint32_t sector_count;
    nor_traits bus;
};

static unsigned byte_at(const struct probed_chip *chip, unsigned address)
{
    return nor_cfi_byte(chip->table, address);
}

static bool is_amd(const struct probed_chip *chip)
{
    return nor_part_has(chip->like, NOR_SET_AMD);
}

static unsigned amd_byte(const struct probed_chip *chip, enum cfi_amd_offset offset)
{
    unsigned address = nor_cfi_amd_address(chip->table, offset);
    return is_amd(chip) && address ? byte_at(chip, address) : 0;
}

static bool check_table(const struct probed_chip *chip, const char *path)
{
    unsigned set = nor_cfi_word(chip->table, CFI_COMMAND_SET);
    unsigned regions = byte_at(chip, CFI_REGION_COUNT);
    unsigned primary = nor_cfi_word(chip->table, CFI_PRIMARY_TABLE);
    unsigned end =
        CFI_REGIONS + (regions < MOST_REGIONS ? regions : MOST_REGIONS) * CFI_REGION_BYTES;
    for (unsigned address = CFI_QRY; address < end; address++)
        if (!chip->table[address])
            return !nor_cli_error("%s: the dump lacks address %02Xh of the table", path, address);
    if (regions == 0 || regions > MOST_REGIONS)
        return !nor_cli_error("%s: the table lists %u regions at 2Ch", path, regions);
    if (primary && (byte_at(chip, primary) != 'P' || byte_at(chip, primary + 1) != 'R'))
        return !nor_cli_error("%s: the primary table is not at %Xh, where 15h points; dump all "
                              "addresses up to %Xh",
                              path, primary, nor_cfi_length(chip->table) - 1);
    if ((set == CFI_AMD_SET) != is_amd(chip))
        return !nor_cli_error("%s: the chip has command set %04Xh, and %s another; choose a --like "
                              "part of its kind",
                              path, set, chip->like->name);
    if (byte_at(chip, CFI_INTERFACE) > 2)
        return !nor_cli_error("%s: the bus code at 28h is %u; only x8, x16 and x8/x16 are modelled",
                              path, byte_at(chip, CFI_INTERFACE));
    return true;
}

/* ---- Geometry ---- */

static void print_sectors(struct probed_chip *chip)
{
    unsigned count = chip->region_count = byte_at(chip, CFI_REGION_COUNT);
    bool small_first =
        nor_cfi_region(chip->table, 0).size < nor_cfi_region(chip->table, count - 1).size;
    unsigned boot = amd_byte(chip, CFI_AMD_BOOT_TYPE);
    bool is_unsure = is_amd(chip) && small_first && boot != CFI_TOP_BOOT && boot != CFI_BOTTOM_BOOT;
    bool reversed = is_unsure ? nor_part_boot_type(chip->like) == BOOT_TOP
                              : small_first && boot == CFI_TOP_BOOT;
    if (is_unsure)
        fprintf(chip->out,
                "# The table does not say at which end the small sectors are: check this.\n");
    for (unsigned i = 0; i < count; i++) {
        chip->regions[i] = nor_cfi_region(chip->table, reversed ? count - 1 - i : i);
        chip->sector_count += chip->regions[i].count;
    }
    struct part own = *chip->like;
    own.sectors = (struct regions){chip->regions, count};
    nor_cli_print_key(chip->out, "sectors", &own);
}

static void print_banks(const struct probed_chip *chip)
{
    unsigned address = nor_cfi_amd_address(chip->table, CFI_AMD_BANK_COUNT);
    bool has_banks = amd_byte(chip, CFI_AMD_SECTORS_OUTSIDE_BANK_1) != 0;
    unsigned count = has_banks ? amd_byte(chip, CFI_AMD_BANK_COUNT) : 0;
    if (has_banks && count == 0)
        fputs("# The chip has banks, but the table does not list them.\n", chip->out);
    if (count == 0 && (has_banks || chip->like->banks.length))
        fputs("banks = none\n", chip->out);
    for (unsigned bank = 1; bank <= count; bank++)
        fprintf(chip->out, "%s%u%s", bank == 1 ? "banks = " : "", byte_at(chip, address + bank),
                bank == count ? " sectors\n" : ", ");
}

static void print_protection(struct probed_chip *chip)
{
    const struct part *like = chip->like;
    struct part own = {.sectors = {chip->regions, chip->region_count}};
    enum boot_type boot = nor_part_boot_type(&own);
    bool is_alike = chip->sector_count == like->sector_count && boot == nor_part_boot_type(like);
    unsigned code = amd_byte(chip, CFI_AMD_BOOT_TYPE);
    uint32_t count = like->wp_sectors.top ? like->wp_sectors.top : like->wp_sectors.bottom;
    if (like->groups.length && !is_alike)
        fputs("protection_groups = none  # see the datasheet\n", chip->out);
    if (!nor_part_has(like, NOR_HAS_WP))
        return;
    if (code == CFI_UNIFORM_BOTTOM_WP || code == CFI_UNIFORM_TOP_WP)
        fprintf(chip->out, "wp_sectors = %s 1\n", code == CFI_UNIFORM_TOP_WP ? "top" : "bottom");
    else if (boot == BOOT_TOP || boot == BOOT_BOTTOM)
        fprintf(chip->out, "wp_sectors = %s %" PRIu32 "  # see the datasheet for how many\n",
                boot == BOOT_TOP ? "top" : "bottom", count);
}

static void print_bus(struct probed_chip *chip)
{
    static const nor_traits buses[] = {NOR_HAS_X8, NOR_HAS_X16, NOR_BOTH_WIDTHS};
    struct part own = *chip->like;
    chip->bus = buses[byte_at(chip, CFI_INTERFACE)];
    nor_traits_assign(&own.traits, NOR_BOTH_WIDTHS, false);
    nor_traits_assign(&own.traits, chip->bus, true);
    nor_cli_print_key(chip->out, "bus", &own);
    if (nor_part_has_any(&own, NOR_BOTH_WIDTHS) != nor_part_has_any(chip->like, NOR_BOTH_WIDTHS))
        fputs("packages = none\n", chip->out);
    for (unsigned i = 0; i < own.device_id.length && chip->bus == NOR_HAS_X8; i++)
        own.device_id.words[i] &= UINT8_MAX;
    fputs("\n# CFI does not hold the codes or the AC timing. Correct these, and add each row of\n"
          "# the datasheet that differs from what `norsim describe` prints for this file.\n",
          chip->out);
    nor_cli_print_key(chip->out, "manufacturer_id", &own);
    nor_cli_print_key(chip->out, "device_id", &own);
    static const char *const read_rows[] = {"tRC", "tACC", "tCE", "tOE", "tWC", "tWP"};
    for (size_t i = 0; i < sizeof read_rows / sizeof *read_rows; i++)
        if (!nor_part_has(chip->like, NOR_HAS_BURST))
            nor_cli_print_key(chip->out, read_rows[i], &own);
}

/* ---- Supply, times and the table ---- */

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

static bool print_time(const struct probed_chip *chip, const char *key, unsigned address,
                       int64_t unit_ps)
{
    unsigned typical = byte_at(chip, address);
    unsigned factor = byte_at(chip, address + CFI_TYPICAL_TO_MAXIMUM);
    if (!typical || !factor || typical + factor > LARGEST_LOG2)
        return false;
    fprintf(chip->out, "%s = %s typical, %s maximum\n", key,
            nor_time_phrase(unit_ps << typical).text,
            nor_time_phrase(unit_ps << (typical + factor)).text);
    return true;
}

static void print_times(const struct probed_chip *chip)
{
    fputs("\n# CFI rounds its times up to powers of two; the datasheet's are better.\n", chip->out);
    if (chip->bus != NOR_HAS_X16)
        print_time(chip, "byte_program_time", CFI_PROGRAM_TIME, NOR_US);
    if (chip->bus != NOR_HAS_X8)
        print_time(chip, "word_program_time", CFI_PROGRAM_TIME, NOR_US);
    if (print_time(chip, "sector_erase_time", CFI_SECTOR_ERASE_TIME, NOR_MS))
        fputs("erase_time_omits_preprogram = no\n", chip->out);
    if (!is_amd(chip))
        return;
    if (!print_time(chip, "chip_erase_time", CFI_CHIP_ERASE_TIME, NOR_MS))
        fputs("chip_erase_time = none\n", chip->out);
    if (chip->like->times.zeroed_chip_erase_ps)
        fputs("zeroed_chip_erase_time = none\n", chip->out);
}

static void print_buffer(const struct probed_chip *chip)
{
    unsigned log2_bytes = byte_at(chip, CFI_BUFFER_SIZE);
    bool has_buffer = log2_bytes > 0 && log2_bytes <= LARGEST_LOG2;
    if (has_buffer && chip->like->buffer_bytes) {
        fprintf(chip->out, "write_buffer = %s\n", nor_size_phrase(1U << log2_bytes).text);
        print_time(chip, "buffer_program_time", CFI_PROGRAM_TIME + 1, NOR_US);
    } else if (chip->like->buffer_bytes) {
        fputs(is_amd(chip) ? "buffer_program = no\n" : "write_buffer = none\n", chip->out);
    } else if (has_buffer) {
        fputs("# The chip has a write buffer. To model it, start from a part that has one.\n",
              chip->out);
    }
}

/* A part with the other kind of lock would pass a forgotten unlock, or lose a right erase. */
static void print_locks(const struct probed_chip *chip)
{
    enum { INTEL_FEATURES = 5, INSTANT_LOCKS = 1 << 5 };
    unsigned primary = nor_cfi_word(chip->table, CFI_PRIMARY_TABLE);
    bool are_instant = byte_at(chip, primary + INTEL_FEATURES) & INSTANT_LOCKS;
    if (!is_amd(chip) && primary && are_instant != nor_part_has(chip->like, NOR_HAS_INSTANT_LOCKS))
        fprintf(chip->out,
                "# The chip does not lock its blocks as %s does. Start from a %s instead.\n",
                chip->like->name, are_instant ? "P30" : "J3");
}

static void print_table(struct probed_chip *chip)
{
    unsigned suspend = nor_cfi_amd_address(chip->table, CFI_AMD_ERASE_SUSPEND);
    fputs("\n", chip->out);
    if (is_amd(chip) && suspend && chip->table[suspend])
        fprintf(chip->out, "erase_suspend = %s\n", byte_at(chip, suspend) ? "yes" : "no");
    if (!nor_part_has(chip->like, NOR_HAS_CFI))
        fprintf(chip->out, "cfi_query = yes\n%s", is_amd(chip) ? "cfi_decode = A7-A0\n" : "");
    fputs("cfi = none\nprinted_cfi = none\n", chip->out);
    /* Past the end of their table, many chips repeat it or show FFh. Those bytes are left out. */
    unsigned length = nor_cfi_length(chip->table);
    for (unsigned address = NOR_CFI_ENTRIES - 1;
         address > CFI_REGIONS &&
         (address >= length || !chip->table[address] || byte_at(chip, address) == UINT8_MAX);)
        chip->table[address--] = 0;
    /* What lies between the regions and a distant primary table belongs to neither. */
    for (unsigned address = NOR_SHORT_CFI_ENTRIES;
         address < length && address < nor_cfi_word(chip->table, CFI_PRIMARY_TABLE); address++)
        chip->table[address] = 0;
    nor_cli_print_cfi(chip->out, "cfi", chip->table, NULL);
}

static void print_file(struct probed_chip *chip, const char *request)
{
    fprintf(chip->out,
            "# Started from a CFI table. Without a `name` line the part is named after this file.\n"
            "like = %s%s%s\nvendor = none\n",
            strchr(request, '#') ? "\"" : "", request, strchr(request, '#') ? "\"" : "");
    print_supply(chip);
    print_sectors(chip);
    if (chip->like->dies)
        fputs("dies = none  # a table describes one die\n", chip->out);
    print_banks(chip);
    print_protection(chip);
    print_bus(chip);
    print_times(chip);
    print_buffer(chip);
    print_locks(chip);
    print_table(chip);
}

/* The user has not seen the generated file, so the cause is shown without its line number. */
static void blame_dump(void *path, const char *text)
{
    const char *cause = strstr(text, ": ");
    nor_cli_error("%s: the table makes no valid part: %s", (const char *)path,
                  cause ? cause + 2 : text);
}

static bool loads(const char *text, size_t size, const char *path)
{
    struct part_mistakes mistakes = {.report = blame_dump, .context = (void *)path};
    struct part_source source;
    struct part *part =
        nor_source_open_text(&source, "new.part", (const uint8_t *)text, size, &mistakes)
            ? nor_part_build(&source, NULL)
            : NULL;
    nor_source_close(&source);
    nor_part_free(part);
    if (mistakes.out_of_memory)
        nor_cli_error("out of memory");
    return mistakes.count == 0;
}

int nor_cli_describe_from_cfi(const char *path, const struct part *like, const char *request)
{
    struct probed_chip chip = {.like = like};
    char *text = NULL;
    size_t size = 0;
    if (!nor_cli_read_cfi_dump(path, chip.table) || !check_table(&chip, path))
        return NOR_CLI_TROUBLE;
    chip.out = open_memstream(&text, &size);
    if (chip.out)
        print_file(&chip, request);
    if (!chip.out || fclose(chip.out) != 0)
        return nor_cli_error("out of memory");
    bool good = loads(text, size, path);
    if (good)
        fputs(text, stdout);
    free(text);
    return good ? NOR_CLI_OK : NOR_CLI_TROUBLE;
}
