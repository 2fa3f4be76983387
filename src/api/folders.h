// Where imports are looked for when they are not beside the importing file.
#pragma once

#include "api/options.h"
#include "language/load.h"

// Adds the folders of the option "path", those of QRM_PATH, and that of the installed models.
bool import_folders(Arena *arena, const Option *options, Paths *folders);
