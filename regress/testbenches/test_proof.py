"""The formal proof of wb_nor. regress/docs/ runs the proof itself, and the early capture."""

import pytest

from harness.shell import copy_examples


@pytest.fixture
def make(tmp_path):
    shell = copy_examples(tmp_path)
    return lambda *arguments: shell.attempt('make -s -C testbenches/proof "$@"', *arguments)


@pytest.fixture
def edit(make, tmp_path):
    def edit(old, new):
        harness = tmp_path / "testbenches/proof/proof.v"
        assert old in harness.read_text()
        harness.write_text(harness.read_text().replace(old, new))

    return edit


@pytest.mark.parametrize(
    ("variable", "wire", "message"),
    [
        ("PULSE_CYCLES=1", "tWP", "tWP"),
        ("BOARD=--set tDF=70ns", "tDF", "turnaround"),
        ("BOARD=--set tAH=200ns", "tAH", "tAH"),
    ],
)
def test_a_counterexample_is_explained(make, variable, wire, message):
    ended = make(variable)
    assert ended.returncode != 0 and "Property proved" not in ended.output
    assert f"monitor.{wire}_holds" in ended.output
    assert ended.ids("error")[0] == message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ADDRESS_BITS(20)", "ADDRESS_BITS(19)", "Resizing cell port proof.monitor.A"),
        ("(posedge clk) started", "(negedge clk) started", "flops_not_on_rising_clk"),
        ("(posedge clk) started", "(posedge we) started", "flops_not_on_rising_clk"),
    ],
)
def test_a_circuit_that_abc_would_misread_is_refused(make, edit, old, new, cause):
    edit(old, new)
    ended = make()
    assert ended.returncode != 0 and cause in ended.output


def test_an_undecided_step_fails(make):
    ended = make("search", "PDR=pdr -F 2")
    assert ended.returncode != 0 and "UNDECIDED" in ended.output


def test_the_search_takes_an_asynchronous_reset_and_does_not_blame_its_short_timers(make, edit):
    edit(
        "(posedge clk) started",
        "(posedge clk, posedge any_rst) if (any_rst) started <= 0; else started",
    )
    make("search", "BOARD=--set tRH=200ns --set tRP=10us").check()


def test_a_short_reset_pulse_is_explained_although_only_the_last_step_finds_it(make, edit):
    edit(".RESET_n(RESET_n), .sample", ".RESET_n(RESET_n || stb), .sample")
    ended = make("-o", "cover", "monitor", "prove")
    assert ended.returncode != 0 and "Property proved" not in ended.output
    assert "monitor.tRP_holds" in ended.output


def test_a_proof_of_nothing_fails(make, edit):
    edit(".wb_cyc_i(cyc)", ".wb_cyc_i(1'b0)")
    ended = make()
    assert ended.returncode != 0 and "Property proved" not in ended.output
    assert "The cover monitor.tACC_checked is not reached." in ended.stdout
    assert "tRP_checked" not in ended.stdout


def test_reads_that_all_end_in_the_same_way_cover_both_float_times(make):
    """wb_nor raises CE# and OE# together, so the M29EW's longer tHZ never applies to it."""
    assert "covers are reached" in make("cover", "PART=JS28F128M29EWL").check().stdout


def test_a_reset_pulse_that_hides_behind_rst_reaches_no_cover(make, edit):
    edit(".wb_cyc_i(cyc)", ".wb_cyc_i(1'b0)")
    edit(".RESET_n(RESET_n)", ".RESET_n(!rst)")
    assert "The cover monitor.tRP_checked is not reached." in make().stdout
