/* `norsim sweep`: its arguments, and the order of its steps. */
#include "cli/sweep/sweep.h"

#include <stdlib.h>

#include "device/device.h"

enum { DEFAULT_SEEDS = 18, MOST_SEEDS = 100000, MOST_JOBS = 1024 };
enum { JOBS = 1, SEEDS, SET, OUT, FORMAT, TIMEOUT, STRICT };

static bool take_number(const char *option, uint64_t least, uint64_t most, uint64_t *number)
{
    if (nor_text_to_number(optarg, most, number) && *number >= least)
        return true;
    nor_cli_usage_error("sweep", "%s needs a number from %u to %u, not '%s'", option,
                        (unsigned)least, (unsigned)most, optarg);
    return false;
}

static bool take_option(struct sweep *sweep, int option)
{
    uint64_t seconds = 0;
    switch (option) {
    case JOBS:
        return take_number("--jobs", 1, MOST_JOBS, &sweep->jobs);
    case SEEDS:
        return take_number("--seeds", 0, MOST_SEEDS, &sweep->seeds);
    case SET:
        return nor_cli_add_setting("sweep", &sweep->options, optarg);
    case OUT:
        sweep->out = optarg;
        return true;
    case FORMAT:
        sweep->format = strcmp(optarg, "junit") == 0  ? SWEEP_JUNIT
                        : strcmp(optarg, "html") == 0 ? SWEEP_PAGE
                                                      : SWEEP_TABLE;
        if (sweep->format != SWEEP_TABLE || strcmp(optarg, "table") == 0)
            return true;
        nor_cli_error("unknown format '%s'; use table or junit, or html for a page", optarg);
        return false;
    case TIMEOUT:
        if (!take_number("--timeout", 1, INT32_MAX, &seconds))
            return false;
        sweep->timeout_s = (double)seconds;
        return true;
    case STRICT:
        sweep->is_strict = true;
        return true;
    default:
        return false;
    }
}

/* The "--" is required, since the bench's own arguments would otherwise be taken for ours. */
static bool parse(struct sweep *sweep, int argc, char **argv)
{
    static const struct option options[] = {
        {"jobs", required_argument, NULL, JOBS},     {"seeds", required_argument, NULL, SEEDS},
        {"set", required_argument, NULL, SET},       {"out", required_argument, NULL, OUT},
        {"format", required_argument, NULL, FORMAT}, {"timeout", required_argument, NULL, TIMEOUT},
        {"strict", no_argument, NULL, STRICT},       {0}};
    int own = 1;
    while (own < argc && strcmp(argv[own], "--") != 0)
        own++;
    if (own + 1 >= argc) {
        nor_cli_usage_error("sweep", "put the bench's command after --, as in `norsim sweep -- vvp "
                                     "-n sim`");
        return false;
    }
    sweep->command = argv + own + 1;
    for (int option; (option = nor_cli_next_option(own, argv, options)) != -1;)
        if (!take_option(sweep, option))
            return false;
    if (optind < own)
        nor_cli_usage_error("sweep", "unexpected argument '%s'", argv[optind]);
    return optind >= own;
}

/* Each step of the bisection needs the one before it, so the queued runs fill the other cores. */
static void ask_questions(struct sweep *sweep)
{
    nor_sweep_queue_legal_chips(sweep);
    nor_sweep_queue_faults(sweep);
    nor_sweep_find_capture(sweep);
    nor_sweep_judge_legal_chips(sweep);
    nor_sweep_judge_faults(sweep);
    nor_sweep_end_plainly(sweep);
}

static int run(struct sweep *sweep)
{
    nor_sweep_begin_runs(sweep);
    bool can_sweep = nor_sweep_run_plain(sweep);
    if (can_sweep)
        ask_questions(sweep);
    nor_sweep_clear_progress();
    bool is_closed = nor_sweep_close_folder(sweep);
    nor_sweep_end_runs(sweep);
    int status = can_sweep ? nor_sweep_print(sweep) : NOR_CLI_TROUBLE;
    return is_closed ? status : NOR_CLI_TROUBLE;
}

static void free_sweep(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->run_count; i++) {
        struct bench_run *run = sweep->runs[i];
        nor_sweep_release(run);
        json_decref(run->reports);
        free(run->options);
        free(run->waived);
        free(run->folder);
        free(run);
    }
    for (size_t i = 0; i < sweep->answer_count; i++)
        free(sweep->answers[i].text);
    json_decref(sweep->chips);
    json_decref(sweep->remarks);
    json_decref(sweep->merged);
    free(sweep->runs);
    free(sweep->answers);
    free(sweep->trials);
    free(sweep->plain.ignored);
    free(sweep->timing.ignored);
    free(sweep->folder);
    free(sweep->options);
}

int nor_cli_sweep(int argc, char **argv)
{
    const char *inherited = getenv(NOR_OPTIONS_VARIABLE);
    struct sweep sweep = {.options = nor_print_new("%s", inherited ? inherited : ""),
                          .seeds = DEFAULT_SEEDS,
                          .chips = json_array(),
                          .remarks = json_array()};
    bool can_start = parse(&sweep, argc, argv) && nor_sweep_open_folder(&sweep);
    int status = can_start ? run(&sweep) : NOR_CLI_TROUBLE;
    free_sweep(&sweep);
    return status;
}
