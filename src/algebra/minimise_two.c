// Two chains: in lexicographic order a row is minimal if its second key beats all before it.
#include "algebra/minimise_keys.h"

size_t sweep_two(Task *task, KeyTable table, Batch batch) {
    sort_rows(task, table, batch);
    size_t kept = 0;
    Key best = 0;
    for (size_t i = 0; i < batch.count; i++) {
        Key key = keys_of(table, batch.entries[i].row)[1];
        if (!kept || key > best) {
            best = key;
            batch.entries[kept++] = batch.entries[i];
        }
    }
    return kept;
}
