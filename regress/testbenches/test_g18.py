"""The controller that follows WAIT, on both buses of the G18 and on a P30."""

import re

import pytest

from harness import norsim
from testbenches.support import assert_clean_pass, build, printed

BENCH = "testbenches/g18/g18_tb.v"


def first_text(ran, message_id):
    return next(message.text for message in ran.messages if message.id == message_id)


@pytest.mark.parametrize("multiplexed", [0, 1])
def test_streams_at_100_mhz(simulator, multiplexed):
    ran = build(simulator, BENCH, MULTIPLEXED=multiplexed).run()
    assert_clean_pass(ran)
    assert printed(ran)[0] == f"streamed {16 * 41 + 256} words"


def test_ignoring_wait_is_named_at_the_sample_and_by_the_scoreboard(simulator):
    ran = build(simulator, BENCH, MULTIPLEXED=0).run("+follow_wait=0")
    assert ran.returncode != 0
    assert set(ran.ids("error")) == {"bad-sample", "data-mismatch"}
    assert "end of a word line; the host is ignoring WAIT" in first_text(ran, "bad-sample")
    assert "the host may be ignoring WAIT" in first_text(ran, "data-mismatch")


def test_a_faster_clock_names_the_count_that_it_needs(simulator):
    ran = build(simulator, BENCH, MULTIPLEXED=0).run("+period_ps=8000")
    assert ran.returncode != 0
    assert "clock needs a latency count of 12, but 10 is set" in first_text(ran, "tLC")


@pytest.mark.parametrize(
    ("part", "period_ps"),
    [("MT28GU256AAA1", 7500), ("MT28GU256AAA2", 40000), ("PC28F256P30TF", 20000)],
)
def test_the_word_that_norsim_cycles_prints_works(part, period_ps):
    printout = norsim("cycles", part, "--clock", f"{period_ps}ps").check().stdout
    word = int(re.search(r"configuration word is (\w+)h", printout)[1], 16)
    bench = build("icarus", BENCH, MULTIPLEXED=int(part.endswith("2")), CONFIGURATION=word)
    assert_clean_pass(bench.run(f"+period_ps={period_ps}", f"+norsim.part={part}"))
