/*
 * Senses other drivers on DQ from its resolved value. Where the part floats, a strong value is
 * another driver, and where it is valid, a different value is. The part's own X would hide them, so
 * once another driver has had a transaction, the link *probes*: it drives W in place of its output
 * for a few delta cycles, and any strong driver shows through that. A driver that starts
 * while the part drives is missed only while it agrees with valid data, or while the data is
 * invalid and it leaves DQ0 alone.
 */
#include "sim/vhpi.h"

#include "device/adapter.h"

static uint16_t driven_by_others(const struct vhpi_others *others, const struct instance *instance,
                                 struct word own, struct word net)
{
    if (!own.strong)
        return net.strong;
    uint16_t hidden = others->seen.strong & own.strong;
    if (hidden & others->seen.unknown && nor_instance_follows_another(instance))
        hidden &= ~others->seen.unknown;
    return hidden | (~own.unknown & (net.unknown | (net.level ^ own.level)));
}

void nor_vhpi_others_sense(struct vhpi_others *others, struct instance *instance, uint64_t now_ps,
                           struct word own, struct word net)
{
    if (!own.strong) {
        others->seen = net;
        others->have_moved = false;
    }
    uint16_t sensed = driven_by_others(others, instance, own, net);
    if (sensed != others->sensed)
        nor_device_sense_others(instance->device, now_ps, sensed);
    others->sensed = sensed;
}

/* Valid data is left alone, unless a driver that was on the bus before may have left it. */
bool nor_vhpi_others_need_probe(const struct vhpi_others *others, struct word own)
{
    bool is_all_x = own.strong && !(own.strong & ~own.unknown);
    return others->have_moved && (is_all_x || nor_vhpi_others_are_hidden(others, own));
}
