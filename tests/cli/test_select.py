"""`qrm select` and `qrm refines`, from both engines."""
import unittest

from support import ENGINES, FRONTS, Case, rows, scenario

# The front is (3, 0), (2, 1), (1, 2) and (0, 3). Each point can be had at several settings.
KNOB = """component Knob { parameter natural setting { setting <= 5 } }
main component Line {
  contains Knob knob
  quality natural x
  quality natural y
  constraint x + y <= 3 & knob.setting <= x + 1
}"""
RADIOS = """typedef Power natural ordered by >=
typedef Band enumeration {low, high}
component Old { quality natural range  quality Power power
  constraint range <= 2 * power & power <= 3 }
component New { quality Power power  quality natural range
  constraint range <= 3 * power & power <= 3 }
component Short { quality natural range { range <= 5 }  quality Power power from 0 }
component Mute { quality natural range from 9 }
component Needy { requires natural range from 1  quality Power power from 0 }
component Greedy { quality natural range from 9  quality natural power from 0 }
component Banded { quality Band range  quality Power power from 0 }"""


class Select(Case):
    def chosen(self, *arguments, **options):
        """Each engine's one row, by column name."""
        for engine in ENGINES:
            with self.subTest(engine=engine):
                run = self.qrm("select", *arguments, "--engine", engine, **options)
                header, point = rows(run.stdout)
                yield dict(zip(header, point)), run.stderr

    def rates(self, row):
        return [int(value) for name, value in row.items() if name.startswith("rate[")]

    def test_the_best_worst_rate_with_its_witness(self):
        for row, said in self.chosen(*scenario("paper7"), "--maximize", "min(rate)"):
            self.assertEqual(self.rates(row), [30, 90, 90, 60, 60, 60, 60])
            self.assertIn("platform[hw.", row["stream[vitals].need"])
            self.assertRegex(said, r"\A1 Pareto point with min\(rate\) = 30, exact")

    def test_a_cost_that_names_one_copy(self):
        for row, _ in self.chosen(*scenario("paper7"), "--maximize", "min(rate)",
                                  "--maximize", 'rate["endoscope.1"]'):
            self.assertEqual(self.rates(row), [90, 30, 90, 60, 60, 60, 60])

    def test_the_answer_is_the_best_row_of_the_front(self):
        front = [list(map(int, row)) for row in rows((FRONTS / "mixed12.csv").read_text())[1:]]
        best = max((min(row), sum(row)) for row in front)
        for row, _ in self.chosen(*scenario("mixed12"), "--maximize", "min(rate)",
                                  "--maximize", "sum(rate)"):
            rates = self.rates(row)
            self.assertIn(rates, front)
            self.assertEqual((min(rates), sum(rates)), best)

    def test_a_cost_against_the_order_is_answered_on_the_front(self):
        for row, _ in self.chosen(*scenario("paper7"), "--minimize", "sum(rate)",
                                  says="does not respect the order"):
            self.assertEqual(sum(self.rates(row)), 430)

    def test_a_cost_on_what_the_ports_do_not_show(self):
        self.write("knob.qrml", KNOB)
        for row, _ in self.chosen("knob.qrml", "--maximize", "2 * knob.setting - 3 * x",
                                  says=["warning", "= 2, exact"]):
            self.assertEqual((row["x"], row["y"], row["knob.setting"]), ("0", "3", "1"))

    def test_such_a_cost_on_an_endless_front_or_without_a_bound(self):
        self.write("line.qrml", "component L { quality real x  quality real y\n"
                                "  constraint x >= 0 & y >= 0 & x + y <= 1 }")
        self.assertEqual(self.points("select", "line.qrml", "--minimize", "x"), ["0,1"])
        self.write("open.qrml", "component O { quality integer x { x <= 3 } }")
        run = self.qrm("select", "open.qrml", "--minimize", "x")
        self.assertEqual(run.stdout, "x\n3\n")
        self.assertNotIn("error", run.stderr)

    def test_priorities_weigh_the_rates_without_a_warning(self):
        for row, said in self.chosen(*scenario("paper7"), "--set", "streams.endoscope.priority=9",
                                     "--maximize", "sum(s.priority * s.rate for s in stream)"):
            self.assertEqual(self.rates(row), [90, 90, 90, 15, 60, 60, 30])
            self.assertNotIn("warning", said)

    def test_nothing_to_select(self):
        for engine in ENGINES:
            for goal in ("--maximize", "--minimize"):
                self.assertEqual(self.points("select", *scenario("overloaded"), goal, "min(rate)",
                                             "--engine", engine, code=1, says="101"), [])

    def test_a_search_that_gives_up_keeps_a_pareto_point_and_suggests_no_epsilon(self):
        self.write("line.qrml", "component Line { quality real x  quality real y\n"
                                "  constraint x >= 0 & y >= 0 & x + y <= 1 }")
        run = self.qrm("select", "line.qrml", "--minimize", "x + y", code=3,
                       says=["infinitely many", "x + y = 1, the best so far"])
        self.assertNotIn("--epsilon", run.stderr)

    def test_an_unbounded_cost_is_named(self):
        self.write("free.qrml", "component Free { quality integer x }")
        self.qrm("select", "free.qrml", "--maximize", "x + 1", code=2, says="x + 1")


class Refines(Case):
    def refines(self, spec, impl, **options):
        self.write("radios.qrml", RADIOS)
        return [self.points("refines", "radios.qrml", spec, impl, "--engine", engine, **options)
                for engine in ENGINES]

    def test_yes_with_ports_in_another_order(self):
        self.assertEqual(self.refines("Old", "New", says="New refines Old"), [[], []])
        self.assertEqual(self.refines("Old", "Old"), [[], []])

    def test_no_with_a_counterexample(self):
        self.assertEqual(self.refines("Old", "Short", code=1, says="Short does not refine Old"),
                         [["6,3"], ["6,3"]])

    def test_ports_must_match(self):
        self.refines("Old", "Mute", code=2, says="Old has 'power' and Mute does not")
        self.refines("Mute", "Old", code=2, says="Old has 'power' and Mute does not")
        self.refines("Old", "Needy", code=2, says="'range' is another kind of port")
        self.refines("Old", "Greedy", code=2, says="'power' has another order")
        self.refines("Old", "Banded", code=2, says="'range' has another type")
        self.refines("Old", "Nwe", code=2, says="did you mean 'New'?")


if __name__ == "__main__":
    unittest.main()
