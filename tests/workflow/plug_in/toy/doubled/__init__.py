"""An analysis in a folder, with its own table and a further file."""

from typing import Literal

from lockdownlab.config.study import Analysis
from lockdownlab.config.task import Reference


class Doubled(Analysis):
    """Twice a problem's first decision."""

    method: Literal["doubled"]
    problem: str

    def needs(self):
        yield Reference("problems", self.problem)

    def exports(self, name):
        return ["doubled.json"]
