# Each study fans out into one job for each point of its sweep, and comes together in one file.
# A costly point fans out once more, into parts that each hold some of its replicas.


include: "replicas.smk"


simulation = lambda w: plan.estimate(w.study, w.point)
own_studies = plan.own_studies()
shows_warnings = lambda w, output: int(w.study in own_studies)

# A rule for each study, so that --set-resources can name it.
for study in plan.config.studies:

    rule:
        name:
            f"simulate_{study}"
        input:
            streets=streets_to_ride,
        output:
            f"{OUT}/data/jobs/{{study}}/{{point}}.nc",
        log:
            f"{OUT}/logs/simulate_{{study}}/{{point}}.log",
        benchmark:
            f"{OUT}/benchmarks/simulate_{{study}}/{{point}}.tsv"
        wildcard_constraints:
            study=re.escape(study),
            point=points_to_simulate(study),
        priority: lambda w: round(simulation(w).seconds)  # the longest first
        group:
            batch("short", simulation)
        conda:
            ENVIRONMENT
        threads: lambda w: simulation(w).threads
        resources:
            mem_mb=memory(simulation),
            runtime=minutes(simulation),
        params:
            script=python("simulate.py"),
            settings=as_json(lambda w: plan.simulation(w.study, w.point)),
            minutes=lambda w, output: plan.config.checkpoint_minutes,
            events=lambda w, output: plan.config.limits.events,
            warn=shows_warnings,
        shell:
            "{params.script} --streets {input.streets:q} --output {output:q} --threads {threads} "
            "--checkpoint-minutes {params.minutes} --most-events {params.events} "
            "--show-warnings {params.warn} <<< {params.settings:q} 2> {log:q}"


rule join_replicas:
    """Make a split point's file. The script finds every replica in a part, and simulates none."""
    input:
        streets=streets_to_ride,
        parts=parts_to_join,
    output:
        f"{OUT}/data/jobs/{{study}}/{{point}}.nc",
    log:
        f"{OUT}/logs/join_replicas/{{study}}/{{point}}.log",
    benchmark:
        f"{OUT}/benchmarks/join_replicas/{{study}}/{{point}}.tsv"
    wildcard_constraints:
        point=points_to_join(),
    group:
        batch("present")
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(simulation),
        runtime=minutes(simulation),
    params:
        script=python("simulate.py"),
        settings=as_json(lambda w: plan.simulation(w.study, w.point)),
        warn=shows_warnings,
    shell:
        "{params.script} --streets {input.streets:q} --output {output:q} --only-join 1 "
        "--show-warnings {params.warn} <<< {params.settings:q} 2> {log:q}"


rule aggregate_study:
    """Stack a study's jobs, with the swept parameters as dimensions."""
    input:
        jobs=lambda w: [job_file(w.study, point) for point in plan.points(w.study)],
    output:
        f"{OUT}/data/{{study}}.nc",
    log:
        f"{OUT}/logs/aggregate_study/{{study}}.log",
    benchmark:
        f"{OUT}/benchmarks/aggregate_study/{{study}}.tsv"
    group:
        batch("present")
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(lambda w: reading(w.study)),
        runtime=minutes(),
    params:
        script=python("aggregate.py"),
        settings=as_json(lambda w: plan.sweep(w.study)),
    shell:
        "{params.script} --jobs {input.jobs:q} --output {output:q} <<< {params.settings:q} 2> {log:q}"
