"""The package needs only what it declares, whatever else the test environment happens to hold."""

import ast
import re
import sys
from importlib.metadata import requires
from pathlib import Path

import framecmp

PACKAGE = Path(framecmp.__file__).parent
# pytest loads the plugin, and Jinja2 brings MarkupSafe.
ALWAYS_THERE = {"framecmp", "pytest", "markupsafe", *sys.stdlib_module_names}


def imported_on_loading(path):
    """The top-level packages that a module imports outside functions and `if TYPE_CHECKING`."""
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def test_modules_import_only_declared_dependencies():
    declared = {
        re.match(r"[\w-]+", line)[0].replace("-", "_") for line in requires("framecmp") if "extra ==" not in line
    }
    undeclared = {
        (path.relative_to(PACKAGE).as_posix(), name)
        for path in PACKAGE.rglob("*.py")
        for name in imported_on_loading(path)
        if name not in declared | ALWAYS_THERE
    }
    assert undeclared == set()
