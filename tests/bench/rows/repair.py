"""--recover on real C functions, each with one token deleted, inserted or replaced.

Places are uniform, and new tokens are drawn as often as they occur in the corpus. A change that
leaves the function valid is drawn again. A function counts as repaired only if the search mended
every error in it, with no help from the stop sets.
"""
import random
import re
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from harness import corpus
from harness.bench import Bench

SAMPLES = 1000  # of each kind of change
TOKEN = re.compile(r"""#.*|L?"(?:\\.|[^"\\])*"|L?'(?:\\.|[^'\\])*'|\.?\d(?:[eEpP][-+]|[\w.])*|\w+"""
                   r"|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|\S")
MESSAGE = re.compile(r"^(\d+)\.c:(?:\d+:\d+:)? (error|note): (.*)", re.MULTILINE)


def tokens_of(text: str) -> list[re.Match[str]]:
    return [token for token in TOKEN.finditer(text) if not token[0].startswith("#")]


def functions_in(unit: str) -> Iterator[str]:
    depth, start, previous, is_function = 0, None, "", False
    for token in tokens_of(unit):
        start = token.start() if start is None else start
        if token[0] == "{" and depth == 0:
            is_function = previous == ")"
        depth += (token[0] == "{") - (token[0] == "}")
        if depth == 0 and token[0] == "}" and is_function:
            yield unit[start:token.end()] + "\n"
        if depth == 0 and (token[0] == ";" or is_function):
            start, is_function = None, False
        previous = token[0]


def damaged(function: str, change: str, vocabulary: list[str], draw: random.Random) -> str:
    token = draw.choice(tokens_of(function))
    new = "" if change == "deleted" else draw.choice(vocabulary)
    end = token.start() if change == "inserted" else token.end()
    return f"{function[:token.start()]} {new} {function[end:]}"


def messages_for(
    bench: Bench, texts: list[str], *options: str
) -> tuple[dict[int, list[str]], float]:
    """What glrparse says about each text that it rejects, and the seconds that it takes."""
    folder = bench.folder / "repair"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    names = [Path(f"{index}.c") for index in range(len(texts))]
    for name, text in zip(names, texts):
        (folder / name).write_text(text, encoding="utf-8")
    started = time.perf_counter()
    done = subprocess.run([bench.glrparse, *options, corpus.C_GRAMMAR, *names], cwd=folder,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
    if done.returncode > 1 or done.returncode < 0:
        sys.exit(f"bench: glrparse: status {done.returncode}\n{done.stderr[-2000:]}")
    messages = defaultdict(list)
    for index, severity, message in MESSAGE.findall(done.stderr):
        messages[int(index)].append(f"{severity}: {message}")
    return messages, time.perf_counter() - started


def count(messages: list[str], start: str) -> int:
    return sum(message.startswith(start) for message in messages)


def ten_times(bench: Bench, work: str, text: str) -> None:
    small, large = (min(messages_for(bench, [text * n], "--recover", "--check")[1]
                        for _ in range(3))
                    for n in (1, 10))
    bench.report(f"{work}: time, 10 times", large / small,
                 f"{large * 1000:.0f} ms / {small * 1000:.0f} ms", at_most=12)


def run(bench: Bench) -> None:
    functions = sorted({function for unit in corpus.c_units() for function in functions_in(unit)})
    if messages_for(bench, functions, "--check")[0]:
        sys.exit("bench: a function is rejected as it stands")
    vocabulary = [token[0] for function in functions for token in tokens_of(function)]
    draw = random.Random(1)
    broken: list[str] = []
    for change in ("deleted", "inserted", "replaced"):
        texts = [damaged(draw.choice(functions), change, vocabulary, draw)
                 for _ in range(2 * SAMPLES)]
        rejected = sorted(messages_for(bench, texts, "--check")[0])
        broken += [texts[index] for index in rejected][:SAMPLES]

    said, seconds = messages_for(bench, broken, "--recover", "--count")
    shares = {
        "repaired, %": lambda each: count(each, "note: repaired") == count(each, "error"),
        "with a single message, %": lambda each: count(each, "error") == 1,
        "given a tree, %": lambda each: count(each, "note: no repair") == 0,
    }
    for (work, holds), target in zip(shares.items(), (98, 90, None)):
        held = sum(map(holds, said.values()))
        bench.report(work, 100 * held / len(broken), f"{held} of {len(broken)}", at_least=target)
    bench.report("ms for a broken function", 1000 * seconds / len(broken),
                 f"{len(functions)} functions of "
                 f"{len(vocabulary) // len(functions)} tokens on average")
    ten_times(bench, "an error in each function",
              "int f(int a) { int b = a + 1\n return g(b, a); }\n" * 500)
    ten_times(bench, "garbage", " ".join(draw.choices(vocabulary, k=100_000)) + "\n")
    correct = [bench.glrparse, "--stats", corpus.C_GRAMMAR, corpus.c_text(bench)]
    bench.compare("correct C: with --recover / without", [*correct, "--recover"], correct, 1.05)
