# Verdicts, verification and the report. They depend on the targets, so they run on the host.


rule judge_claims:
    """Compute a verdict on each claim of the paper."""
    input:
        inputs(plan.conclusions.judge),
    output:
        layout.conclusion("claims"),
        report(
            layout.table("claims")[0],
            caption=str(REPORT_TEXTS / "claims.rst"),
            category="Verdicts",
            labels={"table": "claims"},
        ),
        layout.table("claims")[1],
    log:
        layout.log("judge_claims"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.conclusions.judge),
        runtime=minutes(plan.conclusions.judge),
    params:
        task=arguments(plan.conclusions.judge),
        code=code(plan.conclusions.judge),
    shell:
        RUN_SCRIPT


rule check_identities:
    """Compare the simulations with results that hold exactly."""
    input:
        inputs(plan.conclusions.check),
    output:
        layout.conclusion("verification"),
        report(
            layout.table("verification")[0],
            caption=str(REPORT_TEXTS / "verification.rst"),
            category="Verdicts",
            labels={"table": "verification"},
        ),
        layout.table("verification")[1],
    log:
        layout.log("check_identities"),
    priority: 10
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.conclusions.check),
        runtime=minutes(plan.conclusions.check),
    params:
        task=arguments(plan.conclusions.check),
        code=code(plan.conclusions.check),
    shell:
        RUN_SCRIPT


rule write_report:
    """Put everything on one page."""
    input:
        inputs(plan.conclusions.report),
    output:
        layout.report,
    log:
        layout.log("write_report"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.conclusions.report),
        runtime=minutes(plan.conclusions.report),
    params:
        task=arguments(plan.conclusions.report),
        code=code(plan.conclusions.report),
    shell:
        RUN_SCRIPT


rule gate_verification:
    """Fail the run if a simulation missed an identity."""
    input:
        inputs(plan.conclusions.gate),
    output:
        layout.verified,
    log:
        layout.log("gate_verification"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.conclusions.gate),
        runtime=minutes(plan.conclusions.gate),
    params:
        task=arguments(plan.conclusions.gate),
        code=code(plan.conclusions.gate),
    shell:
        RUN_SCRIPT


rule mark_extensions:
    """Record that the extensions are simulated, so that later reports keep them."""
    input:
        inputs(plan.conclusions.mark_extensions),
    output:
        layout.extensions_mark,
    log:
        layout.log("mark_extensions"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.conclusions.mark_extensions),
        runtime=minutes(plan.conclusions.mark_extensions),
    params:
        task=arguments(plan.conclusions.mark_extensions),
        code=code(plan.conclusions.mark_extensions),
    shell:
        RUN_SCRIPT
