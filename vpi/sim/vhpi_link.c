/*
 * A link's process only notes the pins. The model steps once all delta cycles of the time step
 * have passed, and then wakes the process to show its outputs, so that no order of deltas can race.
 * Links step one at a time, and each sees a bus that has settled after the one before.
 *
 * Other drivers on DQ are sensed from the resolved value. Where the part floats, a strong value is
 * another driver, and where it is valid, a different one is. The part's own X would hide them, so
 * when another driver has had a transaction, the link *probes*: after every link has stepped, it
 * drives W for one delta cycle, through which any strong driver shows.
 */
#include "sim/vhpi.h"

#include <string.h>

#include "base/inlining.h"
#include "device/adapter.h"

#define CONTROL_PINS (CLOCK_PIN - 1)

static struct vhpi_link *to_step, **last_to_step = &to_step, *to_probe;
static bool awaits_last_delta;
static bool is_probing; /* all that happens until the bus has settled again is an echo of that */

static nor_vpi_callback on_last_delta;

static void await_last_delta(void)
{
    if (!awaits_last_delta)
        nor_vpi_call_back(cbReadWriteSynch, 0, on_last_delta, NULL);
    awaits_last_delta = true;
}

void nor_vhpi_link_schedule(struct vhpi_link *link)
{
    if (link->needs_step)
        return;
    link->needs_step = true;
    link->next_to_step = NULL;
    *last_to_step = link;
    last_to_step = &link->next_to_step;
    await_last_delta();
}

/* ---- Other drivers ---- */

static uint16_t sense_others(struct vhpi_link *link, struct word net)
{
    struct word own = link->shown_dq;
    uint16_t valid = ~own.unknown;
    if (!own.strong) {
        link->hidden = net;
        link->others_were_active = false;
        return net.strong & link->dq_mask;
    }
    uint16_t hidden = link->hidden.strong & own.strong;
    if (hidden & link->hidden.unknown && nor_instance_follows_another(link->instance))
        hidden &= ~link->hidden.unknown;
    return hidden | (valid & (net.unknown | (net.level ^ own.level)));
}

/* Valid data is left alone, unless a driver that was on the bus before may have left it. */
static void plan_probe(struct vhpi_link *link)
{
    struct word own = link->shown_dq;
    bool is_hiding = own.unknown == UINT16_MAX || (link->hidden.strong & own.strong);
    if (link->needs_probe || !link->others_were_active || !own.strong || !is_hiding)
        return;
    link->needs_probe = true;
    link->next_to_probe = to_probe;
    to_probe = link;
    await_last_delta();
}

static void weaken_dq(struct vhpi_link *link, struct exchange *exchange)
{
    nor_vhpi_encode((struct word){.unknown = UINT16_MAX, .floating = link->shown_dq.floating},
                    exchange->dq_out);
    exchange->shows_dq = true;
    link->errand = RESTORE_DQ;
}

static void restore_dq(struct vhpi_link *link, struct exchange *exchange)
{
    link->hidden = nor_vhpi_decode(exchange->pins.dq);
    link->others_were_active = false;
    nor_vhpi_encode(link->shown_dq, exchange->dq_out);
    exchange->shows_dq = true;
    link->errand = NO_ERRAND;
    nor_vhpi_link_schedule(link);
}

/* ---- From the process to the model ---- */

static norsim_pins read_pins(const struct vhpi_link *link, struct word controls, struct word dq)
{
    struct word high = nor_vhpi_decode(link->seen.address);
    struct word low = nor_vhpi_decode(link->seen.address + WORD_BITS);
    uint16_t open = controls.floating & NOR_HIGH_WHEN_OPEN;
    norsim_pins pins = link->pins;
    pins.address = ((uint32_t)high.level << WORD_BITS | low.level) & link->address_mask;
    pins.address_unknown = ((uint32_t)high.unknown << WORD_BITS | low.unknown) & link->address_mask;
    pins.high = (controls.level | open) & CONTROL_PINS;
    if (!(controls.level & VIO_PIN) && !link->lacks_vio)
        pins.high &= ~NORSIM_VCC;
    pins.unknown = controls.unknown & ~open & CONTROL_PINS;
    /* While the model drives every bit, DQ tells it nothing. */
    if (link->shown_dq.strong != link->dq_mask) {
        pins.dq = dq.level & link->dq_mask;
        pins.dq_unknown = dq.unknown & link->dq_mask;
        pins.dq_floating = dq.floating & link->dq_mask;
    }
    return pins;
}

static bool have_changed(const struct vhpi_link *link, const norsim_pins *pins)
{
    const norsim_pins *was = &link->pins;
    uint16_t ignored = link->instance->outputs->clock_matters ? 0 : NORSIM_CLK;
    return !link->has_stepped || pins->address != was->address ||
           pins->address_unknown != was->address_unknown || pins->dq != was->dq ||
           pins->dq_unknown != was->dq_unknown || pins->dq_floating != was->dq_floating ||
           (((pins->high ^ was->high) | (pins->unknown ^ was->unknown)) & ~ignored);
}

/* Unlike a Verilog event, VHDL's alarm can be cancelled, so only the latest wake-up is pending. */
static void set_alarm(struct vhpi_link *link, uint64_t now_tick, uint64_t delay)
{
    uint64_t tick = delay < END_OF_TIME_TICK - now_tick ? now_tick + delay : END_OF_TIME_TICK;
    link->instance->wakes.count = 0;
    tick = delay ? tick : UINT64_MAX;
    link->has_new_alarm |= tick != link->alarm_tick && (delay || link->alarm_tick > now_tick);
    link->alarm_tick = tick;
}

static void step_timed(struct vhpi_link *link, uint64_t now_tick, struct word dq,
                       const norsim_pins *pins)
{
    struct instance *instance = link->instance;
    uint64_t now_ps = now_tick / instance->ticks_per_ps;
    uint16_t sensed = link->has_pads ? sense_others(link, dq) : 0;
    if (sensed != link->sensed)
        nor_device_sense_others(instance->device, now_ps, sensed);
    link->sensed = sensed;

    bool changed = have_changed(link, pins);
    link->pins = *pins;
    set_alarm(link, now_tick, nor_instance_step(instance, now_tick, changed ? pins : NULL));
    if (now_tick >= nor_instance_limit_tick(instance))
        norsim_advance(instance->device, now_ps);
}

static void step(struct vhpi_link *link, uint64_t now_tick)
{
    struct instance *instance = link->instance;
    link->needs_step = false;
    if (!instance->device)
        return;
    struct word controls = nor_vhpi_decode(link->seen.controls);
    struct word dq = nor_vhpi_decode(link->seen.dq);
    norsim_pins pins = read_pins(link, controls, dq);
    if (instance->period_ps) {
        link->pins = pins;
        nor_instance_clock(instance, controls.level & CLOCK_PIN, &pins);
    } else {
        step_timed(link, now_tick, dq, &pins);
    }
    if (!link->has_stepped || nor_instance_status_changed(instance)) {
        nor_instance_take_status(instance);
        link->has_new_status = true;
    }
    link->has_stepped = true;
}

void nor_vhpi_link_flush(struct vhpi_link *link, uint64_t now_tick)
{
    if (link->needs_step)
        step(link, now_tick);
}

/* ---- From the model to the process ---- */

static struct word dq_of(const struct vhpi_link *link)
{
    const norsim_outputs *outputs = link->instance->outputs;
    uint16_t driven = outputs->dq_driven & link->dq_mask;
    uint16_t unknown = outputs->dq_unknown | ~driven;
    return (struct word){outputs->dq & ~unknown, unknown, ~driven, driven};
}

static bool is_same(struct word a, struct word b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static uint8_t ready_of(const norsim_outputs *outputs)
{
    if (outputs->ready_unknown)
        return STD_X;
    return outputs->ready == NORSIM_FLOATING ? STD_Z : STD_0 + (outputs->ready == NORSIM_HIGH);
}

static bool has_news(const struct vhpi_link *link)
{
    const norsim_outputs *outputs = link->instance->outputs;
    return link->has_new_alarm || link->has_new_status || outputs->dq_valid != link->shown_valid ||
           ready_of(outputs) != link->shown_ready || !is_same(dq_of(link), link->shown_dq);
}

static void show_status(struct vhpi_link *link, struct exchange *exchange)
{
    norsim_status status = nor_instance_take_status(link->instance);
    exchange->errors = nor_count_as_integer(status.errors);
    exchange->warnings = nor_count_as_integer(status.warnings);
    nor_vhpi_encode_label(status.state, exchange->state);
    nor_vhpi_encode_label(status.command, exchange->command);
    nor_vhpi_encode_label(status.violation, exchange->violation);
    exchange->shows_status = true;
}

static void show_dq(struct vhpi_link *link, struct exchange *exchange, struct word dq)
{
    exchange->shows_enables = !link->has_pads && dq.strong != link->shown_dq.strong;
    if (exchange->shows_enables)
        nor_vhpi_encode((struct word){.level = dq.strong}, exchange->dq_enable);
    nor_vhpi_encode(dq, exchange->dq_out);
    exchange->shows_dq = link->awaits_own_dq = true;
    link->shown_dq = dq;
}

static void show_outputs(struct vhpi_link *link, struct exchange *exchange)
{
    const norsim_outputs *outputs = link->instance->outputs;
    if (!is_same(dq_of(link), link->shown_dq))
        show_dq(link, exchange, dq_of(link));
    exchange->ready = ready_of(outputs);
    exchange->shows_ready = exchange->ready != link->shown_ready;
    link->shown_ready = exchange->ready;
    link->shown_valid = outputs->dq_valid;
    if (link->has_new_status)
        show_status(link, exchange);

    /* An alarm at once takes the place of one that is no longer wanted. */
    exchange->sets_alarm = link->has_new_alarm;
    exchange->alarm_delay =
        link->alarm_tick < END_OF_TIME_TICK ? (int64_t)(link->alarm_tick - nor_vpi_now()) : 0;
    link->has_new_alarm = link->has_new_status = false;
    link->errand = NO_ERRAND;
}

/* ---- Time steps ---- */

static void wake(struct vhpi_link *link, enum errand errand)
{
    link->errand = errand;
    link->wake_level = !link->wake_level;
    vpi_put_value(link->wake,
                  &(s_vpi_value){.format = vpiBinStrVal, .value.str = link->wake_level ? "1" : "0"},
                  NULL, vpiNoDelay);
}

/* True if a process has been woken. */
static bool step_links(void)
{
    while (to_step) {
        struct vhpi_link *link = to_step;
        to_step = link->next_to_step;
        last_to_step = to_step ? last_to_step : &to_step;
        step(link, nor_vpi_now());
        plan_probe(link);
        if (link->wake && has_news(link)) {
            wake(link, SHOW_OUTPUTS);
            return true;
        }
    }
    return false;
}

/* GHDL would keep a further callback for the next time step, unless a process has been woken. */
NOR_FLATTEN static PLI_INT32 on_last_delta(s_cb_data *unused)
{
    (void)unused;
    is_probing = false;
    if (!step_links() && to_probe) {
        is_probing = true;
        to_probe->needs_probe = false;
        wake(to_probe, WEAKEN_DQ);
        to_probe = to_probe->next_to_probe;
    }
    awaits_last_delta = false;
    if (to_step || to_probe)
        await_last_delta();
    return 0;
}

static void note_pins(struct vhpi_link *link, const struct exchange *exchange)
{
    bool has_news = !link->has_stepped || memcmp(&link->seen, &exchange->pins, sizeof link->seen) ||
                    nor_vpi_now() >= link->alarm_tick;
    link->seen = exchange->pins;
    if (exchange->dq_is_active && link->has_pads) {
        bool is_another = !link->awaits_own_dq && !is_probing;
        link->others_were_active |= is_another;
        link->awaits_own_dq = false;
        has_news |= !is_probing;
    }
    if (has_news)
        nor_vhpi_link_schedule(link);
}

void nor_vhpi_link_exchange(struct vhpi_link *link, struct exchange *exchange)
{
    exchange->sets_alarm = exchange->shows_dq = exchange->shows_enables = false;
    exchange->shows_ready = exchange->shows_status = false;
    if (link->errand == SHOW_OUTPUTS)
        show_outputs(link, exchange);
    else if (link->errand == WEAKEN_DQ)
        weaken_dq(link, exchange);
    else if (link->errand == RESTORE_DQ)
        restore_dq(link, exchange);
    else
        note_pins(link, exchange);
    exchange->dq_valid = STD_0 + link->shown_valid;
}
