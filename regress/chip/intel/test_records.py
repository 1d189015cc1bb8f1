"""What an Intel part leaves in the trace, the coverage and the margins."""

from harness.intel import flash_of
from harness.outputs import report_of, trace_of
from harness.script import MS, NS, US


def test_the_trace(player):
    flash = flash_of(options="protect=1")
    flash.send(0x90).read(1).program_buffer(0x10, [0x1234]).read(0x10).read(0x10).wait(200 * US)
    flash.read(0x10).send(0xFF).read(0x10).erase_sector(flash.sector(1)).read(0).wait(US)
    assert [text for _, text in trace_of(flash, player)] == [
        "read identifier (000000 <- 0090)",
        "state: read identifier",
        "read ID 000001 -> 0016",
        "buffer setup (000010 <- 00E8)",
        "state: loading buffer",
        "buffer count (000010 <- 0000)",
        "buffer data 000010 <- 1234",
        "buffer program (000010 <- 00D0)",
        "state: buffer program",
        "status 00 busy (000010), 2 reads until 3300.000 ns",
        "state: read status",
        "status 80 ready (000010)",
        "read array (000000 <- 00FF)",
        "state: read",
        "read 000010 -> 1234",
        "erase setup (010000 <- 0020)",
        "state: read status",
        "block erase (010000 <- 00D0)",
        "warning [protected-sector] block 1 is locked, and is not erased; SR1 and SR5 are set. "
        "60h D0h clears the lock bits (write of 00D0 to 010000)",
        "state: status error",
        "status A2 locked error (000000)",
        "warning [ignored-failure] the erase of block 1 failed at 204760.000 ns; no reset or "
        "clear-status command has come since",
    ]


def test_the_trace_tells_data_from_a_code():
    flash = flash_of()
    for setup, address, second in (0x40, 1, 0x1234), (0x10, 2, 0x1234), (0xC0, 0x85, 0x1234):
        flash.write(0, setup).write(address, second).wait(MS)
    lines = [text for _, text in trace_of(flash.send(0xB8, 0x01)) if "<-" in text]
    assert lines[1::2] == [
        "program 000001 <- 1234",
        "program by 10h 000002 <- 1234",
        "protection program 000085 <- 1234",
        "configure STS (000000 <- 0001)",
    ]


def reached(flash):
    points = [point for point in report_of(flash)["coverage"] if point["group"] != "pins"]
    counts = {(point["group"], point["name"]): point["count"] for point in points}
    assert len(counts) == len(points), "two points share a name"
    return counts


def test_a_program_counts_once_and_reaches_nothing_else():
    flash = flash_of().program(0, 0).read(0).read(0).wait(MS).read(0).send(0xFF)
    assert {point: count for point, count in reached(flash).items() if count} == {
        ("command", "program"): 1,
        ("command", "read array"): 1,
        ("state", "read"): 2,
        ("state", "read status"): 2,
        ("state", "program"): 1,
        ("status", "busy"): 2,
        ("status", "ready"): 1,
        ("corner", "WE#-controlled write"): 3,
        ("corner", "write in word mode"): 3,
    }


def do_everything(flash):
    def done(*codes, at=0):
        flash.send(*codes, at=at).read(at).wait(2 * MS).read(at).send(0x50)

    flash.send(0x90, 0x98, 0x70, 0xB8, 0x03).send(0x60, 0x04, at=0x1000)
    flash.address(0).pins(ce_n=0, oe_n=0).wait(US).address(1).wait(25 * NS).idle().wait(US)
    flash.write(0, 0xFF, we_fall=20 * NS, ce_fall=40 * NS, ce_rise=160 * NS, we_rise=180 * NS)
    done(0x40, 0x0000)
    done(0x10, 0x0001)
    done(0xC0, 0xFFFD, at=0x80)
    done(0x20, 0x00)
    done(0x60, 0x01)
    done(0x40, 0x0000)
    done(0x20, 0xD0)
    done(0x60, 0xD0)
    flash.program_buffer(0x10, [0] * 16).wait(MS).program_buffer(0x2F, [0, 0]).wait(MS)
    flash.program(0x40, 0).wait(39 * US).pins(ce_n=0, oe_n=0).wait(2 * US).idle().send(0xB0)
    flash.inject("program-fail").inject("erase-fail")
    done(0x40, 0x0000, at=0x41)
    flash.send(0x20, 0xD0).wait(10 * MS).read(0).send(0x50)
    flash.program(flash.sector(1), 0).send(0xB0).wait(MS).read(0).send(0xD0).wait(MS)
    flash.erase_sector(0).send(0xB0).wait(MS).read(0).send(0xFF).read(flash.sector(2))
    flash.program(flash.sector(2), 0).send(0xB0).wait(MS).read(0)
    flash.pins(wp_n=0).wait(US).read(0).pins(wp_n=1).send(0x50)
    flash.erase_sector(0).pins(reset_n=0).wait(30 * US).pins(reset_n=1).wait(US)
    flash.erase_sector(0).pins(reset_n=0).power(False).wait(US).power(True).wait(100 * US)
    flash.pins(reset_n=1).wait(US).pins(byte_n=0).wait(US).send(0xFF)
    flash.pins(byte_n=1).wait(900 * NS).read(0).pins(byte_n=0).wait(900 * NS).read(0)
    return flash


def test_every_point_that_it_lists_can_be_reached():
    counts = reached(do_everything(flash_of(options="erase_speedup=1000")))
    assert [point for point, count in counts.items() if not count] == []


def test_the_margins_of_a_program_and_a_reset():
    flash = flash_of().pins(wp_n=0).wait(US).pins(wp_n=1).program(0, 0).wait(50 * US).read(1)
    flash.pins(wp_n=0).wait(US).pins(reset_n=0).wait(US).pins(reset_n=1).wait(20 * NS)
    flash.read(0).send(0xFF)
    margins = {margin["name"]: margin for margin in report_of(flash)["margins"]}
    assert not {"tAS", "tAH", "tOEH", "tRH", "tREADY"} & set(margins)
    wanted_ns = {"tWHAX": 50140, "tVPWH": 460, "tQVVL": 10440, "tPHWL": 360}
    assert {name: margins[name]["tightest_ps"] // NS for name in wanted_ns} == wanted_ns
