/*
 * Infers the recorded chip's contents from its reads, and checks later reads against them.
 *
 * The model's array starts as all ones, and a byte is known once an image, an erase or a read has
 * given it. A 0 in an unknown byte can only come from a program, so that bit must read as 0 too.
 */
#include "replay/playback/playback.h"

#include <stdlib.h>

#include "replay/memory.h"

void nor_inferred_init(struct inferred_contents *inferred, struct chip *chip)
{
    *inferred = (struct inferred_contents){
        .chip = chip,
        .has_image = nor_array_knows_any_byte(&chip->array),
        .tentative = nor_allocate_zeroed(nor_chip_size_bytes(chip) / 8, 1)};
}

void nor_inferred_free(struct inferred_contents *inferred)
{
    free(inferred->tentative);
}

static bool is_tentative(const struct inferred_contents *inferred, uint32_t address)
{
    return inferred->tentative[address / 8] >> address % 8 & 1;
}

const char *nor_inferred_uncertainty(const struct inferred_contents *inferred, uint32_t address)
{
    if (nor_array_is_known(&inferred->chip->array, address))
        return NULL;
    return is_tentative(inferred, address) ? "the earlier read may not have shown the contents"
                                           : inferred->why_forgotten;
}

bool nor_inferred_has_seen(const struct inferred_contents *inferred, uint32_t address)
{
    return nor_array_is_known(&inferred->chip->array, address) || is_tentative(inferred, address);
}

static void store(struct inferred_contents *inferred, uint32_t address, uint8_t byte,
                  bool is_certain)
{
    nor_array_store(&inferred->chip->array, address, &byte, 1,
                    is_certain ? MARK_DEFINED : MARK_AS_BEFORE);
    if (!is_certain)
        inferred->tentative[address / 8] |= 1U << address % 8;
}

struct finding {
    uint16_t wrong_bits;
    const char *uncertainty; /* NULL if at least one wrong byte is certainly wrong */
    bool was_known;
};

static void take_byte(struct inferred_contents *inferred, uint32_t address, unsigned shift,
                      uint16_t held, struct recorded_dq seen, struct finding *finding)
{
    uint8_t probed = seen.probed >> shift, cell = held >> shift;
    uint8_t differing = (seen.value ^ held) >> shift & probed;
    bool is_known = nor_array_is_known(&inferred->chip->array, address);
    if (!probed || probed & ~(seen.known >> shift))
        return;
    finding->was_known |= is_known;
    if (is_known && !differing)
        return;

    const char *uncertainty = nor_inferred_uncertainty(inferred, address);
    uint8_t wrong = is_known || is_tentative(inferred, address) ? differing : differing & ~cell;
    if (wrong && (!finding->wrong_bits || finding->uncertainty))
        finding->uncertainty = uncertainty;
    finding->wrong_bits |= wrong << shift;
    if (!is_known && (uncertainty || !wrong))
        store(inferred, address, cell ^ differing, !seen.uncertainty);
}

bool nor_inferred_take_read(struct inferred_contents *inferred, const struct read *read,
                            struct recorded_dq seen)
{
    struct log *log = inferred->chip->log;
    uint16_t held = read->reading.value;
    struct finding finding = {0};
    take_byte(inferred, read->address, 0, held, seen, &finding);
    if (!read->byte_wide)
        take_byte(inferred, read->address + 1, 8, held, seen, &finding);
    if (!finding.wrong_bits)
        return finding.was_known;

    int digits = read->byte_wide ? 2 : 4;
    const char *uncertainty = seen.uncertainty ? seen.uncertainty : finding.uncertainty;
    struct phrase text =
        nor_phrase("DQ showed %0*X, and should have shown %0*X", digits,
                   (seen.value & seen.known) | (held & ~seen.known), digits,
                   ((seen.value & seen.known) | (held & ~seen.known)) ^ finding.wrong_bits);
    if (uncertainty)
        nor_log_uncertain(log, nor_read_origin(read), ID_READ_MISMATCH, "%s, but %s", text.text,
                          uncertainty);
    else
        nor_log_at(log, nor_read_origin(read), ID_READ_MISMATCH, "%s", text.text);
    return false;
}

void nor_inferred_keep(struct inferred_contents *inferred, const struct read *read,
                       struct recorded_dq seen)
{
    uint16_t value = (seen.value & seen.known) | (read->reading.value & ~seen.known);
    nor_array_store_location(&inferred->chip->array, read->address, read->byte_wide, value,
                             MARK_AS_BEFORE);
}

void nor_inferred_forget(struct inferred_contents *inferred, const char *why)
{
    nor_array_forget(&inferred->chip->array);
    inferred->why_forgotten = why;
}
