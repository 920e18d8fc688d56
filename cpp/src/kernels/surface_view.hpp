// Checks of the heights that a user hands in, and of the memory to work on them.
#pragma once

#include <cstddef>
#include <type_traits>

#include "asperity/statistics.hpp"
#include "asperity/surface_view.hpp"
#include "kernels/memory.hpp"
#include "kernels/moments.hpp"

namespace asperity::detail {

std::size_t count_missing(const SurfaceView& surface);

/// The moments of a field without unmeasured points. Any other is refused in the name of `job`.
Moments complete_moments(const SurfaceView& surface, const char* job);

/// Refuses `job` (such as "Levelling") when `bytes` are not available for it.
void require_memory_for(const char* job, const Grid& grid, double bytes);

/// The bytes of an FFT of nx·ny heights: the heights, the spectrum, the plan and its scratch.
double fft_bytes(std::size_t nx, std::size_t ny);

/// Calls `measure` with a view of the heights in double precision.
template <class T, class Measure>
auto in_double(const T* z, const Grid& grid, bool periodic, const Measure& measure) {
  if constexpr (std::is_same_v<T, double>) {
    return measure(SurfaceView{z, grid, periodic});
  } else {
    require_memory_for("Measuring", grid, 8.0 * static_cast<double>(grid.size()));
    Buffer<double> wide(grid.size());
    shift_and_scale(z, grid.size(), 0, 1, wide.data());
    return measure(SurfaceView{wide.data(), grid, periodic});
  }
}

}  // namespace asperity::detail
