#include "choice.hpp"

namespace hqc {

void Choice::reset(const CheckGroup& group, const Indices& elements, int row, int slots) {
  group_ = &group;
  row_ = row;
  slots_.clear();
  labels_.clear();
  elements_.clear();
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
}

bool Choice::add(int slot) {
  if (const std::size_t count = labels_.size()) {
    if (images_.size() < (slots_.size() + 2) * count) images_.resize((slots_.size() + 2) * count);
    const Word *before = &images_[slots_.size() * count], *moved = &moved_[slot * count];
    Word* after = &images_[(slots_.size() + 1) * count];
    const Word own = before[0] | moved[0];
    Word comes_earlier = 0;
    for (std::size_t i = 0; i < count; i++) {
      const Word image = after[i] = before[i] | moved[i], difference = image ^ own;
      comes_earlier |= difference & -difference & image;
    }
    if (comes_earlier) return false;
  }
  slots_.push_back(slot);
  return true;
}

const Indices& Choice::stabiliser() {
  stabiliser_.clear();
  for (std::size_t i = 0, first = slots_.size() * labels_.size(); i < labels_.size(); i++) {
    const int* image = group_->action(labels_[i], row_);
    auto stays = [&](int slot) { return std::binary_search(slots_.begin(), slots_.end(), image[slot]); };
    keeps_[labels_[i]] = images_[first + i] == images_[first] && std::all_of(slots_.begin(), slots_.end(), stays);
  }
  for (int element : elements_)
    if (keeps_[group_->label(element, row_)]) stabiliser_.push_back(element);
  return stabiliser_;
}

}  // namespace hqc
