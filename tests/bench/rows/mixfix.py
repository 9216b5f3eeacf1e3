"""Signatures against Maude, and the cost of adding an operator."""
import random
import re
import sys
from pathlib import Path

from harness.bench import CC, SOURCE_ROOT, Bench, execute, require

OPERANDS = 10_000
OPERATORS = 1_000
LEVELS = 100
TERM_OPERATORS = 20_000


def against_maude(bench: Bench, work: str, name: str, signature: str, module: str,
                  term: str) -> None:
    """Both read the declarations, parse the term and print its tree."""
    ours = [bench.glrparse, "--unique", bench.file(f"{name}.sig", signature),
            bench.file(f"{name}.txt", term)]
    script = f"fmod M is\n{module}endfm\nset print mixfix off .\nparse {term} .\nquit\n"
    maude = [require("maude"), "-no-banner", "-no-prelude", "-no-wrap", "-batch",
             bench.file(f"{name}.maude", script)]
    # The names in prefix order determine the tree.
    our_names, their_names = (re.findall(r"_\S+?_|\b[kvx]\b", execute(command))
                              for command in (ours, maude))
    if our_names != their_names:
        sys.exit(f"bench: Maude reads {name}.txt differently")
    bench.compare(f"{work} / Maude", ours, maude, 1)


def adding_an_operator(bench: Bench, signature: Path) -> None:
    source = Path(__file__).with_name("mixfix_growth.c")
    includes = [f"-I{SOURCE_ROOT}/{layer}/include" for layer in ("engine", "generator", "disambig")]
    program = bench.cached("mixfix-growth", [source, bench.library], lambda path: execute(
        [*CC, "-O2", *includes, source, bench.library, "-lpcre2-8", "-o", path]))
    figures = execute([program, signature.read_text(encoding="utf-8")])
    rebuilding, adding = map(float, figures.split())
    bench.report("building again / adding one operator", rebuilding / adding,
                 f"{rebuilding * 1e6:.0f} us / {adding * 1e6:.1f} us, processor time", at_least=20)


def run(bench: Bench) -> None:
    against_maude(bench, "brackets chosen by types", "scaling",
                  "type Scalar Vector\nop k : Scalar\nop v : Vector\n"
                  "op _*_ : Scalar, Vector -> Vector\n",
                  "sorts Scalar Vector .\nop k : -> Scalar .\nop v : -> Vector .\n"
                  "op _*_ : Scalar Vector -> Vector .\n",
                  "k * " * (OPERANDS - 1) + "v")

    signature = "type T\nop x : T\n" + "".join(
        f"op _o{i}_ : T, T -> T\ninfixl {i % LEVELS} _o{i}_\n" for i in range(OPERATORS))
    module = "sort T .\nop x : -> T .\n" + "".join(
        f"op _o{i}_ : T T -> T [prec {LEVELS - i % LEVELS} gather (E e)] .\n"
        for i in range(OPERATORS))
    chosen = random.Random(1).choices(range(OPERATORS), k=TERM_OPERATORS)
    against_maude(bench, "1,000 operators on 100 levels", "levels", signature, module,
                  "x" + "".join(f" o{i} x" for i in chosen))
    adding_an_operator(bench, bench.folder / "levels.sig")
