/* Time, in picoseconds. */
#ifndef NOR_BASE_TIME_UNITS_H
#define NOR_BASE_TIME_UNITS_H

#include <stdint.h>

/* Times are signed, because a setup or hold time is a difference that can be negative. */
#define NOR_NS INT64_C(1000)
#define NOR_US (1000 * NOR_NS)
#define NOR_MS (1000 * NOR_US)
#define NOR_S (1000 * NOR_MS)
#define NOR_NEVER INT64_MAX
/* Time stops at NOR_END_OF_TIME, after 26 days, so that no sum or difference of times overflows. */
#define NOR_END_OF_TIME (INT64_C(1) << 61)
#define NOR_LONG_AGO (-2 * NOR_END_OF_TIME)

static inline int64_t nor_earlier(int64_t a_ps, int64_t b_ps)
{
    return a_ps < b_ps ? a_ps : b_ps;
}

static inline int64_t nor_later(int64_t a_ps, int64_t b_ps)
{
    return a_ps > b_ps ? a_ps : b_ps;
}

#endif
