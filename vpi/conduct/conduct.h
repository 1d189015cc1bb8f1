/* Judges from the chip's events whether the host has done its job. */
#ifndef NOR_CONDUCT_CONDUCT_H
#define NOR_CONDUCT_CONDUCT_H

#include "chip/chip.h"

enum { CONDUCT_MARGIN_COUNT = 2 };

struct conduct {
    struct chip *chip;
    norsim_margin time_outs[CONDUCT_MARGIN_COUNT];
};

/* Call before the chip is powered up. The struct must not move afterwards. */
void nor_conduct_init(struct conduct *conduct, struct chip *chip);

/* Entry `index` of the margins of the host's time-outs. False past the end. */
bool nor_conduct_margin_at(const struct conduct *conduct, size_t index, norsim_margin *margin);

#endif
