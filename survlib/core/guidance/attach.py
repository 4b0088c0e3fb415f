"""Hook the public functions and classes. A call that works is never examined."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial, wraps
from inspect import isfunction
from typing import Any, NoReturn

from survlib.core.errors import CallError, DataError
from survlib.core.printing import printable

_Function = Callable[..., Any]


def guide(namespace: dict[str, Any]) -> None:
    """Hook what a package's `globals()` has of its `__all__`. To do so again changes nothing."""
    namespace.setdefault("__getattr__", partial(missing_name, namespace))
    for name in namespace["__all__"]:
        thing = namespace.get(name)
        if isinstance(thing, type):
            for owner in thing.__mro__:
                if owner.__module__.startswith("survlib.") and "_is_guided" not in vars(owner):
                    _guide_class(owner)
        elif isfunction(thing) and not hasattr(thing, "_is_guided"):
            namespace[name] = _guided(thing)
            # As a decorator would: pickle looks for a function in the module that defines it.
            setattr(sys.modules[thing.__module__], thing.__name__, namespace[name])


def missing_name(namespace: dict[str, Any], name: str) -> NoReturn:
    from survlib.core.guidance.attributes import no_name

    raise no_name(namespace["__name__"], name, namespace["__all__"])


def _guided(function: _Function) -> _Function:
    @wraps(function)
    def guided(*args: object, **kwargs: object) -> object:
        try:
            return function(*args, **kwargs)
        except (AttributeError, DataError, TypeError) as error:
            from survlib.core.guidance.mistakes import explain

            if advice := explain(guided, args, kwargs, error):
                raise CallError(advice) from None
            raise

    vars(guided)["_is_guided"] = True
    return guided


def _guide_class(cls: Any) -> None:
    cls._is_guided = True
    if issubclass(cls, Exception):
        return
    for name, member in list(vars(cls).items()):
        if name.startswith("_") and name not in ("__init__", "__getitem__"):
            continue
        if isfunction(member):
            setattr(cls, name, _guided(member))
        elif isinstance(member, classmethod):
            setattr(cls, name, classmethod(_guided(member.__func__)))
    if not hasattr(cls, "__getattr__"):
        cls.__getattr__ = _missing_attribute
    if "__repr__" in vars(cls) and cls.__str__ is object.__str__:
        cls.__repr__ = _printable(cls.__repr__)


def _missing_attribute(self: object, name: str) -> object:
    """Diz o que usar no lugar de um atributo que não existe."""
    if name.startswith("_") or hasattr(type(self), name):
        return object.__getattribute__(self, name)  # Python's error, or that of a faulty property
    from survlib.core.guidance.attributes import no_attribute

    raise no_attribute(self, name)


def _printable(write: Callable[[object], str]) -> Callable[[object], str]:
    @wraps(write)
    def written(self: object) -> str:
        return printable(write(self))

    return written
