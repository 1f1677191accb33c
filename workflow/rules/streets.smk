# Street networks. Both rules stay on the submitting host, which has the internet.


checkpoint download_streets:
    """Fetch a city's missing files. After a failure the run goes on, and the next one tries again."""
    output:
        f"{OUT}/data/streets/{{city}}.download.txt",
    log:
        f"{OUT}/logs/download_streets/{{city}}.log",
    priority: 1000
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("download_streets.py"),
        settings=as_json(lambda w: {"city": plan.cities[w.city].model_dump()}),
    shell:
        "{params.script} --output {output:q} <<< {params.settings:q} 2> {log:q}"


rule prepare_streets:
    """Read a city's files, or generate the stand-in."""
    output:
        f"{OUT}/data/streets/{{city}}.nc",
        f"{OUT}/data/streets/{{city}}.notice.txt",
    log:
        f"{OUT}/logs/prepare_streets/{{city}}.log",
    benchmark:
        f"{OUT}/benchmarks/prepare_streets/{{city}}.tsv"
    priority: 1000
    localrule: True
    conda:
        ENVIRONMENT
    params:
        script=python("prepare_streets.py"),
        settings=as_json(lambda w: plan.streets(w.city)),
    shell:
        "{params.script} --output {output:q} <<< {params.settings:q} 2> {log:q}"
