# Ingest, calibrate, simulate, optimize and report every study. The settings are in config/.

import re
import sys
from functools import partial
from pathlib import Path

# A checkout runs its own code, even where another copy of the package is installed.
sys.path.insert(0, str(Path(str(workflow.current_basedir)) / "src"))

from lockdownlab.steps.launch import Step, plan_or_exit
from lockdownlab.steps.plan_records import (
    comparison_files,
    diff_job,
    provenance_job,
    recorded_files,
    sweep_job,
)
from lockdownlab.steps.plan_reports import PAGE, TUTORIAL, ReportPlan, caption, captioned
from lockdownlab.steps.supervision import supervise

plan = plan_or_exit(config, workflow)
reports = ReportPlan(plan)

# Recovers from a killed run, shows progress, keeps a copy for `lockdownlab diff`, and sums up.
supervise(workflow, plan)


wildcard_constraints:
    study="|".join(map(re.escape, plan.studies)),
    name="[^/]+",


rule all:
    input:
        reports.files(),
        comparison_files(plan),
        recorded_files(plan),
        reports.pages(),
        reports.archives(),


include: "workflow/rules/ingest.smk"
include: "workflow/rules/calibrate.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/optimize.smk"
include: "workflow/rules/analyze.smk"
include: "workflow/rules/parts.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/publish.smk"
