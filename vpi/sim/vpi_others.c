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
 *
 * A net that has no other driver need not be read, until a force or a deposit changes it.
 */
#include "sim/vpi_link.h"

#include <string.h>

/* Only Icarus has this. */
#pragma weak vpip_count_drivers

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

static struct drivers count_drivers(const struct others *others, unsigned bit)
{
    unsigned counts[DRIVER_KINDS];
    vpip_count_drivers(others->net, bit, counts);
    unsigned known = counts[DRIVING_0] + counts[DRIVING_1];
    return (struct drivers){known, known + counts[DRIVING_X]};
}

static bool net_shows(const struct others *others, struct bits bits)
{
    struct bits seen = nor_vpi_get_bits(others->net, others->mask);
    return seen.unknown == bits.unknown && seen.floating == bits.floating;
}

/* Icarus reports a deposit that changes nothing only on a net that it has to resolve. */
static bool is_resolved(struct others *others)
{
    nor_vpi_put_bits(others->net, nor_others_read_net(others), others->mask);
    return others->is_stale;
}

/*
 * Icarus does not list the drivers of a net, and does not count those that float. But on a net
 * with only one driver, it counts the value of the net in that driver's place. The part is about to
 * go from X to Z, so Z is deposited on the net first. If the part's X is then no longer counted,
 * the net has no other driver. A resolved net is spared this: with `tri1` it never floats, and a
 * cocotb monitor would see the Z.
 */
bool nor_others_are_absent(struct others *others)
{
    const struct bits unknown = {.unknown = others->mask};
    const struct bits floating = {.unknown = others->mask, .floating = others->mask};
    if (!vpip_count_drivers || !others->is_the_pad || !net_shows(others, unknown))
        return false;
    for (unsigned bit = 0; others->mask >> bit; bit++)
        if (count_drivers(others, bit).all != 1)
            return false;
    if (is_resolved(others))
        return false;

    nor_vpi_put_bits(others->net, floating, others->mask);
    if (net_shows(others, floating))
        return count_drivers(others, 0).all == 0;
    /* The net is forced, or has a `tran`. There the deposit would outlast the part's own change. */
    nor_vpi_put_bits(others->net, unknown, others->mask);
    return false;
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

void nor_others_track(struct others *others, uint16_t lanes)
{
    others->tracked = vpip_count_drivers ? others->strong & lanes : 0;
    others->tracked_known = others->tracked & ~others->seen.unknown;
    if (!others->tracked)
        return;
    uint16_t choice = others->tracked_known ? others->tracked_known : others->tracked;
    for (others->bit = 0; !(choice >> others->bit & 1);)
        others->bit++;
    others->before = count_drivers(others, others->bit);
    others->count_is_proven = false;
}

static uint16_t still_tracked(struct others *others, struct bits own)
{
    struct drivers before = others->before;
    struct drivers now = count_drivers(others, others->bit);
    others->count_is_proven |= now.all > before.all;
    if (!others->count_is_proven)
        others->tracked = others->tracked_known = 0;
    if (!(own.unknown >> others->bit & 1))
        return now.all > before.all ? others->tracked : 0;
    return before.known && now.known >= before.known ? others->tracked_known : 0;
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
