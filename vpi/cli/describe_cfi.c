/*
 * `norsim describe --from-cfi`: writes a part file from a chip's CFI table. The keys come first,
 * and are loaded on their own. The part that they make shows which bytes of the table are wrong on
 * the chip, and those go into reported_cfi, so that the model answers as the chip did. The whole
 * text is then loaded again before it is printed, so that a bad dump yields a message and no file.
 */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>

#include "cli/describe.h"

/* The codes at 13h of Winbond and SST, whose commands are AMD's, and of ST's copy of Intel's. */
enum { CFI_AMD_EXTENDED_SET = 4, CFI_WINBOND_SET = 6, CFI_SST_SET = 0x701, CFI_ST_SET = 0x20 };

static nor_traits command_set_of(unsigned code)
{
    if (code == CFI_AMD_SET || code == CFI_AMD_EXTENDED_SET || code == CFI_WINBOND_SET ||
        code == CFI_SST_SET)
        return NOR_SET_AMD;
    bool is_intel = code == CFI_INTEL_SET || code == CFI_INTEL_STANDARD_SET ||
                    code == CFI_INTEL_REGIONS_SET || code == CFI_ST_SET;
    return is_intel ? NOR_SET_INTEL : 0;
}

static bool check_table(const struct probed_chip *chip, const char *path)
{
    unsigned code = nor_cfi_word(chip->table, CFI_COMMAND_SET);
    unsigned primary = nor_cfi_word(chip->table, CFI_PRIMARY_TABLE);
    unsigned bus = nor_cfi_byte(chip->table, CFI_INTERFACE);
    for (unsigned address = CFI_QRY; address < CFI_REGIONS; address++)
        if (!chip->table[address])
            return !nor_cli_error(NOR_LACKS_ADDRESS, path, address);
    if (!command_set_of(code))
        return !nor_cli_error("%s: the chip has command set %04Xh, which is neither AMD's nor "
                              "Intel's",
                              path, code);
    if (!nor_part_has(chip->like, command_set_of(code)))
        return !nor_cli_error("%s: the chip has command set %04Xh, which is %s, and %s has the "
                              "other; choose a --like part of its kind",
                              path, code, command_set_of(code) == NOR_SET_AMD ? "AMD's" : "Intel's",
                              chip->like->name);
    if (primary >= NOR_CFI_ENTRIES || (primary && primary < CFI_REGIONS) ||
        (primary && chip->table[primary] && nor_cfi_byte(chip->table, primary) != 'P'))
        return !nor_cli_error("%s: the primary table is not at %Xh, where 15h points; check the "
                              "addresses of the dump, and that the chip was still in the query",
                              path, primary);
    if (bus > 2)
        return !nor_cli_error("%s: the bus code at 28h is %u; only x8, x16 and x8/x16 are modelled",
                              path, bus);
    return true;
}

/* ---- The table ---- */

static void unlist(uint16_t table[NOR_CFI_ENTRIES], unsigned first, unsigned end)
{
    for (unsigned address = first; address < end; address++)
        table[address] = 0;
}

static void trim(uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned end = nor_cfi_length(table);
    /* What lies between the regions and a distant primary table belongs to neither. */
    unlist(table, NOR_SHORT_CFI_ENTRIES, nor_cfi_word(table, CFI_PRIMARY_TABLE));
    /* Past the end of their table, many chips repeat it or show FFh. */
    while (end > CFI_REGIONS + CFI_REGION_BYTES &&
           (!table[end - 1] || nor_cfi_byte(table, end - 1) == UINT8_MAX))
        end--;
    unlist(table, end, NOR_CFI_ENTRIES);
}

static bool has_version_of(const uint16_t *table, const uint16_t *other, unsigned primary)
{
    unsigned minor = primary + CFI_INTEL_MINOR_VERSION;
    return minor < NOR_CFI_ENTRIES && table[minor] == other[minor] &&
           primary == nor_cfi_word(other, CFI_PRIMARY_TABLE);
}

/*
 * A dump may end before its primary table does. Returns the address from which the `like` part's
 * bytes stand in, or 0 if none do. A table that has not begun is taken whole, at its own address.
 */
static unsigned complete_primary_table(struct probed_chip *chip)
{
    uint16_t *table = chip->table;
    const uint16_t *like = chip->like->cfi;
    unsigned primary = nor_cfi_word(table, CFI_PRIMARY_TABLE);
    unsigned like_primary = nor_cfi_word(like, CFI_PRIMARY_TABLE);
    unsigned end = primary;
    while (end < NOR_CFI_ENTRIES && table[end])
        end++;
    if (!primary || end == NOR_CFI_ENTRIES)
        return 0;
    if (end > primary + CFI_INTEL_FEATURES) {
        bool has_gap = end + 1 < NOR_CFI_ENTRIES && table[end + 1];
        if (like[end] && has_version_of(table, like, primary))
            return end;
        if (has_gap || end <= primary + CFI_AMD_PAGE)
            fprintf(chip->out, NOR_CHECK_THIS "the dump lacks address %Xh of the primary table.\n",
                    end);
        return 0;
    }
    unsigned regions_end = CFI_REGIONS + nor_cfi_byte(table, CFI_REGION_COUNT) * CFI_REGION_BYTES;
    unsigned start = like_primary >= regions_end ? like_primary : 0;
    table[CFI_PRIMARY_TABLE] = NOR_CFI_LISTED | (start & UINT8_MAX);
    table[CFI_PRIMARY_TABLE + 1] = (uint16_t)(NOR_CFI_LISTED | start >> 8);
    unlist(table, start && start < primary ? start : primary, NOR_CFI_ENTRIES);
    if (!start)
        fprintf(chip->out,
                NOR_CHECK_THIS "the dump lacks the primary table at %Xh, so the part has none.\n",
                primary);
    return start;
}

/* The bytes of the `like` part that lie below the borrowed ones, and that the dump lacks. */
static void print_gaps(const struct probed_chip *chip, unsigned borrowed)
{
    for (unsigned address = CFI_REGIONS; address < borrowed; address++)
        if (chip->like->cfi[address] && !chip->table[address])
            fprintf(chip->out, "cfi %03Xh = -\n", address);
}

static void print_borrowing(const struct probed_chip *chip, const struct part *keys,
                            unsigned borrowed)
{
    const struct part *like = chip->like;
    unsigned kinds =
        nor_part_has(like, NOR_SET_INTEL) ? nor_cfi_intel_partition_kinds(like->cfi) : 0;
    fprintf(chip->out,
            NOR_CHECK_THIS "what the dump lacks of the primary table from %Xh on, with the "
                           "features and locks that it announces, is taken from %s.\n",
            borrowed, like->name);
    print_gaps(chip, borrowed);
    if (kinds >= borrowed && keys->sectors.length != like->sectors.length)
        fprintf(chip->out, "cfi %03Xh = 00  # its list of blocks does not suit these sectors\n",
                kinds);
}

static void print_table(const struct probed_chip *chip, struct part *keys, unsigned borrowed)
{
    uint16_t truth[NOR_CFI_ENTRIES] = {0};
    uint16_t wrong[NOR_CFI_ENTRIES] = {0};
    bool has_wrong = false;
    memcpy(keys->cfi, chip->table, sizeof keys->cfi);
    nor_cfi_correct(keys);
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++) {
        truth[address] = chip->table[address] ? keys->cfi[address] : 0;
        wrong[address] = truth[address] != chip->table[address] ? chip->table[address] : 0;
        has_wrong |= wrong[address] != 0;
    }
    if (borrowed)
        print_borrowing(chip, keys, borrowed);
    else
        fputs("cfi = none\n", chip->out);
    nor_cli_print_cfi(chip->out, "cfi", truth);
    fputs("\nprinted_cfi = none\nreported_cfi = none\n", chip->out);
    if (has_wrong)
        fputs("# The chip answers with these bytes, although they disagree with the keys.\n",
              chip->out);
    nor_cli_print_cfi(chip->out, "reported_cfi", wrong);
}

/* ---- The file ---- */

/* The user has not seen the generated file, so a cause is shown without its line number. */
static const char *cause_in(const char *text)
{
    const char *cause = strstr(text, ": ");
    return cause ? cause + 2 : text;
}

static void blame_dump(void *path, const char *text)
{
    nor_cli_error("%s: the table makes no valid part with this --like: %s", (const char *)path,
                  cause_in(text));
}

static void doubt_dump(void *path, const char *text)
{
    if (strncmp(text, "new.part:", strlen("new.part:")) == 0)
        nor_cli_error("warning: %s: %s", (const char *)path, cause_in(text));
}

static struct part *load_text(const char *text, struct part_mistakes mistakes)
{
    struct part_source source;
    struct part *part =
        nor_source_open_text(&source, "new.part", (const uint8_t *)text, strlen(text), &mistakes)
            ? nor_part_build(&source, NULL)
            : NULL;
    nor_source_close(&source);
    if (mistakes.out_of_memory)
        nor_cli_error("out of memory");
    return part;
}

static void show_checks(const char *text, const char *path)
{
    while ((text = strstr(text, "\n" NOR_CHECK_THIS)) != NULL) {
        text += strlen("\n" NOR_CHECK_THIS);
        nor_cli_error("warning: %s: %.*s", path, (int)strcspn(text, "\n") - 1, text);
    }
}

/* `*text` is the buffer behind the chip's stream. */
static bool write_file(struct probed_chip *chip, char *const *text, const char *path,
                       const char *request)
{
    const char *quote = strchr(request, '#') ? "\"" : "";
    fprintf(chip->out,
            "# Started from a CFI table. Without a `name` line the part is named after this file.\n"
            "like = %s%s%s\nvendor = none\n",
            quote, request, quote);
    unsigned borrowed = complete_primary_table(chip);
    trim(chip->table);
    if (!nor_cli_print_probed_keys(chip, path) || fflush(chip->out) != 0)
        return false;
    char *keys_alone = nor_print_new("%scfi = none\ncfi 10h = 51 52 59\n", *text);
    struct part *keys = load_text(
        keys_alone, (struct part_mistakes){.report = blame_dump, .context = (void *)path});
    free(keys_alone);
    if (!keys)
        return false;
    print_table(chip, keys, borrowed);
    nor_part_free(keys);
    return true;
}

int nor_cli_describe_from_cfi(const char *path, const struct part *like, const char *request)
{
    struct probed_chip chip = {.like = like};
    struct part_mistakes mistakes = {
        .report = blame_dump, .doubt = doubt_dump, .context = (void *)path};
    char *text = NULL;
    size_t size = 0;
    if (!nor_cli_read_cfi_dump(path, chip.table) || !check_table(&chip, path))
        return NOR_CLI_TROUBLE;
    chip.out = open_memstream(&text, &size);
    bool is_written = chip.out && write_file(&chip, &text, path, request);
    if (!chip.out || fclose(chip.out) != 0)
        return nor_cli_error("out of memory");
    struct part *part = is_written ? load_text(text, mistakes) : NULL;
    int status = part ? NOR_CLI_OK : NOR_CLI_TROUBLE;
    if (part) {
        show_checks(text, path);
        fputs(text, stdout);
    }
    nor_part_free(part);
    free(text);
    return status;
}
