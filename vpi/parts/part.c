/* Questions about a loaded part, and the table of packages. */
#include "parts/internal.h"

#include <stdlib.h>

#define X8 NOR_HAS_X8
#define X16 NOR_HAS_X16

static const struct package_info packages[] = {
    [NORSIM_TSOP48] = {"TSOP48", "norsim_tsop48", "norsim_tsop48_pins", NOR_BOTH_WIDTHS},
    [NORSIM_TSOP40] = {"TSOP40", "norsim_tsop40", "norsim_tsop40_pins", X8},
    [NORSIM_FBGA48] = {"FBGA48", "norsim_tsop40", "norsim_fbga48_pins", X8},
    [NORSIM_FBGA80] = {"FBGA80", "norsim_fbga80", NULL, X16},
    [NORSIM_TSOP56_J3] = {"TSOP56_J3", "norsim_tsop56_j3", "norsim_tsop56_j3_pins",
                          NOR_BOTH_WIDTHS},
    [NORSIM_DIP32] = {"DIP32", "norsim_dip32", "norsim_dip32_pins", X8},
    [NORSIM_TSOP32] = {"TSOP32", "norsim_dip32", "norsim_tsop32_pins", X8},
    [NORSIM_TSOP32_REVERSE] = {"TSOP32_REVERSE", "norsim_dip32", "norsim_tsop32_reverse_pins", X8},
    [NORSIM_TSOP40_5V] = {"TSOP40_5V", "norsim_tsop40", "norsim_tsop40_5v_pins", X8},
    [NORSIM_TSOP48_X8] = {"TSOP48_X8", "norsim_tsop40", "norsim_tsop48_x8_pins", X8},
    [NORSIM_SO44_X8] = {"SO44_X8", "norsim_tsop40", "norsim_so44_x8_pins", X8},
    [NORSIM_SO44] = {"SO44", "norsim_tsop48", "norsim_so44_pins", NOR_BOTH_WIDTHS},
    [NORSIM_TSOP48_REVERSE] = {"TSOP48_REVERSE", "norsim_tsop48", "norsim_tsop48_reverse_pins",
                               NOR_BOTH_WIDTHS},
    [NORSIM_TSOP48_X16] = {"TSOP48_X16", "norsim_tsop48", "norsim_tsop48_x16_pins", X16},
    [NORSIM_FBGA48_X16] = {"FBGA48_X16", "norsim_tsop48", "norsim_fbga48_x16_pins",
                           NOR_BOTH_WIDTHS},
    [NORSIM_TSOP56] = {"TSOP56", "norsim_tsop56", "norsim_tsop56_pins", NOR_BOTH_WIDTHS},
    [NORSIM_BGA64] = {"BGA64", "norsim_tsop56", "norsim_bga64_pins", NOR_BOTH_WIDTHS},
    [NORSIM_EASYBGA64] = {"EASYBGA64", "norsim_easybga64", "norsim_easybga64_pins", X16},
    [NORSIM_EASYBGA64_MUX] = {"EASYBGA64_MUX", "norsim_easybga64_mux", "norsim_easybga64_mux_pins",
                              X16},
    [NORSIM_EASYBGA64_J3] = {"EASYBGA64_J3", "norsim_tsop56_j3", "norsim_easybga64_j3_pins",
                             NOR_BOTH_WIDTHS},
    [NORSIM_EASYBGA64_J3_256] = {"EASYBGA64_J3_256", "norsim_tsop56_j3",
                                 "norsim_easybga64_j3_256_pins", NOR_BOTH_WIDTHS},
    [NORSIM_WFBGA48] = {"WFBGA48", "norsim_tsop48", "norsim_wfbga48_pins", X16},
    /* Its pins allow only word mode, but it holds a chip that has BYTE# in other packages. */
    [NORSIM_FBGA56] = {"FBGA56", "norsim_tsop56", "norsim_fbga56_pins", NOR_BOTH_WIDTHS},
};

void nor_part_free(struct part *part)
{
    if (!part)
        return;
    free(part->sectors.list);
    free(part->blocks.list);
    free(part->banks.list);
    free(part->groups.list);
    free(part);
}

void nor_part_timing(const struct part *part, bool slow_clock,
                     int64_t timing_ps[TIMING_PARAMETER_COUNT])
{
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        const struct ac_row *row = &part->ac[parameter];
        int64_t listed_ps = slow_clock ? row->slow_clock_ps : row->ps;
        timing_ps[parameter] = row->listed ? listed_ps : TIMING_ABSENT;
    }
}

enum timing_parameter nor_part_find_symbol(const struct part *part, const char *symbol)
{
    /* An id takes precedence over a datasheet's symbol: SST writes TCS for both tCS and tWS. */
    for (int own = 0; own < TIMING_PARAMETER_COUNT; own++)
        if (part->ac[own].listed && nor_text_same(nor_timing_parameters[own].symbol, symbol))
            return TIMING_PARAMETER_COUNT;
    enum timing_parameter parameter = 0;
    while (parameter < TIMING_PARAMETER_COUNT &&
           !(*symbol && nor_text_same(part->ac[parameter].symbol, symbol)))
        parameter++;
    return parameter;
}

uint64_t nor_regions_pieces(const struct regions *regions)
{
    uint64_t pieces = 0;
    for (unsigned i = 0; i < regions->length; i++)
        pieces += regions->list[i].count;
    return pieces;
}

uint64_t nor_regions_total(const struct regions *regions)
{
    uint64_t total = 0;
    for (unsigned i = 0; i < regions->length; i++)
        total += (uint64_t)regions->list[i].count * regions->list[i].size;
    return total;
}

static uint32_t largest_sector_bytes(const struct regions *sectors)
{
    uint32_t largest = 0;
    for (unsigned i = 0; i < sectors->length; i++)
        largest = sectors->list[i].size > largest ? sectors->list[i].size : largest;
    return largest;
}

struct duration nor_part_erase_time(const struct part *part, uint32_t sector_bytes)
{
    const struct operation_times *times = &part->times;
    bool has_own_time =
        times->small_sector_erase.maximum_ps && sector_bytes < largest_sector_bytes(&part->sectors);
    return has_own_time ? times->small_sector_erase : times->sector_erase;
}

enum boot_type nor_part_boot_type(const struct part *part)
{
    const struct regions *sectors = nor_part_cfi_map(part);
    uint32_t largest = largest_sector_bytes(sectors);
    bool small_at_top = sectors->list[sectors->length - 1].size < largest;
    if (sectors->list[0].size < largest)
        return small_at_top ? BOOT_DUAL : BOOT_BOTTOM;
    return small_at_top ? BOOT_TOP : BOOT_UNIFORM;
}

const char *nor_part_bus_width(const struct part *part)
{
    if (nor_part_has(part, NOR_HAS_BYTE_PIN))
        return "x8/x16";
    return nor_part_has(part, NOR_HAS_X8) ? "x8" : "x16";
}

const struct package_info *nor_package_info(norsim_package package)
{
    bool exists = (size_t)package < sizeof packages / sizeof *packages && packages[package].name;
    return exists ? &packages[package] : NULL;
}

const char *nor_part_module(const struct part *part)
{
    const struct package_info *package = nor_package_info(part->packages.first);
    if (package)
        return package->module;
    return nor_part_has(part, NOR_HAS_BURST) ? "norsim_device" : "norsim_flash";
}
