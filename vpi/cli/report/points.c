/* `norsim report --points`: every coverage point. It is the source of docs/coverage-points.md. */
#include "chip/command_set.h"
#include "cli/report/report.h"
#include "parts/format.h"

/* `set_trait` is 0 for the corner cases that the command sets share. */
static void add_points(struct nor_table *table, const struct command_set *set, nor_traits set_trait)
{
    unsigned first = set_trait ? COVER_COMMAND_SET : COVER_NOTHING + 1;
    unsigned end = set_trait ? set->point_end : COVER_COMMAND_SET;
    for (unsigned point = first; point < end; point++) {
        struct point_info info = nor_describe_point(set, point);
        nor_traits needs = set_trait ? NOR_TRAITS(set_trait, info.needs) : info.needs;
        nor_table_add(table, "%s:%s", info.group, info.name);
        nor_table_add(table, "%s", nor_key_conditions(needs, 0, info.lacks).text);
    }
}

void nor_cli_print_points(void)
{
    static const char *const headings[] = {"point", "on a part with"};
    struct nor_table table = nor_table_open("ll", headings);
    add_points(&table, &nor_amd_command_set, NOR_SET_AMD);
    add_points(&table, &nor_intel_command_set, NOR_SET_INTEL);
    add_points(&table, NULL, 0);
    nor_table_print(&table, 0);
}
