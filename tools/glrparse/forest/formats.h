/* --forest: the whole forest as a file. */
#ifndef GLR_GLRPARSE_FORMATS_H
#define GLR_GLRPARSE_FORMATS_H

#include "tools/glrparse/job.h"

typedef glr_status ForestFormat(Job *job, FILE *out);

ForestFormat write_dot;
ForestFormat write_json;
ForestFormat write_html;

/* The format that a file's name asks for, or NULL. */
ForestFormat *forest_format_of(const char *path);
glr_status write_forest(Job *job);

#endif
