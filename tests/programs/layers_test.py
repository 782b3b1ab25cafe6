"""The check of layers in `make lint`, on small trees of its own."""

import sys

from support import ROOT, call
from workbench import Workbench

LAYERED = {
    "compiler/top/main.c": '#include "top/room/room.h"\n#include "io/file.h"\n#include <stdio.h>\n',
    "compiler/top/top.h": "",
    "compiler/top/room/room.h": '#include "syntax/parser.h"\n',
    "compiler/syntax/parser.y": '// #include "top/top.h"\n',
    "runtime/io/file.h": '#include "gest/internal/io/inlined.h"\n#include "gest/internal/base/base.h"\n',
    "runtime/include/gest/internal/io/inlined.h": '#include "io/file.h"\n',
    "runtime/include/gest/internal/base/base.h": "",
}


class Layers(Workbench):
    def check(self, changes, status):
        for name, text in (LAYERED | changes).items():
            self.write(name, text)
        return call(sys.executable, ROOT / "tests" / "layers.py", self.folder, status=status).stderr

    def test_layers_pass(self):
        self.assertEqual(self.check({}, 0), "")

    def test_an_indirect_circle_is_named_with_an_include_for_each_edge(self):
        message = self.check({"compiler/syntax/lexer.re": '\n#include "top/top.h"\n'}, 1)
        self.assertEqual(message.splitlines(), [
            "layers.py: these folders include each other: "
            "compiler/syntax -> compiler/top -> compiler/top/room -> compiler/syntax",
            '  compiler/syntax/lexer.re:2: #include "top/top.h"',
            '  compiler/top/main.c:1: #include "top/room/room.h"',
            '  compiler/top/room/room.h:1: #include "syntax/parser.h"'])

    def test_a_relative_include_counts(self):
        self.assertIn("compiler/top -> compiler/top/room -> compiler/top",
                      self.check({"compiler/top/room/room.c": '#include "../top.h"\n'}, 1))

    def test_inlined_headers_count_as_their_part(self):
        self.assertIn("runtime/base -> runtime/io -> runtime/base",
                      self.check({"runtime/base/base.c": "#include <gest/internal/io/inlined.h>\n"}, 1))

    def test_the_runtime_may_not_include_the_compiler(self):
        self.assertIn("the runtime includes the compiler: runtime/ode -> compiler/top",
                      self.check({"runtime/ode/step.c": '#include "top/top.h"\n'}, 1))

    def test_a_folder_without_sources_does_not_pass(self):
        call(sys.executable, ROOT / "tests" / "layers.py", self.folder, status=1)
