#include "sim/vpi_link.h"

#include <stdio.h>
#include <string.h>

#include "base/inlining.h"
#include "device/adapter.h"

static void schedule_step(struct link *link);
static void read_dq(struct link *link);

/* ---- From the model to the wrapper ---- */

static void show_number(vpiHandle signal, uint64_t *shown, uint64_t number)
{
    if (number != *shown)
        nor_vpi_put_integer(signal, (uint32_t)number);
    *shown = number;
}

static void show_label(vpiHandle signal, char shown[NORSIM_LABEL_CHARS + 1], const char *label)
{
    if (strcmp(label, shown) == 0)
        return;
    snprintf(shown, NORSIM_LABEL_CHARS + 1, "%s", label);
    nor_vpi_put_text(signal, shown);
}

static void show_status(struct link *link)
{
    norsim_status status = nor_instance_take_status(link->instance);
    struct shown *shown = &link->shown;
    show_number(link->signals[SIGNAL_ERRORS], &shown->errors, status.errors);
    show_number(link->signals[SIGNAL_WARNINGS], &shown->warnings, status.warnings);
    show_label(link->signals[SIGNAL_STATE], shown->state, status.state);
    show_label(link->signals[SIGNAL_COMMAND], shown->command, status.command);
    show_label(link->signals[SIGNAL_VIOLATION], shown->violation, status.violation);
}

static void show_scalar(vpiHandle signal, int *shown, int scalar)
{
    if (scalar != *shown)
        nor_vpi_put_scalar(signal, scalar);
    *shown = scalar;
}

static int ready_scalar(const norsim_outputs *outputs)
{
    if (outputs->ready_unknown)
        return vpiX;
    return outputs->ready == NORSIM_FLOATING ? vpiZ : outputs->ready == NORSIM_HIGH ? vpi1 : vpi0;
}

/* A DQ change that the part's own output caused normally needs no step. */
static bool dq_needs_step(struct link *link)
{
    struct bits own = link->shown.dq;
    bool has_released = link->dq_stale && own.floating && !link->clocked;
    bool is_hiding = own.unknown == link->dq_mask && !own.floating;
    /* A net behind a part-select or a gate changes later in the time step, so it is read then. */
    if (!link->dq_net_changed && (has_released || (link->senses_others && !is_hiding)))
        return true;
    if (has_released)
        read_dq(link);
    /* Another chip may change its outputs later in this time step, so look at it once more. */
    bool has_others = link->senses_others && (link->sensed || nor_others_sense(&link->others, own));
    return has_others || (has_released && link->pins_changed);
}

static void show_dq(struct link *link, const norsim_outputs *outputs)
{
    struct shown *shown = &link->shown;
    uint16_t driven = outputs->dq_driven & link->dq_mask;
    uint16_t floating = ~driven & link->dq_mask;
    uint16_t unknown = (outputs->dq_unknown & driven) | floating;
    struct bits dq = {outputs->dq & driven & ~unknown, unknown, floating};
    if (dq.level == shown->dq.level && unknown == shown->dq.unknown &&
        floating == shown->dq.floating)
        return;

    bool enable_changed = driven != shown->dq_driven;
    if (link->senses_others && !shown->dq_driven)
        nor_others_track(&link->others, driven);
    shown->dq = dq;
    shown->dq_driven = driven;
    link->showing_dq = true;
    link->dq_net_changed = false;
    nor_vpi_put_bits(link->signals[SIGNAL_DQ_OUT], dq, link->dq_mask);
    if (enable_changed && link->has_dq_enable)
        nor_vpi_put_integer(link->signals[SIGNAL_DQ_ENABLE], driven);
    link->showing_dq = false;
    if (dq_needs_step(link))
        schedule_step(link);
}

static void show_outputs(struct link *link)
{
    const norsim_outputs *outputs = link->instance->outputs;
    show_dq(link, outputs);
    show_scalar(link->signals[SIGNAL_DQ_VALID], &link->shown.dq_valid,
                outputs->dq_valid ? vpi1 : vpi0);
    show_scalar(link->signals[SIGNAL_READY], &link->shown.ready, ready_scalar(outputs));
    if (nor_instance_status_changed(link->instance))
        show_status(link);
}

/* ---- From the wrapper to the model ---- */

/* While the model drives every bit, DQ tells it nothing. */
static bool dq_matters(const struct link *link)
{
    return link->shown.dq_driven != link->dq_mask;
}

static void read_address(struct link *link)
{
    struct bits address = nor_vpi_get_bits(link->signals[SIGNAL_ADDRESS], link->address_mask);
    link->pins.address = address.level;
    link->pins.address_unknown = address.unknown;
    link->address_stale = false;
    link->pins_changed = true;
}

static void read_dq(struct link *link)
{
    struct bits dq = link->is_alone ? link->shown.dq : nor_others_read_net(&link->others);
    norsim_pins *pins = &link->pins;
    link->pins_changed |=
        dq.level != pins->dq || dq.unknown != pins->dq_unknown || dq.floating != pins->dq_floating;
    pins->dq = (uint16_t)dq.level;
    pins->dq_unknown = (uint16_t)dq.unknown;
    pins->dq_floating = (uint16_t)dq.floating;
    link->dq_stale = false;
}

static void set_control(struct link *link, uint16_t pin, int scalar)
{
    norsim_pins *pins = &link->pins;
    if (scalar == vpiZ && (pin & NOR_HIGH_WHEN_OPEN))
        scalar = vpi1;
    pins->high = (pins->high & ~pin) | (scalar == vpi1 ? pin : 0);
    pins->unknown = (pins->unknown & ~pin) | (scalar == vpi0 || scalar == vpi1 ? 0 : pin);
}

static void read_pins(struct link *link)
{
    if (link->address_stale)
        read_address(link);
    if (link->dq_stale && dq_matters(link))
        read_dq(link);
    if (link->has_clk && !link->clk_watch)
        set_control(link, NORSIM_CLK, nor_vpi_get_scalar(link->signals[SIGNAL_CLK]));
}

/*
 * ---- The time limit ----
 *
 * A bench that waits for RY/BY# moves no pin, so the model would never see the limit come. A
 * wake-up at the limit would keep a finished bench alive until then. While no wake-up is pending,
 * the link therefore looks at the time whenever the bench moves it.
 */

static nor_vpi_callback on_next_time;

static void await_next_time(struct link *link, uint64_t now)
{
    wakes_retire(&link->instance->wakes, now);
    if (link->awaits_next_time ||
        wakes_first(&link->instance->wakes) <= nor_instance_limit_tick(link->instance))
        return;
    link->awaits_next_time = true;
    nor_vpi_call_back(cbNextSimTime, 0, on_next_time, link);
}

static PLI_INT32 on_end_of_step(s_cb_data *data)
{
    await_next_time((struct link *)data->user_data, nor_vpi_now());
    return 0;
}

/* Icarus would run another cbNextSimTime at once if this one asked for it. */
static PLI_INT32 on_next_time(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    link->awaits_next_time = false;
    if (nor_vpi_now() >= nor_instance_limit_tick(link->instance))
        schedule_step(link);
    else
        nor_vpi_call_back(cbReadOnlySynch, 0, on_end_of_step, link);
    return 0;
}

NOR_NOINLINE static void watch_time_limit(struct link *link, uint64_t now)
{
    if (now >= nor_instance_limit_tick(link->instance))
        norsim_advance(link->instance->device, now / link->instance->ticks_per_ps);
    else
        await_next_time(link, now);
}

/* ---- Time steps ---- */

static nor_vpi_callback on_wake, on_clk;

/* If a driver left while the part's X hid it, the model is told that it left 1 ps ago. */
static void sense_others(struct link *link, uint64_t now_tick)
{
    const struct shown *shown = &link->shown;
    uint16_t sensed = nor_others_sense(&link->others, shown->dq);
    if (sensed)
        link->sensed_tick = now_tick;
    if (sensed == link->sensed)
        return;
    uint64_t now_ps = now_tick / link->instance->ticks_per_ps;
    bool was_hidden = shown->dq_driven && shown->dq.unknown == link->dq_mask && !sensed;
    if (was_hidden && !link->others.tracked && now_tick == link->sensed_tick)
        return; /* the driver is still there, but the part's X has just hidden it */
    link->sensed = sensed;
    nor_device_sense_others(link->instance->device, now_ps - (was_hidden && now_ps), sensed);
}

NOR_FLATTEN static void step_timed(struct link *link, uint64_t now)
{
    read_pins(link);
    const norsim_pins *pins = link->pins_changed ? &link->pins : NULL;
    link->pins_changed = false;
    if (link->senses_others)
        sense_others(link, now);
    if (link->timescale_watch.untimed && pins)
        nor_timescale_on_pins(&link->timescale_watch, link->instance, now);
    uint64_t delay = nor_instance_step(link->instance, now, pins);
    if (link->has_clk && !link->clk_watch && link->instance->outputs->clock_matters)
        link->clk_watch = nor_vpi_watch(link->signals[SIGNAL_CLK], vpiScalarVal, on_clk, link);
    if (delay)
        nor_vpi_call_back(cbReadWriteSynch, delay, on_wake, link);
    if (link->instance->outputs->limit_ps != NORSIM_NEVER)
        watch_time_limit(link, now);
    show_outputs(link);
}

static void step_clocked(struct link *link)
{
    read_pins(link);
    bool high = nor_vpi_get_scalar(link->signals[SIGNAL_CLOCK]) == vpi1;
    nor_instance_clock(link->instance, high, &link->pins);
    show_outputs(link);
}

static PLI_INT32 on_wake(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    if (!link->step_scheduled)
        step_timed(link, nor_vpi_time_of(data));
    return 0;
}

static PLI_INT32 on_settled(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    link->step_scheduled = false;
    if (link->clocked)
        step_clocked(link);
    else
        step_timed(link, nor_vpi_time_of(data));
    return 0;
}

static void schedule_step(struct link *link)
{
    if (link->step_scheduled)
        return;
    link->step_scheduled = true;
    nor_vpi_call_back(cbReadWriteSynch, 0, on_settled, link);
}

static void note_change(struct link *link)
{
    if (!link->clocked)
        schedule_step(link);
}

static PLI_INT32 on_address(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    link->address_stale = true;
    note_change(link);
    return 0;
}

static PLI_INT32 on_dq(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    bool is_own = link->showing_dq && !link->dq_net_changed;
    if (link->is_alone && !is_own) { /* a force or a deposit, which may last */
        link->is_alone = false;
        link->senses_others = true;
    }
    bool may_be_another = link->senses_others && link->shown.dq.unknown != link->dq_mask;
    link->dq_stale = link->dq_net_changed = link->others.is_stale = true;
    if ((dq_matters(link) || may_be_another) && !link->showing_dq)
        note_change(link);
    return 0;
}

static PLI_INT32 on_control(s_cb_data *data)
{
    const struct control *control = (const struct control *)data->user_data;
    struct link *link = control->link;
    set_control(link, control->pin, data->value->value.scalar);
    link->pins_changed = true;
    note_change(link);
    return 0;
}

/*
 * CLK is not watched while the model ignores it. The callback is removed here, and no sooner,
 * because Icarus frees a removed callback only when its signal changes.
 */
static PLI_INT32 on_clk(s_cb_data *data)
{
    struct link *link = (struct link *)data->user_data;
    if (link->instance->outputs->clock_matters) {
        set_control(link, NORSIM_CLK, data->value->value.scalar);
        link->pins_changed = true;
        note_change(link);
    } else {
        vpi_remove_cb(link->clk_watch);
        link->clk_watch = NULL;
    }
    return 0;
}

static PLI_INT32 on_clock(s_cb_data *data)
{
    schedule_step((struct link *)data->user_data);
    return 0;
}

void nor_link_after_task(struct link *link)
{
    if (nor_instance_status_changed(link->instance))
        show_status(link);
    if (nor_task_needs_step(link->instance))
        note_change(link);
}

/* ---- Start ---- */

static uint32_t mask_of(vpiHandle signal)
{
    return (uint32_t)((UINT64_C(1) << vpi_get(vpiSize, signal)) - 1);
}

/* A pin that the package lacks is a parameter, which never changes. */
static void connect_control(struct link *link, size_t index)
{
    vpiHandle signal = link->signals[SIGNAL_CONTROLS + index];
    struct control *control = &link->controls[index];
    *control = (struct control){link, (uint16_t)(1U << index)};
    set_control(link, control->pin, nor_vpi_get_scalar(signal));
    if (vpi_get(vpiType, signal) != vpiNet)
        return;
    if (control->pin == NORSIM_CLK)
        link->has_clk = true;
    else
        nor_vpi_watch(signal, vpiScalarVal, on_control, control);
}

/* Values that the model never has, so that the first ones are written. */
static const struct shown nothing_shown = {
    .dq = {.level = UINT32_MAX},
    .dq_valid = vpiX,
    .ready = vpiX,
    .errors = UINT64_MAX,
    .warnings = UINT64_MAX,
    .state = "?",
    .command = "?",
    .violation = "?",
};

void nor_link_connect(struct link *link, const struct timescales *timescales)
{
    link->connected = true;
    link->address_mask = mask_of(link->signals[SIGNAL_ADDRESS]);
    link->dq_mask = (uint16_t)mask_of(link->signals[SIGNAL_DQ_IN]);
    nor_others_start(&link->others, link->module, link->signals[SIGNAL_DQ_IN], link->dq_mask);
    for (size_t index = 0; index < CONTROL_PINS; index++)
        connect_control(link, index);
    nor_vpi_watch(link->signals[SIGNAL_ADDRESS], vpiSuppressVal, on_address, link);
    nor_vpi_watch(link->signals[SIGNAL_DQ_IN], vpiSuppressVal, on_dq, link);
    if (link->clocked)
        nor_vpi_watch(link->signals[SIGNAL_CLOCK], vpiSuppressVal, on_clock, link);
    else
        link->timescale_watch = nor_timescale_start(timescales, link->instance);

    bool has_pads = !link->has_dq_enable && link->instance->device;
    link->is_alone = has_pads && nor_others_are_absent(&link->others);
    link->shown = nothing_shown;
    nor_vpi_put_integer(link->signals[SIGNAL_DQ_ENABLE], 0);
    show_outputs(link);
    show_status(link);
    link->address_stale = link->dq_stale = true;
    link->senses_others = has_pads && !link->is_alone;
    schedule_step(link);
}
