// Turns the words that a search has collected, one or more per orbit, into a count by weight.

#include "distance/searches.hpp"

namespace hqc {

std::vector<std::int64_t> count_orbits(const Code& code, Team& team) {
  std::vector<std::int64_t> counts(team.limit() + 1);
  counts[0] = 1;
  std::set<Indices>& pending = team.words();
  while (!pending.empty()) {
    std::set<Indices> orbit{*pending.begin()};
    std::vector<const Indices*> unexpanded{&*orbit.begin()};
    const std::size_t weight = orbit.begin()->size();
    Indices image(weight);
    while (!unexpanded.empty()) {
      team.poll();
      const Indices& word = *unexpanded.back();
      unexpanded.pop_back();
      pending.erase(word);
      for (const Indices& symmetry : code.symmetries) {
        for (std::size_t i = 0; i < weight; i++) image[i] = symmetry[word[i]];
        std::sort(image.begin(), image.end());
        if (auto [place, is_new] = orbit.insert(image); is_new) unexpanded.push_back(&*place);
      }
      Team::require_room_for(orbit.size(), weight);
    }
    counts[weight] += orbit.size();
  }
  return counts;
}

}  // namespace hqc
