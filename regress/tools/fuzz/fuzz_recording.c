/* The input is a recording. Whatever its readers accept is played into a device to its end. */
#include "fuzz.h"
#include "replay/chips.h"
#include "replay/pins/pins.h"
#include "replay/read/recording.h"

#include <string.h>

static int ignore_complaint(const char *format, ...)
{
    (void)format;
    return 0;
}

static void play(struct nor_recording *recording, const struct nor_pin_map *map, const char *part)
{
    struct nor_checked_chip chip = {0};
    struct nor_taps taps;
    struct nor_levels levels;
    const struct nor_timebase *timebase = &recording->reader.timebase;
    struct nor_sampling sampling = {timebase->sample_fs / NOR_FS_PER_PS, timebase->is_capture};
    norsim_config config = {.part = part, .options = NOR_PLAYBACK_OPTIONS};
    REQUIRE(nor_checked_chip_open(&chip, config, map, sampling));
    nor_pin_map_make_taps(map, &taps, &levels);
    nor_recording_start(recording, &taps, &levels);

    int64_t previous_ps = 0;
    for (enum nor_step step; (step = nor_recording_next(recording)) != NOR_STEP_END;) {
        REQUIRE(recording->time_ps >= previous_ps);
        previous_ps = recording->time_ps;
        if (step == NOR_STEP_LEVELS)
            nor_playback_take_levels(&chip.playback, previous_ps, &recording->reader.levels);
        else
            nor_playback_take_gap(&chip.playback, previous_ps);
    }
    nor_playback_conclude(&chip.playback, previous_ps, false);
    nor_checked_chip_close(&chip);
}

/*
 * The length chooses the part. Opening one is slow, so its pins are found only once. An @ anywhere
 * in the input stands for --latch ale.
 */
void fuzz_one(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {"MBM29F160TE70", "28F320J3D-75", "MBM29BS12DH15",
                                        "SST39SF040-70", "S29JL064J70",  "28F640P30B-65",
                                        "MT28GU256AAA2"};
    enum { PARTS = sizeof parts / sizeof *parts };
    static struct nor_pin_map pinouts[PARTS];
    struct nor_pin_map *pinout = &pinouts[size % PARTS];
    struct nor_recording recording;
    /* These would start another program. */
    if (size > 0 && (data[0] == 0 || data[0] == 254 || data[0] == 'P'))
        return;
    if (!pinout->complain) {
        norsim_device *device = norsim_open(&(norsim_config){.part = parts[size % PARTS]});
        nor_playback_find_lines(device, pinout);
        pinout->complain = ignore_complaint;
        norsim_close(device);
    }

    struct nor_pin_map map = *pinout;
    map.signals = &recording.reader.signals;
    struct nor_pin_request request = {.latch = memchr(data, '@', size) ? "ale" : NULL};
    fuzz_write_file("recording", data, size);
    if (nor_recording_open(&recording, "recording") && nor_pin_map_search(&map, &request)) {
        for (int pin = 0; pin < NOR_PIN_COUNT; pin++)
            free(nor_pin_map_describe(&map, pin));
        if (!recording.reader.timebase.tick_fs)
            nor_recording_set_period(&recording, 10 * NOR_NS);
        play(&recording, &map, parts[size % PARTS]);
    }
    const struct nor_window *window = &recording.reader.window;
    REQUIRE(!window->failed || strncmp(window->failure.text, "recording:", 10) == 0);
    nor_recording_close(&recording);
}
