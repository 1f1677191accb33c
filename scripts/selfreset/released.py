"""What earlier releases promised: the import paths that their docs showed, and their studies."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "selfreset.catalog": "selfreset.registry",
    "selfreset.models.jit": "selfreset.runtime.jit",
    "selfreset.models.parallel": "selfreset.runtime.parallel",
    "selfreset.models.run_state": "selfreset.runtime.run_state",
    "selfreset.models.simulation": "selfreset.runtime.simulation",
    "selfreset.streets.nominatim": "selfreset.streets.download.nominatim",
}
_EXTENSIONS = """
coloured_noise double_well finite_size fleet_costs larger_groups other_rules phase_diagram
real_demand ring search_clocks search_gain wealth
""".split()  # noqa: SIM905
MOVED |= {f"selfreset.figures.{name}": f"selfreset.extensions.{name}" for name in _EXTENSIONS}

# The studies of version 1.2. A user's block of one of these names always changes ours.
STUDIES = """
trajectories histograms tails tail_scaling transition localization low_density delocalization
short_range drift search genotypes mutations fixation growth_rules fleet_spread fleet_one_way
fleet_demand verify_pair verify_exponent verify_kernel verify_short_range verify_dimensions
verify_motion verify_wealth verify_plain verify_rules verify_force verify_search
verify_search_pair verify_search_trio verify_searchers verify_search_mixed verify_fungi
verify_growth verify_mutations verify_vehicle_pair verify_vehicle_trio verify_preference
phase_diagram vapour dimensions ensemble_size run_length dimension_tails coloured trapped wealth
search_range search_size search_distance fleet_costs rule_variance rule_transition fission
well_choice well_switching
""".split()  # noqa: SIM905


class MovedModules:
    """A finder and loader for ``sys.meta_path``. The old path gives the very same module."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
