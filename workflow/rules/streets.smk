# Street networks. Both rules stay on the submitting host, which has the internet.


checkpoint download_streets:
    """Fetch a city's missing files. A failure is recorded, and the run goes on."""
    input:
        inputs(plan.simulations.download),
    output:
        layout.download_record("{stem}"),
    log:
        layout.log("download_streets", "{stem}"),
    priority: 1000
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.simulations.download),
        runtime=minutes(plan.simulations.download),
    params:
        task=arguments(plan.simulations.download),
        code=code(plan.simulations.download),
    shell:
        RUN_SCRIPT


rule prepare_streets:
    """Read a city's files, or generate the stand-in."""
    input:
        streets_inputs,
    output:
        layout.streets("{stem}"),
    log:
        layout.log("prepare_streets", "{stem}"),
    priority: 1000
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.simulations.prepare),
        runtime=minutes(plan.simulations.prepare),
    params:
        task=arguments(plan.simulations.prepare),
        code=code(plan.simulations.prepare),
    shell:
        RUN_SCRIPT
