# The files behind each target.


def is_asked_for(name):
    prefix = r"(\w+_)?" if IMPORTED else ""  # a workflow that imports ours may put one before it
    return any(re.fullmatch(prefix + name, each) for each in this_run.targets)


@cache
def reported_figures():
    """The paper's figures; and the others, if they are asked for or simulated already."""
    return [
        figure.name
        for figure in map(registry.figures().get, plan.our_figures())
        if figure.in_paper
        or is_asked_for("extensions")
        or is_asked_for(figure.name)
        or (figure.studies and all(map(is_simulated, figure.studies)))
    ]


def reported_studies():
    """Those behind the reported figures, and those for the verification, by the same rule."""
    drawn = [study for name in reported_figures() for study in registry.figures()[name].studies]
    wants_all = is_asked_for("extensions") or (VERIFY_IS_OURS and is_asked_for("verify"))
    checked = [
        name
        for name in plan.verification_studies()
        if not plan.config.studies[name].on_request
        or wants_all
        or is_asked_for(name)
        or is_simulated(name)
    ]
    return list(dict.fromkeys(drawn + checked))


def verdict_files(figures):
    return [f"{OUT}/data/conclusions/claims/{n}.nc" for n in figures if drawable(n).claims]


def texts_of_report(figures):
    return [ancient(local(str(path))) for path in report_texts(figures)]


def files_of_panel(name):
    return multiext(f"{OUT}/figures/{name}", ".png", ".pdf")


def files_of_figure(name):
    """The figure, its panels, its tables and its verdicts."""
    figure = drawable(name)
    verdicts = [f"claims/{name}"] if figure.claims else []
    tables = [each.name for each in figure.analyses] + verdicts
    return [
        *expand(
            f"{OUT}/figures/{{name}}.{{kind}}",
            name=[name, *registry.panels_of(name)],
            kind=["png", "pdf"],
        ),
        *expand(f"{OUT}/tables/{{name}}.{{kind}}", name=tables, kind=["csv", "md"]),
        *(f"{OUT}/data/conclusions/{each}.txt" for each in verdicts),
    ]


def files_of_study(name):
    return [
        *multiext(f"{OUT}/figures/studies/{name}", ".png", ".pdf"),
        *multiext(f"{OUT}/tables/studies/{name}", ".csv", ".md"),
    ]


def files_of_plugin(name):
    return [
        f"{OUT}/reports/{name}.html",
        *(path for figure in plan.figures_of(name) for path in files_of_figure(figure)),
        *(path for study in plan.studies_of(name) for path in files_of_study(study)),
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
        *(path for name in plan.config.plugins for path in files_of_plugin(name)),
    ]


def files_of_verify(_):
    """Those of the default run; `reported_studies` adds the further checks to its tables."""
    return files_of_run(reported_figures())


# Of two targets with one name the later counts, so that a user's own goes before ours.
NAMED_TARGETS = {
    "verify": files_of_verify,
    **dict.fromkeys(registry.figures(), files_of_figure),
    **dict.fromkeys(registry.panels(), files_of_panel),
    **dict.fromkeys(plan.config.studies, files_of_study),
    **dict.fromkeys(plan.config.plugins, files_of_plugin),
}
VERIFY_IS_OURS = NAMED_TARGETS["verify"] is files_of_verify
