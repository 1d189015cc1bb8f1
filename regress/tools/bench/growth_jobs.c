/*
 * `growth_jobs JOB PART COUNT [OPTIONS]`: one job of growth.py, on the C API. Each job checks what
 * it has done, so that a refused command cannot pass for a cheap one. The parts have a word mode.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "norsim.h"

enum { DQ6 = 0x40, SR_READY = 0x80, PAGE_WORDS = 2048 };

static norsim_config config;
static uint32_t count;

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    (void)fprintf(stderr, "growth_jobs: %s\n", what);
    exit(EXIT_FAILURE);
}

static void show_fatal(void *context, const norsim_message *message)
{
    (void)context;
    if (message->severity == NORSIM_FATAL)
        (void)fprintf(stderr, "%s\n", message->line);
}

static uint32_t word_of(norsim_device *flash, uint32_t sector)
{
    return norsim_sector_start(flash, sector) / 2;
}

static void await(norsim_device *flash)
{
    require(norsim_wait_ready(flash, NORSIM_NEVER) && !norsim_operation_failed(flash),
            "an operation failed");
}

static void require_erased(norsim_device *flash)
{
    for (uint32_t sector = 0; sector < count; sector++)
        require(norsim_sector_erase_count(flash, sector) == 1, "a sector was not erased once");
}

static void nothing(norsim_device *flash)
{
    (void)flash;
}

/* ---- AMD's commands ---- */

static void amd_command(norsim_device *flash, uint32_t address, uint16_t code)
{
    norsim_write(flash, 0x555, 0xAA);
    norsim_write(flash, 0x2AA, 0x55);
    norsim_write(flash, address, code);
}

static void amd_start_erase(norsim_device *flash, uint32_t sector)
{
    amd_command(flash, 0x555, 0x80);
    amd_command(flash, word_of(flash, sector), 0x30);
}

static void amd_erase_each(norsim_device *flash)
{
    for (uint32_t sector = 0; sector < count; sector++) {
        amd_start_erase(flash, sector);
        await(flash);
    }
    require_erased(flash);
}

static void amd_erase_together(norsim_device *flash)
{
    amd_start_erase(flash, count - 1);
    for (uint32_t sector = count - 1; sector-- > 0;)
        norsim_write(flash, word_of(flash, sector), 0x30);
    await(flash);
    require_erased(flash);
}

static void amd_erase_chip(norsim_device *flash)
{
    amd_command(flash, 0x555, 0x80);
    amd_command(flash, 0x555, 0x10);
    await(flash);
    require_erased(flash);
}

static void amd_protect_each(norsim_device *flash)
{
    amd_command(flash, 0x555, 0xC0);
    for (uint32_t sector = 0; sector < count; sector++) {
        norsim_write(flash, 0, 0xA0);
        norsim_write(flash, word_of(flash, sector), 0x00);
        await(flash);
        require(norsim_sector_is_protected(flash, sector), "a PPB was not set");
    }
    norsim_write(flash, 0, 0x90);
    norsim_write(flash, 0, 0x00);
}

static void amd_check_each(norsim_device *flash)
{
    static const uint16_t codes[] = {0x76, 0x00, 0x00, 0x29};
    for (uint32_t sector = 0; sector < count; sector++) {
        amd_command(flash, word_of(flash, sector), 0xEB);
        for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
            norsim_write(flash, word_of(flash, sector), codes[i]);
        await(flash);
    }
}

static void amd_program(norsim_device *flash)
{
    for (uint32_t address = 0; address < count; address++) {
        amd_command(flash, 0x555, 0xA0);
        norsim_write(flash, address, 0x1234);
        await(flash);
        require(norsim_read(flash, address) == 0x1234, "a word was not programmed");
    }
}

static void amd_poll(norsim_device *flash)
{
    amd_start_erase(flash, 0);
    norsim_wait(flash, NORSIM_MS);
    uint16_t last = norsim_read(flash, 0);
    for (uint32_t i = 0; i < count; i++) {
        uint16_t status = norsim_read(flash, 0);
        require((status ^ last) & DQ6, "DQ6 did not toggle");
        last = status;
    }
    await(flash);
}

static void write_stray_data(norsim_device *flash)
{
    for (uint32_t i = 0; i < count; i++)
        norsim_write(flash, i % PAGE_WORDS, 0x12);
    require(norsim_get_status(flash).warnings >= count, "a stray write had no message");
}

/* ---- Intel's commands ---- */

static void intel_command(norsim_device *flash, uint32_t sector, uint16_t first, uint16_t second)
{
    norsim_write(flash, word_of(flash, sector), first);
    norsim_write(flash, word_of(flash, sector), second);
}

static void intel_run(norsim_device *flash, uint32_t sector, uint16_t first, uint16_t second)
{
    intel_command(flash, sector, first, second);
    await(flash);
    norsim_write(flash, word_of(flash, sector), 0xFF);
}

static void intel_erase_each(norsim_device *flash)
{
    for (uint32_t sector = 0; sector < count; sector++) {
        if (norsim_sector_is_protected(flash, sector))
            intel_run(flash, sector, 0x60, 0xD0);
        intel_run(flash, sector, 0x20, 0xD0);
    }
    require_erased(flash);
}

static void intel_lock_each(norsim_device *flash)
{
    for (uint32_t sector = 0; sector < count; sector++) {
        intel_run(flash, sector, 0x60, 0x01);
        require(norsim_sector_is_protected(flash, sector), "a block was not locked");
    }
}

static void intel_check_each(norsim_device *flash)
{
    for (uint32_t sector = 0; sector < count; sector++)
        intel_run(flash, sector, 0xBC, 0xD0);
}

static void intel_poll(norsim_device *flash)
{
    intel_run(flash, 0, 0x60, 0xD0);
    intel_command(flash, 0, 0x20, 0xD0);
    norsim_wait(flash, NORSIM_MS);
    for (uint32_t i = 0; i < count; i++)
        require(!(norsim_read(flash, 0) & SR_READY), "the erase has ended");
    await(flash);
    norsim_write(flash, 0, 0xFF);
}

/* ---- A full part, of `count` pages ---- */

static void fill(norsim_device *flash)
{
    for (uint32_t page = 0; page < count; page++)
        norsim_poke16(flash, page * PAGE_WORDS, 0x1234);
}

static void require_full(norsim_device *flash)
{
    for (uint32_t page = 0; page < count; page++)
        require(norsim_peek16(flash, page * PAGE_WORDS) == 0x1234, "a page is missing");
}

static void change_a_word(norsim_device *flash)
{
    require_full(flash);
    norsim_poke16(flash, 1, norsim_peek16(flash, 1) - 1);
}

static void load_again(norsim_device *flash)
{
    fill(flash);
    require(norsim_load(flash, "full.bin"), "the image was refused");
    require_full(flash);
}

static void take_snapshot(norsim_device *flash)
{
    fill(flash);
    norsim_snapshot *snapshot = norsim_snapshot_take(flash);
    norsim_poke16(flash, 0, 0);
    require(snapshot && norsim_snapshot_restore(flash, snapshot), "the snapshot failed");
    require_full(flash);
    norsim_snapshot_free(snapshot);
}

/* ---- Many devices ---- */

/* Each has a state file of its own, which it changes. A map has two chips. */
static void open_many(bool as_maps)
{
    norsim_config own = config;
    own.run = norsim_run_open(0, NULL, show_fatal, NULL);
    norsim_device **devices = calloc(count, sizeof(norsim_device *));
    norsim_map **maps = calloc(count, sizeof(norsim_map *));
    require(own.run && devices && maps, "out of memory");
    for (uint32_t i = 0; i < count; i++) {
        char options[64];
        (void)snprintf(options, sizeof options, "state=states/%u %s", i, config.options);
        own.options = options;
        maps[i] = as_maps ? norsim_map_open(&own, 2, 4) : NULL;
        devices[i] = as_maps ? NULL : norsim_open(&own);
        require(maps[i] || devices[i], "a device was refused");
        norsim_device *flash = as_maps ? norsim_map_device(maps[i], 0) : devices[i];
        norsim_poke16(flash, 0, norsim_peek16(flash, 0) - 1);
    }
    require(norsim_run_check(own.run) && norsim_run_finish(own.run, 0), "the run failed");
    for (uint32_t i = 0; i < count; i++) {
        norsim_map_close(maps[i]);
        norsim_close(devices[i]);
    }
    norsim_run_close(own.run);
    free(maps);
    free(devices);
}

static void open_devices(norsim_device *flash)
{
    (void)flash;
    open_many(false);
}

static void open_maps(norsim_device *flash)
{
    (void)flash;
    open_many(true);
}

#define JOB(name)                                                                                  \
    {                                                                                              \
#name, name                                                                                \
    }

static const struct {
    const char *name;
    void (*run)(norsim_device *flash);
} jobs[] = {
    JOB(nothing),
    JOB(amd_erase_each),
    JOB(amd_erase_together),
    JOB(amd_erase_chip),
    JOB(amd_protect_each),
    JOB(amd_check_each),
    JOB(amd_program),
    JOB(amd_poll),
    JOB(write_stray_data),
    JOB(intel_erase_each),
    JOB(intel_lock_each),
    JOB(intel_check_each),
    JOB(intel_poll),
    JOB(fill),
    JOB(require_full),
    JOB(change_a_word),
    JOB(load_again),
    JOB(take_snapshot),
    JOB(open_devices),
    JOB(open_maps),
};

int main(int argc, char **argv)
{
    require(argc == 4 || argc == 5, "usage: growth_jobs JOB PART COUNT [OPTIONS]");
    config = (norsim_config){
        .part = argv[2], .options = argc == 5 ? argv[4] : "", .on_message = show_fatal};
    count = (uint32_t)strtoul(argv[3], NULL, 10);
    size_t job = 0;
    while (strcmp(jobs[job].name, argv[1]) != 0)
        require(++job < sizeof jobs / sizeof *jobs, "there is no such job");

    norsim_device *flash = norsim_open(&config);
    require(flash != NULL, "the part was refused");
    jobs[job].run(flash);
    require(jobs[job].run == write_stray_data || norsim_get_status(flash).warnings == 0,
            "there was a warning");
    require(norsim_finish(flash, 0), "the run failed");
    norsim_close(flash);
    return EXIT_SUCCESS;
}
