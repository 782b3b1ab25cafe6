"""Sweeps in vector lanes, on threads and on MPI ranks. Gest's times include writing the table."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean, median

from harness.answers import differences, require, require_answers, require_near
from harness.jobs import Failure, Job, Outcome, Unavailable, race, run, typical_round
from harness.machine import core_count, vector_unit
from harness.precision import Solver, as_it_is, decades, seconds_at_error
from harness.programs import GEST, in_lanes, model, model_source, peer, scalar
from harness.references import ball_state, linspace, pendulum_angle
from harness.table import Line, speed

RUNS = 100_000
SAMPLE_RUNS = 2_000
MEAN_FINAL_Z = 9.514397  # by Taylor's series to order 16, in steps of 1/40
# A job of a tenth of a second needs more tries to find a quiet moment.
SHORT_JOB_ROUNDS = 15

# The ranks talk through this machine's shared memory and loopback alone.
MPI_ENVIRONMENT = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo"}
# Open MPI is not to be run by root, so root starts it as the user nobody.
AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env", "-C", "/", "HOME=/"]


def check_lorenz(outcome: Outcome) -> None:
    require(outcome, len(outcome.answers) == RUNS, f"there are {len(outcome.answers)} rows")
    require_near(outcome, fmean(outcome.answers), MEAN_FINAL_Z, 1e-5)


def compare_with_odeint(unit: str, *flags: str) -> Line:
    """Odeint is brought to the error that Gest achieves at 1e-8. That is the median over a coarser sweep,
    since the few runs that pass near a saddle would decide a mean."""

    def odeint_job(tolerance: float, runs: int = RUNS) -> Job:
        return Job([peer("odeint_sweep.cpp", *flags), tolerance, runs])

    expected = run(odeint_job(1e-14, SAMPLE_RUNS)).answers

    def error_of(job: Job) -> float:
        return median(differences(run(job), expected))

    goal = error_of(in_lanes(model("lorenz-sweep", *flags, runs=SAMPLE_RUNS)))
    gest = as_it_is(in_lanes(model("lorenz-sweep", *flags)), goal)
    odeint = Solver(decades(12), lambda tolerance: error_of(odeint_job(tolerance, SAMPLE_RUNS)), odeint_job)
    gest.check = odeint.check = check_lorenz
    gest_time, peer_time = seconds_at_error(goal, gest, odeint, rounds=3)
    subject = f"100,000 Lorenz runs on one thread with {unit}, error {goal:.0e}, against Odeint's dopri5"
    return speed(subject, gest_time, peer_time, at_least={"AVX-512": 7, "AVX2": 4}.get(unit))


def sweep() -> Iterator[Line]:
    yield compare_with_odeint(vector_unit())
    if vector_unit() == "AVX-512":
        yield compare_with_odeint("AVX2", "-mno-avx512f")


def compare_lanes(name: str, subject: str, expected: Sequence[float]) -> Line:
    wide, narrow = race(in_lanes(model(name)), scalar(model(name)), rounds=SHORT_JOB_ROUNDS)
    for outcome in (wide, narrow):
        require_answers(outcome, expected, 1e-3)
    return speed(f"{subject} in lanes, against the scalar path", wide.seconds, narrow.seconds, at_least=2.5)


def compare_draws() -> Line:
    wide, narrow = race(in_lanes(model("walk")), scalar(model("walk")))
    require(wide, wide.output == narrow.output, "lanes draw other numbers")
    mean_square = 1 / (1 - 0.9**2)
    require_near(wide, wide.answers[0], mean_square, 4 * mean_square * (2 / 20_000)**0.5)
    return speed("20,000 random walks in lanes, against the scalar path", wide.seconds, narrow.seconds)


def lanes() -> Iterator[Line]:
    heights = [ball_state(height, 0.9, 10)[0] for height in linspace(5, 15, 20_000)]
    yield compare_lanes("ball-sweep", "20,000 balls with air drag", heights)
    angles = [pendulum_angle(angle, 10) for angle in linspace(0.1, 3, 10_000)]
    yield compare_lanes("pendulum-sweep", "10,000 pendulums", angles)
    yield compare_draws()


def compare_workers(workers: str, two_job: Job, one_job: Job, remark: str = "") -> Line:
    if core_count() < 2:
        raise Unavailable("there is only one core")
    two, one = typical_round(two_job, one_job, SHORT_JOB_ROUNDS)
    check_lorenz(one)
    require(two, two.output == one.output, f"the table depends on the number of {workers}")
    subject = f"100,000 Lorenz runs on two {workers}, against one{remark}"
    return speed(subject, two.seconds, one.seconds, at_least=1.8)


def threads() -> Iterator[Line]:
    executable = model("lorenz-sweep")
    yield compare_workers("threads", in_lanes(executable, threads=2), in_lanes(executable))


def on_ranks(count: int, job: Job) -> Job:
    launcher = [*AS_NOBODY, "mpirun"] if os.geteuid() == 0 else ["mpirun"]
    return Job([*launcher, "-np", count, *job.command], MPI_ENVIRONMENT)


def through_file(count: int, job: Job, path: Path) -> Job:
    """The ranks' standard output is the file, which is shown afterwards."""
    launch = on_ranks(count, Job(["sh", "-c", 'exec "$@" >> "$0"', path, *job.command]))
    return Job(["sh", "-c", ': > "$0" && "$@" && cat "$0"', path, *launch.command], launch.environment)


def require_mpirun() -> None:
    if shutil.which("mpirun") is None:
        raise Unavailable("there is no mpirun")
    try:
        run(on_ranks(2, Job(["true"])))
    except Failure as failure:
        raise Unavailable(f"mpirun cannot start two ranks\n{failure}") from failure


def ranks() -> Iterator[Line]:
    require_mpirun()
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        executable = Path(folder, "lorenz-sweep")
        run(Job([GEST, "build", model_source("lorenz-sweep"), "--mpi", "-o", executable]))
        job = in_lanes(executable)
        yield compare_workers("MPI ranks", on_ranks(2, job), on_ranks(1, job), "; mpirun passes the table on")
        table = Path(folder, "table.csv")
        table.touch()
        table.chmod(0o666)
        two, one = (through_file(count, job, table) for count in (2, 1))
        yield compare_workers("MPI ranks", two, one, "; rank 0 writes it to a file")
