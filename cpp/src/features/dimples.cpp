#include <limits>

#include "features/coverage.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

using features::Dimples;

/// The diameter changes by at most this share to meet the coverage of a closed lattice.
constexpr double diameter_leeway = 0.05;

MarkShape dimple_shape(Dimples::Shape shape) {
  return [shape](const Mark& mark, Pair offset, Pair step) {
    const double r = std::sqrt(square(offset.x) + square(offset.y)), radius = mark.half_width;
    if (shape == Dimples::Shape::cap) return arc_share(r, radius, mark.depth);
    if (shape == Dimples::Shape::paraboloid) return std::max(0.0, 1 - square(r / radius));
    if (shape == Dimples::Shape::cone) return std::max(0.0, 1 - r / radius);
    // The share of the pixel that lies inside the wall.
    const double pixel = std::sqrt(square(offset.x * step.x) + square(offset.y * step.y)) / r;
    if (!(pixel > 0)) return r < radius ? 1.0 : 0.0;
    return std::clamp(0.5 + (radius - r) / pixel, 0.0, 1.0);
  };
}

/// The distance between rows over that between neighbours.
double row_ratio(Dimples::Layout layout) {
  return layout == Dimples::Layout::hexagonal ? std::sqrt(0.75) : 1;
}

/// The pitch nearest to `ideal` that fits whole columns and rows, the rows in groups of `repeat`.
Pair closed_pitch(Pair ideal, const Grid& grid, int repeat) {
  const double columns = grid.lx() / ideal.x, groups = grid.ly() / (repeat * ideal.y);
  if (grid.is_profile()) return {grid.lx() / std::max(1.0, std::round(columns)), ideal.y};
  Pair best;
  double least = std::numeric_limits<double>::infinity();
  for (int more_columns = -1; more_columns <= 1; ++more_columns) {
    for (int more_groups = -1; more_groups <= 1; ++more_groups) {
      const double x = columns / std::max(1.0, std::round(columns) + more_columns);
      const double y = groups / std::max(1.0, std::round(groups) + more_groups);
      // The change of the diameter, beside a distortion, which shows only once it is large.
      const double change = std::abs(std::sqrt(x * y) - 1);
      const double cost = change + (change > diameter_leeway ? 1 : 0) + square(std::log(x / y));
      if (cost < least) {
        least = cost;
        best = {ideal.x * x, ideal.y * y};
      }
    }
  }
  return best;
}

/// Closes the lattice over the periodic edges, keeps its coverage by the size of `mark`, and says
/// so.
Pair close_lattice(Pair ideal, int repeat, const Site& site, Mark& mark) {
  const bool is_profile = site.grid.is_profile();
  const Pair pitch = closed_pitch(ideal, site.grid, repeat);
  const Pair stretch{pitch.x / ideal.x, pitch.y / ideal.y};
  const double growth = is_profile ? stretch.x : std::sqrt(stretch.x * stretch.y);
  if (std::abs(growth - 1) <= diameter_leeway) mark.half_length = mark.half_width *= growth;
  if (std::abs(stretch.x - 1) + std::abs(stretch.y - 1) > stored_rounding) {
    site.report.notes.push_back(text(
        "The lattice was adjusted to close over the periodic edges: the dimples have a pitch of ",
        pitch.x, " in place of ", ideal.x,
        is_profile ? "" : text(", in rows ", pitch.y, " apart in place of ", ideal.y),
        ", and a diameter of ", 2 * mark.half_width, "."));
  }
  return pitch;
}

/// The first row's first dimple lies the share `phase` of a pitch from the origin.
std::vector<Mark> lattice(Pair pitch, int repeat, double phase, const Site& site, Mark mark) {
  const Grid& grid = site.grid;
  // Where nothing wraps, dimples reach in from beyond the edges.
  const int beyond = site.periodic ? 0 : 1;
  const long long columns = std::llround(grid.lx() / pitch.x) + 2 * beyond;
  const long long rows = grid.is_profile() ? 1 : std::llround(grid.ly() / pitch.y) + 2 * beyond;
  std::vector<Mark> marks;
  for (long long j = grid.is_profile() ? 0 : -beyond; j < rows; ++j) {
    for (long long i = -beyond; i < columns; ++i) {
      mark.centre = {(i + phase - (j % repeat == 0 ? 0 : 0.5)) * pitch.x,
                     grid.is_profile() ? 0 : (j + phase) * pitch.y};
      marks.push_back(mark);
    }
  }
  return marks;
}

/// Lays out one dimple for each `cell` of area, and returns what they cover.
double place_on_lattice(const Dimples& dimples, double cell, const Site& site, Mark mark,
                        Pattern& pattern) {
  const int repeat = dimples.layout == Dimples::Layout::hexagonal ? 2 : 1;
  const double ratio = row_ratio(dimples.layout);
  const double spacing = site.grid.is_profile() ? cell : std::sqrt(cell / ratio);
  Pair pitch{spacing, spacing * ratio};
  if (site.periodic) pitch = close_lattice(pitch, repeat, site, mark);

  // Edges that do not wrap cut some dimples, so the lattice is shifted until the rest are right.
  constexpr int trial_shifts = 16;
  const int shifts = site.periodic ? 1 : trial_shifts;
  double nearest = HUGE_VAL;
  for (int k = 0; k < shifts && !is_near_coverage(nearest, dimples.coverage); ++k) {
    const double phase = std::fmod(0.5 + static_cast<double>(k) / shifts, 1);
    Pattern tried{pattern.shape, pattern.wraps, lattice(pitch, repeat, phase, site, mark)};
    const double covered = Coverage(tried, site.grid, dimples.coverage).share();
    if (std::abs(covered - dimples.coverage) >= std::abs(nearest - dimples.coverage)) continue;
    nearest = covered;
    pattern = std::move(tried);
  }
  return nearest;
}

}  // namespace

void check(const Dimples& dimples) {
  require_positive("diameter", dimples.diameter);
  require_between("coverage", dimples.coverage, 0, 1);
  if (require_finite("depth", dimples.depth) == 0) refuse("depth=0 makes no dimples.");
  if (dimples.shape == Dimples::Shape::cap && std::abs(dimples.depth) > dimples.diameter / 2) {
    refuse("depth=", dimples.depth, " is too much for a spherical cap, which is at most half its ",
           "diameter deep, ", dimples.diameter / 2, ": use the shape paraboloid.");
  }
  const double touching = pi / 4 / row_ratio(dimples.layout);
  if (dimples.layout != Dimples::Layout::random && dimples.coverage > touching) {
    refuse("coverage=", dimples.coverage, " is too much for this layout, whose dimples touch at ",
           touching, ": give less, or use the layout random.");
  }
}

Pattern pattern_of(const Dimples& dimples, const Site& site) {
  check(dimples);
  const Grid& grid = site.grid;
  site.check_width("diameter", dimples.diameter, {1, 0});
  if (!grid.is_profile()) site.check_width("diameter", dimples.diameter, {0, 1});
  const double radius = dimples.diameter / 2, coverage = dimples.coverage;
  const double area = grid.is_profile() ? dimples.diameter : pi * radius * radius;
  site.require_marks("dimples", -std::log1p(-coverage) * grid.lx() * grid.ly() / area);

  Pattern pattern{dimple_shape(dimples.shape), site.periodic};
  Mark mark{{}, {1, 0}, radius, radius, dimples.depth};
  double covered = 0;
  if (dimples.layout == Dimples::Layout::random) {
    covered = add_until_covered(pattern, grid, coverage, [&](std::size_t index) {
      site.scatter(mark, index);
      return mark;
    });
  } else {
    covered = place_on_lattice(dimples, area / coverage, site, mark, pattern);
  }
  judge_coverage("dimples", covered, coverage, site.report);
  return pattern;
}

}  // namespace asperity::detail
