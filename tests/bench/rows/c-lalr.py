"""C with its typedef names spelled apart: the same LALR(1) grammar and text on both sides."""
from harness import corpus
from harness.bench import Bench
from harness.peer import recogniser


def run(bench: Bench) -> None:
    grammar, text = corpus.lalr_c_grammar(bench), corpus.lalr_c_text(bench)
    peer = [recogniser(bench, grammar), text]
    bench.compare("--check / flex + Bison", [bench.glrparse, "--check", grammar, text], peer, 0.6)
    bench.compare(
        "whole tree / flex + Bison", [bench.glrparse, "--stats", grammar, text], peer, 1.0
    )
    swapped = recogniser(bench, grammar, bench.glryacc)
    bench.compare("flex + glryacc / flex + Bison", [swapped, text], peer, 0.9)
