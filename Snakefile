# Reproduces Meigel and Rulands, "Controlling noise with self-organized resetting" (2025).

from snakemake.utils import min_version

min_version("9.27")


# Reads and validates config.yaml, with --configfile and --config laid over it.
include: "workflow/rules/common.smk"
include: "workflow/rules/streets.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/conclude.smk"
include: "workflow/rules/maintain.smk"


report: "workflow/report/workflow.rst"


rule all:
    """Every figure and table of the paper, the verdicts, the report, and your own studies."""
    default_target: True
    input:
        lambda _: plan.everything(),
    message:
        "All is done."


rule extensions:
    """All that, and the figures that go beyond the paper."""
    input:
        lambda _: plan.everything(),
        layout.extensions_mark,
    message:
        "All is done, and the extensions too."


# fig2, fig2d, ext1 and so on; and each study of the config, by its name.
for target, files in plan.named_targets().items():

    rule:
        name:
            target
        input:
            files,
        message:
            f"{target} is done."


onsuccess:
    say_closing_words()
