"""How the cost grows with the job, and the costs that do not depend on a job at all."""

import shutil
from functools import cache

from harness import NORSIM, build_c, build_vhdl

from .measure import WORK, Row, alternate, instructions, memory_gains, usage, work
from .simulators import HERE, verilog, without_norsim

PART = "MBM29F160TE70"
PAGE_BYTES = 4096
# Ten times the job may cost this many times as much.
LINEAR = 11


@cache
def jobs_program():
    return build_c(HERE / "growth_jobs.c", flags=["-O2"]).command


def job(name, part, count, options=""):
    return [*jobs_program(), name, part, count, options]


def growth(title, cost_of, few, many):
    """Leaves out `cost_of(0)`, which would hide growth, and scales to ten times the job."""
    base = cost_of(0)
    ratio = (cost_of(many) - base) / (cost_of(few) - base) * 10 * few / many
    return Row(f"10 times the {title}", [ratio], "{:.1f}×", LINEAR)


# ---- What does not depend on a job ----


def start(_rounds):
    flash, empty = verilog("icarus", "idle_tb.v"), without_norsim("idle_tb.v", "-DEMPTY")
    extra = (instructions(flash) - instructions(empty)) / 1e6
    yield Row("start-up of a blank 128 Mbit part", [extra], "{:.1f} million", 20)
    pairs = alternate([flash, empty], 5)
    yield Row("memory of a blank 128 Mbit part", memory_gains(pairs), "{:.2f} MB", 2)
    pairs = alternate([verilog("icarus", "idle_tb.v", "-DLARGEST"), empty], 5)
    yield Row("memory of a blank 1 Gbit part", memory_gains(pairs), "{:.2f} MB", 2)
    for name, guard in ("MX29LV320EB", 90), ("S29GL01GP", 400):
        refusal = instructions([NORSIM, "describe", name], status=2) / 1e6
        yield Row(f"refusing the unknown part {name}", [refusal], "{:.0f} million", guard)


def waiting(_rounds):
    def own(*plusargs):
        return instructions([*verilog("icarus", "idle_tb.v"), *plusargs], inside="norsim.vpi")

    erase = own("+erase", "+norsim.erase_speedup=01") / own("+erase", "+norsim.erase_speedup=10")
    yield Row("norsim's instructions, chip erase 10 times as long", [erase], "{:.3f}×", 1.01)
    clock = own("+clocks=100000") / own("+clocks=010000")
    yield Row("norsim's instructions, 10 times the idle clocks", [clock], "{:.3f}×", 1.01)


def polls(_rounds):
    for name, part, guard in (
        ("amd_poll", PART, 155),
        ("amd_poll", "S29GL512N10-01", 170),
        ("intel_poll", "28F128J3D-75", 146),
        ("amd_poll", "MBM29BS12DH15", 188),
        ("intel_poll", "28F256P30T-100", 178),
        ("intel_poll", "MT28GU01GAAA1", 178),
    ):
        poll = work(lambda n, name=name, part=part: job(name, part, n), 2000).instructions
        yield Row(f"`norsim_read` of status while busy, {part}", [poll], "{:.0f}", guard)


# ---- Sectors ----


def part_file(like, sectors, size="4 KiB"):
    path = WORK / f"{like}-{sectors}.part"
    path.write_text(f"name = S{sectors}\nlike = {like}\nsectors = {sectors} x {size}\n")
    return path.name


def sectors(_rounds):
    """A part's size is a power of two, so the larger part has sixteen times the sectors."""
    few, many = 512, 8192

    def row(title, name, like, options=""):
        def cost_of(count):
            part = part_file(like, count or few)
            return instructions(job(name if count else "nothing", part, count, options))

        return growth(f"sectors, {title}", cost_of, few, many)

    yield row("erased one by one", "amd_erase_each", PART, "guard=0-0 waive=guarded")
    yield row("in one erase", "amd_erase_together", PART, "guard=0-0 waive=guarded")
    yield row("in a chip erase", "amd_erase_chip", PART)
    yield row("each given its PPB", "amd_protect_each", "S29GL512N10-01")
    yield row("each checked for blank", "amd_check_each", "PC28F512M29EWH")
    yield row("unlocked and erased on a G18", "intel_erase_each", "MT28GU01GAAA1")
    yield row("each locked on a J3", "intel_lock_each", "28F128J3D-75")
    yield row("each checked for blank on a G18", "intel_check_each", "MT28GU01GAAA1")


# ---- Instances ----


def fresh_states():
    shutil.rmtree(WORK / "states", ignore_errors=True)
    (WORK / "states").mkdir()


def in_c(title, name, few, loads, options=""):
    """With `loads`, an earlier run leaves files for the counted one to load and replace."""

    def cost_of(count):
        fresh_states()
        if loads:
            usage(job(name, PART, count, options))
        return instructions(job(name, PART, count, options))

    return growth(f"{title} with state files, in C", cost_of, few, 10 * few)


def in_simulator(title, command_for, few):
    """A bench cannot do without a flash, so the first one counts as start-up."""

    def cost_of(count):
        command = command_for(1 + count)
        assert usage(command).result == 20, "the last flash was not read"
        return instructions(command)

    return growth(f"instances, on {title}", cost_of, few, 10 * few)


def instances(_rounds):
    def icarus(count):
        fresh_states()
        states = (f"+norsim.chips[{i}].flash.state=states/{i}" for i in range(count))
        return [*verilog("icarus", "instances_tb.v", f"-Ptb.INSTANCES={count}"), *states]

    def verilator(count):
        return verilog("verilator", "instances_tb.v", f"-GINSTANCES={count}")

    def ghdl(count):
        return [*build_vhdl("ghdl-llvm", HERE / "instances_tb.vhd").command, f"-gINSTANCES={count}"]

    yield in_c("devices", "open_devices", 100, loads=False)
    yield in_c("lanes", "open_devices", 50, loads=True, options="image_lane=0/2")
    yield in_c("maps", "open_maps", 10, loads=True)
    yield in_simulator("Icarus, with state files", icarus, 20)
    yield in_simulator("Verilator", verilator, 3)
    yield in_simulator("GHDL", ghdl, 20)
    shutil.rmtree(WORK / "states")


# ---- Faults, guards, messages and runs ----


def lists(_rounds):
    """A device takes up to 64 faults and 64 guarded ranges. None of these meets a program."""
    places = [0x100000 + 16 * i for i in range(60)]

    def with_faults(count):
        faults = (f"inject=stuck,address={place},bit=0,value=0" for place in places[: count + 1])
        return instructions(
            job("amd_program", PART, 200, " ".join([*faults, "waive=unstruck-fault"]))
        )

    def with_guards(count):
        ranges = ",".join(f"{place}-{place + 1}" for place in places[: count + 1])
        return instructions(job("amd_program", PART, 200, f"guard={ranges}"))

    def with_messages(count):
        return instructions(job("write_stray_data", PART, 200 + count, "report=messages.json"))

    yield growth("faults", with_faults, 6, 59)
    yield growth("guarded ranges", with_guards, 6, 59)
    yield growth("messages", with_messages, 500, 5000)


def runs(_rounds):
    bench = job("amd_program", PART, 2)
    usage(job("amd_program", PART, 2, "report=run.json"))

    def merge(count):
        reports = [WORK / f"states/{i}.json" for i in range(1 + count)]
        for report in reports:
            shutil.copy(WORK / "run.json", report)
        return instructions([NORSIM, "report", *reports])

    def sweep(count):
        return instructions([NORSIM, "sweep", "--jobs", 1, "--seeds", count, "--", *bench])

    fresh_states()
    yield growth("reports to merge", merge, 20, 200)
    yield growth("runs of a sweep", sweep, 10, 100)
    shutil.rmtree(WORK / "states")


def scaling(_rounds):
    def tenfold(command, count):
        return [[*command, f"+count={n}"] for n in (10 * count, count)]

    def programs_on_part(sectors):
        bench = verilog("icarus", "async_tb.v", "-DPROGRAMS", "-Ptb.ADDRESS_BITS=26")
        return [*bench, f"+norsim.part={part_file(PART, sectors, '64 KiB')}", "+count=50"]

    reads = verilog("icarus", "async_tb.v", "-DREADS")
    yield growth("reads", lambda count: instructions([*reads, f"+count={count}"]), 500, 5000)
    pairs = alternate(tenfold(reads, 15_000), 3)
    yield Row("memory, 10 times the reads", memory_gains(pairs), "{:+.2f} MB", 0.25)

    pairs = alternate([programs_on_part(sectors) for sectors in (2048, 128)], 5)
    yield Row("memory, 16 times the part size", memory_gains(pairs), "{:+.2f} MB", 0.25)

    plusargs = "+norsim.on_error=warn", "+norsim.report=violations.json"
    violations = [*verilog("icarus", "async_tb.v", "-DVIOLATIONS"), *plusargs]
    pairs = alternate(tenfold(violations, 100_000), 1)
    yield Row("memory, a million violations over 100,000", memory_gains(pairs), "{:+.2f} MB", 0.25)


# ---- A full part ----


def full_part(_rounds):
    """Each step uses the file that the step before it has written."""
    part, size_mb = "PC28F00BM29EWH", 256
    files = [WORK / "full.bin", WORK / "full.state"]
    for file in files:
        file.unlink(missing_ok=True)
    for title, name, options, guard in (
        ("dumped", "fill", "dump=full.bin", 1.2),
        ("loaded from an image and saved", "require_full", "image=full.bin state=full.state", 1.2),
        ("loaded from a state file and saved again", "change_a_word", "state=full.state", 1.2),
        ("with a snapshot", "take_snapshot", "", 1.2),
        ("with an image loaded over it", "load_again", "", 2.2),
    ):
        peak_mb = usage(job(name, part, (size_mb << 20) // PAGE_BYTES, options)).memory_mb
        yield Row(f"memory of a full 2 Gbit part, {title}", [peak_mb / size_mb], "{:.2f}×", guard)
    for file in files:
        file.unlink()


GROWTH = start, waiting, polls, sectors, instances, lists, runs, scaling, full_part
