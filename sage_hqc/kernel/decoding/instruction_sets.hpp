// The simulation of belief propagation, compiled once for each instruction set.
#pragma once

// All that lanes.hpp needs, so that none of it is compiled for a set that the CPU may lack.
#include <cstring>
#include <tuple>

#include "decoding/decoding.hpp"
#include "decoding/ordered_statistics.hpp"

namespace hqc {

// With columns so heavy that integer messages must stay below this, floats are used instead.
constexpr int kLeastMessageCap = 2 * kLargestSample;
constexpr int kFramesTaken = 4;

int largest_integer_message(const Code& code);

namespace lanes_portable {
void simulate(const Simulation& simulation, const Team& team);
}
namespace lanes_avx2 {
void simulate(const Simulation& simulation, const Team& team);
}
namespace lanes_avx512 {
void simulate(const Simulation& simulation, const Team& team);
}

}  // namespace hqc
