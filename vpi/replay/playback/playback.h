/*
 * Drives a device from a recording. The bus checks the cycles as in a simulation, but the chip on
 * that bus is not the model. operation_tracker.c therefore ends the model's operations when the
 * recorded chip's end, and inferred_contents.c works out what that chip holds. chip_failures.c and
 * identity.c report a chip that fails, or is not the part. unknown_state.c and uncertainty.c say
 * which findings the recording is too short or too poor to prove.
 *
 * An `uncertainty` is the reason why something may be wrong, as a message words it, or NULL.
 */
#ifndef NOR_REPLAY_PLAYBACK_PLAYBACK_H
#define NOR_REPLAY_PLAYBACK_PLAYBACK_H

#include "chip/replay_hooks.h"
#include "device/device.h"
#include "replay/pins/pins.h"

/* What the recording shows on DQ at the end of a read. */
struct recorded_dq {
    uint16_t value;
    uint16_t known; /* the lines that were probed, and were 0 or 1 */
    uint16_t floating;
    uint16_t probed;
    const char *uncertainty; /* why this may not be the word that the model expects */
};

struct poll {
    bool is_valid;
    bool shows_busy;
    bool has_toggled;
    uint16_t failure_bits; /* DQ5 or DQ1 */
    unsigned moves;        /* how many polls in a row have gone to a new address */
    uint32_t address;
    uint16_t expected;
    struct recorded_dq seen;
    int64_t start_ps;
    int64_t end_ps;
};

struct operation_tracker {
    struct chip *chip;
    struct listener listener;
    int64_t resolution_ps;
    int64_t shortest_work_ps; /* no operation has ended this soon after its command */
    int64_t access_ps;
    int64_t unseen_suspend_ps[2]; /* of a program and an erase: time that may not have been work */
    struct origin at;             /* of the cycle or edge that is being handled */
    uint32_t address;             /* in the die that is being handled */
    struct poll last;             /* since the last write that changed the chip's state */
    const char *failure_uncertainty; /* set only while the last operations are concluded */
    bool has_ready_pin;              /* it has been seen low */
    bool pin_shows_busy;
    bool pin_may_be_of_other_die; /* it fell for work that the model does not have */
    bool may_have_seen_end;       /* the host may have, on a pin, before it turned away */
    bool may_have_missed_end;     /* a poll since the last that showed "busy" has proved nothing */
    bool has_warned;
    bool program_may_have_ended[NOR_MOST_DIES]; /* before its latest suspend took effect */
    int64_t suspended_ps;
    int64_t ended_ps;
    bool wants_buffer; /* the last write asked a busy chip for its write buffer */
    struct write last_write;
};

struct inferred_contents {
    struct chip *chip;
    bool has_image;            /* an image or a state file gave some of the contents */
    uint8_t *tentative;        /* a bit for each byte that only uncertain reads have shown */
    const char *why_forgotten; /* NULL while every change has been seen */
};

/* The errors that a status register is known to hold, and the operation that ran last. */
struct status_watch {
    struct chip *chip;
    struct conduct *conduct;
    struct listener listener;
    struct watched_die {
        uint16_t errors;
        struct operation_info operation;
        int64_t ended_ps;
    } dies[NOR_MOST_DIES];
};

enum { TABLE_WORDS = NOR_SHORT_CFI_ENTRIES };

/* The ID codes or the CFI table, as far as the recorded chip has shown them. */
struct recorded_table {
    enum source source;
    bool was_read;
    bool has_news; /* since it was last judged */
    bool awaits_end;
    bool was_reported;
    struct table_word {
        uint16_t value;
        uint16_t known; /* 0 if the word has not been read */
        uint32_t address;
        int64_t end_ps;
        struct cycle cycle;
        const char *uncertainty;
    } words[TABLE_WORDS];
};

struct identity {
    const struct chip *chip;
    const struct inferred_contents *inferred;
    struct recorded_table ids;
    struct recorded_table cfi;
};

/* A bank, a partition or a die: what shows its status or its tables independently of the rest. */
struct unknown_bank {
    bool may_be_busy;    /* or, with a status register, may show that */
    bool may_read_table; /* every read has gone to an address of the IDs or of CFI */
    bool has_read;
    bool dq7_may_lag; /* the last read was the one in which DQ6 stopped */
    unsigned moves;   /* reads in a row that have gone to a new address */
    unsigned toggles; /* reads in a row that look like those of a failure */
    uint32_t last_address;
    int64_t settled_ps; /* until then, the polled address may still give invalid data */
    struct recorded_dq last;
};

/* What cannot be known after a gap, or if the recording starts in the middle of the traffic. */
struct unknown_start {
    struct chip *chip;
    struct inferred_contents *inferred;
    struct unknown_bank *banks;
    bool *may_be_suspended; /* for each sector */

    bool in_unknown_command; /* no whole command has come since the start */
    bool write_was_rejected; /* the latest cycle was a write that the unknown start may explain */
    bool write_may_be_data;
    bool command_may_be_data; /* the open command began just after a rejected write */
    bool write_ends_hidden_state;
    bool has_started_work;  /* the write that is being handled has */
    bool work_may_be_false; /* the model has an operation from writes that may have been data */
    bool has_read;
    bool may_be_in_buffer; /* every write so far may belong to one load of an Intel buffer */
    bool may_be_in_secured_silicon;
    bool die_may_be_suspended[NOR_MOST_DIES];
    unsigned tail_writes; /* how many more writes may belong to a command that began earlier */
    unsigned writes;
    unsigned open_writes; /* accepted in a row, with no command complete */
    struct write last_write;
};

/* The table that a chip showed before a bad write, which may not have ended its mode. */
struct kept_mode {
    bool may_be_kept;
    struct reading words[TABLE_WORDS];
};

/* Signs that the samples miss short pulses: a whole write, or the pause between two cycles. */
struct undersampling {
    int64_t period_ps;
    bool can_miss_writes; /* the period is longer than a phase of a write may be */
    bool writes_are_short;
    bool write_may_be_missing;
    bool pauses_are_short; /* between two reads */
    bool reads_are_tight;  /* their last sample may come before their data */

    bool address_was_used;
    int64_t pulse_edge_ps;
    int64_t read_end_ps;
};

enum { DQ_HISTORY_STEPS = 8 };

struct nor_sampling {
    int64_t resolution_ps;
    bool is_capture;
};

struct dq_state {
    struct nor_lines lines;
    int64_t since_ps;
};

/* The bus judges a step only once later ones have come, and then asks what DQ showed before it. */
struct dq_history {
    int64_t times_ps[DQ_HISTORY_STEPS];
    struct dq_state before[DQ_HISTORY_STEPS];
    unsigned newest;
};

struct nor_playback {
    norsim_device *device;
    struct replay_hooks hooks;
    struct listener listener;
    struct operation_tracker tracker;
    struct inferred_contents inferred;
    struct status_watch status_watch;
    struct identity identity;
    struct unknown_start start;
    struct kept_mode kept_mode;
    struct undersampling undersampling;

    int64_t resolution_ps;
    bool is_capture; /* an analyser's capture starts anywhere, even if its edges are exact */
    uint32_t probed[NOR_LINE_GROUPS];
    enum nor_line_group read_group; /* the lines that show what the chip drives */
    bool can_write;                 /* WE# is not tied high */
    bool has_unprobed_data;

    struct nor_levels levels;
    norsim_pins pins;      /* as the device last got them */
    int64_t step_ps;       /* the time at which it got them */
    int64_t ready_edge_ps; /* an edge of RY/BY# that is yet to be handled, or NOR_NEVER */
    int64_t dq_since_ps;
    struct dq_history dq_history;
    const char *overwrite_uncertainty; /* about the locations of the command that is being sent */
    bool is_running;                   /* false before the first levels, and in a gap */
    bool has_run;
    bool may_have_ended_early;    /* the recording has ended, but perhaps not the run */
    const char *work_uncertainty; /* set only while the operations that run at the end are judged */
    bool hides_pulse;             /* a write is under way whose start the recording lacks */
    bool hides_latched_cycle;     /* the first cycle may use an address that was latched unseen */
    bool clock_has_run;
    bool chip_has_changed;
    uint64_t gaps;
    uint64_t reads_without_data;
};

/* ---- playback.c ---- */

/* Options to put after the user's: times become deadlines, and unspecified bits match anything. */
#define NOR_PLAYBACK_OPTIONS "busy=max program_speedup=1 erase_speedup=1 undefined=x"

/* Tells the map which lines this device's part has. */
void nor_playback_find_lines(const norsim_device *device, struct nor_pin_map *map);

/* The device must be of a run that has `is_recorded` set. The playback must not move afterwards. */
void nor_playback_init(struct nor_playback *playback, norsim_device *device,
                       const struct nor_pin_map *map, struct nor_sampling sampling);

/* Call if the samples turn out to be closer together than they first seemed. */
void nor_playback_set_resolution(struct nor_playback *playback, int64_t resolution_ps);

/* Call after the device is closed. */
void nor_playback_free(struct nor_playback *playback);

void nor_playback_take_levels(struct nor_playback *playback, int64_t time_ps,
                              const struct nor_levels *levels);
void nor_playback_take_gap(struct nor_playback *playback, int64_t time_ps);

/* Call before norsim_finish. `was_cut` says that the rest of the recording is missing. */
void nor_playback_conclude(struct nor_playback *playback, int64_t time_ps, bool was_cut);

static inline bool nor_playback_decodes_commands(const struct nor_playback *playback)
{
    return (playback->probed[NOR_LINES_DQ] & 0xFF) == 0xFF;
}

/* Whether different locations look alike, because an address line was not recorded. */
static inline bool nor_playback_is_aliased(const struct nor_playback *playback, bool byte_wide)
{
    return playback->hooks.unrecorded_address_bits & (byte_wide ? UINT32_MAX : ~1U);
}

/* ---- replay_cycles.c: the chip's hooks, whose context is the playback ---- */

struct reading nor_replay_read(void *context, const struct read *as_begun, struct cycle *cycle);
enum write_result nor_replay_write(void *context, const struct write *write);
bool nor_replay_may_read_page(void *context);
bool nor_replay_holds_guess(void *context, uint32_t address);

bool nor_replay_work_may_have_ended(const struct nor_playback *playback);

/* ---- operation_tracker.c ---- */

void nor_tracker_init(struct operation_tracker *tracker, struct chip *chip,
                      const struct limits *limits);
enum write_result nor_tracker_take_write(struct operation_tracker *tracker,
                                         const struct write *write);

/* These three return whether the chip has changed. The last is for RESET# and power loss. */
bool nor_tracker_take_read(struct operation_tracker *tracker, const struct read *read,
                           struct recorded_dq seen);
bool nor_tracker_take_ready_pin(struct operation_tracker *tracker, int64_t time_ps, bool is_low);
bool nor_tracker_before_abort(struct operation_tracker *tracker, int64_t time_ps,
                              const char *event);

/*
 * Call when RY/BY# falls. Work that the model has refused shows that its suspended program had
 * ended. Returns whether that was so.
 */
bool nor_tracker_take_unexpected_work(struct operation_tracker *tracker, int64_t time_ps);

/* Whether the model is working at this time, and nothing shows that the recorded chip still is. */
bool nor_tracker_work_may_have_ended(const struct operation_tracker *tracker, int64_t time_ps);

/* Whether the model has a suspended program that the recorded chip may have finished. */
bool nor_tracker_suspend_is_unproved(const struct operation_tracker *tracker);

/* Why an operation may have ended by this time, as a message filter says it. NULL if it has not. */
const char *nor_tracker_uncertainty_of_work(struct operation_tracker *tracker, int64_t time_ps);

/* The recording stops at this time, so whatever is running takes effect. */
void nor_tracker_conclude(struct operation_tracker *tracker, int64_t time_ps);

/* ---- inferred_contents.c ---- */

void nor_inferred_init(struct inferred_contents *inferred, struct chip *chip);
void nor_inferred_free(struct inferred_contents *inferred);

/* Checks a read of the array. Returns whether it confirmed a byte that was known for certain. */
bool nor_inferred_take_read(struct inferred_contents *inferred, const struct read *read,
                            struct recorded_dq seen);

/* Keeps the word for the dump, and checks nothing. */
void nor_inferred_keep(struct inferred_contents *inferred, const struct read *read,
                       struct recorded_dq seen);

/* Whether the array has this byte from the recording, for certain or not. */
bool nor_inferred_has_seen(const struct inferred_contents *inferred, uint32_t address);

/* Call when any cell may have changed unseen. */
void nor_inferred_forget(struct inferred_contents *inferred, const char *why);
const char *nor_inferred_uncertainty(const struct inferred_contents *inferred, uint32_t address);

/* ---- uncertainty.c ---- */

#define NOR_TOO_COARSE "the samples are too far apart to show every write"

void nor_undersampling_init(struct undersampling *undersampling, const struct limits *limits,
                            int64_t resolution_ps);
void nor_undersampling_take_step(struct undersampling *undersampling, int64_t time_ps,
                                 const norsim_pins *previous, const norsim_pins *pins);

/* The log's filter, whose context is the playback. */
const char *nor_filter_message(void *context, enum message_id id, int64_t miss_ps);

/* ---- unknown_state.c ---- */

void nor_start_init(struct unknown_start *start, struct chip *chip,
                    struct inferred_contents *inferred);
void nor_start_free(struct unknown_start *start);
void nor_start_mark_unknown(struct unknown_start *start);

/* Call for a reset or a loss of power. */
void nor_start_mark_known(struct unknown_start *start);

/* Call for a read that the model takes to be of the array. Returns why it may not be. */
const char *nor_start_take_read(struct unknown_start *start, const struct read *read,
                                struct recorded_dq seen);

/* Call for every read, before the others. Returns whether the chip has changed. */
bool nor_start_before_read(struct unknown_start *start, const struct read *read,
                           struct recorded_dq seen);

/* That read has given what the array is known to hold. */
void nor_start_confirm_array(struct unknown_start *start, const struct read *read);

/* Call these around each write. The first returns false if the model must not get the write. */
bool nor_start_before_write(struct unknown_start *start, const struct write *write);
void nor_start_after_write(struct unknown_start *start, const struct write *write,
                           enum write_result result);

bool nor_start_may_explain(const struct unknown_start *start, enum message_id id);

/* The chip's listener, whose context is the unknown start. */
void nor_start_on_event(void *context, const struct event *event);

/* ---- chip_failures.c ---- */

/* `flags` has DQ5 or DQ1, or is 0 if only RY/BY# has shown the failure. `operation` may be NULL. */
void nor_report_failure_flags(const struct chip *chip, struct origin at,
                              const struct operation_info *operation, uint16_t flags);

/* For a status register that shows ready. */
enum replayed_ending nor_ending_of_status(const struct chip *chip, uint16_t status);

void nor_status_watch_init(struct status_watch *watch, struct conduct *conduct);

/*
 * Returns whether the register shows the failure of work that the model has let succeed. The
 * model's register then holds those errors too.
 */
bool nor_status_watch_take_read(struct status_watch *watch, const struct read *read,
                                struct recorded_dq seen);

/* ---- identity.c ---- */

void nor_identity_init(struct identity *identity, const struct chip *chip,
                       const struct inferred_contents *inferred);

/* Call for a read of the IDs or of CFI. */
void nor_identity_take_read(struct identity *identity, const struct read *read,
                            struct recorded_dq seen);

/* Call when the host has left the mode, and with `is_last` when the recording ends. */
void nor_identity_judge(struct identity *identity, bool is_last);

static inline bool nor_is_rejection(enum message_id id)
{
    return id == ID_BAD_SEQUENCE || id == ID_UNKNOWN_COMMAND || id == ID_WRONG_MODE;
}

static inline struct origin nor_read_origin(const struct read *read)
{
    return (struct origin){.time_ps = read->end_ps, .cycle = &read->cycle};
}

#endif
