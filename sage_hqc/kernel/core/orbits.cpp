#include "core/orbits.hpp"

#include <stdexcept>

namespace hqc {
namespace {

// A table is copied when it grows and when it is handed to Python, which must all fit in 500 MB.
constexpr double kTableBytes = 120e6;
// The images of all columns under all elements: 32 MB.
constexpr std::size_t kMostImages = 1 << 23;
// A larger group on few columns has large stabilisers, and following its orbits is quicker.
constexpr int kMostElements = 1 << 14;

Orbits sorted(const Lists& sets, const std::vector<std::int64_t>& sizes) {
  Indices order = first_integers(sets.size());
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    if (sets[a].size() != sets[b].size()) return sets[a].size() < sets[b].size();
    return std::lexicographical_compare(sets[a].begin(), sets[a].end(), sets[b].begin(),
                                        sets[b].end());
  });
  Orbits orbits;
  orbits.firsts.items.reserve(sets.items.size());
  for (int index : order) {
    orbits.firsts.append(sets[index]);
    orbits.sizes.push_back(sizes[index]);
  }
  return orbits;
}

}  // namespace

std::size_t SetTable::slot_of(const int* set, std::size_t size) const {
  std::uint64_t hash = size;
  for (std::size_t i = 0; i < size; i++) hash = (hash + set[i]) * 0x9e3779b97f4a7c15;
  for (std::size_t slot = hash >> 32;; slot++) {
    const int index = slots_[slot &= slots_.size() - 1];
    if (index < 0 || std::equal(set, set + size, sets_[index].begin(), sets_[index].end()))
      return slot;
  }
}

bool SetTable::insert(const Indices& set) {
  int& index = slots_[slot_of(set.data(), set.size())];
  if (index >= 0) return false;
  index = sets_.size();
  sets_.append(set);
  if (4.0 * (sets_.items.size() + slots_.size()) + 12.0 * sets_.size() > kTableBytes)
    throw std::length_error("there are too many sets to hold within 500 MB; ask for smaller ones");
  if (2 * sets_.starts.size() > slots_.size()) {
    slots_.assign(2 * slots_.size(), -1);
    for (int i = 0; i < sets_.size(); i++) slots_[slot_of(sets_[i].begin(), sets_[i].size())] = i;
  }
  return true;
}

OrbitCollector::OrbitCollector(const Code& code, const Team& team)
    : code_(code), team_(team), least_(code.length) {
  if (!list_group()) return;
  for (int orbit = 0; orbit < code.orbits.size(); orbit++)
    for (int column : code.orbits[orbit]) least_[column] = *code.orbits[orbit].begin();
  Lists moved;
  for (int element = 0; element < elements_.size(); element++) {
    const int* image = elements_[element].begin();
    for (int column = 0; column < code.length; column++)
      if (image[column] == least_[column]) moved.items.push_back(column);
    moved.starts.push_back(static_cast<int>(moved.items.size()));
  }
  movers_ = moved.transposed(code.length);
}

bool OrbitCollector::list_group() {
  if (static_cast<std::size_t>(code_.length) > kMostImages) return false;
  SetTable group;
  Indices product = first_integers(code_.length);
  group.insert(product);
  for (int element = 0; element < group.sets().size(); element++)
    for (const Indices& generator : code_.symmetries) {
      team_.poll();
      const int* image = group.sets()[element].begin();
      for (int column = 0; column < code_.length; column++)
        product[column] = generator[image[column]];
      group.insert(product);
      if (group.sets().size() > kMostElements || group.sets().items.size() > kMostImages)
        return false;
    }
  elements_ = group.sets();
  return true;
}

// The first image starts with the least column that any member can be moved to.
std::pair<Indices, std::int64_t> OrbitCollector::first_image(const Indices& set) const {
  int start = code_.length, ties = 0;
  for (int column : set) start = std::min(start, least_[column]);
  Indices first, image(set.size());
  for (int column : set) {
    if (least_[column] != start) continue;
    for (int element : movers_[column]) {
      for (std::size_t i = 0; i < set.size(); i++) image[i] = elements_[element].begin()[set[i]];
      std::sort(image.begin(), image.end());
      if (!ties || image < first) first = image, ties = 0;
      ties += image == first;
    }
  }
  return {first, elements_.size() / ties};
}

void OrbitCollector::add(const Indices& set) {
  const auto [first, size] =
      elements_.size() ? first_image(set) : std::make_pair(set, std::int64_t{0});
  std::lock_guard<std::mutex> lock(mutex_);
  if (table_.insert(first)) sizes_.push_back(size);
}

Orbits OrbitCollector::close_by_generators() {
  Orbits orbits;
  std::vector<char> covered(table_.sets().size());
  for (int index = 0; index < table_.sets().size(); index++) {
    if (covered[index]) continue;
    Indices first(table_.sets()[index].begin(), table_.sets()[index].end()), image = first;
    SetTable orbit;
    orbit.insert(first);
    for (int member = 0; member < orbit.sets().size(); member++)
      for (const Indices& symmetry : code_.symmetries) {
        team_.poll();
        for (std::size_t i = 0; i < image.size(); i++)
          image[i] = symmetry[orbit.sets()[member].begin()[i]];
        std::sort(image.begin(), image.end());
        if (!orbit.insert(image)) continue;
        if (image < first) first = image;
        if (const int collected = table_.find(image); collected >= 0) covered[collected] = true;
      }
    orbits.firsts.append(first);
    orbits.sizes.push_back(orbit.sets().size());
  }
  return sorted(orbits.firsts, orbits.sizes);
}

Orbits OrbitCollector::finish() {
  return elements_.size() ? sorted(table_.sets(), sizes_) : close_by_generators();
}

}  // namespace hqc
