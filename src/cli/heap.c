// A Z3 context clears 17 MB of tables, and faulting those in 4 kB at a time takes longer than most
// searches do. So the heap is grown once, and marked for transparent huge pages. Any step may fail
// without harm.
#include "cli/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, LARGEST_IN_HEAP = 32 << 20, HEAP_STEP = 64 << 20 };

void heap_prefer_huge_pages(void) {
#if defined(M_TOP_PAD) && defined(MADV_HUGEPAGE)
    static void *volatile filler;
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_TOP_PAD, HEAP_STEP);
    char *start = sbrk(0);
    size_t to_boundary = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
    // Never touched: it grows the heap, and moves all that follows past the boundary.
    filler = malloc(to_boundary + HUGE_PAGE);
    char *end = sbrk(0);
    if (filler && end > start + to_boundary)
        madvise(start + to_boundary, (size_t)(end - start) - to_boundary, MADV_HUGEPAGE);
#endif
}
