"""Each coverage point that the S29GL parts add is reached by its cause."""

from harness import MS, NS, US
from harness.flash import flash_of
from harness.mirrorbit import ONE_LARGE, MirrorBitFlash
from harness.outputs import report_of

HERE, FAR = 0x40000, 0x80000


def aborts(flash):
    for cause in (
        lambda: flash.load_buffer(HERE, [], count=16),
        lambda: flash.load_buffer(HERE, [], count=0).write(FAR, 0),
        lambda: flash.load_buffer(HERE + 15, [0, 0]),
        lambda: flash.load_buffer(HERE, [0]).write(HERE, 0),
    ):
        cause().read(HERE).command(0xF0)


def buffers(flash):
    flash.program_buffer(HERE, [0] * 16).read(HERE).wait(MS).vid(True, "ACC")
    flash.write(HERE, 0x25).write(HERE, 0).write(HERE, 0).write(HERE, 0x29).wait(MS)


def suspends(flash):
    flash.suspend_erase(20)
    flash.program(HERE, 0).write(0, 0xB0).wait(MS).read(FAR).write(0, 0x30).wait(MS)


def protection(flash):
    flash.command(0x88).command(0x90).write(0, 0).change_in("password", 0, 0)
    flash.change_in("DYB", HERE).change_in("DYB", HERE, 1).change_in("PPB", HERE).enter("PPB")
    flash.write(0, 0x80).write(0, 0x30).wait(1000 * MS).leave().change_in("PPB lock")
    flash.change_in("lock register", data=0xFFFB).enter("password").write(0, 0x25).write(0, 3)
    for address in range(4):
        flash.write(address, 0)
    flash.write(0, 0x29).wait(MS)


def the_rest(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).address(1).wait(30 * NS).idle().wait(US).command(0x20)
    for code in 0x30, 0x10:
        flash.write(0, 0x80).write(0, code).wait(200_000 * MS)


# One point of each bench that no other may reach.
OWN_POINTS = {
    aborts: ("corner", "buffer abort by another page"),
    buffers: ("corner", "full write buffer"),
    suspends: ("corner", "program suspend in erase suspend"),
    protection: ("state", "PPB erase"),
    the_rest: ("corner", "page-mode read"),
}


def counts_of(flash):
    points = [
        point
        for point in report_of(flash.expect_no_errors())["coverage"]
        if point["group"] != "pins"
    ]
    counts = {(point["group"], point["name"]): point["count"] for point in points}
    assert len(counts) == len(points), "two points share a name"
    return counts


def test_every_added_point_is_reached():
    reached = set()
    for bench, own in OWN_POINTS.items():
        flash = MirrorBitFlash(ONE_LARGE[0])
        bench(flash)
        counts = counts_of(flash)
        assert [point for point in OWN_POINTS.values() if counts[point]] == [own]
        reached |= {point for point, count in counts.items() if count}
    assert set(counts) - set(counts_of(flash_of("MBM29F160TE70"))) - reached == set()


def test_a_part_without_acc_has_no_point_that_needs_it(tmp_path):
    flash = MirrorBitFlash(ONE_LARGE[0])
    assert ("command", "accelerated buffer") in counts_of(flash)
    (path := tmp_path / "plain.part").write_text(f"like = {flash.part}\nacc_pin = no\n")
    flash.part = str(path)
    assert ("command", "accelerated buffer") not in counts_of(flash)
