/* `norsim check`: its arguments. */
#define _POSIX_C_SOURCE 200809L

#include "cli/check.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "base/path.h"

enum { PART = 1, SCOPE, PIN, SET, RESOLUTION, PERIOD, GRADES, GTKW, VCD };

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

static bool take_setting(struct nor_check_request *request)
{
    const char *equals = strchr(optarg, '=');
    if (!equals || strchr(optarg, '"') || strcspn(optarg, " ") < (size_t)(equals - optarg)) {
        nor_cli_usage_error("check", "--set needs one KEY=VALUE without quotes, not '%s'", optarg);
        return false;
    }
    const char *quote = strpbrk(equals, " \t\n") ? "\"" : "";
    char *longer = nor_print_new("%s %.*s=%s%s%s", request->options, (int)(equals - optarg), optarg,
                                 quote, equals + 1, quote);
    free(request->options);
    request->options = longer;
    return true;
}

static bool take_option(struct nor_check_request *request, int option)
{
    struct nor_pin_request *pins = &request->pins;
    const char **const texts[] = {[PART] = &request->part,
                                  [SCOPE] = &pins->scope,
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
        return take_setting(request);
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
    else
        request->path = argv[optind];
    return request->path && check_files(request);
}

int nor_cli_check(int argc, char **argv)
{
    struct nor_check_request request = {.options = nor_print_new("%s", ""),
                                        .resolution_ps = NOR_CHECK_UNSTATED,
                                        .period_ps = NOR_CHECK_UNSTATED};
    int status = parse(argc, argv, &request) ? nor_cli_run_check(&request) : NOR_CLI_TROUBLE;
    free(request.options);
    free(request.pins.given);
    return status;
}
