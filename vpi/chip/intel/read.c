/*
 * What a read of an Intel part gives, and the latch of its status register.
 *
 * The status register is latched when the outputs are enabled (section 9.1), so a controller that
 * holds OE# and CE# low never sees an operation end. An operation may well end inside a proper
 * poll, so only a read that stays open far longer than any bus cycle gets the warning.
 */
#include "chip/intel/intel.h"

#include "chip/reading.h"

#define LONGEST_POLL_PS (10 * NOR_US)
#define STALE_GRACE_PS NOR_US

/* Word addresses: tables 31, 34 and 35. */
enum { MANUFACTURER_ID = 0, DEVICE_ID = 1, BLOCK_STATUS = 2 };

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
    if (intel->die_count == 1 || die + 1 < intel->end)
        return answer;
    if (index == vendor_table + CFI_LINK_FLAG)
        answer.value &= ~CFI_HAS_LINK;
    return index >= vendor_table + CFI_LINK ? (struct answer){0, 0} : answer;
}

/* Only the protection register decodes A0 (table 29). The rest repeats in both bytes (table 33). */
static struct answer table_at(const struct chip *chip, const struct die *die, uint32_t address)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    uint32_t word = (address - die->base) / 2;
    if ((address - chip->geometry.starts[sector]) / 2 == BLOCK_STATUS)
        return nor_whole_word(chip->nonvolatile.protection[sector]);
    if (word == MANUFACTURER_ID)
        return nor_whole_word((uint16_t)chip->part->manufacturer_id);
    if (word == DEVICE_ID)
        return nor_whole_word(chip->part->device_id.words[0]);
    if (die->mode == MODE_QUERY)
        return cfi_at(chip, die, word);
    if (word - OTP_ADDRESS < OTP_WORDS)
        return nor_whole_word(die->otp[word - OTP_ADDRESS] >> address % 2 * 8);
    return (struct answer){0, 0};
}

/* ---- The array and the status register ---- */

static bool is_in_suspended_block(const struct chip *chip, const struct die *die, uint32_t address)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    return nor_erase_holds(&die->erase, sector) ||
           (nor_intel_is_suspended(&die->program.operation) &&
            nor_sector_at(&chip->geometry, die->program.last.address) == sector);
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

/* In the order of figure 22, but with the causes before the errors that come with them. */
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
    const struct die *die = nor_intel_die_at(chip, address);
    if (die->mode == MODE_ARRAY)
        return read_array(chip, die, address, byte_wide);
    if (die->mode != MODE_STATUS)
        return nor_read_answer(chip, die->mode == MODE_QUERY ? SOURCE_CFI : SOURCE_ID,
                               table_at(chip, die, address), address);
    uint8_t status = die->latch.is_open ? die->latch.value : nor_intel_status(die);
    return (struct reading){status, .source = SOURCE_STATUS_REGISTER, .point = outcome_of(status)};
}

/* ---- The latch ---- */

/* A change of die is an edge of its chip enable. */
void nor_intel_follow_read(struct chip *chip, bool enabled, uint32_t address)
{
    struct intel *intel = chip->intel;
    intel->read_address = address;
    for (struct die *die = intel->dies; die < intel->end; die++) {
        struct status_latch *latch = &die->latch;
        bool is_open =
            enabled && die->mode == MODE_STATUS && die == nor_intel_die_at(chip, address);
        if (is_open == latch->is_open)
            continue;
        latch->is_open = is_open;
        latch->value = nor_intel_status(die);
        latch->opened_ps = nor_chip_now(chip);
        latch->is_stale = false;
        latch->warn_ps = NOR_NEVER;
    }
}

void nor_intel_watch_latch(struct chip *chip, struct die *die)
{
    struct status_latch *latch = &die->latch;
    int64_t now_ps = nor_chip_now(chip);
    if (now_ps >= latch->warn_ps) {
        latch->warn_ps = NOR_NEVER;
        nor_chip_report(
            chip, ID_STALE_STATUS,
            "the status register is %02Xh, but DQ still shows the %02Xh that was latched %s ago; "
            "raise OE# or CE# between two polls",
            nor_intel_status(die), latch->value, nor_text_ns(now_ps - latch->opened_ps).text);
    } else if (latch->is_open && !latch->is_stale && latch->value != nor_intel_status(die)) {
        latch->is_stale = true;
        latch->warn_ps = nor_later(latch->opened_ps + LONGEST_POLL_PS, now_ps + STALE_GRACE_PS);
        nor_cover(chip, COVER_ENDS_DURING_READ);
    }
}

/* ---- After a read ---- */

void nor_intel_was_read(struct chip *chip, struct reading reading)
{
    uint32_t address = chip->intel->read_address;
    struct die *die = nor_intel_die_at(chip, address);
    if (reading.source == SOURCE_STATUS_REGISTER)
        nor_intel_follow_status_read(chip, die, address, (uint8_t)reading.value);
    else if (reading.source != SOURCE_ABORTING_CHIP)
        return;
    else if (nor_intel_is_busy(die))
        nor_chip_report(
            chip, ID_UNDEFINED_DATA,
            "the array gives no valid data while the part is busy; suspend the work first");
    else
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the work on block %u is suspended, so it gives no valid data",
                        nor_sector_at(&chip->geometry, address));
}
