"""The listings in the documentation pass `gest check`, and its links lead somewhere.

A listing fenced as `gest` is a whole file. One fenced as `gest continued` is checked together with the
listings that it follows. Anything less, or wrong on purpose, is fenced as `text`.
"""

import re
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import GEST, ROOT, call

PATTERNS = ["README.md", "doc/*.md", "examples/*.md", "lang-spec/*.md"]
PAGES = {page: page.read_text("utf-8") for pattern in PATTERNS for page in sorted(ROOT.glob(pattern))}

FENCE = re.compile(r"^ *```(?P<label>[^\n]*)\n(?P<body>.*?)^ *```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!\w+:)(?P<path>[^)#\s]*)#?(?P<anchor>[^)\s]*)\)")


def find_listings():
    """Yields each listing's place, and the file that it stands for."""
    for page, text in PAGES.items():
        source = ""
        for fence in FENCE.finditer(text):
            words = fence["label"].split()
            if words[:1] == ["gest"]:
                source = (source if "continued" in words else "") + fence["body"]
                line = text.count("\n", 0, fence.start()) + 1
                yield f"{page.relative_to(ROOT)}:{line}", source


def check(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "listing.gest").write_text(source, encoding="utf-8")
        return call(GEST, "check", "listing.gest", status=None, cwd=folder)


def find_anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Documentation(unittest.TestCase):
    def test_every_listing_checks(self):
        listings = dict(find_listings())
        self.assertTrue(listings)
        with ThreadPoolExecutor() as pool:
            for place, done in zip(listings, pool.map(check, listings.values())):
                with self.subTest(place):
                    self.assertEqual(done.returncode, 0, done.stderr)

    def test_every_relative_link_leads_to_a_file_and_heading(self):
        for page, text in PAGES.items():
            prose = re.sub(r"`[^`]*`", "", FENCE.sub("", text))
            for link in LINK.finditer(prose):
                with self.subTest(page=str(page.relative_to(ROOT)), link=link[0]):
                    target = page.parent / link["path"] if link["path"] else page
                    self.assertTrue(target.exists())
                    if link["anchor"]:
                        self.assertIn(link["anchor"], find_anchors(target))
