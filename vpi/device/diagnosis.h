/* The slips that could have given a check its wrong value, and the evidence for them. */
#ifndef NOR_DEVICE_DIAGNOSIS_H
#define NOR_DEVICE_DIAGNOSIS_H

#include "device/device.h"

enum { MOST_LISTED = 3 };

enum slip_kind {
    SHOWN_INSTEAD, /* status or a table, in place of the array */
    INVALID_DATA,
    STALE_DATA,
    BYTES_SWAPPED,
    OTHER_CHIP,
    ADDRESS_STUCK,
    ADDRESS_SHIFTED,
    ADDRESS_OFF_BY_ONE,
    ADDRESS_CROSSED,
    DATA_REVERSED,
    LANE_STUCK,
    DATA_STUCK,
    DATA_CROSSED,
    SLIP_KINDS
};

struct slip {
    enum slip_kind kind;
    unsigned line; /* a bit of the address or data of a bus cycle; the first one of a lane */
    unsigned other_line;
    bool is_high; /* the level of a stuck line, or whether the address moves up */
    const norsim_device *other_chip;
    struct reading reading; /* for SHOWN_INSTEAD */
};

struct diagnosis {
    const norsim_device *device;
    const struct check *check;
    unsigned shift;         /* from a byte address to that of a bus cycle, as BYTE# is now */
    uint32_t locations;     /* a power of two */
    uint32_t last_location; /* that the chip was read at, or UINT32_MAX if that is not known */

    struct slip best[MOST_LISTED]; /* those with the most evidence */
    unsigned count;                /* may exceed MOST_LISTED */
    int evidence;
    bool is_contradicted;
};

static inline uint16_t nor_all_bits(unsigned bytes)
{
    return bytes == 1 ? 0xFF : 0xFFFF;
}

/* Tries only whether the chip showed status or a table, which holds whatever state its cells are
 * in. */
struct diagnosis nor_diagnosis_begin(const norsim_device *device, struct check *check);

/* Tries all the other slips. */
void nor_diagnosis_try_all(struct diagnosis *diagnosis);

/* Whether the first slip of `best` may be stated as the cause. */
bool nor_diagnosis_is_certain(const struct diagnosis *diagnosis);

/* The byte that the design gets in place of this one. */
uint32_t nor_slip_address(const struct diagnosis *diagnosis, const struct slip *slip,
                          uint32_t address);

#endif
