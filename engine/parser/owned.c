#include "engine/parser/owned.h"

static void free_tables(void *tables) {
    glr_tables_free((glr_tables *)tables);
}

void own_tables(Heap *heap, glr_tables *tables) {
    heap_defer(heap, free_tables, tables);
}

static void free_parser(void *parser) {
    glr_parser_free((glr_parser *)parser);
}

void own_parser(Heap *heap, glr_parser *parser) {
    heap_defer(heap, free_parser, parser);
}

static void free_forest(void *forest) {
    glr_forest_free((glr_forest *)forest);
}

void own_forest(Heap *heap, glr_forest *forest) {
    heap_defer(heap, free_forest, forest);
}
