// A model through the parser, the checker and the instantiator.
#include "fuzz/fuzz.h"
#include "model/instantiate/instantiate.h"

#include <ctype.h>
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

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed);

static bool is_in_word(uint8_t byte) {
    return isalnum(byte) || byte == '_';
}

// The word or number around a random byte; empty between two signs.
static size_t pick_word(const uint8_t *bytes, size_t length, unsigned *seed, size_t *start) {
    size_t end = *start = (size_t)rand_r(seed) % length;
    while (*start > 0 && is_in_word(bytes[*start - 1]))
        --*start;
    while (end < length && is_in_word(bytes[end]))
        end++;
    return end - *start;
}

// Changed bytes seldom get past the parser, so most mutations put one word in the place of another.
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed) {
    static const char *const extremes[] = {
        "0", "top", "bot", "0.5", "(-1)", "1e37", "9223372036854775807"};
    if (!length || seed % 4 == 0)
        return LLVMFuzzerMutate(bytes, length, room);
    char word[64] = "";
    size_t start = 0;
    size_t size = pick_word(bytes, length, &seed, &start);
    memcpy(word, bytes + start, size < sizeof word ? size : 0);
    size_t old_size = pick_word(bytes, length, &seed, &start);
    const char *text = *word ? word : extremes[(size_t)rand_r(&seed) % COUNT_OF(extremes)];
    size = strlen(text);
    if (!old_size || length - old_size + size > room)
        return length;
    memmove(bytes + start + size, bytes + start + old_size, length - start - old_size);
    memcpy(bytes + start, text, size);
    return length - old_size + size;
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
