# Needs what a task of any stage needs, if the task has several `jobs`.
# Produces one share of its regions or cases. The stage's own rule then only joins the parts.

sharing = Step(workflow, "task", plan.task_job)


rule part:
    input:
        data=sharing.reads("data"),
        fits=sharing.reads("fits"),
        optima=sharing.reads("problems"),
        scenarios=sharing.reads("scenarios"),
        analyses=sharing.reads("analyses"),
    output:
        r"results/{study}/{section,[a-z]+}/{name}/.part-{part,\d+}.json",
    log:
        "logs/{study}/{section}/{name}.part-{part}.log",
    conda:
        sharing.environment
    resources:
        mem_mb=sharing.mem_mb,
        runtime=sharing.runtime,
    params:
        settings=sharing.settings,
        code=sharing.code,
        libraries=sharing.libraries,
        upstream=sharing.upstream,
        job=sharing.file,
    shell:
        sharing.command
