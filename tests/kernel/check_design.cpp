#include "checks.hpp"
#include "design/hunt.hpp"

using namespace hqc;

void check_design() {
  const Team team(1, 0);
  const Ring prime{31, 1, {}, {}};
  const Catch tanner = hunt(prime, {1, 5, 25}, {1, 2, 4, 8, 16}, {5, 8, 20, 0}, 1e9, 0, team);
  EXPECT(tanner.dimension == 64 && tanner.word.size() >= 20);
  EXPECT(hunt(prime, {0, 1, 3}, {0}, {5, 8, 14, 0}, 1e10, 0, team).slopes.size() == 5);
  // Girth 10 with three points and four slopes needs 37 elements.
  EXPECT(hunt(prime, {0, 1, 6}, {0, 1}, {4, 10, 0, 0}, 1e10, 0, team).exhausted);
  EXPECT(hunt({91, 1, {}, {}}, {0, 1, 10}, {0, 1}, {6, 10, 0, 0}, 1e10, 0, team).slopes.size() ==
         6);
}
