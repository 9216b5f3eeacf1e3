/* ASSERT states an invariant that the code relies on. It is checked in builds configured with
 * --assertions or --sanitize. Elsewhere it is only compiled, as the library must never exit. */
#ifndef GLR_BASE_ASSERTION_H
#define GLR_BASE_ASSERTION_H

#ifdef GLR_ASSERTIONS
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
