"""Runs the sessions in the tutorial and in the page on formats, and compares their output.

`test_tutorial.py --update` writes today's output into those pages instead.
"""
import os
import re
import sys
import unittest
from pathlib import Path

from outputs import on_terminal
from support import QRM, ROOT, Case

UPDATE = "--update" in sys.argv
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ |```).*\n)*)", re.MULTILINE)


def steady(output):
    """Leaves out times and counts of work, and which of several equal boards is which."""
    output = re.sub(r'[\d.]+ s\b|"method".*', "", output)
    if "board[" not in output:
        return output
    return sorted(re.sub(r"board\[\d+\]", "board", part) for part in re.split(r"\n(?! )", output))


class Manual(Case):
    def step(self, match):
        line, expected = match.groups()
        path = f"{Path(QRM).parent}{os.pathsep}{os.environ['PATH']}"
        code, shown, said = on_terminal(["sh", "-c", line], 100, cwd=self.folder,
                                        env={**os.environ, "PATH": path})
        self.assertEqual(code, 1 if "infeasible" in said else 0, said)
        if not UPDATE:
            self.assertEqual(steady(shown + said), steady(expected), line)
        return f"$ {line}\n{shown}{said}"

    def follow(self, name):
        for folder in "docs", "models":
            (self.folder / folder).symlink_to(ROOT / folder)
        page = ROOT / "docs" / name
        text, count = STEP.subn(self.step, page.read_text())
        self.assertGreater(count, 1)
        if UPDATE:
            page.write_text(text)

    def test_tutorial(self):
        self.follow("tutorial.md")
        self.assertIn("<!DOCTYPE html>", (self.folder / "rack.html").read_text())

    def test_formats(self):
        self.follow("formats.md")


if __name__ == "__main__":
    unittest.main(argv=[argument for argument in sys.argv if argument != "--update"])
