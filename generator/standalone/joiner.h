/* Joins the engine's source into text that can stand in the middle of any C or C++ file.
 *
 * Only the declarations that are asked for are kept, with those that they mention. Functions
 * become static, and every name gets the prefix yyg_, fields and variables too, as the file around
 * may have a macro of any other name. What a source file keeps to itself gets that file's number
 * as well, so static names may repeat in the engine. Names in its headers may not. */
#ifndef GLR_STANDALONE_JOINER_H
#define GLR_STANDALONE_JOINER_H

#include "engine/text/text.h"

typedef struct Joiner Joiner;

/* `defined` is as for c_words_read. With an `export_prefix`, the text is to follow <glr/engine.h>
 * and keeps that file's names, and each public function is defined under that prefix. */
Joiner *joiner_new(Heap *heap, const char *defined, const char *export_prefix);
/* Rewrites code that uses the engine, and asks for all that it mentions. */
const char *joiner_translate(Joiner *joiner, const char *code);
void joiner_write(Joiner *joiner, Text *text);
/* The name of a public function, or NULL past the last. */
const char *joiner_export_at(const Joiner *joiner, uint32_t index);

#endif
