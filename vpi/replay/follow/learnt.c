/*
 * The model's array starts as all ones, and a byte is known once an image, an erase or a read has
 * given it. A 0 in a byte that is not known comes from a program, so it must read as 0 all the
 * same.
 */
#include "replay/follow/learnt.h"

#include <stdlib.h>

#include "chip/port.h"
#include "replay/memory.h"

void nor_learnt_init(struct nor_learnt *learnt, struct chip *chip)
{
    *learnt = (struct nor_learnt){
        .chip = chip, .tentative = nor_allocate_zeroed(nor_chip_size_bytes(chip) / 8, 1)};
}

void nor_learnt_free(struct nor_learnt *learnt)
{
    free(learnt->tentative);
}

static bool is_tentative(const struct nor_learnt *learnt, uint32_t address)
{
    return learnt->tentative[address / 8] >> address % 8 & 1;
}

const char *nor_learnt_doubt(const struct nor_learnt *learnt, uint32_t address)
{
    if (nor_array_is_known(&learnt->chip->array, address))
        return NULL;
    return is_tentative(learnt, address) ? "the earlier read may not have shown the contents"
                                         : learnt->why_forgotten;
}

static void store(struct nor_learnt *learnt, uint32_t address, uint8_t byte, bool is_certain)
{
    nor_array_store(&learnt->chip->array, address, &byte, 1,
                    is_certain ? MARK_DEFINED : MARK_AS_BEFORE);
    if (!is_certain)
        learnt->tentative[address / 8] |= 1U << address % 8;
}

struct finding {
    uint16_t wrong_bits;
    const char *doubt; /* of the byte that is least in doubt */
    bool was_known;
};

static void take_byte(struct nor_learnt *learnt, uint32_t address, unsigned shift, uint16_t held,
                      struct nor_seen seen, struct finding *finding)
{
    uint8_t probed = seen.probed >> shift, cell = held >> shift;
    uint8_t differing = (seen.value ^ held) >> shift & probed;
    bool is_known = nor_array_is_known(&learnt->chip->array, address);
    if (!probed || probed & ~(seen.known >> shift))
        return;
    finding->was_known |= is_known;
    if (is_known && !differing)
        return;

    const char *doubt = nor_learnt_doubt(learnt, address);
    uint8_t wrong = is_known || is_tentative(learnt, address) ? differing : differing & ~cell;
    if (wrong && (!finding->wrong_bits || finding->doubt))
        finding->doubt = doubt;
    finding->wrong_bits |= wrong << shift;
    if (!is_known && (doubt || !wrong))
        store(learnt, address, cell ^ differing, !seen.doubt);
}

bool nor_learnt_take_read(struct nor_learnt *learnt, const struct read *read, struct nor_seen seen)
{
    struct log *log = learnt->chip->log;
    uint16_t held = read->reading.value;
    struct finding finding = {0};
    take_byte(learnt, read->address, 0, held, seen, &finding);
    if (!read->byte_wide)
        take_byte(learnt, read->address + 1, 8, held, seen, &finding);
    if (!finding.wrong_bits)
        return finding.was_known;

    int digits = read->byte_wide ? 2 : 4;
    const char *doubt = seen.doubt ? seen.doubt : finding.doubt;
    struct phrase text =
        nor_phrase("DQ showed %0*X, and should have shown %0*X", digits,
                   (seen.value & seen.known) | (held & ~seen.known), digits,
                   ((seen.value & seen.known) | (held & ~seen.known)) ^ finding.wrong_bits);
    if (doubt)
        nor_log_uncertain(log, learnt->chip->origin, ID_READ_MISMATCH, "%s, but %s", text.text,
                          doubt);
    else
        nor_log_at(log, learnt->chip->origin, ID_READ_MISMATCH, "%s", text.text);
    return false;
}

void nor_learnt_keep(struct nor_learnt *learnt, const struct read *read, struct nor_seen seen)
{
    uint16_t value = (seen.value & seen.known) | (read->reading.value & ~seen.known);
    nor_array_store_location(&learnt->chip->array, read->address, read->byte_wide, value,
                             MARK_AS_BEFORE);
}

void nor_learnt_check_id(const struct nor_learnt *learnt, const struct read *read,
                         struct nor_seen seen)
{
    const struct chip *chip = learnt->chip;
    uint32_t index = read->address >> nor_chip_pin_shift(chip);
    /* Makers differ in what the upper byte of their own code shows. */
    uint16_t compared = seen.known & ~read->reading.unknown & (index == 0 ? 0xFF : 0xFFFF);
    if (index > 1 || seen.doubt || !((seen.value ^ read->reading.value) & compared))
        return;
    nor_chip_report(chip, ID_OTHER_CHIP, "the chip's %s code is %02Xh, and that of %s is %02Xh",
                    index ? "device" : "manufacturer", seen.value & compared, chip->part->name,
                    read->reading.value & compared);
}

void nor_learnt_forget(struct nor_learnt *learnt, const char *why)
{
    nor_array_forget(&learnt->chip->array);
    learnt->why_forgotten = why;
}
