"""The man page and bash completion know the commands and flags of --help, and no others."""
import re
import subprocess
import unittest

from support import ROOT, Case

PACKAGE = ROOT / "src" / "package"
MAN_PAGE = re.sub(r"\\f[A-Z]", "", (PACKAGE / "qrm.1").read_text().replace("\\-", "-"))


def flags(text):
    return set(re.findall(r"(?<![\w-])(--[a-z][a-z-]*|-[a-z]\b)", text))


def complete(*words):
    script = ('source "$0"; COMP_WORDS=(qrm "$@"); COMP_CWORD=$#; _qrm; echo "${COMPREPLY[@]}"')
    return set(subprocess.check_output(["bash", "-c", script, PACKAGE / "qrm.bash", *words],
                                       text=True).split())


class Manual(Case):
    def commands(self):
        return set(re.findall(r"^  ([a-z]+) +[A-Z]", self.qrm("--help").stdout, re.M))

    def test_flags(self):
        pages = [self.qrm(command, "--help").stdout for command in self.commands()]
        known = flags(self.qrm("--help").stdout).union(
            *(flags(page.split("Example:")[0]) for page in pages))
        self.assertIn("--against", known)
        self.assertEqual(flags(MAN_PAGE), known)
        self.assertEqual(complete("explore", "-"), known)

    def test_commands(self):
        commands = self.commands()
        self.assertIn("explore", commands)
        self.assertEqual(set(re.findall(r"^\.BI ([a-z]+) ", MAN_PAGE, re.M)), commands)
        self.assertEqual(complete(""), commands)

    def test_values_are_completed_and_files_left_to_bash(self):
        self.assertEqual(complete("explore", "--engine", "e"), {"explicit"})
        self.assertEqual(complete("explore", "--format", "=", "j"), {"json"})
        self.assertEqual(complete("explore", "--encoding", "="), {"auto", "direct"})
        self.assertEqual(complete("explore", "--data", ""), set())


if __name__ == "__main__":
    unittest.main()
