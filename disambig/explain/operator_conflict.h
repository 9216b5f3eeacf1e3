/* What two readings disagree about, where that is one of the disputes that priorities settle. */
#ifndef GLR_EXPLAIN_OPERATOR_CONFLICT_H
#define GLR_EXPLAIN_OPERATOR_CONFLICT_H

#include "disambig/explain/contrast.h"

typedef enum OperatorConflictKind {
    CONFLICT_NONE,
    /* For the operand between two operators. `first` is the left one, and `second` the right. */
    CONFLICT_OPERAND,
    /* For text that can end an inner or an outer rule. `first` is the rule without it, and `second`
     * the rule with it; they are the same if the text is an optional part. */
    CONFLICT_ENDING
} OperatorConflictKind;

typedef struct OperatorConflict {
    OperatorConflictKind kind;
    RuleId first;
    RuleId second;
    /* In the reading that was asked about: the left operator took the operand, or an inner rule
     * went without the text. */
    bool first_wins;
} OperatorConflict;

OperatorConflict operator_conflict_between(const Contrast *contrast, ReadingId reading,
                                           ReadingId rival);
/* Whether a rule starts, or ends, with its own left side. */
bool rule_is_left_open(const glr_tables *tables, RuleId rule);
bool rule_is_right_open(const glr_tables *tables, RuleId rule);
/* The token that starts the text in dispute, where the conflict is for an ending. */
glr_node operator_conflict_ending(const Contrast *contrast, ReadingId reading, ReadingId rival);

#endif
