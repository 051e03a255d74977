#include <derange.hpp>

#include <iostream>

int main() {
    std::vector<int> items{0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    derange::derange(items.begin(), items.end(), derange::rng(1));
    for (const int item : items) {
        std::cout << item << ' ';
    }
    std::cout << '\n';
}
