"""Small models and studies, written as YAML."""

from pathlib import Path

from ruamel.yaml import YAML

from lockdownlab import Study
from lockdownlab.config.basis import Solver
from lockdownlab.config.clock import Clock
from lockdownlab.config.model import Model
from lockdownlab.config.project import BUNDLE, Project
from lockdownlab.config.yaml_file import plain, read_yaml
from lockdownlab.model.simulator import Simulator


def settings(text):
    return plain(YAML(typ="safe").load(text))


def simulator(text, **solver):
    return Simulator.of(Model.parse(settings(text)), Clock(), Solver(**solver))


def bundled(model, first_day=0, **solver):
    parsed = Model.parse(read_yaml(BUNDLE / f"config/models/{model}.yaml"))
    return Simulator.of(parsed, Clock(first_day=first_day), Solver(**solver))


def study(text, folder=Path()):
    project = Project(folder, {"studies": {"example": settings(text)}})
    return Study("example", project.study("example"), project)
