/* Lines that a user can paste into a shell, to repeat a run. */
#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/sweep.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/shell.h"
#include "device/device.h"

struct text {
    FILE *stream;
    char *bytes;
    size_t size;
};

static void open_text(struct text *text)
{
    text->stream = open_memstream(&text->bytes, &text->size);
    if (!text->stream)
        exit(nor_cli_error("out of memory"));
}

static char *close_text(struct text *text)
{
    if (fclose(text->stream) != 0)
        exit(nor_cli_error("out of memory"));
    return text->bytes;
}

static void put_word(FILE *stream, const char *word, enum shell_place place)
{
    char *quoted = nor_allocate(nor_shell_room(strlen(word)));
    nor_shell_quote(quoted, word, place);
    fputs(quoted, stream);
    free(quoted);
}

char *nor_sweep_shell_line(const struct sweep *sweep, const char *options, bool adds_sandbox)
{
    const char *shared = sweep->options + strspn(sweep->options, " ");
    char *all = nor_print_new("%s%s%s", shared, *shared && *options ? " " : "", options);
    struct text line;
    open_text(&line);
    if (sweep->sets_cocotb_seed && sweep->plain.run)
        fputs("COCOTB_RANDOM_SEED=1 ", line.stream);
    fputs(NOR_OPTIONS_VARIABLE "=", line.stream);
    put_word(line.stream, all, SHELL_VALUE);
    if (adds_sandbox)
        fputs("\" sandbox=\\\"$(mktemp -d)\\\"\"", line.stream);
    for (char **word = sweep->command; *word; word++) {
        fputc(' ', line.stream);
        put_word(line.stream, *word, word == sweep->command ? SHELL_PROGRAM : SHELL_ARGUMENT);
    }
    free(all);
    return close_text(&line);
}

/* Only the waivers that took effect are worth their room, and the note of the fault is welcome. */
static void put_waivers(FILE *stream, const struct bench_run *run)
{
    const char *separator = " waive=+";
    char *ids = nor_print_new("%s", run->waived ? run->waived : "");
    char *rest = ids;
    for (const char *id; (id = nor_text_next_word(&rest, ",")) != NULL;) {
        if (strcmp(id, "fault") != 0 && nor_sweep_tally(run, id).waived > 0) {
            fprintf(stream, "%s%s", separator, id);
            separator = ",";
        }
    }
    free(ids);
}

static bool saves_files(const struct bench_run *run)
{
    return nor_sweep_total(run, NULL, "has_state") > 0 ||
           nor_sweep_total(run, NULL, "has_dump") > 0;
}

/* Repeating a fault must not spoil the user's state file or dump either. */
char *nor_sweep_command_to_repeat(const struct sweep *sweep, const struct bench_run *run)
{
    struct text options;
    open_text(&options);
    fputs(run->options, options.stream);
    put_waivers(options.stream, run);
    if (run->time_limit_ps && (run->was_stopped || nor_sweep_tally(run, "time-limit").all > 0))
        fprintf(options.stream, " time_limit=%" PRId64 "us", run->time_limit_ps / NOR_US);
    char *text = close_text(&options);
    char *line =
        nor_sweep_shell_line(sweep, text, saves_files(sweep->plain.run) || saves_files(run));
    free(text);
    return line;
}
