"""Keeps what takes long to make, for the next run."""
import pickle
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Records = NDArray[np.void]


def cached(path: Path, make: Callable[[], T]) -> T:
    _make_once(path, lambda partial: partial.write_bytes(pickle.dumps(make())))
    made: T = pickle.loads(path.read_bytes())
    return made


def mapped(path: Path, make: Callable[[], Records]) -> Records:
    """The records stay on the disk, so runs side by side share their memory."""
    _make_once(path, lambda partial: np.save(partial, make()))
    made: Records = np.load(path, mmap_mode="r")
    return made


def _make_once(path: Path, write: Callable[[Path], object]) -> None:
    if not path.exists():
        partial = path.with_stem(f"{path.stem}-partial")
        write(partial)
        partial.replace(path)
