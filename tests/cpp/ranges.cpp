// Ranges of every kind: of elements, of labels, and of all derangements.
#include "../c/check.h"
#include "fails.hpp"

#include <derange.hpp>

#include <array>
#include <climits>
#include <cmath>
#include <deque>
#include <forward_list>
#include <list>
#include <numeric>
#include <random>
#include <sstream>

// Clang 14 cannot compile the views of libstdc++.
#if defined(__cpp_lib_ranges) && (!defined(__clang__) || __clang_major__ >= 16)
#define HAS_VIEWS
#include <ranges>
#include <span>
#endif

namespace {

using derange::indices;
using derange::rng;

// Its end is the first negative number, so its length is known only by walking.
struct until_negative {
    struct sentinel {
        friend bool operator!=(const int *at, sentinel) { return *at >= 0; }
    };
    int *first;
    friend int *begin(until_negative range) { return range.first; }
    friend sentinel end(until_negative) { return {}; }
};

// `action` must derange the first `n` of nine numbers, and leave the others.
template <class Items, class F> void deranges(std::size_t n, F action) {
    Items items{0, 1, 2, 3, 4, 5, 6, 7, -1};
    action(items);
    const indices drawn = derange::random(rng(1), n);
    std::array<int, 9> expected{0, 1, 2, 3, 4, 5, 6, 7, -1};
    const std::array<int, 9> before = expected;
    for (std::size_t i = 0; i < n; i++) {
        expected[i] = before[drawn[i]];
    }
    CHECK(std::equal(expected.begin(), expected.end(), std::begin(items)));
}

void elements_move_alike_in_every_range() {
    const auto whole = [](auto &items) {
        CHECK(derange::derange(items, rng(1)) == std::end(items));
    };
    deranges<int[9]>(9, whole);
    deranges<std::array<int, 9>>(9, whole);
    deranges<std::deque<int>>(9, whole);
    using array = int[9];
    deranges<array>(9, [](array &items) { derange::derange_parallel(items, rng(1), 2); });
    deranges<array>(5, [](array &items) { derange::derange_parallel(items, items + 5, rng(1)); });
    deranges<array>(8, [](array &items) { derange::derange(until_negative{items}, rng(1)); });
    deranges<array>(8, [](array &items) {
        CHECK(derange::derange(items, until_negative::sentinel(), rng(1)) == items + 8);
    });
    deranges<array>(8, [](array &items) {
        derange::derange_parallel(items, until_negative::sentinel(), rng(1));
    });
    deranges<std::vector<int>>(
        9, [](auto &items) { derange::derange(items.begin(), items.cend(), rng(1)); });
#ifdef HAS_VIEWS
    deranges<array>(4, [](array &items) { derange::derange(std::span(items).first(4), rng(1)); });
    deranges<std::deque<int>>(6, [](auto &items) {
        derange::derange(items | std::views::take_while([](int item) { return item < 6; }), rng(1));
    });
    deranges<array>(7, [](array &items) {
        derange::derange(std::counted_iterator(items + 0, 7), std::default_sentinel, rng(1));
    });
    deranges<array>(3, [](array &items) {
        const auto item = [&](int i) -> int & { return items[i]; };
        derange::derange(std::views::iota(0, 3) | std::views::transform(item), rng(1));
    });
#endif
    std::vector<bool> bits{true, false};
    derange::derange(bits, std::mt19937());
    CHECK(!bits[0] && bits[1]);
    derange::derange(std::string(), rng(1));
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1", [] { derange::derange(indices(1), rng(1)); }));
}

// Draws by every function that takes labels for the elements alone.
template <class R> std::vector<indices> draws_under(R &&labels) {
    derange::rules apart(6);
    derange::rules within(6);
    apart.set_groups(labels);
    within.set_blocks(labels);
    std::vector<indices> draws{
        {static_cast<std::uint32_t>(std::stoi(derange::count_grouped(labels)))}};
    for (std::uint64_t seed = 0; seed < 10; seed++) {
        draws.push_back(derange::grouped(rng(seed), labels));
        draws.push_back(derange::grouped_order(rng(seed), labels));
        draws.push_back(derange::grouped_fewest(rng(seed), labels).images);
        draws.push_back(derange::plan(apart).draw(rng(seed)));
        draws.push_back(derange::plan(within).draw(rng(seed)));
    }
    return draws;
}

enum plain { low = -4, middle, high };
enum class wide : std::uint64_t { one = 1ULL << 32, two = 2ULL << 32, three = 3ULL << 32 };

void only_the_order_of_labels_matters() {
    const auto three = draws_under(indices{2, 0, 1, 0, 2, 1});
    const int array[] = {7, -7, 0, -7, 7, 0};
    CHECK(draws_under(array) == three);
    CHECK(draws_under(std::list<long long>{LLONG_MAX, LLONG_MIN, -1, LLONG_MIN, LLONG_MAX, -1}) ==
          three);
    CHECK(draws_under(std::forward_list<std::uint64_t>{
              UINT64_MAX, UINT32_MAX, INT64_MAX, UINT32_MAX, UINT64_MAX, INT64_MAX}) == three);
    CHECK(draws_under(std::string("\xe9"
                                  "aba\xe9"
                                  "b")) == three);
    CHECK(draws_under(std::deque<signed char>{1, -1, 0, -1, 1, 0}) == three);
    CHECK(draws_under(std::array{high, low, middle, low, high, middle}) == three);
    CHECK(draws_under(std::vector{wide::three, wide::one, wide::two, wide::one, wide::three,
                                  wide::two}) == three);
    CHECK(draws_under(std::vector{true, false, true, false, false, true}) ==
          draws_under(indices{1, 0, 1, 0, 0, 1}));
#ifdef HAS_VIEWS
    CHECK(draws_under(array | std::views::filter([](int) { return true; })) == three);
    std::istringstream text("-1 -1 5 5 9");
    CHECK(derange::count_grouped(std::views::istream<long>(text)) == "16");
    CHECK(fails(DERANGE_ERROR_LIMIT, "number of labels",
                [] { derange::grouped(rng(1), std::views::iota(0)); }));
#endif
}

void labels_may_be_in_braces() {
    const indices labels{UINT32_MAX, 5, 5, UINT32_MAX, 0, 0};
    indices expected(6);
    OK(derange_grouped(rng(1).get(), 6, labels.data(), expected.data()));
    CHECK(derange::grouped(rng(1), {UINT32_MAX, 5, 5, UINT32_MAX, 0, 0}) == expected);
    CHECK(derange::grouped(rng(1), {1ULL << 32, 0, 0U, 1LL << 32, -1, -1L}) == expected);
    CHECK(derange::grouped(rng(1), {labels.begin(), labels.end()}) == expected);
    CHECK(derange::grouped(rng(1), {labels.data(), labels.data() + 6}) == expected);
    CHECK(derange::grouped(rng(1), std::cref(labels)) == expected);
    CHECK(derange::count_grouped({-1, UINT64_MAX, UINT32_MAX}) == "2");
    CHECK(derange::count_grouped({}) == "1" && derange::count_grouped({{3, 4}}) == "1");
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "2 entries, not n = 3",
                [] { derange::rules(3).set_blocks({-1, -1}); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "only two-sided",
                [] { derange::rules(2).set_target_groups({-1, -1}); }));
}

void two_sides_share_their_labels() {
    const auto only = [](const derange::rules &rules) { return derange::plan(rules).draw(rng(1)); };
    derange::rules rules = derange::rules::two_sided(3, 3);
    rules.set_blocks({7, 8, 9});
    rules.set_target_blocks(std::vector<int>{-1, 7, 8});
    CHECK(rules.conflict());
    derange::rules copy = rules;
    copy.set_blocks(std::vector<long long>{8, -1, 7});
    CHECK(only(copy) == indices{2, 0, 1});
    // The elements' labels must become themselves again.
    rules.set_target_blocks(indices{9, 8, 7});
    CHECK(only(rules) == indices{2, 1, 0});

    // Each side has a label that the other lacks, and the low 32 bits are all alike.
    rules = derange::rules::two_sided(2, 2);
    rules.set_target_groups({2ULL << 32, 3ULL << 32});
    rules.set_groups({1LL << 32, 2LL << 32});
    CHECK(only(rules) == indices{0, 1});
}

void other_labels_are_numbered_by_first_appearance() {
    const auto three = draws_under(indices{0, 1, 2, 1, 0, 2});
    const std::vector<std::string> names{"owl", "cat", "dog", "cat", "owl", "dog"};
    CHECK(draws_under(names) == three);
    CHECK(draws_under(std::list<std::string_view>(names.begin(), names.end())) == three);
    // Equal text is at different addresses.
    std::vector<const char *> pointers(names.size());
    std::transform(names.begin(), names.end(), pointers.begin(),
                   [](const std::string &name) { return name.c_str(); });
    CHECK(draws_under(pointers) == three);
    const wchar_t rows[6][2] = {L"c", L"a", L"b", L"a", L"c", L"b"};
    CHECK(draws_under(rows) == three);
    CHECK(draws_under(std::vector{2.5, 0.0, 0.5, -0.0, 2.5, 0.5}) == three);
    CHECK(draws_under(std::vector<std::optional<int>>{7, {}, 0, {}, 7, 0}) == three);

    // A vector would take these two for the ends of a range.
    CHECK(derange::grouped(rng(1), {"cat", "dog"}) == indices{1, 0});
    CHECK(derange::count_grouped({"owl", names[0], "cat", pointers[1]}) == "4");
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "differ in type",
                [] { derange::grouped(rng(1), {"cat", 1}); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "null pointer",
                [] { derange::grouped(rng(1), std::vector<const char *>(2)); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "NaN",
                [] { derange::grouped(rng(1), std::vector{1.0, std::nan("")}); }));
}

void two_sides_share_their_text() {
    const auto only = [](const derange::rules &rules) { return derange::plan(rules).draw(rng(1)); };
    derange::rules rules = derange::rules::two_sided(3, 3);
    rules.set_target_blocks(std::vector<std::string>{"c", "a", "b"});
    rules.set_blocks({"a", "b", "c"});
    CHECK(only(rules) == indices{1, 2, 0});
    derange::rules copy = rules;
    copy.set_target_blocks({"b", "c", "a"});
    CHECK(only(copy) == indices{2, 0, 1});
    copy.set_blocks({"a", "b", "d"});
    CHECK(copy.conflict());

    const auto refused = [](auto action) {
        return fails(DERANGE_ERROR_INVALID_ARGUMENT, "differ in type", action);
    };
    CHECK(refused([&] { rules.set_blocks({0, 1, 2}); }));
    CHECK(refused([&] { rules.set_target_blocks({0, 1, 2}); }));
    CHECK(refused([&] { rules.set_target_blocks(std::vector{0.0, 1.0, 2.0}); }));
    CHECK(only(rules) == indices{1, 2, 0});

    // Each side has a label that the other lacks.
    rules = derange::rules::two_sided(2, 2);
    rules.set_groups({"a", "b"});
    rules.set_target_groups({"b", "c"});
    CHECK(only(rules) == indices{0, 1});
}

void an_order_keeps_equal_labels_apart() {
    const indices labels{4, 4, 4, 9, 7};
    indices expected(5);
    OK(derange_grouped_order(rng(1).get(), 5, labels.data(), expected.data()));
    CHECK(derange::grouped_order(rng(1), labels) == expected);
    CHECK(derange::grouped_order(rng(1), {"a", "a", "a", "b", "c"}) == expected);
    CHECK(expected[0] < 3 && expected[2] < 3 && expected[4] < 3);
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "", [] { derange::grouped_order(rng(1), {1, 1}); }));
}

void elements_move_by_their_keys() {
    struct guest {
        std::string family;
        std::uint32_t seat;
        std::size_t letters() const { return family.size(); }
    };
    const std::vector<guest> before{{"Li", 0},  {"Li", 1},   {"Roy", 2},
                                    {"Roy", 3}, {"Diaz", 4}, {"Li", 5}};
    const auto seats = [](const std::vector<guest> &guests) {
        indices result;
        for (const guest &each : guests) {
            result.push_back(each.seat);
        }
        return result;
    };
    for (std::uint64_t seed = 0; seed < 10; seed++) {
        const indices expected = derange::grouped(rng(seed), {0, 0, 1, 1, 2, 0});
        std::vector<guest> guests = before;
        CHECK(derange::derange_by_key(guests, rng(seed), &guest::family) == guests.end());
        CHECK(seats(guests) == expected);
        guests = before;
        derange::derange_by_key(guests.begin(), guests.end(), rng(seed), &guest::letters);
        CHECK(seats(guests) == expected);
        guests = before;
        derange::derange_by_key(guests.data(), guests.data() + 6, rng(seed),
                                [](const guest &each) { return each.family + "!"; });
        CHECK(seats(guests) == expected);
    }
    std::vector<guest> guests = before;
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "", [&] {
        derange::derange_by_key(guests, rng(1), [](const guest &each) { return each.seat > 0; });
    }));
    CHECK(seats(guests) == seats(before));
    std::vector<bool> bits{true, false};
    derange::derange_by_key(bits, std::mt19937(), [](bool bit) { return bit; });
    CHECK(!bits[0] && bits[1]);
    derange::derange_by_key(std::vector<guest>(), rng(1), &guest::family);
}

void an_enumerator_is_a_range() {
    for (const std::size_t n : {0, 2, 5}) {
        int rank = 0;
        for (auto &&one : derange::enumerator(n)) {
            CHECK(one == derange::unrank(n, std::to_string(rank++)));
        }
        CHECK(std::to_string(rank) == derange::count(n));
    }
    derange::enumerator rest(4, "5");
    auto at = rest.begin();
    CHECK(derange::rank(*at++) == "5");
    CHECK(derange::rank(*at) == "6" && at->size() == 4);
    CHECK(std::vector<indices>(rest.begin(), rest.end()) ==
          std::vector{derange::unrank(4, "7"), derange::unrank(4, "8")});
    CHECK(rest.begin() == rest.end());
#ifdef HAS_VIEWS
    CHECK(std::ranges::distance(derange::enumerator(20) | std::views::take(3)) == 3);
#endif
}

} // namespace

int main() {
    elements_move_alike_in_every_range();
    only_the_order_of_labels_matters();
    labels_may_be_in_braces();
    two_sides_share_their_labels();
    other_labels_are_numbered_by_first_appearance();
    two_sides_share_their_text();
    an_order_keeps_equal_labels_apart();
    elements_move_by_their_keys();
    an_enumerator_is_a_range();
}
