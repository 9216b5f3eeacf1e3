"""The Swift-like checker, on the ten shapes of hard.swift: as they are, and 100 times as long."""
import re
from pathlib import Path

from harness.bench import CC, EXAMPLES, SOURCE_ROOT, Bench, Command, execute

COPIES = 1000
TIMES = 100
# By name: the part of the expression to repeat, and what joins the copies.
PARTS = {
    "negations": (r"= (.*)", " + "),
    "root": (r"= (.*)", " * "),
    "power": (r"\{ (.*) \}", " + "),
    "roots": (r"\[(.*)\]", ", "),
    "weighted": (r"= (.*)", " + "),
    "places": (r"\{ (.*) \}", " + "),
    "table": (r"\[(.*)\]", ", "),
    "tags": (r"\{ (.*) \}", " + "),
    "message": (r"= (.*)", " + "),
    "mixed": (r"= (.*)", " * "),
}
ILL_TYPED = ("message", "mixed")


def lengthened(line: str, pattern: str, joint: str) -> str:
    part = re.findall(pattern, line)[0]
    return line.replace(part, joint.join([part] * TIMES))


def run(bench: Bench) -> None:
    sources = sorted((EXAMPLES / "swift").glob("*.c"))

    def build(program: Path) -> None:
        execute(
            [
                *CC,
                "-O2",
                "-o",
                program,
                *sources,
                bench.library,
                *(
                    f"-I{SOURCE_ROOT}/{layer}/include"
                    for layer in ("engine", "generator", "disambig")
                ),
                *execute(["pkg-config", "--libs", "libpcre2-8"]).split(),
            ]
        )

    checker = bench.cached("swift", [*sources, bench.library], build)
    lines = (EXAMPLES / "swift/hard.swift").read_text(encoding="utf-8").splitlines(keepends=True)
    head = "".join(line for line in lines if line.startswith("let") and "=" not in line)
    for name, (pattern, joint) in PARTS.items():
        line = next(line for line in lines if re.match(rf"let {name}\b", line))
        texts = {
            "short": line * COPIES,
            "long": lengthened(line, pattern, joint) * (COPIES // TIMES),
        }
        commands: list[Command] = [
            [
                "sh",
                "-c",
                f'"$0" "$1"; test $? = {int(name in ILL_TYPED)}',
                checker,
                bench.file(f"{size}.swift", head + text),
            ]
            for size, text in texts.items()
        ]
        short, long = bench.seconds(*commands)
        bench.report(f"{name}, ms", short * 1000 / COPIES, f"of {COPIES} in one process", at_most=1)
        bench.report(
            f"  {TIMES} times as long, for each part", long / short, "linear is 1", at_most=2
        )
