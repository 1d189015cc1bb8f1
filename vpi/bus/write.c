/*
 * The write pulse.
 *
 * A pulse lasts while CE# and WE# are both low, but the write starts only once OE# is high as well.
 * That is note 3 of Fujitsu's bus operation tables, which the model applies to every part.
 * Nothing is judged until the pulse ends. Only then is it known to be a write and not a glitch, and
 * only then can the chip say which address and data bits the write uses. So the first half of this
 * file records what the strobes, the address and the data do during the pulse, and the second half
 * judges that record. The holds that outlast the pulse are measured as the pins move on.
 *
 * docs/timing.md gives the rules that a user needs, and these are the finer ones:
 *
 * - Each limit that a write breaks is reported once.
 * - An address that turns X, or moves after the pulse has ended, breaks tAH and never tAS.
 * - Data that is released to Z too soon breaks tDH, and the part takes the last driven value.
 * - A10-A0, and any higher bit that unlock cycles decode, are timed on every write. The other
 *   address bits are timed only on a write that uses them.
 * - A high glitch on OE# does not start a write, and a low one does not spoil it. Neither warns.
 * - A pulse that has been open since time 0 is ignored if OE# or RESET# was low, or if it lasts
 *   under half of tWP.
 * - The model lets go of DQ as soon as a pulse begins, even if tDF has not passed.
 */
#include "bus/write.h"

enum { ALWAYS_TIMED_PINS = 0x7FF, PROTECT_PINS = 0x43 }; /* A10-A0; A6, A1 and A0 */

void nor_writes_init(struct writes *writes, const struct pinout *pinout, struct recovery *recovery,
                     struct latch *latch, struct history *history)
{
    uint32_t low_pins = ALWAYS_TIMED_PINS | nor_chip_unlock_pins(recovery->chip);
    uint32_t low_bits = ((low_pins + 1) << pinout->shift) - 1;
    *writes = (struct writes){
        .address = {.group_bits = {low_bits, ~low_bits}},
        .byte_ps = NOR_LONG_AGO,
        .chip = recovery->chip,
        .limits = recovery->limits,
        .history = history,
        .latch = latch,
        .recovery = recovery,
        .unselected = {.first_oe_ps = NOR_NEVER},
    };
    nor_adv_init(&writes->adv, pinout, recovery->chip, latch);
    nor_writes_forget(writes);
}

void nor_writes_forget(struct writes *writes)
{
    writes->holds = (struct holds){.strobe_ps = NOR_LONG_AGO,
                                   .start_ps = NOR_LONG_AGO,
                                   .end_ps = NOR_LONG_AGO,
                                   .poll_start_ps = NOR_NEVER};
    writes->history->write_end_ps = NOR_LONG_AGO;
}

/* ---- The strobes ---- */

static void begin_pulse(struct writes *writes, const struct step *step)
{
    writes->pulse = (struct pulse){
        .byte_wide = nor_is_byte_wide(step, &step->current),
        .strobe_ps = step->time_ps,
        .ce_ps = step->current.ce_ps,
        .we_ps = writes->history->we_ps,
    };
    /* Registers that start at 0 hold all three strobes low. Releasing them is not a write. */
    if (step->time_ps == step->start_ps && step->current.active & SIG_OE)
        writes->pulse.inhibitor = SIG_OE;
    writes->address.latched = step->current.address;
    writes->address.moved = 0;
}

/* Whether a write had started before this step, and not yet ended. */
static bool was_open(const struct pulse *pulse, const struct step *step)
{
    return step->previous.active & SIG_STROBE && pulse->started;
}

/* Whether OE# has been high for longer than a glitch, with CE# and WE# low. */
static bool is_write(const struct pulse *pulse, int64_t now_ps, int64_t glitch_ps)
{
    return pulse->started && nor_earlier(pulse->oe_fall_ps, now_ps) - pulse->start_ps >= glitch_ps;
}

/* True if the write starts anew, because OE# rises and its last high was only a glitch. */
static bool track_output_enable(struct pulse *pulse, const struct step *step, int64_t glitch_ps)
{
    if (nor_began(step, SIG_OE))
        pulse->oe_fall_ps = nor_earlier(pulse->oe_fall_ps, step->time_ps);
    if (!nor_ended(step, SIG_OE))
        return false;
    if (step->time_ps - pulse->oe_fall_ps >= glitch_ps)
        return !is_write(pulse, step->time_ps, glitch_ps);
    pulse->oe_fall_ps = NOR_NEVER;
    return false;
}

/* For every step of the pulse, its first and last included. True if the write starts in it. */
static bool track_strobes(struct pulse *pulse, const struct step *step, int64_t glitch_ps)
{
    uint32_t active = step->current.active;
    /* The last step counts too, because a system reset also stops the controller. */
    if (active & (SIG_OFF | SIG_RESET))
        pulse->inhibitor = active & SIG_OFF ? SIG_OFF : SIG_RESET;
    if (!(active & SIG_STROBE))
        return false;
    pulse->vid_lost |= nor_ended(step, SIG_VID_A9 | SIG_VID_OE);
    return pulse->started ? track_output_enable(pulse, step, glitch_ps) : !(active & SIG_OE);
}

/*
 * ---- The address ----
 *
 * Commands decode only the low bits, so junk may move on the high ones, and the two groups are
 * timed apart. Most parts latch the address as the write starts. With tAS at 0 ns, an address that
 * comes late and one that leaves early then both move inside tAH: a move in the first half of tAH
 * counts as late. On a part that latches the address at the end, any move just shortens the setup.
 */

static void track_address_to_end(struct write_address *address, const struct step *step)
{
    if (!(step->current.active & SIG_STROBE))
        return;
    address->latched = step->current.address;
    for (int group = 0; group < ADDRESS_GROUPS; group++)
        if (nor_moved_address_bits(step) & address->group_bits[group])
            address->changed_ps[group] = step->time_ps;
}

static void track_address(struct writes *writes, const struct step *step)
{
    struct write_address *address = &writes->address;
    if (!(step->changed & SIG_ADDRESS) || !address->by_pulse)
        return;
    if (nor_chip_has(writes->chip, NOR_LATCHES_ADDRESS_AT_END)) {
        track_address_to_end(address, step);
        return;
    }
    const struct address *pins = &step->current.address;
    struct address *latched = &address->latched;
    uint32_t moved = nor_moved_address_bits(step);
    int64_t after_ps = step->time_ps - writes->pulse.start_ps;
    bool in_pulse = step->current.active & SIG_STROBE;
    bool is_late = in_pulse && 2 * after_ps < writes->limits->ps[T_AH];

    address->moved |= in_pulse ? moved : 0;
    for (int group = 0; group < ADDRESS_GROUPS; group++) {
        uint32_t mask = address->group_bits[group];
        if (!(moved & mask) || address->hold_ps[group] != NOR_NEVER)
            continue;
        if (is_late && !(moved & mask & pins->unknown)) {
            address->setup_ps[group] = -after_ps;
            latched->bits = (latched->bits & ~mask) | (pins->bits & mask);
            latched->unknown = (latched->unknown & ~mask) | (pins->unknown & mask);
        } else {
            address->hold_ps[group] = after_ps;
        }
    }
}

/*
 * ---- The address phase of a part with AVD# ----
 *
 * WE# latches the address if AVD# is low as the write starts. Otherwise the write takes the address
 * that AVD# or CLK has latched. Each way has its own limits.
 */

static bool has_address_phase(const struct step *step)
{
    return step->pinout.present & SIG_AVD && !step->pinout.has_wait;
}

static void clear_phase(struct address_phase *phase)
{
    phase->latch_point = COVER_NOTHING;
    phase->takes_next_latch = false;
    phase->pending = 0;
    phase->unchecked.count = 0;
}

static void latch_by_we(struct writes *writes)
{
    struct address_phase *phase = &writes->phase;
    nor_ac_defer(&phase->unchecked, T_AVSW, writes->pulse.start_ps - writes->latch->avd_fall_ps);
    phase->pending =
        SIG_AVD | (nor_chip_configuration(writes->chip)->synchronous ? SIG_CLK_LOW : 0);
}

/* The last AVD# pulse was for an earlier cycle, or for another chip. */
static bool is_left_over(const struct latch *latch, const struct step *step)
{
    const struct history *history = latch->history;
    return latch->used || latch->kind == LATCH_EMPTY ||
           latch->avd_fall_ps <= history->write_start_ps || latch->at_ps <= history->disabled_ps ||
           latch->at_ps < step->current.ce_ps;
}

static void take_latched_address(struct writes *writes, const struct step *step)
{
    const struct latch *latch = writes->latch;
    struct address_phase *phase = &writes->phase;
    bool by_clk = latch->kind == LATCH_BY_CLK;
    writes->address.by_pulse = false;
    writes->address.latched = latch->address;
    clear_phase(phase);
    phase->takes_next_latch = is_left_over(latch, step);
    phase->latch_point = by_clk ? COVER_CLK_LATCH : COVER_AVD_LATCH;
    if (latch->kind != LATCH_EMPTY)
        nor_ac_defer(&phase->unchecked, by_clk ? T_CWL : T_AHWL,
                     writes->pulse.start_ps - latch->first_ps);
}

static void track_address_phase(struct writes *writes, const struct step *step)
{
    const struct latch *latch = writes->latch;
    struct address_phase *phase = &writes->phase;
    int64_t after_ps = step->time_ps - writes->pulse.start_ps;
    if (phase->takes_next_latch && nor_began(step, SIG_AVD) && step->current.active & SIG_STROBE) {
        /* AVD# has come late. Report that, and use its address in place of the stale one. */
        clear_phase(phase);
        writes->address.latched = step->current.address;
        latch_by_we(writes);
    }
    if (phase->pending & SIG_AVD && nor_ended(step, SIG_AVD)) {
        phase->pending &= ~SIG_AVD;
        nor_ac_defer(&phase->unchecked, T_AVHW, after_ps);
        /* AVD# has risen about as WE# fell, so the address that CLK latched stands. */
        if (latch->kind == LATCH_BY_CLK && !latch->used && after_ps < writes->limits->ps[T_AVHW])
            take_latched_address(writes, step);
    }
    if (phase->pending & step->changed & SIG_CLK_LOW &&
        nor_began(step, SIG_CLK_LOW) == nor_chip_configuration(writes->chip)->falling_edge) {
        phase->pending &= ~SIG_CLK_LOW;
        nor_ac_defer(&phase->unchecked, T_WLC, after_ps);
    }
}

static void start_address_phase(struct writes *writes, const struct step *step)
{
    const struct latch *latch = writes->latch;
    if (nor_either_side(step) & SIG_AVD &&
        (latch->kind != LATCH_BY_CLK || latch->address_has_moved)) {
        latch_by_we(writes);
        track_address_phase(writes, step);
    } else {
        take_latched_address(writes, step);
    }
}

struct measurements *nor_writes_latch_user(struct writes *writes, const struct step *step)
{
    bool uses_latch = was_open(&writes->pulse, step) &&
                      writes->phase.latch_point != COVER_NOTHING &&
                      writes->latch->at_ps <= writes->pulse.start_ps;
    return uses_latch ? &writes->phase.unchecked : NULL;
}

/*
 * ---- The data ----
 *
 * The part latches the data as the pulse ends. Commands decode only the low byte, so each byte lane
 * is timed apart.
 */

static unsigned lane_bits(unsigned lane)
{
    return 0xFFU << 8 * lane;
}

static void track_data(struct writes *writes, const struct step *step)
{
    const struct data *was = &step->previous.data;
    const struct data *is = &step->current.data;
    uint16_t moved = nor_moved_data_bits(step);
    for (unsigned index = 0; index < 2; index++) {
        unsigned mask = lane_bits(index);
        struct data_lane *lane = &writes->lanes[index];
        bool goes_on_floating = lane->released && !(moved & mask & ~is->floating);
        if (moved & mask && !goes_on_floating)
            *lane = (struct data_lane){
                .changed_ps = step->time_ps,
                .released = is->floating & mask && !(was->unknown & mask),
                .last_driven = was->bits & mask,
            };
    }
}

static bool was_released(const struct data_lane *lane, const struct pulse *pulse)
{
    return lane->released && lane->changed_ps > pulse->start_ps;
}

/* A lane that was released too soon still holds its last value. */
static struct data latched_data(const struct writes *writes, const struct step *step)
{
    struct data latched = step->previous.data;
    for (unsigned index = 0; index < 2; index++) {
        if (was_released(&writes->lanes[index], &writes->pulse)) {
            latched.bits = (latched.bits & ~lane_bits(index)) | writes->lanes[index].last_driven;
            latched.unknown &= ~lane_bits(index);
        }
    }
    return latched;
}

/*
 * ---- Writes that run together ----
 *
 * A controller that holds the strobes low across several writes makes the part see only one. The
 * address may move after its hold time, and data may come late, so only both together show this
 * fault. Data that replaces an undriven bus, or a value that stood for less than tDS, is only late.
 */

/* An undriven bus reads as zeros on Verilator, and as ones with pull-ups. */
static bool may_be_undriven(struct data data, uint16_t lanes)
{
    return data.unknown & 0xFF || (data.bits & lanes) == 0 || (data.bits & lanes) == lanes;
}

static void track_merged_writes(struct writes *writes, const struct step *step)
{
    const struct pin_state *pins = &step->current;
    const struct limits *limits = writes->limits;
    struct merged_writes *merged = &writes->merged;
    uint16_t lanes = writes->pulse.byte_wide ? LANE_LOW : LANE_BOTH;
    int64_t now_ps = step->time_ps;
    int64_t address_needs_ps = nor_later(nor_delay_ps(limits, T_AH), limits->ps[T_AVWH]);
    if (!(pins->active & SIG_STROBE))
        return;
    bool is_shut_out = step->pinout.has_wait && !(pins->active & SIG_AVD) &&
                       writes->adv.latch.at_ps > writes->history->write_end_ps;
    if (step->changed & SIG_ADDRESS && !pins->address.unknown && !is_shut_out &&
        now_ps - nor_later(merged->address_ps, writes->pulse.start_ps) >= address_needs_ps) {
        merged->address_moves++;
        merged->address_ps = now_ps;
    }
    if (step->changed & SIG_DATA && nor_moved_data_bits(step) & lanes) {
        bool was_data =
            !may_be_undriven(step->previous.data, lanes) && !(pins->data.unknown & 0xFF);
        int64_t stood_ps = now_ps - nor_later(merged->data_ps, writes->pulse.start_ps);
        merged->data_changes += was_data && stood_ps >= nor_delay_ps(limits, T_DS);
        merged->data_ps = now_ps;
    }
}

/* True if it has warned, so that the chip need not complain of a write that nobody meant. */
static bool check_merged_writes(const struct writes *writes, struct origin at)
{
    struct log *log = writes->limits->log;
    if (!writes->merged.address_moves || !writes->merged.data_changes)
        return false;
    nor_log_at(log, at, ID_MERGED_WRITES,
               "CE# and WE# stayed low for %s while address and data both changed, so the part saw "
               "only one write, of the last data to the %s address",
               nor_text_ns(at.time_ps - writes->pulse.strobe_ps).text,
               nor_chip_has(writes->chip, NOR_LATCHES_ADDRESS_AT_END) ? "last" : "first");
    return !log->rules.waived[ID_MERGED_WRITES];
}

/*
 * ---- BYTE# ----
 *
 * A part that may switch BYTE# with CE# low latches it like an address line: the Am29LV160D's
 * figure 16. The margins of tAS and tAH remain those of the address.
 */

static void check_byte_pin(struct writes *writes, struct origin at, enum timing_parameter parameter,
                           int64_t measured_ps)
{
    struct limits *limits = writes->limits;
    if (nor_has_parameter(limits, T_ELFL) && !nor_ac_holds(limits, parameter, measured_ps) &&
        !nor_ac_measure(limits, at.time_ps, parameter, measured_ps))
        nor_ac_report(limits, at, parameter, measured_ps, "; the pin that moved is BYTE#");
}

static void track_byte_pin(struct writes *writes, const struct step *step)
{
    struct pulse *pulse = &writes->pulse;
    const struct holds *holds = &writes->holds;
    if ((step->previous.unknown | step->current.unknown) & SIG_BYTE ||
        nor_either_side(step) & (SIG_RESET | SIG_OFF))
        return;
    writes->byte_ps = nor_edge_ps(step, SIG_BYTE);
    if (was_open(pulse, step))
        pulse->byte_hold_ps = nor_earlier(pulse->byte_hold_ps, step->time_ps - pulse->start_ps);
    else
        check_byte_pin(writes, nor_at(step, &holds->cycle), T_AH, step->time_ps - holds->start_ps);
}

/* ---- After the pulse ---- */

/*
 * A read begins `gap_ps` after the write, or inside it if that is negative. A status read must wait
 * longer than others. With capture=sample, a host may rest with OE# low while the part is busy, and
 * only a `sample` shows that it polls.
 */
static void check_next_read(struct writes *writes, struct origin at, int64_t gap_ps)
{
    struct limits *limits = writes->limits;
    struct holds *holds = &writes->holds;
    bool polls = holds->left_chip_busy && limits->board.capture == CAPTURE_AT_END;
    if (nor_ac_check(limits, at, polls ? nor_ac_in_force(limits, T_OEH_POLLING) : T_OEH, gap_ps)) {
        nor_ac_check(limits, at, T_SRW, gap_ps);
        if (holds->left_chip_busy && !polls)
            holds->poll_start_ps = holds->end_ps + gap_ps;
    }
    if (nor_ac_check(limits, at, T_WHGL, gap_ps) && holds->changed_status)
        nor_ac_check(limits, at, T_WHGL_STATUS, gap_ps);
}

void nor_writes_check_sampled_poll(struct writes *writes, int64_t now_ps)
{
    struct holds *holds = &writes->holds;
    if (holds->poll_start_ps != NOR_NEVER && holds->poll_start_ps > writes->history->disabled_ps)
        nor_ac_check(writes->limits, (struct origin){.time_ps = now_ps, .cycle = &holds->cycle},
                     T_OEH_POLLING, holds->poll_start_ps - holds->end_ps);
    holds->poll_start_ps = NOR_NEVER;
}

static uint32_t holds_that_end(const struct holds *holds, const struct step *step)
{
    uint32_t ending = step->changed & holds->pending;
    if (!(nor_moved_address_bits(step) & holds->address_bits))
        ending &= ~SIG_ADDRESS;
    if (!(nor_moved_data_bits(step) & holds->data_bits))
        ending &= ~SIG_DATA;
    return ending;
}

static void check_holds(struct writes *writes, const struct step *step)
{
    struct limits *limits = writes->limits;
    struct holds *holds = &writes->holds;
    struct origin at = nor_at(step, &holds->cycle);
    uint32_t ending = holds_that_end(holds, step);
    int64_t since_end_ps = step->time_ps - holds->end_ps;
    if (step->changed & holds->pending & SIG_ADDRESS)
        holds->address_stood_ps = step->time_ps - holds->address_ps;
    if (ending & SIG_ADDRESS) {
        nor_ac_check(limits, at, T_AH, step->time_ps - holds->start_ps);
        if (nor_ac_check(limits, at, T_WHAX, since_end_ps))
            nor_ac_check(limits, at, T_WHAV, since_end_ps);
    }
    if (ending & SIG_DATA)
        nor_ac_check(limits, at, T_DH, since_end_ps);
    if (ending & SIG_CE)
        nor_ac_check(limits, at, T_CH, since_end_ps);
    if (ending & SIG_WE && nor_chip_has(writes->chip, NOR_QUIRK_WE_CONTROLLED_ONLY))
        nor_ac_check(limits, at, T_CH, -since_end_ps);
    else if (ending & SIG_WE)
        nor_ac_check(limits, at, T_WH, since_end_ps);
    if (ending & SIG_READING) {
        if (step->current.ce_ps > holds->end_ps)
            nor_ac_check(limits, at, T_CEH, step->current.ce_ps - holds->end_ps);
        check_next_read(writes, at, since_end_ps);
        ending |= SIG_DATA;
    }
    holds->pending &= ~ending;
}

int64_t nor_writes_deadline_ps(const struct writes *writes)
{
    const struct limits *limits = writes->limits;
    const struct holds *holds = &writes->holds;
    /* CE# has risen before WE#, which breaks tCH whenever WE# follows. */
    if (holds->pending & SIG_WE && nor_chip_has(writes->chip, NOR_QUIRK_WE_CONTROLLED_ONLY))
        return NOR_NEVER;
    return nor_later(nor_ac_deadline_ps(limits, EDGE_WRITE_START, holds->start_ps),
                     nor_later(nor_ac_deadline_ps(limits, EDGE_WRITE_END, holds->end_ps),
                               nor_ac_deadline_ps(limits, EDGE_CE_WRITE_END, holds->end_ps)));
}

/* ---- Judging a write ---- */

/* WE#- and CE#-controlled writes each have their own limits. */
struct write_control {
    enum timing_parameter width, high_time, other_setup, other_hold, read_recovery;
    uint32_t strobe, other;
    enum point point;
};

static const struct write_control by_we = {
    T_WP, T_WPH, T_CS, T_CH, T_GHWL, SIG_WE, SIG_CE, COVER_WE_WRITE,
};
static const struct write_control by_ce = {
    T_CP, T_CPH, T_WS, T_WH, T_GHEL, SIG_CE, SIG_WE, COVER_CE_WRITE,
};

static bool is_limit_of(const struct write_control *control, enum timing_parameter parameter)
{
    return parameter == control->width || parameter == control->high_time ||
           parameter == control->other_setup || parameter == control->other_hold ||
           parameter == control->read_recovery;
}

enum signal nor_write_control_of(enum timing_parameter parameter)
{
    return is_limit_of(&by_we, parameter) ? SIG_WE : is_limit_of(&by_ce, parameter) ? SIG_CE : 0;
}

/* CE# controls the write if it falls after WE#, or falls with WE# and rises first. */
static const struct write_control *control_of(const struct writes *writes, const struct step *step)
{
    const struct pulse *pulse = &writes->pulse;
    bool ce_inside = pulse->ce_ps > pulse->we_ps ||
                     (pulse->ce_ps == pulse->we_ps && step->current.active & SIG_WE);
    return ce_inside && !nor_chip_has(writes->chip, NOR_QUIRK_WE_CONTROLLED_ONLY) ? &by_ce : &by_we;
}

/*
 * The datasheets draw tWC as the time for which the address stands. A controller may take the
 * address away after its hold time, or keep it for the next write, so the time from pulse to pulse
 * serves first. The cycle is too short only if both are.
 */
static int64_t cycle_time_ps(const struct writes *writes)
{
    const struct holds *holds = &writes->holds;
    int64_t period_ps = writes->pulse.strobe_ps - holds->strobe_ps;
    bool only_address_holds = !nor_ac_holds(writes->limits, T_WC, period_ps) &&
                              nor_ac_holds(writes->limits, T_WC, holds->address_stood_ps);
    return only_address_holds ? writes->limits->ps[T_WC] : period_ps;
}

/* `holds` still describes the write before this one. */
static void check_strobes(const struct writes *writes, const struct step *step, struct origin at,
                          const struct write_control *control)
{
    const struct pulse *pulse = &writes->pulse;
    struct limits *limits = writes->limits;
    int64_t width_ps = step->time_ps - pulse->strobe_ps;
    int64_t we_after_ce_ps = pulse->we_ps - pulse->ce_ps;
    const char *cut_by = control == &by_we ? ", and CE# rose first" : ", and WE# rose first";
    if (!nor_ac_measure(limits, at.time_ps, control->width, width_ps))
        nor_ac_report(limits, at, control->width, width_ps,
                      step->changed & control->strobe ? "" : cut_by);
    nor_ac_check(limits, at, control->high_time, pulse->strobe_ps - writes->holds.end_ps);
    nor_ac_check(limits, at, T_WC, cycle_time_ps(writes));
    nor_ac_check(limits, at, control->other_setup,
                 control == &by_we ? we_after_ce_ps : -we_after_ce_ps);
    if (nor_ac_check(limits, at, control->read_recovery, pulse->oe_setup_ps))
        nor_ac_check(limits, at, T_OES, pulse->oe_setup_ps);
}

/* The other strobe may rise first, unless only WE# may control a write. */
static void check_other_strobe(struct writes *writes, const struct step *step, struct origin at,
                               const struct write_control *control)
{
    if (step->changed & control->strobe && step->changed & control->other)
        nor_ac_check(writes->limits, at, control->other_hold, 0);
    else if (step->changed & control->strobe)
        writes->holds.pending |= control->other;
    else if (nor_chip_has(writes->chip, NOR_QUIRK_WE_CONTROLLED_ONLY))
        writes->holds.pending |= SIG_WE;
}

static void check_address_phase(struct writes *writes, struct origin at)
{
    nor_ac_check_all(writes->limits, at, &writes->phase.unchecked);
    if (writes->phase.latch_point == COVER_NOTHING)
        return;
    nor_cover(writes->chip, writes->phase.latch_point);
    nor_latch_use_for_write(writes->latch, at, writes->pulse.start_ps);
}

static void check_address(struct writes *writes, struct origin at, uint32_t used)
{
    const struct write_address *address = &writes->address;
    int groups = used & address->group_bits[ADDRESS_HIGH_BITS] ? ADDRESS_GROUPS : 1;
    int64_t setup_ps = NOR_NEVER;
    int64_t hold_ps = NOR_NEVER;
    int64_t changed_ps = NOR_LONG_AGO;
    writes->holds.address_bits = 0;
    for (int group = 0; group < groups; group++) {
        setup_ps = nor_earlier(setup_ps, address->setup_ps[group]);
        hold_ps = nor_earlier(hold_ps, address->hold_ps[group]);
        changed_ps = nor_later(changed_ps, address->changed_ps[group]);
        writes->holds.address_bits |= address->group_bits[group];
    }
    nor_ac_check(writes->limits, at, T_AS, setup_ps);
    nor_ac_check(writes->limits, at, T_AVWH, at.time_ps - changed_ps);
    writes->holds.address_ps = changed_ps;
    if (hold_ps == NOR_NEVER) {
        writes->holds.pending |= SIG_ADDRESS;
    } else {
        nor_ac_check(writes->limits, at, T_AH, hold_ps);
        writes->holds.address_stood_ps = setup_ps + hold_ps;
    }
}

static void check_data(struct writes *writes, struct origin at, uint16_t used)
{
    int64_t settled_ps = writes->history->disabled_ps;
    int64_t released_ps = NOR_NEVER;
    for (unsigned index = 0; index < (used > 0xFF ? 2 : 1); index++) {
        const struct data_lane *lane = &writes->lanes[index];
        settled_ps = nor_later(settled_ps, lane->changed_ps);
        if (was_released(lane, &writes->pulse))
            released_ps = nor_earlier(released_ps, lane->changed_ps);
    }
    if (released_ps != NOR_NEVER) {
        nor_ac_check(writes->limits, at, T_DH, released_ps - at.time_ps);
        return;
    }
    nor_ac_check(writes->limits, at, T_DS, at.time_ps - settled_ps);
    writes->holds.data_bits = used;
    writes->holds.pending |= SIG_DATA;
}

/* False, after a message, if a bit that the write uses is unknown. */
static bool check_bits(struct writes *writes, const struct step *step, struct origin at,
                       struct used_bits used, struct data data)
{
    struct log *log = writes->limits->log;
    bool address_known = !(writes->address.latched.unknown & used.address);
    bool data_known = !(data.unknown & used.data);
    if (!data_known)
        nor_log_ignored(log, at, ID_UNKNOWN_DATA, "DQ was %s where this write needs data",
                        data.floating & used.data ? "Z" : "X");
    else if (!address_known && (has_address_phase(step) || step->pinout.is_multiplexed) &&
             writes->latch->kind == LATCH_EMPTY)
        nor_log_ignored(log, at, ID_UNKNOWN_ADDRESS, "no address has been latched; pulse %s low%s",
                        step->pinout.latch_name,
                        step->pinout.is_multiplexed ? "" : ", or tie it low");
    else if (!address_known)
        nor_log_ignored(log, at, ID_UNKNOWN_ADDRESS,
                        "an address bit that this write needs was X or Z");
    if (address_known && writes->address.by_pulse)
        check_address(writes, at, used.address);
    if (data_known)
        check_data(writes, at, used.data);
    return address_known && data_known;
}

static void remember_write(struct writes *writes, struct origin at)
{
    const struct pulse *pulse = &writes->pulse;
    struct history *history = writes->history;
    struct holds *holds = &writes->holds;
    history->in_use = true;
    history->counts.writes++;
    history->write_start_ps = holds->start_ps = pulse->start_ps;
    history->write_end_ps = holds->end_ps = at.time_ps;
    holds->cycle = *at.cycle;
    holds->strobe_ps = pulse->strobe_ps;
    holds->left_chip_busy = nor_chip_is_busy(writes->chip);
    holds->changed_status =
        nor_has_parameter(writes->limits, T_WHGL_STATUS) &&
        nor_chip_write_effects(writes->chip).on_status &&
        nor_is_status(nor_chip_read(writes->chip, writes->address.latched.bits, false));
    holds->poll_start_ps = NOR_NEVER;
    if (pulse->oe_fall_ps == NOR_NEVER)
        holds->pending |= SIG_READING;
    else
        check_next_read(writes, at, pulse->oe_fall_ps - at.time_ps);
}

static void end_write(struct writes *writes, const struct step *step, struct origin at,
                      const struct write_control *control, struct data data)
{
    const struct pulse *pulse = &writes->pulse;
    struct chip *chip = writes->chip;
    struct log *log = writes->limits->log;
    writes->holds.pending = 0;
    if (step->previous.unknown & (SIG_RESET | SIG_BYTE))
        nor_log_at(log, at, ID_UNKNOWN_CONTROL,
                   "%s was X or Z during a write, and is taken as high",
                   step->previous.unknown & SIG_RESET ? nor_chip_reset_pin_name(chip) : "BYTE#");
    struct write write = {
        .address = writes->address.latched.bits,
        .data = data.bits,
        .byte_wide = pulse->byte_wide,
        .start_ps = pulse->start_ps,
        .end_ps = step->time_ps,
        .cycle = *at.cycle,
        .is_merged = check_merged_writes(writes, at),
    };
    check_strobes(writes, step, at, control);
    check_byte_pin(writes, at, T_AS, pulse->byte_setup_ps);
    check_byte_pin(writes, at, T_AH, pulse->byte_hold_ps);
    writes->holds.address_stood_ps = 0;
    check_address_phase(writes, at);
    if (step->pinout.has_wait)
        nor_adv_check_write(&writes->adv, step, at, pulse->start_ps);
    check_other_strobe(writes, step, at, control);
    struct used_bits used = nor_chip_bits_used(chip, &write);
    bool is_known = check_bits(writes, step, at, used, data);
    const char *lost_to = nor_recovery_check_write(writes->recovery, step, at, pulse->strobe_ps,
                                                   used.by_protect_command);
    if (lost_to) {
        nor_log_drop_write(log, at,
                           nor_phrase("the part was still recovering from %s", lost_to).text);
    } else if (is_known) {
        nor_cover(chip, control->point);
        nor_cover(chip, pulse->byte_wide ? COVER_BYTE_MODE_WRITE : COVER_WORD_MODE_WRITE);
        nor_cover_cycle(&writes->history->pins, at.cycle, pulse->byte_wide);
        nor_chip_write(chip, &write);
        nor_recovery_on_write(writes->recovery, step, at);
    }
    remember_write(writes, at);
}

/*
 * A pulse with VID on A9 and OE# protects a sector. Fujitsu's Functional Description 7 gives a
 * level of A-1 only for the verify, so neither this pulse nor the protect command decodes A-1. The
 * datasheets define tVLHT only in diagrams, and the edges are those of base/timing_table.h.
 */
static void end_protect_pulse(const struct writes *writes, const struct step *step,
                              struct origin at)
{
    const struct pulse *pulse = &writes->pulse;
    const struct write_address *address = &writes->address;
    const struct supplies *supplies = &writes->recovery->supplies;
    struct limits *limits = writes->limits;
    uint32_t used = nor_chip_sector_bits(writes->chip, address->latched.bits) |
                    PROTECT_PINS << step->pinout.shift;
    if (!pulse->vid_lost) {
        nor_ac_check(limits, at, T_VLHT, pulse->start_ps - supplies->vid_a9_ps);
        nor_ac_check(limits, at, T_OESP, pulse->start_ps - supplies->vid_oe_ps);
    }
    nor_ac_check(limits, at, T_CSP, pulse->we_ps - pulse->ce_ps);
    nor_ac_check(limits, at, T_WPP, step->time_ps - pulse->start_ps);
    if (address->latched.unknown & used)
        nor_log_at(limits->log, at, ID_UNKNOWN_ADDRESS,
                   "an address bit that this pulse needs was X or Z");
    else if (address->moved & used)
        nor_log_at(limits->log, at, ID_PROTECT_FAILED,
                   "no sector was protected: the address changed during the pulse");
    else
        nor_chip_protect_by_vid(writes->chip, at, address->latched.bits & used, !pulse->vid_lost);
}

/* ---- The steps of a pulse ---- */

static void start_write(struct writes *writes, const struct step *step)
{
    struct pulse *pulse = &writes->pulse;
    struct write_address *address = &writes->address;
    pulse->started = true;
    pulse->byte_wide = nor_is_byte_wide(step, &step->current);
    pulse->protects =
        (step->current.active & (SIG_VID_A9 | SIG_VID_OE)) == (SIG_VID_A9 | SIG_VID_OE);
    pulse->start_ps = step->time_ps;
    pulse->oe_setup_ps = pulse->strobe_ps - step->current.oe_ps;
    pulse->oe_fall_ps = pulse->byte_hold_ps = NOR_NEVER;
    pulse->byte_setup_ps = step->time_ps - writes->byte_ps;
    writes->merged = (struct merged_writes){0};
    address->by_pulse = true;
    address->latched = step->current.address;
    for (int group = 0; group < ADDRESS_GROUPS; group++) {
        address->setup_ps[group] = step->time_ps - writes->history->address_ps;
        address->changed_ps[group] = writes->history->address_ps;
        address->hold_ps[group] = NOR_NEVER;
    }
    if (has_address_phase(step))
        start_address_phase(writes, step);
}

static void end_pulse(struct writes *writes, const struct step *step)
{
    const struct pulse *pulse = &writes->pulse;
    const struct limits *limits = writes->limits;
    const struct write_control *control = control_of(writes, step);
    enum signal inhibitor = pulse->inhibitor;
    int64_t width_ps = step->time_ps - pulse->strobe_ps;
    if (!inhibitor && !is_write(pulse, step->time_ps, limits->glitch_ps))
        inhibitor = SIG_OE;
    /* Strobes that have been low since start-up were only waiting for their reset. */
    if (pulse->strobe_ps == step->start_ps &&
        (inhibitor || 2 * width_ps < limits->ps[control->width]))
        return;
    /* Neither strobe is known to be high. That is `unknown-control`, even before the first cycle.
     */
    if (((step->current.active | step->current.unknown) & (SIG_CE | SIG_WE)) == (SIG_CE | SIG_WE)) {
        writes->history->in_use |= !inhibitor;
        return;
    }

    if (step->pinout.has_wait &&
        nor_adv_choose_address(&writes->adv, step, &writes->address.latched))
        writes->address.by_pulse = false;
    struct data data = latched_data(writes, step);
    struct cycle cycle =
        nor_pinout_cycle(&step->pinout, CYCLE_WRITE, writes->address.latched, pulse->byte_wide);
    struct origin at = nor_at(step, &cycle);
    cycle.data = data.bits;
    cycle.data_unknown = data.unknown;
    writes->history->saw_cycle = true;
    if (width_ps < limits->glitch_ps) {
        nor_log_ignored(limits->log, at, ID_GLITCH, "%s %s; %s ignores a write pulse under %s",
                        nor_timing_parameters[control->width].what, nor_text_ns(width_ps).text,
                        limits->part->name, nor_text_ns(limits->glitch_ps).text);
    } else if (inhibitor) {
        nor_log_ignored(limits->log, at, ID_WRITE_INHIBITED, "%s, so the write pulse had no effect",
                        nor_describe_disable(writes->chip, inhibitor).text);
    } else if (pulse->protects) {
        cycle.kind = CYCLE_PROTECT;
        end_protect_pulse(writes, step, at);
    } else {
        end_write(writes, step, at, control, data);
    }
}

static void track_pulse(struct writes *writes, const struct step *step)
{
    if (was_open(&writes->pulse, step)) {
        track_address(writes, step);
        track_merged_writes(writes, step);
        if (has_address_phase(step))
            track_address_phase(writes, step);
    }
    if (nor_began(step, SIG_STROBE)) {
        begin_pulse(writes, step);
        clear_phase(&writes->phase);
    }
    if (step->pinout.has_wait)
        nor_adv_track_write(&writes->adv, step);
    if (track_strobes(&writes->pulse, step, writes->limits->glitch_ps))
        start_write(writes, step);
    if (nor_ended(step, SIG_STROBE))
        end_pulse(writes, step);
}

/* The chip ignores such a pulse, so nothing is timed. It serves only to find crossed strobes. */
static void track_unselected_pulse(struct writes *writes, const struct step *step)
{
    enum { WATCHED = SIG_CE | SIG_OE | SIG_WE | SIG_RESET | SIG_OFF };
    struct unselected_pulse *pulse = &writes->unselected;
    const struct pin_state *pins = &step->previous;
    bool was_open = pulse->is_open;
    pulse->is_open =
        (step->current.active & WATCHED) == (SIG_OE | SIG_WE) && !(step->current.unknown & SIG_CE);
    if (pulse->is_open && !was_open) {
        pulse->start_ps = step->time_ps;
        pulse->address = step->current.address;
    }
    if (!was_open || !nor_ended(step, SIG_OE | SIG_WE) || pins->data.unknown & LANE_LOW ||
        step->time_ps - pulse->start_ps < writes->limits->glitch_ps)
        return;
    bool byte_wide = nor_is_byte_wide(step, pins);
    struct write write = {
        .address = pulse->address.bits,
        .data = pins->data.bits,
        .byte_wide = byte_wide,
        .start_ps = pulse->start_ps,
        .end_ps = step->time_ps,
        .cycle = nor_pinout_cycle(&step->pinout, CYCLE_WRITE, pulse->address, byte_wide),
    };
    pulse->first_oe_ps = nor_earlier(pulse->first_oe_ps, pins->oe_ps);
    nor_wiring_take_unselected_write(writes->chip, &write, pins->oe_ps != pulse->first_oe_ps);
}

void nor_writes_commit(struct writes *writes, const struct step *step)
{
    if (step->changed & SIG_BYTE)
        track_byte_pin(writes, step);
    if (nor_either_side(step) & SIG_WE)
        track_unselected_pulse(writes, step);
    if (nor_either_side(step) & SIG_STROBE)
        track_pulse(writes, step);
    if (step->changed & SIG_DATA)
        track_data(writes, step);
    if (step->current.active & (SIG_RESET | SIG_OFF))
        writes->holds.pending = 0;
    if (step->changed & writes->holds.pending)
        check_holds(writes, step);
    if (step->pinout.has_wait && step->changed & ~(SIG_CLK_LOW | SIG_DATA))
        nor_adv_commit(&writes->adv, step);
}
