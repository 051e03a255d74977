// Deranging a program's own elements. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_RANGES_HPP
#define DERANGE_RANGES_HPP

#include "generators.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace derange {

namespace detail {

namespace lookup {

// Each of these ties with the standard's overload of the same form. So a call that resolves, and
// not to one of these, has found a swap that beats the standard's.
struct standard {};
template <class T> standard swap(T &, T &);
template <class T, std::size_t N> standard swap(T (&)[N], T (&)[N]);
template <class T, std::size_t N> standard swap(std::array<T, N> &, std::array<T, N> &);
template <class T> standard swap(std::optional<T> &, std::optional<T> &);
template <class... T> standard swap(std::variant<T...> &, std::variant<T...> &);

template <class T> using result = decltype(swap(std::declval<T &>(), std::declval<T &>()));
template <class T, class = void> struct has_own_swap : std::false_type {};
template <class T>
struct has_own_swap<T, std::enable_if_t<!std::is_same_v<result<T>, standard>>> : std::true_type {};

} // namespace lookup

// Whether the standard's swap of a T only exchanges bytes. For a wrapper it swaps the contents.
template <class T>
struct parts_swap_bytes : std::conjunction<std::is_trivially_move_constructible<T>,
                                           std::is_trivially_move_assignable<T>> {};

// Whether the swap that std::shuffle would call only exchanges bytes.
template <class T>
struct swaps_bytes : std::conjunction<std::is_swappable<T>, std::negation<lookup::has_own_swap<T>>,
                                      parts_swap_bytes<T>> {};

template <class T, std::size_t N> struct parts_swap_bytes<T[N]> : swaps_bytes<T> {};
template <class T, std::size_t N> struct parts_swap_bytes<std::array<T, N>> : swaps_bytes<T> {};
template <class T> struct parts_swap_bytes<std::optional<T>> : swaps_bytes<T> {};
template <class... T>
struct parts_swap_bytes<std::variant<T...>> : std::conjunction<swaps_bytes<T>...> {};

// Whether the elements can be moved as bytes of one array.
template <class It> constexpr bool is_plain_array() {
    using T = typename std::iterator_traits<It>::value_type;
    if constexpr (!std::conjunction_v<
                      std::is_same<typename std::iterator_traits<It>::reference, T &>,
                      std::is_trivially_copyable<T>, swaps_bytes<T>>) {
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

// NOLINTNEXTLINE(performance-unnecessary-value-param): a proxy's iter_swap may need lvalues of It.
template <class It> void swap_at(It a, It b) {
#if defined(__cpp_lib_ranges)
    // A proxy may have only the iter_swap that std::ranges::shuffle calls.
    if constexpr (!std::is_swappable_with_v<decltype(*a), decltype(*b)>) {
        std::ranges::iter_swap(a, b);
    } else
#endif
    {
        std::iter_swap(a, b);
    }
}

// Gives position i the element that was at source[i]. `target` is room for n more indices.
//
// Each swap settles the last open position, as in a shuffle. A walk along each cycle would need no
// second array, but each of its swaps would wait for the one before.
template <class It, class T> void gather(const It &first, std::size_t n, T *source, T *target) {
    using offset = typename std::iterator_traits<It>::difference_type;
    for (T i = 0; i < n; i++) {
        target[source[i]] = i;
    }
    // Among the open positions, `target` stays the inverse of `source`.
    for (std::size_t open = n; open > 1; open--) {
        const std::size_t last = open - 1;
        const T from = source[last];
        const T to = target[last];
        source[to] = from;
        target[from] = to;
        if (from != last) {
            detail::swap_at<It>(first + static_cast<offset>(last),
                                first + static_cast<offset>(from));
        }
    }
}

// Draws a derangement of indices, and only then moves the elements.
template <class It, class G> void derange_by_swaps(const It &first, std::size_t n, G &generator) {
    // Up to here 2 n fits any size_t.
    if (n > INT32_MAX) {
        auto source = detail::draw<std::uint64_t>(n, generator, derange_random64, n);
        detail::gather(first, n, source.data(), std::vector<std::uint64_t>(n).data());
        return;
    }
    constexpr std::size_t most_on_stack = 256;
    std::uint32_t stack[2 * most_on_stack];
    const std::unique_ptr<std::uint32_t[]> heap(n > most_on_stack ? new std::uint32_t[2 * n]
                                                                  : nullptr);
    std::uint32_t *source = heap ? heap.get() : stack;
    std::iota(source, source + n, std::uint32_t{0});
    detail::derange_bytes(generator, source, n, sizeof *source);
    detail::gather(first, n, source, source + n);
}

template <class It, class S>
using if_sentinel = std::enable_if_t<!std::is_same_v<It, S>,
                                     decltype(void(*std::declval<It &>()),
                                              void(std::declval<It &>() != std::declval<S &>()))>;

template <class It, class S, class = void> constexpr bool can_subtract = false;
template <class It, class S>
constexpr bool
    can_subtract<It, S, decltype(void(std::declval<const S &>() - std::declval<const It &>()))> =
        true;

template <class It> constexpr bool can_swap() {
    using reference = decltype(*std::declval<It &>());
#if defined(__cpp_lib_ranges)
    return std::is_swappable_with_v<reference, reference> || std::indirectly_swappable<It>;
#else
    return std::is_swappable_with_v<reference, reference>;
#endif
}

// Finds the iterator that `last` stands for, calls action(first, that), and returns it.
template <class It, class S, class F> It up_to(const It &first, const S &last, F action) {
    constexpr bool usable = can_subtract<It, It> && can_swap<It>();
    static_assert(usable, "derange needs random access to elements that can be swapped");
    if constexpr (!usable) {
        return first;
    } else {
        typename std::iterator_traits<It>::difference_type n = 0;
        if constexpr (can_subtract<It, S>) {
            n = static_cast<decltype(n)>(last - first);
        } else {
            for (It at = first; at != last; ++at) {
                n++;
            }
        }
        It end = first + n;
        action(first, end);
        return end;
    }
}

} // namespace detail

// Deranges a random-access range exactly uniformly, as std::shuffle shuffles one. Position i
// receives the element that was at random(generator, n)[i].
//
// Contiguous, trivially copyable elements with no swap of their own are moved in place by the
// library. Others are swapped after the draw, which takes 8 bytes for each, or 16 from 2^31
// elements up. No element is lost if the generator throws.
//
// A type's own swap is one that argument-dependent lookup finds, also for a type inside an array,
// optional or variant. An explicit specialisation of std::swap, which C++20 forbids, cannot be told
// from the original, and so does not count.
// NOLINTNEXTLINE(performance-unnecessary-value-param): by value, so that an array decays.
template <class It, class G> void derange(It first, It last, G &&generator) {
    const auto n = static_cast<std::size_t>(last - first);
    if constexpr (detail::is_plain_array<It>()) {
        void *base = n == 0 ? nullptr : std::addressof(*first);
        detail::derange_bytes(generator, base, n, sizeof(*first));
    } else {
        detail::derange_by_swaps(first, n, generator);
    }
}

// As with std::ranges::shuffle, the end may be a sentinel, or the range may be given whole. These
// forms return an iterator to the end.
template <class It, class S, class G, class = detail::if_sentinel<It, S>>
// NOLINTNEXTLINE(performance-unnecessary-value-param): by value, so that an array decays.
It derange(It first, S last, G &&generator) {
    return detail::up_to(first, last, [&](const auto &from, const auto &to) {
        ::derange::derange(from, to, generator);
    });
}
template <class R, class G> detail::iterator_of<R> derange(R &&range, G &&generator) {
    return detail::up_to(
        detail::ends::first(range), detail::ends::last(range),
        [&](const auto &from, const auto &to) { ::derange::derange(from, to, generator); });
}

// These call derange and ignore `threads`, because more threads would not make one array faster.
template <class It, class S, class G>
// NOLINTNEXTLINE(performance-unnecessary-value-param): by value, so that an array decays.
auto derange_parallel(It first, S last, G &&generator, std::uint32_t /*threads*/ = 0)
    -> decltype(::derange::derange(first, last, generator)) {
    return ::derange::derange(first, last, generator);
}
template <class R, class G>
detail::iterator_of<R> derange_parallel(R &&range, G &&generator, std::uint32_t /*threads*/ = 0) {
    return ::derange::derange(range, generator);
}

} // namespace derange

#endif
