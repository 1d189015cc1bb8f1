/* How a caller delivers an instant, and how often it asks the time, must change nothing. */
#include <stdlib.h>

#include "support/inbox.h"
#include "support/traffic.h"
#include "support/unit.h"

enum { SEEDS = 12, OPERATIONS = 250 };

typedef struct player {
    norsim_device *device;
    const norsim_outputs *outputs;
    inbox inbox;
    instant previous;
    rng rng;
} player;

/* Takes a player from its previous instant to the pins of `next`. */
typedef void delivery(player *p, const instant *next);

static void in_one_call(player *p, const instant *next)
{
    norsim_set_pins(p->device, next->time_ps, &next->pins);
}

static uint32_t blend(uint32_t from, uint32_t to, uint32_t mask)
{
    return (from & ~mask) | (to & mask);
}

static void move_some_pins(rng *r, norsim_pins *pins, const norsim_pins *goal)
{
    const uint32_t address_bits = rng_next(r);
    const uint32_t dq_bits = rng_next(r);
    const uint32_t control_bits = rng_next(r);

    pins->address = blend(pins->address, goal->address, address_bits);
    pins->address_unknown = blend(pins->address_unknown, goal->address_unknown, address_bits);
    pins->dq = blend(pins->dq, goal->dq, dq_bits);
    pins->dq_unknown = blend(pins->dq_unknown, goal->dq_unknown, dq_bits);
    pins->dq_floating = blend(pins->dq_floating, goal->dq_floating, dq_bits);
    pins->high = blend(pins->high, goal->high, control_bits);
    pins->unknown = blend(pins->unknown, goal->unknown, control_bits);
}

static void in_random_pieces(player *p, const instant *next)
{
    norsim_pins pins = p->previous.pins;

    for (unsigned pieces = rng_below(&p->rng, 5); pieces > 0; pieces--) {
        move_some_pins(&p->rng, &pins, &next->pins);
        norsim_set_pins(p->device, next->time_ps, &pins);
    }
    in_one_call(p, next);
}

static void after_zero_width_glitches(player *p, const instant *next)
{
    for (unsigned glitches = rng_below(&p->rng, 3); glitches > 0; glitches--) {
        norsim_pins pins = next->pins;

        pins.high ^= rng_below(&p->rng, 2 * NORSIM_CE2);
        pins.address ^= rng_next(&p->rng);
        pins.dq ^= rng_next(&p->rng);
        norsim_set_pins(p->device, next->time_ps, &pins);
    }
    in_one_call(p, next);
}

static uint64_t time_between(player *p, uint64_t from_ps, uint64_t to_ps)
{
    return from_ps + ((to_ps - from_ps) >> rng_below(&p->rng, 12));
}

static void after_extra_advances(player *p, const instant *next)
{
    uint64_t time_ps = p->previous.time_ps;

    for (unsigned calls = rng_below(&p->rng, 4); calls > 0; calls--) {
        time_ps = time_between(p, time_ps, next->time_ps);
        norsim_advance(p->device, time_ps);
    }
    in_one_call(p, next);
}

static void after_every_wake_up(player *p, const instant *next)
{
    while (p->outputs->next_ps <= next->time_ps) {
        const uint64_t wake_ps = p->outputs->next_ps;

        assert_true(norsim_advance(p->device, wake_ps)->next_ps > wake_ps);
    }
    in_one_call(p, next);
}

static void after_a_look_one_step_ahead(player *p, const instant *next)
{
    norsim_advance(p->device, next->time_ps + 1);
    in_one_call(p, next);
}

static void after_the_same_pins_again(player *p, const instant *next)
{
    if (next->time_ps > p->previous.time_ps)
        norsim_set_pins(p->device, time_between(p, p->previous.time_ps, next->time_ps - 1),
                        &p->previous.pins);
    in_one_call(p, next);
}

static uint64_t visible(const norsim_outputs *out)
{
    return (uint64_t)(out->dq & out->dq_driven) | (uint64_t)out->dq_unknown << 16 |
           (uint64_t)out->dq_driven << 32 | (uint64_t)out->ready << 48 |
           (uint64_t)out->ready_unknown << 52 | (uint64_t)out->dq_valid << 56;
}

static uint64_t digest_results(const player *p, const struct part *part)
{
    uint64_t digest = 0;
    norsim_margin margin;
    norsim_coverage coverage;

    for (size_t i = 0; norsim_get_margin(p->device, i, &margin); i++) {
        digest_number(&digest, margin.count);
        digest_number(&digest, margin.count ? (uint64_t)margin.tightest_ps : 0);
    }
    for (size_t i = 0; norsim_get_coverage(p->device, i, &coverage); i++)
        digest_number(&digest, coverage.count);
    for (unsigned cell = 0; cell < HOT_SECTORS * HOT_ADDRESSES; cell++)
        digest_number(&digest, peek_hot_cell(p->device, part, cell));
    return digest;
}

static void start_player(player *p, const struct part *part, uint64_t seed)
{
    p->device =
        open_device(&p->inbox, part->name, "message_limit=1000000 busy=random undefined=random");
    p->previous = (instant){.pins = {.high = NORSIM_IDLE}};
    p->outputs = norsim_set_pins(p->device, 0, &p->previous.pins);
    p->rng = (rng){seed};
}

static void play_instant(player *p, delivery *deliver, const instant *at)
{
    deliver(p, at);
    instant_call_task(at, p->device);
    p->previous = *at;
}

static void compare_on(const traffic *t, delivery *deliver, uint64_t seed)
{
    player plain;
    player other;

    start_player(&plain, t->part, seed);
    start_player(&other, t->part, seed);
    for (const instant *at = t->instants; at < t->instants + t->count; at++) {
        play_instant(&plain, in_one_call, at);
        play_instant(&other, deliver, at);
        if (visible(plain.outputs) != visible(other.outputs))
            fail_msg("%s, seed %ju: outputs %jx and %jx at %ju ps", t->part->name, (uintmax_t)seed,
                     (uintmax_t)visible(plain.outputs), (uintmax_t)visible(other.outputs),
                     (uintmax_t)at->time_ps);
    }
    norsim_finish(plain.device, t->now_ps);
    norsim_finish(other.device, t->now_ps);
    assert_true(plain.inbox.received[NORSIM_ERROR] > 0);
    assert_int_equal(inbox_problems(&plain.inbox), inbox_problems(&other.inbox));
    assert_int_equal(plain.inbox.digest, other.inbox.digest);
    assert_int_equal(digest_results(&plain, t->part), digest_results(&other, t->part));
    norsim_close(plain.device);
    norsim_close(other.device);
}

static delivery *delivery_under_test;

static void compare_on_chaos(const struct part *part, uint64_t seed)
{
    traffic t = traffic_for(part, seed, true);

    traffic_chaos(&t, OPERATIONS, true);
    compare_on(&t, delivery_under_test, seed);
    traffic_free(&t);
}

static void assert_same_as_one_call_per_instant(delivery *deliver)
{
    delivery_under_test = deliver;
    for_every_part(SEEDS, compare_on_chaos);
}

TEST(pins_of_one_instant_may_come_in_any_order_and_pieces)
{
    assert_same_as_one_call_per_instant(in_random_pieces);
}

TEST(only_the_last_call_of_an_instant_counts)
{
    assert_same_as_one_call_per_instant(after_zero_width_glitches);
}

TEST(extra_advances_change_nothing)
{
    assert_same_as_one_call_per_instant(after_extra_advances);
}

TEST(wake_ups_may_be_kept_or_skipped)
{
    assert_same_as_one_call_per_instant(after_every_wake_up);
}

TEST(pins_may_be_set_one_picosecond_behind_an_advance)
{
    assert_same_as_one_call_per_instant(after_a_look_one_step_ahead);
}

TEST(setting_unchanged_pins_changes_nothing)
{
    assert_same_as_one_call_per_instant(after_the_same_pins_again);
}

/* An event-driven simulator sleeps until next_ps, so an earlier change would be lost on it. */
static void after_checking_that_outputs_held(player *p, const instant *next)
{
    uint64_t time_ps = p->previous.time_ps;

    while (time_ps < next->time_ps) {
        const uint64_t before = visible(p->outputs);
        const uint64_t wake_ps = p->outputs->next_ps;

        assert_true(wake_ps > time_ps);
        time_ps = wake_ps <= next->time_ps ? wake_ps : next->time_ps;
        if (wake_ps - 1 > p->previous.time_ps)
            assert_int_equal(visible(norsim_advance(p->device, time_ps - 1)), before);
        norsim_advance(p->device, time_ps);
    }
    in_one_call(p, next);
}

TEST(outputs_never_change_before_next_ps)
{
    assert_same_as_one_call_per_instant(after_checking_that_outputs_held);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pins_of_one_instant_may_come_in_any_order_and_pieces),
        cmocka_unit_test(only_the_last_call_of_an_instant_counts),
        cmocka_unit_test(extra_advances_change_nothing),
        cmocka_unit_test(wake_ups_may_be_kept_or_skipped),
        cmocka_unit_test(pins_may_be_set_one_picosecond_behind_an_advance),
        cmocka_unit_test(setting_unchanged_pins_changes_nothing),
        cmocka_unit_test(outputs_never_change_before_next_ps),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
