"""A run that is saved and resumed must equal the unbroken run; a file that does not fit must be refused."""

import math
import signal
import subprocess

from support import call, read_rows
from workbench import SharedFolder

MODELS = """
type Job = (size: real, due: real)

event model Shop
  parameter gap = 1
  resource machine = 2
  queue jobs of Job by due
  tally stays
  state done = 0, lost = 0, alarm: handle, worker: handle

  event Arrival(size)
    put Job(size, time + uniform(0, 9)) in jobs
    start Rush(uniform_integer(0, 2)) after normal(3, 0.1)
    cancel alarm
    alarm := schedule Idle after 2
    schedule Arrival(gamma(2, 0.3)) after exponential(gap)
  end
  event Idle
    interrupt worker
  end
  process Worker
    loop
      let job = take(jobs)
      acquire machine
      for half in 1..2 do
        hold job.size/2 on interrupt
          lost := lost + remaining
        end
      end
      release machine
      done := done + 1
    end
  end
  process Rush(rank)
    let arrived = time
    acquire machine priority rank preempt within 1 otherwise exit end
    hold exponential(1)
    release machine
    let mark = done + 1
    wait until done >= mark
    record time - arrived in stays
  end
  initial
    worker := start Worker
    schedule Arrival(1)
  end
end

experiment Queueing on Shop
  warmup 20
  run to 100
  observe done, lost, line = length(jobs) every 2.5
  measure stay = mean(stays), late = quantile(stays, 0.9), used = average(busy(machine)), idle = count(Idle)
end

discrete multimodel Walk
  input push = 0
  state x = 0
  submodel Up
    transition every 0.3
      next x = x + push + normal(1, 1) - delay(x, 0.9)/10
    update
      when x rises to 5 as turn then switch to Down end
  end
  submodel Down
    transition every 0.7
      next x = x - poisson(2)
    update
      when x < 0 as turn then switch to Up end
  end
end

experiment Stepping on Walk
  input push = [0, 1, -1, 2] every 20
  run to 100
  observe x, active every 2.5
  measure turns = count(turn), top = maximum(x)
end

model Heater
  parameter power = 2
  state heat = 0, on = true
  port cycled
  derivative
    heat' = (if on then power else 0) - delay(heat, 0.2)/2
  process Thermostat
    loop
      wait until heat >= 2
      on := false
      wait until heat <= 1
      on := true
      send cycled
    end
  end
  initial
    start Thermostat
  end
end

event model Counter
  event Note
  end
end

coupled model House
  component room = [Heater(power = 1 + i) for i in 1..2], counter = Counter
  coupling
    for i in 1..2 do
      room[i].cycled -> counter.Note after 4
    end
end

experiment Heating on House
  tolerance 1e-10
  run to 100
  observe heat = room[2].heat every 2.5
  measure notes = count(counter.Note), warmth = average(room[1].heat)
end

continuous model Decay
  parameter k = 1
  state x = 1
  derivative
    x' = -k*x
end

experiment Decaying on Decay
  tolerance 1e-10
  run to 2
  measure left = x, area = integral(x)
end
"""


class Checkpoints(SharedFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.program = cls.build(MODELS)
        cls.saved = cls.folder / "saved.run"

    def rows(self, *arguments):
        return read_rows(call(self.program, *arguments).stdout)

    def rows_in_stages(self, experiment, table, pauses):
        """The rows of each stage of a run that is saved and resumed at the pauses."""
        stages, resume = [], []
        for end in [*pauses, "100"]:
            stages.append(self.rows(experiment, "--table", table, "--to", end, "--save", self.saved, *resume))
            resume = ["--resume", self.saved]
        return stages

    def assert_close(self, found, wanted, tolerance):
        self.assertTrue(wanted)
        self.assertEqual(len(found), len(wanted))
        for found_row, wanted_row in zip(found, wanted):
            self.assertEqual(list(found_row), list(wanted_row))
            for name, wanted_cell in wanted_row.items():
                if found_row[name] != wanted_cell:
                    self.assertLess(abs(float(found_row[name]) - float(wanted_cell)), tolerance, wanted_row)

    def assert_resumes(self, experiment, tolerance):
        pauses = ["0", "7.3", "20", "21", "63.77"]
        for table in ["trajectory", "events", "measures"]:
            with self.subTest(table):
                stages = self.rows_in_stages(experiment, table, pauses)
                found = stages[-1] if table == "measures" else sum(stages, [])
                self.assert_close(found, self.rows(experiment, "--table", table), tolerance)

    def assert_refused(self, experiment):
        done = call(self.program, experiment, "--resume", self.saved, status=1)
        self.assertIn(self.saved.name, done.stderr)

    def test_events_and_processes_resume_exactly(self):
        self.assert_resumes("Queueing", 0)

    def test_a_discrete_multimodel_resumes_exactly(self):
        self.assert_resumes("Stepping", 0)

    def test_a_hybrid_plant_resumes_within_tolerance(self):
        self.assert_resumes("Heating", 1e-5)

    def test_a_parameter_changes_from_the_pause_on(self):
        self.rows("Decaying", "--to", "1", "--save", self.saved)
        found = self.rows("Decaying", "--resume", self.saved, "--set", "k=3")
        area = 1 - math.exp(-1) + (math.exp(-1) - math.exp(-4)) / 3
        self.assert_close(found, [{"left": math.exp(-4), "area": area}], 1e-8)

    def test_a_file_of_another_model_is_refused(self):
        self.rows("Decaying", "--save", self.saved)
        self.assert_refused("Queueing")

    def test_a_damaged_file_is_refused(self):
        self.rows("Queueing", "--to", "50", "--save", self.saved)
        whole = self.saved.read_bytes()
        for place in [0, 9, 17, 40, len(whole) // 2, len(whole) - 1]:
            flipped = whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1:]
            for damaged in [whole[:place], flipped]:
                self.saved.write_bytes(damaged)
                self.assert_refused("Queueing")

    def test_an_interrupted_run_keeps_its_rows_and_resumes(self):
        options = ["Queueing", "--table", "trajectory"]
        command = [self.program, *options, "--pace", "2", "--save", self.saved]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as run:
            early = run.stdout.readline() + run.stdout.readline()
            run.send_signal(signal.SIGINT)
            before = read_rows(early + run.stdout.read())
        after = self.rows(*options, "--resume", self.saved)
        self.assertTrue(after, "the run was not interrupted")
        self.assertEqual(before + after, self.rows(*options))
