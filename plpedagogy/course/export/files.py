"""Write a whole export, or none of it."""

from pathlib import Path
from tempfile import TemporaryDirectory

Files = dict[str, bytes]  # contents by path within the export


def write_all(files: Files, folder: Path, sources: list[Path], overwrite: bool) -> list[Path]:
    targets = [folder / name for name in files]
    _refuse_what_is_in_the_way(targets, sources, overwrite)
    folder.mkdir(parents=True, exist_ok=True)
    # Staged, so that a full disk leaves an earlier export as it was.
    with TemporaryDirectory(dir=folder, prefix=".export-") as staging:
        staged = [Path(staging, str(index)) for index in range(len(files))]
        for path, content in zip(staged, files.values(), strict=True):
            path.write_bytes(content)
        for target in targets:
            target.parent.mkdir(parents=True, exist_ok=True)
        for path, target in zip(staged, targets, strict=True):
            path.replace(target)
    return targets


def _refuse_what_is_in_the_way(targets: list[Path], sources: list[Path], overwrite: bool) -> None:
    elsewhere = "Nothing was written. Choose another folder."
    for parent in {parent for target in targets for parent in target.parents}:
        if parent.exists() and not parent.is_dir():
            raise FileExistsError(f"{parent} is a file, but a folder must go there. {elsewhere}")
    taken = [target for target in targets if target.exists() or target.is_symlink()]
    for target in taken:
        if target.is_dir():
            raise FileExistsError(f"{target} is a folder, but a file must go there. {elsewhere}")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise FileExistsError(f"{target} is one of the lessons being exported. {elsewhere}")
    if taken and not overwrite:
        others = f", and {len(taken) - 1} more of the export's files" if len(taken) > 1 else ""
        raise FileExistsError(
            f"{taken[0]} is already there{others}. Nothing was written. "
            "Choose another folder, or pass --overwrite to replace them."
        )
