"""`fill`, `guard` and `time_limit` hold for a recording as they do for a simulation."""

from harness import MS
from replay.waves import Wave, check, verdict


def test_reads_are_held_to_the_pattern(tmp_path):
    pattern = "--set", "fill=pattern"
    check(tmp_path, Wave().write(0, 0xF0), *pattern, "--set", "dump=pattern.bin")
    word = int.from_bytes((tmp_path / "pattern.bin").read_bytes()[10:12], "little")
    right = Wave().read(5, word).erase(0).wait(2 * MS).read(5, 0xFFFF)
    assert verdict(check(tmp_path, right, *pattern)) == (0, [])
    assert verdict(check(tmp_path, Wave().read(4, word), *pattern)) == (1, ["read-mismatch"])


def test_a_guard_and_a_time_limit(tmp_path):
    wave = Wave().programs(1, 0x2172).wait(2 * MS).read(1, 0x2172)
    assert verdict(check(tmp_path, wave, "--set", "guard=4-9", "--set", "time_limit=3ms")) == (
        0,
        [],
    )
    assert verdict(check(tmp_path, wave, "--set", "guard=0-2")) == (1, ["guarded"])
    assert verdict(check(tmp_path, wave, "--set", "time_limit=1ms")) == (1, ["time-limit"])
