# Needs a study's data and the results of its tasks.
# Produces the record of what they were made from.

from lockdownlab.steps.plan_records import provenance_job


rule provenance:
    input:
        lambda w: plan.results(w.study),
    output:
        provenance="results/{study}/provenance.json",
        settings="results/{study}/config.yaml",
    log:
        "logs/{study}/provenance.log",
    group:
        "report"
    conda:
        environment("report")
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=lambda w: provenance_job(plan, w.study),
    shell:
        step("provenance")
