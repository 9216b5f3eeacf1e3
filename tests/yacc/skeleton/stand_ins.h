/* Stands for what glryacc writes around the skeleton, so that clang-tidy can read that as it is. */
#include "engine/yacc/split.h"
#include "engine/yacc/yacc_tables.h"

#include <stdlib.h>

typedef int YYSTYPE;
typedef struct YYLTYPE {
    int first_line;
    int first_column;
    int last_line;
    int last_column;
} YYLTYPE;
typedef int yysymbol_kind_t;
typedef struct yypstate yypstate;

enum {
    YYPUSH_MORE = 4,
    YYNTOKENS = 4,
    YYNSTATES = 4,
    YYMAXUTOK = 257,
    YY_NO_TOKEN = -2,
    YY_ERROR_CODE = 256,
    YY_UNDEFINED_CODE = 257,
    YY_ANY_TOKEN = 9,
    YY_FINAL_STATE = 1
};

extern const uint32_t yywords[1], yymergers[];
extern const uint8_t yysymbols[], yysymbols_by_code[], yykinds[], yystos[], yylengths[], yylefts[],
    yyrline[];
extern const char *const yyplain_names[];
const char *yysymbol_name(yysymbol_kind_t yykind);
int yylex(void);
void yyerror(const char *yymessage);
int yyparse(void);
int yypush_parse(yypstate *yyps);
int yypull_parse(yypstate *yyps);
yypstate *yypstate_new(void);
void yypstate_delete(yypstate *yyps);

#define YYDEBUG 1
#define YYTRANSLATE(yycode) yykinds[yycode]
#define YY_SYMBOL_OF(yycode) yysymbols_by_code[yycode]
#define YY_PARAMETERS
#define YY_ARGUMENTS
#define YY_USE_PARAMETERS (void)0
#define YY_OWN_PARAMETERS void
#define YY_REPORT(yymessage) yyerror(yymessage)
#define YY_LEX yylex()
#define YY_HAS_OWN_LOCATIONS 0
#define YY_INSERT_ACTIONS                                                                          \
    case 1:                                                                                        \
        YYERROR
#define YY_INSERT_PRINTERS                                                                         \
    case 1:                                                                                        \
        yylex()
#define YY_INSERT_DESTRUCTORS                                                                      \
    case 1:                                                                                        \
        yylex()
#define YY_INSERT_MERGES                                                                           \
    case 1:                                                                                        \
        *yyresult += *yysecond
#define YY_INSERT_INITIAL_ACTION

#include "generator/yacc/skeleton/stacks.h"

#include "generator/yacc/skeleton/symbols.h"

#include "generator/yacc/skeleton/messages.h"

#include "generator/yacc/skeleton/variables.h"
