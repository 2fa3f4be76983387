"""The examples of docs/library.md, built against the shared library."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from support import PATIENCE, QRM, ROOT, SANITIZED, Case, scenario

MANAGER = Path(QRM).parent / "tests" / "manager"
ROUNDS = int(os.environ.get("QRM_MANAGER_ROUNDS", 1500))


def resident_kilobytes(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"RssAnon:\s*(\d+)", status)[1])


class Manager(Case):
    def test_it_selects_what_the_program_does_and_refuses_what_does_not_fit(self):
        lines = subprocess.run([MANAGER, "60"], capture_output=True, text=True, check=True,
                               cwd=self.folder, timeout=PATIENCE).stdout.splitlines()
        self.assertEqual(len(lines), 60)
        self.assertTrue(any(line.endswith("arrives: refused") for line in lines))
        busiest = max(lines, key=len)
        rates = list(map(int, re.findall(r"=(\d+)", busiest)))
        counts = [f"--set=streams.{kind}.count={busiest.count('[' + kind)}"
                  for kind in ("endoscope", "xray", "vitals")]
        self.qrm("select", *scenario("paper7"), "--set=platforms.hw.count=2", *counts,
                 "--maximize", "min(rate)", "--maximize", "sum(rate)",
                 says=f"min(rate) = {min(rates)}, sum(rate) = {sum(rates)},")

    @unittest.skipIf(SANITIZED, "the sanitizer holds on to freed memory")
    def test_its_memory_stays_flat(self):
        with subprocess.Popen([MANAGER, str(10 * ROUNDS)], stdout=subprocess.PIPE) as process:
            self.addCleanup(process.kill)
            sizes = [resident_kilobytes(process)
                     for done, _ in zip(range(1, ROUNDS + 1), process.stdout) if done % 100 == 0]
        self.assertEqual(len(sizes), ROUNDS // 100)
        fifth = len(sizes) // 5
        self.assertLess(min(sizes[-fifth:]), max(sizes[:fifth]) + 64)


@unittest.skipIf(SANITIZED, "the library needs the sanitizer's flags")
class Guide(Case):
    def test_its_programs(self):
        build = Path(QRM).parent
        printed = []
        for code in re.findall(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S):
            subprocess.run(["cc", "-Wall", "-Werror", self.write("main.c", code), "-o", "main",
                            f"-I{ROOT}/src/include", f"-L{build}", f"-Wl,-rpath,{build}", "-lqrm"],
                           cwd=self.folder, check=True)
            printed.append(subprocess.check_output(self.folder / "main", timeout=PATIENCE))
        self.assertEqual(printed, [b"2 0\n1 1\n0 2\n", b"60 30\n30 60\n"])


if __name__ == "__main__":
    unittest.main()
