#define GLR_YACC_PUSH
#define GLR_YACC_PULL
#define GLR_YACC_LAC
#define YYPURE 0
#define YYPUSH 1
#define YY_PARSE_SIGNATURE int yypush_parse(yypstate *yyps)
#include "tests/yacc/skeleton/stand_ins.h"

#include "generator/yacc/skeleton/parse.h"

#include "generator/yacc/skeleton/push.h"
