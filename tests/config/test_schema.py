import json

import jsonschema
import pytest
from builders import settings

from lockdownlab.config.project import BUNDLE
from lockdownlab.config.yaml_file import read_yaml
from lockdownlab.schema import editor_schema

FILES = [
    *(("study", path) for path in sorted(BUNDLE.glob("config/studies/**/*.yaml"))),
    *(("model", path) for path in sorted(BUNDLE.glob("config/models/*.yaml"))),
    ("config", BUNDLE / "config/config.yaml"),
]


@pytest.mark.parametrize(("kind", "path"), FILES, ids=[path.stem for _, path in FILES])
def test_an_editor_accepts_the_bundled_files_and_not_a_misspelled_key(kind, path):
    written = json.loads(json.dumps(read_yaml(path), default=str))
    validator = jsonschema.Draft202012Validator(editor_schema(kind))
    assert [error.json_path for error in validator.iter_errors(written)] == []
    assert not validator.is_valid(written | {"titel": "x"})


@pytest.mark.parametrize(
    ("changes", "valid"),
    [
        ("parameters: {contacts_open: 7}", True),
        ("fits: {elbow: {until: 20, search: {shortest: 4}}}", True),
        ("{fits: {elbow: null}, figures: null}", True),
        ("problems: {year: {search: genetic}}", True),
        ("paramters: {contacts_open: 7}", False),
        ("fits: {elbow: {untill: 20}}", False),
        ("fits: {elbow: {loss: cubic}}", False),
        ("problems: {year: {days: many}}", False),
    ],
)
def test_an_editor_accepts_a_variant_that_gives_only_its_changes(changes, valid):
    variant = {"extends": "weekly-lockdown"} | settings(changes)
    for kind, written in (("study", variant), ("config", {"studies": {"milder": variant}})):
        assert jsonschema.Draft202012Validator(editor_schema(kind)).is_valid(written) == valid
