#include "bus/glitch.h"

enum { STROBES = SIG_CE | SIG_OE | SIG_WE, ANY_ADDRESS = SIG_ADDRESS | SIG_READ_ADDRESS };

/*
 * What else may change with either edge of a glitch. A decoder's glitches come with changes of
 * address. But a short high pulse is not filtered, and ends the cycle, if the address (in a read)
 * or the data (in a write) changes with it.
 */
static uint32_t allowed_changes(const struct step *first)
{
    uint32_t always = STROBES | SIG_READING | SIG_STROBE | SIG_EXTERNAL_DRIVE;
    if (first->previous.active & SIG_READING)
        return always;
    return always | ANY_ADDRESS | (first->previous.active & SIG_STROBE ? 0 : SIG_DATA);
}

bool nor_glitch_may_start(const struct step *step, const struct output *output, int64_t pulse_ps)
{
    const struct access *access = &output->previous;
    if (!(step->changed & STROBES) || step->changed & ~allowed_changes(step) ||
        step->time_ps == step->start_ps || step->current.active & (SIG_RESET | SIG_OFF))
        return false;
    if (step->previous.active & SIG_STROBE)
        return nor_ended(step, SIG_STROBE) && step->time_ps - pulse_ps >= output->limits->glitch_ps;
    /* However brief the pause after a whole status read, the next one must see status anew. */
    bool shows_status =
        access->reading.toggling || access->reading.source == SOURCE_STATUS_REGISTER;
    if (step->previous.active & SIG_READING)
        return !shows_status || step->time_ps < access->valid_ps;
    return !(step->current.active & SIG_STROBE);
}

enum glitch_verdict nor_glitch_judge(const struct glitch_filter *filter, const struct step *step)
{
    const struct step *first = &filter->step;
    if (!step->changed)
        return GLITCH_UNDECIDED;
    bool is_back = step->current.active == first->previous.active;
    return is_back && !(step->changed & ~allowed_changes(first)) ? GLITCH_FILTERED
                                                                 : GLITCH_REAL_EDGE;
}

static const char *effect_of(const struct step *first)
{
    if (first->previous.active & SIG_STROBE)
        return "so the write goes on";
    if (first->previous.active & SIG_READING)
        return "so the read goes on, but DQ was invalid meanwhile";
    uint16_t lanes = nor_is_byte_wide(first, &first->current) ? LANE_LOW : LANE_BOTH;
    if (first->current.active & SIG_READING && first->previous.external_drive & lanes)
        return "but may drive DQ against another driver during it";
    return NULL;
}

void nor_glitch_report(const struct glitch_filter *filter, const struct limits *limits,
                       int64_t end_ps)
{
    const struct step *first = &filter->step;
    const char *effect = effect_of(first);
    uint32_t pin = first->changed & SIG_CE ? SIG_CE : first->changed & SIG_WE ? SIG_WE : SIG_OE;
    if (!effect)
        return;
    nor_log_at(limits->log, (struct origin){.time_ps = end_ps}, ID_GLITCH,
               "%s was %s for %s; %s ignores a pulse under %s, %s", nor_strobe_name(pin),
               first->current.active & pin ? "low" : "high",
               nor_text_ns(end_ps - first->time_ps).text, limits->part->name,
               nor_text_ns(limits->glitch_ps).text, effect);
}
