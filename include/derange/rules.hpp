// Rules, and single draws under them. Part of derange.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef DERANGE_RULES_HPP
#define DERANGE_RULES_HPP

#include "buffers.hpp"
#include "generators.hpp"
#include "interrupt.hpp"
#include "labels.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace derange {

enum class shape : std::uint32_t {
    any = DERANGE_SHAPE_ANY,
    no_mutual_pairs = DERANGE_SHAPE_NO_MUTUAL_PAIRS,
    single_cycle = DERANGE_SHAPE_SINGLE_CYCLE,
    pairs = DERANGE_SHAPE_PAIRS
};

// These elements can only go to these images, which are too few.
struct obstacle {
    indices elements, images;
};

// derange.h says what each kind means for the two lists of a conflict.
enum class conflict_kind : std::uint32_t {
    too_few_places = DERANGE_CONFLICT_TOO_FEW_PLACES,
    too_few_takers = DERANGE_CONFLICT_TOO_FEW_TAKERS,
    required = DERANGE_CONFLICT_REQUIRED,
    shape = DERANGE_CONFLICT_SHAPE
};

// Why rules are impossible, and the elements at fault in ascending order.
struct conflict {
    conflict_kind kind;
    indices from, to;
};

class rules;

namespace detail {
inline const interrupt &interrupt_of(const rules &given) noexcept;
} // namespace detail

// Who may go to whom. Make a derange::plan from them to draw. A change to a copy leaves the
// original as it was.
class rules {
  public:
    explicit rules(std::size_t n)
        : rules(n, n, false, detail::make<derange_rules>(derange_rules_new, n)) {}
    static rules two_sided(std::size_t n, std::size_t targets) {
        return {n, targets, true,
                detail::make<derange_rules>(derange_rules_new_two_sided, n, targets)};
    }

    rules(const rules &other)
        : n_(other.n_), targets_(other.targets_), two_sided_(other.two_sided_),
          groups_(other.groups_), blocks_(other.blocks_), interrupt_(other.interrupt_),
          handle_(other.handle_ ? detail::make<derange_rules>(derange_rules_clone, other.get())
                                : nullptr) {}
    rules(rules &&) noexcept = default;
    rules &operator=(const rules &other) { return this == &other ? *this : *this = rules(other); }
    rules &operator=(rules &&) noexcept = default;
    ~rules() = default;

    void forbid(std::size_t from, std::size_t to) {
        detail::require(derange_rules_forbid(get(), from, to));
    }
    void allow(std::size_t from, std::size_t to) {
        detail::require(derange_rules_allow(get(), from, to));
    }
    void require(std::size_t from, std::size_t to) {
        detail::require(derange_rules_require(get(), from, to));
    }
    void set_cost(std::size_t from, std::size_t to, std::int32_t cost) {
        detail::require(derange_rules_set_cost(get(), from, to, cost));
    }
    void set_groups(const indices &labels) {
        set_labels(derange_rules_set_groups, groups_, of_elements, labels);
    }
    template <class R = detail::braced_labels, class = detail::if_other_labels<R>>
    void set_groups(R &&labels) {
        set_labels(derange_rules_set_groups, groups_, of_elements, labels);
    }
    void set_blocks(const indices &labels) {
        set_labels(derange_rules_set_blocks, blocks_, of_elements, labels);
    }
    template <class R = detail::braced_labels, class = detail::if_other_labels<R>>
    void set_blocks(R &&labels) {
        set_labels(derange_rules_set_blocks, blocks_, of_elements, labels);
    }
    void set_target_groups(const indices &labels) {
        set_labels(derange_rules_set_target_groups, groups_, of_targets, labels);
    }
    template <class R = detail::braced_labels, class = detail::if_other_labels<R>>
    void set_target_groups(R &&labels) {
        set_labels(derange_rules_set_target_groups, groups_, of_targets, labels);
    }
    void set_target_blocks(const indices &labels) {
        set_labels(derange_rules_set_target_blocks, blocks_, of_targets, labels);
    }
    template <class R = detail::braced_labels, class = detail::if_other_labels<R>>
    void set_target_blocks(R &&labels) {
        set_labels(derange_rules_set_target_blocks, blocks_, of_targets, labels);
    }
    // One capacity for each target. With no argument, no target has a limit.
    void set_capacities(const indices &most) {
        detail::require_size(targets_, most.size(), "targets");
        detail::require(derange_rules_set_capacities(get(), most.data()));
    }
    void set_capacities() { detail::require(derange_rules_set_capacities(get(), nullptr)); }
    // A least and a most for each target, with costs before even loads. An empty list sets no bound
    // on that side.
    void set_loads(const indices &least, const indices &most) {
        const auto list = [this](const indices &given) -> const std::uint32_t * {
            if (given.empty()) {
                return nullptr;
            }
            detail::require_size(targets_, given.size(), "targets");
            return given.data();
        };
        detail::require(derange_rules_set_loads(get(), list(least), list(most)));
    }
    void set_may_stay(bool may_stay = true) {
        detail::require(derange_rules_set_may_stay(get(), may_stay ? 1 : 0));
    }
    void set_shape(shape wanted) {
        detail::require(derange_rules_set_shape(get(), static_cast<std::uint32_t>(wanted)));
    }
    void set_budget(std::uint64_t steps) {
        detail::require(derange_rules_set_budget(get(), steps));
    }
    // Long work calls stop() on the calling thread. If that returns true, the call throws an error
    // with DERANGE_ERROR_INTERRUPTED; if it throws, the caller gets that exception. nullptr removes
    // it.
    //
    // Later copies of these rules, and plans made from them, share the one callable and keep it
    // alive. Threads that use them at once may call it at once.
    template <class F> void set_interrupt(F stop) {
        detail::interrupt made = detail::interrupt::of(std::move(stop));
        made.give_to(get());
        interrupt_ = std::move(made);
    }
    std::optional<struct obstacle> obstacle() const {
        struct obstacle found = {indices(n_), indices(n_)};
        std::size_t elements = 0;
        std::size_t images = 0;
        detail::require(interrupt_.around(derange_rules_obstacle)(
            get(), found.elements.data(), &elements, found.images.data(), &images));
        found.elements.resize(elements);
        found.images.resize(images);
        return elements > 0 ? std::optional(std::move(found)) : std::nullopt;
    }
    // Empty if a plan for this k has a solution.
    std::optional<struct conflict> conflict(std::size_t k = 1) const {
        struct conflict found = {conflict_kind::shape, indices(n_), indices(targets_)};
        std::uint32_t kind = DERANGE_CONFLICT_NONE;
        std::size_t from = 0;
        std::size_t to = 0;
        detail::require(interrupt_.around(derange_rules_conflict)(
            get(), k, &kind, found.from.data(), &from, found.to.data(), &to));
        if (kind == DERANGE_CONFLICT_NONE) {
            return std::nullopt;
        }
        found.kind = static_cast<conflict_kind>(kind);
        found.from.resize(from);
        found.to.resize(to);
        return found;
    }
    std::size_t n() const noexcept { return n_; }
    // The number of targets, or n if the rules are not two-sided.
    std::size_t targets() const noexcept { return targets_; }
    derange_rules *get() noexcept { return handle_.get(); }
    const derange_rules *get() const noexcept { return handle_.get(); }

  private:
    friend const detail::interrupt &detail::interrupt_of(const rules &given) noexcept;

    enum side : std::size_t { of_elements, of_targets };
    using setter = decltype(&derange_rules_set_groups);
    // Two-sided rules keep each side's labels, because both sides must be numbered alike.
    struct kept_labels {
        setter set;
        detail::label_list list;
    };

    rules(std::size_t n, std::size_t targets, bool sided, detail::owned<derange_rules> handle)
        : n_(n), targets_(targets), two_sided_(sided), handle_(std::move(handle)) {}

    // If memory runs out between its two calls of the library, both sides must be set again.
    template <class R>
    void set_labels(setter set, std::array<kept_labels, 2> &kept, side which, R &labels) {
        kept_labels &own = kept[which];
        const kept_labels &other = kept[1 - which];
        detail::label_list list = detail::label_list::read(labels);
        detail::require_size(which == of_elements ? n_ : targets_, list.size(),
                             which == of_elements ? "n" : "targets");
        // The other side's numbers change too, unless all labels were narrow and still are.
        const bool renumber =
            other.set != nullptr && !(list.narrow() && own.list.narrow() && other.list.narrow());
        const indices theirs = renumber ? other.list.codes(list, which == of_elements) : indices();
        detail::require(set(get(), list.codes(other.list, which == of_targets).data()));
        if (renumber) {
            detail::require(other.set(get(), theirs.data()));
        }
        if (two_sided_) {
            own = {set, std::move(list)};
        }
    }

    std::size_t n_, targets_;
    bool two_sided_;
    std::array<kept_labels, 2> groups_{}, blocks_{};
    detail::interrupt interrupt_;
    detail::owned<derange_rules> handle_;
};

namespace detail {

inline const interrupt &interrupt_of(const rules &given) noexcept { return given.interrupt_; }

inline std::size_t matches(std::size_t n, std::size_t k) {
    return at_most(limit::k_each_matches, product(n, k), "n times k");
}

} // namespace detail

template <class G> indices constrained(G &&generator, const rules &given) {
    return detail::draw(given.n(), generator,
                        detail::interrupt_of(given).around(derange_constrained), given.get());
}
template <class G, class Out> void constrained(G &&generator, const rules &given, Out &&out) {
    detail::fill(out, given.n(), generator, detail::interrupt_of(given).around(derange_constrained),
                 given.get());
}
template <class G> indices k_each(G &&generator, const rules &given, std::size_t k) {
    return detail::draw(detail::matches(given.n(), k), generator,
                        detail::interrupt_of(given).around(derange_k_each), given.get(), k);
}
template <class G, class Out>
void k_each(G &&generator, const rules &given, std::size_t k, Out &&out) {
    detail::fill(out, detail::matches(given.n(), k), generator,
                 detail::interrupt_of(given).around(derange_k_each), given.get(), k);
}

// It may be only approximately uniform.
template <class G>
indices approx_k_each(G &&generator, const rules &given, std::size_t k, std::uint64_t moves) {
    return detail::draw(detail::matches(given.n(), k), generator,
                        detail::interrupt_of(given).around(derange_approx_k_each), given.get(), k,
                        moves);
}
template <class G, class Out>
void approx_k_each(G &&generator, const rules &given, std::size_t k, std::uint64_t moves,
                   Out &&out) {
    detail::fill(out, detail::matches(given.n(), k), generator,
                 detail::interrupt_of(given).around(derange_approx_k_each), given.get(), k, moves);
}

} // namespace derange

#endif
