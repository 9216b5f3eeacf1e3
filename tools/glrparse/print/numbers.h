/* GMP's memory. It counts against --max-memory, and running out of it ends one task, where GMP
 * itself would end the process. */
#ifndef GLR_GLRPARSE_NUMBERS_H
#define GLR_GLRPARSE_NUMBERS_H

#include <glr/engine.h>

/* Call it before any thread starts. */
void numbers_set_up(void);
/* Runs `task`, or abandons it with GLR_NO_MEMORY. Either way all its numbers are then freed. */
glr_status numbers_run(glr_status (*task)(void *context), void *context);

#endif
