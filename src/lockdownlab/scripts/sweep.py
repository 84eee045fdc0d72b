"""Gather a sweep's variants into one table and one plot."""

from lockdownlab.config.study import StudySettings
from lockdownlab.config.variants import Sweep
from lockdownlab.csv_file import write_csv
from lockdownlab.report.metrics import gather_metrics
from lockdownlab.report.style import house_style, save
from lockdownlab.report.sweeps import draw_sweep, sweep_table
from lockdownlab.simulate.context import Context
from lockdownlab.steps.job import Job, main


def gather(job: Job) -> None:
    sweep, results = Sweep.parse(job.settings["sweep"]), job.output.parents[2]
    studies = {x: StudySettings.parse(y["study"]) for x, y in job.settings["variants"].items()}
    contexts = {x: Context.from_folder(y, results / x) for x, y in studies.items()}
    studies = {x: context.study for x, context in contexts.items()}
    metrics = {x: gather_metrics(context) for x, context in contexts.items()}
    table = sweep_table(sweep, metrics)
    stem = results.parent / "figures" / job.output.relative_to(results).with_suffix("")
    with house_style():
        save(draw_sweep(sweep, table, studies), stem)
    write_csv(job.output, table)


if __name__ == "__main__":
    main(gather)
