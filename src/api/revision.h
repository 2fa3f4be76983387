// The syntax of a model as it stands after some loads and changes.
//
// Each load fills a layer of its own. A change works on a new revision, which is a copy of the
// constants and rows, so a failure or an older result sees nothing of it. A revision holds just the
// layers that it still points into, so that endless changes take no more memory than one.
#pragma once

#include "api/region.h"
#include "base/map.h"
#include "language/syntax.h"

typedef struct {
    Region region;
    const char *label; // a file's name, or "rack=4"
} Layer;

typedef struct {
    Region region;
    Syntax syntax;
    VECTOR(Layer *) layers; // oldest first; the first is the model's
    Map owners;             // from the address of an expression or a name to its layer
} Revision;

// A revision to load a change into.
Revision *revision_draft(Task *task, const Syntax *syntax);
// Ends a draft: all that it does not share with `previous`, which may be NULL, is in `layer`.
bool revision_seal(Revision *draft, const Revision *previous, Layer *layer);
