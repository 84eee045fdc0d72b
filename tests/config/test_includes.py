import pytest

from lockdownlab import load_study
from lockdownlab.config.project import BUNDLE, Project
from lockdownlab.errors import ConfigError

MAIN = (
    "model: sir\ninclude: [main/a.yaml]\nparameters: {r0: 3}\noutcomes: {peak: {of: I, take: max}}"
)


@pytest.fixture
def written(tmp_path):
    def write(main=MAIN, **parts):
        (tmp_path / "config/studies/main").mkdir(parents=True, exist_ok=True)
        (tmp_path / "config/studies/main.yaml").write_text(main)
        for name, text in parts.items():
            (tmp_path / f"config/studies/main/{name}.yaml").write_text(text)
        return tmp_path

    return write


def test_parts_join_in_order_and_are_no_studies_themselves(written):
    folder = written(a="include: b.yaml\noutcomes: {last: {of: I}}", b="outcomes: {end: {of: R}}")
    assert Project(folder).names == ["main"]
    assert list(Project(folder).study("main").outcomes) == ["peak", "last", "end"]


def test_a_variant_inherits_and_changes_what_a_part_sets(written):
    folder = written(a="{seed: 5, parameters: {restriction: 0.2}}")
    variant = load_study("other", folder, extends="main", seed=6).settings
    assert (variant.seed, variant.parameters) == (6, {"r0": 3, "restriction": 0.2})


def test_the_configuration_includes_from_its_own_folder(written):
    folder = written(a="seed: 5", b="seed: 7")
    assert load_study("main", folder, include=["studies/main/b.yaml"]).settings.seed == 7
    with pytest.raises(ConfigError, match="include: it cannot be changed here"):
        load_study("main", folder).changed(include=["studies/main/b.yaml"])


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("parameters: {r0: 2}", r"a.yaml: parameters.r0 is set twice: here and in \S+/main.yaml"),
        ("include: [../main.yaml]", "a.yaml: include: the files form a circle"),
        ("include: [c.yaml]", r"a.yaml: include: there is no file \S+/main/c.yaml"),
        ("include: [b.yaml, ./b.yaml]", "b.yaml is included twice"),
        ("include: {b: 1}", "a.yaml: include: write a list"),
        ("a: [", "a.yaml: line"),
        ("sede: 3", r"^\S+/a.yaml: line 1: unknown key 'sede'"),
        ("outcomes: {a.b: {of: I, take: most}}", r"^\S+/a.yaml: line 1: outcomes.a.b"),
        ("scenarios: {x: {runs_on: nofit, days: 3}}", r"^\S+/a.yaml: line 1: scenarios.x"),
    ],
)
def test_an_error_names_the_part_at_fault(written, part, message):
    with pytest.raises(ConfigError, match=message):
        load_study("main", written(a=part, b="seed: 2"))


def test_an_error_in_the_main_file_does_not_blame_a_part(written):
    folder = written(MAIN.replace("max", "most"), a="outcomes: {last: {of: I}}")
    with pytest.raises(ConfigError, match=r"^\S+/main.yaml: line 4: outcomes.peak.take"):
        load_study("main", folder)


def test_no_bundled_study_is_long():
    for path in BUNDLE.glob("config/studies/*.yaml"):
        assert len(path.read_text().splitlines()) <= 450, path
