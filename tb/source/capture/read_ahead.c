#include "source/capture/read_ahead.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"

/* A batch is long enough that handing it over costs nothing to speak of. */
enum { BATCH = 8192, BATCHES = 8, LEAST_ROOM = 1024 };

typedef struct {
    pin_change changes[BATCH];
    size_t count;
    bool is_last;
} batch;

typedef struct {
    change_reader *read;
    void *from;
    error *err;
    bool has_failed;
    bool has_enough; /* the sink wants no more */
    pthread_mutex_t lock;
    pthread_cond_t moved; /* only one side can be waiting */
    uint64_t filled, taken;
    batch ring[BATCHES];
} read_ahead_queue;

static void fill(read_ahead_queue *queue, batch *next, size_t enough) {
    next->count = 0;
    while (next->count < enough && !next->is_last) {
        size_t got = 0;
        queue->has_failed =
            !queue->read(queue->from, next->changes + next->count, BATCH - next->count, &got, queue->err);
        next->count += got;
        next->is_last = queue->has_failed || got == 0;
    }
}

static void *keep_filling(void *argument) {
    read_ahead_queue *queue = argument;
    for (bool is_done = false; !is_done;) {
        batch *next = &queue->ring[queue->filled % BATCHES];
        fill(queue, next, BATCH - LEAST_ROOM);
        is_done = next->is_last;
        pthread_mutex_lock(&queue->lock);
        queue->filled++;
        pthread_cond_signal(&queue->moved);
        while (!is_done && !queue->has_enough && queue->filled - queue->taken == BATCHES)
            pthread_cond_wait(&queue->moved, &queue->lock);
        is_done |= queue->has_enough;
        pthread_mutex_unlock(&queue->lock);
    }
    return NULL;
}

static void keep_taking(read_ahead_queue *queue, const pin_sink *sink) {
    for (bool is_done = false; !is_done;) {
        pthread_mutex_lock(&queue->lock);
        while (queue->taken == queue->filled)
            pthread_cond_wait(&queue->moved, &queue->lock);
        pthread_mutex_unlock(&queue->lock);
        const batch *next = &queue->ring[queue->taken % BATCHES];
        bool has_enough = !sink->take(sink->context, next->changes, next->count);
        is_done = next->is_last || has_enough;
        pthread_mutex_lock(&queue->lock);
        queue->has_enough = has_enough;
        /* The reader is woken for several batches at a time. */
        if (queue->filled - ++queue->taken <= BATCHES / 2 || has_enough)
            pthread_cond_signal(&queue->moved);
        pthread_mutex_unlock(&queue->lock);
    }
}

static void take_turns(read_ahead_queue *queue, const pin_sink *sink) {
    for (batch *only = queue->ring; !only->is_last && !queue->has_enough;) {
        fill(queue, only, 1);
        queue->has_enough = !sink->take(sink->context, only->changes, only->count);
    }
}

bool read_ahead(change_reader *read, void *from, const pin_sink *sink, bool may_use_thread, error *err) {
    read_ahead_queue *queue = allocate(1, sizeof *queue);
    queue->read = read;
    queue->from = from;
    queue->err = err;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->moved, NULL);
    pthread_t thread;
    if (may_use_thread && pthread_create(&thread, NULL, keep_filling, queue) == 0) {
        keep_taking(queue, sink);
        pthread_join(thread, NULL);
    } else {
        take_turns(queue, sink);
    }
    bool ok = !queue->has_failed || queue->has_enough;
    pthread_cond_destroy(&queue->moved);
    pthread_mutex_destroy(&queue->lock);
    free(queue);
    return ok;
}
