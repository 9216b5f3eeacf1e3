/* --explain --summary. */
#include "tools/common/escape.h"
#include "tools/glrparse/corpus/corpus.h"

enum {
    MOST_EXPLAINED = 6,
    MOST_LISTED = 15
};

static glr_status try_on_all(const Corpus *corpus, const CauseCount *cause, size_t reading,
                             const char *fix) {
    FILE *out = corpus->console->out;
    Tally after;
    glr_status status = tally_make(corpus, fix, &after);
    const CauseCount *left = tally_find(&after, cause->cause);
    if (status == GLR_OK && after.rejected > 0) {
        fprintf(out, "on all files, the fix of reading %zu rejects %zu, such as ", reading,
                after.rejected);
        print_safely(out, corpus->inputs.items[after.first_rejected].source.name);
        fputc('\n', out);
    } else if (status == GLR_OK) {
        fprintf(out,
                "on all files, the fix of reading %zu rejects none, and leaves %zu of these places "
                "and %zu ambiguous file%s\n",
                reading, left ? left->places : 0, after.ambiguous, plural(after.ambiguous));
    }
    tally_release(&after);
    return status;
}

static glr_status explain_cause(Tally *tally, const CauseCount *cause) {
    Console *console = tally->corpus->console;
    glr_explanation *explanation = NULL;
    glr_status status = tally_explain(tally, cause, &explanation);
    status = status == GLR_OK ? print_cause(console->out, console->color_out, cause, explanation)
                              : status;
    const glr_finding *finding = status == GLR_OK ? glr_explanation_finding(explanation, 0) : NULL;
    for (size_t i = 0; finding && status == GLR_OK && i < finding->reading_count; i++) {
        const char *fix = finding->readings[i]->fix;
        status = fix ? try_on_all(tally->corpus, cause, i + 1, fix) : GLR_OK;
    }
    glr_explanation_free(explanation);
    fputc('\n', console->out);
    return status;
}

static void list_remaining(FILE *out, const CauseCount *causes, size_t count) {
    fprintf(out, "%zu more cause%s, which the full report explains:\n", count, plural(count));
    for (size_t i = 0; i < count && i < MOST_LISTED; i++) {
        fprintf(out, "    %s (%zu place%s in %zu file%s)\n", causes[i].summary, causes[i].places,
                plural(causes[i].places), causes[i].files, plural(causes[i].files));
    }
    fputs(count > MOST_LISTED ? "    ...\n\n" : "\n", out);
}

ExitStatus print_summary(Console *console, const Settings *settings, const Language *language) {
    Corpus corpus = corpus_read(console, settings, language);
    Tally tally;
    glr_status status = tally_make(&corpus, "", &tally);
    for (size_t i = 0; status == GLR_OK && i < tally.causes.count; i++) {
        if (i == MOST_EXPLAINED && !settings->full) {
            list_remaining(console->out, tally.causes.items + i, tally.causes.count - i);
            break;
        }
        status = explain_cause(&tally, &tally.causes.items[i]);
    }
    if (status == GLR_OK) {
        fprintf(console->out,
                "%zu file%s parsed: %zu ambiguous, from %zu place%s with %zu cause%s\n",
                corpus.inputs.count, plural(corpus.inputs.count), tally.ambiguous, tally.places,
                plural(tally.places), tally.causes.count, plural(tally.causes.count));
    }
    tally_release(&tally);
    corpus_release(&corpus);
    return worse_exit(corpus.status, console_conclude(console, status));
}
