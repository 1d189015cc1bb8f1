"""What a run says of the things that it could not check, and capture=sample."""

import json
import re

from harness import NS, US, X, Z, norsim, play
from harness.flash import flash_of, on, texts
from harness.outputs import output_of
from harness.wirings import EACH_BURST_PART, EACH_FAMILY, ONE_PART


def fetch_two_words(flash, second_ps):
    """They lie in different pages."""
    flash.address(0).pins(ce_n=0, oe_n=0).wait(200 * NS).address(0x10).wait(second_ps)
    return flash.idle().wait(US)


def notes(playback):
    return [message.id for message in playback.messages if message.severity == "note"]


@on(EACH_FAMILY, simulated=ONE_PART)
def test_short_reads_are_counted_as_they_come_and_printed_once(flash):
    for second_ps, total in (flash.family.glitch_ps - 1, 0), (25 * NS, 1), (12 * NS, 2):
        fetch_two_words(flash, second_ps).expect_count("short-read", total)
    [text] = texts(flash.play(), "short-read")
    assert text.startswith("2 reads ended before the data was valid, the longest after 25.000 ns")


@on(ONE_PART, "promote=short-read")
def test_a_promoted_short_read_fails_where_it_happens(flash):
    playback = fetch_two_words(flash, 30 * NS).expect_error("short-read").play()
    assert playback.run.returncode == 1
    assert notes(playback) == ["unsampled", "summary"]


def test_the_report_does_not_call_tacc_met_beside_short_reads(tmp_path):
    def lines(second_ps):
        report = output_of("report", fetch_two_words(flash_of().read(2), second_ps), "c")
        (tmp_path / "run.json").write_text(report)
        table = norsim("report", tmp_path / "run.json").check().stdout
        return {line.split()[0]: line for line in table.splitlines() if line}

    assert " met " in lines(90 * NS)["tACC"]
    short = lines(30 * NS)
    assert "short reads left out" in short["tACC"] and " met " not in short["tACC"]
    assert "the longest after 30.000 ns" in short["short-read"]


@on(ONE_PART, "tWP=30ns tWPH=25ns skew=9ns")
def test_a_limit_that_an_option_has_relaxed_for_a_while(flash):
    playback = flash.write(0, 0xF0).set("tWP=35ns").write(0, 0xF0).play()
    assert texts(playback, "unchecked") == [
        "an option relaxed tWP to 30.000 ns, so the datasheet's 35.000 ns was not checked"
    ]


def test_the_page_lists_relaxed_limits_as_not_checked(tmp_path):
    flash = flash_of().set("tWP=30ns tDF=5ns tBUSY=1ns strict=yes").write(0, 0xF0)
    (tmp_path / "run.json").write_text(output_of("report", flash, "c"))
    page = norsim("report", "--format=html", tmp_path / "run.json").check().stdout
    unchecked = page.partition('<section id="unchecked">')[2].partition("</section>")[0]
    assert set(re.findall(r"an option relaxed (\w+)", unchecked)) == {"tWP", "tDF"}


def test_reports_add_up_their_sampled_reads(tmp_path):
    flash = flash_of().write(0, 0xF0).read(0).read(1)
    flash.expect_at(flash.now - 100 * NS, flash.sample)
    (tmp_path / "run.json").write_text(output_of("report", flash, "c"))
    merged = norsim("report", "--format", "json", "run.json", cwd=tmp_path).check().stdout
    assert json.loads(merged)["parts"][0]["sampled_reads"] == 1
    (tmp_path / "merged.json").write_text(merged)
    table = norsim("report", "run.json", "merged.json", cwd=tmp_path).check().stdout
    assert "Bus cycles: 4 reads, 2 sampled, 2 writes\n" in table


@on(ONE_PART)
def test_reads_without_any_sample(flash):
    playback = flash.read(0).read(1).write(0, 0xF0).play()
    assert notes(playback) == ["unsampled", "summary"]
    assert texts(playback, "summary") == [
        "MBM29F160TE70: 0 errors, 0 warnings; 2 reads, 0 sampled, 1 write"
    ]


@on(ONE_PART)
def test_a_read_counts_once_however_often_it_is_sampled(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).sample().wait(US).sample().address(1).wait(US)
    playback = flash.play()
    assert notes(playback) == ["summary"]
    assert texts(playback, "summary")[0].endswith("; 2 reads, 1 sampled, 0 writes")


@on(EACH_BURST_PART)
def test_each_word_of_a_burst_is_a_read(flash):
    for time_ps in flash.configure().burst(0x100, words=4)[-3:]:
        flash.expect_at(time_ps, flash.sample)
    assert texts(flash.play(), "summary")[0].endswith("; 4 reads, 3 sampled, 3 writes")


@on(ONE_PART)
def test_traffic_for_other_chips_leaves_the_part_idle(flash):
    flash.read(0, ce_fall=None, look=None).write(0, 0xF0, ce_fall=None)
    assert notes(flash.play()) == ["idle", "summary"]


def test_a_strobe_that_is_never_known(four_state_player):
    for pin, name in ("ce_n", "CE#"), ("oe_n", "OE#"), ("we_n", "WE#"):
        flash = flash_of().at(0).pins(**{pin: Z}).wait(US).pins(**{pin: X}).wait(US)
        [text] = texts(play(flash, four_state_player), "unconnected-pin")
        assert text.startswith(f"{name} was X or Z for the whole run")
    flash = flash_of().at(0).pins(we_n=X).wait(US).pins(we_n=1).wait(US).pins(we_n=X).wait(US)
    assert not texts(play(flash, four_state_player), "unconnected-pin")


def refresh(flash):
    """As a Z80 does after each fetch, with OE# tied low."""
    return flash.address(8).pins(ce_n=0).wait(flash.ac["tCE"] - 5 * NS).pins(ce_n=1).wait(US)


@on(EACH_FAMILY, "capture=sample", simulated=ONE_PART)
def test_with_capture_at_sample_only_samples_are_judged(flash):
    flash.pins(oe_n=0).wait(US)
    for time_ps in flash.each_side("tCE"):
        refresh(flash).pins(ce_n=0).wait(time_ps).sample().wait(US).pins(ce_n=1).wait(US)
    fetch_two_words(flash, 12 * NS).expect_count("short-read", 0)


@on(EACH_BURST_PART, "capture=sample")
def test_with_capture_at_sample_a_burst_may_pass_over_its_first_word(flash):
    for sampled, errors in (-1, ""), (-6, "tIACC"):
        times = flash.configure(cycles=2).burst(0x101, words=6, periods=20 * NS)
        flash.expect_at(times[sampled], flash.sample).expect_error(errors)


@on(ONE_PART, "capture=sample")
def test_with_capture_at_sample_no_sample_fails_the_run(flash):
    run = refresh(flash.pins(oe_n=0)).play().run
    assert (run.returncode, run.ids()) == (1, ["unsampled"])


@on(ONE_PART)
def test_a_read_that_ends_early_suggests_capture_at_sample(flash):
    refresh(flash.pins(oe_n=0).address(8).wait(US)).expect_error("tCE")
    assert "use capture=sample" in texts(flash.play())[0]
