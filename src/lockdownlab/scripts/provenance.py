"""Write down what a study's results were made from: config.yaml and provenance.json."""

import io
import json
from pathlib import Path

from ruamel.yaml import YAML

from lockdownlab.files import file_hash, write_text
from lockdownlab.steps.job import Job, main

_HEADER = "# The settings behind these results, with the model and any parent merged in.\n"


def record(job: Job) -> None:
    folder, text = job.output.parent, io.StringIO()
    yaml = YAML(typ="safe", pure=True)
    # No line is folded, because the library folds keys of several words too, which is not YAML.
    yaml.width, yaml.default_flow_style = 2**31, False
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(job.settings["study"], text)
    write_text(folder / "config.yaml", _HEADER + text.getvalue())
    files = map(Path, job.settings["results"])
    results = {file.relative_to(folder).as_posix(): file_hash(file) for file in files}
    provenance = job.settings["provenance"] | {"results": results}
    write_text(job.output, json.dumps(provenance, indent=2, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main(record)
