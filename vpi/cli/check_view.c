/* The GTKWave save file of `norsim check`, and the waveform that it opens. */
#include <stdlib.h>

#include "cli/check.h"

/* GTKWave must be able to open the recording, and show the pins and times of the messages. */
static bool can_show_recording(const struct nor_check *check)
{
    const struct nor_recording *recording = &check->recording;
    const struct nor_window *window = &recording->reader.window;
    return recording->is_vcd && window->encoding == NOR_TEXT_PLAIN &&
           !nor_file_is_stream(check->request.path) && strcmp(check->request.path, "-") != 0 &&
           !recording->has_given_period &&
           check->map.wires[NOR_LINES_GLUE]->kind == NOR_WIRE_OPEN &&
           !recording->reader.signals.has_unusual_header;
}

bool nor_check_open_view(struct nor_check *check)
{
    const struct nor_check_request *request = &check->request;
    nor_failure failure;
    if (request->gtkw && !nor_output_check(request->gtkw, &failure))
        return !nor_cli_error("%s", failure.text);
    if (!request->vcd && (!request->gtkw || can_show_recording(check)))
        return true;

    char *path =
        request->vcd ? nor_print_new("%s", request->vcd) : nor_print_new("%s.vcd", request->gtkw);
    bool is_free = !nor_same_file(path, request->path) ||
                   nor_fail(&failure, path, 0, "the waveform would replace the recording");
    if (!is_free || !nor_output_open(&check->vcd_output, path, &failure)) {
        free(path);
        return !nor_cli_error("%s", failure.text);
    }
    check->vcd_path = path;
    nor_waveform_begin(&check->waveform, check->vcd_output.stream, &check->map);
    return true;
}

/* The view must not replace a file of the device. Those are known only once the device is open. */
bool nor_check_view_is_apart(const struct nor_check *check)
{
    const char *const paths[] = {check->request.gtkw, check->vcd_path};
    for (const struct file_use *use = check->chips->run->file_uses; use; use = use->next)
        for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
            if (paths[i] && nor_same_file(paths[i], use->path) && !nor_file_is_stream(paths[i]))
                return !nor_cli_error("%s: it is named for both the view and a file of the chip",
                                      paths[i]);
    return true;
}

void nor_check_add_marker(struct nor_check *check, const norsim_message *message)
{
    size_t kind = message->severity == NORSIM_WARNING;
    if ((message->severity == NORSIM_ERROR || kind) && check->n_markers[kind] < NOR_VIEW_MARKERS)
        check->markers[kind][check->n_markers[kind]++] =
            (struct nor_marker){(int64_t)message->time_ps, nor_print_new("%s", message->id),
                                nor_print_new("%s", message->text)};
}

/* ---- Traces ---- */

static void write_own_traces(FILE *file, const struct nor_pin_map *map)
{
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++)
        if (nor_waveform_has_pin(map, pin))
            nor_save_trace(file, NOR_WAVEFORM_SCOPE, nor_waveform_pin_name(map, pin).text,
                           nor_pins[pin].line ? NOR_TRACE_BIT : NOR_TRACE_HEX, NOR_COLOR_GREEN);
    nor_save_trace(file, NOR_WAVEFORM_SCOPE, "command[255:0]", NOR_TRACE_WORDS, NOR_COLOR_YELLOW);
    nor_save_trace(file, NOR_WAVEFORM_SCOPE, "state[255:0]", NOR_TRACE_WORDS, NOR_COLOR_YELLOW);
    nor_save_trace(file, NOR_WAVEFORM_SCOPE, "violation[255:0]",
                   NOR_TRACE_WORDS | NOR_TRACE_FILTERED, NOR_COLOR_RED);
}

/* GTKWave joins the bits a[1] and a[0] into one vector, so the name must span all of them. */
static char *name_in_gtkwave(const struct nor_signals *signals, const struct nor_signal *signal)
{
    const struct nor_signal *first = signal, *last = signal;
    while (signal->width == 1 && first > signals->list && first[-1].scope == signal->scope &&
           strcmp(first[-1].name, signal->name) == 0)
        first--;
    while (signal->width == 1 && last + 1 < signals->list + signals->count &&
           last[1].scope == signal->scope && strcmp(last[1].name, signal->name) == 0)
        last++;
    char *name = !signal->has_range ? nor_print_new("%s", signal->name)
                 : first->left == last->right
                     ? nor_print_new("%s[%d]", signal->name, first->left)
                     : nor_print_new("%s[%d:%d]", signal->name, first->left, last->right);
    char *path = nor_signals_path(signals, signal->scope, name);
    free(name);
    return path;
}

/* Lines such as A1 and A0 become one trace. */
static void write_recorded_pin(FILE *file, const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const struct nor_wire *wires = nor_pin_wires(map, pin);
    char *names[32];
    size_t count = 0;
    bool all_are_lines = true;
    for (unsigned bit = nor_pin_width(map, pin); bit-- > 0;) {
        if (wires[bit].kind != NOR_WIRE_SIGNAL)
            continue;
        const struct nor_signal *signal = &map->signals->list[wires[bit].signal];
        char *name = name_in_gtkwave(map->signals, signal);
        all_are_lines &= signal->width == 1 && !signal->has_range && !strchr(name, ' ');
        if (nor_save_can_name(name) && (count == 0 || strcmp(names[count - 1], name) != 0))
            names[count++] = name;
        else
            free(name);
    }
    fprintf(file, "@%x\n", nor_pins[pin].line ? NOR_TRACE_BIT : NOR_TRACE_HEX);
    if (all_are_lines && count > 1)
        fprintf(file, "#{%s} ", nor_pins[pin].name);
    for (size_t i = 0; i < count; i++) {
        fprintf(file, "%s%c", names[i], all_are_lines && i + 1 < count ? ' ' : '\n');
        free(names[i]);
    }
}

/* ---- The files ---- */

static void write_save_file(FILE *file, const struct nor_check *check)
{
    struct nor_markers markers = {
        .tick_fs = check->vcd_path ? NOR_FS_PER_PS : check->recording.reader.timebase.tick_fs};
    for (size_t kind = 0; kind < 2; kind++)
        for (size_t i = 0; i < check->n_markers[kind] && markers.count < NOR_VIEW_MARKERS; i++)
            markers.list[markers.count++] = check->markers[kind][i];

    nor_save_head(file, "recording", check->vcd_path ? check->vcd_path : check->request.path,
                  &markers);
    if (check->vcd_path)
        write_own_traces(file, &check->map);
    for (int pin = 0; pin < NOR_PIN_COUNT && !check->vcd_path; pin++)
        write_recorded_pin(file, &check->map, pin);
}

bool nor_check_write_view(struct nor_check *check)
{
    const char *gtkw = check->request.gtkw;
    nor_failure failure;
    nor_output output;
    bool good = !check->vcd_path || nor_output_commit(&check->vcd_output, &failure);
    check->vcd_output.stream = NULL;
    good = good && (!gtkw || nor_output_open(&output, gtkw, &failure));
    if (good && gtkw) {
        write_save_file(output.stream, check);
        good = nor_output_commit(&output, &failure);
    }
    return good || !nor_cli_error("%s", failure.text);
}

void nor_check_close_view(struct nor_check *check)
{
    if (check->vcd_path && check->vcd_output.stream)
        nor_output_discard(&check->vcd_output);
    free(check->vcd_path);
    for (size_t kind = 0; kind < 2; kind++) {
        for (size_t i = 0; i < check->n_markers[kind]; i++) {
            free((char *)check->markers[kind][i].id);
            free((char *)check->markers[kind][i].text);
        }
    }
}
