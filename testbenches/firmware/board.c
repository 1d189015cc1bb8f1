#include "board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The glue ---- */

static norsim_map *powered_map(const struct board *board)
{
    if (board->on_power_loss && !norsim_map_is_powered(board->map))
        longjmp(*board->on_power_loss, 1);
    return board->map;
}

static uint64_t read_flash(void *context, uint32_t offset)
{
    const struct board *board = context;
    return norsim_map_read(powered_map(board), offset, board->bus.width_bytes);
}

static void write_flash(void *context, uint32_t offset, uint64_t data)
{
    const struct board *board = context;
    norsim_map_write(powered_map(board), offset, board->bus.width_bytes, data);
}

static void delay_us(void *context, uint32_t duration_us)
{
    norsim_map_wait(powered_map(context), duration_us * NORSIM_US);
}

/* Not every part has RESET#, so this board switches the supply of the flash. */
static void reset_flash(void *context)
{
    norsim_map_power_cycle(powered_map(context));
}

/* ---- Any part, from the command line ---- */

static void print_message(void *context, const norsim_message *message)
{
    (void)context;
    puts(message->line);
}

const char *board_argument(int argc, char **argv, const char *prefix)
{
    while (--argc > 0)
        if (strncmp(argv[argc], prefix, strlen(prefix)) == 0)
            return argv[argc] + strlen(prefix);
    return NULL;
}

static bool has_word_mode(const char *part)
{
    norsim_part_info info = {.bus_width = ""};
    norsim_device *sample = norsim_open(&(norsim_config){.part = part});
    if (sample)
        norsim_get_part(sample, &info);
    bool found = strstr(info.bus_width, "x16") != NULL;
    norsim_close(sample);
    return found;
}

bool board_open(struct board *board, int argc, char **argv, const char *options)
{
    const char *part = board_argument(argc, argv, "+norsim.part=");
    const char *chips = board_argument(argc, argv, "--chips=");
    const char *bus_bytes = board_argument(argc, argv, "--bus-bytes=");
    part = part ? part : "MBM29F160TE70";
    unsigned widest = has_word_mode(part) ? 2 : 1;

    *board = (struct board){.bus = {.read = read_flash,
                                    .write = write_flash,
                                    .delay_us = delay_us,
                                    .reset = reset_flash,
                                    .context = board}};
    struct flash_bus *bus = &board->bus;
    bus->chips = chips ? (unsigned)strtoul(chips, NULL, 10) : 1;
    bus->width_bytes = bus_bytes ? (unsigned)strtoul(bus_bytes, NULL, 10) : widest * bus->chips;
    bus->byte_mode = bus->width_bytes < widest * bus->chips;

    board->run = norsim_run_open(argc, (const char *const *)argv, print_message, NULL);
    norsim_config config = {
        .part = part, .options = options, .run = board->run, .on_message = print_message};
    board->map = board->run ? norsim_map_open(&config, bus->chips, bus->width_bytes) : NULL;
    return board->map && norsim_run_check(board->run);
}

int board_close(struct board *board, bool passed)
{
    norsim_map_close(board->map);
    passed = board->run && norsim_run_finish(board->run, 0) && passed;
    norsim_run_close(board->run);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
