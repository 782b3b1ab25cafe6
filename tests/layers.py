#!/usr/bin/env python3
"""Checks that no two folders include each other, however indirectly, and that the runtime does not include
the compiler: layers.py ROOT"""

import os
import re
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path

SEARCH_PATH = ["compiler", "runtime", "runtime/include"]
SOURCE_SUFFIXES = [".c", ".h", ".y", ".re"]
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)[>"]')

# For each folder, those that it includes, each with the first line that does so.
Graph = dict[str, dict[str, str]]


def folder_of(path: Path, root: Path) -> str:
    """A part's inlined headers count as the part itself."""
    folder = Path(os.path.relpath(path.parent, root)).as_posix()
    return folder.replace("runtime/include/gest/internal/", "runtime/", 1)


def is_source_or_generated(path: Path) -> bool:
    """parser.h is made from parser.y, and page.css.inc from page.css."""
    sources = [path, path.with_suffix(".y"), path.with_suffix(".re"), path.with_suffix("")]
    return any(source.is_file() for source in sources)


def find_header(name: str, beside: list[Path], root: Path) -> Path | None:
    candidates = (folder / name for folder in beside + [root / folder for folder in SEARCH_PATH])
    return next((path for path in candidates if is_source_or_generated(path)), None)


def list_includes(source: Path, root: Path) -> Iterator[tuple[Path, str]]:
    """The project's own headers, each with the line that includes it."""
    for number, line in enumerate(source.read_text(encoding="utf-8").split("\n"), 1):
        if match := INCLUDE.match(line):
            header = find_header(match[2], [source.parent] if match[1] == '"' else [], root)
            if header is not None:
                yield header, f"{source.relative_to(root)}:{number}: {match[0].strip()}"


def read_graph(root: Path) -> Graph:
    graph: Graph = {}
    for source in sorted([*root.glob("compiler/**/*"), *root.glob("runtime/**/*")]):
        if source.suffix in SOURCE_SUFFIXES:
            folder = folder_of(source, root)
            for header, line in list_includes(source, root):
                if folder_of(header, root) != folder:
                    graph.setdefault(folder, {}).setdefault(folder_of(header, root), line)
    return graph


def shortest_circle(graph: Graph, start: str) -> list[str]:
    """The folders from `start` back to it, or none."""
    ways = deque([[start]])
    reached = set()
    while ways:
        way = ways.popleft()
        for folder in graph.get(way[-1], {}):
            if folder == start:
                return way + [start]
            if folder not in reached:
                reached.add(folder)
                ways.append(way + [folder])
    return []


def find_circles(graph: Graph) -> Iterator[str]:
    """Every folder that is in a circle is named in one."""
    named: set[str] = set()
    for start in graph:
        if start not in named and (circle := shortest_circle(graph, start)):
            named.update(circle)
            lines = [graph[folder][following] for folder, following in zip(circle, circle[1:])]
            yield "\n  ".join([f"these folders include each other: {' -> '.join(circle)}", *lines])


def find_uses_of_compiler(graph: Graph) -> Iterator[str]:
    for folder, included in graph.items():
        for other, line in included.items():
            if folder.startswith("runtime") and other.startswith("compiler"):
                yield f"the runtime includes the compiler: {folder} -> {other}\n  {line}"


def main() -> int:
    graph = read_graph(Path(sys.argv[1])) if len(sys.argv) == 2 else {}
    if not graph:
        sys.exit("layers.py: give the folder that holds compiler/ and runtime/")
    faults = [*find_circles(graph), *find_uses_of_compiler(graph)]
    for fault in faults:
        print(f"layers.py: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
