// The inner loops, compiled once per instruction set and chosen at run time.
#pragma once

#include <string>
#include <vector>

#include "core/bit_matrix.hpp"

namespace hqc {

struct Loops {
  const char* name;

  // Gauss-Jordan steps for the rows in [from, to): each pivots on its first column in
  // `allowed`. Stores that column, or -1, in pivots[row].
  void (*reduce)(BitMatrix& matrix, int from, int to, const Word* allowed, int* pivots);

  // Keeps a basis of the words that are zero on the columns in [from, to). Stores their support
  // in `mask` and returns its size. `pivots` is scratch space, one per row.
  int (*shorten)(BitMatrix& matrix, int from, int to, Word* mask, int* pivots);

  // The first row in [from, to) whose sum with `offset` has weight <= limit; else `to`.
  int (*scan)(const BitMatrix& table, int from, int to, const Word* offset, int limit);

  // Advances (i, j) to the next place where outer[i] + row j of the one-plane `inner` has
  // weight <= limit. False if there is none.
  bool (*meet)(const Word* outer, int count, const BitMatrix& inner, int limit, int& i, int& j);
};

const Loops& loops();

// The instruction sets of this CPU, best first. The best is in use unless another is selected.
std::vector<std::string> instruction_sets();
void select_instruction_set(const std::string& name);

}  // namespace hqc
