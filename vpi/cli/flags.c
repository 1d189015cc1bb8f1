/* `norsim flags` and `norsim run`: what a simulator needs to find norsim. */
#define _XOPEN_SOURCE 700

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/system.h"
#include "cli/cli.h"
#include "cli/user_cache.h"
#include "norsim.h"

#define WRAPPERS "/share/norsim/rtl"
#define VHDL "/share/norsim/vhdl"
#define MODULES "/lib/norsim"
#define VHDL_LINK "norsim_link_pkg.vhd"
#define SIMULATOR_NAMES "iverilog, verilator, ghdl, env or prefix"
#define CACHE_ADVICE "set XDG_CACHE_HOME to a folder of yours with a plain path"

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
    bool starts_with_vhdl_link;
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
        .starts_with_vhdl_link = true,
        .words = {{"", VHDL "/norsim_pkg.vhd"}, {"", VHDL "/norsim_core.vhd"}},
        .wrappers = {"", VHDL},
        .pattern = "norsim_*.vhd",
    },
};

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

static bool is_printed_earlier(const struct word *words, const char *file)
{
    for (const struct word *word = words; word->text; word++)
        if (word->path && strcmp(strrchr(word->path, '/') + 1, file) == 0)
            return true;
    return strcmp(file, VHDL_LINK) == 0;
}

static void print_wrappers(const struct simulator *simulator, const char *prefix)
{
    char *folder = nor_print_new("%s%s", prefix, simulator->wrappers.path);
    struct dirent **files = NULL;
    int count = scandir(folder, &files, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *file = files[i]->d_name;
        if (fnmatch(simulator->pattern, file, 0) == 0 &&
            !is_printed_earlier(simulator->words, file))
            printf(" %s%s/%s", simulator->wrappers.text, folder, file);
        free(files[i]);
    }
    free(files);
    free(folder);
}

/*
 * The installed tree, under a plain path. NULL after a message, as when it lacks the library of
 * `simulator`, which may be NULL.
 */
static char *find_tree(const struct simulator *simulator)
{
    char *prefix = nor_cli_prefix();
    char *plain = NULL;
    if (!prefix)
        nor_cli_error("cannot find where norsim is installed: %s", strerror(errno));
    else if (simulator && !has_file(prefix, simulator->library))
        nor_cli_error("%s%s is missing; %s", prefix, simulator->library, simulator->if_missing);
    else if ((plain = nor_cache_plain_path(prefix)) == NULL)
        nor_cli_error("a build cannot use the path '%s', and there is no place for a link to "
                      "it; " CACHE_ADVICE,
                      prefix);
    free(prefix);
    return plain;
}

/* The shell takes a plain path as it is. NULL if the script fails. */
static char *fill_in_vhdl_link(const char *tree)
{
    char *command = nor_print_new("sh '%s" VHDL "/vhdl-link.sh' '%s" VHDL "/" VHDL_LINK
                                  ".in' '%s' " NORSIM_VERSION,
                                  tree, tree, tree);
    FILE *script = popen(command, "r");
    free(command);
    if (!script)
        return NULL;
    char *text = NULL;
    size_t room = 0;
    bool has_text = getdelim(&text, &room, '\0', script) > 0;
    if (pclose(script) == 0 && has_text)
        return text;
    free(text);
    return NULL;
}

/*
 * This package names the tree and the machine's C library. A wheel can know neither, so it brings a
 * template, and the package is kept in the user's cache. NULL after a message.
 */
static char *find_vhdl_link(const char *tree)
{
    if (!has_file(tree, VHDL "/" VHDL_LINK ".in"))
        return nor_print_new("%s" VHDL "/" VHDL_LINK, tree);
    char *text = fill_in_vhdl_link(tree);
    char *path = text ? nor_cache_file(VHDL_LINK, text) : NULL;
    if (!text)
        nor_cli_error("%s" VHDL "/vhdl-link.sh has failed", tree);
    else if (!path)
        nor_cli_error("there is no place to write " VHDL_LINK "; " CACHE_ADVICE);
    free(text);
    return path;
}

static bool print_vhdl_link(const char *tree)
{
    char *path = find_vhdl_link(tree);
    if (!path)
        return false;
    printf("%s ", path);
    free(path);
    return true;
}

static int print_flags(const struct simulator *simulator)
{
    char *tree = find_tree(simulator);
    bool good = tree && (!simulator->starts_with_vhdl_link || print_vhdl_link(tree));
    if (good) {
        print_words(simulator->words, tree);
        if (simulator->pattern)
            print_wrappers(simulator, tree);
        putchar('\n');
    }
    free(tree);
    return good ? NOR_CLI_OK : NOR_CLI_TROUBLE;
}

static int print_prefix(void)
{
    char *tree = find_tree(NULL);
    if (!tree)
        return NOR_CLI_TROUBLE;
    puts(tree);
    free(tree);
    return NOR_CLI_OK;
}

/* The library path with which GHDL finds this tree's model. NULL after a message. */
static char *search_path(void)
{
    const char *others = getenv(nor_system_library_path_name());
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
    printf("%s=%s\n", nor_system_library_path_name(), path);
    free(path);
    return NOR_CLI_OK;
}

int nor_cli_flags(int argc, char **argv)
{
    if (argc != 2)
        return nor_cli_usage_error(argv[0], "name one simulator: " SIMULATOR_NAMES);
    if (strcmp(argv[1], "env") == 0)
        return print_environment();
    if (strcmp(argv[1], "prefix") == 0)
        return print_prefix();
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
    if (setenv(nor_system_library_path_name(), path, 1) == 0)
        execvp(command[0], command);
    int status = nor_cli_error("cannot run %s: %s", command[0], strerror(errno));
    free(path);
    return status;
}
