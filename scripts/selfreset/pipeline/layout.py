"""Where things are: the workflow's own files, and all that a run writes."""

from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from selfreset.sources import PACKAGE

# A wheel carries a copy of the workflow inside the package; a checkout has it two folders up.
HOME = PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parent.parent
PRESETS = HOME / "workflow" / "presets"
REPORT_TEXTS = HOME / "workflow" / "report"


def config_files() -> list[Path]:
    """The shipped config, then the current folder's own, if it has one."""
    shipped, own = HOME / "config.yaml", Path("config.yaml")
    if not own.is_file():
        return [shipped]
    return [own] if own.samefile(shipped) else [shipped, own]


def shortened(path: Path) -> str:
    """Relative to the current folder if inside it, so that moving a checkout reruns nothing."""
    resolved, here = path.resolve(), Path.cwd()
    return str(resolved.relative_to(here) if resolved.is_relative_to(here) else resolved)


def city_stem(city: str) -> str:
    return quote(city, safe="")


@dataclass(frozen=True)
class Layout:
    """Paths under ``outdir``. A name may be a Snakemake wildcard."""

    outdir: str

    def job(self, study: str, point: str) -> str:
        return f"{self.outdir}/data/jobs/{study}/{point}.nc"

    def study(self, study: str) -> str:
        return f"{self.outdir}/data/{study}.nc"

    def analysis(self, name: str) -> str:
        return f"{self.outdir}/data/analysis/{name}.nc"

    def conclusion(self, name: str) -> str:
        return f"{self.outdir}/data/conclusions/{name}.nc"

    def streets(self, stem: str) -> str:
        return f"{self.outdir}/data/streets/{stem}.nc"

    def download_record(self, stem: str) -> str:
        return f"{self.outdir}/data/streets/{stem}.download.txt"

    def table(self, name: str) -> list[str]:
        return [f"{self.outdir}/tables/{name}.{suffix}" for suffix in ("csv", "md")]

    def figure(self, name: str) -> list[str]:
        return [f"{self.outdir}/figures/{name}.{suffix}" for suffix in ("pdf", "png")]

    def log(self, rule: str, job: str = "run") -> str:
        return f"{self.logs}/{rule}/{job}.log"

    @property
    def logs(self) -> str:
        return f"{self.outdir}/logs"

    @property
    def bench(self) -> str:
        return f"{self.outdir}/bench"

    @property
    def verified(self) -> str:
        return f"{self.outdir}/data/conclusions/verified.txt"

    @property
    def extensions_mark(self) -> str:
        return f"{self.outdir}/data/conclusions/extensions.txt"

    @property
    def report(self) -> str:
        return f"{self.outdir}/report.html"
