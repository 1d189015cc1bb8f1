"""Has make build norsim, and puts the installed tree into the wheel."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


class MakeHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # Nothing links to Python. Whether other machines can run it is for `make wheel` to find.
        platform = next(tag for tag in platform_tags() if not tag.startswith(("many", "musl")))
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        if version == "editable":
            self._make("pip-editable")
            return

        # A new folder has no objects from other flags or sources. make gets a relative path to it,
        # which has no spaces.
        root = Path(self.root)
        (root / "build").mkdir(exist_ok=True)
        self._folder = TemporaryDirectory(prefix="wheel-", dir=root / "build")
        build = Path("build", Path(self._folder.name).name)
        self._make("pip-tree", f"BUILD={build}")

        # Type checkers trust only a package with a marker, so the lone module becomes one.
        python = root / build / "tree/share/norsim/python"
        build_data["force_include"] |= {
            str(root / build / "tree"): "norsim/tree",
            str(root / "vpi/python/norsim_cocotb.py"): "norsim_cocotb/__init__.py",
            str(python / "norsim/py.typed"): "norsim_cocotb/py.typed",
        }

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if version != "editable":
            self._folder.cleanup()

    def _make(self, *arguments: str) -> None:
        if not shutil.which("make"):
            raise SystemExit("norsim needs GNU make and a C compiler to build from its sources.")
        # The descriptors of an outer make's job server stay open.
        made = subprocess.run(["make", *arguments], cwd=self.root, close_fds=False, check=False)
        if made.returncode != 0:
            raise SystemExit("make could not build norsim; its message is above.")
