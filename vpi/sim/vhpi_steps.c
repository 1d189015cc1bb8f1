/*
 * An entity's processes only note its pins. The model steps once all delta cycles of the time step
 * have passed, and then wakes the entity to show its outputs, so that no order of deltas can race.
 * Links step one at a time, and each sees a bus that has settled after the one before. Probes of DQ
 * come last, except that a link which is about to show X probes first if it can. That saves one
 * change of DQ, which is what costs GHDL most.
 *
 * Never ask GHDL 2.0 for cbReadOnlySynch. After that callback it takes the next assignment with an
 * `after` for one that is due now, and so moves the edges of the bench's clock.
 */
#include "sim/vhpi.h"

#include "base/inlining.h"

static uint64_t now_tick;
static bool has_shown; /* some link has, in this time step */
static struct vhpi_link *to_step, **last_to_step = &to_step, *to_probe;
static bool awaits_last_delta;

/*
 * While a link probes, or restores its output, all that happens on any DQ is an echo of that. An
 * early probe leads to a new output, so the other links take it as a real change.
 */
static struct vhpi_link *probing;
static bool is_early, is_restoring;

static nor_vpi_callback on_last_delta;

static void await_last_delta(void)
{
    if (!awaits_last_delta)
        nor_vpi_call_back(cbReadWriteSynch, 0, on_last_delta, NULL);
    awaits_last_delta = true;
}

void nor_vhpi_steps_schedule(struct vhpi_link *link)
{
    if (link->needs_step)
        return;
    link->needs_step = true;
    link->next_to_step = NULL;
    *last_to_step = link;
    last_to_step = &link->next_to_step;
    await_last_delta();
}

static PLI_INT32 do_nothing(s_cb_data *unused)
{
    (void)unused;
    return 0;
}

void nor_vhpi_steps_add_time_step(uint64_t delay)
{
    nor_vpi_call_back(cbAfterDelay, delay, do_nothing, NULL);
}

/* A postponed process runs after the last delta cycle, so its task needs one more time step. */
void nor_vhpi_steps_after_task(struct vhpi_link *link)
{
    if (link->needs_step || !nor_task_needs_step(link->instance))
        return;
    nor_vhpi_steps_schedule(link);
    nor_vhpi_steps_add_time_step(1);
}

void nor_vhpi_steps_set_time(uint64_t tick)
{
    now_tick = tick;
    has_shown = false;
}

/*
 * The time limit asks for no alarm. Only DQ0 tells of transactions, so a driver that is hidden
 * may leave the other bits at any time without a sign.
 */
void nor_vhpi_steps_watch(struct vhpi_link *link)
{
    bool has_limit = link->instance->outputs->limit_ps != NORSIM_NEVER;
    bool is_hiding = nor_vhpi_others_are_hidden(&link->others, link->shown_dq);
    link->others.have_moved |= is_hiding;
    if (is_hiding || (has_limit && now_tick >= nor_instance_limit_tick(link->instance)))
        nor_vhpi_steps_schedule(link);
}

static void wake(struct vhpi_link *link, enum errand errand)
{
    link->errand = errand;
    link->wake_level = !link->wake_level;
    vpi_put_value(link->wake,
                  &(s_vpi_value){.format = vpiBinStrVal, .value.str = link->wake_level ? "1" : "0"},
                  NULL, vpiNoDelay);
}

/* ---- Probes ---- */

static void plan_probe(struct vhpi_link *link)
{
    if (link->needs_probe || !nor_vhpi_others_need_probe(&link->others, link->shown_dq))
        return;
    link->needs_probe = true;
    link->next_to_probe = to_probe;
    to_probe = link;
}

static void start_probe(void)
{
    probing = to_probe;
    to_probe = probing->next_to_probe;
    probing->needs_probe = false;
    wake(probing, WEAKEN_DQ);
}

static void show_or_probe_early(struct vhpi_link *link)
{
    is_early = !to_step && !to_probe && nor_vhpi_link_will_hide_others(link);
    probing = is_early ? link : NULL;
    wake(link, is_early ? WEAKEN_DQ : SHOW_OUTPUTS);
}

static void end_probe(void)
{
    probing->others.seen = probing->net;
    probing->others.have_moved = false;
    wake(probing, is_early ? RESTORE_AND_SHOW : RESTORE_DQ);
    nor_vhpi_steps_schedule(probing);
    probing = NULL;
    is_restoring = !is_early;
    is_early = false;
}

void nor_vhpi_steps_pass_dq(struct vhpi_link *link, const uint8_t *dq)
{
    if (is_early ? link == probing : probing || is_restoring)
        link->net = nor_vhpi_decode(dq, link->data_bits);
    else if (nor_vhpi_link_note_dq(link, dq))
        nor_vhpi_steps_schedule(link);
}

/* ---- Steps ---- */

/* Returns after the first link that has something to show, and says whether there was one. */
static bool step_links(void)
{
    while (to_step) {
        struct vhpi_link *link = to_step;
        to_step = link->next_to_step;
        last_to_step = to_step ? last_to_step : &to_step;
        link->needs_step = false;
        bool has_news = nor_vhpi_link_step(link, now_tick);
        plan_probe(link);
        if (has_news && link->wake) {
            show_or_probe_early(link);
            return true;
        }
    }
    return false;
}

/* GHDL would keep a further callback for the next time step, unless a process has been woken. */
NOR_FLATTEN static PLI_INT32 on_last_delta(s_cb_data *unused)
{
    (void)unused;
    is_restoring = false;
    if (probing)
        end_probe();
    else if (!step_links() && to_probe)
        start_probe();
    awaits_last_delta = false;
    if (to_step || to_probe || probing)
        await_last_delta();
    return 0;
}

/* An alarm between two picoseconds has its time step to itself, unless the bench is there too. */
static bool is_alone_in_step(const struct vhpi_link *link)
{
    uint64_t ticks_per_ps = link->instance->ticks_per_ps;
    return !has_shown && !awaits_last_delta && now_tick % ticks_per_ps != 0 &&
           link->instance->last_activity_tick % ticks_per_ps == 0;
}

static enum errand on_alarm(struct vhpi_link *link)
{
    if (is_alone_in_step(link))
        return nor_vhpi_link_step(link, now_tick) ? SHOW_OUTPUTS : NO_ERRAND;
    nor_vhpi_steps_schedule(link);
    return NO_ERRAND;
}

NOR_FLATTEN void nor_vhpi_steps_show_outputs(struct vhpi_link *link, struct outputs *outputs,
                                             uint8_t *dq)
{
    enum errand errand = link->errand;
    link->errand = NO_ERRAND;
    outputs->shows_enable = outputs->shows_ready = outputs->shows_status = false;
    outputs->shows_dq = errand != NO_ERRAND && errand != SHOW_OUTPUTS;
    if (errand == NO_ERRAND && now_tick == link->alarm_tick)
        errand = on_alarm(link);

    struct word own = link->shown_dq;
    struct word weak = {.unknown = own.strong | own.floating, .floating = own.floating};
    if (outputs->shows_dq)
        nor_vhpi_encode(errand == WEAKEN_DQ ? weak : own, dq, link->data_bits);
    if (errand == SHOW_OUTPUTS || errand == RESTORE_AND_SHOW) {
        nor_vhpi_link_show(link, outputs, dq);
        has_shown = true;
    }
    outputs->dq_valid = STD_0 + link->shown_valid;
    outputs->has_alarm = link->alarm_tick > now_tick && link->alarm_tick < END_OF_TIME_TICK;
    outputs->alarm_delay = (int64_t)(link->alarm_tick - now_tick);
}
