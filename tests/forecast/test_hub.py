"""A submission is what a made-up hub asks for, or is refused with the reason."""

import io
import json

import pandas as pd
import pytest

from lockdownlab.analyses.hub.run import run
from lockdownlab.errors import LockdownlabError
from lockdownlab.report.results import StudyResults
from lockdownlab.simulate.result import Part

SATURDAYS = [str(x.date()) for x in pd.date_range("2024-03-02", periods=9, freq="7D")]
HUB = {"method": "hub", "tasks": "tasks.json", "team": "Ours", "model": "blend"}
HUB |= {"targets": {"cases": "wk inc case"}, "locations": {"all": "06"}}


def tasks(rounds=SATURDAYS[:4], outputs=None, **columns):
    allowed = {"reference_date": rounds, "target": ["wk inc case"], "horizon": [-1, 0, 1, 2]}
    allowed |= {"location": ["01", "06"], "target_end_date": SATURDAYS, "variant": None}
    ids = {name: {"required": None, "optional": values} for name, values in allowed.items()}
    quantile = {"output_type_id": {"required": [0.25, 0.5, 0.75]}, "value": {"minimum": 0}}
    task = {"task_ids": ids | columns, "output_type": {"quantile": quantile, **(outputs or {})}}
    own = {"round_id_from_variable": True, "round_id": "reference_date", "model_tasks": [task]}
    return json.dumps({"rounds": [own]})


def test_the_file_has_the_hubs_name_columns_weeks_and_quantiles(outbreak, growing, tmp_path):
    (tmp_path / "tasks.json").write_text(tasks())
    study = outbreak({"analyses": {"hub": HUB}}, cases=growing())
    files = StudyResults(study.context).exported("hub")
    text = files["hub/model-output/Ours-blend/2024-03-16-Ours-blend.csv"]
    assert files["hub/submission.csv"] == text
    assert text.startswith(
        "reference_date,target,horizon,location,target_end_date,variant,output_type,"
        "output_type_id,value\n2024-03-16,wk inc case,0,06,2024-03-16,NA,quantile,0.25,"
    )
    rows = pd.read_csv(io.StringIO(text))
    assert rows["target_end_date"].unique().tolist() == SATURDAYS[2:5]
    same = study.forecast(3, "saturday").query("quantile in (0.25, 0.5, 0.75)")
    assert rows["value"].dtype == int
    assert rows["value"].tolist() == pytest.approx(same["value"].tolist(), abs=1)


def test_what_the_hub_would_refuse_is_refused(outbreak, growing, tmp_path):
    context = outbreak({"analyses": {"hub": HUB}}, cases=growing()).context
    refusals = {
        "not a hub's list": "[]",
        "no round in the three weeks": tasks(rounds=SATURDAYS[-1:]),
        "no location '06'": tasks(location={"optional": ["US"]}),
        "requires the location '01'": tasks(location={"required": ["01", "06"]}),
        "Did you mean 'wk inc cases'": tasks(target={"optional": ["wk inc cases"]}),
        "requires the target 'x'": tasks(target={"required": ["x"], "optional": ["wk inc case"]}),
        "no target_end_date.*offset_days": tasks(target_end_date={"optional": ["2024-03-17"]}),
        "task_ids: {age": tasks(age={"optional": ["young", "old"]}),
        "type 'sample'": tasks(outputs={"sample": {"is_required": True}}),
    }
    for message, text in refusals.items():
        (tmp_path / "tasks.json").write_text(text)
        with pytest.raises(LockdownlabError, match=f"tasks.json: .*{message}"):
            run(context, "hub", Part())
