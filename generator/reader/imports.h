/* The files of one grammar.
 *
 * A file is known by its text, so it is read once by whatever path or link it is reached. */
#ifndef GLR_READER_IMPORTS_H
#define GLR_READER_IMPORTS_H

#include "generator/reader/reader.h"

struct File {
    const char *name;
    glr_span span;
    glr_format format;
    glr_span last_word;
    bool is_copy; /* of a file in another folder, so only its imports may be new */
    StatementList statements;
    uint32_t next_statement;
    bool is_open; /* it has statements that are not yet the reader's */
    Array(FileId) imports;
};

/* Reads the file and all that it imports into the reader's statements. */
void read_files(Reader *reader, const glr_source *source, glr_format format);
/* The format that a file's name implies. */
glr_format format_of(const char *name);

/* Loads a file that is named relative to `importer`, and adds it to the files. NO_FILE after
 * an error at `place`. */
FileId reader_load(Reader *reader, FileId importer, const char *name, glr_span place,
                   bool *is_known);

/* Fills `request` from the file system. The text is in `heap`. */
void read_from_file_system(Heap *heap, glr_import *request);

#endif
