// The installed models are found from the file that holds this code, be that the library or a
// program, so that an installation can be moved.
#include "api/folders.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// From a build folder, from bin or lib, and from a folder such as lib/x86_64-linux-gnu.
static const char *const WAYS_UP[] = {"", "/..", "/../.."};

static bool add_folder(Arena *arena, Paths *folders, const char *path, size_t length) {
    const char *copy = arena_string(arena, path, length);
    return copy && PUSH(arena, *folders, copy);
}

static bool add_installed(Arena *arena, Paths *folders) {
    Dl_info info;
    struct link_map *object = NULL;
    bool in_library =
        dladdr1(WAYS_UP, &info, (void **)&object, RTLD_DL_LINKMAP) && object && *object->l_name;
    char path[PATH_MAX];
    if (!realpath(in_library ? object->l_name : "/proc/self/exe", path))
        return true;
    *strrchr(path, '/') = '\0';
    for (size_t i = 0; i < COUNT_OF(WAYS_UP); i++) {
        const char *folder = arena_format(arena, "%s%s/share/qrm/models", path, WAYS_UP[i]);
        if (!folder)
            return false;
        if (access(folder, X_OK) == 0)
            return PUSH(arena, *folders, folder);
    }
    return true;
}

bool import_folders(Arena *arena, const Option *options, Paths *folders) {
    for (; options; options = options->next)
        if (options->key == OPTION_PATH)
            add_folder(arena, folders, options->value, strlen(options->value));
    for (const char *list = secure_getenv("QRM_PATH"); list && *list;) {
        size_t length = strcspn(list, ":");
        if (length)
            add_folder(arena, folders, list, length);
        list += length + (list[length] == ':');
    }
    return add_installed(arena, folders) && !task_failed(arena->task);
}
