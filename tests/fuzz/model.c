// A model through the parser, the checker and the instantiator.
#include "fuzz/fuzz.h"
#include "model/instantiate.h"

#include <signal.h>
#include <sys/time.h>

static Task task;

static void stop(int signal) {
    (void)signal;
    atomic_store(&task.stop, STOP_TIME);
}

// A short text can describe a huge model. A stop ends that, and libFuzzer reports one that does
// not.
static void stop_after(long microseconds) {
    signal(SIGVTALRM, stop);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    task_init(&task);
    stop_after(300000);
    Arena arena = arena_new(&task);
    const Syntax *syntax = load_alone(&arena, bytes, length);
    const Model *model = syntax ? model_check(&arena, syntax) : NULL;
    Question question = {.component = model ? model_component(model, NULL) : NULL};
    require_verdict(&task, question.component && instantiate(&arena, model, &question));
    stop_after(0);
    arena_free(&arena);
    task_free(&task);
    return 0;
}
