"""What a user reads when a run ends."""

from pathlib import Path

from selfreset import catalog
from selfreset.claims.table import tally_lines
from selfreset.pipeline.plan import Plan
from selfreset.storage.netcdf import read_dataset, read_frame


def closing_words(plan: Plan) -> str:
    """The tally and the report; or, after a partial run whose report may be old, its outputs."""
    layout, targets = plan.layout, plan.targets()
    whole = not targets or not {"all", "extensions"}.isdisjoint(targets)
    studies = [name for name in targets if name in plan.config.studies]
    drawings = [name for name in targets if name in catalog.figures() | catalog.panels()]
    lines = [f"Drawn: {layout.figure(name)[1]}" for name in drawings]
    lines += [f"Drawn: {layout.figure(f'studies/{name}')[1]}" for name in studies]
    studies += [s for name in drawings for s in catalog.studies_of(catalog.figure_of(name))]
    if whole and Path(layout.report).exists():
        studies += plan.conclusions.studies
        lines += [*tally_lines(read_frame(layout.conclusion("claims"))), f"Report: {layout.report}"]
    networks = {plan.simulations.streets_file(study) for study in studies}
    notices = [read_dataset(p).attrs["notice"] for p in networks if p and Path(p).exists()]
    return "\n".join(filter(None, [*sorted(notices), *lines]))
