"""The site runs each example. Here each gets a wrong model, which its check must refuse."""

import matplotlib.pyplot as plt
import pytest

WRONG = {
    "01_one_particle": ("rate=1,", "rate=1.2,"),
    "02_sharp_restart": ("waiting=waiting", "waiting='exponential'"),
    "03_simultaneous_resetting": ("clock=clock", "clock='own'"),
    "04_brownian_bees": ("rho=2 * n**2", "rho=3 * n**2"),
    "05_opinions": ("rho=2,", "rho=2.1,"),
    "06_wealth_exchange": ("u * (x + y), (1 - u) * (x + y)", "u * x, y + (1 - u) * x"),
    "07_inelastic_gas": ("(1 + restitution) / 2", "(1 + restitution**2) / 2"),
    "08_ring": ("rho=rho", "rho=1.1 * rho"),
    "09_far_tail": ("rho=21", "rho=21.5"),
    "10_finite_size_scaling": ("rho=8,", "rho=8, scheme='extrinsic',"),
    "11_fungi": ("sr.predict(run)", "sr.predict(sr.rerun(run, growth='urn', replicas=1))"),
    "12_real_trips": ("for run in runs]\nplt.plot", "for run in runs[::-1]]\nplt.plot"),
    "13_best_rate": ("target=1,", "target=1.05,"),
    "14_active_particles": ("rotational_diffusion=1", "rotational_diffusion=1.2"),
    "15_levy_pairs": ("rho=4,", "rho=4.5,"),
    "16_fit_to_tracks": ("rho=20, alpha=1,", "rho=20, alpha=1.2,"),
    "17_restart": ("cap=20,", "cap=20, overhead=0.1,"),
}


def test_every_example_is_tried(root):
    assert {path.stem for path in root.glob("docs/examples/*.py")} == WRONG.keys()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRONG)
def test_an_example_notices_a_wrong_model(root, name, monkeypatch):
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    text = (root / f"docs/examples/{name}.py").read_text("utf-8")
    with pytest.raises(AssertionError):
        exec(text.replace(*WRONG[name]), {"__name__": "__main__"})
