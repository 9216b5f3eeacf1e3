"""What each technique gains: the time without it over the time with it."""
import re

from harness import corpus
from harness.bench import Bench

# The first rule of each of these only passes an expression up to the next level.
EXPRESSION_LEVELS = """expression assignment conditional logical_or logical_and bit_or bit_xor
    bit_and equality relation shift sum product cast unary postfix"""


def run(bench: Bench) -> None:
    grammar, text = corpus.lalr_c_grammar(bench), corpus.lalr_c_text(bench)
    rules = re.sub(r"(\w+)\s*", r"\1#1 ", EXPRESSION_LEVELS)
    bypassed = bench.file("c-bypass.glr", f"%bypass {rules}\n{grammar.read_text(encoding='utf-8')}")
    tree, bypassed_tree = ([bench.glrparse, "--stats", each, text] for each in (grammar, bypassed))
    off = "--no-chain-skipping"
    bench.compare("chain skipping, C tree", [*tree, off], tree)
    bench.compare("%bypass, with no chain skipping", [*tree, off], [*bypassed_tree, off])
    bench.compare("%bypass, on top of chain skipping", tree, bypassed_tree)

    with_malloc = bench.folder / "glrparse-malloc"
    forest = ["--stats", corpus.C_GRAMMAR, corpus.c_text(bench)]
    tables = ["--check", "--method", "canonical", corpus.C_GRAMMAR, "-e", ""]
    bench.compare("jemalloc, C forest", [with_malloc, *forest], [bench.glrparse, *forest])
    bench.compare(
        "jemalloc, canonical tables of C", [with_malloc, *tables], [bench.glrparse, *tables]
    )

    files = [
        bench.glrparse,
        "--stats",
        corpus.C_GRAMMAR,
        *[corpus.c_text(bench, corpus.SIZE // 10)] * 10,
    ]
    bench.compare("--jobs 2, ten C files", files, [*files, "--jobs", "2"])
