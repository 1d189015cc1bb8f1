/* `norsim describe --keys`: every key of a part file. docs/part-keys.md is made from this list. */
#include "cli/describe.h"

/* docs/part-keys.md explains these words. */
static const char *const kind_names[] = {
    [KIND_TEXT] = "TEXT",         [KIND_TRAIT] = "yes|no",
    [KIND_COUNT] = "NUMBER",      [KIND_HEX] = "CODE",
    [KIND_SIZE] = "SIZE",         [KIND_TIME] = "TIME",
    [KIND_DURATION] = "DURATION", [KIND_LATENCY] = "TIME|DURATION",
    [KIND_BUFFER_TIMES] = "LIST", [KIND_SECTORS] = "MAP",
    [KIND_GROUPS] = "GROUPS",     [KIND_WP_SECTORS] = "LIST",
    [KIND_DEVICE_ID] = "CODES",   [KIND_ADDRESSES] = "CODES",
    [KIND_PINS] = "PINS",         [KIND_PACKAGES] = "LIST",
    [KIND_AC_ROW] = "TIME",       [KIND_FLAG_ROW] = "FLAGS",
    [KIND_CFI_ROW] = "BYTES",
};

static struct phrase values_of(const struct part_key *key)
{
    struct phrase values = nor_phrase("%s", key->choices ? "" : kind_names[key->kind]);
    for (const struct part_choice *choice = key->choices; choice && choice->word; choice++)
        nor_text_append(values.text, sizeof values.text, "%s%s", *values.text ? "|" : "",
                        choice->word);
    return values;
}

static void print_key(const struct part_key *key, const char *symbols)
{
    struct phrase conditions = nor_key_conditions(key->needs, key->either, key->excludes);
    printf("%s = %s", key->name, values_of(key).text);
    if (key->required && key->unless)
        printf(" (required if %s)", nor_key_conditions(0, 0, key->unless).text);
    else if (key->required)
        fputs(" (required)", stdout);
    putchar('\n');
    nor_cli_print_folded("    meaning: ", key->meaning);
    nor_cli_print_folded("    needs:   ", conditions.text);
    nor_cli_print_folded("    aliases: ", symbols ? symbols : "");
}

void nor_cli_print_keys(void)
{
    size_t first_parameter = nor_ac_key_index(0);
    puts("# Identity");
    for (size_t index = 0; index < nor_key_count(); index++) {
        struct part_key key = nor_key_at(index);
        bool is_parameter = index >= first_parameter;
        bool is_further_cfi = key.kind == KIND_CFI_ROW && !key.required;
        if (key.heading && !is_further_cfi)
            printf("\n# %s%s\n", is_parameter ? "AC timing: " : "", key.heading);
        print_key(&key,
                  is_parameter ? nor_timing_parameters[index - first_parameter].aliases : NULL);
    }
}
