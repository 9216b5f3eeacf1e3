"""A sum of 200 operators, with every bracketing allowed: 1.3 million packed nodes."""
import sys

from harness.bench import Bench, execute, require

OPERATORS = 200


def run(bench: Bench) -> None:
    text = " + ".join("a" * (OPERATORS + 1))
    grammar = bench.file("sum.glr", '%%\ne : e "+" e | "a" ;\n')
    module = bench.file(
        "sum.maude",
        "fmod SUM is sort E . op a : -> E . op _+_ : E E -> E . endfm\n" f"parse {text} .\nquit\n",
    )
    maude = [require("maude"), "-no-banner", "-no-prelude", "-batch", module]
    # Maude exits with 0 whatever happens.
    if "E: " not in execute(maude):
        sys.exit("bench: Maude did not parse the sum")
    bench.compare(
        "whole forest / Maude",
        [bench.glrparse, "--stats", grammar, bench.file("sum.txt", text)],
        maude,
        0.1,
    )
