"""Tasks, signals, plusargs and the exit status, on a board with several devices."""

import json
import resource
import signal

import pytest

from harness import MS, US
from harness.benches import simulator_version
from wrappers import BFM, assert_passed, build

INSTANCES = 3


@pytest.fixture
def odd_name(simulator):
    takes_no_quotes = simulator == "verilator" and simulator_version(simulator) > 5.006
    return "odd%s'name'" if takes_no_quotes else 'odd%s"name"'


@pytest.fixture
def board(simulator, odd_name, tmp_path):
    (tmp_path / "spare.bin").write_bytes(b"\x11\x22")
    bench = build(simulator, "board_tb.v", BFM, flags=[] if '"' in odd_name else ["-DNO_QUOTES"])

    def run(case, *plusargs, **options):
        return bench.run(f"+case={case}", *plusargs, cwd=tmp_path, **options)

    return run


def with_id(run, message_id):
    return [message for message in run.messages if message.id == message_id]


def assert_refused(run, message_id, *words):
    assert run.returncode == 1, run.output
    assert set(run.ids()) == {message_id}, run.output
    assert "PASS" not in run.stdout, "the simulation went on"
    for word in words:
        assert word in with_id(run, message_id)[0].text


@pytest.mark.parametrize(
    "case",
    [
        "side_by_side",
        "erase_time",
        "status_read_during_program",
        "flop_at_access_time",
        "back_door",
        "poke_during_read",
        "identify_by_voltage",
        "injected_fault",
    ],
)
def test_a_clean_run_passes(board, case):
    assert_passed(board(case).check())


def test_a_power_cut_interrupts_a_program(board):
    assert_passed(board("power_cycle").check(), "interrupted", "interrupted")


def test_sample_catches_an_early_capture(board):
    assert_passed(board("samples"), "tCE")


def test_the_signals_follow_the_model(board):
    assert_passed(board("labels"), *4 * ["tWP"], *2 * ["unknown-command"])


def test_errors_moves_once_the_glitch_filter_has_passed_the_edge(board):
    assert_passed(board("error_is_prompt"), "tWP", "tWP")


def test_requests_stand_in_for_tasks(board):
    assert_passed(board("requests"), "tWP")


def test_the_options_parameter_applies_to_its_instance(board):
    (message,) = with_id(board("program_last_sector"), "protected-sector")
    assert message.instance == "tb.high"


def test_each_instance_ends_with_one_summary(board, odd_name):
    instances = sorted(m.instance for m in with_id(board("idle").check(), "summary"))
    assert instances == ["tb.high", "tb.low", f"tb.spare[0].{odd_name}"]


def test_the_run_ends_at_finish_although_a_wake_up_is_pending(board):
    run = board("program_last_sector").check()
    assert {message.time_ps for message in with_id(run, "summary")} == {650_000}


def test_errors_fail_the_run_without_an_abort(board):
    run = board("two_short_pulses")
    assert_passed(run, *4 * ["tWP"])
    assert (run.returncode, run.stderr) == (1, "")
    assert {m.time_ps for m in with_id(run, "tWP")} == {74_900, 219_800}


def test_an_edge_at_the_time_of_finish_is_checked(board):
    run = board("end_with_the_edge")
    assert_passed(run, "tWP", "tWP")
    assert run.returncode == 1


def test_a_bench_without_finish_still_fails(board):
    run = board("two_short_pulses", "+run_dry")
    assert run.returncode == 1
    assert len(with_id(run, "summary")) == INSTANCES


def test_an_abandoned_erase_does_not_keep_a_bench_running(board):
    run = board("cut_erase_short", "+run_dry").check()
    assert max(m.time_ps for m in with_id(run, "summary")) < 2 * MS


def test_the_scoreboard_passes_right_reads_and_explains_wrong_ones(board):
    assert_passed(board("right_reads", "+norsim.fill=pattern").check())
    run = board("wrong_reads", "+norsim.fill=pattern")
    assert_passed(run, "data-mismatch", "data-mismatch")
    stuck, early = with_id(run, "data-mismatch")
    assert stuck.text.endswith("this is the word at 10000: A17 is stuck low")
    assert "captured while DQ was invalid" in early.text
    assert run.returncode == 1


def test_x_and_z_never_match(board, simulator):
    causes = ["nothing drove DQ", "Z on DQ3:", "X on DQ9:"] * (simulator == "icarus")
    causes += ["is 0000, not 00X0; there is X on DQ5:"]
    for cause, message in zip(
        causes, with_id(board("unknown_values"), "data-mismatch"), strict=True
    ):
        assert cause in message.text


@pytest.mark.parametrize("limit", ["+norsim.low.time_limit=50us", "+text=time_limit=50us"])
def test_the_time_limit_stops_a_bench_that_moves_no_pin(board, limit):
    run = board("wait_for_ever", limit, "+norsim.on_error=warn", "+norsim.waive=time-limit")
    (message,) = with_id(run, "time-limit")
    assert (run.returncode, message.time_ps, "PASS" in run.stdout) == (1, 50 * US, False)
    assert "state 'program'" in message.text
    assert all(50 * US <= m.time_ps <= 51 * US for m in with_id(run, "summary"))


def test_the_time_limit_keeps_no_finished_bench_alive(board):
    def end_times(*plusargs):
        run = board(*plusargs, "+run_dry").check()
        return {message.time_ps for message in with_id(run, "summary")}

    assert end_times("side_by_side", "+norsim.time_limit=1s") == end_times("side_by_side")
    assert max(end_times("cut_erase_short", "+norsim.time_limit=500us")) < 500 * US


def test_on_error_warn_leaves_the_exit_status(board):
    assert_passed(board("two_short_pulses", "+norsim.on_error=warn").check(), *4 * ["tWP"])


def test_on_error_stop_ends_the_run_and_writes_the_report(board, tmp_path):
    run = board("two_short_pulses", "+norsim.on_error=stop", "+norsim.report=report.json")
    assert_refused(run, "tWP")
    assert {m.time_ps for m in with_id(run, "tWP")} == {74_900}
    assert len(json.loads((tmp_path / "report.json").read_text())["instances"]) == INSTANCES


def test_a_bench_that_stops_itself_keeps_its_report(board, tmp_path):
    """Verilator answers $stop with abort(), and skips the final blocks."""
    run = board(
        "two_short_pulses",
        "+stop",
        "+norsim.report=report.json",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
    )
    assert run.returncode in (1, -signal.SIGABRT)
    assert "tWP" in (tmp_path / "report.json").read_text()
    assert {message.time_ps for message in with_id(run, "summary")} == {299_800}


@pytest.mark.parametrize(
    ("plusargs", "complaining"),
    [
        (["+norsim.waive=tWP"], set()),
        (["+norsim.low.waive=tWP"], {"tb.high"}),
        (["+norsim.tb.high.tWP=30ns"], {"tb.low"}),
        (["+norsim.low.tWP=35ns", "+norsim.tWP=30ns"], {"tb.low"}),
        (["+norsim.spare[0].ODD_NAME.waive=tWP"], {"tb.low", "tb.high"}),
    ],
)
def test_plusargs_reach_their_instances(board, odd_name, plusargs, complaining):
    run = board("two_short_pulses", *(text.replace("ODD_NAME", odd_name) for text in plusargs))
    assert set(run.ids()) <= {"tWP"}
    assert {message.instance for message in with_id(run, "tWP")} == complaining
    assert run.returncode == (1 if complaining else 0)


@pytest.mark.parametrize(
    ("plusarg", "message_id", "word"),
    [
        ("+norsim.part=MBM29F160TE7", "bad-part", "MBM29F160TE70"),
        ("+norsim.low.part=MBM29LV017-80", "bad-part", "norsim_tsop40"),
        ("+norsim.low.part=MBM29BS12DH15", "bad-part", "norsim_fbga80"),
        ("+norsim.colour=red", "bad-option", "colour"),
        ("+norsim.busy=slow", "bad-option", "typ"),
        ("+norsim.middle.busy=max", "bad-option", "middle"),
        ("+norsim.image=absent.bin", "bad-image", "absent.bin"),
    ],
)
def test_a_bad_plusarg_stops_the_run(board, plusarg, message_id, word):
    assert_refused(board("side_by_side", plusarg), message_id, word)


@pytest.mark.parametrize(
    ("case", "message_id", "word"),
    [
        ("bad_id", "bad-argument", "tXYZ"),
        ("bad_pin", "bad-argument", "A9"),
        ("bad_option", "bad-option", "colour"),
        ("bad_fault", "bad-fault", "melt"),
        ("bad_file", "bad-image", "absent.bin"),
        ("long_request", "bad-argument", "1023"),
    ],
)
def test_a_bad_task_argument_stops_the_run(board, case, message_id, word):
    assert_refused(board(case), message_id, word)


@pytest.mark.parametrize(
    ("text", "usage"),
    [
        ("explode", "peek8 ADDRESS"),
        ("request sample", "peek8 ADDRESS"),
        ("poke8 1 0x100", "poke8 ADDRESS BYTE"),
        ("check8 1 0b1X0000000", "check8 ADDRESS BYTE"),
        ("poke8 1 0b1X", "poke8 ADDRESS BYTE"),
        ("peek16", "peek16 ADDRESS"),
        ("power 1 1", "power 0|1"),
        ("load", "load FILE"),
    ],
)
def test_a_bad_request_shows_the_usage(board, text, usage):
    assert_refused(board("request", f"+text={text}"), "bad-argument", usage)


@pytest.mark.parametrize("simulator", ["icarus"])
def test_an_unknown_argument_is_refused(board):
    assert_refused(board("unknown_argument"), "bad-argument", "poke16")
