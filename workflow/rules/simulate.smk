# Needs the fits that a set of scenarios runs on, its draws, and the plans that it follows.
# Produces each case's outcomes and trajectories.

simulating = Step(workflow, "task", plan.task_job, section="scenarios")


rule simulate:
    input:
        data=simulating.reads("data"),
        fits=simulating.reads("fits"),
        optima=simulating.reads("problems"),
        draws=simulating.reads("analyses", "scenarios"),
        parts=simulating.reads("parts"),
    output:
        outcomes="results/{study}/scenarios/{name}/outcomes.csv",
        trajectories="results/{study}/scenarios/{name}/trajectories.csv",
        metrics="results/{study}/scenarios/{name}/metrics.csv",
    log:
        "logs/{study}/scenarios/{name}.log",
    conda:
        simulating.environment
    resources:
        mem_mb=simulating.mem_mb,
        runtime=simulating.runtime,
    params:
        settings=simulating.settings,
        code=simulating.code,
        libraries=simulating.libraries,
        upstream=simulating.upstream,
        job=simulating.file,
    shell:
        simulating.command
