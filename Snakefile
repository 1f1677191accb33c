# Reproduces Meigel and Rulands, "Controlling noise with self-organized resetting" (2025).

from snakemake.utils import min_version

min_version("9.27")


# Reads and validates config.yaml, with --configfile and --config laid over it.
include: "workflow/rules/common.smk"
include: "workflow/rules/staleness.smk"
include: "workflow/rules/targets.smk"
include: "workflow/rules/progress.smk"
include: "workflow/rules/jobs.smk"
# The graph, in the order in which data flow.
include: "workflow/rules/streets.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/conclude.smk"
include: "workflow/rules/maintain.smk"


report: "workflow/report/workflow.rst"


rule all:
    """Every figure and table of the paper, the verdicts, the report, and your own studies."""
    default_target: not IMPORTED
    input:
        lambda _: files_of_run(reported_figures()),
    message:
        "All is done."


rule extensions:
    """All that, the checks of `verify`, and the figures that go beyond the paper."""
    input:
        lambda _: files_of_run(plan.our_figures()),
    message:
        "All is done, and the extensions too."


# `verify`; each figure, such as fig2; each panel, such as fig2d; each study and each plugin.
for target, files_of in NAMED_TARGETS.items():

    rule:
        name:
            target
        input:
            lambda _, target=target, files_of=files_of: files_of(target),
        message:
            f"{target} is done."


rerun_what_is_stale()


onstart:
    follow_progress()
    start_workers()


onsuccess:
    stop_following()
    finished.append(True)


onerror:
    stop_following()
