"""Sliding and unknowns in checkpoints and fits; and that other models do without their code."""

from support import call, read_rows
from workbench import Workbench

# The angle is 3 t, on a branch that no guess would find again. The block is held from t = 1 to t = 4, and
# then has v = (t - 4)^2/8.
MODEL = """
continuous model Both
  parameter friction = 1
  state v = 0.875
  unknown angle
  let force = friction*sign(v)
  constraint
    sin(angle - 3*time) = 0
  derivative
    v' = angle/12 - force
end
experiment Going on Both
  run to 6
  measure speed = v, turned = angle, impulse = integral(force)
end
"""


class Studies(Workbench):
    def measures(self, *options):
        row, = read_rows(self.gest("run", "model.gest", *options).stdout)
        return [float(cell) for cell in row.values()]

    def test_a_run_resumes_on_its_branch_and_its_surface(self):
        self.write("model.gest", MODEL)
        held = self.measures("--to", "3", "--save", "pause.run")
        resumed = self.measures("--resume", "pause.run")
        for found, expected in zip(held + resumed, [0, 9, 2, 0.5, 18, 4.875], strict=True):
            self.assertAlmostEqual(found, expected, delta=1e-7)

    def test_a_fit_finds_the_friction(self):
        speeds = [(time - 4)**2/8 if time > 4 else 0 for time in range(1, 7)]
        self.write("model.gest", MODEL.replace("  measure", f"""
            set friction = 1.2
            fit friction in 0.5 to 1.4
            compare v with {[0.875, *speeds]} every 1
            measure"""))
        row, = read_rows(self.gest("run", "model.gest", "--table", "fit").stdout)
        self.assertAlmostEqual(float(row["estimate"]), 1, delta=1e-4)

    def test_other_models_link_neither(self):
        plain = MODEL.replace("sign(v)", "v").replace("sin(angle - 3*time) = 0", "angle/3 = time")
        for source, is_linked in [(MODEL, True), (plain, False)]:
            self.write("model.gest", source)
            self.gest("build", "model.gest", "-o", "model")
            names = call("nm", self.folder / "model").stdout
            for name in ["gest_iterate", "gest_review_sliding"]:
                self.assertEqual(name in names, is_linked, name)
