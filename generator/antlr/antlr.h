/* The reader of ANTLR 4's grammars. It turns a .g4 file, with its imports and its lexer, into the
 * words of a .glr file that means the same. Each word keeps its span in the .g4, so messages cite
 * that. Lexer rules become patterns with the flag l, under %token-order. */
#ifndef GLR_ANTLR_ANTLR_H
#define GLR_ANTLR_ANTLR_H

#include "generator/reader/imports.h"

WordList antlr_translate(Reader *reader, FileId file);

#endif
