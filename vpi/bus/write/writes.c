#include "bus/write/writes.h"

#include "bus/write/strobes.h"

enum { PROTECT_PINS = 0x43 }; /* A6, A1 and A0 */

void nor_writes_init(struct writes *writes, const struct pinout *pinout, struct write_links links)
{
    *writes = (struct writes){
        .address_phase = {.pulse = &writes->pulse,
                          .address = &writes->address,
                          .latch = links.latch,
                          .chip = links.chip},
        .data = {.limits = links.limits, .history = links.history},
        .to = links,
    };
    nor_write_address_init(&writes->address, pinout, nor_chip_unlock_pins(links.chip),
                           links.limits);
    nor_holds_init(&writes->holds, links.limits);
}

/* ---- A write ---- */

/* False, after a message, if the write cannot be executed. */
static bool check_bits(struct writes *writes, const struct step *step, struct used_bits used,
                       struct data data)
{
    struct log *log = writes->to.limits->log;
    bool address_known = !(writes->address.latched.unknown & used.address);
    bool data_known = !(data.unknown & used.data);
    if (!data_known)
        nor_log_ignored(log, nor_bus_origin(log), ID_UNKNOWN_DATA,
                        "DQ was %s where this write needs data",
                        data.floating & used.data ? "Z" : "X");
    else if (!address_known && step->pinout.present & SIG_AVD &&
             writes->to.latch->kind == LATCH_EMPTY)
        nor_log_ignored(log, nor_bus_origin(log), ID_UNKNOWN_ADDRESS,
                        "no address has been latched; pulse AVD# low, or tie it low");
    else if (!address_known)
        nor_log_ignored(log, nor_bus_origin(log), ID_UNKNOWN_ADDRESS,
                        "an address bit that this write needs was X or Z");
    if (address_known)
        nor_write_address_check(&writes->address, used.address, &writes->holds);
    if (data_known)
        nor_write_data_check(&writes->data, step, &writes->pulse, used.data, &writes->holds);
    return address_known && data_known;
}

/* False if the write came so soon after a reset that it is lost. */
static bool check_recovery(const struct writes *writes, const struct step *step,
                           struct used_bits used)
{
    int64_t start_ps = writes->pulse.start_ps;
    nor_power_check_write(writes->to.power, step, start_ps, used.by_protect_command);
    nor_ready_check_cycle(writes->to.ready, start_ps);
    return nor_reset_check_tready(writes->to.reset, start_ps) &&
           nor_reset_check_tphwl(writes->to.reset, start_ps);
}

static void remember_write(struct writes *writes, const struct step *step)
{
    const struct pulse *pulse = &writes->pulse;
    struct history *history = writes->to.history;
    struct holds *holds = &writes->holds;
    history->in_use = true;
    history->counts.writes++;
    history->write_start_ps = holds->start_ps = pulse->start_ps;
    history->write_end_ps = holds->end_ps = step->time_ps;
    holds->cycle = writes->to.limits->log->cycle;
    holds->strobe_ps = pulse->strobe_ps;
    holds->starts_polling = nor_chip_is_busy(writes->to.chip);
    if (pulse->oe_fall_ps == NOR_NEVER)
        holds->pending |= SIG_READING;
    else
        nor_holds_check_read(holds, pulse->oe_fall_ps - step->time_ps);
}

static void end_write(struct writes *writes, const struct step *step,
                      const struct write_control *control, struct data data)
{
    const struct pulse *pulse = &writes->pulse;
    struct chip *chip = writes->to.chip;
    struct limits *limits = writes->to.limits;
    struct write write = {
        writes->address.latched.bits, data.bits, pulse->byte_wide, pulse->start_ps, step->time_ps,
        limits->log->cycle,           false};

    writes->holds.pending = 0;
    if (step->previous.unknown & (SIG_RESET | SIG_BYTE))
        nor_log_at(limits->log, nor_bus_origin(limits->log), ID_UNKNOWN_CONTROL,
                   "%s was X or Z during a write, and is taken as high",
                   step->previous.unknown & SIG_RESET ? "RESET#" : "BYTE#");
    bool merged = nor_merged_report(&writes->merged, step, pulse, limits);
    nor_strobes_check(control, pulse, step, &writes->holds);
    nor_address_phase_check(&writes->address_phase);
    nor_strobes_check_hold(control, step, &writes->holds);
    struct used_bits used = nor_chip_bits_used(chip, &write);
    bool takes_effect = check_bits(writes, step, used, data);
    if (!check_recovery(writes, step, used)) {
        nor_log_drop_write(limits->log, nor_bus_origin(limits->log),
                           "the part was still recovering from RESET#");
    } else if (takes_effect) {
        nor_cover(chip, control->point);
        nor_cover(chip, pulse->byte_wide ? COVER_BYTE_MODE_WRITE : COVER_WORD_MODE_WRITE);
        /* The chip would complain of a pair of address and data that nobody meant to write. */
        write.is_merged = merged && !limits->log->rules.waived[ID_MERGED_WRITES];
        nor_chip_write(chip, &write);
        if (nor_chip_is_busy(chip) && !writes->to.ready->chip_is_busy)
            nor_power_check_vpen_setup(writes->to.power, step);
        nor_ready_follow_chip(writes->to.ready, chip, nor_delay_ps(limits, T_BUSY));
    }
    remember_write(writes, step);
}

/* ---- A pulse with VID on A9 and OE# ---- */

static void end_protect_pulse(const struct writes *writes, const struct step *step)
{
    const struct pulse *pulse = &writes->pulse;
    const struct write_address *address = &writes->address;
    struct limits *limits = writes->to.limits;
    uint32_t sector_bits = nor_chip_sector_bits(writes->to.chip, address->latched.bits);
    uint32_t used = sector_bits | PROTECT_PINS << step->pinout.shift;
    limits->log->cycle.kind = CYCLE_PROTECT;
    if (!pulse->vid_lost)
        nor_power_check_protect_pulse(writes->to.power, pulse->start_ps);
    nor_check(limits, T_CSP, pulse->we_ps - pulse->ce_ps);
    nor_check(limits, T_WPP, step->time_ps - pulse->start_ps);
    if (address->latched.unknown & used)
        nor_log_at(limits->log, nor_bus_origin(limits->log), ID_UNKNOWN_ADDRESS,
                   "an address bit that this pulse needs was X or Z");
    else if (address->moved & used)
        nor_log_at(limits->log, nor_bus_origin(limits->log), ID_PROTECT_FAILED,
                   "no sector was protected: the address changed during the pulse");
    else
        nor_chip_protect_by_vid(writes->to.chip, nor_bus_origin(limits->log),
                                address->latched.bits & used, !pulse->vid_lost);
}

/* ---- Any pulse ---- */

static void end_pulse(struct writes *writes, const struct step *step)
{
    const struct pulse *pulse = &writes->pulse;
    const struct limits *limits = writes->to.limits;
    const struct write_control *control = nor_strobes_control(pulse, step, limits);
    const char *inhibitor = pulse->inhibitor;
    int64_t width_ps = step->time_ps - pulse->strobe_ps;
    struct data data = nor_write_data_latched(&writes->data, step, pulse);

    if (!inhibitor && !nor_pulse_is_write(pulse, step->time_ps, limits->glitch_ps))
        inhibitor = "OE# was low";
    /* What has stood since time 0 is start-up. */
    if (pulse->strobe_ps == step->start_ps &&
        (inhibitor || 2 * width_ps < limits->ps[control->width]))
        return;
    /* With neither strobe known to be high, the message is `unknown-control`, even this early. */
    if (((step->current.active | step->current.unknown) & (SIG_CE | SIG_WE)) == (SIG_CE | SIG_WE)) {
        writes->to.history->in_use |= !inhibitor;
        return;
    }

    struct log *log = limits->log;
    writes->to.history->saw_cycle = true;
    log->cycle =
        nor_pinout_cycle(&step->pinout, CYCLE_WRITE, writes->address.latched, pulse->byte_wide);
    log->cycle.data = data.bits;
    log->cycle.data_unknown = data.unknown;
    if (width_ps < limits->glitch_ps)
        nor_log_ignored(log, nor_bus_origin(log), ID_GLITCH,
                        "%s %s; %s ignores a write pulse under %s",
                        nor_timing_parameters[control->width].what, nor_text_ns(width_ps).text,
                        limits->part, nor_text_ns(limits->glitch_ps).text);
    else if (inhibitor)
        nor_log_ignored(log, nor_bus_origin(log), ID_WRITE_INHIBITED,
                        "%s, so the write pulse had no effect", inhibitor);
    else if (pulse->protects)
        end_protect_pulse(writes, step);
    else
        end_write(writes, step, control, data);
}

static void follow_pulse(struct writes *writes, const struct step *step)
{
    bool has_latch = step->pinout.present & SIG_AVD;
    if (nor_pulse_was_open(&writes->pulse, step)) {
        nor_write_address_follow(&writes->address, step, &writes->pulse);
        nor_merged_follow(&writes->merged, step, &writes->pulse, writes->to.limits);
        if (has_latch)
            nor_address_phase_follow(&writes->address_phase, step);
    }
    if (nor_began(step, SIG_STROBE)) {
        nor_pulse_begin(&writes->pulse, step, writes->to.history);
        nor_write_address_begin(&writes->address, step);
        nor_address_phase_begin(&writes->address_phase);
    }
    if (nor_pulse_follow(&writes->pulse, step, writes->to.limits->glitch_ps)) {
        writes->merged = (struct merged_writes){0};
        nor_write_address_start(&writes->address, step, writes->to.history);
        if (has_latch)
            nor_address_phase_start(&writes->address_phase, step);
    }
    if (nor_ended(step, SIG_STROBE))
        end_pulse(writes, step);
}

void nor_writes_commit(struct writes *writes, const struct step *step)
{
    if (nor_either_side(step) & SIG_STROBE)
        follow_pulse(writes, step);
    if (step->changed & SIG_DATA)
        nor_write_data_follow(&writes->data, step);
    nor_holds_commit(&writes->holds, step);
}
