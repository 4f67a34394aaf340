// How the symmetries move the checks within the first few block rows.
#pragma once

#include "core/code.hpp"

namespace hqc {

class CheckGroup {
 public:
  // Lists the group of those symmetries that keep each of these block rows. If it is too large
  // only a part is listed, which prunes less but is just as sound.
  CheckGroup(const Code& code, const Team& team);

  int rows() const { return static_cast<int>(offsets_.size()) - 1; }
  int size() const { return size_; }

  // The permutation that an element induces on the checks of a block row.
  const int* action(int element, int row) const {
    return &images_[static_cast<std::size_t>(element) * offsets_.back() + offsets_[row]];
  }

  // Elements with the same action on a block row have the same label there.
  int label(int element, int row) const { return labels_[row][element]; }

  // The factor by which symmetry cuts the choices in a block row, once the earlier are made.
  double saving(int row) const { return row < rows() ? savings_[row] : 1; }

 private:
  void list_elements(const std::vector<Indices>& generators, const Team& team);
  void label_actions(const Team& team);

  int size_ = 0;
  Indices offsets_{0}, images_;
  std::vector<Indices> labels_;
  std::vector<double> savings_;
};

}  // namespace hqc
