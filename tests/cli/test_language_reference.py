"""Runs each example of docs/language.md, and expects the front that follows it."""
import re
import unittest

from support import ENGINES, ROOT, Case

TEXT = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```qrml\n(.*?)```\n```csv\n(.*?)```", TEXT, re.DOTALL)


class LanguageReference(Case):
    def test_every_model_is_followed_by_its_front(self):
        self.assertEqual(len(EXAMPLES), TEXT.count("```qrml"))
        self.assertGreater(len(EXAMPLES), 5)

    def test_the_examples_give_their_fronts(self):
        for model, front in EXAMPLES:
            path = self.write("example.qrml", model)
            for engine in ENGINES:
                with self.subTest(model=model, engine=engine):
                    self.assertEqual(self.qrm("explore", path, "--engine", engine).stdout, front)


if __name__ == "__main__":
    unittest.main()
