# Needs every study's results, claims, figures and tables; the tutorial needs only the bundled files.
# Produces the ledger of all claims, the page that a person opens first, and the executed tutorial.

joining = Step(workflow, "ledger", reports.ledger_job)
publishing = Step(workflow, "page", reports.page_job)
teaching = Step(workflow, "notebook", reports.tutorial_job)

OVERVIEW = caption("Each study's figures and tables, by stage. For the answers, see Overview.")


report: OVERVIEW


# Too short to be worth a place in a cluster's queue.
rule ledger:
    input:
        claims=joining.reads(),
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
        joining.environment
    resources:
        mem_mb=joining.mem_mb,
        runtime=joining.runtime,
    params:
        settings=joining.settings,
        code=joining.code,
        libraries=joining.libraries,
        upstream=joining.upstream,
        job=joining.file,
    shell:
        joining.command


rule page:
    input:
        results=publishing.reads("results"),
        reports=publishing.reads("reports"),
        comparisons=publishing.reads("comparisons"),
        records=publishing.reads("records"),
    output:
        report(
            PAGE,
            caption=caption("Each study's answer, the claims ledger, and all that they rest on."),
            category="Overview",
            labels={"name": "report"},
        ),
    log:
        "logs/page.log",
    conda:
        publishing.environment
    resources:
        mem_mb=publishing.mem_mb,
        runtime=publishing.runtime,
    params:
        settings=publishing.settings,
        code=publishing.code,
        libraries=publishing.libraries,
        upstream=publishing.upstream,
        job=publishing.file,
    shell:
        publishing.command


rule tutorial:
    output:
        report(
            TUTORIAL,
            caption=caption("A notebook that simulates, fits and optimizes from Python."),
            category="Overview",
            labels={"name": "tutorial"},
        ),
    log:
        "logs/tutorial.log",
    conda:
        teaching.environment
    resources:
        mem_mb=teaching.mem_mb,
        runtime=teaching.runtime,
    params:
        settings=teaching.settings,
        code=teaching.code,
        libraries=teaching.libraries,
        upstream=teaching.upstream,
        job=teaching.file,
    shell:
        teaching.command
