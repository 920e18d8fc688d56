#include "textures/target.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/simd/binning.hpp"
#include "kernels/synthesis.hpp"
#include "textures/misfit.hpp"

namespace asperity::detail {
namespace {

struct Modeller {
  template <class Given>
  auto operator()(const Given& texture) const
      -> decltype(TextureModel(correlation_of(texture, std::declval<Grid>()))) {
    return correlation_of(texture, grid);
  }
  template <class Given, class = void>
  auto operator()(const Given& texture) const
      -> decltype(TextureModel(density_of(texture, std::declval<Grid>()))) {
    return density_of(texture, grid);
  }

  const Grid& grid;
};

/// The periodic autocorrelation over nx·ny, with its rows transformed.
Buffer<double> packed_acf(const Correlation& correlation, const Grid& grid,
                          Transform<double>& transform, RowGap zero) {
  const std::size_t nx = grid.nx(), ny = grid.ny();
  Buffer<double> packed(grid.size());
  {
    const ThreadScope threads(correlation.parallel ? std::nullopt : std::optional(1));
    // The lag -l has the value of l, to the bit where no images add up.
    const auto& reach = correlation.reach;
    const bool by_halves =
        reach && 2 * (reach->x + grid.dx()) < grid.lx() && 2 * (reach->y + grid.dy()) < grid.ly();
    const auto sample = [&](std::size_t begin, std::size_t end) {
      for (std::size_t row = begin; row < end; ++row) {
        const std::size_t opposite = (ny - row) % ny;
        const bool copies = by_halves && opposite != row && !transform.skips(zero, opposite);
        if (transform.skips(zero, row) && !copies) continue;
        double* values = &packed[row * nx];
        sample_periodic_row(correlation, grid, row, values);
        if (!copies) continue;
        packed[opposite * nx] = values[0];
        std::reverse_copy(values + 1, values + nx, &packed[opposite * nx + 1]);
      }
    };
    parallel_blocks(by_halves ? ny / 2 + 1 : ny, sample, rows_per_block(nx));
  }
  transform.rows_forward(packed.data(), packed.data(), {0, static_cast<double>(grid.size())}, zero);
  return packed;
}

template <class T>
Amplitudes<T> normalised(const Density& density, const Grid& grid, double* own_sq = nullptr) {
  const ThreadScope threads(density.parallel ? std::nullopt : std::optional(1));
  Amplitudes<T> amplitudes({grid.nx(), grid.ny(), density.mirrored, 0, density.columns});
  const double total = amplitudes.assign(density.power);
  if (total == 0) refuse(density.if_empty);
  if (!std::isfinite(total)) refuse("The spectrum's total power overflows: scale it down.");
  if (own_sq) *own_sq = std::sqrt(total / (grid.lx() * grid.ly()));
  amplitudes.normalise(total);
  return amplitudes;
}

double larger(double a, double b) { return std::max(a, b); }

}  // namespace

TextureModel model_of(const Texture& texture, const Grid& grid) {
  return std::visit(Modeller{grid}, texture);
}

template <class T>
Target<T>::Target(const TextureModel& model, const Grid& grid)
    : grid_(grid), transform_(grid.nx(), grid.ny()) {
  std::visit([this](const auto& given) { this->assign(given); }, model);
}

template <class T>
double Target<T>::memory(const TextureModel& model, const Grid& grid) {
  const double plan = Transform<T>::memory(grid.nx(), grid.ny());
  const std::size_t padded_columns = grid.nx() / 2 + 32;
  const auto modes = static_cast<double>(padded_columns * grid.ny());
  if (const auto* density = std::get_if<Density>(&model)) {
    const double table = density->mirrored && !grid.is_profile() ? modes / 2 : modes;
    return plan + table * (sizeof(T) + (density->scaled ? 0 : sizeof(double)));
  }
  return plan + Transform<double>::memory(grid.nx(), grid.ny()) + 3 * modes * sizeof(double);
}

template <class T>
void Target<T>::assign(const Density& density) {
  if (density.scaled || std::is_same_v<T, double>) {
    amplitudes_ = normalised<T>(density, grid_, &own_sq_);
    return;
  }
  const Amplitudes<double> wide = normalised<double>(density, grid_, &own_sq_);
  Density narrow = density;
  narrow.power = by_mode(grid_.ny(), [&](auto kx, auto row) { return std::pow(wide(kx, row), 2); });
  amplitudes_ = normalised<T>(narrow, grid_);
}

template <class T>
void Target<T>::assign(const Correlation& correlation) {
  region_.emplace(correlation, grid_);
  const std::size_t ny = grid_.ny(), rows = correlation.mirrored ? ny / 2 + 1 : ny;
  Amplitudes<T>& amplitudes =
      amplitudes_.emplace(typename Amplitudes<T>::Layout{grid_.nx(), ny, correlation.mirrored});
  // The faintest waves of a smooth texture are as small as the rounding, so another rounding would
  // give a seed another surface.
  Transform<double> transform(grid_.nx(), ny, false);
  const RowGap zero = rows_out_of_reach(correlation, grid_);
  const Buffer<double> packed = packed_acf(correlation, grid_, transform, zero);
  double rounding = 0;
  transform.for_each_panel(1, [&](const auto& panel) {
    panel.load(packed.data(), zero);
    rounding = CompensatedPower::rounding_of(panel.values[0], grid_);
  });

  // The raw power of the long waves is kept for their compensation.
  constexpr auto most = static_cast<std::size_t>(CompensatedPower::max_modes);
  const std::size_t lanes = transform.lanes(), stride = transform_.lanes();
  const std::size_t long_columns = std::min(most + 1, transform.columns());
  Buffer<double> long_waves(long_columns * rows);
  transform.for_each_panel(transform.columns(), [&](const auto& panel) {
    panel.load(packed.data(), zero);
    T* out = amplitudes.column(panel.kx);
    for (std::size_t row = 0; row < rows; ++row, out += stride) {
      const double* power = panel.values + 2 * row * lanes;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        out[lane] = std::sqrt(static_cast<T>(power[lane] > rounding ? power[lane] : 0));
      }
      if (panel.kx >= long_columns || std::min(row, ny - row) > most) continue;
      std::copy_n(power, std::min(lanes, long_columns - panel.kx),
                  &long_waves[row * long_columns + panel.kx]);
    }
  });
  const auto raw = [&](std::size_t kx, std::size_t row) {
    return long_waves[(row < rows ? row : ny - row) * long_columns + kx];
  };
  const CompensatedPower power(correlation, *region_, grid_, raw);
  for (std::size_t kx = 0; kx < long_columns; ++kx) {
    T* out = amplitudes.column(kx);
    for (std::size_t row = 0; row < rows; ++row) {
      if (std::min(row, ny - row) > most) continue;
      out[row * stride] = std::sqrt(static_cast<T>(power(kx, row, raw(kx, row))));
    }
  }

  const double total = amplitudes.finish();
  if (total == 0) refuse("The autocorrelation has no positive power at any mode of the grid.");
  if (!std::isfinite(total)) refuse("The spectrum's total power overflows: scale it down.");
  amplitudes.normalise(total);
  // A lag of half the side is both positive and negative, which the sample of lags does not see.
  // Negative powers that were dropped show most at lag 0, in the total.
  const auto is_short = [](std::int64_t reach, std::size_t n) {
    return 4 * static_cast<std::size_t>(reach) < n;
  };
  if (correlation.reach && is_short(region_->reach_x, grid_.nx()) &&
      is_short(region_->reach_y, ny)) {
    rough_error_ = std::max(power.rough_error(), std::abs(total - 1));
  }
}

template <class T>
double Target<T>::least_error() {
  if (!region_) return 0;
  if (!least_error_) {
    require_memory(static_cast<double>(sizeof(T) * grid_.size()), "Checking the autocorrelation");
    Buffer<T> acf(grid_.size());
    autocorrelation(acf.data(), rows_outside_region());
    least_error_ = error_in_region(acf.data());
  }
  return *least_error_;
}

template <class T>
bool Target<T>::reaches(double tolerance) {
  // Between the lags of the sample the error is a few times as large at most.
  constexpr double margin = 20;
  return margin * rough_error_ <= tolerance || least_error() <= tolerance;
}

template <class T>
RowGap Target<T>::rows_outside_region() const {
  return region_ ? RowGap{static_cast<std::size_t>(region_->reach_y + 1), grid_.ny()} : RowGap{};
}

template <class T>
TextureErrors Target<T>::errors_of_seed(std::uint64_t seed) {
  auto* sums = sums_.ensure(transform_.columns() + transform_.lanes());
  std::fill_n(sums, transform_.columns(), simd::ColumnSums<T>{});
  transform_.for_each_panel(amplitudes_->layout().end, [&](const auto& panel) {
    draw_panel(*amplitudes_, {seed}, panel.kx, panel.values);
    dispatch([&](auto isa) {
      simd::excess_power(isa, amplitudes_->panel(panel.kx), T(1), panel.values);
      simd::sum_excess(isa, panel.values, grid_.ny(), sums + panel.kx);
    });
  });
  const Misfit misfit = misfit_of_sums(1);
  return {least_error() + misfit.bound, misfit.slope, misfit.curvature};
}

template <class T>
void Target<T>::autocorrelation(T* out, RowGap unwanted) {
  const std::size_t columns = amplitudes_->layout().end;
  transform_.for_each_panel(columns, [&](const auto& panel) {
    std::fill_n(panel.values, 2 * transform_.lanes() * grid_.ny(), T(0));
    dispatch([&](auto isa) {
      simd::excess_power(isa, amplitudes_->panel(panel.kx), T(0), panel.values);
    });
    panel.store(out, unwanted);
  });
  transform_.rows_inverse(out, columns, out, {0, -1}, unwanted);
}

template <class T>
double Target<T>::error_in_region(const T* acf) const {
  const AcfFitRegion& region = *region_;
  const auto nx = static_cast<std::int64_t>(grid_.nx());
  const auto rows = [&](std::size_t begin, std::size_t end) {
    double error = 0;
    for (auto y = static_cast<std::int64_t>(begin); y < static_cast<std::int64_t>(end); ++y) {
      for (std::int64_t x = -region.reach_x; x <= region.reach_x; ++x) {
        // A NaN, outside the fit region, loses the comparison.
        error = std::max(error, std::abs(acf[y * nx + (x < 0 ? x + nx : x)] - region(x, y)));
      }
    }
    return error;
  };
  return parallel_reduce(static_cast<std::size_t>(region.reach_y + 1), 0.0, rows, larger,
                         rows_per_block(static_cast<std::size_t>(2 * region.reach_x + 1)));
}

template <class T>
const MeanSquares& Target<T>::mean_squares() {
  if (!mean_squares_) mean_squares_ = amplitudes_->mean_squares(grid_);
  return *mean_squares_;
}

/// The sums are of the excess over `baseline` times the target's power.
template <class T>
Misfit Target<T>::misfit_of_sums(double baseline) {
  ExcessPower excess;
  excess.add(grid_, 0, sums_.data(), transform_.columns());
  return excess.misfit(mean_squares(), baseline);
}

template <class T>
Misfit Target<T>::project(const T* z, T* out) {
  const std::size_t used = amplitudes_->layout().end;
  const auto norm = static_cast<T>(1 / square(static_cast<double>(grid_.size())));
  auto* sums = sums_.ensure(transform_.columns() + transform_.lanes());
  transform_.rows_forward(z, out);
  transform_.for_each_panel(transform_.columns(), [&](const auto& panel) {
    panel.load(out);
    dispatch([&](auto isa) {
      simd::impose_amplitudes(isa, amplitudes_->panel(panel.kx), norm, panel.values,
                              sums + panel.kx);
    });
    if (panel.kx < used) panel.store(out);
  });
  transform_.rows_inverse(out, used, out);
  return misfit_of_sums(1);
}

template <class T>
double Target<T>::acf_error(const T* z, Scale scale, T* scratch) {
  return correlate(z, scale, scratch, false);
}

template <class T>
TextureErrors Target<T>::errors(const T* z, Scale scale, T* scratch) {
  sums_.ensure(transform_.columns() + transform_.lanes());
  const double acf = correlate(z, scale, scratch, true);
  const Misfit misfit = misfit_of_sums(region_ ? 0 : 1);
  return {acf, misfit.slope, misfit.curvature};
}

template <class T>
double Target<T>::correlate(const T* z, Scale scale, T* scratch, bool with_sums) {
  const std::size_t columns = transform_.columns();
  // Against a formula the autocorrelation itself is wanted: the excess over no power.
  const std::size_t shift = region_ ? columns + transform_.lanes() : 0;
  const auto n = static_cast<double>(grid_.size());
  transform_.rows_forward(z, scratch, scale);
  transform_.for_each_panel(columns, [&](const auto& panel) {
    panel.load(scratch);
    if (panel.kx == 0) panel.values[0] = 0;
    dispatch([&](auto isa) {
      simd::excess_power(isa, amplitudes_->panel(panel.kx + shift), static_cast<T>(1 / (n * n)),
                         panel.values);
      if (with_sums) simd::sum_excess(isa, panel.values, grid_.ny(), &sums_[panel.kx]);
    });
    panel.store(scratch, rows_outside_region());
  });
  transform_.rows_inverse(scratch, columns, scratch, {}, rows_outside_region());
  if (region_) return error_in_region(scratch);

  const auto block = [=](std::size_t begin, std::size_t end) {
    const auto range =
        dispatch([&](auto isa) { return simd::key_range(isa, scratch + begin, end - begin); });
    return larger(-range.low, range.high);
  };
  return parallel_reduce(grid_.size(), 0.0, block, larger);
}

template class Target<float>;
template class Target<double>;

}  // namespace asperity::detail
