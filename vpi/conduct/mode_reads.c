/*
 * Reads that the host must take for data, while the chip shows something else. Pins do not say what
 * a read is for, so each rule looks for addresses that no look-up or poll would use.
 */
#include "conduct/conduct.h"

#include <string.h>

/*
 * ---- ID codes, CFI, protection bits, and the status of a suspended sector ----
 *
 * The tables lie at the start of the chip, of a bank, or of the sector that the command went to.
 * Their sizes here leave room for a driver that dumps them whole. Any other sector shows its
 * protection or its status among its first words, or at any one offset.
 */

enum { ID_WORDS = 0x10, SECURITY_ID_WORDS = 0x100, SECTOR_STATUS_WORDS = 4 };

static bool may_hold_tables(const struct chip *chip, const struct mode_reads *reads,
                            unsigned sector)
{
    const struct geometry *geometry = &chip->geometry;
    return geometry->starts[sector] % nor_chip_partition_bytes(chip) == 0 ||
           geometry->banks[sector] != geometry->banks[sector - 1] ||
           sector == nor_sector_at(geometry, reads->written_address);
}

static bool is_in_tables(const struct chip *chip, const struct mode_reads *reads,
                         const struct event *event)
{
    unsigned sector = nor_sector_at(&chip->geometry, event->address);
    uint32_t offset = (event->address - chip->geometry.starts[sector]) >> chip->pin_shift;
    enum source source = event->reading.source;
    uint32_t table_words = source == SOURCE_CFI           ? nor_chip_table_words(chip)
                           : source == SOURCE_SECURITY_ID ? SECURITY_ID_WORDS
                                                          : ID_WORDS;
    return offset < (may_hold_tables(chip, reads, sector) ? table_words : SECTOR_STATUS_WORDS) ||
           nor_chip_has_register_at(chip, event->address);
}

/* True for the read that fills the list. */
static bool add_read(const struct chip *chip, struct mode_reads *reads, const struct event *event)
{
    uint8_t offset = (uint8_t)(event->address >> chip->pin_shift);
    if (reads->count == MOST_READS_OUTSIDE_TABLES || is_in_tables(chip, reads, event) ||
        memchr(reads->offsets, offset, reads->count))
        return false;
    reads->offsets[reads->count++] = offset;
    return reads->count == MOST_READS_OUTSIDE_TABLES;
}

static void take_suspended_read(const struct chip *chip, struct mode_reads *reads,
                                const struct event *event)
{
    if (event->kind == EVENT_STATUS_SHOWN && event->status == SHOWS_SUSPENDED &&
        add_read(chip, reads, event))
        nor_log_at(chip->log, event->origin, ID_WRONG_MODE_READ,
                   "%d different addresses were read in a sector whose erase is suspended, and "
                   "gave status, not data",
                   MOST_READS_OUTSIDE_TABLES);
}

static void take_table_read(const struct chip *chip, unsigned die, struct mode_reads *reads,
                            const struct event *event)
{
    if (!add_read(chip, reads, event))
        return;
    const char *mode = nor_chip_standing(chip, die).mode;
    nor_log_at(chip->log, event->origin, ID_WRONG_MODE_READ,
               "%d addresses that have no meaning in the mode '%s' were read, and gave no array "
               "data; leave that mode first",
               MOST_READS_OUTSIDE_TABLES, mode ? mode : chip->state_label);
}

/*
 * ---- Status inside a command ----
 *
 * An Intel part shows status from the first write of a command on. A driver may look at it where
 * the command goes, or at the base of the partition. A read of another block in that partition is
 * an instruction fetch.
 */

static void take_register_read(const struct chip *chip, unsigned die, struct mode_reads *reads,
                               const struct event *event)
{
    enum { BASE_BYTES = 4 };
    struct standing standing = nor_chip_standing(chip, die);
    if (!standing.command || standing.awaits_poll || reads->has_warned)
        return;
    unsigned sector = nor_sector_at(&chip->geometry, event->address);
    unsigned written_sector = nor_sector_at(&chip->geometry, reads->written_address);
    bool is_elsewhere = (event->address ^ reads->written_address) >= nor_chip_partition_bytes(chip);
    if (sector == written_sector || is_elsewhere ||
        event->address % nor_chip_partition_bytes(chip) < BASE_BYTES)
        return;
    reads->has_warned = true;
    nor_log_at(chip->log, event->origin, ID_WRONG_MODE_READ,
               "%s was read inside a command to %s, after '%s', and gave the status register; "
               "code that sends a command must not run from the same chip",
               nor_chip_describe_sector(chip, sector).text,
               nor_chip_describe_sector(chip, written_sector).text, standing.command);
}

/*
 * ---- Outputs that settle ----
 *
 * On some parts only DQ7 and DQ6 are valid for a moment after an operation. That is enough for a
 * poll. Once a read has shown the host the end, a read of another address cannot be one.
 */

/*
 * A recording shows the end only at the poll that finds it, and data can pass for one more toggle.
 * The outputs are therefore known to be settling only for that long after the poll before.
 */
static bool is_data_read(const struct chip *chip, const struct die_conduct *own,
                         const struct event *event)
{
    const struct polls *polls = &own->polls;
    if (chip->hooks && event->origin.time_ps > polls->busy_ps[1] + chip->part->times.settle_ps)
        return false;
    return own->settling.end_was_seen &&
           (event->address < polls->lowest_address || event->address > polls->highest_address);
}

static void take_settling_read(const struct chip *chip, struct die_conduct *own,
                               const struct event *event)
{
    struct settling *settling = &own->settling;
    bool is_sample = event->kind == EVENT_SAMPLED;
    if (is_data_read(chip, own, event)) {
        if (!settling->sample_was_reported)
            nor_log_at(chip->log, event->origin, is_sample ? ID_BAD_SAMPLE : ID_WRONG_MODE_READ,
                       "a new address was %s just after an operation had ended, when only DQ7 and "
                       "DQ6 were valid; %s needs %s for the other bits",
                       is_sample ? "sampled" : "read", chip->part->name,
                       nor_text_duration(chip->part->times.settle_ps).text);
        settling->sample_was_reported = is_sample;
    } else if (!is_sample && !settling->end_was_seen) {
        nor_polls_add(&own->polls, event->address);
        settling->end_was_seen = true;
    }
}

/* ---- Any event ---- */

void nor_judge_mode_reads(struct conduct *conduct, unsigned die, const struct event *event)
{
    const struct chip *chip = conduct->chip;
    struct die_conduct *own = &conduct->dies[die];
    if (event->write || event->kind == EVENT_RESET || event->kind == EVENT_POWER_LOST)
        own->mode_reads = (struct mode_reads){.written_address = event->address};
    if (event->kind == EVENT_OPERATION_STARTED)
        own->settling = (struct settling){0};
    if (!event->may_be_captured)
        return;
    switch (event->reading.source) {
    case SOURCE_ID:
    case SOURCE_CFI:
    case SOURCE_SECURITY_ID:
    case SOURCE_PROTECTION:
    case SOURCE_PASSWORD:
        take_table_read(chip, die, &own->mode_reads, event);
        break;
    case SOURCE_STATUS_REGISTER:
        take_register_read(chip, die, &own->mode_reads, event);
        break;
    case SOURCE_STATUS:
        take_suspended_read(chip, &own->mode_reads, event);
        break;
    case SOURCE_SETTLING_ARRAY:
        take_settling_read(chip, own, event);
        break;
    default:
        break;
    }
}
