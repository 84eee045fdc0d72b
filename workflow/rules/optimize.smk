# Needs the fits that a policy problem runs on and, if it is robust, its draws.
# Produces each case's best plan, with its outcomes and trajectories and how the search went.

optimizing = Step(workflow, "task", plan.task_job, section="problems")


rule optimize:
    input:
        data=optimizing.reads("data"),
        fits=optimizing.reads("fits"),
        optima=optimizing.reads("problems"),
        draws=optimizing.reads("analyses", "scenarios"),
        parts=optimizing.reads("parts"),
    output:
        outcomes="results/{study}/problems/{name}/outcomes.csv",
        plans="results/{study}/problems/{name}/plans.csv",
        trajectories="results/{study}/problems/{name}/trajectories.csv",
        search="results/{study}/problems/{name}/search.csv",
        metrics="results/{study}/problems/{name}/metrics.csv",
    log:
        "logs/{study}/problems/{name}.log",
    conda:
        optimizing.environment
    resources:
        mem_mb=optimizing.mem_mb,
        runtime=optimizing.runtime,
    params:
        settings=optimizing.settings,
        code=optimizing.code,
        libraries=optimizing.libraries,
        upstream=optimizing.upstream,
        job=optimizing.file,
    shell:
        optimizing.command
