// How far a surface that is not periodic is from its texture.
#include <algorithm>
#include <cmath>

#include "analysis/correlation.hpp"
#include "analysis/parameters.hpp"
#include "kernels/constants.hpp"
#include "kernels/surface_view.hpp"
#include "nonperiodic/cutout.hpp"

namespace asperity::detail {
namespace {

/// Of forward and five-point differences, from the formula at the lags that they span.
MeanSquares mean_squares_of(const Correlation& correlation, const Grid& grid) {
  const auto fall = [&](double i, double j) {
    const double x = i * grid.dx();
    double value = 0;
    correlation.evaluate(&x, j * grid.dy(), 1, &value);
    return 1 - value;
  };
  const auto along = [&](double i, double j, double step) {
    return MeanSquares{2 * fall(i, j) / square(step),
                       (8 * fall(i, j) - 2 * fall(2 * i, 2 * j)) / square(square(step))};
  };
  const MeanSquares x = along(1, 0, grid.dx());
  if (grid.is_profile()) return x;
  const MeanSquares y = along(0, 1, grid.dy());
  const double mixed = 4 * (fall(1, 0) + fall(0, 1)) - 2 * (fall(1, 1) + fall(-1, 1));
  return {x.gradient + y.gradient,
          x.laplacian + y.laplacian + 2 * mixed / square(grid.dx() * grid.dy())};
}

/// Over the lags of the reach that have y ≥ 0, where `asked(x, y)` is not NaN.
template <class T, class Asked>
double largest_error(const T* z, const Grid& grid, Reach reach, const Asked& asked) {
  const Table acf = in_double(
      z, grid, false, [=](const SurfaceView& view) { return autocorrelation(view, reach); });
  const auto reach_x = static_cast<std::int64_t>(reach.x);
  const auto rows = [&](std::size_t begin, std::size_t end) {
    double error = 0;
    for (auto y = static_cast<std::int64_t>(begin); y < static_cast<std::int64_t>(end); ++y) {
      for (std::int64_t x = -reach_x; x <= reach_x; ++x) {
        error = std::fmax(error, std::abs(acf.at(x, y) - asked(x, y)));
      }
    }
    return error;
  };
  const auto larger = [](double a, double b) { return std::max(a, b); };
  return parallel_reduce(reach.y + 1, 0.0, rows, larger, rows_per_block(2 * reach.x + 1));
}

}  // namespace

template <class T>
double nonperiodic_acf_error(Request<T>& request, const T* z) {
  const Grid& grid = request.grid;
  if (const auto* correlation = std::get_if<Correlation>(&request.model)) {
    const AcfFitRegion region(*correlation, grid);
    const Reach reach{static_cast<std::size_t>(region.reach_x),
                      static_cast<std::size_t>(region.reach_y)};
    return largest_error(z, grid, reach, region);
  }
  request.require_arrays(0);
  Buffer<T> asked(grid.size());
  request.target().autocorrelation(asked.data());
  // Longer lags rest on few pairs of points, and the spectrum of this grid does not tell of them.
  return largest_error(z, grid, {grid.nx() / 2, grid.ny() / 2}, [&](auto x, auto y) {
    return asked[static_cast<std::size_t>(y) * grid.nx() + wrap_index(x, grid.nx())];
  });
}

template <class T>
void measure_nonperiodic_slopes(Request<T>& request, const T* z, double sq, Report& report) {
  const Grid& grid = request.grid;
  const auto* correlation = std::get_if<Correlation>(&request.model);
  if (!correlation) request.require_arrays(0);
  const MeanSquares asked =
      correlation ? mean_squares_of(*correlation, grid)
                  : request.target().amplitudes().mean_squares(grid, Derivative::differences);
  const auto found = in_double(z, grid, false, [](const SurfaceView& view) {
    return slope_parameters(view, Slope::forward);
  });
  // m4 is that of a profile, 3/8 of a surface's mean square Laplacian.
  const double laplacian = grid.is_profile() ? found.m4 : found.m4 * 8 / 3;
  report.sdq_error = found.sdq / sq / std::sqrt(asked.gradient) - 1;
  report.curvature_error = std::sqrt(laplacian / asked.laplacian) / sq - 1;
}

template void measure_nonperiodic_slopes(Request<float>&, const float*, double, Report&);
template void measure_nonperiodic_slopes(Request<double>&, const double*, double, Report&);
template double nonperiodic_acf_error(Request<float>&, const float*);
template double nonperiodic_acf_error(Request<double>&, const double*);

}  // namespace asperity::detail
