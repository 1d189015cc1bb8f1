/* An A/B updater: two slots hold firmware, and an update goes to the one that did not boot. */
#ifndef UPDATER_H
#define UPDATER_H

#include "cfi_flash.h"

struct firmware {
    uint64_t version;
    uint8_t code[56];
};

/* Reads the newest firmware that is marked complete. False if there is none. */
bool updater_boot(const struct flash *flash, struct firmware *firmware);

/* The updater works with either bug too, as long as the power stays on. */
enum planted_bug { NO_BUG, MARKS_TOO_SOON, TRUSTS_BLANK_CHECK };

enum flash_result updater_install(const struct flash *flash, const struct firmware *firmware,
                                  enum planted_bug bug);

#endif
