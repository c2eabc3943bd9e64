import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

MODULE = [sys.executable, "-m", "monideal"]
SCRIPT = Path(sys.executable).with_name("monideal")
unix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and links")


def run(command, text=""):
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("command", [MODULE, [SCRIPT]])
def test_results_and_exit_codes(command):
    assert run([*command, "decompose", "--sort"], "x^2, x*y") == (0, "<x>\n<x^2, y>\n", "")
    assert run([*command, "decompose"], "x + y")[0] == 2
    assert "Usage: monideal" in run([*command, "--help"])[1]


def test_the_command_does_not_import_numpy():
    imports = run([sys.executable, "-X", "importtime", "-m", "monideal", "dimension"], "x*y")[2]
    assert "monideal._native" in imports
    assert "numpy" not in imports


@unix
def test_the_name_frobby(tmp_path):
    (tmp_path / "frobby").symlink_to(SCRIPT)
    assert run([tmp_path / "frobby", "dimension"], "R = QQ[x, y]; I = monomialIdeal(x*y);")[:2] == (0, "1\n")


@unix
@pytest.mark.parametrize("ending", [0, -signal.SIGINT])
def test_a_closed_pipe_and_ctrl_c(tmp_path, ending):
    (tmp_path / "pairs").write_text("".join(f"a{pair} b{pair}\n" for pair in range(60)))
    command = [*MODULE, "transversals", tmp_path / "pairs"]
    # A job in the background inherits an ignored SIGINT, and the command leaves that so.
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c) as process:
        process.stdout.readline()
        if ending:
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (ending, b"")
