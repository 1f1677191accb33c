# The files behind each target.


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
