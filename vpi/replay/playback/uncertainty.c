/*
 * Decides which findings a recording cannot prove. The log makes those `uncertain` notes.
 *
 * Samples can miss a short pulse. A slow bus is safe from that, so findings become uncertain only
 * once the samples show signs of it. unknown_state.c has the doubts about the state of the chip.
 */
#include "replay/playback/playback.h"

enum { WRITE_STROBES = NORSIM_CE_N | NORSIM_WE_N, READ_STROBES = NORSIM_CE_N | NORSIM_OE_N };

/* ---- Undersampling ---- */

/* Whether a host may hold one phase of a write for just this long. */
static bool is_phase_of_write(enum timing_parameter parameter)
{
    return nor_timing_spans(parameter, EDGE(WRITE_START) | EDGE(DATA),
                            EDGE(WRITE_END) | EDGE(ADDRESS_END)) ||
           nor_timing_spans(parameter, EDGE(WRITE_END), EDGE(WRITE_START)) ||
           nor_timing_spans(parameter, EDGE(AVD_FALL), EDGE(AVD_RISE));
}

void nor_undersampling_init(struct undersampling *undersampling, const struct limits *limits,
                            int64_t resolution_ps)
{
    *undersampling = (struct undersampling){.period_ps = resolution_ps,
                                            .address_was_used = true,
                                            .pulse_edge_ps = NOR_LONG_AGO,
                                            .read_end_ps = NOR_LONG_AGO};
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        undersampling->can_miss_writes |= is_phase_of_write(parameter) &&
                                          limits->ps[parameter] > 0 &&
                                          resolution_ps > limits->ps[parameter];
}

static bool are_low(const norsim_pins *pins, unsigned strobes)
{
    return !((pins->high | pins->unknown) & strobes);
}

static bool is_one_sample(const struct undersampling *undersampling, int64_t length_ps)
{
    return length_ps < 3 * undersampling->period_ps / 2;
}

static void watch_writes(struct undersampling *undersampling, int64_t time_ps,
                         const norsim_pins *previous, const norsim_pins *pins)
{
    bool was_writing = are_low(previous, WRITE_STROBES), is_writing = are_low(pins, WRITE_STROBES);
    bool address_moves = pins->address != previous->address;
    int64_t since_edge_ps = time_ps - undersampling->pulse_edge_ps;

    if (is_writing != was_writing) {
        undersampling->writes_are_short |= is_one_sample(undersampling, since_edge_ps);
        undersampling->pulse_edge_ps = time_ps;
    } else if (is_writing && address_moves) {
        undersampling->writes_are_short |= since_edge_ps <= 3 * undersampling->period_ps;
    }
    undersampling->write_may_be_missing |=
        undersampling->writes_are_short || (address_moves && !undersampling->address_was_used);
    undersampling->address_was_used = (undersampling->address_was_used && !address_moves) ||
                                      is_writing || are_low(pins, READ_STROBES);
}

void nor_undersampling_take_step(struct undersampling *undersampling, int64_t time_ps,
                                 const norsim_pins *previous, const norsim_pins *pins)
{
    bool was_reading = are_low(previous, READ_STROBES), is_reading = are_low(pins, READ_STROBES);
    if (was_reading && !is_reading)
        undersampling->read_end_ps = time_ps;
    else if (is_reading && !was_reading)
        undersampling->pauses_are_short |=
            is_one_sample(undersampling, time_ps - undersampling->read_end_ps);
    if (undersampling->can_miss_writes)
        watch_writes(undersampling, time_ps, previous, pins);
}

/* ---- Messages ---- */

static bool depends_on_place(enum message_id id)
{
    return id == ID_OVERWRITE || id == ID_SUSPENDED_SECTOR || id == ID_PROTECTED_SECTOR ||
           id == ID_UNDEFINED_DATA || id == ID_WRONG_MODE_READ;
}

static bool is_about_conduct(enum message_id id)
{
    return id == ID_IGNORED_FAILURE || id == ID_EARLY_TIMEOUT || id == ID_UNFINISHED ||
           id == ID_LEFT_IN_MODE || id == ID_WRONG_MODE_READ;
}

static const char *conduct_uncertainty(const struct nor_playback *playback)
{
    if (playback->work_uncertainty)
        return playback->work_uncertainty;
    if (playback->may_have_ended_early)
        return "the host may have gone on after the recording ends";
    if (playback->undersampling.write_may_be_missing)
        return NOR_TOO_COARSE;
    return playback->gaps && playback->start.in_unknown_command
               ? "a command may have come in a gap of the recording"
               : NULL;
}

static bool depends_on_every_write(enum message_id id)
{
    return id == ID_BAD_SEQUENCE || id == ID_UNKNOWN_COMMAND || id == ID_WRONG_MODE ||
           id == ID_WRITE_WHILE_BUSY || id == ID_ERASE_CANCELLED || id == ID_UNKNOWN_ADDRESS ||
           id == ID_RESERVED_CONFIGURATION || id == ID_MERGED_WRITES || id == ID_READ_WHILE_BUSY ||
           id == ID_STATUS_AS_DATA || id == ID_STALE_STATUS || id == ID_UNCLEARED_STATUS ||
           id == ID_MISWIRED || id == ID_CHIP_FAILURE || depends_on_place(id);
}

/* These apply only between reads that give status. */
static bool is_about_polls(enum message_id id)
{
    enum timing_parameter parameter = (enum timing_parameter)id;
    return id == ID_READ_WHILE_BUSY || (id <= ID_LAST_TIMING_PARAMETER &&
                                        (nor_timing_spans(parameter, EDGE(POLL_END), ANY_EDGE) ||
                                         nor_timing_spans(parameter, ANY_EDGE, EDGE(POLL_START))));
}

/* Why the recorded chip may not have been doing what the model is, or has only just ended. */
static const char *pace_uncertainty(struct nor_playback *playback, enum message_id id)
{
    const struct operation_tracker *tracker = &playback->tracker;
    bool is_settling =
        playback->step_ps - tracker->ended_ps < 2 * tracker->chip->part->times.settle_ps;
    if (is_about_polls(id) && nor_replay_work_may_have_ended(playback))
        return "the operation may have ended, and the reads may have given data";
    if ((id == ID_SUSPENDED_SECTOR || id == ID_UNFINISHED || nor_is_rejection(id)) &&
        nor_tracker_suspend_is_unproved(tracker))
        return "the program may have ended before its suspend took effect";
    if (tracker->may_have_missed_end &&
        (id == ID_EARLY_TIMEOUT || (id == ID_WRONG_MODE_READ && is_settling)))
        return "the samples of a short poll may have missed the end of the operation";
    if (id == ID_EARLY_TIMEOUT && tracker->may_have_seen_end)
        return "nothing shows that the chip was still busy then";
    if (playback->start.work_may_be_false &&
        (id == ID_OVERTIME || id == ID_WRITE_WHILE_BUSY || id == ID_EARLY_TIMEOUT))
        return "the operation may have begun with the data of a command that was only partly "
               "recorded";
    return id == ID_CHIP_FAILURE ? tracker->failure_uncertainty : NULL;
}

const char *nor_filter_message(void *context, enum message_id id, int64_t miss_ps)
{
    struct nor_playback *playback = context;
    if (id == ID_UNKNOWN_CONTROL && !playback->is_running)
        return NOR_LOG_DROP;
    if (is_about_conduct(id) && conduct_uncertainty(playback))
        return conduct_uncertainty(playback);
    if (miss_ps > 0 && miss_ps < playback->resolution_ps)
        return "that is within the resolution";
    if (playback->undersampling.writes_are_short && depends_on_every_write(id))
        return NOR_TOO_COARSE;
    if (nor_playback_is_aliased(playback, nor_bus_is_byte_wide(&playback->device->bus)) &&
        depends_on_place(id))
        return "not every address line was recorded";
    if (id == ID_OVERWRITE)
        return playback->has_unprobed_data ? "not every data line was recorded"
                                           : playback->overwrite_uncertainty;
    if (nor_start_may_explain(&playback->start, id))
        return "a command or mode may have begun before the recording did";
    return pace_uncertainty(playback, id);
}
