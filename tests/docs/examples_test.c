/* Runs the examples of the README and the manual.
 *
 * All ```console blocks of a page run in one shell, in a folder that holds a link to docs/. A line
 * that starts with "$ " is a command, continued by lines that start with "> ". The other lines are
 * its output, messages included, and a line "..." stands for any lines. A block that opens with
 * ```LANGUAGE file=NAME is written to the file NAME at that point. */
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Printed after each command, to cut the shell's output apart. */
#define SEPARATOR "\036"

typedef struct Example {
    size_t line;
    const char *command;
    Text wanted;
} Example;

typedef struct Page {
    const char *next;
    size_t line;
    Text script;
    Array(Example) examples;
} Page;

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static size_t line_length(const char *text) {
    size_t length = strcspn(text, "\n");
    return length + (text[length] == '\n');
}

static const char *take_line(Page *page) {
    const char *line = heap_string(test_heap(), page->next, line_length(page->next));
    page->next += strlen(line);
    page->line++;
    return line;
}

static bool in_block(const Page *page) {
    return *page->next && !starts_with(page->next, "```");
}

static void read_example(Page *page) {
    cr_assert(starts_with(page->next, "$ "), "line %zu is not a command", page->line + 1);
    Example example = {.command = take_line(page) + 2, .wanted.heap = test_heap()};
    example.line = page->line;
    text_add(&page->script, example.command);
    while (starts_with(page->next, "> ")) {
        text_add(&page->script, take_line(page) + 2);
    }
    /* The status is kept for a following `echo $?`. */
    text_add(&page->script, "status=$?; printf '" SEPARATOR "'; (exit $status)\n");
    while (in_block(page) && !starts_with(page->next, "$ ")) {
        text_add(&example.wanted, take_line(page));
    }
    array_push(test_heap(), &page->examples, example);
}

static void read_block(Page *page, const char *opening) {
    const char *file = strstr(opening, " file=");
    if (file) {
        text_format(&page->script, "cat <<'END OF BLOCK' >%s", file + strlen(" file="));
    }
    while (in_block(page)) {
        if (file) {
            text_add(&page->script, take_line(page));
        } else if (starts_with(opening, "```console")) {
            read_example(page);
        } else {
            take_line(page);
        }
    }
    take_line(page);
    text_add(&page->script, file ? "END OF BLOCK\n" : "");
}

static bool output_matches(const char *printed, const char *wanted) {
    const char *after_dots = NULL;
    const char *skipped_to = NULL;
    while (*printed || *wanted) {
        size_t length = strcspn(wanted, "\n");
        if (starts_with(wanted, "...\n")) {
            wanted = after_dots = wanted + line_length(wanted);
            skipped_to = printed;
        } else if (*printed && *wanted && strcspn(printed, "\n") == length &&
                   memcmp(printed, wanted, length) == 0) {
            printed += line_length(printed);
            wanted += line_length(wanted);
        } else if (after_dots && *skipped_to) {
            printed = skipped_to += line_length(skipped_to);
            wanted = after_dots;
        } else {
            return false;
        }
    }
    return true;
}

/* Returns how many examples it ran. */
static size_t check_page(const char *path) {
    Page page = {.next = file_source(path).text, .script.heap = test_heap()};
    while (*page.next) {
        const char *line = take_line(&page);
        if (starts_with(line, "```")) {
            read_block(&page, line);
        }
    }
    scratch_file("script", text_string(&page.script));
    const char *rest = run_command("cd \"$(mktemp -d ./page-XXXXXX)\" &&"
                                   "ln -s \"$SOURCE_ROOT/docs\" docs && sh ../script 2>&1")
                           .out;
    for (uint32_t i = 0; i < page.examples.count; i++) {
        Example *example = &page.examples.items[i];
        size_t length = strcspn(rest, SEPARATOR);
        const char *printed = heap_string(test_heap(), rest, length);
        const char *wanted = text_string(&example->wanted);
        cr_expect(rest[length] && output_matches(printed, wanted),
                  "%s:%zu: %sprinted\n%.3000s\nwanted\n%s", path, example->line, example->command,
                  printed, wanted);
        rest += length + (rest[length] != '\0');
    }
    return page.examples.count;
}

Test(docs, dots_stand_for_any_lines) {
    cr_expect(output_matches("a\nb\nb\nc\n", "a\n...\nb\nc\n"));
    cr_expect(output_matches("a\n", "...\na\n...\n"));
    cr_expect_not(output_matches("a\nb\n", "a\n"));
    cr_expect_not(output_matches("a\n", "a\n\n"));
    cr_expect_not(output_matches("a\nbc\n", "...\nb\n"));
}

/* PAGES='docs/commands/forests.md' in the environment narrows the pages. */
Test(docs, examples_print_what_the_pages_show) {
    const char *pages = getenv("PAGES");
    glob_t found;
    cr_assert_eq(chdir(SOURCE_ROOT), 0);
    cr_assert_eq(glob(pages ? pages : "{README,docs/*,docs/*/*}.md", GLOB_BRACE, NULL, &found), 0);
    size_t examples = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        examples += check_page(project_path(found.gl_pathv[i]));
    }
    globfree(&found);
    cr_expect_gt(examples, 0);
}

Test(docs, links_and_cited_source_files_exist) {
    expect_output("cd \"$SOURCE_ROOT\" && for page in README.md docs/*.md docs/*/*.md; do"
                  "  for link in $(grep -oE '\\]\\([^)#:]+[)#]' $page | tr -d '])(#'); do"
                  "    test -e \"$(dirname $page)/$link\" || echo \"$page: $link\"; done;"
                  "  for file in $(grep -oE '(engine|generator|disambig)/[a-z_/]+[.]c' $page); do"
                  "    test -e $file || echo \"$page: $file\"; done; done",
                  "");
}
