"""Finds the code that a script imports, without running any."""

import ast
import hashlib
import importlib.machinery
import importlib.util
import os
import site
import sysconfig
from pathlib import Path
from typing import Dict, Iterable, List, Optional, Set

from .mistakes import Mistake

CODE_SUFFIXES = (".py", ".so", ".pyd")


def names_in(source: bytes) -> Set[str]:
    """The top-level names, also of imports inside functions."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):
        # Loading reports it, with its line.
        return set()
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom) and node.level == 0]
    for node in nodes:
        is_import = isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", "")) in ("import_module", "__import__")
        if isinstance(node, ast.Call) and is_import and node.args and isinstance(node.args[0], ast.Constant):
            names.append(str(node.args[0].value))
    return {name.partition(".")[0] for name in names if name.partition(".")[0].isidentifier()} - {"topk", "__main__"}


def files_of(module: Path) -> List[Path]:
    """Of a package, all its code: which part it imports may depend on the trial."""
    if not module.is_dir():
        return [module]
    found: List[Path] = []
    for folder, folders, files in os.walk(module, followlinks=True):
        folders[:] = sorted(name for name in folders if name.isidentifier() and name != "__pycache__")
        found.extend(Path(folder, name) for name in sorted(files) if name.endswith(CODE_SUFFIXES) and not name.startswith("."))
    return found


def names_imported_by(files: Iterable[Path]) -> Set[str]:
    return {name for file in files if file.suffix == ".py" for name in names_in(file.read_bytes())}


def digest(module: Path) -> str:
    total = hashlib.sha256()
    for file in files_of(module):
        total.update(file.relative_to(module).as_posix().encode() + hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest())
    return total.hexdigest()


def located(name: str) -> Optional[Path]:
    """Where an import would find it: a file, or a package's folder. A built-in module has no place that exists."""
    try:
        spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        return None
    if spec is None:
        return None
    return Path(next(iter(spec.submodule_search_locations or []), spec.origin or name))


def is_installed(module: Path) -> bool:
    homes = [sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib"), *getattr(site, "getsitepackages", list)()]
    if any(Path(home) in module.parents for home in homes) or {"site-packages", "dist-packages"} & set(module.parts):
        return True
    # As after `pip install --target`.
    return any(module.name in record.read_text(errors="replace") for record in module.parent.glob("*.dist-info/RECORD"))


def in_folder(name: str, folder: Path) -> Optional[Path]:
    package = folder / name
    if (package / "__init__.py").is_file():
        return package
    # In the order in which Python looks.
    for suffix in (*importlib.machinery.EXTENSION_SUFFIXES, ".py"):
        if (file := folder / f"{name}{suffix}").is_file():
            return file
    is_namespace = package.is_dir() and located(name) in (None, package) and bool(files_of(package))
    return package if is_namespace else None


def survey(source: bytes, script: Path, folder: Path, listed: List[Path]) -> Dict[str, str]:
    """The files of a script's own modules, by their names in its project."""
    roots = {script.parent: folder if folder in script.parents else script.parent, folder: folder}
    found: Dict[str, str] = {}
    seen, waiting = {script.stem}, names_in(source) | names_imported_by(listed)
    while waiting := waiting - seen:
        name = min(waiting)
        seen.add(name)
        module, base = next(((module, base) for root, base in roots.items() if (module := in_folder(name, root))), (None, folder))
        if module is not None:
            refuse_a_namesake(name, module)
            found.update((file.relative_to(base).as_posix(), str(file)) for file in files_of(module))
            waiting |= names_imported_by(files_of(module))
    return found


def refuse_a_namesake(name: str, own: Path) -> None:
    other = located(name)
    if other is not None and not (other.exists() and digest(other) == digest(own)):
        raise Mistake(f"imports '{name}', which may mean {own} or {other}, and they differ. Rename yours, or install it again")
