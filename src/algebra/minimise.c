#include "algebra/minimise.h"

bool mark_minimal(Task *task, Space space, const Cell *rows, size_t count, size_t stride,
                  bool *keep) {
    return simple_cull(task, space, rows, count, stride, keep);
}
