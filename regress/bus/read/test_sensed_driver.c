/* An adapter that only senses other drivers on DQ sees them once the model has let go of it. */
#include <string.h>

#include "device/adapter.h"
#include "support/inbox.h"
#include "support/unit.h"

static const uint64_t disabled_ps = 2 * NORSIM_MS;
static const uint64_t tdf_ps = 20 * NORSIM_NS; /* of the MBM29F160TE70 */

static kept_message note_on_driver(uint64_t after_disable_ps)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160TE70", "");
    norsim_pins pins = {.high = NORSIM_IDLE & ~(NORSIM_CE_N | NORSIM_OE_N)};
    norsim_set_pins(device, NORSIM_MS, &pins);
    pins.high = NORSIM_IDLE;
    norsim_set_pins(device, disabled_ps, &pins);
    nor_device_sense_others(device, disabled_ps + after_disable_ps, 0xFFFF);
    norsim_advance(device, 3 * NORSIM_MS);

    kept_message note = box.note;
    norsim_close(device);
    return note;
}

TEST(a_driver_that_shows_as_dq_is_released_may_have_come_on_earlier)
{
    kept_message note = note_on_driver(tdf_ps - 1);
    assert_string_equal(note.id, "turnaround");
    assert_non_null(strstr(note.text, "host_drives"));
    assert_string_not_equal(note_on_driver(tdf_ps).id, "turnaround");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_driver_that_shows_as_dq_is_released_may_have_come_on_earlier),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
