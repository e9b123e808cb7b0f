"""Reading Parquet and Arrow files through the Python package, beside pyarrow alone."""
import contextlib
from collections.abc import Iterator
from pathlib import Path

from ..bench import Bench
from ..graphs import text_graphs
from ..processes import Failure
from ..report import Rows, one_table
from ..timing import repeat, timed


class AllRead(Exception):
    """Ends a build after its last edge."""


def measure(bench: Bench) -> Rows:
    import pyarrow as pa
    from pyarrow import csv, parquet
    import reach

    def write_arrow(rows: pa.Table, path: Path) -> None:
        options = pa.ipc.IpcWriteOptions(compression="lz4")  # Feather's default.
        with pa.ipc.new_file(str(path), rows.schema, options=options) as writer:
            writer.write_table(rows, 1 << 16)

    def read_with_pyarrow(path: Path) -> None:
        if path.suffix == ".parquet":
            batches = parquet.ParquetFile(path).iter_batches(use_threads=False)
        else:
            reader = pa.ipc.open_file(pa.OSFile(str(path)))
            batches = map(reader.get_batch, range(reader.num_record_batches))
        for _ in batches:
            pass

    def read_with_reach(path: Path) -> None:
        def sources() -> Iterator[Path]:
            yield path
            raise AllRead
        with contextlib.suppress(AllRead):
            reach.build(sources(), path.with_suffix(".reach"), threads=1, memory="2G")

    pa.set_cpu_count(1)
    for name, edges in text_graphs(bench, *bench.graphs):
        checksum = reach.open(bench.index_of(edges)).info.checksum
        rows = csv.read_csv(edges, csv.ReadOptions(autogenerate_column_names=True),
                            csv.ParseOptions(delimiter="\t", quote_char=False)).select([0, 1])
        for kind, write in (("parquet", parquet.write_table), ("arrow", write_arrow)):
            path = bench.scratch / f"edges.{kind}"
            write(rows, path)
            if reach.build(path, path.with_suffix(".reach")).info.checksum != checksum:
                raise Failure(f"the index of {path.name} differs from the index of the text")
            theirs, ours = (
                min(repeat(bench.seconds, lambda: timed(lambda: read(path)).processor))
                for read in (read_with_pyarrow, read_with_reach))
            yield f"{name}, {kind.title()}", {
                "pyarrow alone": 1e9 * theirs / len(rows),
                "Taken by the builder": 1e9 * ours / len(rows), "Speed ÷ pyarrow's": theirs / ours}


describe = one_table("Parquet and Arrow", "Nanoseconds of processor time an edge, on one thread.")
