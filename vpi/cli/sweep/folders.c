/* A sweep's folder, with a folder for each run in it, and the files that a bench writes itself. */
#define _GNU_SOURCE

#include "cli/sweep/sweep.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/system.h"

#define RUN_PREFIX "run-"
#define COMMAND_FILE "norsim-command.sh" /* it also marks a run's folder as ours to remove */

enum { OPEN_FOLDERS = 16, SEARCH_DEPTH = 4, SEARCH_ENTRIES = 1000 };

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static bool remove_tree(const char *path)
{
    return nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0;
}

static bool refuse(const char *path, const char *verb)
{
    nor_cli_error("%s: cannot %s: %s", path, verb, strerror(errno));
    return false;
}

/* ---- The sweep's own folder ---- */

static bool make_with_parents(const char *path)
{
    char *start = nor_print_new("%s/", path);
    bool good = true;
    for (char *slash = start; good && (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        good = mkdir(start, 0777) == 0 || errno == EEXIST;
    }
    free(start);
    return good;
}

/* A run that the user has given another name, such as run-07-bug, is the user's. */
static bool is_run_folder(const char *folder, const char *name)
{
    size_t prefix = strlen(RUN_PREFIX);
    if (strncmp(name, RUN_PREFIX, prefix) != 0 ||
        strspn(name + prefix, "0123456789") != strlen(name + prefix))
        return false;
    char *mark = nor_print_new("%s/%s/" COMMAND_FILE, folder, name);
    bool is_marked = nor_file_exists(mark);
    free(mark);
    return is_marked;
}

static bool remove_if_ours(const char *folder, const char *name)
{
    char *path = nor_print_new("%s/%s", folder, name);
    bool good = !is_run_folder(folder, name) || remove_tree(path) ||
                refuse(path, "remove the run of an earlier sweep");
    free(path);
    return good;
}

/* The report of an earlier sweep must not be left to stand for this one. */
static bool remove_old_report(const char *folder)
{
    char *path = nor_print_new("%s/" NOR_SWEEP_REPORT, folder);
    json_t *old = json_load_file(path, 0, NULL);
    bool is_ours = nor_flag(old, "is_sweep");
    bool good =
        is_ours ? remove(path) == 0 || refuse(path, "remove it") : nor_file_is_missing(path);
    if (!good && !is_ours)
        nor_cli_error("%s is not from a sweep, and would be replaced; choose another folder", path);
    json_decref(old);
    free(path);
    return good;
}

static bool prepare_out(const char *out)
{
    DIR *folder = *out && !make_with_parents(out) ? NULL : opendir(out);
    if (!folder)
        return refuse(out, "make the folder for --out");
    bool good = remove_old_report(out);
    for (const struct dirent *entry; good && (entry = readdir(folder)) != NULL;)
        good = remove_if_ours(out, entry->d_name);
    closedir(folder);
    return good;
}

bool nor_sweep_open_folder(struct sweep *sweep)
{
    const char *temporary = getenv("TMPDIR");
    char *name = sweep->out ? nor_print_new("%s", sweep->out)
                            : nor_print_new("%s/norsim-sweep-XXXXXX",
                                            temporary && *temporary ? temporary : "/tmp");
    bool good = sweep->out ? prepare_out(name) : mkdtemp(name) || refuse(name, "make a folder");
    if (good)
        good = (sweep->folder = realpath(name, NULL)) != NULL || refuse(name, "find the folder");
    free(name);
    if (!good || !strchr(sweep->folder, '"'))
        return good;
    nor_cli_error("%s: no option can name a folder with a double quote; use another for --out",
                  sweep->folder);
    nor_sweep_discard_folder(sweep);
    return false;
}

bool nor_sweep_make_run_folder(const struct sweep *sweep, struct bench_run *run)
{
    size_t number = 0;
    while (sweep->runs[number++] != run)
        continue;
    if (run->folder) /* the run is being repeated */
        remove_tree(run->folder);
    else
        run->folder = nor_print_new("%s/" RUN_PREFIX "%02zu", sweep->folder, number);
    if (mkdir(run->folder, 0777) != 0)
        return refuse(run->folder, "make the folder");

    char *path = nor_print_new("%s/" COMMAND_FILE, run->folder);
    char *line = nor_sweep_shell_line(sweep, run->options, false);
    FILE *file = fopen(path, "w");
    if (file)
        fprintf(file, "%s\n", line);
    bool good = (file && fclose(file) == 0) || refuse(path, "write");
    free(path);
    free(line);
    return good;
}

void nor_sweep_discard_folder(const struct sweep *sweep)
{
    if (!sweep->out)
        remove_tree(sweep->folder);
}

/* ---- The bench's own files ---- */

struct search {
    struct timespec since;
    json_t *folders; /* yet to be searched; those near the top come first */
    int entries;
};

/* No bench reads its own waveform back, so two runs can spoil one but not each other. */
static bool is_waveform(const char *name)
{
    static const char *const extensions[] = {".vcd", ".fst", ".lxt", ".lx2"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < sizeof extensions / sizeof *extensions; i++)
        if (strcmp(dot, extensions[i]) == 0)
            return true;
    return false;
}

static bool is_new_file(const struct search *search, const char *path, const struct stat *status)
{
    struct timespec time = nor_system_modified(status);
    bool is_new = time.tv_sec == search->since.tv_sec ? time.tv_nsec >= search->since.tv_nsec
                                                      : time.tv_sec > search->since.tv_sec;
    return S_ISREG(status->st_mode) && is_new && !is_waveform(path) &&
           nor_path_standard_descriptor(path) < 0;
}

static int depth_of(const char *path)
{
    int depth = 0;
    for (; *path; path++)
        depth += *path == '/';
    return depth;
}

static char *search_folder(struct search *search, const char *path)
{
    DIR *folder = opendir(path);
    char *found = NULL;
    const struct dirent *entry = NULL;
    while (folder && !found && search->entries++ < SEARCH_ENTRIES && (entry = readdir(folder))) {
        struct stat status;
        if (*entry->d_name == '.' || is_run_folder(path, entry->d_name) ||
            fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        char *inner = nor_print_new("%s/%s", path, entry->d_name);
        if (S_ISDIR(status.st_mode) && depth_of(inner) < SEARCH_DEPTH)
            json_array_append_new(search->folders, json_string_nocheck(inner));
        else if (is_new_file(search, inner, &status))
            found = nor_print_new("%s", inner + strlen("./"));
        free(inner);
    }
    if (folder)
        closedir(folder);
    return found;
}

/* The start of the run is taken from a file too, since files have a coarse clock of their own. */
char *nor_sweep_find_written_file(const struct bench_run *run)
{
    char *mark = nor_print_new("%s/" COMMAND_FILE, run->folder);
    struct stat status = {0};
    (void)stat(mark, &status);
    free(mark);

    struct search search = {nor_system_modified(&status), json_pack("[s]", "."), 0};
    char *found = NULL;
    for (size_t i = 0;
         !found && search.entries < SEARCH_ENTRIES && i < json_array_size(search.folders); i++)
        found = search_folder(&search, json_string_value(json_array_get(search.folders, i)));
    json_decref(search.folders);
    return found;
}
