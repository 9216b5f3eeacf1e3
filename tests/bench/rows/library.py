"""C through the library, as a program with no settings of its own would call it."""
from pathlib import Path

from harness import corpus
from harness.bench import CC, SOURCE_ROOT, Bench, execute
from harness.peer import recogniser

WORK = {"forest": ("forest", 0.7), "visit": ("forest and a visit of every node", 1.5),
        "steer": ("a steering function that does nothing", 0.8)}


def run(bench: Bench) -> None:
    source = Path(__file__).with_name("library_user.c")
    includes = [f"-I{SOURCE_ROOT}/{layer}/include" for layer in ("engine", "generator")]
    program = bench.cached("library-user", [source, bench.library], lambda path: execute(
        [*CC, "-O2", *includes, source, bench.library, "-lpcre2-8", "-o", path]))
    grammar, text = corpus.lalr_c_grammar(bench), corpus.lalr_c_text(bench)
    for mode, (work, target) in WORK.items():
        bench.compare(f"{work} / flex + Bison", [program, mode, grammar, text],
                      [recogniser(bench, grammar), text], target)
