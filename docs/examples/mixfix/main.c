/* mixfix: runs a program in a small functional language whose programs declare their own
 * operators. See tour.mix, and docs/library/growing.md. */
#include "compiler.h"

#include <stdio.h>
#include <stdlib.h>

static glr_status write_message(void *context, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, context) == length ? GLR_OK : GLR_ABORTED;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) {
        fputs("usage: mixfix FILE, which must be readable\n", stderr);
        return 2;
    }
    Vector(char) text = {NULL, 0};
    for (int byte; (byte = getc(file)) != EOF;) {
        push(&text, (char)byte);
    }
    fclose(file);

    Compiler compiler = {.source = {argv[1], text.items, text.count}};
    glr_status status = glr_diagnostics_new(NULL, &compiler.diagnostics);
    status = status == GLR_OK ? glr_signature_new(NULL, &compiler.signature) : status;
    status = status == GLR_OK ? declare_built_ins(&compiler) : status;
    status = status == GLR_OK ? compile_program(&compiler) : status;

    fflush(stdout);
    if (compiler.diagnostics) {
        glr_diagnostics_write(compiler.diagnostics, false, &(glr_writer){write_message, stderr});
    }
    glr_diagnostics_free(compiler.diagnostics);
    glr_signature_free(compiler.signature);
    free(compiler.meanings.items);
    free(compiler.program.code.items);
    free(compiler.program.functions.items);
    free(text.items);
    return status == GLR_OK ? 0 : 1;
}
