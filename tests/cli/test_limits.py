"""Input past a limit of docs/limits.md is an error, under a cap of 2 GB on memory."""
import resource
import unittest

from support import ENGINES, SANITIZED, Case, scenario


def cap_memory():
    if not SANITIZED:  # a sanitizer reserves terabytes
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def valued(expression):
    return f"component C {{ quality integer x from {expression} }}"


DOUBLING = "component C0 { parameter boolean b }\n" + "".join(
    f"component C{i} {{ contains C{i - 1} a  contains C{i - 1} b }}\n" for i in range(1, 80))
MODELS = {
    "brackets": (valued("(" * 200000 + "1" + ")" * 200000), "nest"),
    "minus signs": (valued("-" * 200000 + "1"), "nest"),
    "chain": (valued("1" + " + 1" * 200000), "in a row"),
    "array": ("component P { } main component C { contains P p[4000000000] }", "500000"),
    "doubling": (DOUBLING + "main component C { contains C79 c }", "500000"),
    "number": (valued("1e999999999"), "too large"),
    "itself": ("component C { contains C c }", "itself"),
}


class Limits(Case):
    def refused(self, *arguments, says):
        run = self.qrm(*arguments, code=2, preexec_fn=cap_memory)
        self.assertIn(says, run.stderr.replace(",000", "000"))
        self.assertLess(len(run.stderr), 2000)
        self.assertEqual(run.stdout, "")

    def test_models(self):
        for name, (text, message) in MODELS.items():
            with self.subTest(name):
                self.refused("explore", self.write("model.qrml", text), says=message)

    def test_a_file_that_never_ends_or_is_huge(self):
        self.refused("explore", "/dev/zero", says="/dev/zero")
        with open(self.folder / "huge.qrml", "wb") as huge:
            huge.truncate(3 << 30)
        self.refused("explore", "huge.qrml", says="huge.qrml")

    def test_flags(self):
        self.write("model.qrml", "const n = 1 " + valued("n"))
        self.refused("explore", "model.qrml", "--where", "(" * 100000, says="nest")
        self.refused("explore", "model.qrml", "--set", "n=1e999999999", says="too large")

    def test_too_many_rows_to_expand(self):
        for engine in ENGINES:
            self.refused("explore", *scenario("hospital70"), "--expand", "--engine", engine,
                         says="9799636020062499 rows")


if __name__ == "__main__":
    unittest.main()
