"""Ranked overloads and binders: the time at four times the length."""
from pathlib import Path

from harness.bench import EXAMPLES, Bench, Command

# Each is a head, a piece to repeat, and a tail.
SHAPES = {
    "mixed literals": ("", "-(1 + 2) * 3.5 - 4 / 5 + ", "6"),
    "strings": ("", 'name + " " + String(count + 1) + ', '"."'),
    "Double and CGFloat": ("", "width * 2 + ratio / 3 - ", "1"),
    "comparisons": ("", "count * 2 + 1 == 3 && ", "limit == 4"),
    "an array": ("[", "1 + 2, -3, ", "4.5]"),
}
# Each is what a signature has once, and what it has for each overload.
PLAIN = "type T{i}\nop z : T{i}\nop _+_ : T{i}, T{i} -> T{i}"
INFIX = "infixl 6 _+_\n"
OVERLOADS = {
    "": (INFIX, PLAIN + "\n"),
    ", with costs": (INFIX, PLAIN + " cost {i}\n"),
    ", with levels": ("", PLAIN + " @ 6, 7 -> 6\n"),
    ", with subtypes": (INFIX, PLAIN + "\ntype S{i}\nsubtype S{i} < T{i}\n"),
    ", with open types": (INFIX + "op nil : a\nidentifier /[a-y]/ : T0\n", PLAIN + "\n"),
}
STEPS = """type Nat Proof
literal /[0-9]+/ : Nat
identifier /[a-z]\\w*/ : Nat
op _+_ : Nat, Nat -> Nat @ 6, 7 -> 6
op λ_._ : bind a, b -> (a -> b) @ 0, 0 -> 0
op _≡⟨_⟩_ : a, b, Proof -> Proof @ 3, 0, 2 -> 2
op _∎ : a -> Proof @ 3 -> 2
"""


def growth(bench: Bench, work: str, signature: Path, short: str, long: str) -> None:
    """The long text has four times the pieces of the short one."""
    commands: list[Command] = [
        [bench.glrparse, "--unique", "--count", signature, bench.file(name, text)]
        for name, text in (("typing-long.txt", long), ("typing-short.txt", short))]
    bench.compare(f"{work}, 4 times the length", commands[0], commands[1], 5)


def chain(steps: int) -> str:
    return "".join(f"x{i} + 1 ≡⟨ λ y . y + x{i} ⟩ " for i in range(steps)) + "z ∎"


def run(bench: Bench) -> None:
    for work, (head, piece, tail) in SHAPES.items():
        growth(bench, work, EXAMPLES / "swift.sig", *(head + piece * n + tail for n in (500, 2000)))
    steps = bench.file("steps.sig", STEPS)
    growth(bench, "5,000 reasoning steps", steps, chain(5000), chain(20000))
    term = bench.file("typing-sum.txt", "z + " * 200 + "z")
    for work, (common, each) in OVERLOADS.items():
        commands: list[Command] = [[bench.glrparse, "--count", "--max-types", "9999", bench.file(
            f"overloads-{count}.sig", "".join(each.format(i=i) for i in range(count)) + common),
            term] for count in (400, 100)]
        bench.compare(f"4 times the overloads{work}", commands[0], commands[1], 5)
