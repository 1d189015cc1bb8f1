"""The shared fixtures, the sample of `make check`, and the rule that every script is played."""

import zlib
from collections import defaultdict

import pytest

pytest.register_assert_rewrite("harness")

from harness import players  # noqa: E402
from harness.script import UNPLAYED, Script  # noqa: E402

# --quick takes a few cases of every test that needs no simulator, apart from the tests of these
# suites, which build or install something.
SLOW_SUITES = {
    "docs",
    "include",
    "install",
    "python",
    "sim",
    "testbenches",
    "waveforms",
    "wrappers",
}
QUICK_CASES = 2
# It takes these too, so that it reaches both adapters, the wrappers and an example. Each is one
# test, or the start of the names of several.
QUICK_EXTRAS = (
    "regress/docs/test_links.py",
    "regress/sim/test_equivalence.py::test_random_traffic",
    "regress/testbenches/test_wishbone.py::test_erases_one_sector_and_then_the_chip",
    "regress/wrappers/test_pin_tables.py",
    "regress/wrappers/test_pinouts.py::test_every_pin[icarus",
)


@pytest.fixture
def flash(request):
    """Comes from the decorator `on`."""
    return request.param()


@pytest.fixture(params=["icarus", "verilator"])
def simulator(request):
    return request.param


@pytest.fixture(params=["c", "icarus", "verilator"])
def player(request):
    return request.param


@pytest.fixture(params=["c", "icarus"])
def four_state_player(request):
    """For scripts that drive X, or in which a released pin must differ from a low one."""
    return request.param


def pytest_addoption(parser):
    parser.addoption("--c-only", action="store_true", help="play scripts on the C player alone")
    parser.addoption("--quick", action="store_true", help="run the sample of `make check`")


def simulators_of(item):
    values = item.callspec.params.values() if hasattr(item, "callspec") else ()
    return tuple(
        value for value in values if isinstance(value, str) and value in players.SIMULATORS
    )


def quick_sample(items):
    """The cases are picked by a hash of their names, so that the tests spread over the parts."""
    tests = defaultdict(list)
    for item in items:
        is_slow = simulators_of(item) or item.nodeid.split("/")[1] in SLOW_SUITES
        if not is_slow or item.nodeid.startswith(QUICK_EXTRAS):
            tests[item.function, simulators_of(item)].append(item)
    chosen = {
        item
        for cases in tests.values()
        for item in sorted(cases, key=lambda case: zlib.crc32(case.nodeid.encode()))[:QUICK_CASES]
    }
    return [item for item in items if item in chosen]


def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        items[:] = quick_sample(items)
    if config.option.c_only:
        items[:] = [item for item in items if not simulators_of(item)]
    if config.option.quick or config.option.c_only:
        players.SIMULATORS.clear()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    UNPLAYED.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Expectations are checked by a player, so a script that is never played tests nothing."""
    UNPLAYED.update(value for value in item.funcargs.values() if isinstance(value, Script))
    result = yield
    assert not UNPLAYED, f"steps were never played on {[script.part for script in UNPLAYED]}"
    return result
