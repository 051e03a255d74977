// derange::ranged, and standard generators that overstate their range.
#include "../c/check.h"

#include <derange.hpp>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>

namespace {

template <class F> std::string cause(F action) {
    try {
        action();
    } catch (const derange::error &error) {
        return error.what();
    }
    return "";
}

bool has(const std::string &text, const char *part) { return text.find(part) != std::string::npos; }

// For these two ranges, the header's own adapter makes the same words.
template <class G> void draws_as_the_engine_does() {
    G engine(1);
    derange::ranged source(G(1), G::min(), G::max());
    CHECK(derange::random(source, 500) == derange::random(engine, 500));
    std::string ours = "abcdefghijklmnopqrstuvwxyz";
    std::string theirs = ours;
    derange::derange(ours.begin(), ours.end(), source);
    derange::derange(theirs.begin(), theirs.end(), engine);
    CHECK(ours == theirs);
}

void an_exception_reaches_the_caller(std::uint64_t least, std::uint64_t most) {
    std::mt19937_64 engine(1);
    int left = 50;
    const auto next = [&] {
        if (left-- == 0) {
            throw std::out_of_range("spent");
        }
        return std::uniform_int_distribution<std::uint64_t>(least, most)(engine);
    };
    derange::ranged source(next, least, most);
    derange::indices items(2000);
    std::iota(items.begin(), items.end(), 0);
    const derange::indices before = items;
    try {
        derange::derange(items.begin(), items.end(), source);
        CHECK(false);
    } catch (const std::out_of_range &) {
        CHECK(left == -1 && std::is_permutation(items.begin(), items.end(), before.begin()));
    }
    CHECK(derange::random(source, 2000).size() == 2000);
}

template <std::uint64_t Most> struct overstated : std::minstd_rand {
    static constexpr std::uint64_t min() { return 0; }
    static constexpr std::uint64_t max() { return Most; }
};

void wrong_ranges_are_named() {
    CHECK(has(cause([] { derange::ranged([] { return 1; }, 1, 1); }), "least is 1"));
    CHECK(
        has(cause([] { derange::random(derange::ranged([] { return 7; }, 1, 6), 9); }), "gave 7"));
    for (std::size_t n = 2; n < 40; n++) {
        CHECK(has(cause([&] { derange::random(overstated<UINT64_MAX>(), n); }), "min() and max()"));
        derange::indices items(n);
        std::iota(items.begin(), items.end(), 0);
        CHECK(has(cause([&] { derange::derange(items, overstated<UINT32_MAX>()); }), "and max()"));
        CHECK(std::is_sorted(items.begin(), items.end()));
    }
}

// Each Id is a type that has not been judged yet.
template <int Id> struct unjudged : std::mt19937 {
    using std::mt19937::mt19937;
};

template <int... Ids> void judging_takes_no_value() {
    const auto takes_one_word = [](auto engine) {
        std::mt19937 expected = engine;
        expected.discard(2);
        derange::random(engine, 2);
        return engine() == expected();
    };
    CHECK((takes_one_word(unjudged<Ids>(Ids)) && ...));
}

} // namespace

int main() try {
    draws_as_the_engine_does<std::mt19937>();
    draws_as_the_engine_does<std::mt19937_64>();
    an_exception_reaches_the_caller(0, 1);
    an_exception_reaches_the_caller(1, UINT64_MAX);
    an_exception_reaches_the_caller(0, UINT64_MAX);
    wrong_ranges_are_named();
    judging_takes_no_value<1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12>();
} catch (const std::exception &error) {
    fprintf(stderr, "%s\n", error.what());
    return 1;
}
