/* glrparse: parses files with a grammar, and prints their trees or their forests. */
#include "tools/common/memory.h"
#include "tools/glrparse/corpus/corpus.h"
#include "tools/glrparse/print/numbers.h"
#include "tools/glrparse/schedule.h"

int main(int argc, char **argv) {
    Console console = console_open("glrparse");

    Settings settings;
    settings_read(&console, argc, argv, &settings);
    memory_set_limit(settings.grammar.max_memory);
    numbers_set_up();

    Language language;
    ExitStatus status = console_conclude(&console, language_load(&console, &settings, &language));
    if (status == EXIT_DONE) {
        status = (settings.fix       ? choose_fixes
                  : settings.summary ? print_summary
                                     : parse_inputs)(&console, &settings, &language);
    }

    language_release(&language);
    return (int)console_close(&console, status);
}
