# Targets outside the default run. They declare no output, so they run whenever asked.


rule bench:
    """Measure speed and memory. It wants two idle cores."""
    input:
        inputs(plan.upkeep.benchmark),
    log:
        layout.log("bench"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(plan.upkeep.benchmark),
        runtime=minutes(plan.upkeep.benchmark),
    params:
        task=arguments(plan.upkeep.benchmark),
        code=code(plan.upkeep.benchmark),
    shell:
        RUN_SCRIPT


# Only a checkout has docs.
if (HOME / "docs").is_dir():

    rule reference:
        """Refresh the schema, the config reference, the readings and the conda environment."""
        input:
            inputs(plan.upkeep.reference),
        log:
            layout.log("reference"),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=memory(plan.upkeep.reference),
            runtime=minutes(plan.upkeep.reference),
        params:
            task=arguments(plan.upkeep.reference),
            code=code(plan.upkeep.reference),
        shell:
            RUN_SCRIPT

    rule docs:
        """Refresh the pictures and the tally in the docs."""
        input:
            inputs(plan.upkeep.docs),
        log:
            layout.log("docs"),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=memory(plan.upkeep.docs),
            runtime=minutes(plan.upkeep.docs),
        params:
            task=arguments(plan.upkeep.docs),
            code=code(plan.upkeep.docs),
        shell:
            RUN_SCRIPT
