"""Which code is mutated, and which tests are worth their time on a mutant of it."""

from .mutant import SOURCES

# The scripts of these suites are replayed on every mutant of the model.
SCRIPTED = ("bus", "chip", "conduct", "parts", "formats")
# The Python tests whose paths start so are run with the mutant's norsim command.
OF_THE_COMMAND = ("replay/", "conduct/test_recordings", "bus/test_windows", "cli/")
RECORDINGS = ("replay/", "conduct/test_recordings")
BUS_IN_A_DEVICE = tuple(f"device/test_{name}" for name in ("cycles", "device", "time_limit"))
REPORTS = tuple(f"cli/test_report_{name}" for name in ("require", "merge", "input", "time_outs"))

# For each start of a path in vpi/, the starts of paths in regress/, with the likeliest first.
SUITES = {
    "bus/": ("bus/", *BUS_IN_A_DEVICE, "formats/test_trace", *RECORDINGS),
    "chip/": ("chip/", "bus/", "parts/", "device/", "formats/state", "conduct/", *RECORDINGS),
    "conduct/": ("conduct/", "gallery/", "cli/test_report_time_outs", *RECORDINGS),
    "device/": ("device/", "formats/", "parts/", "chip/", "bus/", "cli/test_image", *RECORDINGS),
    "replay/": RECORDINGS,
    "cli/check": RECORDINGS,
    "cli/monitor/": ("cli/monitor/",),
    "cli/report/goal": REPORTS,
    "cli/report/junit": REPORTS,
    "cli/report/merge": REPORTS,
    "cli/report/read": REPORTS,
    "cli/sweep/": ("cli/sweep/test_questions", "cli/sweep/test_runs", "cli/sweep/test_capture"),
}


def suites_for(path):
    name = str(path.relative_to(SOURCES))
    return next((suites for start, suites in SUITES.items() if name.startswith(start)), ())


def is_in_model(path):
    return path.relative_to(SOURCES).parts[0] not in ("replay", "cli")


def tests_in(suites, tests):
    """Those of the tests that belong to the suites, in the order of the suites."""
    chosen = (test for suite in suites for test in tests if test.startswith(f"regress/{suite}"))
    return list(dict.fromkeys(chosen))
