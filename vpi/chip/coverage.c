#include "chip/chip.h"
#include "chip/command_set.h"

#define CORNER(id, ...) [id] = {__VA_ARGS__, "corner"},

struct point_info nor_describe_point(const struct command_set *set, unsigned point)
{
    static const struct point_info corners[] = {NOR_CORNERS(CORNER)};
    return point < COVER_COMMAND_SET ? corners[point] : set->describe_point(point);
}

/*
 * The command set's own points are listed first, and then the corner cases. Returns false if the
 * part lacks the point that has this place in that order.
 */
static bool describe(const struct chip *chip, unsigned place, norsim_coverage *entry)
{
    const struct command_set *set = chip->command_set;
    unsigned point = (COVER_COMMAND_SET + place) % set->point_end;
    struct point_info info = nor_describe_point(set, point);
    *entry = (norsim_coverage){info.group, info.name, chip->coverage[point]};
    return point != COVER_NOTHING && nor_chip_meets(chip, info.needs, info.lacks);
}

bool nor_chip_coverage_at(const struct chip *chip, size_t index, norsim_coverage *entry)
{
    norsim_coverage point;
    for (unsigned place = 0; place < chip->command_set->point_end; place++) {
        if (describe(chip, place, &point) && index-- == 0) {
            *entry = point;
            return true;
        }
    }
    return false;
}

size_t nor_chip_coverage_count(const struct chip *chip)
{
    norsim_coverage point;
    size_t count = 0;
    for (unsigned place = 0; place < chip->command_set->point_end; place++)
        count += describe(chip, place, &point);
    return count;
}
