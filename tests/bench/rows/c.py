"""C as it is, with no typedef table. The peer needs the typedef names spelled apart."""
from harness import corpus
from harness.bench import Bench
from harness.peer import recogniser


def run(bench: Bench) -> None:
    text = corpus.c_text(bench)
    peer = [recogniser(bench, corpus.lalr_c_grammar(bench)), corpus.lalr_c_text(bench)]
    check = [bench.glrparse, "--check", corpus.C_GRAMMAR, text]
    forest = [bench.glrparse, "--stats", corpus.C_GRAMMAR, text]
    bench.compare("--check / flex + Bison", check, peer, 1.0)
    bench.compare("whole forest / flex + Bison", forest, peer, 1.0)
    peak, size = bench.peak_bytes(forest), text.stat().st_size
    bench.report(
        "peak memory / input", peak / size, f"{peak / 1e6:.0f} MB / {size / 1e6:.1f} MB", at_most=7
    )
