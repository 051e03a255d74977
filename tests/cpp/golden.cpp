// Replays tests/golden.txt from C++.
#include "../c/check.h"

#include <cstdint>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

int main(int argc, char **argv) {
    CHECK(argc == 2);
    std::ifstream file(argv[1]);
    int rows = 0;
    for (std::string line; std::getline(file, line);) {
        std::string name;
        std::uint64_t seed = 0, stream = 0, n = 0, a = 0, b = 0, expected = 0, digest = 0;
        std::istringstream(line) >> name >> seed >> stream >> n >> a >> b >> expected;
        if (name != "random") {
            continue;
        }
        derange_rng *rng = nullptr;
        OK(derange_rng_new(seed, stream, &rng));
        std::vector<std::uint32_t> out(n);
        for (int call = 0; call < 2; call++) {
            OK(derange_random(rng, n, out.data()));
            for (const auto value : out) {
                digest = (digest * 1000003) + value + 1;
            }
        }
        derange_rng_free(rng);
        CHECK(digest == expected);
        rows++;
    }
    CHECK(rows > 0);
}
