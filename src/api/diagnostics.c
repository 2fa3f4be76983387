// Reading the diagnostics that a call has left in its handle.
#include "api/handle.h"

// The public type is never defined: it only hides a Diagnostic.
static const Diagnostic *unveil(const qrm_diagnostic *diagnostic) {
    return (const Diagnostic *)diagnostic;
}

const qrm_diagnostic *qrm_next_diagnostic(const qrm *handle, const qrm_diagnostic *after) {
    return (const qrm_diagnostic *)(after ? unveil(after)->next : handle->task.diagnostics);
}

qrm_severity qrm_diagnostic_severity(const qrm_diagnostic *diagnostic) {
    static const qrm_severity severities[] = {
        [SEVERITY_ERROR] = QRM_ERROR, [SEVERITY_WARNING] = QRM_WARNING, [SEVERITY_NOTE] = QRM_NOTE};
    return severities[unveil(diagnostic)->severity];
}

const char *qrm_diagnostic_message(const qrm_diagnostic *diagnostic) {
    return unveil(diagnostic)->message;
}

const char *qrm_diagnostic_text(const qrm_diagnostic *diagnostic) {
    return unveil(diagnostic)->rendered;
}

const char *qrm_diagnostic_place(const qrm_diagnostic *diagnostic, unsigned *line,
                                 unsigned *column) {
    if (line)
        *line = unveil(diagnostic)->line;
    if (column)
        *column = unveil(diagnostic)->column;
    return unveil(diagnostic)->file;
}
