// The C and C++ columns of benches/loops. Usage: loops ROUNDS SECONDS LEAST_PEER_CALLS N...
// Each line has a job, n, the peer, and the two ratios to the peer's time, separated by tabs.
#include <derange.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using derange::indices;
using std::size_t;
using std::uint32_t;
using std::uint64_t;
using Call = std::function<void()>;

int rounds;
double turn_seconds;
size_t least_peer_calls;

// Lehmer's generator, with Lemire's unbiased bounded draw.
struct Lehmer {
    __uint128_t state = (__uint128_t{0x9e3779b97f4a7c15} << 64) | 0xbf58476d1ce4e5b9;

    __uint128_t next_times(uint64_t bound) {
        state *= 0xda942042e4dd58b5;
        return __uint128_t{uint64_t(state >> 64)} * bound;
    }

    uint64_t below(uint64_t bound) {
        __uint128_t product = next_times(bound);
        if (__builtin_expect(uint64_t(product) < bound, 0)) {
            const uint64_t threshold = -bound % bound;
            while (uint64_t(product) < threshold) {
                product = next_times(bound);
            }
        }
        return uint64_t(product >> 64);
    }
} lehmer;

// A shuffle is uniform from any starting order, so no peer pays to reset its array.
inline void shuffle(uint32_t *items, size_t n) {
    for (size_t i = n; i > 1; i--) {
        std::swap(items[i - 1], items[lehmer.below(i)]);
    }
}

// Fixes the positions from the last down, and starts again as soon as one is bad.
template <class Bad> void restart(uint32_t *items, size_t n, Bad bad) {
    for (size_t open = n; open > 0;) {
        const size_t i = open - 1;
        std::swap(items[i], items[lehmer.below(open)]);
        open = bad(i, items[i]) ? n : i;
    }
}

void deranged(indices &items, size_t n) {
    restart(items.data(), n, [](size_t i, size_t image) { return i == image; });
}

void no_mutual_pairs(indices &items) {
    restart(items.data(), items.size(),
            [&](size_t i, size_t image) { return image >= i && items[image] == i; });
}

void sattolo(indices &items) {
    std::iota(items.begin(), items.end(), 0);
    for (size_t i = items.size() - 1; i > 0; i--) {
        std::swap(items[i], items[lehmer.below(i)]);
    }
}

template <size_t Length> void cut_into_cycles(indices &order, indices &out) {
    shuffle(order.data(), order.size());
    for (size_t start = 0; start < order.size(); start += Length) {
        for (size_t i = 0; i < Length; i++) {
            out[order[start + i]] = order[start + (i + 1) % Length];
        }
    }
}

indices identity(size_t n) {
    indices items(n);
    std::iota(items.begin(), items.end(), 0);
    return items;
}

indices runs_of(size_t length, size_t n) {
    indices labels(n);
    for (size_t i = 0; i < n; i++) {
        labels[i] = uint32_t(i / length);
    }
    return labels;
}

void ok(derange_status status) {
    if (status != DERANGE_OK) {
        throw std::runtime_error(derange_last_error());
    }
}

// The mean time of a call. The batches double, so that reading the clock costs next to nothing.
double turn(const Call &call, size_t least_calls = 1) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t calls = 0, batch = least_calls;; batch *= 2) {
        for (size_t i = 0; i < batch; i++) {
            call();
        }
        calls += batch;
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
        if (spent.count() >= turn_seconds) {
            return spent.count() / double(calls);
        }
    }
}

struct Peer {
    const char *name;
    Call call;
};

void row(const std::string &job, size_t n, const Peer &peer, const Call &c, const Call &cpp) {
    double best_peer = INFINITY, best_c = INFINITY, best_cpp = INFINITY;
    for (int round = 0; round < rounds; round++) {
        best_peer = std::min(best_peer, turn(peer.call, least_peer_calls));
        best_c = std::min(best_c, turn(c));
        best_cpp = std::min(best_cpp, turn(cpp));
    }
    std::printf("%s\t%zu\t%s\t%g\t%g\n", job.c_str(), n, peer.name, best_c / best_peer,
                best_cpp / best_peer);
}

// The jobs of one size, which is a multiple of 20.
struct Jobs {
    size_t n;
    derange::rng rng{1};
    derange_rng *handle = rng.get();
    indices out = indices(n), items = identity(n);
    Peer plain{"restart", [this] { deranged(items, n); }};

    void derangements() {
        row(
            "derangement", n, plain, [&] { ok(derange_random(handle, n, out.data())); },
            [&] { derange::random(rng, n, out); });

        std::vector<uint64_t> array(n), copy(n);
        const auto gather = [&] {
            deranged(items, n);
            for (size_t i = 0; i < n; i++) {
                copy[i] = array[items[i]];
            }
            array.swap(copy);
        };
        row(
            "an array in place", n, {"restart, then gather", gather},
            [&] { ok(derange_array(handle, array.data(), n, sizeof array[0])); },
            [&] { derange::derange(array, rng); });

        const size_t rows = 16;
        indices table(rows * n);
        uint64_t seed = 0;
        const auto each_row = [&] {
            for (size_t i = 0; i < rows; i++) {
                deranged(items, n);
                std::copy(items.begin(), items.end(), table.data() + i * n);
            }
        };
        row(
            "a batch of 16", n, {"restart", each_row},
            [&] { ok(derange_batch(seed++, 0, rows, n, 1, table.data())); },
            [&] { derange::batch(seed++, 0, rows, n, 1, table); });

        row(
            "permutation", n, {"shuffle", [&] { shuffle(items.data(), n); }},
            [&] { ok(derange_permutation(handle, n, out.data())); },
            [&] { derange::permutation(rng, n, out); });
    }

    void cycle_structures() {
        row(
            "one cycle", n, {"Sattolo", [&] { sattolo(items); }},
            [&] { ok(derange_cyclic(handle, n, out.data())); },
            [&] { derange::cyclic(rng, n, out); });
        row(
            "no cycle below 3", n, {"restart", [&] { no_mutual_pairs(items); }},
            [&] { ok(derange_with_min_length(handle, n, 3, out.data())); },
            [&] { derange::with_min_length(rng, n, 3, out); });

        const indices lengths(n / 4, 4);
        row(
            "all cycles of length 4", n,
            {"shuffle, then cut", [&] { cut_into_cycles<4>(items, out); }},
            [&] { ok(derange_with_cycle_type(handle, n, n / 4, lengths.data(), out.data())); },
            [&] { derange::with_cycle_type(rng, n, lengths, out); });

        const size_t fixed = n / 10, moving = n - fixed;
        indices moves = identity(moving);
        const auto choose_then_derange = [&] {
            for (size_t open = n; open > moving; open--) {
                std::swap(items[open - 1], items[lehmer.below(open)]);
                out[items[open - 1]] = items[open - 1];
            }
            deranged(moves, moving);
            for (size_t i = 0; i < moving; i++) {
                out[items[i]] = items[moves[i]];
            }
        };
        row(
            "n/10 fixed points", n, {"choose, then restart", choose_then_derange},
            [&] { ok(derange_with_fixed_points(handle, n, fixed, out.data())); },
            [&] { derange::with_fixed_points(rng, n, fixed, out); });
    }

    void exact_cycles(size_t cycles) {
        row(
            "exactly " + std::to_string(cycles) + " cycles", n,
            {"`derange_random`", [&] { ok(derange_random(handle, n, out.data())); }},
            [&] { ok(derange_with_cycles(handle, n, cycles, 2, out.data())); },
            [&] { derange::with_cycles(rng, n, cycles, 2, out); });
    }

    void choices() {
        const size_t k = n / 4;
        std::vector<uint64_t> chosen(k);
        const auto partial_shuffle = [&] {
            for (size_t i = 0; i < k; i++) {
                std::swap(items[i], items[i + lehmer.below(n - i)]);
                chosen[i] = items[i];
            }
        };
        row(
            "n/4 of n, in any order", n, {"partial shuffle", partial_shuffle},
            [&] { ok(derange_kpermutation(handle, n, k, chosen.data())); },
            [&] { derange::kpermutation(rng, n, k, chosen); });

        std::vector<uint64_t> taken(n / 64 + 1);
        const auto floyd = [&] {
            for (size_t last = n - k; last < n; last++) {
                const size_t drawn = lehmer.below(last + 1);
                const size_t pick = (taken[drawn / 64] >> drawn % 64) & 1 ? last : drawn;
                taken[pick / 64] |= uint64_t{1} << pick % 64;
            }
            uint64_t *next = chosen.data();
            for (size_t word = 0; word < taken.size(); word++) {
                for (uint64_t bits = std::exchange(taken[word], 0); bits != 0; bits &= bits - 1) {
                    *next++ = 64 * word + __builtin_ctzll(bits);
                }
            }
        };
        row(
            "n/4 of n, sorted", n, {"Floyd, on a bitmap", floyd},
            [&] { ok(derange_ksubset(handle, n, k, chosen.data())); },
            [&] { derange::ksubset(rng, n, k, chosen); });
    }

    void labels() {
        const indices team = runs_of(2, n);
        const Peer apart{"restart", [&] {
                             restart(items.data(), n,
                                     [&](size_t i, size_t to) { return team[i] == team[to]; });
                         }};
        row(
            "out of groups of 2", n, apart,
            [&] { ok(derange_grouped(handle, n, team.data(), out.data())); },
            [&] { derange::grouped(rng, team, out); });
        size_t same;
        row(
            "fewest within groups of 2", n, apart,
            [&] { ok(derange_grouped_fewest(handle, n, team.data(), out.data(), &same)); },
            [&] { derange::grouped_fewest(rng, team, out); });

        const Peer ordered{"restart", [&] {
                               restart(items.data(), n, [&](size_t i, size_t item) {
                                   return i + 1 < n && team[item] == team[items[i + 1]];
                               });
                           }};
        row(
            "no neighbours from a group of 2", n, ordered,
            [&] { ok(derange_grouped_order(handle, n, team.data(), out.data())); },
            [&] { derange::grouped_order(rng, team, out); });
    }

    // Times a first draw, which includes stating the rules and planning, and then a later one.
    void planned(const std::string &job, const Peer &peer, size_t k,
                 const std::function<void(derange_rules *)> &state_in_c,
                 const std::function<void(derange::rules &)> &state_in_cpp) {
        indices images(n * k);
        const auto plan_in_c = [&] {
            derange_rules *rules;
            derange_plan *plan;
            ok(derange_rules_new(n, &rules));
            state_in_c(rules);
            ok(derange_plan_new(rules, k, &plan));
            derange_rules_free(rules);
            return std::unique_ptr<derange_plan, void (*)(derange_plan *)>(plan, derange_plan_free);
        };
        const auto plan_in_cpp = [&] {
            derange::rules rules(n);
            state_in_cpp(rules);
            return derange::plan(rules, k);
        };
        row(
            job + ": first draw", n, peer,
            [&] { ok(derange_plan_draw(handle, plan_in_c().get(), images.data())); },
            [&] { plan_in_cpp().draw(rng, images); });
        const auto c_plan = plan_in_c();
        const auto cpp_plan = plan_in_cpp();
        row(
            job + ": later draw", n, peer,
            [&] { ok(derange_plan_draw(handle, c_plan.get(), images.data())); },
            [&] { cpp_plan.draw(rng, images); });
    }

    void forbidden_pairs() {
        indices last_year = identity(n);
        deranged(last_year, n);
        const auto peer = [&] {
            restart(items.data(), n,
                    [&](size_t i, size_t to) { return to == i || to == last_year[i]; });
        };
        planned(
            "one forbidden pair each", {"restart", peer}, 1,
            [&](derange_rules *rules) {
                for (size_t i = 0; i < n; i++) {
                    ok(derange_rules_forbid(rules, i, last_year[i]));
                }
            },
            [&](derange::rules &rules) {
                for (size_t i = 0; i < n; i++) {
                    rules.forbid(i, last_year[i]);
                }
            });
    }

    template <size_t Length> void blocks() {
        const indices block = runs_of(Length, n);
        indices within = identity(n);
        const auto peer = [&] {
            for (size_t start = 0; start < n; start += Length) {
                shuffle(within.data() + start, Length);
            }
        };
        planned(
            "within blocks of " + std::to_string(Length), {"shuffle each block", peer}, 1,
            [&](derange_rules *rules) {
                ok(derange_rules_set_blocks(rules, block.data()));
                ok(derange_rules_set_may_stay(rules, 1));
            },
            [&](derange::rules &rules) {
                rules.set_blocks(block);
                rules.set_may_stay();
            });
    }

    void shaped(const char *job, const Peer &peer, uint32_t shape) {
        planned(
            job, peer, 1, [&](derange_rules *rules) { ok(derange_rules_set_shape(rules, shape)); },
            [&](derange::rules &rules) { rules.set_shape(derange::shape(shape)); });
    }

    void shapes() {
        shaped("no mutual pairs", {"restart", [&] { no_mutual_pairs(items); }},
               DERANGE_SHAPE_NO_MUTUAL_PAIRS);
        shaped("one loop", {"Sattolo", [&] { sattolo(items); }}, DERANGE_SHAPE_SINGLE_CYCLE);
        shaped("pairs", {"shuffle, then cut", [&] { cut_into_cycles<2>(items, out); }},
               DERANGE_SHAPE_PAIRS);
    }

    void two_each() {
        // Each element has two slots. Every solution is the same number of orders of the slots.
        indices slots = runs_of(2, 2 * n);
        const auto peer = [&] {
            restart(slots.data(), 2 * n, [&](size_t slot, size_t to) {
                return to == slot / 2 || (slot % 2 == 0 && to == slots[slot + 1]);
            });
        };
        planned("2 each", {"restart", peer}, 2, [](derange_rules *) {}, [](derange::rules &) {});
    }

    void paper(const char *name, uint32_t algorithm) {
        row(
            name, n, plain, [&] { ok(derange_random_with(handle, algorithm, n, out.data())); },
            [&] { derange::random_with(rng, derange::algorithm(algorithm), n, out); });
    }

    void papers() {
        paper("Mikawa and Tanaka", DERANGE_ALGORITHM_MIKAWA_TANAKA);
        paper("Mikawa and Tanaka, direct", DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT);
        paper("MPP", DERANGE_ALGORITHM_MPP);
        paper("rejection", DERANGE_ALGORITHM_REJECTION);
        row(
            "standard notation", n, plain,
            [&] { ok(derange_random_standard(handle, DERANGE_ALGORITHM_DEFAULT, n, out.data())); },
            [&] {
                derange::random_standard(rng, derange::algorithm(DERANGE_ALGORITHM_DEFAULT), n,
                                         out);
            });
    }

    void approximations() {
        row(
            "approximate: one attempt of SIS", n, plain,
            [&] {
                const derange_status status = derange_approx_sis(handle, n, out.data());
                if (status != DERANGE_ERROR_ATTEMPT_FAILED) {
                    ok(status);
                }
            },
            [&] { derange::approx_sis(rng, n, out); });
        row(
            "approximate: 2n transpositions", n, plain,
            [&] { ok(derange_approx_transpositions(handle, n, 2 * n, out.data())); },
            [&] { derange::approx_transpositions(rng, n, 2 * n, out); });

        std::vector<uint64_t> elements(n);
        std::iota(elements.begin(), elements.end(), 0);
        std::vector<uint64_t> images(n);
        row(
            "approximate: every image of a lazy one", n, plain,
            [&] {
                derange_lazy *lazy;
                ok(derange_approx_lazy_new(handle, n, &lazy));
                ok(derange_lazy_images(lazy, n, elements.data(), images.data()));
                derange_lazy_free(lazy);
            },
            [&] { images = derange::approx_lazy(rng, n).images(elements); });
    }
};

} // namespace

int main(int argc, char **argv) try {
    if (argc < 5) {
        throw std::runtime_error("usage: loops ROUNDS SECONDS LEAST_PEER_CALLS N...");
    }
    rounds = std::stoi(argv[1]);
    turn_seconds = std::stod(argv[2]);
    least_peer_calls = std::stoul(argv[3]);
    for (int i = 4; i < argc; i++) {
        Jobs jobs{std::stoul(argv[i])};
        jobs.derangements();
        jobs.cycle_structures();
        jobs.choices();
        jobs.labels();
        jobs.forbidden_pairs();
        jobs.blocks<2>();
        jobs.blocks<5>();
        jobs.shapes();
        jobs.two_each();
        jobs.papers();
        jobs.approximations();
    }
    Jobs jobs{3000};
    for (size_t cycles : {3, 70, 600}) {
        jobs.exact_cycles(cycles);
    }
} catch (const std::exception &error) {
    std::fprintf(stderr, "loops: %s\n", error.what());
    return 1;
}
