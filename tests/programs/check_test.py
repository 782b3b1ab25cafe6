"""What `gest check` promises beyond single messages: JSON, one warning for many uses, and quiet examples."""

import json

from support import ROOT
from workbench import Workbench

USED_THRICE = """\
memoryless model Gain
  parameter größe = 1
end
coupled model Pair
  component first = Gain, second = Gain
end
experiment Alone on Gain; end
experiment Together on Pair; end
"""

MISSPELT = """\
memoryless model Tank
  input inflow = 1
  output
    level = inflw
end
"""


class CheckTest(Workbench):
    def as_data(self, *paths, status: int) -> list[dict]:
        done = self.gest("check", *paths, "--json", status=status)
        self.assertEqual(done.stderr, "")
        return json.loads(done.stdout)

    def test_a_model_used_thrice_is_warned_about_once(self):
        path = self.write("model.gest", USED_THRICE)
        [warning] = self.as_data(path, status=0)
        self.assertIn(warning.pop("advice"), self.gest("check", path).stderr)
        self.assertEqual(warning, {
            "file": str(path), "line": 2, "column": 13, "end": {"line": 2, "column": 18},
            "severity": "warning", "message": "the parameter 'größe' is never used", "note": None})

    def test_an_error_is_data_too(self):
        path = self.write("model.gest", MISSPELT)
        self.assertEqual(self.as_data(path, status=1), [{
            "file": str(path), "line": 4, "column": 13, "end": {"line": 4, "column": 18}, "severity": "error",
            "message": "'inflw' is not defined", "note": "did you mean the input 'inflow'?", "advice": None}])

    def test_an_error_in_one_file_does_not_silence_advice_on_the_next(self):
        found = self.as_data(self.write("a.gest", MISSPELT), self.write("b.gest", USED_THRICE), status=1)
        self.assertEqual([entry["severity"] for entry in found], ["error", "warning"])

    def test_a_missing_file_has_no_place_and_its_name_need_not_be_utf8(self):
        [error] = self.as_data(bytes(self.folder) + b"/caf\xe9.gest", status=1)
        self.assertEqual((error["file"], error["line"], error["end"]), (None, None, None))
        self.assertIn("caf\ufffd.gest", error["message"])

    def test_data_is_not_cut_short(self):
        names = ", ".join(f"p{number} = 1" for number in range(80))
        path = self.write("model.gest", f"model M\n  parameter {names}\nend\n")
        self.assertEqual(len(self.as_data(path, status=0)), 80)

    def test_no_example_draws_a_warning(self):
        self.assertEqual(self.as_data(*(ROOT / "examples").rglob("*.gest"), status=0), [])
