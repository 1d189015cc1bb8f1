/* What the forms of a merged report share: the text table, JUnit and the page. */
#ifndef NOR_CLI_REPORT_REPORT_H
#define NOR_CLI_REPORT_REPORT_H

#include "cli/cli.h"

/* ---- findings.c: what a merged report says, in words ---- */

/* How much detail is needed to say where something happened. */
enum detail { TIME_ONLY, WITH_INSTANCE, WITH_RUN };

enum detail nor_report_detail(const json_t *merged, const json_t *part);

/* Of a message, a margin or a window. Free the result. */
char *nor_report_place(const json_t *row, enum detail detail);

/* The name of the part, and its instance or the number of them. Free the result. */
char *nor_report_name_part(const json_t *merged, const json_t *part);

/* "3 reads, 3 sampled, 1 write". It is empty for a report that lacks these numbers. */
struct phrase nor_report_cycles(const json_t *part);

/* Whether a count or a message is an error or a warning. */
bool nor_report_is_problem(const json_t *count);

/* Whether it is a note that matters after the run, and whether that says what was not checked. */
bool nor_report_is_caveat(const json_t *count);
bool nor_report_is_unchecked(const json_t *count);

/* `severity` may be NULL for any. */
bool nor_report_has_count(const json_t *part, const char *id, const char *severity);

/* "met", "VIOLATED" and so on, for a margin that was measured. */
const char *nor_report_result(const json_t *part, const json_t *margin);

/* A time in a row of margins: in ns without the unit, or for a time-out with its own unit. */
struct phrase nor_report_margin_time(const json_t *margin, int64_t time_ps);

/* The part's margins under "limits" and "time-outs". Release the result. */
json_t *nor_report_margins_by_kind(const json_t *part);

/* Groups the rows of `list` by one field, in order of first appearance. Release the result. */
json_t *nor_report_group_by(const json_t *owner, const char *list, const char *key);

/* How many rows of `list` have a count. */
size_t nor_report_count_reached(const json_t *owner, const char *list);

/* Each has a "title" and its "points". The pins come last, chip by chip. Release the result. */
json_t *nor_report_coverage_groups(const json_t *part);

/* The points of such a group that were reached, with their counts, or missed. Release the result.
 */
json_t *nor_report_name_points(const json_t *group, bool reached);

/* The requirements that were reached, or each reason why one was missed. Release the result. */
json_t *nor_report_name_goals(const json_t *merged, bool reached);

/* The sum of a field over the instances of a run. */
int64_t nor_report_run_total(const json_t *run, const char *key);

/* A line for the first error of the run and of each instance, without the run's name. */
json_t *nor_report_failures(const json_t *run);

/* How many questions of a sweep have this verdict. */
size_t nor_report_count_questions(const json_t *merged, const char *verdict);

/* "2 runs, 1 failed: 1 error, 0 warnings" */
struct phrase nor_report_summary(const json_t *merged);

/* ---- markup.c: any bytes as text in XML or HTML ---- */

void nor_markup_text(const char *format, ...) NOR_PRINTF(1, 2);
void nor_markup_attribute(const char *name, const char *value);

/* `tag` is ours, and may have attributes: "td class=number". */
void nor_markup_element(const char *tag, const char *format, ...) NOR_PRINTF(2, 3);

/* ---- The page ---- */

void nor_cli_print_page(const json_t *merged);

/* page_style.c */
void nor_page_print_style(void);

/* page_margins.c, page_coverage.c and page_runs.c each print their sections. */
void nor_page_print_margins(const json_t *merged);
void nor_page_print_coverage(const json_t *merged);
void nor_page_print_requirements(const json_t *merged);
void nor_page_print_questions(const json_t *merged);
void nor_page_print_runs(const json_t *merged);

/* ---- diagram.c ---- */

/* The fills that diagrams and bars refer to. A page needs them once. */
void nor_diagram_print_patterns(void);
void nor_diagram_print_legend(void);

/* Prints nothing for a window without steps. */
void nor_diagram_print(const json_t *window, const char *id);

/* ---- time_axis.c ---- */

/* A time, and where it is drawn. */
struct moment {
    int64_t time_ps;
    double x;
    bool is_unknown;   /* the window leaves out the changes up to the next moment */
    bool is_cut_short; /* the stretch up to the next moment is not to scale */
};

struct time_axis {
    struct moment *moments; /* in order of time */
    size_t count;
    double px_per_ps;
};

/*
 * Lays the window out between two positions. It leaves out steps at either end if the interval
 * would otherwise be too small to read. Free `moments`.
 */
struct time_axis nor_axis_lay_out(const json_t *window, double left, double right);

/* A time outside the axis gets the position of its end. */
double nor_axis_x(const struct time_axis *axis, int64_t time_ps);

/* When the interval would have ended, had it lasted as long as its limit. */
int64_t nor_axis_limit_time_ps(const json_t *interval);

/* The greatest of 1, 2, 5, 10, 20 and so on that is no more than this, or 1. */
int64_t nor_axis_round_down(double most);

/* ---- points.c ---- */

/* Lists the coverage points of all parts, apart from those of the pins. */
void nor_cli_print_points(void);

#endif
