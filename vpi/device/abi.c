/*
 * Programs that were built against a released norsim.h have these layouts compiled in. A new
 * setting is therefore an option, and a new fact a getter. The numbers are those of 64-bit
 * machines.
 */
#include "norsim.h"

#define IS_64_BIT (sizeof(void *) == 8)
#define SIZE(type, size) _Static_assert(!IS_64_BIT || sizeof(type) == (size), #type " is frozen")
#define FIELD(type, field, offset, size)                                                           \
    _Static_assert(!IS_64_BIT ||                                                                   \
                       (offsetof(type, field) == (offset) && sizeof((type){0}.field) == (size)),   \
                   #type "." #field " is frozen")

/* NOLINTBEGIN(bugprone-sizeof-expression) */
SIZE(norsim_config, 64);
FIELD(norsim_config, part, 0, 8);
FIELD(norsim_config, image, 8, 8);
FIELD(norsim_config, options, 16, 8);
FIELD(norsim_config, name, 24, 8);
FIELD(norsim_config, package, 32, 4);
FIELD(norsim_config, run, 40, 8);
FIELD(norsim_config, on_message, 48, 8);
FIELD(norsim_config, context, 56, 8);

SIZE(norsim_pins, 20);
FIELD(norsim_pins, address, 0, 4);
FIELD(norsim_pins, address_unknown, 4, 4);
FIELD(norsim_pins, dq, 8, 2);
FIELD(norsim_pins, dq_unknown, 10, 2);
FIELD(norsim_pins, dq_floating, 12, 2);
FIELD(norsim_pins, high, 14, 2);
FIELD(norsim_pins, unknown, 16, 2);

SIZE(norsim_status, 48);
FIELD(norsim_status, errors, 0, 8);
FIELD(norsim_status, warnings, 8, 8);
FIELD(norsim_status, failed, 16, 1);
FIELD(norsim_status, stop, 17, 1);
FIELD(norsim_status, state, 24, 8);
FIELD(norsim_status, command, 32, 8);
FIELD(norsim_status, violation, 40, 8);

SIZE(norsim_margin, 48);
FIELD(norsim_margin, name, 0, 8);
FIELD(norsim_margin, is_maximum, 8, 1);
FIELD(norsim_margin, limit_ps, 16, 8);
FIELD(norsim_margin, count, 24, 8);
FIELD(norsim_margin, tightest_ps, 32, 8);
FIELD(norsim_margin, tightest_at_ps, 40, 8);

SIZE(norsim_coverage, 24);
FIELD(norsim_coverage, group, 0, 8);
FIELD(norsim_coverage, name, 8, 8);
FIELD(norsim_coverage, count, 16, 8);

SIZE(norsim_part_info, 56);
FIELD(norsim_part_info, name, 0, 8);
FIELD(norsim_part_info, vendor, 8, 8);
FIELD(norsim_part_info, supply, 16, 8);
FIELD(norsim_part_info, bus_width, 24, 8);
FIELD(norsim_part_info, module, 32, 8);
FIELD(norsim_part_info, size_bytes, 40, 4);
FIELD(norsim_part_info, sectors, 44, 4);
FIELD(norsim_part_info, access_ps, 48, 8);

SIZE(norsim_option_info, 40);
FIELD(norsim_option_info, key, 0, 8);
FIELD(norsim_option_info, values, 8, 8);
FIELD(norsim_option_info, default_value, 16, 8);
FIELD(norsim_option_info, meaning, 24, 8);
FIELD(norsim_option_info, at_start_only, 32, 1);

SIZE(norsim_id_info, 32);
FIELD(norsim_id_info, id, 0, 8);
FIELD(norsim_id_info, severity, 8, 4);
FIELD(norsim_id_info, cause, 16, 8);
FIELD(norsim_id_info, fix, 24, 8);

/* The library allocates these two, so they may grow at their ends. */
FIELD(norsim_message, severity, 0, 4);
FIELD(norsim_message, time_ps, 8, 8);
FIELD(norsim_message, instance, 16, 8);
FIELD(norsim_message, id, 24, 8);
FIELD(norsim_message, text, 32, 8);
FIELD(norsim_message, line, 40, 8);

FIELD(norsim_outputs, dq, 0, 2);
FIELD(norsim_outputs, dq_unknown, 2, 2);
FIELD(norsim_outputs, dq_driven, 4, 2);
FIELD(norsim_outputs, dq_valid, 6, 1);
FIELD(norsim_outputs, ready, 8, 4);
FIELD(norsim_outputs, ready_unknown, 12, 1);
FIELD(norsim_outputs, clock_matters, 13, 1);
FIELD(norsim_outputs, status_revision, 16, 4);
FIELD(norsim_outputs, next_ps, 24, 8);
FIELD(norsim_outputs, limit_ps, 32, 8);
/* NOLINTEND(bugprone-sizeof-expression) */
