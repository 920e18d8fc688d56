#include <algorithm>
#include <cmath>
#include <iomanip>

#include "analysis/membrane.hpp"
#include "analysis/polynomial.hpp"
#include "analysis/prepare.hpp"
#include "kernels/checks.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {

void fill(const SurfaceView& surface, double* out) {
  // A membrane meets a free edge level, which would bend a tilted scan there.
  const Polynomial trend(surface, surface.periodic ? 0 : 1);
  trend.subtract(surface.z, out);
  span_membrane(surface.grid, surface.periodic, out);
  trend.add(out);
  keep_measured(surface, out);
}

void keep_measured(const SurfaceView& surface, double* out) {
  parallel_blocks(surface.grid.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!std::isnan(surface.z[i])) out[i] = surface.z[i];
    }
  });
}

}  // namespace asperity::detail

namespace asperity {

HeightMap fill(const SurfaceView& surface, const FillOptions& options) {
  const std::size_t missing = detail::count_missing(surface), size = surface.grid.size();
  if (missing == size) {
    detail::refuse("None of the ", size, " points is measured, so there is nothing to fill from.");
  }
  HeightMap result = detail::result_of("Filling", surface);
  if (missing == 0) {
    std::copy_n(surface.z, size, result.z.data());
  } else if (options.textured) {
    detail::fill_textured(surface, options.seed, result.z.data());
  } else {
    detail::fill(surface, result.z.data());
  }
  // A membrane over a tenth of a scan lowers Sdq by up to 5%. A texture holds until it is most of
  // it.
  constexpr double most_for_membrane = 0.1, most_for_texture = 0.5;
  const double share = static_cast<double>(missing) / static_cast<double>(size);
  if (share > (options.textured ? most_for_texture : most_for_membrane)) {
    result.warnings.push_back(detail::text(
        std::fixed, std::setprecision(1), 100 * share, "% of the points (", missing, " of ", size,
        ") are not measured. ",
        options.textured
            ? "Most of the filled surface is therefore synthetic."
            : "They are filled smoothly, so slopes and short waves will measure too "
              "low. fill(textured=True) (--textured on the command line) keeps them."));
  }
  return result;
}

}  // namespace asperity
