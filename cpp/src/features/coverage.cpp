#include "features/coverage.hpp"

#include <cstdint>

#include "kernels/checks.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {
namespace {

/// With this many covered probes, the count is right to 0.3% even for marks finer than they are.
constexpr double covered_probes = 1e5;
constexpr double most_probes = 1e8;
/// The promise is 2%. This leaves room for the error of the count.
constexpr double coverage_tolerance = 0.018;

Grid probe_grid(const Grid& grid, double expected) {
  const double count = std::min(covered_probes / expected, most_probes);
  if (grid.is_profile()) return Grid::profile(std::llround(count), grid.lx());
  const double columns = std::clamp(std::sqrt(count * grid.lx() / grid.ly()), 2.0, count / 2);
  return {std::llround(columns), std::llround(count / columns), grid.lx(), grid.ly()};
}

/// From -1/2 to 1/2, evenly spread along any row or column.
double jitter(std::size_t i, std::size_t j) {
  // The R2 sequence of Roberts (2018).
  const double turns = 0.7548776662466927 * i + 0.5698402909980532 * j;
  return turns - static_cast<double>(static_cast<std::int64_t>(turns)) - 0.5;
}

}  // namespace

Coverage::Coverage(const Pattern& pattern, const Grid& grid, double expected)
    : pattern_(pattern),
      probes_(probe_grid(grid, expected)),
      raster_(probes_),
      covered_(probes_.size()) {
  for (const Mark& mark : pattern.marks) add(mark);
}

void Coverage::add(const Mark& mark) {
  checkpoint();
  images_.clear();
  raster_.add_images(mark, pattern_.wraps, images_);
  const Pair step = raster_.step();
  for (const Mark& image : images_) {
    const IndexRange rows = raster_.rows(image);
    for (std::size_t j = rows.first; j < rows.end; ++j) {
      const IndexRange columns = raster_.columns(image, j);
      for (std::size_t i = columns.first; i < columns.end; ++i) {
        auto covered = covered_[j * probes_.nx() + i];
        if (covered) continue;
        // Probes in straight rows would all hit, or all miss, a groove along x.
        const Pair probe{(i + jitter(i, j)) * step.x, (j + jitter(j, i)) * step.y};
        if (pattern_.shape(image, offset_from(image, probe), {}) <= 0) continue;
        covered = true;
        ++count_;
      }
    }
  }
}

double add_until_covered(Pattern& pattern, const Grid& grid, double coverage,
                         const std::function<Mark(std::size_t)>& mark) {
  if (coverage * most_probes < 1) {
    refuse("coverage=", coverage, " is too small to be counted: give ", 1 / most_probes,
           " or more.");
  }
  Coverage covered(pattern, grid, coverage);
  double before = 0;
  while (covered.share() < coverage) {
    before = covered.share();
    covered.add(pattern.marks.emplace_back(mark(pattern.marks.size())));
  }
  if (before == 0 || covered.share() - coverage <= coverage - before) return covered.share();
  pattern.marks.pop_back();
  return before;
}

void judge_coverage(const char* what, double covered, double asked, Report& report) {
  if (std::abs(covered / asked - 1) <= coverage_tolerance) return;
  report.warnings.push_back(
      text("The ", what, " have a coverage of ", std::round(1e4 * covered) / 1e4, ", not ", asked,
           ", since so few fit on the ground. Use a larger ground or smaller ", what, "."));
}

}  // namespace asperity::detail
