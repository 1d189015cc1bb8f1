/*
 * The output buffers: when the pins make the part drive DQ, and when its data is valid.
 *
 * An access drives invalid data until `valid_ps`, and its word from then on. Once it is disabled,
 * it drives invalid data until `float_ps`. An override is a brief exception to that, such as the
 * old word that stays for tOH.
 *
 * A part with page mode fetches a whole page in tACC, and then needs only tPACC for each further
 * address in it. A move within the page therefore leaves the pins' `read_address_ps` at the time
 * when the page was addressed, and its own time is kept in struct open_page. No word is valid
 * sooner than tACC after its page was addressed.
 */
#ifndef NOR_BUS_OUTPUT_H
#define NOR_BUS_OUTPUT_H

#include "bus/recovery.h"

struct access {
    struct reading reading;
    struct address address;
    uint16_t lanes;
    uint16_t slowest; /* the timing parameter that runs until valid_ps */
    uint32_t previous_address;
    int64_t start_ps; /* of this read */
    int64_t valid_ps; /* NOR_NEVER while no data is on its way */
    int64_t float_ps; /* NOR_NEVER while the outputs are enabled */
};

struct dq_override {
    int64_t until_ps; /* all of these are over by then */
    struct reading held;
    int64_t held_valid_ps;       /* when that word turned valid */
    int64_t held_until_ps;       /* tOH, tBDH */
    int64_t floating_until_ps;   /* tLZ, tOLZ */
    int64_t upper_lane_until_ps; /* tFLQZ */
    struct reading stale;
    int64_t stale_until_ps; /* tEOE */
};

struct open_page {
    int64_t word_ps; /* the address last moved, within its page or out of it */
    int64_t previous_word_ps;
    int64_t stale_ps; /* a write or the end of an operation has outdated what was fetched */
};

/* This changes seldom, so it is saved only for steps on the slow path. */
struct output_slow_state {
    struct dq_override override;
    int64_t earliest_valid_ps; /* after a change of BYTE#, a reset or a write */
    uint16_t earliest_valid_parameter;
    int64_t adv_ps;        /* ADV# fell, and began an access with an address that was waiting */
    int64_t wait_float_ps; /* when the part lets go of WAIT, once it is disabled */
};

struct output {
    struct access previous;
    struct access current;
    struct output_slow_state previous_slow;
    struct output_slow_state slow;
    int64_t float_delay_ps[(SIG_CE | SIG_OE) + 1]; /* by which of the two have risen */
    uint8_t report_from_source; /* the end of a read from this source up may give a message */
    bool has_pages;
    bool is_altered; /* by the option `data_shift` or `invalid` */
    struct open_page page;
    const struct limits *limits;
    const struct recovery *recovery;
    struct chip *chip;
};

void nor_output_init(struct output *output, const struct pinout *pinout,
                     const struct recovery *recovery);

/* Call when a timing parameter has changed. */
void nor_output_retime(struct output *output);

/* Whether some timing parameter calls for an override in every read. */
bool nor_output_always_overrides(const struct output *output);

/* Evaluates an asynchronous read: CE#, OE# and the address. */
void nor_output_evaluate(struct output *output, struct step *step);

/* The same for a part with ADV#, whose latch holds the page but not the word in it. */
void nor_output_evaluate_behind_latch(struct output *output, struct step *step);

/* Evaluates all other pins, and the overrides. It comes first, in either mode. */
void nor_output_evaluate_slow(struct output *output, struct step *step);

/* Goes back to how things were before the step. */
void nor_output_undo(struct output *output, const struct step *step);

/* Keeps a valid word on DQ for this much longer. */
void nor_output_hold(struct output *output, const struct step *step,
                     enum timing_parameter parameter);
void nor_output_disable(struct output *output, const struct step *step);

/* Reads the chip again, if an asynchronous read is open. */
void nor_output_reread(struct output *output, const struct step *step);

/* A write has ended in this step. The array may need longer than the registers to answer. */
void nor_output_on_write(struct output *output, const struct step *step);

/* The chip's timer has run, and may have ended an operation in the middle of a read. */
void nor_output_on_timer(struct output *output, const struct step *step, int64_t now_ps);

static inline const struct dq_override *nor_output_previous_override(const struct output *output,
                                                                     const struct step *step)
{
    return step->on_slow_path ? &output->previous_slow.override : &output->slow.override;
}

/* Sets DQ as it is at `view_ps`, and returns when it next changes. */
int64_t nor_access_show(const struct access *access, const struct dq_override *override,
                        int64_t view_ps, norsim_outputs *outputs);

/* The same for the current access, if an option has altered it. */
int64_t nor_output_show_altered(const struct output *output, int64_t view_ps,
                                norsim_outputs *outputs);

/* How much of its slowest timing parameter has passed. */
static inline int64_t nor_access_elapsed_ps(const struct access *access,
                                            const struct limits *limits, int64_t now_ps)
{
    return limits->ps[access->slowest] - (access->valid_ps - now_ps);
}

static inline bool nor_comes_in_pages(const struct chip *chip, struct reading reading)
{
    if (reading.source == SOURCE_ARRAY || reading.source == SOURCE_UNDEFINED_CELLS)
        return true;
    if (reading.source == SOURCE_STATUS || reading.source == SOURCE_ABORTING_CHIP)
        return nor_chip_work_may_have_ended(chip);
    return reading.source == SOURCE_HIDDEN_ROM &&
           !nor_chip_has(chip, NOR_QUIRK_SECURED_LACKS_PAGES);
}

#endif
