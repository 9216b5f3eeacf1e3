#include "engine/forest/repair_marks.h"

#include "engine/forest/forest.h"

Deletions deletions_under(const glr_forest *forest, glr_node root) {
    glr_span span = root == forest->root ? (glr_span){0, SIZE_MAX} : glr_node_span(forest, root);
    return (Deletions){forest, span, 0};
}

const glr_repair *deletions_take_before(Deletions *deletions, size_t offset) {
    const RepairList *repairs = &deletions->forest->tapes.repairs;
    while (deletions->next_repair < repairs->count &&
           repairs->items[deletions->next_repair].span.end <= offset) {
        const glr_repair *repair = &repairs->items[deletions->next_repair++];
        if (repair->kind == GLR_DELETED && repair->span.start >= deletions->span.start) {
            return repair;
        }
    }
    return NULL;
}

void mark_deleted(Text *text, const glr_forest *forest, const glr_repair *deletion) {
    text_add(text, "(<deleted> ");
    text_add_quoted(text, forest->source.text + deletion->span.start,
                    deletion->span.end - deletion->span.start);
    text_add(text, ")");
}

void mark_inserted(Text *text, const glr_forest *forest, glr_node token) {
    text_format(text, "(<inserted> %s)",
                glr_symbol_name(forest->tapes.tables, glr_node_symbol(forest, token)));
}
