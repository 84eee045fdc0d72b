# Needs the results of a study's tasks.
# Produces their provenance, metrics, claims, tables and figures, and the files that analyses export.

recording = Step(workflow, "provenance", partial(provenance_job, plan))
summarizing = Step(workflow, "summarize", reports.summarize_job)


rule provenance:
    input:
        results=recording.reads(),
    output:
        provenance="results/{study}/provenance.json",
        settings="results/{study}/config.yaml",
    log:
        "logs/{study}/provenance.log",
    group:
        "report"
    conda:
        recording.environment
    resources:
        mem_mb=recording.mem_mb,
        runtime=recording.runtime,
    params:
        settings=recording.settings,
        code=recording.code,
        libraries=recording.libraries,
        upstream=recording.upstream,
        job=recording.file,
    shell:
        recording.command


rule summarize:
    input:
        results=summarizing.reads(),
        # Metrics never come without their provenance, but a change in that alone reruns nothing.
        provenance=ancient("results/{study}/provenance.json"),
    output:
        metrics="results/{study}/metrics.csv",
        claims="results/{study}/claims.csv",
    log:
        "logs/{study}/summarize.log",
    group:
        "report"
    conda:
        summarizing.environment
    resources:
        mem_mb=summarizing.mem_mb,
        runtime=summarizing.runtime,
    params:
        settings=summarizing.settings,
        code=summarizing.code,
        libraries=summarizing.libraries,
        upstream=summarizing.upstream,
        job=summarizing.file,
    shell:
        summarizing.command


# A rule's outputs are fixed, and every table and figure is to be a target of its own. So these
# rules are stamped out once for each study.
for study in plan.reported:
    tabulating = Step(workflow, "tabulate", reports.tabulate_job, study=study)
    drawing = Step(workflow, "draw", reports.draw_job, study=study)

    rule:
        name:
            f"tabulate_{study}"
        input:
            results=tabulating.reads(),
        output:
            captioned(report, plan, study, reports.tables(study)),
        log:
            f"logs/{study}/tabulate.log",
        group:
            "report"
        conda:
            tabulating.environment
        resources:
            mem_mb=tabulating.mem_mb,
            runtime=tabulating.runtime,
        params:
            settings=tabulating.settings,
            code=tabulating.code,
            libraries=tabulating.libraries,
            upstream=tabulating.upstream,
            job=tabulating.file,
        shell:
            tabulating.command

    if reports.figures(study):

        rule:
            name:
                f"draw_{study}"
            input:
                results=drawing.reads(),
            output:
                captioned(report, plan, study, reports.figures(study)),
            log:
                f"logs/{study}/draw.log",
            group:
                "report"
            conda:
                drawing.environment
            resources:
                mem_mb=drawing.mem_mb,
                runtime=drawing.runtime,
            params:
                settings=drawing.settings,
                code=drawing.code,
                libraries=drawing.libraries,
                upstream=drawing.upstream,
                job=drawing.file,
            shell:
                drawing.command

    for analysis, files in reports.exports(study).items():
        exporting = Step(workflow, "export", reports.export_job, study=study, name=analysis)

        rule:
            name:
                f"export_{study}_{analysis}"
            input:
                results=exporting.reads(),
            output:
                files,
            log:
                f"logs/{study}/analyses/{analysis}.export.log",
            group:
                "report"
            conda:
                exporting.environment
            resources:
                mem_mb=exporting.mem_mb,
                runtime=exporting.runtime,
            params:
                settings=exporting.settings,
                code=exporting.code,
                libraries=exporting.libraries,
                upstream=exporting.upstream,
                job=exporting.file,
            shell:
                exporting.command
