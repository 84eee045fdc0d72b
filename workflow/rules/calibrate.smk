# Needs a study's tidy data, and any optimum that a fit's parameters name.
# Produces each fit's estimates, its curves beside the reports, and how the search went.

fitting = Step(workflow, "task", plan.task_job, section="fits")


rule calibrate:
    input:
        data=fitting.reads("data"),
        fits=fitting.reads("fits"),
        optima=fitting.reads("problems"),
        draws=fitting.reads("analyses", "scenarios"),
        parts=fitting.reads("parts"),
    output:
        parameters="results/{study}/fits/{name}/parameters.csv",
        curves="results/{study}/fits/{name}/curves.csv",
        search="results/{study}/fits/{name}/search.csv",
        metrics="results/{study}/fits/{name}/metrics.csv",
    log:
        "logs/{study}/fits/{name}.log",
    conda:
        fitting.environment
    resources:
        mem_mb=fitting.mem_mb,
        runtime=fitting.runtime,
    params:
        settings=fitting.settings,
        code=fitting.code,
        libraries=fitting.libraries,
        upstream=fitting.upstream,
        job=fitting.file,
    shell:
        fitting.command
