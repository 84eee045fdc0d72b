# Ingest, calibrate, simulate, optimize and report every study. The settings are in config/.

import re
import sys
from pathlib import Path

# A checkout runs its own code, even where another copy of the package is installed.
sys.path.insert(0, str(Path(str(workflow.current_basedir)) / "src"))

from lockdownlab.config.task import RESULT_TABLES
from lockdownlab.steps.captions import caption, captioned
from lockdownlab.steps.launch import environment, launcher, plan_or_exit
from lockdownlab.steps.plan_page import PagePlan
from lockdownlab.steps.plan_records import recorded_files
from lockdownlab.steps.plan_reports import ReportPlan
from lockdownlab.steps.plan_variants import VariantPlan
from lockdownlab.steps.supervision import supervise

plan = plan_or_exit(config, workflow)
reports = ReportPlan(plan)
variants = VariantPlan(plan)
pages = PagePlan(reports, variants)
step = launcher(workflow)

# Recovers from a killed run, shows progress, keeps a copy for `lockdownlab diff`, and sums up.
supervise(workflow, [file for study in plan.studies for file in plan.results(study)])


wildcard_constraints:
    study="|".join(map(re.escape, plan.studies)),
    name="[^/]+",


rule all:
    input:
        reports.everything(),
        variants.everything(),
        recorded_files(plan),
        pages.everything(),


include: "workflow/rules/ingest.smk"
include: "workflow/rules/tasks.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/variants.smk"
include: "workflow/rules/page.smk"
