/* What `norsim check` prints besides the model's messages: the pin map, progress, the grades. */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/check.h"

enum { PROGRESS_INTERVAL_MS = 250, MIB = 1 << 20 };

static struct phrase describe_sampling(const struct nor_check *check)
{
    bool is_guess = check->recording.reader.timebase.sample_is_inferred &&
                    check->request.resolution_ps == NOR_CHECK_UNSTATED;
    if (check->resolution_ps == 0)
        return nor_phrase("with exact edges");
    return nor_phrase("at a resolution of %s%s", nor_text_ns(check->resolution_ps).text,
                      is_guess ? ", inferred from its time stamps (see --resolution)" : "");
}

void nor_check_print_set_up(const struct nor_check *check)
{
    const struct nor_pin_map *map = &check->map;
    char *scope = nor_signals_path(map->signals, map->scope, NULL);
    char missing[NOR_TEXT_BYTES] = "";
    nor_cli_print_line("norsim: checking %s, a %s file %s%s%s", check->recording.reader.window.name,
                       nor_recording_format(&check->recording), describe_sampling(check).text,
                       *scope ? ", in the scope " : "", scope);
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        char *signals = nor_pin_wires(map, pin)->kind == NOR_WIRE_EXPRESSION
                            ? nor_expression_describe(map, &map->expressions[pin])
                            : nor_pin_map_describe(map, pin);
        bool is_of_chip = nor_pins[pin].line & (UINT16_MAX & ~NORSIM_VCC);
        if (signals)
            nor_cli_print_line("  %-7s = %s%s", nor_pin_name(map, pin), signals,
                               nor_glue_latches_select(map, pin) ? ", with the latched address"
                                                                 : "");
        else if (is_of_chip && nor_pin_width(map, pin) > 0)
            nor_text_append(missing, sizeof missing, "%s%s = %d", *missing ? ", " : "",
                            nor_pin_name(map, pin), nor_pins[pin].idles_high);
        free(signals);
    }
    char *latch = nor_expression_describe(map, &map->latch);
    const char *unused_latch = nor_pin_map_unused_latch(map);
    if (latch)
        nor_cli_print_line("  A is latched as %s falls", latch);
    if (*missing)
        nor_cli_print_line("  not recorded: %s", missing);
    if (unused_latch)
        nor_cli_print_line("  if the data lines carry the low address, add --latch %s",
                           unused_latch);
    free(latch);
    free(scope);
}

/* ---- Grades ---- */

static void add_grade(struct nor_table *table, const struct nor_checked_chip *chip)
{
    const struct log *log = &chip->device->log;
    char broken[NOR_TEXT_BYTES] = "", close[NOR_TEXT_BYTES] = "";
    for (enum message_id id = 0; id < (int)TIMING_PARAMETER_COUNT; id++) {
        norsim_id_info info;
        if (!nor_id_describe(id, &info) || nor_log_severity(log, id) != NORSIM_ERROR)
            continue;
        if (nor_log_problems(log, id) > 0)
            nor_text_append(broken, sizeof broken, "%s%s %" PRIu64, *broken ? ", " : "", info.id,
                            nor_log_problems(log, id));
        else if (log->was_uncertain[id])
            nor_text_append(close, sizeof close, "%s%s", *close ? ", " : "", info.id);
    }
    nor_table_add(table, "%s", chip->device->chip.part->name);
    nor_table_add(table, "%s", *broken ? "fails" : *close ? "uncertain" : "passes");
    nor_table_add(table, "%s", *broken ? broken : close);
}

void nor_check_print_grades(const struct nor_check *check)
{
    struct nor_table table = nor_table_open("lll", (const char *[]){"part", "timing", "limits"});
    for (size_t row = 0; row < check->n_chips; row++) {
        if (row == check->own_grade)
            add_grade(&table, check->chips);
        if (row + 1 < check->n_chips)
            add_grade(&table, &check->chips[row + 1]);
    }
    putchar('\n');
    nor_table_print(&table, 0);
}

/* ---- Progress ---- */

static int64_t clock_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void show_progress(void *context, const struct nor_window *window)
{
    struct nor_check *check = context;
    int percent = nor_stream_percent(window->stream);
    if (clock_ms() < check->progress_due_ms)
        return;
    check->progress_due_ms = clock_ms() + PROGRESS_INTERVAL_MS;
    check->shows_progress = true;
    fflush(stdout);
    fprintf(stderr, "\rnorsim: %s%" PRIu64 " MiB read, at %s\033[K",
            percent < 0 ? "" : nor_phrase("%d%%, ", percent).text, window->read_bytes / MIB,
            nor_text_ns(check->recording.time_ps).text);
}

void nor_check_start_progress(struct nor_check *check)
{
    struct nor_window *window = &check->recording.reader.window;
    if (!isatty(STDERR_FILENO))
        return;
    check->progress_due_ms = clock_ms() + PROGRESS_INTERVAL_MS;
    window->on_progress = show_progress;
    window->context = check;
}

void nor_check_clear_progress(struct nor_check *check)
{
    if (check->shows_progress)
        fputs("\r\033[K", stderr);
    check->shows_progress = false;
}
