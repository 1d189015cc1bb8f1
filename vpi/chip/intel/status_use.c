/*
 * Status that is taken for data. A die goes on showing status until FFh. Pins cannot tell what a
 * read was meant for, but a driver that has seen "ready" has little cause to read on.
 *
 * Linux has two causes. It leaves a die showing status, and looks at that once more where its next
 * command is to go, or at the die's base for a sync. So a read at one further address is judged by
 * what follows it.
 */
#include "chip/intel/intel.h"

/* A 32-bit CPU reads status as several narrower cycles. */
enum { POLL_SPAN_BYTES = 4, MOST_READY_READS = 16 };

static bool is_same_word(uint32_t address, uint32_t other)
{
    return address / POLL_SPAN_BYTES == other / POLL_SPAN_BYTES;
}

static void warn(struct chip *chip, struct status_use *use, const struct status_read *read)
{
    struct origin at = chip->origin;
    at.cycle = &read->cycle;
    nor_log_at(chip->log, at, ID_STATUS_AS_DATA,
               "the read that ended at %s gave the status register, %02Xh, which had already shown "
               "ready; write FFh to read the array",
               nor_text_ns(read->end_ps).text, read->status);
    *use = (struct status_use){.has_warned = true};
}

void nor_intel_follow_status_read(struct chip *chip, struct die *die, uint32_t address,
                                  uint8_t status)
{
    struct status_use *use = &die->status_use;
    struct status_read read = {address, status, nor_chip_now(chip), *chip->origin.cycle};
    if (!(status & SR_READY) || use->has_warned)
        return;
    if (use->ready_reads++ == 0)
        use->polled_address = address;

    if (!is_same_word(address, use->polled_address) && !is_same_word(address, die->base)) {
        if (!use->has_suspect)
            use->suspect = read;
        use->has_suspect = true;
        if (!is_same_word(address, use->suspect.address))
            warn(chip, use, &use->suspect);
    }
    if (use->ready_reads > MOST_READY_READS && !use->was_asked_for &&
        !chip->behaviour.has_neighbours)
        warn(chip, use, &read);
}

/* A lock bit is read with 90h at its own address, a little above that of the block. */
void nor_intel_end_status_reads(struct chip *chip, struct die *die, const struct write *write)
{
    struct status_use *use = &die->status_use;
    bool is_explained =
        write && (is_same_word(write->address, use->suspect.address) ||
                  (write->data & 0xFF) == nor_intel_commands[INTEL_READ_IDENTIFIER].setup);
    if (use->has_suspect && !is_explained)
        warn(chip, use, &use->suspect);
    *use = (struct status_use){0};
}
