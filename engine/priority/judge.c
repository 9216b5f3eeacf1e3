#include "engine/priority/judge.h"

PriorityJudge *priority_judge_new(Heap *heap, const glr_tables *tables) {
    (void)heap;
    (void)tables;
    return NULL;
}

bool priority_judge(PriorityJudge *judge, ReductionId reduction, const EdgeTag *children,
                    EdgeTag *result) {
    (void)judge;
    (void)reduction;
    (void)children;
    *result = 0;
    return true;
}
