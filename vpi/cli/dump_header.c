
#include <stdlib.h>

#include "cli/cli.h"
#include "replay/read/recording.h"

static void add_signal(json_t **scope, const struct nor_signal *signal)
{
    char name[NOR_NAME_LIMIT_BYTES + 32];
    (void)snprintf(name, sizeof name, signal->has_range ? "%s[%d:%d]" : "%s", signal->name,
                   signal->left, signal->right);
    *scope = *scope ? *scope : json_object();
    json_object_set_new(*scope, name, json_true());
}

/* A path that is not UTF-8 is refused as a key, so nothing in its scope is found. */
static void find_instances(const struct nor_signals *signals, json_t *instances)
{
    json_t **scopes = nor_allocate_zeroed(signals->n_scopes, sizeof(json_t *));
    for (size_t i = 0; i < signals->count; i++)
        add_signal(&scopes[signals->list[i].scope], &signals->list[i]);
    for (uint32_t scope = 0; scope < signals->n_scopes; scope++) {
        if (scope != NOR_TOP_SCOPE && json_object_get(scopes[scope], "violation[255:0]") &&
            json_object_get(scopes[scope], "dq_valid")) {
            char *path = nor_signals_path(signals, scope, NULL);
            json_object_set(instances, path, scopes[scope]);
            free(path);
        }
        json_decref(scopes[scope]);
    }
    free(scopes);
}

static bool read_header(struct nor_window *window, struct nor_signals *signals,
                        struct nor_timebase *timebase)
{
    if (window->encoding != NOR_TEXT_PLAIN)
        return nor_window_refuse(window, "the dump starts with a byte-order mark, and GTKWave "
                                         "cannot read it; save it as UTF-8 without one");
    if (!nor_vcd_begins(window))
        return nor_window_refuse(window, "not a VCD or FST dump");
    return nor_vcd_read_header(window, signals, timebase) &&
           (timebase->tick_fs || nor_window_refuse(window, "the dump has no valid $timescale"));
}

bool nor_cli_read_dump_header(const char *path, struct nor_dump_header *header)
{
    struct nor_window window;
    struct nor_signals signals;
    struct nor_timebase timebase = {0};
    nor_signals_init(&signals);
    bool good = nor_window_open(&window, path) && read_header(&window, &signals, &timebase);

    *header = (struct nor_dump_header){.tick_fs = timebase.tick_fs, .instances = json_object()};
    if (good)
        find_instances(&signals, header->instances);
    else
        nor_cli_error("%s", window.failure.text);
    nor_signals_free(&signals);
    nor_window_close(&window);
    return good;
}
