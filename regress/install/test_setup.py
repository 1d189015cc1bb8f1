"""The set-up script on a pretended bare machine, whose apt-get and sudo are mocks."""

import shutil

import pytest

from harness import run
from harness.shell import unpack_sources, write_script

pytestmark = pytest.mark.release_build

BASE_SYSTEM = "cat cmp cp cut dirname echo env find getconf make mkdir mktemp paste rm sed sh sort"

# What a probe needs to see of each package: a program that succeeds, or one with a version.
PACKAGES = {
    "gcc": ("cc", 'case "$(cat)" in *jansson*) test -e "$MACHINE/bin/jansson" ;; esac'),
    "libjansson-dev": ("jansson", ""),
    "verilator": ("verilator", "echo Verilator 5.020 2024-01-01"),
    **{name: (name, "") for name in ("g++", "iverilog", "pkg-config")},
}
FOR_THE_DEMO = "g++ gcc iverilog libc6-dev libjansson-dev pkg-config verilator zlib1g-dev"

APT_GET = """echo "apt-get $*" >>"$MACHINE/log"
for word; do
    [ ! -d "$MACHINE/packages/$word" ] || cp "$MACHINE/packages/$word"/* "$MACHINE/bin"
done"""

PYTHON = """echo "python $*" >>"$MACHINE/log"
case "$1 $2" in
'--version ') echo Python 3.12.3 ;;
'-m venv') mkdir -p "$3/bin" && cp "$0" "$3/bin/python" && cp "$0" "$3/bin/pip" ;;
'-m pip') test ! -e "$MACHINE/offline" ;;
esac"""


class Machine:
    def __init__(self, folder, sources):
        self.folder, self.sources = folder, sources
        self.add("apt-get", APT_GET)
        self.add("id", "echo 0")
        for name in BASE_SYSTEM.split():
            (folder / "bin" / name).symlink_to(shutil.which(name))
        for package, (program, body) in PACKAGES.items():
            write_script(folder / "packages" / package / program, body)
        (folder / "log").touch()

    def add(self, program, body):
        write_script(self.folder / "bin" / program, body)

    def remove(self, program):
        (self.folder / "bin" / program).unlink()

    def run(self, *command):
        environment = {"PATH": str(self.folder / "bin"), "MACHINE": str(self.folder)}
        return run(*command, cwd=self.sources, env=environment, input="")

    def set_up(self, *groups):
        return self.run("sh", "vpi/install/setup/setup.sh", "install", *groups)

    def make(self, target):
        """Stops short of the second make, which would use the mock tools."""
        return self.run("make", target, "MAKE=echo second make")

    def calls(self, holding=""):
        return [line for line in (self.folder / "log").read_text().splitlines() if holding in line]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path, unpack_sources(tmp_path / "download"))


def test_make_demo_says_what_it_installs_and_installs_it_once(machine):
    first = machine.make("demo").check()
    assert first.stdout.splitlines()[0] == f"Installing with apt-get: {FOR_THE_DEMO}"
    assert first.stdout.splitlines()[-1].endswith("run-demo")
    update, install = machine.calls()
    assert update.startswith("apt-get update")
    assert install.startswith("apt-get install -y") and install.endswith(FOR_THE_DEMO)

    assert "Installing" not in machine.make("demo").check().output
    assert machine.calls() == [update, install]


def test_only_what_is_missing_is_installed(machine):
    machine.make("demo").check()
    machine.remove("iverilog")
    assert "Installing with apt-get: iverilog\n" in machine.make("demo").check().stdout


def test_make_test_asks_for_the_tools_of_the_tests(machine):
    machine.make("test")
    (install,) = machine.calls("apt-get install")
    wanted = {*FOR_THE_DEMO.split(), "python3-venv", "libcmocka-dev", "valgrind", "ccache", "git"}
    assert wanted <= set(install.split())


@pytest.mark.parametrize("target", ["test", "check", "lint"])
def test_only_make_test_asks_for_the_tools_of_other_systems(machine, target):
    machine.make(target)
    (install,) = machine.calls("apt-get install")
    assert ("musl-tools" in install.split()) == (target == "test")


@pytest.mark.parametrize("processor", ["x86_64", "aarch64"])
def test_only_x86_needs_a_32_bit_c_library(machine, processor):
    """An Arm machine has no such package, and apt-get would then install none of the others."""
    machine.add("uname", f"echo {processor}")
    setup = machine.sources / "vpi/install/setup/setup.sh"
    setup.write_text(setup.read_text().replace("/lib/ld-linux", f"{machine.folder}/lib/ld-linux"))
    missing = machine.run("sh", setup, "check", "systems").stderr.split()
    assert "musl-tools" in missing and ("libc6-i386" in missing) == (processor == "x86_64")


def test_make_wheel_installs_jansson_before_it_looks_for_it(machine):
    machine.make("wheel")
    (install,) = machine.calls("apt-get install")
    assert "libjansson-dev" in install.split()


def test_plain_make_installs_nothing_and_names_what_it_lacks(machine):
    made = machine.make("all")
    assert made.returncode != 0
    assert "gcc libc6-dev libjansson-dev" in made.stderr
    assert machine.calls() == []


def test_a_user_who_is_not_root_goes_through_sudo(machine):
    machine.add("id", "echo 1000")
    machine.add("sudo", 'echo "sudo $*" >>"$MACHINE/log"; "$@"')
    assert "Installing with sudo apt-get" in machine.make("demo").check().stdout
    assert [call.split()[0] for call in machine.calls()] == ["sudo", "apt-get"] * 2


def test_without_sudo_the_command_for_root_is_given(machine):
    machine.add("id", "echo 1000")
    made = machine.make("demo")
    assert made.returncode != 0
    assert f"apt-get install {FOR_THE_DEMO}" in made.stderr
    assert machine.calls() == []


@pytest.mark.parametrize("apt_fails", [False, True], ids=["no apt", "apt fails"])
def test_without_a_working_apt_the_packages_are_named(machine, apt_fails):
    machine.remove("apt-get")
    if apt_fails:
        machine.add("apt-get", "exit 100")
    made = machine.make("demo")
    assert made.returncode != 0
    assert FOR_THE_DEMO in made.stderr
    assert "second make" not in made.stdout


def test_a_verilator_without_timing_support_is_named(machine):
    write_script(machine.folder / "packages/verilator/verilator", "echo Verilator 4.038 2020-07-11")
    made = machine.make("demo")
    assert made.returncode != 0
    assert "names): verilator\n" in made.stderr and "too old" in made.stderr


def test_python_tools_are_installed_until_that_succeeds_and_when_their_list_changes(machine):
    machine.add("python3", PYTHON)
    (machine.folder / "offline").touch()
    assert machine.set_up("python", "coverage").returncode != 0
    (machine.folder / "offline").unlink()
    for _ in range(2):
        machine.set_up("python", "coverage").check()
    assert machine.calls("-m venv") == ["python -m venv build/venv"]
    assert len(machine.calls("pip install")) == 2

    with (machine.sources / "vpi/install/setup/requirements-coverage.txt").open(
        "a"
    ) as requirements:
        requirements.write("six==1.17.0\n")
    machine.set_up("python", "coverage").check()
    assert len(machine.calls("pip install")) == 3


def test_python_tools_are_pinned(machine):
    lists = list((machine.sources / "vpi/install/setup").glob("requirements-*.txt"))
    lines = [line for path in lists for line in path.read_text().splitlines()]
    assert lines
    assert [line for line in lines if not line.startswith("#") and "==" not in line] == []


def test_the_other_simulators_ask_for_micromamba(machine):
    ran = machine.run("sh", "vpi/install/setup/simulators.sh", machine.folder / "simulators")
    assert ran.returncode == 1
    assert "needs micromamba" in ran.stderr
