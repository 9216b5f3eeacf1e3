"""The flex + Bison recogniser of a .glr grammar, derived from it so that the two cannot drift.

It knows as much of the format as the example grammars use. EBNF becomes helper rules, as it does
in glr. A conflict is an error, and there are no actions and no tree.
"""
import re
from pathlib import Path

from .bench import CC, Bench, execute, require

PATTERN = r"/(?:\\.|[^/\\\n])+/"
LITERAL = r'"(?:\\.|[^"\\])*"'

SCANNER_HEAD = """%option noyywrap nounput noinput never-interactive 8bit
%{{
#include "{name}.tab.h"
%}}
%%
"""
PARSER_HEAD = """%{
#include <stdio.h>
extern FILE *yyin;
int yylex(void);
static void yyerror(const char *message) {
    fprintf(stderr, "%s before byte %ld\\n", message, ftell(yyin));
}
%}
%expect 0
"""
PARSER_TAIL = """%%
int main(int argc, char **argv) {
    yyin = argc == 2 ? fopen(argv[1], "r") : NULL;
    return yyin ? yyparse() : 2;
}
"""


def without_ebnf(words: list[str]) -> str:
    """Rules in Bison's syntax. A construct that occurs twice has one helper."""
    helpers: dict[str, str] = {}

    def helper(alternatives: str) -> str:
        return helpers.setdefault(alternatives, f"helper_{len(helpers)}")

    groups: list[list[str]] = [[]]
    for word, following in zip(words, [*words[1:], ""]):
        if word == "(":
            groups.append([])
        elif word == ")":
            group = groups.pop()
            inline = "|" not in group and following in ("?", "*", "+")
            groups[-1].append(" ".join(group) if inline else helper(" ".join(group)))
        elif word in ("?", "*", "+"):
            item = groups[-1].pop()
            if word != "?":
                item = helper(f"{item} | <self> {item}")
            groups[-1].append(item if word == "+" else helper(f"%empty | {item}"))
        else:
            groups[-1].append(";\n" if word == ";" else word)
    return " ".join(groups[0]) + "".join(
        f"{name} : {body.replace('<self>', name)} ;\n" for body, name in helpers.items()
    )


def flex_pattern(pattern: str) -> str:
    spellings = {'"': r"\"", r"\s": "[[:space:]]"}
    return re.sub(r'\\.|"', lambda match: spellings.get(match[0], match[0]), pattern[1:-1])


def translate(grammar: str, name: str) -> tuple[str, str]:
    """The texts of the scanner and of the parser."""
    grammar = re.sub(rf"({LITERAL})|//.*|({PATTERN})", lambda m: m[1] or m[2] or "", grammar)
    declarations, rules = grammar.split("\n%%\n")
    words = re.findall(rf"{LITERAL}|->\s*\w+|%?\w+|\S", rules)
    words = [word for word in words if not word.startswith("->")]  # labels
    literals = {
        literal: f"LITERAL_{index}"
        for index, literal in enumerate(
            dict.fromkeys(word for word in words if word.startswith('"'))
        )
    }
    scanner = [f"{literal} return {token};" for literal, token in literals.items()]
    parser = [f"%token {token} {literal}" for literal, token in literals.items()]
    for line in declarations.splitlines():
        patterns = [flex_pattern(pattern) for pattern in re.findall(PATTERN, line)]
        if line.startswith("%token"):
            token = line.split()[1]
            scanner.append(f"{patterns[0]} return {token};")
            parser.append(f"%token {token}")
        elif line.startswith("%skip"):
            scanner += [f"{pattern} ;" for pattern in patterns]
        else:
            parser.append(line)
    scanner.append(".|\\n return YYUNDEF;\n")
    return (
        SCANNER_HEAD.format(name=name) + "\n".join(scanner),
        PARSER_HEAD + "\n".join(parser) + "\n%%\n" + without_ebnf(words) + PARSER_TAIL,
    )


def flex_bison(bench: Bench, name: str, scanner_text: str, parser_text: str,
               yacc: Path | None = None) -> Path:
    """Builds a program with flex -Cf, Bison or `yacc`, and -O2.

    The scanner may include NAME.tab.h.
    """
    scanner = bench.file(f"{name}.l", scanner_text)
    parser = bench.file(f"{name}.y", parser_text)

    def build(program: Path) -> None:
        scanner_c, parser_c = scanner.with_suffix(".yy.c"), parser.with_suffix(".tab.c")
        execute([yacc or require("bison"), "--header", "-o", parser_c, parser])
        execute([require("flex"), "-Cf", "-o", scanner_c, scanner])
        execute([*CC, "-O2", "-o", program, parser_c, scanner_c])

    return bench.cached(name, [scanner, parser, *filter(None, [yacc])], build)


def recogniser(bench: Bench, grammar: Path, yacc: Path | None = None) -> Path:
    name = f"{grammar.stem}-{yacc.name if yacc else 'peer'}"
    return flex_bison(bench, name, *translate(grammar.read_text(encoding="utf-8"), name), yacc)
