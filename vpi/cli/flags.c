/* `norsim flags` and `norsim run`: what a simulator needs to find norsim. */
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
#include "norsim.h"

#define WRAPPERS "/share/norsim/rtl"
#define VHDL "/share/norsim/vhdl"
#define MODULES "/lib/norsim"
#define SEARCH_PATH "LD_LIBRARY_PATH"
#define SIMULATOR_NAMES "iverilog, verilator, ghdl or env"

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
    struct word words[8];
    /* The wrappers' files follow the words, if `pattern` is set. */
    struct word wrappers;
    const char *pattern;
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
        .words = {{"-y", NULL},
                  {"", WRAPPERS},
                  {"-I", WRAPPERS},
                  {"-L", NULL},
                  {"", "/lib/norsim"},
                  {"-mnorsim", NULL}},
        .wrappers = {"-l", WRAPPERS},
        .pattern = "norsim_*.v",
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
    {
        /* In an order that `ghdl -a` can follow. */
        .name = "ghdl",
        .library = MODULES "/libnorsim_vhpi.so." NORSIM_VERSION,
        .if_missing = "install GHDL, then build norsim again",
        .words = {{"", VHDL "/norsim_link_pkg.vhd"},
                  {"", VHDL "/norsim_pkg.vhd"},
                  {"", VHDL "/norsim_core.vhd"}},
        .wrappers = {"", VHDL},
        .pattern = "norsim_*.vhd",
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

static bool is_among(const struct word *words, const char *file)
{
    for (const struct word *word = words; word->text; word++)
        if (word->path && strcmp(strrchr(word->path, '/') + 1, file) == 0)
            return true;
    return false;
}

static void print_wrappers(const struct simulator *simulator, const char *prefix)
{
    char *folder = nor_print_new("%s%s", prefix, simulator->wrappers.path);
    struct dirent **files = NULL;
    int count = scandir(folder, &files, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *file = files[i]->d_name;
        if (fnmatch(simulator->pattern, file, 0) == 0 && !is_among(simulator->words, file))
            printf(" %s%s/%s", simulator->wrappers.text, folder, file);
        free(files[i]);
    }
    free(files);
    free(folder);
}

/* The installed tree, under a plain path. NULL after a message, as when it lacks the library. */
static char *find_tree(const struct simulator *simulator)
{
    char *prefix = nor_cli_prefix();
    char *plain = NULL;
    if (!prefix)
        nor_cli_error("cannot find where norsim is installed: %s", strerror(errno));
    else if (!has_file(prefix, simulator->library))
        nor_cli_error("%s%s is missing; %s", prefix, simulator->library, simulator->if_missing);
    else if ((plain = plain_path(prefix)) == NULL)
        nor_cli_error("a build cannot use the path '%s', and there is no place for a link to it; "
                      "set XDG_CACHE_HOME to a folder of yours with a plain path",
                      prefix);
    free(prefix);
    return plain;
}

static int print_flags(const struct simulator *simulator)
{
    char *tree = find_tree(simulator);
    if (!tree)
        return NOR_CLI_TROUBLE;
    print_words(simulator->words, tree);
    if (simulator->pattern)
        print_wrappers(simulator, tree);
    putchar('\n');
    free(tree);
    return NOR_CLI_OK;
}

/* The value of SEARCH_PATH with which GHDL finds this tree's model. NULL after a message. */
static char *search_path(void)
{
    const char *others = getenv(SEARCH_PATH);
    char *tree = find_tree(simulator_named("ghdl"));
    char *path = NULL;
    if (tree)
        path = others && *others ? nor_print_new("%s" MODULES ":%s", tree, others)
                                 : nor_print_new("%s" MODULES, tree);
    free(tree);
    return path;
}

static int print_environment(void)
{
    char *path = search_path();
    if (!path)
        return NOR_CLI_TROUBLE;
    printf(SEARCH_PATH "=%s\n", path);
    free(path);
    return NOR_CLI_OK;
}

int nor_cli_flags(int argc, char **argv)
{
    if (argc != 2)
        return nor_cli_usage_error(argv[0], "name one simulator: " SIMULATOR_NAMES);
    if (strcmp(argv[1], "env") == 0)
        return print_environment();
    const struct simulator *simulator = simulator_named(argv[1]);
    if (!simulator)
        return nor_cli_usage_error(argv[0], "unknown simulator '%s'; use " SIMULATOR_NAMES,
                                   argv[1]);
    return print_flags(simulator);
}

/* The command takes this process's place, so its signals and its exit status are its own. */
int nor_cli_run(int argc, char **argv)
{
    char **command = argv + 1 + (argc > 1 && strcmp(argv[1], "--") == 0);
    if (!*command)
        return nor_cli_usage_error(argv[0], "no command given, such as ghdl -r --std=08 tb");
    char *path = search_path();
    if (!path)
        return NOR_CLI_TROUBLE;
    if (setenv(SEARCH_PATH, path, 1) == 0)
        execvp(command[0], command);
    int status = nor_cli_error("cannot run %s: %s", command[0], strerror(errno));
    free(path);
    return status;
}
