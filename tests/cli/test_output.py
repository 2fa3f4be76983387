"""The output is replaced whole or not at all, and never takes the place of an input."""
import os
import resource
import signal
import time
import unittest
from pathlib import Path

from support import PATIENCE, Case

EXPLORE = ["explore", "model.qrml", "--engine", "explicit"]
FRONT = "x\n0\n1\n"


class Output(Case):
    def setUp(self):
        super().setUp()
        self.write("part.qrml", "const size = 2")
        self.write("model.qrml",
                   'import "part.qrml" component C { parameter natural x { x < size } }')
        self.old = self.write("old.csv", "old")

    def assert_untouched(self):
        self.assertEqual(self.old.read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["model.qrml", "old.csv", "part.qrml"])

    def assert_front(self, text):
        self.assertEqual(sorted(text.split()), sorted(FRONT.split()))

    def test_a_failed_run_leaves_the_old_file(self):
        self.qrm(*EXPLORE, "--where", "y > 0", "-o", "old.csv", code=2)
        self.qrm(*EXPLORE, "--tag", "x=1", "-o", "old.csv", code=2)
        self.assert_untouched()

    def test_a_write_that_fails_half_way_leaves_the_old_file(self):
        self.qrm(*EXPLORE, "--set", "size=5000", "-o", "old.csv", code=4, says="cannot write",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assert_untouched()

    def test_a_full_disk(self):
        self.qrm(*EXPLORE, "-o", "/dev/full", code=4, says="No space left")
        with open("/dev/full", "w") as full:
            for arguments in (EXPLORE, ["check", "model.qrml"], ["--help"]):
                self.qrm(*arguments, stdout=full, code=4, says="No space left")

    def is_writing(self, process):
        try:
            targets = [os.readlink(link) for link in Path(f"/proc/{process.pid}/fd").iterdir()]
        except FileNotFoundError:
            return False
        return any("(deleted)" in target or ".qrm-" in target for target in targets)

    def test_a_kill_during_a_write_leaves_a_whole_file(self):
        process = self.start(*EXPLORE, "--set", "size=50000", "--tag", "t=" + "t" * 500,
                             "-o", "old.csv")
        while process.poll() is None and not self.is_writing(process):
            time.sleep(0.001)
        process.kill()
        process.wait()
        text = self.old.read_text()
        self.assertTrue(text == "old" or text.count("\n") == 50001)

    def test_a_closed_pipe_ends_quietly(self):
        process = self.start(*EXPLORE, "--set", "size=100000", restore_signals=False)
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGPIPE)
        self.assertEqual(process.stderr.read(), "")

    def test_no_input_is_overwritten(self):
        self.write("data.json", "{}")
        self.write("rows.csv", FRONT)
        os.symlink("model.qrml", self.folder / "soft")
        os.link(self.folder / "data.json", self.folder / "hard")
        for name in ("./model.qrml", "part.qrml", "data.json", "soft", "hard"):
            self.qrm(*EXPLORE, "--data", "data.json", "-o", name, code=2, says="would overwrite")
        self.qrm("compare", "model.qrml", "--against", "rows.csv", "-o", "rows.csv", code=2)
        self.qrm("minimize", "rows.csv", "--maximize", "x", "-o", "rows.csv", code=2)
        with open(self.folder / "rows.csv") as source:
            self.qrm("minimize", "-", "--maximize", "x", "-o", "rows.csv", stdin=source, code=2)
        self.assertEqual((self.folder / "rows.csv").read_text(), FRONT)

    def test_links_and_permissions_stay(self):
        self.old.chmod(0o640)
        os.symlink("old.csv", self.folder / "link")
        os.symlink("new.csv", self.folder / "dangling")
        self.qrm(*EXPLORE, "-o", "link")
        self.qrm(*EXPLORE, "-o", "dangling", umask=0o077)
        for name, mode in (("link", 0o640), ("dangling", 0o600)):
            self.assertTrue((self.folder / name).is_symlink())
            self.assert_front((self.folder / name).read_text())
            self.assertEqual((self.folder / name).stat().st_mode & 0o777, mode)

    def test_streams_are_written_in_place(self):
        self.assert_front(self.qrm(*EXPLORE, "-o", "/dev/stdout").stdout)
        self.assert_front(self.qrm(*EXPLORE, "-o", "-").stdout)
        with open(self.old, "a") as log:
            self.qrm(*EXPLORE, "-o", "/dev/stdout", stdout=log)
        self.assertTrue(self.old.read_text().startswith("oldx\n"))
        os.mkfifo(self.folder / "fifo")
        process = self.start(*EXPLORE, "-o", "fifo")
        self.assert_front((self.folder / "fifo").read_text())
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_a_place_that_cannot_be_written(self):
        self.qrm(*EXPLORE, "-o", "nowhere/front.csv", code=4, says="nowhere/front.csv")
        self.qrm(*EXPLORE, "-o", ".", code=4, says="Is a directory")


if __name__ == "__main__":
    unittest.main()
