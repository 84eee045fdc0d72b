# Needs the results of a variant's tasks and of the same tasks of its parent, or of a sweep's variants.
# Produces how the variant differs, and each sweep's table and plot.

diffing = Step(workflow, "diff", partial(diff_job, plan))
sweeping = Step(workflow, "sweep", partial(sweep_job, plan))


rule diff:
    input:
        results=diffing.reads(),
    output:
        table="results/diffs/{study}.csv",
        page=report(
            "results/diffs/{study}.html",
            caption=caption("How this variant differs from the study that it extends."),
            category="{study}",
            subcategory="Diff",
            labels={"name": "diff"},
        ),
    log:
        "logs/{study}/diff.log",
    group:
        "report"
    conda:
        diffing.environment
    resources:
        mem_mb=diffing.mem_mb,
        runtime=diffing.runtime,
    params:
        settings=diffing.settings,
        code=diffing.code,
        libraries=diffing.libraries,
        upstream=diffing.upstream,
        job=diffing.file,
    shell:
        diffing.command


rule sweep:
    input:
        results=sweeping.reads(),
    output:
        table="results/sweeps/{study}/{name}.csv",
        plot=multiext("figures/sweeps/{study}/{name}", ".png", ".pdf"),
    log:
        "logs/{study}/sweeps/{name}.log",
    group:
        "report"
    conda:
        sweeping.environment
    resources:
        mem_mb=sweeping.mem_mb,
        runtime=sweeping.runtime,
    params:
        settings=sweeping.settings,
        code=sweeping.code,
        libraries=sweeping.libraries,
        upstream=sweeping.upstream,
        job=sweeping.file,
    shell:
        sweeping.command
