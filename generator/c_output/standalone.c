/* The engine inside a generated parser. Its public functions get the parser's prefix, and macros
 * give them their usual names. Two such parsers thus link into one program, where either's copy
 * serves both: so the macros are those of the first header, unless a later one needs PCRE2. */
#include "generator/c_output/c_output.h"
#include "generator/standalone/engine_files.h"
#include "generator/standalone/joiner.h"

#include <string.h>

static void emit_renamings(COutput *output) {
    const char *name = NULL;
    for (uint32_t i = 0; (name = joiner_export_at(output->joiner, i)); i++) {
        emit(output, "#undef %s\n#define %s $p_%s\n", name, name, name);
    }
}

void emit_engine_declarations(COutput *output, bool needs_pcre2) {
    text_add(&output->file->text, engine_file_find("glr/engine.h", strlen("glr/engine.h"))->text);
    emit(output, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n");
    const char *name = NULL;
    for (uint32_t i = 0; (name = joiner_export_at(output->joiner, i)); i++) {
        emit(output, "extern __typeof__(%s) $p_%s;\n", name, name);
    }
    emit(output, "#ifdef __cplusplus\n}\n#endif\n\n#if %s\n#define GLR_STANDALONE\n",
         needs_pcre2 ? "1" : "!defined GLR_STANDALONE");
    emit_renamings(output);
    emit(output, "#endif\n\n");
}

void emit_engine(COutput *output) {
    emit_renamings(output);
    joiner_write(output->joiner, &output->file->text);
}
