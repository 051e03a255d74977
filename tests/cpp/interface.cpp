// What derange.hpp adds to the C interface: ranges, standard generators and exceptions.
#include "../c/check.h"
#include "fails.hpp"

#include <derange.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <future>
#include <map>
#include <numeric>
#include <random>
#include <thread>

namespace {

using derange::indices;

template <class Range, class Make, class Read> void moves_alike(Range range, Make make, Read read) {
    const indices source = derange::random(std::mt19937(7), range.size());
    for (std::uint32_t i = 0; i < range.size(); i++) {
        range[i] = make(i);
    }
    derange::derange(range.begin(), range.end(), std::mt19937(7));
    for (std::size_t i = 0; i < range.size(); i++) {
        CHECK(read(range[i]) == read(make(source[i])));
    }
}

void every_range_moves_alike() {
    const auto same = [](auto value) { return value; };
    moves_alike(indices(1000), same, same);
    moves_alike(indices(), same, same);
    moves_alike(std::array<std::uint32_t, 9>(), same, same);
    moves_alike(std::deque<std::uint32_t>(1000), same, same);
    moves_alike(
        std::vector<bool>(99), [](auto i) { return i % 3 == 0; }, [](bool bit) { return bit; });
    moves_alike(std::vector<std::string>(99), [](auto i) { return std::to_string(i); }, same);
    moves_alike(
        std::vector<std::unique_ptr<unsigned>>(99),
        [](auto i) { return std::make_unique<unsigned>(i); },
        [](const auto &pointer) { return *pointer; });
    static_assert(derange::detail::is_plain_array<indices::iterator>());
    static_assert(!derange::detail::is_plain_array<indices::reverse_iterator>());
}

// derange::random goes through a handle, and derange::derange does not.
template <class G, class Make> void takes_the_same_values(Make make) {
    G ours;
    G theirs;
    for (std::uint32_t n = 2; n < 600; n++) {
        std::vector<decltype(make(n))> items(n);
        std::generate(items.begin(), items.end(), [&, i = 0U]() mutable { return make(i++); });
        derange::derange(items.begin(), items.end(), ours);
        const indices source = derange::random(theirs, n);
        CHECK(ours == theirs);
        CHECK(std::equal(items.begin(), items.end(), source.begin(),
                         [&](const auto &item, auto i) { return item == make(i); }));
    }
}

// Its swap would zero an element that was swapped with itself.
struct xored {
    std::uint32_t value;
    bool operator==(const xored &other) const { return value == other.value; }
    friend void swap(xored &a, xored &b) noexcept {
        a.value ^= b.value;
        b.value ^= a.value;
        a.value ^= b.value;
    }
};

template <class G> void every_size_takes_the_same_values() {
    takes_the_same_values<G>([](std::uint32_t i) { return i; });
    takes_the_same_values<G>([](std::uint32_t i) { return xored{i + 1}; });
    takes_the_same_values<G>([](std::uint32_t i) { return std::to_string(i); });
}

// Gives each of its values once, in turn.
template <unsigned Least, unsigned Most> struct counter {
    using result_type = unsigned;
    static constexpr unsigned min() { return Least; }
    static constexpr unsigned max() { return Most; }
    unsigned calls = 0;
    unsigned operator()() { return Least + (calls++ % (Most - Least + 1)); }
};

template <class G> void pieces_are_exactly_uniform() {
    G generator;
    derange::detail::adapter<G> adapter{generator, nullptr};
    std::map<std::uint64_t, int> counts;
    for (auto piece = adapter.piece(); generator.calls <= G::max() - G::min() + 1;
         piece = adapter.piece()) {
        counts[piece]++;
    }
    CHECK(counts.size() == adapter.mask + 1);
    CHECK(std::all_of(counts.begin(), counts.end(),
                      [&](auto cell) { return cell.second == counts[0]; }));
}

// Chi-square over the 44 derangements of 5, at a false-alarm rate below one in a million.
template <class G> void looks_uniform(G generator) {
    std::map<indices, double> counts;
    for (int draw = 0; draw < 44000; draw++) {
        counts[derange::random(generator, 5)]++;
    }
    double statistic = 0;
    for (const auto &cell : counts) {
        statistic += (cell.second - 1000) * (cell.second - 1000) / 1000;
    }
    CHECK(counts.size() == 44 && statistic < 103);
}

struct tiring : std::mt19937_64 {
    int left = 300;
    result_type operator()() {
        return --left < 0 ? throw std::range_error("tired") : std::mt19937_64::operator()();
    }
};

struct stuck {
    using result_type = unsigned;
    static constexpr unsigned min() { return 0; }
    static constexpr unsigned max() { return 2; }
    unsigned operator()() { return 2; }
};

void failures_are_exceptions() {
    indices items(5000);
    std::iota(items.begin(), items.end(), 0U);
    const indices before = items;
    bool thrown = false;
    try {
        derange::derange(items.begin(), items.end(), tiring());
    } catch (const std::range_error &) {
        thrown = true;
    }
    CHECK(thrown && items != before);
    std::sort(items.begin(), items.end());
    CHECK(items == before);

    std::deque<std::uint32_t> swapped(before.begin(), before.end());
    thrown = false;
    try {
        derange::derange(swapped.begin(), swapped.end(), tiring());
    } catch (const std::range_error &) {
        thrown = true;
    }
    CHECK(thrown && std::equal(before.begin(), before.end(), swapped.begin()));
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1",
                [&] { derange::derange(swapped.begin(), swapped.begin() + 1, tiring()); }));
    CHECK(fails(DERANGE_ERROR_LIMIT, "larger than",
                [&] { derange::derange(swapped.end(), swapped.begin(), tiring()); }));

    derange::rng rng(1);
    CHECK(fails(DERANGE_ERROR_GENERATOR, "not random", [] { derange::random(stuck(), 5); }));
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1",
                [&] { derange::derange(items.begin(), items.begin() + 1, rng); }));
    // With 32 bits, every n is within the limit, but its array may be too large.
    CHECK(fails(DERANGE_ERROR_LIMIT, SIZE_MAX > UINT32_MAX ? "limit" : "larger than",
                [&] { derange::random(rng, SIZE_MAX); }));
    CHECK(fails(DERANGE_ERROR_LIMIT, "limit", [&] { derange::unrank(1U << 27, "0"); }));
    CHECK(derange::kpermutation(rng, 1U << 25, (1U << 24) + 1).size() == (1U << 24) + 1);
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "fixed point", [] { derange::check({0, 1}); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "zero byte",
                [] { derange::unrank(5, std::string("1\0x", 3)); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "2 entries",
                [] { derange::ranker(6, 2).rank({1, 0}); }));
}

// golden.cpp has the samplers.
void the_rest_is_wrapped() {
    const indices images{4, 6, 3, 2, 0, 1, 5};
    CHECK(derange::version() == DERANGE_VERSION);
    CHECK(derange::from_standard(derange::to_standard(images)) == images);
    CHECK(derange::to_cycles(images) == std::vector<indices>{{0, 4}, {1, 6, 5}, {2, 3}});
    CHECK(derange::from_cycles(derange::to_cycles(images)) == images);
    CHECK(derange::count(13) == "2290792932" && derange::count_cycles(7, 2) == "924");
    CHECK(derange::count_fixed_points(5, 1) == "45" && derange::count_cycle_type({2, 2}) == "3");
    CHECK(derange::unrank(7, derange::rank(images)) == images);
    derange::ranker ranker(7, 3);
    ranker.set_search(derange::search::linear);
    CHECK(ranker.rank(images) == derange::rank_cycles(3, 2, images));
    CHECK(ranker.unrank(ranker.rank(images)) == images);
    indices step = derange::first(3);
    CHECK(derange::next(step) && step == indices{2, 0, 1} && !derange::next(step));
    derange::rng rng(5, 6);
    rng();
    CHECK(derange::rng::restore(rng.save()).below(1000000) == rng.clone().below(1000000));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "secure", [] { derange::rng::secure().save(); }));
    CHECK(derange::rng(1).limit_simd(derange::simd::portable) == derange::simd::portable);
    CHECK(derange::random(derange::rng::secure(), 99) !=
          derange::random(derange::rng::secure(), 99));
}

void enumerators_follow_the_ranks() {
    for (const std::size_t n : {0, 2, 3, 4, 5, 6, 7}) {
        const int count = std::stoi(derange::count(n));
        for (const int start : {0, count / 2, count - 1}) {
            auto all =
                start == 0 ? derange::enumerator(n) : derange::enumerator(n, std::to_string(start));
            for (int rank = start; rank < count; rank++) {
                const std::uint32_t *perm = all.next();
                CHECK(perm && indices(perm, perm + n) == derange::unrank(n, std::to_string(rank)));
            }
            CHECK(!all.next() && !all.next());
        }
    }
    for (const std::size_t n : {9, 12, 70}) {
        derange::enumerator all(n, "12345");
        indices expected = derange::unrank(n, "12345");
        for (int step = 0; step < 100000; step++, derange::next(expected)) {
            const std::uint32_t *perm = all.next();
            CHECK(perm && std::equal(expected.begin(), expected.end(), perm));
        }
    }
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1", [] { derange::enumerator(1).next(); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "out of range",
                [] { derange::enumerator(4, "9").next(); }));
}

void rules_are_shared_and_prepared_anew_when_changed() {
    derange::rules rules(30);
    indices labels(30);
    std::generate(labels.begin(), labels.end(), [next = 0U]() mutable { return next++ % 3; });
    rules.set_groups(labels);
    std::array<indices, 4> drawn;
    std::vector<std::thread> threads;
    threads.reserve(drawn.size());
    for (indices &images : drawn) {
        threads.emplace_back([&] { images = derange::constrained(derange::rng(1), rules); });
    }
    std::for_each(threads.begin(), threads.end(), std::mem_fn(&std::thread::join));
    CHECK(std::count(drawn.begin(), drawn.end(), derange::plan(rules).draw(derange::rng(1))) == 4);
    CHECK(derange::count_grouped({5, 5, 9, 9, 1}) == "16" && !rules.obstacle());

    derange::rng rng(1);
    rules.set_budget(10);
    CHECK(fails(DERANGE_ERROR_GAVE_UP, "10 steps", [&] { derange::constrained(rng, rules); }));
    for (std::size_t to = 0; to < 29; to++) {
        rules.forbid(0, to);
        rules.forbid(4, to);
    }
    CHECK(fails(DERANGE_ERROR_IMPOSSIBLE, "0 and 4 can only go to 29",
                [&] { derange::constrained(rng, rules); }));
    const derange::obstacle obstacle = rules.obstacle().value_or(derange::obstacle());
    CHECK(obstacle.elements == indices{0, 4} && obstacle.images == indices{29});
}

derange::plan cheapest_pairs() {
    derange::rules rules(6);
    rules.set_shape(derange::shape::pairs);
    rules.require(0, 3);
    rules.set_cost(1, 5, -2);
    return derange::plan(rules);
}

void plans_outlive_their_rules_and_take_any_generator() {
    derange::plan plan = cheapest_pairs();
    const indices only{3, 5, 4, 0, 2, 1};
    CHECK(plan.n() == 6 && plan.k() == 1 && plan.draw(std::minstd_rand(1)) == only);
    const derange::drawn drawn = plan.approx_draw(derange::rng(1));
    CHECK(drawn.images == only && drawn.exact);

    plan = derange::plan(derange::rules(40), 13);
    const derange::drawn chained = plan.approx_draw(std::mt19937(1));
    CHECK(chained.images.size() == 520 && !chained.exact);
    CHECK(fails(DERANGE_ERROR_GAVE_UP, "approx_draw", [&] { plan.draw(derange::rng(1)); }));
    bool thrown = false;
    try {
        plan.approx_draw(tiring());
    } catch (const std::range_error &) {
        thrown = true;
    }
    CHECK(thrown && plan.approx_draw(std::mt19937(1)).images == chained.images);
}

bool conflicts(const derange::rules &rules, derange::conflict_kind kind, const indices &from,
               const indices &to) {
    const auto found = rules.conflict();
    return found && found->kind == kind && found->from == from && found->to == to &&
           fails(DERANGE_ERROR_IMPOSSIBLE, "", [&] { derange::plan{rules}; });
}

void conflicts_name_the_elements_at_fault() {
    using kind = derange::conflict_kind;
    derange::rules rules(9);
    CHECK(!rules.conflict() && rules.conflict(9));
    rules.allow(2, 7);
    rules.allow(5, 7);
    CHECK(conflicts(rules, kind::too_few_places, {2, 5}, {7}));

    rules = derange::rules(9);
    rules.require(1, 2);
    rules.forbid(1, 2);
    CHECK(conflicts(rules, kind::required, {1}, {2}));

    rules = derange::rules(9);
    rules.set_blocks({0, 0, 0, 0, 0, 0, 0, 1, 1});
    rules.set_shape(derange::shape::no_mutual_pairs);
    CHECK(conflicts(rules, kind::shape, {7}, {}));

    // The list of targets is longer than n.
    rules = derange::rules::two_sided(2, 6);
    rules.forbid(0, 5);
    rules.forbid(1, 5);
    const auto found = rules.conflict(3);
    CHECK(found && found->kind == kind::too_few_takers && found->from.empty() &&
          found->to == indices{5});
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "not targets = 6",
                [&] { rules.set_target_groups({0, 1}); }));
    CHECK(derange::constrained(derange::rng(1), rules).size() == 2);
}

void costs_come_before_even_loads() {
    auto rules = derange::rules::two_sided(5, 2);
    for (std::uint32_t paper = 0; paper < 5; paper++) {
        rules.set_cost(paper, 0, -1);
    }
    const auto load_of_first = [&] {
        const indices images = derange::constrained(derange::rng(1), rules);
        return std::count(images.begin(), images.end(), 0U);
    };
    rules.set_loads({}, {});
    CHECK(load_of_first() == 5);
    rules.set_loads({0, 1}, {});
    CHECK(load_of_first() == 4);
    rules.set_loads({}, {2, 5});
    CHECK(load_of_first() == 2);
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "not targets = 2",
                [&] { rules.set_loads({0, 0, 0}, {}); }));
}

// Each C call is one past a limit, and is refused before it writes.
void the_headers_limits_are_the_librarys() {
    namespace limit = derange::detail::limit;
    derange::rng rng(1);
    std::uint32_t out = 0;
    const auto names = [](derange_status status, std::uint64_t most) {
        const std::string cause = derange_last_error();
        return status == DERANGE_ERROR_LIMIT &&
               cause.substr(cause.rfind(' ') + 1) == std::to_string(most);
    };
    CHECK(names(derange_unrank(limit::rank + 1, "0", &out), limit::rank));
    CHECK(names(derange_unrank_cycles(limit::cycle_rank + 1, 1, 2, "0", &out), limit::cycle_rank));
    CHECK(names(derange_random_with(rng.get(), DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED,
                                    limit::printed_algorithm + 1, &out),
                limit::printed_algorithm));
    derange_rules *unmade = nullptr;
    CHECK(names(derange_rules_new(limit::labels + 1, &unmade), limit::labels));
    const derange::rules rules((limit::k_each_matches / 2) + 1);
    CHECK(names(derange_k_each(rng.get(), rules.get(), 2, &out), limit::k_each_matches));

    const auto refused = [](auto call) { return fails(DERANGE_ERROR_LIMIT, "", call); };
    const auto printed = derange::algorithm::mikawa_tanaka_printed;
    CHECK(refused([&] { derange::random_with(rng, printed, UINT32_MAX); }));
    // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): that is the point.
    const auto unknown = derange::algorithm{99};
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "algorithm is 99",
                [&] { derange::random_with(rng, unknown, UINT32_MAX); }));
    CHECK(refused([&] { derange::random64(rng, SIZE_MAX); }));
    CHECK(refused([&] { derange::batch(1, 0, (SIZE_MAX / 4) + 2, 4); }));
    CHECK(refused([&] { derange::k_each(rng, rules, 1000); }));
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "more than",
                [&] { derange::ksubset(rng, 5, 1U << 27); }));
}

void threads_share_a_lazy_derangement() {
    const derange::lazy lazy = derange::approx_lazy(std::mt19937(1), UINT64_MAX);
    std::vector<std::uint64_t> elements(20000);
    std::iota(elements.begin(), elements.end(), lazy.n() - elements.size());
    const auto ask = [&] { return lazy.images(elements); };
    auto other = std::async(std::launch::async, ask);
    const auto images = ask();
    CHECK(other.get() == images && lazy.preimages(images) == elements);
    CHECK(lazy.image(elements[5]) == images[5] && lazy.preimage(images[5]) == elements[5]);
    CHECK(fails(DERANGE_ERROR_INVALID_ARGUMENT, "not below n", [&] { lazy.image(lazy.n()); }));
    CHECK(
        fails(DERANGE_ERROR_IMPOSSIBLE, "n = 1", [] { derange::approx_lazy(derange::rng(1), 1); }));
}

} // namespace

int main() {
    the_headers_limits_are_the_librarys();
    threads_share_a_lazy_derangement();
    every_range_moves_alike();
    every_size_takes_the_same_values<std::mt19937>();
    every_size_takes_the_same_values<std::mt19937_64>();
    pieces_are_exactly_uniform<counter<1, 6>>();
    pieces_are_exactly_uniform<counter<5, 1004>>();
    pieces_are_exactly_uniform<counter<3, 258>>();
    looks_uniform(std::minstd_rand(1));
    looks_uniform(std::mt19937_64(1));
    looks_uniform(std::ranlux24(1));
    looks_uniform(std::independent_bits_engine<derange::rng, 7, unsigned>(derange::rng(1)));
    failures_are_exceptions();
    the_rest_is_wrapped();
    enumerators_follow_the_ranks();
    rules_are_shared_and_prepared_anew_when_changed();
    plans_outlive_their_rules_and_take_any_generator();
    conflicts_name_the_elements_at_fault();
    costs_come_before_even_loads();
}
