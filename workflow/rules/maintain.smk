# Targets outside the default run. They declare no output, so they run whenever asked.


rule bench:
    """Measure speed and memory. It wants two idle cores."""
    log:
        f"{OUT}/logs/bench/run.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("benchmark.py"),
        settings=as_json(lambda _: {"folder": f"{OUT}/bench"}),
    shell:
        "{params.script} <<< {params.settings:q} 2> {log:q}"


# Only a checkout has docs.
if (HOME / "docs").is_dir():

    rule reference:
        """Refresh the schema, the config reference, the readings and the conda environment."""
        log:
            f"{OUT}/logs/reference/run.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            script=python("refresh_reference.py"),
        shell:
            "{params.script} <<< {{}} 2> {log:q}"

    rule docs:
        """Refresh the pictures, verdicts and numbers in the docs."""
        input:
            f"{OUT}/data/conclusions/verified.txt",
            pictures=lambda _: expand(f"{OUT}/figures/{{figure}}.png", figure=reported_figures()),
            claims=f"{OUT}/data/conclusions/claims.nc",
            tables=REPORTED_TABLES,
        log:
            f"{OUT}/logs/docs/run.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            script=python("refresh_docs.py"),
            settings=as_json(lambda _: {"bench": f"{OUT}/bench"}),
        shell:
            "{params.script} --pictures {input.pictures:q} --claims {input.claims:q} "
            "--tables {input.tables:q} <<< {params.settings:q} 2> {log:q}"

    rule illustrate_docs:
        """Refresh the README's animation and the tutorial's pictures. It needs Munich's streets."""
        log:
            f"{OUT}/logs/illustrate_docs/run.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            script=python("illustrate_docs.py"),
        shell:
            "{params.script} <<< {{}} 2> {log:q}"
