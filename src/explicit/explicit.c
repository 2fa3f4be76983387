// The engine finds the exact front, and thins it if an epsilon is allowed. For one point it finds
// the best of a few single objectives instead.
#include "explicit/explicit.h"

#include "explicit/exact.h"
#include "explicit/one_point.h"
#include "explicit/thin.h"

bool explicit_explore(Front *front, const Search *search) {
    if (search->one_point)
        return explore_one_point(front, search);
    if (!explore_front(front, search))
        return false;
    return front->status != FRONT_EXACT || number_sign(search->epsilon) <= 0 ||
           thin_front(front, search->epsilon);
}
