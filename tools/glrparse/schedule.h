/* Running a job for each input, on several threads if --jobs asks for them. */
#ifndef GLR_GLRPARSE_SCHEDULE_H
#define GLR_GLRPARSE_SCHEDULE_H

#include "tools/glrparse/language.h"

/* Prints what one thread would, in the same order. Returns the highest status of any input. */
ExitStatus parse_inputs(Console *console, const Settings *settings, const Language *language);

#endif
