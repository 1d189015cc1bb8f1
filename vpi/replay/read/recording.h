/* A recording in any format: its signals, then the levels of the tapped ones, step by step. */
#ifndef NOR_REPLAY_READ_RECORDING_H
#define NOR_REPLAY_READ_RECORDING_H

#include "replay/read/levels.h"
#include "replay/read/signals.h"

enum nor_step {
    NOR_STEP_LEVELS, /* the levels hold from this time on */
    NOR_STEP_GAP,    /* nothing is known from this time until the next levels */
    NOR_STEP_END     /* the text has ended, or the window has failed */
};

/* What the readers of all formats share: the text that they take, and the step that they give. */
struct nor_wave_reader {
    struct nor_window window;
    struct nor_signals signals;
    struct nor_timebase timebase;
    struct nor_taps taps;

    struct nor_levels levels;
    int64_t ticks;
    bool was_cut;        /* the file ends in the middle of something */
    bool reached_limit;  /* or $dumplimit has ended it */
    bool may_be_damaged; /* it is a session, and there is no unzip to test it */
};

struct nor_recording {
    struct nor_wave_reader reader;
    bool is_vcd;
    bool has_given_period;
    int64_t time_ps;  /* of the last step */
    int64_t shift_ps; /* added to the times of a file that starts before 0 */

    struct nor_csv_layout *layout;
    struct nor_vcd *vcd;
    struct nor_csv *csv;
    struct nor_session *session;
    struct nor_levels tapped; /* `high` has the lines that a signal drives */
    uint32_t window;          /* the last level of NOR_LINE_WINDOW */
    bool has_begun;
    bool in_gap;
    bool levels_are_due; /* a new capture gives a gap first, and then its levels */
};

/* Reads the header. `reader.window` has the cause of a failure. Close it in either case. */
bool nor_recording_open(struct nor_recording *recording, const char *path);
void nor_recording_close(struct nor_recording *recording);

/* "VCD", "CSV"... */
const char *nor_recording_format(const struct nor_recording *recording);

/* The time from one sample to the next, for a file that counts them. */
void nor_recording_set_period(struct nor_recording *recording, int64_t period_ps);

/* `levels` has the lines that no tap drives. The time base must have a unit by now. */
void nor_recording_start(struct nor_recording *recording, const struct nor_taps *taps,
                         const struct nor_levels *levels);

/* The first step gives levels, as does the step after each gap. Every step sets `time_ps`. */
enum nor_step nor_recording_next(struct nor_recording *recording);

/* ---- vcd_header.c: the declarations of a VCD file, up to its first values ---- */

/* Whether the text starts as a VCD does. */
bool nor_vcd_begins(const struct nor_window *window);

/* Leaves out parameters, events, reals and strings. False after a failure. */
bool nor_vcd_read_header(struct nor_window *window, struct nor_signals *signals,
                         struct nor_timebase *timebase);

#endif
