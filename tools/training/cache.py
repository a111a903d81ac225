"""Keeps what takes long to make, for the next run."""
import pickle
from pathlib import Path
from typing import Callable, TypeVar

T = TypeVar("T")


def cached(path: Path, make: Callable[[], T]) -> T:
    if not path.exists():
        partial = path.with_suffix(".partial")
        partial.write_bytes(pickle.dumps(make()))
        partial.replace(path)
    made: T = pickle.loads(path.read_bytes())
    return made
