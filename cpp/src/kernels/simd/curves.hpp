// The functions that textures evaluate at every lag or mode.
#pragma once

#include <cstddef>

#include "kernels/dispatch.hpp"

namespace asperity::detail::simd {

/// Zero for q² outside [low, high], flat below `knee`, and else (q²/knee)^exponent.
struct BrokenPower {
  /// q has the components `along`·(kx, ky) and `across`·(kx, ky).
  double along[2], across[2];
  double low = 0, knee = 0, high = 0, exponent = 0;
};

template <class Isa>
void broken_power(Isa, const BrokenPower& law, const double* kx, const double* ky, std::size_t n,
                  double* power);

/// exp(-rate·v), or exp(-rate·√v) when `of_root`, in place.
template <class Isa>
void decay(Isa, double rate, bool of_root, double* values, std::size_t n);

}  // namespace asperity::detail::simd
