// Labels of any type, as the 32-bit ones that the library takes. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_LABELS_HPP
#define DERANGE_LABELS_HPP

#include "base.hpp"
#include "hashed.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace derange::detail {

// The number that an integer, an enum or a proxy for an integer stands for.
template <class T, std::enable_if_t<!std::is_enum_v<T>, int> = 0>
auto number(const T &value) -> decltype(+value) {
    if constexpr (std::is_same_v<T, char>) {
        // Whether char is signed depends on the machine, and a seeded draw must not.
        return static_cast<unsigned char>(value);
    } else {
        return +value;
    }
}
template <class T, std::enable_if_t<std::is_enum_v<T>, int> = 0> auto number(T value) {
    return +static_cast<std::underlying_type_t<T>>(value);
}

// The number high * 2^32 + low. It can be any value of any type of up to 64 bits.
struct label {
    template <class T, class N = decltype(detail::number(std::declval<const T &>())),
              class = std::enable_if_t<std::is_integral_v<N> && sizeof(N) <= 8>>
    label(const T &given) {
        const N value = detail::number(given);
        using widest = std::conditional_t<std::is_signed_v<N>, std::int64_t, std::uint64_t>;
        low = static_cast<std::uint32_t>(value);
        high = static_cast<std::int64_t>((widest{value} - widest{low}) / widest{0x100000000});
    }
    std::int64_t high;
    std::uint32_t low;
};

// An entry of a list in braces: an integer of any type, or else text.
struct braced_label {
    template <class T, std::enable_if_t<std::is_convertible_v<const T &, label>, int> = 0>
    braced_label(const T &given) : integer(label(given)) {}
    template <class T, std::enable_if_t<is_text_of<T, char>, int> = 0>
    braced_label(const T &given) : text(checked(given)) {}
    template <class T> static std::string_view checked(const T &given) {
        detail::refuse_null(given);
        return given;
    }
    std::optional<label> integer;
    std::string_view text;
};
using braced_labels = std::initializer_list<braced_label>;

template <class T>
constexpr bool is_label =
    std::is_convertible_v<T, label> || can_hash<T> || std::is_same_v<std::decay_t<T>, braced_label>;

template <class R> using entry_of = decltype(*std::declval<iterator_of<R> &>());
template <class R> using if_label_range = std::enable_if_t<is_label<entry_of<R>>>;
// For a function that also has an overload for `indices`.
template <class R>
using if_other_labels =
    std::enable_if_t<!std::is_convertible_v<R, const indices &>, if_label_range<R>>;

// A list of labels: integers, or the numbers given to labels of another type. It is narrow if the
// library can take every one as it is.
class label_list {
  public:
    label_list() = default;
    // Passes over the range once, and stops at the limit in case it is endless.
    template <class R, class P> static label_list read(R &range, P project) {
        using given = std::invoke_result_t<P &, entry_of<R>>;
        static_assert(is_label<given>, "a label must be an integer, or have a std::hash and ==");
        label_list list;
        if constexpr (std::is_convertible_v<given, label>) {
            for (auto &&each : range) {
                list.push(std::invoke(project, std::forward<decltype(each)>(each)));
            }
        } else {
            numbering<key_of<std::decay_t<given>>> seen;
            for (auto &&each : range) {
                list.push(seen.number(std::invoke(project, std::forward<decltype(each)>(each))));
            }
            list.hashed_ = any_numbering(std::move(seen));
        }
        return list;
    }
    template <class R> static label_list read(R &range) {
        if constexpr (std::is_same_v<std::decay_t<entry_of<R>>, braced_label>) {
            return read_braces(range);
        } else {
            return read(range,
                        [](auto &&each) -> auto && { return std::forward<decltype(each)>(each); });
        }
    }

    std::size_t size() const noexcept { return low_.size(); }
    bool narrow() const noexcept { return high_.empty() && !hashed_.has_value(); }

    // Gives 32-bit labels that are equal just where these are. That also holds between them and
    // other.codes(*this, !is_second). Integers keep their order, and if both lists are narrow,
    // nothing changes. Other labels are in the order of first appearance, the second list last.
    indices codes(const label_list &other = {}, bool is_second = false) const {
        if (size() == 0 || (narrow() && other.narrow())) {
            return low_;
        }
        if (hashed_.has_value() || (other.hashed_.has_value() && other.size() > 0)) {
            return is_second && other.size() > 0 ? hashed_codes_after(other) : low_;
        }
        return ranks_with(other);
    }

  private:
    void push(label each) {
        at_most(limit::labels, size() + 1, "the number of labels");
        if (each.high != 0 || !high_.empty()) {
            high_.resize(size());
            high_.push_back(each.high);
        }
        low_.push_back(each.low);
    }

    static label_list read_braces(braced_labels entries) {
        const auto is_integer = [](const braced_label &each) { return each.integer.has_value(); };
        if (std::none_of(entries.begin(), entries.end(), is_integer)) {
            return read(entries, &braced_label::text);
        }
        return read(entries, [](const braced_label &each) {
            if (!each.integer) {
                refuse_mixed_labels();
            }
            return *each.integer;
        });
    }

    indices hashed_codes_after(const label_list &first) const {
        const indices joint = hashed_.after(first.hashed_);
        indices result = low_;
        for (std::uint32_t &each : result) {
            each = joint[each];
        }
        return result;
    }

    indices ranks_with(const label_list &other) const {
        std::vector<key> known;
        known.reserve(size() + other.size());
        for (const label_list *list : {this, &other}) {
            for (std::size_t i = 0; i < list->size(); i++) {
                known.push_back(list->at(i));
            }
        }
        std::sort(known.begin(), known.end());
        indices ranks(size());
        for (std::size_t i = 0; i < size(); i++) {
            const auto first = std::lower_bound(known.begin(), known.end(), at(i));
            ranks[i] = static_cast<std::uint32_t>(first - known.begin());
        }
        return ranks;
    }

    using key = std::pair<std::int64_t, std::uint32_t>;
    key at(std::size_t i) const { return {high_.empty() ? 0 : high_[i], low_[i]}; }

    indices low_;
    std::vector<std::int64_t> high_;
    any_numbering hashed_;
};

template <class R> indices label_codes(R &range) { return label_list::read(range).codes(); }

} // namespace derange::detail

#endif
