"""A generated calculator with actions, beside the same one in flex and Bison.

It runs with its own lexer, on tokens that are pushed from the peer's, and as glryacc
builds the peer.
"""
import random
import sys
from pathlib import Path

from harness.bench import CC, SOURCE_ROOT, Bench, execute
from harness.peer import flex_bison

LINES = 640_000

COMMON = """%{
#include <stdio.h>
static unsigned long total;
static unsigned long number(const char *text, size_t length) {
    unsigned long value = 0;
    while (length-- > 0) value = value * 10 + (unsigned long)(*text++ - '0');
    return value;
}
%}
"""
RULES = """%define api.value.type {unsigned long}
%left '+' '-'
%left '*' '/'
%precedence NEG
%%
all : lines { printf("%lu\\n", total); } ;
lines : %empty | lines e ';' { total = total * 31 + $2; } ;
e : e '+' e { $$ = $1 + $3; }
  | e '-' e { $$ = $1 - $3; }
  | e '*' e { $$ = $1 * $3; }
  | e '/' e { $$ = $3 ? $1 / $3 : 0; }
  | '-' e %prec NEG { $$ = -$2; }
  | '(' e ')' { $$ = $2; }
"""
OURS = (COMMON + "%token NUM /[0-9]+/\n%skip /[ \\n]+/\n" + RULES +
        "  | NUM { $$ = number($text(1), $length(1)); } ;\n")
PEER_SCANNER = """%option noyywrap nounput noinput never-interactive 8bit
""" + COMMON.replace("static unsigned long total;", '#include "calculator-peer.tab.h"') + """%%
[0-9]+ { yylval = number(yytext, (size_t)yyleng); return NUM; }
[ \\n]+ ;
. return yytext[0];
"""
PEER_PARSER = """%{
#include <stdio.h>
static unsigned long total;
extern FILE *yyin;
int yylex(void);
static void yyerror(const char *message) { fputs(message, stderr); }
%}
%token NUM
""" + RULES + """  | NUM ;
%%
int main(int argc, char **argv) {
    yyin = argc == 2 ? fopen(argv[1], "r") : NULL;
    return yyin ? yyparse() : 2;
}
"""
PUSHED = ("%{\nstatic unsigned long total;\n%}\n%code top {\n#include <stdio.h>\n}\n%token NUM\n" +
          RULES + "  | NUM ;\n")
PUSHING_MAIN = """#include "pushed.h"
#include "calculator-peer.tab.h"
#include <stdio.h>
extern FILE *yyin;
int yylex(void);
YYSTYPE yylval;
int main(int argc, char **argv) {
    glr_tables *tables;
    glr_parser *parser;
    pushed_context context = {0};
    glr_symbol symbols[NUM + 1] = {[NUM] = PUSHED_NUM};
    yyin = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!yyin || pushed_tables(NULL, NULL, &tables) || glr_parser_new(tables, NULL, &parser) ||
        pushed_attach(parser, &context) || glr_parser_start(parser, GLR_GOAL_VALUE, NULL, NULL)) {
        return 2;
    }
    for (const char *sign = "+-*/();"; *sign; sign++) {
        symbols[(int)*sign] = glr_symbol_find(tables, (char[]){*sign, 0});
    }
    size_t count = 0;
    for (int kind; (kind = yylex()) != 0; count++) {
        if (glr_parser_push(parser, &(glr_token){symbols[kind], {count, count + 1}}, &yylval)) {
            return 1;
        }
    }
    return glr_parser_finish(parser, NULL, NULL) != GLR_OK;
}
"""


def expression(chooser: random.Random, operands: int) -> str:
    if operands == 1:
        sign = "-" if chooser.random() < 0.1 else ""
        return sign + str(chooser.randrange(10 ** chooser.randint(1, 5)))
    left = chooser.randrange(1, operands)
    text = " ".join(
        [expression(chooser, left), chooser.choice("++-**/"), expression(chooser, operands - left)])
    return f"({text})" if chooser.random() < 0.3 else text


def write_input(path: Path) -> None:
    chooser = random.Random(1)
    lines = [f"{expression(chooser, chooser.randint(1, 14))};\n" for _ in range(LINES // 10)]
    path.write_text("".join(chooser.choices(lines, k=LINES)), encoding="utf-8")


def link(bench: Bench, program: Path, sources: list[Path]) -> None:
    execute([*CC, "-O2", f"-I{SOURCE_ROOT}/engine/include", "-o", program, *sources, bench.library,
             *execute(["pkg-config", "--libs", "libpcre2-8"]).split()])


def build_ours(bench: Bench) -> Path:
    grammar = bench.file("calculator.glr", OURS)

    def build(program: Path) -> None:
        source = grammar.with_suffix(".c")
        execute([bench.glrgen, "--main", "-o", source, grammar])
        link(bench, program, [source])

    return bench.cached("calculator", [grammar, bench.glrgen, bench.library], build)


def build_pushed(bench: Bench, peer: Path) -> Path:
    grammar = bench.file("pushed.glr", PUSHED)
    main = bench.file("pushing.c", PUSHING_MAIN)

    def build(program: Path) -> None:
        source = grammar.with_suffix(".c")
        execute([bench.glrgen, "-o", source, grammar])
        link(bench, program, [source, main, peer.with_suffix(".yy.c")])

    return bench.cached("pushed", [grammar, main, peer, bench.glrgen, bench.library], build)


def run(bench: Bench) -> None:
    text = bench.cached("calculator.txt", [Path(__file__)], write_input)
    peer = flex_bison(bench, "calculator-peer", PEER_SCANNER, PEER_PARSER)
    swapped = flex_bison(bench, "calculator-glryacc", PEER_SCANNER.replace("-peer", "-glryacc"),
                         PEER_PARSER, bench.glryacc)
    for work, ours in [("with actions", build_ours(bench)),
                       ("flex + glryacc", swapped),
                       ("on tokens pushed from flex", build_pushed(bench, peer))]:
        if execute([ours, text]) != execute([peer, text]):
            sys.exit("bench: the calculators disagree")
        bench.compare(f"{work} / flex + Bison", [ours, text], [peer, text], 1.0)
