"""NumPy, Parquet and JSON tables as tab-separated text, so that one reader interprets them."""

import io
import math
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from ..samples.errors import DataError
from . import sources

_CELLS_AT_ONCE = 2**16


def npy_text(stream: IO[bytes]) -> Iterator[str]:
    """Only the header is interpreted, so no pickle is ever run."""
    npy = np.lib.format
    with sources.parsing("NumPy file"):
        is_first = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(stream)
        if dtype.hasobject or len(shape) not in (1, 2) or not (dtype.names or dtype.kind in "iufU"):
            raise DataError(
                f"The array has shape {shape} and type {dtype}. Save numbers, in one or two "
                "dimensions. Python objects are never loaded."
            )
        if shape[:-1] == (1,) or (shape[:-1] == (2,) and shape[1] > 4):  # it runs across
            shape, by_column = shape[::-1], not by_column
        rows, width = shape[0], math.prod(shape[1:])
        sources.check_size(rows * width * dtype.itemsize, "The array")
        if dtype.names:
            yield "\t".join(dtype.names) + "\n"
        step = rows if by_column and width > 1 else _CELLS_AT_ONCE // width + 1
        for start in range(0, rows, step):
            n = min(step, rows - start)
            sources.check_size(
                size := n * width * dtype.itemsize, "The array", sources.MOST_AT_ONCE
            )
            block = np.frombuffer(stream.read(size), dtype)
            block = block.reshape((n, width), order="F" if by_column else "C")
            yield _as_text(block if width > 1 else block[:, 0], header=False, index=False)


def parquet_text(stream: IO[bytes]) -> Iterator[str]:
    arrow, parquet, csv = (
        sources.library(f"pyarrow{part}", "Parquet") for part in ("", ".parquet", ".csv")
    )
    with sources.parsing("Parquet file"):
        file = parquet.ParquetFile(stream)
        schema = file.schema_arrow
        # Each cell takes at least a digit and a delimiter.
        sources.check_size(2 * file.metadata.num_rows * len(schema), "Unpacked, the file")
        index = (schema.pandas_metadata or {}).get("index_columns", [])
        flat = [f.name for f in schema if not f.type.num_fields and "binary" not in str(f.type)]
        names = sorted(flat, key=lambda name: name not in index)
        yield "\t".join("" if name.startswith("__index_") else f'"{name}"' for name in names) + "\n"
        options, size = csv.WriteOptions(include_header=False, delimiter="\t"), 0
        for batch in file.iter_batches(_CELLS_AT_ONCE // len(names) + 1, columns=names):
            texts = [batch[name].cast(arrow.string()).fill_null("") for name in names]
            csv.write_csv(arrow.table(texts, names), text := io.BytesIO(), options)
            sources.check_size(size := size + text.tell(), "Unpacked, the file")
            yield text.getvalue().decode()


def json_text(content: Any) -> str:
    """Of records, rows, columns, or one number for each key, as a `Counter` is saved."""
    import pandas as pd

    with sources.parsing("JSON, which is neither a node-link graph nor a table,"):
        if isinstance(content, list):
            return _as_text(content, header=isinstance(content[0], dict), index=False)
        if {"columns", "data"} <= content.keys():  # pandas' orient="split"
            return _as_text(pd.DataFrame(content["data"], columns=content["columns"]), index=False)
        if {"schema", "data"} <= content.keys():  # orient="table"
            return json_text(content["data"])
        nested = {key: item for key, item in content.items() if isinstance(item, list | dict)}
        if not nested:
            return _as_text(list(content.items()), header=False, index=False)
        first, *others = nested.values()
        if not others and isinstance(first, list) and isinstance(first[0], list | dict):
            return json_text(first)
        if isinstance(first, dict) and len(nested) > len(first):  # orient="index"
            return json_text(list(nested.values()))
        return _as_text(nested, index=isinstance(first, dict))


def _as_text(table: Any, **options: bool) -> str:
    import pandas as pd

    frame = pd.DataFrame(table, dtype=None if isinstance(table, np.ndarray) else object)
    return frame.to_csv(sep="\t", lineterminator="\n", **options)
