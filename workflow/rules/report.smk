# Needs the results of a study's tasks.
# Produces its metrics, claims, tables and figures, and the ledger of all studies' claims.


rule summarize:
    input:
        lambda w: plan.results(w.study),
        # Metrics never come without their provenance, but a change in that alone reruns nothing.
        ancient("results/{study}/provenance.json"),
    output:
        metrics="results/{study}/metrics.csv",
        claims="results/{study}/claims.csv",
    log:
        "logs/{study}/summarize.log",
    group:
        "report"
    conda:
        environment("report")
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        job=lambda w: reports.summarize_job(w.study),
    shell:
        step("summarize")


# Too short to be worth a place in a cluster's queue.
rule ledger:
    input:
        expand("results/{study}/claims.csv", study=reports.with_claims()),
    output:
        report(
            "results/claims.csv",
            caption=caption("Each published claim beside our value, with a computed verdict."),
            category="Overview",
            labels={"name": "claims"},
        ),
    log:
        "logs/ledger.log",
    localrule: True
    conda:
        environment("report")
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=plan.job("ledger", "the ledger", studies=reports.with_claims()),
    shell:
        step("ledger")


# A rule's outputs are fixed, and every table and figure is to be a target of its own. So these two
# rules are stamped out once for each study.
for study in plan.reported:

    rule:
        name:
            f"tabulate_{study}"
        input:
            plan.results(study),
        output:
            captioned(report, plan, study, reports.tables(study)),
        log:
            f"logs/{study}/tabulate.log",
        group:
            "report"
        conda:
            environment("report")
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            job=reports.tabulate_job(study),
        shell:
            step("tabulate")

    if reports.figures(study):

        rule:
            name:
                f"draw_{study}"
            input:
                plan.results(study),
            output:
                captioned(report, plan, study, reports.figures(study)),
            log:
                f"logs/{study}/draw.log",
            group:
                "report"
            conda:
                environment("report")
            resources:
                mem_mb=1000,
                runtime=20,
            params:
                job=reports.draw_job(study),
            shell:
                step("draw")

    for analysis, files in reports.exports(study).items():

        rule:
            name:
                f"export_{study}_{analysis}"
            input:
                reports.export_inputs(study, analysis),
            output:
                files,
            log:
                f"logs/{study}/analyses/{analysis}.export.log",
            group:
                "report"
            conda:
                environment("report")
            resources:
                mem_mb=1000,
                runtime=10,
            params:
                job=reports.export_job(study, analysis),
            shell:
                step("export")
