"""A sum with no precedence, whose readings a parser from glryacc counts with %merge."""
import math
import sys

from harness.bench import Bench, execute
from harness.peer import flex_bison

SCANNER = """%option noyywrap nounput noinput
%%
. return yytext[0];
"""
PARSER = """%glr-parser
%expect 1
%define api.value.type {unsigned}
%code {
#include <stdio.h>
#define YYMAXDEPTH 100000000
extern FILE *yyin;
int yylex(void);
static void yyerror(const char *message) { fputs(message, stderr); }
static unsigned sum(unsigned one, unsigned other) { return one + other; }
}
%%
all : e { printf("%u", $1); } ;
e : e '+' e { $$ = $1 * $3; } %merge <sum> | '1' { $$ = 1; } ;
%%
int main(int argc, char **argv) {
    yyin = argc == 2 ? fopen(argv[1], "r") : NULL;
    return yyin ? yyparse() : 2;
}
"""


def run(bench: Bench) -> None:
    ours = flex_bison(bench, "merges-glryacc", SCANNER, PARSER, bench.glryacc)
    texts = {n: bench.file(f"merges-{n}.txt", "1" + "+1" * n) for n in (12, 100, 200)}
    for count, text in texts.items():
        if int(execute([ours, text])) != math.comb(2 * count, count) // (count + 1) % 2 ** 32:
            sys.exit("bench: the count of readings is not Catalan's number")
    bench.compare("200 operators / 100 (cubic is 8)", [ours, texts[200]], [ours, texts[100]], 12)
    peer = flex_bison(bench, "merges-peer", SCANNER, PARSER)
    bench.compare("12 operators / Bison", [ours, texts[12]], [peer, texts[12]], 1.0)
