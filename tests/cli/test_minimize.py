"""`qrm minimize` on sheets that it could misread, or make others misread."""
import unittest

from support import Case


class Sheets(Case):
    def minimize(self, sheet):
        return self.qrm("minimize", "-", "--minimize", "price", "--maximize", "rate", input=sheet)

    def test_a_point_that_groups_thousands_gets_a_warning(self):
        run = self.minimize("price;rate\n1.200;5\n900;4\n1000,5;1\n")
        self.assertEqual(run.stdout, "price,rate\n1.200,5\n900,4\n")
        self.assertIn("input:2:1: warning: this is read as 1200", run.stderr)
        for clear in ("price,rate\n1.200,5\n", "price;rate\n1.200;0.5\n", "price;rate\n1,5;5\n"):
            self.assertNotIn("warning", self.minimize(clear).stderr)

    def test_a_row_of_sums_gets_a_warning(self):
        run = self.minimize("name,price,rate\na,1,1\nb,2,2\nTotal,3,3\n")
        self.assertIn("input:4:1: warning: this is read as a row", run.stderr)


if __name__ == "__main__":
    unittest.main()
