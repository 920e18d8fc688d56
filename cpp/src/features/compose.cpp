#include <algorithm>
#include <cmath>
#include <type_traits>

#include "features/compose.hpp"
#include "features/impose.hpp"
#include "features/pattern.hpp"
#include "files/recipe.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/memory.hpp"
#include "kernels/parallel.hpp"
#include "kernels/random.hpp"
#include "kernels/surface_view.hpp"

namespace asperity {
namespace detail {
namespace {

void require_same_points(const Grid& layer, const Grid& ground) {
  const auto differs = [](double a, double b) { return std::abs(a / b - 1) > stored_rounding; };
  if (layer.nx() != ground.nx() || layer.ny() != ground.ny() || differs(layer.lx(), ground.lx()) ||
      differs(layer.ly(), ground.ly())) {
    refuse("A layer has ", layer.nx(), " x ", layer.ny(), " points on ", layer.lx(), " x ",
           layer.ly(), ", but the ground has ", ground.nx(), " x ", ground.ny(), " on ",
           ground.lx(), " x ", ground.ly(), ": give both the same grid.");
  }
}

void require_usable(const SurfaceView& surface, const char* name) {
  if (!surface.z) refuse(name, " is a null pointer: give its ", surface.grid.size(), " heights.");
  if (std::any_of(surface.z, surface.z + surface.grid.size(),
                  [](double z) { return std::isinf(z); })) {
    refuse(name, " holds an infinite height: mark a point that was not measured as NaN.");
  }
  if (count_missing(surface) == surface.grid.size()) refuse(name, " has no measured point.");
}

void keep_lower(const SurfaceView& layer, const Grid& grid, double* z) {
  require_same_points(layer.grid, grid);
  require_usable(layer, "A layer");
  parallel_each(grid.size(), [&](std::size_t i) {
    if (std::isnan(layer.z[i]) || layer.z[i] < z[i]) z[i] = layer.z[i];
  });
}

}  // namespace

Composed compose_into(const SurfaceView& ground, const std::vector<Layer>& layers,
                      const ComposeOptions& options, double* z) {
  const ThreadScope threads(options.threads);
  const Grid& grid = ground.grid;
  require_usable(ground, "The ground");
  Composed result{ground.periodic, {}};
  Report& report = result.report;
  report.method = "compose";
  report.seed = given_or_drawn(options.seed);
  parallel_blocks(grid.size(), [&](std::size_t begin, std::size_t end) {
    std::copy(ground.z + begin, ground.z + end, z + begin);
  });

  Site site{grid, ground.periodic, {report.seed, Purpose::features}, report};
  for (const Layer& layer : layers) {
    std::visit(
        [&](const auto& given) {
          if constexpr (std::is_same_v<decltype(given), const SurfaceView&>) {
            keep_lower(given, grid, z);
            result.periodic = result.periodic && given.periodic;
          } else {
            carve(pattern_of(given, site), grid, z);
          }
        },
        layer);
    ++site.stream.draw;
  }
  if (!std::holds_alternative<std::monostate>(options.heights)) {
    impose_by_rank(options.heights, ground, z, report);
  }
  report.achieved = moments(z, grid.size());
  report.converged = report.warnings.empty();
  return result;
}

}  // namespace detail

Surface<double> compose(const SurfaceView& ground, const std::vector<Layer>& layers,
                        const ComposeOptions& options) {
  detail::require_memory_for("Composing", ground.grid,
                             8.0 * static_cast<double>(ground.grid.size()));
  std::vector<double> z(ground.grid.size());
  detail::Composed composed = detail::compose_into(ground, layers, options, z.data());
  composed.report.recipe = detail::recipe_with({}, layers, options.heights, composed.report.seed);
  return {ground.grid, std::move(z), composed.periodic, std::move(composed.report)};
}

Surface<double> compose(const Surface<double>& ground, const std::vector<Layer>& layers,
                        const ComposeOptions& options) {
  if (ground.z.size() != ground.grid.size()) {
    detail::refuse("The ground has ", ground.z.size(), " heights, but its grid has ",
                   ground.grid.size(), " points.");
  }
  Surface<double> surface =
      compose(SurfaceView{ground.z.data(), ground.grid, ground.periodic}, layers, options);
  Report& report = surface.report;
  const Report& earlier = ground.report;
  report.recipe = detail::recipe_with(earlier.recipe, layers, options.heights, report.seed);
  report.warnings.insert(report.warnings.begin(), earlier.warnings.begin(), earlier.warnings.end());
  report.converged = report.converged && earlier.converged;
  return surface;
}

}  // namespace asperity
