/* `norsim flags`: what a simulator's command line needs to find norsim. */
#define _XOPEN_SOURCE 700

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "cli/cli.h"

#define WRAPPERS "/share/norsim/rtl"

/* `text`, followed by the place of `path` in the installed tree if there is one. */
struct word {
    const char *text;
    const char *path;
};

struct simulator {
    const char *name;
    const char *alias;
    const char *library;
    const char *if_missing;
    const char *wrapper_option; /* to go before each wrapper's file, or NULL */
    struct word words[8];
};

/*
 * As library modules, the wrappers never become top modules. Icarus reads a -y file after the
 * design, where the wrapper's `resetall would take the timescale from the user's own library
 * modules. It reads a -l file before.
 */
static const struct simulator simulators[] = {
    {
        .name = "iverilog",
        .alias = "icarus",
        .library = "/lib/norsim/norsim.vpi",
        .if_missing = "install Icarus Verilog, then build norsim again",
        .wrapper_option = "-l",
        .words = {{"-y", NULL},
                  {"", WRAPPERS},
                  {"-I", WRAPPERS},
                  {"-L", NULL},
                  {"", "/lib/norsim"},
                  {"-mnorsim", NULL}},
    },
    {
        .name = "verilator",
        .library = "/lib/norsim/libnorsim_dpi.a",
        .if_missing = "build or install norsim again",
        .words = {{"-y", NULL},
                  {"", WRAPPERS},
                  {"-CFLAGS", NULL},
                  {"-I", "/include"},
                  {"", "/share/norsim/verilator/norsim_verilator.cpp"},
                  {"", "/lib/norsim/libnorsim_dpi.a"}},
    },
};

/*
 * ---- Plain paths ----
 *
 * $(norsim flags) splits at white space and takes quotes as text, and Verilator passes its paths on
 * to make and a shell. A folder whose path would not survive that is named through a link in the
 * user's cache or temporary folder.
 */

static bool is_plain(const char *path)
{
    return path[0] == '/' && !strpbrk(path, " \t\n\r*?[]#$%&:;<>|()\\'\"`=");
}

/* Code is loaded through the link, so no other user may be able to replace it. */
static bool make_private_folder(const char *path)
{
    struct stat status;
    (void)mkdir(path, S_IRWXU);
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static bool links_to(const char *link, const char *folder)
{
    char target[PATH_MAX];
    ssize_t length = readlink(link, target, sizeof target);
    return length == (ssize_t)strlen(folder) && memcmp(target, folder, strlen(folder)) == 0;
}

static char *link_under(const char *base, const char *below, const char *folder)
{
    char path[PATH_MAX];
    if (!base || strlen(base) > PATH_MAX / 2 || !is_plain(base))
        return NULL;
    int length = snprintf(path, sizeof path, "%s%s", base, below);
    (void)mkdir(path, S_IRWXU);
    length += snprintf(path + length, sizeof path - length, "/norsim-%ju", (uintmax_t)geteuid());
    if (!make_private_folder(path))
        return NULL;
    /* The same folder always gets the same link, so that builds stay up to date. */
    snprintf(path + length, sizeof path - length, "/%016" PRIx64,
             nor_hash_add(NOR_EMPTY_HASH, folder, strlen(folder)));
    return symlink(folder, path) == 0 || links_to(path, folder) ? strdup(path) : NULL;
}

/* `folder` itself if it is plain, or else a link to it. NULL if there is no place for a link. */
static char *plain_path(const char *folder)
{
    if (is_plain(folder))
        return strdup(folder);
    const char *temporary = getenv("TMPDIR");
    char *link = link_under(getenv("XDG_CACHE_HOME"), "", folder);
    if (!link)
        link = link_under(getenv("HOME"), "/.cache", folder);
    return link ? link : link_under(temporary ? temporary : P_tmpdir, "", folder);
}

/* ---- The command ---- */

static const struct simulator *simulator_named(const char *name)
{
    for (size_t i = 0; i < sizeof simulators / sizeof *simulators; i++) {
        const struct simulator *simulator = &simulators[i];
        if (strcmp(name, simulator->name) == 0 ||
            (simulator->alias && strcmp(name, simulator->alias) == 0))
            return simulator;
    }
    return NULL;
}

static bool has_file(const char *prefix, const char *path)
{
    char *whole = nor_print_new("%s%s", prefix, path);
    bool found = access(whole, R_OK) == 0;
    free(whole);
    return found;
}

static void print_words(const struct word *words, const char *prefix)
{
    for (const struct word *word = words; word->text; word++) {
        printf("%s%s", word == words ? "" : " ", word->text);
        if (word->path)
            printf("%s%s", prefix, word->path);
    }
}

static int is_wrapper(const struct dirent *file)
{
    return fnmatch("norsim_*.v", file->d_name, 0) == 0;
}

static void print_wrappers(const char *option, const char *prefix)
{
    char *folder = nor_print_new("%s" WRAPPERS, prefix);
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_wrapper, alphasort);
    for (int i = 0; i < count; i++) {
        printf(" %s%s/%s", option, folder, files[i]->d_name);
        free(files[i]);
    }
    free(files);
    free(folder);
}

static int print_flags(const struct simulator *simulator, const char *prefix)
{
    if (!has_file(prefix, simulator->library))
        return nor_cli_error("%s%s is missing; %s", prefix, simulator->library,
                             simulator->if_missing);
    char *plain = plain_path(prefix);
    if (!plain)
        return nor_cli_error("a build cannot use the path '%s', and there is no place for a link "
                             "to it; set XDG_CACHE_HOME to a folder of yours with a plain path",
                             prefix);
    print_words(simulator->words, plain);
    if (simulator->wrapper_option)
        print_wrappers(simulator->wrapper_option, plain);
    putchar('\n');
    free(plain);
    return NOR_CLI_OK;
}

int nor_cli_flags(int argc, char **argv)
{
    if (argc != 2)
        return nor_cli_usage_error(argv[0], "name one simulator: iverilog or verilator");
    const struct simulator *simulator = simulator_named(argv[1]);
    if (!simulator)
        return nor_cli_usage_error(argv[0], "unknown simulator '%s'; use iverilog or verilator",
                                   argv[1]);

    char *prefix = nor_cli_prefix();
    if (!prefix)
        return nor_cli_error("cannot find where norsim is installed: %s", strerror(errno));
    int status = print_flags(simulator, prefix);
    free(prefix);
    return status;
}
