"""A request to stop is heard within an event or a tick, however much work each of those is.

Each model would take hours over a million of them, so only a hang can fail this."""

import signal
import subprocess
from pathlib import Path

from support import SECONDS
from workbench import SharedFolder

MODELS = """
function toil(x) = sum(sin(x + i) for i in 1..1000000)

event model Eventful
  state total = 0
  event Toil
    total := toil(total)
    schedule Toil after 1
  end
  initial
    schedule Toil after 1
  end
end

discrete model Ticking
  parameter k = 0
  state total = k
  transition every 1
    next total = toil(total)
end

experiment Events on Eventful
  run to 1e9
  measure last = total
end

experiment Ticks on Ticking
  run to 1e9
  measure last = total
end

experiment Swept on Ticking
  sweep k in linspace(1, 16, 16)
  run to 1e9
  measure last = total
end
"""


def wait_until_at_work(process):
    """Until it has had a tenth of a second of the processor, which is long after its start."""
    while process.poll() is None:
        fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
        if int(fields[11]) >= 10:
            return
        try:
            process.wait(0.02)
        except subprocess.TimeoutExpired:
            pass


class Interruption(SharedFolder):
    def test_every_hot_loop_stops(self):
        program = self.build(MODELS)
        for experiment in ["Events", "Ticks", "Swept"]:
            with self.subTest(experiment), subprocess.Popen([program, experiment], stdout=subprocess.DEVNULL,
                                                            stderr=subprocess.PIPE, text=True) as process:
                try:
                    wait_until_at_work(process)
                    process.send_signal(signal.SIGINT)
                    self.assertIn("interrupted", process.communicate(timeout=SECONDS)[1])
                finally:
                    process.kill()
                self.assertEqual(process.returncode, 3)
