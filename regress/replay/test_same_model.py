"""Checking the dump of a simulation gives that simulation's own timing messages."""

import json
import re

import pytest

from harness import MS, NS, US, Bits, build_bench, norsim, players
from harness.flash import Flash
from harness.intel import ONE_J3
from harness.intel_bursts import EACH_BUS
from harness.mirrorbit import ONE_S29GL
from harness.traffic import Traffic, WaitTraffic
from harness.wirings import EACH_BURST_PART, EACH_FAMILY, EACH_FAMILY_AND_WIDTH

WIRINGS = EACH_FAMILY_AND_WIDTH + EACH_BURST_PART + ONE_J3 + ONE_S29GL
ABOUT_PINS = re.compile(
    r"[tf][A-Z].*|glitch|contention|unknown-(address|data|control)|write-inhibited"
)


class TrafficByPins(Traffic):
    """A dump cannot show the tasks that sample, switch the supply or apply a high voltage."""

    def sample(self):
        return self

    def some_task(self):
        self.pins(reset_n=0).wait(10 * self.some_delay()).pins(reset_n=1)
        self.wait(self.random.choice([1000, 100_000, 60 * US]))


class TrafficThatAwaitsPrograms(TrafficByPins):
    """For a part whose programs mostly end within the latency of a suspend, which no pin shows."""

    def some_program(self):
        super().some_program()
        self.wait(MS)


def outruns_its_suspend(family):
    return (
        hasattr(family, "program_suspend") and family.word_program.typ < family.program_suspend.typ
    )


class IntelTraffic(TrafficByPins):
    def address(self, address):
        bits = address if isinstance(address, Bits) else Bits(address)
        return self.pins(a=Bits(*(field << 1 for field in bits)))

    def program(self, address, data):
        if self.chance(3):
            return (
                self.write(address, 0xE8)
                .write(address, 0)
                .write(address, data)
                .write(address, 0xD0)
            )
        return self.write(address, 0x40).write(address, data)

    def reset_command(self):
        return self.write(0, 0x50).write(0, 0xFF)

    def some_command(self):
        self.write(self.some_address(), self.random.choice([0x70, 0x90, 0x98, 0xB0, 0xD0, 0xFF]))

    def some_erase(self):
        self.write(0, 0x20).write(self.some_address(), 0xD0)

    def some_pause(self):
        """Reads through a page, at a pace near its limit."""
        self.address(0x100).pins(ce_n=0, oe_n=0).wait(100 * NS)
        for word in range(1, 8):
            self.address(0x100 + word).wait(self.random.randrange(20, 80) * NS)
        self.deselect().wait(self.random.choice([US, 100 * US, 3 * MS]))


class PatientTraffic(WaitTraffic):
    """No pin shows whether these parts are busy, so it disturbs no operation."""

    def some_program(self):
        self.program(self.some_address(), self.some_value()).wait(5 * MS).reset_command()

    def some_erase(self):
        self.some_bursts()


@pytest.fixture
def simulate(monkeypatch, tmp_path):
    """Plays a script on Icarus. Returns the playback, and a function that checks its dump."""
    sources = "regress/harness/player.v", "regress/replay/dump.v"
    bench = build_bench("icarus", *sources, top="player", flags=["-s", "dump"])
    monkeypatch.setattr(players, "build_player", lambda _: bench)

    def play(script):
        playback = players.play(script, "icarus", "+vcd=run.vcd", cwd=tmp_path)
        fixed = ["--part", script.part, "--scope", f"player.{script.package}", "run.vcd"]
        fixed += ["--set", "message_limit=1000000", "--pin", "HOST_DRIVES=!player.dq_released[0]"]
        return playback, lambda *arguments: norsim("check", *fixed, *arguments, cwd=tmp_path)

    return play


def about_pins(messages):
    return [(m.time_ps, m.id, m.text) for m in messages if ABOUT_PINS.fullmatch(m.id or "")]


def margins(path):
    (instance,) = json.loads(path.read_text())["instances"]
    return {margin["name"]: margin for margin in instance["margins"]}


@pytest.mark.parametrize("wiring", WIRINGS, ids=str)
def test_random_traffic(simulate, tmp_path, wiring):
    kind = IntelTraffic if wiring in ONE_J3 else TrafficByPins
    if kind is TrafficByPins and outruns_its_suspend(wiring.part.family):
        kind = TrafficThatAwaitsPrograms
    script = kind(wiring.part.name, 20, wiring.byte_mode, four_state=True)
    script.package = wiring.part.family.package
    script.options += " report=simulated.json"
    playback, check = simulate(script)
    checked = check("--set", "report=checked.json")
    assert len(about_pins(playback.messages)) > 30
    assert checked.returncode == 1 and "overtime" not in checked.ids()
    if getattr(wiring.part.family, "ready_pin", True):
        assert about_pins(checked.messages) == about_pins(playback.messages)
        assert "read-mismatch" not in checked.ids()
    else:  # nothing shows which writes came too early, and tOEH depends on whether the chip is busy
        differences = set(about_pins(checked.messages)) ^ set(about_pins(playback.messages))
        assert {message_id for _, message_id, _ in differences} <= {"tOEH"}

    simulated, replayed = margins(tmp_path / "simulated.json"), margins(tmp_path / "checked.json")
    for name in "tACC", "tWP", "tDS":
        assert replayed[name] == simulated[name]


@pytest.mark.parametrize("wiring", EACH_FAMILY, ids=str)
def test_the_read_in_which_an_operation_ends_may_mix_status_and_data(simulate, tmp_path, wiring):
    script = Flash(wiring, "races=yes busy=min")
    script.package = wiring.part.family.package
    for address in range(12):
        script.program(address, 0x5AA5 if address < 6 else 0x1234).wait(2 * US)
        for _ in range(5):
            script.read(address)
    playback, check = simulate(script.wait(US))
    assert playback.run.ids() == check().check().ids() == []

    dump = tmp_path / "run.vcd"
    text, renamed = re.subn(r"(?i)\b(RY_BY_n|ready\w*|rdy)\b", "unused", dump.read_text())
    dump.write_text(text)
    assert renamed and check().check().ids() == []


@pytest.mark.parametrize("wiring", EACH_BUS, ids=str)
def test_random_traffic_with_adv_and_wait(simulate, wiring):
    playback, check = simulate(PatientTraffic(wiring.part, 20))
    checked = check()
    assert len(about_pins(playback.messages)) > 30
    assert about_pins(checked.messages) == about_pins(playback.messages)
    assert "read-mismatch" not in checked.ids()
