"""Names what runs a study's code, for its manifest: the interpreter, the installed packages that are imported, and the BLAS."""

import ctypes
import os
import platform
import sys
from pathlib import Path
from typing import Dict, List, Optional

from .project import PRIVATE_ROOT, file_of

OPENBLAS_CONFIG_FUNCTIONS = [f"{prefix}openblas_get_config{suffix}" for prefix in ("", "scipy_") for suffix in ("", "64_")]
MOST_PACKAGES = 40


class Runtimes:
    def __init__(self) -> None:
        self.modules_seen = 0
        self.packages: Dict[str, Optional[str]] = {}
        self.versions_in: Dict[Path, Dict[str, str]] = {}
        # What the interpreter imports by itself is nothing that the study chose.
        self.ignored = {name.partition(".")[0] for name in sys.modules} | {"numpy"}

    def if_changed(self) -> Optional[List[str]]:
        if len(sys.modules) == self.modules_seen or "numpy" not in sys.modules:
            return None
        self.modules_seen = len(sys.modules)
        for name in [name for name in list(sys.modules) if "." not in name and name not in self.ignored and name not in self.packages]:
            self.packages[name] = self.package_of(name)
        packages = sorted({package for package in self.packages.values() if package})[:MOST_PACKAGES]
        interpreter = [f"python {platform.python_version()}", f"numpy {sys.modules['numpy'].__version__}", "python_host 2"]
        return [*interpreter, *(f"packages {package}" for package in packages), *(f"blas {each}" for each in loaded_blas())]

    def package_of(self, name: str) -> Optional[str]:
        """Its name and version. None for the standard library and the study's own modules."""
        module = sys.modules[name]
        file = file_of(module)
        if file is None or PRIVATE_ROOT in file.parents or name.startswith("_"):
            return None
        folder = file.parents[1] if file.stem == "__init__" else file.parent
        if folder not in self.versions_in:
            self.versions_in[folder] = installed_versions(folder)
        if not self.versions_in[folder]:
            return None
        version = self.versions_in[folder].get(name.lower()) or vars(module).get("__version__")
        return f"{name} {version}" if isinstance(version, str) else name


def installed_versions(folder: Path) -> Dict[str, str]:
    """From the names of the folders that installers leave, which is far quicker than importlib.metadata."""
    try:
        records = [os.path.splitext(entry)[0].split("-") for entry in os.listdir(folder) if entry.endswith((".dist-info", ".egg-info"))]
    except OSError:
        return {}
    return {record[0].lower(): record[1] for record in records if len(record) > 1}


def loaded_blas() -> List[str]:
    try:
        with open("/proc/self/maps", errors="replace") as maps:
            libraries = {line.split(maxsplit=5)[-1].strip() for line in maps if "blas" in line or "mkl_rt" in line or "libblis" in line}
    except OSError:
        return built_with_blas()
    return sorted({describe_blas(path) for path in libraries if os.path.basename(path).startswith("lib")})


def describe_blas(path: str) -> str:
    """OpenBLAS also says which processor's kernels it has picked."""
    try:
        library = ctypes.CDLL(path)
    except OSError:
        return os.path.basename(path)
    for name in OPENBLAS_CONFIG_FUNCTIONS:
        if (config := getattr(library, name, None)) is not None:
            config.restype = ctypes.c_char_p
            words = config().decode(errors="replace").split()
            return " ".join(word for word in words if "_" not in word and not word.startswith("USE"))
    return os.path.basename(path)


def built_with_blas() -> List[str]:
    config = getattr(getattr(sys.modules["numpy"], "__config__", None), "CONFIG", {})
    blas = config.get("Build Dependencies", {}).get("blas", {})
    return [f"{blas['name']} {blas.get('version', '')}".strip()] if "name" in blas else []
