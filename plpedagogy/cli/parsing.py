"""What a module of commands is given to declare them with."""

from argparse import ArgumentParser
from collections.abc import Callable
from typing import TypeAlias

# Takes the name, the function to run and a summary.
Command: TypeAlias = Callable[[str, object, str], ArgumentParser]
