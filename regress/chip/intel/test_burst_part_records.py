"""What the P30 and the G18 leave in the trace and the coverage, and how their hosts are judged."""

from chip.intel.burst_parts import BOTH, G18, P30, flash_of, on
from harness.flash import texts
from harness.outputs import report_of, trace_of
from harness.script import MS, US

BUS_POINTS = (
    "burst",
    "WAIT",
    "latched",
    "controlled",
    "page-mode",
    "during a read",
    "word line",
    "synchronous",
)


def test_the_trace():
    flash = flash_of(G18).unlock_block(0).program_buffer(8, [0]).send(0x70, at=0x200000)
    flash.read(0x200000).finish().program(0, 0).read(0).send(0x50, 0xBC, 0xD0).finish().send(0x50)
    lines = [text.partition(" (")[0] for _, text in trace_of(flash.wait(US))]
    assert [line for line in lines if not line.startswith(("warning", "state: read"))] == [
        "lock or RCR setup",
        "unlock block",
        "buffer setup",
        "state: loading buffer",
        "buffer count",
        "buffer data 000008 <- 0000",
        "buffer program",
        "state: buffer program",
        "read status",
        "status 01 busy in another partition",
        "program setup",
        "program 000000 <- 0000",
        "state: status error",
        "status 190 object-mode region rewritten",
        "clear status",
        "blank check setup",
        "blank check",
        "state: blank check",
        "state: status error",
        "clear status",
    ]


def do_everything(flash):
    def done(*codes, at=0):
        flash.send(*codes, at=at).read(at).finish().read(at).send(0x50, at=at)

    program, other, far = flash.family.program_code, flash.sector(1), flash.sector(20)
    done(program, 0)
    done(0x20, 0xD0)
    done(0x20, 0x00)
    flash.send(0x90, 0x98, 0xFF, 0x60, 0x01).unlock_block(0).unlock_block(other)
    flash.send(0x60, 0x03, at=0x8000).send(0x60, 0x04, at=4).send(0x50)
    done(program, 0x0000)
    done(program, 0x0001)
    done(program, 0x0000, at=8)
    done(0xC0, 0xFFFE, at=0x89)
    done(0xBC, 0xD0)
    for start, words in (8, 1), (0x400, flash.buffer_words), (0x400, 1), (0x9FF, 2):
        flash.program_buffer(start, [0] * words).finish().read(0).send(0x50)
    flash.inject("program-fail").program(0x10, 0).read(far).send(0x70, at=far).read(far).finish()
    flash.read(0).send(0x50, 0xB0).start_factory(other).read(other)
    flash.send(*[0] * flash.buffer_words, at=other).read(other).finish().write(0, 0xFFFF)
    flash.vid(False, "VPP").program_buffer(0x20, [0]).suspend().read(0).send(0xD0).finish()
    flash.erase_sector(other).suspend().read(0).send(0xFF).read(0).unlock_block(0)
    flash.program_buffer(0x21, [0]).suspend().read(0).set_vpp(0).read(0).set_vpp(1).send(0x50)
    flash.send(0x60, 0x2F).set_wp(0).unlock_block(0).erase_sector(other).pulse_reset()
    return flash.unlock_block(0).erase_sector(0).cycle_power()


@on(BOTH)
def test_every_point_of_the_chip_can_be_reached(flash):
    points = [p for p in report_of(do_everything(flash))["coverage"] if p["group"] != "pins"]
    assert len({(point["group"], point["name"]) for point in points}) == len(points)
    missed = [point["name"] for point in points if not point["count"]]
    assert [name for name in missed if not any(word in name for word in BUS_POINTS)] == []


def test_a_program_counts_once_and_reaches_nothing_else():
    flash = flash_of(G18).unlock_block(0).program(0, 0).read(0).finish().read(0).send(0xFF)
    assert {
        (point["group"], point["name"]): point["count"]
        for point in report_of(flash)["coverage"]
        if point["count"] and point["group"] != "pins" and "write" not in point["name"]
    } == {
        ("command", "unlock block"): 1,
        ("command", "program"): 1,
        ("command", "read array"): 1,
        ("state", "read"): 2,
        ("state", "read status"): 2,
        ("state", "program"): 1,
        ("status", "busy"): 1,
        ("status", "ready"): 1,
    }


# ---- The host's conduct


def closing_texts(flash, message_id):
    return [text for _, text in trace_of(flash.wait(US)) if f"[{message_id}]" in text]


def test_a_refusal_and_a_failed_blank_check_must_be_cleared():
    [locked] = closing_texts(flash_of(P30).erase_sector(0), "ignored-failure")
    [region] = closing_texts(flash_of(G18).unlock_block(0).program(8, 0), "ignored-failure")
    [blank] = closing_texts(flash_of(G18).fill(0, 0).send(0xBC, 0xD0).finish(), "ignored-failure")
    assert "the erase of block 0 failed" in locked
    assert "the program at byte address 0x10 failed" in region
    assert "the blank check failed" in blank


@on(G18, "inject=erase-hang")
def test_work_in_other_partitions_is_no_time_out_but_a_reset_is(flash):
    busy, other = flash.partition(1), flash.partition(2)
    flash.unlock_block(busy).erase_sector(busy).read(busy).expect_id(other, 0x89).read(other)
    flash.read(busy).wait(MS).expect_quiet().pulse_reset()
    flash.expect_warning("early-timeout interrupted")


@on(G18)
def test_a_host_that_polls_once_and_then_runs_from_another_partition_has_not_given_up(flash):
    busy = flash.partition(1)
    flash.unlock_block(busy).program(busy, 0).read(busy).send(0xFF).read(0).finish()
    flash.program(busy + 1, 0).finish().expect_status(at=busy).expect_quiet()


@on(G18)
def test_any_partition_that_is_left_in_id_mode_is_noted(flash):
    [text] = texts(flash.send(0x98, at=flash.partition(6)).send(0xFF).play(), "left-in-mode")
    assert "'CFI query'" in text


@on(BOTH)
def test_status_and_tables_that_are_taken_for_data(flash):
    base = flash.partition(flash.family.partitions - 1)
    flash.unlock_block(base)
    for word in 0x10, 0x20, 0x30:
        flash.read(base + word)
    flash.expect_warning("status-as-data").send(0x98, at=base)
    for word in range(0x1F8, 0x207):
        flash.read(base + word)
    flash.expect_quiet().read(base + 0x207).expect_warning("wrong-mode-read").send(0xFF, at=base)


@on(G18)
def test_a_fetch_inside_a_command_is_wrong_only_in_the_same_partition(flash):
    other = flash.partition(1) + 0x100
    flash.send(0x70, at=other).send(0x60).read(other).expect_quiet()
    flash.read(flash.sector(1) + 0x100).expect_warning("wrong-mode-read").send(0xD0)


@on(BOTH)
def test_code_that_runs_from_the_busy_partition(flash):
    flash.unlock_block(0).erase_sector(0)
    for word in range(32):
        flash.read(flash.sector(1) + word)
    flash.expect_warning("read-while-busy")
