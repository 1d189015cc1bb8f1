"""Samples are not edges: only what is broken for certain is an error."""

import random

import pytest

from harness import NS, US
from harness.wirings import ONE_PART
from replay.waves import Wave, check, texts, verdict

AC = ONE_PART[0].part.ac


def sampled(folder, wave, period_ps, *arguments, start=0):
    return check(folder, wave.csv(period_ps, start), *arguments, name="run.csv")


@pytest.mark.parametrize(
    ("pulse_ns", "ids", "note"),
    [
        (30, ["tWP"], None),
        (35, [], "these limits were met by less than the resolution of 5.000 ns: "),
        (40, [], None),
    ],
)
def test_a_pulse_at_5_ns(tmp_path, pulse_ns, ids, note):
    checked = sampled(tmp_path, Wave().write(0, 0xF0, pulse_ns * NS), 5 * NS)
    assert checked.ids() == ids
    assert any("tWP" in text for text in texts(checked, "uncertain")) == bool(note)
    assert not note or texts(checked, "uncertain")[-1].startswith(note)


def test_a_miss_within_the_resolution_is_uncertain(tmp_path):
    wave = Wave().write(0, 0xF0, 30 * NS).write(0, 0xF0, 30 * NS).read(1, 1, length=60 * NS)
    checked = check(tmp_path, wave, "--resolution", "10001ps")
    assert verdict(checked) == (0, [])
    first, second, total = texts(checked, "uncertain")[:3]
    assert first.startswith("tWP? WE# was low for 30.000 ns") and second.startswith("tACC? ")
    assert total.startswith("3 findings")
    assert check(tmp_path, wave, "--resolution", "10ns").ids() == ["tACC"]
    assert check(tmp_path, wave, "--resolution", "5ns").ids() == ["tWP", "tWP", "tACC"]


def test_options_act_on_uncertain_findings(tmp_path):
    wave = Wave().write(0, 0xF0, 30 * NS)
    assert sampled(tmp_path, wave, 10 * NS, "--resolution", "0").ids() == ["tWP"]
    assert sampled(tmp_path, wave, 10 * NS, "--set", "promote=uncertain").returncode == 1
    assert texts(sampled(tmp_path, wave, 10 * NS, "--set", "waive=tWP"), "uncertain") == []


def test_a_slow_bus_is_judged_in_full_at_50_ns(tmp_path):
    wave = Wave().programs(1, 2).read(5, 6).read(1, 3).write(0, 0x77)
    assert sampled(tmp_path, wave, 50 * NS).ids() == ["read-mismatch", "unknown-command"]


@pytest.mark.parametrize(("pulse_ns", "ids"), [(50, []), (75, ["read-mismatch"])])
def test_only_a_pulse_of_one_sample_suggests_a_missed_write(tmp_path, pulse_ns, ids):
    wave = Wave().programs(1, 2).read(5, 6).write(0, 0xF0, pulse_ns * NS).read(1, 3)
    checked = check(tmp_path, wave, "--resolution", "50ns")
    assert checked.ids() == ids and "read-mismatch" in checked.stdout


class Tight(Wave):
    """Legal traffic that meets each limit exactly or nearly, with worst-case outputs."""

    def __init__(self, seed):
        super().__init__()
        self.random = random.Random(seed)
        self.keeps_selected = seed % 2
        self.address = None
        self.cells = {address: self.random.getrandbits(16) for address in range(0x4000, 0x4008)}
        for _ in range(60):
            address = self.random.choice(list(self.cells))
            if self.random.randrange(4):
                self.read(address, self.cells[address])
                continue
            self.cells[address] &= self.random.getrandbits(16) | self.random.getrandbits(16)
            self.programs(address, self.cells[address], US)

    def at_least(self, time_ps):
        return self.wait(time_ps + self.random.choice([0, 0, 1, 3, 10, 60]) * NS)

    def write(self, address, data):
        start_ps = self.at_least(AC["tDF"]).set(A=address, CE_n=0).at_least(0).now
        self.address = address
        self.set(WE_n=0).at_least(AC["tWP"] - AC["tDS"]).set(DQ=data).at_least(AC["tDS"])
        self.write_end = self.set(WE_n=1).now
        self.at_least(0).set(DQ="z", CE_n=int(not self.keeps_selected))
        return self.at_least(max(AC["tWPH"], start_ps + AC["tWC"] - self.now))

    def read(self, address, answer):
        if not self.random.randrange(5):  # an address that it only passes through
            self.address = address ^ 0x100
            self.set(A=self.address, CE_n=0, OE_n=0).wait(self.random.randrange(1, 34) * NS)
        is_ready = self.keeps_selected and self.address == address
        access_ps, self.address = AC["tOE" if is_ready else "tACC"], address
        self.set(A=address, CE_n=0, OE_n=0, DQ=self.random.getrandbits(16)).wait(access_ps)
        self.set(DQ=answer).at_least(1 + (AC["tACC"] - access_ps) // 2)
        self.set(OE_n=1, CE_n=int(not self.keeps_selected), DQ="z")
        return self.at_least(10 * NS)


@pytest.mark.parametrize("seed", range(6))
def test_sampling_never_turns_a_legal_cycle_into_an_error(tmp_path, seed):
    wave = Tight(seed)
    exact = check(tmp_path, wave)
    assert verdict(exact) == (0, []) and texts(exact, "uncertain") == []
    for period_ns in 10, 20, 50:
        checked = sampled(tmp_path, wave, period_ns * NS, start=7 * seed * NS)
        assert verdict(checked) == (0, []), checked.output
