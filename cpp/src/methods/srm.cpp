// Wang et al. (2021): the spectral representation method, and Fourier filtering beside it.
#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/checks.hpp"
#include "kernels/fft.hpp"
#include "kernels/moments.hpp"
#include "kernels/synthesis.hpp"
#include "methods/spectral.hpp"
#include "planning/misses.hpp"

namespace asperity::detail {
namespace {

/// With fewer, the skewness and kurtosis of one surface stray far from those of a Gaussian.
constexpr double few_waves = 50;

/// 1/Σp², where p is each wave's share of the variance. Only long waves can have a large one.
template <class T>
double effective_waves(const Amplitudes<T>& amplitudes) {
  const std::size_t nx = amplitudes.layout().nx, ny = amplitudes.layout().ny;
  constexpr std::size_t long_modes = 32;
  const std::size_t modes = ny == 1 ? long_modes * long_modes : long_modes;
  double sum = 0;
  for (std::size_t row = 0; row < ny; ++row) {
    if (row > modes && row + modes < ny) row = ny - modes;
    for (std::size_t kx = 0; kx <= std::min(modes, nx / 2); ++kx) {
      const double power = static_cast<double>(amplitudes(kx, row)) * amplitudes(kx, row);
      sum += 2 * multiplicity(kx, nx) * power * power;
    }
  }
  return 1 / sum;
}

template <class T>
Target<T>& gaussian_target(Request<T>& request) {
  request.refuse_height_shape();
  request.refuse_iterations();
  request.require_arrays(0);
  Target<T>& target = request.target();
  if (const double waves = effective_waves(target.amplitudes()); waves < few_waves) {
    request.report.notes.push_back(text(
        "In effect only ", std::max(1L, std::lround(waves)),
        " waves carry the variance, too few for the heights of one surface to be near "
        "Gaussian. Use a shorter rolloff, long_cutoff or length, or for a single surface ask for "
        "ssk=0 and sku=3."));
  }
  return target;
}

/// Fixed amplitudes, random phases.
template <class T>
class Srm final : public Plan<T> {
 public:
  explicit Srm(Request<T>& request) : grid_(request.grid), target_(gaussian_target(request)) {
    const double tolerance = request.options.tolerance;
    const double rounding = 4 * std::numeric_limits<T>::epsilon();
    Report& report = request.report;
    report.converged = rounding <= tolerance && target_.reaches(tolerance);
    if (tolerance < rounding) {
      report.warnings.push_back(text("tolerance=", tolerance, " is below the rounding error of ",
                                     "this precision, ", rounding, "."));
    } else if (!report.converged) {
      warn_of_missed_texture(report, target_.least_error(), tolerance, Obstacle::long_correlation);
    }
  }

  void fill(Seed seed, Scale scale, T* z, Report&) override {
    synthesize(target_.transform(), target_.amplitudes(), {seed}, scale, z);
  }

  std::optional<TextureErrors> errors_of_seed(Seed seed) override {
    // In single precision the rounding of the transform is a part of the error.
    if (std::is_same_v<T, float>) return {};
    return target_.errors_of_seed(seed);
  }

  std::optional<double> gradient_per_height() override {
    return std::sqrt(target_.amplitudes().mean_squares(grid_).gradient);
  }

 private:
  Grid grid_;
  Target<T>& target_;
};

/// The same phases, with Rayleigh amplitudes.
template <class T>
class FftFilter final : public Plan<T> {
 public:
  FftFilter(const methods::FftFilter& method, Request<T>& request)
      : method_(method), grid_(request.grid), target_(gaussian_target(request)) {}

  void fill(Seed seed, Scale scale, T* z, Report&) override {
    synthesize(target_.transform(), target_.amplitudes(),
               {seed, method_.amplitude_seed.value_or(seed)}, method_.normalize ? Scale{} : scale,
               z);
    if (method_.normalize) rescale(z, grid_.size(), scale.offset, scale.factor);
  }

  std::optional<double> gradient_per_height() override {
    if (method_.normalize) return {};
    return std::sqrt(target_.amplitudes().mean_squares(grid_).gradient);
  }

 private:
  methods::FftFilter method_;
  Grid grid_;
  Target<T>& target_;
};

}  // namespace

template <class T>
PlanPointer<T> plan_method(const methods::Srm&, Request<T>& request) {
  return std::make_unique<Srm<T>>(request);
}

template <class T>
PlanPointer<T> plan_method(const methods::FftFilter& method, Request<T>& request) {
  return std::make_unique<FftFilter<T>>(method, request);
}

template PlanPointer<float> plan_method(const methods::Srm&, Request<float>&);
template PlanPointer<double> plan_method(const methods::Srm&, Request<double>&);
template PlanPointer<float> plan_method(const methods::FftFilter&, Request<float>&);
template PlanPointer<double> plan_method(const methods::FftFilter&, Request<double>&);

}  // namespace asperity::detail
