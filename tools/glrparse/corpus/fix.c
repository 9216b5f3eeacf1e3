/* --fix. It takes the weightiest cause, adds the fix of one reading, and parses everything again,
 * so each fix is found and checked together with those before it. */
#include "tools/glrparse/corpus/corpus.h"

#include <stdlib.h>
#include <string.h>

#define ANY_READING SIZE_MAX

typedef List(char) Chars;

typedef struct Fixing {
    const Corpus *corpus;
    const char *readings; /* those of --readings that are still to use */
    bool asks;
    Chars declarations; /* with a final NUL */
    Chars passed;       /* the causes that are left as they are, each between two line feeds */
} Fixing;

static glr_status append(Chars *chars, const char *const *pieces, size_t count) {
    glr_status status = GLR_OK;
    chars->count -= chars->count > 0;
    for (size_t i = 0; i < count; i++) {
        for (const char *at = pieces[i]; status == GLR_OK && *at; at++) {
            status = list_push(chars, *at);
        }
    }
    return status == GLR_OK ? list_push(chars, '\0') : status;
}

static const CauseCount *next_cause(const Fixing *fixing, const Tally *tally) {
    for (size_t i = 0; i < tally->causes.count; i++) {
        const char *cause = tally->causes.items[i].cause;
        const char *at = strstr(fixing->passed.items, cause);
        while (at && (at[-1] != '\n' || at[strlen(cause)] != '\n')) {
            at = strstr(at + 1, cause);
        }
        if (!at) {
            return &tally->causes.items[i];
        }
    }
    return NULL;
}

static bool has_fix(const glr_finding *finding, size_t reading) {
    return reading > 0 && reading <= finding->reading_count && finding->readings[reading - 1]->fix;
}

/* An empty line takes the first reading that will do, and so does the end of the input. */
static size_t ask(Fixing *fixing, const glr_finding *finding) {
    Console *console = fixing->corpus->console;
    for (;;) {
        char line[32];
        fputs("keep which reading (0 for none)? ", console->err);
        fixing->asks = fgets(line, sizeof line, stdin) != NULL;
        if (!fixing->asks || *line == '\n') {
            return ANY_READING;
        }
        char *end = NULL;
        size_t reading = strtoul(line, &end, 10);
        if (end > line && (reading == 0 || has_fix(finding, reading))) {
            return reading;
        }
        fputs("that is no reading with a fix\n", console->err);
    }
}

/* From 1; 0 for none. */
static size_t choose(Fixing *fixing, const CauseCount *cause, const glr_explanation *explanation) {
    Console *console = fixing->corpus->console;
    const glr_finding *finding = glr_explanation_finding(explanation, 0);
    if (*fixing->readings) {
        char *end = NULL;
        size_t reading = strtoul(fixing->readings, &end, 10);
        fixing->readings = end + (*end == ',');
        if (reading > 0 && !has_fix(finding, reading)) {
            console_note(console, "%s: there is no fix for a reading %zu", finding->summary,
                         reading);
            return 0;
        }
        return reading;
    }
    if (!fixing->asks) {
        return ANY_READING;
    }
    fputc('\n', console->err);
    (void)print_cause(console->err, console->color_err, cause, explanation);
    return ask(fixing, finding);
}

/* Adds the fix, unless it rejects an input. */
static glr_status adopt(Fixing *fixing, const Tally *before, const glr_finding *finding,
                        size_t reading, bool *is_adopted) {
    const glr_reading *chosen = finding->readings[reading - 1];
    size_t length = fixing->declarations.count;
    const char *pieces[] = {
        "// ", chosen->text, *chosen->gloss ? "    " : "", chosen->gloss, "\n", chosen->fix, "\n"};
    glr_status status = append(&fixing->declarations, pieces, sizeof pieces / sizeof *pieces);
    if (status != GLR_OK) {
        return status;
    }
    Tally after;
    /* A signature still has the earlier ones. */
    status = tally_make(fixing->corpus,
                        before->job.language->signature ? chosen->fix : fixing->declarations.items,
                        &after);
    *is_adopted = status == GLR_OK && after.rejected == 0;
    tally_release(&after);
    if (!*is_adopted) {
        fixing->declarations.count = length;
        fixing->declarations.items[length - 1] = '\0';
    }
    return status == GLR_BAD_GRAMMAR ? GLR_OK : status;
}

static glr_status settle(Fixing *fixing, Tally *tally, const CauseCount *cause, bool *is_adopted) {
    glr_explanation *explanation = NULL;
    glr_status status = tally_explain(tally, cause, &explanation);
    const glr_finding *finding = status == GLR_OK ? glr_explanation_finding(explanation, 0) : NULL;
    size_t wanted = finding ? choose(fixing, cause, explanation) : 0;
    for (size_t reading = 1;
         finding && reading <= finding->reading_count && status == GLR_OK && !*is_adopted;
         reading++) {
        if ((wanted == ANY_READING || wanted == reading) && has_fix(finding, reading)) {
            status = adopt(fixing, tally, finding, reading, is_adopted);
        }
    }
    glr_explanation_free(explanation);
    return status == GLR_OK && !*is_adopted
               ? append(&fixing->passed, (const char *[]){cause->cause, "\n"}, 2)
               : status;
}

static glr_status print_result(const Fixing *fixing, const Tally *tally) {
    FILE *out = fixing->corpus->console->out;
    size_t files = fixing->corpus->inputs.count;
    fputs(fixing->declarations.items, out);
    for (size_t i = 0; i < tally->causes.count; i++) {
        const CauseCount *cause = &tally->causes.items[i];
        fprintf(out, "// left: %s (%zu place%s in %zu file%s)\n", cause->summary, cause->places,
                plural(cause->places), cause->files, plural(cause->files));
    }
    fprintf(out, "// %zu of %zu file%s left with one tree\n", files - tally->ambiguous, files,
            plural(files));
    return tally->ambiguous > 0 ? GLR_REJECTED : stream_status(out);
}

/* Each fix leaves some input fewer trees, so the rounds end. */
static glr_status run_round(Fixing *fixing, bool *is_adopted) {
    Tally tally;
    glr_status status = tally_make(fixing->corpus, fixing->declarations.items, &tally);
    for (const CauseCount *cause = NULL;
         status == GLR_OK && !*is_adopted && (cause = next_cause(fixing, &tally));) {
        status = settle(fixing, &tally, cause, is_adopted);
    }
    status = status == GLR_OK && !*is_adopted ? print_result(fixing, &tally) : status;
    tally_release(&tally);
    return status;
}

ExitStatus choose_fixes(Console *console, const Settings *settings, const Language *language) {
    Corpus corpus = corpus_read(console, settings, language);
    Fixing fixing = {.corpus = &corpus,
                     .readings = settings->readings ? settings->readings : "",
                     .asks = !settings->readings && input_is_terminal("-")};
    glr_status status = append(&fixing.declarations, NULL, 0);
    status = status == GLR_OK ? append(&fixing.passed, (const char *[]){"\n"}, 1) : status;
    for (bool goes_on = true; status == GLR_OK && goes_on;) {
        goes_on = false;
        status = run_round(&fixing, &goes_on);
    }
    if (*fixing.readings) {
        console_note(console, "no cause was left for the readings %s", fixing.readings);
    }
    list_release(&fixing.declarations);
    list_release(&fixing.passed);
    corpus_release(&corpus);
    return worse_exit(corpus.status, console_conclude(console, status));
}
