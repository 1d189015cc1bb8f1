"""Mutants of the built-in part files: each value, code, pin, flag and feature."""

import re
from fnmatch import fnmatchcase

from harness import norsim

from .mutant import SOURCES, Mutant

PART_FILES = sorted((SOURCES / "parts/builtin").glob("*.part"))
LINE = re.compile(r"^(?:\[(?P<section>.*)\]|(?P<key>\w[^=#\n]*?) *= *(?P<value>[^#\n]*))", re.M)
# These hold words, not values.
TEXT_KEYS = {"name", "like", "chip", "vendor", "supply", "grades", "status_bits", "bus", "packages"}
TEXT_KEYS |= {"ordering_codes", "marking_omits"}
NUMBER = re.compile(r"\b[0-9A-F]+h\b|(?<![\w.])\d+(\.\d+)?(?![\w.])")
FEWEST_PINS = 13
OTHER_FLAG = {
    "0": "1",
    "1": "0",
    "not_data": "0",
    "toggle": "hold",
    "hold": "toggle",
    "toggle/hold": "toggle",
    "toggle/1": "1",
    "-": "0",
}


def other_pins(value):
    spans = [sorted(map(int, re.findall(r"\d+", span))) for span in value.split(",")]
    pins = {pin for span in spans if span for pin in range(span[0], span[-1] + 1)}
    for pin in range(max(FEWEST_PINS, *(pin + 2 for pin in pins), 0)):
        yield ", ".join(f"A{each}" for each in sorted(pins ^ {pin}, reverse=True)) or "none"


def other_numbers(key, number):
    if number.endswith("h"):
        return [f"{int(number[:-1], 16) ^ 1:02X}h"]
    steps = (0.5, -0.5) if is_ac_row(key) else (1,)
    return [f"{float(number) + step:.12g}" for step in steps if float(number) + step >= 0]


def is_ac_row(key):
    return re.match(r"[tTf][A-Z]", key)


def value_changes(key, value):
    """Yields (start, end, text) within the value."""
    words = list(re.finditer(r"[^ ,]+", value))
    if key.endswith("_decode"):
        yield from ((0, len(value), pins) for pins in other_pins(value))
    elif key.startswith("status_"):
        yield from ((*word.span(), OTHER_FLAG.get(word[0], "0")) for word in words)
    elif re.match(r"(printed_|reported_)?cfi ", key):
        yield from ((*w.span(), f"{int(w[0].strip('h-') or '0', 16) ^ 1:02X}") for w in words)
    elif value in {"yes", "no"}:
        yield 0, len(value), "no" if value == "yes" else "yes"
    else:
        for number in NUMBER.finditer(value):
            yield from ((*number.span(), other) for other in other_numbers(key, number[0]))


def fitting(names, patterns):
    patterns = ["*" + pattern.upper().replace("-", "") for pattern in re.split("[, ]+", patterns)]
    plain = {name: name.upper().replace("-", "") for name in names}
    return tuple(name for name in names if any(fnmatchcase(plain[name], p) for p in patterns))


def in_column(parts, grades, value, start):
    """The parts that take the value at this offset of an AC row."""
    cells = [cell.start() for cell in re.finditer(r"(?<![\w.])[\d-]", value)]
    if len(cells) == len(grades) and start in cells:
        return fitting(parts, grades[cells.index(start)]) or parts
    return parts


def added_features(path, source, names):
    """Each feature that the file never names, turned on at its top."""
    features = re.findall(r"^(\w+) = no\b", norsim("describe", names[0]).check().stdout, re.M)
    # Only a numbered wrapper shows lacks_vio, and no simulator runs here.
    features = [key for key in features if key != "lacks_vio"]
    unnamed = [key for key in features if not re.search(rf"^{key} *=", source, re.M)]
    at = source.index("\nname") + 1
    return [Mutant(path, source, at, at, f"{key} = yes\n", parts=names) for key in unnamed]


def mutants_in(path):
    source = path.read_text()
    lines = list(LINE.finditer(source))
    names = tuple(
        n.strip() for line in lines if line["key"] == "name" for n in line["value"].split(",")
    )
    yield from added_features(path, source, names)
    section, grades = "*", []
    for line in lines:
        key, value = line["key"], (line["value"] or "").rstrip()
        section = line["section"] or section
        grades = value.replace(",", " ").split() if key == "grades" else grades
        if not key or key in TEXT_KEYS:
            continue
        for start, end, text in value_changes(key, value):
            parts = fitting(names, section)
            parts = in_column(parts, grades, value, start) if is_ac_row(key) else parts
            at = line.start("value")
            where = "" if section == "*" else f"[{section}]"
            yield Mutant(path, source, at + start, at + end, text, where, parts)


def part_file_mutants():
    return [mutant for path in PART_FILES for mutant in mutants_in(path)]
