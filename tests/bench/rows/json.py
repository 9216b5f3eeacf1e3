"""JSON, where lexing is most of the work."""
from harness import corpus
from harness.bench import EXAMPLES, Bench
from harness.peer import recogniser


def run(bench: Bench) -> None:
    grammar, text = EXAMPLES / "json.glr", corpus.json_text(bench)
    bench.compare(
        "--check / flex + Bison",
        [bench.glrparse, "--check", grammar, text],
        [recogniser(bench, grammar), text],
        0.8,
    )
