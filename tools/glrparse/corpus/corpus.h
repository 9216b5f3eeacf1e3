/* All the inputs together: their ambiguities by cause, and what declarations do to them. */
#ifndef TOOLS_GLRPARSE_CORPUS_CORPUS_H
#define TOOLS_GLRPARSE_CORPUS_CORPUS_H

#include <glr/disambig.h>

#include "tools/common/memory.h"
#include "tools/glrparse/job.h"

typedef struct Corpus {
    Console *console;
    const Settings *settings;
    const Language *language;
    List(Input) inputs; /* those that the grammar accepts */
    ExitStatus status;  /* of the others */
} Corpus;

typedef struct CauseCount {
    char *cause;
    char *summary;
    size_t places;
    size_t files;
    size_t shown; /* the shortest input that has it */
} CauseCount;

/* The corpus, parsed with some declarations added. */
typedef struct Tally {
    const Corpus *corpus;
    Language language;
    Job job;
    List(CauseCount) causes; /* those with the most places first */
    size_t places;
    size_t ambiguous; /* inputs */
    size_t rejected;
    size_t first_rejected;
} Tally;

/* Reads the inputs, and reports those that cannot be read or parsed. */
Corpus corpus_read(Console *console, const Settings *settings, const Language *language);
void corpus_release(Corpus *corpus);

/* The tally must not move. Release it whatever the status. A signature keeps the declarations until
 * then, so tallies are released last made first. */
glr_status tally_make(const Corpus *corpus, const char *declarations, Tally *tally);
void tally_release(Tally *tally);
/* NULL if no input has that cause. */
const CauseCount *tally_find(const Tally *tally, const char *cause);
/* Explains one cause where it is shown, with fixes. The result must be freed before the next call.
 */
glr_status tally_explain(Tally *tally, const CauseCount *cause, glr_explanation **result);
/* Writes the counts of a cause, and then its explanation. */
glr_status print_cause(FILE *stream, bool color, const CauseCount *cause,
                       const glr_explanation *explanation);

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* --explain --summary and --fix, in place of parse_inputs. */
ExitStatus print_summary(Console *console, const Settings *settings, const Language *language);
ExitStatus choose_fixes(Console *console, const Settings *settings, const Language *language);

#endif
