# One job for each point of each study, and one file for each study.


for study in plan.config.studies:
    task = partial(plan.simulations.simulate, study)

    rule:
        name:
            f"simulate_{study}"
        input:
            inputs(task),
        output:
            layout.job(study, "{point}"),
        log:
            layout.log(f"simulate_{study}", "{point}"),
        priority: longest_first(task)
        group:
            batch("short", task)
        conda:
            ENVIRONMENT
        threads: threads_of(task)
        resources:
            mem_mb=memory(task),
            runtime=minutes(task),
        params:
            task=arguments(task),
            code=code(task),
        shell:
            RUN_SCRIPT


rule aggregate_study:
    """Stack a study's jobs, with the swept parameters as dimensions."""
    input:
        inputs(plan.simulations.aggregate),
    output:
        layout.study("{study}"),
    log:
        layout.log("aggregate_study", "{study}"),
    group:
        batch("present")
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.simulations.aggregate),
        runtime=minutes(plan.simulations.aggregate),
    params:
        task=arguments(plan.simulations.aggregate),
        code=code(plan.simulations.aggregate),
    shell:
        RUN_SCRIPT
