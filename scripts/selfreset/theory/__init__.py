"""Exact results and the approximations of the paper. No simulation code is imported here.

Each subject is a module, which loads when it is first named:

>>> import selfreset as sr
>>> float(sr.theory.particles.cooperative_variance(float("inf"), rho=16))
0.5
"""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType


def __getattr__(name: str) -> ModuleType:
    if name not in __dir__():
        raise AttributeError(f"module 'selfreset.theory' has no attribute {name!r}")
    return import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return [module.name for module in iter_modules(__path__)]
