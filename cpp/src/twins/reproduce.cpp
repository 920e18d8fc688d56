// A twin is a refined surface with the scan's heights, on the scan's spectrum fitted to its slope
// and correlation length. What the result misses of those is fed back into the fit. A twin that
// keeps shapes takes only its long waves from that spectrum, and the rest from patches of the scan.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/prepare.hpp"
#include "asperity/twins.hpp"
#include "heights/series.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/moments.hpp"
#include "kernels/random.hpp"
#include "kernels/ranks.hpp"
#include "nonperiodic/cutout.hpp"
#include "planning/misses.hpp"
#include "textures/resampled.hpp"
#include "twins/from_profile.hpp"
#include "twins/ordering.hpp"
#include "twins/remarks.hpp"
#include "twins/scan_spectrum.hpp"
#include "twins/shapes.hpp"
#include "twins/targets.hpp"

namespace asperity {

using namespace detail;

namespace {

constexpr int max_rounds = 8, max_rounds_for_shapes = 5;
/// No further round is made for a twin that is within this share of what is allowed. Correcting
/// the spectrum blurs shapes a little, so their twin is left alone sooner.
constexpr double near_enough = 0.5, near_enough_for_shapes = 0.8;
constexpr double worth_trimming = 0.005;
constexpr double median_slope_allowance = 0.05;

bool same_shape(const Grid& a, const Grid& b) { return a.nx() == b.nx() && a.ny() == b.ny(); }

Grid checked_grid(const Grid& scan, const Grid& twin) {
  if (scan.is_profile() != twin.is_profile()) {
    refuse("grid is a ", twin.is_profile() ? "profile" : "surface", ", but the scan is not: give ",
           scan.is_profile() ? "nx alone." : "nx and ny.");
  }
  const auto check = [](char axis, double step, double wanted, std::size_t n) {
    if (std::abs(step / wanted - 1) <= same_step) return;
    refuse("grid has a step of ", step, " along ", axis, ", but a twin keeps the scan's, ", wanted,
           ": give l", axis, "=", wanted * static_cast<double>(n), " for ", n, " points.");
  };
  check('x', twin.dx(), scan.dx(), twin.nx());
  check('y', twin.dy(), scan.dy(), twin.ny());
  return twin;
}

Moments checked_heights(const SurfaceView& scan) {
  if (const std::size_t missing = count_missing(scan); 2 * missing > scan.grid.size()) {
    refuse("The scan is mostly unmeasured (", missing, " of ", scan.grid.size(),
           " points): crop it to a part where at least half of the points are measured.");
  }
  const Moments heights = moments(scan.z, scan.grid.size());
  if (heights.sq == 0) {
    refuse("The scan is constant, at ", heights.mean, ", so it has no texture to reproduce.");
  }
  return heights;
}

/// The periodic surface that holds the twin, with its opposite edges well apart where it is cut.
Grid parent_grid(const Grid& twin, bool periodic, const TwinTargets& targets) {
  if (periodic) return twin;
  const auto margin = [](std::size_t n, std::size_t reach) { return std::max(n / 4, 2 * reach); };
  return with_margins(twin, margin(twin.nx(), targets.reach_x()),
                      margin(twin.ny(), targets.reach_y()));
}

/// The smaller of two grids along each axis.
Grid frame_of(const Grid& a, const Grid& b) {
  const auto nx = static_cast<std::int64_t>(std::min(a.nx(), b.nx()));
  const auto ny = static_cast<std::int64_t>(std::min(a.ny(), b.ny()));
  return a.is_profile() ? Grid::profile(nx) : Grid(nx, ny);
}

class Twinning {
 public:
  Twinning(const SurfaceView& scan, const TwinOptions& options)
      : scan_(scan),
        options_(options),
        grid_(checked_grid(scan.grid, options.grid.value_or(scan.grid))),
        complete_(count_missing(scan) == 0),
        shape_(checked_heights(scan)),
        targets_(scan, shape_.sq, grid_, options.keep),
        parent_(parent_grid(grid_, options.periodic, targets_)) {
    if (!(targets_.scan().sdq_forward > 0)) {
      refuse(
          "No two neighbouring points of the scan are measured and differ, so it has no slope to "
          "reproduce.");
    }
    const auto points = [](const Grid& grid) { return static_cast<double>(grid.size()); };
    require_memory(sizeof(double) * (7 * points(scan.grid) + 3 * points(grid_) +
                                     (keeps_shapes() ? 15 : 9) * points(parent_)),
                   text("A twin of ", grid_.nx(), " x ", grid_.ny(), " points"),
                   "Use a smaller grid, or crop the scan.");
    report_.method = "reproduce";
    report_.heights = "measured";
    report_.seed = given_or_drawn(options.seed);
    report_.asked = {shape_.mean, shape_.sq, targets_.scan().sdq_forward, shape_.ssk, shape_.sku};
    refinement_.heights = MeasuredHeights{{scan.z, scan.z + scan.grid.size()}};
    refinement_.tolerance = options.tolerance;
    refinement_.max_iterations = options.max_iterations;
    refinement_.threads = options.threads;
  }

  template <class T>
  Surface<T> make() {
    choose_heights<T>();
    if (!complete_) fill_textured(scan_, report_.seed, filled_.ensure(scan_.grid.size()));
    SpectrumTable measured = scan_spectrum({filled(), scan_.grid, scan_.periodic}, shape_);
    note_waviness(measured, scan_.grid, report_);
    const Attempt best = best_attempt(std::move(measured));
    shapes_.reset();
    std::vector<T> z(best.z.data(), best.z.data() + grid_.size());
    report_.achieved = moments(z.data(), z.size());
    judge(best);
    if (options_.progress) options_.progress(1);
    return {grid_, std::move(z), options_.periodic, report_};
  }

 private:
  struct Attempt {
    Buffer<double> z;
    SpectrumTable spectrum;
    /// Of the periodic surface.
    double acf_error;
    TwinFigures figures;
  };

  /// The twin's sorted heights as `T` holds them: the scan's own where there are as many.
  template <class T>
  void choose_heights() {
    const std::size_t n = grid_.size();
    double* sorted = heights_.ensure(n);
    if (complete_ && n == scan_.grid.size()) {
      RankMapper<double>().sort(scan_.z, n, sorted);
    } else {
      const HeightSeries series = make_height_series(refinement_, n);
      shift_and_scale(series.values.data(), n, shape_.mean, shape_.sq, sorted);
      report_.warnings = series.warnings;
      report_.converged = series.warnings.empty();
    }
    const double low = sorted[0], high = sorted[n - 1];
    if (std::max(-low, high) > std::numeric_limits<T>::max() ||
        static_cast<T>(low) == static_cast<T>(high)) {
      refuse("dtype=float32 cannot hold heights from ", low, " to ", high, ": use float64.");
    }
    parallel_each(n, [=](std::size_t i) { sorted[i] = static_cast<T>(sorted[i]); });
  }

  bool keeps_shapes() const { return options_.keep == Keep::shapes; }
  const double* filled() const { return complete_ ? scan_.z : filled_.data(); }

  Attempt best_attempt(SpectrumTable measured) {
    if (!keeps_shapes() && complete_ && scan_.periodic && options_.periodic &&
        same_shape(grid_, scan_.grid)) {
      return attempt(std::move(measured), 0);
    }
    Goals goals = targets_.goals();
    const SpectrumFit fit(resampled(measured, scan_.grid, parent_), parent_,
                          frame_of(scan_.grid, grid_), goals);
    Attempt best = attempt(fit(goals), 0);
    std::optional<Attempt> worse;
    for (int round = 1; worth_a_round(round, best.figures); ++round) {
      const Attempt& last = worse ? *worse : best;
      targets_.correct(goals, view_of(last.z), last.figures);
      worse = attempt(fit(goals), round);
      if (targets_.miss(worse->figures) < targets_.miss(best.figures)) {
        best = std::move(*worse);
        worse.reset();
      }
    }
    return best;
  }

  bool worth_a_round(int round, const TwinFigures& best) const {
    if (refinement_.max_iterations == 0) return false;
    if (!keeps_shapes()) return round < max_rounds && targets_.miss(best) > near_enough;
    // The slopes of shapes do not follow the spectrum, so only Sal can gain.
    return round < max_rounds_for_shapes && shapes_->filters() &&
           targets_.length_miss(best) > near_enough_for_shapes;
  }

  Attempt attempt(SpectrumTable spectrum, int round) {
    // Most twins take one round, so each has two thirds of what is left of the bar.
    refinement_.progress = [this, left = std::pow(3.0, -round)](double fraction) {
      if (options_.progress) options_.progress(1 - left + 2 * left * fraction / 3);
    };
    return keeps_shapes() ? shapes_attempt(std::move(spectrum))
                          : spectral_attempt(std::move(spectrum));
  }

  void count_iterations(int made) {
    report_.iterations += made;
    if (refinement_.max_iterations) *refinement_.max_iterations -= made;
  }

  /// The twin's heights in the order of a periodic `field`, or of a window of it.
  Buffer<double> placed_like(Buffer<double> field) const {
    Buffer<double> z(grid_.size());
    if (options_.periodic) {
      std::swap(field, z);
    } else {
      cut_typical_window(field.data(), parent_, grid_, z.data());
    }
    RankMapper<double>().map(heights_.data(), z.data(), grid_.size(), z.data(), field.data());
    return z;
  }

  /// The first attempt arranges the patches. Later ones bend the waves that set Sal to a new
  /// spectrum.
  Attempt shapes_attempt(SpectrumTable spectrum) {
    const auto part_of_bar = [this](double from, double to) {
      return [this, from, to](double fraction) {
        refinement_.progress(from + (to - from) * fraction);
      };
    };
    constexpr double arranging_share = 0.6;
    double shortest = std::numeric_limits<double>::infinity();
    if (!shapes_) {
      shapes_.emplace(scan_, filled(), shape_, parent_, options_.max_iterations);
      shapes_->arrange(spectrum, report_.seed, part_of_bar(0, arranging_share));
    } else if (!std::isnan(targets_.scan().sal)) {
      shortest = targets_.scan().sal / grid_.dx();
    }
    Buffer<double> field(parent_.size());
    shapes_->finish(spectrum, shortest, field.data(), part_of_bar(arranging_share, 1));
    Buffer<double> z = placed_like(std::move(field));
    shapes_->settle(z.data(), grid_, options_.periodic, heights_.data(),
                    targets_.scan().sdq_forward);
    count_iterations(shapes_->rounds() - report_.iterations);
    const TwinFigures figures(view_of(z));
    return {std::move(z), std::move(spectrum), Report::not_measured, figures};
  }

  /// The heights in the order of a refined surface with this spectrum.
  Attempt spectral_attempt(SpectrumTable spectrum) {
    Generator<double> generator(parent_, spectrum, refinement_);
    Buffer<double> field(parent_.size());
    Report refined = generator.fill(report_.seed, field.data());
    count_iterations(refined.iterations);
    Buffer<double> z = placed_like(std::move(field));
    TwinFigures figures(view_of(z));

    // Heights that resist the spectrum answer a small change of it erratically, so their slope is
    // mended on the surface itself.
    const double ratio = targets_.slope_ratio(figures);
    if (refined.acf_error > options_.tolerance && std::abs(ratio - 1) > worth_trimming) {
      trim_slope(z.data(), grid_, options_.periodic, heights_.data(), figures.sdq_forward / ratio);
      figures = TwinFigures(view_of(z));
      if (options_.periodic) {
        refined.acf_error = Report::not_measured;
        generator.measure(z.data(), refined);
      }
    }
    return {std::move(z), std::move(spectrum), refined.acf_error, figures};
  }

  SurfaceView view_of(const Buffer<double>& z) const {
    return {z.data(), grid_, options_.periodic};
  }

  void judge(const Attempt& best) {
    report_.acf_error = best.acf_error;
    if (best.acf_error > options_.tolerance) {
      warn_of_missed_texture(
          report_, report_.acf_error, options_.tolerance,
          refinement_.max_iterations == 0 ? Obstacle::max_iterations : Obstacle::scan);
    }
    targets_.judge(best.figures, report_);
    const SlopeQuantiles ours(view_of(best.z)), theirs(scan_);
    if (keeps_shapes()) {
      judge_figure("The median slope", ours.median, theirs.median, median_slope_allowance, report_);
      report_.notes.emplace_back(
          "A twin that keeps shapes has the scan's spectrum only in broad bands, so the tolerance "
          "does not concern its acf_error.");
    } else {
      note_unlike_slopes(ours, theirs, report_);
    }
    if (!options_.periodic) {
      Request<double> window(grid_, resampled(best.spectrum, parent_, grid_), {});
      report_.acf_error = nonperiodic_acf_error(window, best.z.data());
      if (!keeps_shapes()) report_.notes.push_back(cutout_note(parent_));
    } else if (keeps_shapes()) {
      Request<double> whole(grid_, best.spectrum, {});
      Buffer<double> scratch(grid_.size());
      const Scale scale{report_.achieved.mean, report_.achieved.sq};
      report_.acf_error = whole.target().acf_error(best.z.data(), scale, scratch.data());
    }
    if (!complete_) {
      report_.notes.push_back(text("The twin learned from the ",
                                   scan_.grid.size() - count_missing(scan_), " measured points of ",
                                   scan_.grid.size(), "."));
    }
  }

  SurfaceView scan_;
  const TwinOptions& options_;
  Grid grid_;
  bool complete_;
  Moments shape_;
  TwinTargets targets_;
  Grid parent_;
  /// Its `max_iterations` counts down.
  Options refinement_;
  /// The twin's sorted heights, and the scan with its holes filled where it has any.
  Buffer<double> heights_, filled_;
  std::optional<ShapeSynthesis> shapes_;
  Report report_;
};

}  // namespace

template <class T>
Surface<T> reproduce(const Grid& grid, const double* scan, const TwinOptions& options) {
  if (!scan) refuse("scan is a null pointer: give its ", grid.size(), " heights.");
  require_positive("tolerance", options.tolerance);
  const ThreadScope threads(options.threads);
  if (grid.is_profile() && options.grid && !options.grid->is_profile()) {
    return surface_from_profile<T>({scan, grid, options.periodic_scan}, options);
  }
  if (options.keep == Keep::shapes) {
    require_room_for_patches("The scan", grid);
    require_room_for_patches("grid", checked_grid(grid, options.grid.value_or(grid)));
    if (options.max_iterations && *options.max_iterations < 1) {
      refuse("max_iterations=", *options.max_iterations, " is not usable: give 1 or more.");
    }
  }
  return Twinning({scan, grid, options.periodic_scan}, options).make<T>();
}

template Surface<float> reproduce(const Grid&, const double*, const TwinOptions&);
template Surface<double> reproduce(const Grid&, const double*, const TwinOptions&);

}  // namespace asperity
