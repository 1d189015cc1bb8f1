"""`norsim cycles`: a controller that is built with its numbers passes, and fails with one less."""

import re

import pytest

from harness import NS, US, Z, norsim, play
from harness.datasheets import ALL_SAMPLES
from harness.datasheets.g18 import HIGHEST_MHZ
from harness.flash import Flash
from harness.intel import IntelFlash
from harness.intel_bursts import EACH_BUS, EVERY_P30_GRADE, PULSE_END, Mode, WaitFlash
from harness.trials import HERE, VALUE
from harness.wirings import EACH_BURST_PART, EACH_FAMILY, Wiring, wired

PERIODS_PS = {"25MHz": 40 * NS, "50MHz": 20 * NS, "125MHz": 8 * NS}


def phases(part, clock, options=""):
    settings = [word for option in options.split() for word in ("--set", option)]
    table = norsim("cycles", part, "--clock", clock, *settings).check().stdout
    rows = re.findall(r"^  (\w+(?: \w+)*) +(\d+)  ", table, re.MULTILINE)
    return {name: int(clocks) for name, clocks in rows}


def run_controller(flash, period_ps, clocks):
    """Reads, programs, polls and identifies. Pins change on clock edges, as early as they may."""

    is_intel = flash.family.command_set == "intel"

    def wait(phase):
        return flash.wait(clocks.get(phase, 0) * period_ps)

    def read(address):
        flash.address(address).pins(ce_n=0, oe_n=0, avd_n=0)
        return wait("read access").sample()

    def command(code, *more, then="write to read"):
        if is_intel:
            writes = [(HERE, code)]
        else:
            first, second = flash.unlock_addresses
            writes = [(first, 0xAA), (second, 0x55), (first, code)]
        for index, (address, data) in enumerate([*writes, *more]):
            if index:
                wait("write to write")
            flash.address(address).data(data).pins(ce_n=0)
            wait("write setup").pins(we_n=0)
            wait("write pulse").pins(we_n=1)
            flash.last_write_ps = flash.now
            wait("write hold").idle().address(0).data(Z)
        wait(then)

    def poll_again(address, **strobes):
        next_ps = flash.now + clocks["poll to poll"] * period_ps
        flash.pins(**strobes)
        wait("poll hold").address(address).at(next_ps)
        read(address)

    read(1)
    if "page access" in clocks:
        flash.address(2)
        wait("page access").sample()
    flash.idle().address(0)
    wait("read to write")
    command(0x40 if is_intel else 0xA0, (HERE, VALUE))
    ready_ps = flash.last_write_ps + flash.program_ps()
    read(HERE)
    if "poll to poll" in clocks:
        poll_again(HERE, ce_n=1, oe_n=1)
    if "tASO" in flash.ac:
        poll_again(HERE + 1, oe_n=1)
    flash.idle()
    if "ready to cycle" in clocks:
        flash.at(ready_ps)
        wait("ready to cycle")
    else:
        flash.wait(flash.program_ps() + 2 * US)
    command(0x90)
    wait("ID switch")
    read(0).idle()
    if "ID switch" in clocks:
        wait("read to write")
        command(0xF0, then="write to write")
        wait("ID switch")
        command(0xF0)
    if is_intel:
        wait("read to write")
        command(0xFF)
        read(HERE).idle()
    return play(flash.wait(US).peek8(HERE * flash.location_bytes), "c")


@pytest.mark.parametrize("wiring", EACH_FAMILY + wired("SST39SF040-70") + EACH_BURST_PART, ids=str)
@pytest.mark.parametrize("margins", ["", "skew=3ns round_trip=7ns"])
def test_the_numbers_are_enough_and_the_fewest(wiring, margins):
    def passes(clocks):
        playback = run_controller(Flash(wiring, f"{margins} promote=turnaround"), period_ps, clocks)
        return not playback.run.ids() and playback.peeks == [VALUE & 0xFF]

    column = f" max_clock={wiring.part.max_clock}" if wiring.part.max_clock else ""
    for clock, period_ps in PERIODS_PS.items():  # noqa: B007
        clocks = phases(wiring.part.name, clock, margins + column)
        clocks.pop("burst latency", None)
        assert passes(clocks), clock
        for phase, count in clocks.items():
            if phase == "ready to cycle" and "tRB_write" in wiring.part.ac:
                continue  # it is as long as a write needs after a reset, and this run has none
            least = phase in ("poll to poll", "page access")  # with none, two reads are one
            least |= phase == "write to read" and "tCEH" in wiring.part.ac  # or CE# stays low
            assert not (count > least and passes(clocks | {phase: count - 1})), (clock, phase)


def run_wait_controller(flash, period_ps, clocks):
    """For a P30 or G18: reads, sets a lock and reads that back, with ADV# tied to CE# if it can."""

    def wait(phase):
        return flash.wait(clocks.get(phase, 0) * period_ps)

    def select(address):
        flash.address(address).pins(ce_n=0, avd_n=0)
        if flash.multiplexed:
            wait("address pulse").pins(avd_n=1)
            wait("address hold").data(Z)

    def read(address):
        select(address)
        flash.pins(oe_n=0)
        wait("read access").sample().idle().pins(avd_n=1)

    read(0x100)
    wait("read to read")
    read(0x200)
    wait("read to write")
    for code, after in (0x60, "write to write"), (0xD0, "write to read"):
        select(0)
        flash.data(code)
        wait("write setup").pins(we_n=0)
        wait("write pulse").pins(we_n=1)
        wait("write hold").idle().pins(avd_n=1).data(Z)
        wait(after)
    read(0)
    return play(flash.wait(US), "c")


@pytest.mark.parametrize("wiring", EACH_BUS, ids=str)
def test_the_numbers_of_a_part_with_adv_are_enough_and_the_fewest(wiring):
    def passes(clocks):
        flash = WaitFlash(wiring, "promote=turnaround")
        return not run_wait_controller(flash, period_ps, clocks).run.ids()

    for clock, period_ps in PERIODS_PS.items():  # noqa: B007
        clocks = phases(wiring.part.name, clock)
        assert passes(clocks), clock
        for phase in set(clocks) - {"burst latency", "write to burst", "page access"}:
            if clocks[phase] > 1:  # with none, two edges would be one
                assert not passes(clocks | {phase: clocks[phase] - 1}), (clock, phase)


@pytest.mark.parametrize("wiring", EACH_BUS, ids=str)
def test_the_numbers_of_a_part_with_adv_are_enough_with_each_limit_raised(wiring):
    described = norsim("describe", wiring.part.name).check().stdout
    for symbol in sorted(set(re.findall(r"^(t[A-Z/]+)\b[^=]*= *\d", described, re.M))):
        option = f"{symbol}=400ns"
        clocks = phases(wiring.part.name, "100MHz", option)
        flash = WaitFlash(wiring, f"{option} promote=turnaround")
        assert run_wait_controller(flash, 10 * NS, clocks).run.ids() == [], option


@pytest.mark.parametrize("wiring", EACH_BUS, ids=str)
def test_the_clocks_from_a_write_to_a_burst_are_enough_and_the_fewest(wiring):
    period_ps = wiring.part.ac["tCLK"]
    clocks = phases(wiring.part.name, f"{period_ps}ps")

    def passes(gap):
        flash = WaitFlash(wiring).configure(clocks["burst latency"] - 1)
        flash.write(0, 0xFF, ce_rise=PULSE_END, data_end=PULSE_END, end=PULSE_END)
        early = dict.fromkeys(("address", "ce_fall", "avd_fall"), -period_ps)
        flash.burst(0x100, period_ps=period_ps, lead_ps=gap * period_ps, **early)
        return not play(flash, "c").run.ids()

    assert passes(clocks["write to burst"])
    assert not passes(clocks["write to burst"] - 1)


def configuration_word(part, clock, *options):
    printed = norsim("cycles", part, "--clock", clock, *options).check().stdout
    found = re.search(r"configuration word is (\w+)h: a latency count of (\d+)", printed)
    assert bool(found) != ("too fast for bursts" in printed)
    return found and (int(found[1], 16), int(found[2]))


def test_the_configuration_word_of_a_g18_follows_table_13():
    for count, mhz in HIGHEST_MHZ.items():
        assert configuration_word("MT28GU01GAAA1", f"{mhz}MHz") == (count << 11 | 7, count)
    assert configuration_word("MT28GU01GAAA1", "1MHz") == (0x1807, 3)
    assert configuration_word("MT28GU01GAAA1", "134MHz") is None
    assert configuration_word("MT28GU01GAAA1", "100MHz", "--set", "tLC=141ns") is None


@pytest.mark.parametrize("wiring", EVERY_P30_GRADE, ids=str)
@pytest.mark.parametrize("period_ps", [19200, 25 * NS])
def test_the_latency_count_of_a_p30_is_the_lowest_that_works(wiring, period_ps):
    def errors(count):
        flash = WaitFlash(wiring).configure(count)
        flash.burst(0x100, period_ps=period_ps, address=-wiring.part.ac["tAVCH"])
        return play(flash, "c").run.ids()

    word, count = configuration_word(wiring.part.name, f"{period_ps}ps")
    assert word == Mode(count, wraps=False).word(wiring.part.family)
    assert errors(count) == []
    assert count == 2 or errors(count - 1) == ["tLC"]


WITHOUT_ADV = [part for part in ALL_SAMPLES if not part.family.has_wait]


@pytest.mark.parametrize("part", WITHOUT_ADV, ids=lambda part: str(Wiring(part)))
def test_the_numbers_are_enough_with_each_limit_raised(part):
    kind = IntelFlash if part.family.command_set == "intel" else Flash
    column = f"max_clock={part.max_clock}" if part.max_clock else ""
    rows = re.findall(
        r"^(t[A-Z/]+)\b[^=]*= *\d", norsim("describe", part.name).check().stdout, re.M
    )
    assert {"tACC", "tWP"} < set(rows)
    for symbol in ["", *sorted(set(rows))]:
        option = symbol and f"{symbol}=400ns"
        clocks = phases(part.name, "100MHz", f"{option} {column}")
        playback = run_controller(
            kind(Wiring(part), f"{option} promote=turnaround"), 10 * NS, clocks
        )
        assert (playback.run.ids(), playback.peeks) == ([], [VALUE & 0xFF]), option


def test_a_long_wait_for_array_data_after_a_write_is_in_the_plan():
    clocks = phases("28F128J3D-75", "100MHz", "tWHQV=200ns")
    assert clocks["write hold"] + clocks["write to read"] + clocks["read access"] == 20


@pytest.mark.parametrize("wiring", EACH_BURST_PART, ids=str)
def test_bursts(wiring):
    part = wiring.part
    latency = phases(part.name, "50MHz", f"max_clock={part.max_clock}")["burst latency"]
    assert (latency - 1) * 20 * NS < part.ac["tIACC"] <= latency * 20 * NS
    assert "too fast for bursts" in norsim("cycles", part.name, "--clock", "100MHz").stdout


def test_a_clock_that_is_too_fast_for_bursts_gets_the_period_that_would_do():
    def printed(clock):
        return norsim("cycles", "28F128P30B-65", "--clock", clock, "--set", "round_trip=6ns").stdout

    period = re.search(r"need a period of (\S+) ns with this round_trip", printed("50MHz"))[1]
    assert "burst latency" in printed(f"{period}ns")
    assert "too fast" in printed(f"{float(period) - 0.01:.3f}ns")


@pytest.mark.parametrize(
    ("clock", "clocks"), [("100MHz", 9), ("100.1mhz", 10), ("10ns", 9), ("32768Hz", 1)]
)
def test_a_limit_that_is_a_whole_number_of_clocks_is_not_rounded_up(clock, clocks):
    assert phases("MBM29F160TE90", clock)["read access"] == clocks


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("MBM29F160TE70", "give the clock"),
        ("--clock 50MHz", "name one part"),
        ("MBM29F160TE70 --clock 50", "'50' is not a clock"),
        ("MBM29F160TE70 --clock 0MHz", "'0MHz' is not a clock"),
        ("MBM29F160TE70 --clock nanMHz", "'nanMHz' is not a clock"),
        ("MBM29F161 --clock 50MHz", "MBM29F161"),
        ("MBM29F160TE70 --clock 50MHz --set skew=2", "a time is a number of"),
        ("MBM29F160TE70 --clock 50MHz --set dump=out.bin", "only be given at the start"),
    ],
)
def test_mistakes(arguments, cause, tmp_path):
    run = norsim("cycles", *arguments.split(), cwd=tmp_path)
    assert (run.returncode, run.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in run.stderr
