"""The names by which the tests of `gest explain` and of the editors know the workbench."""

from support import SECONDS
from workbench import Workbench as InFolder

__all__ = ["SECONDS", "InFolder"]
