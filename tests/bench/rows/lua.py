"""Lua, beside a recogniser in flex and Bison. Each change to lua.glr should cost nothing."""
import re
import sys
from pathlib import Path

from harness import corpus
from harness.bench import EXAMPLES, Bench
from harness.peer import PARSER_HEAD, PARSER_TAIL, SCANNER_HEAD, flex_bison

WORDS = ("and break do else elseif end false for function goto if in local nil not or repeat "
         "return then true until while").split() + ":: .. ... // << >> <= >= ~= ==".split()
SCANNER = SCANNER_HEAD.format(name="lua-peer").replace("%%", """%x LONG
%{
static int equals, is_comment;
%}
%%""") + "".join(f'"{word}" return WORD_{i};\n' for i, word in enumerate(WORDS)) + r"""
[A-Za-z_][A-Za-z0-9_]* return NAME;
([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)? return NUMERAL;
0[xX][0-9a-fA-F.]+([pP][-+]?[0-9]+)? return NUMERAL;
\"([^"\\\n]|\\z[[:space:]]*|\\(.|\n))*\" return STRING;
'([^'\\\n]|\\z[[:space:]]*|\\(.|\n))*' return STRING;
(--)?\[=*\[ { is_comment = *yytext == '-'; equals = yyleng - 2 - 2 * is_comment; BEGIN(LONG); }
--(\[=*([^=[\n].*)?|[^[\n].*)? ;
[[:space:]]+ ;
. return yytext[0];
<LONG>\]=*\] {
    if (yyleng - 2 != equals) yyless(yyleng - 1);
    else { BEGIN(INITIAL); if (!is_comment) return STRING; }
}
<LONG>[^]]+|\] ;
"""
# To be LALR(1) it takes any prefix for a statement, where Lua wants a call.
PARSER = PARSER_HEAD + "".join(
    f'%token WORD_{i} "{word}"\n' for i, word in enumerate(WORDS)) + """%token NAME NUMERAL STRING
%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'
%precedence ENDED
%precedence '('
%%
block : statements | statements "return" values | statements "return" values ';' ;
statements : %empty | statements statement ;
statement : ';' | variables '=' expressions | prefix %prec ENDED | "::" NAME "::" | "break"
  | "goto" NAME | "do" block "end" | "while" e "do" block "end" | "repeat" block "until" e
  | branches "end" | branches "else" block "end"
  | "for" NAME '=' e ',' e "do" block "end" | "for" NAME '=' e ',' e ',' e "do" block "end"
  | "for" names "in" expressions "do" block "end"
  | "function" path body | "function" path ':' NAME body | "local" "function" NAME body
  | "local" locals | "local" locals '=' expressions ;
branches : "if" e "then" block | branches "elseif" e "then" block ;
values : %empty | expressions ;
expressions : e | expressions ',' e ;
variables : variable | variables ',' variable ;
names : NAME | names ',' NAME ;
locals : local | locals ',' local ;
local : NAME | NAME '<' NAME '>' ;
path : NAME | path '.' NAME ;
e : "nil" | "false" | "true" | NUMERAL | STRING | "..." | "function" body | table
  | prefix %prec ENDED
  | "not" e %prec UNARY | '#' e %prec UNARY | '-' e %prec UNARY | '~' e %prec UNARY
""" + "".join(f"  | e {sign} e\n" for sign in """'^' '*' '/' "//" '%' '+' '-' ".." "<<" ">>" '&' '~'
    '|' '<' '>' "<=" ">=" "~=" "==" "and" "or" """.split()) + """  ;
prefix : variable | call | '(' e ')' ;
variable : NAME | prefix '[' e ']' | prefix '.' NAME ;
call : prefix arguments | prefix ':' NAME arguments ;
arguments : '(' values ')' | table | STRING ;
body : '(' parameters ')' block "end" ;
parameters : %empty | "..." | names | names ',' "..." ;
table : '{' '}' | '{' fields '}' | '{' fields separator '}' ;
fields : field | fields separator field ;
separator : ',' | ';' ;
field : '[' e ']' '=' e | NAME '=' e | e ;
""" + PARSER_TAIL

# What to replace in the grammar, and with what.
CHANGES = {
    "": ("", ""),
    ", names as \\w*+\\b": (r"/[A-Za-z_]\w*/", r"/[A-Za-z_]\w*+\b/"),
    ", one %bypass": ("\n%%\n", "\n%bypass string\n%%\n"),
    ", one BETWEEN rule": ("\n%%\n", """
        %priority bit_or > left(range) > conjunction
        %start chunk
        %%
        expression : expression "@between" expression "and" expression -> range ;"""),
    ", one %fuzzy token": ("%token NAME", "%token JUMP /goto/\n%fuzzy JUMP\n%token NAME"),
}


def write_input(path: Path) -> None:
    files = sorted(corpus.installed("/usr/share/nmap", "nmap-common").glob("nselib/*.lua"))
    files += sorted(corpus.installed("/usr/share/lua/5.1/pl", "lua-penlight").glob("*.lua"))
    text = "".join(f"do {re.sub('^#.*', '', file.read_text(encoding='latin-1'))}\nend\n"
                   for file in files)
    path.write_text("".join(corpus.copies(text, corpus.SIZE)), encoding="utf-8")


def run(bench: Bench) -> None:
    text = bench.cached("lua.txt", [Path(__file__)], write_input)
    peer = flex_bison(bench, "lua-peer", SCANNER, PARSER)
    grammar = (EXAMPLES / "lua.glr").read_text(encoding="utf-8")
    for index, (work, (old, new)) in enumerate(CHANGES.items()):
        if old not in grammar:
            sys.exit(f"bench: lua.glr has no {old!r}")
        changed = bench.file(f"lua-{index}.glr", grammar.replace(old, new, 1))
        bench.compare(f"--check{work} / flex + Bison", [bench.glrparse, "--check", changed, text],
                      [peer, text], 0.6)
