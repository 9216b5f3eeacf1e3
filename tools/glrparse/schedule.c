/* Workers take the inputs in order. The earliest unfinished input has the turn, and prints
 * directly; what the later ones print waits in their backlogs. */
#include "tools/glrparse/schedule.h"

#include "tools/common/memory.h"
#include "tools/glrparse/signature.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Past this many bytes in all backlogs, workers wait for their turn. */
    MOST_BACKLOG = 32 << 20,
    MOST_WORKERS = 256
};

typedef struct Piece {
    struct Piece *next;
    FILE *stream;
    size_t length;
    char bytes[];
} Piece;

typedef struct Backlog {
    Piece *first;
    Piece *last;
    bool finished;
} Backlog;

typedef struct Schedule {
    Console *console;
    size_t input_count;
    pthread_mutex_t lock; /* guards the console and all that follows */
    pthread_cond_t turn_passed;
    Backlog *backlogs;
    size_t backlog_size;
    size_t next_input;
    size_t turn;
    ExitStatus status;
} Schedule;

typedef struct Worker Worker;

/* Stands behind one of a worker's streams. */
typedef struct Channel {
    Worker *worker;
    FILE *stream;
} Channel;

struct Worker {
    Schedule *schedule;
    pthread_t thread;
    size_t input;
    Channel channels[2];
    Console console;
    Language language; /* its own, if that is a signature */
    Job job;
};

/* ---- Output in order ---- */

static void pass_on(Schedule *schedule, FILE *stream, const char *bytes, size_t length) {
    FILE *out = schedule->console->out;
    if (stream != out) {
        fflush(out);
        (void)stream_status(out);
    }
    fwrite(bytes, 1, length, stream);
    (void)stream_status(stream);
}

static bool hold_back(Schedule *schedule, Backlog *backlog, FILE *stream, const char *bytes,
                      size_t length) {
    size_t size = sizeof(Piece) + length;
    Piece *piece = schedule->backlog_size < MOST_BACKLOG ? malloc(size) : NULL;
    if (!piece) {
        return false;
    }
    *piece = (Piece){NULL, stream, length};
    memcpy(piece->bytes, bytes, length);
    *(backlog->last ? &backlog->last->next : &backlog->first) = piece;
    backlog->last = piece;
    schedule->backlog_size += size;
    return true;
}

static ssize_t write_in_turn(void *context, const char *bytes, size_t length) {
    const Channel *channel = context;
    Schedule *schedule = channel->worker->schedule;
    size_t input = channel->worker->input;
    pthread_mutex_lock(&schedule->lock);
    while (schedule->turn != input &&
           !hold_back(schedule, &schedule->backlogs[input], channel->stream, bytes, length)) {
        pthread_cond_wait(&schedule->turn_passed, &schedule->lock);
    }
    if (schedule->turn == input) {
        pass_on(schedule, channel->stream, bytes, length);
    }
    bool failed = ferror(channel->stream);
    pthread_mutex_unlock(&schedule->lock);
    return failed ? 0 : (ssize_t)length;
}

static void pass_turn(Schedule *schedule) {
    /* The backlog after the last input is never finished. */
    while (schedule->backlogs[schedule->turn].finished) {
        Backlog *backlog = &schedule->backlogs[++schedule->turn];
        while (backlog->first) {
            Piece *piece = backlog->first;
            backlog->first = piece->next;
            pass_on(schedule, piece->stream, piece->bytes, piece->length);
            schedule->backlog_size -= sizeof(Piece) + piece->length;
            free(piece);
        }
    }
    pthread_cond_broadcast(&schedule->turn_passed);
}

/* ---- Workers ---- */

static void *work(void *context) {
    Worker *worker = context;
    Schedule *schedule = worker->schedule;
    pthread_mutex_lock(&schedule->lock);
    while (schedule->next_input < schedule->input_count && !ferror(schedule->console->out)) {
        worker->input = schedule->next_input++;
        pthread_mutex_unlock(&schedule->lock);
        ExitStatus status = job_run(&worker->job, worker->input);
        fflush(worker->console.out);
        pthread_mutex_lock(&schedule->lock);
        schedule->status = worse_exit(schedule->status, status);
        schedule->backlogs[worker->input].finished = true;
        pass_turn(schedule);
    }
    pthread_mutex_unlock(&schedule->lock);
    return NULL;
}

/* A worker that cannot get a signature of its own leaves the inputs to the others. */
static void *work_beside_first(void *context) {
    Worker *worker = context;
    const Signature *original = worker->job.language->signature;
    if (original) {
        worker->language.options = worker->job.language->options;
        worker->job.language = &worker->language;
        if (signature_copy(original, worker->job.settings, &worker->language) != GLR_OK) {
            return NULL;
        }
    }
    return work(worker);
}

static FILE *open_channel(Worker *worker, Channel *channel, FILE *stream) {
    *channel = (Channel){worker, stream};
    return fopencookie(channel, "w", (cookie_io_functions_t){.write = write_in_turn});
}

static void worker_open(Worker *worker, Schedule *schedule, const Job *job) {
    *worker = (Worker){.schedule = schedule, .console = *job->console, .job = *job};
    Console *console = worker->job.console = &worker->console;
    console->shows_progress = false;
    console->out = open_channel(worker, &worker->channels[0], console->out);
    console->err = open_channel(worker, &worker->channels[1], console->err);
    if (!console->out || !console->err ||
        glr_diagnostics_new(NULL, &console->diagnostics) != GLR_OK) {
        memory_exhausted();
    }
    setbuf(console->err, NULL);
}

static void worker_close(Worker *worker) {
    job_release(&worker->job);
    language_release(&worker->language);
    glr_diagnostics_free(worker->console.diagnostics);
    fclose(worker->console.out);
    fclose(worker->console.err);
}

static ExitStatus parse_on_threads(const Job *job, size_t worker_count) {
    Schedule schedule = {.console = job->console,
                         .input_count = job->settings->input_count,
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .turn_passed = PTHREAD_COND_INITIALIZER};
    schedule.backlogs = calloc(schedule.input_count + 1, sizeof(Backlog));
    Worker *workers = calloc(worker_count, sizeof(Worker));
    if (!schedule.backlogs || !workers) {
        memory_exhausted();
    }
    for (size_t i = 0; i < worker_count; i++) {
        worker_open(&workers[i], &schedule, job);
    }
    /* This thread is the first worker, so the work gets done even if no other can start. */
    size_t started = 1;
    while (started < worker_count && pthread_create(&workers[started].thread, NULL,
                                                    work_beside_first, &workers[started]) == 0) {
        started++;
    }
    work(&workers[0]);
    for (size_t i = 0; i < worker_count; i++) {
        if (i > 0 && i < started) {
            pthread_join(workers[i].thread, NULL);
        }
        worker_close(&workers[i]);
    }
    free(workers);
    free(schedule.backlogs);
    return schedule.status;
}

ExitStatus parse_inputs(Console *console, const Settings *settings, const Language *language) {
    Job job = {.console = console, .settings = settings, .language = language};
    size_t workers =
        settings->jobs < settings->input_count ? settings->jobs : settings->input_count;
    if (workers > 1) {
        return parse_on_threads(&job, workers < MOST_WORKERS ? workers : MOST_WORKERS);
    }
    ExitStatus status = EXIT_DONE;
    for (size_t i = 0; i < settings->input_count && !ferror(console->out); i++) {
        status = worse_exit(status, job_run(&job, i));
    }
    job_release(&job);
    return status;
}
