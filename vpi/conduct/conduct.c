#include "conduct/conduct.h"

void nor_conduct_init(struct conduct *conduct, struct chip *chip)
{
    *conduct = (struct conduct){
        .chip = chip,
        .time_outs = {{.name = "program time-out"}, {.name = "erase time-out"}},
    };
}

bool nor_conduct_margin_at(const struct conduct *conduct, size_t index, norsim_margin *margin)
{
    if (index < CONDUCT_MARGIN_COUNT)
        *margin = conduct->time_outs[index];
    return index < CONDUCT_MARGIN_COUNT;
}
