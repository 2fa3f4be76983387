// Problems that are built from terms, by hand or at random, and their enumeration.
#pragma once

#include "model/problem.h"
#include "support/test.h"

// Has one instance and nothing else.
Problem *empty_problem(Arena *arena);
void require(Problem *problem, Term formula);
void add_column(Problem *problem, Term term, OrderKind kind);

// Any operator, over the problem's variables and small constants, top and bot among them.
Term random_term(Random *random, Problem *problem, int depth);
Term random_formula(Random *random, Problem *problem, int depth);
// An interval, a list or all numbers, with or without top and bot.
Domain random_domain(Random *random, Arena *arena);

// Counts through the assignments that give each variable a value of its domain among bot, the
// halves in -3..3 and top. Start with *next at 0. False after the last.
bool next_assignment(const Problem *problem, size_t *next, Number *assignment);
// The value of each term that the store holds.
void evaluate_all(const Problem *problem, const Number *assignment, Number *values);
