"""Builds the script player and the unit tests, with one mutant in the model."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import BUILD, ROOT, run

from .mutant import SOURCES
from .part_files import PART_FILES

LAYERS = ("base", "parts", "formats", "chip", "conduct", "bus", "device")
MODEL = [path for layer in LAYERS for path in sorted((SOURCES / layer).rglob("*.c"))]
EMBEDDED_PARTS = BUILD / "generated/builtin_parts.c"
MODEL.append(EMBEDDED_PARTS)
PART_FILE_ROOM = 256  # bytes by which a mutant may be longer than its file
PLAYER = ROOT / "regress/harness/player.c"
# The other unit tests never reach the code that is mutated.
UNIT_FOLDERS = ("bus", "chip", "parts", "device", "formats/state")
UNIT_TESTS = [
    p for name in UNIT_FOLDERS for p in sorted((ROOT / "regress" / name).rglob("test_*.c"))
]
UNIT_SUPPORT = sorted((ROOT / "regress/harness/support").glob("*.c"))
# Some tests ask the sanitizer how much memory is in use.
UNIT_LINKING = ["-fsanitize=address", "-pthread", "-lcmocka"]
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

        sources = [*MODEL, PLAYER, *UNIT_TESTS, *UNIT_SUPPORT]
        with ThreadPoolExecutor(jobs) as pool:
            self.objects = dict(zip(sources, pool.map(compile_unchanged, sources), strict=True))
        self.inputs = {source: inputs_of(self.objects[source]) for source in MODEL}
        model = [self.objects[source] for source in MODEL if source != EMBEDDED_PARTS]
        self.padded_player = self.player(folder, [*model, embed_padded(folder)]).read_bytes()

    def model(self, folder, mutant=None):
        """Returns the model's objects. The changed file hides the real one on the include path."""
        objects = {source: self.objects[source] for source in MODEL}
        if mutant:
            changed = folder / mutant.path.relative_to(SOURCES)
            changed.parent.mkdir(parents=True)
            changed.write_text(mutant.text)
            for source in (source for source in MODEL if mutant.path in self.inputs[source]):
                objects[source] = compile_to(
                    folder / objects[source].name,
                    changed if source == mutant.path else source,
                    f"-I{folder}",
                    "-DSWITCHED_OFF(...)=1",
                )
            assert objects != {source: self.objects[source] for source in MODEL}, mutant.name
        return list(objects.values())

    def player(self, folder, model):
        """A static program starts in half the time, and it is started thousands of times."""
        run("cc", "-static", "-o", folder / "player", self.objects[PLAYER], *model).check()
        return folder / "player"

    def patched_player(self, folder, mutant):
        """A part file is only text in the program, so its mutant needs no compiler or linker."""
        before, after = self.padded_player.split(padded(mutant.path))
        (folder / "patched").write_bytes(before + padded(mutant.path, mutant.text) + after)
        # A program cannot start while a child of another thread still has it open for writing.
        run("install", folder / "patched", folder / "player").check()
        return folder / "player"

    def unit_programs(self, folder, model, is_wanted):
        library = folder / "libunit.a"
        run("ar", "rcs", library, *model, *(self.objects[path] for path in UNIT_SUPPORT)).check()
        for test in UNIT_TESTS:
            if not is_wanted(name := str(test.relative_to(ROOT))):
                continue
            run("cc", "-o", folder / "unit", self.objects[test], library, *UNIT_LINKING).check()
            yield name, folder / "unit"
