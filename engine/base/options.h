/* Reading the public structs that begin with their size. */
#ifndef GLR_BASE_OPTIONS_H
#define GLR_BASE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

/* Copies the caller's struct, which may be NULL or from an older header, and zeroes the rest.
 * Returns false if its size is unset, or if it uses fields that this library does not know. */
bool options_read(void *copy, size_t size, const void *given);

#endif
