/* Files that are large enough to be drained while they load: no byte may be lost on the way. */
#include <stdio.h>
#include <stdlib.h>

#include "base/drain.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160BE70"

enum { PART_BYTES = 2 << 20, RECORD_BYTES = 13, GAP_EVERY = 9001 };

_Static_assert(PART_BYTES >= 4 * NOR_DRAIN_STEP_BYTES, "the part takes several steps");

static inbox box;

/* Memory that was given back too soon reads as 0, which this never is. */
static uint8_t byte_at(uint32_t address)
{
    bool is_in_gap = address / RECORD_BYTES % GAP_EVERY == 1;
    return is_in_gap ? 0xFF : (uint8_t)(1 + address * 7 % 251);
}

/* Its runs of bytes begin and end at odd places, on both sides of each step. */
static void write_image(const char *path, const char *ending)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (uint32_t address = 0; address < PART_BYTES; address++) {
        if (byte_at(address) == 0xFF)
            continue;
        if (address > 0 && byte_at(address - 1) == 0xFF)
            (void)fprintf(file, "@%X\n", (unsigned)address);
        (void)fprintf(file, "%02X\n", byte_at(address));
    }
    (void)fputs(ending, file);
    assert_int_equal(fclose(file), 0);
}

static void assert_whole(norsim_device *device)
{
    for (uint32_t address = 0; address < PART_BYTES; address++)
        if (norsim_peek8(device, address) != byte_at(address))
            fail_msg("byte 0x%X is wrong", (unsigned)address);
}

TEST(an_image_and_the_state_file_made_from_it_load_whole)
{
    write_image("image.mem", "");
    norsim_device *device =
        open_device(&box, PART, "image=image.mem image_format=memh8 state=state protect=34");
    assert_whole(device);
    assert_true(erase_sector(device, 0x1E0000 / 2));
    assert_true(norsim_load(device, "image.mem"));
    norsim_close(device);
    assert_quiet(&box);

    device = open_device(&box, PART, "state=state");
    assert_whole(device);
    assert_true(norsim_sector_is_protected(device, 34));
    assert_int_equal(norsim_sector_erase_count(device, 33), 1);
    norsim_poke8(device, 0, 0);
    norsim_close(device);
    assert_quiet(&box);
}

TEST(an_image_that_is_bad_at_its_very_end_changes_nothing)
{
    write_image("bad.mem", "@0 nonsense\n");
    norsim_device *device = open_device(&box, PART, "image_format=memh8");
    norsim_poke8(device, 0, 0x5A);
    assert_false(norsim_load(device, "bad.mem"));
    assert_string_equal(box.problem.id, "bad-image");
    for (uint32_t address = 0; address < PART_BYTES; address += 512)
        assert_int_equal(norsim_peek8(device, address), address ? 0xFF : 0x5A);
    norsim_close(device);
}

TEST(a_drain_spares_the_bytes_around_it)
{
    enum { EDGE = 100, BYTES = 3 * NOR_DRAIN_STEP_BYTES, USED = 2 * NOR_DRAIN_STEP_BYTES + EDGE };
    uint8_t *bytes = malloc(BYTES);
    assert_non_null(bytes);
    for (uint32_t i = 0; i < BYTES; i++)
        bytes[i] = byte_at(i);
    struct drain drain = {bytes + EDGE};
    nor_drain_up_to(&drain, bytes + USED);
    assert_int_equal(bytes[NOR_DRAIN_STEP_BYTES], 0);
    for (uint32_t i = 0; i < BYTES; i++)
        if ((i < EDGE || i >= USED) && bytes[i] != byte_at(i))
            fail_msg("byte 0x%X is lost", (unsigned)i);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(an_image_and_the_state_file_made_from_it_load_whole),
        scratch_test(an_image_that_is_bad_at_its_very_end_changes_nothing),
        cmocka_unit_test(a_drain_spares_the_bytes_around_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
