// Counts, ranks and enumeration. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_COUNTS_HPP
#define DERANGE_COUNTS_HPP

#include "buffers.hpp"
#include "generators.hpp"
#include "labels.hpp"

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>

namespace derange {

enum class search : std::uint32_t {
    binary = DERANGE_SEARCH_BINARY,
    linear = DERANGE_SEARCH_LINEAR
};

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
template <class R = detail::braced_labels, class = detail::if_other_labels<R>>
std::string count_grouped(R &&labels) {
    return ::derange::count_grouped(detail::label_codes(labels));
}
inline indices unrank(std::size_t n, const std::string &rank) {
    return detail::collect(detail::at_most(detail::limit::rank, n), derange_unrank, n,
                           detail::c_string(rank));
}
inline std::string rank(const indices &perm) {
    return detail::decimal(derange_rank, perm.size(), perm.data());
}
inline indices unrank_cycles(std::size_t n, std::size_t cycles, std::size_t min_length,
                             const std::string &rank) {
    return detail::collect(detail::at_most(detail::limit::cycle_rank, n), derange_unrank_cycles, n,
                           cycles, min_length, detail::c_string(rank));
}
inline std::string rank_cycles(std::size_t cycles, std::size_t min_length, const indices &perm) {
    return detail::decimal(derange_rank_cycles, perm.size(), cycles, min_length, perm.data());
}
inline indices first(std::size_t n) {
    return detail::collect(detail::index_count(n), derange_first, n);
}
// As std::next_permutation: false when it returns to the first.
inline bool next(indices &perm) {
    int more = 0;
    detail::require(derange_next(perm.size(), perm.data(), &more));
    return more != 0;
}

// Visits the derangements of n in lexicographic order, from the first or from a rank. It is a
// range that can be passed over once: for (auto &&one : derange::enumerator(n)).
class enumerator {
  public:
    // It copies each derangement, which next() does not. The default one is the end.
    class iterator {
      public:
        using iterator_category = std::input_iterator_tag;
        using value_type = indices;
        using difference_type = std::ptrdiff_t;
        using pointer = const indices *;
        using reference = const indices &;

        iterator() = default;
        reference operator*() const noexcept { return current_; }
        pointer operator->() const noexcept { return &current_; }
        iterator &operator++() {
            if (const std::uint32_t *perm = advance(source_)) {
                current_.assign(perm, perm + current_.size());
            } else {
                source_ = nullptr;
            }
            return *this;
        }
        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const iterator &other) const noexcept { return source_ == other.source_; }
        bool operator!=(const iterator &other) const noexcept { return source_ != other.source_; }

      private:
        friend class enumerator;
        iterator(derange_enumerator *source, std::size_t n) : source_(source), current_(n) {
            ++*this;
        }

        derange_enumerator *source_ = nullptr;
        indices current_;
    };

    explicit enumerator(std::size_t n)
        : n_(n), handle_(detail::make<derange_enumerator>(derange_enumerator_new, n)) {}
    enumerator(std::size_t n, const std::string &rank)
        : n_(n), handle_(detail::make<derange_enumerator>(derange_enumerator_new_from_rank, n,
                                                          detail::c_string(rank))) {}

    // Lends the n entries of the next derangement until the next call. Null after the last.
    const std::uint32_t *next() { return advance(get()); }
    // Takes the next derangement, so a second loop goes on where the first one stopped.
    iterator begin() { return {get(), n_}; }
    iterator end() const noexcept { return {}; }
    derange_enumerator *get() const noexcept { return handle_.get(); }

  private:
    static const std::uint32_t *advance(derange_enumerator *source) {
        const std::uint32_t *perm = nullptr;
        detail::require(derange_enumerator_next(source, &perm));
        return perm;
    }

    std::size_t n_;
    detail::owned<derange_enumerator> handle_;
};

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
        detail::require_size(n_, perm.size());
        return detail::decimal(derange_ranker_rank, get(), perm.data());
    }
    template <class G> indices random(G &&generator) {
        return detail::draw(n_, generator, derange_ranker_random, get());
    }
    template <class G, class Out> void random(G &&generator, Out &&out) {
        detail::fill(out, n_, generator, derange_ranker_random, get());
    }
    derange_ranker *get() const noexcept { return handle_.get(); }

  private:
    std::size_t n_;
    detail::owned<derange_ranker> handle_;
};

} // namespace derange

#endif
