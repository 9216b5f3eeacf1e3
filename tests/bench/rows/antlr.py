"""Grammars that were not written for LR, on their own examples, repeated to about 10 MB.

GRAMMARS names a copy of antlr/grammars-v4. The figure is the time for each byte, tables included,
over that of the flex + Bison recogniser of C.
"""
import os
from pathlib import Path

from harness import corpus
from harness.bench import Bench
from harness.peer import recogniser

SIZE = 10_000_000
# The grammar, its start rule, its examples and the target.
LANGUAGES = {
    "Java 20": ("java/java20/Java20Parser.g4", "start_", "examples/*.java", 2),
    "VHDL": ("vhdl/vhdl/vhdl.g4", "design_file", "examples/*.vhd", 2),
    "MySQL": ("sql/mysql/Positive-Technologies/MySqlParser.g4", "root", "examples/*.sql", 6),
}


def run(bench: Bench) -> None:
    if not os.environ.get("GRAMMARS"):
        bench.skip("grammars-v4", "GRAMMARS names no copy of it")
        return
    c_text = corpus.lalr_c_text(bench)
    peer = [recogniser(bench, corpus.lalr_c_grammar(bench)), c_text]
    for work, (name, start, pattern, target) in LANGUAGES.items():
        grammar = Path(os.environ["GRAMMARS"]) / name
        examples = [path for path in sorted(grammar.parent.glob(pattern))
                    if not Path(f"{path}.errors").exists()]
        size = sum(example.stat().st_size for example in examples)
        rounds = SIZE // size
        ours, theirs = bench.seconds(
            [bench.glrparse, "--check", "--start", start, grammar, *examples * rounds], peer)
        ours, theirs = ours / (size * rounds), theirs / c_text.stat().st_size
        bench.report(f"{work}, --check / flex + Bison on C", ours / theirs,
                     f"{ours * 1e9:.1f} ns / {theirs * 1e9:.1f} ns a byte", at_most=target)
