#define _GNU_SOURCE /* for madvise */

#include "base/drain.h"

#include <sys/mman.h>
#include <unistd.h>

/* Only whole pages of the buffer may go. If the system refuses, they are merely kept for longer. */
void nor_drain_up_to(struct drain *drain, const uint8_t *next)
{
    if (next - drain->kept < NOR_DRAIN_STEP_BYTES)
        return;
    size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    size_t skipped = (page_bytes - (uintptr_t)drain->kept % page_bytes) % page_bytes;
    size_t done = (size_t)(next - drain->kept);
    size_t count = done > skipped ? (done - skipped) / page_bytes * page_bytes : 0;
    if (count == 0)
        return;
    (void)madvise(drain->kept + skipped, count, MADV_DONTNEED);
    drain->kept += skipped + count;
}
