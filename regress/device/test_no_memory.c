/* Each allocation of a whole run fails in turn. */
#include <stdio.h>

#include "support/allocation.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160TE70"

enum { KEPT_ADDRESS = 0x40000, KEPT_WORD = 0x1234 };

static void use(norsim_device *device)
{
    norsim_poke16(device, 0x10000, 0);
    norsim_load(device, "image.mem");
    program(device, 0x20000, 0);
    norsim_set(device, "on_error=warn inject=erase-fail,sector=9");
    write_with_short_pulse(device);
    start_program(device, 0x30000, 0);
    norsim_power(device, norsim_now(device) + NORSIM_US, false);
    norsim_wait(device, NORSIM_US);
}

/* Returns whether the run passed. */
static bool live(inbox *box)
{
    const char *const arguments[] = {"sim", "+norsim.report=report.json", "+norsim.flash.seed=2"};
    norsim_run *run = norsim_run_open(COUNT_OF(arguments), arguments, inbox_receive, box);
    if (!run) {
        box->received[NORSIM_FATAL]++; /* NULL is how it says so */
        return false;
    }
    norsim_device *device = norsim_open(&(norsim_config){
        .part = PART,
        .options = "state=flash.state trace=trace.txt dump=dump.srec",
        .name = "flash",
        .run = run,
        .on_message = inbox_receive,
        .context = box,
    });
    if (device && norsim_run_check(run))
        use(device);
    bool passed = norsim_run_finish(run, 0) && device;
    norsim_close(device);
    norsim_run_close(run);
    return passed;
}

static void write_state(void)
{
    inbox box;
    remove("flash.state");
    norsim_device *device = open_device(&box, PART, "state=flash.state");
    norsim_poke16(device, KEPT_ADDRESS, KEPT_WORD);
    norsim_close(device);
}

static uint16_t saved_word(uint32_t address)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "state=flash.state");
    uint16_t word = norsim_peek16(device, address);
    norsim_close(device);
    return word;
}

/* Only the report's copy of a message can be done without, since the report also counts them. */
TEST(a_lack_of_memory_is_fatal_or_harmless_and_loses_no_state)
{
    inbox usual = {0};
    unsigned fatal = 0;
    bool starved = true;

    write_text("image.mem", "@100\nBEEF\n");
    write_state();
    assert_true(live(&usual));
    for (unsigned number = 1; starved; number++) {
        inbox box = {0};

        write_state();
        fail_allocation(number);
        bool passed = live(&box);
        starved = allocation_has_failed();
        assert_int_equal(saved_word(KEPT_ADDRESS), KEPT_WORD);
        assert_int_equal(passed, box.received[NORSIM_FATAL] == 0);
        if (passed) {
            static char report[1 << 17];
            read_file("report.json", report, sizeof report);
            assert_contains(report, "\"coverage\"");
            assert_int_equal(box.digest, usual.digest);
            assert_int_equal(saved_word(0x100), 0xBEEF);
            assert_int_equal(saved_word(0x10000) | saved_word(0x20000), 0);
        }
        fatal += !passed;
    }
    assert_true(fatal > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_lack_of_memory_is_fatal_or_harmless_and_loses_no_state),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
