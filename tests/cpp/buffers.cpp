// Draws into the caller's buffer, and which of them allocate.
#include "../c/check.h"
#include "fails.hpp"

#include <derange.hpp>

#include <array>
#include <cerrno>
#include <random>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

// Replacing glibc's functions counts the library's allocations as well as those of `new`.
#if defined(__GLIBC__) && !defined(SANITIZED) && !defined(__SANITIZE_ADDRESS__) &&                 \
    !defined(__SANITIZE_THREAD__)
#define COUNTS_ALLOCATIONS
static volatile long allocations = 0;
static void *counted(void *block) {
    allocations = allocations + 1;
    return block;
}
// NOLINTBEGIN(bugprone-reserved-identifier): these are glibc's names.
extern "C" {
void *__libc_malloc(std::size_t);
void *__libc_calloc(std::size_t, std::size_t);
void *__libc_realloc(void *, std::size_t);
void *__libc_memalign(std::size_t, std::size_t);
void *malloc(std::size_t size) noexcept { return counted(__libc_malloc(size)); }
void *calloc(std::size_t count, std::size_t size) noexcept {
    return counted(__libc_calloc(count, size));
}
void *realloc(void *old, std::size_t size) noexcept { return counted(__libc_realloc(old, size)); }
int posix_memalign(void **out, std::size_t alignment, std::size_t size) noexcept {
    *out = counted(__libc_memalign(alignment, size));
    return *out == nullptr ? ENOMEM : 0;
}
}
// NOLINTEND(bugprone-reserved-identifier)
#endif

namespace {

using derange::indices;
using derange::rng;

// `draw` takes a generator and perhaps a buffer.
template <class G = rng, class F> void fills_alike(F draw) {
    G returning(1);
    G filling(1);
    const auto expected = draw(returning);
    auto out = decltype(draw(returning))(expected.size());
    draw(filling, out);
    CHECK(out == expected && filling == returning);
    out.push_back(0);
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "but the result has", [&] { draw(filling, out); }));
    CHECK(filling == returning);
}
#define DRAW(function, ...)                                                                        \
    [&](auto &generator, auto &...out) { return function(generator, __VA_ARGS__, out...); }

void every_draw_fills_a_buffer() {
    const auto method = derange::algorithm::mpp;
    const derange::rules rules(12);
    const derange::plan plan(rules, 2);
    derange::ranker ranker(12, 3);
    const indices lengths{5, 7};
    const std::vector<int> labels{-1, -1, 0, 0, 1, 1};
    fills_alike(DRAW(derange::random, 12));
    fills_alike<std::mt19937>(DRAW(derange::random, 0));
    fills_alike<std::mt19937>(DRAW(derange::random, 3000));
    fills_alike(DRAW(derange::random64, 12));
    fills_alike<std::minstd_rand>(DRAW(derange::random64, 3000));
    fills_alike(DRAW(derange::cyclic, 12));
    fills_alike(DRAW(derange::permutation, 12));
    fills_alike(DRAW(derange::random_with, method, 12));
    fills_alike(DRAW(derange::random_standard, method, 12));
    fills_alike(DRAW(derange::kpermutation, 99, 12));
    fills_alike(DRAW(derange::ksubset, 99, 12));
    fills_alike(DRAW(derange::with_cycles, 12, 3, 3));
    fills_alike(DRAW(derange::with_cycle_type, 12, lengths));
    fills_alike(DRAW(derange::with_min_length, 12, 4));
    fills_alike(DRAW(derange::with_fixed_points, 12, 4));
    fills_alike(DRAW(derange::approx_transpositions, 12, 50));
    fills_alike(DRAW(derange::grouped, labels));
    fills_alike(DRAW(derange::grouped_order, labels));
    fills_alike(DRAW(derange::constrained, rules));
    fills_alike(DRAW(derange::k_each, rules, 2));
    fills_alike(DRAW(derange::approx_k_each, rules, 2, 50));
    fills_alike([&](rng &generator, auto &...out) { return plan.draw(generator, out...); });
    fills_alike([&](rng &generator, auto &...out) { return ranker.random(generator, out...); });
    fills_alike([&](rng &, auto &...out) { return derange::batch(1, 2, 3, 12, 1, out...); });

    std::uint32_t array[24];
    CHECK(plan.approx_draw(rng(1), array) &&
          indices(array, array + 24) == plan.approx_draw(rng(1)).images);
    derange::grouped(rng(1), {-1, -1, 0, 0, 1, 1}, &array[0]);
    CHECK(indices(array, array + 6) == derange::grouped(rng(1), labels));
    indices out(24);
    const derange::weighted attempt = derange::approx_sis(rng(1), 24).value_or(derange::weighted());
    CHECK(derange::approx_sis(rng(1), 24, out) == attempt.weight && out == attempt.permutation);
}

void a_refusal_leaves_the_buffer() {
    std::array<std::uint32_t, 1> one{7};
    CHECK(
        fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1", [&] { derange::random(std::mt19937(), 1, one); }));
    CHECK(one[0] == 7);
    std::uint32_t *const nowhere = nullptr;
    CHECK(fails(DERANGE_ERROR_NULL_POINTER, "out",
                [&] { derange::random(std::mt19937(), 5, nowhere); }));
}

#ifdef COUNTS_ALLOCATIONS
template <class F> long allocations_of(F action) {
    const long before = allocations;
    action();
    return allocations - before;
}

template <class G> void allocates_as_the_manual_says(G generator, long handles) {
    for (const std::size_t n : {0, 2, 12, 100, 5000, 3000000}) {
        indices out(n);
        std::vector<std::uint64_t> wide(n);
        CHECK(allocations_of([&] { derange::random(generator, n, out); }) == 0);
        CHECK(allocations_of([&] { derange::random64(generator, n, wide); }) == 0);
        CHECK(allocations_of([&] { derange::cyclic(generator, n, out); }) == handles);
        CHECK(allocations_of([&] { derange::permutation(generator, n, out); }) == handles);
    }
}
#endif

} // namespace

int main() {
    every_draw_fills_a_buffer();
    a_refusal_leaves_the_buffer();
#ifdef COUNTS_ALLOCATIONS
    allocates_as_the_manual_says(rng(1), 0);
    allocates_as_the_manual_says(rng::secure(), 0);
    allocates_as_the_manual_says(std::mt19937_64(1), 1);
#endif
}
