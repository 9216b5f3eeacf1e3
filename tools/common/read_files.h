/* The regular files that this process has read, so that it writes over none of them. A file is
 * known by its device and inode, which its links and other names share. */
#ifndef GLR_TOOLS_READ_FILES_H
#define GLR_TOOLS_READ_FILES_H

#include <glr/engine.h>
#include <sys/stat.h>

/* Any thread may call these. */
glr_status read_files_add(const struct stat *file);
bool read_files_have(const struct stat *file);

bool is_same_regular_file(const struct stat *one, const struct stat *other);

#endif
