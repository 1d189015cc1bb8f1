#include "support/recording.h"

#include <stdio.h>
#include <stdlib.h>

#include "replay/chips.h"
#include "support/unit.h"

/* ---- Recording ---- */

static void keep(recording *r, uint64_t time_ps, const norsim_pins *host,
                 const norsim_outputs *chip)
{
    if (r->count > 0 && r->moments[r->count - 1].time_ps >= time_ps)
        time_ps = r->moments[--r->count].time_ps;
    if (r->count == r->capacity) {
        r->capacity = 2 * r->capacity + 1024;
        r->moments = realloc(r->moments, r->capacity * sizeof *r->moments);
        assert_non_null(r->moments);
    }
    r->moments[r->count++] = (moment){time_ps, *host, *chip};
}

void recording_open(recording *r, const struct part *part, uint64_t seed, const char *options)
{
    *r = (recording){.traffic = traffic_for(part, seed, false)};
    r->device = open_device(&r->box, part->name, options);
    for (unsigned cell = 0; cell < HOT_SECTORS * HOT_ADDRESSES; cell++) {
        const uint32_t address = hot_address(part, cell / HOT_ADDRESSES, cell % HOT_ADDRESSES);
        const uint32_t bits = rng_next(&r->traffic.rng);

        /* A programming region takes data only while it is blank. */
        if (nor_part_has(part, NOR_HAS_REGIONS) && cell < HOT_SECTORS * HOT_ADDRESSES / 2)
            continue;
        if (bus_bytes(part) == 1)
            norsim_poke8(r->device, address, (uint8_t)bits);
        else
            norsim_poke16(r->device, address, (uint16_t)(bits >> 16 & 3 ? bits : bits & 0xFF));
    }
    keep(r, 0, &r->traffic.pins, norsim_set_pins(r->device, 0, &r->traffic.pins));
}

/* As the adapters do, this shows each output one picosecond before its time. */
static void follow_outputs(recording *r, uint64_t until_ps)
{
    for (moment last = r->moments[r->count - 1]; last.chip.next_ps <= until_ps;
         last = r->moments[r->count - 1])
        keep(r, last.chip.next_ps - 1, &last.host, norsim_advance(r->device, last.chip.next_ps));
}

void recording_play(recording *r)
{
    const traffic *t = &r->traffic;

    for (; r->played < t->count && t->instants[r->played].time_ps < t->now_ps; r->played++) {
        const instant *at = &t->instants[r->played];

        follow_outputs(r, at->time_ps);
        if (at->task == SAMPLE)
            r->sampled_dq = r->moments[r->count - 1].chip.dq;
        norsim_pins pins = at->pins;

        /* A dump shows no task, so the supply is switched by its pin. */
        if (at->task == POWER)
            r->is_off = !at->task_on;
        pins.high &= r->is_off ? ~NORSIM_VCC : UINT16_MAX;
        keep(r, at->time_ps, &pins, norsim_set_pins(r->device, at->time_ps, &pins));
    }
    follow_outputs(r, t->now_ps - 1);
}

bool recording_finish(recording *r)
{
    traffic_wait(&r->traffic, NORSIM_US);
    recording_play(r);
    return norsim_finish(r->device, r->traffic.now_ps);
}

void recording_free(recording *r)
{
    norsim_close(r->device);
    traffic_free(&r->traffic);
    free(r->moments);
}

uint64_t recording_longest_period_ps(const recording *r)
{
    static const unsigned strobes[] = {NORSIM_CE_N, NORSIM_OE_N, NORSIM_WE_N, NORSIM_AVD_N};
    uint64_t shortest_ps = NORSIM_US;

    for (size_t s = 0; s < COUNT_OF(strobes); s++) {
        uint64_t edge_ps = 0;

        for (const moment *m = r->moments + 1; m < r->moments + r->count; m++) {
            if (!((m->host.high ^ m[-1].host.high) & strobes[s]))
                continue;
            if (m->time_ps - edge_ps < shortest_ps)
                shortest_ps = m->time_ps - edge_ps;
            edge_ps = m->time_ps;
        }
    }
    return shortest_ps;
}

/* ---- Checking ---- */

static struct nor_lines resolve_dq(const moment *m, enum idle_bus idle_bus, uint32_t held)
{
    const uint16_t by_host = ~m->host.dq_floating, by_chip = m->chip.dq_driven;
    const uint16_t floating = ~(by_host | by_chip);
    const uint16_t unknown = floating | (by_host & m->host.dq_unknown) |
                             (by_chip & m->chip.dq_unknown) |
                             (by_host & by_chip & (m->host.dq ^ m->chip.dq));
    const uint16_t driven = (by_host & m->host.dq) | (by_chip & m->chip.dq);

    if (idle_bus == BUS_X_AND_Z)
        return (struct nor_lines){driven & ~unknown, unknown, floating};
    if (idle_bus == BUS_PULLED_UP) /* and an invalid output is the complement of its data */
        return (struct nor_lines){.high = driven | floating};
    return (struct nor_lines){.high = (driven & ~unknown) | (held & unknown)};
}

static struct nor_levels levels_of(const moment *m, analyser how, const struct nor_pin_map *map,
                                   const struct nor_levels *before)
{
    const bool is_ready = !how.has_ready_pin || m->chip.ready != NORSIM_LOW;
    struct nor_levels levels = {0};

    levels.groups[NOR_LINES_CONTROL] = (struct nor_lines){
        .high = m->host.high | (is_ready ? NOR_LINE_READY : 0), .unknown = m->host.unknown};
    levels.groups[NOR_LINES_ADDRESS] = (struct nor_lines){
        m->host.address & ~m->host.address_unknown & map->present[NOR_LINES_ADDRESS],
        .unknown = m->host.address_unknown & map->present[NOR_LINES_ADDRESS]};
    levels.groups[NOR_LINES_DQ] = resolve_dq(m, how.idle_bus, before->groups[NOR_LINES_DQ].high);
    return levels;
}

static void connect_pins(struct nor_pin_map *map, const recording *r, analyser how)
{
    const uint32_t left_out =
        NOR_LINE_SAMPLE | NOR_LINE_HOST_DRIVES | (how.has_ready_pin ? 0 : NOR_LINE_READY);

    nor_playback_find_lines(r->device, map);
    for (unsigned group = 0; group < NOR_LINES_DQ_OUT; group++)
        for (unsigned line = 0; line < 32; line++)
            if ((map->present[group] & ~(group == NOR_LINES_CONTROL ? left_out : 0)) >> line & 1)
                map->wires[group][line].kind = NOR_WIRE_SIGNAL;
}

/* The first sample that shows a change at this time. */
static uint64_t sample_time_ps(analyser how, uint64_t time_ps)
{
    if (time_ps <= how.start_ps || !how.period_ps)
        return time_ps > how.start_ps ? time_ps : how.start_ps;
    return time_ps + (how.period_ps - (time_ps - how.start_ps) % how.period_ps) % how.period_ps;
}

bool recording_check(const recording *r, analyser how, norsim_message_fn *on_message, void *context)
{
    const uint64_t end_ps = how.end_ps ? how.end_ps : r->traffic.now_ps;
    struct nor_checked_chip *chip = calloc(1, sizeof *chip);
    struct nor_pin_map map = {0};
    struct nor_levels levels = {0};
    char options[200];

    assert_non_null(chip);
    connect_pins(&map, r, how);
    (void)snprintf(options, sizeof options, "%s " NOR_PLAYBACK_OPTIONS,
                   how.options ? how.options : "");
    assert_true(nor_checked_chip_open(
        chip,
        (norsim_config){(how.as_part ? how.as_part : r->traffic.part)->name, .options = options,
                        .on_message = on_message, .context = context},
        &map, (struct nor_sampling){.resolution_ps = (int64_t)how.period_ps}));
    for (const moment *m = r->moments; m < r->moments + r->count; m++) {
        const uint64_t time_ps = sample_time_ps(how, m->time_ps);

        levels = levels_of(m, how, &map, &levels);
        if (time_ps < end_ps &&
            (m + 1 == r->moments + r->count || sample_time_ps(how, m[1].time_ps) > time_ps))
            nor_playback_take_levels(&chip->playback, (int64_t)time_ps, &levels);
    }
    nor_playback_conclude(&chip->playback, (int64_t)end_ps, how.end_ps != 0);
    const bool passed = nor_checked_chip_finish(chip, (int64_t)end_ps);
    nor_checked_chip_close(chip);
    free(chip);
    return passed;
}
