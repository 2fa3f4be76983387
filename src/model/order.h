// What orders mean, on values and on terms. Each takes the order's own scalars: add `first`.
#pragma once

#include "algebra/poset.h"
#include "model/type.h"

// The converse order.
Order order_dual(Order order);

// Whether b is at least as good as a. A failure in a predicate fails the task and gives false.
bool order_precedes(Task *task, const Order *order, const Number *a, const Number *b);

// The formula that says that b is at least as good as a.
Term order_term(Terms *terms, const Order *order, const Term *a, const Term *b);

// The same for two whole values of a type.
Term type_order_term(Terms *terms, const Type *type, const Term *a, const Term *b);

// Sets keep[i] for each row that no other row dominates in the product of the orders, and of equal
// rows for the first. Rows are `width` numbers apart; each order finds its own by `first`.
bool mark_minimal_numbers(Task *task, const Order *orders, size_t order_count, const Number *rows,
                          size_t count, size_t width, bool *keep);
