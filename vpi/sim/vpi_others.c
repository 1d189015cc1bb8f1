/*
 * Senses other drivers on DQ from the resolved net. What can be seen depends on the part's output.
 *
 * - While it floats, a strong level is another driver. A pull-up or a keeper is weaker.
 * - While it is valid, a bit that differs from it is in contention.
 * - While it is X, the net shows nothing else. A driver that was present when the part began to
 *   drive is then tracked by counting the net's drivers, as $countdrivers does. If that
 *   driver shows X, it may be another flash that is releasing DQ, so it counts only if it remains
 *   until the data is valid.
 *
 * A pin-numbered wrapper reads a copy of its pads, which has neither strengths nor drivers.
 * A net that passes through a part-select or a `tran` hides the count of its drivers.
 */
#include "sim/vpi_link.h"

#include <string.h>

enum { DRIVING_0, DRIVING_1, DRIVING_X, FORCED, DRIVER_KINDS };

static bool has_port(vpiHandle module, const char *name)
{
    vpiHandle ports = vpi_iterate(vpiPort, module);
    bool found = false;
    for (vpiHandle port; ports && (port = vpi_scan(ports));)
        found |= strcmp(vpi_get_str(vpiName, port), name) == 0;
    return found;
}

void nor_others_start(struct others *others, vpiHandle module, vpiHandle net, uint16_t mask)
{
    bool is_the_pad = has_port(module, "DQ") || has_port(module, "ADQ");
    *others = (struct others){.net = net, .mask = mask, .is_the_pad = is_the_pad, .is_stale = true};
}

static uint16_t strong_bits(const struct others *others)
{
    s_vpi_value value = {.format = vpiStrengthVal};
    uint16_t strong = 0;
    vpi_get_value(others->net, &value);
    for (unsigned bit = 0; others->mask >> bit; bit++) {
        const s_vpi_strengthval *level = &value.value.strength[bit];
        if (level->logic != vpiZ && (level->s0 | level->s1) >= vpiStrongDrive)
            strong |= 1U << bit;
    }
    return strong;
}

struct bits nor_others_read_net(struct others *others)
{
    if (others->is_stale) {
        others->seen = nor_vpi_get_bits(others->net, others->mask);
        others->is_stale = others->knows_strong = false;
    }
    return others->seen;
}

static uint16_t sense_released(struct others *others)
{
    bool floats = nor_others_read_net(others).floating == others->mask;
    if (!others->knows_strong)
        others->strong = others->is_the_pad && !floats ? strong_bits(others) : 0;
    others->knows_strong = true;
    return others->strong;
}

static void count_drivers(const struct others *others, unsigned *known, unsigned *all)
{
    unsigned counts[DRIVER_KINDS];
    vpip_count_drivers(others->net, others->bit, counts);
    *known = counts[DRIVING_0] + counts[DRIVING_1];
    *all = *known + counts[DRIVING_X];
}

void nor_others_track(struct others *others, uint16_t lanes)
{
    others->tracked = others->strong & lanes;
    others->tracked_known = others->tracked & ~others->seen.unknown;
    if (!others->tracked)
        return;
    uint16_t choice = others->tracked_known ? others->tracked_known : others->tracked;
    for (others->bit = 0; !(choice >> others->bit & 1);)
        others->bit++;
    count_drivers(others, &others->known_drivers, &others->all_drivers);
    others->count_is_proven = false;
}

static uint16_t still_tracked(struct others *others, struct bits own)
{
    unsigned known = 0;
    unsigned all = 0;
    count_drivers(others, &known, &all);
    others->count_is_proven |= all > others->all_drivers;
    if (!others->count_is_proven)
        others->tracked = others->tracked_known = 0;
    if (!(own.unknown >> others->bit & 1))
        return all > others->all_drivers ? others->tracked : 0;
    return others->known_drivers && known >= others->known_drivers ? others->tracked_known : 0;
}

uint16_t nor_others_sense(struct others *others, struct bits own)
{
    uint16_t valid = others->mask & ~own.unknown;
    if (own.floating == others->mask)
        return sense_released(others);
    others->strong = 0;
    others->knows_strong = false;
    uint16_t sensed = others->tracked ? still_tracked(others, own) : 0;
    if (valid) {
        struct bits seen = nor_others_read_net(others);
        sensed |= valid & (seen.unknown | (seen.level ^ own.level));
    }
    return sensed;
}
