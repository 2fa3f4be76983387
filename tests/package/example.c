// A user's program: prints the front of the video scenario on standard input. It names no folder,
// so it works only if the library finds its own standard models.
#include <qrm/qrm.h>

#include <string.h>

static const char model[] = "import \"video/mapping.qrml\"";

int main(void) {
    char data[4096];
    size_t length = fread(data, 1, sizeof data, stdin);
    qrm *handle = qrm_new();
    if (!handle)
        return QRM_FAILED;
    qrm_result *front = NULL;
    bool done = qrm_load_model(handle, "mine.qrml", model, strlen(model)) == QRM_OK &&
                qrm_load_data(handle, NULL, "mine.json", data, length) == QRM_OK &&
                qrm_set_option(handle, "component", "Theatre") == QRM_OK &&
                qrm_explore(handle, &front) == QRM_OK && qrm_write(front, "csv", stdout) == QRM_OK;
    for (const qrm_diagnostic *note = NULL; (note = qrm_next_diagnostic(handle, note));)
        fprintf(stderr, "%s\n", qrm_diagnostic_text(note));
    qrm_free(handle);
    return done ? QRM_OK : QRM_FAILED;
}
