/* `norsim check`: its arguments. */
#define _POSIX_C_SOURCE 200809L

#include "cli/check.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "base/path.h"

enum { PART = 1, SCOPE, PIN, LATCH, SET, RESOLUTION, PERIOD, GRADES, GTKW, VCD };

/* "10ns", or a rate: "100MHz". */
static bool take_time(const char *option, int64_t least_ps, int64_t *time_ps)
{
    size_t length = strlen(optarg);
    bool is_rate = length > 2 && strcasecmp(optarg + length - 2, "Hz") == 0;
    if (is_rate)
        *time_ps = (nor_period_fs_of_rate(optarg) + NOR_FS_PER_PS - 1) / NOR_FS_PER_PS;
    else if (strcmp(optarg, "0") == 0)
        *time_ps = 0;
    else if (!nor_text_to_time(optarg, time_ps))
        *time_ps = -1;
    if (*time_ps >= (is_rate ? 1 : least_ps) && *time_ps <= NOR_S)
        return true;
    nor_cli_usage_error("check", "%s needs a time or a rate, such as 10ns or 100MHz, not '%s'",
                        option, optarg);
    return false;
}

/* Standard input may be a file too. */
static bool names_recording(const char *recording, const char *path)
{
    if (strcmp(recording, "-") == 0)
        return !nor_file_is_stream(path) && nor_path_names(path, STDIN_FILENO);
    return nor_same_file(path, recording);
}

static bool would_overwrite(const char *recording, const char *what, const char *path)
{
    if (!path || !names_recording(recording, path))
        return false;
    nor_cli_error("%s: %s names the recording itself", path, what);
    return true;
}

static bool take_option(struct nor_check_request *request, int option)
{
    struct nor_pin_request *pins = &request->pins;
    const char **const texts[] = {[PART] = &request->part,
                                  [SCOPE] = &pins->scope,
                                  [LATCH] = &pins->latch,
                                  [GTKW] = &request->gtkw,
                                  [VCD] = &request->vcd};
    switch (option) {
    case '?':
        return false;
    case PIN:
        pins->given = nor_grow(pins->given, pins->n_given, sizeof *pins->given);
        pins->given[pins->n_given++] = optarg;
        return true;
    case SET:
        return nor_cli_add_setting("check", &request->options, optarg);
    case RESOLUTION:
        return take_time("--resolution", 0, &request->resolution_ps);
    case PERIOD:
        return take_time("--period", 1, &request->period_ps);
    case GRADES:
        request->grades = true;
        return true;
    default:
        *texts[option] = optarg;
        return true;
    }
}

/* The device keeps its own files apart, but does not know of the recording or the view. */
static bool check_files(const struct nor_check_request *request)
{
    static const char *const keys[] = {"dump", "state", "trace", "report", "image", "state_in"};
    struct assignments given = {0};
    bool good = nor_assignments_add_text(&given, request->options) &&
                !would_overwrite(request->path, "--gtkw", request->gtkw) &&
                !would_overwrite(request->path, "--vcd", request->vcd);
    for (size_t i = 0; good && i < sizeof keys / sizeof *keys; i++) {
        const char *path = nor_assignments_find(&given, keys[i], NULL);
        good = !would_overwrite(request->path, keys[i], path);
    }
    if (good && request->gtkw && request->vcd && nor_same_file(request->gtkw, request->vcd))
        good = !nor_cli_error("%s: it is named for both --gtkw and --vcd", request->vcd);
    nor_assignments_free(&given);
    return good;
}

static bool parse(int argc, char **argv, struct nor_check_request *request)
{
    static const struct option options[] = {
        {"part", required_argument, NULL, PART},
        {"scope", required_argument, NULL, SCOPE},
        {"pin", required_argument, NULL, PIN},
        {"latch", required_argument, NULL, LATCH},
        {"set", required_argument, NULL, SET},
        {"resolution", required_argument, NULL, RESOLUTION},
        {"period", required_argument, NULL, PERIOD},
        {"grades", no_argument, NULL, GRADES},
        {"gtkw", required_argument, NULL, GTKW},
        {"vcd", required_argument, NULL, VCD},
        {0},
    };
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;)
        if (!take_option(request, option))
            return false;

    if (optind == argc)
        nor_cli_usage_error("check", "no recording given");
    else if (optind + 1 < argc)
        nor_cli_usage_error("check", "unexpected argument '%s': it checks one recording",
                            argv[optind + 1]);
    else if (!request->part)
        nor_cli_usage_error("check", "no --part given; `norsim parts` lists them");
    else if (strchr(request->part, '"'))
        nor_cli_error("--part %s: the path has a double quote, which no option can hold; rename it",
                      request->part);
    else
        request->path = argv[optind];
    return request->path && check_files(request);
}

/* The file in an argument KEY=FILE or --set=KEY=FILE, or NULL if it has another key. */
static const char *file_set_by(const char *argument, const char *key)
{
    if (strncmp(argument, "--", 2) == 0 && strchr(argument, '='))
        argument = strchr(argument, '=') + 1;
    size_t length = strlen(key);
    bool has_key = strncasecmp(argument, key, length) == 0 && argument[length] == '=';
    return has_key ? argument + length + 1 : NULL;
}

static bool may_be_input(const char *argument, const char *path)
{
    static const char *const keys[] = {"image", "state", "state_in"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (file_set_by(argument, keys[i]))
            return nor_same_file(path, file_set_by(argument, keys[i]));
    return names_recording(argument, path);
}

/*
 * A check that cannot start must not leave an earlier report in place, even if its arguments cannot
 * be parsed. Its inputs are not known for certain then, so the file is emptied only if it holds a
 * report, and no other argument may name it as an input.
 */
static void empty_earlier_report(int argc, char **argv)
{
    const char *path = NULL;
    for (int i = 1; i < argc; i++)
        path = file_set_by(argv[i], "report") ? file_set_by(argv[i], "report") : path;
    if (!path || nor_file_is_stream(path) || !nor_cli_is_report(path))
        return;
    for (int i = 1; i < argc; i++)
        if (may_be_input(argv[i], path))
            return;

    nor_output output;
    nor_failure failure;
    nor_cli_defer_signals(NULL);
    /* A folder that takes no temporary file may still let the file itself be truncated. */
    if (!(nor_output_open(&output, path, &failure) && nor_output_commit(&output, &failure)) &&
        truncate(path, 0) != 0)
        nor_cli_error("the report of an earlier run stays in place: %s", failure.text);
    nor_cli_deliver_signal();
}

int nor_cli_check(int argc, char **argv)
{
    empty_earlier_report(argc, argv);
    struct nor_check_request request = {.options = nor_print_new("%s", ""),
                                        .resolution_ps = NOR_CHECK_UNSTATED,
                                        .period_ps = NOR_CHECK_UNSTATED};
    int status = parse(argc, argv, &request) ? nor_cli_run_check(&request) : NOR_CLI_TROUBLE;
    free(request.options);
    free(request.pins.given);
    return status;
}
