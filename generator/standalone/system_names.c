#include "generator/standalone/system_names.h"

#include <string.h>

/* The grammar's code may use any name that its own headers leave free, such as `index`, `bool` or
 * `EOF`. So where the compiler knows a name by itself, no header is included for it. */
static const SystemNames groups[] = {
    {" break case char const continue default defined do double else enum extern float for goto if"
     " inline int long register return short signed sizeof static struct switch typedef union"
     " unsigned void volatile while const_cast static_cast ",
     "", "$"},
    {" memchr memcmp memcpy memmove memset snprintf strchr strcmp strcspn strlen "
     "strncasecmp strncmp strpbrk"
     " strrchr strspn strstr va_arg va_copy va_end va_list va_start vsnprintf ",
     "", "__builtin_$"},
    {" printf restrict ", "", "__$__"},
    {" true ", "", "1"},
    {" false ", "", "0"},
    {" bool ",
     "#ifdef __cplusplus\ntypedef bool yyg_bool;\n#else\ntypedef _Bool yyg_bool;\n#endif\n",
     "yyg_$"},
    {" _Noreturn ", "", "__attribute__((__noreturn__))"},
    {" _Alignas ", "#define yyg_Alignas(type) __attribute__((__aligned__))\n", "yyg$"},
    {" max_align_t ",
     "typedef struct __attribute__((__aligned__)) { char yyg_byte; } yyg_max_align_t;\n", "yyg_$"},
    {" _Static_assert ", "#define yyg_Static_assert(condition, message) (void)0\n", "yyg$"},
    {" NULL offsetof ptrdiff_t size_t ", "#include <stddef.h>\n", "$"},
    {" int8_t int16_t int32_t int64_t intptr_t uint8_t uint16_t uint32_t uint64_t uintptr_t "
     "SIZE_MAX"
     " INT16_M* INT32_M* INT64_M* UINT8_MAX UINT16_MAX UINT32_MAX UINT64_MAX UINT32_C UINT64_C ",
     "#include <stdint.h>\n", "$"},
    {" abs bsearch calloc free malloc qsort realloc strtoul ", "#include <stdlib.h>\n", "$"},
    {" jmp_buf longjmp setjmp ", "#include <setjmp.h>\n", "$"},
    {" isalnum isalpha ", "#include <ctype.h>\n", "$"},
    {" E2BIG EILSEQ EINVAL ENOMEM errno ", "#include <errno.h>\n", "$"},
    {" iconv iconv_close iconv_open iconv_t ", "#include <iconv.h>\n", "$"},
    {" pcre2_* PCRE2_* ",
     "#undef PCRE2_CODE_UNIT_WIDTH\n#define PCRE2_CODE_UNIT_WIDTH 8\n#include <pcre2.h>\n", "$"},
    {" _mm_* __m128i ", "#ifdef __SSE2__\n#include <emmintrin.h>\n#endif\n", "$"},
    /* The compiler's own, and those that glryacc's skeleton includes the headers for itself. */
    {" _* ENABLE_NLS FILE dgettext fprintf stderr ", "", "$"},
    /* Yacc's interface, and what glryacc writes around the skeleton. Other names in yy get the
     * prefix too, as flex and its users have some, such as yycolumn. */
    {" YY* first_column first_line last_column last_line yyabortlab yyacceptlab yychar yyclearin"
     " yydebug yydestruct yyerrlab yyerrok yyerror yyerrorlab yyerrstatus yyis_planned yykind "
     "yykinds"
     " yylefts yylen yylengths yylloc yyloc yylocationp yyls yylsp yylval yymergers yymsg yyn "
     "yynerrs"
     " yyo yyoutput yyparse yypcontext_* yyplain_names yyps yypstate* yypull_parse yypush* "
     " yyreport_syntax_error yyresult yyrline yysecond yyss yyssp yystos yysymbol_* yysymbols*"
     " yytname yytnamerr yyval yyvaluep yyvs yyvsp yywords ",
     "", "$"},
};

const SystemNames *system_names_at(uint32_t index) {
    return index < COUNT_OF(groups) ? &groups[index] : NULL;
}

static bool is_listed(const char *names, const CWord *word) {
    for (const char *at = strchr(names, word->text[0]); at; at = strchr(at + 1, word->text[0])) {
        size_t length = at[-1] == ' ' ? strcspn(at, " *") : SIZE_MAX;
        if (length <= word->length && memcmp(at, word->text, length) == 0 &&
            (length == word->length || at[length] == '*')) {
            return true;
        }
    }
    return false;
}

uint32_t system_names_find(const CWord *word) {
    _Static_assert(COUNT_OF(groups) <= MOST_SYSTEM_GROUPS, "too many groups");
    for (uint32_t i = 0; i < COUNT_OF(groups); i++) {
        if (is_listed(groups[i].names, word)) {
            return i;
        }
    }
    return MOST_SYSTEM_GROUPS;
}

bool is_c_keyword(const CWord *word) {
    return is_listed(groups[0].names, word);
}
