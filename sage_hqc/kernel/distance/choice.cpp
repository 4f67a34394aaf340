#include "distance/choice.hpp"

namespace hqc {
namespace {

// These keep the tries within Choice::kBytes.
constexpr std::size_t kMostNodes = 1 << 18, kMostRoots = 64;
// A deeper look for a completion than this costs more than the branches that it saves.
constexpr int kRepeatedRow = 1, kLookahead = 150;

}  // namespace

void Choice::reset(const CheckGroup& group, const Indices& elements, int row, int slots, int size) {
  group_ = &group;
  row_ = row;
  slot_count_ = slots;
  size_ = size;
  imaged_ = 0;
  slots_.clear();
  labels_.clear();
  elements_.clear();
  path_.assign(1, -1);
  if (row >= group.rows() || elements.size() < 2) return;
  elements_ = elements;
  keeps_.resize(group.size());
  for (int element : elements) labels_.push_back(group.label(element, row));
  std::sort(labels_.begin(), labels_.end());
  labels_.erase(std::unique(labels_.begin(), labels_.end()), labels_.end());
  moved_.clear();
  for (int slot = 0; slot < slots; slot++)
    for (int label : labels_) {
      const int image = group.action(label, row)[slot];
      moved_.push_back(image < 64 ? column_bit(image) : 0);
    }
  images_.assign(labels_.size(), 0);

  if (row != kRepeatedRow || slots > 64) return;
  if (roots_.size() < kMostRoots && roots_.try_emplace(labels_, nodes_.size()).second)
    nodes_.emplace_back();
  if (const auto root = roots_.find(labels_); root != roots_.end()) path_[0] = root->second;
}

bool Choice::add(int slot) {
  const int node = path_.back();
  if (node >= 0 && (nodes_[node].first_child >= 0 || expand(node))) {
    const auto [next, first_child] = nodes_[node];
    if (!(next & column_bit(slot))) return false;
    slots_.push_back(slot);
    path_.push_back(first_child + bit_count(next & (column_bit(slot) - 1)));
    return true;
  }
  int budget = row_ <= kRepeatedRow ? kLookahead : 0;
  if (!try_add(slot, budget)) return false;
  path_.push_back(-1);
  return true;
}

void Choice::remove_last() {
  pop();
  path_.pop_back();
}

void Choice::pop() {
  slots_.pop_back();
  imaged_ = std::min(imaged_, slots_.size());
}

bool Choice::expand(int node) {
  if (nodes_.size() + 64 + kMostRoots > kMostNodes) return false;
  const int last = slot_count_ - missing();
  for (int slot = slots_.empty() ? 0 : slots_.back() + 1; slot <= last; slot++)
    if (int budget = kLookahead; try_add(slot, budget)) {
      nodes_[node].next |= column_bit(slot);
      pop();
    }
  nodes_[node].first_child = static_cast<int>(nodes_.size());
  nodes_.resize(nodes_.size() + bit_count(nodes_[node].next));
  return true;
}

bool Choice::try_add(int slot, int& budget) {
  slots_.push_back(slot);
  if (labels_.empty()) return true;
  const Word* image = images();
  Word comes_earlier = 0;
  for (std::size_t i = 0, count = labels_.size(); i < count; i++) {
    const Word difference = image[i] ^ image[0];
    comes_earlier |= difference & -difference & image[i];
  }
  if (!comes_earlier && may_complete(budget)) return true;
  pop();
  return false;
}

// Looks for a completion that comes first in its orbit. Out of budget, assumes that there is one.
bool Choice::may_complete(int& budget) {
  if (missing() == 0) return true;
  for (int slot = slots_.back() + 1; slot <= slot_count_ - missing(); slot++) {
    if (--budget < 0) return true;
    if (try_add(slot, budget)) return pop(), true;
  }
  return false;
}

// The images of the whole set, by action.
const Word* Choice::images() {
  const std::size_t count = labels_.size();
  if (images_.size() < (slots_.size() + 1) * count) images_.resize((slots_.size() + 1) * count);
  for (; imaged_ < slots_.size(); imaged_++) {
    const Word *before = &images_[imaged_ * count], *moved = &moved_[slots_[imaged_] * count];
    Word* after = &images_[(imaged_ + 1) * count];
    for (std::size_t i = 0; i < count; i++) after[i] = before[i] | moved[i];
  }
  return &images_[imaged_ * count];
}

const Indices& Choice::stabiliser() {
  stabiliser_.clear();
  if (labels_.empty()) return stabiliser_;
  const Word* image = images();
  for (std::size_t i = 0; i < labels_.size(); i++) {
    auto stays = [&](int slot) {
      return std::binary_search(slots_.begin(), slots_.end(),
                                group_->action(labels_[i], row_)[slot]);
    };
    keeps_[labels_[i]] = image[i] == image[0] &&
                         (slot_count_ <= 64 || std::all_of(slots_.begin(), slots_.end(), stays));
  }
  for (int element : elements_)
    if (keeps_[group_->label(element, row_)]) stabiliser_.push_back(element);
  return stabiliser_;
}

}  // namespace hqc
