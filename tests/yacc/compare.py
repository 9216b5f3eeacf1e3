"""Builds seeded random grammars with Bison and with glryacc, and compares what the parsers log.

Usage: compare.py FIRST_SEED COUNT, with glryacc and glrgen on PATH. CC and SANITIZE say how to
compile. Of every four seeds one is for %glr-parser, and one for the error rules of glrgen -o.
"""
import difflib
import os
import random
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TOKENS = {"A": "a", "B": "b", "'c'": "c", "D": "d", "'e'": "e"}
NONTERMINALS = ["s", "t", "u", "v"]
CONTROLS = ["yyerrok", "yyclearin", "YYERROR", "YYABORT", "YYACCEPT"]
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]
Rules = list[tuple[str, list[str]]]


@dataclass
class Style:
    glr: bool
    pure: bool
    push: bool
    locations: bool


def random_rules(chance: random.Random, with_errors: bool) -> Rules:
    rules: Rules = [("s", ["s", "t"]), ("s", [] if chance.random() < 0.6 else ["t"])]
    symbols = [*TOKENS, *TOKENS, *NONTERMINALS[1:], *NONTERMINALS[1:]]
    for left in NONTERMINALS[1:]:
        rules.append((left, [chance.choice(list(TOKENS))]))
        for _ in range(chance.randint(1, 3)):
            right = chance.choices(symbols, k=chance.choice([0, 1, 1, 2, 2, 3, 3, 3, 4]))
            if with_errors and chance.random() < 0.3:
                right.insert(chance.randint(0, len(right)), "error")
            if (left, right) not in rules:
                rules.append((left, right))
    return rules


def random_text(chance: random.Random, rules: Rules) -> str:
    pending, text = ["s"], ""
    for _ in range(60):
        if pending:
            symbol = pending.pop()
            choices = [right for left, right in rules if left == symbol]
            pending += reversed(chance.choice(choices)) if choices else []
            text += TOKENS.get(symbol, chance.choice("abcde") if symbol == "error" else "")
    while chance.random() < 0.4:
        at = chance.randint(0, len(text))
        added, rest = chance.choice(["", *"abcdeabcde?!"]), at + chance.randint(0, 1)
        text = text[:at] + added + text[rest:]
    return text


def action(chance: random.Random, style: Style, number: int, before: list[str]) -> str:
    """A GLR parser may defer an action, so there it only computes."""
    values = "".join(
        f" + {2 * i + 3}u * ${i + 1}" for i, symbol in enumerate(before) if symbol != "error"
    )
    code = f"$$ = ({number}u{values}) % 9973;"
    if style.glr:
        return "{ " + code + (" $$ += (unsigned)@$.first_column; }" if style.locations else " }")
    code += f' note("r{number} %u %d %d %d", $$, yychar, YYRECOVERING(), yynerrs);'
    if style.locations:
        code += ' note("%d-%d", @$.first_column, @$.last_column);'
    if "error" in before and chance.random() < 0.6:
        code += f" {chance.choice(CONTROLS[:2])};"
    if chance.random() < 0.15:
        code += f" if ($$ % 4 == 0) {{ {chance.choice(CONTROLS)}; }}"
    return "{ " + code + " }"


def rule_text(chance: random.Random, style: Style, number: int, right: list[str]) -> str:
    words: list[str] = []
    seen: list[str] = []
    for symbol in right:
        if not style.glr and chance.random() < 0.06:
            words.append(action(chance, style, 100 + number, seen))
            seen.append("{}")
        words.append(symbol)
        seen.append(symbol)
    if len(right) != 1 or right == ["error"] or len(seen) > 1 or chance.random() < 0.4:
        words.append(action(chance, style, number, seen))
    return " ".join(words + (["%merge <sum>"] if style.glr else []))


def declarations(chance: random.Random, style: Style) -> list[str]:
    lines = ["%define api.value.type {unsigned}", '%token A "an a" B 300 D']
    lines += ["%glr-parser"] * style.glr + ["%locations"] * style.locations
    lines += ["%define api.pure " + ("true" if style.glr else "full")] * style.pure
    lines += ["%define api.push-pull both"] * style.push
    for token in chance.sample(list(TOKENS), chance.choice([0, 2, 4])):
        lines.append(f"{chance.choice(['%left', '%right', '%nonassoc', '%precedence'])} {token}")
    if not style.glr:
        lines.append('%destructor { note("drop %u", $$); } <>')
        lines.append("%define parse.error " + chance.choice(["simple", "verbose", "detailed"]))
        lines += ["%define parse.lac full"] * (chance.random() < 0.25)
        lines += ["%define lr.type canonical-lr"] * (chance.random() < 0.1)
        if chance.random() < 0.15:
            lines.append(
                "%define lr.default-reduction " + chance.choice(["consistent", "accepting"])
            )
    return lines


def program(seed: int) -> str:
    chance = random.Random(seed)
    glr = seed % 4 == 3
    style = Style(
        glr, chance.random() < 0.5, not glr and chance.random() < 0.2, chance.random() < 0.5
    )
    rules = random_rules(chance, not glr)
    texts = sorted({random_text(chance, rules)[: 7 if glr else 40] for _ in range(60)})
    place = "YYLTYPE *place" if style.pure and style.locations else ""
    lex = ", ".join(filter(None, ["YYSTYPE *value", place])) if style.pure else "void"
    report = ", ".join(filter(None, [place, "const char *message"]))
    return "\n".join(
        [
            "%{\n#include <setjmp.h>\n#include <stdio.h>",
            "static jmp_buf way_out;\nstatic int fuel, at;\nstatic const char *text;",
            '#define note(...) (printf(__VA_ARGS__), puts(""),'
            ' --fuel ? (void)0 : longjmp(way_out, 1))',
            "#define YYMAXDEPTH 200\n%}",
            *declarations(chance, style),
            f"%code {{ static int yylex({lex}); static void yyerror({report});",
            "static unsigned sum(unsigned one, unsigned other) { return (one + other) % 9973; }"
            * glr,
            "}\n%%",
            'all : s { note("all %u", $1); $$ = 0; } ;',
            *(
                f"{left} : {rule_text(chance, style, i, right)} ;"
                for i, (left, right) in enumerate(rules)
            ),
            f"%%\nstatic int yylex({lex}) {{",
            "int byte = text[at];\nat += byte != 0;",
            f"{'*value' if style.pure else 'yylval'} = (unsigned)at;",
            f"YYLTYPE *where = {'place' if style.pure else '&yylloc'};"
            "where->first_column = at; where->last_column = at + 1;"
            if style.locations
            else "",
            'note("lex %d", at);' * (not glr),
            "return byte == 'a' ? A : byte == 'b' ? B : byte == 'd' ? D :",
            "byte == '!' ? YYerror : byte;\n}" if not glr else "byte;\n}",
            f'static void yyerror({report}) {{ {"(void)place;" * bool(place)}',
            'note("%s at %d", message, at); }',
            "static const char *const texts[] = {"
            + "".join(f'"{t}", ' for t in texts).replace("?", "\\?"),
            "0};\nint main(void) {\nstatic int i;\nfor (; (text = texts[i]); i++) {",
            'printf("== %s\\n", text);\nat = 0;\nfuel = 300;',
            'if (!setjmp(way_out)) { printf("gives %d\\n", yyparse()); }\n}\nreturn 0;\n}\n',
        ]
    )


def own_programs(seed: int) -> tuple[str, str]:
    """One grammar for Bison and for glrgen -o, whose lexer gives tokens no value."""
    chance = random.Random(seed)
    rules = random_rules(chance, True) + [("t", chance.choices(list(TOKENS), k=5) + ["error"])]
    texts = sorted({random_text(chance, rules).replace("!", "?") for _ in range(60)})
    lines = [f'%token {name} "{TOKENS[name]}"' for name in "ABD"] + ["%%"]
    for number, (left, right) in enumerate(rules):
        control = chance.choice(["", "", "yyerrok;"]) * ("error" in right)
        control += "if (fuel % 5 == 0) YYERROR;" * (chance.random() < 0.1)
        lines.append(
            f'{left} : {" ".join(right)} {{ printf("r{number} %d\\n", YYRECOVERING());'
            f'if (--fuel == 0) {{ puts("endless"); YYABORT; }} {control} }} ;'
        )
    common = "\n".join(
        [
            "%{\n#include <stdio.h>\n#include <string.h>",
            "static int fuel;\nstatic const char *text;\n%}",
            *lines,
            "%%\nstatic int parses(void);",
            "static const char *const texts[] = {"
            + "".join(f'"{t}", ' for t in texts).replace("?", "#"),
            "0};\nint main(void) {\nfor (int i = 0; (text = texts[i]); i++) {",
            'printf("== %s\\n", text);\nfuel = 200;\nprintf("gives %d\\n", parses());\n}\n}\n',
        ]
    )
    return (
        common
        + """
        int yylex(void) { int byte = *text; text += byte != 0;
                          return byte == 'a' ? A : byte == 'b' ? B : byte == 'd' ? D : byte; }
        void yyerror(const char *message) {}
        static int parses(void) { return yyparse() == 0; }
    """,
        "%token OTHER /#/\n"
        + common
        + """
        static int parses(void) {
            glr_status status = ours_parse(&(glr_source){"", text, strlen(text)}, NULL, NULL);
            return status == GLR_OK || status == GLR_REPAIRED;
        }
    """,
    )


def log_of(command: list[str], grammar: str, folder: Path, flags: list[str]) -> list[str]:
    """What the parser prints for each text."""
    is_ours = command[0] != "bison"
    name = "ours" if is_ours else "theirs"
    (folder / "g.y").write_text(grammar)
    subprocess.run(
        [*command, "-o", f"{name}.c", "g.y"], cwd=folder, check=True, stderr=subprocess.DEVNULL
    )
    subprocess.run(
        [*shlex.split(os.environ.get("CC", "cc")), "-o", name, f"{name}.c", *flags],
        cwd=folder,
        check=True,
    )
    # A jump out of a push parser leaks its state, under either tool.
    return subprocess.run(
        [f"./{name}"],
        cwd=folder,
        check=True,
        stdout=subprocess.PIPE,
        text=True,
        env={"ASAN_OPTIONS": "detect_leaks=0"},
        timeout=60 if is_ours else 5,
    ).stdout.split("== ")


def is_excused(seed: int, own: str, other: str) -> bool:
    if seed % 4 == 2:  # Bison stays at a token for ever, or has no more stack
        return "endless" in other
    # Bison's GLR fails on hidden left recursion. At an error, either may keep any one stack.
    return seed % 4 == 3 and (
        "memory exhausted" in other
        or "syntax error" in other
        and own.split("\n")[-3:] == other.split("\n")[-3:]
    )


def compare(seed: int) -> str:
    """Gives "same", "unfit" for a grammar that Bison loops or fails on, or the difference."""
    command, grammar = ["glryacc"], program(seed)
    own_grammar, flags = grammar, STRICT + shlex.split(os.environ.get("SANITIZE", ""))
    if seed % 4 == 2:
        command = ["glrgen", "--yacc", "--method", "lalr"]
        grammar, own_grammar = own_programs(seed)
        flags = subprocess.check_output(
            ["pkg-config", "--cflags", "--libs", "glr"], text=True
        ).split()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "g.y").write_text(grammar)
        warnings = subprocess.run(
            ["glryacc", "g.y"], cwd=folder, capture_output=True, text=True
        ).stderr
        if "derives itself" in warnings or (seed % 4 == 3 and "useless" in warnings):
            return "unfit"
        try:
            theirs = log_of(["bison"], grammar, folder, ["-w"])
        except subprocess.TimeoutExpired:
            return "unfit"
        for own, other in zip(log_of(command, own_grammar, folder, flags), theirs, strict=True):
            if own != other and not is_excused(seed, own, other):
                lines = difflib.unified_diff(
                    other.split("\n"), own.split("\n"), "Bison", command[0], n=8, lineterm=""
                )
                return "\n".join([f"seed {seed}, text {own.split()[0]}", *list(lines)[:20]])
    return "same"


def main() -> int:
    first, count = int(sys.argv[1]), int(sys.argv[2])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(compare, range(first, first + count)))
    differences = [result for result in results if result not in ("same", "unfit")]
    print(*differences, f"{results.count('same')} agree, {len(differences)} differ", sep="\n")
    return 1 if differences or "same" not in results else 0


if __name__ == "__main__":
    sys.exit(main())
