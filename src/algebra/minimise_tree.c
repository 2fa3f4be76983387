// Four or more chains: a k-d tree whose nodes have 64 children, one for each bit of a word.
//
// Each column's keys are cut into at most 64 grades at their quantiles. For each column and grade
// a node has the mask of the children that reach that grade, so one AND a column leaves the
// children that may hold a better row. Those are then checked against their exact best keys.
#include "algebra/minimise_keys.h"

#include <string.h>

enum { FANOUT = 64, GRADES = 64, TIERS = 11, SAMPLE = 256 };

typedef uint64_t Mask;

typedef struct {
    Key floors[GRADES]; // the least key of each grade; the last is repeated up to a power of 2
    size_t count, padded;
    size_t first;  // its first mask in a node
    size_t median; // a grade above this one rules out most rows
} Grading;

// The children of tier 0 are rows, and those of any other the nodes of the tier below.
typedef struct {
    size_t child_count;
    Key *best;   // [child * width + column]
    Mask *masks; // [node * mask_count + a column's first + grade]
    Mask *alive; // by node
} Tier;

typedef struct {
    Arena arena;
    KeyTable table;
    Batch rows; // in the order of the leaves
    Grading *gradings;
    size_t mask_count;
    Tier tiers[TIERS];
    size_t height;
    // The row that is being asked about, and the masks that can rule out a rival of it.
    size_t row, *tests, test_count;
} Tree;

static size_t grade_of(const Grading *grading, Key key) {
    size_t grade = 0;
    for (size_t step = grading->padded / 2; step; step /= 2)
        grade += grading->floors[grade + step] <= key ? step : 0;
    return grade < grading->count ? grade : grading->count - 1;
}

static void grade_column(Tree *tree, size_t column) {
    Entry sample[SAMPLE];
    Entry spare[SAMPLE];
    size_t size = tree->rows.count / 4 < SAMPLE ? tree->rows.count / 4 + 1 : SAMPLE;
    for (size_t i = 0; i < size; i++) {
        size_t row = tree->rows.entries[i * tree->rows.count / size].row;
        sample[i] = (Entry){keys_of(tree->table, row)[column], row};
    }
    sort_entries(tree->arena.task, (Batch){sample, spare, size});
    Grading *grading = &tree->gradings[column];
    grading->count = grading->padded = 1;
    for (size_t grade = 1; grade < GRADES; grade++) {
        Key floor = sample[size - 1 - grade * size / GRADES].key;
        if (floor > grading->floors[grading->count - 1])
            grading->floors[grading->count++] = floor;
    }
    while (grading->padded < grading->count)
        grading->padded *= 2;
    for (size_t grade = grading->count; grade < grading->padded; grade++)
        grading->floors[grade] = grading->floors[grading->count - 1];
    grading->median = grade_of(grading, sample[size / 2].key);
    grading->first = tree->mask_count;
    tree->mask_count += grading->count;
}

// The column in which a few of the rows span the most grades. Ties go round by depth.
static size_t widest_column(const Tree *tree, Batch batch, size_t depth) {
    size_t widest = 0;
    size_t widest_span = 0;
    for (size_t i = 0; i < tree->table.width; i++) {
        size_t column = (depth + i) % tree->table.width;
        Key least = UINT64_MAX;
        Key greatest = 0;
        for (size_t j = 0; j < batch.count; j += batch.count / 16) {
            Key key = keys_of(tree->table, batch.entries[j].row)[column];
            least = key < least ? key : least;
            greatest = key > greatest ? key : greatest;
        }
        const Grading *grading = &tree->gradings[column];
        size_t span =
            (grade_of(grading, greatest) - grade_of(grading, least)) * GRADES / grading->count +
            (least < greatest);
        if (!i || span > widest_span) {
            widest = column;
            widest_span = span;
        }
    }
    return widest;
}

// Cuts the rows into up to four slabs of whole subtrees, and each of those again.
static void arrange(const Tree *tree, Batch batch, size_t depth) {
    if (batch.count <= FANOUT || !task_running(tree->arena.task))
        return;
    size_t column = widest_column(tree, batch, depth);
    for (size_t i = 0; i < batch.count; i++)
        batch.entries[i].key = keys_of(tree->table, batch.entries[i].row)[column];
    sort_entries(tree->arena.task, batch);
    size_t slab = FANOUT;
    while (slab * 4 < batch.count)
        slab *= 4;
    for (size_t first = 0; first < batch.count; first += slab) {
        size_t end = first + slab < batch.count ? first + slab : batch.count;
        arrange(tree, batch_slice(batch, first, end), depth + 1);
    }
}

// Sets a node's masks, and its best keys in the tier above.
static void fill_node(const Tree *tree, const Tier *tier, size_t node, Key *best) {
    size_t width = tree->table.width;
    Mask *masks = tier->masks + node * tree->mask_count;
    for (size_t bit = 0; bit < FANOUT && node * FANOUT + bit < tier->child_count; bit++) {
        const Key *keys = tier->best + (node * FANOUT + bit) * width;
        tier->alive[node] |= (Mask)1 << bit;
        for (size_t column = 0; column < width; column++) {
            const Grading *grading = &tree->gradings[column];
            masks[grading->first + grade_of(grading, keys[column])] |= (Mask)1 << bit;
            best[column] = keys[column] > best[column] ? keys[column] : best[column];
        }
    }
    for (size_t column = 0; column < width; column++) {
        Mask *own = masks + tree->gradings[column].first;
        for (size_t grade = tree->gradings[column].count - 1; grade; grade--)
            own[grade - 1] |= own[grade];
    }
}

static bool build_tiers(Tree *tree) {
    size_t width = tree->table.width;
    size_t count = tree->rows.count;
    Key *best = arena_resize(&tree->arena, NULL, 0, count, width * sizeof *best);
    for (size_t i = 0; best && i < count && task_running(tree->arena.task); i++)
        memcpy(best + i * width, keys_of(tree->table, tree->rows.entries[i].row),
               width * sizeof *best);
    do {
        size_t nodes = (count + FANOUT - 1) / FANOUT;
        Tier *tier = &tree->tiers[tree->height++];
        *tier = (Tier){count, best, NEW_ARRAY(&tree->arena, Mask, nodes * tree->mask_count),
                       NEW_ARRAY(&tree->arena, Mask, nodes)};
        best = NEW_ARRAY(&tree->arena, Key, nodes * width);
        for (size_t node = 0; node < nodes && task_running(tree->arena.task); node++)
            fill_node(tree, tier, node, best + node * width);
        count = nodes;
    } while (count > 1);
    return task_running(tree->arena.task);
}

static bool build(Tree *tree) {
    tree->gradings = NEW_ARRAY(&tree->arena, Grading, tree->table.width);
    // Tests are made four at a time. Mask 0, which pads them, rules out nothing.
    tree->tests = NEW_ARRAY(&tree->arena, size_t, tree->table.width + 3);
    if (!tree->gradings || !tree->tests)
        return false;
    for (size_t column = 0; column < tree->table.width; column++)
        grade_column(tree, column);
    arrange(tree, tree->rows, 0);
    return build_tiers(tree);
}

static bool holds_better(const Tree *tree, size_t height, size_t node, const Key *keys) {
    const Tier *tier = &tree->tiers[height];
    const Mask *masks = tier->masks + node * tree->mask_count;
    size_t width = tree->table.width;
    Mask children = tier->alive[node];
    for (size_t i = 0; children && i < tree->test_count; i += 4)
        children &= masks[tree->tests[i]] & masks[tree->tests[i + 1]] & masks[tree->tests[i + 2]] &
                    masks[tree->tests[i + 3]];
    for (; children; children &= children - 1) {
        size_t child = node * FANOUT + (size_t)__builtin_ctzll(children);
        const Key *best = tier->best + child * width;
        // In a wide table the masks of the child are a quicker test than its keys.
        if ((!height || width <= 8) && !keys_cover(best, keys, width))
            continue;
        if (height ? holds_better(tree, height - 1, child, keys)
                   : tree->rows.entries[child].row < tree->row || !keys_cover(keys, best, width))
            return true;
    }
    return false;
}

static bool is_beaten(Tree *tree, size_t row) {
    const Key *keys = keys_of(tree->table, row);
    size_t selective = 0;
    size_t count = 0;
    for (size_t column = 0; column < tree->table.width; column++) {
        const Grading *grading = &tree->gradings[column];
        size_t grade = grade_of(grading, keys[column]);
        size_t place = grade > grading->median ? selective++ : count;
        tree->tests[count++] = tree->tests[place];
        tree->tests[place] = grading->first + grade;
    }
    tree->row = row;
    tree->test_count = count;
    return holds_better(tree, tree->height - 1, 0, keys);
}

size_t filter_by_tree(Task *task, KeyTable table, Batch rivals, Batch batch) {
    Tree tree = {arena_new(task), table, rivals, .height = 0};
    size_t kept = 0;
    if (build(&tree))
        for (size_t i = 0; i < batch.count && task_running(task); i++) {
            if (!is_beaten(&tree, batch.entries[i].row))
                batch.spare[kept++] = batch.entries[i];
            else if (batch.entries == rivals.entries)
                tree.tiers[0].alive[i / FANOUT] &= ~((Mask)1 << i % FANOUT);
        }
    memcpy(batch.entries, batch.spare, kept * sizeof *batch.entries);
    arena_free(&tree.arena);
    return kept;
}
