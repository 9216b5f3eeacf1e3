/* The search for a sentence that declarations make unparseable. With
 *
 *     s : N "=" p | c ;   p : N | c | "(" p ")" ;   c : p "(" p ")" ;
 *
 * `%forbid c#1 1 p#3` settles `a = b (c) (d)`, but `(c) (d)` by itself is lost. */
#ifndef GLR_FIXES_LOSSES_H
#define GLR_FIXES_LOSSES_H

#include "disambig/explain/explanation.h"
#include "disambig/fixes/remedies.h"
#include "disambig/fixes/sentences.h"

/* The shortest lost sentence among those made around the proposal's rules, in `heap`; or NULL.
 * `forest` is the input's under `declarations`, which spell the proposal. */
const Sample *loss_find(Heap *heap, const Explainer *explainer, SentenceMaker *maker,
                        const Proposal *proposal, const char *declarations,
                        const glr_forest *forest);

/* For dialects: records the result of a sample's parse. */
static inline void sample_conclude(Heap *heap, Sample *sample, glr_status status) {
    sample->is_sentence = status == GLR_OK;
    heap_check(heap, status == GLR_NO_MEMORY ? status : GLR_OK);
}

#endif
