#include "nonperiodic/cutting.hpp"

#include <algorithm>
#include <limits>

#include "asperity/statistics.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {

Grid resized(const Grid& grid, std::size_t nx, std::size_t ny) {
  const double lx = grid.dx() * static_cast<double>(nx), ly = grid.dy() * static_cast<double>(ny);
  const auto columns = static_cast<std::int64_t>(nx), rows = static_cast<std::int64_t>(ny);
  return grid.is_profile() ? Grid::profile(columns, lx) : Grid(columns, rows, lx, ly);
}

Grid with_margins(const Grid& window, std::size_t margin_x, std::size_t margin_y) {
  // A margin of one point would leave opposite edges a single point apart.
  const auto side = [](std::size_t n, std::size_t margin) {
    return fast_size(n + std::max<std::size_t>(margin, 2));
  };
  return resized(window, side(window.nx(), margin_x), side(window.ny(), margin_y));
}

std::string cutout_note(const Grid& parent) {
  return text("This is a window of a periodic surface of ", parent.nx(),
              parent.is_profile() ? "" : text(" x ", parent.ny()),
              " points, which the tolerance concerns. acf_error is the window's own.");
}

template <class T>
void cut_window(const T* z, const Grid& parent, const Grid& window, double* out, Corner corner) {
  const std::size_t nx = window.nx();
  parallel_blocks(window.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, nx, [&](std::size_t j, std::size_t first, std::size_t last) {
      const T* row = z + (corner.y + j) % parent.ny() * parent.nx();
      for (std::size_t i = first; i < last; ++i) {
        const std::size_t x = corner.x + i;
        out[j * nx + i] = row[x < parent.nx() ? x : x - parent.nx()];
      }
    });
  });
}

template <class T>
void cut_typical_window(const T* z, const Grid& parent, const Grid& window, double* out) {
  const Moments whole = moments(z, parent.size());
  // Enough corners for some to hold a rare feature and some to lack it.
  constexpr std::size_t along_profile = 32, along_side = 5;
  const std::size_t columns = window.is_profile() ? along_profile : along_side;
  const std::size_t rows = window.is_profile() ? 1 : along_side;
  Corner best;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < columns * rows; ++k) {
    const Corner corner{k % columns * parent.nx() / columns, k / columns * parent.ny() / rows};
    cut_window(z, parent, window, out, corner);
    const Moments part = moments(out, window.size());
    // Each error counts against its own scatter.
    const double distance = square(part.mean) + square(part.sq - 1) +
                            square(part.ssk - whole.ssk) / whole.sku +
                            square(part.sku / whole.sku - 1) / 4;
    if (distance < least) {
      least = distance;
      best = corner;
    }
  }
  cut_window(z, parent, window, out, best);
}

template void cut_window(const float*, const Grid&, const Grid&, double*, Corner);
template void cut_window(const double*, const Grid&, const Grid&, double*, Corner);
template void cut_typical_window(const float*, const Grid&, const Grid&, double*);
template void cut_typical_window(const double*, const Grid&, const Grid&, double*);

}  // namespace asperity::detail
