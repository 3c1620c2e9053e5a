import subprocess
import sys

import pytest

from tests.helpers import ROOT

# A command that gets a signal while it makes a class, as an import does.
PROGRAM = """
import signal, sys
import framecmp.cli, framecmp.cli.show

number = getattr(signal, sys.argv.pop())
signal.signal(signal.SIGINT, signal.default_int_handler)

class Signalling:
    def __set_name__(self, owner, name):
        signal.raise_signal(number)

framecmp.cli.show.show_job = lambda *_: type("Imported", (), {"field": Signalling()})
framecmp.cli.main()
"""


@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_a_signal_during_an_import_ends_the_run_quietly(name, code):
    done = subprocess.run([sys.executable, "-c", PROGRAM, "show", "file", name], cwd=ROOT, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (code, b"", b"")
