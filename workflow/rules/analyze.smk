# Needs the data and results that an analysis names.
# Produces its summary and details, such as parameter draws or a Pareto front.

analyzing = Step(workflow, "task", plan.task_job, section="analyses")


rule analyze:
    input:
        data=analyzing.reads("data"),
        fits=analyzing.reads("fits"),
        optima=analyzing.reads("problems"),
        scenarios=analyzing.reads("scenarios"),
        analyses=analyzing.reads("analyses"),
        parts=analyzing.reads("parts"),
    output:
        summary="results/{study}/analyses/{name}/summary.csv",
        details="results/{study}/analyses/{name}/details.csv",
        metrics="results/{study}/analyses/{name}/metrics.csv",
    log:
        "logs/{study}/analyses/{name}.log",
    conda:
        analyzing.environment
    resources:
        mem_mb=analyzing.mem_mb,
        runtime=analyzing.runtime,
    params:
        settings=analyzing.settings,
        code=analyzing.code,
        libraries=analyzing.libraries,
        upstream=analyzing.upstream,
        job=analyzing.file,
    shell:
        analyzing.command
