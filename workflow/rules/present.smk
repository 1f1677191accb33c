# From a study's file to analyses, tables and figures. Each figure's folder says what it needs.


rule analyse_studies:
    """Estimate, and work out the theory to compare with."""
    input:
        study=lambda w: study_file(study_behind(w.analysis)),
        streets=lambda w: streets_of(study_behind(w.analysis)),
    output:
        f"{OUT}/data/analysis/{{analysis}}.nc",
        multiext(f"{OUT}/tables/{{analysis}}", ".csv", ".md"),
    log:
        f"{OUT}/logs/analyse_studies/{{analysis}}.log",
    benchmark:
        f"{OUT}/benchmarks/analyse_studies/{{analysis}}.tsv"
    priority: 60
    group:
        batch("present")
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(lambda w: reading(study_behind(w.analysis))),
        runtime=minutes(lambda w: reading(study_behind(w.analysis))),
    params:
        script=python("analyse.py"),
        settings=as_json(lambda w: plan.analysis(w.analysis)),
    shell:
        "{params.script} --data {input.study:q} {input.streets:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"


rule draw_panel:
    """Draw one panel, at the size that it has in its figure."""
    input:
        analyses=lambda w: analysis_files(analyses_behind(w.panel)),
    output:
        multiext(f"{OUT}/figures/{{panel}}", ".png", ".pdf"),
    log:
        f"{OUT}/logs/draw_panel/{{panel}}.log",
    benchmark:
        f"{OUT}/benchmarks/draw_panel/{{panel}}.tsv"
    group:
        batch("present")
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(),
        runtime=minutes(),
    params:
        script=python("draw.py"),
        settings=as_json(lambda w: plan.drawing(w.panel)),
    shell:
        "{params.script} --analyses {input.analyses:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"


# A figure is put together from the files of its panels. Each has a rule of its own, since each has
# its own caption in Snakemake's report.
for name, figure in registry.figures().items():

    rule:
        name:
            f"draw_{name}"
        input:
            panels=[path for panel in registry.panels_of(name) for path in files_of_panel(panel)],
        output:
            report(
                f"{OUT}/figures/{{figure}}.png",
                caption=str(figure.caption) if isinstance(figure.caption, Path) else None,
                category="Figures",
                labels={"figure": name, "title": figure.title},
            ),
            f"{OUT}/figures/{{figure}}.pdf",
        log:
            f"{OUT}/logs/draw_{{figure}}/run.log",
        benchmark:
            f"{OUT}/benchmarks/draw_{{figure}}/run.tsv"
        wildcard_constraints:
            figure=name,
        group:
            batch("present")
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(),
            runtime=minutes(),
        params:
            script=python("compose.py"),
            settings=as_json(lambda w: plan.drawing(w.figure)),
        shell:
            "{params.script} --pictures {input.panels:q} --output {output:q} "
            "<<< {params.settings:q} 2> {log:q}"


rule summarise_study:
    """Give any study a plot and a table."""
    input:
        study=f"{OUT}/data/{{study}}.nc",
        streets=lambda w: streets_of(w.study),
    output:
        multiext(f"{OUT}/figures/studies/{{study}}", ".png", ".pdf"),
        multiext(f"{OUT}/tables/studies/{{study}}", ".csv", ".md"),
    log:
        f"{OUT}/logs/summarise_study/{{study}}.log",
    benchmark:
        f"{OUT}/benchmarks/summarise_study/{{study}}.tsv"
    group:
        batch("present")
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(lambda w: reading(w.study)),
        runtime=minutes(lambda w: reading(w.study)),
    params:
        script=python("summarise.py"),
        settings=as_json(lambda w: plan.summary(w.study)),
    shell:
        "{params.script} --data {input.study:q} {input.streets:q} --output {output:q} "
        "<<< {params.settings:q} 2> {log:q}"
