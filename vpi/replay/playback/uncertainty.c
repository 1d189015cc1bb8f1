/*
 * Decides which findings a recording cannot prove. The log makes those `uncertain` notes.
 *
 * Undersampling. Samples can miss a short pulse. A slow bus is safe from that, so findings become
 * uncertain only once the samples show signs of it.
 *
 * An unknown start. The model begins by reading its array, but the recorded chip may be inside a
 * command, busy, in unlock bypass or showing its IDs. Until one whole command has been seen, the
 * first run of rejected writes is uncertain, and so are commands that need one of those states.
 * Reads are uncertain for as long as they could all be polls or look-ups in the ID and CFI tables.
 */
#include "replay/playback/playback.h"

enum { TABLE_SPACING_WORDS = 0x800, LONGEST_COMMAND_WRITES = 7 };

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

/* ---- An unknown start ---- */

/* The length of a command with this first code that needs bypass mode or a running operation. */
static unsigned writes_in_unknown_state(const struct chip *chip, uint8_t code)
{
    switch (code) {
    case 0xA0: /* program */
    case 0x80: /* erase */
    case 0x90: /* leave bypass */
        return 2;
    case 0x25: /* write to buffer */
        return 3 + chip->part->buffer_bytes;
    case 0xB0: /* suspend */
    case 0x30: /* resume, or add a sector */
    case 0xD0: /* resume */
        return 1;
    default:
        return 0;
    }
}

void nor_start_mark_unknown(struct unknown_start *start)
{
    *start = (struct unknown_start){.chip = start->chip,
                                    .inferred = start->inferred,
                                    .in_unknown_command = true,
                                    .tail_writes =
                                        LONGEST_COMMAND_WRITES + start->chip->part->buffer_bytes,
                                    .may_poll = true,
                                    .may_read_table = true};
}

void nor_start_mark_known(struct unknown_start *start)
{
    *start = (struct unknown_start){.chip = start->chip, .inferred = start->inferred};
}

void nor_start_expect_polls(struct unknown_start *start, uint32_t address, struct recorded_dq seen)
{
    start->may_poll = true;
    start->reads = 1;
    start->polled_address = address;
    start->polled = seen;
}

/* A status register reads the same at every address, and the same each time while it is busy. */
static bool rules_out_polling(const struct unknown_start *start, const struct read *read,
                              struct recorded_dq seen)
{
    if (start->reads == 0)
        return false;
    if (nor_chip_has_status_register(start->chip))
        return read->address != start->polled_address && seen.value != start->polled.value;
    return read->address != start->polled_address ||
           (seen.value == start->polled.value && !seen.uncertainty && !start->polled.uncertainty);
}

const char *nor_start_take_read(struct unknown_start *start, const struct read *read,
                                struct recorded_dq seen)
{
    uint32_t word = read->address >> nor_chip_pin_shift(start->chip);
    start->write_was_rejected = false;
    start->tail_writes = start->has_written ? 0 : start->tail_writes;
    start->may_read_table &= word % TABLE_SPACING_WORDS < nor_chip_table_words(start->chip);
    if (start->may_poll && !rules_out_polling(start, read, seen)) {
        if (start->in_unknown_command && start->reads > 0 && seen.value != start->polled.value)
            nor_inferred_forget(start->inferred,
                                "the chip seems to have been busy when the recording began");
        nor_start_expect_polls(start, read->address, seen);
        return "the chip may have been busy";
    }
    start->may_poll = false;
    bool has_image =
        start->inferred->has_image && nor_array_is_known(&start->chip->array, read->address);
    return start->may_read_table && has_image ? "the chip may have been showing its IDs or CFI"
                                              : NULL;
}

static bool start_may_explain(const struct unknown_start *start, enum message_id id)
{
    bool is_rejection = id == ID_BAD_SEQUENCE || id == ID_UNKNOWN_COMMAND || id == ID_WRONG_MODE;
    /* A valid first write and then a bad one cannot be the tail of an earlier command. */
    bool start_was_recorded = id == ID_BAD_SEQUENCE && start->open_writes == 1;
    return start->in_unknown_command && is_rejection && !start_was_recorded &&
           start->tail_writes > 0;
}

void nor_start_on_event(void *context, const struct event *event)
{
    struct unknown_start *start = context;
    if (event->kind == EVENT_WRITE_REJECTED && start_may_explain(start, event->id))
        start->write_was_rejected = true;
}

bool nor_start_before_write(struct unknown_start *start, const struct write *write)
{
    /* A write that comes after a rejected one may be data that only looks like a command. */
    bool may_be_data = start->write_was_rejected;
    if (start->in_unknown_command && start->tail_writes == 0)
        start->tail_writes = writes_in_unknown_state(start->chip, write->data & 0xFF);
    start->write_was_rejected = false;
    return may_be_data;
}

void nor_start_after_write(struct unknown_start *start, bool is_complete)
{
    if (!start->in_unknown_command)
        return;
    bool leaves_table =
        is_complete && start->open_writes == 0 && start->may_read_table && start->reads > 0;
    if (start->write_was_rejected)
        nor_inferred_forget(start->inferred, "a command that was cut may have changed it");
    else if (leaves_table && !start->inferred->has_image)
        nor_inferred_forget(start->inferred, "the earlier read may have shown an ID or CFI");

    /* The very first cycle may be a program's data, whatever it looks like. */
    bool may_be_data = start->write_was_rejected || (!start->has_written && start->reads == 0);
    start->has_written = true;
    start->tail_writes -= start->tail_writes > 0;
    start->open_writes = start->write_was_rejected || is_complete ? 0 : start->open_writes + 1;
    start->may_poll |= may_be_data;
    start->may_read_table |= start->write_was_rejected;
    start->reads = start->write_was_rejected ? 0 : start->reads;
    if (is_complete && !may_be_data)
        nor_start_mark_known(start);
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
           id == ID_MISWIRED || depends_on_place(id);
}

static const char *overwrite_uncertainty(const struct nor_playback *playback)
{
    const char *uncertainty =
        nor_inferred_uncertainty(&playback->inferred, playback->write_address);
    if (playback->has_unprobed_data)
        return "not every data line was recorded";
    return uncertainty ? uncertainty
                       : nor_inferred_uncertainty(&playback->inferred, playback->write_address ^ 1);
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
        return overwrite_uncertainty(playback);
    if (start_may_explain(&playback->start, id))
        return "a command or mode may have begun before the recording did";
    return NULL;
}
