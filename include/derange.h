/* derange: random permutations in which nothing stays in place.
 *
 * Example: This seeds a generator, and moves every letter to another place.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         char word[] = "ABCDEF";
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_array(rng, word, 6, sizeof word[0]);
 *         puts(failed ? derange_last_error() : word);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     EFBACD
 *
 * To build it, run:
 *
 *     cc example.c $(pkg-config --cflags --libs derange)
 *
 * Index by task:
 *
 * 1. Draw a derangement, or derange an array
 *       derange_random  derange_random64  derange_array  derange_array_callback
 *       derange_cyclic  derange_permutation
 * 2. Make a random generator
 *       derange_rng_new  derange_rng_new_secure  derange_rng_below
 *       derange_rng_limit_simd  derange_rng_free
 * 3. Use rand(), GSL or another source of your own
 *       derange_rng_new_ranged  derange_rng_new_callback
 * 4. Handle errors
 *       derange_strerror  derange_last_error
 * 5. Keep the members of each group apart
 *       derange_grouped  derange_grouped_fewest  derange_grouped_order
 * 6. State rules for who may go to whom
 *       derange_rules_new  derange_rules_new_two_sided  derange_rules_clone
 *       derange_rules_forbid  derange_rules_allow  derange_rules_require
 *       derange_rules_set_cost  derange_rules_set_groups
 *       derange_rules_set_blocks  derange_rules_set_target_groups
 *       derange_rules_set_target_blocks  derange_rules_set_capacities
 *       derange_rules_set_loads  derange_rules_set_may_stay
 *       derange_rules_set_shape  derange_rules_set_budget
 *       derange_rules_set_interrupt  derange_rules_free
 * 7. Draw under rules, with a plan
 *       derange_plan_new  derange_plan_draw  derange_plan_can_draw
 *       derange_plan_approx_draw  derange_plan_free
 * 8. Find out why rules are impossible
 *       derange_rules_conflict
 * 9. Choose the cycles or the fixed points
 *       derange_with_cycles  derange_with_cycle_type  derange_with_min_length
 *       derange_with_fixed_points
 * 10. Draw many at once, or use several threads
 *       derange_batch  derange_array_parallel
 * 11. Use a derangement that is too large to store
 *       derange_approx_lazy_new  derange_lazy_images  derange_lazy_preimages
 *       derange_lazy_free
 * 12. Copy, save or restore a generator
 *       derange_rng_clone  derange_rng_save  derange_rng_restore
 * 13. Check a derangement, or convert it to cycles
 *       derange_check  derange_to_standard  derange_from_standard
 *       derange_to_cycles  derange_from_cycles
 * 14. Count derangements and other permutations
 *       derange_count  derange_count_cycles  derange_count_fixed_points
 *       derange_count_cycle_type  derange_count_grouped  derange_string_free
 * 15. List every derangement, or find one by its rank
 *       derange_enumerator_new  derange_enumerator_new_from_rank
 *       derange_enumerator_next  derange_enumerator_free  derange_unrank
 *       derange_rank  derange_first  derange_next
 * 16. Pick k different numbers out of n
 *       derange_kpermutation  derange_ksubset
 * 17. Draw straight from rules
 *       derange_constrained  derange_k_each  derange_approx_k_each
 *       derange_rules_obstacle
 * 18. Check the library's version
 *       derange_version
 * 19. For teaching and comparison: rank by the number of cycles
 *       derange_unrank_cycles  derange_rank_cycles  derange_ranker_new
 *       derange_ranker_set_search  derange_ranker_unrank  derange_ranker_rank
 *       derange_ranker_random  derange_ranker_free
 * 20. For teaching and comparison: the samplers of the papers
 *       derange_random_with  derange_random_standard  derange_approx_sis
 *       derange_approx_sis_weighted  derange_approx_transpositions
 *
 * What holds for every function:
 *
 * - A permutation of n elements is an array of the numbers 0 to n - 1. out[i]
 *   is the image of i: the element that i goes to. If it is i itself, then i is
 *   a fixed point. A derangement has no fixed point. Following images from an
 *   element leads round a cycle. n may be 0, and (NULL, 0) is a valid array.
 * - A draw is exactly uniform if every possible result is equally likely. That
 *   holds for every function without "approx" in its name.
 * - A pointer is NULL, which is reported, or is valid for the stated number of
 *   values. Nothing else may change them during the call. Outputs may start
 *   uninitialised, and may not overlap an input unless that is stated.
 * - A call returns DERANGE_OK or the class of its failure; derange_last_error
 *   then gives the cause. A refused call leaves its outputs untouched. Only a
 *   generator that fails part-way can leave an output half rearranged.
 * - With 32-bit indices n is at most UINT32_MAX.
 * - Any thread may call any function, but must not be cancelled during a call.
 *   The library does not print, exit, or keep a thread running.
 * - Running out of memory is reported. Counts, ranks and
 *   DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED use big integers, and check
 *   beforehand that the memory for them can be had. They can still abort if
 *   another thread takes it during the call, or if malloc wastes far more than
 *   usual. Their limits keep each call under 2 GB.
 */

/* SPDX-License-Identifier: MIT OR Apache-2.0
 * include/derange.h is generated by cbindgen from derange-ffi. Do not edit it.
 */

#ifndef DERANGE_H
#define DERANGE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A call returns DERANGE_OK, or one of the DERANGE_ERROR_ constants.
 */
typedef int32_t derange_status;

/**
 * A generator is a source of random 64-bit words. One thread may use it at a
 * time.
 */
typedef struct derange_rng derange_rng;

/* =============================================================================
 * 1. Draw a derangement, or derange an array
 * =============================================================================
 *
 * Most programs need only derange_random, which writes a derangement of the
 * numbers below n, or derange_array, which moves the elements of your own
 * array. Both take a generator, such as one from derange_rng_new.
 *
 * Example: Each of four guests gives a present to another.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const char *guest[] = {"Ada", "Bo", "Cy", "Di"};
 *         derange_rng *rng = NULL;
 *         uint32_t to[4];
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_random(rng, 4, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 4; i++)
 *             printf("%s gives to %s\n", guest[i], guest[to[i]]);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     Ada gives to Bo
 *     Bo gives to Di
 *     Cy gives to Ada
 *     Di gives to Cy
 */

/**
 * Writes to out[0..n) a derangement of 0, ..., n - 1, exactly uniform over all
 * of them. It takes about as long as a plain shuffle.
 *
 * n = 1 fails with DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_random(struct derange_rng *rng, size_t n, uint32_t *out);

/**
 * Gives the same result as derange_random, in 64-bit entries, for any n that
 * fits in memory.
 */
derange_status derange_random64(struct derange_rng *rng,
                                size_t n,
                                uint64_t *out);

/**
 * Deranges n elements of size bytes in place, exactly uniformly. They need no
 * alignment. Position i receives the element that was at out[i], where out is
 * what derange_random gives from the same generator state; so equal seeds
 * derange parallel arrays alike. It takes about as long as a plain shuffle.
 *
 * n = 1 fails with DERANGE_ERROR_IMPOSSIBLE, and size must not be 0. If the
 * generator fails part-way, every element is still in the array.
 */
derange_status derange_array(struct derange_rng *rng,
                             void *base,
                             size_t n,
                             size_t size);

/**
 * Works as derange_array does with a generator from
 * derange_rng_new_callback(fill, ctx): it takes the same words and gives the
 * same result. It needs no handle, so use it where you would make one for a
 * single call.
 *
 * A source of 32 bits or fewer is refused before anything is moved. Each call
 * watches only its own words for other stuck bits, and sees them from n = 1,200.
 */
derange_status derange_array_callback(int (*fill)(void *ctx,
                                                  uint64_t *words,
                                                  size_t count),
                                      void *ctx,
                                      void *base,
                                      size_t n,
                                      size_t size);

/**
 * Writes to out[0..n) a permutation that is a single cycle, exactly uniform
 * over all of those (Sattolo 1986). It takes as long as derange_random, and
 * fails when that does.
 */
derange_status derange_cyclic(struct derange_rng *rng, size_t n, uint32_t *out);

/**
 * Writes to out[0..n) a plain shuffle of 0, ..., n - 1, exactly uniform over
 * all permutations. Elements may stay in place, so n may be 1.
 */
derange_status derange_permutation(struct derange_rng *rng,
                                   size_t n,
                                   uint32_t *out);

/* =============================================================================
 * 2. Make a random generator
 * =============================================================================
 *
 * Draws take their randomness from a generator. Use derange_rng_new for
 * results that a seed can repeat, and derange_rng_new_secure for results that
 * nobody can predict. To use a source of your own, see derange_rng_new_ranged.
 *
 * One thread may use a generator at a time. Free it with derange_rng_free.
 *
 * Example: Two streams of one seed throw a die ten times each.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         int failed = 0;
 *         for (uint64_t stream = 0; !failed && stream < 2; stream++) {
 *             derange_rng *rng = NULL;
 *             uint64_t face;
 *             failed = derange_rng_new(2026, stream, &rng);
 *             for (int i = 0; !failed && i < 10; i++) {
 *                 failed = derange_rng_below(rng, 6, &face);
 *                 if (!failed)
 *                     printf("%d%c", (int)face + 1, i < 9 ? ' ' : '\n');
 *             }
 *             derange_rng_free(rng);
 *         }
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     5 3 6 5 6 1 6 4 5 3
 *     2 1 5 3 1 1 2 4 6 4
 */

/**
 * Makes a fast generator whose output depends only on seed and stream, on
 * every machine. Any two pairs of them give unrelated output, so give each
 * thread or process its own stream. It is predictable: not for secrets.
 */
derange_status derange_rng_new(uint64_t seed,
                               uint64_t stream,
                               struct derange_rng **out);

/**
 * Makes an unpredictable generator: ChaCha12, seeded by the operating system.
 * After fork, the child reseeds it, so parent and child draw differently.
 *
 * Early in a boot it may wait for the system's entropy. It fails with
 * DERANGE_ERROR_GENERATOR if the system has none to give.
 */
derange_status derange_rng_new_secure(struct derange_rng **out);

/**
 * Draws an exactly uniform integer from 0 to bound - 1. bound must not be 0.
 */
derange_status derange_rng_below(struct derange_rng *rng,
                                 uint64_t bound,
                                 uint64_t *out);

/**
 * A SIMD level says which vector instructions a generator may use. This one
 * allows only those that every processor of the platform has.
 */
#define DERANGE_SIMD_PORTABLE 0

/**
 * This level allows AVX2.
 */
#define DERANGE_SIMD_AVX2 1

/**
 * This level allows AVX-512.
 */
#define DERANGE_SIMD_AVX512 2

/**
 * Limits the vector instructions that draws from this generator may use. `most`
 * is a DERANGE_SIMD_ constant, and *level becomes the level now in use. A new
 * generator uses the best that the processor has. This changes only the speed.
 */
derange_status derange_rng_limit_simd(struct derange_rng *rng,
                                      uint32_t most,
                                      uint32_t *level);

/**
 * Frees a generator. NULL is allowed.
 */
void derange_rng_free(struct derange_rng *rng);

/* =============================================================================
 * 3. Use rand(), GSL or another source of your own
 * =============================================================================
 *
 * These functions make a generator that calls a function of yours. Use
 * derange_rng_new_ranged unless your source gives whole 64-bit words. Draws are
 * only as random as the source is. Free the generator with derange_rng_free.
 *
 * Example: This draws from rand().
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *     #include <stdlib.h>
 *
 *     static uint64_t next(void *ctx) {
 *         (void)ctx;
 *         return (uint64_t)rand();
 *     }
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         char word[] = "ABCDEF";
 *         srand(2026);
 *         int failed = derange_rng_new_ranged(next, NULL, 0, RAND_MAX,
 *                                             &rng) ||
 *                      derange_array(rng, word, 6, sizeof word[0]);
 *         puts(failed ? derange_last_error() : word);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * With glibc, it prints:
 *
 *     BEFADC
 *
 * This draws from one of GSL's generators, and is linked with -lgsl.
 *
 *     #include <derange.h>
 *     #include <gsl/gsl_rng.h>
 *     #include <stdio.h>
 *
 *     static uint64_t next(void *r) { return gsl_rng_get(r); }
 *
 *     int main(void) {
 *         gsl_rng *r = gsl_rng_alloc(gsl_rng_mt19937);
 *         derange_rng *rng = NULL;
 *         char word[] = "ABCDEF";
 *         gsl_rng_set(r, 42);
 *         int failed = derange_rng_new_ranged(next, r, gsl_rng_min(r),
 *                                             gsl_rng_max(r), &rng) ||
 *                      derange_array(rng, word, 6, sizeof word[0]);
 *         puts(failed ? derange_last_error() : word);
 *         derange_rng_free(rng);
 *         gsl_rng_free(r);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     FEACDB
 */

/**
 * Makes a generator from any source that is uniform on least to most, both
 * included: rand(), one of GSL's, or a die. Draws are exactly uniform whether
 * or not the number of values is a power of two.
 *
 * A word takes the fewest values that have 64 bits between them, and on average
 * less than two more: 3 of a 31-bit rand(), or about 25 of a die.
 *
 * least must be below most. A value outside the range fails the current call
 * with DERANGE_ERROR_GENERATOR, so next can return one to report an error.
 *
 * A range that is at least twice too wide, as when rand() is said to reach
 * UINT32_MAX, fails the first draw and every later one with
 * DERANGE_ERROR_GENERATOR, before anything is moved. To tell, the first draw
 * reads ahead until the values do not fit into half of the range, which takes
 * about five. Later draws use those values, so to repeat draws, seed the source
 * again and make a new generator. A bit that never changes in 256 values is
 * refused too. A uniform source is refused with probability below 2^-128.
 *
 * next runs only on the calling thread. It must not throw, longjmp, or touch
 * this generator or the arrays of the current call. ctx must outlive the
 * generator, which cannot be cloned or saved.
 */
derange_status derange_rng_new_ranged(uint64_t (*next)(void *ctx),
                                      void *ctx,
                                      uint64_t least,
                                      uint64_t most,
                                      struct derange_rng **out);

/**
 * Makes a generator from your own source. fill must write count words, each
 * uniform on all 64 bits, and return 0; any other value fails the current
 * call with DERANGE_ERROR_GENERATOR. For rand(), GSL or any other source of
 * fewer than 64 bits, use derange_rng_new_ranged.
 *
 * A source of 32 bits or fewer, signed or unsigned, fails the first draw and
 * every later one with DERANGE_ERROR_GENERATOR, before anything is moved. Any
 * other bit that never changes is refused after about 200 words. A uniform
 * source is refused with probability below 2^-128 in the generator's whole
 * life. No other test of randomness is made.
 *
 * fill runs only on the calling thread. Every word that it gives is used at
 * once, unless the very first fits into 32 bits: up to four more are then read
 * ahead, and used in their turn. fill must not throw, longjmp, or touch this
 * generator or the arrays of the current call. ctx must outlive the generator.
 */
derange_status derange_rng_new_callback(int (*fill)(void *ctx,
                                                    uint64_t *words,
                                                    size_t count),
                                        void *ctx,
                                        struct derange_rng **out);

/* =============================================================================
 * 4. Handle errors
 * =============================================================================
 *
 * A function that can fail returns a derange_status. Success is 0, so calls
 * can be joined with ||, which stops at the first failure. Test the status to
 * decide what to do, and show derange_last_error to say why.
 *
 * Example: One element has nowhere to go.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         uint32_t to[1];
 *         derange_status status = derange_first(1, to);
 *         if (status != DERANGE_OK)
 *             printf("%s:\n%s\n", derange_strerror(status),
 *                    derange_last_error());
 *         return status != DERANGE_ERROR_IMPOSSIBLE;
 *     }
 *
 * It prints:
 *
 *     no such object exists:
 *     n = 1 has no derangement: a single element cannot move
 */

/**
 * The call succeeded.
 */
#define DERANGE_OK 0

/**
 * A pointer that must not be NULL was NULL.
 */
#define DERANGE_ERROR_NULL_POINTER 1

/**
 * An argument is malformed or out of range.
 */
#define DERANGE_ERROR_INVALID_ARGUMENT 2

/**
 * Nothing fits the request. For example, one element has no derangement.
 */
#define DERANGE_ERROR_IMPOSSIBLE 3

/**
 * A documented size limit was passed.
 */
#define DERANGE_ERROR_LIMIT 4

/**
 * An allocation failed.
 */
#define DERANGE_ERROR_OUT_OF_MEMORY 5

/**
 * The generator reported an error, or its words are plainly not random.
 */
#define DERANGE_ERROR_GENERATOR 6

/**
 * The work budget ran out. A solution may or may not exist. Each function that
 * can give up says whether calling it again can help.
 */
#define DERANGE_ERROR_GAVE_UP 7

/**
 * One attempt of sequential importance sampling failed. Try again.
 */
#define DERANGE_ERROR_ATTEMPT_FAILED 8

/**
 * The library has a bug. Please report it.
 */
#define DERANGE_ERROR_INTERNAL 9

/**
 * The function given to derange_rules_set_interrupt asked to stop.
 */
#define DERANGE_ERROR_INTERRUPTED 10

/**
 * Returns a short, static description of a status, even an unknown one.
 */
const char *derange_strerror(derange_status status);

/**
 * Returns the cause of this thread's last failure, with the values involved,
 * or "" if there has been none. The library owns the text, and the thread's
 * next failure overwrites it.
 */
const char *derange_last_error(void);

/* =============================================================================
 * 5. Keep the members of each group apart
 * =============================================================================
 *
 * Give each element a label, such as its household or its class, and one call
 * draws a derangement that keeps equal labels apart. To add other conditions,
 * state rules with derange_rules_new.
 *
 * Example: Nobody in three couples draws their own partner.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const uint32_t couple[6] = {0, 0, 1, 1, 2, 2};
 *         derange_rng *rng = NULL;
 *         uint32_t to[6];
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_grouped(rng, 6, couple, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 6; i++)
 *             printf("%u%c", to[i], i < 5 ? ' ' : '\n');
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     4 5 1 0 2 3
 */

/**
 * Writes an exactly uniform permutation that sends no element to one with the
 * same label. The n labels may be any values, and n is at most 10,000,000. The
 * call takes linear time, and about 30 bytes for each element, whatever the
 * labels are. A seeded draw depends only on which labels are equal.
 *
 * A label with more than half of the elements fails with
 * DERANGE_ERROR_IMPOSSIBLE, but derange_grouped_fewest accepts it.
 */
derange_status derange_grouped(struct derange_rng *rng,
                               size_t n,
                               const uint32_t *labels,
                               uint32_t *out);

/**
 * Writes an exactly uniform derangement among those that send the fewest
 * elements to their own label. *same becomes the number of those elements, and
 * same may be NULL.
 *
 * If no label has more than half of the elements, that number is 0 and the
 * draw is that of derange_grouped. If one has m of the n, it is 2m - n, and the
 * draw takes a few shuffles. For n = 1 the result is {0}, so that a training job
 * survives a last batch of one.
 */
derange_status derange_grouped_fewest(struct derange_rng *rng,
                                      size_t n,
                                      const uint32_t *labels,
                                      uint32_t *out,
                                      size_t *same);

/**
 * Writes an order of 0, ..., n - 1 in which no two neighbours have the same
 * label, exactly uniform among all such orders. out[0] comes first. It suits
 * the trials of an experiment, or a playlist. Its limit and its cost are those
 * of derange_grouped.
 *
 * A label with more than half of the elements, rounded up, fails with
 * DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_grouped_order(struct derange_rng *rng,
                                     size_t n,
                                     const uint32_t *labels,
                                     uint32_t *out);

/* =============================================================================
 * 6. State rules for who may go to whom
 * =============================================================================
 *
 * A draw under rules has three steps: state the rules with these functions,
 * make a plan from them with derange_plan_new, and draw from the plan with
 * derange_plan_draw. Rules can forbid, allow, require or put a cost on a pair,
 * keep groups apart or blocks together, and set the shape of the cycles. They
 * also hold the budget and the interrupt, which limit the work.
 *
 * Example: Five elements form one loop, in which 0 goes to 1 and 1 does not go
 * to 2.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         derange_rules *rules = NULL;
 *         derange_plan *plan = NULL;
 *         uint32_t to[5];
 *         int failed =
 *             derange_rules_new(5, &rules) ||
 *             derange_rules_require(rules, 0, 1) ||
 *             derange_rules_forbid(rules, 1, 2) ||
 *             derange_rules_set_shape(rules, DERANGE_SHAPE_SINGLE_CYCLE) ||
 *             derange_plan_new(rules, 1, &plan) ||
 *             derange_rng_new(2026, 0, &rng) ||
 *             derange_plan_draw(rng, plan, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 5; i++)
 *             printf("%u%c", to[i], i < 4 ? ' ' : '\n');
 *         derange_plan_free(plan);
 *         derange_rules_free(rules);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     1 3 0 4 2
 */

/**
 * Rules say who may go to whom. Threads may share rules while none
 * changes them.
 */
typedef struct derange_rules derange_rules;

/**
 * Makes rules for n elements, at most 10,000,000, that forbid only staying in
 * place. They take memory in proportion to n and their number. A call that
 * fails to change them leaves them as they were.
 */
derange_status derange_rules_new(size_t n, struct derange_rules **out);

/**
 * Makes rules for n elements that go to a separate set of targets, as talks go
 * to reviewers. Each number is at most 10,000,000. In every draw, the numbers
 * of elements that any two targets receive differ by at most one, unless you
 * call derange_rules_set_capacities or derange_rules_set_loads. Element i may
 * go to target i, and every argument named `to` is a target. These rules take no
 * shape.
 */
derange_status derange_rules_new_two_sided(size_t n,
                                           size_t targets,
                                           struct derange_rules **out);

/**
 * Makes a copy of rules, with their budget and their interrupt. Changing or
 * freeing either leaves the other as it is.
 */
derange_status derange_rules_clone(const struct derange_rules *rules,
                                   struct derange_rules **out);

/**
 * Forbids element `from` to go to `to`. The reverse is still allowed, and
 * repeats are harmless. There may be 100,000,000 different forbidden pairs.
 */
derange_status derange_rules_forbid(struct derange_rules *rules,
                                    size_t from,
                                    size_t to);

/**
 * Adds `to` to the allowed list of element `from`. An element that has such a
 * list goes only to those on it, and the other rules still apply to them. The
 * lists may hold 100,000,000 different pairs in all.
 */
derange_status derange_rules_allow(struct derange_rules *rules,
                                   size_t from,
                                   size_t to);

/**
 * Makes element `from` go to `to` in every draw. If another rule is against
 * that pair, the rules are impossible. There may be 100,000,000 different
 * required pairs.
 */
derange_status derange_rules_require(struct derange_rules *rules,
                                     size_t from,
                                     size_t to);

/**
 * Sets the cost of element `from` going to `to`, in place of any earlier one.
 * A pair costs 0 unless it is set, and 100,000,000 different pairs may be set.
 * A plan draws among the solutions of least total cost. So a positive cost
 * avoids a pair if at all possible, and a negative cost prefers it.
 */
derange_status derange_rules_set_cost(struct derange_rules *rules,
                                      size_t from,
                                      size_t to,
                                      int32_t cost);

/**
 * Keeps each element from going to one with the same label, replacing any
 * earlier groups. The n labels may be any values, and are copied. Two-sided
 * rules also need derange_rules_set_target_groups.
 */
derange_status derange_rules_set_groups(struct derange_rules *rules,
                                        const uint32_t *labels);

/**
 * Lets each element go only to those with the same label, replacing any
 * earlier blocks. The n labels may be any values, and are copied. Two-sided
 * rules also need derange_rules_set_target_blocks.
 */
derange_status derange_rules_set_blocks(struct derange_rules *rules,
                                        const uint32_t *labels);

/**
 * Gives each target of two-sided rules the label of its group. No element goes
 * to a target of its own group. There is one label for each target, and they
 * are copied. The call fails if the rules are not two-sided.
 */
derange_status derange_rules_set_target_groups(struct derange_rules *rules,
                                               const uint32_t *labels);

/**
 * Gives each target of two-sided rules the label of its block. An element goes
 * only to targets of its own block. There is one label for each target, and
 * they are copied. The call fails if the rules are not two-sided.
 */
derange_status derange_rules_set_target_blocks(struct derange_rules *rules,
                                               const uint32_t *labels);

/**
 * Lets target t of two-sided rules receive at most most[t] elements. There is
 * one capacity for each target, and they are copied; NULL sets no limit for any
 * target. The call fails if the rules are not two-sided.
 *
 * Loads then need not be even. They are as even as the rules and the
 * capacities allow: the sum of their squares is least. Costs choose among
 * those solutions.
 */
derange_status derange_rules_set_capacities(struct derange_rules *rules,
                                            const uint32_t *most);

/**
 * Lets target t of two-sided rules receive from least[t] to most[t] elements.
 * Each list has an entry for each target, or is NULL to set no bound on that
 * side. The call fails if the rules are not two-sided, or if a least is above
 * its most.
 *
 * Costs decide first, and the loads are as even as they can be among the
 * cheapest solutions. It replaces derange_rules_set_capacities, and the
 * reverse.
 */
derange_status derange_rules_set_loads(struct derange_rules *rules,
                                       const uint32_t *least,
                                       const uint32_t *most);

/**
 * If may_stay is not 0, elements may go to themselves where the other rules
 * allow it; groups never do. With blocks, this gives the shuffle that a
 * permutation test needs. It is for DERANGE_SHAPE_ANY only.
 */
derange_status derange_rules_set_may_stay(struct derange_rules *rules,
                                          int may_stay);

/**
 * A shape is a condition on the cycles of a draw under rules. This one, the
 * default, allows any cycles.
 */
#define DERANGE_SHAPE_ANY 0

/**
 * No two elements go to each other.
 */
#define DERANGE_SHAPE_NO_MUTUAL_PAIRS 1

/**
 * One loop passes through every element. With several images for each element,
 * this asks that all the elements be connected.
 */
#define DERANGE_SHAPE_SINGLE_CYCLE 2

/**
 * Every element goes to the one that goes to it. If n is odd, three elements
 * form a cycle instead. A rule against either direction keeps two elements
 * apart. This shape is for k = 1 only.
 */
#define DERANGE_SHAPE_PAIRS 3

/**
 * Sets the condition on the cycles, which is one of the DERANGE_SHAPE_
 * constants.
 */
derange_status derange_rules_set_shape(struct derange_rules *rules,
                                       uint32_t shape);

/**
 * Sets the work allowed to one exact draw, or to the search for a shape, in
 * steps of a few nanoseconds. The default is 10^9 + 10^4 n. At most 20 elements
 * with one image each always get at least the default.
 */
derange_status derange_rules_set_budget(struct derange_rules *rules,
                                        uint64_t steps);

/**
 * Lets you stop long work, at a deadline or on a signal. Planning and drawing
 * under these rules call stop(ctx) on the calling thread, about every 10 ms of
 * work; one sort of a million elements or pairs can take longer. If stop
 * returns other than 0, the call fails with DERANGE_ERROR_INTERRUPTED and
 * leaves its outputs untouched. A short call may end without asking. stop never
 * changes a result, and NULL removes it.
 *
 * A plan keeps the interrupt that its rules had, so ctx must outlive the plan.
 * An interrupted plan can be drawn from again. Threads that share rules or a
 * plan call stop at the same time. It should be quick, and must not throw,
 * longjmp, or use the generator, the rules or the plan of the current call.
 */
derange_status derange_rules_set_interrupt(struct derange_rules *rules,
                                           int (*stop)(void *ctx),
                                           void *ctx);

/**
 * Frees rules. NULL is allowed.
 */
void derange_rules_free(struct derange_rules *rules);

/* =============================================================================
 * 7. Draw under rules, with a plan
 * =============================================================================
 *
 * State the rules with derange_rules_new, make a plan from them once, and draw
 * from it as often as you like. If the rules are impossible,
 * derange_rules_conflict tells why.
 *
 * Example: Each of three talks gets two of four reviewers, and reviewer 0 may
 * not judge talk 0.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         derange_rules *rules = NULL;
 *         derange_plan *plan = NULL;
 *         uint32_t to[3 * 2];
 *         int failed = derange_rules_new_two_sided(3, 4, &rules) ||
 *                      derange_rules_forbid(rules, 0, 0) ||
 *                      derange_plan_new(rules, 2, &plan) ||
 *                      derange_rng_new(2026, 0, &rng) ||
 *                      derange_plan_draw(rng, plan, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 3; i++)
 *             printf("talk %d: %u and %u\n", i, to[2 * i], to[2 * i + 1]);
 *         derange_plan_free(plan);
 *         derange_rules_free(rules);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     talk 0: 1 and 3
 *     talk 1: 0 and 1
 *     talk 2: 0 and 2
 */

/**
 * A plan holds what is needed to draw under one set of rules. Any number of
 * threads may draw from it at once, each with its own generator, and each gets
 * what it would get alone.
 */
typedef struct derange_plan derange_plan;

/**
 * Makes a plan that gives each element k different images. Unless the rules
 * are two-sided, each element is also the image of k others. A solution is an
 * assignment that keeps every rule and has the least total cost. The plan
 * keeps no reference to the rules, so you may change or free them afterwards.
 *
 * The call usually takes time close to linear in n * k and the number of
 * rules, plus a fraction of a second for tight rules. A shape that is hard to
 * find can take seconds. Thousands of different costs can take quadratic time,
 * whatever the budget: to stop at a deadline, use derange_rules_set_interrupt.
 *
 * A plan takes memory in proportion to n * k and the rules, and at most 1 GB
 * more. k is from 1 to 1,000, n * k and the number of targets are at most
 * 10,000,000, and the rules may name at most 100,000,000 pairs.
 *
 * The call fails with DERANGE_ERROR_IMPOSSIBLE if it proves that there is no
 * solution; derange_rules_conflict then gives the elements at fault. With
 * DERANGE_SHAPE_ANY and DERANGE_SHAPE_PAIRS it always finds out whether there
 * is one. With the other two shapes it has to search, and it fails with
 * DERANGE_ERROR_GAVE_UP if the budget runs out first. That is final: the same
 * rules and budget give up every time.
 *
 * It fails with DERANGE_ERROR_INVALID_ARGUMENT for a combination that has no
 * meaning: pairs with k above 1, a shape with two-sided rules or with elements
 * that may stay, or labels on only one of two sides.
 */
derange_status derange_plan_new(const struct derange_rules *rules,
                                size_t k,
                                struct derange_plan **out);

/**
 * Writes a solution that is exactly uniform among all of the plan's solutions.
 * out needs room for n * k entries. The images of element i start at
 * out[i * k], in ascending order. The result depends only on the plan and the
 * generator's state, and not on what the plan has drawn before.
 *
 * The call fails with DERANGE_ERROR_GAVE_UP if it cannot finish within the
 * budget that the rules had. Giving up biases nothing, but it may be final.
 * Call it again only if derange_plan_can_draw says that it can succeed, and
 * otherwise call derange_plan_approx_draw, which does not give up.
 */
derange_status derange_plan_draw(struct derange_rng *rng,
                                 struct derange_plan *plan,
                                 uint32_t *out);

/**
 * Sets *answer to 0 if no exact method fits the budget, so that calling
 * derange_plan_draw again is no use. It sets *answer to 1 if a trial draw has
 * succeeded within the budget. A plan always gives the same answer.
 *
 * The first call prepares what the first draw would and makes a trial draw,
 * which can take seconds under hard rules. Later calls answer at once.
 */
derange_status derange_plan_can_draw(struct derange_plan *plan, int *answer);

/**
 * Writes a draw as derange_plan_draw does, but it MAY BE ONLY APPROXIMATELY
 * UNIFORM. It draws exactly where that is quick, and otherwise runs a Markov
 * chain whose length it chooses. *exact becomes 1 if the draw was exact, and 0
 * if it was not. exact may be NULL.
 *
 * The call ignores the budget and never gives up, and the result always keeps
 * every rule. Its total cost is the least possible with DERANGE_SHAPE_ANY, and
 * for an even number in pairs. Otherwise it is the least that was found.
 *
 * Each draw starts afresh from a random numbering, so elements that the rules
 * cannot tell apart are treated exactly alike. No mixing time is proved for the
 * chain.
 */
derange_status derange_plan_approx_draw(struct derange_rng *rng,
                                        struct derange_plan *plan,
                                        uint32_t *out,
                                        int *exact);

/**
 * Frees a plan. NULL is allowed.
 */
void derange_plan_free(struct derange_plan *plan);

/* =============================================================================
 * 8. Find out why rules are impossible
 * =============================================================================
 *
 * When derange_plan_new fails with DERANGE_ERROR_IMPOSSIBLE,
 * derange_last_error says why in words. derange_rules_conflict gives the
 * elements at fault as two lists, `from` and `to`, and a DERANGE_CONFLICT_
 * constant that says what they mean.
 *
 * Example: Ada and Bo may each go only to Cy.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const char *name[] = {"Ada", "Bo", "Cy", "Di"};
 *         derange_rules *rules = NULL;
 *         uint32_t kind, from[4], to[4];
 *         size_t froms, tos;
 *         int failed = derange_rules_new(4, &rules) ||
 *                      derange_rules_allow(rules, 0, 2) ||
 *                      derange_rules_allow(rules, 1, 2) ||
 *                      derange_rules_conflict(rules, 1, &kind, from, &froms,
 *                                             to, &tos);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         else if (kind == DERANGE_CONFLICT_TOO_FEW_PLACES) {
 *             for (size_t i = 0; i < froms; i++)
 *                 printf("%s needs a place\n", name[from[i]]);
 *             for (size_t i = 0; i < tos; i++)
 *                 printf("%s is open to them\n", name[to[i]]);
 *         }
 *         derange_rules_free(rules);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     Ada needs a place
 *     Bo needs a place
 *     Cy is open to them
 */

/**
 * The rules have a solution.
 */
#define DERANGE_CONFLICT_NONE 0

/**
 * The elements in `from` can only go to those in `to`, which are too few. `to`
 * may be empty.
 */
#define DERANGE_CONFLICT_TOO_FEW_PLACES 1

/**
 * Only the elements in `from` may go to those in `to`, and they are too few.
 * `from` may be empty.
 */
#define DERANGE_CONFLICT_TOO_FEW_TAKERS 2

/**
 * Some required pairs break another rule, or there are too many of them. They
 * start at the elements in `from`, and end at those in `to`.
 */
#define DERANGE_CONFLICT_REQUIRED 3

/**
 * The elements in `from` cannot have the shape. With DERANGE_SHAPE_PAIRS, `to`
 * has their only other partners. With DERANGE_SHAPE_SINGLE_CYCLE, it may have
 * elements that the loop would have to pass through more than once.
 */
#define DERANGE_CONFLICT_SHAPE 4

/**
 * Tells why derange_plan_new finds these rules impossible for this k, so that
 * you can name the elements at fault. *kind becomes one of the
 * DERANGE_CONFLICT_ constants, which says what the two lists mean. The lists
 * are in ascending order, and *from_count and *to_count become their lengths.
 * `from` needs room for n entries. So does `to`, unless the rules are
 * two-sided: then it needs room for the number of targets.
 *
 * If there is a solution, *kind becomes DERANGE_CONFLICT_NONE and both counts
 * become 0. The call takes as long as derange_plan_new. It succeeds when the
 * rules are impossible, and otherwise fails whenever that function would.
 */
derange_status derange_rules_conflict(const struct derange_rules *rules,
                                      size_t k,
                                      uint32_t *kind,
                                      uint32_t *from,
                                      size_t *from_count,
                                      uint32_t *to,
                                      size_t *to_count);

/* =============================================================================
 * 9. Choose the cycles or the fixed points
 * =============================================================================
 *
 * These functions draw among the permutations that have a given number of
 * cycles, given lengths of cycles, or a given number of fixed points. For one
 * cycle through every element, use derange_cyclic.
 *
 * Example: Six players form three random pairs, which are cycles of length 2.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const uint32_t lengths[3] = {2, 2, 2};
 *         derange_rng *rng = NULL;
 *         uint32_t to[6];
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_with_cycle_type(rng, 6, 3, lengths, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (uint32_t i = 0; !failed && i < 6; i++)
 *             if (i < to[i])
 *                 printf("%u plays %u\n", i, to[i]);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     0 plays 2
 *     1 plays 4
 *     3 plays 5
 */

/**
 * Writes an exactly uniform permutation with exactly `cycles` cycles, none
 * shorter than min_length. For derangements, min_length is 2; it must be
 * positive. It takes O(n) memory, and expected time close to linear.
 *
 * n < cycles * min_length fails with DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_with_cycles(struct derange_rng *rng,
                                   size_t n,
                                   size_t cycles,
                                   size_t min_length,
                                   uint32_t *out);

/**
 * Writes an exactly uniform permutation whose cycles have the positive
 * lengths[0..cycles), in any order. They must add up to n. With all of them 2,
 * it is a random pairing. It takes O(n) time and memory.
 */
derange_status derange_with_cycle_type(struct derange_rng *rng,
                                       size_t n,
                                       size_t cycles,
                                       const uint32_t *lengths,
                                       uint32_t *out);

/**
 * Writes an exactly uniform permutation with any number of cycles, none shorter
 * than the positive min_length. It takes O(n) expected time and memory.
 *
 * 0 < n < min_length fails with DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_with_min_length(struct derange_rng *rng,
                                       size_t n,
                                       size_t min_length,
                                       uint32_t *out);

/**
 * Writes an exactly uniform permutation with exactly k fixed points. It takes
 * O(n) expected time and memory.
 *
 * k = n - 1 and k > n fail with DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_with_fixed_points(struct derange_rng *rng,
                                         size_t n,
                                         size_t k,
                                         uint32_t *out);

/* =============================================================================
 * 10. Draw many at once, or use several threads
 * =============================================================================
 *
 * derange_batch is for many derangements. It is the only function that starts
 * threads, and their number never changes a result.
 *
 * Example: One call draws three derangements of five elements.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         uint32_t to[3 * 5];
 *         int failed = derange_batch(2026, 0, 3, 5, 0, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 3 * 5; i++)
 *             printf("%u%c", to[i], i % 5 < 4 ? ' ' : '\n');
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     1 2 0 4 3
 *     2 3 1 4 0
 *     4 2 1 0 3
 */

/**
 * Writes `rows` independent and exactly uniform derangements of n, one after
 * another, so out needs room for rows * n entries. The rows are numbered from
 * first_row, and each depends only on seed, n and its number; so any split of
 * the rows, and any number of threads, gives the same bytes. Up to n = 128, or
 * 256 with AVX2, rows are drawn side by side, which is the fastest way.
 *
 * The call uses up to `threads` threads, where 0 means one for each available
 * core. Small jobs start none, and a thread that cannot start only costs speed.
 * No row number may pass UINT64_MAX.
 */
derange_status derange_batch(uint64_t seed,
                             uint64_t first_row,
                             size_t rows,
                             size_t n,
                             uint32_t threads,
                             uint32_t *out);

/**
 * Calls derange_array, on this thread, and ignores `threads`. One array's swaps
 * wait on memory, so more threads would not make them faster.
 */
derange_status derange_array_parallel(struct derange_rng *rng,
                                      void *base,
                                      size_t n,
                                      size_t size,
                                      uint32_t threads);

/* =============================================================================
 * 11. Use a derangement that is too large to store
 * =============================================================================
 *
 * Make a lazy derangement once, and then ask for the images of the elements
 * that you need. Above 100,000 elements it is only approximately uniform.
 * Where the result fits in memory, derange_random is exact.
 *
 * Example: One of a trillion elements goes to its image, and back.
 *
 *     #include <derange.h>
 *     #include <inttypes.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         derange_lazy *lazy = NULL;
 *         uint64_t element = 42, image, back;
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_approx_lazy_new(rng, 1000000000000, &lazy) ||
 *                      derange_lazy_images(lazy, 1, &element, &image) ||
 *                      derange_lazy_preimages(lazy, 1, &image, &back);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         else
 *             printf("%" PRIu64 " comes from %" PRIu64 "\n", image, back);
 *         derange_lazy_free(lazy);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     461569482751 comes from 42
 */

/**
 * A lazy derangement finds each image when it is asked for, and so can be far
 * larger than memory. It never changes, so many threads may use it at once.
 */
typedef struct derange_lazy derange_lazy;

/**
 * Makes a lazy derangement of 0, ..., n - 1, which is ONLY APPROXIMATELY
 * UNIFORM. It is always a derangement, and the lengths of its cycles have
 * exactly the right distribution. But a short key chooses the rest, so only
 * some derangements can come out. Do not use it for secrets: someone who sees
 * a few images may be able to work out the others.
 *
 * Generators with the same seed and stream give the same derangement on every
 * machine. It takes about 3 KB, and keeps no reference to the generator. Up to
 * n = 100,000 it stores what derange_random would give instead, which is
 * exactly uniform and takes 8 bytes an element.
 *
 * n = 1 fails with DERANGE_ERROR_IMPOSSIBLE.
 *
 * The key drives a Feistel network of Black and Rogaway (2002).
 */
derange_status derange_approx_lazy_new(struct derange_rng *rng,
                                       uint64_t n,
                                       struct derange_lazy **out);

/**
 * Sets out[i] to the image of elements[i], for each i below count. The elements
 * may come in any order, and the two arrays may be the same, or overlap. Each
 * takes constant time, and much less if a call has hundreds of them.
 *
 * If an element is n or more, the call fails with
 * DERANGE_ERROR_INVALID_ARGUMENT and writes nothing.
 */
derange_status derange_lazy_images(const struct derange_lazy *lazy,
                                   size_t count,
                                   const uint64_t *elements,
                                   uint64_t *out);

/**
 * Works as derange_lazy_images does, but out[i] becomes the element that goes
 * to elements[i].
 */
derange_status derange_lazy_preimages(const struct derange_lazy *lazy,
                                      size_t count,
                                      const uint64_t *elements,
                                      uint64_t *out);

/**
 * Frees a lazy derangement. NULL is allowed.
 */
void derange_lazy_free(struct derange_lazy *lazy);

/* =============================================================================
 * 12. Copy, save or restore a generator
 * =============================================================================
 *
 * A long job can save a generator from derange_rng_new with its checkpoint,
 * and carry on later with the same draws.
 *
 * Example: The restored generator draws what the first one does.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL, *restored = NULL;
 *         unsigned char bytes[DERANGE_RNG_SAVE_MAX];
 *         size_t size;
 *         uint64_t first, second;
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_rng_save(rng, sizeof bytes, bytes, &size) ||
 *                      derange_rng_restore(size, bytes, &restored) ||
 *                      derange_rng_below(rng, 1000, &first) ||
 *                      derange_rng_below(restored, 1000, &second);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         else
 *             printf("%d and %d\n", (int)first, (int)second);
 *         derange_rng_free(restored);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     711 and 711
 */

/**
 * This many bytes are enough for a saved generator, in every release.
 */
#define DERANGE_RNG_SAVE_MAX 512

/**
 * Makes a copy of a generator, which will give the same words. Only generators
 * from derange_rng_new and their copies can be cloned or saved.
 */
derange_status derange_rng_clone(const struct derange_rng *rng,
                                 struct derange_rng **out);

/**
 * Writes a seeded generator's state to out, which can hold `room` bytes, and
 * stores the number of bytes written in *size. Any machine and any later
 * release can restore them. DERANGE_RNG_SAVE_MAX is always room enough.
 */
derange_status derange_rng_save(const struct derange_rng *rng,
                                size_t room,
                                void *out,
                                size_t *size);

/**
 * Makes a generator from the bytes that derange_rng_save wrote. Bytes that are
 * truncated, corrupt or in a later format fail with
 * DERANGE_ERROR_INVALID_ARGUMENT.
 */
derange_status derange_rng_restore(size_t size,
                                   const void *bytes,
                                   struct derange_rng **out);

/* =============================================================================
 * 13. Check a derangement, or convert it to cycles
 * =============================================================================
 *
 * The library writes a permutation as the array of its images. These functions
 * check such an array, and convert it to and from two ways of listing its
 * cycles.
 *
 * Example: A derangement is checked, and printed as its cycles.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const uint32_t perm[5] = {3, 4, 0, 2, 1};
 *         uint32_t order[5], lengths[5], *next = order;
 *         size_t cycles;
 *         int failed = derange_check(5, perm) ||
 *                      derange_to_cycles(5, perm, order, lengths, &cycles);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (size_t c = 0; !failed && c < cycles; c++)
 *             for (uint32_t left = lengths[c]; left > 0; left--)
 *                 printf("%u%c", *next++, left > 1 ? ' ' : '\n');
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     0 3 2
 *     1 4
 */

/**
 * Returns DERANGE_OK if perm[0..n) is a derangement. Otherwise it fails with
 * DERANGE_ERROR_INVALID_ARGUMENT, and derange_last_error names an entry that is
 * out of range, repeated or a fixed point. It takes O(n) time and n bits.
 */
derange_status derange_check(size_t n, const uint32_t *perm);

/**
 * Writes the standard representation of any permutation (Mikawa and Tanaka
 * 2017): its cycles, each ending with its least element, in order of those
 * elements. out may be perm. It takes O(n) time and memory.
 */
derange_status derange_to_standard(size_t n,
                                   const uint32_t *perm,
                                   uint32_t *out);

/**
 * Turns a standard representation back into a permutation, and so undoes
 * derange_to_standard. out may be the same array as standard.
 */
derange_status derange_from_standard(size_t n,
                                     const uint32_t *standard,
                                     uint32_t *out);

/**
 * Lists the cycles of any permutation, each from its least element, in order of
 * those. elements[0..n) receives them end to end, *cycles their number, and
 * lengths, which needs room for n, their lengths. elements may be perm. It
 * takes O(n) time and memory.
 */
derange_status derange_to_cycles(size_t n,
                                 const uint32_t *perm,
                                 uint32_t *elements,
                                 uint32_t *lengths,
                                 size_t *cycles);

/**
 * Turns a list of cycles back into a permutation, and so undoes
 * derange_to_cycles. The cycles may be rotated and ordered in any way; their
 * lengths must be positive and add up to n. out may be elements.
 */
derange_status derange_from_cycles(size_t n,
                                   const uint32_t *elements,
                                   size_t cycles,
                                   const uint32_t *lengths,
                                   uint32_t *out);

/* =============================================================================
 * 14. Count derangements and other permutations
 * =============================================================================
 *
 * Counts are exact, and soon outgrow every integer type. So each is stored in
 * *decimal as a string of digits, which you free with derange_string_free.
 *
 * Example: This counts the derangements of 30 elements.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         char *count = NULL;
 *         int failed = derange_count(30, &count);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         else
 *             puts(count);
 *         derange_string_free(count);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     97581073836835777732377428235481
 */

/**
 * Stores !n, the number of derangements of n elements, as a decimal string.
 * Free it with derange_string_free, as you must every count and rank. n is at
 * most 1,000,000.
 */
derange_status derange_count(size_t n, char **decimal);

/**
 * Counts the permutations with exactly `cycles` cycles, none shorter than
 * min_length. These are the associated Stirling numbers. If there is no such
 * permutation, the count is "0". min_length must be positive, and n is at most
 * 10,000.
 */
derange_status derange_count_cycles(size_t n,
                                    size_t cycles,
                                    size_t min_length,
                                    char **decimal);

/**
 * Counts the permutations with exactly k fixed points. n is at most 1,000,000.
 */
derange_status derange_count_fixed_points(size_t n, size_t k, char **decimal);

/**
 * Counts the permutations whose cycles have the positive lengths[0..cycles), in
 * any order. The lengths add up to at most 1,000,000.
 */
derange_status derange_count_cycle_type(size_t cycles,
                                        const uint32_t *lengths,
                                        char **decimal);

/**
 * Counts the permutations that derange_grouped draws from. n is at most 2,000.
 */
derange_status derange_count_grouped(size_t n,
                                     const uint32_t *labels,
                                     char **decimal);

/**
 * Frees a count or a rank that the library returned. NULL is allowed.
 */
void derange_string_free(char *text);

/* =============================================================================
 * 15. List every derangement, or find one by its rank
 * =============================================================================
 *
 * These functions put the derangements of n elements in lexicographic order,
 * as a dictionary would. A derangement's rank is its position in that order,
 * from 0. Ranks are decimal strings, and are below the count that
 * derange_count gives, which is written !n.
 *
 * Example: This lists the derangements of three elements.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_enumerator *all = NULL;
 *         const uint32_t *to;
 *         int failed = derange_enumerator_new(3, &all);
 *         while (!failed) {
 *             failed = derange_enumerator_next(all, &to);
 *             if (failed || to == NULL)
 *                 break;
 *             printf("%u %u %u\n", to[0], to[1], to[2]);
 *         }
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         derange_enumerator_free(all);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     1 2 0
 *     2 0 1
 */

/**
 * An enumerator visits the derangements of n in lexicographic order. It owns
 * its array, and so saves the check that derange_next makes on every step. One
 * thread may use it at a time.
 */
typedef struct derange_enumerator derange_enumerator;

/**
 * Makes an enumerator that starts from the first derangement of n.
 *
 * n = 1 fails with DERANGE_ERROR_IMPOSSIBLE.
 */
derange_status derange_enumerator_new(size_t n,
                                      struct derange_enumerator **out);

/**
 * Makes an enumerator that starts from the derangement with this rank, so that
 * workers can take a range each. It has the cost and the limits of
 * derange_unrank.
 */
derange_status derange_enumerator_new_from_rank(size_t n,
                                                const char *rank,
                                                struct derange_enumerator **out);

/**
 * Points *out at the n entries of the next derangement; the first call gives
 * the one that the enumerator starts from. After the last, this and every later
 * call set *out to NULL. It takes constant amortised time.
 *
 * The entries belong to the enumerator: do not change or free them. They are
 * valid until the next call with it.
 */
derange_status derange_enumerator_next(struct derange_enumerator *enumerator,
                                       const uint32_t **out);

/**
 * Frees an enumerator. NULL is allowed.
 */
void derange_enumerator_free(struct derange_enumerator *enumerator);

/**
 * Writes the derangement that has this rank: its position in lexicographic
 * order, counting from 0. The rank has only decimal digits, and is below !n. n
 * is at most 100,000. It takes O(n) steps on big integers.
 */
derange_status derange_unrank(size_t n, const char *rank, uint32_t *out);

/**
 * Stores the rank of a derangement as a decimal string, and so undoes
 * derange_unrank. Free it with derange_string_free.
 */
derange_status derange_rank(size_t n, const uint32_t *perm, char **rank);

/**
 * Writes the first derangement in lexicographic order. To start from another,
 * and so split the work, use derange_unrank.
 */
derange_status derange_first(size_t n, uint32_t *out);

/**
 * Steps perm to the next derangement and sets *more to 1; after the last, it
 * returns to the first and sets *more to 0.
 *
 * It takes constant amortised time. To do so, above 64 elements it checks only
 * the entries that it reads, and only for being out of range or fixed. To visit
 * many derangements, a derange_enumerator is faster.
 */
derange_status derange_next(size_t n, uint32_t *perm, int *more);

/* =============================================================================
 * 16. Pick k different numbers out of n
 * =============================================================================
 *
 * These functions sample without replacement. Their time and memory depend on
 * k, so n can be as large as UINT64_MAX.
 *
 * Example: A lottery draws six of the numbers from 1 to 49.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         uint64_t ball[6];
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_ksubset(rng, 49, 6, ball);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 6; i++)
 *             printf("%d%c", (int)ball[i] + 1, i < 5 ? ' ' : '\n');
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     11 20 26 35 44 49
 */

/**
 * Writes k different numbers below n to out[0..k), exactly uniform over all
 * such sequences (Latif 2004). It takes O(k) expected time and O(k) memory.
 *
 * k must not be more than n, or UINT32_MAX.
 */
derange_status derange_kpermutation(struct derange_rng *rng,
                                    uint64_t n,
                                    size_t k,
                                    uint64_t *out);

/**
 * Writes an exactly uniform set of k numbers below n, in ascending order. It
 * has the costs and the limits of derange_kpermutation.
 */
derange_status derange_ksubset(struct derange_rng *rng,
                               uint64_t n,
                               size_t k,
                               uint64_t *out);

/* =============================================================================
 * 17. Draw straight from rules
 * =============================================================================
 *
 * Each of these functions makes a plan and draws from it. The rules keep that
 * plan until they change, so later calls reuse it.
 *
 * Example: Element 0 does not go to element 1.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_rng *rng = NULL;
 *         derange_rules *rules = NULL;
 *         uint32_t to[5];
 *         int failed = derange_rules_new(5, &rules) ||
 *                      derange_rules_forbid(rules, 0, 1) ||
 *                      derange_rng_new(2026, 0, &rng) ||
 *                      derange_constrained(rng, rules, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 5; i++)
 *             printf("%u%c", to[i], i < 4 ? ' ' : '\n');
 *         derange_rules_free(rules);
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     4 3 0 1 2
 */

/**
 * Works as derange_k_each does with k = 1. out needs room for n entries.
 */
derange_status derange_constrained(struct derange_rng *rng,
                                   const struct derange_rules *rules,
                                   uint32_t *out);

/**
 * Gives each element k different images, exactly uniformly. It writes what
 * derange_plan_draw would, from derange_plan_new(rules, k), and fails when
 * either would. out needs room for n * k entries.
 */
derange_status derange_k_each(struct derange_rng *rng,
                              const struct derange_rules *rules,
                              size_t k,
                              uint32_t *out);

/**
 * Draws as derange_plan_approx_draw does, so it MAY BE ONLY APPROXIMATELY
 * UNIFORM. If it runs a Markov chain, that makes at least `moves` moves. With
 * 0, the plan chooses the number. moves is at most 2^40.
 */
derange_status derange_approx_k_each(struct derange_rng *rng,
                                     const struct derange_rules *rules,
                                     size_t k,
                                     uint64_t moves,
                                     uint32_t *out);

/**
 * Tells why the elements cannot each get one image, leaving the shape aside.
 * The *element_count elements written to `elements` can only go to the
 * *image_count written to `images`, which are fewer. Both arrays need room for
 * n entries. Both counts become 0 if there is no such obstacle.
 *
 * It refuses two-sided rules and required pairs with
 * DERANGE_ERROR_INVALID_ARGUMENT. derange_rules_conflict covers every kind of
 * rule, and often finds a smaller set.
 */
derange_status derange_rules_obstacle(const struct derange_rules *rules,
                                      uint32_t *elements,
                                      size_t *element_count,
                                      uint32_t *images,
                                      size_t *image_count);

/* =============================================================================
 * 18. Check the library's version
 * =============================================================================
 *
 * A program may run with a later shared library than the one whose header it
 * was compiled with. Every release runs the programs that were compiled
 * with an earlier one.
 *
 * Example: This compares the library with the header.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *     #include <string.h>
 *
 *     int main(void) {
 *         if (strcmp(derange_version(), DERANGE_VERSION) == 0)
 *             puts("The library matches the header.");
 *         else
 *             printf("The library is %s.\n", derange_version());
 *         return 0;
 *     }
 *
 * It prints:
 *
 *     The library matches the header.
 */

/**
 * This is the version of the header, as a string and as three numbers.
 */
#define DERANGE_VERSION "2.0.0"
#define DERANGE_VERSION_MAJOR 2
#define DERANGE_VERSION_MINOR 0
#define DERANGE_VERSION_PATCH 0

/**
 * Returns the version of the library in use, as "major.minor.patch".
 */
const char *derange_version(void);

/* =============================================================================
 * 19. For teaching and comparison: rank by the number of cycles
 * =============================================================================
 *
 * Phetmak and Fakcharoenphol (2023) order the permutations that have a given
 * number of cycles. A rank is a position in that order, from 0, as a decimal
 * string. If you only want a random one, derange_with_cycles is far faster.
 *
 * Example: This finds the derangement of rank 7 among those with six elements
 * and two cycles, and then its rank again.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         derange_ranker *ranker = NULL;
 *         uint32_t to[6];
 *         char *rank = NULL;
 *         int failed = derange_ranker_new(6, 2, 2, &ranker) ||
 *                      derange_ranker_unrank(ranker, "7", to) ||
 *                      derange_ranker_rank(ranker, to, &rank);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         else
 *             printf("%u %u %u %u %u %u has rank %s\n", to[0], to[1], to[2],
 *                    to[3], to[4], to[5], rank);
 *         derange_string_free(rank);
 *         derange_ranker_free(ranker);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     3 2 5 4 0 1 has rank 7
 */

/**
 * A ranker numbers the permutations that have a given number of cycles and a
 * given least length of cycle. It keeps the tables that it computes. If there
 * is no memory for a table, the call fails and frees them all; the ranker still
 * works. One thread may use it at a time.
 */
typedef struct derange_ranker derange_ranker;

/**
 * Writes the permutation with this rank among those with exactly `cycles`
 * cycles, none shorter than min_length, in the order of Phetmak and
 * Fakcharoenphol (2023). The rank is decimal digits only, and below
 * derange_count_cycles. n is at most 2,000.
 *
 * Most of the time goes into tables: for more than one call, use a ranker.
 */
derange_status derange_unrank_cycles(size_t n,
                                     size_t cycles,
                                     size_t min_length,
                                     const char *rank,
                                     uint32_t *out);

/**
 * Stores the rank of a permutation as a decimal string, and so undoes
 * derange_unrank_cycles. Free it with derange_string_free.
 */
derange_status derange_rank_cycles(size_t n,
                                   size_t cycles,
                                   size_t min_length,
                                   const uint32_t *perm,
                                   char **rank);

/**
 * Makes a ranker for the permutations of n with exactly `cycles` cycles, none
 * shorter than min_length. n is at most 2,000.
 */
derange_status derange_ranker_new(size_t n,
                                  size_t cycles,
                                  size_t min_length,
                                  struct derange_ranker **out);

/**
 * A ranker uses binary search, which is Algorithm 6 of Phetmak and
 * Fakcharoenphol (2023). This is the default.
 */
#define DERANGE_SEARCH_BINARY 0

/**
 * A ranker uses their slower Algorithm 4, which takes O(n^3) time.
 */
#define DERANGE_SEARCH_LINEAR 1

/**
 * Chooses how the ranker searches, by a DERANGE_SEARCH_ constant. This changes
 * only the speed.
 */
derange_status derange_ranker_set_search(struct derange_ranker *ranker,
                                         uint32_t search);

/**
 * Does what derange_unrank_cycles does, but reuses the ranker's tables.
 */
derange_status derange_ranker_unrank(struct derange_ranker *ranker,
                                     const char *rank,
                                     uint32_t *out);

/**
 * Does what derange_rank_cycles does, but reuses the ranker's tables.
 */
derange_status derange_ranker_rank(struct derange_ranker *ranker,
                                   const uint32_t *perm,
                                   char **rank);

/**
 * Draws a uniform rank and writes its permutation, as Phetmak and
 * Fakcharoenphol (2023) do. derange_with_cycles has the same distribution and
 * is far faster.
 */
derange_status derange_ranker_random(struct derange_rng *rng,
                                     struct derange_ranker *ranker,
                                     uint32_t *out);

/**
 * Frees a ranker. NULL is allowed.
 */
void derange_ranker_free(struct derange_ranker *ranker);

/* =============================================================================
 * 20. For teaching and comparison: the samplers of the papers
 * =============================================================================
 *
 * These functions are for studying and comparing published algorithms. For any
 * other use, call derange_random, which is exactly uniform and faster.
 *
 * Example: This draws by the algorithm of Mikawa and Tanaka.
 *
 *     #include <derange.h>
 *     #include <stdio.h>
 *
 *     int main(void) {
 *         const uint32_t algorithm = DERANGE_ALGORITHM_MIKAWA_TANAKA;
 *         derange_rng *rng = NULL;
 *         uint32_t to[5];
 *         int failed = derange_rng_new(2026, 0, &rng) ||
 *                      derange_random_with(rng, algorithm, 5, to);
 *         if (failed)
 *             fprintf(stderr, "%s\n", derange_last_error());
 *         for (int i = 0; !failed && i < 5; i++)
 *             printf("%u%c", to[i], i < 4 ? ' ' : '\n');
 *         derange_rng_free(rng);
 *         return failed;
 *     }
 *
 * It prints:
 *
 *     2 3 4 0 1
 */

/**
 * This is the fastest algorithm, which derange_random uses.
 */
#define DERANGE_ALGORITHM_DEFAULT 0

/**
 * This is the algorithm of Mikawa and Tanaka (2017). Its random choices are
 * made in a way that needs no big integers.
 */
#define DERANGE_ALGORITHM_MIKAWA_TANAKA 1

/**
 * This is Mikawa and Tanaka's variant, which does not go through cycle
 * notation.
 */
#define DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT 2

/**
 * This is the algorithm of Martinez, Panholzer and Prodinger (2008), with exact
 * probabilities in place of floating point.
 */
#define DERANGE_ALGORITHM_MPP 3

/**
 * This shuffles, and starts again as soon as an element stays in place.
 */
#define DERANGE_ALGORITHM_REJECTION 4

/**
 * This is the algorithm of Mikawa and Tanaka (2017) as they print it, with
 * counts of derangements as big integers. It takes O(n^2 log n) time, and n is
 * at most 100,000.
 */
#define DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED 5

/**
 * Writes a derangement as derange_random does, by the algorithm that a
 * DERANGE_ALGORITHM_ constant names. All of them are exactly uniform and take
 * O(n) memory. All but MIKAWA_TANAKA_PRINTED take O(n) expected time.
 */
derange_status derange_random_with(struct derange_rng *rng,
                                   uint32_t algorithm,
                                   size_t n,
                                   uint32_t *out);

/**
 * Draws as derange_random_with does, but writes the standard representation
 * (see derange_to_standard), which Mikawa and Tanaka's algorithm makes
 * directly.
 */
derange_status derange_random_standard(struct derange_rng *rng,
                                       uint32_t algorithm,
                                       size_t n,
                                       uint32_t *out);

/**
 * Makes one attempt at a derangement by sequential importance sampling
 * (Mendonca 2020). It is NOT UNIFORM: at small n the likeliest result is n - 1
 * times as likely as the rarest. It takes O(n) time and memory.
 *
 * About one call in n fails with DERANGE_ERROR_ATTEMPT_FAILED.
 */
derange_status derange_approx_sis(struct derange_rng *rng,
                                  size_t n,
                                  uint32_t *out);

/**
 * Draws as derange_approx_sis does, and also stores the importance weight
 * 1 / (n! p), where p is the chance that an attempt gives this result.
 * Weighting draws by it removes their bias. Counting a failed attempt as 0, its
 * mean is !n / n!, the share of permutations that are derangements.
 */
derange_status derange_approx_sis_weighted(struct derange_rng *rng,
                                           size_t n,
                                           uint32_t *out,
                                           double *weight);

/**
 * Writes a derangement that is ONLY APPROXIMATELY UNIFORM (Mendonca 2020). It
 * starts from the cycle i -> i + 1, and tries a random swap `attempts` times,
 * leaving out any swap that would make a fixed point. n (ln n + 7) attempts
 * are advisable. After 2n, about 2% of the positions have never been picked.
 *
 * n = 3 is refused, because no swap is possible there. attempts is at most
 * 2^40.
 */
derange_status derange_approx_transpositions(struct derange_rng *rng,
                                             size_t n,
                                             uint64_t attempts,
                                             uint32_t *out);

#ifdef __cplusplus
}
#endif

#endif /* DERANGE_H */
