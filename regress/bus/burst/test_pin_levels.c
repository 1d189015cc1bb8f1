/* The commands that set up bursts move every low address line, so this test forgets their levels.
 */
#include <string.h>

#include "device/device.h"
#include "support/inbox.h"
#include "support/unit.h"

static uint64_t count_of(const norsim_device *device, const char *name)
{
    norsim_coverage point;
    for (size_t i = 0; norsim_get_coverage(device, i, &point); i++)
        if (strcmp(point.name, name) == 0)
            return point.count;
    fail_msg("no point is named %s", name);
    return 0;
}

static void flip(norsim_device *device, norsim_pins *pins, unsigned flipped)
{
    pins->high ^= flipped;
    norsim_set_pins(device, norsim_now(device), pins);
    norsim_wait(device, 20 * NORSIM_NS);
}

TEST(the_addresses_that_a_burst_counts_through_were_not_on_the_pins)
{
    enum { EIGHT_WORDS_AFTER_7_CYCLES = 0x6D, LAST_WORD = 7 };
    static const char *const options[] = {"", "trace=/dev/null"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        inbox box;
        norsim_device *device = open_device(&box, "MBM29BS12DH15", options[i]);
        norsim_poke16(device, LAST_WORD, 0xFFFE);
        norsim_write(device, 0x555, 0xAA);
        norsim_write(device, 0x2AA, 0x55);
        norsim_write(device, EIGHT_WORDS_AFTER_7_CYCLES << 12 | 0x555, 0xC0);
        nor_pin_coverage_init(&device->bus.history.pins);

        norsim_pins pins = {.high = NORSIM_IDLE & ~NORSIM_CLK};
        flip(device, &pins, NORSIM_CE_N);
        flip(device, &pins, NORSIM_AVD_N);
        flip(device, &pins, NORSIM_CLK);
        flip(device, &pins, NORSIM_CLK | NORSIM_AVD_N | NORSIM_OE_N);
        for (unsigned edges = 0; edges < 2 * (7 + LAST_WORD); edges++)
            flip(device, &pins, NORSIM_CLK);

        assert_int_equal(count_of(device, "DQ0 low"), 1);
        assert_int_equal(count_of(device, "A0 low"), 1);
        assert_int_equal(count_of(device, "A0 high"), 0);
        norsim_close(device);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_addresses_that_a_burst_counts_through_were_not_on_the_pins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
