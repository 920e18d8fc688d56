#include "blocks/block_plan.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/synthesis.hpp"
#include "planning/asked_heights.hpp"
#include "planning/scale.hpp"

namespace asperity::detail {
namespace {

constexpr std::int64_t max_modes = CompensatedPower::max_modes;

std::size_t wrapped(std::int64_t index, std::size_t n) {
  const auto count = static_cast<std::int64_t>(n);
  return static_cast<std::size_t>((index % count + count) % count);
}

/// The steps that cover a lag, up to half the surface.
std::size_t steps_over(double lag, double step, std::size_t n) {
  const std::size_t half = n / 2;
  return static_cast<std::size_t>(std::min(std::ceil(lag / step), static_cast<double>(half)));
}

std::int64_t mode_of(std::size_t table_row) {
  return static_cast<std::int64_t>(table_row) - max_modes;
}

/// The power of a group of columns of an autocorrelation's spectrum.
class GroupPower {
 public:
  GroupPower(const Compensation& compensation, std::size_t ny)
      : compensation_(compensation), ny_(ny), raw_(BlockPlan::group * ny) {}

  void load(ColumnFft& fft, Strip samples, std::size_t column) {
    const std::size_t lanes = panel_width<double>();
    for (std::size_t i = 0; i < BlockPlan::group && column + i < samples.columns; i += lanes) {
      fft.forward(samples, column + i);
      for (std::size_t row = 0; row < ny_; ++row) {
        std::copy_n(fft.panel() + 2 * row * lanes, lanes, &raw_[row * BlockPlan::group + i]);
      }
    }
  }

  double operator()(std::size_t kx, std::size_t row) const {
    const std::int64_t ky = signed_index(row, ny_);
    if (kx < Compensation::columns && std::abs(ky) <= max_modes) {
      return compensation_.power[(ky + max_modes) * Compensation::columns + kx];
    }
    const double raw = raw_[row * BlockPlan::group + kx % BlockPlan::group];
    return raw > compensation_.rounding ? raw : 0;
  }

 private:
  const Compensation& compensation_;
  std::size_t ny_;
  Buffer<double> raw_;
};

Amplitudes<double> no_power(const Grid& grid) {
  return Amplitudes<double>({grid.nx(), grid.ny(), false, 0, 0});
}

void excess_power(const Amplitudes<double>& target, std::size_t kx, double norm, double* panel) {
  dispatch([&](auto isa) { simd::excess_power(isa, target.panel(kx), norm, panel); });
}

/// The sum of the sizes of a panel's real parts, over the modes that it stands for.
double absolute_sum(const double* panel, std::size_t kx, const Grid& grid) {
  const std::size_t lanes = panel_width<double>();
  double sums[BlockPlan::group] = {}, total = 0;
  for (std::size_t row = 0; row < grid.ny(); ++row, panel += 2 * lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += std::abs(panel[lane]);
  }
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    total += multiplicity(kx + lane, grid.nx()) * sums[lane];
  }
  return total;
}

std::optional<SkewKurtosis> streamed_shape(Request<double>& request) {
  const Options& options = request.options;
  const auto* translation = std::get_if<methods::Translation>(&options.method);
  if (!translation && !request.moments_only &&
      !std::holds_alternative<methods::Srm>(options.method)) {
    refuse("method=", request.report.method, " needs the whole surface in memory: a store takes ",
           "method=srm, or for ssk and sku method=translation or heights='moments'.");
  }
  if (translation && !translation->exact_moments) {
    refuse("A store cannot honour exact_moments=False: leave it out.");
  }
  if (options.periodic == false) {
    refuse("A store cannot honour periodic=False: make a larger one, and read a window of it.");
  }
  if (options.sa) refuse("A store cannot honour sa=", *options.sa, ": give sq.");
  if (request.moments_only) {
    request.report.heights = "moments";
    return require_continuous(asked_moments(request));
  }
  request.refuse_iterations();
  if (!translation) request.refuse_height_shape();
  const std::optional<SkewKurtosis> shape = shape_to_translate(request);
  if (shape && options.sdq) {
    refuse("A store cannot honour sdq=", *options.sdq, " together with ssk and sku: give sq.");
  }
  return shape;
}

}  // namespace

BlockPlan::BlockPlan(const Grid& grid, const Texture& texture, const Options& options)
    : request_(grid, texture, options), shape_(streamed_shape(request_)) {
  std::vector<std::string>& notes = request_.report.notes;
  notes.insert(notes.end(), request_.own_notes.begin(), request_.own_notes.end());
}

std::size_t BlockPlan::columns() const {
  return has_correlation() ? grid().nx() / 2 + 1 : std::get<Density>(request_.model).columns;
}

std::size_t BlockPlan::lag_rows() const {
  const auto* correlation = std::get_if<Correlation>(&request_.model);
  return 1 +
         steps_over(correlation ? correlation->fit_reach.y : grid().ly(), grid().dy(), grid().ny());
}

double BlockPlan::working_memory() const {
  // For the widest registers, which a worker may have.
  constexpr std::size_t lanes = widest_panel / 2;
  constexpr std::size_t amplitudes = group + lanes, raw_power = group;
  constexpr std::size_t packed_panel = 2 * lanes + 1, spare_panel = 2 * lanes;
  const std::size_t block_of_rows = (grid().is_profile() ? 1 : lanes) + 1;
  const auto values = static_cast<double>(
      std::max(block_of_rows * grid().nx(),
               (amplitudes + raw_power + packed_panel + spare_panel) * grid().ny()));
  return Transform<double>::memory(grid().nx(), grid().ny()) + sizeof(double) * values;
}

double BlockPlan::fit_region_memory() const {
  const auto* correlation = std::get_if<Correlation>(&request_.model);
  if (!correlation) return 0;
  const double reach = steps_over(correlation->fit_reach.x, grid().dx(), grid().nx());
  return 3 * sizeof(double) * (2 * reach + 1) * static_cast<double>(lag_rows());
}

Amplitudes<double>::Layout BlockPlan::layout(std::size_t first) const {
  const bool mirrored =
      std::visit([](const auto& given) { return given.mirrored; }, request_.model);
  return {grid().nx(), grid().ny(), mirrored, first, std::min(first + group, columns())};
}

void BlockPlan::sample_rows(std::size_t first, Strip samples) const {
  const std::size_t nx = grid().nx();
  Buffer<double> values(samples.rows * nx);
  for (std::size_t row = 0; row < samples.rows; ++row) {
    sample_periodic_row(std::get<Correlation>(request_.model), grid(), first + row,
                        &values[row * nx]);
  }
  RowFft(grid()).forward(values.data(), {0, static_cast<double>(grid().size())}, samples);
}

void BlockPlan::raw_long_waves(Strip samples, double* table) const {
  const std::size_t lanes = panel_width<double>(), ny = grid().ny();
  const bool mirrored = layout(0).mirrored;
  ColumnFft fft(grid());
  for (std::size_t column = 0; column < samples.columns; column += lanes) {
    fft.forward(samples, column);
    for (std::size_t i = 0; i < Compensation::rows; ++i) {
      const std::size_t row = wrapped(mode_of(i), ny);
      std::copy_n(fft.panel() + 2 * (mirrored ? std::min(row, ny - row) : row) * lanes,
                  std::min(lanes, samples.columns - column), table + i * samples.columns + column);
    }
  }
}

Compensation BlockPlan::compensate(const double* table, std::size_t columns, double share) const {
  auto correlation = std::get<Correlation>(request_.model);
  correlation.compensation = share;
  const auto raw = [&](std::size_t kx, std::size_t row) {
    return table[(signed_index(row, grid().ny()) + max_modes) * columns + kx];
  };
  const AcfFitRegion region(correlation, grid());
  const CompensatedPower power(correlation, region, grid(), raw);
  Compensation result{std::vector<double>(Compensation::rows * Compensation::columns),
                      power.rounding()};
  for (std::size_t i = 0; i < Compensation::rows; ++i) {
    const std::size_t row = wrapped(mode_of(i), grid().ny());
    for (std::size_t kx = 0; kx < std::min(columns, Compensation::columns); ++kx) {
      result.power[i * Compensation::columns + kx] = power(kx, row, raw(kx, row));
    }
  }
  return result;
}

std::vector<BlockPlan::Sums> BlockPlan::draw(Seed seed, std::size_t first,
                                             const Compensation& compensation, Strip strip,
                                             Strip lags, double* power) const {
  const std::size_t lanes = panel_width<double>(), ny = grid().ny();
  const Density* density = std::get_if<Density>(&request_.model);
  const Amplitudes<double> zero = no_power(grid());
  ColumnFft fft(grid());
  GroupPower compensated(compensation, density ? 0 : ny);
  Buffer<double> drawn(2 * lanes * ny);
  std::vector<Sums> groups;
  for (std::size_t start = first; start < first + strip.columns; start += group) {
    Amplitudes<double> amplitudes(layout(start));
    if (!density) compensated.load(fft, strip, start - first);
    Sums sums{amplitudes.assign(density ? density->power : by_mode(ny, std::cref(compensated)))};
    if (request_.options.sdq || iterates()) {
      const MeanSquares squares = amplitudes.mean_squares(grid());
      sums.squared_gradient = squares.gradient;
      sums.squared_laplacian = squares.laplacian;
    }
    for (std::size_t row = 0; power && row < ny; ++row) {
      for (std::size_t kx = start; kx < amplitudes.layout().end; ++kx) {
        power[row * strip.columns + kx - first] = square(amplitudes(kx, row));
      }
    }

    for (std::size_t kx = start; kx < amplitudes.layout().end; kx += lanes) {
      draw_panel(amplitudes, {seed}, kx, fft.panel());
      std::copy_n(fft.panel(), drawn.size(), drawn.data());
      fft.inverse(strip, kx - first);
      excess_power(density ? amplitudes : zero, kx, 1, drawn.data());
      if (density) {
        sums.error += absolute_sum(drawn.data(), kx, grid());
      } else if (lags.rows > 0) {
        std::copy_n(drawn.data(), drawn.size(), fft.panel());
        fft.inverse(lags, kx - first);
      }
    }
    groups.push_back(sums);
  }
  return groups;
}

Scale BlockPlan::scale(const Sums& total) const {
  if (total.power == 0) {
    refuse(has_correlation() ? "The autocorrelation has no positive power at any mode of the grid."
                             : std::get<Density>(request_.model).if_empty);
  }
  if (!std::isfinite(total.power)) refuse("The spectrum's total power overflows: scale it down.");
  const Options& options = request_.options;
  if (has_own_level(request_.model))
    return {options.mean, std::sqrt(total.power / (grid().lx() * grid().ly()))};
  if (!options.sdq) return {options.mean, options.sq.value_or(1)};
  return {options.mean, *options.sdq / std::sqrt(total.squared_gradient / total.power)};
}

ExcessPower BlockPlan::project(std::size_t first, double total, const double* power,
                               Strip strip) const {
  const std::size_t lanes = panel_width<double>(), end = first + strip.columns;
  const std::size_t width = std::clamp(columns(), first, end) - first;
  const double norm = 1 / square(static_cast<double>(grid().size()));
  const auto of_mode = [=](std::size_t kx, std::size_t row) {
    // A panel may reach beyond the last column that has power.
    return kx - first < width ? power[row * width + kx - first] : 0;
  };
  ColumnFft fft(grid());
  ExcessPower excess;
  for (std::size_t start = first; start < end; start += group) {
    auto target = start < columns() ? Amplitudes<double>(layout(start)) : no_power(grid());
    if (start < columns()) {
      target.assign(by_mode(grid().ny(), of_mode));
      target.normalise(total);
    }
    for (std::size_t kx = start; kx < std::min(start + group, end); kx += lanes) {
      simd::ColumnSums<double> sums[group];
      fft.forward(strip, kx - first);
      dispatch([&](auto isa) {
        simd::impose_amplitudes(isa, target.panel(kx), norm, fft.panel(), sums);
      });
      excess.add(grid(), kx, sums, std::min(lanes, end - kx));
      if (kx < columns()) fft.inverse(strip, kx - first);
    }
  }
  return excess;
}

void BlockPlan::compare(std::size_t first, double total, Strip strip, Strip lags) const {
  const std::size_t lanes = panel_width<double>(), end = first + strip.columns;
  const auto n = static_cast<double>(grid().size());
  const Density* density = std::get_if<Density>(&request_.model);
  ColumnFft fft(grid());
  for (std::size_t start = first; start < end; start += group) {
    // Against a formula the autocorrelation itself is wanted: the excess over no power.
    const bool has_target = density && start < columns();
    auto target = has_target ? Amplitudes<double>(layout(start)) : no_power(grid());
    if (has_target) {
      target.assign(density->power);
      target.normalise(total);
    }
    for (std::size_t kx = start; kx < std::min(start + group, end); kx += lanes) {
      fft.forward(strip, kx - first);
      if (kx == 0) fft.panel()[0] = 0;
      excess_power(target, kx, 1 / (n * n), fft.panel());
      fft.inverse(lags, kx - first);
    }
  }
}

double BlockPlan::acf_error(std::size_t first, double total, Strip lags) const {
  const std::size_t nx = grid().nx();
  Buffer<double> acf(lags.rows * nx);
  RowFft(grid()).inverse(lags, {0, 1 / total}, acf.data());
  double error = 0;
  const auto* correlation = std::get_if<Correlation>(&request_.model);
  if (!correlation) {
    for (std::size_t i = 0; i < acf.size(); ++i) error = std::max(error, std::abs(acf[i]));
    return error;
  }
  const auto reach =
      static_cast<std::int64_t>(steps_over(correlation->fit_reach.x, grid().dx(), nx));
  std::vector<double> x, formula(2 * reach + 1);
  for (std::int64_t i = -reach; i <= reach; ++i) x.push_back(static_cast<double>(i) * grid().dx());
  for (std::size_t row = 0; row < lags.rows; ++row) {
    correlation->evaluate(x.data(), static_cast<double>(first + row) * grid().dy(), x.size(),
                          formula.data());
    for (std::int64_t i = -reach; i <= reach; ++i) {
      if (!in_fit_region(*correlation, formula[i + reach])) continue;
      error = std::max(error, std::abs(acf[row * nx + wrapped(i, nx)] - formula[i + reach]));
    }
  }
  return error;
}

}  // namespace asperity::detail
