#include "sim/sim.h"

#include <string.h>

#include "device/adapter.h"

static uint32_t run_sample(struct instance *instance, const struct task_arguments *arguments)
{
    (void)arguments;
    norsim_sample(instance->device, instance->task_ps);
    return 0;
}

static uint32_t run_host_drives(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_host_drives(instance->device, instance->task_ps, (uint16_t)arguments->numbers[0]);
    return 0;
}

static uint32_t run_count(struct instance *instance, const struct task_arguments *arguments)
{
    return (uint32_t)nor_count_as_integer(norsim_count(instance->device, arguments->text));
}

static uint32_t run_errors(struct instance *instance, const struct task_arguments *arguments)
{
    (void)arguments;
    return (uint32_t)nor_count_as_integer(norsim_get_status(instance->device).errors);
}

static uint32_t run_warnings(struct instance *instance, const struct task_arguments *arguments)
{
    (void)arguments;
    return (uint32_t)nor_count_as_integer(norsim_get_status(instance->device).warnings);
}

static uint32_t run_dq_valid(struct instance *instance, const struct task_arguments *arguments)
{
    (void)arguments;
    return instance->outputs->dq_valid;
}

static uint32_t run_peek8(struct instance *instance, const struct task_arguments *arguments)
{
    return norsim_peek8(instance->device, arguments->numbers[0]);
}

static uint32_t run_peek16(struct instance *instance, const struct task_arguments *arguments)
{
    return norsim_peek16(instance->device, arguments->numbers[0]);
}

static uint32_t run_poke8(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_poke8(instance->device, arguments->numbers[0], (uint8_t)arguments->numbers[1]);
    return 0;
}

static uint32_t run_poke16(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_poke16(instance->device, arguments->numbers[0], (uint16_t)arguments->numbers[1]);
    return 0;
}

static uint32_t check(struct instance *instance, unsigned bytes,
                      const struct task_arguments *arguments)
{
    return nor_device_check(instance->device, bytes, arguments->numbers[0],
                            (uint16_t)arguments->numbers[1], arguments->unknown,
                            arguments->floating);
}

static uint32_t run_check8(struct instance *instance, const struct task_arguments *arguments)
{
    return check(instance, 1, arguments);
}

static uint32_t run_check16(struct instance *instance, const struct task_arguments *arguments)
{
    return check(instance, 2, arguments);
}

static uint32_t run_load(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_load(instance->device, arguments->text);
    return 0;
}

static uint32_t run_dump(struct instance *instance, const struct task_arguments *arguments)
{
    nor_interrupts_set_saving(true);
    norsim_dump(instance->device, arguments->text);
    nor_interrupts_set_saving(false);
    return 0;
}

static uint32_t run_set(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_set(instance->device, arguments->text);
    return 0;
}

static uint32_t run_inject(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_inject(instance->device, arguments->text);
    return 0;
}

static uint32_t run_power(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_power(instance->device, instance->task_ps, arguments->numbers[0]);
    return 0;
}

static uint32_t run_high_voltage(struct instance *instance, const struct task_arguments *arguments)
{
    norsim_high_voltage(instance->device, instance->task_ps, arguments->text,
                        arguments->numbers[0]);
    return 0;
}

static uint32_t run_lacks_vio(struct instance *instance, const struct task_arguments *arguments)
{
    (void)arguments;
    return nor_part_has(nor_device_part(instance->device), NOR_QUIRK_NO_VIO);
}

static uint32_t run_request(struct instance *instance, const struct task_arguments *arguments);

static const struct task tasks[] = {
    {"sample", "sample", false, false, {0}, run_sample},
    {"host_drives", "host_drives MASK", false, false, {UINT16_MAX}, run_host_drives},
    {"count", "count ID", true, false, {0}, run_count},
    {"peek8", "peek8 ADDRESS", false, false, {UINT32_MAX}, run_peek8},
    {"peek16", "peek16 ADDRESS", false, false, {UINT32_MAX}, run_peek16},
    {"poke8", "poke8 ADDRESS BYTE", false, false, {UINT32_MAX, UINT8_MAX}, run_poke8},
    {"poke16", "poke16 ADDRESS WORD", false, false, {UINT32_MAX, UINT16_MAX}, run_poke16},
    {"check8", "check8 ADDRESS BYTE", false, true, {UINT32_MAX, UINT8_MAX}, run_check8},
    {"check16", "check16 ADDRESS WORD", false, true, {UINT32_MAX, UINT16_MAX}, run_check16},
    {"load", "load FILE", true, false, {0}, run_load},
    {"dump", "dump FILE", true, false, {0}, run_dump},
    {"set", "set OPTIONS", true, false, {0}, run_set},
    {"inject", "inject FAULT", true, false, {0}, run_inject},
    {"power", "power 0|1", false, false, {1}, run_power},
    {"high_voltage", "high_voltage PIN 0|1", true, false, {1}, run_high_voltage},
    {"errors", NULL, false, false, {0}, run_errors},
    {"warnings", NULL, false, false, {0}, run_warnings},
    {"dq_valid", NULL, false, false, {0}, run_dq_valid},
    {"lacks_vio", NULL, false, false, {0}, run_lacks_vio},
    {"request", NULL, true, false, {0}, run_request},
};

#define TASK_COUNT (sizeof tasks / sizeof *tasks)

const struct task *nor_task_find(const char *name)
{
    for (size_t i = 0; i < TASK_COUNT; i++)
        if (strcmp(name, tasks[i].name) == 0)
            return &tasks[i];
    return NULL;
}

/* Parses a value such as 0b01XZ, which must have no more bits than `maximum`. */
static bool parse_bits(const char *word, uint32_t maximum, struct task_arguments *arguments)
{
    size_t count = strncmp(word, "0b", 2) == 0 ? strspn(word + 2, "01XZxz") : 0;
    if (count == 0 || count > 16 || word[2 + count] || maximum >> (count - 1) == 0)
        return false;
    uint32_t *value = &arguments->numbers[TASK_NUMBERS - 1];
    for (const char *digit = word + 2; *digit; digit++) {
        *value = 2 * *value + (*digit == '1');
        arguments->unknown = (uint16_t)(2 * arguments->unknown + (*digit > '1'));
        arguments->floating = (uint16_t)(2 * arguments->floating + (nor_lower(*digit) == 'z'));
    }
    return true;
}

/* A text that comes last takes the rest of the line, so that a path may hold spaces. */
static bool parse_arguments(const struct task *task, char *rest, struct task_arguments *arguments)
{
    if (task->takes_text && !task->maxima[0]) {
        arguments->text = rest + strspn(rest, " ");
        return *arguments->text != '\0';
    }
    if (task->takes_text)
        arguments->text = nor_text_next_word(&rest, " ");
    for (size_t i = 0; i < TASK_NUMBERS && task->maxima[i]; i++) {
        const char *word = nor_text_next_word(&rest, " ");
        uint64_t number = 0;
        if (word && nor_task_takes_unknown(task, i) && parse_bits(word, task->maxima[i], arguments))
            continue;
        if (!word || !nor_text_to_number(word, task->maxima[i], &number))
            return false;
        arguments->numbers[i] = (uint32_t)number;
    }
    return !nor_text_next_word(&rest, " ");
}

static void refuse_request(struct instance *instance, const char *request, const struct task *task)
{
    char expected[384] = "";
    for (size_t i = 0; i < TASK_COUNT; i++)
        if (tasks[i].usage && (!task || task == &tasks[i]))
            nor_text_append(expected, sizeof expected, "%s%s", *expected ? ", " : "",
                            tasks[i].usage);
    nor_instance_refuse(instance, "bad-argument", "cannot take the request \"%.80s\"; use %s",
                        request, expected);
}

static uint32_t run_request(struct instance *instance, const struct task_arguments *arguments)
{
    if (strlen(arguments->text) > TASK_TEXT_CHARS) {
        nor_task_refuse_long_text(instance, "request");
        return 0;
    }
    char line[TASK_TEXT_CHARS + 1] = "";
    nor_text_append(line, sizeof line, "%s", arguments->text);
    char *rest = line;
    const char *name = nor_text_next_word(&rest, " ");
    const struct task *task = name ? nor_task_find(name) : NULL;
    if (task && !task->usage)
        task = NULL;

    struct task_arguments parsed = {0};
    if (task && parse_arguments(task, rest, &parsed))
        return task->run(instance, &parsed);
    refuse_request(instance, arguments->text, task);
    return 0;
}

void nor_task_refuse_long_text(struct instance *instance, const char *name)
{
    nor_instance_refuse(instance, "bad-argument",
                        "the text given to %s is longer than %d characters; shorten it", name,
                        TASK_TEXT_CHARS);
}

void nor_task_refuse_unknown_bits(struct instance *instance, const char *name)
{
    nor_instance_refuse(instance, "bad-argument",
                        "an argument of %s has X or Z bits; give it a value before the call", name);
}

bool nor_task_begin(struct instance *instance, uint64_t now_ps)
{
    nor_simulation_start(instance->simulation);
    if (!instance->device)
        return false;
    instance->before_task = *instance->outputs;
    instance->task_ps = nor_instance_time_ps(instance, now_ps);
    norsim_advance(instance->device, instance->task_ps);
    return true;
}

bool nor_task_needs_step(const struct instance *instance)
{
    const norsim_outputs *was = &instance->before_task;
    const norsim_outputs *is = instance->outputs;
    return is->dq != was->dq || is->dq_unknown != was->dq_unknown ||
           is->dq_driven != was->dq_driven || is->dq_valid != was->dq_valid ||
           is->ready != was->ready || is->ready_unknown != was->ready_unknown ||
           is->clock_matters != was->clock_matters || is->status_revision != was->status_revision ||
           is->next_ps != was->next_ps;
}
