/* The automaton in Graphviz's language: a box of items for each state, with those that it predicts
 * shaded; solid arrows for shifts, dashed ones for gotos; red for conflicts. */
#include "generator/automata/lookaheads.h"
#include "generator/report/view.h"

enum {
    MOST_TOKENS = 8 /* on one line */
};

#define PLAIN_HEADING "#dbe7f5"
#define ACCEPT_HEADING "#cdeccd"
#define CONFLICT_HEADING "#f8c9c4"
#define KERNEL_ROW "#ffffff"
#define PREDICTED_ROW "#efefef"

/* Adds text to an HTML-like label. */
static void add_escaped(Text *out, const char *text) {
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte == '\\') {
            text_add(out, "\\\\");
        } else if (byte == '&' || byte == '<' || byte == '>' || byte == '[' || byte == ']') {
            text_format(out, "&#%u;", byte);
        } else if (byte < ' ') {
            text_format(out, "&#%u;", 0x2400U + byte); /* its control picture */
        } else {
            text_add_bytes(out, text, 1);
        }
    }
}

/* Writes `line` as a row of the box, and empties it. */
static void write_row(View *view, Text *line, const char *color) {
    text_format(&view->out, "    <tr><td align=\"left\" bgcolor=\"%s\">", color);
    add_escaped(&view->out, text_string(line));
    text_add(&view->out, "</td></tr>\n");
    line->bytes.count = 0;
}

static void write_items(View *view, StateId state, Text *line) {
    uint32_t kernel_count = automaton_kernel(view->automaton, state).count;
    view_state(view, state);
    for (uint32_t i = 0; i < view->shown.count; i++) {
        ItemId item = view->shown.items[i];
        view_item(view, item, "•", line);
        if (view_shows_lookaheads(view, item)) {
            text_add(line, "   [");
            view_tokens(view, lookaheads_of_item(view->automaton, state, item), MOST_TOKENS, line);
            text_add(line, "]");
        }
        write_row(view, line, i < kernel_count ? KERNEL_ROW : PREDICTED_ROW);
    }
    if (view->hidden_count > 0) {
        text_format(line, "%u more predicted items", view->hidden_count);
        write_row(view, line, PREDICTED_ROW);
    }
}

static void write_conflicts(View *view, StateId state, Text *line) {
    uint32_t count = 0;
    for (; view_conflict_in(view, state); view_next_conflict(view)) {
        if (count++ < MOST_TOKENS) {
            text_format(line, "%s %s", count == 1 ? "conflict on" : "",
                        view_name(view, view->conflicts.conflict.token));
        }
    }
    if (count > MOST_TOKENS) {
        text_format(line, " and %u more", count - MOST_TOKENS);
    }
    if (count > 0) {
        write_row(view, line, CONFLICT_HEADING);
    }
}

static void write_state(View *view, StateId state, Text *line) {
    bool accepts = false;
    FOR_EACH_REDUCE (reduce, view->automaton, state) {
        accepts |= view_rule_number(view, reduce->item) == ACCEPT_RULE;
    }
    const char *color = accepts ? ACCEPT_HEADING : PLAIN_HEADING;
    text_format(&view->out,
                "  s%u [label=<<table cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">\n"
                "    <tr><td bgcolor=\"%s\"><b>%u%s</b></td></tr>\n",
                state, view_conflict_in(view, state) ? CONFLICT_HEADING : color, state,
                accepts ? " (accept)" : "");
    write_items(view, state, line);
    write_conflicts(view, state, line);
    text_add(&view->out, "  </table>>];\n");
}

/* Arrows to a state that is already reached are paler, so that the shortest paths stand out. */
static void write_arrows(View *view, StateId state, bool *is_reached) {
    FOR_EACH_TRANSITION (transition, view->automaton, state) {
        text_format(&view->out, "  s%u -> s%u [label=<", state, transition->target);
        add_escaped(&view->out, view_name(view, transition->symbol));
        text_format(
            &view->out, ">%s%s];\n",
            symbol_is_token(view->automaton->grammar, transition->symbol) ? "" : ", style=dashed",
            is_reached[transition->target] ? ", color=\"#8a94a0\"" : "");
        is_reached[transition->target] = true;
    }
}

void picture_write(View *view) {
    Text line = {.heap = view->heap};
    bool *is_reached = NEW_ARRAY(view->heap, bool, view->automaton->states.count);
    text_add(&view->out, "digraph automaton {\n"
                         "  rankdir=LR;\n"
                         "  node [shape=plain, fontname=\"Helvetica\", fontsize=11];\n"
                         "  edge [fontname=\"Helvetica\", fontsize=11, arrowsize=0.7];\n");
    view_first_conflict(view);
    for (StateId state = 0; state < view->automaton->states.count; state++) {
        write_state(view, state, &line);
        write_arrows(view, state, is_reached);
    }
    text_add(&view->out, "}\n");
}
