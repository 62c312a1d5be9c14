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
    traffic *in;
    error *err;
    bool has_failed;
    pthread_mutex_t lock;
    pthread_cond_t moved; /* only one side can be waiting */
    uint64_t filled, taken;
    batch ring[BATCHES];
} conveyor;

static void fill(conveyor *belt, batch *next, size_t enough) {
    next->count = 0;
    while (next->count < enough && !next->is_last) {
        size_t got = 0;
        belt->has_failed =
            !traffic_read(belt->in, next->changes + next->count, BATCH - next->count, &got, belt->err);
        next->count += got;
        next->is_last = belt->has_failed || got == 0;
    }
}

static void *keep_filling(void *argument) {
    conveyor *belt = argument;
    for (bool is_last = false; !is_last;) {
        batch *next = &belt->ring[belt->filled % BATCHES];
        fill(belt, next, BATCH - LEAST_ROOM);
        is_last = next->is_last;
        pthread_mutex_lock(&belt->lock);
        belt->filled++;
        pthread_cond_signal(&belt->moved);
        while (!is_last && belt->filled - belt->taken == BATCHES)
            pthread_cond_wait(&belt->moved, &belt->lock);
        pthread_mutex_unlock(&belt->lock);
    }
    return NULL;
}

static void keep_taking(conveyor *belt, change_taker *take, void *taker) {
    for (bool is_last = false; !is_last;) {
        pthread_mutex_lock(&belt->lock);
        while (belt->taken == belt->filled)
            pthread_cond_wait(&belt->moved, &belt->lock);
        pthread_mutex_unlock(&belt->lock);
        const batch *next = &belt->ring[belt->taken % BATCHES];
        take(taker, next->changes, next->count);
        is_last = next->is_last;
        pthread_mutex_lock(&belt->lock);
        if (belt->filled - ++belt->taken <= BATCHES / 2) /* the reader is woken for several at a time */
            pthread_cond_signal(&belt->moved);
        pthread_mutex_unlock(&belt->lock);
    }
}

static void take_turns(conveyor *belt, change_taker *take, void *taker) {
    for (batch *only = belt->ring; !only->is_last;) {
        fill(belt, only, 1);
        take(taker, only->changes, only->count);
    }
}

bool read_ahead(traffic *in, change_taker *take, void *taker, error *err) {
    conveyor *belt = allocate(1, sizeof *belt);
    belt->in = in;
    belt->err = err;
    pthread_mutex_init(&belt->lock, NULL);
    pthread_cond_init(&belt->moved, NULL);
    pthread_t thread;
    if (!traffic_measures_slopes(in) && pthread_create(&thread, NULL, keep_filling, belt) == 0) {
        keep_taking(belt, take, taker);
        pthread_join(thread, NULL);
    } else {
        take_turns(belt, take, taker);
    }
    bool ok = !belt->has_failed;
    pthread_cond_destroy(&belt->moved);
    pthread_mutex_destroy(&belt->lock);
    free(belt);
    return ok;
}
