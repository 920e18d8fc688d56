#include "kernels/transform.hpp"

#include <type_traits>

#include "kernels/fft.hpp"
#include "kernels/four_step_fft.hpp"

namespace asperity::detail {

namespace simd {

// Defined here, so that no copy of them is compiled for a wide instruction set.
template <class T>
LaneFft<T>::LaneFft() = default;
template <class T>
LaneFft<T>::~LaneFft() = default;
template class LaneFft<float>;
template class LaneFft<double>;

}  // namespace simd

namespace {

template <class T>
std::unique_ptr<simd::LaneFft<T>> plan_lane_fft(std::size_t nx, std::size_t ny, bool may_split) {
  // In single precision another rounding would change ranks, and with them a seed's surface.
  if constexpr (std::is_same_v<T, double>) {
    if (auto split = ny == 1 && may_split ? four_step_fft(nx) : nullptr) return split;
  }
  return std::unique_ptr<simd::LaneFft<T>>(
      dispatch([=](auto isa) { return simd::new_lane_fft<T>(isa, nx, ny); }));
}

}  // namespace

template <class T>
Transform<T>::Transform(std::size_t nx, std::size_t ny, bool may_split)
    : nx_(nx), ny_(ny), lanes_(panel_width<T>()), fft_(plan_lane_fft<T>(nx, ny, may_split)) {}

template <class T>
double Transform<T>::memory(std::size_t nx, std::size_t ny) {
  // A size with a large prime factor is transformed as a complex one of twice the length.
  const auto values = [](std::size_t n) { return (fast_size(n) == n ? 1.0 : 8.0) * n; };
  const double lanes = ny == 1 ? 1 : panel_width<T>();
  const double scratch = lanes * std::max(2 * values(nx), 4 * values(ny));
  return sizeof(T) * (values(nx) + 2 * values(ny) + scratch * (ny == 1 ? 1 : worker_count()));
}

template <class T>
void Transform<T>::prepare_scratch() {
  // A profile's one row is transformed by worker 0, and its panels are tiny.
  while (scratch_.size() < worker_count()) {
    scratch_.emplace_back(ny_ == 1 && !scratch_.empty() ? 2 * lanes_ : fft_->scratch_size());
  }
}

template <class T>
template <class Work>
void Transform<T>::for_each_block(RowGap gap, const Work& work) {
  const std::size_t step = lanes_ * rows_per_block(lanes_ * nx_);
  prepare_scratch();
  parallel_for(divide_up(ny_, step), [&](std::size_t task, std::size_t worker) {
    for (std::size_t row = task * step; row < std::min(ny_, (task + 1) * step); row += lanes_) {
      if (skips(gap, row)) continue;
      work(row * nx_, std::min(lanes_, ny_ - row), scratch_[worker].data());
    }
  });
}

template <class T>
void Transform<T>::rows_forward(const T* z, T* packed, Scale scale, RowGap zero) {
  for_each_block(zero, [&](std::size_t start, std::size_t rows, T* scratch) {
    fft_->rows_forward(z + start, rows, scale, packed + start, scratch);
  });
}

template <class T>
void Transform<T>::rows_inverse(const T* packed, std::size_t columns, T* z, Scale scale,
                                RowGap unwanted) {
  for_each_block(unwanted, [&](std::size_t start, std::size_t rows, T* scratch) {
    fft_->rows_inverse(packed + start, rows, columns, scale, z + start, scratch);
  });
}

template class Transform<float>;
template class Transform<double>;

}  // namespace asperity::detail
