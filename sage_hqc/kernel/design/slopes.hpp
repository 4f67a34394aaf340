// Slopes that give an array code no short cycles.
//
// A closed walk through the block columns l_1, l_2, ... and the block rows j_1, j_2, ... is a cycle
// if the sum of slope[l_i] * (point[j_i] - point[j_{i+1}]) is zero. So each slope that is chosen
// strikes out some of those that could follow.
#pragma once

#include <map>
#include <random>
#include <set>

#include "core/team.hpp"
#include "design/ring.hpp"

namespace hqc {

class SlopeSearch {
 public:
  SlopeSearch(const Ring& ring, const Indices& points, int count, int girth, const Team& team);

  // Extends `slopes` to `count` of them, and returns whether it did. Spends `time`.
  bool complete(Indices& slopes, double& time, std::mt19937_64& random);

  // No later choice will hold all of these slopes.
  void forbid(Indices slopes);

  // The most slopes that were reached, and how often.
  int deepest = 0;
  std::int64_t hits = 0;

 private:
  // A later slope z is struck if `own` * z is the sum of the `others` times distinct slopes, of
  // which the first is the latest.
  struct Rule {
    const Indices* solutions;
    int spacing;
    std::vector<const Indices*> others;
    std::vector<char> repeats;  // whether a factor equals the one before it
  };
  using Bits = std::vector<Word>;

  void walk(const Indices& points, int length, Indices& rows, Indices& columns,
            std::set<Indices>& forms);
  void add_rules(const Indices& form, std::set<Indices>& known);
  const Indices& multiples(int factor);
  const Indices& solutions(int factor);
  void strike(Bits& allowed);
  void strike(const Rule& rule, std::size_t place, std::size_t from, int sum, Word used,
              Word* allowed);
  bool extend(Bits allowed);
  bool is_forbidden() const;

  const Ring& ring_;
  const Team& team_;
  const int count_, order_;
  bool possible_ = true;
  std::map<int, Indices> multiples_, solutions_;
  std::vector<Rule> rules_;
  std::vector<Indices> forbidden_;
  Indices chosen_;
  double time_ = 0;
  std::mt19937_64* random_ = nullptr;
};

}  // namespace hqc
