/*
 * Cuts the power during and after every program and erase of an update. Each time the board must
 * boot the old firmware or the new, whole, and then take the update.
 *
 * --step=PERCENT says how far apart the cuts in one operation are. --planted-bug makes the updater
 * fail, and so does --planted-bug=blank-check, but only with +norsim.damage=partial.
 */
#include "board.h"
#include "updater.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OLD_VERSION = 2, NEW_VERSION = 3 };

struct sweep {
    struct board board;
    struct flash flash;
    norsim_snapshot *before;
    enum planted_bug bug;
    unsigned step_percent;
};

static struct firmware release(uint64_t version)
{
    struct firmware firmware = {.version = version};
    for (size_t i = 0; i < sizeof firmware.code; i++)
        firmware.code[i] = (uint8_t)(version * 37 + i);
    return firmware;
}

static bool install(const struct sweep *sweep, uint64_t version)
{
    struct firmware firmware = release(version);
    return updater_install(&sweep->flash, &firmware, sweep->bug) == FLASH_OK;
}

/* The version that the board boots whole, or 0. Weak bits can make each boot come out otherwise. */
static uint64_t boot(const struct sweep *sweep)
{
    struct firmware found;
    if (!updater_boot(&sweep->flash, &found))
        return 0;
    struct firmware expected = release(found.version);
    return memcmp(&found, &expected, sizeof found) == 0 ? found.version : 0;
}

/* False if the update ended before the fault could strike. */
static bool update_until_cut(struct sweep *sweep, const char *fault)
{
    jmp_buf power_lost;
    norsim_map_restore(sweep->board.map, sweep->before);
    norsim_map_inject(sweep->board.map, fault);
    sweep->board.on_power_loss = &power_lost;
    if (setjmp(power_lost) == 0)
        install(sweep, NEW_VERSION);
    sweep->board.on_power_loss = NULL;
    norsim_map_inject(sweep->board.map, "clear");
    return !norsim_map_is_powered(sweep->board.map);
}

static const char *harm_done(struct sweep *sweep)
{
    norsim_map_power_cycle(sweep->board.map);
    uint64_t version = boot(sweep);
    if (version != OLD_VERSION && version != NEW_VERSION)
        return "the board boots neither the old firmware nor the new";
    if (!install(sweep, NEW_VERSION) || boot(sweep) != NEW_VERSION)
        return "the update cannot be repeated";
    return NULL;
}

static bool survives_every_cut(struct sweep *sweep)
{
    unsigned cuts_per_operation = 99 / sweep->step_percent + 1;
    for (unsigned cuts = 0;; cuts++) {
        unsigned nth = cuts / cuts_per_operation + 1;
        unsigned percent = (cuts % cuts_per_operation + 1) * sweep->step_percent;
        char fault[64];
        if (percent < 100)
            snprintf(fault, sizeof fault, "power-cut nth=%u progress=%u", nth, percent);
        else
            snprintf(fault, sizeof fault, "power-cut-after nth=%u", nth);
        if (!update_until_cut(sweep, fault)) {
            printf("survived %u power cuts\n", cuts);
            return cuts > 0 && boot(sweep) == NEW_VERSION;
        }
        const char *harm = harm_done(sweep);
        if (harm) {
            printf("%s: %s\n", fault, harm);
            return false;
        }
    }
}

static bool prepare(struct sweep *sweep)
{
    if (flash_probe(&sweep->flash, &sweep->board.bus) != FLASH_OK ||
        !install(sweep, OLD_VERSION - 1) || !install(sweep, OLD_VERSION)) {
        puts("the old firmware cannot be installed");
        return false;
    }
    sweep->before = norsim_map_snapshot(sweep->board.map);
    return sweep->before != NULL;
}

static bool read_arguments(struct sweep *sweep, int argc, char **argv)
{
    const char *bug = board_argument(argc, argv, "--planted-bug");
    const char *step = board_argument(argc, argv, "--step=");
    long percent = step ? strtol(step, NULL, 10) : 50;
    sweep->step_percent = (unsigned)percent;
    sweep->bug = !bug ? NO_BUG : *bug ? TRUSTS_BLANK_CHECK : MARKS_TOO_SOON;
    return percent >= 1 && percent <= 99 && (!bug || !*bug || strcmp(bug, "=blank-check") == 0);
}

int main(int argc, char **argv)
{
    struct sweep sweep = {0};
    if (!read_arguments(&sweep, argc, argv)) {
        puts("give --step= a percentage from 1 to 99, and --planted-bug no value or =blank-check");
        return EXIT_FAILURE;
    }
    bool passed =
        board_open(&sweep.board, argc, argv, "waive=fault,interrupted,undefined-data,tPS") &&
        prepare(&sweep) && survives_every_cut(&sweep);
    norsim_snapshot_free(sweep.before);
    return board_close(&sweep.board, passed);
}
