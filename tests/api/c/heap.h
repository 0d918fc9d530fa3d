/* An allocator that fails its n-th call, and if `stays_full` every later one. */

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>

typedef struct Heap {
    size_t calls, failing;
    /* How many blocks there are, the most that there were, and the size of the largest. */
    size_t live, most, largest;
    bool stays_full;
} Heap;

static void *reallocate(void *user, void *block, size_t size) {
    Heap *heap = user;
    if (size == 0) {
        assert(block && heap->live-- > 0);
        free(block);
        return NULL;
    }
    heap->calls++;
    if (heap->calls == heap->failing || (heap->stays_full && heap->calls > heap->failing)) return NULL;
    if (!block && ++heap->live > heap->most) heap->most = heap->live;
    if (size > heap->largest) heap->largest = size;
    return realloc(block, size);
}

/* `parse` must give `status` with ample memory, and `out_of_memory` if any allocation fails. Nothing may leak. */
static inline void fail_each_allocation(int (*parse)(Heap *, const char *), const char *input, int status, int out_of_memory) {
    Heap ample = {0};
    assert(parse(&ample, input) == status && ample.calls > 0 && ample.live == 0);
    for (size_t n = 1; n <= ample.calls; n++) {
        Heap once = {.failing = n}, full = {.failing = n, .stays_full = true};
        assert(parse(&once, input) == out_of_memory && once.live == 0);
        assert(parse(&full, input) == out_of_memory && full.live == 0);
    }
}
