"""Each language's own parser: which files it accepts, their tokens, and how it brackets them."""
import ast
import bisect
import io
import itertools
import json
import os
import re
import subprocess
import tokenize
import warnings
from pathlib import Path
from typing import NamedTuple

Span = tuple[int, int]  # in bytes


class Reading(NamedTuple):
    tokens: list[Span]
    phrases: list[Span]


class Node(NamedTuple):
    """One of ours, over the tokens from `first` to just before `end`."""
    name: str
    first: int
    end: int


class Peer:
    suffixes: tuple[str, ...]
    folders: tuple[str, ...]

    def read(self, paths: list[Path]) -> list[Reading | None]:
        """None for a file that it rejects."""
        raise NotImplementedError

    def differs(self, path: Path, reading: Reading, tokens: list[bytes], nodes: list[Node]) -> str:
        """A phrase that is none of our nodes. The two may cut a text into different tokens, so a
        place is the number of bytes in the tokens before it."""
        ours = [0, *itertools.accumulate(map(len, tokens))]
        theirs = [0, *itertools.accumulate(end - start for start, end in reading.tokens)]
        starts = [start for start, _ in reading.tokens]
        spans = {(ours[node.first], ours[node.end]) for node in nodes}
        for phrase in reading.phrases:
            if tuple(theirs[bisect.bisect_left(starts, at)] for at in phrase) not in spans:
                return repr(path.read_bytes()[slice(*phrase)][:200])
        return ""


class Python(Peer):
    suffixes = (".py",)
    folders = ("/usr/lib/python3", "/usr/lib/python3.11")
    PHRASES = (ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.Compare, ast.IfExp, ast.Lambda, ast.Await,
               ast.NamedExpr, ast.Call, ast.Attribute, ast.Subscript, ast.Yield, ast.YieldFrom,
               ast.Starred, ast.Assign, ast.Return, ast.If, ast.For, ast.While, ast.Try)
    TOKENS = (tokenize.NAME, tokenize.NUMBER, tokenize.STRING, tokenize.OP, tokenize.ERRORTOKEN)

    def read(self, paths: list[Path]) -> list[Reading | None]:
        return [self.read_text(path.read_bytes()) for path in paths]

    def read_text(self, text: bytes) -> Reading | None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                pending: list[ast.AST] = [ast.parse(text, feature_version=(3, 11))]
        except (SyntaxError, ValueError, RecursionError):
            return None
        decoded = text.decode("utf-8-sig")
        lines = list(io.StringIO(decoded, newline=""))
        starts = list(itertools.accumulate((len(line.encode()) for line in lines),
                                           initial=len(text) - len(decoded.encode())))

        def offset(line: int, column: int) -> int:
            return starts[line - 1] + len(lines[line - 1][:column].encode())

        try:
            tokens = [(offset(*token.start), offset(*token.end))
                      for token in tokenize.generate_tokens(iter(lines).__next__)
                      if token.type in self.TOKENS and token.string.strip()]
        except (tokenize.TokenError, SyntaxError):
            return Reading([], [])  # this module is stricter than the parser's own lexer
        phrases = []
        while pending:
            node = pending.pop()
            if isinstance(node, self.PHRASES) and node.end_lineno and node.end_col_offset:
                start = starts[node.lineno - 1] + node.col_offset
                if not (isinstance(node, ast.If) and text.startswith(b"elif", start)):
                    phrases.append((start, starts[node.end_lineno - 1] + node.end_col_offset))
            if not isinstance(node, (ast.JoinedStr, ast.pattern)):
                pending += ast.iter_child_nodes(node)
        return Reading(tokens, phrases)


class JavaScript(Peer):
    suffixes = (".js", ".mjs", ".cjs")
    folders = ("/usr/share/nodejs",)

    def read(self, paths: list[Path]) -> list[Reading | None]:
        modules = os.pathsep.join([os.environ.get("NODE_PATH", ""), *self.folders])
        done = subprocess.run(["node", Path(__file__).with_name("acorn_peer.js"), *paths],
                              env={**os.environ, "NODE_PATH": modules}, stdout=subprocess.PIPE,
                              check=True)
        return [it and Reading(*it) for it in map(json.loads, done.stdout.splitlines())]


class Lua(Peer):
    suffixes = (".lua", ".nse")
    folders = ("/usr/share/lua", "/usr/share/nmap")
    WORD = re.compile(
        rb"""\A\#[^\n]* | --\[(=*)\[.*?\]\1\] | --[^\n]* | (?P<token> \[(=*)\[.*?\]\3\] | \w+
        | "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' | \.\.\.? | [=~<>]= | << | >> | // | :: | \S)""",
        re.VERBOSE | re.DOTALL)

    def read(self, paths: list[Path]) -> list[Reading | None]:
        texts = [path.read_bytes() for path in paths]
        return [Reading([word.span() for word in self.WORD.finditer(text) if word["token"]], [])
                if self.compile(text) else None for text in texts]

    def compile(self, text: bytes) -> bytes:
        return subprocess.run(["luac5.4", "-s", "-o", "-", "-"], input=text,
                              capture_output=True).stdout

    def differs(self, path: Path, reading: Reading, tokens: list[bytes], nodes: list[Node]) -> str:
        """luac shows no tree, but writing out ours must not change the code that it makes."""
        marked = list(tokens)
        for node in nodes:
            if node.name.startswith("expression:"):
                marked[node.first] = b"(" + marked[node.first]
                marked[node.end - 1] += b")"
            elif node.name.startswith("statement"):
                marked[node.end - 1] += b";"
        code = self.compile(b" ".join(tokens))
        return "" if code and code == self.compile(b" ".join(marked)) else "the code differs"


PEERS: dict[str, Peer] = {"python": Python(), "javascript": JavaScript(), "lua": Lua()}
