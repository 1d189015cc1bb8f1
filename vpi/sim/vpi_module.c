/* The VPI module: the system tasks of rtl-wrappers/norsim_vpi.vh, and the run's life cycle. */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <string.h>
#include <sv_vpi_user.h>

#include "sim/vpi_link.h"

/* Only Icarus has this: standard VPI cannot set the exit status. */
#pragma weak vpip_set_return_value

/* Whether vvp answers a stop by finishing, and not with a prompt. -n, SIGHUP and SIGTERM set it. */
extern bool stop_is_finish __attribute__((weak));

/* Readline, if vvp uses it, calls this before each prompt. */
extern int (*rl_startup_hook)(void) __attribute__((weak));

/* The arguments of $norsim_task and $norsim_function. */
enum { CALL_NAME, CALL_TEXT, CALL_NUMBERS, CALL_ARGUMENTS = CALL_NUMBERS + TASK_NUMBERS };

/* One place in one instance that calls a task, looked up when it first runs. */
struct call_site {
    struct call_site *next;
    struct link *link;
    const struct task *task;
    vpiHandle arguments[CALL_ARGUMENTS];
};

static struct simulation simulation;
static struct link *links;
static struct link **last_link = &links;
static struct call_site *call_sites;
static uint64_t ticks_per_ps = 1;
static struct timescales timescales;
static const char *compile_fault;

static void print_line(const char *line)
{
    vpi_printf("%s\n", line);
}

static void stop_simulation(void)
{
    vpi_control(vpiFinish, 0);
}

/*
 * ---- Signals ----
 *
 * vvp installs its handlers just before the first event, and removes them after the last. They end
 * the run as $finish would, except that without -n, SIGINT brings a prompt. The run has gone on
 * from that prompt if it ends at a later time.
 */

static bool ignores_hang_up;
static volatile uint64_t prompt_tick = UINT64_MAX;

/* vvp may move time on once more between the signal and its prompt. */
static int on_prompt(void)
{
    rl_startup_hook = NULL;
    if (prompt_tick != UINT64_MAX)
        prompt_tick = nor_vpi_now();
    return 0;
}

static void after_vvp_handler(int number)
{
    bool brings_prompt = number == SIGINT && &stop_is_finish && !stop_is_finish;
    prompt_tick = brings_prompt ? nor_vpi_now() : UINT64_MAX;
    if (!brings_prompt)
        nor_interrupts_start_watchdog(number);
    else if (&rl_startup_hook)
        rl_startup_hook = on_prompt;
}

static void catch_signals(void (*after_handler)(int number))
{
    if (ignores_hang_up)
        (void)signal(SIGHUP, SIG_IGN); /* vvp overrides nohup */
    nor_interrupts_install(after_handler);
}

static PLI_INT32 on_first_event(s_cb_data *unused)
{
    (void)unused;
    catch_signals(after_vvp_handler);
    if (nor_fatal_signal)
        nor_simulation_finish(&simulation, 0);
    return 0;
}

/* ---- Start and end ---- */

static PLI_INT32 compile_attach(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    struct link *link = calloc(1, sizeof *link);
    if (!link) {
        compile_fault = NOR_OUT_OF_MEMORY_LINE;
    } else if (!nor_vpi_arguments(call, link->signals, SIGNAL_COUNT)) {
        compile_fault = "norsim: fatal: [bad-argument] the wrappers and the VPI module are of "
                        "different versions; build the bench again with `norsim flags iverilog`";
        free(link);
    } else {
        link->module = nor_vpi_module_of(call);
        vpi_put_userdata(call, link);
        *last_link = link;
        last_link = &link->next;
    }
    return 0;
}

/* Icarus puts a backslash before each quote and backslash of an escaped name. */
static void unescape(char *path)
{
    char *end = path;
    for (; *path; path++) {
        if (path[0] == '\\' && (path[1] == '\\' || path[1] == '"'))
            path++;
        *end++ = *path;
    }
    *end = '\0';
}

static void open_link(struct link *link)
{
    char *path = nor_text_copy(vpi_get_str(vpiFullName, link->module));
    char *package = nor_text_copy(nor_vpi_get_text(link->signals[SIGNAL_PACKAGE]));
    char *part = nor_vpi_copy_text(link->signals[SIGNAL_PART]);
    char *image = nor_vpi_copy_text(link->signals[SIGNAL_IMAGE]);
    char *options = nor_vpi_copy_text(link->signals[SIGNAL_OPTIONS]);
    int64_t period_ps = nor_vpi_get_number(link->signals[SIGNAL_PERIOD_PS]);
    link->clocked = nor_vpi_get_scalar(link->signals[SIGNAL_CLOCKED]) == vpi1;

    if (path && package && part && image && options) {
        unescape(path);
        link->has_dq_enable = strcmp(package, "any") == 0; /* the others have three-state pads */
        link->instance = nor_instance_open(
            &simulation, &(struct wrapper){path, package, part, image, options, link->clocked,
                                           period_ps, ticks_per_ps});
        if (link->instance)
            nor_wrapper_check_fit(link->instance, package,
                                  vpi_get(vpiSize, link->signals[SIGNAL_ADDRESS]),
                                  vpi_get(vpiSize, link->signals[SIGNAL_DQ_IN]));
    } else {
        nor_simulation_out_of_memory(&simulation);
    }
    free(path);
    free(package);
    free(part);
    free(image);
    free(options);
}

static PLI_INT32 on_start(s_cb_data *unused)
{
    (void)unused;
    struct sigaction hang_up;
    ignores_hang_up = sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler == SIG_IGN;
    s_vpi_vlog_info command = {0};
    vpi_get_vlog_info(&command);
    nor_simulation_open(&simulation, (struct host){print_line, stop_simulation}, command.argc,
                        (const char *const *)command.argv);
    if (compile_fault) {
        print_line(compile_fault);
        nor_simulation_abandon(&simulation);
    }
    ticks_per_ps = nor_ticks_per_ps(vpi_get(vpiTimePrecision, NULL));
    timescales = nor_timescale_scan();

    for (struct link *link = links; link; link = link->next)
        open_link(link);
    nor_simulation_start(&simulation);
    return 0;
}

/* on_start cannot do this: in Icarus, a gate whose input is written from there never runs again. */
static void connect_once(struct link *link)
{
    if (link && link->instance && !link->connected)
        nor_link_connect(link, &timescales);
}

static PLI_INT32 call_attach(PLI_BYTE8 *unused)
{
    (void)unused;
    connect_once(vpi_get_userdata(vpi_handle(vpiSysTfCall, NULL)));
    return 0;
}

static PLI_INT32 on_end(s_cb_data *unused)
{
    (void)unused;
    if (nor_vpi_now() > prompt_tick)
        nor_caught_signal = 0;
    catch_signals(NULL);
    for (struct link *link = links; link; link = link->next)
        nor_timescale_conclude(&link->timescale_watch, link->instance, nor_vpi_now());
    nor_simulation_close(&simulation, nor_vpi_now() / ticks_per_ps);
    if (simulation.failed && vpip_set_return_value)
        vpip_set_return_value(EXIT_FAILURE);

    for (struct link *next; links; links = next) {
        next = links->next;
        free(links);
    }
    for (struct call_site *next; call_sites; call_sites = next) {
        next = call_sites->next;
        free(call_sites);
    }
    return 0;
}

/* ---- Tasks ---- */

static struct link *link_of(vpiHandle call)
{
    vpiHandle module = nor_vpi_module_of(call);
    struct link *link = links;
    while (link && !vpi_compare_objects(link->module, module))
        link = link->next;
    return link;
}

/* NULL unless the call stands in a wrapper. */
static const struct call_site *find_call_site(vpiHandle call)
{
    struct call_site *known = vpi_get_userdata(call);
    if (known)
        return known;

    struct call_site site = {.next = call_sites, .link = link_of(call)};
    if (site.link && site.link->instance && nor_vpi_arguments(call, site.arguments, CALL_ARGUMENTS))
        site.task = nor_task_find(nor_vpi_get_text(site.arguments[CALL_NAME]));
    if (!site.task)
        return NULL;
    known = malloc(sizeof *known);
    if (!known) {
        nor_simulation_out_of_memory(&simulation);
        return NULL;
    }
    connect_once(site.link); /* the bench may be ahead of the wrapper at time 0 */
    *known = site;
    call_sites = known;
    vpi_put_userdata(call, known);
    return known;
}

static bool refuse_unknown_bits(const struct call_site *site)
{
    nor_task_refuse_unknown_bits(site->link->instance, site->task->name);
    return false;
}

static bool read_numbers(const struct call_site *site, struct task_arguments *arguments)
{
    for (size_t i = 0; i < TASK_NUMBERS && site->task->maxima[i]; i++) {
        struct bits bits =
            nor_vpi_get_bits(site->arguments[CALL_NUMBERS + i], site->task->maxima[i]);
        if (bits.unknown && !nor_task_takes_unknown(site->task, i))
            return refuse_unknown_bits(site);
        arguments->numbers[i] = bits.level;
        arguments->unknown = (uint16_t)bits.unknown;
        arguments->floating = (uint16_t)bits.floating;
    }
    return true;
}

static bool read_text(const struct call_site *site, char **text)
{
    vpiHandle argument = site->arguments[CALL_TEXT];
    bool is_string = vpi_get(vpiType, argument) == vpiStringVar;
    if (!is_string && nor_vpi_has_unknown_bits(argument))
        return refuse_unknown_bits(site);
    *text = is_string ? nor_text_copy(nor_vpi_get_text(argument)) : nor_vpi_copy_text(argument);
    if (!*text)
        nor_simulation_out_of_memory(&simulation);
    else if (strlen(*text) > TASK_TEXT_CHARS)
        nor_task_refuse_long_text(site->link->instance, site->task->name);
    else
        return true;
    return false;
}

static uint32_t run_call(vpiHandle call)
{
    const struct call_site *site = find_call_site(call);
    if (!site || !nor_task_begin(site->link->instance, nor_vpi_now() / ticks_per_ps))
        return 0;

    char *text = NULL;
    struct task_arguments arguments = {0};
    uint32_t result = 0;
    if (read_numbers(site, &arguments) && (!site->task->takes_text || read_text(site, &text))) {
        arguments.text = text;
        result = site->task->run(site->link->instance, &arguments);
    }
    free(text);
    nor_link_after_task(site->link);
    return result;
}

static PLI_INT32 call_task(PLI_BYTE8 *unused)
{
    (void)unused;
    run_call(vpi_handle(vpiSysTfCall, NULL));
    return 0;
}

static PLI_INT32 call_function(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    nor_vpi_put_integer(call, run_call(call));
    return 0;
}

static void register_module(void)
{
    vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysTask,
                                           .tfname = "$norsim_attach",
                                           .compiletf = compile_attach,
                                           .calltf = call_attach});
    vpi_register_systf(
        &(s_vpi_systf_data){.type = vpiSysTask, .tfname = "$norsim_task", .calltf = call_task});
    vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysFunc,
                                           .sysfunctype = vpiIntFunc,
                                           .tfname = "$norsim_function",
                                           .calltf = call_function});
    vpi_register_cb(&(s_cb_data){.reason = cbStartOfSimulation, .cb_rtn = on_start});
    vpi_register_cb(&(s_cb_data){.reason = cbEndOfSimulation, .cb_rtn = on_end});
    /* Only Icarus takes this callback so early. It then comes before every initial block. */
    if (&stop_is_finish)
        nor_vpi_call_back(cbAfterDelay, 0, on_first_event, NULL);
}

__attribute__((visibility("default"))) void (*vlog_startup_routines[])(void) = {register_module,
                                                                                NULL};
