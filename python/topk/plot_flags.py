"""Spells the keywords of `Results.plot` as flags of `topk plot`, which checks their values."""

from typing import Any, Iterable, List, Mapping

KEYWORDS = (
    "where", "x", "y", "by", "panels", "versus", "over", "target", "slopes", "distribution", "width",
    "x_label", "y_label", "title", "no_title", "rename", "x_scale", "y_scale", "line",
)


def arguments(choices: Mapping[str, Any]) -> List[str]:
    spelled = []
    for name, value in choices.items():
        if name not in KEYWORDS:
            raise TypeError(f"plot() has no keyword {name!r}. It takes: {', '.join(KEYWORDS)}.")
        if value is None:
            continue
        flag = "--" + name.replace("_", "-")
        if name in ("no_title", "slopes"):
            spelled += [flag] if value else []
            continue
        for text in _texts(name, value):
            # After an equals sign, an empty text would be read as no text at all.
            spelled += [f"{flag}={text}"] if text else [flag, ""]
    return spelled


def _texts(name: str, value: Any) -> List[str]:
    """One for each time that the flag is given."""
    if isinstance(value, Mapping):
        return [f"{key}={_listed(own)}" for key, own in value.items()]
    if name in ("line", "rename"):
        return _each(value)
    if name in ("by", "panels"):
        return [_listed(value) or "none"]
    return [_listed(value)]


def _listed(value: Any) -> str:
    return ",".join(_each(value))


def _each(value: Any) -> List[str]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    return [str(item) for item in value]
