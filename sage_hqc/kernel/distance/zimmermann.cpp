#include "distance/zimmermann.hpp"

#include <cmath>
#include <random>

#include "distance/searches.hpp"

namespace hqc {

// After the sums of up to t rows of a form of rank r, a word not yet seen has more than
// t - (dimension - r) ones on that form's pivots.
void Forms::choose_depths(int dimension, int limit) {
  depths.assign(ranks.size(), 0);
  int bound = static_cast<int>(std::count(ranks.begin(), ranks.end(), dimension));
  for (int depth = 1; bound <= limit; depth++) {
    if (depth == dimension) {
      depths.assign(ranks.size(), 0);
      depths[0] = dimension;
      return;
    }
    for (std::size_t form = 0; form < ranks.size() && bound <= limit; form++)
      if (depth >= dimension - ranks[form]) {
        depths[form] = depth;
        bound++;
      }
  }
}

double Forms::time(int dimension, int planes) const {
  double total = 0;
  for (int depth : depths) total += Sums::time(dimension, planes, depth);
  return total;
}

void Forms::search(const Indices& columns, Sums& sums) const {
  for (std::size_t form = 0; form < depths.size(); form++)
    sums.search(matrices[form], columns, depths[form]);
}

SmallSearch::Plan SmallSearch::plan(int dimension, int length, int planes, int limit) {
  Forms ideal;
  int left = std::max(length, dimension);
  for (; 2 * left >= dimension && static_cast<int>(ideal.ranks.size()) <= limit; left -= dimension)
    ideal.ranks.push_back(std::min(left, dimension));
  ideal.choose_depths(dimension, limit);
  const double by_forms =
      ideal.time(dimension, planes) +
      ideal.ranks.size() * (kFormTime + dimension * pivot_time(dimension, planes));
  const double by_span = Sums::span_time(dimension, planes);
  return {std::min(by_forms, by_span), by_span <= by_forms};
}

bool SmallSearch::search(const BitMatrix& basis, const Indices& columns, Plan plan,
                         double most_time) {
  if (plan.whole_span) return sums_.search_span(basis, columns), true;
  forms_.build(basis, worker_.limit(), kBytes, worker_);
  if (basis.rows() > kSmallDimension && forms_.time(basis.rows(), basis.planes()) > most_time)
    return false;
  forms_.search(columns, sums_);
  return true;
}

namespace {

struct WholePlan {
  Forms forms;
  Indices columns;
  double time = kNever;
};

// A random order of the columns in which every prefix takes an equal share of each orbit.
Indices balanced_order(const Code& code, std::mt19937_64& random) {
  std::vector<std::pair<double, int>> keyed;
  for (int orbit = 0; orbit < code.orbits.size(); orbit++) {
    Indices members(code.orbits[orbit].begin(), code.orbits[orbit].end());
    for (std::size_t i = 0; i < members.size(); i++) {
      std::swap(members[i], members[i + random() % (members.size() - i)]);
      keyed.emplace_back((i + random() % 65536 / 65536.0) / members.size(), members[i]);
    }
  }
  std::sort(keyed.begin(), keyed.end());
  Indices order;
  for (auto [key, column] : keyed) order.push_back(column);
  return order;
}

// Averaged over the group, a word of weight w has at most w * density ones on an information
// set, where `density` is the largest share that the set takes of an orbit. So one form will do.
int symmetric_depth(const Code& code, const Indices& columns, const Indices& pivots, int limit) {
  std::vector<char> is_pivot(code.length);
  for (int pivot : pivots) is_pivot[columns[pivot]] = true;
  std::int64_t depth = 0;
  for (int orbit = 0; orbit < code.orbits.size(); orbit++) {
    std::int64_t taken = 0;
    for (int column : code.orbits[orbit]) taken += is_pivot[column];
    depth = std::max(depth, limit * taken / code.orbits[orbit].size());
  }
  return static_cast<int>(std::min<std::int64_t>(depth, pivots.size()));
}

WholePlan random_plan(const Code& code, const BitMatrix& generator, bool symmetric,
                      std::mt19937_64& random, const Team& team) {
  WholePlan plan;
  plan.columns = balanced_order(code, random);
  Indices position(code.length);
  for (int i = 0; i < code.length; i++) position[plan.columns[i]] = i;
  BitMatrix moved;
  moved.assign_moved(generator, position, code.length);
  Forms& forms = plan.forms;
  forms.build(moved, team.limit(), symmetric ? 0 : kMemoryBytes / 4, team);
  if (symmetric) forms.depths = {symmetric_depth(code, plan.columns, forms.pivots, team.limit())};
  plan.time = forms.time(generator.rows(), generator.planes());
  return plan;
}

double planning_time(const Code& code, int dimension) {
  return kPlanTime +
         code.length * (kShuffleTime + dimension + pivot_time(dimension, planes_for(code.length)));
}

double time(const Code& code, int dimension, Team& team) {
  if (!code.fits_densely()) return kNever;
  const int planes = planes_for(code.length);
  // Each check that falls wholly into the last set costs that a rank, which is common if H is
  // sparse.
  const double share = std::min(dimension, code.length - dimension) / (1.0 * code.length);
  double lost = 0;
  for (int check = 0; check < code.checks.size(); check++)
    if (const int weight = code.checks[check].size()) lost += std::pow(share, weight);
  const int useful = code.length - static_cast<int>(std::min<double>(lost, dimension));
  double time = SmallSearch::plan(dimension, useful, planes, team.limit()).time;
  if (code.length >= 4 * code.orbits.size()) {
    const std::int64_t depth = std::int64_t{team.limit()} * dimension / code.length;
    time = std::min(time, Sums::time(dimension, planes, std::min<std::int64_t>(depth, dimension)));
  }
  return planning_time(code, dimension) + time;
}

// The ranks of the sets depend on the order of the columns, so a long search tries several.
void run(const Code& code, int dimension, Team& team) {
  const BitMatrix& generator = code.generator(team);
  const bool has_symmetry = code.orbits.size() < code.length;
  const int attempts =
      dense_bytes(dimension, code.length) < kMemoryBytes / kMostPlans ? kMostPlans : 1;
  std::mt19937_64 random;
  WholePlan best;
  for (int attempt = 0; attempt < attempts; attempt++) {
    if (kSearchPerPlanning * attempt * planning_time(code, dimension) > best.time) break;
    WholePlan plan = random_plan(code, generator, has_symmetry && attempt % 2 == 0, random, team);
    if (attempt == 0 || plan.time < best.time) best = std::move(plan);
  }
  team.run(best.time, Sums::kBytes, [&](Worker& worker) {
    Sums sums(worker);
    best.forms.search(best.columns, sums);
  });
}

}  // namespace

const ExactSearch kBrouwerZimmermann{time, run};

}  // namespace hqc
