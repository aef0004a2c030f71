"""Loads a script in its private copy, and watches what it imports from anywhere else."""

import importlib
import linecache
import os
import sys
import types
from pathlib import Path
from typing import Any, Dict, Iterable, List, Optional, Set

from .. import decorators
from . import imports
from .mistakes import Places

# The host, and every project.
PRIVATE_ROOT = Path(__file__).parents[3]


def run_script(namespace: Dict[str, Any], path: str, name: str) -> None:
    """The module that stands for a script calls this, also in a process that multiprocessing starts."""
    text = Path(path).read_bytes().decode()
    linecache.cache[name] = (len(text), None, text.splitlines(True), name)
    namespace["__file__"] = path
    exec(compile(text, name, "exec", dont_inherit=True), namespace)


class Project:
    def __init__(self, header: Dict[str, Any]) -> None:
        self.folder, self.script = Path(header["folder"]), Path(header["folder"], header["script"])
        self.entry, self.has_modules = Path(header["entry"]), header["has_others"]
        self.places = Places(header["file"], str(self.folder))
        self.outside: Dict[str, str] = {}
        self.seen: Set[str] = set()

    def load(self) -> List[decorators.Model]:
        os.chdir(self.folder)
        # A script alone may have the name of a package that it imports.
        sys.path[1:1] = [str(self.entry.parent), *([str(self.script.parent), str(self.folder)] if self.has_modules else [])]
        self.seen = set(sys.modules)
        models: List[decorators.Model] = []
        decorators.listeners.append(models.append)
        try:
            importlib.import_module(self.entry.stem)
        finally:
            decorators.listeners.clear()
        self.pin_outside_code()
        return models

    def module_values(self) -> Iterable[Any]:
        for module in list(sys.modules.values()):
            file = file_of(module)
            if file is not None and self.folder in file.parents:
                yield from vars(module).values()

    def pin_outside_code(self) -> None:
        """Notes the hashes of what is imported, or named in an import, and is neither installed nor in the project."""
        waiting = self.new_outside_modules(imports.CODE_SUFFIXES)
        names = imports.names_imported_by(self.folder.rglob("*.py"))
        asked: Set[str] = set()
        while waiting or names - asked:
            for name in names - asked:
                asked.add(name)
                module = imports.located(name)
                if module is not None and name not in self.outside and self.is_outside(module):
                    waiting[name] = module
            for name, module in waiting.items():
                self.outside[name] = imports.digest(module)
                names |= imports.names_imported_by(imports.files_of(module))
            waiting = {}

    def check_new_imports(self) -> None:
        if len(sys.modules) == len(self.seen):
            return
        for name, module in self.new_outside_modules((".py",)).items():
            if name not in self.outside:
                raise ImportError(f"'{name}' is neither installed nor in the study's hash. Name it in an import statement at the top of the file")
            if imports.digest(module) != self.outside[name]:
                raise ImportError(f"'{name}' was edited during the run. Run the study again")

    def new_outside_modules(self, suffixes: "tuple[str, ...]") -> Dict[str, Path]:
        loaded = dict(sys.modules)
        found = {}
        for name in loaded.keys() - self.seen:
            file = file_of(loaded[name])
            if file is not None and file.name.endswith(suffixes):
                top = name.partition(".")[0]
                found[top] = Path(next(iter(getattr(loaded.get(top), "__dict__", {}).get("__path__", [])), file))
        self.seen = set(loaded)
        return {name: module for name, module in found.items() if self.is_outside(module)}

    def is_outside(self, module: Path) -> bool:
        return module.is_absolute() and module.exists() and PRIVATE_ROOT not in module.parents and not imports.is_installed(module)


def file_of(module: types.ModuleType) -> Optional[Path]:
    """Past getattr, which would wake a module that loads lazily."""
    file = object.__getattribute__(module, "__dict__").get("__file__") if isinstance(module, types.ModuleType) else None
    return Path(file) if isinstance(file, str) else None
