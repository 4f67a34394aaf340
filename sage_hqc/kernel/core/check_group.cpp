#include "core/check_group.hpp"

#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace hqc {
namespace {

constexpr std::size_t kRows = 3;
constexpr std::size_t kMostElements = 1 << 16, kMostImages = 1 << 22;

std::string_view as_key(const int* images, int count) {
  return {reinterpret_cast<const char*>(images), count * sizeof(int)};
}

// Appends the action on the row's checks; false if the symmetry does not keep the row.
bool append_action(const Code& code, const BlockRow& row, const Indices& symmetry,
                   Indices& action) {
  for (int check : row.checks) {
    const int image = row.slot_of[symmetry[*code.checks[check].begin()]];
    for (int column : code.checks[check])
      if (row.slot_of[symmetry[column]] != image) return false;
    action.push_back(image);
  }
  return true;
}

}  // namespace

CheckGroup::CheckGroup(const Code& code, const Team& team) {
  for (std::size_t row = 0; row < std::min(kRows, code.block_rows.size()); row++)
    offsets_.push_back(offsets_.back() + code.block_rows[row].size());
  std::vector<Indices> generators;
  for (const Indices& symmetry : code.symmetries) {
    Indices action;
    int row = 0;
    while (row < rows() && append_action(code, code.block_rows[row], symmetry, action)) row++;
    if (row == rows()) generators.push_back(action);
  }
  list_elements(generators, team);
  label_actions(team);
}

void CheckGroup::list_elements(const std::vector<Indices>& generators, const Team& team) {
  const int degree = offsets_.back();
  const int capacity = std::clamp<std::size_t>(kMostImages / degree, 1, kMostElements);
  // The keys point into `images_`, so it must never move.
  images_.reserve(static_cast<std::size_t>(capacity) * degree);
  for (int row = 0; row < rows(); row++)
    for (int slot = 0; slot < offsets_[row + 1] - offsets_[row]; slot++) images_.push_back(slot);
  size_ = 1;
  std::unordered_set<std::string_view> seen{as_key(images_.data(), degree)};
  for (int element = 0; element < size_; element++) {
    team.poll();
    for (const Indices& generator : generators) {
      if (size_ == capacity) return;
      const std::size_t start = images_.size();
      images_.resize(start + degree);
      const int* factor = action(element, 0);
      for (int row = 0; row < rows(); row++)
        for (int i = offsets_[row]; i < offsets_[row + 1]; i++)
          images_[start + i] = generator[offsets_[row] + factor[i]];
      if (seen.insert(as_key(&images_[start], degree)).second)
        size_++;
      else
        images_.resize(start);
    }
  }
}

void CheckGroup::label_actions(const Team& team) {
  Indices fixing = first_integers(size_);
  for (int row = 0; row < rows(); row++) {
    team.poll();
    std::unordered_map<std::string_view, int> known;
    Indices& labels = labels_.emplace_back();
    for (int element = 0; element < size_; element++) {
      const auto key = as_key(action(element, row), offsets_[row + 1] - offsets_[row]);
      labels.push_back(known.try_emplace(key, element).first->second);
    }
    // Element 0 is the identity.
    const double before = fixing.size();
    fixing.erase(
        std::remove_if(fixing.begin(), fixing.end(), [&](int g) { return labels[g] != 0; }),
        fixing.end());
    savings_.push_back(before / fixing.size());
  }
}

}  // namespace hqc
