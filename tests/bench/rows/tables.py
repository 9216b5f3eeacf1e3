"""Building the default tables, beside Bison building its LALR(1) ones."""
from harness import corpus
from harness.bench import SOURCE_ROOT, Bench, require


def run(bench: Bench) -> None:
    postgres = SOURCE_ROOT.parent / "shared/grammars/postgres.y"
    if postgres.exists():
        bench.compare(
            "postgres.y / Bison",
            [bench.glrgen, postgres],
            [require("bison"), "-Wnone", "-o", bench.folder / "postgres.tab.c", postgres],
            0.12,
        )
    else:
        bench.skip("postgres.y / Bison", f"{postgres} is absent")
    [seconds] = bench.seconds([bench.glrparse, "--check", corpus.C_GRAMMAR, "-e", ""])
    bench.report("c.glr, from start to first token, ms", seconds * 1000, "", at_most=30)
