#include "design/hunt.hpp"

#include "design/slopes.hpp"
#include "distance/searches.hpp"

namespace hqc {
namespace {

Lists array_checks(const Ring& ring, const Indices& points, const Indices& slopes) {
  const int order = ring.order();
  Lists checks;
  Indices columns(slopes.size()), offsets(slopes.size());
  for (int point : points) {
    for (std::size_t l = 0; l < slopes.size(); l++)
      offsets[l] = ring.minus(0, ring.times(slopes[l], point));
    for (int value = 0; value < order; value++) {
      for (std::size_t l = 0; l < slopes.size(); l++)
        columns[l] = l * order + ring.plus(value, offsets[l]);
      checks.append(columns);
    }
  }
  return checks;
}

int dimension_of(const Code& code, double& time, const Team& team) {
  BitMatrix matrix;
  matrix.make_zero(code.checks.size(), code.length);
  for (int check = 0; check < code.checks.size(); check++)
    for (int column : code.checks[check]) matrix.set(check, column);
  Indices pivots;
  const std::vector<Word> all(matrix.planes(), ~Word{0});
  time -= matrix.rows() * pivot_time(matrix.rows(), matrix.planes());
  return code.length - reduce_rows(matrix, all.data(), pivots, team);
}

// Most candidates fall to a short look, so the looks grow.
Indices light_word(const Code& code, int distance, double& time, std::uint64_t seed,
                   const Team& team) {
  Indices lightest;
  double look = kScreeningTime * code.length;
  for (int stage = 0; stage < 3; stage++, look *= kScreeningGrowth) {
    Team guesser(1, distance - 1);
    guesser.follow(team);
    (code.length <= kLongestWalked ? guess_light_word : guess_by_decoding)(code, look, seed + stage,
                                                                           guesser);
    team.poll();
    time -= look;
    const Indices& word = guesser.word();
    if (!word.empty() && (lightest.empty() || word.size() < lightest.size())) lightest = word;
    if (!lightest.empty() && static_cast<int>(lightest.size()) < distance) break;
  }
  return lightest;
}

}  // namespace

Catch hunt(const Ring& ring, const Indices& points, const Indices& first, const Demands& demands,
           double time, std::uint64_t seed, const Team& team) {
  std::mt19937_64 random(seed);
  SlopeSearch search(ring, points, demands.slopes, demands.girth, team);
  Catch result;
  bool has_lessons = false;
  for (Indices slopes = first; time >= 0;) {
    const bool is_fresh = slopes == first;
    if (!search.complete(slopes, time, random)) {
      result.exhausted = is_fresh && !has_lessons && time >= 0;
      if (is_fresh) break;
      slopes = first;
      continue;
    }
    std::sort(slopes.begin(), slopes.end());
    if (!demands.distance && !demands.dimension) {
      result.slopes = slopes;
      break;
    }
    const Code code(demands.slopes * ring.order(), array_checks(ring, points, slopes), {}, {},
                    team);
    result.dimension = dimension_of(code, time, team);
    Indices guilty = slopes;
    if (result.dimension >= demands.dimension) {
      result.word = light_word(code, demands.distance, time, random() >> 34, team);
      const int weight = static_cast<int>(result.word.size());
      result.heaviest = std::max(result.heaviest, weight);
      if (weight == 0 || weight >= demands.distance) {
        result.slopes = slopes;
        break;
      }
      guilty.clear();
      for (int column : result.word) guilty.push_back(slopes[column / ring.order()]);
    }
    if (static_cast<int>(first.size()) == demands.slopes) break;
    // These slopes cannot stay together. Drop one of them, and keep the rest of the candidate.
    std::sort(guilty.begin(), guilty.end());
    guilty.erase(std::unique(guilty.begin(), guilty.end()), guilty.end());
    slopes.erase(std::find(slopes.begin(), slopes.end(), guilty[random() % guilty.size()]));
    search.forbid(std::move(guilty));
    has_lessons = true;
  }
  result.deepest = search.deepest, result.hits = search.hits;
  return result;
}

}  // namespace hqc
