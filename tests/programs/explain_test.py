"""`gest explain` shows what a name depends on, and how a model is put together."""

from textwrap import dedent

from workbench import Workbench

BUDGET = """
model Budget
  constant weeks = 2*26
  parameter price = 12, tax
  function net(x) = x*(1 - tax)
  derivative
    cash' = profit
  output
    profit = net(revenue) -   # still to be found out
             costs
    revenue = price*volume*weeks
    costs = 0.1*revenue + 0.01*cash
end
"""

PLANT = """
continuous model Tank
  parameter area = 1
  input inflow = 0
  state h = 0
  derivative
    h' = inflow/area
  output
    level = h
  update
    when h rises to 1 then
      let kept = h/area
      h := kept
    end
end

event multimodel Bell
  port rings
  submodel Quiet
    output
      volume = 0
    update
      at 1 as wake then switch to Loud end
  end
  submodel Loud
    output
      volume = 1
    update
      every 1 then send rings end
  end
  event Hush
    switch to Quiet
  end
end

coupled model Plant
  input supply = 1
  component a = Tank, b = Tank(area = 2), bell = Bell
  coupling
    a.inflow = supply
    b.inflow = a.level
    bell.rings -> bell.Hush after 2
end

experiment Wide on Plant
  set a.area = 5
  run to 1
end
"""

PUMP = """
multimodel Pump
  parameter brim = 2
  state level = 0, rests = 0
  submodel On
    state wear = 0
    derivative
      level' = 1
      wear' = 1
    update
      when level rises to brim then switch to Off end
  end
  submodel Off
    update
      every 1 then rests := rests + 1 end
  end
end
"""


class Explanations(Workbench):
    def explain(self, text, *arguments):
        self.write("model.gest", text)
        return self.gest("explain", "model.gest", *arguments).stdout

    def test_an_incomplete_model_has_its_open_leaves_marked(self):
        self.assertEqual(self.explain(BUDGET, "profit"), dedent("""\
            profit = net(revenue) - costs
            ├─ function net(x) = x*(1 - tax)
            │  └─ tax   (parameter: NO VALUE)
            ├─ revenue = price*volume*weeks
            │  ├─ price = 12   (parameter)
            │  ├─ volume   (UNDEFINED)
            │  └─ weeks = 2*26   (constant, here 52)
            └─ costs = 0.1*revenue + 0.01*cash
               ├─ revenue   (see above)
               └─ cash' = profit
                  cash   (at the start: UNDEFINED)
                  └─ profit   (loops back)

            Still open: tax, volume, cash
            """))

    def test_components_of_one_model_are_told_apart(self):
        self.assertEqual(self.explain(PLANT, "Wide.b.h"), dedent("""\
            b.h' = inflow/area
            b.h = 0   (at the start)
            b.h := kept   (when h rises to 1)
            ├─ b.inflow = a.level   (input)
            │  └─ a.level = h
            │     └─ a.h' = inflow/area
            │        a.h = 0   (at the start)
            │        a.h := kept   (when h rises to 1)
            │        ├─ a.inflow = supply   (input)
            │        │  └─ supply = 1   (input)
            │        └─ a.area = 5   (parameter, set by the experiment)
            └─ b.area = 2   (parameter)
            """))

    def test_a_rule_is_followed_through_its_locals(self):
        text = PLANT.replace("h/area", "h*share").replace("area = 1", "area = 1, share = 0.5")
        self.assertIn("└─ share = 0.5", self.explain(text, "Tank.h"))

    def test_an_output_of_all_submodels_shows_each(self):
        self.assertEqual(self.explain(PLANT, "volume").splitlines()[:3],
                         ["Quiet.volume = 0", "Loud.volume = 1", "└─ active = Quiet   (at the start)"])

    def test_what_submodels_share_depends_on_the_switches(self):
        self.assertEqual(self.explain(PUMP, "level"), dedent("""\
            level' = 1   (in On)
            level = 0   (at the start)
            └─ active = On   (at the start)
               switch to Off   (when level rises to brim, in On)
               ├─ level   (loops back)
               └─ brim = 2   (parameter)
            """))
        self.assertIn("brim = 2", self.explain(PUMP, "rests"))
        self.assertEqual(self.explain(PUMP, "Pump.On.wear"), "On.wear' = 1\nOn.wear = 0   (at the start)\n")

    def test_a_model_shows_its_couplings_and_switches(self):
        lines = [" ".join(line.split()) for line in self.explain(PLANT, "Plant").splitlines()]
        self.assertEqual([line for line in lines if "─▶" in line], [
            "Plant ─▶ a a.inflow = supply",
            "a ─▶ b b.inflow = a.level",
            "bell ─▶ bell bell.rings -> bell.Hush after 2",
            "bell.Quiet ─▶ bell.Loud at 1 as wake",
            "any submodel ─▶ bell.Quiet Hush",
        ])

    def test_graphs_have_the_same_arrows(self):
        graph = self.explain(PLANT, "Plant", "--dot")
        self.assertRegex(graph, r'(?s)^digraph "Plant" \{\n.*\}\n$')
        self.assertIn('"a" -> "b" [label="b.inflow = a.level"', graph)
        self.assertIn('"bell.Quiet" -> "bell.Loud"', graph)
        graph = self.explain(BUDGET, "profit", "--dot")
        self.assertIn('"revenue" -> "costs";', graph)
        self.assertEqual(graph.count('"revenue" [label'), 1)
        self.assertRegex(graph, r'"volume" \[label.*dashed')

    def test_a_graph_has_its_subject_on_top_even_in_a_loop(self):
        self.assertIn('{rank=sink; "cash" ', self.explain(BUDGET, "cash", "--dot"))

    def test_what_no_arrow_touches_is_shown_too(self):
        text = PLANT.replace("bell = Bell", "bell = Bell, spare = Tank")
        self.assertIn("  components: a, b, bell, spare\n", self.explain(text, "Plant"))
        self.assertIn('  "spare";\n', self.explain(text, "Plant", "--dot"))
        self.assertIn('  "Tank";\n', self.explain(text, "Tank", "--dot"))

    def test_what_may_slide_and_what_determines_an_unknown_are_told(self):
        text = dedent("""
            model Bead
              state x = 1, v = 0, w = 1
              unknown force
              constraint
                x = cos(time)
              derivative
                x' = v
                v' = force
                w' = force/2 - sign(w)
            end
        """)
        self.assertIn("May slide\n  sign(w)   line 10\n", self.explain(text, "Bead"))
        self.assertIn("  force\n    x = cos(time)   (constraint, differentiated twice)\n",
                      self.explain(text, "Bead"))
        self.assertIn("w' = force/2 - sign(w)   (may slide)", self.explain(text, "w"))
        self.assertIn("x = cos(time)   (constraint, differentiated twice, for force)",
                      self.explain(text, "w"))

    def test_an_unknown_name_or_an_unreadable_file_is_refused(self):
        self.write("model.gest", BUDGET)
        self.assertIn("did you mean 'profit'?", self.gest("explain", "model.gest", "profti", status=2).stderr)
        self.write("model.gest", BUDGET.replace("price*", "price*/"))
        self.assertIn("model.gest:11:", self.gest("explain", "model.gest", "profit", status=1).stderr)
