#include "chip/chip.h"
#include "chip/command_set.h"

#define CORNER(id, ...) [id] = {__VA_ARGS__, "corner"},

/* The command set's own points are listed first, and then the corner cases. */
bool nor_chip_coverage_at(const struct chip *chip, size_t index, norsim_coverage *entry)
{
    static const struct point_info corners[] = {NOR_CORNERS(CORNER)};
    const struct command_set *set = chip->command_set;
    for (unsigned i = 0; i < set->point_end; i++) {
        unsigned point = (COVER_COMMAND_SET + i) % set->point_end;
        struct point_info info =
            point < COVER_COMMAND_SET ? corners[point] : set->describe_point(point);
        if (point == COVER_NOTHING || !nor_chip_meets(chip, info.needs, info.lacks) || index-- > 0)
            continue;
        *entry = (norsim_coverage){info.group, info.name, chip->coverage[point]};
        return true;
    }
    return false;
}
