/*
 * norsim: a parallel NOR flash model with AC timing checks.
 *
 * Open a device, then drive it in one of two ways:
 *   - by its pins, from a simulator or a C++ harness (norsim_set_pins, norsim_advance);
 *   - by whole bus cycles, from a flash driver (norsim_read, norsim_write, norsim_wait).
 * A norsim_map gives a driver the bus of a CPU instead: byte addresses, and chips side by side.
 *
 * Time is in picoseconds and never runs backwards: a time in the past means "now".
 * A call that is refused with a NORSIM_FATAL message changes nothing.
 * The library has no global state, never prints and never exits. Devices that share no
 * norsim_run may be used from different threads.
 */
#ifndef NORSIM_H
#define NORSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

#define NORSIM_VERSION "0.3.0"

#define NORSIM_NS UINT64_C(1000)
#define NORSIM_US UINT64_C(1000000)
#define NORSIM_MS UINT64_C(1000000000)
#define NORSIM_S UINT64_C(1000000000000)
#define NORSIM_NEVER UINT64_MAX

typedef struct norsim_device norsim_device;
typedef struct norsim_run norsim_run;
typedef struct norsim_map norsim_map;
typedef struct norsim_snapshot norsim_snapshot;

/* ---- Messages ---- */

typedef enum norsim_severity {
    NORSIM_NOTE,    /* information, such as the summary */
    NORSIM_WARNING, /* probably a mistake, but the run still passes */
    NORSIM_ERROR,   /* a broken rule */
    NORSIM_FATAL    /* bad set-up or input: the run cannot go on */
} norsim_severity;

/* The strings last until the callback returns. */
typedef struct norsim_message {
    norsim_severity severity;
    uint64_t time_ps;
    const char *instance;
    const char *id;   /* "tWP", "bad-sequence" */
    const char *text; /* what happened and what the part needs */
    const char *line; /* all of the above as one line, without a newline */
} norsim_message;

/* The callback must not call back into the device. */
typedef void norsim_message_fn(void *context, const norsim_message *message);

/* ---- Life cycle ---- */

typedef enum norsim_package {
    NORSIM_ANY_PACKAGE,
    NORSIM_TSOP48,
    NORSIM_TSOP40,
    NORSIM_FBGA48,
    NORSIM_FBGA80,
    NORSIM_TSOP56_J3,
    NORSIM_DIP32, /* and PLCC32 */
    NORSIM_TSOP32,
    NORSIM_TSOP32_REVERSE,
    NORSIM_TSOP40_5V,
    NORSIM_TSOP48_X8,
    NORSIM_SO44_X8,
    NORSIM_SO44,
    NORSIM_TSOP48_REVERSE,
    NORSIM_TSOP48_X16,
    NORSIM_FBGA48_X16,
    NORSIM_TSOP56,
    NORSIM_BGA64,
    NORSIM_EASYBGA64,
    NORSIM_EASYBGA64_MUX,
    NORSIM_EASYBGA64_J3,
    NORSIM_EASYBGA64_J3_256,
    NORSIM_WFBGA48,
    NORSIM_FBGA56
} norsim_package;

/* Only `part` is required; zero is the default for the rest. */
typedef struct norsim_config {
    const char *part;       /* a name from `norsim parts`, an ordering code, or FILE.part */
    const char *image;      /* file with the initial contents */
    const char *options;    /* "key=value key=value" */
    const char *name;       /* instance path, for messages and plusargs */
    norsim_package package; /* refuse a part that does not come in this package */
    norsim_run *run;
    norsim_message_fn *on_message;
    void *context;
} norsim_config;

/* Returns NULL after a NORSIM_FATAL message that names the cause. */
norsim_device *norsim_open(const norsim_config *config);

/*
 * Ends the device's run: settles the last pin change, writes its files and gives the summary.
 * Returns false if the run has failed. The counts and the array can still be read afterwards.
 */
bool norsim_finish(norsim_device *device, uint64_t time_ps);

/* Finishes the device if that has not been done, and frees it. Accepts NULL. */
void norsim_close(norsim_device *device);

/* Changes options during the run. Returns false, after a NORSIM_FATAL message, on bad text. */
bool norsim_set(norsim_device *device, const char *options);

/* Arms a fault, such as "program-fail address=0x1000". Bad text is handled as in norsim_set. */
bool norsim_inject(norsim_device *device, const char *fault);

/*
 * A run ties the devices of one simulation together: they take the +norsim.* arguments of its
 * command line, share report and trace files, and cannot overwrite each other's other files.
 * `on_message` gets the messages that belong to no device. Returns NULL when out of memory.
 */
norsim_run *norsim_run_open(int argc, const char *const *argv, norsim_message_fn *on_message,
                            void *context);

/*
 * Call this once every device is open. Returns false, after a message, if an argument matched no
 * instance, or if another run saved the state files of chips with an `image_lane` while they were
 * being loaded.
 */
bool norsim_run_check(norsim_run *run);

/*
 * Finishes every device and writes the reports. The state files are saved together or not at all.
 * Returns false if the exit status should be non-zero.
 */
bool norsim_run_finish(norsim_run *run, uint64_t time_ps);

/* Finishes the run if that has not been done, and frees it. Close its devices first. */
void norsim_run_close(norsim_run *run);

/* ---- Pins ---- */

enum norsim_pin {
    NORSIM_CE_N = 1 << 0,
    NORSIM_OE_N = 1 << 1,
    NORSIM_WE_N = 1 << 2,
    NORSIM_RESET_N = 1 << 3,
    NORSIM_BYTE_N = 1 << 4,
    NORSIM_WP_N = 1 << 5,
    NORSIM_ACC = 1 << 6,
    NORSIM_AVD_N = 1 << 7,
    NORSIM_VCC = 1 << 8,
    NORSIM_CLK = 1 << 9,
    NORSIM_IDLE = NORSIM_CLK - 1, /* powered and deselected: all the above are high except CLK */

    /* On an Intel J3, NORSIM_CE_N is CE0. It acts as a plain CE# while these two are low. */
    NORSIM_CE1 = 1 << 10,
    NORSIM_CE2 = 1 << 11,
    NORSIM_RP_N = NORSIM_RESET_N,
    NORSIM_VPEN = NORSIM_WP_N,

    /* On an Intel P30 or G18. VPP is high while it is above its lockout level. */
    NORSIM_RST_N = NORSIM_RESET_N,
    NORSIM_ADV_N = NORSIM_AVD_N,
    NORSIM_VPP = NORSIM_ACC
};

/*
 * Pins that the part lacks are ignored, and so are the levels of unknown bits. A part with a
 * multiplexed bus takes A15-A0 from `dq`.
 */
typedef struct norsim_pins {
    uint32_t address;         /* A0 is bit 0; a byte mode's A-1 is bit 15 of dq */
    uint32_t address_unknown; /* bits that are X or Z */
    uint16_t dq;              /* may be the resolved bus, the model's own output included */
    uint16_t dq_unknown;      /* bits that are X or Z */
    uint16_t dq_floating;     /* of those, the bits that are Z */
    uint16_t high;            /* norsim_pin bits that are high */
    uint16_t unknown;         /* norsim_pin bits that are X or Z */
} norsim_pins;

typedef enum norsim_level { NORSIM_LOW, NORSIM_HIGH, NORSIM_FLOATING } norsim_level;

/* An unknown output carries the complement of its right value, for two-state simulators. */
typedef struct norsim_outputs {
    uint16_t dq;
    uint16_t dq_unknown; /* driven bits that are X */
    uint16_t dq_driven;
    bool dq_valid;
    norsim_level ready; /* RY/BY#, STS, RDY or WAIT */
    bool ready_unknown;
    bool clock_matters;       /* while false, a change of CLK alone need not be passed on */
    uint32_t status_revision; /* changes when the result of norsim_get_status does */
    uint64_t next_ps;         /* call norsim_advance with this time, unless pins change first */
    uint64_t limit_ps;        /* `time_limit`, or NORSIM_NEVER; call norsim_advance then too */
} norsim_outputs;

/*
 * Sets the input pins from `time_ps` on, and returns the outputs just after that instant. The
 * returned pointer is the same for the life of the device.
 *
 * Calls with the same time are one event, and only the last call counts. The model checks the
 * event, and carries out a write, once time has moved on. If that is urgent, `next_ps` asks for
 * another call.
 */
const norsim_outputs *norsim_set_pins(norsim_device *device, uint64_t time_ps,
                                      const norsim_pins *pins);

/*
 * Returns what a flop clocked at `time_ps` captures: the outputs on arrival at that time, before
 * pins change in it. Any step is allowed, and a long one costs no more than a short one.
 *
 * Pins may still be set for `time_ps - 1` afterwards. An event-driven simulator uses that to show
 * each output at the very end of the step before `next_ps`, so that it cannot race a clock edge.
 */
const norsim_outputs *norsim_advance(norsim_device *device, uint64_t time_ps);

/* Tells the model that the controller captures DQ at this time. Invalid data is an error. */
void norsim_sample(norsim_device *device, uint64_t time_ps);

/*
 * From `time_ps` on, the controller or another chip drives these bits of DQ. The `contention` and
 * `turnaround` checks need this, since the levels in norsim_pins do not show who drives them.
 */
void norsim_host_drives(norsim_device *device, uint64_t time_ps, uint16_t mask);

/* Switches the supply. The part is powered while this is on and NORSIM_VCC is high. */
void norsim_power(norsim_device *device, uint64_t time_ps, bool on);

/*
 * Applies or removes a high voltage: VID on "A9", "OE" or "RESET", VACC on "ACC", or VPPH on "VPP".
 * Returns false, after a message, for any other pin.
 */
bool norsim_high_voltage(norsim_device *device, uint64_t time_ps, const char *pin, bool on);

/* ---- Bus cycles ---- */

/*
 * Each call drives the pins through one legal cycle and moves time on. Addresses count words on
 * a 16-bit bus and bytes on an 8-bit one.
 *
 * Once `time_limit` has been reached, the run has failed, and the chip leaves the bus so that a
 * driver's polling loops end. Writes are dropped, the chip counts as ready, and reads give all ones
 * and all zeros in turn, eight at a time.
 */
uint16_t norsim_read(norsim_device *device, uint32_t address);
void norsim_write(norsim_device *device, uint32_t address, uint16_t data);
void norsim_wait(norsim_device *device, uint64_t duration_ps);

/*
 * Waits until no program or erase is running, and returns false if one is still running after
 * `limit_ps`. With a limit of NORSIM_NEVER, it returns false as soon as the operation has failed or
 * is known to hang.
 */
bool norsim_wait_ready(norsim_device *device, uint64_t limit_ps);

/*
 * Sets NORSIM_RESET_N, NORSIM_BYTE_N, NORSIM_WP_N or NORSIM_ACC between cycles. Their other names,
 * such as NORSIM_VPEN and NORSIM_VPP, work too.
 */
void norsim_set_pin(norsim_device *device, enum norsim_pin pin, bool high);

uint64_t norsim_now(const norsim_device *device);

/* Pulses RESET#, and waits until the part has recovered. Fatal on a part without that pin. */
void norsim_reset(norsim_device *device);

/* Switches the supply off and on again, and waits until the part may be used. */
void norsim_power_cycle(norsim_device *device);
bool norsim_is_powered(const norsim_device *device);

/*
 * Returns the level of RY/BY# with a pull-up, even for a part that lacks the pin. Like the pin, it
 * still shows ready for tBUSY after a command.
 */
bool norsim_is_ready(const norsim_device *device);

/* Whether the latest program or erase ended in an error, was refused, or was cut short. */
bool norsim_operation_failed(const norsim_device *device);

/* The bits that were X or floating in the latest norsim_read. See the option `undefined=x`. */
uint16_t norsim_unknown_bits(const norsim_device *device);

/* ---- Sectors ---- */

/*
 * Sectors are numbered from address 0, and norsim_get_part says how many there are. Addresses and
 * sizes count bytes. An argument out of range is an error, after which norsim_sector_at returns
 * UINT32_MAX and the other functions return 0.
 */
uint32_t norsim_sector_at(norsim_device *device, uint32_t byte_address);
uint32_t norsim_sector_start(norsim_device *device, uint32_t sector);
uint32_t norsim_sector_size(norsim_device *device, uint32_t sector);
uint32_t norsim_sector_erase_count(norsim_device *device, uint32_t sector);

/* Whether a protection bit or a pin currently keeps the sector from being changed. */
bool norsim_sector_is_protected(norsim_device *device, uint32_t sector);

/* ---- Snapshots ---- */

/* Copies everything that a state file would hold. Returns NULL after a NORSIM_FATAL message. */
norsim_snapshot *norsim_snapshot_take(norsim_device *device);

/*
 * Cycles the power, and restores the chip and its random number generator to the snapshot. Returns
 * false, after a NORSIM_FATAL message, if the snapshot is of a different chip.
 */
bool norsim_snapshot_restore(norsim_device *device, const norsim_snapshot *snapshot);

/* Accepts NULL. A snapshot may outlive its device. */
void norsim_snapshot_free(norsim_snapshot *snapshot);

/* ---- Chips on a CPU's bus ---- */

/*
 * Opens 1, 2, 4 or 8 chips side by side on a bus of up to 8 bytes. Each chip has a lane of one or
 * two bytes, and chip 0 has the low-order lane. An x8/x16 part on a one-byte lane is in byte mode.
 *
 * The chips share their time, supply, image and dump. If there are several, they are named
 * NAME.chip0 and so on, and their state files FILE.0 and so on. Returns NULL after a NORSIM_FATAL
 * message.
 */
norsim_map *norsim_map_open(const norsim_config *config, unsigned chips, unsigned bus_bytes);

/* As norsim_finish and norsim_close, for every chip. */
bool norsim_map_finish(norsim_map *map);
void norsim_map_close(norsim_map *map);

/*
 * Reads or writes 1 to 8 bytes at any address, with one cycle for each bus word that the access
 * touches. The option `byte_order` gives the CPU's byte order, and `narrow_write` says what a write
 * puts on the rest of a bus word. An access outside the map is an error, and reads as all ones.
 */
uint64_t norsim_map_read(norsim_map *map, uint64_t byte_address, unsigned bytes);
void norsim_map_write(norsim_map *map, uint64_t byte_address, unsigned bytes, uint64_t value);
void norsim_map_wait(norsim_map *map, uint64_t duration_ps);

/* Returns one chip, or NULL if there is no such chip. Do not pass it to norsim_close. */
norsim_device *norsim_map_device(norsim_map *map, unsigned chip);

/* Returns the size of the whole map in bytes. */
uint64_t norsim_map_size(const norsim_map *map);

/* These work like the functions for one device, but on all the chips together. */
uint64_t norsim_map_now(const norsim_map *map);
uint64_t norsim_map_unknown_bits(const norsim_map *map);
bool norsim_map_is_ready(const norsim_map *map);
bool norsim_map_is_powered(const norsim_map *map);
void norsim_map_reset(norsim_map *map);
void norsim_map_power_cycle(norsim_map *map);
bool norsim_map_set(norsim_map *map, const char *options);
bool norsim_map_inject(norsim_map *map, const char *fault);
bool norsim_map_load(norsim_map *map, const char *path);
bool norsim_map_dump(norsim_map *map, const char *path);
norsim_snapshot *norsim_map_snapshot(norsim_map *map);
bool norsim_map_restore(norsim_map *map, const norsim_snapshot *snapshot);

/* ---- Back door ---- */

/*
 * These make no bus cycle and ignore protection. An address out of range is an error, and reads as
 * all ones.
 */
uint8_t norsim_peek8(norsim_device *device, uint32_t byte_address);
uint16_t norsim_peek16(norsim_device *device, uint32_t word_address);
void norsim_poke8(norsim_device *device, uint32_t byte_address, uint8_t value);
void norsim_poke16(norsim_device *device, uint32_t word_address, uint16_t value);

/* A failure returns false after a NORSIM_FATAL message, and changes neither array nor file. */
bool norsim_load(norsim_device *device, const char *path);
bool norsim_dump(norsim_device *device, const char *path);

/* ---- Scoreboard ---- */

/*
 * Compares the array with a value that the design has read from this address, or was asked to store
 * there. On a difference, these return false after a `data-mismatch` error that names the likely
 * cause. They make no bus cycle and take no time.
 */
bool norsim_check8(norsim_device *device, uint32_t byte_address, uint8_t value);
bool norsim_check16(norsim_device *device, uint32_t word_address, uint16_t value);
bool norsim_map_check(norsim_map *map, uint64_t byte_address, unsigned bytes, uint64_t value);

/* ---- Results ---- */

#define NORSIM_LABEL_CHARS 32

/* The labels are for a waveform viewer, and at most NORSIM_LABEL_CHARS long. */
typedef struct norsim_status {
    uint64_t errors; /* neither count includes waived messages */
    uint64_t warnings;
    bool failed;           /* the exit status should be non-zero */
    bool stop;             /* end the run now: a fatal message, on_error=stop or time_limit */
    const char *state;     /* "read", "erase suspended" */
    const char *command;   /* the last write, decoded: "unlock 1", "sector erase" */
    const char *violation; /* ids of the latest errors or warnings and a running number: "tWP #3" */
} norsim_status;

/* The labels last until the next call on the device. */
norsim_status norsim_get_status(const norsim_device *device);

/* Counts the messages with one id, even waived and unprinted ones. An unknown id is fatal. */
uint64_t norsim_count(norsim_device *device, const char *id);

/*
 * The same two functions for a map, with the counts summed over its chips. `state` and `command`
 * come from the first busy chip, or else from chip 0. `violation` is the latest of any chip.
 */
norsim_status norsim_map_get_status(const norsim_map *map);
uint64_t norsim_map_count(norsim_map *map, const char *id);

/* How close the bench came to one AC limit. */
typedef struct norsim_margin {
    const char *name; /* the symbol, and the case if there are two: "tOEH (polling)" */
    bool is_maximum;  /* the measured time must stay under the limit, not over it */
    int64_t limit_ps;
    uint64_t count; /* measurements; the two fields below mean nothing while it is 0 */
    int64_t tightest_ps;
    uint64_t tightest_at_ps;
} norsim_margin;

/* A coverage point: one thing that a bench can make this part do. */
typedef struct norsim_coverage {
    const char *group; /* "command", "state", "status", "corner" or "pins" */
    const char *name;
    uint64_t count;
} norsim_coverage;

/* Each fills in entry `index` of this part's list, and returns false past the end. */
bool norsim_get_margin(const norsim_device *device, size_t index, norsim_margin *margin);
bool norsim_get_coverage(const norsim_device *device, size_t index, norsim_coverage *coverage);

/* ---- Catalogue ---- */

typedef struct norsim_part_info {
    const char *name;
    const char *vendor;
    const char *supply;    /* "5 V" */
    const char *bus_width; /* "x8", "x16" or "x8/x16" */
    const char *module;    /* the wrapper with its pinout */
    uint32_t size_bytes;
    uint32_t sectors;
    uint64_t access_ps;
} norsim_part_info;

typedef struct norsim_option_info {
    const char *key;
    const char *values; /* "fail|stop|warn", "FILE" */
    const char *default_value;
    const char *meaning;
    bool at_start_only; /* norsim_set refuses it */
} norsim_option_info;

typedef struct norsim_id_info {
    const char *id;
    norsim_severity severity;
    const char *cause;
    const char *fix;
} norsim_id_info;

/* Each fills in entry `index` of its list, and returns false past the end. */
bool norsim_list_parts(size_t index, norsim_part_info *part);
bool norsim_list_options(size_t index, norsim_option_info *option);
bool norsim_list_ids(size_t index, norsim_id_info *id);

/* The strings of a built-in part last for ever, and those from a part file until norsim_close. */
void norsim_get_part(const norsim_device *device, norsim_part_info *part);

/* The version of the library in use. With a shared library, it may differ from NORSIM_VERSION. */
const char *norsim_version(void);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
