/*
 * What asynchronous reads and bursts share. Evaluating a read has no effect on the chip, so the
 * chip is told here of each read that completes. Some reads cannot give data however long they
 * last, and those get their warnings here.
 */
#include "base/inlining.h"
#include "bus/read.h"

enum { SMALLEST_SECTOR_BYTES = 4096 };

struct cycle nor_reads_previous_cycle(const struct reads *reads, const struct step *step,
                                      enum cycle_kind kind)
{
    return nor_pinout_cycle(&step->pinout, kind, reads->output->previous.address,
                            nor_is_byte_wide(step, &step->previous));
}

void nor_reads_cover_pins(struct reads *reads, const struct access *access, bool byte_wide)
{
    nor_cover_read(&reads->history->pins, access->address.bits, access->reading, access->lanes,
                   byte_wide);
}

void nor_reads_note_toggles(struct reads *reads, const struct access *access)
{
    reads->toggles_shown |= access->reading.toggling;
    if (access->reading.toggling)
        reads->toggled_address = access->address.bits;
}

NOR_NOINLINE void nor_reads_tell_chip(struct reads *reads, const struct step *step,
                                      enum cycle_kind kind)
{
    const struct access *access = &reads->output->previous;
    struct read read = {
        .address = access->address.bits,
        .byte_wide = nor_is_byte_wide(step, &step->previous),
        .may_be_captured = kind == CYCLE_BURST || nor_read_may_be_captured(reads, access),
        .start_ps = access->start_ps,
        .valid_ps = access->valid_ps,
        .end_ps = step->time_ps,
        .reading = access->reading,
        .cycle = nor_reads_previous_cycle(reads, step, kind),
    };
    if (nor_log_is_traced(reads->limits->log)) {
        norsim_outputs seen;
        nor_access_show(access, nor_output_previous_override(reads->output, step), step->time_ps,
                        &seen);
        read.cycle.data = seen.dq;
        read.cycle.data_unknown = seen.dq_unknown;
    }
    nor_reads_note_toggles(reads, access);
    if (kind == CYCLE_READ)
        nor_reads_cover_pins(reads, access, read.byte_wide);
    nor_chip_was_read(reads->chip, &read);
    if (kind == CYCLE_READ && read.may_be_captured)
        nor_reads_check_busy_bank(reads, step, kind);
}

void nor_reads_end_access(struct reads *reads)
{
    if (!reads->toggles_shown)
        return;
    nor_chip_toggle(reads->chip, reads->toggled_address, reads->toggles_shown);
    reads->toggles_shown = 0;
}

/*
 * ---- Reads of a busy bank ----
 *
 * A driver that polls a busy bank gets status, and so does a program that runs from it. The driver
 * stays on a few addresses, or reads each sector twice to see DQ2 toggle. The program moves on.
 */

static bool is_second_read_of_a_sector(const struct busy_reads *seen, uint32_t address)
{
    return seen->count > 1 && address == seen->last &&
           address == seen->addresses[seen->count - 1] &&
           (address ^ seen->addresses[seen->count - 2]) >= SMALLEST_SECTOR_BYTES;
}

/* True for the read that fills the list. */
static bool add_busy_read(struct busy_reads *seen, uint32_t address)
{
    if (seen->count == BUSY_READ_ADDRESSES)
        return false;
    if (is_second_read_of_a_sector(seen, address)) {
        seen->count--;
        seen->addresses[seen->count - 1] = address;
        return false;
    }
    seen->last = address;
    for (unsigned i = 0; i < seen->count; i++)
        if (seen->addresses[i] == address)
            return false;
    seen->addresses[seen->count++] = address;
    return seen->count == BUSY_READ_ADDRESSES;
}

NOR_NOINLINE void nor_reads_check_busy_bank(struct reads *reads, const struct step *step,
                                            enum cycle_kind kind)
{
    const struct access *access = &reads->output->previous;
    bool is_status =
        access->reading.source == SOURCE_STATUS || nor_is_busy_register(access->reading);
    if (!is_status || !nor_chip_is_busy(reads->chip))
        return;
    if (add_busy_read(&reads->busy_reads, access->address.bits)) {
        struct cycle cycle = nor_reads_previous_cycle(reads, step, kind);
        nor_log_at(reads->limits->log, nor_at(step, &cycle), ID_READ_WHILE_BUSY,
                   "%d different addresses were read %s, and gave status, not data",
                   BUSY_READ_ADDRESSES,
                   nor_chip_has(reads->chip, NOR_HAS_BANKS) ? "in a busy bank"
                                                            : "while the part was busy");
    }
    bool next_may_warn = reads->busy_reads.count == BUSY_READ_ADDRESSES - 1;
    reads->output->report_from_source = next_may_warn ? SOURCE_STATUS : SOURCE_NONE;
}

bool nor_reads_busy_bank_is_settled(const struct reads *reads)
{
    const struct busy_reads *seen = &reads->busy_reads;
    return seen->count == BUSY_READ_ADDRESSES || !is_second_read_of_a_sector(seen, seen->last);
}

void nor_reads_forget_busy_bank(struct reads *reads)
{
    reads->busy_reads.count = 0;
    reads->output->report_from_source = SOURCE_NONE;
}

/*
 * ---- Reads in reset, and of an unknown address ----
 *
 * Uninitialised pins at start-up can look like such reads, and must not warn. A read in reset
 * therefore counts only if CE# and OE# both begin and end it while RESET# is low, and it warns once
 * for each reset. Either kind of read must last for its full access time.
 */

static bool asks_for_data(const struct pin_state *pins)
{
    return (pins->active & (SIG_CE | SIG_OE | SIG_WE | SIG_OFF)) == (SIG_CE | SIG_OE);
}

static bool is_clean_edge(const struct step *step)
{
    return step->changed & (SIG_CE | SIG_OE) && nor_edge_ps(step, SIG_CE | SIG_OE) != NOR_LONG_AGO;
}

static void end_read_in_reset(struct reads *reads, const struct step *step)
{
    const struct pin_state *pins = &step->previous;
    const struct limits *limits = reads->limits;
    int64_t valid_ps = nor_later(pins->ce_ps + nor_delay_ps(limits, T_CE),
                                 pins->oe_ps + nor_delay_ps(limits, T_OE));
    if (step->time_ps < valid_ps || reads->warned_in_reset)
        return;
    reads->warned_in_reset = reads->history->saw_cycle = true;
    nor_log_at(limits->log, nor_at(step, NULL), ID_READ_IN_RESET,
               "CE# and OE# were low for %s while %s was low, so DQ was not driven",
               nor_text_ns(step->time_ps - reads->enabled_in_reset_ps).text,
               nor_chip_reset_pin_name(reads->chip));
}

void nor_reads_check_in_reset(struct reads *reads, const struct step *step)
{
    bool was_asking = asks_for_data(&step->previous);
    if (!(step->previous.active & step->current.active & SIG_RESET)) {
        reads->enabled_in_reset_ps = NOR_NEVER;
        reads->warned_in_reset = false;
    } else if (was_asking != asks_for_data(&step->current)) {
        if (was_asking && reads->enabled_in_reset_ps != NOR_NEVER && is_clean_edge(step))
            end_read_in_reset(reads, step);
        reads->enabled_in_reset_ps = !was_asking && is_clean_edge(step) ? step->time_ps : NOR_NEVER;
    }
}

/* Start-up is over once a cycle has completed, or once the strobes themselves make a read. */
void nor_reads_check_unknown_address(struct reads *reads, const struct step *step,
                                     const struct cycle *read)
{
    const struct pin_state *pins = &step->previous;
    struct history *history = reads->history;
    bool is_strobed = nor_ended(step, SIG_READING) && is_clean_edge(step) &&
                      nor_later(pins->ce_ps, pins->oe_ps) > history->strobes_known_ps;
    if (!(history->in_use || is_strobed) || step->current.active & (SIG_RESET | SIG_OFF) ||
        reads->limits->board.capture == CAPTURE_AT_SAMPLE)
        return;
    history->saw_cycle = true;
    nor_log_at(reads->limits->log, nor_at(step, read), ID_READ_UNKNOWN_ADDRESS,
               "an address bit was X or Z for a whole read, so its data was X");
}
