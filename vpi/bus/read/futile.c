#include "bus/read/futile.h"

void nor_futile_init(struct futile_reads *futile, struct history *history,
                     const struct limits *limits)
{
    *futile = (struct futile_reads){.enabled_ps = NOR_NEVER, .history = history, .limits = limits};
}

static bool asks_for_data(const struct snapshot *pins)
{
    return (pins->active & (SIG_CE | SIG_OE | SIG_WE | SIG_OFF)) == (SIG_CE | SIG_OE);
}

static bool is_clean_edge(const struct step *step)
{
    return step->changed & (SIG_CE | SIG_OE) && nor_edge_ps(step, SIG_CE | SIG_OE) != NOR_LONG_AGO;
}

static void end_read_in_reset(struct futile_reads *futile, const struct step *step)
{
    const struct snapshot *pins = &step->previous;
    const struct limits *limits = futile->limits;
    int64_t valid_ps = nor_later(pins->ce_ps + nor_delay_ps(limits, T_CE),
                                 pins->oe_ps + nor_delay_ps(limits, T_OE));
    if (step->time_ps < valid_ps || futile->warned_in_reset)
        return;
    futile->warned_in_reset = futile->history->saw_cycle = true;
    nor_log_at(limits->log, nor_bus_origin(limits->log), ID_READ_IN_RESET,
               "CE# and OE# made a read of %s while RESET# was low, so DQ was not driven",
               nor_text_ns(step->time_ps - futile->enabled_ps).text);
}

void nor_futile_commit(struct futile_reads *futile, const struct step *step)
{
    bool was_asking = asks_for_data(&step->previous);
    if (!(step->previous.active & step->current.active & SIG_RESET)) {
        futile->enabled_ps = NOR_NEVER;
        futile->warned_in_reset = false;
    } else if (was_asking != asks_for_data(&step->current)) {
        if (was_asking && futile->enabled_ps != NOR_NEVER && is_clean_edge(step))
            end_read_in_reset(futile, step);
        futile->enabled_ps = !was_asking && is_clean_edge(step) ? step->time_ps : NOR_NEVER;
    }
}

/* Start-up is over once a cycle has completed, or the strobes themselves make a read. */
void nor_futile_check_unknown_address(const struct limits *limits, struct history *history,
                                      const struct step *step)
{
    const struct snapshot *pins = &step->previous;
    bool is_strobed = nor_ended(step, SIG_READING) && is_clean_edge(step) &&
                      nor_later(pins->ce_ps, pins->oe_ps) > history->strobes_known_ps;
    if (!(history->in_use || is_strobed) || step->current.active & (SIG_RESET | SIG_OFF) ||
        limits->board.capture == CAPTURE_AT_SAMPLE)
        return;
    history->saw_cycle = true;
    nor_log_at(limits->log, nor_bus_origin(limits->log), ID_READ_UNKNOWN_ADDRESS,
               "an address bit was X or Z for a whole read, so its data was X");
}
