"""Builds the script player, the unit tests and the norsim command, with one mutant in them."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import BUILD, ROOT, run

from .mutant import SOURCES
from .part_files import PART_FILES


def sources_in(*layers):
    return [path for layer in layers for path in sorted((SOURCES / layer).rglob("*.c"))]


EMBEDDED_PARTS = BUILD / "generated/builtin_parts.c"
MODEL = sources_in("base", "parts", "formats", "chip", "conduct", "bus", "device")
MODEL.append(EMBEDDED_PARTS)
REPLAY = sources_in("replay")
PRODUCT = [*MODEL, *REPLAY, *sources_in("cli")]
PART_FILE_ROOM = 256  # bytes by which a mutant may be longer than its file
PLAYER = ROOT / "regress/harness/player.c"
COMMAND_LIMITS = Path(__file__).with_name("limits.c")
UNIT_TESTS = sorted((ROOT / "regress").rglob("test_*.c"))
UNIT_SUPPORT = sorted((ROOT / "regress/harness/support").glob("*.c"))
# Some tests ask the sanitizer how much memory is in use.
UNIT_LINKING = ["-fsanitize=address", "-pthread", "-lcmocka", "-lz"]
UNIT_LINKING += [f"-Wl,--wrap={function}" for function in ("malloc", "calloc", "realloc")]
INCLUDES = [f"-I{ROOT / folder}" for folder in ("vpi", "vpi/include", "regress/harness")]


class DoesNotCompile(Exception):
    pass


def compile_to(output, source, *flags):
    ran = run("ccache", "cc", "-std=c11", "-w", *flags, *INCLUDES, "-c", "-o", output, source)
    if ran.returncode:
        raise DoesNotCompile(ran.output)
    return output


def padded(path, text=None):
    """A part file, or another text in its place, with empty lines up to a fixed length."""
    original = path.read_bytes()
    data = original if text is None else text.encode()
    assert len(data) <= len(original) + PART_FILE_ROOM
    return data.ljust(len(original) + PART_FILE_ROOM, b"\n")


def embed_padded(folder):
    for path in PART_FILES:
        (folder / path.name).write_bytes(padded(path))
    files = [folder / path.name for path in PART_FILES]
    source = folder / EMBEDDED_PARTS.name
    source.write_text(run("sh", SOURCES / "parts/embed.sh", *files).check().stdout)
    return compile_to(source.with_suffix(".o"), source)


def inputs_of(compiled):
    return {Path(word).resolve() for word in compiled.with_suffix(".d").read_text().split()}


class Builder:
    def __init__(self, folder, jobs):
        folder.mkdir(parents=True)
        for scratch in ("unit", "benches"):
            (BUILD / scratch).mkdir(exist_ok=True)

        def compile_unchanged(source):
            name = "-".join(source.with_suffix(".o").parts[-3:])
            return compile_to(folder / name, source, "-O1", "-MMD")

        sources = [*PRODUCT, PLAYER, COMMAND_LIMITS, *UNIT_TESTS, *UNIT_SUPPORT]
        with ThreadPoolExecutor(jobs) as pool:
            self.objects = dict(zip(sources, pool.map(compile_unchanged, sources), strict=True))
        self.inputs = {source: inputs_of(self.objects[source]) for source in PRODUCT}
        padded_objects = self.objects | {EMBEDDED_PARTS: embed_padded(folder)}
        self.padded_player = self.player(folder, padded_objects).read_bytes()

    def objects_with(self, folder, mutant):
        """Returns each source's object. The changed file hides the real one on the include path."""
        objects = dict(self.objects)
        if mutant:
            changed = folder / mutant.path.relative_to(SOURCES)
            changed.parent.mkdir(parents=True)
            changed.write_text(mutant.text)
            for source in (source for source in PRODUCT if mutant.path in self.inputs[source]):
                objects[source] = compile_to(
                    folder / objects[source].name,
                    changed if source == mutant.path else source,
                    f"-I{folder}",
                    "-DSWITCHED_OFF(...)=1",
                )
            assert objects != self.objects, mutant.name
        return objects

    def player(self, folder, objects):
        """A static program starts in half the time, and it is started thousands of times."""
        run("cc", "-static", "-o", folder / "player", *map(objects.get, [PLAYER, *MODEL])).check()
        return folder / "player"

    def command(self, folder, objects):
        """The command looks for its files beside bin/, so the folder becomes an installed tree."""
        command = folder / "bin/norsim"
        command.parent.mkdir()
        for name in ("include", "lib", "share"):
            (folder / name).symlink_to(BUILD / name)
        inputs = map(objects.get, [COMMAND_LIMITS, *PRODUCT])
        run("cc", "-o", command, *inputs, "-ljansson", "-lz").check()
        return command

    def patched_player(self, folder, mutant):
        """A part file is only text in the program, so its mutant needs no compiler or linker."""
        before, after = self.padded_player.split(padded(mutant.path))
        (folder / "patched").write_bytes(before + padded(mutant.path, mutant.text) + after)
        # A program cannot start while a child of another thread still has it open for writing.
        run("install", folder / "patched", folder / "player").check()
        return folder / "player"

    def unit_program(self, folder, objects, test):
        inputs = map(objects.get, [*MODEL, *REPLAY, *UNIT_SUPPORT])
        if not (library := folder / "libunit.a").exists():
            run("ar", "rcsT", library, *inputs).check()
        run("cc", "-o", folder / "unit", objects[test], library, *UNIT_LINKING).check()
        return folder / "unit"
