#include "nonperiodic/cutout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heights/moment_correction.hpp"
#include "heights/series.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/moments.hpp"
#include "kernels/ranks.hpp"
#include "kernels/surface_view.hpp"
#include "nonperiodic/acf_fit.hpp"
#include "numerics/stall.hpp"
#include "planning/asked_heights.hpp"
#include "planning/misses.hpp"
#include "planning/scale.hpp"
#include "planning/series_forecast.hpp"
#include "textures/resampled.hpp"

namespace asperity::detail {
namespace {

/// Most fits take a tenth of this; a long, smooth texture takes nearly all.
constexpr int default_fit_iterations = 200;
/// What an exponential decay leaves of the correlation between opposite edges.
constexpr double across_margin = 1e-3;

/// The fit is given up when so many iterations leave more than this share of the error. Placing the
/// heights makes the error scatter, so waiting pays within a few tolerances of the goal.
constexpr double progress_ratio = 0.9;
constexpr int usual_patience = 25, long_patience = 100;
constexpr double few_tolerances = 3;
/// On few points a step can be too short to change any rank. It then repeats, and is lengthened.
constexpr double same_size = 1e-6, lengthening = 1.5;

int patience(double error, double tolerance) {
  return error < few_tolerances * tolerance ? long_patience : usual_patience;
}

template <class M>
bool uses(const Options& options) {
  return std::holds_alternative<M>(options.method);
}

/// Opposite edges of the window meet across the margin. Where the texture does not say how fast
/// it decays, they are as far apart that way as across the window.
Grid parent_grid(const Grid& window, const TextureModel& model) {
  const auto* correlation = std::get_if<Correlation>(&model);
  if (!correlation || !correlation->reach) return resized(window, 2 * window.nx(), 2 * window.ny());
  const double reaches = std::max(2.0, std::log(across_margin) / std::log(correlation->threshold));
  const auto margin = [=](double region, double step, std::size_t n) {
    return static_cast<std::size_t>(
        std::min(reaches * (region / step + 1), static_cast<double>(n)));
  };
  return with_margins(window, margin(correlation->fit_reach.x, window.dx(), window.nx()),
                      margin(correlation->fit_reach.y, window.dy(), window.ny()));
}

template <class T>
Texture parent_texture(Request<T>& request, const Grid& parent) {
  const auto* table = std::get_if<SpectrumTable>(&request.texture);
  if (!table) return request.texture;
  require_memory_for("Generating", parent, 8.0 * static_cast<double>(parent.size()));
  request.target();  // It checks the table's values.
  return resampled(*table, request.grid, parent);
}

/// Only the methods that promise the texture on each surface go on to fit the window.
template <class T>
bool fits_acf(const Request<T>& request) {
  return std::holds_alternative<Correlation>(request.model) &&
         (uses<methods::Srm>(request.options) || uses<methods::Refined>(request.options));
}

template <class T>
Options parent_options(const Request<T>& request) {
  Options options = request.options;
  options.periodic = true;
  if (!fits_acf(request)) return options;
  if (options.max_iterations) *options.max_iterations -= *options.max_iterations / 2;
  options.progress = [&request](double fraction) { request.progress(fraction / 2); };
  return options;
}

template <class T>
Buffer<double> power_of(const Amplitudes<T>& amplitudes, const Grid& grid) {
  const std::size_t columns = grid.nx() / 2 + 1;
  Buffer<double> power(columns * grid.ny());
  parallel_blocks(power.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, columns, [&](std::size_t row, std::size_t first, std::size_t last) {
      for (std::size_t kx = first; kx < last; ++kx)
        power[row * columns + kx] = square(amplitudes(kx, row));
    });
  });
  return power;
}

template <class T>
class Cutout final : public Plan<T> {
 public:
  Cutout(Request<T>& request, const Grid& parent)
      : request_(request),
        n_(request.grid.size()),
        tolerance_(request.options.tolerance),
        parent_(parent, parent_texture(request, parent), parent_options(request)) {
    const double share = static_cast<double>(n_) / static_cast<double>(parent.size());
    parent_.require_arrays(share * (sizeof(T) + 3 * sizeof(double)) / sizeof(T));
    if (may_free_heights(request.options)) moments_ = asked_moments(request);
    const bool has_series =
        asks_for_shape(request.options) || uses<methods::Refined>(request.options);
    if (has_series && !request.moments_only) plan_series();
    plan_ = make_plan(parent_);
    request.report.asked = parent_.report.asked;
    add_once(request.report.notes, std::exchange(parent_.report.notes, {}));
    if (fits_acf(request)) {
      plan_fit();
    } else {
      request.report.notes.push_back(cutout_note(parent));
    }
    field_.ensure(parent.size());
    window_.ensure(n_);
  }

  bool periodic() const override { return false; }

  void fill(Seed seed, Scale scale, T* z, Report& report) override {
    Report outer = parent_.report;
    plan_->fill(seed, {}, field_.data(), outer);
    add_once(report.notes, outer.notes);
    report.iterations = outer.iterations;
    make_window(outer.heights == "moments", report);
    if (fit_ && moments_ && !moments_only_ && report.acf_error > tolerance_ && !ran_out(report)) {
      make_window(true, report);
    }
    judge(z, outer, report);
    // An absolute spectrum keeps its level, so Sq is whatever the window holds of the long waves.
    if (has_own_level(request_.model)) {
      scale.factor = parent_.target().own_sq() * cut_sq_ / moments(window_.data(), n_).sq;
    }
    shift_and_scale(window_.data(), n_, scale.offset, scale.factor, z);
  }

 private:
  void plan_series() {
    const bool is_hybrid = uses<methods::Hybrid>(request_.options);
    const Buffer<T> series = exact_heights(request_, is_hybrid ? Family::tangent : Family::johnson);
    shift_and_scale(series.data(), n_, 0, 1, series_.ensure(n_));
    scratch_.ensure(n_);
    if (!request_.report.converged) moments_.reset();
    rough_ = uses<methods::Refined>(request_.options) &&
             makes_rough(series.data(), n_, parent_.target(), parent_.grid, tolerance_);
    if (moments_ && rough_) parent_.moments_only = true;
  }

  void make_window(bool moments_only, Report& report) {
    moments_only_ = moments_only && moments_;
    double* z = window_.data();
    if (moments_only_) {
      cut_typical_window(field_.data(), parent_.grid, request_.grid, z);
    } else {
      cut_window(field_.data(), parent_.grid, request_.grid, z);
    }
    if (has_own_level(request_.model)) cut_sq_ = moments(z, n_).sq;
    if (moments_only_) {
      report.heights = "moments";
      start_moments(z, report);
    } else {
      standardise(z);
    }
    if (fit_) fit_acf(report);
  }

  void start_moments(double* z, Report& report) {
    rescale(z, n_, 0, 1);
    if (correct_moments(z, n_, *moments_, scratch_.ensure(n_))) return std::swap(window_, scratch_);
    if (translate_exactly(z, n_, *moments_)) return;
    const HeightSeries series = reported_series(request_.options, n_, report);
    ranks_.map(series.values.data(), z, n_, z, scratch_.data());
  }

  bool ran_out(const Report& report) const {
    return request_.options.max_iterations == report.iterations;
  }

  /// Slope and curvature scatter from window to window, so only a series is blamed for them.
  /// `scratch` is room for the heights.
  void judge(T* scratch, const Report& outer, Report& report) {
    if (!fit_) {
      report.converged = report.converged && outer.converged;
      add_once(report.warnings, outer.warnings);
    }
    const bool missed = fit_ && report.acf_error > tolerance_;
    const bool suspect = rough_ && !moments_only_ && (fit_ || outer.converged);
    if (!missed && !suspect) return;
    shift_and_scale(window_.data(), n_, 0, 1, scratch);
    measure_nonperiodic_slopes(request_, scratch, 1, report);
    if (missed) {
      warn_of_missed_texture(report, report.acf_error, tolerance_,
                             ran_out(report) ? Obstacle::max_iterations
                             : suspect       ? Obstacle::series
                                             : Obstacle::cutout);
    } else if (report.curvature_error > allowed_curvature_error(tolerance_)) {
      warn_of_missed_texture(report, fit_ ? report.acf_error : outer.acf_error, tolerance_,
                             Obstacle::series);
    }
  }

  void plan_fit() {
    const AcfFitRegion region(std::get<Correlation>(request_.model), request_.grid);
    require_memory_for(
        "Fitting the texture of", request_.grid,
        AcfFit::memory(region, parent_.grid) +
            static_cast<double>(5 * sizeof(double) * n_ + sizeof(T) * (n_ + parent_.grid.size())));
    fit_.emplace(region, request_.grid, parent_.grid,
                 power_of(parent_.target().amplitudes(), parent_.grid));
    current_.ensure(n_);
    previous_.ensure(n_);
  }

  /// Gives the window its heights, with mean 0 and rms 1. False where the moments were not reached.
  bool standardise(double* z) {
    if (moments_only_) return correct_moments(z, n_, *moments_, z);
    const auto* filter = std::get_if<methods::FftFilter>(&request_.options.method);
    if (series_.size() > 0) {
      ranks_.map(series_.data(), z, n_, z, scratch_.data());
    } else if (!filter || filter->normalize) {
      rescale(z, n_, 0, 1);
    }
    return true;
  }

  /// Alternates between the fit region and the heights, with a momentum that grows while it gains,
  /// and leaves the best window in `window_`.
  void fit_acf(Report& report) {
    const int max_iterations =
        request_.options.max_iterations.value_or(report.iterations + default_fit_iterations);
    double *z = current_.data(), *previous = previous_.data();
    shift_and_scale(window_.data(), n_, 0, 1, z);
    const double first = fit_->measure(z);
    double least = first, last_size = 0, length = 1;
    int run = 0;
    StallDetector watch(progress_ratio, first);
    while (least > tolerance_ && report.iterations < max_iterations) {
      const double size = fit_->step(z, length);
      const bool stuck =
          !moments_only_ && series_.size() > 0 && std::abs(size - last_size) < same_size * size;
      length = stuck ? lengthening * length : 1;
      run = size < last_size ? run + 1 : 0;
      last_size = size;
      const double momentum = run < 2 ? 0 : (run - 1.0) / (run + 1);
      parallel_each(n_, [=](std::size_t i) {
        const double before = std::exchange(previous[i], z[i]);
        if (momentum > 0) z[i] += momentum * (z[i] - before);
      });
      if (!standardise(z)) break;
      ++report.iterations;

      const double error = fit_->measure(z);
      if (error < least) {
        least = error;
        shift_and_scale(z, n_, 0, 1, window_.data());
      }
      request_.progress(0.5 + 0.5 * std::log(first / std::max(least, tolerance_)) /
                                  std::log(first / tolerance_));
      if (watch.stalled(least, patience(least, tolerance_))) break;
    }
    report.acf_error = least;
  }

  Request<T>& request_;
  std::size_t n_;
  double tolerance_;
  Request<T> parent_;
  PlanPointer<T> plan_;
  Buffer<T> field_;
  /// Empty for Gaussian heights, and where only the moments are asked for.
  Buffer<double> series_;
  /// Whether that series is expected to make the texture rough.
  bool rough_ = false;
  /// Empty where the heights must be the series.
  std::optional<SkewKurtosis> moments_;
  /// Whether they alone are imposed on the window in hand.
  bool moments_only_ = false;
  /// The Sq of that window as it was cut, over its parent's.
  double cut_sq_ = 1;
  Buffer<double> window_, scratch_, current_, previous_;
  RankMapper<double> ranks_;
  std::optional<AcfFit> fit_;
};

}  // namespace

template <class T>
PlanPointer<T> plan_cutout(Request<T>& request) {
  request.require_arrays(1, false);
  return std::make_unique<Cutout<T>>(request, parent_grid(request.grid, request.model));
}

template PlanPointer<float> plan_cutout(Request<float>&);
template PlanPointer<double> plan_cutout(Request<double>&);

}  // namespace asperity::detail
