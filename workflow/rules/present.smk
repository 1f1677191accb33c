# From aggregated studies to analyses, tables and figures.


rule analyse_studies:
    """Estimate, and work out the theory to compare with."""
    input:
        inputs(plan.presentation.analyse),
    output:
        layout.analysis("{name}"),
        layout.table("{name}"),
    log:
        layout.log("analyse_studies", "{name}"),
    wildcard_constraints:
        name=any_of(catalog.analyses()),
    priority: longest_first(plan.presentation.analyse)
    group:
        batch("present")
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.presentation.analyse),
        runtime=minutes(plan.presentation.analyse),
    params:
        task=arguments(plan.presentation.analyse),
        code=code(plan.presentation.analyse),
    shell:
        RUN_SCRIPT


rule draw_panel:
    """Draw one panel by itself."""
    input:
        inputs(plan.presentation.draw),
    output:
        layout.figure("{name}"),
    log:
        layout.log("draw_panel", "{name}"),
    wildcard_constraints:
        name=any_of(catalog.panels()),
    group:
        batch("present")
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.presentation.draw),
        runtime=minutes(plan.presentation.draw),
    params:
        task=arguments(plan.presentation.draw),
        code=code(plan.presentation.draw),
    shell:
        RUN_SCRIPT


for name, figure in catalog.figures().items():
    task = partial(plan.presentation.draw, name)

    rule:
        name:
            f"draw_{name}"
        input:
            inputs(task),
        output:
            layout.figure(name)[0],
            report(
                layout.figure(name)[1],
                caption=str(REPORT_TEXTS / f"{name}.rst"),
                category="Figures",
                labels={"figure": name, "title": figure.title},
            ),
        log:
            layout.log(f"draw_{name}"),
        group:
            batch("present")
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=memory(task),
            runtime=minutes(task),
        params:
            task=arguments(task),
            code=code(task),
        shell:
            RUN_SCRIPT


rule summarise_study:
    """Give any study a table and a plot."""
    input:
        inputs(plan.presentation.summarise),
    output:
        layout.table("studies/{study}"),
        layout.figure("studies/{study}"),
    log:
        layout.log("summarise_study", "{study}"),
    group:
        batch("present")
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.presentation.summarise),
        runtime=minutes(plan.presentation.summarise),
    params:
        task=arguments(plan.presentation.summarise),
        code=code(plan.presentation.summarise),
    shell:
        RUN_SCRIPT
