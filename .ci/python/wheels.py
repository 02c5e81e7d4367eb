"""Usage: wheels.py OUT PACKAGE...

Builds the source archive and a self-contained wheel of each package folder. Run it with the tools
of tools.txt on the PATH.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def main(out: Path, packages: list[Path]) -> None:
    out.mkdir(parents=True, exist_ok=True)
    for package in packages:
        with tempfile.TemporaryDirectory() as scratch:
            wheel = repaired(built(package, Path(scratch, "built")), Path(scratch, "repaired"))
            for earlier in out.glob(wheel.name.split("-")[0] + "-*"):
                earlier.unlink()
            run("wheel", "unpack", wheel, "--dest", Path(scratch, "unpacked"))
            tree = only(Path(scratch, "unpacked"), "*")
            licences = only(tree, "*.dist-info") / "licenses"
            add_library_licences(tree, licences / "libraries")
            add_crate_licences(package, licences / "crates")
            run("wheel", "pack", tree, "--dest-dir", out)
        subprocess.run(["maturin", "sdist", "--out", out], cwd=package, check=True)


def built(package: Path, folder: Path) -> Path:
    """The wheel that `pip install` would build, which links this machine's libraries."""
    locked = "--config-settings=maturin.build-args=--locked --strip"
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "wheel", "--verbose"]
    run(*pip, "--no-deps", "--no-build-isolation", locked, "--wheel-dir", folder, package)
    return only(folder, "*.whl")


def repaired(wheel: Path, folder: Path) -> Path:
    """The same with those libraries inside, and the oldest manylinux tag that fits."""
    run("auditwheel", "repair", "--wheel-dir", folder, wheel)
    return only(folder, "*.whl")


def add_library_licences(tree: Path, folder: Path) -> None:
    """Copies the notices of the system packages that auditwheel took libraries from."""
    for library in tree.glob("*.libs/*"):
        name = provider(re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library.name))
        debian, others = Path("/usr/share/doc", name), Path("/usr/share/licenses", name)
        notices = [*debian.glob("copyright"), *others.glob("*")]
        if not notices:
            sys.exit(f"The package {name} has no licence in {debian} or {others}.")
        # Debian's notices refer to the common licences and do not quote them.
        text = "".join(notice.read_text(errors="replace") for notice in notices)
        common = Path("/usr/share/common-licenses")
        cited = {common / name for name in re.findall(r"common-licenses/([\w.-]*\w)", text)}
        copy([*notices, *filter(Path.is_file, cited)], folder / name)


def provider(library: str) -> str:
    """The system package that holds a file of this name."""
    if shutil.which("dpkg-query"):
        return output("dpkg-query", "--search", f"*/{library}").split(":")[0]
    if shutil.which("rpm"):
        return output("rpm", "--query", "--queryformat=%{NAME}", "--file", f"/usr/lib64/{library}")
    sys.exit(f"Neither dpkg nor rpm is here to tell the licence of {library}.")


def add_crate_licences(package: Path, folder: Path) -> None:
    """Copies the notices of the crates that are compiled in."""
    binding = package / "python" / "Cargo.toml"
    choice: list[str | Path] = ["--manifest-path", package / "Cargo.toml"]
    if binding.exists():
        choice = ["--manifest-path", binding, "--features", "extension"]
    tree = output("cargo", "tree", "--edges", "normal,no-proc-macro", "--prefix", "none", *choice)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(output("cargo", "metadata", "--format-version", "1", *choice))
    index = []
    for crate in metadata["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            release = f"{crate['name']}-{crate['version']}"
            files = filter(Path.is_file, Path(crate["manifest_path"]).parent.iterdir())
            notice = re.compile("(un)?licen[cs]e|copy(ing|right)|notice", re.IGNORECASE)
            copy([file for file in files if notice.match(file.name)], folder / release)
            index.append(f"{release}: {crate['license']}\n")
    (folder / "INDEX").write_text("".join(index))


def copy(files: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.copyfile(file, folder / file.name)


def only(folder: Path, pattern: str) -> Path:
    [found] = folder.glob(pattern)
    return found


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), [Path(folder).resolve() for folder in sys.argv[2:]])
