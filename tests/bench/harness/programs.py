"""Builds the models and the peers, and says how to call them."""

import os
import shlex
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from harness.jobs import FOLDER, Failure, Job, Unavailable, Word, run

HOME = Path(__file__).resolve().parent.parent
MODELS = HOME / "models"
PEERS = HOME / "peers"
RUNTIME = HOME.parent.parent / "runtime"

GEST = Path(os.environ.get("GEST", "gest")).absolute()
C_COMPILER = shlex.split(os.environ.get("CC", "cc"))
CPP_COMPILER = shlex.split(os.environ.get("CXX", "g++"))
PEER_FLAGS = ["-O3", "-march=native"]
# The system's own Python is the one that sees the system's SimPy and SciPy.
PEER_PYTHON = os.environ.get("PEER_PYTHON", "/usr/bin/python3")

# Make passes what gest itself links; the defaults are Debian's.
SUNDIALS_CFLAGS = os.environ.get("SUNDIALS_CFLAGS", "-I/usr/include/suitesparse")
SUNDIALS_LIBS = os.environ.get("SUNDIALS_LIBS", "-l:libsundials_sunlinsolklu.a -l:libsundials_cvode.a -lklu")


def model_source(name: str) -> Path:
    return MODELS / f"{name}.gest"


def model_path(name: str, *flags: str, **constants: float) -> Path:
    return FOLDER / "_".join([name, *flags, *(f"{key}{value}" for key, value in constants.items())])


def settings(**constants: float) -> list[str]:
    return [word for key, value in constants.items() for word in ("--set", f"{key}={value}")]


def model_build(name: str, *flags: str, **constants: float) -> Job:
    """The flags are for the C compiler."""
    output = model_path(name, *flags, **constants)
    environment = {"GEST_CFLAGS": " ".join(flags)} if flags else {}
    return Job([GEST, "build", model_source(name), "-o", output, *settings(**constants)], environment)


@cache
def model(name: str, *flags: str, **constants: float) -> Path:
    run(model_build(name, *flags, **constants))
    return model_path(name, *flags, **constants)


def scalar(executable: Path, *options: Word, repeats: int = 1) -> Job:
    """One run at a time, as a peer makes them."""
    replication: list[Word] = ["--replicate", repeats] if repeats > 1 else []
    return Job([executable, "--stats", "--threads", 1, *replication, *options], {"GEST_LANES": "0"}, repeats)


def in_lanes(executable: Path, threads: int = 1) -> Job:
    return Job([executable, "--stats", "--threads", threads])


def peer_path(source: str, flags: Sequence[Word]) -> Path:
    machine_flags = [flag for flag in map(str, flags) if flag.startswith("-m")]
    return FOLDER / "_".join(["peer", Path(source).stem, *machine_flags])


def peer_build(source: str, flags: Sequence[Word] = ()) -> Job:
    compiler = [*CPP_COMPILER, "-std=gnu++17"] if source.endswith(".cpp") else C_COMPILER
    return Job([*compiler, *PEER_FLAGS, PEERS / source, "-o", peer_path(source, flags), *flags, "-lm"])


@cache
def peer(source: str, *flags: Word) -> Path:
    run(peer_build(source, flags))
    return peer_path(source, flags)


def cvode_peer(source: str) -> Path:
    if not SUNDIALS_LIBS:
        raise Unavailable("Gest was configured without SUNDIALS")
    return peer(source, *shlex.split(SUNDIALS_CFLAGS), *shlex.split(SUNDIALS_LIBS))


def python_peer(source: str) -> list[Word]:
    return [PEER_PYTHON, "-B", PEERS / source]


def runtime_library() -> Path:
    """In the build tree or an installation."""
    for path in (GEST.parent / "libgest.a", GEST.parent.parent / "lib" / "libgest.a"):
        if path.exists():
            return path
    raise Failure(f"there is no libgest.a beside {GEST}")


def with_peak_memory(job: Job) -> Job:
    """The same job, which then gives the statistic 'bytes'."""
    return Job([peer("peak_memory.c"), *job.command], job.environment, job.repeats)
