"""Runs small models, opens their reports in headless Chromium, and checks what a reader would see."""

import html
import json
import math
import os
import re
import shutil
import subprocess
import unittest

from support import call
from workbench import Workbench

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
BROWSER_OPTIONS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1000,3000",
]

# Appended to a copy of the report. It leaves its answers in the document, which Chromium then prints.
PROBE = """
<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent.trim());
const visible = (selector) => all(selector).filter((element) => element.getBoundingClientRect().width > 0);
const count = (selector) => visible(selector).length;

// Points at a place in the element's box, given as fractions from its top left, and reads the tip.
function hover(selector, across = 0.5, down = 0.5) {
    const element = document.querySelector(selector);
    element.scrollIntoView({ block: "center" });
    const box = element.getBoundingClientRect();
    const place = { clientX: box.left + across * box.width, clientY: box.top + down * box.height };
    const event = new MouseEvent("mousemove", { bubbles: true, ...place });
    document.elementFromPoint(place.clientX, place.clientY).dispatchEvent(event);
    return visible("#tip").map((element) => element.textContent).join();
}

const answers = document.createElement("output");
try {
    answers.textContent = JSON.stringify({ QUESTIONS });
} catch (error) {
    answers.textContent = JSON.stringify({ error: String(error) });
}
document.body.append(answers);
</script>
"""

BALL = """
continuous model Ball
  parameter g = 9.81, e = 0.7
  state h = 10, v = 0
  derivative
    h' = v
    v' = -g
  output
    rising = v > 0
  update
    when h falls to 0 as bounce then
      v := -e*v
    end
end
"""

DECAY = """
continuous model Decay
  parameter k = 1
  state x = 1
  derivative
    x' = -k*x
end
"""

QUEUE = """
event model Shop
  parameter gap = 10
  state working = false
  queue line of real
  tally waits
  initial
    schedule Arrival after exponential(gap)
  end
  event Arrival
    put time in line
    schedule Arrival after exponential(gap)
  end
  event Departure
    working := false
  end
  update
    whenever not working and length(line) > 0 then
      record time - take(line) in waits
      working := true
      schedule Departure after exponential(8)
    end
end
"""


def experiment(model, *statements):
    name = re.search(r"model (\w+)", model).group(1)
    return "\n".join([model, f"experiment Trial on {name}", *statements, "end", ""])


@unittest.skipUnless(BROWSER, "no chromium, chromium-browser or google-chrome on PATH")
class ReportTest(Workbench):
    def setUp(self):
        super().setUp()
        self.report = self.folder / "out" / "report.html"

    def run_model(self, source, *options, name="model.gest", status=0):
        self.write(name, source)
        self.gest("run", name, "--out", "out", *options, status=status, stdout=subprocess.DEVNULL)

    def ask(self, **questions):
        """Evaluates JavaScript expressions in the report, away from the files that were beside it."""
        fields = ", ".join(f"{name}: {expression}" for name, expression in questions.items())
        probe = PROBE.replace("QUESTIONS", fields).encode()
        page = self.write("probe.html", self.report.read_bytes() + probe)
        command = [BROWSER, *BROWSER_OPTIONS, f"--user-data-dir={self.folder / 'profile'}"]
        if os.geteuid() == 0:
            command.append("--no-sandbox")
        result = call(*command, "--dump-dom", page.as_uri(), status=None)
        found = re.search(r"<output>(.*)</output>", result.stdout, re.DOTALL)
        self.assertIsNotNone(found, result.stderr)
        answers = json.loads(html.unescape(found.group(1)))
        self.assertNotIn("error", answers)
        return answers

    def test_a_trajectory_has_charts_events_and_bands(self):
        self.run_model(experiment(BALL, "run to 5", "observe h, v, rising every 0.01"))
        page = self.ask(
            charts="visible('svg').map((chart) => chart.ariaLabel)",
            marks="count('svg[aria-label=h] .event')",
            start="hover('svg[aria-label=h] .line', 0, 0)",
            bounce="hover('svg[aria-label=h] .event')",
            band="hover('svg[aria-label=rising] rect')",
            outside="all('[src], link').length + performance.getEntriesByType('resource').length",
        )
        self.assertEqual(page["charts"], ["h", "v", "rising", "Events"])
        self.assertEqual(page["marks"], 3)
        self.assertEqual(page["start"], "time = 0\nh = 10")
        self.assertEqual(page["bounce"], "bounce\ntime 1.427843")
        self.assertEqual(page["band"], "false\ntime 0 to 1.43")
        self.assertEqual(page["outside"], 0)

    def test_a_sweep_is_a_family_of_curves(self):
        self.run_model(
            experiment(DECAY, "sweep k in [1, 2, 3]", "run to 1", "observe x every 0.1", "measure last = x")
        )
        page = self.ask(
            curves="count('#trajectory .series .line')",
            keys="texts('#trajectory .key')",
            end="hover('#trajectory .series:last-of-type .line', 1, 1)",
            dots="count('#sweep .dot')",
            first="hover('#sweep .dot')",
        )
        self.assertEqual(page["curves"], 3)
        self.assertEqual(page["keys"], ["k = 1", "k = 2", "k = 3"])
        self.assertRegex(page["end"], r"^k = 3\ntime = 1\nx = 0\.04978")
        self.assertEqual(page["dots"], 3)
        self.assertRegex(page["first"], r"^k = 1\nlast = 0\.3678")

    def test_replications_are_bands_and_histograms(self):
        statements = ["run to 500", "observe waiting = length(line) every 5", "measure wait = mean(waits)"]
        self.run_model(experiment(QUEUE, "replicate 50", *statements), "--seed", "4321")
        page = self.ask(
            bands="count('#trajectory .band')",
            mean="hover('#trajectory .series .line')",
            bars="all('.histogram rect').map((bar) => parseInt(bar.dataset.tip.split('\\n')[1]))",
            facts="texts('#reproduce dd')",
        )
        self.assertEqual(page["bands"], 3)
        self.assertRegex(page["mean"], r"(?s)^time = \d+\nmean = .*\nmax = \d+$")
        self.assertEqual(sum(page["bars"]), 50)
        self.assertIn("4321", page["facts"])
        self.assertIn("--seed 4321", page["facts"][0])

    def test_a_replicated_sweep_has_confidence_intervals(self):
        statements = ["sweep gap in [10, 15, 20]", "replicate 10", "run to 500", "measure wait = mean(waits)"]
        self.run_model(experiment(QUEUE, *statements))
        page = self.ask(intervals="count('#sweep .interval')", first="hover('#sweep .dot')")
        self.assertEqual(page["intervals"], 3)
        self.assertRegex(page["first"], r"^gap = 10\nmean = .*\nci_low = .*\nci_high = ")

    def test_a_fit_lies_under_its_observations(self):
        rows = [f"{time},{math.exp(-0.5 * time):.6f}\n" for time in range(1, 7)]
        self.write("seen.csv", "t,x\n" + "".join(rows))
        comparison = 'compare x with read("seen.csv", "t", "x")'
        self.run_model(experiment(DECAY, "run to 6", "observe x every 0.1", comparison, "fit k in 0.1 to 10"))
        page = self.ask(
            rings="count('circle.ring')",
            on_curve="all('circle.ring').every((ring) => all('.series .line')[0].isPointInStroke("
            "new DOMPoint(ring.cx.baseVal.value, ring.cy.baseVal.value)))",
            estimate="texts('#fit-table td')",
        )
        self.assertEqual(page["rings"], 6)
        self.assertTrue(page["on_curve"])
        self.assertAlmostEqual(float(page["estimate"][1]), 0.5, places=3)

    def test_elasticities_are_bars(self):
        self.run_model(experiment(DECAY, "run to 2", "measure last = x", "sensitivity k, x"))
        page = self.ask(bars="count('#sensitivity rect')", strongest="hover('#sensitivity rect')")
        self.assertEqual(page["bars"], 2)
        self.assertRegex(page["strongest"], r"^k\nelasticity -(2|1\.999)")

    def test_a_long_run_stays_small_and_keeps_its_peak(self):
        spike = "observe y = if abs(time - 765432) < 0.5 then 99 else sin(time) every 1"
        self.run_model(experiment(DECAY, "set k = 0", "run to 1000000", spike))
        page = self.ask(peak="hover('.series .line', 0.765432, 0)", link="texts('#trajectory-table a')")
        self.assertEqual(page["peak"], "time = 765432\ny = 99")
        self.assertEqual(page["link"], ["trajectory.csv"])
        self.assertLess(self.report.stat().st_size, 200_000)

    def test_a_failed_run_is_reported(self):
        blowing_up = DECAY.replace("-k*x", "k*x^2")
        statements = ["sweep k in [-1, 1]", "run to 2", "observe x every 0.1"]
        self.run_model(experiment(blowing_up, *statements), status=3)
        page = self.ask(notes="count('.note')", curves="count('.series .line')")
        self.assertGreater(page["notes"], 0)
        self.assertEqual(page["curves"], 2)

    def test_the_users_text_stays_text(self):
        comment = "# </pre><script>document.title = 'changed'</script><u>Größe &amp; θ</u>"
        source = experiment(DECAY, comment, "run to 1", "observe x every 0.5", "at 0.5 then end")
        name = "<u>\"a\" & b.gest"
        self.run_model(source, name=name)
        page = self.ask(
            title="document.title",
            underlined="all('u').length",
            source="all('.source')[0].textContent",
            event="hover('svg .event')",
        )
        self.assertEqual(page["title"], "Trial on Decay")
        self.assertEqual(page["underlined"], 0)
        self.assertEqual(page["source"], source)
        self.assertIn(name, page["event"])
