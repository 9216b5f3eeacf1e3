#define GLR_YACC_GLR
#define GLR_YACC_PURE
#define GLR_YACC_OWN_COUNT
#define GLR_YACC_LOCATIONS
#define GLR_YACC_VERBOSE
#define YY_PARSE_SIGNATURE int yyparse(void)
#include "tests/yacc/skeleton/stand_ins.h"

#include "generator/yacc/skeleton/split.h"

#include "generator/yacc/skeleton/parse.h"
