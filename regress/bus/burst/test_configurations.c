/* The burst engine follows a decoded configuration, also one that no built-in part can be set to.
 */
#include "device/device.h"
#include "support/inbox.h"
#include "support/unit.h"

enum { CLOCKS = 24, PERIOD_NS = 40, START = 6 };

/* What a flop sees at each edge, where E0 latches the address. Each word holds its own address. */
typedef struct flop {
    int word; /* -1 if DQ is not valid */
    norsim_level handshake;
} flop;

static void run_burst(inbox *box, struct configuration configuration, flop *edges)
{
    norsim_device *device = open_device(box, "MBM29BS12DH15", "");
    norsim_pins pins = {.address = START, .high = NORSIM_IDLE & ~NORSIM_CLK};
    uint64_t now_ps = NORSIM_US;
    for (unsigned address = 0; address < 2 * CLOCKS; address++)
        norsim_poke16(device, address, (uint16_t)address);
    configuration.synchronous = true;
    device->chip.configuration = configuration;
    pins.high &= ~(NORSIM_CE_N | NORSIM_AVD_N);
    norsim_set_pins(device, now_ps, &pins);
    for (flop *at = edges; at < edges + CLOCKS; at++) {
        const norsim_outputs *seen = norsim_advance(device, now_ps += PERIOD_NS / 2 * NORSIM_NS);
        *at = (flop){seen->dq_valid ? seen->dq : -1, seen->ready};
        pins.high |= NORSIM_CLK;
        norsim_set_pins(device, now_ps, &pins);
        pins.high = (pins.high | NORSIM_AVD_N) & ~(NORSIM_CLK | NORSIM_OE_N);
        norsim_set_pins(device, now_ps += PERIOD_NS / 2 * NORSIM_NS, &pins);
    }
    norsim_close(device);
}

TEST(a_continuous_burst_neither_wraps_nor_ends)
{
    inbox box;
    flop edges[CLOCKS];
    run_burst(&box, (struct configuration){.latency_clocks = 11}, edges);
    for (int clock = 0; clock < CLOCKS; clock++)
        assert_int_equal(edges[clock].word, clock < 11 ? -1 : START + clock - 11);
    assert_quiet(&box);
}

TEST(a_burst_of_four_words_wraps_or_runs_on_and_then_ends)
{
    static const int words[2][5] = {{6, 7, 8, 9, -1}, {6, 7, 4, 5, -1}};
    for (unsigned wraps = 0; wraps < 2; wraps++) {
        inbox box;
        flop edges[CLOCKS];
        run_burst(
            &box,
            (struct configuration){.latency_clocks = 3, .length_words = 4, .wrap_words = 4 * wraps},
            edges);
        for (int word = 0; word < 5; word++)
            assert_int_equal(edges[3 + word].word, words[wraps][word]);
        assert_string_equal(box.problem.id, "burst-overrun");
    }
}

TEST(the_handshake_has_either_polarity_and_any_lead)
{
    for (unsigned variant = 0; variant < 6; variant++) {
        const struct configuration configuration = {.latency_clocks = 5,
                                                    .length_words = 8,
                                                    .handshake_is_active_low = variant & 1,
                                                    .handshake_lead_clocks = variant / 2};
        inbox box;
        flop edges[CLOCKS];
        run_burst(&box, configuration, edges);
        for (unsigned clock = 0; clock < 16; clock++) {
            bool promises_data = edges[clock + configuration.handshake_lead_clocks].word >= 0;
            assert_int_equal(edges[clock].handshake,
                             promises_data != (variant & 1) ? NORSIM_HIGH : NORSIM_LOW);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_continuous_burst_neither_wraps_nor_ends),
        cmocka_unit_test(a_burst_of_four_words_wraps_or_runs_on_and_then_ends),
        cmocka_unit_test(the_handshake_has_either_polarity_and_any_lead),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
