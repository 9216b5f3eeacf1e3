/* The pieces of JSON that the web page shares with the JSON format. */
#ifndef GLR_GLRPARSE_JSON_H
#define GLR_GLRPARSE_JSON_H

#include <glr/engine.h>
#include <stdio.h>

/* Escapes `</` and `<!` too, so that the string can stand inside an HTML script element. */
void write_json_text(FILE *out, const char *text, size_t length);
/* Writes null for NULL. */
void write_json_string(FILE *out, const char *string);
/* A path need not be UTF-8; one that is not is taken as Latin-1. */
void write_json_path(FILE *out, const char *path);
/* The member "repairs", and a comma. */
void write_json_repairs(FILE *out, const glr_forest *forest);

#endif
