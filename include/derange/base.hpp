// Errors, and calling the C interface. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_BASE_HPP
#define DERANGE_BASE_HPP

// The names below are messages, and no files. A missing file stops the compiler at once, whereas
// after #error it would go on to report every use of this header.
#if !defined(__cplusplus)
#include <derange.hpp needs C++17, so include derange.h in C>
#elif __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
#include <derange.hpp needs C++17 with exceptions, so compile with -std=c++17 or later>
#elif (defined(__GNUC__) || defined(__clang__)) && !defined(__cpp_exceptions)
#include <derange.hpp needs exceptions, so compile without -fno-exceptions or use derange.h>
#endif

#include "../derange.h"

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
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

// Not part of the interface.
namespace detail {

inline void require(derange_status status) {
    if (status != DERANGE_OK) {
        throw error(status, derange_last_error());
    }
}

struct deleter {
    void operator()(derange_rng *handle) const noexcept { derange_rng_free(handle); }
    void operator()(derange_enumerator *handle) const noexcept { derange_enumerator_free(handle); }
    void operator()(derange_lazy *handle) const noexcept { derange_lazy_free(handle); }
    void operator()(derange_ranker *handle) const noexcept { derange_ranker_free(handle); }
    void operator()(derange_rules *handle) const noexcept { derange_rules_free(handle); }
    void operator()(derange_plan *handle) const noexcept { derange_plan_free(handle); }
    void operator()(char *text) const noexcept { derange_string_free(text); }
};
template <class T> using owned = std::unique_ptr<T, deleter>;

// The two ends of a range, found as a range-based for loop finds them.
namespace ends {
using std::begin, std::end;
template <class R> auto first(R &range) -> decltype(begin(range)) { return begin(range); }
template <class R> auto last(R &range) -> decltype(end(range)) { return end(range); }
} // namespace ends
template <class R> using iterator_of = decltype(ends::first(std::declval<R &>()));

// The library's limits on sizes. They are checked here too, before the result is allocated, so that
// a wrong size costs no memory.
namespace limit {
inline constexpr std::uint64_t indices = UINT32_MAX;
inline constexpr std::uint64_t k_each_matches = 10000000;
inline constexpr std::uint64_t labels = 10000000;
inline constexpr std::uint64_t printed_algorithm = 100000;
inline constexpr std::uint64_t rank = 100000;
inline constexpr std::uint64_t cycle_rank = 2000;
} // namespace limit

inline std::size_t at_most(std::uint64_t most, std::size_t size, const char *name = "n") {
    if (size > most) {
        throw error(DERANGE_ERROR_LIMIT, std::string(name) + " = " + std::to_string(size) +
                                             " is past the limit of " + std::to_string(most));
    }
    return size;
}

inline std::size_t product(std::size_t count, std::size_t each) {
    if (each != 0 && count > PTRDIFF_MAX / each) {
        throw error(DERANGE_ERROR_LIMIT,
                    "the result is larger than any array can be: " + std::to_string(count) +
                        " times " + std::to_string(each));
    }
    return count * each;
}

inline std::size_t index_count(std::size_t n) { return at_most(limit::indices, n); }

// The next three call a C function whose last argument receives the result.

template <class T, class F, class... A> owned<T> make(F function, A... arguments) {
    T *result = nullptr;
    require(function(arguments..., &result));
    return owned<T>(result);
}

template <class F, class... A> std::string decimal(F function, A... arguments) {
    return make<char>(function, arguments...).get();
}

template <class T = std::uint32_t, class F, class... A>
std::vector<T> collect(std::size_t size, F function, A... arguments) {
    product(size, sizeof(T));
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

inline void require_size(std::size_t n, std::size_t size, const char *name = "n") {
    if (size != n) {
        throw error(DERANGE_ERROR_INVALID_ARGUMENT, "the list has " + std::to_string(size) +
                                                        " entries, not " + name + " = " +
                                                        std::to_string(n));
    }
}

} // namespace detail

inline std::string version() { return derange_version(); }

} // namespace derange

#endif
