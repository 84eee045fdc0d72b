# Needs a data file that a study names.
# Produces its tidy table, and a note of what was inferred and changed.

reading = Step(workflow, "ingest", plan.ingest_job)


rule ingest:
    input:
        # Its content counts, through the param `upstream`, and not the time of its last change.
        file=ancient(reading.reads("file")),
    output:
        table="results/{study}/data/{name}.csv",
        quality="results/{study}/data/{name}.quality.json",
    log:
        "logs/{study}/data/{name}.log",
    group:
        "ingest"
    conda:
        reading.environment
    resources:
        mem_mb=reading.mem_mb,
        runtime=reading.runtime,
    params:
        settings=reading.settings,
        code=reading.code,
        libraries=reading.libraries,
        upstream=reading.upstream,
        job=reading.file,
    shell:
        reading.command
