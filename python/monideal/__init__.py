"""Irreducible decomposition of monomial ideals, minimal hitting sets, and local upper bounds.

>>> import monideal
>>> list(monideal.Ideal("x^2, x*y").irreducible_decomposition(sort=True))
[(1, 0), (2, 1)]
"""

# The names are loaded at their first use, so that the command starts without NumPy, or even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._public import *  # noqa: F403
    from ._public import __version__ as __version__
else:

    def __getattr__(name):
        if not name.startswith("_") or name in ("__all__", "__version__"):
            from . import _public

            if hasattr(_public, name):
                return globals().setdefault(name, getattr(_public, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__getattr__("__all__"), "__version__"})


del TYPE_CHECKING
