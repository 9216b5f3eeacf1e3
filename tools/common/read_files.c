#include "tools/common/read_files.h"

#include "tools/common/memory.h"

#include <pthread.h>

typedef struct FileId {
    dev_t device;
    ino_t inode;
} FileId;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static List(FileId) files;

glr_status read_files_add(const struct stat *file) {
    if (!S_ISREG(file->st_mode)) {
        return GLR_OK;
    }
    pthread_mutex_lock(&lock);
    glr_status status = list_push(&files, (FileId){file->st_dev, file->st_ino});
    pthread_mutex_unlock(&lock);
    return status;
}

bool read_files_have(const struct stat *file) {
    bool found = false;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < files.count && !found; i++) {
        found = files.items[i].device == file->st_dev && files.items[i].inode == file->st_ino;
    }
    pthread_mutex_unlock(&lock);
    return found;
}

bool is_same_regular_file(const struct stat *one, const struct stat *other) {
    return S_ISREG(one->st_mode) && one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}
