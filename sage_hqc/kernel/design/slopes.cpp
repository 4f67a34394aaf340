#include "design/slopes.hpp"

#include <numeric>
#include <tuple>

namespace hqc {

SlopeSearch::SlopeSearch(const Ring& ring, const Indices& points, int count, int girth,
                         const Team& team)
    : ring_(ring), team_(team), count_(count), order_(ring.order()) {
  std::set<Indices> forms, known;
  Indices rows, columns;
  for (int length = 2; 2 * length < girth; length++) walk(points, length, rows, columns, forms);
  for (const Indices& form : forms) add_rules(form, known);
}

// Lists the closed walks. Block columns are numbered as they are met, since any slopes will do.
void SlopeSearch::walk(const Indices& points, int length, Indices& rows, Indices& columns,
                       std::set<Indices>& forms) {
  const int used = columns.empty() ? 0 : 1 + *std::max_element(columns.begin(), columns.end());
  if (static_cast<int>(rows.size()) == length) {
    if (rows.back() == rows[0] || columns.back() == columns[0]) return;
    Indices form(used);
    for (int i = 0; i < length; i++)
      form[columns[i]] = ring_.plus(form[columns[i]],
                                    ring_.minus(points[rows[i]], points[rows[(i + 1) % length]]));
    form.erase(std::remove(form.begin(), form.end(), 0), form.end());
    std::sort(form.begin(), form.end());
    possible_ &= !form.empty();
    forms.insert(std::move(form));
    return;
  }
  team_.poll();
  // A walk may start at its least row.
  for (int row = rows.empty() ? 0 : rows[0]; row < static_cast<int>(points.size()); row++)
    for (int column = 0; column <= std::min(used, count_ - 1); column++) {
      if (!rows.empty() && (row == rows.back() || column == columns.back())) continue;
      rows.push_back(row), columns.push_back(column);
      walk(points, length, rows, columns, forms);
      rows.pop_back(), columns.pop_back();
    }
}

const Indices& SlopeSearch::multiples(int factor) {
  Indices& row = multiples_[factor];
  while (static_cast<int>(row.size()) < order_)
    row.push_back(ring_.times(factor, static_cast<int>(row.size())));
  return row;
}

// By value: the least z whose multiple it is, or the order if there is none.
const Indices& SlopeSearch::solutions(int factor) {
  Indices& row = solutions_[factor];
  if (!row.empty()) return row;
  row.assign(order_, order_);
  const Indices& products = multiples(factor);
  for (int z = order_ - 1; z >= 0; z--) row[products[z]] = z;
  return row;
}

void SlopeSearch::add_rules(const Indices& form, std::set<Indices>& known) {
  team_.poll();
  for (std::size_t struck = 0; struck < form.size(); struck++)
    for (std::size_t latest = 0; latest < form.size(); latest++) {
      if (struck == latest) continue;
      // Dividing by a unit shows that many rules are the same.
      const int inverse = solutions(form[struck])[1], scale = inverse < order_ ? inverse : 1;
      Indices factors{ring_.times(scale, form[struck]),
                      ring_.minus(0, ring_.times(scale, form[latest]))};
      for (std::size_t i = 0; i < form.size(); i++)
        if (i != struck && i != latest)
          factors.push_back(ring_.minus(0, ring_.times(scale, form[i])));
      std::sort(factors.begin() + 2, factors.end());
      if (!known.insert(factors).second) continue;
      Rule rule{&solutions(factors[0]), order_ / std::gcd(order_, factors[0]), {}, {}};
      for (std::size_t i = 1; i < factors.size(); i++) {
        rule.others.push_back(&multiples(factors[i]));
        rule.repeats.push_back(i > 2 && factors[i] == factors[i - 1]);
      }
      rules_.push_back(std::move(rule));
    }
}

// Puts each earlier slope that is not `used` at this place of the rule. Only 64 are told apart,
// and past those a slope may be used twice, which strikes out too much and never too little.
void SlopeSearch::strike(const Rule& rule, std::size_t place, std::size_t from, int sum, Word used,
                         Word* allowed) {
  auto clear = [&](int value) {
    for (int z = (*rule.solutions)[value]; z < order_; z += rule.spacing)
      allowed[z >> 6] &= ~column_bit(z);
  };
  if (place == rule.others.size()) return clear(sum);
  const int* products = rule.others[place]->data();
  const std::size_t earlier = chosen_.size() - 1;
  const bool is_last = place + 1 == rule.others.size();
  time_ -= kStrikeTime * earlier;
  for (std::size_t i = rule.repeats[place] ? from : 0; i < earlier; i++) {
    const Word bit = i < 64 ? Word{1} << i : 0;
    if (used & bit) continue;
    const int next = ring_.plus(sum, products[chosen_[i]]);
    is_last ? clear(next) : strike(rule, place + 1, i + 1, next, used | bit, allowed);
  }
}

void SlopeSearch::strike(Bits& allowed) {
  const int latest = chosen_.back();
  allowed[latest >> 6] &= ~column_bit(latest);
  time_ -= kNodeTime + kStrikeTime * rules_.size();
  for (const Rule& rule : rules_)
    if (rule.others.size() <= chosen_.size())
      strike(rule, 1, 0, (*rule.others[0])[latest], 0, allowed.data());
}

void SlopeSearch::forbid(Indices slopes) {
  if (forbidden_.size() < kMostForbidden) forbidden_.push_back(std::move(slopes));
}

bool SlopeSearch::is_forbidden() const {
  Indices sorted = chosen_;
  std::sort(sorted.begin(), sorted.end());
  return std::any_of(forbidden_.begin(), forbidden_.end(), [&](const Indices& slopes) {
    return std::includes(sorted.begin(), sorted.end(), slopes.begin(), slopes.end());
  });
}

// Tries first the slopes that leave the most others, with some noise. When time is up, it still
// finishes the path that it is on, so that even a glance tells how far these points get.
bool SlopeSearch::extend(Bits allowed) {
  team_.poll();
  const int depth = static_cast<int>(chosen_.size()), missing = count_ - depth;
  if (depth > deepest) deepest = depth, hits = 0;
  hits += depth == deepest;
  if (missing == 0) return !is_forbidden();
  auto size = [](const Bits& bits) {
    int total = 0;
    for (Word word : bits) total += bit_count(word);
    return total;
  };
  int left = size(allowed);
  if (left < missing) return false;

  const std::size_t planes = allowed.size();
  Bits child, children;
  std::vector<std::tuple<double, int, std::size_t>> order;
  for (std::size_t plane = 0; plane < planes && left >= missing; plane++)
    for_each_bit(allowed[plane], static_cast<int>(plane), [&](int slope) {
      team_.poll();
      if (time_ < 0 && order.size() >= kFewestSlopes) return;
      chosen_.push_back(slope);
      strike(child = allowed);
      chosen_.pop_back();
      const int room = size(child);
      if (depth + 1 > deepest) deepest = depth + 1, hits = 0;
      hits += depth + 1 == deepest;
      if (room < missing - 1) return void((allowed[plane] &= ~column_bit(slope), left--));
      order.emplace_back(-(room + 1) * (1 + kSlopeNoise * ((*random_)() >> 11) * 0x1p-53), slope,
                         children.size());
      children.insert(children.end(), child.begin(), child.end());
    });
  std::sort(order.begin(), order.end());
  for (auto [merit, slope, start] : order) {
    if (left-- < missing) break;
    for (std::size_t plane = 0; plane < planes; plane++)
      child[plane] = children[start + plane] & allowed[plane];
    chosen_.push_back(slope);
    if (extend(child)) return true;
    if (time_ < 0) break;
    chosen_.pop_back();
    allowed[slope >> 6] &= ~column_bit(slope);
  }
  return false;
}

bool SlopeSearch::complete(Indices& slopes, double& time, std::mt19937_64& random) {
  Bits allowed(planes_for(order_));
  for (int slope = 0; slope < order_; slope++) allowed[slope >> 6] |= column_bit(slope);
  chosen_.clear();
  time_ = time, random_ = &random;
  bool found = possible_;
  for (auto slope = slopes.begin(); found && slope != slopes.end(); ++slope) {
    found = allowed[*slope >> 6] & column_bit(*slope);
    chosen_.push_back(*slope);
    strike(allowed);
  }
  if ((found = found && extend(allowed))) slopes = chosen_;
  time = time_;
  return found;
}

}  // namespace hqc
