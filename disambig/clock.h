/* Limits on the time that a call may take. */
#ifndef GLR_DISAMBIG_CLOCK_H
#define GLR_DISAMBIG_CLOCK_H

#include <math.h>
#include <time.h>

typedef struct Deadline {
    double second; /* of the monotonic clock */
} Deadline;

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* 0 means no limit. */
static inline Deadline deadline_in(double seconds) {
    return (Deadline){seconds > 0 ? clock_seconds() + seconds : INFINITY};
}

static inline double deadline_seconds_left(Deadline deadline) {
    return deadline.second - clock_seconds();
}

#endif
