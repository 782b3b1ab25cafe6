"""The hardware, and the versions of all that is measured."""

import os
import platform
import re
from collections.abc import Iterator
from pathlib import Path

from harness.jobs import Failure, Job, Word, run
from harness.programs import C_COMPILER, CPP_COMPILER, GEST, PEER_FLAGS, PEER_PYTHON


def processor_fact(name: str) -> str:
    path = Path("/proc/cpuinfo")
    found = re.search(rf"^{name}\s*: (.*)", path.read_text() if path.exists() else "", re.MULTILINE)
    return found[1] if found else ""


def vector_unit() -> str:
    flags = processor_fact("flags").split()
    return "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else "neither AVX2 nor AVX-512"


def core_count() -> int:
    return len(os.sched_getaffinity(0))


def output_lines(*command: Word) -> list[str]:
    try:
        return run(Job(command)).output.strip().splitlines()
    except (Failure, OSError):
        return ["(not found)"]


def header_version(header: str, macro: str) -> str:
    lines = output_lines(*CPP_COMPILER, "-E", "-dM", "-x", "c++", "-include", header, os.devnull)
    values = [line.split()[2] for line in lines if line.startswith(f"#define {macro} ")]
    return values[0].strip('"').replace("_", ".") if values else "(not found)"


def module_version(name: str) -> str:
    return output_lines(PEER_PYTHON, "-c", f"import {name}; print({name}.__version__)")[0]


def library_versions() -> Iterator[str]:
    systemc_parts = (f"SC_VERSION_{part}" for part in ("MAJOR", "MINOR", "PATCH"))
    yield "Boost " + header_version("boost/version.hpp", "BOOST_LIB_VERSION")
    yield "SUNDIALS " + header_version("sundials/sundials_config.h", "SUNDIALS_VERSION")
    yield "SystemC " + ".".join(header_version("sysc/kernel/sc_ver.h", part) for part in systemc_parts)
    yield output_lines(PEER_PYTHON, "--version")[0]
    yield "SimPy " + module_version("simpy")
    yield "SciPy " + module_version("scipy")
    yield output_lines("mpirun", "--version")[0]


def describe() -> Iterator[str]:
    processor = processor_fact("model name") or platform.machine()
    gigabytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    compilers = (output_lines(*compiler, "--version")[0] for compiler in (C_COMPILER, CPP_COMPILER))
    yield f"- Hardware: {processor}, {core_count()} cores, {vector_unit()}, {gigabytes:.0f} GB"
    yield f"- System: {platform.system()} {platform.release()}, {' '.join(platform.libc_ver())}"
    yield f"- Gest: {output_lines(GEST, '--version')[0]}"
    yield f"- Compilers: {', '.join(compilers)}; peers built `{' '.join(PEER_FLAGS)}`"
    yield f"- Peers: {', '.join(library_versions())}"
