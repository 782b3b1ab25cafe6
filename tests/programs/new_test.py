"""Every template checks without a warning, and runs as printed."""

import itertools
import math
import os

from support import read_rows
from workbench import Workbench

KINDS = ["continuous", "discrete", "memoryless", "event", "coupled"]
CHOICES = {
    "--submodels": ["A", "A,B,C"],
    "--states": ["x", "x,y,z"],
    "--inputs": ["", "u,v"],
    "--parameters": ["", "k", "k,l,m,n"],
    "--outputs": ["", "p,q,r,s"],
}


def suits(kind, option, names):
    return kind != "memoryless" or not (option == "--states" or (option == "--outputs" and not names))


class Templates(Workbench):
    def run_template(self, *arguments):
        self.write("first.gest", self.gest("new", *arguments).stdout)
        done = self.gest("run", "first.gest")
        self.assertEqual(done.stderr, "")
        return read_rows(done.stdout)

    def test_every_combination_checks_without_a_warning(self):
        for kind in KINDS:
            choices = [[[]] + [[option, names] for names in lists if suits(kind, option, names)]
                       for option, lists in CHOICES.items()]
            files = []
            for combination in itertools.product(*choices):
                options = list(itertools.chain(*combination))
                files.append(f"{kind} {' '.join(options)}.gest")
                self.write(files[-1], self.gest("new", kind, "First", *options).stdout)
            self.assertEqual(self.gest("check", *files).stderr, "")

    def test_the_continuous_store_fills_exponentially(self):
        row = next(row for row in self.run_template("continuous", "First") if row["time"] == "2")
        self.assertAlmostEqual(float(row["level"]), 2 * (1 - math.exp(-1)), places=5)

    def test_the_discrete_store_halves_its_distance(self):
        rows = self.run_template("discrete", "First")
        self.assertEqual([float(row["level"]) for row in rows[:5]], [0, 1, 1.5, 1.75, 0])

    def test_the_amplifier_doubles(self):
        row = self.run_template("memoryless", "First")[-1]
        self.assertAlmostEqual(float(row["response"]), 2 * math.sin(20))

    def test_visitors_come_and_go(self):
        rows = self.run_template("event", "First")
        self.assertGreater(float(rows[-1]["served"]), 0)
        self.assertGreaterEqual(min(float(row["present"]) for row in rows), 0)

    def test_the_upper_store_feeds_the_lower(self):
        row = next(row for row in self.run_template("coupled", "First") if row["time"] == "4")
        self.assertAlmostEqual(float(row["lower.level"]), 4 * (1 - math.exp(-1)) ** 2, places=5)

    def test_a_tailored_multimodel_visits_every_submodel(self):
        for kind in KINDS:
            with self.subTest(kind):
                states = [] if kind == "memoryless" else ["--states", "x,θ"]
                rows = self.run_template(kind, "First", "--submodels", "A,B,C", "--inputs", "u, v",
                                         "--parameters", "k,l,m", "--outputs", "p,q", *states)
                self.assertEqual({row["active"] for row in rows}, {"A", "B", "C"})
                self.assertLessEqual({"u", "v", "p", "q"}, rows[0].keys())

    def test_names_may_be_keywords_or_those_of_the_template(self):
        for kind in KINDS:
            for name in "level leak total inflow upper Store Arrival pace sin exponential pi next state " \
                        "output update on in every at when after to end_ otherwise".split():
                for option in filter(lambda option: suits(kind, option, name), CHOICES):
                    text = self.gest("new", kind, "Trial", option, name).stdout
                    self.write(f"{kind}{option}-{name}.gest", text)
        self.assertEqual(self.gest("check", *os.listdir(self.folder)).stderr, "")

    def test_a_bad_name_is_a_usage_error_that_names_its_option(self):
        for arguments, message in [
            ("continuous M --states 2x", "--states: '2x' is not a name"),
            ("continuous M --states x,", "--states: '' is not a name"),
            ("continuous M --inputs end", "--inputs: 'end' is a reserved word"),
            ("continuous M --states x --outputs x", "--outputs: 'x' is already given in --states"),
            ("continuous M --parameters time", "--parameters: 'time' is already"),
            ("continuous M --submodels A,A", "--submodels: 'A' is already"),
            ("continuous M --states=", "--states needs a name"),
            ("memoryless M --states x", "--states: a memoryless model has none"),
            ("continuous my-model", "NAME: 'my-model' is not a name"),
            ("hybrid M", "there is no kind of model 'hybrid'"),
        ]:
            done = self.gest("new", *arguments.split(), status=2)
            self.assertIn(message, done.stderr)
            self.assertEqual(done.stdout, "")
