#include "features/pattern.hpp"

#include "features/raster.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/memory.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {

double Site::extent(Pair along) const {
  return std::abs(along.x) * grid.lx() + (grid.is_profile() ? 0 : std::abs(along.y) * grid.ly());
}

void Site::scatter(Mark& mark, std::size_t index) const {
  double draws[2];
  draw_uniform(stream, 2 * index, 2, draws);
  if (periodic) {
    mark.centre = {draws[0] * grid.lx(), draws[1] * grid.ly()};
  } else {
    // Marks whose centres lie outside count too, or the edges would have fewer.
    const Pair axis = mark.axis;
    const bool runs_across = mark.run_out == 0 && mark.half_length >= extent(axis);
    const double along = runs_across ? 0 : (draws[0] - 0.5) * (extent(axis) + 2 * mark.half_length);
    const double across = (draws[1] - 0.5) * (extent({axis.y, axis.x}) + 2 * mark.half_width);
    mark.centre = {grid.lx() / 2 + along * axis.x - across * axis.y,
                   grid.ly() / 2 + along * axis.y + across * axis.x};
  }
  if (grid.is_profile()) mark.centre.y = 0;
}

void Site::check_width(const char* name, double width, Pair across) const {
  if (width > extent(across)) {
    refuse(name, "=", width, " is more than the ", extent(across),
           " that the ground measures that way: check the unit, or use a larger ground.");
  }
  const Pair step = Raster(grid).step();
  const double least = 2 * std::hypot(across.x * step.x, across.y * step.y);
  if (width >= least * (1 - length_rounding)) return;
  const std::string warning =
      text("The grid cannot resolve the feature: ", name, "=", width,
           " is narrower than two steps, or ", least, ". Use a finer grid.");
  if (report.warnings.empty() || report.warnings.back() != warning) {
    report.warnings.push_back(warning);
  }
}

void Site::require_marks(const char* what, double count) const {
  // A vector that grows holds up to three times its size, and `carve` keeps the images.
  constexpr double copies = 6;
  require_memory(copies * sizeof(Mark) * count, text("A pattern of ", count, " ", what),
                 "Check the unit of their size.");
  // Beyond this the result is noise, and would take minutes.
  constexpr double most_per_point = 4;
  if (count > most_per_point * static_cast<double>(grid.size())) {
    refuse(std::round(count), " ", what, " are too many for ", grid.size(),
           " points: check the unit of their size, or use a finer grid.");
  }
}

void carve(const Pattern& pattern, const Grid& grid, double* z) {
  const Raster raster(grid);
  std::vector<Mark> images;
  for (const Mark& mark : pattern.marks) raster.add_images(mark, pattern.wraps, images);

  const std::size_t nx = grid.nx(), height = std::min(grid.ny(), rows_per_block(nx));
  std::vector<std::vector<const Mark*>> bands(divide_up(grid.ny(), height));
  for (const Mark& image : images) {
    const IndexRange rows = raster.rows(image);
    for (std::size_t band = rows.first / height; band * height < rows.end; ++band) {
      bands[band].push_back(&image);
    }
  }

  const Pair step = raster.step();
  std::vector<std::vector<double>> reliefs(worker_count());
  parallel_for(bands.size(), [&](std::size_t band, std::size_t worker) {
    const std::size_t first = band * height, end = std::min(grid.ny(), first + height);
    std::vector<double>& relief = reliefs[worker];
    relief.assign((end - first) * nx, 0);
    for (const Mark* mark : bands[band]) {
      const IndexRange rows = raster.rows(*mark);
      for (std::size_t j = std::max(first, rows.first); j < std::min(end, rows.end); ++j) {
        const IndexRange columns = raster.columns(*mark, j);
        double* row = &relief[(j - first) * nx];
        for (std::size_t i = columns.first; i < columns.end; ++i) {
          const Pair offset = offset_from(*mark, {i * step.x, j * step.y});
          const double depth = mark->depth * pattern.shape(*mark, offset, step);
          if (std::abs(depth) > std::abs(row[i])) row[i] = depth;
        }
      }
    }
    for (std::size_t k = 0; k < relief.size(); ++k) z[first * nx + k] += pattern.lift - relief[k];
  });
}

double arc_share(double offset, double half_chord, double height) {
  const double v = offset / half_chord, steepness = height / half_chord;
  if (std::abs(v) >= 1) return 0;
  // The sag x²/(R + √(R² - x²)), with R·height in place of R, which a shallow arc would overflow.
  const double radius = (1 + steepness * steepness) / 2, x = v * steepness;
  return 1 - v * v / (radius + std::sqrt(std::max(0.0, radius * radius - x * x)));
}

}  // namespace asperity::detail
