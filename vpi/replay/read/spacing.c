/* Infers the sampling period of a capture that does not state it, from how far apart its times lie.
 */
#include "replay/read/read.h"

void nor_spacing_add(struct nor_spacing *spacing, int64_t interval)
{
    for (int64_t other = interval; other != 0;) {
        int64_t rest = spacing->divisor % other;
        spacing->divisor = other;
        other = rest;
    }
    if (spacing->smallest == 0 || interval < spacing->smallest)
        spacing->smallest = interval;
    if (interval > spacing->largest)
        spacing->largest = interval;
}

/* A divisor of 1 ns or less may be just the last digit of rounded times, and is not trusted. */
int64_t nor_spacing_period(const struct nor_spacing *spacing, int64_t tick_fs)
{
    bool is_grid = spacing->divisor > 1000 * NOR_FS_PER_PS / tick_fs;
    return is_grid ? spacing->divisor : spacing->smallest;
}

void nor_timebase_infer(struct nor_timebase *timebase)
{
    int64_t period = nor_spacing_period(&timebase->spacing, timebase->tick_fs);
    if (period >= NOR_FS_PER_S / timebase->tick_fs)
        return;
    timebase->sample_fs = period * timebase->tick_fs;
    timebase->sample_is_inferred = true;
}

void nor_timebase_refine(struct nor_timebase *timebase, int64_t interval)
{
    if (!timebase->sample_is_inferred || interval <= 0)
        return;
    nor_spacing_add(&timebase->spacing, interval);
    int64_t period = nor_spacing_period(&timebase->spacing, timebase->tick_fs);
    if (period < timebase->sample_fs / timebase->tick_fs)
        timebase->sample_fs = period * timebase->tick_fs;
}
