/*
 * The `state` and `state_in` options.
 *
 * Runs may share a state file, and none may undo another's work. So a run remembers the digests of
 * the file that it loaded and of the chip as it began. At the end it locks the file, and replaces
 * it only if it still has one of those digests. Otherwise the run fails, and its result is saved
 * under another name.
 *
 * The chips of one bus each hold a share of every word, so a change to any of their files counts as
 * a change to all. The files of a map also form a set: each records its place in the map and an id
 * of the save that wrote it, so that files from different saves are never loaded together.
 */
#include "device/device.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CONFLICT_FILES = 100000 };

static bool is_other_work(const struct state_file *state, uint64_t digest)
{
    return digest != state->start_digest && digest != state->file_digest;
}

/* ---- Loading ---- */

/* The files that one of the two options names, for one device or for all chips of a map. */
struct loading {
    norsim_device *const *devices;
    unsigned count;
    enum file_role role;
    const char *set_name;                         /* the map's FILE, or NULL */
    struct stored_state files[NOR_MAP_MAX_CHIPS]; /* a chip that loads none has no path */
    const struct stored_state *first, *first_of_set;
    unsigned files_in_set;
    nor_failure failure;
};

/* A chip that was given a file of its own is no part of the set. */
static bool is_in_set(const struct loading *load, unsigned chip)
{
    const char *path = load->files[chip].path;
    return load->set_name && strncmp(path, load->set_name, strlen(load->set_name)) == 0 &&
           strcmp(path + strlen(load->set_name), nor_phrase(".%u", chip).text) == 0;
}

/* Fails if FILE followed by `suffix` is a state file, which only another map can have saved. */
static bool check_no_other_map(struct loading *load, const char *suffix)
{
    char *other = nor_path_printf("%s%s", load->set_name, suffix);
    bool good = other ? !nor_is_state_file(other) ||
                            nor_fail(&load->failure, other, 0,
                                     "was saved by a map with a different number of chips, and "
                                     "this map has %u; give each map its own name for its state",
                                     load->count)
                      : nor_fail_errno(&load->failure, load->set_name, "open");
    free(other);
    return good;
}

static bool check_set(struct loading *load, unsigned chip)
{
    const struct stored_state *file = &load->files[chip];
    struct state_set set = file->found.set;
    if (set.chips > 0 && (set.chips != load->count || set.chip != chip))
        return nor_fail(
            &load->failure, file->path, 0,
            "was saved as chip %u of a map of %u, but is given to chip %u of a map of %u",
            (unsigned)set.chip, (unsigned)set.chips, chip, load->count);
    if (load->files_in_set++ == 0) {
        load->first_of_set = file;
        /* A map of one chip saves plain FILE, and a set from norsim 0.2 does not state its size. */
        bool starts_elsewhere = !file->stream && load->devices[chip]->state_file.input;
        return set.chips > 0 || starts_elsewhere ||
               check_no_other_map(load, file->stream ? nor_phrase(".%u", load->count).text : "");
    }
    return set.id == load->first_of_set->found.set.id ||
           nor_fail(&load->failure, file->path, 0,
                    "was not saved together with %.300s, so the set is a mixture of two runs; "
                    "bring back a whole set, or delete this one",
                    load->first_of_set->path);
}

static bool load_chip(struct loading *load, unsigned chip)
{
    struct stored_state *file = &load->files[chip];
    if (!file->stream && load->role == FILE_ROLE_STATE_IN) {
        errno = ENOENT;
        return nor_fail_errno(&load->failure, file->path, "open");
    }
    if (!file->stream != !load->first->stream) {
        snprintf(load->failure.text, sizeof load->failure.text,
                 "only one of %.400s and %.400s exists; bring back the other, or delete both. A "
                 "map with another number of chips needs its own name for its state",
                 load->first->path, file->path);
        return false;
    }
    if (file->stream &&
        !nor_state_read(file, &load->devices[chip]->state_file.chip, &load->failure))
        return false;
    if (load->count == 1)
        return file->stream || !load->set_name || check_no_other_map(load, ".0");
    return !is_in_set(load, chip) || check_set(load, chip);
}

static void note_loaded(const struct loading *load, unsigned chip)
{
    const struct stored_state *file = &load->files[chip];
    norsim_device *device = load->devices[chip];
    struct state_file *state = &device->state_file;
    const struct file_use *input = load->role == FILE_ROLE_STATE ? state->input : NULL;
    const struct file_use *unused = input ? input : device->image;
    state->is_loaded = file->stream != NULL;
    state->file_digest = file->found.digest;
    bool hides_pattern = !unused && device->settings.fill == FILL_PATTERN;
    if (state->is_loaded)
        nor_log(&device->log, ID_LOADED, "%.900s: the state of an earlier run%s%s%.900s%s",
                file->path, unused ? ", in place of " : "", unused && !input ? "the image " : "",
                unused ? unused->name : "", hides_pattern ? ", in place of the pattern" : "");
    if (load->role != FILE_ROLE_STATE)
        return;
    state->start_digest = nor_state_digest(&state->chip);
    /* A map that saves only some files of a set must leave their id as it is. */
    if (load->files_in_set == load->count)
        state->set = (struct state_set){.chip = chip, .chips = load->count};
}

/* Returns the file that this open device would load now, if that holds another run's work. */
static const char *find_newer_file(const struct state_file *state)
{
    const struct file_use *use =
        state->own && nor_file_exists(state->own->path) ? state->own : state->input;
    struct stored_state file = {.path = use ? use->path : NULL};
    nor_failure failure;
    if (!use || !nor_state_open(&file, &failure) || !file.stream)
        return NULL;
    bool is_read = nor_state_read(&file, NULL, &failure);
    (void)fclose(file.stream);
    return is_read && is_other_work(state, file.found.digest) ? use->name : NULL;
}

static bool is_lone_lane(const norsim_device *device)
{
    return !device->map_chips && device->settings.image_lane.count > 1;
}

/*
 * The flashes of a Verilog bench load one after another, and another run may save in between. This
 * checks `count` lanes, from `lane` backwards.
 */
static bool check_lanes(const struct run_entry *lane, size_t count, nor_failure *failure)
{
    for (; lane && count > 0; lane = lane->previous_lane) {
        if (!lane->device || lane->device->finished)
            continue;
        const char *newer = find_newer_file(&lane->device->state_file);
        if (newer)
            return nor_fail(failure, newer, 0,
                            "another run saved it while this one was starting, so the flashes of "
                            "the bus would hold a mixture of two runs; start this run again");
        count--;
    }
    return true;
}

/*
 * A lane that loads checks only as many others as one bus can have, or a large bench would read
 * each file hundreds of times. nor_state_files_check_lanes makes up for the rest.
 */
static bool check_earlier_lanes(const norsim_device *device, nor_failure *failure)
{
    return !is_lone_lane(device) ||
           check_lanes(device->run->last_lane, NOR_IMAGE_MAX_LANES - 1, failure);
}

/* Once the run has begun, another run's save may as well have come after the last load. */
bool nor_state_files_check_lanes(norsim_run *run)
{
    size_t lanes = 0;
    bool has_loaded = false;
    for (const struct run_entry *lane = run->last_lane; lane; lane = lane->previous_lane, lanes++) {
        if (lane->device && norsim_now(lane->device) > lane->start_ps)
            return true;
        has_loaded |= lane->device && lane->device->state_file.is_loaded;
    }
    nor_failure failure;
    if (lanes <= NOR_IMAGE_MAX_LANES || !has_loaded || check_lanes(run->last_lane, lanes, &failure))
        return true;
    nor_log(&run->log, ID_BAD_STATE, "%s", failure.text);
    return false;
}

static bool load_files(norsim_device *const devices[], unsigned count, enum file_role role,
                       const char *set_name)
{
    struct loading load = {.devices = devices, .count = count, .role = role, .set_name = set_name};
    struct stored_state *list = NULL;
    for (unsigned chip = count; chip-- > 0;) {
        const struct state_file *state = &devices[chip]->state_file;
        const struct file_use *use = role == FILE_ROLE_STATE ? state->own : state->input;
        if (use && !state->is_loaded) {
            load.files[chip] = (struct stored_state){.next = list, .path = use->name};
            load.first = list = &load.files[chip];
        }
    }
    bool good = nor_state_open(list, &load.failure);
    for (struct stored_state *file = list; file && good; file = file->next)
        good = load_chip(&load, (unsigned)(file - load.files));
    if (good && list && list->stream)
        good = check_earlier_lanes(devices[0], &load.failure);
    for (struct stored_state *file = list; file; file = file->next) {
        if (good)
            note_loaded(&load, (unsigned)(file - load.files));
        if (file->stream)
            (void)fclose(file->stream);
    }
    if (!good)
        nor_log(&devices[0]->log, ID_BAD_STATE, "%s", load.failure.text);
    return good;
}

bool nor_state_files_load(norsim_device *const devices[], unsigned count,
                          const struct assignments *shared)
{
    const char *state = shared ? nor_assignments_find(shared, "state", NULL) : NULL;
    const char *state_in = shared ? nor_assignments_find(shared, "state_in", NULL) : NULL;
    return load_files(devices, count, FILE_ROLE_STATE, state) &&
           load_files(devices, count, FILE_ROLE_STATE_IN, state_in);
}

void nor_state_file_begin(norsim_device *device)
{
    struct state_file *state = &device->state_file;
    if (is_lone_lane(device) && (state->own || state->input)) {
        device->entry->previous_lane = device->run->last_lane;
        device->run->last_lane = device->entry;
    }
    if (!state->own)
        return;
    uint64_t loaded_digest = state->start_digest;
    state->start_digest = nor_state_digest(&state->chip);
    state->is_behind = state->start_digest != loaded_digest;
}

/* ---- Saving ---- */

/* The chips of a map follow each other in the group, but other lanes may stand anywhere. */
static void link_buses(norsim_device *group)
{
    norsim_device *previous = NULL;
    norsim_device *last_lane = NULL;
    for (norsim_device *device = group; device; device = device->state_file.next) {
        norsim_device *beside = is_lone_lane(device) ? last_lane : previous;
        bool joins = beside && (is_lone_lane(device) ||
                                (device->map_chips && device->map_chips == beside->map_chips));
        device->state_file.first_on_bus = joins ? beside->state_file.first_on_bus : device;
        if (joins)
            beside->state_file.next_on_bus = device;
        if (is_lone_lane(device))
            last_lane = device;
        previous = device;
    }
}

/* What holds for one chip of a bus is made to hold for all. */
static void plan_bus(norsim_device *first)
{
    bool has_changed = false;
    bool is_behind = false;
    uint64_t set_id = 0;
    for (const norsim_device *device = first; device; device = device->state_file.next_on_bus) {
        const struct state_file *state = &device->state_file;
        has_changed |= state->file.wanted.digest != state->start_digest;
        is_behind |= state->is_behind;
        set_id = set_id * UINT64_C(0x9E3779B97F4A7C15) + state->file.wanted.digest;
    }
    for (norsim_device *device = first; device; device = device->state_file.next_on_bus) {
        struct state_file *state = &device->state_file;
        state->bus_has_changed = has_changed;
        state->is_behind = is_behind;
        state->file.wanted.set = (struct state_set){state->set.chip, state->set.chips, set_id};
    }
}

/* Works out what each file of the group should hold, and returns those that need saving. */
static struct stored_state *plan(norsim_device *group)
{
    struct stored_state *list = NULL;
    struct stored_state **end = &list;
    link_buses(group);
    for (norsim_device *device = group; device; device = device->state_file.next) {
        struct state_file *state = &device->state_file;
        if (device == state->first_on_bus)
            plan_bus(device);
        if (state->bus_has_changed || state->is_behind) {
            state->file.path = state->own->path;
            *end = &state->file;
            end = &state->file.next;
        }
    }
    return list;
}

/* Returns a locked file of this bus that holds another run's work, or NULL. */
static const char *find_other_work(const norsim_device *first)
{
    for (const norsim_device *device = first; device; device = device->state_file.next_on_bus) {
        const struct state_file *state = &device->state_file;
        uint64_t found = state->file.found.digest;
        if (state->file.exists && found != state->file.wanted.digest && is_other_work(state, found))
            return state->file.path;
    }
    return NULL;
}

/* Gives a source to each locked file that must be written. Returns false on a conflict. */
static bool choose_files(norsim_device *group, nor_failure *failure)
{
    for (norsim_device *device = group; device; device = device->state_file.next) {
        struct state_file *state = &device->state_file;
        struct stored_state *file = &state->file;
        if (device == state->first_on_bus)
            state->other_work = find_other_work(device);
        const char *other_work = state->first_on_bus->state_file.other_work;
        if (other_work && state->bus_has_changed)
            return nor_fail(failure, other_work, 0,
                            "something else has changed it during this run");
        if (state->set.chips == 0) /* A file that is edited by itself stays in its set. */
            file->wanted.set = file->found.set;
        if (!other_work && (file->found.digest != file->wanted.digest ||
                            file->found.set.id != file->wanted.set.id))
            file->source = &state->chip;
    }
    return true;
}

/* The number goes before a chip's own, so that state_in=FILE.conflict-N loads the whole set. */
static bool name_conflict_file(struct state_file *state, int number)
{
    const char *path = state->own->path;
    const char *suffix = state->set.chips > 0 ? strrchr(path, '.') : path + strlen(path);
    free(state->conflict_path);
    state->file.path = state->conflict_path =
        nor_path_printf("%.*s.conflict-%d%s", (int)(suffix - path), path, number, suffix);
    state->file.source = &state->chip;
    return state->conflict_path != NULL;
}

static bool are_all_missing(const struct stored_state *files)
{
    while (files && nor_file_is_missing(files->path))
        files = files->next;
    return !files;
}

/* Takes the first free number. The names are tested again under the lock, against other runs. */
static bool write_conflict_files(norsim_device *group, struct stored_state *files,
                                 nor_failure *failure)
{
    for (int number = 1; number <= MOST_CONFLICT_FILES; number++) {
        for (norsim_device *device = group; device; device = device->state_file.next)
            if (device->state_file.file.path && !name_conflict_file(&device->state_file, number))
                return nor_fail_errno(failure, device->state_file.own->path, "write");
        if (!are_all_missing(files))
            continue;
        bool is_locked = nor_state_lock(files, failure);
        bool is_free = is_locked && are_all_missing(files);
        bool is_written = is_free && nor_state_commit(files, failure);
        nor_state_unlock(files);
        if (is_free || !is_locked)
            return is_written;
    }
    return nor_fail(failure, files->path, 0, "there is no free name beside it");
}

static void report_conflict(norsim_device *group, struct stored_state *files,
                            const nor_failure *cause, struct log *log)
{
    const char *left =
        files->next ? "it and the files saved with it are left as they are" : "it is left as it is";
    nor_failure failure;
    if (!write_conflict_files(group, files, &failure)) {
        nor_log(log, ID_BAD_OUTPUT, "state file %s; %s, and this run's state is lost: %s",
                cause->text, left, failure.text);
        return;
    }
    char names[NOR_TEXT_BYTES / 2] = "";
    for (const struct stored_state *file = files; file; file = file->next)
        nor_text_append(names, sizeof names, "%s%s", *names ? " and " : "", file->path);
    nor_log(log, ID_BAD_OUTPUT,
            "state file %s; %s, and this run's state is in %s. Runs that only start from a state "
            "file can take it as state_in",
            cause->text, left, names);
}

static bool check_names(const norsim_device *group, nor_failure *failure)
{
    for (const norsim_device *device = group; device; device = device->state_file.next)
        if (device->state_file.file.path &&
            !nor_run_may_save(device->run, device->state_file.own, failure))
            return false;
    return true;
}

static void save_all(norsim_device *group, struct log *log)
{
    struct stored_state *files = plan(group);
    nor_failure failure;
    bool may_write = check_names(group, &failure) && nor_state_lock(files, &failure) &&
                     choose_files(group, &failure);
    bool is_saved = may_write && nor_state_commit(files, &failure);
    nor_state_unlock(files);
    if (is_saved)
        return;
    /* On a file system without locks, another run can create the file first. */
    if (!may_write || (!files->exists && nor_file_exists(files->path)))
        report_conflict(group, files, &failure, log);
    else
        nor_log(log, ID_BAD_OUTPUT, "state file %s", failure.text);
}

static bool has_yet_to_save(const norsim_device *device)
{
    return device && device->state_file.own && device->state_file.save != SAVE_OVER &&
           !nor_file_use_is_inherited(device->state_file.own);
}

/* Each device of the run asks this as it finishes, so the search goes on from where it last was. */
static bool whole_run_is_ready(norsim_run *run)
{
    for (; *run->awaited; run->awaited = &(*run->awaited)->next) {
        const norsim_device *device = (*run->awaited)->device;
        if (has_yet_to_save(device) && device->state_file.save != SAVE_READY)
            return false;
    }
    return true;
}

/* A device whose contents are incomplete never makes this call, so its group is never saved. */
void nor_state_file_save(norsim_device *device)
{
    norsim_run *run = device->run;
    const struct map_chips *map = device->map_chips;
    device->state_file.save = SAVE_READY;
    if (run->saves_together && !whole_run_is_ready(run))
        return;

    /* The group is the whole run, a map, whose entries follow each other, or the device alone. */
    const struct run_entry *first = (map ? map->devices[0] : device)->entry;
    const struct run_entry *last = (map ? map->devices[map->count - 1] : device)->entry;
    const struct run_entry *beyond = run->saves_together ? NULL : last->next;
    norsim_device *group = NULL;
    norsim_device **end = &group;
    for (const struct run_entry *entry = run->saves_together ? run->entries : first;
         entry != beyond; entry = entry->next) {
        if (!has_yet_to_save(entry->device))
            continue;
        if (entry->device->state_file.save != SAVE_READY)
            return;
        *end = entry->device;
        end = &entry->device->state_file.next;
    }
    *end = NULL;
    for (norsim_device *other = group; other; other = other->state_file.next) {
        other->state_file.save = SAVE_OVER;
        other->state_file.file.wanted.digest = nor_state_digest(&other->state_file.chip);
    }
    save_all(group, &device->log);
}
