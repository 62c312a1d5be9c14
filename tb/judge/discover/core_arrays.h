/* The arrays of a design that are large enough to hold a picture, or a bank of one. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_ARRAYS_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_ARRAYS_H

#include "design/binding/binding.h"

/* A dump holds every array in turn, and each element in whole words of this many bits, the lowest first. */
enum { DUMP_WORD_BITS = 16 };

typedef struct {
    char *path;            /* from the top module: "u_ram.mem" */
    unsigned width;        /* of an element */
    unsigned outer, inner; /* the sizes of its two dimensions; 0 for one that it lacks */
    unsigned first_word;   /* in a dump */
} core_array;

typedef struct {
    core_array *items;
    size_t count;
    unsigned words; /* in a dump */
} core_arrays;

static inline uint64_t core_array_elements(const core_array *array) {
    return (uint64_t)(array->outer ? array->outer : 1) * (array->inner ? array->inner : 1);
}

static inline unsigned core_element_words(const core_array *array) {
    return (array->width + DUMP_WORD_BITS - 1) / DUMP_WORD_BITS;
}

static inline unsigned core_array_end(const core_array *array) {
    return array->first_word + (unsigned)core_array_elements(array) * core_element_words(array);
}

/* Call core_arrays_free whether or not it succeeds. */
bool core_arrays_find(const binding *bind, core_arrays *found, error *err);
void core_arrays_free(core_arrays *found);

#endif
