"""How time and memory grow with the input."""
from pathlib import Path

from harness import corpus
from harness.bench import Bench


def ten_times(bench: Bench, work: str, grammar: Path, text: str) -> None:
    """The text must be a sentence however often it is repeated."""
    small, large = (
        [bench.glrparse, "--stats", grammar, bench.file(f"{grammar.stem}-x{n}.txt", text * n)]
        for n in (1, 10)
    )
    bench.compare(f"{work}: time, 10 times the input", large, small, 12)
    large_peak, small_peak = bench.peak_bytes(large), bench.peak_bytes(small)
    bench.report(
        f"{work}: memory, 10 times the input",
        large_peak / small_peak,
        f"{large_peak / 1e6:.0f} MB / {small_peak / 1e6:.0f} MB",
        at_most=12,
    )


def run(bench: Bench) -> None:
    c_text = corpus.c_text(bench, corpus.SIZE // 10).read_text(encoding="utf-8")
    ten_times(bench, "C", corpus.C_GRAMMAR, c_text)
    ten_times(
        bench,
        "right recursion",
        bench.file("right.glr", '%%\ns : "a" s | "a" ;\n'),
        "a " * 1_000_000,
    )
    ten_times(
        bench,
        "many ambiguities",
        bench.file("many.glr", '%%\ns : s e ";" | %empty ;\ne : e "+" e | "a" ;\n'),
        "a+a+a;\n" * 50_000,
    )
    cubic = bench.file("cubic.glr", '%%\ns : s s s s | s s | "a" ;\n')
    short, long = ([bench.glrparse, "--stats", cubic, "-e", "a" * n] for n in (100, 200))
    bench.compare("s s s s | s s: time, twice the input", long, short, 11)
