/*
 * A device wires the layers below together, and gives them options and files. Every device belongs
 * to a run, which stands for one simulation: its arguments, the files in use and the results. A map
 * is several devices of one run, side by side on a CPU's bus.
 */
#ifndef NOR_DEVICE_DEVICE_H
#define NOR_DEVICE_DEVICE_H

#include "base/file_index.h"
#include "bus/bus.h"
#include "chip/chip.h"
#include "chip/guard.h"
#include "conduct/conduct.h"
#include "device/scoreboard.h"
#include "formats/image/image.h"
#include "formats/report/report.h"
#include "formats/trace.h"

/* ---- assignments.c: options as they were given ---- */

#define NOR_OPTIONS_VARIABLE "NORSIM_OPTIONS"

enum option_source { FROM_TEXT, FROM_ENVIRONMENT, FROM_ARGUMENT };

struct assignment {
    enum option_source source;
    char *given;          /* for messages; it also holds the three strings below */
    const char *instance; /* NULL: any */
    const char *key;
    const char *value;  /* NULL without an equals sign */
    bool matched;       /* some instance has taken it */
    bool quote_is_open; /* it ran to the end of the text, and has no value */
};

struct assignments {
    struct assignment *list;
    size_t count;
};

/* Each returns false when out of memory. */
bool nor_assignments_add_text(struct assignments *assignments, const char *text);
bool nor_assignments_add_environment(struct assignments *assignments);
bool nor_assignments_add_copy(struct assignments *assignments, const struct assignment *original);

/* Ignores an argument that does not start with +norsim. */
bool nor_assignments_add_argument(struct assignments *assignments, const char *argument);

/* Adds the arguments for every instance, and then those for this one. */
bool nor_assignments_add_matching(struct assignments *assignments, struct assignments *arguments,
                                  const char *instance);

/* Adds only the arguments that name this instance. */
bool nor_assignments_add_for_instance(struct assignments *assignments,
                                      struct assignments *arguments, const char *instance);

/* Returns the last value of this key, or `otherwise` if it has none. An empty value gives NULL. */
const char *nor_assignments_find(const struct assignments *assignments, const char *key,
                                 const char *otherwise);

void nor_assignments_free(struct assignments *assignments);

/*
 * Recognises a mistyped prefix, as in +norsim_waive=tWP or --norsim.flash.waive=tWP. Returns what
 * follows the prefix and sets `key`, or returns NULL for any other argument.
 */
const char *nor_assignments_after_wrong_prefix(const char *argument, struct phrase *key);

/* ---- options.c: one table for the parser, `norsim options` and the manual ---- */

enum byte_order { BYTE_ORDER_LITTLE, BYTE_ORDER_BIG };
enum seed_scope { SEED_SCOPE_SHARED, SEED_SCOPE_INSTANCE };
enum narrow_write { NARROW_WRITE_ONES, NARROW_WRITE_REPEAT, NARROW_WRITE_STROBES };
enum fill { FILL_ERASED, FILL_PATTERN };
enum max_clock { MAX_CLOCK_FAST, MAX_CLOCK_SLOW };

/* The part and the files are not here: they are looked up once, by nor_assignments_find. */
enum diagrams { DIAGRAMS_YES, DIAGRAMS_NO };

struct settings {
    struct log_rules rules;
    struct behaviour behaviour;
    struct board board;
    int64_t overrides_ps[TIMING_PARAMETER_COUNT]; /* TIMING_ABSENT: as in the datasheet */
    bool *protect; /* per sector. It is set only at the start, so copies may share it */
    unsigned seed_scope;
    unsigned max_clock;
    unsigned diagrams;
    unsigned image_format;
    unsigned image_address;
    struct image_lane image_lane;
    unsigned byte_order;
    unsigned narrow_write;
    uint64_t image_base;
    unsigned fill;
    struct guarded_ranges guarded;
    int64_t time_limit_ps; /* NOR_NEVER: none */
    int64_t cycle_ps;
};

/* What options are checked against, and applied to. */
struct option_target {
    const struct part *part;
    const struct geometry *geometry;
    struct log *log;
    bool at_start;
    struct settings *settings;
    struct faults *faults;
};

/* Like nor_id_find, but it also knows the symbols of this part's datasheet. */
enum message_id nor_find_id_of_part(const struct part *part, const char *name);

void nor_options_set_defaults(struct settings *settings);

/* Stops with a fatal message at the first bad option. The options before it have been applied. */
bool nor_options_apply(const struct option_target *target, const struct assignments *assignments);

/* ---- sandbox.c ---- */

struct sandbox {
    char *folder;             /* absolute; NULL outside a sandbox */
    struct assignments asked; /* by NORSIM_OPTIONS */
    const struct chip *chip;
    struct listener listener;
    /* Programs at index 0 and erases at 1, numbered as the selector `nth` counts them. */
    uint64_t started[2];
    uint64_t number_in_die[NOR_MOST_DIES][2];
    struct report_sandbox facts;
};

/* Does nothing unless `given` has the option. False when out of memory. */
bool nor_sandbox_open(struct sandbox *sandbox, const struct assignments *given);
void nor_sandbox_free(struct sandbox *sandbox);

/* The struct must not move afterwards. */
void nor_sandbox_watch(struct sandbox *sandbox, struct chip *chip);

/* Call with options that take effect after those of NORSIM_OPTIONS. */
void nor_sandbox_note_overrides(struct sandbox *sandbox, const struct assignments *later);

enum file_access { ACCESS_READ, ACCESS_WRITE, ACCESS_UPDATE };

/* The file to use in place of `path`, for the caller to free. NULL after a message. */
char *nor_sandbox_path(struct sandbox *sandbox, const char *path, enum file_access access,
                       struct log *log);

/* A name that no other run has, for the caller to free. NULL when out of memory. */
char *nor_sandbox_name_report(const struct sandbox *sandbox);

bool nor_sandbox_holds(const struct sandbox *sandbox, const char *path);

/* ---- The run ---- */

enum file_role {
    FILE_ROLE_IMAGE,
    FILE_ROLE_DUMP,
    FILE_ROLE_STATE,
    FILE_ROLE_STATE_IN,
    FILE_ROLE_PART,
    FILE_ROLE_TRACE,
    FILE_ROLE_REPORT,
    FILE_ROLE_COUNT
};

/* A file that is in use. Only a trace or a report has several users. */
struct file_use {
    struct file_use *next;
    char *name;    /* as it was given */
    char *path;    /* absolute, since the program may change its directory */
    size_t number; /* in the order of use */
    long process;  /* only this process may write the file */
    enum file_role role;
    const struct run_entry *owner;
    FILE *trace;
    FILE *replaced;   /* the old file that a trace or report has replaced, kept open */
    bool in_conflict; /* the file has another use as well, and must not be written */
};

/* What a run keeps of a device, even if the device failed to open or has been closed. */
struct run_entry {
    struct run_entry *next;
    char *name;
    norsim_device *device;
    const struct file_use *report;
    struct kept_messages kept;
    uint64_t start_ps; /* how far its clock may run ahead while the simulator is at time 0 */
    struct image_lane lane;
    const struct run_entry *previous_lane; /* the `last_lane` before this one */
    bool failed;
    bool refused;                   /* it did not open */
    struct report_instance results; /* its name is NULL until the device has finished */
};

struct norsim_run {
    struct log log;
    struct log_group logs;
    struct kept_messages kept;
    struct assignments environment;
    struct assignments arguments;
    struct run_entry *entries;
    struct run_entry **last_entry;
    struct run_entry **awaited; /* the entries before this do not hold up the saving of all */
    struct file_use *file_uses; /* the latest first */
    struct file_index files[FILE_ROLE_COUNT];
    const struct file_use *inputs_refreshed_at; /* the latest use at that time */
    bool was_refreshed_for_end;
    const struct run_entry *last_lane; /* the latest flash with `image_lane` and a state file */
    bool saves_together;               /* the state files of all its devices are replaced as one */
    bool is_recorded; /* its devices replay a recording, and learn their contents from it */
    bool has_results; /* a device has finished */
    bool never_began; /* a fatal message came at time 0, so no contents are saved */
    bool finished;
};

/* ---- run.c ---- */

/* NULL when out of memory. */
struct run_entry *nor_run_join(norsim_run *run, const char *name);

/* Adds the options of an instance, in rising order of precedence. False when out of memory. */
bool nor_run_gather_options(norsim_run *run, const char *own_options, const char *instance,
                            struct assignments *given);

/* Gives the `environment` note, if the variable has any options. */
void nor_run_note_environment(const norsim_run *run, const struct assignments *given,
                              struct log *log);

/* Writes the reports and closes the traces, once. False if the run has failed. */
bool nor_run_conclude(norsim_run *run);

/* Concludes and frees a run that has no unfinished device. */
void nor_run_free(norsim_run *run);

/* ---- file_uses.c ---- */

/* Records a use. Returns NULL, after a message, on a conflict or if an output is not writable. */
const struct file_use *nor_run_use_file(norsim_run *run, const struct run_entry *entry,
                                        enum file_role role, const char *path, struct log *log);

/* Returns false, after a message, if a dump to this file would overwrite another of the run's. */
bool nor_run_may_dump(norsim_device *device, const char *path);

/* The same for a state file that is about to be saved. */
bool nor_run_may_save(norsim_run *run, const struct file_use *state, nor_failure *failure);

/* Sets `in_conflict`, after a message, for each report that has become another file of the run. */
void nor_run_check_reports(norsim_run *run);

/* Whether this is a forked child of the process that opened the file. Accepts NULL. */
bool nor_file_use_is_inherited(const struct file_use *use);

void nor_run_close_traces(norsim_run *run);
void nor_run_free_file_uses(norsim_run *run);

/* ---- results.c ---- */

/* Keeps what the report needs of a device that has finished. */
void nor_results_keep(struct run_entry *entry);
void nor_results_write_report(norsim_run *run, const struct file_use *use);
void nor_results_free(struct run_entry *entry);

/* ---- The device and the map ---- */

/* The `state` and `state_in` options of one device. */
struct state_file {
    struct state_chip chip;       /* also used by snapshots */
    const struct file_use *own;   /* NULL without `state` */
    const struct file_use *input; /* NULL without `state_in` */
    bool is_loaded;               /* from either file, so the image is not needed */
    struct state_set set;         /* its place, if it is FILE.k of a map's state=FILE */
    bool is_behind;        /* the chip began with more than the file holds, such as an image */
    uint64_t file_digest;  /* of the file as it was loaded, or 0 */
    uint64_t start_digest; /* of the chip as the run began */
    enum { SAVE_NOT_READY, SAVE_READY, SAVE_OVER } save;
    norsim_device *next;                       /* in the group that is saved together */
    norsim_device *first_on_bus, *next_on_bus; /* among that group */
    const char *other_work; /* in the first on a bus: one of its files that another run has saved */
    struct stored_state file; /* it has a path only if it is to be saved */
    bool bus_has_changed;     /* this run has changed a chip of the same bus */
    char *conflict_path;
};

enum { NOR_MAP_MAX_CHIPS = 8 };

/* The chips of one norsim_map, which save together. */
struct map_chips {
    norsim_device *devices[NOR_MAP_MAX_CHIPS];
    unsigned count;
    const struct file_use *dump; /* of the whole bus; the first chip writes it */
};

/* The pulse of ADV# that begins each cycle on a multiplexed bus. */
struct address_timing {
    int64_t pulse_ps;
    int64_t hold_ps;
};

/* For norsim_read in synchronous mode. */
struct burst_timing {
    int64_t select_ps; /* from CE# to AVD# */
    int64_t setup_ps;  /* from then to the latching edge */
    int64_t active_ps; /* the least time for each level of CLK */
    int64_t idle_ps;
    int64_t latency_ps;
};

struct write_timing {
    int64_t setup_ps;
    int64_t pulse_ps;
    int64_t hold_ps;
    int64_t idle_ps;
};

struct norsim_device {
    struct bus bus;
    struct chip chip;
    struct conduct conduct;
    struct guard guard;
    struct scoreboard scoreboard;
    struct sandbox sandbox;
    struct part *part;
    struct log log;
    struct settings settings;
    norsim_run *run;
    struct run_entry *entry;
    const struct file_use *image;
    const struct file_use *dump;
    const struct file_use *trace;
    struct trace_file trace_file;
    struct state_file state_file;
    struct read_timing read_timing;   /* of norsim_read */
    int64_t deselect_ps;              /* its recovery time, without what `cycle_time` adds */
    struct write_timing write_timing; /* of norsim_write */
    struct address_timing address_timing;
    struct burst_timing burst_timing;
    const struct map_chips *map_chips; /* NULL outside a map */
    uint16_t unknown_bits;             /* of the last norsim_read */
    unsigned late_reads;               /* since the time limit */
    bool owns_run;
    bool finished;
};

static inline int64_t nor_bounded_time(uint64_t time_ps)
{
    return time_ps < NOR_END_OF_TIME ? (int64_t)time_ps : NOR_END_OF_TIME;
}

/* Chip 0 has the low-order lane. */
struct norsim_map {
    struct map_chips chips;
    norsim_run *run;
    bool owns_run;
    unsigned bus_bytes;
    unsigned lane_bytes;
    uint64_t size_bytes;
    uint64_t unknown_bits; /* of the last read */
    bool powered;
};

/* ---- device.c ---- */

/*
 * The first half of norsim_open: a device with its part and options, but no contents yet. `given`,
 * unless it is NULL, replaces the options of the configuration and the run. `lane` is its place in
 * a map.
 */
norsim_device *nor_device_create(const norsim_config *config, const struct assignments *given,
                                 struct bus_lane lane);

/* The second half, after nor_state_files_load: loads the image if need be, and powers up. */
bool nor_device_start(norsim_device *device);

/* Frees a device, and records that it failed to open. It writes no files. */
void nor_device_refuse(norsim_device *device);

/* ---- catalogue.c ---- */

/* NULL, after a message, if there is no such part in this package. */
struct part *nor_choose_part(const char *name, norsim_package package, struct log *log);

/* Reads a part file once more for its warnings, which must wait for `waive` and `strict`. */
void nor_warn_of_doubts(const char *name, struct log *log);

/* ---- pins.c: the pin-level API ---- */

void nor_device_report_end_of_time(norsim_device *device);

/* ---- bus_api.c ---- */

/* The two halves of norsim_power_cycle. The second ends when the part may be read and written. */
void nor_supply_switch_off(norsim_device *device);
void nor_supply_switch_on(norsim_device *device);

/* Call when a timing parameter has changed. */
void nor_bus_api_retime(norsim_device *device);

/* norsim_read, without the bypass for plain array reads. */
uint16_t nor_bus_api_read_by_pins(norsim_device *device, uint32_t address);

/* ---- contents.c ---- */

/* Writes the dump and the state file. */
void nor_contents_save(norsim_device *device);

/* False, after a message, unless `address` counts one of the part's locations. */
bool nor_is_in_range(norsim_device *device, const char *call, uint32_t address, bool byte_wide);

/* ---- images.c: a device's images and dumps. Each function returns false after a message ---- */

/* Lays an image over the array. `observer`, unless NULL, is shown each run that is stored. */
bool nor_images_load(norsim_device *device, const char *path, nor_image_store_fn *observer,
                     void *context);

/* Warns if BYTE# is low though the lane is 16 bits wide. Pins are not known when an image loads. */
void nor_images_check_lane(norsim_device *device);

/* Refuses a dump that cannot be written in its format, before the run has been spent. */
bool nor_images_check_dump(norsim_device *device, const char *path);

/* Dumps a whole bus, where chips[K] is lane K. Lane 0 gives the options and the log. */
bool nor_images_dump_lanes(norsim_device *const chips[], const char *path);

/* What the extension chooses for a dump of this device, or NOR_IMAGE_AUTO. */
enum image_format nor_images_format_of_path(const norsim_device *device, const char *path);

/* The width of this chip's lane in an image: 1 or 2. */
unsigned nor_images_word_bytes(const norsim_device *device);

/* Shows the observer each page that holds data, without the erased bytes at its two ends. */
void nor_images_show_contents(norsim_device *device, nor_image_store_fn *observer, void *context);

/* ---- state_file.c ---- */

/*
 * Loads the state files of these devices if they exist, or else their `state_in`. `shared` holds
 * the options of their map, and is NULL outside one. Returns false after a message.
 */
bool nor_state_files_load(norsim_device *const devices[], unsigned count,
                          const struct assignments *shared);

/* Call once every device is open. False, after a message, if lanes hold a mixture of two runs. */
bool nor_state_files_check_lanes(norsim_run *run);

/* Call once the image and the options have had their effect. */
void nor_state_file_begin(norsim_device *device);

/* The file is written once every device that saves together with this one has made this call. */
void nor_state_file_save(norsim_device *device);

/* ---- map.c ---- */

/* Brings every chip to the latest of their times, and switches all off if one has lost power. */
void nor_map_synchronise(norsim_map *map);

/* False, after a message, unless the access has 1 to 8 bytes, all of them inside the map. */
bool nor_map_is_valid(norsim_map *map, const char *call, uint64_t address, unsigned bytes);

/* The bit position of the byte at `offset` within a value that is `bytes` wide. */
unsigned nor_map_shift(const norsim_map *map, uint64_t offset, unsigned bytes);

#endif
