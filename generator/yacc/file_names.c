/* The names of the files, as Bison makes them: a.y gives a.tab.c, and a.yy gives a.tab.cc. */
#include "generator/yacc/yacc.h"

#include <string.h>

static const char *joined(Yacc *yacc, const char *first, const char *second, const char *third) {
    Text text = {.heap = yacc->c.heap};
    text_format(&text, "%s%s%s", first, second, third);
    return text_string(&text);
}

static const char *last_part(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

/* The end of the path if it has none. */
static const char *extension_of(const char *path) {
    const char *dot = strrchr(last_part(path), '.');
    return dot ? dot : path + strlen(path);
}

/* The small letter, and its capital, become the other one. */
static const char *with_letter(Yacc *yacc, const char *extension, char from, char to) {
    char *copy = heap_copy_string(yacc->c.heap, extension);
    for (char *at = copy; *at; at++) {
        *at = (char)((*at | ' ') == from ? *at - from + to : *at);
    }
    return copy;
}

/* `name` is that which the setting gave, or "" for the usual one, or NULL. */
static const char *wanted_file(Yacc *yacc, const char *name, const char *stem,
                               const char *extension) {
    return name && !*name ? joined(yacc, stem, extension, "") : name;
}

void yacc_name_files(Yacc *yacc) {
    Heap *heap = yacc->c.heap;
    const char *source = yacc_setting(yacc, "%output", "");
    if (!*source) {
        const char *input = yacc->c.grammar->source.name ? yacc->c.grammar->source.name : "y";
        const char *own = extension_of(input = last_part(input));
        const char *stem = yacc->is_posix ? "y" : heap_string(heap, input, (size_t)(own - input));
        bool is_kept = !yacc->is_posix && strpbrk(own, "yY");
        source = joined(yacc, yacc_setting(yacc, "%file-prefix", stem), ".tab",
                        is_kept ? with_letter(yacc, own, 'y', 'c') : ".c");
    }
    const char *extension = extension_of(source);
    size_t length = (size_t)(extension - source);
    const char *with_tab = heap_string(heap, source, length);
    size_t tab = strlen(".tab");
    bool has_tab = length > tab && strchr("._", with_tab[length - tab]) &&
                   strcmp(with_tab + length - tab + 1, "tab") == 0;
    const char *stem = heap_string(heap, source, length - (has_tab ? tab : 0));
    yacc->files = (YaccFiles){
        source,
        wanted_file(yacc, yacc_setting(yacc, "%header", NULL), with_tab,
                    strpbrk(extension, "cC") ? with_letter(yacc, extension, 'c', 'h') : ".h"),
        wanted_file(yacc, yacc_setting(yacc, "%verbose", NULL), stem, ".output"),
        wanted_file(yacc, yacc_setting(yacc, "%graph", NULL), stem, ".gv")};
    if (yacc->files.header && strcmp(yacc->files.header, source) == 0) {
        report(&yacc->c.reporter, GLR_ERROR, "yacc", NO_SPAN,
               "the parser and its header are both named %s", source);
    }
}
