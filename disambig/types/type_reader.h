/* Reads the types of a signature. Each function reads to the end of the line, and after reporting
 * an error returns NO_TERM. */
#ifndef GLR_TYPES_TYPE_READER_H
#define GLR_TYPES_TYPE_READER_H

#include "disambig/types/line.h"
#include "disambig/types/terms.h"

/* `Int`, `List[a]` or `a -> b`. Arrows associate to the right. */
TermId read_type(Terms *terms, Line *line);
typedef Array(uint32_t) OperandList;

/* `A, B -> C` or just `C`, as a DECLARATION_CONSTRUCTOR term. It appends the operands that follow
 * the word `bind` to `bound`, in the heap of the line's reporter. */
TermId read_declared_type(Terms *terms, Line *line, OperandList *bound);

#endif
