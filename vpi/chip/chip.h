/* A chip's life cycle, for the device that owns it. */
#ifndef NOR_CHIP_CHIP_H
#define NOR_CHIP_CHIP_H

#include "chip/port.h"

/* False when out of memory; call nor_chip_free even then. The chip must not move afterwards. */
bool nor_chip_init(struct chip *chip, const struct part *part, struct log *log);
void nor_chip_free(struct chip *chip);

/* Subscribes to the stream of events. The listener must outlive the chip's last event. */
void nor_chip_listen(struct chip *chip, struct listener *listener);

/* Derives a seed of its own for each instance name. */
uint64_t nor_seed_for_name(uint64_t seed, const char *name);

/* Call before any state file is loaded. The new chip's serial number is drawn from the seed. */
void nor_chip_manufacture(struct chip *chip, const struct behaviour *behaviour);

/* Whether a program or erase of the sector would be refused now, for whatever reason. */
bool nor_chip_sector_is_protected(const struct chip *chip, unsigned sector);

/* "programmed" or "erased" if an unfinished operation will change one of these bytes; else NULL. */
const char *nor_chip_pending_change(const struct chip *chip, uint32_t address, uint32_t count);

/* A die that has no partitions is one. */
static inline uint32_t nor_chip_partition_bytes(const struct chip *chip)
{
    return chip->part->size_bytes / nor_part_partitions(chip->part);
}

/* NULL if the die has none. A program in an erase suspend hides that erase from both. */
const struct operation_info *nor_chip_running_operation(const struct chip *chip, unsigned die);
const struct operation_info *nor_chip_suspended_operation(const struct chip *chip, unsigned die);

/* When the die's last poll ended that the listeners were not told of, or 0. */
int64_t nor_chip_repeated_poll_ps(const struct chip *chip, unsigned die);

/* Whether an operation that has just started counts towards the `nth` of a fault. */
bool nor_chip_takes_faults(const struct chip *chip, const struct operation_info *operation);

/* "the erase of sector 3", for a message. */
struct phrase nor_chip_describe_operation(const struct chip *chip,
                                          const struct operation_info *operation);

struct standing nor_chip_standing(const struct chip *chip, unsigned die);
enum busy_write nor_chip_classify_busy_write(const struct chip *chip, const struct write *write);

/* How many words a driver may read that dumps the CFI table, with room to spare. */
uint32_t nor_chip_table_words(const struct chip *chip);

/* Whether ID mode shows a register, such as a one-time area, at this address. */
bool nor_chip_has_register_at(const struct chip *chip, uint32_t address);

/* Whether a loss of power at this time is an injected one. Its step comes 1 ps before its timer. */
static inline bool nor_chip_power_cut_is_due(const struct chip *chip, int64_t time_ps)
{
    return chip->power_cut_ps - 1 <= time_ps;
}

/*
 * For a part with WAIT: the value of its read configuration register for continuous bursts on the
 * rising edge, with WAIT active low and changing with the data.
 */
uint16_t nor_chip_configuration_word(const struct chip *chip, unsigned latency_count);

/* Call once the non-volatile state is loaded or restored. Only armed faults and coverage remain. */
void nor_chip_power_up(struct chip *chip);

/* Call after changing the chip's options or faults. */
void nor_chip_update(struct chip *chip);

/* Call at the end of the simulation, before the non-volatile state is saved. */
void nor_chip_finish(struct chip *chip, int64_t time_ps);

/* Entry `index` among the coverage points that this part has. False past the end. */
bool nor_chip_coverage_at(const struct chip *chip, size_t index, norsim_coverage *entry);

#endif
