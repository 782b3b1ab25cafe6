"""Source files as editors save them, and text in them that must stay text."""

import codecs
import unicodedata

from shared_models import RAMP
from support import call, column
from workbench import Workbench

# The size is 1 + 2 t.
CLEAN = """# Füllstand, in µl
continuous model Gefäß
  state Größe = 1
  derivative
    Größe' = 3*2 - 8/2
end

experiment Versuch on Gefäß
  run to 2
  measure Größe_am_Ende = Größe
  expect Größe >= 4 and Größe <= 6 and Größe != 0
end
"""

FORMS = {
    "UTF-8 with a mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 LE with a mark": codecs.BOM_UTF16_LE + CLEAN.encode("utf-16-le"),
    "UTF-16 BE with a mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 LE": CLEAN.encode("utf-16-le"),
    "UTF-16 BE": CLEAN.encode("utf-16-be"),
    "UTF-16 with CRLF": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Windows-1252 from a word processor": CLEAN.translate(str.maketrans("'-* ", "’–×\xa0")).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no final line feed": CLEAN.rstrip(),
    "tabs": CLEAN.replace(" ", "\t"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "signs from a paper": CLEAN.translate(str.maketrans("'-*/ ", "′−·÷\u2009")),
    "comparisons from a paper": CLEAN.replace(">=", "≥").replace("<=", "≤").replace("!=", "≠"),
}

# Each would end a string, a comment or a line of C, or mean something to printf or to a shell.
AWKWARD = ["*/ oops /*", "%s%n%s", "$(touch made) `touch made`; touch made", "??/", "\\"]


class Encodings(Workbench):
    def test_every_form_gives_the_clean_files_program_or_else_its_answer(self):
        self.write("model.gest", CLEAN)
        self.assertAlmostEqual(float(column(self.gest("run", "model.gest").stdout, "Größe_am_Ende")[0]), 5)
        clean = self.gest("emit", "model.gest").stdout
        for name, contents in FORMS.items():
            with self.subTest(name):
                self.write("model.gest", contents)
                if self.gest("emit", "model.gest").stdout != clean:
                    done = self.gest("run", "model.gest")
                    self.assertAlmostEqual(float(column(done.stdout, "Größe_am_Ende")[0]), 5)
                    self.assertEqual(done.stderr, "")

    def test_an_error_has_the_same_place_in_every_encoding(self):
        faulty = CLEAN.replace("3*2", "Größe*unknown")
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "cp1252"]:
            with self.subTest(encoding):
                self.write("model.gest", faulty.replace("\n", "\r\n").encode(encoding))
                self.assertIn("model.gest:5:20: error", self.gest("check", "model.gest", status=1).stderr)

    def test_what_is_not_text_is_refused(self):
        self.write("model.gest", b"PK\x03\x04\x14\x00\x00\x00\x08\x00" + bytes(range(256)))
        self.assertIn("text", self.gest("check", "model.gest", status=1).stderr)


class TextStaysText(Workbench):
    def tearDown(self):
        self.assertFalse((self.folder / "made").exists())

    def test_comments(self):
        commented = "".join(f"{line} # {' '.join(AWKWARD)}\n" for line in RAMP.splitlines())
        self.assert_ramp(self.gest("run", self.write("ramp.gest", commented)))

    def test_the_names_of_files_and_folders(self):
        name = "é \"' \n#error\n" + " ".join(AWKWARD)
        self.assert_ramp(self.gest("run", self.write(f"{name}/{name}", RAMP)))

    def test_an_executable_whose_name_looks_like_an_option(self):
        self.write("ramp.gest", RAMP)
        for name in ["-Wl,--version", "@ramp.gest"]:
            with self.subTest(name):
                self.gest("build", "ramp.gest", "-o", name)
                self.assert_ramp(call(self.folder / name))

    def test_strings(self):
        text = " ".join(AWKWARD) + " ."
        self.write(f"{text}csv", f'time,"{text}"\n0,0\n3,6\n')
        source = RAMP.replace("observe level", f'table seen = read("{text}csv", "time", "{text}")\n'
                                               "  observe level = seen(time)")
        self.assert_ramp(self.gest("run", self.write("ramp.gest", source)))

    def test_names_that_mean_something_in_c(self):
        names = ["__LINE__", "_Pragma", "__attribute__", "asm", "errno", "NULL", "linux", "main", "run_",
                 "gest_run", "GEST_INLINE", "return", "M_PI", "stdout", "INT64_MAX", "θ", "u03b8", "_", "__"]
        lines = ["continuous model __FILE__",
                 *(f"state {name} = {index}" for index, name in enumerate(names)),
                 "derivative", *(f"{name}' = 1" for name in names), "end",
                 "experiment __func__ on __FILE__", "run to 1", f"observe {', '.join(names)} at 1", "end"]
        output = self.gest("run", self.write("names.gest", "\n".join(lines))).stdout
        for index, name in enumerate(names):
            self.assertAlmostEqual(float(column(output, name)[0]), index + 1)
