/* One device: the layers below, wired together. */
#ifndef NOR_DEVICE_DEVICE_H
#define NOR_DEVICE_DEVICE_H

#include "bus/whole_read.h"
#include "device/options.h"
#include "device/state_file.h"
#include "formats/trace.h"

enum { NOR_MOST_SIBLINGS = 8 };

/* The chips of one norsim_map, which save together. */
struct siblings {
    norsim_device *devices[NOR_MOST_SIBLINGS];
    unsigned count;
    const struct claim *dump; /* of the whole bus; the first chip writes it */
};

struct norsim_device {
    struct bus bus;
    struct chip chip;
    struct part *part;
    struct log log;
    struct settings settings;
    norsim_run *run;
    struct member *member;
    const struct claim *dump;
    const struct claim *trace;
    struct trace_file trace_file;
    struct state_file state_file;
    struct read_timing read_timing;  /* of norsim_read */
    const struct siblings *siblings; /* NULL outside a map */
    uint16_t unknown_bits;           /* of the last norsim_read */
    bool owns_run;
    bool finished;
};

static inline int64_t nor_bounded_time(uint64_t time_ps)
{
    return time_ps < NOR_END_OF_TIME ? (int64_t)time_ps : NOR_END_OF_TIME;
}

/* ---- device.c ---- */

/* As norsim_open, with these options in place of the configuration's and the run's. */
norsim_device *nor_device_open(const norsim_config *config, const struct assignments *given);

/* Frees an open device as one that did not open: it writes nothing. */
void nor_device_refuse(norsim_device *device);

/* ---- catalogue.c ---- */

/* NULL, after a message, if there is no such part in this package. */
struct part *nor_choose_part(const char *name, norsim_package package, struct log *log);

/* ---- cycles.c ---- */

/* Call when a figure has changed. */
void nor_cycles_retime(norsim_device *device);

/* norsim_read, without the short way of bus/whole_read.h. */
uint16_t nor_cycles_read_by_pins(norsim_device *device, uint32_t address);

/* ---- contents.c ---- */

/* Fills the array from the state file or else the image. False after a message. */
bool nor_contents_open(norsim_device *device, const char *image);

/* Writes the dump and the state file. */
void nor_contents_save(norsim_device *device);

/* False, after a message, unless `address` counts one of the part's locations. */
bool nor_is_in_range(norsim_device *device, const char *call, uint32_t address, bool byte_wide);

#endif
