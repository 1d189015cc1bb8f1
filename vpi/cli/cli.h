/* What the files of the `norsim` command share. */
#ifndef NOR_CLI_CLI_H
#define NOR_CLI_CLI_H

#include <getopt.h>
#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "parts/part.h"
#include "replay/memory.h"

enum nor_cli_status {
    NOR_CLI_OK,
    NOR_CLI_RUN_HAD_ERRORS,
    NOR_CLI_TROUBLE /* bad usage, bad input or lost output */
};

/* The subcommands. Each gets its own name as argv[0], and returns the exit status. */
int nor_cli_flags(int argc, char **argv);
int nor_cli_run(int argc, char **argv);
int nor_cli_parts(int argc, char **argv);
int nor_cli_describe(int argc, char **argv);
int nor_cli_options(int argc, char **argv);
int nor_cli_messages(int argc, char **argv);
int nor_cli_image(int argc, char **argv);
int nor_cli_cycles(int argc, char **argv);
int nor_cli_monitor(int argc, char **argv);
int nor_cli_report(int argc, char **argv);
int nor_cli_gtkw(int argc, char **argv);
int nor_cli_check(int argc, char **argv);
int nor_cli_sweep(int argc, char **argv);
int nor_cli_wrapper(int argc, char **argv);

/* ---- cli.c ---- */

/* Each prints one harmless line on stderr and returns NOR_CLI_TROUBLE. */
int nor_cli_error(const char *format, ...) NOR_PRINTF(1, 2);
int nor_cli_usage_error(const char *command, const char *format, ...) NOR_PRINTF(2, 3);

/*
 * getopt_long with our messages: -1 at the end, and '?' once a mistake has been reported.
 * Number the options from 1, since they have no short forms.
 */
int nor_cli_next_option(int argc, char **argv, const struct option *options);

/* Appends the argument of --set to an allocated text of options. False after a message. */
bool nor_cli_add_setting(const char *command, char **options, const char *setting);

/* Whether a Verilog module can have this name. False after a message. */
bool nor_cli_check_module_name(const char *name);

/* Takes a name or a file, as PART does. NULL after a message for each mistake. */
struct part *nor_cli_load_part(const char *request);

/* The folder that norsim is installed in, or NULL with errno set. Free the result. */
char *nor_cli_prefix(void);

/* ---- interrupts.c ---- */

/* From now on a signal does not kill, but ends all reading of `input_path`, which may be NULL. */
void nor_cli_defer_signals(const char *input_path);

/* The name of the signal that has been deferred, or NULL. */
const char *nor_cli_deferred_signal(void);

/* Ends the deferral. It does not return if a signal has come. */
void nor_cli_deliver_signal(void);

/* ---- text.c: text that is safe to show, whatever bytes a name or a path holds ---- */

/*
 * printf into a new string of valid UTF-8 on one line. Malformed bytes, and characters that
 * would act on a terminal or break XML, are spelled out as \xNN or \uNNNN. Free the result.
 */
char *nor_cli_format(const char *format, ...) NOR_PRINTF(1, 2);
char *nor_cli_vformat(const char *format, va_list arguments) NOR_PRINTF(1, 0);

/* Prints such a string and a newline. */
void nor_cli_print_line(const char *format, ...) NOR_PRINTF(1, 2);

/* Prints items after a label, with a space or an aligned new line between them. */
struct nor_cli_folded {
    const char *label; /* printed with the first item */
    size_t column;
};

void nor_cli_fold(struct nor_cli_folded *folded, const char *format, ...) NOR_PRINTF(2, 3);
void nor_cli_fold_end(const struct nor_cli_folded *folded);

/* Folds the words of a text in the same way. */
void nor_cli_print_folded(const char *label, const char *text);

size_t nor_cli_characters(const char *utf8);

/* The ending of a regular plural. */
const char *nor_cli_plural(int64_t count);

struct nor_cli_number {
    char text[24];
};

/* Exact, with three decimals: "-0.100". */
struct nor_cli_number nor_cli_ns(int64_t time_ps);

/* In the largest unit that leaves a whole part, cut off after three decimals: "8.000 s". */
struct phrase nor_cli_duration(int64_t time_ps);

/* ---- table.c: cells that are collected row by row, and printed aligned or as Markdown ---- */

struct nor_table {
    const char *alignment; /* 'l' or 'r' for each column */
    json_t *cells;
};

/* Takes one heading for each letter of `alignment`. */
struct nor_table nor_table_open(const char *alignment, const char *const *headings);

/* Adds the next cell; a new row starts when the last is full. */
void nor_table_add(struct nor_table *table, const char *format, ...) NOR_PRINTF(2, 3);

/* Each prints the table and frees it. */
void nor_table_print(struct nor_table *table, int indent);
void nor_table_print_markdown(struct nor_table *table);

/* ---- Fields of a report that has passed the schema. An absent field reads as empty ---- */

/* Declares `item`, and runs the body for each element of an array. */
#define NOR_FOR_EACH_IN(item, array)                                                               \
    json_t *(item);                                                                                \
    for (size_t item##_index = 0; ((item) = json_array_get(array, item##_index)); item##_index++)

/* The same for the array under `key`. */
#define NOR_FOR_EACH(item, object, key) NOR_FOR_EACH_IN (item, json_object_get(object, key))

static inline size_t nor_length(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

static inline const char *nor_string(const json_t *object, const char *key)
{
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

static inline bool nor_string_is(const json_t *object, const char *key, const char *value)
{
    return strcmp(nor_string(object, key), value) == 0;
}

static inline int64_t nor_integer(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

static inline bool nor_flag(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

/* ---- report/ ---- */

/* "-" is stdin. Returns NULL after a message that names the file and the cause. */
json_t *nor_cli_read_report(const char *path);

/* Whether this is a regular file that holds a report. Prints nothing. */
bool nor_cli_is_report(const char *path);

/* Returns NULL if any file is refused, after a message for each. */
json_t *nor_cli_merge_reports(char *const *paths, int n_paths);

/* These count errors under on_error=warn too, which leaves "failed" false. */
bool nor_cli_run_had_errors(const json_t *run);
bool nor_cli_instance_had_errors(const json_t *instance);

/* A question of a sweep fails with a finding, and under --strict also without an answer. */
bool nor_cli_question_failed(const json_t *question);

/* Adds a list of a sweep's questions to a merged report, which fails if one of them has. */
void nor_cli_add_questions(json_t *merged, const json_t *questions);

/* The first error or fatal message of a run or an instance, or NULL. */
const json_t *nor_cli_first_error(const json_t *owner);

/* The sum saturates, since the counts come from files. */
int64_t nor_cli_sum(int64_t count, int64_t other);

/* Negative if the limit is broken. It saturates too. */
int64_t nor_cli_slack_ps(const json_t *margin);

/* Whether the margin is how long the host waited for an operation, and not an AC limit. */
bool nor_cli_is_time_out(const json_t *margin);

/* The forms in which a merged report is printed. */
void nor_cli_print_table(const json_t *merged);
void nor_cli_print_junit(const json_t *merged);

/* ---- report/pins.c: the coverage group `pins` ---- */

enum { NOR_LEVEL_LOW = 1, NOR_LEVEL_HIGH = 2, NOR_BOTH_LEVELS = 3 };

/* What a name such as "A17 low", "DQ3" or "A0..A15 high" stands for. */
struct nor_line_range {
    const char *bus; /* "A" or "DQ" */
    int first;
    int last;
    unsigned levels;
};

bool nor_cli_parse_lines(const char *name, struct nor_line_range *lines);
bool nor_cli_is_pin(const json_t *point);

/* The points of pins among these, as an object of one array for each chip. Release the result. */
json_t *nor_cli_pins_by_chip(const json_t *points);

/* The name of the chip that these points belong to, or "" if it was alone in its runs. */
const char *nor_cli_chip_name(const json_t *points);

/* An array of names: of the lines that reached all these points, or of the points missed. */
json_t *nor_cli_name_lines(const json_t *points, bool reached);

/* ---- Requirements: goal_file.c reads them, merge.c keeps them, and goals.c judges them
 * ---- */

/*
 * Adds NAME, or the names in @FILE, to `goals`, an object from each name to the place where it was
 * given. False after a message.
 */
bool nor_cli_read_goals(json_t *goals, const char *argument);

void nor_cli_add_requirement(json_t *merged, const char *name);

/*
 * Adds `goals` to the report's requirements, and judges them all. False, after a message for each,
 * if a name in `goals` means nothing.
 */
bool nor_cli_judge_goals(json_t *merged, json_t *goals);

size_t nor_cli_missed_goals(const json_t *merged);

/* ---- dump_header.c: the norsim instances in the header of a VCD or FST dump ---- */

struct nor_dump_header {
    int64_t tick_fs;
    json_t *instances; /* from path to the set of its signals: {"tb.flash": {"A[19:0]": true}} */
};

/* False after a message. Release `instances` in either case. FST needs GTKWave's fst2vcd. */
bool nor_cli_read_dump_header(const char *path, struct nor_dump_header *header);

/* ---- save_file.c: the lines of a GTKWave save file ---- */

enum { NOR_VIEW_MARKERS = 26 }; /* GTKWave has A to Z */

/* GTKWave's trace flags. */
enum {
    NOR_TRACE_HEX = 0x22,
    NOR_TRACE_DECIMAL = 0x24,
    NOR_TRACE_BIT = 0x28,
    NOR_TRACE_WORDS = 0x820,
    NOR_TRACE_FILTERED = 0x4000,
    NOR_TRACE_GROUP_BEGIN = 0x800200,
    NOR_TRACE_GROUP_END = 0x1000200
};

enum nor_color { NOR_COLOR_GREEN, NOR_COLOR_RED, NOR_COLOR_ORANGE, NOR_COLOR_YELLOW };

struct nor_marker {
    int64_t time_ps;
    const char *id;
    const char *text;
};

struct nor_markers {
    int64_t tick_fs; /* of the dump */
    struct nor_marker list[NOR_VIEW_MARKERS];
    size_t count;
};

/* Writes all that comes before the traces. `dump_path` may be NULL. */
void nor_save_head(FILE *file, const char *subject, const char *dump_path,
                   const struct nor_markers *markers);

bool nor_save_needs_pattern(const char *scope, unsigned flags);
void nor_save_trace(FILE *file, const char *scope, const char *name, unsigned flags,
                    enum nor_color color);

/* Whether the path can be a line of the file without being read as an instruction. */
bool nor_save_can_name(const char *path);

#endif
