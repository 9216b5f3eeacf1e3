#include "tools/glrparse/language.h"

#include "tools/glrparse/signature.h"

/* A parser is made only to have any conflict reported once, before the inputs are read. */
static glr_status load_top_down(Console *console, Language *language) {
    glr_top_down *parser = NULL;
    language->options.method = GLR_METHOD_3NF;
    glr_status status = glr_automaton_build(language->grammar, &language->options,
                                            console->diagnostics, &language->automaton);
    if (status == GLR_OK) {
        status = glr_top_down_new(language->automaton, NULL, console->diagnostics, &parser);
    }
    glr_top_down_free(parser);
    return status == GLR_OK ? glr_automaton_tables(language->automaton, &language->built_tables)
                            : status;
}

glr_status language_load(Console *console, const Settings *settings, Language *language) {
    *language = (Language){.options = tables_options(console, &settings->grammar)};
    if (settings->is_signature) {
        return signature_load(console, settings, language);
    }
    if (settings->tokens) {
        language->options.flags |= GLR_SENTENTIAL_FORMS | GLR_NO_LEXER;
    }
    glr_status status =
        load_grammar(console, &settings->grammar, settings->grammar_path, &language->grammar);
    if (status == GLR_OK && settings->top_down) {
        status = load_top_down(console, language);
    } else if (status == GLR_OK) {
        status = glr_tables_build(language->grammar, &language->options, console->diagnostics,
                                  &language->built_tables);
    }
    language->tables = language->built_tables;
    /* Progress goes to the main console, which other threads must not touch. */
    language->options.progress = NULL;
    return status;
}

void language_release(Language *language) {
    signature_release(language->signature);
    glr_tables_free(language->built_tables);
    glr_automaton_free(language->automaton);
    glr_grammar_free(language->grammar);
}
