// Finds the view of a pool as kinds and tallies.
//
// Each term is owned by the one participant whose variable it reads, if there is just one. Where
// an owned term meets the rest of the problem there is a tally. A participant's signature lists
// the tables of its budget, columns and shares; tables are interned, so equal signatures are
// equal bytes, and they make a kind.
#include "model/pooling.h"

#include "model/order.h"
#include "model/pool.h"
#include "model/tables.h"
#include "model/walk.h"

enum { MOST_SHARES = 1 << 22 }; // in all kinds together

typedef struct {
    size_t tally;
    const LookupTable *table;
} Share;

// A consumer or a provider. Consumers come first.
typedef struct {
    Participant participant;
    const Term *budget;
    size_t option_count;
    size_t class; // whose columns it has, or NONE
    size_t reach; // equal for consumers that may run on the same providers, and conversely
    size_t kind;
    VECTOR(Share) shares;
} Party;

typedef struct {
    Arena *arena, *scratch;
    const Problem *problem;
    const Pool *pool;
    Party *parties;
    size_t party_count;
    VECTOR(Indices) lists; // of providers, by a consumer's reach
    Tables tables;
    const Polarity *polarities;
    Walk walk;
    bool *is_tally;    // by term: an owned term that is read by itself
    bool *kind_column; // by column
    VECTOR(size_t) key;
    Pooling *pooling;
} Finder;

static bool is_owned(const Finder *finder, Term term) {
    return finder->tables.owners[term] < OWNER_SEVERAL;
}

// Finds the one tabulated variable that a party's budget reads, and makes it the owner.
static bool claim_variable(Finder *finder, size_t index, size_t *owners) {
    Party *party = &finder->parties[index];
    walk_reset(&finder->walk);
    for (size_t i = 0; i < finder->pool->type->width; i++)
        if (!walk_add(&finder->walk, party->budget[i]))
            return false;
    for (size_t i = 0; i < finder->walk.order.count; i++) {
        TermNode node = term_node(finder->problem->terms, finder->walk.order.items[i]);
        if (node.op != OP_VARIABLE)
            continue;
        const Variable *variable = &finder->problem->variables.items[node.variable];
        if (variable->slot != NONE || owners[node.variable] != OWNER_SEVERAL ||
            party->participant.variable != NONE)
            return false;
        owners[node.variable] = index;
        party->participant.variable = node.variable;
        party->option_count = domain_size(&variable->domain);
    }
    return true;
}

static bool tabulate_options(Finder *finder, const Party *party) {
    if (party->participant.variable == NONE)
        return true;
    const Variable *variable = &finder->problem->variables.items[party->participant.variable];
    Number *options = NEW_ARRAY(finder->scratch, Number, party->option_count);
    if (!options)
        return false;
    for (size_t option = 0; option < party->option_count; option++)
        options[option] = number_of((int64_t)option);
    finder->tables.memo[variable->term] =
        tables_column(&finder->tables, options, party->option_count, 1);
    return finder->tables.memo[variable->term] != NULL;
}

static bool find_parties(Finder *finder) {
    const Pool *pool = finder->pool;
    size_t variable_count = finder->problem->variables.count;
    size_t *owners = NEW_ARRAY(finder->scratch, size_t, variable_count);
    if (!owners)
        return false;
    for (size_t v = 0; v < variable_count; v++)
        owners[v] = OWNER_SEVERAL;
    for (size_t p = 0; p < finder->party_count; p++) {
        bool consumes = p < pool->consumers.count;
        size_t i = consumes ? p : p - pool->consumers.count;
        finder->parties[p] = (Party){.participant = {i, NONE, NONE},
                                     .budget = consumes ? pool->consumers.items[i].need
                                                        : pool->providers.items[i].offer,
                                     .option_count = 1,
                                     .class = NONE};
        Term present =
            consumes ? pool->consumers.items[i].present : pool->providers.items[i].present;
        if (present != TERM_TRUE || !claim_variable(finder, p, owners))
            return false;
    }
    if (!tables_init(&finder->tables, finder->scratch, finder->problem->terms, owners,
                     variable_count))
        return false;
    for (size_t p = 0; p < finder->party_count; p++)
        if (!tabulate_options(finder, &finder->parties[p]))
            return false;
    return true;
}

static bool needs_are_amounts(Finder *finder) {
    const Type *type = finder->pool->type;
    for (size_t o = 0; o < type->order_count; o++) {
        if (!order_is_consumed(type, &type->orders[o]))
            continue;
        for (size_t c = 0; c < finder->pool->consumers.count; c++) {
            const LookupTable *table =
                tables_of(&finder->tables, finder->parties[c].budget[type->orders[o].first]);
            if (!table)
                return false;
            for (size_t i = 0; i < table->count; i++)
                if (!number_is_finite(table->values[i]) || number_sign(table->values[i]) < 0)
                    return false;
        }
    }
    return true;
}

// Numbers the distinct lists of providers, and then the providers by the lists that hold them.
static bool find_reaches(Finder *finder) {
    const Pool *pool = finder->pool;
    Map seen = {0};
    for (size_t c = 0; c < pool->consumers.count; c++) {
        const Consumer *consumer = &pool->consumers.items[c];
        TermNode host = term_node(finder->problem->terms, consumer->host);
        Indices list = {(size_t *)consumer->providers, consumer->provider_count, 0};
        size_t fixed = host.op == OP_CONSTANT ? (size_t)host.constant->num : NONE;
        if (fixed != NONE)
            list = (Indices){COPY_ARRAY(finder->scratch, size_t, &fixed, 1), 1, 0};
        else if (host.op != OP_VARIABLE ||
                 domain_size(&finder->problem->variables.items[host.variable].domain) != list.count)
            return false;
        if (!list.items)
            return false;
        size_t known = finder->lists.count;
        bool repeats = c && list.items == finder->lists.items[finder->parties[c - 1].reach].items;
        size_t reach = repeats ? finder->parties[c - 1].reach
                               : map_intern(finder->scratch, &seen, list.items,
                                            list.count * sizeof(size_t), known);
        if (reach == NONE || (reach == known && !PUSH(finder->scratch, finder->lists, list)))
            return false;
        finder->parties[c].reach = reach;
    }
    Map paths = {0};
    for (size_t l = 0; l < finder->lists.count; l++) {
        for (size_t i = 0; i < finder->lists.items[l].count; i++) {
            Party *party =
                &finder->parties[pool->consumers.count + finder->lists.items[l].items[i]];
            size_t step[] = {party->reach, l};
            party->reach = map_intern(finder->scratch, &paths, step, sizeof step, paths.count + 1);
        }
    }
    return !task_failed(finder->scratch->task);
}

// The one party that a member's columns read, or NONE.
static size_t party_of_member(const Finder *finder, const SymmetryClass *class, size_t member) {
    size_t party = OWNER_NOBODY;
    for (size_t i = 0; i < class->column_count; i++) {
        Term term = finder->problem->columns.items[class->members.items[member].columns[i]].term;
        size_t owner = finder->tables.owners[term];
        if (owner == OWNER_NOBODY)
            continue;
        if (owner == OWNER_SEVERAL || (party != OWNER_NOBODY && party != owner))
            return NONE;
        party = owner;
    }
    return party;
}

// Gives a class's columns to its members' parties, or takes them back.
static void set_class(Finder *finder, size_t index, bool given) {
    const SymmetryClass *class = &finder->problem->classes.items[index];
    for (size_t m = 0; m < class->members.count; m++) {
        size_t p = party_of_member(finder, class, m);
        if (p == NONE || finder->parties[p].class != (given ? NONE : index))
            continue;
        finder->parties[p].class = given ? index : NONE;
        finder->parties[p].participant.member = given ? m : NONE;
        for (size_t i = 0; i < class->column_count; i++)
            finder->kind_column[class->members.items[m].columns[i]] = given;
    }
}

// Takes back the columns of each class that is not one whole kind. False if there is none.
static bool demote_classes(Finder *finder) {
    bool demoted = false;
    for (size_t c = 0; c < finder->problem->classes.count; c++) {
        const SymmetryClass *class = &finder->problem->classes.items[c];
        const Party *first = NULL;
        size_t alike = 0;
        for (size_t m = 0; m < class->members.count; m++) {
            size_t p = party_of_member(finder, class, m);
            const Party *party = p == NONE ? NULL : &finder->parties[p];
            if (!party || party->class != c || party->participant.member != m)
                continue;
            first = first ? first : party;
            alike += party->kind == first->kind;
        }
        if (first && alike < class->members.count) {
            set_class(finder, c, false);
            demoted = true;
        }
    }
    return demoted;
}

static void add_roots(Finder *finder, const Term *roots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_owned(finder, roots[i]))
            finder->is_tally[roots[i]] = true;
        else
            walk_add(&finder->walk, roots[i]);
    }
}

// Walks all that the rest of the problem reads.
static void walk_rest(Finder *finder) {
    const Problem *problem = finder->problem;
    walk_reset(&finder->walk);
    for (size_t c = 0; c < problem->constraints.count; c++)
        add_roots(finder, &problem->constraints.items[c].formula, 1);
    for (size_t c = 0; c < problem->columns.count; c++)
        if (!finder->kind_column[c])
            add_roots(finder, &problem->columns.items[c].term, 1);
    for (size_t p = 0; p < problem->pools.count; p++) {
        const Pool *pool = &problem->pools.items[p];
        for (size_t i = 0; pool != finder->pool && i < pool->consumers.count; i++) {
            add_roots(finder, pool->consumers.items[i].need, pool->type->width);
            add_roots(finder, &pool->consumers.items[i].present, 1);
            add_roots(finder, &pool->consumers.items[i].host, 1);
        }
        for (size_t i = 0; pool != finder->pool && i < pool->providers.count; i++) {
            add_roots(finder, pool->providers.items[i].offer, pool->type->width);
            add_roots(finder, &pool->providers.items[i].present, 1);
        }
    }
}

// Marks the terms that are tallies. False if the rest reads a host, or two consumers share one.
static bool mark_tallies(Finder *finder) {
    const Terms *terms = finder->problem->terms;
    bool *read = NEW_ARRAY(finder->scratch, bool, finder->tables.term_count);
    if (!read)
        return false;
    walk_rest(finder);
    for (size_t i = 0; i < finder->walk.order.count; i++) {
        Term term = finder->walk.order.items[i];
        TermNode node = term_node(terms, term);
        read[term] = true;
        for (size_t j = 0; j < node.count && !is_owned(finder, term); j++)
            if (is_owned(finder, node.operands[j]))
                finder->is_tally[op_is_aggregate((Op)node.op) ? term : node.operands[j]] = true;
    }
    for (size_t c = 0; c < finder->pool->consumers.count; c++) {
        Term host = finder->pool->consumers.items[c].host;
        if (read[host] && !term_is_constant(terms, host))
            return false;
        read[host] = true;
    }
    return task_running(finder->scratch->task);
}

static bool add_share(Finder *finder, Op combine, Term term) {
    Party *party = &finder->parties[finder->tables.owners[term]];
    Share share = {finder->pooling->tallies.count, tables_of(&finder->tables, term)};
    if (party->shares.count && party->shares.items[party->shares.count - 1].tally == share.tally)
        share.table = tables_combine(&finder->tables, combine,
                                     party->shares.items[--party->shares.count].table, share.table);
    return share.table && PUSH(finder->scratch, party->shares, share);
}

static bool add_tally(Finder *finder, Term term) {
    Terms *terms = finder->problem->terms;
    Tally tally = {term, OP_SUM, TERM_ZERO, finder->polarities[term]};
    if (is_owned(finder, term))
        return add_share(finder, OP_SUM, term) &&
               PUSH(finder->arena, finder->pooling->tallies, tally);
    TermNode node = term_node(terms, term);
    tally.combine = node.op == OP_AND ? OP_MIN : (Op)node.op;
    tally.combine = node.op == OP_OR ? OP_MAX : tally.combine;
    TermList others = {0};
    for (size_t i = 0; i < node.count; i++) {
        Term operand = node.operands[i];
        if (is_owned(finder, operand) ? !add_share(finder, tally.combine, operand)
                                      : !PUSH(finder->scratch, others, operand))
            return false;
    }
    tally.others = term_make(terms, (Op)node.op, others.items, others.count);
    return PUSH(finder->arena, finder->pooling->tallies, tally);
}

static bool find_tallies(Finder *finder) {
    if (!mark_tallies(finder))
        return false;
    finder->pooling->tallies.count = 0;
    for (size_t p = 0; p < finder->party_count; p++)
        finder->parties[p].shares.count = 0;
    for (Term term = 0; term < finder->tables.term_count; term++)
        if (finder->is_tally[term] && !add_tally(finder, term))
            return false;
    return true;
}

static const LookupTable *column_table(Finder *finder, const Party *party, size_t column) {
    const Member *members = finder->problem->classes.items[party->class].members.items;
    size_t index = members[party->participant.member].columns[column];
    return tables_of(&finder->tables, finder->problem->columns.items[index].term);
}

static size_t column_count(const Finder *finder, const Party *party) {
    return party->class == NONE ? 0 : finder->problem->classes.items[party->class].column_count;
}

static bool write_signature(Finder *finder, size_t index) {
    const Party *party = &finder->parties[index];
    size_t width = finder->pool->type->width;
    finder->key.count = 0;
    if (!RESERVE(finder->scratch, finder->key,
                 5 + width + column_count(finder, party) + 2 * party->shares.count))
        return false;
    size_t *next = finder->key.items;
    *next++ = finder->problem->use_symmetry ? 0 : index;
    *next++ = index < finder->pool->consumers.count;
    *next++ = party->option_count;
    *next++ = party->class;
    *next++ = party->reach;
    for (size_t i = 0; i < width; i++)
        *next++ = (uintptr_t)tables_of(&finder->tables, party->budget[i]);
    for (size_t i = 0; i < column_count(finder, party); i++)
        *next++ = (uintptr_t)column_table(finder, party, i);
    for (size_t i = 0; i < party->shares.count; i++) {
        *next++ = party->shares.items[i].tally;
        *next++ = (uintptr_t)party->shares.items[i].table;
    }
    finder->key.count = (size_t)(next - finder->key.items);
    return task_running(finder->scratch->task);
}

// Numbers the kinds in order of appearance. False if their shares would take too much room.
static bool number_kinds(Finder *finder) {
    Map kinds = {0};
    size_t options = 0;
    for (size_t p = 0; p < finder->party_count; p++) {
        size_t known = kinds.count;
        if (!write_signature(finder, p))
            return false;
        finder->parties[p].kind = map_intern(finder->scratch, &kinds, finder->key.items,
                                             finder->key.count * sizeof(size_t), known);
        options += finder->parties[p].kind == known ? finder->parties[p].option_count : 0;
    }
    return !task_failed(finder->scratch->task) &&
           options * finder->pooling->tallies.count <= MOST_SHARES;
}

static void fill_column(Number *cells, size_t stride, size_t count, const LookupTable *table) {
    for (size_t option = 0; option < count; option++)
        cells[option * stride] = table_at(table, option);
}

// All its tables are known by now.
static Kind kind_of(Finder *finder, const Party *party) {
    size_t options = party->option_count;
    size_t width = finder->pool->type->width;
    size_t tally_count = finder->pooling->tallies.count;
    size_t columns_wide = column_count(finder, party);
    Number *budget = NEW_ARRAY(finder->arena, Number, options * width);
    Number *shares = NEW_ARRAY(finder->arena, Number, options * tally_count);
    Number *columns = NEW_ARRAY(finder->arena, Number, options * columns_wide);
    if (!budget || !shares || !columns)
        return (Kind){0};
    for (size_t i = 0; i < width; i++)
        fill_column(budget + i, width, options, tables_of(&finder->tables, party->budget[i]));
    for (size_t i = 0; i < options * tally_count; i++)
        shares[i] = tally_neutral(&finder->pooling->tallies.items[i % tally_count]);
    for (size_t i = 0; i < party->shares.count; i++)
        fill_column(shares + party->shares.items[i].tally, tally_count, options,
                    party->shares.items[i].table);
    for (size_t i = 0; i < columns_wide; i++)
        fill_column(columns + i, columns_wide, options, column_table(finder, party, i));
    return (Kind){.option_count = options,
                  .budget = budget,
                  .shares = shares,
                  .symmetry = columns_wide ? &finder->problem->classes.items[party->class] : NULL,
                  .columns = columns_wide ? columns : NULL};
}

static bool fill_kinds(Finder *finder) {
    Pooling *pooling = finder->pooling;
    for (size_t p = 0; p < finder->party_count && task_running(finder->arena->task); p++) {
        Party *party = &finder->parties[p];
        Kinds *kinds =
            p < finder->pool->consumers.count ? &pooling->consumers : &pooling->providers;
        party->kind -= kinds == &pooling->providers ? pooling->consumers.count : 0;
        if ((party->kind == kinds->count && !PUSH(finder->arena, *kinds, kind_of(finder, party))) ||
            !PUSH(finder->arena, kinds->items[party->kind].participants, party->participant))
            return false;
    }
    return task_running(finder->arena->task);
}

static bool fill_reaches(Finder *finder) {
    Pooling *pooling = finder->pooling;
    const Party *providers = finder->parties + finder->pool->consumers.count;
    bool **rows = NEW_ARRAY(finder->scratch, bool *, finder->lists.count);
    for (size_t l = 0; rows && l < finder->lists.count; l++) {
        rows[l] = NEW_ARRAY(finder->arena, bool, pooling->providers.count);
        for (size_t i = 0; rows[l] && i < finder->lists.items[l].count; i++)
            rows[l][providers[finder->lists.items[l].items[i]].kind] = true;
    }
    for (size_t c = 0; rows && c < finder->pool->consumers.count; c++)
        pooling->consumers.items[finder->parties[c].kind].may_run_on =
            rows[finder->parties[c].reach];
    return task_running(finder->arena->task);
}

// The polarities that the rest of the problem gives: the pool's own reading is no part of them.
static const Polarity *polarities_of_rest(const Finder *finder, size_t pool) {
    Problem rest = *finder->problem;
    rest.pools.items = COPY_ARRAY(finder->scratch, Pool, rest.pools.items, rest.pools.count);
    if (!rest.pools.items)
        return NULL;
    rest.pools.items[pool] = rest.pools.items[--rest.pools.count];
    return term_polarities(finder->scratch, &rest);
}

static bool find_pooling(Finder *finder, size_t pool) {
    if (task_failed(finder->arena->task) || !find_parties(finder) || !needs_are_amounts(finder) ||
        !find_reaches(finder))
        return false;
    finder->polarities = polarities_of_rest(finder, pool);
    if (!finder->polarities)
        return false;
    for (size_t c = 0; c < finder->problem->classes.count; c++)
        set_class(finder, c, true);
    do {
        if (!find_tallies(finder) || !number_kinds(finder))
            return false;
    } while (demote_classes(finder));
    return fill_kinds(finder) && fill_reaches(finder);
}

Pooling *pooling_find(Arena *arena, const Problem *tabulated, size_t pool) {
    Pooling *pooling = NEW(arena, Pooling);
    if (!pooling)
        return NULL;
    pooling->pool = &tabulated->pools.items[pool];
    Arena scratch = arena_new(arena->task);
    size_t party_count = pooling->pool->consumers.count + pooling->pool->providers.count;
    Finder finder = {.arena = arena,
                     .scratch = &scratch,
                     .problem = tabulated,
                     .pool = pooling->pool,
                     .parties = NEW_ARRAY(&scratch, Party, party_count),
                     .party_count = party_count,
                     .walk = walk_new(&scratch, tabulated->terms),
                     .is_tally = NEW_ARRAY(&scratch, bool, tabulated->terms->nodes.count),
                     .kind_column = NEW_ARRAY(&scratch, bool, tabulated->columns.count),
                     .pooling = pooling};
    bool found = find_pooling(&finder, pool);
    arena_free(&scratch);
    return found ? pooling : NULL;
}

bool pooling_suits(Task *task, const Pooling *pooling, const Number *need, const Number *offer) {
    const Type *type = pooling->pool->type;
    for (size_t o = 0; o < type->order_count; o++) {
        const Order *order = &type->orders[o];
        if (!order_is_consumed(type, order) &&
            !order_precedes(task, order, need + order->first, offer + order->first))
            return false;
    }
    return true;
}
