"""The optional packages for teaching."""

from importlib import metadata


def needs_teach(what: str) -> ImportError:
    """The error for a missing extra. It names the packages, so the command works anywhere."""
    requirements = (line.partition(";") for line in metadata.requires("plpedagogy") or [])
    wanted = " ".join(f'"{name.strip()}"' for name, _, extra in requirements if "teach" in extra)
    return ImportError(
        f"{what}, which comes with the extra 'teach'. In a clone of the project, run\n"
        f'    python -m pip install ".[teach]"\n'
        f"or, from anywhere,\n    python -m pip install {wanted}"
    )
