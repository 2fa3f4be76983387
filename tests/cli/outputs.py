"""What the tests of the output formats share: odd names, outside tools, and a terminal."""
import fcntl
import json
import os
import pty
import struct
import subprocess
import termios
import tty
import unittest

from support import PATIENCE

ODD_NAMES = ["</script><img src=x>", "=1+1", 'a"b', "x|y", "kamer één", "-2", "'q", "a,b\\n&amp;",
             "<!--<script>", "\x1b[2J\n@"]

# Each name is a label in the column `pick`, and part of a header, a consumer and a provider.
ODD_MODEL = """
table names { size : natural }
typedef Level integer in -2..-1
component Job { parameter natural size  quality Level level  requires natural need from size }
component Host { provides natural room from 100 }
main component Odd {
  contains Job job[n in names] { size = n.size & level = -1 }
  contains Host host[n in names]
  job[*].need runs on any host[*].room
  parameter names pick
  quality Level level[j in job] from j.level
  quality natural size from pick.size
}
"""


def odd_scenario(case):
    """Writes the model with the odd names, and returns the arguments that name it."""
    table = [{"name": name, "size": 60 + i} for i, name in enumerate(ODD_NAMES)]
    return [case.write("odd.qrml", ODD_MODEL), "--data",
            case.write("<b>.json", json.dumps({"names": table}))]


def visible(name):
    """A name as the table, the diagram and the page show it."""
    return "".join(c if c >= " " else f"\\x{ord(c):02x}" for c in name)


def require(tool, name):
    """Skips the test if an outside tool is missing; in continuous integration that fails it."""
    if not tool:
        raise (AssertionError if os.environ.get("CI") else unittest.SkipTest)(f"{name} is missing")


def on_terminal(command, width, **options):
    """Runs a command with a terminal for its standard output. Returns its code and both outputs."""
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 50, width, 0, 0))
    with subprocess.Popen(command, stdout=theirs, stderr=subprocess.PIPE, **options) as process:
        os.close(theirs)
        shown = b""
        try:
            while piece := os.read(ours, 1 << 16):
                shown += piece
        except OSError:  # how Linux says that the other end is closed
            pass
        os.close(ours)
        said = process.communicate(timeout=PATIENCE)[1]
    return process.returncode, shown.decode(), said.decode()
