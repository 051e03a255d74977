// Numbering labels that are not integers, such as strings. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_HASHED_HPP
#define DERANGE_HASHED_HPP

#include "base.hpp"

#include <any>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>

namespace derange::detail {

template <class T, class Char>
constexpr bool is_text_of = std::is_convertible_v<const T &, std::basic_string_view<Char>>;

template <class T, class Char, class Otherwise>
using text_or = std::conditional_t<is_text_of<T, Char>, std::basic_string<Char>, Otherwise>;

#ifdef __cpp_lib_char8_t
template <class T> using utf8_or_same = text_or<T, char8_t, T>;
#else
template <class T> using utf8_or_same = T;
#endif

// The type in which a label is kept. Text becomes a string, so that pointers compare as text.
template <class T>
using key_of =
    text_or<T, char,
            text_or<T, wchar_t, text_or<T, char16_t, text_or<T, char32_t, utf8_or_same<T>>>>>;

template <class T>
constexpr bool can_hash = std::is_default_constructible_v<std::hash<key_of<std::decay_t<T>>>>;

template <class Text> void refuse_null([[maybe_unused]] const Text &text) {
    if constexpr (std::is_pointer_v<Text>) {
        if (text == nullptr) {
            throw error(DERANGE_ERROR_INVALID_ARGUMENT, "a label is a null pointer, not text");
        }
    }
}

// Numbers labels by first appearance. Hashes differ between machines, and so decide nothing.
template <class Key> class numbering {
  public:
    template <class T> std::uint32_t number(const T &given) {
        if constexpr (std::is_same_v<T, Key>) {
            const auto [place, is_new] = numbers_.try_emplace(given, size());
            if (is_new && !numbers_.key_eq()(given, place->first)) {
                throw error(DERANGE_ERROR_INVALID_ARGUMENT,
                            "a label is not equal to itself, as NaN is not: give it a value");
            }
            return place->second;
        } else {
            detail::refuse_null(given);
            return numbers_.try_emplace(Key(given), size()).first->second;
        }
    }

    // For each number here, that of the same label in `first`. Other labels come after all of its.
    indices after(const numbering &first) const {
        indices joint(size());
        for (const auto &[key, own] : numbers_) {
            const auto found = first.numbers_.find(key);
            joint[own] = found != first.numbers_.end() ? found->second : first.size() + own;
        }
        return joint;
    }

  private:
    std::uint32_t size() const noexcept { return static_cast<std::uint32_t>(numbers_.size()); }

    std::unordered_map<Key, std::uint32_t> numbers_;
};

[[noreturn]] inline void refuse_mixed_labels() {
    throw error(DERANGE_ERROR_INVALID_ARGUMENT,
                "the labels differ in type, and so could never be equal: in one list, and on both "
                "sides of a rule, they must be all integers, all text, or all of one other type");
}

// A finished numbering of any type of key, or none. Copies share it.
class any_numbering {
  public:
    any_numbering() = default;
    template <class Key>
    explicit any_numbering(numbering<Key> made)
        : held_(std::make_shared<const numbering<Key>>(std::move(made))), after_(after_as<Key>) {}

    bool has_value() const noexcept { return held_.has_value(); }
    // As numbering::after. It throws unless both have one type of key.
    indices after(const any_numbering &first) const {
        if (!has_value()) {
            refuse_mixed_labels();
        }
        return after_(held_, first.held_);
    }

  private:
    template <class Key> static indices after_as(const std::any &own, const std::any &first) {
        using held = std::shared_ptr<const numbering<Key>>;
        const held *theirs = std::any_cast<held>(&first);
        if (theirs == nullptr) {
            refuse_mixed_labels();
        }
        return std::any_cast<const held &>(own)->after(**theirs);
    }

    std::any held_;
    indices (*after_)(const std::any &, const std::any &) = nullptr;
};

} // namespace derange::detail

#endif
