# Verdicts, verification and the report. They take seconds, and run on the submitting host.

REPORTED_TABLES = expand(
    f"{OUT}/tables/{{name}}.{{kind}}", name=["pair_counting", "sensitivity"], kind=["csv", "md"]
)


rule judge_figure:
    """Compute a verdict on each claim of one figure."""
    input:
        analyses=lambda w: analysis_files(analyses_judged(w.figure)),
    output:
        multiext(f"{OUT}/data/conclusions/claims/{{figure}}", ".nc", ".txt"),
        multiext(f"{OUT}/tables/claims/{{figure}}", ".csv", ".md"),
    log:
        f"{OUT}/logs/judge_figure/{{figure}}.log",
    benchmark:
        f"{OUT}/benchmarks/judge_figure/{{figure}}.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("judge.py"),
        settings=as_json(lambda w: plan.judging(w.figure)),
    shell:
        "{params.script} --analyses {input.analyses:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"


rule judge_claims:
    """Join the verdicts of all figures, and count them."""
    input:
        verdicts=lambda _: verdict_files(reported_figures()),
    output:
        multiext(f"{OUT}/data/conclusions/claims", ".nc", ".txt"),
        report(
            f"{OUT}/tables/claims.csv",
            caption=str(REPORT_TEXTS / "claims.rst"),
            category="Verdicts",
            labels={"table": "claims"},
        ),
        f"{OUT}/tables/claims.md",
    log:
        f"{OUT}/logs/judge_claims/run.log",
    benchmark:
        f"{OUT}/benchmarks/judge_claims/run.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("tally.py"),
        settings=as_json(lambda _: {}),
    shell:
        "{params.script} --verdicts {input.verdicts:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"


rule check_identities:
    """Compare the simulations with results that hold exactly."""
    input:
        studies=lambda _: list(map(study_file, reported_studies())),
        streets=lambda _: streets_of(*reported_studies()),
    output:
        f"{OUT}/data/conclusions/verification.nc",
        report(
            f"{OUT}/tables/verification.csv",
            caption=str(REPORT_TEXTS / "verification.rst"),
            category="Verdicts",
            labels={"table": "verification"},
        ),
        f"{OUT}/tables/verification.md",
        multiext(f"{OUT}/tables/sensitivity", ".csv", ".md"),
    log:
        f"{OUT}/logs/check_identities/run.log",
    benchmark:
        f"{OUT}/benchmarks/check_identities/run.tsv"
    priority: 10
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("check.py"),
        settings=as_json(lambda _: plan.checking(reported_studies())),
    shell:
        "{params.script} --studies {input.studies:q} --streets {input.streets:q} "
        "--output {output:q} <<< {params.settings:q} 2> {log:q}"


rule write_report:
    """Put everything on one page."""
    input:
        pictures=lambda _: expand(f"{OUT}/figures/{{figure}}.png", figure=reported_figures()),
        studies=lambda _: list(map(study_file, reported_studies())),
        streets=lambda _: streets_of(*reported_studies()),
        conclusions=expand(f"{OUT}/data/conclusions/{{name}}.nc", name=["claims", "verification"]),
        tables=REPORTED_TABLES,
        texts=lambda _: texts_of_report(reported_figures()),
    output:
        f"{OUT}/report.html",
    log:
        f"{OUT}/logs/write_report/run.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("report.py"),
        settings=as_json(lambda _: plan.reporting(reported_figures())),
    shell:
        "{params.script} --pictures {input.pictures:q} --studies {input.studies:q} "
        "--streets {input.streets:q} --conclusions {input.conclusions:q} --texts {input.texts:q} "
        "--tables {input.tables:q} --output {output:q} <<< {params.settings:q} 2> {log:q}"


rule gate_verification:
    """Fail the run if a simulation missed an identity; last, so that the report shows which."""
    input:
        checks=f"{OUT}/data/conclusions/verification.nc",
        report=f"{OUT}/report.html",
    output:
        f"{OUT}/data/conclusions/verified.txt",
    log:
        f"{OUT}/logs/gate_verification/run.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("gate.py"),
        settings=as_json(lambda _: {}),
    shell:
        "{params.script} --checks {input.checks:q} --report {input.report:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"


rule write_plugin_report:
    """Put a user's own work on one page, with nothing of the paper."""
    input:
        pictures=lambda w: expand(f"{OUT}/figures/{{name}}.png", name=plan.figures_of(w.plugin)),
        plots=lambda w: expand(
            f"{OUT}/figures/studies/{{name}}.png", name=plan.studies_of(w.plugin)
        ),
        tables=lambda w: expand(
            f"{OUT}/tables/studies/{{name}}.{{kind}}",
            name=plan.studies_of(w.plugin),
            kind=["csv", "md"],
        ),
        studies=lambda w: list(map(study_file, plan.studies_of(w.plugin))),
        streets=lambda w: streets_of(*plan.studies_of(w.plugin)),
        verdicts=lambda w: verdict_files(plan.figures_of(w.plugin)),
        texts=lambda w: texts_of_report(plan.figures_of(w.plugin)),
    output:
        f"{OUT}/reports/{{plugin}}.html",
    log:
        f"{OUT}/logs/write_plugin_report/{{plugin}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("plugin_report.py"),
        settings=as_json(
            lambda w: plan.checking(plan.studies_of(w.plugin))
            | plan.reporting(plan.figures_of(w.plugin))
        ),
    shell:
        "{params.script} --pictures {input.pictures:q} --plots {input.plots:q} "
        "--tables {input.tables:q} --studies {input.studies:q} --streets {input.streets:q} "
        "--verdicts {input.verdicts:q} --texts {input.texts:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"
