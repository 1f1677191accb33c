# The files behind each target.

# A study, figure or plugin of the user's that is named `verify` takes that target.
VERIFY_IS_OURS = "verify" not in {
    *plan.config.studies,
    *plan.config.plugins,
    *registry.figures(),
    *registry.panels(),
}


@cache
def reported_figures():
    """The paper's figures; and the others, if they are asked for or simulated already."""
    # A workflow that imports ours may put a prefix before each target.
    asked = lambda name: any(re.fullmatch(rf"(\w+_)?{name}", each) for each in this_run.targets)
    return [
        figure.name
        for figure in map(registry.figures().get, plan.our_figures())
        if figure.in_paper
        or asked("extensions")
        or asked(figure.name)
        or (figure.studies and all(map(is_simulated, figure.studies)))
    ]


def reported_studies():
    drawn = [study for name in reported_figures() for study in registry.figures()[name].studies]
    return list(dict.fromkeys(drawn + plan.verification_studies()))


def verdict_files(figures):
    return [f"{OUT}/data/conclusions/claims/{n}.nc" for n in figures if drawable(n).claims]


def texts_of_report(figures):
    return [ancient(local(str(path))) for path in report_texts(figures)]


def files_of_panel(name):
    return multiext(f"{OUT}/figures/{name}", ".png", ".pdf")


def files_of_figure(name):
    """The figure, its panels, its tables and its verdicts."""
    figure = drawable(name)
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
