// Replays tests/golden.txt through derange.hpp.
#include "../c/row.h"

#include <derange.hpp>

#include <numeric>

namespace {

using values = std::vector<std::uint64_t>;

template <class T> values widen(const std::vector<T> &given) {
    return {given.begin(), given.end()};
}

derange::indices labels(const row &row) {
    derange::indices result(row.n);
    for (std::size_t i = 0; i < row.n; i++) {
        result[i] = label(&row, i);
    }
    return result;
}

derange::rules rules(const row &row) {
    derange::rules result(row.n);
    if (row.a > 0) {
        result.set_groups(labels(row));
    }
    for (std::size_t i = 0; i < row.n * row.b; i++) {
        result.forbid(i % row.n, (i + 1 + (i / row.n)) % row.n);
    }
    result.set_shape(static_cast<derange::shape>(row.c));
    return result;
}

derange::indices cyclic_labels(std::size_t count, std::size_t period, std::size_t run) {
    derange::indices result(count);
    for (std::size_t i = 0; i < count; i++) {
        result[i] = i % period / run;
    }
    return result;
}

// The rules of a plan for the pairs that start at element i.
void add_pairs(derange::rules &given, const row &row, std::size_t i) {
    const kinds kinds = kinds_of(&row);
    const std::size_t m = given.targets();
    for (std::size_t j = 1; j <= row.b; j++) {
        given.forbid(i, (i + j) % m);
    }
    for (std::size_t j = 1; j <= kinds.lists; j++) {
        given.allow(i, (i + (j * j)) % m);
        given.allow(i, (i + (j * j * (m - 1))) % m);
    }
    if (i < kinds.required) {
        given.require(i, i + 4);
    }
    for (std::size_t j = 1; j <= kinds.costs; j++) {
        given.set_cost(i, (i + j) % m, static_cast<std::int32_t>(i * j % 3) - 1);
    }
    for (std::size_t j = i + kinds.stairs + 1; kinds.stairs > 0 && j < m; j++) {
        given.forbid(i, j);
    }
}

derange::plan plan(const row &row) {
    const kinds kinds = kinds_of(&row);
    const bool two_sided = kinds.targets > 0;
    auto given =
        two_sided ? derange::rules::two_sided(row.n, kinds.targets) : derange::rules(row.n);
    if (row.a > 0) {
        given.set_groups(labels(row));
    }
    if (row.a > 0 && two_sided) {
        given.set_target_groups(cyclic_labels(kinds.targets, row.a, 2));
    }
    if (kinds.blocks > 0) {
        given.set_blocks(cyclic_labels(row.n, kinds.blocks, 1));
    }
    if (kinds.blocks > 0 && two_sided) {
        given.set_target_blocks(cyclic_labels(kinds.targets, kinds.blocks, 1));
    }
    for (std::size_t i = 0; i < row.n; i++) {
        add_pairs(given, row, i);
    }
    if (kinds.shape == 5) {
        derange::indices most(kinds.targets);
        for (std::size_t t = 0; t < most.size(); t++) {
            most[t] = 1 + (t * t);
        }
        given.set_capacities(most);
    }
    given.set_may_stay(kinds.shape == 4);
    given.set_shape(static_cast<derange::shape>(kinds.shape < 4 ? kinds.shape : 0));
    return derange::plan(given, row.d);
}

values call_lazy(const row &row, derange::rng &rng) {
    const derange::lazy lazy = derange::approx_lazy(rng, row.n);
    values elements(row.a);
    for (std::size_t i = 0; i < elements.size(); i++) {
        elements[i] = asked(&row, i);
    }
    values result = lazy.images(elements);
    const values preimages = lazy.preimages(elements);
    result.insert(result.end(), preimages.begin(), preimages.end());
    return result;
}

values call(const row &row, derange::rng &rng) {
    const std::string name = row.name;
    const auto n = row.n;
    const auto a = row.a;
    const auto algorithm = [&] { return static_cast<derange::algorithm>(a); };
#define CASE(function, ...)                                                                        \
    if (name == #function) {                                                                       \
        return widen(derange::function(__VA_ARGS__));                                              \
    }
    CASE(random, rng, n)
    CASE(random64, rng, n)
    CASE(cyclic, rng, n)
    CASE(permutation, rng, n)
    CASE(batch, row.seed, row.stream, a, n, 2)
    CASE(random_with, rng, algorithm(), n)
    CASE(random_standard, rng, algorithm(), n)
    CASE(approx_transpositions, rng, n, a)
    CASE(kpermutation, rng, n, a)
    CASE(ksubset, rng, n, a)
    CASE(with_cycles, rng, n, a, row.b)
    CASE(with_cycle_type, rng, n, derange::indices(n / a, a))
    CASE(with_min_length, rng, n, a)
    CASE(with_fixed_points, rng, n, a)
    CASE(grouped, rng, labels(row))
    CASE(grouped_order, rng, labels(row))
    CASE(constrained, rng, rules(row))
    CASE(k_each, rng, rules(row), row.d)
    CASE(approx_k_each, rng, rules(row), row.d, 1000)
    CASE(unrank, n, row.rank)
    CASE(unrank_cycles, n, a, row.b, row.rank)
    if (name == "approx_lazy_new") {
        return call_lazy(row, rng);
    }
    if (name == "grouped_fewest") {
        return widen(derange::grouped_fewest(rng, labels(row)).images);
    }
    if (name == "plan_draw") {
        return widen(plan(row).draw(rng));
    }
    if (name == "plan_approx_draw") {
        const derange::drawn drawn = plan(row).approx_draw(rng);
        values result = widen(drawn.images);
        result.push_back(drawn.exact ? 1 : 0);
        return result;
    }
    if (name == "ranker_random") {
        return widen(derange::ranker(n, a, row.b).random(rng));
    }
    if (name == "rng_below") {
        return {rng.below(n)};
    }
    if (name == "rng_save") {
        for (std::size_t i = 0; i < n; i++) {
            rng.below(1);
        }
        return widen(rng.save());
    }
    if (name == "approx_sis" || name == "approx_sis_weighted") {
        const auto drawn = derange::approx_sis(rng, n).value_or(derange::weighted{});
        values result = widen(drawn.permutation);
        if (name != "approx_sis") {
            memcpy(&result.emplace_back(), &drawn.weight, sizeof drawn.weight);
        }
        return result;
    }
    values items(n);
    std::iota(items.begin(), items.end(), 0);
    if (name == "array") {
        derange::derange(items.begin(), items.end(), rng);
    } else {
        CHECK(name == "array_parallel");
        derange::derange_parallel(items.begin(), items.end(), rng, a);
    }
    return items;
}

std::uint64_t replay(const row *row) {
    auto rng = row->saved_size > 0
                   ? derange::rng::restore({row->saved, row->saved + row->saved_size})
                   : derange::rng(row->seed, row->stream);
    std::uint64_t digest = 0;
    for (int round = 0; round < 2; round++) {
        const values given = call(*row, rng);
        digest = std::accumulate(given.begin(), given.end(), digest, absorb);
    }
    return digest;
}

} // namespace

int main(int argc, char **argv) { replay_all(argc, argv, replay); }
