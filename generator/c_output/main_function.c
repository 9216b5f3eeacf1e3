/* The `main` that a generated parser may have. Its exit statuses are those of glrparse. */
#include "generator/c_output/c_output.h"

/* The text gets a NUL after it, so that an action may hand $text to strtol and its like. */
static const char reading[] =
    "\n#include <errno.h>\n#include <stdio.h>\n#include <stdlib.h>\n\n"
    "static char *yyread(FILE *yyfile, size_t *yylength) {\n"
    "    char *yytext = NULL;\n"
    "    size_t yyroom = 1 << 15;\n"
    "    do {\n"
    "        char *yygrown = (char *)realloc(yytext, (yyroom *= 2) + 1);\n"
    "        if (!yygrown) {\n"
    "            free(yytext);\n"
    "            errno = ENOMEM;\n"
    "            return NULL;\n"
    "        }\n"
    "        yytext = yygrown;\n"
    "        *yylength += fread(yytext + *yylength, 1, yyroom - *yylength, yyfile);\n"
    "    } while (*yylength == yyroom);\n"
    "    yytext[*yylength] = '\\0';\n"
    "    if (ferror(yyfile)) {\n"
    "        free(yytext);\n"
    "        return NULL;\n"
    "    }\n"
    "    return yytext;\n"
    "}\n\n"
    "static glr_status yycomplain(void *yyunused, const char *yybytes, size_t yylength) {\n"
    "    (void)yyunused;\n"
    "    return fwrite(yybytes, 1, yylength, stderr) == yylength ? GLR_OK : GLR_ABORTED;\n"
    "}\n\n";

/* Mapping saves a copy. It gives the NUL too, unless the file may fill its last page. Few headers
 * are included, as their names could clash with the grammar's. */
static const char mapping[] =
    "#if defined __unix__ || defined __APPLE__\n"
    "#include <sys/mman.h>\n"
    "#ifndef __cplusplus\n"
    "int (fileno)(FILE *);\n"
    "#endif\n"
    "static const char *yymap(FILE *yyfile, size_t *yylength) {\n"
    "    long yysize = fseek(yyfile, 0, SEEK_END) == 0 ? ftell(yyfile) : 0;\n"
    "    void *yytext = MAP_FAILED;\n"
    "    rewind(yyfile);\n"
    "    if (yysize > 1L << 20 && yysize % 4096 != 0) {\n"
    "        yytext = mmap(NULL, (size_t)yysize, PROT_READ, MAP_PRIVATE, fileno(yyfile), 0);\n"
    "    }\n"
    "    *yylength = yytext == MAP_FAILED ? 0 : (size_t)yysize;\n"
    "    return yytext == MAP_FAILED ? NULL : (const char *)yytext;\n"
    "}\n"
    "#else\n"
    "#define yymap(file, length) NULL\n"
    "#endif\n\n";

static const char main_function[] =
    "int main(int yyargc, char **yyargv) {\n"
    "    bool yynamed = yyargc == 2 && strcmp(yyargv[1], \"-\") != 0;\n"
    "    glr_source yyraw = {yynamed ? yyargv[1] : \"<stdin>\", NULL, 0};\n"
    "    glr_status yystatus;\n"
    "    FILE *yyfile;\n"
    "    char *yycopy = NULL;\n"
    "    int yyerrno;\n"
    "    if (yyargc > 2) {\n"
    "        fprintf(stderr, \"usage: %s [FILE]\\n\", yyargv[0]);\n"
    "        return 2;\n"
    "    }\n"
    "    yyfile = yynamed ? fopen(yyraw.name, \"rb\") : stdin;\n"
    "    yyraw.text = yynamed && yyfile ? yymap(yyfile, &yyraw.length) : NULL;\n"
    "    if (yyfile && !yyraw.text) {\n"
    "        yyraw.text = yycopy = yyread(yyfile, &yyraw.length);\n"
    "    }\n"
    "    yyerrno = errno;\n"
    "    if (yynamed && yyfile) {\n"
    "        fclose(yyfile);\n"
    "    }\n"
    "    if (!yyraw.text) {\n"
    "        fprintf(stderr, \"%s: error: %s\\n\", yyraw.name, strerror(yyerrno));\n"
    "        return yyerrno == ENOMEM ? 3 : 2;\n"
    "    }\n"
    "    yystatus = yyrun(&yyraw);\n"
    "    free(yycopy);\n"
    "    if (fflush(stdout) != 0 || ferror(stdout)) {\n"
    "        fprintf(stderr, \"%s: error: cannot write the output\\n\", yyargv[0]);\n"
    "        return 2;\n"
    "    }\n"
    "    if (yystatus == GLR_OK || yystatus == GLR_REJECTED || yystatus == GLR_ABORTED ||\n"
    "        yystatus == GLR_REPAIRED) {\n"
    "        return yystatus != GLR_OK;\n"
    "    }\n"
    "    return yystatus == GLR_LIMIT || yystatus == GLR_NO_MEMORY ? 3 : 2;\n"
    "}\n";

/* A parameter is zero, or points to an object that is. */
static void emit_run(COutput *output) {
    emit(output, "static glr_status yyrun(const glr_source *yyraw) {\n");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        const Parameter *parameter = &output->parameters.items[i];
        emit(output, "    static %s;\n",
             parameter->pointee ? parameter->pointee : parameter->declaration);
    }
    emit(output, "    glr_writer yywriter = {yycomplain, NULL};\n"
                 "    glr_diagnostics *yydiagnostics = NULL;\n"
                 "    glr_decoded *yydecoded = NULL;\n"
                 "    glr_status yystatus = glr_diagnostics_new(NULL, &yydiagnostics);\n"
                 "    if (yystatus == GLR_OK) {\n"
                 "        yystatus = glr_decode(yyraw, NULL, yydiagnostics, &yydecoded);\n"
                 "    }\n"
                 "    if (yystatus == GLR_OK) {\n"
                 "        yystatus = $p_parse(glr_decoded_source(yydecoded), yydiagnostics, NULL");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        const Parameter *parameter = &output->parameters.items[i];
        emit(output, ", %s%s", parameter->pointee ? "&" : "", parameter->name);
    }
    emit(output, ");\n"
                 "    }\n"
                 "    fflush(stdout);\n"
                 "    if (yydiagnostics && glr_diagnostics_count(yydiagnostics) > 0) {\n"
                 "        glr_diagnostics_write(yydiagnostics, false, &yywriter);\n"
                 "    } else if (yystatus != GLR_OK) {\n"
                 "        fprintf(stderr, \"%%s: error: %%s\\n\", yyraw->name, "
                 "glr_status_text(yystatus));\n"
                 "    }\n"
                 "    glr_decoded_free(yydecoded);\n"
                 "    glr_diagnostics_free(yydiagnostics);\n"
                 "    return yystatus;\n"
                 "}\n\n");
}

void emit_main(COutput *output) {
    text_add(&output->file->text, reading);
    text_add(&output->file->text, mapping);
    emit_run(output);
    text_add(&output->file->text, main_function);
}
