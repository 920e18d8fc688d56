#include "nonperiodic/acf_fit.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "kernels/surface_view.hpp"

namespace asperity::detail {
namespace {

// Waves with less than this share of the strongest one's power are kept out of the change: they
// would print the window's edges on a smooth surface.
constexpr double faintest_wave = 1e-5;
// Bounds the weights of what the window hardly responds to, as a share of its largest response.
constexpr double damping = 1e-4;
// The linear model is rough, and deserves no closer solution.
constexpr double solver_reduction = 1e-3;
constexpr int max_solver_steps = 10;

/// Two lags of the fit region lie up to twice its reach apart, either way.
std::size_t box_side(std::int64_t reach) {
  return fast_size(static_cast<std::size_t>(4 * reach + 1));
}

double largest(const Buffer<double>& values) {
  return *std::max_element(values.data(), values.data() + values.size());
}

}  // namespace

AcfFit::Plane::Plane(std::size_t nx, std::size_t ny) : transform(nx, ny, false), values(nx * ny) {}

template <class Visit>
void AcfFit::Plane::for_each_run(RowGap zero, const Visit& visit) {
  parallel_blocks(values.size(), [&](std::size_t begin, std::size_t end) {
    detail::for_each_run(begin, end, transform.nx(), [&](std::size_t j, auto... piece) {
      if (!transform.skips(zero, j)) visit(j, piece...);
    });
  });
}

void AcfFit::Plane::clear(RowGap zero) {
  for_each_run(zero, [&](std::size_t j, std::size_t first, std::size_t last) {
    std::fill_n(&values[j * transform.nx() + first], last - first, 0.0);
  });
}

template <bool only_reads, class Visit>
void AcfFit::Plane::for_each_mode(RowGap zero, RowGap unwanted, const Visit& visit) {
  const std::size_t lanes = transform.lanes(), ny = transform.ny();
  const double share = 1 / static_cast<double>(values.size());
  transform.rows_forward(values.data(), values.data(), {}, zero);
  transform.for_each_panel(transform.columns(), [&](const auto& panel) {
    panel.load(values.data(), zero);
    for (std::size_t row = 0; row < ny; ++row) {
      double* __restrict re = panel.values + 2 * row * lanes;
      double* __restrict im = re + lanes;
      for (std::size_t lane = 0, k = panel.kx * ny + row * lanes; lane < lanes; ++lane, ++k) {
        visit(k, re[lane], im[lane]);
        re[lane] *= share;
        im[lane] *= share;
      }
    }
    if (!only_reads) panel.store(values.data(), unwanted);
  });
  if (!only_reads)
    transform.rows_inverse(values.data(), transform.columns(), values.data(), {}, unwanted);
}

/// The rows of the gap are zero before, and not wanted after.
void AcfFit::Plane::filter(const Buffer<double>& gain, RowGap gap) {
  for_each_mode(gap, gap, [gains = gain.data()](std::size_t k, double& re, double& im) {
    re *= gains[k];
    im *= gains[k];
  });
}

AcfFit::AcfFit(const AcfFitRegion& region, const Grid& window, const Grid& padded,
               const Buffer<double>& power)
    : window_(window),
      stride_(padded.nx()),
      reach_x_(region.reach_x),
      reach_y_(region.reach_y),
      padded_(padded.nx(), padded.ny()),
      box_(std::max<std::size_t>(box_side(reach_x_), 2), box_side(reach_y_)),
      real_heights_(padded_.modes()),
      imaginary_heights_(padded_.modes()),
      passed_(padded_.modes()),
      response_(box_.modes()),
      rough_inverse_(box_.modes()) {
  const double faint = faintest_wave * largest(power);
  const std::size_t lanes = padded_.transform.lanes(), columns = padded_.transform.columns();
  parallel_blocks(
      padded.ny(),
      [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = 0; first < columns; first += lanes) {
          for (std::size_t row = begin; row < end; ++row) {
            for (std::size_t lane = 0; lane < lanes; ++lane) {
              const double own = first + lane < columns ? power[row * columns + first + lane] : 0;
              passed_[first * padded.ny() + row * lanes + lane] = own / (own + faint);
            }
          }
        }
      },
      rows_per_block(columns));
  for (std::int64_t y = -reach_y_; y <= reach_y_; ++y) {
    for (std::int64_t x = -reach_x_; x <= reach_x_; ++x) {
      const double asked = y < 0 ? region(-x, -y) : region(x, y);
      const auto overlap =
          static_cast<double>((window.nx() - std::abs(x)) * (window.ny() - std::abs(y)));
      if (!std::isnan(asked)) {
        lags_.push_back({padded_.place(x, y), box_.place(x, y), overlap, asked});
      }
    }
  }
  shortfall_.resize(lags_.size());
}

double AcfFit::memory(const AcfFitRegion& region, const Grid& padded) {
  const auto box = static_cast<double>(box_side(region.reach_x) * box_side(region.reach_y));
  return fft_bytes(padded.nx(), padded.ny()) + 12 * static_cast<double>(padded.size()) + 50 * box;
}

void AcfFit::clear_margins() {
  padded_.for_each_run(margin_rows(), [&](std::size_t j, std::size_t first, std::size_t last) {
    if (j < window_.ny()) first = std::clamp(window_.nx(), first, last);
    std::fill_n(padded_.values.data() + j * stride_ + first, last - first, 0.0);
  });
}

void AcfFit::pad(const double* z) {
  const std::size_t nx = window_.nx();
  clear_margins();
  parallel_blocks(window_.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, nx, [&](std::size_t j, std::size_t first, std::size_t last) {
      std::copy(z + j * nx + first, z + j * nx + last, padded_.values.data() + j * stride_ + first);
    });
  });
}

double AcfFit::measure(const double* z) {
  pad(z);
  const auto correlate = [real = real_heights_.data(), imaginary = imaginary_heights_.data()](
                             std::size_t k, double& re, double& im) {
    real[k] = re;
    imaginary[k] = im;
    re = re * re + im * im;
    im = 0;
  };
  padded_.for_each_mode(margin_rows(), padded_.rows_beyond(2 * reach_y_), correlate);
  double error = 0;
  for (std::size_t i = 0; i < lags_.size(); ++i) {
    const Lag& lag = lags_[i];
    shortfall_[i] = lag.overlap * lag.asked - padded_.values[lag.in_padded];
    error = std::max(error, std::abs(shortfall_[i]) / lag.overlap);
  }
  return error;
}

/// The gain of the convolution with 2·A, and a rough inverse of it that a taper keeps positive.
void AcfFit::model_response() {
  const auto transform = [&](bool tapered, Buffer<double>& gain) {
    const auto taper = [=](std::int64_t lag, std::int64_t reach) {
      return tapered ? 1 - static_cast<double>(std::abs(lag)) / static_cast<double>(2 * reach + 1)
                     : 1;
    };
    box_.clear();
    for (std::int64_t y = -2 * reach_y_; y <= 2 * reach_y_; ++y) {
      checkpoint();
      for (std::int64_t x = -2 * reach_x_; x <= 2 * reach_x_; ++x) {
        box_.values[box_.place(x, y)] =
            2 * taper(x, reach_x_) * taper(y, reach_y_) * padded_.values[padded_.place(x, y)];
      }
    }
    box_.for_each_mode<true>({}, {}, [&](std::size_t k, double re, double) { gain[k] = re; });
  };
  transform(false, response_);
  transform(true, rough_inverse_);
  const double least = damping * largest(rough_inverse_);
  parallel_each(response_.size(), [&](std::size_t k) {
    response_[k] += least;
    rough_inverse_[k] = 1 / (rough_inverse_[k] + least);
  });
}

void AcfFit::respond(const Vector& weights, const Buffer<double>& gain, Vector& out) {
  box_.clear(box_.rows_beyond(reach_y_));
  for (std::size_t i = 0; i < lags_.size(); ++i) box_.values[lags_[i].in_box] = weights[i];
  box_.filter(gain, box_.rows_beyond(reach_y_));
  for (std::size_t i = 0; i < lags_.size(); ++i) out[i] = box_.values[lags_[i].in_box];
}

double AcfFit::step(double* z, double length) {
  model_response();
  solver_.solve(
      shortfall_, solver_reduction, max_solver_steps,
      [&](const Vector& in, Vector& out) { respond(in, response_, out); },
      [&](const Vector& in, Vector& out) { respond(in, rough_inverse_, out); });
  const Vector& weights = solver_.solution();

  padded_.clear(padded_.rows_beyond(reach_y_));
  double* field = padded_.values.data();
  for (std::size_t i = 0; i < lags_.size(); ++i) field[lags_[i].in_padded] = weights[i];
  const auto convolve = [real = real_heights_.data(), imaginary = imaginary_heights_.data()](
                            std::size_t k, double& re, double& im) {
    im = re * imaginary[k];
    re *= real[k];
  };
  padded_.for_each_mode(padded_.rows_beyond(reach_y_), margin_rows(), convolve);

  // Cut first and smooth then: only so does the change reach the variance along the edges, which
  // puts a kink into the autocorrelation.
  clear_margins();
  padded_.filter(passed_, margin_rows());
  const std::size_t nx = window_.nx();
  parallel_blocks(window_.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, nx, [&](std::size_t j, std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) z[j * nx + i] += length * field[j * stride_ + i];
    });
  });
  return dot(weights, shortfall_) / 2;
}

}  // namespace asperity::detail
