// Conjugate gradients on the unmeasured points alone, preconditioned by a multigrid cycle. The
// equations are those of a network of springs, which stays one when neighbours are merged.
#include "analysis/membrane.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "kernels/checks.hpp"
#include "kernels/memory.hpp"
#include "kernels/parallel.hpp"
#include "kernels/surface_view.hpp"
#include "numerics/conjugate_gradients.hpp"

namespace asperity::detail {
namespace {

using Index = std::uint32_t;
constexpr Index none = std::numeric_limits<Index>::max();

/// An unknown height. Sides are -x, +x, -y, +y, so `side / 2` is the axis.
struct Node {
  std::array<Index, 2> cell{};
  Index parent = 0;
  std::array<Index, 4> next{};
  std::array<float, 4> spring{};  // To `next`; 0 where there is no unknown neighbour.
  std::array<float, 2> anchor{};  // To measured points, along each axis.

  double stiffness() const {
    return double{anchor[0]} + anchor[1] + spring[0] + spring[1] + spring[2] + spring[3];
  }
};

struct Network {
  std::array<std::size_t, 2> cells{};
  std::array<float, 2> spring{};  // Between two cells that are wholly unknown.
  std::vector<Node> nodes;
  Vector load, height, scratch;

  double force(const Vector& at, std::size_t k) const {
    const Node& node = nodes[k];
    double sum = (double{node.anchor[0]} + node.anchor[1]) * at[k];
    for (std::size_t side = 0; side < 4; ++side) {
      sum += node.spring[side] * (at[k] - at[node.next[side]]);
    }
    return sum;
  }
};

template <class Task>
void each_in_order(std::size_t n, const Task& task) {
  for (std::size_t k = 0; k < n; ++k) {
    if (k % block_size == 0) checkpoint();
    task(k);
  }
}

/// The unknown points of the grid, loaded by their measured neighbours in units of `scale`.
Network finest_network(const Grid& grid, bool periodic, const double* z, std::size_t missing,
                       double scale) {
  const std::size_t nx = grid.nx();
  // Beyond this the weaker links would be lost in the rounding of the stronger.
  constexpr double most_aspect = 1e4;
  const double aspect = std::clamp(grid.dy() / grid.dx(), 1 / most_aspect, most_aspect);
  Network network;
  network.cells = {nx, grid.ny()};
  network.spring = {static_cast<float>(aspect), static_cast<float>(1 / aspect)};
  network.nodes.reserve(missing);
  network.load.resize(missing);
  Buffer<Index> index(grid.size());
  each_in_order(grid.size(), [&](std::size_t point) {
    if (!std::isnan(z[point])) return;
    index[point] = static_cast<Index>(network.nodes.size());
    network.nodes.emplace_back().cell = {static_cast<Index>(point % nx),
                                         static_cast<Index>(point / nx)};
  });
  parallel_each(missing, [&](std::size_t k) {
    Node& node = network.nodes[k];
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t axis = side / 2, n = network.cells[axis];
      if (!periodic && node.cell[axis] == (side % 2 ? n - 1 : 0)) continue;
      std::array<std::size_t, 2> cell{node.cell[0], node.cell[1]};
      cell[axis] = (cell[axis] + (side % 2 ? 1 : n - 1)) % n;
      const std::size_t point = cell[1] * nx + cell[0];
      if (std::isnan(z[point])) {
        node.next[side] = index[point];
        node.spring[side] = network.spring[axis];
      } else {
        node.anchor[axis] += network.spring[axis];
        network.load[k] += network.spring[axis] * (z[point] / scale);
      }
    }
  });
  return network;
}

/// Merges pairs of cells along each axis, or along the stiffer alone while pixels are oblong.
Network coarser_network(Network& fine) {
  Network coarse;
  std::array<Index, 2> merged{};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const bool stiff = 2 * fine.spring[axis] >= fine.spring[1 - axis] || fine.cells[1 - axis] == 1;
    merged[axis] = stiff && fine.cells[axis] > 1 ? 2 : 1;
    coarse.cells[axis] = divide_up(fine.cells[axis], merged[axis]);
  }
  for (std::size_t axis = 0; axis < 2; ++axis) {
    coarse.spring[axis] = fine.spring[axis] * merged[1 - axis] / merged[axis];
  }
  std::vector<Index> index(coarse.cells[0] * coarse.cells[1], none);
  each_in_order(fine.nodes.size(), [&](std::size_t k) {
    Node& node = fine.nodes[k];
    const std::array<Index, 2> cell{node.cell[0] / merged[0], node.cell[1] / merged[1]};
    Index& parent = index[cell[1] * coarse.cells[0] + cell[0]];
    if (parent == none) {
      parent = static_cast<Index>(coarse.nodes.size());
      coarse.nodes.emplace_back().cell = cell;
    }
    node.parent = parent;
  });
  each_in_order(fine.nodes.size(), [&](std::size_t k) {
    const Node& node = fine.nodes[k];
    Node& parent = coarse.nodes[node.parent];
    for (std::size_t side = 0; side < 4; ++side) {
      const Index next = fine.nodes[node.next[side]].parent;
      if (node.spring[side] == 0 || next == node.parent) continue;
      parent.next[side] = next;
      parent.spring[side] += node.spring[side] / merged[side / 2];
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      // The merged centre lies half a cell further from the measured point: a spring in series.
      const float slack = merged[axis] == 2 ? 0.5F / fine.spring[axis] : 0;
      parent.anchor[axis] += node.anchor[axis] / (1 + slack * node.anchor[axis]);
    }
  });
  coarse.load.resize(coarse.nodes.size());
  return coarse;
}

/// The weight of a Jacobi sweep that smooths best on a five-point stencil.
constexpr double damping = 0.8;

void relax(Network& network) {
  parallel_each(network.nodes.size(), [&](std::size_t k) {
    const double excess = network.load[k] - network.force(network.height, k);
    network.scratch[k] = network.height[k] + damping * excess / network.nodes[k].stiffness();
  });
  std::swap(network.height, network.scratch);
}

/// Estimates `height` from `load`. Two Jacobi sweeps on either side keep the map symmetric.
void cycle(std::vector<Network>& networks, std::size_t depth) {
  Network& fine = networks[depth];
  const std::size_t n = fine.nodes.size();
  fine.height.resize(n);
  fine.scratch.resize(n);
  parallel_each(n, [&](std::size_t k) {
    fine.height[k] = damping * fine.load[k] / fine.nodes[k].stiffness();
  });
  relax(fine);
  if (depth + 1 == networks.size()) return;
  Network& coarse = networks[depth + 1];
  std::fill(coarse.load.begin(), coarse.load.end(), 0.0);
  each_in_order(n, [&](std::size_t k) {
    coarse.load[fine.nodes[k].parent] += fine.load[k] - fine.force(fine.height, k);
  });
  cycle(networks, depth + 1);
  parallel_each(n, [&](std::size_t k) { fine.height[k] += coarse.height[fine.nodes[k].parent]; });
  relax(fine);
  relax(fine);
}

Vector solve(std::vector<Network>& networks, double reduction) {
  constexpr int max_steps = 1000;
  Network& finest = networks.front();
  const auto apply = [&](const Vector& heights, Vector& forces) {
    parallel_each(heights.size(), [&](std::size_t k) { forces[k] = finest.force(heights, k); });
  };
  const auto precondition = [&](const Vector& load, Vector& heights) {
    finest.load = load;
    cycle(networks, 0);
    std::swap(heights, finest.height);
  };
  ConjugateGradients solver;
  if (solver.solve(Vector(finest.load), reduction, max_steps, apply, precondition)) {
    return solver.solution();
  }
  throw Error(text("Filling ", finest.nodes.size(), " points did not settle in ", max_steps,
                   " iterations."));
}

/// On a profile the membrane is a straight line across each gap.
void span_lines(std::size_t n, bool periodic, double* z) {
  std::size_t first = 0;
  while (std::isnan(z[first])) ++first;
  std::size_t last = first;
  const auto join = [&](std::size_t next) {
    const double rise = (z[next % n] - z[last]) / static_cast<double>(next - last);
    for (std::size_t i = last + 1; i < next; ++i) {
      z[i % n] = z[last] + rise * static_cast<double>(i - last);
    }
    last = next;
  };
  each_in_order(n, [&](std::size_t i) {
    if (i > first && !std::isnan(z[i])) join(i);
  });
  if (periodic) {
    join(first + n);
  } else {
    std::fill(z, z + first, z[first]);
    std::fill(z + last + 1, z + n, z[last]);
  }
}

}  // namespace

void span_membrane(const Grid& grid, bool periodic, double* z, double reduction) {
  if (grid.is_profile()) return span_lines(grid.nx(), periodic, z);
  const std::size_t missing = count_missing({z, grid, periodic});
  if (missing >= none) refuse(missing, " points are too many to fill: crop the surface first.");
  require_memory_for("Filling", grid,
                     4.0 * static_cast<double>(grid.size()) + 240.0 * static_cast<double>(missing));
  const double sq = moments(z, grid.size()).sq;
  const double scale = sq > 0 ? sq : 1;
  std::vector<Network> networks;
  networks.push_back(finest_network(grid, periodic, z, missing, scale));
  while (networks.back().nodes.size() > 1) networks.push_back(coarser_network(networks.back()));
  const Vector solution = solve(networks, reduction);
  parallel_each(missing, [&](std::size_t k) {
    const auto [i, j] = networks.front().nodes[k].cell;
    z[j * grid.nx() + i] = scale * solution[k];
  });
}

}  // namespace asperity::detail
