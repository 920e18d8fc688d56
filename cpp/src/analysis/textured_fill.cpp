// Fills holes by conditional simulation: the most likely heights given the measured ones, plus a
// random field less its own most likely heights given the same points. It works on normal scores,
// so that the fill has the scan's height distribution and puts no peaks on a plateau.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/kriging.hpp"
#include "analysis/parameters.hpp"
#include "analysis/polynomial.hpp"
#include "analysis/prepare.hpp"
#include "heights/normal.hpp"
#include "kernels/ranks.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// The rising map between heights and standard normal values of the same material ratio.
class NormalScores {
 public:
  explicit NormalScores(const Vector& z) {
    // Few enough knots that the gaps between single heights do not roughen the map.
    constexpr int half_knots = 32;
    Vector measured;
    std::copy_if(z.begin(), z.end(), std::back_inserter(measured), [](double v) { return v == v; });
    const std::size_t n = measured.size();
    Vector sorted(n);
    RankMapper<double>().sort(measured.data(), n, sorted.data());
    const double spacing = -normal_quantile(midpoint_probability(0, n)) / half_knots;
    double ties = 0;
    for (int knot = -half_knots; knot <= half_knots; ++knot) {
      const double score = knot * spacing;
      const auto rank = static_cast<std::size_t>(normal_cdf(score) * static_cast<double>(n));
      const double height = sorted[std::min(rank, n - 1)];
      if (!heights_.empty() && height == heights_.back()) {
        scores_.back() += (score - scores_.back()) / ++ties;
      } else {
        heights_.push_back(height);
        scores_.push_back(score);
        ties = 1;
      }
    }
  }

  double score(double height) const { return between(heights_, scores_, height); }
  double height(double score) const { return between(scores_, heights_, score); }

 private:
  static double between(const Vector& from, const Vector& to, double value) {
    const auto k =
        static_cast<std::size_t>(std::upper_bound(from.begin(), from.end(), value) - from.begin());
    if (k == 0) return to.front();
    if (k == from.size()) return to.back();
    return to[k - 1] + (to[k] - to[k - 1]) * (value - from[k - 1]) / (from[k] - from[k - 1]);
  }

  Vector heights_, scores_;
};

/// The form that goes round the fill: a plane, or a quadric where that holds most of the rest.
Polynomial form_of(const SurfaceView& scan) {
  Polynomial plane(scan, scan.periodic ? 0 : 1);
  if (scan.periodic) return plane;
  Polynomial quadric(scan, 2);
  return 2 * quadric.unexplained_share() < plane.unexplained_share() ? quadric : plane;
}

/// The scan with an unknown margin, in which its opposite edges can meet.
Grid periodic_frame(const SurfaceView& scan) {
  const Grid& grid = scan.grid;
  if (scan.periodic) return grid;
  // Room for the heights of one edge to pass into those of the other without a step.
  constexpr std::size_t margin_share = 12, least_margin = 8;
  const auto framed = [](std::size_t n) {
    return static_cast<std::int64_t>(fast_size(n + n / margin_share + least_margin));
  };
  const std::int64_t nx = framed(grid.nx()), ny = framed(grid.ny());
  const double lx = static_cast<double>(nx) * grid.dx();
  return grid.is_profile() ? Grid::profile(nx, lx)
                           : Grid(nx, ny, lx, static_cast<double>(ny) * grid.dy());
}

/// Normal scores on the frame: the most likely ones, and two independent random departures from
/// them, which are zero at the measured points.
struct Simulation {
  Vector likely, first, second;
};

/// The most steps of a kriging. A smooth texture takes more of them, the deeper its holes are.
int kriging_steps(const SurfaceView& scan) {
  constexpr double least = 20, most = 140, per_point_of_width = 7;
  const std::size_t nx = scan.grid.nx();
  double missing = 0, gaps = 0;
  for (std::size_t i = 0; i < scan.grid.size(); ++i) {
    if (!std::isnan(scan.z[i])) continue;
    ++missing;
    // The points at which a gap along x or y begins.
    if (i % nx == 0 || !std::isnan(scan.z[i - 1]) || (i >= nx && !std::isnan(scan.z[i - nx])))
      ++gaps;
  }
  return static_cast<int>(std::clamp(per_point_of_width * missing / gaps, least, most));
}

Simulation simulate(const Grid& frame, Vector scores, std::uint64_t seed, int steps) {
  // The first spectrum is that of a membrane with creases. Each round learns it from a better fill.
  constexpr std::uint32_t learning_rounds = 2;
  const auto size = static_cast<double>(frame.size());
  const double known = size - static_cast<double>(count_missing({scores.data(), frame, true}));
  Kriging kriging(frame, scores);
  kriging.span(scores);
  kriging.learn_spectrum(scores, size / known);
  for (std::uint32_t round = 0; round < learning_rounds; ++round) {
    const Vector random = kriging.sample(seed, round);
    add_scaled(scores, -1, random);
    kriging.estimate(scores, steps / 2);
    add_scaled(scores, 1, random);
    kriging.learn_spectrum(scores, 1);
  }
  const auto departure = [&](std::uint32_t draw) {
    Vector random = kriging.sample(seed, draw), likely = random;
    kriging.estimate(likely, steps);
    add_scaled(random, -1, likely);
    return random;
  };
  kriging.estimate(scores, steps);
  return {std::move(scores), departure(learning_rounds), departure(learning_rounds + 1)};
}

/// Calls `task(point of the scan, point of the frame)` for each point of the scan.
template <class Task>
void for_each_framed(const Grid& grid, const Grid& frame, const Task& task) {
  parallel_blocks(grid.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, grid.nx(), [&](std::size_t j, std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) task(j * grid.nx() + i, j * frame.nx() + i);
    });
  });
}

/// Any mix cos·first + sin·second of the departures is as likely as any other. This writes the
/// one whose Sal is nearest that of the measured points, in the size that gives their Sdq.
template <class Write>
void write_best_mix(const SurfaceView& scan, const SurfaceView& filled, const Write& write) {
  constexpr int mixes = 12;
  constexpr double sdq_tolerance = 1e-3;
  // Beyond these sizes, the fill would no longer look like its surroundings.
  constexpr double least_size = 0.5, greatest_size = 1.5;
  const double sdq = rms_gradient(scan), sal = correlation_decay(scan, sal_threshold).shortest;
  const auto size_for = [&](double angle) {
    const auto excess = [&](double size) {
      write(size, angle);
      return sdq > 0 ? rms_gradient(filled) / sdq - 1 : 0;
    };
    return root_of_increasing(excess, {least_size, greatest_size, 1, 0.1}, sdq_tolerance);
  };
  const double size = size_for(0);
  double best = 0, least_miss = std::numeric_limits<double>::infinity();
  for (int mix = 0; mix < mixes && !std::isnan(sal); ++mix) {
    const double angle = 2 * pi * mix / mixes;
    write(size, angle);
    const double miss = std::abs(correlation_decay(filled, sal_threshold).shortest - sal);
    if (miss < least_miss) {
      least_miss = miss;
      best = angle;
    }
  }
  write(size_for(best), best);
}

}  // namespace

void fill_textured(const SurfaceView& surface, std::uint64_t seed, double* out) {
  const Grid& grid = surface.grid;
  const std::size_t missing = count_missing(surface);
  if (missing == 0) return void(std::copy_n(surface.z, grid.size(), out));
  const Grid frame = periodic_frame(surface);
  const auto unknown = static_cast<double>(frame.size() - grid.size() + missing);
  require_memory_for(
      "Filling", grid,
      fft_bytes(frame.nx(), frame.ny()) + 56.0 * static_cast<double>(frame.size()) + 300 * unknown);
  const Polynomial form = form_of(surface);
  Vector rough(grid.size());
  form.subtract(surface.z, rough.data());
  if (!(moments(rough.data(), rough.size()).sq > 0)) return fill(surface, out);

  const NormalScores map(rough);
  Vector scores(frame.size(), not_defined);
  for_each_framed(grid, frame, [&](std::size_t point, std::size_t framed) {
    if (!std::isnan(rough[point])) scores[framed] = map.score(rough[point]);
  });
  const Simulation drawn = simulate(frame, std::move(scores), seed, kriging_steps(surface));
  const auto write = [&](double size, double angle) {
    const double a = size * std::cos(angle), b = size * std::sin(angle);
    for_each_framed(grid, frame, [&](std::size_t point, std::size_t k) {
      out[point] = std::isnan(rough[point])
                       ? map.height(drawn.likely[k] + a * drawn.first[k] + b * drawn.second[k])
                       : rough[point];
    });
  };
  write_best_mix({rough.data(), grid, surface.periodic}, {out, grid, surface.periodic}, write);
  form.add(out);
  keep_measured(surface, out);
}

}  // namespace asperity::detail
