/* Short ways to use a signature through the library. */
#ifndef GLR_TESTS_SIGNATURES_H
#define GLR_TESTS_SIGNATURES_H

#include "tests/support/parsing.h"

#include <glr/disambig.h>

/* It is released when the test ends. */
glr_signature *test_signature(const char *declarations);
/* Fails the test if they have an error. */
void read_declarations(glr_signature *signature, const char *declarations);
/* The term's readings, sorted and one a line; "" if it is rejected. `expected` may be NULL. */
const char *readings_text(glr_signature *signature, const char *term, const char *expected);
void expect_readings(glr_signature *signature, const char *term, const char *wanted);

#endif
