/* `norsim check`: what was asked for, and the state that its files share. */
#ifndef NOR_CLI_CHECK_H
#define NOR_CLI_CHECK_H

#include "cli/cli.h"
#include "replay/chips.h"
#include "replay/pins/glue.h"
#include "replay/read/recording.h"
#include "replay/waveform.h"

#define NOR_CHECK_UNSTATED (-1)

struct nor_check_request {
    const char *path;
    const char *part;
    struct nor_pin_request pins;
    char *options; /* of every --set, as option text */
    int64_t resolution_ps;
    int64_t period_ps;
    bool grades;
    const char *gtkw;
    const char *vcd;
};

struct nor_check {
    struct nor_check_request request;
    struct nor_recording recording;
    struct nor_pin_map map;
    struct nor_glue glue;
    int64_t resolution_ps;

    struct nor_checked_chip *chips; /* the part named comes first */
    size_t n_chips;
    size_t own_grade; /* its row in the table of grades; SIZE_MAX if another chip has that row */
    uint64_t steps;

    char *vcd_path; /* NULL if none is written */
    nor_output vcd_output;
    struct nor_waveform waveform;
    struct nor_marker markers[2][NOR_VIEW_MARKERS]; /* the first errors, and the first warnings */
    size_t n_markers[2];
    bool shows_progress;
    int64_t progress_due_ms;
};

/* check_run.c */
int nor_cli_run_check(const struct nor_check_request *request);

/* check_print.c */
void nor_check_print_set_up(const struct nor_check *check);
void nor_check_print_grades(const struct nor_check *check);
void nor_check_start_progress(struct nor_check *check);
void nor_check_clear_progress(struct nor_check *check);

/* check_view.c. False after a message. */
bool nor_check_open_view(struct nor_check *check);
bool nor_check_view_is_apart(const struct nor_check *check);
void nor_check_add_marker(struct nor_check *check, const norsim_message *message);
bool nor_check_write_view(struct nor_check *check);
void nor_check_close_view(struct nor_check *check);

#endif
