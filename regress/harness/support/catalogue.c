#include "support/catalogue.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "parts/load.h"
#include "support/unit.h"

enum { MOST_PARTS = 1024 };

static struct {
    struct part *parts[MOST_PARTS + 1];
    size_t family_starts[MOST_PARTS + 1]; /* indexes of `parts`; the last entry is their count */
    size_t part_count;
    size_t family_count;
} catalogue;

static void load_catalogue(void)
{
    const char *previous_file = "";
    norsim_part_info info;

    if (catalogue.part_count > 0)
        return;
    size_t count = 0;
    for (catalogue.family_count = 0; norsim_list_parts(count, &info); count++) {
        const char *file = nor_part_file_at(count);
        struct part *part = nor_part_load(info.name, &(struct part_mistakes){0});

        assert_true(part && count < MOST_PARTS);
        if (!nor_part_has(part, NOR_SET_AMD) && !is_intel(part))
            fail_msg("%s has a command set that traffic.c and driver.c must learn", info.name);
        if (strcmp(file, previous_file) != 0)
            catalogue.family_starts[catalogue.family_count++] = count;
        catalogue.parts[count] = part;
        previous_file = file;
    }
    /* The list also ends at a part that does not load, which would hide the parts after it. */
    assert_true(count > 0);
    assert_string_equal(nor_part_file_at(count), "");
    catalogue.family_starts[catalogue.family_count] = catalogue.part_count = count;
}

const struct part *builtin_part(size_t index)
{
    load_catalogue();
    return index < catalogue.part_count ? catalogue.parts[index] : NULL;
}

const struct part *builtin_family(size_t index)
{
    load_catalogue();
    return index < catalogue.family_count ? catalogue.parts[catalogue.family_starts[index]] : NULL;
}

const struct part *builtin_named(const char *name)
{
    const struct part *part;

    for (size_t i = 0; (part = builtin_part(i)); i++)
        if (strcmp(part->name, name) == 0)
            return part;
    fail_msg("no built-in part is called %s", name);
    return NULL;
}

/* A failed assertion jumps out of a call, which then stays noted here. */
static struct {
    const struct part *part;
    uint64_t seed;
} unfinished_call;

static void name_the_failed_call(void)
{
    if (unfinished_call.part)
        fprintf(stderr, "A property failed on %s with seed %ju\n", unfinished_call.part->name,
                (uintmax_t)unfinished_call.seed);
    unfinished_call.part = NULL;
}

void for_every_part(unsigned seeds, void (*property)(const struct part *part, uint64_t seed))
{
    name_the_failed_call();
    assert_int_equal(atexit(name_the_failed_call), 0);
    load_catalogue();
    for (size_t family = 0; family < catalogue.family_count; family++) {
        const size_t first = catalogue.family_starts[family];
        const size_t members = catalogue.family_starts[family + 1] - first;

        for (size_t call = 0; call < seeds || call < members; call++) {
            unfinished_call.part = catalogue.parts[first + call % members];
            unfinished_call.seed = 1000 * family + call;
            property(unfinished_call.part, unfinished_call.seed);
        }
    }
    unfinished_call.part = NULL;
}

enum { MBM29F160, MBM29LV017, M29F160B, UPD29F160L, MBM29BS12DH };

const family_facts families[FAMILY_COUNT] = {
    [MBM29F160] = {"MBM29F160TE70", 0x04, 2 << 20, 35, 16, true, true, false, "norsim_tsop48"},
    [MBM29LV017] = {"MBM29LV017-90", 0x04, 2 << 20, 32, 8, false, true, false, "norsim_tsop40"},
    [M29F160B] = {"M29F160BB55", 0x20, 2 << 20, 35, 16, true, false, false, "norsim_tsop48"},
    [UPD29F160L] = {"uPD29F160L-C15T", 0x10, 2 << 20, 35, 16, true, false, false, "norsim_tsop48"},
    [MBM29BS12DH] = {"MBM29FS12DH15", 0x04, 16 << 20, 270, 16, false, true, true, "norsim_fbga80"},
};

const part_facts parts[PART_COUNT] = {
    {"MBM29F160TE70", &families[MBM29F160], 0x22D2, 70},
    {"MBM29F160TE90", &families[MBM29F160], 0x22D2, 90},
    {"MBM29F160BE70", &families[MBM29F160], 0x22D8, 70},
    {"MBM29F160BE90", &families[MBM29F160], 0x22D8, 90},
    {"MBM29LV017-80", &families[MBM29LV017], 0xC8, 80},
    {"MBM29LV017-90", &families[MBM29LV017], 0xC8, 90},
    {"MBM29LV017-12", &families[MBM29LV017], 0xC8, 120},
    {"M29F160BT55", &families[M29F160B], 0x22CC, 55},
    {"M29F160BT70", &families[M29F160B], 0x22CC, 70},
    {"M29F160BB55", &families[M29F160B], 0x224B, 55},
    {"M29F160BB70", &families[M29F160B], 0x224B, 70},
    {"uPD29F160L-B90T", &families[UPD29F160L], 0x22C4, 90},
    {"uPD29F160L-B10T", &families[UPD29F160L], 0x22C4, 100},
    {"uPD29F160L-B12T", &families[UPD29F160L], 0x22C4, 120},
    {"uPD29F160L-C12T", &families[UPD29F160L], 0x22E4, 120},
    {"uPD29F160L-C15T", &families[UPD29F160L], 0x22E4, 150},
    {"uPD29F160L-B90B", &families[UPD29F160L], 0x2249, 90},
    {"uPD29F160L-B10B", &families[UPD29F160L], 0x2249, 100},
    {"uPD29F160L-B12B", &families[UPD29F160L], 0x2249, 120},
    {"uPD29F160L-C12B", &families[UPD29F160L], 0x22E7, 120},
    {"uPD29F160L-C15B", &families[UPD29F160L], 0x22E7, 150},
    {"MBM29BS12DH15", &families[MBM29BS12DH], 0x227E, 50},
    {"MBM29FS12DH15", &families[MBM29BS12DH], 0x227E, 50},
};
