/* The functions that the VHDL library calls, and the instances and tasks behind them. */
#include <stdlib.h>
#include <string.h>

#include "base/inlining.h"
#include "sim/vhpi.h"

#define EXPORT __attribute__((visibility("default")))

/* Takes the first text off those that came with a call. */
static const char *next_text(const char **texts)
{
    const char *text = *texts;
    *texts += strlen(text) + 1;
    return text;
}

/* ---- Instances ---- */

/* From VHDL's :tb:flash: to tb.flash. An extended identifier may hold a colon of its own. */
static char *dotted_path(const char *path_name)
{
    char *path = nor_text_copy(path_name + 1);
    bool is_extended = false;
    for (char *next = path; next && *next; next++) {
        is_extended ^= *next == '\\';
        if (*next == ':' && !is_extended)
            *next = next[1] ? '.' : '\0';
    }
    return path;
}

static void check_resolution(struct instance *instance, int precision)
{
    if (precision > NOR_PICOSECOND_EXPONENT && !instance->period_ps)
        nor_instance_refuse(instance, "coarse-precision",
                            "the simulation's resolution is 1e%d s, and the model needs 1 ps; "
                            "give --time-resolution=ps, or leave it out",
                            precision);
}

static int32_t open_instance(const struct call *call, const char *texts)
{
    struct simulation *simulation = nor_vhpi_simulation();
    int precision = vpi_get(vpiTimePrecision, NULL);
    char *path = dotted_path(next_text(&texts));
    struct wrapper wrapper = {.path = path,
                              .clocked = call->is_clocked,
                              .period_ps = call->subject,
                              .ticks_per_ps = nor_ticks_per_ps(precision)};
    wrapper.package = next_text(&texts);
    wrapper.part = next_text(&texts);
    wrapper.image = next_text(&texts);
    wrapper.options = next_text(&texts);
    char *name = nor_text_copy(texts);
    struct instance *instance = path && name ? nor_instance_open(simulation, &wrapper) : NULL;
    if (!instance) {
        nor_simulation_out_of_memory(simulation);
        free(path);
        free(name);
        return 0;
    }
    nor_wrapper_check_fit(instance, wrapper.package, call->address_bits, call->data_bits);
    check_resolution(instance, precision);

    /* An entity that is too wide has been refused, and is not looked at. */
    unsigned data_bits = call->data_bits <= WORD_BITS ? (unsigned)call->data_bits : 0;
    uint16_t all = (uint16_t)((1U << data_bits) - 1);
    return nor_vhpi_add_link((struct vhpi_link){
        .instance = instance,
        .path = path,
        .name = name,
        .has_pads = strcmp(wrapper.package, "any") != 0,
        .lacks_vio = instance->device && nor_task_find("lacks_vio")->run(instance, NULL),
        .address_bits = call->address_bits <= 2 * WORD_BITS ? (unsigned)call->address_bits : 0,
        .data_bits = data_bits,
        .pins_changed = true,
        .alarm_tick = UINT64_MAX,
        .has_new_status = true,
        .shown_dq = {.unknown = all, .floating = all},
        .shown_ready = STD_U,
        /* GHDL starts a port that is connected bit by bit at U, whatever its default. */
        .errand = RESTORE_DQ,
    });
}

/* ---- Handles ---- */

struct handle {
    char *name;
    struct vhpi_link *link; /* NULL until it is first used */
};

static struct handle *handles;
static int32_t handle_count;

/* A bench may ask for the same name before every call. */
static int32_t make_handle(const char *name)
{
    for (int32_t i = 0; i < handle_count; i++)
        if (strcmp(handles[i].name, name) == 0)
            return i + 1;
    struct handle *more = realloc(handles, ((size_t)handle_count + 1) * sizeof *more);
    handles = more ? more : handles;
    char *copy = more ? nor_text_copy(name) : NULL;
    if (!copy) {
        nor_simulation_out_of_memory(nor_vhpi_simulation());
        return 0;
    }
    handles[handle_count++] = (struct handle){.name = copy};
    return handle_count;
}

/* The message goes through a device if there is one, so that it reaches the report. */
static void refuse_handle(const char *problem)
{
    struct simulation *simulation = nor_vhpi_simulation();
    if (simulation->stopped)
        return;
    if (simulation->instances)
        nor_instance_say(simulation->instances, "bad-argument", "%s", problem);
    else
        simulation->host.print(nor_phrase("norsim: fatal: [bad-argument] %s", problem).text);
    nor_simulation_abandon(simulation);
}

static bool has_name(const struct vhpi_link *link, const char *name)
{
    return *name && strcmp(link->name, name) == 0;
}

static bool path_ends_in(const struct vhpi_link *link, const char *name)
{
    if (strlen(name) > strlen(link->path))
        return false;
    const char *end = link->path + strlen(link->path) - strlen(name);
    return nor_text_same(end, name) && (end == link->path || end[-1] == '.');
}

static size_t match(struct handle *handle, bool (*fits)(const struct vhpi_link *, const char *))
{
    size_t count = 0;
    for (int32_t number = 1; nor_vhpi_link(number); number++) {
        if (fits(nor_vhpi_link(number), handle->name)) {
            handle->link = nor_vhpi_link(number);
            count++;
        }
    }
    return count;
}

static void find_link(struct handle *handle)
{
    size_t count = match(handle, has_name);
    count = count ? count : match(handle, path_ends_in);
    if (count == 1)
        return;
    handle->link = NULL;
    char problem[400] = "";
    nor_text_append(problem, sizeof problem, "norsim_find(\"%.60s\") matches %s instance; there %s",
                    handle->name, count ? "more than one" : "no",
                    nor_vhpi_link(2)   ? "are"
                    : nor_vhpi_link(1) ? "is only"
                                       : "is none");
    for (int32_t number = 1; nor_vhpi_link(number); number++) {
        const struct vhpi_link *link = nor_vhpi_link(number);
        nor_text_append(problem, sizeof problem, "%s %s", number > 1 ? "," : "", link->path);
        if (*link->name)
            nor_text_append(problem, sizeof problem, " with NAME \"%s\"", link->name);
    }
    refuse_handle(problem);
}

static struct vhpi_link *link_of(int32_t number)
{
    if (number < 1 || number > handle_count) {
        refuse_handle("a task was given a handle that norsim_find has not made");
        return NULL;
    }
    struct handle *handle = &handles[number - 1];
    if (!handle->link)
        find_link(handle);
    return handle->link;
}

/* ---- Tasks ---- */

/* A task's numbers are an address, if it takes one, and then data. */
static bool read_arguments(struct instance *instance, const struct task *task,
                           const struct call *call, struct task_arguments *arguments)
{
    size_t last = task->maxima[0] == UINT32_MAX;
    struct word data = nor_vhpi_decode(call->data, WORD_BITS);
    arguments->numbers[0] = (uint32_t)call->address;
    arguments->numbers[last] = data.level;
    arguments->unknown = data.unknown;
    arguments->floating = data.floating;

    if (strlen(arguments->text) > TASK_TEXT_CHARS)
        nor_task_refuse_long_text(instance, task->name);
    else if (call->data_bits > WORD_BITS || (1U << call->data_bits) - 1 > task->maxima[last])
        nor_instance_refuse(instance, "bad-argument",
                            "%s was given %d bits, which is too many; pass a slice", task->name,
                            (int)call->data_bits);
    else if (data.unknown && !nor_task_takes_unknown(task, last))
        nor_task_refuse_unknown_bits(instance, task->name);
    else
        return true;
    return false;
}

static int32_t run_task(const struct call *call, const char *texts)
{
    struct vhpi_link *link = link_of(call->subject);
    const struct task *task = nor_task_find(next_text(&texts));
    if (!link || !task ||
        !nor_task_begin(link->instance, nor_vpi_now() / link->instance->ticks_per_ps))
        return 0;

    struct task_arguments arguments = {.text = texts};
    uint32_t result = 0;
    if (read_arguments(link->instance, task, call, &arguments))
        result = task->run(link->instance, &arguments);
    nor_vhpi_steps_after_task(link);
    return (int32_t)result;
}

/*
 * ---- The entry points ----
 *
 * bsearch calls them, and takes 0 for a match. GHDL passes an array as a pointer to its elements,
 * which its bounds follow.
 */

static uint8_t *elements_of(const void *array)
{
    return *(uint8_t *const *)array;
}

EXPORT int norsim_vhpi_call(const void *record, const void *string)
{
    struct call *call = (struct call *)record;
    const char *texts = (const char *)elements_of(string);
    if (call->kind == OPEN_INSTANCE)
        call->result = open_instance(call, texts);
    else if (call->kind == MAKE_HANDLE)
        call->result = make_handle(texts);
    else
        call->result = run_task(call, texts);
    return 0;
}

EXPORT NOR_FLATTEN int norsim_vhpi_pins(const void *record, const void *address)
{
    const struct inputs *inputs = record;
    struct vhpi_link *link = nor_vhpi_link(inputs->instance);
    if (link && nor_vhpi_link_note_pins(link, inputs->controls, elements_of(address)))
        nor_vhpi_steps_schedule(link);
    return 0;
}

EXPORT NOR_FLATTEN int norsim_vhpi_dq(const void *record, const void *dq)
{
    struct vhpi_link *link = nor_vhpi_link(((const struct inputs *)record)->instance);
    if (link)
        nor_vhpi_steps_pass_dq(link, elements_of(dq));
    return 0;
}

EXPORT int norsim_vhpi_outputs(const void *record, const void *dq)
{
    struct outputs *outputs = (struct outputs *)record;
    struct vhpi_link *link = nor_vhpi_link(outputs->instance);
    nor_vhpi_start();
    if (link)
        nor_vhpi_steps_show_outputs(link, outputs, elements_of(dq));
    return 0;
}
