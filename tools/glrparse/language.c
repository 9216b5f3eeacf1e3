#include "tools/glrparse/language.h"

glr_status language_load(Console *console, const Settings *settings, Language *language) {
    *language = (Language){.options = tables_options(console, &settings->grammar)};
    if (settings->tokens) {
        language->options.flags |= GLR_SENTENTIAL_FORMS | GLR_NO_LEXER;
    }
    glr_status status =
        load_grammar(console, &settings->grammar, settings->grammar_path, &language->grammar);
    if (status == GLR_OK) {
        status = glr_tables_build(language->grammar, &language->options, console->diagnostics,
                                  &language->tables);
    }
    /* Progress goes to the main console, which other threads must not touch. */
    language->options.progress = NULL;
    return status;
}

void language_release(Language *language) {
    glr_tables_free(language->tables);
    glr_grammar_free(language->grammar);
}
