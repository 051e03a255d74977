// derange for C++17: a header over the C interface.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// derange::name does what derange_name does, and derange.h describes it. Arrays become vectors,
// big integers become strings, and a failure throws derange::error.
//
// Where a function takes a generator, it may be a derange::rng or any uniform random bit
// generator. If that throws, the exception reaches the caller once the library has returned.
//
// A draw that returns a vector also has a form with a last argument `out`, which it fills instead.
// That is a contiguous range of exactly the result's size, or a pointer to that much room. With a
// derange::rng, random, random64, cyclic and permutation then allocate nothing at all, and the
// first two allocate nothing with any generator. The others may still allocate working memory.
//
// Labels may be any range of integers, enums, strings or other values that have std::hash and ==,
// or a list in braces of integers or of text. Integers of up to 64 bits are the same label if they
// are the same number, whatever their types. Pointers to characters are compared as text. NaN and
// null text are refused. The two sides of two-sided rules must both have integers, both text, or
// both one other type. A seed's result never depends on the hashes.
#ifndef DERANGE_HPP
#define DERANGE_HPP

#include "derange/base.hpp"
#include "derange/counts.hpp"
#include "derange/generators.hpp"
#include "derange/grouped.hpp"
#include "derange/lazy.hpp"
#include "derange/notation.hpp"
#include "derange/plan.hpp"
#include "derange/ranges.hpp"
#include "derange/rng.hpp"
#include "derange/rules.hpp"
#include "derange/samplers.hpp"

#endif
