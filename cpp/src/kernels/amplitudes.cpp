#include "kernels/amplitudes.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>
#include <vector>

#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/moments.hpp"
#include "kernels/transform.hpp"

namespace asperity::detail {

template <class T>
Amplitudes<T>::Amplitudes(const Layout& layout)
    : layout_(layout),
      lanes_(panel_width<T>()),
      rows_(layout.mirrored ? layout.ny / 2 + 1 : layout.ny),
      panels_(divide_up(layout.end - layout.first, lanes_)),
      values_((panels_ + 1) * panel_size()) {
  std::fill_n(&values_[panels_ * panel_size()], panel_size(), T(0));
}

template <class T>
simd::PanelAmplitudes<T> Amplitudes<T>::panel(std::size_t kx) const {
  // The lanes are a power of two, and dividing by them would cost more than a look-up.
  const std::size_t index = std::min((kx - layout_.first) >> __builtin_ctzll(lanes_), panels_);
  return {&values_[index * panel_size()], kx, layout_.ny, layout_.mirrored, gain_};
}

template <class T>
T Amplitudes<T>::operator()(std::size_t kx, std::size_t row) const {
  return gain_ *
         panel(kx).values[(row < rows_ ? row : layout_.ny - row) * lanes_ + (kx & (lanes_ - 1))];
}

/// Sums `task(first, end)` over blocks of columns that are the same for every panel width.
template <class T>
template <class Task>
double Amplitudes<T>::sum_over_columns(const Task& task) const {
  const std::size_t first = layout_.first;
  return parallel_sum(
      layout_.end - first,
      [&](std::size_t begin, std::size_t end) { return task(first + begin, first + end); },
      widest_panel * rows_per_block(widest_panel * rows_));
}

/// The sum of amplitude²·weight(kx, ky) over the modes that these columns stand for.
template <class T>
template <class Weight>
double Amplitudes<T>::sum_columns(std::size_t first, std::size_t end, const Weight& weight) const {
  double total = 0;
  const T* values = panel(first).values;
  if (rows_ == 1) {
    for (std::size_t kx = first; kx < end; ++kx) {
      total += multiplicity(kx, layout_.nx) * (weight(kx, 0) * square(gain_ * values[kx - first]));
    }
    return total;
  }
  for (std::size_t kx = first; kx < end; kx += lanes_) {
    double sums[widest_panel] = {};
    for (std::size_t row = 0; row < rows_; ++row, values += lanes_) {
      const double copies = layout_.mirrored ? multiplicity(row, layout_.ny) : 1;
      const std::int64_t ky = signed_index(row, layout_.ny);
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        const double amplitude = gain_ * values[lane];
        sums[lane] += copies * weight(kx + lane, ky) * (amplitude * amplitude);
      }
    }
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      total += multiplicity(kx + lane, layout_.nx) * sums[lane];
    }
  }
  return total;
}

template <class T>
void Amplitudes<T>::assign_panels(std::size_t first, std::size_t end, const ModePower& power) {
  constexpr std::size_t batch = 1024;
  double kx[batch], ky[batch], powers[batch];
  T* out = &values_[(first - layout_.first) * rows_];
  std::size_t count = 0;
  const auto flush = [&] {
    if (kx[0] == 0 && ky[0] == 0) kx[0] = 1;
    power(kx, ky, count, powers);
    for (std::size_t i = 0; i < count; ++i) out[i] = std::sqrt(static_cast<T>(powers[i]));
    out += std::exchange(count, 0);
  };
  const std::size_t last_column = layout_.nx / 2;
  const auto last = static_cast<double>(last_column);
  for (std::size_t column = first; column < end; column += lanes_) {
    double columns[widest_panel];
    for (int lane = 0; lane < static_cast<int>(lanes_); ++lane) {
      columns[lane] = std::min(static_cast<double>(column) + lane, last);
    }
    for (std::size_t row = 0; row < rows_; ++row) {
      if (count == batch) flush();
      const auto mode = static_cast<double>(signed_index(row, layout_.ny));
      for (std::size_t lane = 0; lane < lanes_; lane += 2, count += 2) {
        kx[count] = columns[lane];
        kx[count + 1] = columns[lane + 1];
        ky[count] = ky[count + 1] = mode;
      }
    }
  }
  flush();
}

/// Clears the mean and the lanes beyond the last column, and returns the power of these columns.
template <class T>
double Amplitudes<T>::finish_panels(std::size_t first, std::size_t end) {
  T* out = &values_[divide_up(end - layout_.first, lanes_) * panel_size()];
  const std::size_t used = (end - first) % lanes_;
  for (std::size_t row = 0; row < rows_ && used > 0; ++row) {
    std::fill(out - (row + 1) * lanes_ + used, out - row * lanes_, T(0));
  }
  if (first == 0) {
    values_[0] = 0;
    make_real(0);
  }
  if (2 * (end - 1) == layout_.nx) make_real(end - 1);
  return sum_columns(first, end, [](std::size_t, std::int64_t) { return 1.0; });
}

/// In the columns 0 and nx/2 the modes ky and -ky are one wave.
template <class T>
void Amplitudes<T>::make_real(std::size_t kx) {
  if (layout_.mirrored) return;
  T* values = column(kx);
  for (std::size_t row = 1; 2 * row < rows_; ++row) {
    T &up = values[row * lanes_], &down = values[(rows_ - row) * lanes_];
    if (up != down) up = down = std::sqrt((up * up + down * down) / 2);
  }
}

template <class T>
double Amplitudes<T>::assign(const ModePower& power) {
  gain_ = 1;
  return sum_over_columns([&](std::size_t first, std::size_t end) {
    assign_panels(first, end, power);
    return finish_panels(first, end);
  });
}

template <class T>
double Amplitudes<T>::finish() {
  return sum_over_columns(
      [&](std::size_t first, std::size_t end) { return finish_panels(first, end); });
}

template <class T>
T* Amplitudes<T>::column(std::size_t kx) {
  return &values_[(kx - layout_.first) / lanes_ * panel_size() + kx % lanes_];
}

template <class T>
void Amplitudes<T>::normalise(double total) {
  const double gain = 1 / std::sqrt(total);
  if constexpr (std::is_same_v<T, double>) {
    gain_ = gain;
  } else {
    // A gain in single precision would round every amplitude the same way, and with them Sq.
    shift_and_scale(values_.data(), panels_ * panel_size(), 0, gain, values_.data());
  }
}

template <class T>
MeanSquares Amplitudes<T>::mean_squares(const Grid& grid, Derivative derivative) const {
  const auto gains = [=](std::size_t n, double length) {
    const double step = length / static_cast<double>(n);
    std::vector<double> gain(n / 2 + widest_panel);
    parallel_each(gain.size(), [&](std::size_t k) {
      const double q = 2 * pi / length * static_cast<double>(k);
      gain[k] = square(derivative == Derivative::spectral ? q : 2 * std::sin(q * step / 2) / step);
    });
    return gain;
  };
  const auto x = gains(grid.nx(), grid.lx()), y = gains(grid.ny(), grid.ly());
  const auto mean = [&](bool squared) {
    return sum_over_columns([&](std::size_t first, std::size_t end) {
      return sum_columns(first, end, [&](std::size_t kx, std::int64_t ky) {
        const double gain = x[kx] + y[std::abs(ky)];
        return squared ? gain * gain : gain;
      });
    });
  };
  return {mean(false), mean(true)};
}

template class Amplitudes<float>;
template class Amplitudes<double>;

}  // namespace asperity::detail
