// derange for C++17: a header over the C interface.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// derange::name does what derange_name does, and derange.h describes it. Arrays become vectors,
// big integers become strings, and a failure throws derange::error.
//
// Where a function takes a generator, it may be a derange::rng or any uniform random bit
// generator. If that throws, the exception reaches the caller once the library has returned.
#ifndef DERANGE_HPP
#define DERANGE_HPP

#include "derange.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace derange {

// Element numbers, from 0. As a permutation, entry i is the image of i.
using indices = std::vector<std::uint32_t>;

// what() is the cause, with the values involved.
class error : public std::runtime_error {
  public:
    error(derange_status status, const std::string &cause)
        : std::runtime_error(cause), status_(status) {}
    // The DERANGE_ERROR_ class of the failure.
    derange_status status() const noexcept { return status_; }

  private:
    derange_status status_;
};

enum class algorithm : std::uint32_t {
    kernel = DERANGE_ALGORITHM_DEFAULT, // `default` is a keyword.
    mikawa_tanaka = DERANGE_ALGORITHM_MIKAWA_TANAKA,
    mikawa_tanaka_direct = DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT,
    mpp = DERANGE_ALGORITHM_MPP,
    rejection = DERANGE_ALGORITHM_REJECTION,
    mikawa_tanaka_printed = DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED,
};
enum class simd : std::uint32_t {
    portable = DERANGE_SIMD_PORTABLE,
    avx2 = DERANGE_SIMD_AVX2,
    avx512 = DERANGE_SIMD_AVX512
};
enum class shape : std::uint32_t {
    any = DERANGE_SHAPE_ANY,
    no_mutual_pairs = DERANGE_SHAPE_NO_MUTUAL_PAIRS,
    single_cycle = DERANGE_SHAPE_SINGLE_CYCLE
};
enum class search : std::uint32_t {
    binary = DERANGE_SEARCH_BINARY,
    linear = DERANGE_SEARCH_LINEAR
};

// Not part of the interface.
namespace detail {

inline void require(derange_status status) {
    if (status != DERANGE_OK) {
        throw error(status, derange_last_error());
    }
}

struct deleter {
    void operator()(derange_rng *handle) const noexcept { derange_rng_free(handle); }
    void operator()(derange_ranker *handle) const noexcept { derange_ranker_free(handle); }
    void operator()(derange_rules *handle) const noexcept { derange_rules_free(handle); }
    void operator()(char *text) const noexcept { derange_string_free(text); }
};
template <class T> using owned = std::unique_ptr<T, deleter>;

// The next three call a C function whose last argument receives the result.

template <class T, class F, class... A> owned<T> make(F function, A... arguments) {
    T *result = nullptr;
    require(function(arguments..., &result));
    return owned<T>(result);
}

template <class F, class... A> std::string decimal(F function, A... arguments) {
    return make<char>(function, arguments...).get();
}

// A wrong size must not cost a huge array. Called without one, a function checks what the types
// alone limit. If it is `Limited` further, it gets memory that is touched only on success.
template <class T = std::uint32_t, bool Limited = false, class F, class... A>
std::vector<T> collect(std::size_t size, F function, A... arguments) {
    if (size > (1U << 24)) {
        const derange_status status = function(arguments..., nullptr);
        require(status == DERANGE_ERROR_NULL_POINTER ? DERANGE_OK : status);
        if constexpr (Limited) {
            const std::unique_ptr<T[]> room(new T[size]);
            require(function(arguments..., room.get()));
            return std::vector<T>(room.get(), room.get() + size);
        }
    }
    std::vector<T> result(size);
    require(function(arguments..., result.data()));
    return result;
}

inline const char *c_string(const std::string &rank) {
    if (rank.find('\0') != std::string::npos) {
        throw error(DERANGE_ERROR_INVALID_ARGUMENT,
                    "rank must be digits only, but has a zero byte");
    }
    return rank.c_str();
}

inline const std::uint32_t *exactly(std::size_t n, const indices &values) {
    if (values.size() != n) {
        throw error(DERANGE_ERROR_INVALID_ARGUMENT, "the vector has " +
                                                        std::to_string(values.size()) +
                                                        " entries, not n = " + std::to_string(n));
    }
    return values.data();
}

} // namespace detail

inline std::string version() { return derange_version(); }

// The library's own generators, which are the fastest way to drive it.
// One is also a uniform random bit generator.
class rng {
  public:
    explicit rng(std::uint64_t seed, std::uint64_t stream = 0)
        : handle_(detail::make<derange_rng>(derange_rng_new, seed, stream)) {}
    static rng secure() { return rng(detail::make<derange_rng>(derange_rng_new_secure)); }
    static rng restore(const std::vector<unsigned char> &saved) {
        return rng(detail::make<derange_rng>(derange_rng_restore, saved.size(), saved.data()));
    }

    rng clone() const { return rng(detail::make<derange_rng>(derange_rng_clone, get())); }
    std::vector<unsigned char> save() const {
        std::vector<unsigned char> saved(DERANGE_RNG_SAVE_MAX);
        std::size_t size = 0;
        detail::require(derange_rng_save(get(), saved.size(), saved.data(), &size));
        saved.resize(size);
        return saved;
    }
    std::uint64_t below(std::uint64_t bound) {
        std::uint64_t value = 0;
        detail::require(derange_rng_below(get(), bound, &value));
        return value;
    }
    simd limit_simd(simd most) {
        std::uint32_t level = 0;
        detail::require(derange_rng_limit_simd(get(), static_cast<std::uint32_t>(most), &level));
        return static_cast<simd>(level);
    }
    derange_rng *get() const noexcept { return handle_.get(); }

    // The brackets keep off the macros of <windows.h>.
    using result_type = std::uint32_t;
    static constexpr result_type(min)() { return 0; }
    static constexpr result_type(max)() { return UINT32_MAX; }
    result_type operator()() { return static_cast<result_type>(below(std::uint64_t{1} << 32)); }

  private:
    explicit rng(detail::owned<derange_rng> handle) : handle_(std::move(handle)) {}
    detail::owned<derange_rng> handle_;
};

namespace detail {

// How many low bits to take from a generator with span + 1 values. If that is no power of two,
// four are left out, so that few values are rejected.
constexpr unsigned usable_bits(std::uint64_t span) {
    unsigned width = 0;
    while (width < 64 && (span >> width) != 0) {
        width++;
    }
    if ((span & (span + 1)) == 0) {
        return width;
    }
    return width > 5 ? width - 5 : 1;
}

// Makes exactly uniform words from a standard generator, first value highest.
template <class G> struct adapter {
    static_assert(sizeof((G::max)()) <= sizeof(std::uint64_t),
                  "the generator is wider than 64 bits");
    static constexpr std::uint64_t span = std::uint64_t{(G::max)()} - (G::min)();
    static constexpr unsigned bits = usable_bits(span);
    static constexpr std::uint64_t mask = UINT64_MAX >> (64 - bits);
    // Up to here, every pattern of those bits is equally common.
    static constexpr std::uint64_t highest = span - ((span + 1) & mask);

    G &generator;
    std::exception_ptr thrown;

    std::uint64_t piece() {
        for (int tries = 0; tries < 256; tries++) {
            const std::uint64_t value = std::uint64_t{generator()} - (G::min)();
            if (value <= highest) {
                return value & mask;
            }
        }
        throw error(DERANGE_ERROR_GENERATOR, "the generator failed: its values are not random");
    }

    static int fill(void *context, std::uint64_t *words, std::size_t count) noexcept {
        auto &self = *static_cast<adapter *>(context);
        try {
            for (std::size_t i = 0; i < count; i++) {
                words[i] = self.piece();
                for (unsigned filled = bits; filled < 64; filled += bits) {
                    words[i] = (words[i] << (bits % 64)) | self.piece();
                }
            }
            return 0;
        } catch (...) {
            self.thrown = std::current_exception();
            return 1;
        }
    }
};

// Calls a C function whose first argument is a generator.
template <class G, class F, class... A>
derange_status call(G &generator, F function, A... arguments) {
    if constexpr (std::is_base_of_v<rng, G>) {
        return function(generator.get(), arguments...);
    } else {
        adapter<G> source{generator, nullptr};
        const auto handle = make<derange_rng>(derange_rng_new_callback, &adapter<G>::fill, &source);
        const derange_status status = function(handle.get(), arguments...);
        if (source.thrown) {
            std::rethrow_exception(source.thrown);
        }
        return status;
    }
}

template <class T = std::uint32_t, bool Limited = false, class G, class F, class... A>
std::vector<T> draw(std::size_t size, G &generator, F function, A... arguments) {
    return collect<T, Limited>(
        size, [&](T *out) { return call(generator, function, arguments..., out); });
}

// Whether the elements can be moved as bytes of one array.
template <class It> constexpr bool is_plain_array() {
    using T = typename std::iterator_traits<It>::value_type;
    if constexpr (!std::is_trivially_copyable_v<T> || !std::is_swappable_v<T> ||
                  !std::is_same_v<typename std::iterator_traits<It>::reference, T &>) {
        return false;
    } else {
#if defined(__cpp_lib_ranges)
        return std::contiguous_iterator<It>;
#else
        return std::is_pointer_v<It> || std::is_same_v<It, std::string::iterator> ||
               std::is_same_v<It, typename std::vector<T>::iterator>;
#endif
    }
}

// Gives position i the element that was at source[i], by swaps along each cycle.
template <class It, class T> void gather(const It &first, std::vector<T> source) {
    using offset = typename std::iterator_traits<It>::difference_type;
    for (T start = 0; start < source.size(); start++) {
        T at = start;
        while (source[at] != start) {
            const T next = std::exchange(source[at], at);
            std::iter_swap(first + static_cast<offset>(at), first + static_cast<offset>(next));
            at = next;
        }
        source[at] = at;
    }
}

} // namespace detail

// Deranges a random-access range exactly uniformly, as std::shuffle shuffles one. Position i
// receives the element that was at random(generator, n)[i].
//
// Contiguous, trivially copyable elements are moved in place by the library. Others are swapped
// after the draw, which takes 8 bytes for each. No element is lost if the generator throws.
// NOLINTNEXTLINE(performance-unnecessary-value-param): by value, so that an array decays.
template <class It, class G> void derange(It first, It last, G &&generator) {
    const auto n = static_cast<std::size_t>(last - first);
    if constexpr (detail::is_plain_array<It>()) {
        void *base = n == 0 ? nullptr : std::addressof(*first);
        detail::require(detail::call(generator, derange_array, base, n, sizeof(*first)));
    } else {
        detail::gather(first, detail::draw<std::uint64_t>(n, generator, derange_random64, n));
    }
}

// The same on up to that many threads, for contiguous, trivially copyable elements.
template <class It, class G>
void derange_parallel(It first, It last, G &&generator, std::uint32_t threads = 0) {
    static_assert(detail::is_plain_array<It>(),
                  "the elements must be contiguous and trivially copyable");
    const auto n = static_cast<std::size_t>(last - first);
    void *base = n == 0 ? nullptr : std::addressof(*first);
    detail::require(
        detail::call(generator, derange_array_parallel, base, n, sizeof(*first), threads));
}

// Samplers.

inline indices batch(std::uint64_t seed, std::uint64_t first_row, std::size_t rows, std::size_t n,
                     std::uint32_t threads = 0) {
    return detail::collect(rows * n, derange_batch, seed, first_row, rows, n, threads);
}
template <class G> indices random(G &&generator, std::size_t n) {
    return detail::draw(n, generator, derange_random, n);
}
template <class G> std::vector<std::uint64_t> random64(G &&generator, std::size_t n) {
    return detail::draw<std::uint64_t>(n, generator, derange_random64, n);
}
template <class G> indices cyclic(G &&generator, std::size_t n) {
    return detail::draw(n, generator, derange_cyclic, n);
}
template <class G> indices permutation(G &&generator, std::size_t n) {
    return detail::draw(n, generator, derange_permutation, n);
}
template <class G> indices random_with(G &&generator, algorithm method, std::size_t n) {
    return detail::draw<std::uint32_t, true>(n, generator, derange_random_with,
                                             static_cast<std::uint32_t>(method), n);
}
template <class G> indices random_standard(G &&generator, algorithm method, std::size_t n) {
    return detail::draw<std::uint32_t, true>(n, generator, derange_random_standard,
                                             static_cast<std::uint32_t>(method), n);
}
template <class G>
std::vector<std::uint64_t> kpermutation(G &&generator, std::uint64_t n, std::size_t k) {
    return detail::draw<std::uint64_t, true>(k, generator, derange_kpermutation, n, k);
}
template <class G>
std::vector<std::uint64_t> ksubset(G &&generator, std::uint64_t n, std::size_t k) {
    return detail::draw<std::uint64_t, true>(k, generator, derange_ksubset, n, k);
}
template <class G>
indices with_cycles(G &&generator, std::size_t n, std::size_t cycles, std::size_t min_length = 2) {
    return detail::draw(n, generator, derange_with_cycles, n, cycles, min_length);
}
template <class G> indices with_cycle_type(G &&generator, std::size_t n, const indices &lengths) {
    return detail::draw(n, generator, derange_with_cycle_type, n, lengths.size(), lengths.data());
}
template <class G> indices with_min_length(G &&generator, std::size_t n, std::size_t min_length) {
    return detail::draw(n, generator, derange_with_min_length, n, min_length);
}
template <class G> indices with_fixed_points(G &&generator, std::size_t n, std::size_t k) {
    return detail::draw(n, generator, derange_with_fixed_points, n, k);
}

// Groups and rules.

// These elements can only go to these images, which are too few.
struct obstacle {
    indices elements, images;
};

class rules {
  public:
    explicit rules(std::size_t n)
        : n_(n), handle_(detail::make<derange_rules>(derange_rules_new, n)) {}

    void forbid(std::size_t from, std::size_t to) {
        detail::require(derange_rules_forbid(get(), from, to));
    }
    void set_groups(const indices &labels) {
        detail::require(derange_rules_set_groups(get(), detail::exactly(n_, labels)));
    }
    void set_shape(shape wanted) {
        detail::require(derange_rules_set_shape(get(), static_cast<std::uint32_t>(wanted)));
    }
    void set_budget(std::uint64_t steps) {
        detail::require(derange_rules_set_budget(get(), steps));
    }
    std::optional<struct obstacle> obstacle() const {
        struct obstacle found = {indices(n_), indices(n_)};
        std::size_t elements = 0;
        std::size_t images = 0;
        detail::require(derange_rules_obstacle(get(), found.elements.data(), &elements,
                                               found.images.data(), &images));
        found.elements.resize(elements);
        found.images.resize(images);
        return elements > 0 ? std::optional(std::move(found)) : std::nullopt;
    }
    std::size_t n() const noexcept { return n_; }
    derange_rules *get() noexcept { return handle_.get(); }
    const derange_rules *get() const noexcept { return handle_.get(); }

  private:
    std::size_t n_;
    detail::owned<derange_rules> handle_;
};

template <class G> indices grouped(G &&generator, const indices &labels) {
    return detail::draw(labels.size(), generator, derange_grouped, labels.size(), labels.data());
}
template <class G> indices constrained(G &&generator, const rules &given) {
    return detail::draw(given.n(), generator, derange_constrained, given.get());
}
template <class G> indices k_each(G &&generator, const rules &given, std::size_t k) {
    return detail::draw<std::uint32_t, true>(given.n() * k, generator, derange_k_each, given.get(),
                                             k);
}

// Samplers that are not uniform.

struct weighted {
    indices permutation;
    double weight = 0;
};

// One attempt, with its importance weight; or nothing if the attempt failed.
template <class G> std::optional<weighted> approx_sis(G &&generator, std::size_t n) {
    weighted result;
    derange_status status = DERANGE_OK;
    result.permutation = detail::collect(n, [&](std::uint32_t *out) {
        status = detail::call(generator, derange_approx_sis_weighted, n, out, &result.weight);
        return status == DERANGE_ERROR_ATTEMPT_FAILED ? DERANGE_OK : status;
    });
    return status == DERANGE_OK ? std::optional(std::move(result)) : std::nullopt;
}
template <class G>
indices approx_transpositions(G &&generator, std::size_t n, std::uint64_t attempts) {
    return detail::draw(n, generator, derange_approx_transpositions, n, attempts);
}

template <class G>
indices approx_k_each(G &&generator, const rules &given, std::size_t k, std::uint64_t moves) {
    return detail::draw<std::uint32_t, true>(given.n() * k, generator, derange_approx_k_each,
                                             given.get(), k, moves);
}

// Notations.

// Throws, naming an entry, unless this is a derangement.
inline void check(const indices &perm) { detail::require(derange_check(perm.size(), perm.data())); }
inline indices to_standard(const indices &perm) {
    return detail::collect(perm.size(), derange_to_standard, perm.size(), perm.data());
}
inline indices from_standard(const indices &standard) {
    return detail::collect(standard.size(), derange_from_standard, standard.size(),
                           standard.data());
}
inline std::vector<indices> to_cycles(const indices &perm) {
    indices elements(perm.size());
    indices lengths(perm.size());
    std::size_t count = 0;
    detail::require(
        derange_to_cycles(perm.size(), perm.data(), elements.data(), lengths.data(), &count));
    std::vector<indices> cycles(count);
    const std::uint32_t *next = elements.data();
    for (std::size_t i = 0; i < count; next += lengths[i++]) {
        cycles[i].assign(next, next + lengths[i]);
    }
    return cycles;
}
inline indices from_cycles(const std::vector<indices> &cycles) {
    indices elements;
    indices lengths;
    for (const indices &cycle : cycles) {
        elements.insert(elements.end(), cycle.begin(), cycle.end());
        lengths.push_back(static_cast<std::uint32_t>(cycle.size()));
    }
    return detail::collect(elements.size(), derange_from_cycles, elements.size(), elements.data(),
                           lengths.size(), lengths.data());
}

// Counts, ranks and enumeration.

inline std::string count(std::size_t n) { return detail::decimal(derange_count, n); }
inline std::string count_cycles(std::size_t n, std::size_t cycles, std::size_t min_length = 2) {
    return detail::decimal(derange_count_cycles, n, cycles, min_length);
}
inline std::string count_fixed_points(std::size_t n, std::size_t k) {
    return detail::decimal(derange_count_fixed_points, n, k);
}
inline std::string count_cycle_type(const indices &lengths) {
    return detail::decimal(derange_count_cycle_type, lengths.size(), lengths.data());
}
inline std::string count_grouped(const indices &labels) {
    return detail::decimal(derange_count_grouped, labels.size(), labels.data());
}
inline indices unrank(std::size_t n, const std::string &rank) {
    return detail::collect<std::uint32_t, true>(n, derange_unrank, n, detail::c_string(rank));
}
inline std::string rank(const indices &perm) {
    return detail::decimal(derange_rank, perm.size(), perm.data());
}
inline indices unrank_cycles(std::size_t n, std::size_t cycles, std::size_t min_length,
                             const std::string &rank) {
    return detail::collect<std::uint32_t, true>(n, derange_unrank_cycles, n, cycles, min_length,
                                                detail::c_string(rank));
}
inline std::string rank_cycles(std::size_t cycles, std::size_t min_length, const indices &perm) {
    return detail::decimal(derange_rank_cycles, perm.size(), cycles, min_length, perm.data());
}
inline indices first(std::size_t n) { return detail::collect(n, derange_first, n); }
// As std::next_permutation: false when it returns to the first.
inline bool next(indices &perm) {
    int more = 0;
    detail::require(derange_next(perm.size(), perm.data(), &more));
    return more != 0;
}

class ranker {
  public:
    ranker(std::size_t n, std::size_t cycles, std::size_t min_length = 2)
        : n_(n), handle_(detail::make<derange_ranker>(derange_ranker_new, n, cycles, min_length)) {}

    void set_search(search method) {
        detail::require(derange_ranker_set_search(get(), static_cast<std::uint32_t>(method)));
    }
    indices unrank(const std::string &rank) {
        return detail::collect(n_, derange_ranker_unrank, get(), detail::c_string(rank));
    }
    std::string rank(const indices &perm) {
        return detail::decimal(derange_ranker_rank, get(), detail::exactly(n_, perm));
    }
    template <class G> indices random(G &&generator) {
        return detail::draw(n_, generator, derange_ranker_random, get());
    }
    derange_ranker *get() const noexcept { return handle_.get(); }

  private:
    std::size_t n_;
    detail::owned<derange_ranker> handle_;
};

} // namespace derange

#endif
