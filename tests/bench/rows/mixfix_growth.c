/* Given a signature's text, prints two median processor times in seconds: to build it with one more
 * operator and parse a short term, and to add such an operator to it in use and parse the term. */
#include <glr/disambig.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 101,
    LONGEST_LINE = 100
};

static void require(glr_status status) {
    if (status != GLR_OK) {
        fprintf(stderr, "%s\n", glr_status_text(status));
        exit(1);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void declare(glr_signature *signature, const char *text) {
    require(glr_signature_read(signature, &(glr_source){NULL, text, strlen(text)}, NULL, NULL));
}

/* Each round has a new operator, so that no state or token is left from the round before. */
static void add_and_parse(glr_signature *signature, int round) {
    char text[LONGEST_LINE];
    snprintf(text, sizeof text, "op _new%d_ : T, T -> T\ninfixl 50 _new%d_", round, round);
    declare(signature, text);
    snprintf(text, sizeof text, "x o%d x new%d x o%d x", round, round, 500 + round);
    glr_forest *forest = NULL;
    require(glr_signature_parse(signature, &(glr_source){NULL, text, strlen(text)}, NULL,
                                GLR_ANY_TYPE, NULL, &forest));
    require(glr_node_has_ambiguity(forest, glr_forest_root(forest)) ? GLR_REJECTED : GLR_OK);
    glr_forest_free(forest);
}

static int compare_times(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

static double median(double *times) {
    qsort(times, ROUNDS, sizeof *times, compare_times);
    return times[ROUNDS / 2];
}

int main(int argc, char **argv) {
    require(argc == 2 ? GLR_OK : GLR_BAD_ARGUMENT);
    double building[ROUNDS];
    double adding[ROUNDS];
    glr_signature *signature = NULL;
    for (int round = 0; round < ROUNDS; round++) {
        glr_signature_free(signature);
        double start = now();
        require(glr_signature_new(NULL, &signature));
        declare(signature, argv[1]);
        add_and_parse(signature, round);
        building[round] = now() - start;
    }
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        require(glr_signature_open_scope(signature));
        add_and_parse(signature, ROUNDS + round);
        require(glr_signature_close_scope(signature));
        adding[round] = now() - start;
    }
    glr_signature_free(signature);
    printf("%.9f %.9f\n", median(building), median(adding));
    return 0;
}
