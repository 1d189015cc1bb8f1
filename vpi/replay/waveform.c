#include "replay/waveform.h"

#include <inttypes.h>
#include <string.h>

enum { FIRST_CODE = 'A', FIRST_LABEL_CODE = FIRST_CODE + NOR_PIN_COUNT, LABELS = 3 };

bool nor_waveform_has_pin(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    uint32_t probed = nor_pin_map_probed(map, nor_pins[pin].group);
    return probed >> nor_pin_first_line(map, pin) & nor_low_bits(nor_pin_width(map, pin));
}

struct phrase nor_waveform_pin_name(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const char *name = map->has_wait ? nor_pin_name(map, pin) : nor_pins[pin].name;
    unsigned lowest = nor_pin_lowest_line(map, pin);
    return nor_pins[pin].line
               ? nor_phrase("%s", name)
               : nor_phrase("%s[%u:%u]", name, lowest + nor_pin_width(map, pin) - 1, lowest);
}

void nor_waveform_begin(struct nor_waveform *waveform, FILE *file, const struct nor_pin_map *map)
{
    static const char *const labels[LABELS] = {"command", "state", "violation"};
    *waveform = (struct nor_waveform){.file = file, .map = map, .time_ps = -1};
    fputs("$version norsim " NORSIM_VERSION " $end\n$timescale 1ps $end\n"
          "$scope module " NOR_WAVEFORM_SCOPE " $end\n",
          file);
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++)
        if (nor_waveform_has_pin(map, pin))
            fprintf(file, "$var wire %u %c %s $end\n", nor_pin_width(map, pin), FIRST_CODE + pin,
                    nor_waveform_pin_name(map, pin).text);
    for (int label = 0; label < LABELS; label++)
        fprintf(file, "$var reg %d %c %s[%d:0] $end\n", 8 * NORSIM_LABEL_CHARS,
                FIRST_LABEL_CODE + label, labels[label], 8 * NORSIM_LABEL_CHARS - 1);
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

static void write_labels(struct nor_waveform *waveform, norsim_status status, bool all)
{
    const char *const texts[LABELS] = {status.command, status.state, status.violation};
    for (int label = 0; label < LABELS; label++) {
        char *shown = waveform->labels[label];
        if (!all && strcmp(shown, texts[label]) == 0)
            continue;
        (void)snprintf(shown, sizeof waveform->labels[label], "%s", texts[label]);
        fputs(*shown ? "b" : "b0", waveform->file);
        for (size_t bit = 0; bit < 8 * strlen(shown); bit++)
            putc('0' + (shown[bit / 8] >> (7 - bit % 8) & 1), waveform->file);
        fprintf(waveform->file, " %c\n", FIRST_LABEL_CODE + label);
    }
}

static void write_pin(const struct nor_waveform *waveform, enum nor_pin_id pin,
                      const struct nor_lines *lines)
{
    uint32_t unknown = lines->unknown | ~nor_pin_map_probed(waveform->map, nor_pins[pin].group);
    putc('b', waveform->file);
    unsigned first = nor_pin_first_line(waveform->map, pin);
    for (unsigned bit = first + nor_pin_width(waveform->map, pin); bit-- > first;)
        putc(lines->floating >> bit & 1 ? 'z'
             : unknown >> bit & 1       ? 'x'
                                        : "01"[lines->high >> bit & 1],
             waveform -> file);
    fprintf(waveform->file, " %c\n", FIRST_CODE + pin);
}

void nor_waveform_add(struct nor_waveform *waveform, norsim_status status, int64_t time_ps,
                      const struct nor_levels *levels)
{
    bool is_first = waveform->time_ps < 0;
    if (!is_first)
        write_labels(waveform, status, false);
    if (time_ps > waveform->time_ps)
        fprintf(waveform->file, "#%" PRId64 "\n", time_ps);
    if (is_first)
        write_labels(waveform, status, true);
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        const struct nor_lines *is = &levels->groups[nor_pins[pin].group];
        const struct nor_lines *was = &waveform->levels.groups[nor_pins[pin].group];
        uint32_t moved =
            (is->high ^ was->high) | (is->unknown ^ was->unknown) | (is->floating ^ was->floating);
        if ((is_first || moved & (nor_pins[pin].line ? nor_pins[pin].line : UINT32_MAX)) &&
            nor_waveform_has_pin(waveform->map, pin))
            write_pin(waveform, pin, is);
    }
    waveform->levels = *levels;
    waveform->time_ps = time_ps > waveform->time_ps ? time_ps : waveform->time_ps;
}
