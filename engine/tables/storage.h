/* Tables as one array of 32-bit words, which generated C holds and every later release must load:
 *
 *     magic, format, word count, checksum, section...
 *     section: id, words in a record, record count, records
 *
 * A section is one array or number of the tables, exactly as it lies in memory. A missing
 * section is empty, and the fields that a short record lacks are zero. So new sections and fields
 * go at the end, their zero must mean what was done before, and one loader reads every format.
 * The format's number rises in a release that adds flags, which an older one would overlook. */
#ifndef GLR_TABLES_STORAGE_H
#define GLR_TABLES_STORAGE_H

#include "engine/tables/tables.h"

typedef Array(uint32_t) StoredWords;

/* Fails with GLR_BAD_ARGUMENT for tables that grow. */
StoredWords tables_store(Heap *heap, const glr_tables *tables);
/* Sets the word count and the checksum. */
void tables_seal(StoredWords *words);

#endif
