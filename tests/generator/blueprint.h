// A random model, in a form of its own that shares nothing with the program: draw.c makes one,
// print.c writes it as QRML, and naive.c finds its front by trying every configuration.
#pragma once

#include "base/text.h"
#include "support/test.h"

enum {
    MOST_COMPONENTS = 5,
    MOST_PORTS = 10,
    MOST_PARTS = 6,
    MOST_RULES = 3,
    MOST_NODES = 1200,
    MOST_LABELS = 4,
    MOST_ROWS = 3,
    MOST_ELEMENTS = 6,
    MOST_COLUMNS = 24,
    NOTHING = -1
};

// A fraction in lowest terms; top is 1/0 and bot -1/0. 0/0 stands for "no value".
typedef struct {
    int64_t num, den;
} Ratio;

typedef enum {
    SORT_SMALL,   // integer in 0..2
    SORT_HALVES,  // real in {0.5, 1, 2.5}
    SORT_BOOLEAN, //
    SORT_LEVEL,   // an enumeration with a random partial order
    SORT_ROW,     // of the table
    SORT_VERSION, // two bits, ordered lexicographically by a predicate
    SORT_INTEGER, // this one and the rest are infinite, so such a port is always defined
    SORT_NATURAL,
    SORT_REAL,
    SORT_BUDGET // an amount that is consumed, and a second field
} PortSort;

typedef enum { BETTER_HIGHER, BETTER_LOWER, BETTER_NEITHER } Direction;

typedef enum {
    DO_CONSTANT,
    DO_OWN,    // port, field
    DO_PART,   // part, element, port, field
    DO_BOUND,  // port and field of the aggregate's element
    DO_ROW,    // the row that an element is made from
    DO_CELL,   // field of operand 0
    DO_CHOSEN, // part
    DO_REMAINING,
    DO_IF,
    DO_SUM, // these six: of operand 0 over a part, if operand 1
    DO_LEAST,
    DO_MOST,
    DO_COUNT,
    DO_ALL,
    DO_ANY,
    DO_FLOOR, // these five take one operand, and the rest two
    DO_CEIL,
    DO_ROUND,
    DO_ABS,
    DO_NOT,
    DO_ADD,
    DO_SUBTRACT,
    DO_MULTIPLY,
    DO_DIVIDE,
    DO_DIV,
    DO_MOD,
    DO_AT_MOST,
    DO_LESS,
    DO_EQUAL,
    DO_UNEQUAL,
    DO_AND,
    DO_OR,
    DO_IMPLIES,
    DO_MIN,
    DO_MAX
} Operation;

typedef struct Formula {
    Operation operation;
    PortSort sort; // SORT_REAL for any number
    Ratio constant;
    int part, element, port, field;
    const struct Formula *operands[3];
    bool may_be_infinite;
} Formula;

typedef enum {
    PORT_FREE,
    PORT_TWO_OR_TOP, // free, as `x = 2 | x = top`
    PORT_SET,        // by the parent
    PORT_FROM,       // formulas[field]
    PORT_BY_CASES,   // formulas[1] where formulas[0] holds, else formulas[2]
    PORT_BY_BRANCH,  // formulas[branch] of the choice that starts at `part`
    PORT_FOR_EACH    // formulas[0], for each element of `part`
} PortRule;

typedef struct {
    int kind; // input, output, requires, provides, quality, parameter
    PortSort sort;
    Direction direction;
    PortRule rule;
    int part;
    const Formula *formulas[3];
    bool may_be_infinite;
} PortPlan;

typedef struct {
    int component;
    int count;                  // of a counted array; 0 for a single part
    bool over_rows;             // an array with `copies` of each row
    int first_branch, branches; // of its choice; 0 branches if it is in none
    const Formula *settings[MOST_PORTS];
} PartPlan;

typedef struct {
    const Formula *formula;
    int branch; // the part that it mentions, if that is a branch; else NOTHING
} Rule;

typedef struct {
    PortPlan ports[MOST_PORTS];
    PartPlan parts[MOST_PARTS];
    Rule rules[MOST_RULES];
    int port_count, part_count, rule_count;
    int need, offer; // its budget ports, or NOTHING
    bool has_pool;   // every part's need runs on any part's offer
    int feeder, fed; // parts whose port 0 are linked by `outputs to`, or NOTHING
} ComponentPlan;

typedef struct {
    ComponentPlan components[MOST_COMPONENTS]; // the last is the main one
    int component_count;
    int label_count, row_count;
    bool below[MOST_LABELS][MOST_LABELS]; // the pairs as written
    Ratio cells[MOST_ROWS][2];            // the second may be top
    int copies[MOST_ROWS];
    PortSort budget_field;      // SORT_NATURAL or SORT_LEVEL
    Direction budget_direction; // of a natural one; it is consumed if higher is better
    Formula nodes[MOST_NODES];
    int node_count;
} Blueprint;

typedef struct {
    Ratio values[MOST_COLUMNS];
} Row;

// One factor of the front's order.
typedef struct {
    PortSort sort;
    Direction direction;
    bool reversed;
    int first;
} Factor;

typedef struct {
    Factor factors[MOST_COLUMNS];
    int factor_count, width;
    VECTOR(Row) feasible, front;
} Truth;

void draw_blueprint(Random *random, Blueprint *blueprint);
void print_blueprint(Text *text, const Blueprint *blueprint);
// False if the model has too many configurations or columns.
bool solve_naively(Arena *arena, const Blueprint *blueprint, Truth *truth);
bool factor_at_most(const Blueprint *blueprint, Factor factor, const Ratio *a, const Ratio *b);

static inline int sort_width(PortSort sort) {
    return sort == SORT_VERSION || sort == SORT_BUDGET ? 2 : 1;
}

static inline int element_count(const Blueprint *blueprint, const PartPlan *part) {
    int count = part->over_rows ? 0 : part->count ? part->count : 1;
    for (int row = 0; part->over_rows && row < blueprint->row_count; row++)
        count += blueprint->copies[row];
    return count;
}

static inline bool is_array(const PartPlan *part) {
    return part->count || part->over_rows;
}

// ratio.c
Ratio ratio(int64_t num, int64_t den);
int ratio_compare(Ratio a, Ratio b);
Ratio ratio_apply(Operation operation, Ratio a, Ratio b);
