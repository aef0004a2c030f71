"""Makes an archive and a wheel of one self-contained build: bundle.py PUBLISHED PLATFORM VERSION FOLDER"""

import base64
import hashlib
import re
import struct
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Dict, Iterable, List, Tuple

MOST_BYTES = 90_000_000
REPOSITORY = Path(__file__).parents[1]

# For debuggers, tracers and other collectors. One needs LTTng, which no wheel may assume.
UNUSED = re.compile(r".*\.(pdb|xml|dbg)|createdump.*|(lib)?(mscordaccore|mscordbi|coreclrtraceptprovider|clrgc).*")

METADATA = """\
Metadata-Version: 2.1
Name: topk
Version: {version}
Summary: Monte Carlo studies of top-K ranking under a monotone adversary.
Requires-Python: >=3.8
Requires-Dist: numpy>=1.19
Provides-Extra: tables
Requires-Dist: pandas; extra == "tables"
"""


def newest_glibc(binaries: Iterable[bytes]) -> Tuple[int, ...]:
    return max(tuple(map(int, found)) for binary in binaries for found in re.findall(rb"\0GLIBC_(\d+)\.(\d+)", binary))


def oldest_macos(binary: bytes) -> List[Tuple[int, int]]:
    """What each architecture of a Mach-O file asks for."""
    if binary[:4] == b"\xca\xfe\xba\xbe":
        starts = [struct.unpack_from(">I", binary, 16 + 20 * part)[0] for part in range(struct.unpack_from(">I", binary, 4)[0])]
        return [version for start in starts for version in oldest_macos(binary[start:])]
    versions, offset = [], 32
    for _ in range(struct.unpack_from("<I", binary, 16)[0] if binary[:4] == b"\xcf\xfa\xed\xfe" else 0):
        command, size = struct.unpack_from("<II", binary, offset)
        # LC_VERSION_MIN_MACOSX and LC_BUILD_VERSION.
        if (place := {0x24: 8, 0x32: 12}.get(command)) is not None:
            _, minor, major = struct.unpack_from("<BBH", binary, offset + place)
            versions.append((major, minor))
        offset += size
    return versions


def platform_tag(platform: str, contents: List[bytes]) -> str:
    """Read off the native files, so that pip refuses a system on which they would not load."""
    system, is_arm = platform.rpartition("-")[0], platform.endswith("arm64")
    if system == "win":
        return "win_arm64" if is_arm else "win_amd64"
    if system == "osx":
        major, minor = max(version for content in contents for version in oldest_macos(content))
        return f"macosx_{major + (minor > 0)}_0_{'arm64' if is_arm else 'x86_64'}"
    machine = "aarch64" if is_arm else "x86_64"
    if system == "linux-musl":
        return f"musllinux_1_2_{machine}"
    major, minor = newest_glibc(content for content in contents if content.startswith(b"\x7fELF"))
    return f"manylinux_{major}_{minor}_{machine}"


def write_zip(path: Path, files: Dict[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.endswith("/topk") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=9)


def write_wheel(folder: Path, version: str, tag: str, program: Dict[str, bytes]) -> Path:
    package = REPOSITORY / "python"
    sources = [*package.glob("topk/**/*.py"), package / "topk" / "py.typed"]
    files = {file.relative_to(package).as_posix(): file.read_bytes() for file in sorted(sources)}
    files.update((f"topk/_bin/{name}", content) for name, content in program.items())
    info = f"topk-{version}.dist-info"
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: topk\nRoot-Is-Purelib: false\nTag: py3-none-{tag}\n".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\ntopk = topk.command:main\n"
    digests = {name: base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode() for name, content in files.items()}
    files[f"{info}/RECORD"] = "".join([*(f"{name},sha256={digests[name]},{len(files[name])}\n" for name in digests), f"{info}/RECORD,,\n"]).encode()
    path = folder / f"topk-{version}-py3-none-{tag}.whl"
    write_zip(path, files)
    return path


def write_archive(folder: Path, name: str, published: Path, program: Dict[str, bytes]) -> Path:
    if "topk.exe" in program:
        write_zip(folder / f"{name}.zip", {f"{name}/{file}": content for file, content in program.items()})
        return folder / f"{name}.zip"
    with tarfile.open(folder / f"{name}.tar.gz", "w:gz", compresslevel=6) as archive:
        for file in program:
            archive.add(published / file, f"{name}/{file}")
    return folder / f"{name}.tar.gz"


def main(published: Path, platform: str, version: str, folder: Path) -> None:
    kept = sorted(file for file in published.rglob("*") if file.is_file() and not UNUSED.fullmatch(file.name))
    program = {file.relative_to(published).as_posix(): file.read_bytes() for file in kept}
    folder.mkdir(parents=True, exist_ok=True)
    archive = write_archive(folder, f"topk-{version}-{platform}", published, program)
    wheel = write_wheel(folder, version, platform_tag(platform, list(program.values())), program)
    for path in (archive, wheel):
        print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")
        if path.stat().st_size >= MOST_BYTES:
            sys.exit(f"{path.name} must be under {MOST_BYTES // 10**6} MB.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3], Path(sys.argv[4]))
