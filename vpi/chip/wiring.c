/*
 * When writes have no effect, this file undoes each slip of slips.c on them, and asks whether they
 * then spell commands from the command set's table. Almost any byte is two crossed lines away from
 * some command, so one match proves nothing. There are two kinds of proof.
 *
 * A long command. The last three writes, of which two or more were lost, are an unlock and its
 * command. Stray stores do not do that by chance, so this is tried all through the run.
 *
 * A trial. Short commands, which are all that the Intel set has, need several pieces of evidence,
 * and must leave nothing unexplained: every write since the first lost one must belong to a
 * command, and every code that worked before it must still be one. A run has only one trial,
 * because a long enough stream of stray stores would pass one of many.
 */
#include "chip/command_set.h"
#include "chip/replay_hooks.h"

#include <string.h>

enum { POINTS_FOR_PROOF = 3, MOST_SHOWN_WRITES = 8 };

enum { QUERY_CODE = 0x98, QUERY_ADDRESS = 0x55 }; /* CFI gives both to every command set */

/* The writes to explain, and the commands that they might be. */
struct question {
    struct bus_lines lines;
    const struct seen_write *writes;
    unsigned count;
    bool is_unselected;
    unsigned signature_count;
    struct signature signatures[MOST_SIGNATURES];
};

/* A command that some writes spell. */
struct match {
    const struct signature *signature; /* NULL if there is none */
    unsigned end;                      /* the index after its last write */
    bool is_whole;                     /* or else the writes so far only begin it */
    bool is_exact;                     /* even in the address bits that are not decoded */
};

/* ---- Matching one command ---- */

static struct write_levels sent(const struct question *question, struct miswiring slip,
                                unsigned index)
{
    return nor_slip_undo(slip, question->lines, question->writes[index].levels);
}

/* Drivers send a code alone, or on both lanes, or with the other lane idle. */
static bool looks_like_code(uint16_t data)
{
    unsigned high = data >> 8;
    return high == 0 || high == 0xFF || high == (data & 0xFF);
}

static bool fits(const struct signature *signature, unsigned cycle, struct write_levels seen,
                 struct write_levels levels)
{
    const struct signature_cycle *wanted = &signature->cycles[cycle];
    bool ignores_high_lane =
        signature->count == SIGNATURE_CYCLES && seen.data >> 8 == levels.data >> 8;
    return (levels.data & 0xFF) == wanted->code &&
           !((levels.address ^ wanted->address) & wanted->decoded & levels.known) &&
           (ignores_high_lane || looks_like_code(levels.data));
}

static struct match match_signature(const struct question *question, struct miswiring slip,
                                    unsigned first, const struct signature *signature)
{
    struct match match = {signature, first, .is_exact = true};
    unsigned cycle = 0;
    for (; cycle < signature->count && match.end < question->count; match.end++) {
        const struct signature_cycle *wanted = &signature->cycles[cycle];
        struct write_levels levels = sent(question, slip, match.end);
        if (fits(signature, cycle, question->writes[match.end].levels, levels)) {
            match.is_exact &=
                !wanted->decoded || !((levels.address ^ wanted->address) & levels.known);
            cycle++;
        } else if (cycle == 0 || !signature->has_payload) {
            return (struct match){0};
        }
    }
    match.is_whole = cycle == signature->count;
    return match;
}

static struct match match_command(const struct question *question, struct miswiring slip,
                                  unsigned first)
{
    uint8_t code = sent(question, slip, first).data & 0xFF;
    struct match best = {0};
    for (unsigned i = 0; i < question->signature_count && !best.is_whole; i++) {
        if (question->signatures[i].cycles[0].code != code)
            continue;
        struct match match = match_signature(question, slip, first, &question->signatures[i]);
        best = match.signature ? match : best;
    }
    return best;
}

static unsigned index_after(struct match match, unsigned first)
{
    return match.signature ? match.end + match.signature->takes_data : first + 1;
}

/* A command that is right as it stands was refused for the chip's state, and shows no slip. */
static bool is_right_as_seen(const struct question *question, unsigned first)
{
    return !question->is_unselected &&
           match_command(question, (struct miswiring){0}, first).is_whole;
}

/* ---- The two kinds of proof ---- */

/* How well a slip explains the writes. Only the slips with the best verdict are named. */
enum verdict { VERDICT_REFUTED, VERDICT_OPEN, VERDICT_FITS, VERDICT_FITS_EXACTLY };

typedef enum verdict judge_fn(const struct question *question, const struct write_history *history,
                              struct miswiring slip);

static enum verdict judge_long_command(const struct question *question,
                                       const struct write_history *history, struct miswiring slip)
{
    (void)history;
    struct match match = match_command(question, slip, 0);
    if (!match.is_whole || match.signature->count < SIGNATURE_CYCLES ||
        is_right_as_seen(question, 0))
        return VERDICT_REFUTED;
    if (match.is_exact)
        return VERDICT_FITS_EXACTLY;
    /* Any one wrong bit could be blamed on a slip that moves it to where it is lost or ignored. */
    bool hides_bits =
        slip.kind == WIRED_ADDRESS_CROSSED
            ? !(match.signature->cycles[0].decoded >> slip.high & 1)
            : slip.kind == WIRED_SHIFTED_UP_TWICE || slip.kind == WIRED_SHIFTED_DOWN_TWICE;
    return hides_bits ? VERDICT_REFUTED : VERDICT_FITS;
}

static bool is_a_code(const struct question *question, uint8_t code)
{
    for (unsigned i = 0; i < question->signature_count; i++)
        for (unsigned cycle = 0; cycle < question->signatures[i].count; cycle++)
            if (question->signatures[i].cycles[cycle].code == code)
                return true;
    return nor_probe_uses_code(code);
}

static bool allows_taken_codes(const struct question *question, const struct write_history *history,
                               struct miswiring slip)
{
    for (unsigned i = 0; i < history->taken_count; i++) {
        uint16_t seen = history->taken[i];
        uint16_t data =
            nor_slip_undo(slip, question->lines, (struct write_levels){.data = seen}).data;
        if (data != seen && !(is_a_code(question, data & 0xFF) && looks_like_code(data)))
            return false;
    }
    return true;
}

/* The evidence that a trial has given for one slip. */
struct tally {
    bool was_lost[256]; /* by code */
    unsigned lost_codes;
    bool has_telling_address;
    bool returns_to_array;
    const struct seen_write *last_lost; /* began the previous command, if that one was lost */
};

static uint32_t query_address(const struct question *question)
{
    return (uint32_t)QUERY_ADDRESS << question->lines.has_a_minus_1;
}

/* Stray stores wander, whereas a driver stays at its target, or uses the usual fixed addresses. */
static bool is_anchored(const struct question *question, unsigned index)
{
    const struct seen_write *writes = question->writes;
    uint32_t address = writes[index].levels.address;
    return address == 0 || address == query_address(question) ||
           (index > 0 && address == writes[index - 1].levels.address) ||
           (index + 1 < question->count && address == writes[index + 1].levels.address);
}

static void count_lost_code(struct tally *tally, uint8_t code)
{
    tally->lost_codes += !tally->was_lost[code];
    tally->was_lost[code] = true;
}

static void count_command(const struct question *question, struct tally *tally, unsigned first,
                          struct match match)
{
    const struct signature *signature = match.signature;
    uint32_t first_address = question->writes[first].levels.address;
    uint32_t last_address = question->writes[match.end - 1].levels.address;
    bool is_reset = signature == &question->signatures[0];
    bool has_own_address = signature->cycles[0].decoded || signature->count == SIGNATURE_CYCLES;
    bool counts = match.is_exact && (has_own_address || is_anchored(question, first)) &&
                  !is_right_as_seen(question, first);
    bool is_lost = false;
    for (unsigned cycle = 0; counts && cycle < signature->count; cycle++) {
        unsigned index = cycle + 1 == signature->count ? match.end - 1 : first + cycle;
        if (question->writes[index].fate != FATE_TAKEN) {
            is_lost = true;
            count_lost_code(tally, signature->cycles[cycle].code);
        }
    }

    bool is_confirmed_in_place = signature->count > 1 && last_address == first_address;
    bool is_query_in_place =
        signature->cycles[0].code == QUERY_CODE && first_address == query_address(question);
    bool resets_in_place =
        is_reset && tally->last_lost && first_address == tally->last_lost->levels.address;
    tally->has_telling_address |=
        resets_in_place ||
        (is_lost && (has_own_address || is_confirmed_in_place || is_query_in_place));
    tally->returns_to_array |= is_reset && question->writes[first].fate == FATE_TAKEN;
    tally->last_lost = is_lost && !is_reset ? &question->writes[first] : NULL;
}

/* A write that is no command of this chip may still be a probe's. False if it is not. */
static bool count_probing_write(const struct question *question, struct tally *tally,
                                struct miswiring slip, unsigned index)
{
    const struct seen_write *seen = &question->writes[index];
    uint16_t data = sent(question, slip, index).data;
    if (!nor_probe_uses_code(data & 0xFF))
        return false;
    if (seen->fate != FATE_LOST)
        return true;
    if (data & 0xFF && looks_like_code(data) && is_anchored(question, index))
        count_lost_code(tally, data & 0xFF);
    return data != seen->levels.data;
}

/*
 * Each different code that was lost gives a point, and telling addresses give one more. So does a
 * slip of a whole bus, since there are few of those to fit by chance. A reversed byte turns the
 * codes into the small numbers that stray stores are made of, so codes alone never prove it.
 */
static unsigned points_of(const struct tally *tally, struct miswiring slip, struct bus_lines lines)
{
    bool reverses_byte =
        slip.kind == WIRED_BYTES_REVERSED || (slip.kind == WIRED_BOTH_REVERSED && lines.data == 8);
    if (reverses_byte && !tally->has_telling_address && !tally->returns_to_array)
        return 0;
    return tally->lost_codes + tally->has_telling_address + nor_slip_is_of_whole_bus(slip);
}

static enum verdict judge_trial(const struct question *question,
                                const struct write_history *history, struct miswiring slip)
{
    struct tally tally = {0};
    if (slip.kind == WIRED_ADDRESS_CROSSED || !allows_taken_codes(question, history, slip))
        return VERDICT_REFUTED;
    for (unsigned index = 0; index < question->count;) {
        struct match match = match_command(question, slip, index);
        if (match.is_whole)
            count_command(question, &tally, index, match);
        else if (!match.signature && !count_probing_write(question, &tally, slip, index))
            return VERDICT_REFUTED;
        index = index_after(match, index);
    }
    return points_of(&tally, slip, question->lines) < POINTS_FOR_PROOF ? VERDICT_OPEN
                                                                       : VERDICT_FITS_EXACTLY;
}

/* ---- Messages ---- */

static void append_slips(const struct wiring_diagnosis *diagnosis, char *text, size_t size)
{
    for (unsigned i = 0; i < diagnosis->count; i++)
        nor_text_append(text, size, "%s that %s", i ? ", or" : "; it seems",
                        nor_slip_describe(diagnosis->slips[i], diagnosis->lines).text);
}

void nor_wiring_remind(const struct chip *chip, char *remark, size_t size)
{
    if (!chip->log->rules.waived[ID_MISWIRED])
        append_slips(&chip->wiring.given, remark, size);
}

/* "the writes 555/A9 2AA/56 555/90 would be a command (autoselect)" */
static void describe_evidence(const struct question *question, struct wiring_diagnosis *diagnosis)
{
    char *text = diagnosis->evidence;
    size_t size = sizeof diagnosis->evidence;
    struct phrase names = {""};
    unsigned commands = 0;
    for (unsigned index = 0; index < question->count;) {
        struct match match = match_command(question, diagnosis->slips[0], index);
        if (match.is_whole && !strstr(names.text, match.signature->name))
            nor_text_append(names.text, sizeof names.text, "%s%s", commands++ ? ", " : "",
                            match.signature->name);
        index = index_after(match, index);
    }
    text[0] = '\0';
    nor_text_append(text, size, "the write%s", question->count > 1 ? "s" : "");
    for (unsigned i = 0; i < question->count && i < MOST_SHOWN_WRITES; i++)
        nor_text_append(text, size, " %X/%0*X", (unsigned)question->writes[i].levels.address,
                        (int)question->lines.data / 4, question->writes[i].levels.data);
    nor_text_append(text, size,
                    "%s (address/data)%s would be a valid command (%s) with other wiring",
                    question->count > MOST_SHOWN_WRITES ? " ..." : "",
                    question->is_unselected ? " came with CE# high and OE# low, and" : "",
                    commands ? names.text : "a probe");
}

static bool was_named(const struct wiring *wiring, struct miswiring slip)
{
    for (unsigned i = 0; i < wiring->named_count; i++)
        if (wiring->named[i].kind == slip.kind && wiring->named[i].low == slip.low &&
            wiring->named[i].high == slip.high)
            return true;
    return wiring->named_count == MOST_SLIPS;
}

static void report(struct chip *chip, int64_t time_ps, const struct wiring_diagnosis *diagnosis)
{
    struct wiring *wiring = &chip->wiring;
    char slips[DIAGNOSIS_BYTES] = "";
    for (unsigned i = 0; i < diagnosis->count; i++)
        if (was_named(wiring, diagnosis->slips[i]))
            return;
    for (unsigned i = 0; i < diagnosis->count && wiring->named_count < MOST_SLIPS; i++)
        wiring->named[wiring->named_count++] = diagnosis->slips[i];
    wiring->given = *diagnosis;
    wiring->pending.count = 0;
    append_slips(&wiring->given, slips, sizeof slips);
    nor_log_at(chip->log, (struct origin){.time_ps = time_ps}, ID_MISWIRED, "%s%s",
               wiring->given.evidence, slips);
}

void nor_wiring_drop_pending(struct chip *chip)
{
    chip->wiring.pending.count = 0;
}

void nor_wiring_report_pending(struct chip *chip)
{
    if (chip->wiring.pending.count)
        report(chip, nor_chip_now(chip), &chip->wiring.pending);
}

/* ---- Trying every slip ---- */

static struct bus_lines lines_of(const struct chip *chip, bool byte_wide)
{
    struct bus_lines lines = {0, byte_wide ? 8 : 16, byte_wide && chip->pin_shift};
    while (chip->part->size_bytes >> !byte_wide >> lines.address > 1)
        lines.address++;
    return lines;
}

static bool decodes_addresses(const struct question *question)
{
    for (unsigned i = 0; i < question->signature_count; i++)
        if (question->signatures[i].count == SIGNATURE_CYCLES &&
            question->signatures[i].cycles[0].decoded)
            return true;
    return false;
}

static enum verdict diagnose(const struct question *question, const struct write_history *history,
                             judge_fn *judge, struct wiring_diagnosis *diagnosis)
{
    enum verdict best = VERDICT_REFUTED;
    struct miswiring slip = {question->is_unselected ? WIRED_ENABLES_CROSSED : WIRED_RIGHT, 0, 0};
    diagnosis->count = 0;
    diagnosis->lines = question->lines;
    do {
        /* If the chip decodes no address, nothing shows that the address is reversed too. */
        bool is_tried = slip.kind == WIRED_BOTH_REVERSED ? decodes_addresses(question) : slip.kind;
        enum verdict verdict = is_tried ? judge(question, history, slip) : VERDICT_REFUTED;
        if (verdict > best) {
            best = verdict;
            diagnosis->count = 0;
        }
        if (verdict == best && verdict >= VERDICT_FITS && diagnosis->count < MOST_SLIPS)
            diagnosis->slips[diagnosis->count++] = slip;
    } while (!question->is_unselected && nor_slip_next(&slip, question->lines));
    if (diagnosis->count)
        describe_evidence(question, diagnosis);
    return best;
}

static unsigned count_fate(const struct seen_write *writes, unsigned count, enum fate fate)
{
    unsigned found = 0;
    for (unsigned i = 0; i < count; i++)
        found += writes[i].fate == fate;
    return found;
}

/* Reports a slip at once if it has cost a write that nothing excuses, and else holds it back. */
static void examine(struct chip *chip, struct write_history *history, int64_t time_ps)
{
    bool tries_long = count_fate(history->latest, SIGNATURE_CYCLES, FATE_TAKEN) <= 1;
    if (!tries_long && history->phase != TRIAL_RUNS)
        return;
    struct question question;
    struct wiring_diagnosis diagnosis;
    diagnosis.count = 0;
    question.lines = lines_of(chip, history->byte_wide);
    question.writes = history->latest;
    question.count = SIGNATURE_CYCLES;
    question.is_unselected = history == &chip->wiring.unselected;
    question.signature_count =
        chip->command_set->list_signatures(chip, history->byte_wide, question.signatures);
    if (tries_long)
        diagnose(&question, history, judge_long_command, &diagnosis);
    if (!diagnosis.count && history->phase == TRIAL_RUNS) {
        question.writes = history->trial;
        question.count = history->count;
        if (diagnose(&question, history, judge_trial, &diagnosis) == VERDICT_REFUTED ||
            history->count == TRIAL_WRITES)
            history->phase = TRIAL_IS_OVER;
    }
    if (!diagnosis.count)
        return;
    history->phase = TRIAL_IS_OVER;
    if (count_fate(question.writes, question.count, FATE_LOST))
        report(chip, time_ps, &diagnosis);
    else if (!chip->wiring.pending.count)
        chip->wiring.pending = diagnosis;
}

/* ---- The stream of writes ---- */

static void remember(const struct chip *chip, struct write_history *history,
                     const struct write *write, enum fate fate)
{
    uint32_t unrecorded = chip->hooks ? chip->hooks->unrecorded_address_bits : 0;
    uint32_t known = ((chip->part->size_bytes - 1) & ~unrecorded) >> !write->byte_wide;
    struct seen_write seen = {
        {write->cycle.address, known, write->byte_wide ? write->data & 0xFF : write->data}, fate};
    if (write->byte_wide != history->byte_wide)
        *history = (struct write_history){.byte_wide = write->byte_wide};
    memmove(history->latest, history->latest + 1, sizeof history->latest - sizeof seen);
    history->latest[SIGNATURE_CYCLES - 1] = seen;
    if (history->phase == TRIAL_IS_OVER)
        return;
    history->count %= TRIAL_WRITES;
    history->trial[history->count++] = seen;
    if (fate != FATE_TAKEN)
        history->phase = TRIAL_RUNS;
}

static void remember_taken_code(struct write_history *history, uint16_t data)
{
    for (unsigned i = 0; i < history->taken_count; i++)
        if (history->taken[i] == data)
            return;
    if (history->taken_count < MOST_TAKEN_CODES)
        history->taken[history->taken_count++] = data;
}

void nor_wiring_restart(struct wiring *wiring)
{
    *wiring = (struct wiring){.was_selected = wiring->was_selected, .pending = wiring->pending};
}

void nor_wiring_take_write(struct chip *chip, const struct event *event)
{
    struct write_history *history = &chip->wiring.selected;
    const struct write *write = event->write;
    bool is_lost =
        event->kind == EVENT_WRITE_REJECTED && event->id != ID_FOREIGN_RESET && !write->is_merged;
    bool is_accepted = event->kind == EVENT_WRITE_ACCEPTED || event->kind == EVENT_COMMAND_ACCEPTED;
    if (!chip->wiring.was_selected)
        nor_wiring_drop_pending(chip);
    chip->wiring.was_selected = true;
    remember(chip, history, write,
             !is_lost                   ? FATE_TAKEN
             : event->origin.is_excused ? FATE_EXCUSED
                                        : FATE_LOST);
    if (history->phase == TRIAL_WAITS && is_accepted && !event->carries_data)
        remember_taken_code(history, history->latest[SIGNATURE_CYCLES - 1].levels.data);
    if (history->phase == TRIAL_WAITS && event->kind == EVENT_COMMAND_ACCEPTED)
        history->count = 0;
    examine(chip, history, write->end_ps);
}

/* With OE# tied low, every write to another device looks like this, whatever its data. */
void nor_wiring_take_unselected_write(struct chip *chip, const struct write *write, bool oe_moves)
{
    struct wiring *wiring = &chip->wiring;
    if (wiring->was_selected || wiring->given.count)
        return;
    remember(chip, &wiring->unselected, write, FATE_EXCUSED);
    examine(chip, &wiring->unselected, write->end_ps);
    if (oe_moves && wiring->pending.count)
        report(chip, write->end_ps, &wiring->pending);
}
