/*
 * A user of the 0.2.0 header beside it, who calls every function that was new in that release. It
 * prints what went wrong. Release 0.2.0 ran it with the argument `store`, and so wrote the state
 * files and the report of this folder. Without an argument, it starts from those state files.
 */
#include "norsim.h"

#include <stdio.h>
#include <string.h>

#define CHECK(condition) (void)((condition) || printf("line %d: %s\n", __LINE__, #condition))

/* Two x16 chips on a bus of 32 bits. Addresses count bus words, and sectors are each chip's. */
enum { CHIPS = 2, BUS_BYTES = 4, CHIP_BYTES = 2 << 20, SMALL_SECTOR_WORDS = 0x1000 };
enum { PROGRAMMED = 0x10, INTERRUPTED = 0x20, SECURED = 0x08, SCRATCH = 0x30 };
enum { WORN_SECTOR = 3, PROTECTED_SECTOR = 5 };

static uint64_t read_word(norsim_map *map, uint64_t address)
{
    return norsim_map_read(map, address * BUS_BYTES, BUS_BYTES);
}

static void write_both(norsim_map *map, uint64_t address, uint64_t code)
{
    norsim_map_write(map, address * BUS_BYTES, BUS_BYTES, code << 16 | code);
}

static void command(norsim_map *map, uint64_t address, uint64_t code)
{
    write_both(map, 0x555, 0xAA);
    write_both(map, 0x2AA, 0x55);
    write_both(map, address, code);
}

static void start_program(norsim_map *map, uint64_t address, uint64_t data)
{
    command(map, 0x555, 0xA0);
    norsim_map_write(map, address * BUS_BYTES, BUS_BYTES, data);
}

static void program(norsim_map *map, uint64_t address, uint64_t data)
{
    start_program(map, address, data);
    norsim_map_wait(map, NORSIM_MS);
}

static void leave_mode(norsim_map *map)
{
    command(map, 0x555, 0x90);
    write_both(map, 0, 0x00);
}

/* Leaves something in each section of a state file, and an error and a warning in the report. */
static void store(norsim_map *map)
{
    program(map, PROGRAMMED, 0x12345678);
    command(map, 0x555, 0x80);
    command(map, (uint64_t)WORN_SECTOR * SMALL_SECTOR_WORDS, 0x30);
    norsim_map_wait(map, 2 * NORSIM_S);

    command(map, 0x555, 0x88);
    program(map, SECURED, 0xC0DEC0DE);
    leave_mode(map);

    command(map, 0x555, 0xC0);
    write_both(map, 0, 0xA0);
    write_both(map, (uint64_t)PROTECTED_SECTOR * SMALL_SECTOR_WORDS, 0x00);
    norsim_map_wait(map, NORSIM_MS);
    write_both(map, 0, 0x90);
    write_both(map, 0, 0x00);

    start_program(map, INTERRUPTED, 0);
    norsim_map_wait(map, 2 * NORSIM_US);
    norsim_map_reset(map);
    norsim_peek8(norsim_map_device(map, 0), CHIP_BYTES);
}

static void expect_what_was_stored(norsim_map *map)
{
    CHECK(norsim_map_size(map) == (uint64_t)CHIPS * CHIP_BYTES);
    CHECK(read_word(map, PROGRAMMED) == 0x12345678 && norsim_map_unknown_bits(map) == 0);
    command(map, 0x555, 0x88);
    CHECK(read_word(map, SECURED) == 0xC0DEC0DE);
    leave_mode(map);
    read_word(map, INTERRUPTED);

    for (unsigned chip = 0; chip < CHIPS; chip++) {
        norsim_device *flash = norsim_map_device(map, chip);
        CHECK(norsim_count(flash, "undefined-data") == 1);
        CHECK(norsim_sector_erase_count(flash, WORN_SECTOR) == 1);
        CHECK(norsim_sector_is_protected(flash, PROTECTED_SECTOR));
        CHECK(!norsim_sector_is_protected(flash, WORN_SECTOR));
    }
}

static void use_map(norsim_map *map)
{
    norsim_snapshot *before = norsim_map_snapshot(map);
    CHECK(norsim_map_set(map, "busy=max") && norsim_map_dump(map, "dump.bin"));
    uint64_t start_ps = norsim_map_now(map);
    start_program(map, SCRATCH, 0);
    norsim_map_wait(map, 350 * NORSIM_US);
    CHECK(!norsim_map_is_ready(map) && norsim_map_now(map) > start_ps + 350 * NORSIM_US);
    norsim_map_wait(map, 20 * NORSIM_US);
    CHECK(norsim_map_is_ready(map) && read_word(map, SCRATCH) == 0);
    CHECK(norsim_map_load(map, "dump.bin") && read_word(map, SCRATCH) == 0xFFFFFFFF);

    CHECK(norsim_map_inject(map, "power-cut"));
    program(map, PROGRAMMED, 0);
    CHECK(!norsim_map_is_powered(map));
    norsim_map_power_cycle(map);
    CHECK(norsim_map_restore(map, before) && read_word(map, PROGRAMMED) == 0x12345678);
    norsim_snapshot_free(before);
}

static void use_one_chip(void)
{
    norsim_device *flash = norsim_open(&(norsim_config){.part = "board.part"});
    CHECK(norsim_sector_at(flash, 0x10000) == 8 && norsim_sector_start(flash, 9) == 0x20000);
    CHECK(norsim_sector_size(flash, 7) == 0x2000 && norsim_sector_size(flash, 38) == 0x10000);

    norsim_snapshot *blank = norsim_snapshot_take(flash);
    norsim_poke16(flash, 0, 0x1234);
    CHECK(norsim_snapshot_restore(flash, blank) && norsim_peek16(flash, 0) == 0xFFFF);
    norsim_snapshot_free(blank);

    norsim_power_cycle(flash);
    norsim_reset(flash);
    CHECK(norsim_is_powered(flash) && norsim_is_ready(flash) && !norsim_operation_failed(flash));
    CHECK(norsim_read(flash, 0) == 0xFFFF && norsim_unknown_bits(flash) == 0);
    norsim_host_drives(flash, norsim_now(flash), 0xFFFF);
    norsim_read(flash, 0);
    CHECK(norsim_count(flash, "contention") == 1);
    norsim_close(flash);
}

int main(int argc, char **argv)
{
    bool storing = argc > 1 && strcmp(argv[1], "store") == 0;
    const char *options = storing ? "state=board.state report=report.json" : "state_in=board.state";
    norsim_config config = {.part = "board.part", .options = options, .name = "board"};
    norsim_map *map = norsim_map_open(&config, CHIPS, BUS_BYTES);
    if (!map)
        return 1;
    if (storing) {
        store(map);
    } else {
        expect_what_was_stored(map);
        use_map(map);
        use_one_chip();
    }
    CHECK(norsim_map_finish(map) == !storing);
    norsim_map_close(map);
    puts("done");
    return 0;
}
