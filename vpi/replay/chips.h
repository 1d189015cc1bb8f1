/* The devices that one recording is played into: the part named, and perhaps its other grades. */
#ifndef NOR_REPLAY_CHIPS_H
#define NOR_REPLAY_CHIPS_H

#include "replay/playback/playback.h"

struct nor_checked_chip {
    norsim_run *run;
    norsim_device *device;
    struct nor_playback playback;
};

/* Returns false after a fatal message. Close the chip in either case, and do not move it. */
bool nor_checked_chip_open(struct nor_checked_chip *chip, norsim_config config,
                           const struct nor_pin_map *map, struct nor_sampling sampling);

/*
 * For a chip that is judged on timing alone. Frees what it has learnt of the contents, so that the
 * other grades do not multiply the memory of a check.
 */
void nor_checked_chip_drop_contents(struct nor_checked_chip *chip);

/* Writes its files. False if the check has failed. */
bool nor_checked_chip_finish(struct nor_checked_chip *chip, int64_t time_ps);
void nor_checked_chip_close(struct nor_checked_chip *chip);

/* The names of the parts that differ from this one in speed alone, with its own. Free them all. */
char **nor_list_grades(const char *request, const struct part *part, size_t *count);

#endif
