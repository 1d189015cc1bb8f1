/*
 * A CSV file in which each channel has a time column of its own, as Saleae's Logic 1 writes it.
 *
 * Row N holds the Nth change of every channel, so a slow channel's changes stand far ahead of a
 * fast one's. Each pin's changes are therefore copied to a temporary file first, and those files
 * are then merged by time. Memory does not grow, and the recording may come through a pipe.
 */
#include <errno.h>
#include <stdlib.h>

#include "replay/read/read.h"

struct change {
    int64_t ticks;
    struct nor_lines lines; /* of the tap's group */
    uint32_t padding;
};

struct channel {
    FILE *changes;
    struct change next; /* while copying, the last one */
    bool has_next;
    bool has_ended; /* its cells are empty from here on */
};

struct nor_csv_channels {
    struct nor_wave_reader *reader;
    int64_t end_ticks; /* every channel is known up to here */
    bool has_begun;
    struct channel list[NOR_TAP_LIMIT];
};

static bool fail_to_copy(struct nor_window *window)
{
    return nor_window_refuse(window, "its channels cannot be sorted in a temporary file: %s",
                             strerror(errno));
}

struct nor_csv_channels *nor_csv_channels_open(struct nor_wave_reader *reader)
{
    struct nor_csv_channels *channels = nor_allocate_zeroed(1, sizeof *channels);
    channels->reader = reader;
    for (size_t tap = 0; tap < reader->taps.count; tap++)
        if (!(channels->list[tap].changes = tmpfile()))
            fail_to_copy(&reader->window);
    return channels;
}

void nor_csv_channels_close(struct nor_csv_channels *channels)
{
    for (size_t tap = 0; channels && tap < NOR_TAP_LIMIT; tap++)
        if (channels->list[tap].changes)
            fclose(channels->list[tap].changes);
    free(channels);
}

/* ---- Copying ---- */

void nor_csv_channels_end(struct nor_csv_channels *channels, size_t tap)
{
    channels->list[tap].has_ended = true;
}

bool nor_csv_channels_add(struct nor_csv_channels *channels, size_t tap, int64_t ticks,
                          const struct nor_levels *levels)
{
    struct nor_wave_reader *reader = channels->reader;
    struct channel *channel = &channels->list[tap];
    const struct nor_tap *wire = &reader->taps.list[tap];
    const char *name = reader->signals.list[wire->signal].name;
    if (channel->has_ended)
        return nor_window_fail(&reader->window, "%.40s goes on after an empty cell", name);
    if (channel->has_next && ticks <= channel->next.ticks)
        return nor_window_fail(&reader->window,
                               "the time of %.40s is no later than the one before it; if the times "
                               "were rounded, " NOR_EXPORT_AGAIN,
                               name);
    channel->next = (struct change){ticks, levels->groups[wire->group], 0};
    channel->has_next = true;
    return fwrite(&channel->next, sizeof channel->next, 1, channel->changes) == 1 ||
           fail_to_copy(&reader->window);
}

/* ---- Merging ---- */

static void fetch(struct nor_csv_channels *channels, struct channel *channel)
{
    channel->has_next = fread(&channel->next, sizeof channel->next, 1, channel->changes) == 1;
    if (ferror(channel->changes))
        fail_to_copy(&channels->reader->window);
}

/* In a file that is cut off, a channel that had not ended may have changed again at any time. */
void nor_csv_channels_rewind(struct nor_csv_channels *channels, bool was_cut)
{
    struct nor_wave_reader *reader = channels->reader;
    channels->end_ticks = INT64_MAX;
    for (size_t tap = 0; tap < reader->taps.count && !reader->window.failed; tap++) {
        struct channel *channel = &channels->list[tap];
        if (was_cut && !channel->has_ended && channel->next.ticks < channels->end_ticks)
            channels->end_ticks = channel->next.ticks;
        if (fseek(channel->changes, 0, SEEK_SET) != 0)
            fail_to_copy(&reader->window);
        fetch(channels, channel);
    }
}

enum nor_step nor_csv_channels_next(struct nor_csv_channels *channels)
{
    struct nor_wave_reader *reader = channels->reader;
    int64_t ticks = INT64_MAX;
    for (size_t tap = 0; tap < reader->taps.count; tap++)
        if (channels->list[tap].has_next && channels->list[tap].next.ticks < ticks)
            ticks = channels->list[tap].next.ticks;
    if (ticks == INT64_MAX || ticks > channels->end_ticks || reader->window.failed)
        return NOR_STEP_END;

    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        struct channel *channel = &channels->list[tap];
        if (!channel->has_next || channel->next.ticks != ticks)
            continue;
        const struct nor_tap *wire = &reader->taps.list[tap];
        nor_lines_copy(&reader->levels.groups[wire->group], &channel->next.lines,
                       nor_low_bits(wire->count) << wire->to_bit);
        fetch(channels, channel);
    }
    if (channels->has_begun)
        nor_timebase_refine(&reader->timebase, ticks - reader->ticks);
    channels->has_begun = true;
    reader->ticks = ticks;
    return NOR_STEP_LEVELS;
}
