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

/* Word addresses: tables 31, 34 and 35, and the G18's table 18. */
enum {
    MANUFACTURER_ID = 0,
    DEVICE_ID = 1,
    BLOCK_STATUS = 2,
    READ_CONFIGURATION = 5,
    DRIVER_CONTROL = 6
};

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
    uint32_t word = address % chip->intel->partition_bytes / 2;
    if ((address - chip->geometry.starts[sector]) / 2 == BLOCK_STATUS)
        return nor_intel_lock_status(chip, sector);
    if (word == MANUFACTURER_ID)
        return nor_whole_word((uint16_t)chip->part->manufacturer_id);
    if (word == DEVICE_ID)
        return nor_whole_word(chip->part->device_id.words[0]);
    if (partition->mode == MODE_QUERY)
        return cfi_at(chip, die, word);
    if (word == READ_CONFIGURATION && nor_chip_has(chip, NOR_HAS_READ_CONFIGURATION))
        return nor_whole_word(chip->read_configuration);
    if (word == DRIVER_CONTROL && nor_chip_has(chip, NOR_HAS_DRIVER_CONTROL))
        return nor_whole_word(die->driver_control);
    if (nor_intel_has_otp_at(chip, address))
        return nor_whole_word(nor_intel_read_otp(chip, die, address) >> address % 2 * 8);
    return (struct answer){0, 0};
}

/* ---- The array, and when a read gives no valid data ---- */

/*
 * Section 9.5 forbids reading the block of a suspended program, and figure 24 only its location.
 * The model takes the stricter rule.
 */
static bool is_in_suspended_block(const struct chip *chip, const struct die *die, uint32_t address)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    return nor_erase_holds(&die->machine->erase, sector) ||
           (nor_intel_is_suspended(&die->machine->program.operation) &&
            nor_sector_at(&chip->geometry, die->machine->program.last.address) == sector);
}

enum hindrance { UNHINDERED, BY_WORK, BY_FACTORY_PROGRAM, BY_OTP_PROGRAM, BY_SUSPEND, BY_IDS };

/* What keeps a partition in array, identifier or CFI mode from giving data: the G18's table 31. */
static enum hindrance hindrance_at(const struct chip *chip, const struct partition *partition,
                                   uint32_t address)
{
    const struct die *die = partition->die;
    const struct operation *program = &die->machine->program.operation;
    if (die->step == STEP_FACTORY_DATA)
        return BY_FACTORY_PROGRAM;
    if (partition->mode != MODE_ARRAY && !nor_chip_has(chip, NOR_QUIRK_NO_IDS_WHILE_BUSY))
        return UNHINDERED;
    if (nor_intel_works_in(chip, partition))
        return BY_WORK;
    if (partition->mode != MODE_ARRAY)
        return nor_operation_is_working(program) && program->info.kind == OPERATION_OTP_PROGRAM
                   ? BY_OTP_PROGRAM
                   : UNHINDERED;
    if (is_in_suspended_block(chip, die, address))
        return BY_SUSPEND;
    return die->ids_hide_array ? BY_IDS : UNHINDERED;
}

static void report_hindrance(struct chip *chip, const struct partition *partition, uint32_t address)
{
    const char *source = partition->mode == MODE_ARRAY ? "the array" : "the ID and CFI space";
    switch (hindrance_at(chip, partition, address)) {
    case BY_FACTORY_PROGRAM:
        nor_chip_report(chip, ID_UNDEFINED_DATA,
                        "no partition gives valid data during a factory program");
        break;
    case BY_OTP_PROGRAM:
        nor_chip_report(chip, ID_UNDEFINED_DATA,
                        "no partition gives valid ID, CFI or OTP data during an OTP program");
        break;
    case BY_SUSPEND:
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "an operation on block %u is suspended, so the block gives no valid data",
                        nor_sector_at(&chip->geometry, address));
        break;
    case BY_IDS:
        nor_chip_report(chip, ID_WRONG_MODE_READ,
                        "after 90h or 98h to any partition, %s gives no valid array data until "
                        "FFh has been written",
                        chip->part->name);
        break;
    default: /* the work may have ended during the read */
        nor_chip_report(chip, ID_UNDEFINED_DATA,
                        "%s gives no valid data while %s is busy; suspend the operation first",
                        source,
                        nor_chip_has(chip, NOR_HAS_PARTITIONS) ? "its partition" : "the part");
        break;
    }
}

static struct reading read_array(const struct chip *chip, const struct die *die, uint32_t address,
                                 bool byte_wide)
{
    struct reading reading = nor_read_array(chip, address, byte_wide);
    if (nor_intel_is_busy(die))
        reading.point = INTEL_COVER_READ_WHILE_WRITE;
    else if (nor_intel_status(die) & (SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED))
        reading.point = COVER_READ_IN_SUSPEND;
    return reading;
}

/* ---- The status register ---- */

static uint16_t status_in(const struct chip *chip, const struct partition *partition)
{
    const struct die *die = partition->die;
    bool sets_sr0 = nor_intel_is_busy(die) &&
                    (die->step == STEP_FACTORY_DATA || !nor_intel_works_in(chip, partition));
    return nor_intel_status(die) | (sets_sr0 ? SR_BUSY_ELSEWHERE : 0);
}

/* The order is that of figure 22, except that a cause comes before the error bit that it sets. */
static enum intel_point outcome_of(const struct chip *chip, const struct die *die, uint16_t status)
{
    static const struct {
        uint16_t bits;
        enum intel_point point;
    } outcomes[] = {
        {SR_VPEN_ERROR, INTEL_COVER_VPEN_ERROR},
        {SR_LOCKED_ERROR, INTEL_COVER_LOCKED_ERROR},
        {SR_REGION_ERRORS, INTEL_COVER_WORD_IN_B_HALF},
        {SR_OBJECT_REWRITE, INTEL_COVER_OBJECT_REWRITE},
        {SR_OBJECT_IN_CONTROL, INTEL_COVER_OBJECT_IN_CONTROL},
        {SR_SEQUENCE_ERROR, INTEL_COVER_SEQUENCE_ERROR},
        {SR_ERASE_ERROR, INTEL_COVER_ERASE_ERROR},
        {SR_PROGRAM_ERROR, INTEL_COVER_PROGRAM_ERROR},
        {SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED, INTEL_COVER_BOTH_SUSPENDED},
        {SR_ERASE_SUSPENDED, INTEL_COVER_ERASE_SUSPENDED},
        {SR_PROGRAM_SUSPENDED, INTEL_COVER_PROGRAM_SUSPENDED},
        {SR_READY, INTEL_COVER_READY},
        {SR_BUSY_ELSEWHERE, INTEL_COVER_BUSY_ELSEWHERE},
        {0, INTEL_COVER_BUSY},
    };
    if (die->step == STEP_FACTORY_DATA)
        return status & SR_BUSY_ELSEWHERE ? INTEL_COVER_FACTORY_BUSY : INTEL_COVER_FACTORY_READY;
    if (status & SR_VPEN_ERROR && nor_chip_has(chip, NOR_HAS_VPP))
        return INTEL_COVER_VPP_ERROR;
    size_t row = status ? 0 : sizeof outcomes / sizeof *outcomes - 1; /* most polls give 0 */
    while (outcomes[row].bits & ~status)
        row++;
    return outcomes[row].point;
}

/* Where the bits below SR7 do not float, they are still invalid while it is 0, apart from SR0. */
static struct reading read_status(const struct chip *chip, const struct partition *partition,
                                  uint32_t address)
{
    enum { VALID_WHILE_BUSY = 0xFC00 | SR_READY | SR_BUSY_ELSEWHERE };
    uint16_t status =
        partition->latch.is_open ? partition->latch.value : status_in(chip, partition);
    struct reading reading = {status, .source = SOURCE_STATUS_REGISTER};
    if (!(status & SR_READY) && nor_chip_has(chip, NOR_QUIRK_DRIVES_BUSY_STATUS) &&
        partition->die->step != STEP_FACTORY_DATA)
        reading = nor_read_answer(chip, SOURCE_STATUS_REGISTER,
                                  (struct answer){status, VALID_WHILE_BUSY}, address);
    reading.point = outcome_of(chip, partition->die, status);
    return reading;
}

struct reading nor_intel_read(const struct chip *chip, uint32_t address, bool byte_wide)
{
    const struct partition *partition = nor_intel_partition_at(chip, address);
    if (partition->mode == MODE_STATUS)
        return read_status(chip, partition, address);
    struct reading reading =
        partition->mode == MODE_ARRAY
            ? read_array(chip, partition->die, address, byte_wide)
            : nor_read_answer(chip, partition->mode == MODE_QUERY ? SOURCE_CFI : SOURCE_ID,
                              table_at(chip, partition, address), address);
    if (hindrance_at(chip, partition, address) == UNHINDERED)
        return reading;
    return (struct reading){~reading.value, .unknown = 0xFFFF, .source = SOURCE_ABORTING_CHIP};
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
bool nor_intel_track_read(struct chip *chip, bool enabled, uint32_t address)
{
    bool stops_timer = false;
    const struct partition *addressed = enabled ? nor_intel_partition_at(chip, address) : NULL;
    for (unsigned i = 0; i < chip->intel->partition_count; i++) {
        struct partition *partition = &chip->intel->partitions[i];
        bool is_open = partition == addressed && partition->mode == MODE_STATUS;
        if (is_open == partition->latch.is_open)
            continue;
        stops_timer |= partition->latch.warn_ps != NOR_NEVER;
        partition->latch = (struct status_latch){is_open, status_in(chip, partition),
                                                 nor_chip_now(chip), .warn_ps = NOR_NEVER};
    }
    return stops_timer;
}

static void warn_of_stale_status(struct chip *chip, struct partition *partition)
{
    struct status_latch *latch = &partition->latch;
    latch->awaits_sample = false;
    nor_chip_report(
        chip, ID_STALE_STATUS,
        "the status register is %02Xh, but DQ still shows the %02Xh that was latched %s ago; "
        "raise OE# or CE# between two polls",
        status_in(chip, partition), latch->value,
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
    struct status_latch *latch = &partition->latch;
    int64_t now_ps = nor_chip_now(chip);
    if (now_ps >= latch->warn_ps) {
        latch->warn_ps = NOR_NEVER;
        latch->awaits_sample = chip->behaviour.marks_captures;
        if (!latch->awaits_sample)
            warn_of_stale_status(chip, partition);
    } else if (latch->is_open && !latch->is_stale && latch->value != status_in(chip, partition)) {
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
 * next command is to go, or at the partition's base for a sync. A read at one further address is
 * therefore judged by the write that comes after it, and the base never counts as such an address.
 * Reads at two further addresses warn at once. So do many reads at any address, unless the driver
 * has sent 70h or may be waiting for another chip on the same bus.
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
                              uint16_t status)
{
    struct status_use *use = &partition->status_use;
    if (!(status & SR_READY) || use->has_warned)
        return;
    struct status_read read = {address, status, nor_chip_now(chip), *chip->origin.cycle};
    if (use->ready_reads++ == 0)
        use->polled_address = address;

    if (!is_same_word(address, use->polled_address) &&
        !is_same_word(address % chip->intel->partition_bytes, 0)) {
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
        check_status_read(chip, partition, address, reading.value);
    else if (reading.source == SOURCE_ABORTING_CHIP)
        report_hindrance(chip, partition, address);
}
