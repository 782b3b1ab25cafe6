"""Every example checks without a warning, meets its own expectations, and is listed."""

import unittest

from support import GEST, ROOT, call

FOLDER = ROOT / "examples"
EXAMPLES = sorted(FOLDER.glob("*.gest"))


class Examples(unittest.TestCase):
    def test_each_checks_without_a_warning(self):
        for example in EXAMPLES:
            with self.subTest(example.name):
                done = call(GEST, "check", example)
                self.assertNotIn("warning:", done.stdout + done.stderr)

    def test_each_meets_its_expectations(self):
        for example in EXAMPLES:
            with self.subTest(example.name):
                self.assertRegex(example.read_text(encoding="utf-8"), r"(?m)^ *expect ")
                done = call(GEST, "test", example, status=None)
                self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_the_table_lists_exactly_the_examples(self):
        rows = (FOLDER / "README.md").read_text(encoding="utf-8").splitlines()
        listed = [row.removeprefix("| [").partition("]")[0] for row in rows if row.startswith("| [")]
        self.assertEqual(sorted(listed), [example.name for example in EXAMPLES])
