// Draws under labels. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_GROUPED_HPP
#define DERANGE_GROUPED_HPP

#include "buffers.hpp"
#include "generators.hpp"
#include "labels.hpp"
#include "ranges.hpp"

#include <cstddef>
#include <utility>

namespace derange {

template <class G> indices grouped(G &&generator, const indices &labels) {
    return detail::draw(labels.size(), generator, derange_grouped, labels.size(), labels.data());
}
template <class G, class R = detail::braced_labels, class = detail::if_other_labels<R>>
indices grouped(G &&generator, R &&labels) {
    return ::derange::grouped(generator, detail::label_codes(labels));
}
template <class G, class R = detail::braced_labels, class Out, class = detail::if_label_range<R>>
void grouped(G &&generator, R &&labels, Out &&out) {
    const indices codes = detail::label_codes(labels);
    detail::fill(out, codes.size(), generator, derange_grouped, codes.size(), codes.data());
}

// A draw, and the number of elements in it that go to their own label.
struct fewest {
    indices images;
    std::size_t same;
};

template <class G, class R = detail::braced_labels, class Out, class = detail::if_label_range<R>>
std::size_t grouped_fewest(G &&generator, R &&labels, Out &&out) {
    const indices codes = detail::label_codes(labels);
    std::size_t same = 0;
    detail::require(detail::call(generator, derange_grouped_fewest, codes.size(), codes.data(),
                                 detail::room(out, codes.size()), &same));
    return same;
}
template <class G, class R = detail::braced_labels, class = detail::if_label_range<R>>
fewest grouped_fewest(G &&generator, R &&labels) {
    indices images = detail::label_codes(labels);
    const std::size_t same = ::derange::grouped_fewest(generator, images, images);
    return {std::move(images), same};
}

// An order of 0 to n - 1 in which no two neighbours have the same label.
template <class G> indices grouped_order(G &&generator, const indices &labels) {
    return detail::draw(labels.size(), generator, derange_grouped_order, labels.size(),
                        labels.data());
}
template <class G, class R = detail::braced_labels, class = detail::if_other_labels<R>>
indices grouped_order(G &&generator, R &&labels) {
    return ::derange::grouped_order(generator, detail::label_codes(labels));
}
template <class G, class R = detail::braced_labels, class Out, class = detail::if_label_range<R>>
void grouped_order(G &&generator, R &&labels, Out &&out) {
    const indices codes = detail::label_codes(labels);
    detail::fill(out, codes.size(), generator, derange_grouped_order, codes.size(), codes.data());
}

namespace detail {

template <class It> struct between {
    It first, last;
    It begin() const { return first; }
    It end() const { return last; }
};

} // namespace detail

// Moves every element of a random-access range to a place whose element had another key, exactly
// uniformly, and returns an iterator to the end. Position i receives the element that was at
// grouped(generator, keys)[i].
//
// The key is std::invoke(projection, element), which may be any kind of label. It is taken once for
// each element. Nothing has moved if the projection, the generator or the draw throws.
template <class It, class S, class G, class P>
// NOLINTNEXTLINE(performance-unnecessary-value-param): by value, so that an array decays.
It derange_by_key(It first, S last, G &&generator, P projection) {
    return detail::up_to(first, last, [&](const It &from, const It &to) {
        const detail::between<It> elements{from, to};
        indices keys = detail::label_list::read(elements, std::move(projection)).codes();
        indices source = ::derange::grouped(generator, keys);
        // The keys are no longer needed, so they give `gather` its room.
        detail::gather(from, source.size(), source.data(), keys.data());
    });
}
template <class R, class G, class P>
detail::iterator_of<R> derange_by_key(R &&range, G &&generator, P projection) {
    return ::derange::derange_by_key(detail::ends::first(range), detail::ends::last(range),
                                     generator, std::move(projection));
}

} // namespace derange

#endif
