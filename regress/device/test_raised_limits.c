/* The bus-level API makes only legal cycles, whichever timing parameter is the longest. */
#include "device/device.h"
#include "parts/format.h"
#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

enum { HERE = 0x100, VALUE = 0x5A };

/* The middle of the part, which lies in another sector. */
static uint32_t there(const struct part *part)
{
    return address_count(part) / 2;
}

static void assert_array_reads(norsim_device *device)
{
    assert_int_equal(norsim_read(device, HERE), VALUE);
    assert_int_equal(norsim_read(device, HERE + 1) & 0xFF, 0xFF);
}

static void identify(norsim_device *device, const struct part *part)
{
    send_command(device, 0x90);
    assert_int_equal(norsim_read(device, 0), part->manufacturer_id);
    return_to_array(device);
    assert_array_reads(device);
}

/* A polling host meets RY/BY# rising at any point of its cycle. */
static void program_and_poll(norsim_device *device, uint32_t address)
{
    start_program(device, address, 0);
    for (int polls = 0; polls < 3 || nor_chip_is_busy(&device->chip); polls++)
        norsim_read(device, address ^ (polls & 1));
    norsim_wait(device, 2 * NORSIM_US);
    return_to_array(device);
    assert_array_reads(device);
}

static void program_between_pulses(norsim_device *device, enum norsim_pin pin, uint32_t address)
{
    norsim_set_pin(device, pin, false);
    norsim_set_pin(device, pin, true);
    start_program(device, address, 0);
    assert_true(norsim_wait_ready(device, NORSIM_S));
    norsim_set_pin(device, pin, false);
    norsim_set_pin(device, pin, true);
    norsim_wait(device, 2 * NORSIM_US);
}

static void move_slow_pins(norsim_device *device, const struct part *part)
{
    if (nor_part_has(part, NOR_HAS_BYTE_PIN)) {
        norsim_set_pin(device, NORSIM_BYTE_N, false);
        assert_int_equal(norsim_read(device, 2 * HERE), VALUE);
        norsim_set_pin(device, NORSIM_BYTE_N, true);
        assert_array_reads(device);
    }
    program_between_pulses(device, NORSIM_WP_N, there(part) + 16);
    if (nor_part_has(part, NOR_HAS_VPP))
        program_between_pulses(device, NORSIM_VPP, there(part) + 17);
}

/* Each kind of recovery is followed once by a read and once by a write. */
static void recover(norsim_device *device, const struct part *part, void (*by)(norsim_device *))
{
    for (int round = 0; round < 4; round++) {
        if (round & 2) {
            start_sector_erase(device, there(part));
            norsim_wait(device, NORSIM_MS);
        }
        by(device);
        if (round & 1)
            identify(device, part);
        assert_array_reads(device);
    }
}

/* The shortest latency, with the handshake changing with the data. */
static void enter_synchronous_mode(norsim_device *device, const struct part *part)
{
    if (nor_part_has(part, NOR_HAS_WAIT)) {
        uint16_t word =
            nor_chip_configuration_word(&device->chip, part->bursts.least_latency_count);
        norsim_write(device, word, 0x60);
        norsim_write(device, word, 0x03);
    } else {
        norsim_write(device, 0x555, 0xAA);
        norsim_write(device, 0x2AA, 0x55);
        norsim_write(device, 0x68555, 0xC0);
    }
    assert_true(nor_bus_is_synchronous(&device->bus));
}

static void use_every_call(norsim_device *device, const struct part *part)
{
    assert_true(program(device, HERE, VALUE));
    assert_array_reads(device);
    identify(device, part);
    program_and_poll(device, there(part));
    move_slow_pins(device, part);
    recover(device, part, norsim_power_cycle);
    if (nor_part_has(part, NOR_HAS_RESET_PIN))
        recover(device, part, norsim_reset);
    if (nor_part_has(part, NOR_HAS_BURST)) {
        enter_synchronous_mode(device, part);
        identify(device, part);
        program_and_poll(device, 8 * HERE);
    }
}

/* An option would also set the other rows with the same symbol, which could hide this one. */
static void use_with(const struct part *part, enum timing_parameter parameter, int64_t value_ps)
{
    inbox box;
    norsim_device *device =
        open_device(&box, part->name, "waive=interrupted,undefined-data promote=short-read");
    device->bus.limits.printed_ps[parameter] = value_ps;
    assert_true(norsim_set(device, ""));
    use_every_call(device, part);
    norsim_finish(device, norsim_now(device));
    if (inbox_problems(&box))
        fail_msg("with %s at %lld ps: %s", nor_timing_key(parameter), (long long)value_ps,
                 box.problem.line);
    norsim_close(device);
}

static bool applies(const struct part *part, enum timing_parameter parameter)
{
    struct part_key key = nor_ac_key(parameter);
    return nor_key_applies(&key, part) && nor_timing_parameters[parameter].kind != TIMING_MAXIMUM;
}

/* A part file may also give a row that the built-in part lacks. */
TEST(each_limit_may_be_raised)
{
    for (size_t family = 0; builtin_family(family); family++) {
        const struct part *part = builtin_family(family);
        for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
            if (applies(part, parameter))
                use_with(part, parameter, 2 * part->ac[parameter].ps + NOR_US);
    }
}

TEST(each_optional_limit_may_be_absent)
{
    for (size_t family = 0; builtin_family(family); family++) {
        const struct part *part = builtin_family(family);
        for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
            if (part->ac[parameter].listed && !nor_timing_parameters[parameter].required)
                use_with(part, parameter, TIMING_ABSENT);
    }
}

TEST(a_read_that_comes_too_soon_is_an_error_whatever_capture_says)
{
    for (int at_sample = 0; at_sample < 2; at_sample++) {
        inbox box;
        norsim_device *device =
            open_device(&box, "28F128J3D-75", at_sample ? "capture=sample" : "");
        norsim_wait(device, NORSIM_US);
        norsim_set_pin(device, NORSIM_RESET_N, false);
        norsim_wait(device, NORSIM_US);
        norsim_set_pin(device, NORSIM_RESET_N, true);
        norsim_read(device, 0);
        assert_string_equal(box.problem.text,
                            "the read ended 76.000 ns after the end of the reset; "
                            "28F128J3D-75 needs 210.000 ns (read of 000000)");
        norsim_close(device);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_limit_may_be_raised),
        cmocka_unit_test(each_optional_limit_may_be_absent),
        cmocka_unit_test(a_read_that_comes_too_soon_is_an_error_whatever_capture_says),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
