#include "blocks/strips.hpp"

#include <algorithm>

namespace asperity::detail {
namespace {

simd::LaneFft<double>* new_fft(std::size_t nx, std::size_t ny) {
  return dispatch([=](auto isa) { return simd::new_lane_fft<double>(isa, nx, ny); });
}

/// FFTPACK's order is that of complex numbers, less the imaginary part of mode 0.
std::size_t unpacked(std::size_t position) { return position == 0 ? 0 : position + 1; }

}  // namespace

RowFft::RowFft(const Grid& grid)
    : nx_(grid.nx()),
      lanes_(grid.is_profile() ? 1 : panel_width<double>()),
      fft_(new_fft(nx_, grid.is_profile() ? 1 : 2)),
      block_(lanes_ * nx_),
      scratch_(fft_->scratch_size()) {}

void RowFft::forward(const double* z, Scale scale, Strip modes) {
  for (std::size_t first = 0; first < modes.rows; first += lanes_) {
    const std::size_t rows = std::min(lanes_, modes.rows - first);
    fft_->rows_forward(z + first * nx_, rows, scale, block_.data(), scratch_.data());
    for (std::size_t row = first; row < first + rows; ++row) {
      modes.row(row)[1] = modes.row(row)[2 * modes.columns - 1] = 0;
    }
    for (std::size_t i = 0; i < nx_; ++i) {
      for (std::size_t row = 0; row < rows; ++row) {
        modes.row(first + row)[unpacked(i)] = block_[i * rows + row];
      }
    }
  }
}

void RowFft::inverse(Strip modes, Scale scale, double* z) {
  const std::size_t used = std::min(nx_, 2 * modes.columns - 1);
  for (std::size_t first = 0; first < modes.rows; first += lanes_) {
    const std::size_t rows = std::min(lanes_, modes.rows - first);
    for (std::size_t i = 0; i < used; ++i) {
      for (std::size_t row = 0; row < rows; ++row) {
        block_[i * rows + row] = modes.row(first + row)[unpacked(i)];
      }
    }
    fft_->rows_inverse(block_.data(), rows, modes.columns, scale, z + first * nx_, scratch_.data());
  }
}

// The panel stands as the columns 1 to `lanes` of a narrow grid, where each has both its parts.
ColumnFft::ColumnFft(const Grid& grid)
    : ny_(grid.ny()),
      lanes_(panel_width<double>()),
      width_(2 * lanes_ + 1),
      fft_(new_fft(width_, ny_)),
      packed_(width_ * ny_),
      scratch_(fft_->scratch_size()) {}

/// Calls `visit(in the strip, in the packed form)`.
template <class Visit>
void ColumnFft::for_each_value(Strip strip, std::size_t column, const Visit& visit) {
  const std::size_t count = 2 * std::min(lanes_, strip.columns - column);
  for (std::size_t first = 0; first < strip.rows; first += lanes_) {
    const std::size_t rows = std::min(lanes_, ny_ - first);
    double* block = &packed_[first * width_ + rows];
    for (std::size_t row = 0; row < std::min(rows, strip.rows - first); ++row) {
      double* values = strip.row(first + row) + 2 * column;
      for (std::size_t i = 0; i < count; ++i) visit(values[i], block[i * rows + row]);
    }
  }
}

void ColumnFft::forward(Strip strip, std::size_t column) {
  if (column + lanes_ > strip.columns) std::fill_n(packed_.data(), packed_.size(), 0.0);
  for_each_value(strip, column, [](double given, double& packed) { packed = given; });
  fft_->panel_forward(packed_.data(), 1, panel(), {});
}

void ColumnFft::inverse(Strip strip, std::size_t column) {
  fft_->panel_inverse(panel(), 1, packed_.data(), {});
  for_each_value(strip, column, [](double& result, double packed) { result = packed; });
}

}  // namespace asperity::detail
