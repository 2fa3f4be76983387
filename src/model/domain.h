// The values that a variable may take.
#pragma once

#include "model/term.h"

typedef struct {
    Number low, high;     // closed bounds of the finite values; bot or top where there is none
    bool integral;        // then finite bounds are integers
    const Number *values; // if not NULL, just these finite values, ascending
    size_t count;
    bool top, bot; // whether it has these too
} Domain;

Domain domain_interval(Number low, Number high, bool integral);
// Keeps the values, which must be finite, ascending and distinct.
Domain domain_list(const Number *values, size_t count);

// How many values it has, top and bot included; SIZE_MAX for that many or infinitely many.
size_t domain_size(const Domain *domain);
// The value at an index below a finite size. Values ascend.
Number domain_value(const Domain *domain, size_t index);
// Some value of a domain that is not empty; finite and near 0 if it can be.
Number domain_sample(const Domain *domain);
bool domain_contains(const Domain *domain, Number value);
bool domain_intersect(Arena *arena, Domain *domain, const Domain *other);

// The traits of a variable with this domain.
unsigned domain_traits(const Domain *domain);
// The formula that says that a term's value is in the domain.
Term domain_member(Terms *terms, const Domain *domain, Term term);
