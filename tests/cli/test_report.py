"""The table, CSV and JSON, as the program writes them."""
import json
import re
import unittest
from fractions import Fraction

from outputs import ODD_NAMES, odd_scenario, on_terminal, require, visible
from support import FRONTS, MODELS, Case, command, rows, scenario

try:
    import jsonschema
except ImportError:
    jsonschema = None

EXPLICIT = ["--engine", "explicit"]


class OddNames(Case):
    def explore(self, *flags):
        return self.qrm("explore", *odd_scenario(self), "--witness", *flags).stdout

    def test_csv_holds_no_formula(self):
        header, *points = rows(self.explore("--tag", "@t==v"))
        guarded = ["'" + name if name[0] in "=-'" else name for name in ODD_NAMES]
        self.assertEqual(sorted(point[0] for point in points), sorted(guarded))
        self.assertEqual(header[1:len(ODD_NAMES) + 1], [f"level[{name}]" for name in ODD_NAMES])
        self.assertEqual((header[-1], points[0][-1], points[0][1]), ("'@t", "'=v", "-1"))
        self.assertEqual(sorted(cell for cell in points[0] if cell.startswith("host[")),
                         sorted(f"host[{name}].room" for name in ODD_NAMES))

    def test_an_expression_as_a_header_is_no_formula(self):
        self.assertEqual(rows(self.explore("--maximize", "-size"))[0][0], "'-size")

    def test_csv_is_read_back_unchanged(self):
        arguments = odd_scenario(self)
        front = self.qrm("explore", *arguments).stdout
        self.qrm("compare", *arguments, "--against", self.write("front.csv", front))
        table = self.write("names.csv", front.replace("pick,", "name,", 1))
        again = self.qrm("explore", arguments[0], "--data", table).stdout
        self.assertEqual(sorted(row[0] for row in rows(again)),
                         sorted(row[0] for row in rows(front)))

    def test_json_keeps_them(self):
        result = json.loads(self.explore("--format", "json"))
        self.assertEqual(sorted(point["values"][0] for point in result["points"]),
                         sorted(ODD_NAMES))
        witness = result["points"][0]["witness"]
        self.assertEqual({witness[f"job[{name}].need"] for name in ODD_NAMES},
                         {f"host[{name}].room" for name in ODD_NAMES})

    def test_the_table_shows_them(self):
        table = self.explore("--format", "table")
        self.assertNotIn("\x1b", table)
        for name in ODD_NAMES:
            self.assertIn(f"\nhost[{visible(name)}].room\n", table)


class Table(Case):
    def table(self, name, width):
        code, shown, said = on_terminal(command("explore", *scenario(name), *EXPLICIT), width)
        self.assertEqual(code, 0, said)
        self.assertLessEqual(max(map(len, shown.splitlines())), width)
        return shown

    def test_seventy_columns_fit_and_lose_nothing(self):
        points = {}
        for block in self.table("hospital70", 60).split("\n\n"):
            for line in block.splitlines()[1:]:
                number, cells = line.split(maxsplit=1)
                for value, count in re.findall(r"(\d+)(?: x(\d+))?", cells):
                    points.setdefault(number, []).extend([value] * int(count or 1))
        self.assertEqual(list(points.values()), rows((FRONTS / "hospital70.csv").read_text())[1:])


class Json(Case):
    def result(self, *arguments, code=0):
        require(jsonschema, "python3-jsonschema")
        result = json.loads(self.qrm(*arguments, "--format", "json", code=code).stdout)
        jsonschema.validate(result, self.schema())
        return result

    def schema(self):
        return json.loads((MODELS / "schemas" / "result.schema.json").read_text())

    def test_an_exact_front(self):
        result = self.result("explore", *scenario("paper7"), "--witness", "--tag", "site=north")
        header, *points = rows((FRONTS / "paper7.csv").read_text())
        self.assertEqual([objective["name"] for objective in result["objectives"]], header)
        self.assertEqual([list(map(str, point["values"])) for point in result["points"]], points)
        self.assertEqual((result["status"], result["tags"], result["stats"]["permutations"]),
                         ("exact", {"site": "north"}, "9"))
        for wrong in {"format": 2}, {"epsilon": 0.5}, {"status": "infeasible"}, {"points": [[1]]}:
            with self.assertRaises(jsonschema.ValidationError):
                jsonschema.validate({**result, **wrong}, self.schema())

    def test_an_infeasible_model(self):
        result = self.result("explore", *scenario("overloaded"), *EXPLICIT, code=1)
        self.assertEqual((result["status"], result["points"]), ("infeasible", []))

    def test_an_approximate_and_a_partial_front(self):
        model = self.write("line.qrml", "component A { quality real x quality real y "
                                        "constraint x >= 0 & y >= 0 & x + y <= 1 }")
        result = self.result("explore", model, "--epsilon", "0.2")
        self.assertEqual(result["status"], "approximate")
        self.assertLessEqual(result["epsilon"], 0.2)
        self.assertTrue(all(0 < objective["range"] <= 1 for objective in result["objectives"]))
        result = self.result("explore", model, "--epsilon", "1e-9", "--time-limit", "0.5", code=3)
        self.assertEqual(result["status"], "partial")

    def test_fractions_and_choices(self):
        result = self.result("explore", MODELS / "sensor_node.qrml", "--witness", *EXPLICIT)
        self.assertEqual([objective["better"] for objective in result["objectives"]],
                         ["custom", "lower", "lower"])
        self.assertEqual({point["witness"]["mesh|wifi"] for point in result["points"]},
                         {"mesh", "wifi"})
        for point in result["points"]:
            self.assertEqual([float(Fraction(text)) for text in point["exact"][1:]],
                             point["values"][1:])

    def test_one_selected_point(self):
        result = self.result("select", *scenario("paper7"), "--maximize", "min(rate)")
        (point,) = result["points"]
        self.assertEqual(point["values"], [30, 90, 90, 60, 60, 60, 60])
        self.assertRegex(point["witness"]["stream[vitals].need"], r"platform\[hw\.\d\]\.offer")


if __name__ == "__main__":
    unittest.main()
