#include "tools/glrparse/signature.h"

#include "tools/common/read_files.h"
#include "tools/glrparse/print/print.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_TYPE_NAME = 400
};

static glr_status trace(void *context, const glr_step *step) {
    const Signature *signature = context;
    return signature->traced ? print_step(signature->traced, step) : GLR_OK;
}

static glr_status declare_all(const glr_source *source, const Settings *settings,
                              glr_diagnostics *diagnostics, Language *language) {
    Signature *signature = language->signature;
    glr_parser_options parser = settings_parser_options(settings);
    parser.trace = settings->trace ? trace : NULL;
    parser.trace_context = signature;
    glr_signature_options options = {sizeof options, &parser, settings->max_types,
                                     settings->grammar.encoding};
    glr_status status = glr_signature_new(&options, &signature->handle);
    if (status == GLR_OK) {
        language->tables = glr_signature_tables(signature->handle);
        status = glr_signature_read(signature->handle, source, NULL, diagnostics);
    }
    if (status == GLR_OK && settings->expect) {
        glr_source type = {"--expect", settings->expect, strlen(settings->expect)};
        status =
            glr_signature_read_type(signature->handle, &type, diagnostics, &signature->expected);
    }
    return status;
}

/* So that no result is written over one. */
static glr_status note_imports(const glr_signature *signature) {
    glr_status status = GLR_OK;
    const glr_source *source = NULL;
    for (size_t i = 1; status == GLR_OK && (source = glr_signature_source(signature, i)); i++) {
        struct stat file;
        status = stat(source->name, &file) == 0 ? read_files_add(&file) : GLR_OK;
    }
    return status;
}

glr_status signature_load(Console *console, const Settings *settings, Language *language) {
    language->signature = calloc(1, sizeof(Signature));
    if (!language->signature) {
        return GLR_NO_MEMORY;
    }
    Input *input = &language->signature->declarations;
    glr_status status = input_read(console, settings->grammar_path, settings->grammar.encoding,
                                   INPUT_GRAMMAR, input);
    if (status == GLR_OK) {
        status = declare_all(&input->source, settings, console->diagnostics, language);
    }
    status = status == GLR_OK ? note_imports(language->signature->handle) : status;
    if (status == GLR_BAD_GRAMMAR) {
        input_explain_rejection(console, input);
    }
    return status;
}

glr_status signature_copy(const Signature *original, const Settings *settings, Language *language) {
    language->signature = calloc(1, sizeof(Signature));
    return language->signature
               ? declare_all(&original->declarations.source, settings, NULL, language)
               : GLR_NO_MEMORY;
}

void signature_release(Signature *signature) {
    if (signature) {
        glr_signature_free(signature->handle);
        input_release(&signature->declarations);
        list_release(&signature->type_name);
        free(signature);
    }
}

glr_status signature_parse(Job *job, glr_forest **forest) {
    Signature *signature = job->language->signature;
    signature->traced = job;
    glr_status status = glr_signature_parse(signature->handle, &job->source, NULL,
                                            signature->expected, job->console->diagnostics, forest);
    signature->traced = NULL;
    return status;
}

/* A line that is no declaration at all has its error at its first word. */
static bool fails_at_first_word(const glr_source *line, const glr_diagnostics *diagnostics) {
    size_t start = 0;
    while (line->text[start] == ' ' || line->text[start] == '\t') {
        start++;
    }
    const glr_diagnostic *first = glr_diagnostics_at(diagnostics, 0);
    return first && strcmp(first->code, "signature-syntax") == 0 && first->span.start == start &&
           first->file && strcmp(first->file, line->name) == 0;
}

bool signature_try_declaration(Job *job, glr_status *status) {
    glr_signature *handle = job->language->signature->handle;
    glr_diagnostics *diagnostics = job->console->diagnostics;
    const glr_source *line = &job->source;
    if (glr_signature_parse(handle, line, NULL, GLR_ANY_TYPE, NULL, NULL) == GLR_OK) {
        return false;
    }
    *status = glr_signature_read(handle, line, &(glr_span){0, line->length}, diagnostics);
    if (*status == GLR_BAD_GRAMMAR && fails_at_first_word(line, diagnostics)) {
        glr_diagnostics_clear(diagnostics);
        return false;
    }
    return true;
}

static void refuse_long_type(const Job *job) {
    console_error(job->console,
                  "the type of %s is too long to print; --count and --check do not print it",
                  job->source.name);
}

glr_status signature_write_tree(const Job *job, glr_trees *trees, const glr_writer *writer) {
    const Signature *signature = job->language->signature;
    glr_status status =
        (job->settings->postfix ? glr_signature_write_postfix : glr_signature_write_tree)(
            signature->handle, job->forest, trees, signature->expected, writer);
    if (status == GLR_LIMIT) {
        refuse_long_type(job);
    }
    return status;
}

/* Stops the writing at a character's start, once the name is long enough. */
static glr_status add_to_name(void *context, const char *bytes, size_t length) {
    Signature *signature = context;
    glr_status status = GLR_OK;
    for (size_t i = 0; i < length && status == GLR_OK; i++) {
        bool is_full =
            signature->type_name.count >= signature->longest_name && (bytes[i] & 0xC0) != 0x80;
        status = is_full ? GLR_ABORTED : list_push(&signature->type_name, bytes[i]);
    }
    return status;
}

const char *job_whole_type_name(const Job *job, glr_node node, glr_status *status) {
    Signature *signature = job->language->signature;
    if (!signature || glr_node_kind_of(job->forest, node) != GLR_NODE_SYMBOL) {
        return NULL;
    }
    signature->type_name.count = 0;
    signature->longest_name = SIZE_MAX;
    *status = glr_signature_write_type(signature->handle, glr_node_type(job->forest, node),
                                       &(glr_writer){add_to_name, signature});
    if (*status == GLR_LIMIT) {
        refuse_long_type(job);
    }
    *status = *status == GLR_OK ? list_push(&signature->type_name, '\0') : *status;
    return *status == GLR_OK ? signature->type_name.items : NULL;
}

const char *job_type_name(const Job *job, glr_node node) {
    Signature *signature = job->language->signature;
    if (!signature || glr_node_kind_of(job->forest, node) != GLR_NODE_SYMBOL) {
        return NULL;
    }
    signature->type_name.count = 0;
    signature->longest_name = LONGEST_TYPE_NAME;
    glr_writer writer = {add_to_name, signature};
    glr_status status =
        glr_signature_write_type(signature->handle, glr_node_type(job->forest, node), &writer);
    const char *ending = status == GLR_OK ? "" : "...";
    do {
        if (list_push(&signature->type_name, *ending) != GLR_OK) {
            return "...";
        }
    } while (*ending++);
    return signature->type_name.items;
}
