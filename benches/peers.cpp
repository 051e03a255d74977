// The C and C++ peers. benches/run builds this with gcc and with clang, for this processor, and
// the faster of the two counts.
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace {

using std::size_t;
using std::uint64_t;
__extension__ using uint128 = unsigned __int128;

// The 128-bit Lehmer generator, which every peer here uses: none is slowed by its words.
class Lehmer {
  public:
    using result_type = uint64_t;
    static constexpr uint64_t min() { return 0; }
    static constexpr uint64_t max() { return UINT64_MAX; }
    uint64_t operator()() {
        state *= 0xda942042e4dd58b5;
        return static_cast<uint64_t>(state >> 64);
    }

  private:
    uint128 state = (uint128{0x9e3779b97f4a7c15} << 64) | 0x243f6a8885a308d3;
};

Lehmer shared;

// Borrows the shared state for one call, so that it stays in registers.
struct Local : Lehmer {
    Local() : Lehmer(shared) {}
    ~Local() { shared = static_cast<Lehmer &>(*this); }
};

// K dice from one word, with n, n - 1, ... faces. Returns what is left of the word.
template <size_t K> inline uint64_t roll(uint64_t word, uint64_t n, std::array<uint64_t, K> &dice) {
#pragma GCC unroll 6
    for (size_t t = 0; t < K; t++) {
        uint64_t faces = n - t;
#ifndef __clang__
        asm("" : "+r"(faces)); // or gcc keeps the counter in 128 bits
#endif
        const uint128 product = uint128{word} * faces;
        dice[t] = static_cast<uint64_t>(product >> 64);
        word = static_cast<uint64_t>(product);
    }
    return word;
}

// Fisher-Yates steps in batches of K, while more than `stop` elements are left.
template <size_t K, class T>
inline uint64_t batches(T *items, uint64_t n, uint64_t stop, uint64_t ceiling, Lehmer &rng) {
    for (; n > stop; n -= K) {
        asm("" : "+r"(n));
        std::array<uint64_t, K> dice{};
        uint64_t rest = roll(rng(), n, dice);
        if (__builtin_expect(static_cast<long>(rest < ceiling), 0) != 0) {
            ceiling = 1;
            for (size_t t = 0; t < K; t++) {
                ceiling *= n - t;
            }
            for (const uint64_t threshold = -ceiling % ceiling; rest < threshold;) {
                rest = roll(rng(), n, dice);
            }
        }
#pragma GCC unroll 6
        for (size_t t = 0; t < K; t++) {
            std::swap(items[n - 1 - t], items[dice[t]]);
        }
    }
    return n;
}

inline uint64_t below(Lehmer &rng, uint64_t bound) {
    std::array<uint64_t, 1> die{};
    uint64_t rest = roll(rng(), bound, die);
    while (rest < bound && rest < -bound % bound) {
        rest = roll(rng(), bound, die);
    }
    return die[0];
}

// The chance (u - 1) !(u - 2) / !u that a cycle closes. It is 1 / u to the last bit from 32 up.
const std::array<double, 32> closing = []() noexcept {
    std::array<double, 32> subfactorial{1, 0};
    std::array<double, 32> chance{};
    for (size_t u = 2; u < chance.size(); u++) {
        subfactorial[u] = static_cast<double>(u - 1) * (subfactorial[u - 1] + subfactorial[u - 2]);
        chance[u] = static_cast<double>(u - 1) * subfactorial[u - 2] / subfactorial[u];
    }
    return chance;
}();

// Brackett-Rozinsky and Lemire (2025), with their batch sizes.
template <class T> void batched(T *items, size_t n) {
    Local rng;
    const uint64_t one = 1;
    if (n > one << 9) {
        n = batches<1>(items, n, one << 30, n, rng);
        n = batches<2>(items, n, one << 19, one << 60, rng);
        n = batches<3>(items, n, one << 14, one << 57, rng);
        n = batches<4>(items, n, one << 11, one << 56, rng);
        n = batches<5>(items, n, one << 9, one << 55, rng);
    }
    n = batches<6>(items, n, 6, one << 54, rng);
    switch (n) {
    case 6:
        batches<5>(items, 6, 1, 720, rng);
        break;
    case 5:
        batches<4>(items, 5, 1, 120, rng);
        break;
    case 4:
        batches<3>(items, 4, 1, 24, rng);
        break;
    case 3:
        batches<2>(items, 3, 1, 6, rng);
        break;
    case 2:
        batches<1>(items, 2, 1, 2, rng);
        break;
    default:
        break;
    }
}

template <class T> bool has_fixed_point(const T *items, size_t n) {
    for (size_t i = 0; i < n; i++) {
        if (items[i] == i) {
            return true;
        }
    }
    return false;
}

} // namespace

extern "C" {

void batched_shuffle(uint64_t *items, size_t n) { batched(items, n); }

// Shuffles each row as it finds it, so unlike a batch of ours it need not write the indices first.
void batched_rows(std::uint32_t *items, size_t rows, size_t n) {
    for (size_t row = 0; row < rows; row++) {
        batched(items + (row * n), n);
    }
}

void batched_sized(void *items, size_t n, size_t size) {
    const auto as = [&](auto element) {
        if (sizeof element == size) {
            batched(static_cast<decltype(element) *>(items), n);
        }
    };
    as(std::uint8_t{});
    as(std::uint16_t{});
    as(std::uint32_t{});
    as(uint64_t{});
    as(std::array<uint64_t, 2>{});
    as(std::array<uint64_t, 3>{});
    as(std::array<uint64_t, 125>{});
}

// A caller's generator, for derange_rng_new_callback.
int lehmer_fill(void *, uint64_t *words, size_t count) {
    Local rng;
    std::generate_n(words, count, std::ref(rng));
    return 0;
}

void std_shuffle(uint64_t *items, size_t n) {
    Local rng;
    std::shuffle(items, items + n, rng);
}

// Needs indices to recognise a fixed point, so it writes them first.
void std_shuffle_until_deranged(uint64_t *items, size_t n) {
    Local rng;
    std::iota(items, items + n, uint64_t{0});
    do {
        std::shuffle(items, items + n, rng);
    } while (has_fixed_point(items, n));
}

// Martinez, Panholzer and Prodinger (2008), with a floating-point coin.
void mpp_float(uint64_t *items, size_t n) {
    static std::vector<uint64_t> marks;
    marks.assign((n / 64) + 1, 0);
    const auto marked = [bits = marks.data()](size_t i) {
        return ((bits[i / 64] >> (i % 64)) & 1) != 0;
    };
    Local rng;
    for (size_t i = n - 1, left = n; left >= 2; i--) {
        if (marked(i)) {
            continue;
        }
        size_t j = below(rng, i);
        while (marked(j)) {
            j = below(rng, i);
        }
        std::swap(items[i], items[j]);
        const double coin = static_cast<double>(rng() >> 11) * 0x1p-53;
        if (left < closing.size() ? coin < closing[left] : coin * static_cast<double>(left) < 1) {
            marks[j / 64] |= uint64_t{1} << (j % 64);
            left--;
        }
        left--;
    }
}

// Exactly uniform: a shuffle that starts again at the first element that meets its own label.
void shuffle_until_apart(const std::uint32_t *labels, std::uint32_t *images, size_t n) {
    Local rng;
    std::iota(images, images + n, 0U);
    for (size_t i = 0; i < n;) {
        std::swap(images[i], images[i + below(rng, n - i)]);
        i = labels[images[i]] == labels[i] ? 0 : i + 1;
    }
}

// Biased: a shuffle, after which each element that meets its own label swaps with another.
void shuffle_and_repair(const std::uint32_t *labels, std::uint32_t *images, size_t n) {
    std::iota(images, images + n, 0U);
    batched(images, n);
    Local rng;
    for (size_t i = 0; i < n; i++) {
        while (labels[images[i]] == labels[i]) {
            const size_t other = below(rng, n);
            if (labels[images[i]] != labels[other]) {
                std::swap(images[i], images[other]);
            }
        }
    }
}

// Counts the derangements of n by filtering every permutation.
uint64_t filter_permutations(size_t n) {
    std::vector<std::uint32_t> items(n);
    std::iota(items.begin(), items.end(), 0U);
    uint64_t count = 0;
    do {
        count += has_fixed_point(items.data(), n) ? 0 : 1;
    } while (std::next_permutation(items.begin(), items.end()));
    return count;
}

void gsl_shuffle(uint64_t *items, size_t n) {
    static gsl_rng *const rng = gsl_rng_alloc(gsl_rng_taus2); // GSL's fastest good generator
    gsl_ran_shuffle(rng, items, n, sizeof *items);
}
}
