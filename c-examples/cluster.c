/* A randomisation test on MPI: are true pairs more alike than mismatched ones?
 *
 *     mpicc cluster.c $(pkg-config --cflags --libs derange) && mpirun -n 4 ./a.out
 *
 * Each rank takes a range of rows. A row depends only on the seed and its number, and the counts
 * are integers, so the result is the same for any number of ranks. */
#include <derange.h>

#include <inttypes.h>
#include <mpi.h>
#include <stdio.h>

enum { N = 12, CHUNK = 4096 };
static const uint64_t seed = 2026;
static const uint64_t rows = 1000000;
static const int first_score[N] = {12, 15, 9, 20, 17, 11, 14, 8, 19, 13, 16, 10};
static const int second_score[N] = {14, 13, 11, 18, 12, 9, 17, 12, 16, 10, 19, 15};

/* partner is NULL for the true pairs. */
static int agreement(const uint32_t *partner) {
    int sum = 0;
    for (uint32_t i = 0; i < N; i++) {
        sum += first_score[i] * second_score[partner == NULL ? i : partner[i]];
    }
    return sum;
}

int main(int argc, char **argv) {
    int rank = 0;
    int ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    static uint32_t batch[CHUNK * N];
    const uint64_t end = rows * (uint64_t)(rank + 1) / (uint64_t)ranks;
    const int observed = agreement(NULL);
    uint64_t here = 0;
    for (uint64_t row = rows * (uint64_t)rank / (uint64_t)ranks; row < end; row += CHUNK) {
        const size_t count = end - row < CHUNK ? (size_t)(end - row) : CHUNK;
        if (derange_batch(seed, row, count, N, 1, batch) != DERANGE_OK) {
            fprintf(stderr, "%s\n", derange_last_error());
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        for (size_t i = 0; i < count; i++) {
            here += agreement(batch + (i * N)) >= observed;
        }
    }

    uint64_t total = 0;
    MPI_Reduce(&here, &total, 1, MPI_UINT64_T, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) {
        printf("%" PRIu64 " of %" PRIu64 " mismatchings agree as well as the true pairs\n", total,
               rows);
    }
    return MPI_Finalize();
}
