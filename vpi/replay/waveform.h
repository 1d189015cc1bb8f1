/* Writes the pins as they were checked, with the model's labels beside them, as a VCD file. */
#ifndef NOR_REPLAY_WAVEFORM_H
#define NOR_REPLAY_WAVEFORM_H

#include "norsim.h"
#include "replay/pins/pins.h"

#define NOR_WAVEFORM_SCOPE "flash"

struct nor_waveform {
    FILE *file;
    const struct nor_pin_map *map;
    struct nor_levels levels;
    int64_t time_ps; /* -1 before the first step */
    char labels[3][NORSIM_LABEL_CHARS + 1];
};

void nor_waveform_begin(struct nor_waveform *waveform, FILE *file, const struct nor_pin_map *map);

/* `status` is written at the previous step's time, since the model has judged no later step. */
void nor_waveform_add(struct nor_waveform *waveform, norsim_status status, int64_t time_ps,
                      const struct nor_levels *levels);

/* Whether the file has this pin, and its name there with its range. */
bool nor_waveform_has_pin(const struct nor_pin_map *map, enum nor_pin_id pin);
struct phrase nor_waveform_pin_name(const struct nor_pin_map *map, enum nor_pin_id pin);

#endif
