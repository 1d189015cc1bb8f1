#include "sim/vhpi.h"

#include <string.h>

#define CONTROL_PINS (CLOCK_PIN - 1)

static bool is_same(struct word a, struct word b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static uint16_t dq_mask(const struct vhpi_link *link)
{
    return (uint16_t)((1U << link->data_bits) - 1);
}

/* ---- From the entity to the model ---- */

static void read_address(norsim_pins *pins, const uint8_t *bits, unsigned count)
{
    unsigned high_count = count > WORD_BITS ? count - WORD_BITS : 0;
    struct word high = nor_vhpi_decode(bits, high_count);
    struct word low = nor_vhpi_decode(bits + high_count, count - high_count);
    pins->address = (uint32_t)high.level << WORD_BITS | low.level;
    pins->address_unknown = (uint32_t)high.unknown << WORD_BITS | low.unknown;
}

static void read_controls(struct vhpi_link *link, struct word controls)
{
    uint16_t open = controls.floating & NOR_HIGH_WHEN_OPEN;
    link->pins.high = (controls.level | open) & CONTROL_PINS;
    link->pins.unknown = controls.unknown & ~open & CONTROL_PINS;
    if (!(controls.level & VIO_PIN) && !link->lacks_vio)
        link->pins.high &= ~NORSIM_VCC;
    link->clock_is_high = controls.level & CLOCK_PIN;
}

bool nor_vhpi_link_note_pins(struct vhpi_link *link, const uint8_t *controls,
                             const uint8_t *address)
{
    const norsim_pins was = link->pins, *pins = &link->pins;
    if (address)
        read_address(&link->pins, address, link->address_bits);
    read_controls(link, nor_vhpi_decode(controls, CONTROL_BITS));
    uint16_t ignored = link->instance->outputs->clock_matters ? 0 : NORSIM_CLK;
    link->pins_changed |= pins->address != was.address ||
                          pins->address_unknown != was.address_unknown ||
                          (((pins->high ^ was.high) | (pins->unknown ^ was.unknown)) & ~ignored);
    return link->pins_changed || link->instance->period_ps;
}

/* While the model drives every bit of the pads, DQ tells it nothing. */
static bool has_new_dq(const struct vhpi_link *link)
{
    const norsim_pins *pins = &link->pins;
    struct word net = link->net;
    return link->shown_dq.strong != dq_mask(link) &&
           (net.level != pins->dq || net.unknown != pins->dq_unknown ||
            net.floating != pins->dq_floating);
}

/* The part's own output needs no step if it is all that DQ shows. */
bool nor_vhpi_link_note_dq(struct vhpi_link *link, const uint8_t *dq)
{
    bool is_own = link->awaits_own_dq && link->has_pads;
    link->awaits_own_dq = false;
    link->net = nor_vhpi_decode(dq, link->data_bits);
    link->others.have_moved |= !is_own && link->has_pads;
    if (!is_own || link->others.have_moved || link->others.sensed || has_new_dq(link))
        return true;
    return link->shown_dq.strong ? !is_same(link->net, link->shown_dq) : link->net.strong != 0;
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

static void step_timed(struct vhpi_link *link, uint64_t now_tick)
{
    struct instance *instance = link->instance;
    uint64_t now_ps = now_tick / instance->ticks_per_ps;
    const norsim_pins *pins = link->pins_changed ? &link->pins : NULL;
    if (link->has_pads)
        nor_vhpi_others_sense(&link->others, instance, now_ps, link->shown_dq, link->net);
    set_alarm(link, now_tick, nor_instance_step(instance, now_tick, pins));
    if (now_ps >= instance->outputs->limit_ps)
        norsim_advance(instance->device, now_ps);
}

/* ---- From the model to the entity ---- */

static struct word dq_of(const struct vhpi_link *link)
{
    const norsim_outputs *outputs = link->instance->outputs;
    uint16_t driven = outputs->dq_driven & dq_mask(link);
    uint16_t floating = ~driven & dq_mask(link);
    uint16_t unknown = (outputs->dq_unknown & driven) | floating;
    return (struct word){outputs->dq & driven & ~unknown, unknown, floating, driven};
}

static bool has_dq_to_show(const struct vhpi_link *link)
{
    return !is_same(dq_of(link), link->shown_dq) ||
           link->instance->outputs->dq_valid != link->shown_valid;
}

bool nor_vhpi_link_will_hide_others(const struct vhpi_link *link)
{
    return nor_vhpi_others_need_probe(&link->others, dq_of(link)) && has_dq_to_show(link);
}

static uint8_t ready_of(const norsim_outputs *outputs)
{
    if (outputs->ready_unknown)
        return STD_X;
    return outputs->ready == NORSIM_FLOATING ? STD_Z : STD_0 + (outputs->ready == NORSIM_HIGH);
}

bool nor_vhpi_link_step(struct vhpi_link *link, uint64_t now_tick)
{
    struct instance *instance = link->instance;
    if (!instance->device)
        return false;
    if (has_new_dq(link)) {
        link->pins.dq = link->net.level;
        link->pins.dq_unknown = link->net.unknown;
        link->pins.dq_floating = link->net.floating;
        link->pins_changed = true;
    }
    if (instance->period_ps)
        nor_instance_clock(instance, link->clock_is_high, &link->pins);
    else
        step_timed(link, now_tick);
    link->pins_changed = false;
    link->has_new_status |= nor_instance_status_changed(instance);
    return link->has_new_alarm || link->has_new_status || has_dq_to_show(link) ||
           ready_of(instance->outputs) != link->shown_ready;
}

static void show_dq(struct vhpi_link *link, struct outputs *outputs, uint8_t *bits)
{
    struct word dq = dq_of(link);
    outputs->shows_enable = !link->has_pads && dq.strong != link->shown_dq.strong;
    if (outputs->shows_enable)
        nor_vhpi_encode((struct word){.level = dq.strong}, outputs->dq_enable, WORD_BITS);
    nor_vhpi_encode(dq, bits, link->data_bits);
    link->shown_dq = dq;
    link->shown_valid = link->instance->outputs->dq_valid;
    outputs->shows_dq = link->awaits_own_dq = true;
}

static void show_status(struct vhpi_link *link, struct outputs *outputs)
{
    norsim_status status = nor_instance_take_status(link->instance);
    outputs->errors = nor_count_as_integer(status.errors);
    outputs->warnings = nor_count_as_integer(status.warnings);
    nor_vhpi_encode_label(status.state, outputs->state);
    nor_vhpi_encode_label(status.command, outputs->command);
    nor_vhpi_encode_label(status.violation, outputs->violation);
    outputs->shows_status = true;
}

void nor_vhpi_link_show(struct vhpi_link *link, struct outputs *outputs, uint8_t *dq)
{
    if (has_dq_to_show(link))
        show_dq(link, outputs, dq);
    outputs->ready = ready_of(link->instance->outputs);
    outputs->shows_ready = outputs->ready != link->shown_ready;
    link->shown_ready = outputs->ready;
    if (link->has_new_status)
        show_status(link, outputs);
    link->has_new_alarm = link->has_new_status = false;
}
