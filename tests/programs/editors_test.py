"""The editors know the compiler's words, and bash completes what gest takes."""

import json
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import SECONDS
from workbench import Workbench

ROOT = Path(__file__).resolve().parents[2]
EDITORS = ROOT / "editors"
LOOKALIKES = "step′ input[i] run.on time₁ “a # b” 1..limit"


def source(path):
    return (ROOT / path).read_text(encoding="utf-8")


def compiler_keywords():
    return set(re.findall(r"[A-Z]+ \"'([a-z]+)'\"", source("compiler/syntax/parser.y")))


def compiler_functions():
    room = "compiler/analysis/expressions"
    return set(re.findall(r'\{"(\w+)", (?:lower_|reject_)', source(f"{room}/builtins.c"))
               + re.findall(r"\{call_draw_(\w+),", source(f"{room}/draws.c").lower())
               + re.findall(r'"(\w+)", "\w+", IS_FUNCTION', source("compiler/system/operations.def")))


class Highlighting(Workbench):
    def test_vim_has_the_words_of_the_compiler(self):
        def words(groups):
            lines = re.findall(rf"(?m)^syntax keyword gest(?:{groups}) (?:contained )?(.*)",
                               source("editors/vim/syntax/gest.vim"))
            return set(" ".join(lines).split())

        keywords = words("Reserved|Operator|Boolean|Structure|Declaration|Keyword")
        self.assertEqual(keywords, compiler_keywords())
        self.assertEqual(words("Function"), compiler_functions())

    def test_textmate_has_the_words_of_the_compiler(self):
        patterns = json.loads(source("editors/textmate/gest.tmLanguage.json"))["patterns"]

        def words(*scopes):
            lists = [re.match(r"\\b\(([\w|]+)\)", pattern["match"]) for pattern in patterns
                     if pattern["name"].startswith(scopes)]
            return {word for found in lists if found for word in found[1].split("|")}

        self.assertEqual(words("keyword", "storage", "constant"), compiler_keywords())
        self.assertEqual(words("support.function"), compiler_functions())

    def test_textmate_tells_keywords_from_names(self):
        # As in an editor, the earliest match wins, and of equals the first pattern.
        patterns = json.loads(source("editors/textmate/gest.tmLanguage.json"))["patterns"]
        either = "|".join(f"(?P<p{index}>{pattern['match']})" for index, pattern in enumerate(patterns))
        scopes = [(found[0], patterns[int(found.lastgroup[1:])]["name"].split(".")[0])
                  for found in re.finditer(either, LOOKALIKES)]
        self.assertEqual([scope for scope in scopes if scope[0] != "′"], [
            ("on", "variable"), ("time₁", "variable"), ("“a # b”", "string"),
            ("1", "constant"), ("..", "keyword"), ("limit", "keyword")])

    def vim_groups(self, line, columns):
        self.write("a.gest", line + "\n")
        plugin = str(EDITORS / "vim").replace("'", "''")
        report = f"call writefile(map({columns}, " \
                 "{_, column -> synIDattr(synID(1, column, 1), 'name')}), 'groups')"
        subprocess.run(["vim", "-Nes", "-u", "NONE", "-i", "NONE", "--cmd", f"let &rtp .= ',{plugin}'",
                        "--cmd", "set encoding=utf-8", "--cmd", "syntax on", "-c", report, "-c", "quit",
                        "a.gest"],
                       cwd=self.folder, stdin=subprocess.DEVNULL, check=True, timeout=SECONDS)
        return self.read("groups").splitlines()

    @unittest.skipUnless(shutil.which("vim"), "Vim is not installed")
    def test_vim_tells_keywords_from_names(self):
        line = "state step = if time > 1.5e3 then sin(sin) else 0 # end"
        self.assertEqual(self.vim_groups(line, [1, 7, 14, 17, 26, 35, 39, 53]), [
            "gestDeclaration", "", "gestReserved", "gestBuiltin", "gestNumber",
            "gestFunction", "", "gestComment"])
        words = ["step", "run", "input", "on", "time", "#", "limit"]
        columns = [LOOKALIKES.encode().index(word.encode()) + 1 for word in words]
        self.assertEqual(self.vim_groups(LOOKALIKES, columns),
                         ["", "", "", "gestName", "gestName", "gestString", "gestKeyword"])


class Completion(Workbench):
    def complete(self, line):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); ' \
                 '_gest; echo "${COMPREPLY[@]}"'
        done = subprocess.run(["bash", "-c", script, "bash", EDITORS / "bash/gest", *line.split(" ")],
                              cwd=self.folder, capture_output=True, text=True, check=True, timeout=SECONDS)
        return set(done.stdout.split())

    def test_commands_options_and_tables_are_those_of_gest(self):
        usage = self.gest("--help").stdout
        commands = set(re.findall(r"(?m)^  gest ([a-z]+)", usage))
        self.assertEqual(self.complete("gest "), commands | {"--help", "--version"})
        self.assertEqual(self.complete("gest run -"), set(re.findall(r"(?m)^  (--\w+)", usage)))
        for command in commands - {"run"}:
            taken = self.gest(command, "--unheard-of", status=2).stderr.partition("it takes")[2]
            self.assertEqual(self.complete(f"gest {command} -"), set(re.findall(r"--?\w+", taken)), command)
        tables = set(re.findall(r"\w+", re.search(r"--table NAME +print (.*)", usage)[1])) - {"or"}
        self.assertEqual(self.complete("gest run --table "), tables)
        self.assertEqual(self.complete("gest run --table = "), tables)

    def test_files_and_the_names_in_them(self):
        self.write("tank.gest", self.gest("new", "coupled", "Tanks").stdout)
        self.write("tank.csv", "")
        self.assertEqual(self.complete("gest run ta"), {"tank.gest"})
        self.assertEqual(self.complete("gest run --set k = 2 --quiet tank.gest "), {"Trial"})
        self.assertEqual(self.complete("gest explain tank.gest "), {"Store", "Tanks"})
        self.assertEqual(self.complete("gest new co"), {"continuous", "coupled"})
