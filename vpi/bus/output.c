#include "bus/output.h"

#include "base/inlining.h"

void nor_output_init(struct output *output, const struct pinout *pinout,
                     const struct recovery *recovery)
{
    *output = (struct output){
        .current = {.valid_ps = NOR_NEVER, .float_ps = NOR_LONG_AGO},
        .slow = {.adv_ps = NOR_LONG_AGO},
        .report_from_source = SOURCE_NONE,
        .has_pages = nor_chip_has(recovery->chip, NOR_HAS_PAGE_MODE),
        .limits = recovery->limits,
        .recovery = recovery,
        .chip = recovery->chip,
    };
    if (pinout->present & SIG_AVD)
        output->current.address = nor_pinout_no_address(pinout);
}

void nor_output_retime(struct output *output)
{
    const int64_t *limit_ps = output->limits->ps;
    const struct board *board = &output->limits->board;
    output->is_altered = board->data_shift_ps != 0 || board->invalid_data != INVALID_DATA_X;
    int64_t *delay_ps = output->float_delay_ps;
    int64_t by_oe_ps = nor_timing_longest_ps(limit_ps, EDGE(OE_RISE), EDGE(DQ_FLOATS));
    int64_t by_ce_ps = nor_timing_longest_ps(limit_ps, EDGE(CE_RISE), EDGE(DQ_FLOATS));
    delay_ps[0] = delay_ps[SIG_OE] = by_oe_ps;
    delay_ps[SIG_CE] = by_ce_ps == TIMING_ABSENT ? by_oe_ps : by_ce_ps;
    delay_ps[SIG_CE | SIG_OE] = nor_earlier(delay_ps[SIG_CE], by_oe_ps);
}

bool nor_output_always_overrides(const struct output *output)
{
    return nor_ac_longest_ps(output->limits, EDGE(ADDRESS_END) | EDGE(CE_FALL) | EDGE(OE_FALL),
                             EDGE(DQ_CHANGES)) > 0;
}

void nor_output_undo(struct output *output, const struct step *step)
{
    output->current = output->previous;
    output->page.word_ps = output->page.previous_word_ps;
    if (step->on_slow_path)
        output->slow = output->previous_slow;
}

static inline void read_chip(struct output *output)
{
    struct access *access = &output->current;
    if (access->address.unknown) {
        access->reading = (struct reading){.unknown = LANE_BOTH, .source = SOURCE_NONE};
        return;
    }
    struct reading reading =
        nor_chip_read(output->chip, access->address.bits, !(access->lanes & LANE_HIGH));
    access->reading = reading;
    if (reading.source == SOURCE_STATUS_REGISTER)
        access->lanes = (access->lanes | LANE_LOW) & ~nor_chip_floating_bits(output->chip, reading);
}

static void extend_override(struct dq_override *override, int64_t *until_ps, int64_t new_until_ps)
{
    *until_ps = new_until_ps;
    override->until_ps = nor_later(override->until_ps, new_until_ps);
}

/* ---- What DQ shows ---- */

static inline void show_valid(norsim_outputs *outputs, struct reading reading, uint16_t lanes)
{
    outputs->dq = reading.value & lanes;
    outputs->dq_unknown = reading.unknown & lanes;
    outputs->dq_driven = lanes;
    outputs->dq_valid = reading.source != SOURCE_NONE && reading.source != SOURCE_ABORTING_CHIP;
}

static inline void show_invalid(norsim_outputs *outputs, struct reading reading, uint16_t lanes)
{
    outputs->dq = ~reading.value & lanes;
    outputs->dq_unknown = lanes;
    outputs->dq_driven = lanes;
    outputs->dq_valid = false;
}

NOR_NOINLINE static int64_t show_override(const struct access *access,
                                          const struct dq_override *override, int64_t view_ps,
                                          norsim_outputs *outputs)
{
    int64_t next_ps = NOR_NEVER;
    if (view_ps < override->stale_until_ps && outputs->dq_valid) {
        struct reading mixed = override->stale;
        mixed.value = (mixed.value & ~NOR_DQ7) | (access->reading.value & NOR_DQ7);
        show_valid(outputs, mixed, access->lanes);
        next_ps = override->stale_until_ps;
    }
    if (view_ps < override->held_until_ps && view_ps < access->float_ps &&
        view_ps < access->valid_ps) {
        show_valid(outputs, override->held, access->lanes);
        next_ps = nor_earlier(next_ps, override->held_until_ps);
    }
    if (view_ps < override->floating_until_ps && view_ps < access->valid_ps) {
        show_invalid(outputs, access->reading, 0);
        next_ps = nor_earlier(next_ps, override->floating_until_ps);
    }
    if (view_ps < override->upper_lane_until_ps) {
        outputs->dq_driven |= LANE_HIGH;
        outputs->dq_unknown |= LANE_HIGH;
        next_ps = nor_earlier(next_ps, override->upper_lane_until_ps);
    }
    return next_ps;
}

int64_t nor_access_show(const struct access *access, const struct dq_override *override,
                        int64_t view_ps, norsim_outputs *outputs)
{
    int64_t next_ps = NOR_NEVER;
    if (view_ps >= access->valid_ps) {
        show_valid(outputs, access->reading, access->lanes);
    } else if (view_ps < access->float_ps) {
        show_invalid(outputs, access->reading, access->lanes);
        next_ps = nor_earlier(access->valid_ps, access->float_ps);
    } else {
        show_invalid(outputs, access->reading, 0);
    }
    if (view_ps < override->until_ps)
        next_ps = nor_earlier(next_ps, show_override(access, override, view_ps, outputs));
    return next_ps;
}

static int64_t shifted_ps(int64_t time_ps, int64_t shift_ps)
{
    return time_ps == NOR_NEVER || shift_ps == NOR_NEVER ? NOR_NEVER : time_ps + shift_ps;
}

/*
 * Only DQ is altered. The checks still go by the true times, so any change in a run is the host's
 * own doing. Early data neither cuts short the hold of the word before it, nor does away with the
 * invalid data between the two.
 */
NOR_NOINLINE int64_t nor_output_show_altered(const struct output *output, int64_t view_ps,
                                             norsim_outputs *outputs)
{
    int64_t shift_ps = output->limits->board.data_shift_ps;
    struct access access = output->current;
    struct dq_override override = output->slow.override;
    int64_t soonest_ps = nor_later(access.start_ps, override.held_until_ps) + NOR_NS;
    access.valid_ps =
        nor_later(shifted_ps(access.valid_ps, shift_ps), nor_earlier(access.valid_ps, soonest_ps));

    int64_t next_ps = NOR_NEVER;
    int64_t held_from_ps = shifted_ps(override.held_valid_ps, shift_ps);
    if (view_ps < held_from_ps) {
        next_ps = held_from_ps < override.held_until_ps ? held_from_ps : NOR_NEVER;
        override.held_until_ps = NOR_LONG_AGO;
    }
    next_ps = nor_earlier(next_ps, nor_access_show(&access, &override, view_ps, outputs));
    if (output->limits->board.invalid_data == INVALID_DATA_INVERTED && !outputs->dq_valid)
        outputs->dq_unknown &= access.reading.unknown | ~access.lanes;
    return next_ps;
}

/* ---- CE#, OE# and the address ---- */

static inline void wait_for(struct access *access, enum timing_parameter parameter,
                            int64_t until_ps)
{
    if (until_ps > access->valid_ps) {
        access->valid_ps = until_ps;
        access->slowest = parameter;
    }
}

static inline void start_read(struct output *output, const struct step *step)
{
    const struct pin_state *pins = &step->current;
    struct access *access = &output->current;
    access->lanes = nor_is_byte_wide(step, pins) ? LANE_LOW : LANE_BOTH;
    read_chip(output);

    /* WE# rising enables the outputs just as OE# falling does. */
    int64_t enabled_ps = step->changed & SIG_WE ? step->time_ps : pins->oe_ps;
    const int64_t *limit_ps = output->limits->ps;
    access->start_ps = step->time_ps;
    access->float_ps = NOR_NEVER;
    access->valid_ps = pins->read_address_ps + limit_ps[T_ACC];
    access->slowest = T_ACC;
    wait_for(access, T_CE, pins->ce_ps + limit_ps[T_CE]);
    wait_for(access, T_OE, enabled_ps + limit_ps[T_OE]);
    wait_for(access, output->slow.earliest_valid_parameter, output->slow.earliest_valid_ps);
}

void nor_output_disable(struct output *output, const struct step *step)
{
    struct access *access = &output->current;
    int64_t delay_ps = output->float_delay_ps[step->changed & (SIG_CE | SIG_OE)];
    access->valid_ps = NOR_NEVER;
    access->float_ps = nor_earlier(access->float_ps, step->time_ps + delay_ps);
}

static inline void take_address(struct access *access, const struct step *step)
{
    access->previous_address = access->address.bits;
    access->address = step->current.address;
}

static inline void on_enables(struct output *output, struct step *step)
{
    const struct access *access = &output->current;
    if (!(step->changed & SIG_ENDS_READ))
        return;
    if (step->previous.active & SIG_READING &&
        (step->time_ps < access->valid_ps || access->reading.source >= output->report_from_source))
        step->commit_now = true;
    if (step->current.active & SIG_READING)
        start_read(output, step);
    else if (step->changed & SIG_READING)
        nor_output_disable(output, step);
}

/* ---- Page mode ---- */

static bool stays_in_page(const struct chip *chip, const struct step *step,
                          const struct access *previous)
{
    const struct pin_state *was = &step->previous;
    const struct pin_state *is = &step->current;
    if (!(was->active & is->active & SIG_CE) || nor_either_side(step) & SIG_STROBE ||
        was->address.unknown || is->address.unknown || is->read_address_ps == step->time_ps)
        return false;
    if (was->active & SIG_READING && !nor_comes_in_pages(chip, previous->reading))
        return false;
    return nor_moved_address_bits(step) < nor_chip_page_bytes(chip, is->address.bits);
}

static void move_address_in_page_mode(struct open_page *page, const struct chip *chip,
                                      struct step *step, const struct access *previous)
{
    int64_t *page_ps = &step->current.read_address_ps;
    page->word_ps = step->time_ps;
    if (stays_in_page(chip, step, previous)) {
        step->changed |= SIG_IN_PAGE;
        *page_ps = nor_later(*page_ps, page->stale_ps);
    } else {
        *page_ps = step->time_ps;
    }
}

static void time_read_with_pages(struct output *output, struct step *step)
{
    struct access *access = &output->current;
    struct pin_state *pins = &step->current;
    const int64_t *limit_ps = output->limits->ps;
    int64_t word_ps = output->page.word_ps;
    if (word_ps > pins->read_address_ps && nor_comes_in_pages(output->chip, access->reading)) {
        wait_for(access, T_PACC, word_ps + limit_ps[T_PACC]);
    } else if (word_ps > pins->read_address_ps) {
        pins->read_address_ps = word_ps;
        wait_for(access, T_ACC, word_ps + limit_ps[T_ACC]);
    }
    if (access->reading.source == SOURCE_STATUS)
        wait_for(access, T_OE_POLLING, pins->oe_ps + limit_ps[T_OE_POLLING]);
}

NOR_NOINLINE NOR_FLATTEN static void evaluate_with_pages(struct output *output, struct step *step)
{
    struct access *access = &output->current;
    struct open_page *page = &output->page;
    page->previous_word_ps = page->word_ps;
    if (step->changed & SIG_READ_ADDRESS) {
        move_address_in_page_mode(page, output->chip, step, access);
        take_address(access, step);
    }
    on_enables(output, step);
    if (!(step->changed & SIG_ENDS_READ))
        return;
    if (page->previous_word_ps > step->previous.read_address_ps)
        step->changed |= SIG_ENDS_PAGE_READ;
    if (step->current.active & SIG_READING)
        time_read_with_pages(output, step);
}

NOR_FLATTEN void nor_output_evaluate(struct output *output, struct step *step)
{
    if (output->has_pages) {
        evaluate_with_pages(output, step);
        return;
    }
    if (step->changed & SIG_READ_ADDRESS) {
        step->current.read_address_ps = step->time_ps;
        take_address(&output->current, step);
    }
    on_enables(output, step);
}

/* ---- The rarer pins and timing parameters ---- */

void nor_output_hold(struct output *output, const struct step *step,
                     enum timing_parameter parameter)
{
    struct dq_override *override = &output->slow.override;
    int64_t hold_ps = nor_delay_ps(output->limits, parameter);
    if (hold_ps == 0 || step->time_ps < output->previous.valid_ps)
        return;
    override->held = output->previous.reading;
    override->held_valid_ps = output->previous.valid_ps;
    extend_override(override, &override->held_until_ps, step->time_ps + hold_ps + 1);
}

static void delay_valid_data(struct output *output, enum timing_parameter parameter,
                             int64_t from_ps)
{
    int64_t valid_ps = from_ps + output->limits->ps[parameter];
    if (valid_ps > output->slow.earliest_valid_ps) {
        output->slow.earliest_valid_ps = valid_ps;
        output->slow.earliest_valid_parameter = parameter;
    }
}

/* DQ15 does not count as A-1 while it changes its role, nor while the part may still drive it. */
static void on_byte_pin(struct output *output, struct step *step)
{
    struct dq_override *override = &output->slow.override;
    struct access *access = &output->current;
    int64_t now_ps = step->time_ps;
    bool drives_lowest_pin = step->pinout.pin_shift && now_ps < override->upper_lane_until_ps;
    if (nor_moved_address_bits(step) == 1 && (step->changed & SIG_BYTE || drives_lowest_pin)) {
        step->changed &= ~(SIG_ADDRESS | SIG_READ_ADDRESS);
        access->address = step->current.address;
        read_chip(output);
    }
    if (nor_ended(step, SIG_BYTE)) {
        delay_valid_data(output, T_FHQV, now_ps);
        override->upper_lane_until_ps = NOR_LONG_AGO;
    } else if (nor_began(step, SIG_BYTE)) {
        step->current.read_address_ps = now_ps;
        delay_valid_data(output, T_FLQV, nor_edge_ps(step, SIG_BYTE));
        if (now_ps < access->float_ps)
            extend_override(override, &override->upper_lane_until_ps,
                            nor_earlier(access->float_ps, now_ps + output->limits->ps[T_FLQZ]));
    }
}

static void delay_for_wake_up(struct output *output)
{
    const struct power_down *power_down = &output->recovery->power_down;
    if (power_down->is_pending && !power_down->is_entered)
        delay_valid_data(output, T_RDP, power_down->change_ps);
}

static void on_recovery(struct output *output, struct step *step)
{
    const struct reset *reset = &output->recovery->reset;
    if (nor_ended(step, SIG_RESET | SIG_OFF))
        step->current.read_address_ps = step->time_ps;
    if (nor_ended(step, SIG_OFF))
        delay_valid_data(output, T_PU, nor_edge_ps(step, SIG_OFF));
    if (!nor_ended(step, SIG_RESET) || step->current.unknown & SIG_RESET)
        return;
    delay_valid_data(output, T_RH, step->time_ps);
    delay_valid_data(output, T_PHQV, step->time_ps);
    delay_for_wake_up(output);
    if (!reset->tready_pending)
        return;
    delay_valid_data(output, reset->ended_chip_erase ? T_READY_CHIP_ERASE : T_READY,
                     reset->abort_ps);
    delay_valid_data(output, T_PHQV, reset->abort_ps + nor_recovery_abort_ps(output->recovery));
}

/* The latch is open while AVD# is low, and the access starts anew when it falls. */
static void apply_address_latch(struct step *step)
{
    if (nor_began(step, SIG_AVD))
        step->changed |= SIG_READ_ADDRESS;
    else if (!(step->previous.active & SIG_AVD))
        step->changed &= ~SIG_READ_ADDRESS;
}

/* The read is evaluated as if the pins carried the address that the array sees. */
void nor_output_evaluate_behind_latch(struct output *output, struct step *step)
{
    const struct address was = step->previous.address, is = step->current.address;
    struct access *access = &output->current;
    struct address seen = is;
    if (!(step->current.active & SIG_AVD)) {
        step->changed &= ~SIG_READ_ADDRESS;
        uint32_t word_bits = output->has_pages ? nor_chip_page_bytes(output->chip, 0) - 1 : 0;
        seen = nor_merge_addresses(access->address, is, word_bits);
        if (seen.bits != access->address.bits || seen.unknown != access->address.unknown)
            step->changed |= SIG_READ_ADDRESS;
    }
    if (nor_began(step, SIG_AVD))
        step->current.read_address_ps = step->time_ps;
    step->previous.address = access->address;
    step->current.address = seen;
    nor_output_evaluate(output, step);
    step->previous.address = was;
    step->current.address = is;

    /* tACC runs from the fall of ADV# too, where the datasheet calls it tVLQV. */
    const int64_t *limit_ps = output->limits->ps;
    if (access->slowest == T_ACC && access->valid_ps == output->slow.adv_ps + limit_ps[T_VLQV])
        access->slowest = T_VLQV;
}

static void on_adv_and_wait(struct output *output, const struct step *step)
{
    const int64_t *limit_ps = output->limits->ps;
    struct output_slow_state *slow = &output->slow;
    bool oe_gates_wait = !step->pinout.is_multiplexed;
    uint32_t drives = oe_gates_wait ? SIG_READING : SIG_CE;
    if (nor_began(step, SIG_AVD)) {
        slow->adv_ps = step->changed & SIG_ADDRESS ? NOR_LONG_AGO : step->time_ps;
        delay_valid_data(output, T_VLQV, step->time_ps);
    }
    if (step->previous.active & drives && !(step->previous.active & (SIG_RESET | SIG_OFF)))
        slow->wait_float_ps = NOR_NEVER;
    if (nor_ended(step, SIG_CE))
        slow->wait_float_ps = nor_earlier(slow->wait_float_ps, step->time_ps + limit_ps[T_EHTZ]);
    if (oe_gates_wait && (nor_ended(step, SIG_OE) || nor_began(step, SIG_WE)))
        slow->wait_float_ps = nor_earlier(slow->wait_float_ps, step->time_ps + limit_ps[T_GHTZ]);
    if (step->current.active & (SIG_RESET | SIG_OFF))
        slow->wait_float_ps = NOR_LONG_AGO;
}

void nor_output_evaluate_slow(struct output *output, struct step *step)
{
    const struct pin_state *pins = &step->current;
    struct dq_override *override = &output->slow.override;
    struct access *access = &output->current;
    output->previous_slow = output->slow;
    if (step->changed == SIG_CLK_LOW && !(pins->active & (SIG_STROBE | SIG_RESET | SIG_OFF)))
        return;
    if (step->pinout.present & SIG_BYTE)
        on_byte_pin(output, step);
    if (step->pinout.present & SIG_AVD)
        apply_address_latch(step);
    if (step->pinout.has_wait)
        on_adv_and_wait(output, step);
    on_recovery(output, step);

    if (step->changed & SIG_ENDS_READ) {
        nor_output_hold(output, step, T_OH);
        override->stale_until_ps = NOR_LONG_AGO;
    }
    if (nor_began(step, SIG_READING) && step->time_ps >= access->float_ps)
        extend_override(override, &override->floating_until_ps,
                        nor_later(pins->ce_ps + nor_delay_ps(output->limits, T_LZ),
                                  pins->oe_ps + nor_delay_ps(output->limits, T_OLZ)));
    if (pins->active & (SIG_STROBE | SIG_RESET | SIG_OFF)) {
        access->float_ps = nor_earlier(access->float_ps, step->time_ps + 1);
        *override = (struct dq_override){0};
    }
}

/* ---- Changes in the chip ---- */

void nor_output_reread(struct output *output, const struct step *step)
{
    if (step->current.active & SIG_READING && !nor_chip_configuration(output->chip)->synchronous)
        read_chip(output);
}

/* Reading the chip takes time, and is needless unless the part has such an access time. */
void nor_output_on_write(struct output *output, const struct step *step)
{
    /* The SST39SF's figure 7-8: the access begins only once tIDA has passed. */
    if (output->recovery->id_command_ps == step->time_ps)
        delay_valid_data(output, T_IDA, step->time_ps + output->limits->ps[T_ACC]);
    output->page.stale_ps = step->time_ps;
    if (nor_has_parameter(output->limits, T_WHQV) &&
        nor_chip_read(output->chip, step->previous.address.bits, true).source == SOURCE_ARRAY)
        delay_valid_data(output, T_WHQV, step->time_ps);
    struct write_effects effects = nor_chip_write_effects(output->chip);
    delay_valid_data(output, T_WHQV_ANY, step->time_ps);
    delay_for_wake_up(output);
    if (effects.on_lock || effects.on_configuration)
        delay_valid_data(output, T_WHQV_SETTING, step->time_ps);
    /* A read that begins in this very step was timed before the write was known to be one. */
    if (step->current.active & SIG_READING && !nor_chip_configuration(output->chip)->synchronous)
        wait_for(&output->current, output->slow.earliest_valid_parameter,
                 output->slow.earliest_valid_ps);
}

void nor_output_on_timer(struct output *output, const struct step *step, int64_t now_ps)
{
    struct dq_override *override = &output->slow.override;
    struct reading was = output->current.reading;
    output->page.stale_ps = now_ps;
    nor_output_reread(output, step);
    if (was.source != SOURCE_STATUS || output->current.reading.source == SOURCE_STATUS)
        return;
    nor_cover(output->chip, COVER_ENDS_DURING_READ);
    override->stale = was;
    extend_override(override, &override->stale_until_ps,
                    now_ps + nor_delay_ps(output->limits, T_EOE));
}
