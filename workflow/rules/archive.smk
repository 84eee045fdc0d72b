# Needs a study's fitted data, and the files that its analyses export.
# Produces a copy of them in archive/<study>/<date>/, and a note of where that is.

archiving = Step(workflow, "archive", reports.archive_job)


# The copy is no output, since Snakemake deletes outputs before a rerun.
rule archive:
    input:
        results=archiving.reads(),
    output:
        note="results/{study}/archived.txt",
    log:
        "logs/{study}/archive.log",
    group:
        "report"
    conda:
        archiving.environment
    resources:
        mem_mb=archiving.mem_mb,
        runtime=archiving.runtime,
    params:
        settings=archiving.settings,
        code=archiving.code,
        libraries=archiving.libraries,
        upstream=archiving.upstream,
        job=archiving.file,
    shell:
        archiving.command
