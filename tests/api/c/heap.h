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
