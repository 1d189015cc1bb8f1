/*
 * What a read of an Intel part gives, and the latch of its status register.
 *
 * The status register is latched when the outputs are enabled (section 9.1), so a controller that
 * holds OE# and CE# low never sees an operation end. An operation may well end inside a proper
 * poll, so only a read that stays open far longer than any bus cycle gets the warning.
 */
#include "chip/intel/intel.h"

#define LONGEST_POLL_PS (10 * NOR_US)
#define STALE_GRACE_PS NOR_US

/* Word addresses: tables 31, 34 and 35. */
enum { MANUFACTURER_ID = 0, DEVICE_ID = 1, BLOCK_STATUS = 2, READ_CONFIGURATION = 5 };

/* Table 40 and 43, from the start of the vendor's table. */
enum { CFI_VENDOR_TABLE = 0x15, CFI_LINK_FLAG = 0x8, CFI_HAS_LINK = 0x40, CFI_LINK = 0x15 };

/* ---- The tables ---- */

/* Every die but the last has a link to the next one's table. */
static struct answer cfi_at(const struct chip *chip, const struct die *die, uint32_t index)
{
    const struct intel *intel = chip->intel;
    if (index >= NOR_CFI_ENTRIES)
        return (struct answer){0, 0};
    struct answer answer = nor_read_cfi(chip, index);
    unsigned vendor_table = nor_read_cfi(chip, CFI_VENDOR_TABLE).value;
    if (chip->dies == 1 || die + 1 < intel->dies_end)
        return answer;
    if (index == vendor_table + CFI_LINK_FLAG)
        answer.value &= ~CFI_HAS_LINK;
    return index >= vendor_table + CFI_LINK ? (struct answer){0, 0} : answer;
}

/* Only the protection register decodes A0 (table 29). The rest repeats in both bytes (table 33). */
static struct answer table_at(const struct chip *chip, const struct partition *partition,
                              uint32_t address)
{
    const struct die *die = partition->die;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    uint32_t word = (address - die->base) / 2;
    if ((address - chip->geometry.starts[sector]) / 2 == BLOCK_STATUS)
        return nor_whole_word(chip->nonvolatile.protection[sector]);
    if (word == MANUFACTURER_ID)
        return nor_whole_word((uint16_t)chip->part->manufacturer_id);
    if (word == DEVICE_ID)
        return nor_whole_word(chip->part->device_id.words[0]);
    if (partition->mode == MODE_QUERY)
        return cfi_at(chip, die, word);
    if (word == READ_CONFIGURATION && nor_chip_has(chip, NOR_HAS_READ_CONFIGURATION))
        return nor_whole_word(chip->read_configuration);
    if (word - OTP_ADDRESS < OTP_WORDS)
        return nor_whole_word(die->otp[word - OTP_ADDRESS] >> address % 2 * 8);
    return (struct answer){0, 0};
}

/* ---- The array and the status register ---- */

static bool is_in_suspended_block(const struct chip *chip, const struct die *die, uint32_t address)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    return nor_erase_holds(&die->machine->erase, sector) ||
           (nor_intel_is_suspended(&die->machine->program.operation) &&
            nor_sector_at(&chip->geometry, die->machine->program.last.address) == sector);
}

static struct reading read_array(const struct chip *chip, const struct die *die, uint32_t address,
                                 bool byte_wide)
{
    struct reading reading = nor_read_array(chip, address, byte_wide);
    if (nor_intel_is_busy(die) || is_in_suspended_block(chip, die, address))
        return (struct reading){~reading.value, .unknown = 0xFFFF, .source = SOURCE_ABORTING_CHIP};
    if (nor_intel_status(die) & (SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED))
        reading.point = COVER_READ_IN_SUSPEND;
    return reading;
}

/* The order is that of figure 22, except that a cause comes before the error bit that it sets. */
static enum intel_point outcome_of(uint8_t status)
{
    static const struct {
        uint8_t bits;
        enum intel_point point;
    } outcomes[] = {
        {SR_VPEN_ERROR, INTEL_COVER_VPEN_ERROR},
        {SR_LOCKED_ERROR, INTEL_COVER_LOCKED_ERROR},
        {SR_SEQUENCE_ERROR, INTEL_COVER_SEQUENCE_ERROR},
        {SR_ERASE_ERROR, INTEL_COVER_ERASE_ERROR},
        {SR_PROGRAM_ERROR, INTEL_COVER_PROGRAM_ERROR},
        {SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED, INTEL_COVER_BOTH_SUSPENDED},
        {SR_ERASE_SUSPENDED, INTEL_COVER_ERASE_SUSPENDED},
        {SR_PROGRAM_SUSPENDED, INTEL_COVER_PROGRAM_SUSPENDED},
        {SR_READY, INTEL_COVER_READY},
        {0, INTEL_COVER_BUSY},
    };
    size_t row = 0;
    while (outcomes[row].bits & ~status)
        row++;
    return outcomes[row].point;
}

struct reading nor_intel_read(const struct chip *chip, uint32_t address, bool byte_wide)
{
    const struct partition *partition = nor_intel_partition_at(chip, address);
    const struct die *die = partition->die;
    if (partition->mode == MODE_ARRAY)
        return read_array(chip, die, address, byte_wide);
    if (partition->mode != MODE_STATUS)
        return nor_read_answer(chip, partition->mode == MODE_QUERY ? SOURCE_CFI : SOURCE_ID,
                               table_at(chip, partition, address), address);
    uint8_t status = partition->latch.is_open ? partition->latch.value : nor_intel_status(die);
    return (struct reading){status, .source = SOURCE_STATUS_REGISTER, .point = outcome_of(status)};
}

enum status_meaning nor_intel_decode_status(struct reading reading)
{
    if (!(reading.value & SR_READY))
        return SHOWS_BUSY;
    if (reading.value & (SR_SEQUENCE_ERROR | SR_VPEN_ERROR | SR_LOCKED_ERROR))
        return SHOWS_FAILURE;
    return reading.value & (SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED) ? SHOWS_SUSPENDED
                                                                       : SHOWS_READY;
}

/* ---- The latch ---- */

/* An address that moves to another die acts as an edge of both dies' chip enables. */
void nor_intel_track_read(struct chip *chip, bool enabled, uint32_t address)
{
    for (unsigned i = 0; i < chip->intel->partition_count; i++) {
        struct partition *partition = &chip->intel->partitions[i];
        bool is_open = enabled && partition->mode == MODE_STATUS &&
                       partition == nor_intel_partition_at(chip, address);
        if (is_open != partition->latch.is_open)
            partition->latch = (struct status_latch){is_open, nor_intel_status(partition->die),
                                                     nor_chip_now(chip), .warn_ps = NOR_NEVER};
    }
}

static void warn_of_stale_status(struct chip *chip, struct partition *partition)
{
    struct status_latch *latch = &partition->latch;
    latch->awaits_sample = false;
    nor_chip_report(
        chip, ID_STALE_STATUS,
        "the status register is %02Xh, but DQ still shows the %02Xh that was latched %s ago; "
        "raise OE# or CE# between two polls",
        nor_intel_status(partition->die), latch->value,
        nor_text_ns(nor_chip_now(chip) - latch->opened_ps).text);
}

void nor_intel_on_sample(struct chip *chip)
{
    for (unsigned i = 0; i < chip->intel->partition_count; i++)
        if (chip->intel->partitions[i].latch.awaits_sample)
            warn_of_stale_status(chip, &chip->intel->partitions[i]);
}

void nor_intel_watch_latch(struct chip *chip, struct partition *partition)
{
    const struct die *die = partition->die;
    struct status_latch *latch = &partition->latch;
    int64_t now_ps = nor_chip_now(chip);
    if (now_ps >= latch->warn_ps) {
        latch->warn_ps = NOR_NEVER;
        latch->awaits_sample = chip->behaviour.marks_captures;
        if (!latch->awaits_sample)
            warn_of_stale_status(chip, partition);
    } else if (latch->is_open && !latch->is_stale && latch->value != nor_intel_status(die)) {
        latch->is_stale = true;
        latch->warn_ps = nor_later(latch->opened_ps + LONGEST_POLL_PS, now_ps + STALE_GRACE_PS);
        nor_cover(chip, COVER_ENDS_DURING_READ);
    }
}

/*
 * ---- Status that is taken for data ----
 *
 * A partition goes on showing status until FFh. Pins cannot tell what a read was meant for, but a
 * driver that has seen "ready" has little reason to go on reading.
 *
 * Linux is an exception. It leaves a die showing status, and reads the status once more where its
 * next command is to go, or at the die's base for a sync. A read at one further address is
 * therefore judged by the write that comes after it.
 */

/* A 32-bit CPU reads status as several narrower cycles. */
enum { POLL_SPAN_BYTES = 4, MOST_READY_READS = 16, READ_IDENTIFIER = 0x90 };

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

static void check_status_read(struct chip *chip, struct partition *partition, uint32_t address,
                              uint8_t status)
{
    struct status_use *use = &partition->status_use;
    struct status_read read = {address, status, nor_chip_now(chip), *chip->origin.cycle};
    if (!(status & SR_READY) || use->has_warned)
        return;
    if (use->ready_reads++ == 0)
        use->polled_address = address;

    if (!is_same_word(address, use->polled_address) &&
        !is_same_word(address, partition->die->base)) {
        if (!use->has_unexplained_read)
            use->unexplained_read = read;
        use->has_unexplained_read = true;
        if (!is_same_word(address, use->unexplained_read.address))
            warn(chip, use, &use->unexplained_read);
    }
    if (use->ready_reads > MOST_READY_READS && !use->was_asked_for &&
        !chip->behaviour.has_neighbours)
        warn(chip, use, &read);
}

/* 90h explains any read, since a lock bit is read a little above the address of its block. */
void nor_intel_end_status_reads(struct chip *chip, struct partition *partition,
                                const struct write *write)
{
    struct status_use *use = &partition->status_use;
    bool is_explained = write && (is_same_word(write->address, use->unexplained_read.address) ||
                                  (write->data & 0xFF) == READ_IDENTIFIER);
    if (use->has_unexplained_read && !is_explained)
        warn(chip, use, &use->unexplained_read);
    *use = (struct status_use){0};
}

void nor_intel_was_read(struct chip *chip, uint32_t address, struct reading reading)
{
    struct partition *partition = nor_intel_partition_at(chip, address);
    if (reading.source == SOURCE_STATUS_REGISTER)
        check_status_read(chip, partition, address, (uint8_t)reading.value);
    else if (reading.source != SOURCE_ABORTING_CHIP)
        return;
    else if (nor_intel_is_busy(partition->die))
        nor_chip_report(
            chip, ID_UNDEFINED_DATA,
            "the array gives no valid data while the part is busy; suspend the work first");
    else
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the work on block %u is suspended, so it gives no valid data",
                        nor_sector_at(&chip->geometry, address));
}
