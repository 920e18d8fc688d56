// Counter-based random numbers: each is a function of the seed and of where it is used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace asperity::detail {

/// Independent sequences of one seed. The numbers are part of the promise that a seed keeps its
/// phases, so they never change.
enum class Purpose : std::uint32_t {
  phases = 0,
  amplitudes = 1,
  noise = 2,
  shuffle = 3,
  wavelet = 4,
  displacements = 5,
  ridges = 6,
  patches = 7,
  features = 8,
  fill = 9,
  pairs = 10,
};

struct Stream {
  std::uint64_t seed = 0;
  Purpose purpose = Purpose::noise;
  /// Tells apart redraws, levels or bands.
  std::uint32_t draw = 0;
};

std::uint64_t given_or_drawn(std::optional<std::uint64_t> seed);

// These write the values number `first` to `first + n - 1` of a stream, on the calling thread, so
// any part can be made alone. They are fastest from a multiple of 64. Each value has 32 random
// bits, and float values are close to the double ones.

/// Standard normal values.
template <class T>
void draw_normal(const Stream& stream, std::uint64_t first, std::size_t n, T* out);

/// Uniform values in (0, 1).
void draw_uniform(const Stream& stream, std::uint64_t first, std::size_t n, double* out);

}  // namespace asperity::detail
