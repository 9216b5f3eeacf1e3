"""Whole trees of Python and JavaScript, against the languages' own parsers."""
import sys
from pathlib import Path

from harness import corpus
from harness.bench import EXAMPLES, Bench, require

AST = "import ast, sys\nfor path in sys.argv[1:]: ast.parse(open(path, 'rb').read())"
ACORN = ("const acorn = require('/usr/share/nodejs/acorn'), fs = require('fs');"
         "for (const path of process.argv.slice(1))"
         " acorn.parse(fs.readFileSync(path, 'utf8'), {ecmaVersion: 2022});")


def run(bench: Bench) -> None:
    python: list[Path] = sorted(
        corpus.installed("/usr/lib/python3.11", "libpython3.11-stdlib").glob("*.py"))
    bench.compare("Python's library, whole trees / ast.parse",
                  [bench.glrparse, "--unique", "--check", EXAMPLES / "python.glr", *python],
                  [sys.executable, "-c", AST, *python], 0.025)
    compiler = corpus.installed("/usr/share/nodejs/typescript", "node-typescript") / "lib/tsc.js"
    bench.compare("TypeScript's compiler, whole tree / acorn",
                  [bench.glrparse, "--unique", "--check", EXAMPLES / "javascript.glr", compiler],
                  [require("node"), "-e", ACORN, compiler], 0.12)
