#include "kernels/synthesis.hpp"

#include <algorithm>
#include <cmath>

namespace asperity::detail {

template <class T>
void draw_panel(const Amplitudes<T>& amplitudes, const Randomness& randomness, std::size_t kx,
                T* panel) {
  const auto& amplitude_seed = randomness.amplitude_seed;
  dispatch([&](auto isa) {
    simd::random_modes(isa, amplitudes.panel(kx), randomness.seed,
                       amplitude_seed ? &*amplitude_seed : nullptr, panel);
  });

  // In the columns 0 and nx/2 of a real field, the mode -ky is the conjugate of ky.
  const std::size_t nx = amplitudes.layout().nx, ny = amplitudes.layout().ny;
  const std::size_t lanes = panel_width<T>();
  for (const std::size_t column : {std::size_t{0}, nx / 2}) {
    if (column < kx || column >= kx + lanes || (column > 0 && nx % 2 != 0)) continue;
    for (std::size_t row = 0; 2 * row <= ny; ++row) {
      T* mode = panel + 2 * row * lanes + (column - kx);
      T* partner = panel + 2 * ((ny - row) % ny) * lanes + (column - kx);
      if (mode != partner) {
        partner[0] = mode[0];
        partner[lanes] = -mode[lanes];
      } else {
        // A mode that is its own conjugate is real: a sign, or a normal value.
        mode[0] = amplitude_seed ? std::sqrt(T(2)) * mode[0]
                                 : std::copysign(amplitudes(column, row), mode[0]);
        mode[lanes] = 0;
      }
    }
  }
}

namespace {

/// A profile's panels have one row each, too few to draw them one by one.
template <class T>
void draw_profile(const Amplitudes<T>& amplitudes, const Randomness& randomness, T* packed) {
  const std::size_t n = amplitudes.layout().nx, columns = amplitudes.layout().end;
  parallel_blocks(std::min(columns, (n + 1) / 2) - 1, [&](std::size_t begin, std::size_t end) {
    dispatch([&](auto isa) {
      simd::random_profile_modes(isa, amplitudes.panel(0), begin + 1, end + 1, randomness.seed,
                                 packed);
    });
  });
  packed[0] = 0;
  if (2 * (columns - 1) != n) return;
  alignas(64) T panel[2 * widest_panel];
  const std::size_t lane = n / 2 % panel_width<T>();
  draw_panel(amplitudes, randomness, n / 2 - lane, panel);
  packed[n - 1] = panel[lane];
}

/// Every panel is stored all over the result. Threads that meet on a new page would each clear
/// it, so they first share the pages out.
template <class T>
void touch_pages(T* z, std::size_t n) {
  constexpr std::size_t page = 4096 / sizeof(T), huge_page = 512 * page;
  parallel_blocks(
      n,
      [=](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; i += page) z[i] = 0;
      },
      huge_page);
}

}  // namespace

template <class T>
void synthesize(Transform<T>& transform, const Amplitudes<T>& amplitudes,
                const Randomness& randomness, Scale scale, T* z) {
  const std::size_t columns = amplitudes.layout().end;
  if (transform.ny() == 1 && !randomness.amplitude_seed) {
    draw_profile(amplitudes, randomness, z);
  } else {
    touch_pages(z, transform.nx() * transform.ny());
    transform.for_each_panel(columns, [&](const auto& panel) {
      draw_panel(amplitudes, randomness, panel.kx, panel.values);
      panel.store(z);
    });
  }
  transform.rows_inverse(z, columns, z, scale);
}

template void draw_panel(const Amplitudes<float>&, const Randomness&, std::size_t, float*);
template void draw_panel(const Amplitudes<double>&, const Randomness&, std::size_t, double*);
template void synthesize(Transform<float>&, const Amplitudes<float>&, const Randomness&, Scale,
                         float*);
template void synthesize(Transform<double>&, const Amplitudes<double>&, const Randomness&, Scale,
                         double*);

}  // namespace asperity::detail
