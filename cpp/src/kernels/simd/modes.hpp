// Work on one panel of the spectrum (see lane_fft.hpp) against its target amplitudes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/dispatch.hpp"

namespace asperity::detail::simd {

/// The amplitudes of a panel's columns, as [row][lane].
template <class T>
struct PanelAmplitudes {
  const T* values;
  std::size_t kx, ny;
  /// Whether only the rows of ky ≥ 0 are held, each serving -ky too.
  bool mirrored;
  /// An amplitude is its value times this.
  T gain;
};

/// Gives each mode its amplitude and the phase of (seed, kx, ky). With an `amplitude_seed` the
/// amplitudes get Rayleigh factors of mean square 1.
template <class Isa, class T>
void random_modes(Isa, const PanelAmplitudes<T>& amplitudes, std::uint64_t seed,
                  const std::uint64_t* amplitude_seed, T* panel);

/// The same for the modes [first, end) of a profile, all of them complex, in its packed order.
/// `amplitudes` starts at mode 0.
template <class Isa, class T>
void random_profile_modes(Isa, const PanelAmplitudes<T>& amplitudes, std::size_t first,
                          std::size_t end, std::uint64_t seed, T* packed);

/// Sums over one column, of the power `norm`·|mode|² and its excess over the target's.
template <class T>
struct ColumnSums {
  T squared_excess, absolute_excess, excess, excess_by_ky_squared, excess_by_ky_fourth;
};

/// Gives each mode its amplitude and keeps its phase. Writes the sums of each lane before that.
template <class Isa, class T>
void impose_amplitudes(Isa, const PanelAmplitudes<T>& amplitudes, T norm, T* panel,
                       ColumnSums<T>* sums);

/// Replaces each mode by `norm`·|mode|² less the target's power.
template <class Isa, class T>
void excess_power(Isa, const PanelAmplitudes<T>& amplitudes, T norm, T* panel);

/// Writes the sums of each lane of a panel of `ny` rows that `excess_power` has left.
template <class Isa, class T>
void sum_excess(Isa, const T* panel, std::size_t ny, ColumnSums<T>* sums);

}  // namespace asperity::detail::simd
