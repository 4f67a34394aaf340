// Belief propagation on vectors of 16 bytes.

#include "decoding/instruction_sets.hpp"

namespace hqc::lanes_portable {

constexpr int kBytes = 16;
#include "decoding/lanes.hpp"

}  // namespace hqc::lanes_portable
