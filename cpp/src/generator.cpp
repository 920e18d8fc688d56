#include "asperity/generator.hpp"

#include <cmath>
#include <mutex>
#include <utility>

#include "analysis/parameters.hpp"
#include "files/recipe.hpp"
#include "kernels/checks.hpp"
#include "kernels/moments.hpp"
#include "kernels/random.hpp"
#include "kernels/surface_view.hpp"
#include "nonperiodic/cutout.hpp"
#include "planning/misses.hpp"
#include "planning/plan.hpp"
#include "planning/precision.hpp"
#include "planning/scale.hpp"
#include "unchanged.hpp"

namespace asperity {

using namespace detail;

namespace {

template <class T>
double rms_gradient(const T* z, const Grid& grid, bool periodic) {
  return in_double(z, grid, periodic, [=](const SurfaceView& view) {
    return slope_parameters(view, periodic ? Slope::spectral : Slope::forward).sdq;
  });
}

/// Measures the errors that the method has left open.
template <class T>
void measure_texture(Request<T>& request, const T* z, bool periodic, Report& report) {
  const Moments& heights = report.achieved;
  if (!periodic) {
    if (std::isnan(report.acf_error)) report.acf_error = nonperiodic_acf_error(request, z);
    measure_nonperiodic_slopes(request, z, heights.sq, report);
  } else if (std::isnan(report.acf_error + report.sdq_error)) {
    request.require_arrays(0);
    Buffer<T> scratch(request.grid.size());
    const TextureErrors errors =
        request.target().errors(z, {heights.mean, heights.sq}, scratch.data());
    if (std::isnan(report.acf_error)) report.acf_error = errors.acf;
    report.sdq_error = errors.slope;
    report.curvature_error = errors.curvature;
  }
}

/// A positive mean beside positive heights means that they are to stay positive.
void check_sign(std::optional<double> least_positive, Scale scale, Report& report) {
  if (!least_positive || !(scale.offset > 0)) return;
  constexpr double rounding = 1e-6;
  const double least = scale.offset + scale.factor * *least_positive;
  if (least >= -rounding * scale.factor) return;
  report.warnings.push_back(text(
      "The heights that were given are all positive, but with mean=", scale.offset,
      " and sq=", scale.factor, " the lowest point is at ", least, ". They stay positive up to sq=",
      -scale.offset / *least_positive, "; for more, give a more skewed distribution."));
}

/// Of heights whose mean is 0.
template <class T>
double mean_absolute_height(const T* z, std::size_t n) {
  const auto part = [=](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += std::abs(z[i]);
    return sum;
  };
  return parallel_sum(n, part) / static_cast<double>(n);
}

}  // namespace

template <class T>
struct Generator<T>::State {
  State(const Grid& grid, const Texture& texture, const Options& options)
      : request(grid, texture, options),
        plan(make_plan(request)),
        notes(std::exchange(request.report.notes, {})) {
    if (options.sdq) gradient_per_height = plan->gradient_per_height();
    if (has_own_level(request.model) && plan->periodic())
      request.report.asked.sq = request.target().own_sq();
    notes.insert(notes.end(), request.own_notes.begin(), request.own_notes.end());
  }

  Request<T> request;
  PlanPointer<T> plan;
  /// Kept out of the report that each `fill` copies, which would allocate.
  std::vector<std::string> notes;
  std::optional<double> gradient_per_height;
  std::mutex turn;
};

template <class T>
Generator<T>::Generator(const Grid& grid, const Texture& texture, const Options& options) {
  const ThreadScope threads(options.threads);
  state_ = std::make_unique<State>(grid, texture, options);
}

template <class T>
Generator<T>::Generator(Generator&&) noexcept = default;
template <class T>
Generator<T>& Generator<T>::operator=(Generator&&) noexcept = default;
template <class T>
Generator<T>::~Generator() = default;

template <class T>
const Grid& Generator<T>::grid() const {
  return state_->request.grid;
}

template <class T>
bool Generator<T>::periodic() const {
  return state_->plan->periodic();
}

template <class T>
const std::vector<std::string>& Generator<T>::notes() const {
  return state_->notes;
}

template <class T>
Report Generator<T>::fill(Seed seed, T* z) {
  if (!z) refuse("z is a null pointer: give room for ", grid().size(), " heights.");
  const std::lock_guard lock(state_->turn);
  const Options& options = state_->request.options;
  const ThreadScope threads(options.threads);
  const std::size_t n = grid().size();
  Report report = state_->request.report;
  report.seed = seed;

  Scale scale{options.mean, state_->request.own_sq.value_or(report.asked.sq.value_or(1))};
  if (options.sa || (options.sdq && !state_->gradient_per_height)) {
    state_->plan->fill(seed, {}, z, report);
    scale.factor = options.sa ? *options.sa / mean_absolute_height(z, n)
                              : *options.sdq / rms_gradient(z, grid(), periodic());
    check_precision<T>(scale, n, report);
    shift_and_scale(z, n, scale.offset, scale.factor, z);
  } else {
    if (options.sdq) scale.factor = *options.sdq / *state_->gradient_per_height;
    check_precision<T>(scale, n, report);
    state_->plan->fill(seed, scale, z, report);
  }
  check_sign(state_->request.least_positive, scale, report);
  state_->request.progress(1);
  return report;
}

template <class T>
void Generator<T>::measure(const T* z, Report& report) {
  if (!z) refuse("z is a null pointer: give the heights that fill wrote.");
  const std::lock_guard lock(state_->turn);
  Request<T>& request = state_->request;
  const ThreadScope threads(request.options.threads);
  const bool is_first = std::isnan(report.achieved.sq);
  report.achieved = moments(z, grid().size());
  measure_texture(request, z, periodic(), report);
  if (!is_first) return;
  report.notes.insert(report.notes.begin(), notes().begin(), notes().end());
  note_misses(report, request.options.tolerance);
  report.recipe =
      recipe_of(request.texture, request.options, report.seed, std::is_same_v<T, float>);
}

template <class T>
void detail::Unchanged<T>::measure(Generator<T>& generator, const T* z, Report& report) {
  {
    auto& state = *generator.state_;
    const std::lock_guard lock(state.turn);
    const ThreadScope threads(state.request.options.threads);
    if (const auto errors = state.plan->errors_of_seed(report.seed)) {
      report.acf_error = errors->acf;
      report.sdq_error = errors->slope;
      report.curvature_error = errors->curvature;
    }
  }
  generator.measure(z, report);
}

template <class T>
Surface<T> Generator<T>::operator()(Seed seed) {
  Surface<T> surface{grid(), {}, periodic(), {}};
  state_->request.require_arrays(0, false);
  surface.z.reserve(grid().size());
  advise_huge_pages(surface.z.data(), grid().size() * sizeof(T));
  surface.z.resize(grid().size());
  surface.report = fill(seed, surface.z.data());
  Unchanged<T>::measure(*this, surface.z.data(), surface.report);
  return surface;
}

template <class T>
Surface<T> generate(const Grid& grid, const Texture& texture, const Options& options) {
  return Generator<T>(grid, texture, options)(given_or_drawn(options.seed));
}

template struct detail::Unchanged<float>;
template struct detail::Unchanged<double>;
template class Generator<float>;
template class Generator<double>;
template Surface<float> generate(const Grid&, const Texture&, const Options&);
template Surface<double> generate(const Grid&, const Texture&, const Options&);

}  // namespace asperity
