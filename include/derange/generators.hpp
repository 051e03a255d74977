// Drawing from any uniform random bit generator, or a function with a range. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_GENERATORS_HPP
#define DERANGE_GENERATORS_HPP

#include "rng.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <type_traits>
#include <utility>
#include <vector>

namespace derange {

template <class F> class ranged;

namespace detail {

// How many low bits to take from a generator with span + 1 values. If that is no power of two,
// four are left out, so that few values are rejected.
template <class U> constexpr unsigned usable_bits(U span) {
    unsigned width = 0;
    while (width < 8 * sizeof(U) && (span >> width) != 0) {
        width++;
    }
    if ((span & (span + 1)) == 0) {
        return width;
    }
    return width > 5 ? width - 5 : 1;
}

// Makes exactly uniform words from a standard generator, first value highest.
template <class G> struct adapter {
    // A word, unless the generator's values are wider.
    using value_type = std::common_type_t<std::uint64_t, decltype((G::max)())>;
    static constexpr auto least = static_cast<value_type>((G::min)());
    static constexpr value_type span = static_cast<value_type>((G::max)()) - least;
    static_assert((G::min)() < (G::max)(), "a generator's min() must be less than its max()");
    static constexpr unsigned bits = (std::min)(detail::usable_bits(span), 64U);
    static constexpr std::uint64_t mask = UINT64_MAX >> (64 - bits);
    // Up to here, every pattern of those bits is equally common.
    static constexpr value_type highest = span - ((span + 1) & mask);

    // The last value of the range's lower half. Bits above the lowest 64 are never used.
    static constexpr value_type lower_half = ((std::min<value_type>)(span, UINT64_MAX) - 1) / 2;
    // A uniform generator gives this many values in a row from the lower half of its range with
    // probability at most 2^-130.
    static constexpr int narrow_values = 130;

    // Whether a value from the upper half has been seen. The range belongs to the type, so this
    // is settled once in a program.
    static inline std::atomic<bool> has_its_range{false};

    G &generator;
    std::exception_ptr thrown;

    template <bool Watched> static value_type next(G &source) {
        const value_type value = static_cast<value_type>(source()) - least;
        if (Watched && value > lower_half) {
            has_its_range.store(true, std::memory_order_relaxed);
        }
        return value;
    }

    template <bool Watched = false> std::uint64_t piece() {
        for (int tries = 0; tries < 256; tries++) {
            const value_type value = next<Watched>(generator);
            if (value <= highest) {
                return static_cast<std::uint64_t>(value & mask);
            }
        }
        throw error(DERANGE_ERROR_GENERATOR, "the generator failed: its values are not random");
    }

    template <bool Watched> std::uint64_t word() {
        std::uint64_t joined = piece<Watched>();
        for (unsigned filled = bits; filled < 64; filled += bits) {
            joined = (joined << (bits % 64)) | piece<Watched>();
        }
        return joined;
    }

    // Refuses a range that is at least twice too wide. Where it can, it reads ahead in a copy, so
    // that the generator's own output does not change.
    void require_its_range() {
        if (has_its_range.load(std::memory_order_relaxed)) {
            return;
        }
        std::conditional_t<std::is_constructible_v<G, G &>, G, G &> ahead(generator);
        for (int i = 0; i < narrow_values; i++) {
            if (next<true>(ahead) > lower_half) {
                return;
            }
        }
        throw error(DERANGE_ERROR_GENERATOR,
                    "the generator failed: its values never reach the upper half of its range, so "
                    "correct its min() and max()");
    }

    static int fill(void *context, std::uint64_t *words, std::size_t count) noexcept {
        auto &self = *static_cast<adapter *>(context);
        try {
            std::size_t i = 0;
            if (!has_its_range.load(std::memory_order_relaxed) && count > 0) {
                words[i++] = self.template word<true>();
                self.require_its_range();
            }
            for (; i < count; i++) {
                words[i] = self.template word<false>();
            }
            return 0;
        } catch (...) {
            self.thrown = std::current_exception();
            return 1;
        }
    }

    // Takes the status of a call that used `fill`. The generator's own exception comes first.
    derange_status finish(derange_status status) const {
        if (thrown) {
            std::rethrow_exception(thrown);
        }
        return status;
    }
};

// A class that derives from rng privately counts as one only if it lets `get` be called.
template <class G, class = derange_rng *> constexpr bool shows_handle = false;
template <class G>
constexpr bool shows_handle<G, decltype(std::declval<G &>().get())> = std::is_base_of_v<rng, G>;
template <class G>
constexpr bool is_rng = shows_handle<G> || std::is_convertible_v<G *, const rng *>;

template <class G> constexpr bool is_ranged = false;
template <class F> constexpr bool is_ranged<ranged<F>> = true;

// Calls a C function whose first argument is a generator.
template <class G, class F, class... A>
derange_status call(G &generator, F function, A... arguments) {
    if constexpr (shows_handle<G>) {
        return function(generator.get(), arguments...);
    } else if constexpr (is_rng<G>) {
        return function(static_cast<const rng &>(generator).get(), arguments...);
    } else if constexpr (is_ranged<G>) {
        return generator.run(function, arguments...);
    } else {
        adapter<G> source{generator, nullptr};
        const auto handle =
            detail::make<derange_rng>(derange_rng_new_callback, &adapter<G>::fill, &source);
        return source.finish(function(handle.get(), arguments...));
    }
}

// derange_array. Making a handle for the caller's generator would cost more than a small call.
template <class G> void derange_bytes(G &generator, void *base, std::size_t n, std::size_t size) {
    if constexpr (is_rng<G> || is_ranged<G>) {
        require(detail::call(generator, derange_array, base, n, size));
    } else {
        adapter<G> source{generator, nullptr};
        require(source.finish(derange_array_callback(&adapter<G>::fill, &source, base, n, size)));
    }
}

template <class T = std::uint32_t, class G, class F, class... A>
std::vector<T> draw(std::size_t size, G &generator, F function, A... arguments) {
    return detail::collect<T>(
        size, [&](T *out) { return detail::call(generator, function, arguments..., out); });
}

} // namespace detail

// A generator made from a function whose values are uniform on least to most, both included. It
// suits a source that is no standard generator, or whose range is known only at run time:
//
//     derange::ranged source(std::rand, 0, RAND_MAX);
//     derange::indices images = derange::random(source, 10);
//
// derange_rng_new_ranged describes it. If the function throws, the exception reaches the caller
// once the library has returned. The library keeps its address, so it cannot be copied or moved.
template <class F> class ranged {
  public:
    ranged(F next, std::uint64_t least, std::uint64_t most)
        : next_(std::move(next)), outside_(most + 1 == 0 ? least - 1 : most + 1),
          // No value is outside the full range, so there only a callback can report an exception.
          // It gives the same words.
          handle_(
              least == 0 && most == UINT64_MAX
                  ? detail::make<derange_rng>(derange_rng_new_callback, &fill, this)
                  : detail::make<derange_rng>(derange_rng_new_ranged, &value, this, least, most)) {}
    ranged(const ranged &) = delete;
    ranged &operator=(const ranged &) = delete;
    ~ranged() = default;

  private:
    template <class G, class C, class... A> friend derange_status detail::call(G &, C, A...);

    template <class C, class... A> derange_status run(C function, A... arguments) {
        const derange_status status = function(handle_.get(), arguments...);
        if (thrown_) {
            std::rethrow_exception(std::exchange(thrown_, nullptr));
        }
        return status;
    }

    static std::uint64_t value(void *context) noexcept {
        auto &self = *static_cast<ranged *>(context);
        try {
            return static_cast<std::uint64_t>(self.next_());
        } catch (...) {
            self.thrown_ = std::current_exception();
            return self.outside_;
        }
    }

    static int fill(void *context, std::uint64_t *words, std::size_t count) noexcept {
        const auto &self = *static_cast<ranged *>(context);
        for (std::size_t i = 0; i < count && !self.thrown_; i++) {
            words[i] = value(context);
        }
        return self.thrown_ ? 1 : 0;
    }

    F next_;
    // A value that fails the library's call.
    std::uint64_t outside_;
    std::exception_ptr thrown_;
    detail::owned<derange_rng> handle_;
};

} // namespace derange

#endif
