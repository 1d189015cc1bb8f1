#define _XOPEN_SOURCE 700

#include "cli/cli.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* ---- Traces ---- */

/* GTKWave gives a filter's path to a shell unquoted, so only a plain path gets the filter. */
static bool is_plain_path(const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/._+-";
    return path[strspn(path, plain)] == '\0';
}

/* The script that puts a red background behind each violation, or NULL. Free the result. */
static char *find_filter(void)
{
    char *prefix = nor_cli_prefix();
    char *filter =
        prefix ? nor_cli_format("%s/share/norsim/waveforms/violation-filter.sh", prefix) : NULL;

    free(prefix);
    if (filter && is_plain_path(filter) && access(filter, X_OK) == 0)
        return filter;
    free(filter);
    return NULL;
}

static void print_as_pattern(FILE *file, const char *text)
{
    for (; *text; text++) {
        if (strchr("\\.*[^$", *text))
            putc('\\', file);
        putc(*text, file);
    }
}

/*
 * GTKWave reads a name with a star in it as a regular expression. An integer needs one: it keeps
 * its range in Verilator's VCD, and loses it in every other dump.
 */
bool nor_save_needs_pattern(const char *scope, unsigned flags)
{
    return flags == NOR_TRACE_DECIMAL || strchr(scope, '*');
}

static void print_name(FILE *file, const char *scope, const char *name, unsigned flags)
{
    if (!nor_save_needs_pattern(scope, flags)) {
        fprintf(file, "%s.%s\n", scope, name);
        return;
    }
    print_as_pattern(file, scope);
    fputs("\\.", file);
    if (flags == NOR_TRACE_DECIMAL) {
        fprintf(file, "%.*s.*\n", (int)strcspn(name, "["), name);
    } else {
        print_as_pattern(file, name);
        fputs("$\n", file);
    }
}

void nor_save_trace(FILE *file, const char *scope, const char *name, unsigned flags,
                    enum nor_color color)
{
    char *filter = flags & NOR_TRACE_FILTERED ? find_filter() : NULL;

    fprintf(file, "@%x\n", filter ? flags : flags & ~NOR_TRACE_FILTERED);
    if (filter)
        fprintf(file, "^>1 %s\n", filter);
    if (color != NOR_COLOR_GREEN)
        fprintf(file, "[color] %d\n", color);
    print_name(file, scope, name, flags);
    free(filter);
}

/* ---- Time ---- */

static int64_t ticks(const struct nor_markers *markers, int64_t time_ps)
{
    if (markers->tick_fs >= 1000)
        return time_ps / (markers->tick_fs / 1000);
    int64_t ticks_per_ps = 1000 / markers->tick_fs;
    return time_ps > INT64_MAX / ticks_per_ps ? INT64_MAX : time_ps * ticks_per_ps;
}

/* At zoom -n, a hundred pixels or so are 2^n ticks. */
static int zoom_for(int64_t ticks_per_100_pixels)
{
    int zoom = 0;
    for (; ticks_per_100_pixels > 1; ticks_per_100_pixels /= 2)
        zoom--;
    return zoom;
}

/* GTKWave centres a name on its marker, so a long one would run into its neighbours. */
static bool has_room_for_text(const struct nor_markers *markers, const struct nor_marker *marker)
{
    const int64_t room_ps = 1000000;
    for (const struct nor_marker *other = markers->list; other < markers->list + markers->count;
         other++)
        if (other != marker && llabs(other->time_ps - marker->time_ps) < room_ps)
            return false;
    return true;
}

/* Markers of one instant lie on top of each other, so they all get the same name. */
static char *list_ids_at(const struct nor_markers *markers, int64_t time_ps)
{
    char *ids = NULL;
    for (size_t i = 0; i < markers->count; i++) {
        if (markers->list[i].time_ps != time_ps)
            continue;
        char *more = nor_cli_format("%s%s%s", ids ? ids : "", ids ? " " : "", markers->list[i].id);
        free(ids);
        ids = more;
    }
    return ids;
}

static void print_marker_name(FILE *file, const struct nor_markers *markers, size_t index)
{
    const struct nor_marker *marker = &markers->list[index];
    bool with_text = has_room_for_text(markers, marker);
    char *ids = list_ids_at(markers, marker->time_ps);

    char *line = nor_cli_format("[markername] %c%s%s%s", (char)('A' + index), ids,
                                with_text ? ": " : "", with_text ? marker->text : "");
    fprintf(file, "%s\n", line);
    free(line);
    free(ids);
}

/* The view opens a few bus cycles wide, and starts shortly before the first violation. */
static void print_markers(FILE *file, const struct nor_markers *markers)
{
    const int64_t grid_ps = 150000, before_ps = 400000;
    int64_t first_ps = markers->count > 0 ? markers->list[0].time_ps : 0;

    if (first_ps > before_ps)
        fprintf(file, "[timestart] %" PRId64 "\n", ticks(markers, first_ps - before_ps));
    fprintf(file, "*%d -1", zoom_for(ticks(markers, grid_ps)));
    for (size_t i = 0; i < NOR_VIEW_MARKERS; i++)
        fprintf(file, " %" PRId64,
                i < markers->count ? ticks(markers, markers->list[i].time_ps) : -1);
    putc('\n', file);
    for (size_t i = 0; i < markers->count; i++)
        print_marker_name(file, markers, i);
}

/* With this line, `gtkwave FILE.gtkw` finds the dump. */
static void print_dump_path(FILE *file, const char *path)
{
    char *absolute = realpath(path, NULL);
    if (absolute && nor_utf8_is_harmless(absolute))
        fprintf(file, "[dumpfile] \"%s\"\n", absolute);
    free(absolute);
}

void nor_save_head(FILE *file, const char *subject, const char *dump_path,
                   const struct nor_markers *markers)
{
    fprintf(file, "[*] GTKWave view of a %s\n", subject);
    if (dump_path)
        print_dump_path(file, dump_path);
    fputs("[size] 1400 800\n[sst_expanded] 0\n[signals_width] 260\n", file);
    print_markers(file, markers);
}

bool nor_save_can_name(const char *path)
{
    return (isalpha((unsigned char)*path) || *path == '_') && nor_utf8_is_harmless(path);
}
