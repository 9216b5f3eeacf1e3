/* Tags: what priorities and types know about a node.
 *
 * A reduction turns its children's tags into any number of tags, and builds one node for each, so
 * a wrong tree is dropped as it is built. With no typing and no priorities left over from the
 * tables, every tag is NO_TAG and none of this runs. */
#ifndef GLR_GRAPH_TAGS_H
#define GLR_GRAPH_TAGS_H

#include "engine/base/profile.h"
#include "engine/forest/tape.h"
#include "engine/graph/priority_filter.h"

typedef InternId Tag;
/* The tags of the last few children of a reduction, as an interned list. */
typedef uint32_t Suffix;

enum {
    NO_TAG = 0,
    EMPTY_SUFFIX = 0
};

#define ILL_TYPED_SUFFIX UINT32_MAX

/* An ambiguous span asks the same few things at each of its cuts, so the last answers are at hand.
 */
typedef struct RecentPrefix {
    uint32_t asked[4];
    Suffix suffix; /* EMPTY_SUFFIX if there is none */
} RecentPrefix;

typedef struct RecentAnswer {
    ReductionId reduction;
    Suffix suffix;
    Offset start;
    uint32_t level;
    Range tags;
} RecentAnswer;

enum {
    RECENT_COUNT = 256,
    RECENT_ANSWERS = 2048
};

typedef struct Tagger {
    Heap *heap;
    const glr_tables *tables;
    const char *text;
    PriorityFilter *priority_filter;
    const bool *plain_reductions; /* as the filter gives them */
    glr_typing typing;            /* off if it has neither `apply` nor `step` */
    Tapes *tapes;                 /* which keep the results of `finish` */
    Profile *profile;
    Interner result_ids;
    bool has_costs;
    /* Told now and then how many suffixes the level has made, as they can be exponentially many. */
    void (*watch)(void *context, uint32_t suffixes);
    void *watch_context;
    uint32_t earlier_suffixes;
    Interner tags;
    Interner suffixes;
    Interner type_lists;
    Array(Tag) children; /* the input of tags_reduce */
    Array(Tag) results;  /* its output */
    Array(EdgeTag) edge_tags;
    Array(glr_type) operands;
    Interner questions;   /* that tags_reduce_suffix was asked */
    Array(Range) answers; /* beside `questions`, in `answered` */
    Array(Tag) answered;
    bool has_typed_answers; /* which hold for one level; the others last */
    uint32_t level;         /* counts the times that they were forgotten */
    RecentPrefix recent_prefixes[RECENT_COUNT];
    RecentAnswer recent_answers[RECENT_ANSWERS];
    Array(Suffix) summaries; /* by suffix; EMPTY_SUFFIX until needed */
} Tagger;

static inline bool typing_is_whole(const glr_typing *typing) {
    return typing->apply ? !typing->step && !typing->finish && !typing->expect && !typing->classify
                         : typing->step && typing->finish && (typing->expect || !typing->classify);
}

static inline bool tags_are_typed(const Tagger *tagger) {
    return tagger->typing.apply || tagger->typing.step;
}

static inline bool tags_are_used(const Tagger *tagger) {
    return tagger->priority_filter || tags_are_typed(tagger);
}

/* Whether the reduction gives NO_TAG, whatever its children are. */
static inline bool tags_ignore(const Tagger *tagger, ReductionId reduction) {
    return tagger->plain_reductions && tagger->plain_reductions[reduction] &&
           !tags_are_typed(tagger);
}

/* Not for the probe, whose work depends on what it remembers of earlier inputs. */
static inline void tags_note_check(const Tagger *tagger, ReductionId reduction) {
    if (tagger->profile && tagger->tables->reductions.items[reduction].rule != ACCEPT_RULE) {
        profile_add(tagger->profile,
                    (Cause){WORK_TAG, tagger->tables->reductions.items[reduction].rule, 0}, 1);
    }
}

/* Needed before a parse, unless neither that nor the last is typed and the tables are the same. */
void tags_forget(Tagger *tagger);
Tag tags_of_token(Tagger *tagger, SymbolId symbol, glr_span span);
/* Sets `results` from `children`. */
void tags_reduce(Tagger *tagger, ReductionId reduction, glr_span span);
/* The word of type that a node with this tag has on a tape. */
glr_type tags_type(const Tagger *tagger, Tag tag);

/* Adds child `index` of the reduction, or gives ILL_TYPED_SUFFIX. `symbol` only tells suffixes
 * apart, for variants, whose children's symbols are not known. */
Suffix tags_prepend_anew(Tagger *tagger, ReductionId reduction, uint32_t index, Tag tag,
                         SymbolId symbol, Suffix rest);

static inline Suffix tags_prepend(Tagger *tagger, ReductionId reduction, uint32_t index, Tag tag,
                                  SymbolId symbol, Suffix rest) {
    if (symbol != 0) {
        return tags_prepend_anew(tagger, reduction, index, tag, symbol, rest);
    }
    /* A rehearsal may turn typing off for a while. */
    uint32_t place = 2 * index + (tagger->typing.step != NULL);
    RecentPrefix *recent =
        &tagger
             ->recent_prefixes[(reduction * 37 + index * 11 + tag * 5 + rest * 67) % RECENT_COUNT];
    if (recent->asked[0] != reduction || recent->asked[1] != place || recent->asked[2] != tag ||
        recent->asked[3] != rest || recent->suffix == EMPTY_SUFFIX) {
        *recent = (RecentPrefix){{reduction, place, tag, rest},
                                 tags_prepend_anew(tagger, reduction, index, tag, symbol, rest)};
    }
    return recent->suffix;
}

/* Forgets the types that `step` has already seen, so that tails which it cannot tell apart are one.
 */
Suffix tags_summarize(Tagger *tagger, Suffix suffix);
/* As tags_reduce, for all the children as a suffix, and giving a range of `answered`. An ambiguous
 * span asks the same at each of its cuts, so answers are kept. */
Range tags_reduce_anew(Tagger *tagger, ReductionId reduction, Suffix suffix, glr_span span);

static inline Range tags_reduce_suffix(Tagger *tagger, ReductionId reduction, Suffix suffix,
                                       glr_span span) {
    Offset start = !tags_are_typed(tagger) ? 0 : (Offset)span.start;
    RecentAnswer *recent =
        &tagger->recent_answers[(reduction * 37 + suffix * 67 + start) % RECENT_ANSWERS];
    if (recent->reduction != reduction || recent->suffix != suffix || recent->start != start ||
        recent->level != tagger->level) {
        *recent = (RecentAnswer){reduction, suffix, start, tagger->level,
                                 tags_reduce_anew(tagger, reduction, suffix, span)};
    }
    return recent->tags;
}

/* The caller's type, where tags_type gives a word that may stand for it. */
glr_type tags_own_type(const Tagger *tagger, Tag tag);
/* As `expect` would name that. */
glr_type tags_class(const Tagger *tagger, Tag tag);
/* The only type that child `index` may have before `rest`, or 0. */
glr_type tags_expected(const Tagger *tagger, ReductionId reduction, uint32_t index, Suffix rest);
void tags_start_level(Tagger *tagger);

/* As priority_filter_allows_shift, for a state that the filter watches. */
bool tags_allow_shift(const Tagger *tagger, StateId state, SymbolId token, const Tag *highest,
                      uint32_t count);

#endif
