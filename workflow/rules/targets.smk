# The files behind each target, and what a user reads when the run ends.


def files_of_panel(name):
    return multiext(f"{OUT}/figures/{name}", ".png", ".pdf")


def files_of_figure(name):
    """The figure, its panels, its tables and its verdicts."""
    figure = registry.figures()[name]
    tables = [each.name for each in figure.analyses] + [f"claims/{name}"] * bool(figure.claims)
    return [
        *expand(
            f"{OUT}/figures/{{name}}.{{kind}}",
            name=[name, *registry.panels_of(name)],
            kind=["png", "pdf"],
        ),
        *expand(f"{OUT}/tables/{{name}}.{{kind}}", name=tables, kind=["csv", "md"]),
        *[f"{OUT}/data/conclusions/claims/{name}.txt"] * bool(figure.claims),
    ]


def files_of_study(name):
    return [
        *multiext(f"{OUT}/figures/studies/{name}", ".png", ".pdf"),
        *multiext(f"{OUT}/tables/studies/{name}", ".csv", ".md"),
    ]


def files_of_run(figures):
    return [
        f"{OUT}/report.html",
        *expand(f"{OUT}/data/conclusions/{{name}}.txt", name=["verified", "claims"]),
        *expand(
            f"{OUT}/tables/{{name}}.{{kind}}",
            name=["claims", "verification", "sensitivity"],
            kind=["csv", "md"],
        ),
        *(path for name in figures for path in files_of_figure(name)),
        *(path for name in plan.own_studies() for path in files_of_study(name)),
    ]


def closing_words():
    """Notices on the streets, then the verdicts. A partial run names no report: it may be old."""
    said = lambda name: "".join(
        p.read_text("utf-8") for p in [Path(OUT, "data", name)] if p.exists()
    )
    targets, lines, studies = list(map(str, workflow.dag_settings.targets)), [], []
    for name in targets:
        if name in registry.figures():
            studies += registry.figures()[name].studies
            lines += [said(f"conclusions/claims/{name}.txt"), f"Drawn: {OUT}/figures/{name}.png"]
        elif name in registry.panels():
            studies += map(study_behind, analyses_behind(name))
            lines.append(f"Drawn: {OUT}/figures/{name}.png")
        elif name in plan.config.studies:
            studies.append(name)
            lines.append(f"Drawn: {OUT}/figures/studies/{name}.png")
    if not targets or {"all", "extensions"}.intersection(targets):
        studies += reported_studies()
        lines += [said("conclusions/claims.txt"), f"Report: {OUT}/report.html"]
    notices = [said(f"streets/{city}.notice.txt") for city in plan.cities_of(studies)]
    return "\n".join(filter(None, notices + lines))


finished = []


def say_closing_words(folder=os.getcwd()):
    """At exit, since `onsuccess` is neither last nor called when there was nothing to do."""
    if is_real_run() and workflow.is_main_process and workflow.dag is not None:
        partial = workflow.dag_settings.until or workflow.dag_settings.omit_from
        os.chdir(folder)
        if (finished or nothing_to_do()) and not partial and (words := closing_words()):
            sys.stdout.reconfigure(errors="replace")
            print(words, flush=True)


def nothing_to_do():
    return (
        bool(list(workflow.dag.targetjobs))
        and not len(workflow.dag)
        and not workflow.dag.forcefiles
    )


if not IMPORTED:
    atexit.register(say_closing_words)
