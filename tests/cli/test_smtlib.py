"""`qrm export --to smt2`: z3 and cvc5 read the script, and agree with qrm on whether it holds."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from support import MODELS, PATIENCE, QRM, Case, scenario

GENERATOR = Path(QRM).parent / "tests" / "generator_models"
SOLVERS = ("z3", "cvc5")


@unittest.skipUnless("CI" in os.environ or all(map(shutil.which, SOLVERS)), "needs z3 and cvc5")
class Smtlib(Case):
    def expect(self, answer, *arguments):
        script = self.qrm("export", *arguments, "--to", "smt2").stdout
        path = self.write("script.smt2", script)
        for solver in SOLVERS:
            run = subprocess.run([solver, path], capture_output=True, text=True, timeout=PATIENCE)
            self.assertEqual((run.stdout, run.stderr), (answer + "\n", ""), (solver, arguments))
        return script

    def test_the_shipped_models_hold(self):
        for model in [*sorted(MODELS.glob("paper/*.qrml")), MODELS / "sensor_node.qrml"]:
            self.expect("sat", model)
        self.expect("sat", MODELS / "knapsack.qrml", "--data", MODELS / "knapsack.json")
        self.expect("sat", *scenario("hybrid9"))
        self.expect("sat", *scenario("sizing7", "sizing"))

    def test_the_script_speaks_in_the_models_names(self):
        script = self.expect("sat", *scenario("paper7"))
        self.assertIn("; Component Scaler stream[xray.2].app.scaler\n", script)
        self.assertIn("; Aggregation (Eq. 4): Application stream[vitals].app\n", script)
        self.assertIn("(declare-const |Theatre: stream[vitals].need.bw| Int)\n", script)
        self.assertIn("; constraint src.rate mod dst.rate = 0\n", script)

    def test_what_is_infeasible_is_unsat(self):
        self.expect("unsat", *scenario("overloaded"))
        self.expect("unsat", *scenario("paper7"), "--where", "min(rate) >= 60")

    def test_top_is_told_from_every_number(self):
        model = MODELS / "paper" / "alternatives.qrml"
        self.expect("sat", model, "--where", "scalers.streams > 1000")
        self.expect("unsat", model, "--where", "scalers.streams > 4 & scalers.streams != top")

    def test_names_stay_names(self):
        model = self.write("m.qrml", "table t { n : natural }\n"
                           "component abs { quality natural q[r in t] from r.n }")
        names = [r"</script><img src=x>", "=1+1", r"a\"b", "x|y", "kamer één", r"x\\y",
                 r"a\n(assert false)", "x%7Cy"]
        rows = ", ".join(f'{{"name": "{name}", "n": {i}}}' for i, name in enumerate(names))
        self.expect("sat", model, "--data", self.write("d.json", f'{{"t": [{rows}]}}'))

    @unittest.skipUnless(GENERATOR.exists(), "needs the generator of models")
    def test_random_models(self):
        answers = []
        for seed in range(1, 31):
            model = subprocess.check_output([GENERATOR, "--print", str(seed)], text=True)
            answers.append("unsat" if model.startswith("// 0 points") else "sat")
            self.expect(answers[-1], self.write(f"{seed}.qrml", model))
        self.assertEqual(set(answers), {"sat", "unsat"})


if __name__ == "__main__":
    unittest.main()
