/*
 * All that the bus may ask of the chip. The bus turns pins into whole cycles, and the chip knows
 * nothing of pins. Addresses count bytes. Each call that changes the chip gives its time.
 *
 * struct chip is visible only so that these accessors can be inline: the bus names no field of it.
 * The bus also calls nor_cover, for the corner cases that only it can see.
 */
#ifndef NOR_CHIP_PORT_H
#define NOR_CHIP_PORT_H

#include "chip/core.h"
#include "parts/signals.h"

/* ---- What never changes ---- */

static inline const struct part *nor_chip_part(const struct chip *chip)
{
    return chip->part;
}

static inline struct log *nor_chip_log(const struct chip *chip)
{
    return chip->log;
}

static inline const char *nor_chip_reset_pin_name(const struct chip *chip)
{
    return nor_part_pin_name(chip->part, ROLE_RESET);
}

static inline uint32_t nor_chip_size_bytes(const struct chip *chip)
{
    return chip->part->size_bytes;
}

/* From a byte address to A0 and up: 1 on a part with a word mode, else 0. */
static inline unsigned nor_chip_pin_shift(const struct chip *chip)
{
    return chip->pin_shift;
}

/* The address pins that unlock cycles decode, with A0 as bit 0. */
static inline uint32_t nor_chip_unlock_pins(const struct chip *chip)
{
    return chip->part->unlock_bits;
}

/* A strobe shorter than this is noise. */
static inline int64_t nor_chip_glitch_ps(const struct chip *chip)
{
    return chip->part->times.glitch_ps;
}

/* The address bits that choose the sector which holds this address. */
static inline uint32_t nor_chip_sector_bits(const struct chip *chip, uint32_t address)
{
    return nor_sector_bits(&chip->geometry, address);
}

/* ---- What a write, a timer or a change of conditions may change ---- */

static inline bool nor_chip_is_busy(const struct chip *chip)
{
    return chip->busy;
}

/* The pin is RY/BY#, or STS on an Intel part. */
static inline bool nor_chip_pulls_ready_low(const struct chip *chip)
{
    return chip->pulls_ready_low;
}

static inline bool nor_chip_is_powered_down(const struct chip *chip)
{
    return chip->is_powered_down;
}

/* False if some read could give status, or anything else but plain cells. */
static inline bool nor_chip_reads_give_array(const struct chip *chip)
{
    return chip->reads_give_array;
}

/* Some writes of a command sequence have come, but not its last. */
bool nor_chip_is_in_command(const struct chip *chip);
bool nor_chip_is_in_chip_erase(const struct chip *chip);

/* In a replay: the recorded chip may have ended the work that keeps the model from its array. */
bool nor_chip_work_may_have_ended(const struct chip *chip);

/* Whether the bus must call nor_chip_track_read. */
static inline bool nor_chip_tracks_reads(const struct chip *chip)
{
    return chip->tracks_reads;
}

static inline const struct configuration *nor_chip_configuration(const struct chip *chip)
{
    return &chip->configuration;
}

static inline struct write_effects nor_chip_write_effects(const struct chip *chip)
{
    return chip->write_effects;
}

/* NOR_NEVER if no timer runs. */
static inline int64_t nor_chip_next_timer_ps(const struct chip *chip)
{
    return chip->next_ps;
}

/* ---- Time and conditions ---- */

/* Whether the next timer is an injected power cut. The bus then switches the supply off instead. */
static inline bool nor_chip_power_cut_is_next(const struct chip *chip)
{
    return chip->next_ps == chip->power_cut_ps;
}

/* Does what is due at nor_chip_next_timer_ps. */
void nor_chip_run_timer(struct chip *chip);

/* True if RESET# has just ended an operation; the chip then stays busy for `recovery_ps`. */
bool nor_chip_set_conditions(struct chip *chip, int64_t time_ps, struct conditions conditions,
                             int64_t recovery_ps);

/* ---- Writes ---- */

/* The bits that decide what this write does. The others are "don't care". */
struct used_bits nor_chip_bits_used(const struct chip *chip, const struct write *write);
enum write_result nor_chip_write(struct chip *chip, const struct write *write);

/* A WE# pulse with VID on A9 and OE#. */
void nor_chip_protect_by_vid(struct chip *chip, struct origin at, uint32_t address, bool vid_held);

/* ---- Reads ---- */

struct reading nor_chip_read_any(const struct chip *chip, uint32_t address, bool byte_wide);

/* While reads give the array and this is false, nor_chip_cells gives what nor_chip_read would. */
static inline bool nor_chip_may_be_undefined(const struct chip *chip, uint32_t address)
{
    return nor_array_may_be_undefined(&chip->array, address);
}

static inline uint16_t nor_chip_cells(const struct chip *chip, uint32_t address, bool byte_wide)
{
    return nor_array_location(&chip->array, address, byte_wide);
}

/* Has no effect on the chip. */
static inline struct reading nor_chip_read(const struct chip *chip, uint32_t address,
                                           bool byte_wide)
{
    if (!chip->reads_give_array || nor_array_is_undefined(&chip->array, address, byte_wide))
        return nor_chip_read_any(chip, address, byte_wide);
    return (struct reading){.value = nor_chip_cells(chip, address, byte_wide)};
}

/* The page that a read of this address fetches, on a part with page mode. */
uint32_t nor_chip_page_bytes(const struct chip *chip, uint32_t address);

/* The DQ pins that such a read leaves undriven. */
static inline uint16_t nor_chip_floating_bits(const struct chip *chip, struct reading reading)
{
    bool floats =
        nor_is_busy_register(reading) && !nor_chip_has(chip, NOR_QUIRK_DRIVES_BUSY_STATUS);
    return floats ? NOR_DQ7 - 1 : 0;
}

/* The outputs have been enabled or disabled, or the address of an open read has changed. */
void nor_chip_track_read(struct chip *chip, int64_t time_ps, bool enabled, uint32_t address);

void nor_chip_was_read(struct chip *chip, const struct read *read);

/* If this is false, the bus may leave out nor_chip_was_read, unless the run is traced. */
static inline bool nor_chip_needs_was_read(const struct chip *chip, struct reading reading)
{
    return reading.source != SOURCE_ARRAY || reading.point || chip->needs_every_read;
}

/* The bench has captured the status of the open read. */
void nor_chip_on_sample(struct chip *chip, int64_t time_ps);

/* The bench captures a read for which the function below is true. */
void nor_chip_was_sampled(struct chip *chip, int64_t time_ps, const struct read *read);

static inline bool nor_chip_needs_was_sampled(const struct chip *chip, struct reading reading)
{
    return reading.source == SOURCE_SETTLING_ARRAY ||
           (reading.source == SOURCE_STATUS && chip->operation_failed);
}

/* For a read that never ends, in which a stuck bit may still strike. */
void nor_chip_note_read(struct chip *chip, uint32_t address, bool byte_wide,
                        struct reading reading);

/*
 * An access that showed these toggle bits at this address has ended. Only reads move a toggle bit.
 * Fujitsu's Command Definitions 10 has suspend and resume toggle DQ6, which is taken to mean that a
 * suspend stops the toggling and a resume starts it again.
 */
void nor_chip_toggle(struct chip *chip, uint32_t address, uint16_t bits);

/* Whether the function below can stand for further reads like this one, until the chip changes. */
bool nor_chip_poll_may_repeat(const struct chip *chip, struct reading reading);

/*
 * One more whole read of the address that has just given `*reading`, which it brings up to date. It
 * does all that reading, nor_chip_was_read and nor_chip_toggle would, but makes no event.
 */
void nor_chip_repeat_poll(struct chip *chip, uint32_t address, int64_t end_ps,
                          struct reading *reading);

#endif
