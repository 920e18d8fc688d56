// The one threading helper that every loop goes through.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace asperity::detail {

/// Sets the number of threads of the loops that this thread starts, until it goes out of scope.
class ThreadScope {
 public:
  explicit ThreadScope(std::optional<int> threads);
  ThreadScope(const ThreadScope&) = delete;
  ThreadScope& operator=(const ThreadScope&) = delete;
  ~ThreadScope();

 private:
  int outer_;
};

/// An upper bound on the `worker` numbers that a loop started now hands out.
std::size_t worker_count();

/// Installs a process-wide function that throws when the user has asked to stop.
void set_interrupt_check(void (*check)());

/// Lets the user stop the work here. Every parallel loop does so between its tasks, so only long
/// serial loops need to call it.
void checkpoint();

void run_tasks(std::size_t count, void (*task)(const void*, std::size_t, std::size_t),
               const void* context);

/// Calls `task(index, worker)` for each index below `count`, in any order. No two tasks with the
/// same `worker` run at once, so it can select scratch memory. A task may throw. A loop inside a
/// task runs on that task's thread, as worker 0.
template <class Task>
void parallel_for(std::size_t count, const Task& task) {
  run_tasks(
      count,
      [](const void* context, std::size_t index, std::size_t worker) {
        (*static_cast<const Task*>(context))(index, worker);
      },
      &task);
}

/// Blocks have a fixed size, so that a sum over them does not depend on the number of threads.
inline constexpr std::size_t block_size = 16384;

constexpr std::size_t divide_up(std::size_t n, std::size_t size) { return (n + size - 1) / size; }

/// Calls `task(begin, end)` on blocks that cover [0, n).
template <class Task>
void parallel_blocks(std::size_t n, const Task& task, std::size_t size = block_size) {
  parallel_for(divide_up(n, size), [&](std::size_t block, std::size_t) {
    task(block * size, std::min(n, (block + 1) * size));
  });
}

/// Calls `task(i)` for each i below `n`.
template <class Task>
void parallel_each(std::size_t n, const Task& task) {
  parallel_blocks(n, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) task(i);
  });
}

/// Calls `run(j, first, last)` for the piece of each row `j` that the points [begin, end) cover.
template <class Run>
void for_each_run(std::size_t begin, std::size_t end, std::size_t nx, const Run& run) {
  for (std::size_t j = begin / nx; j * nx < end; ++j) {
    run(j, std::max(begin, j * nx) - j * nx, std::min(nx, end - j * nx));
  }
}

/// Folds `task(begin, end)` of the blocks of [0, n) with `merge(total, part)`, in their order.
template <class Value, class Task, class Merge>
Value parallel_reduce(std::size_t n, Value total, const Task& task, const Merge& merge,
                      std::size_t size = block_size) {
  constexpr std::size_t batch = 256;  // Parts wait on the stack, so nothing is allocated.
  Value parts[batch];
  const std::size_t blocks = divide_up(n, size);
  for (std::size_t first = 0; first < blocks; first += batch) {
    const std::size_t count = std::min(batch, blocks - first);
    parallel_for(count, [&](std::size_t i, std::size_t) {
      parts[i] = task((first + i) * size, std::min(n, (first + i + 1) * size));
    });
    for (std::size_t i = 0; i < count; ++i) total = merge(total, parts[i]);
  }
  return total;
}

template <class Task>
double parallel_sum(std::size_t n, const Task& task, std::size_t size = block_size) {
  return parallel_reduce(n, 0.0, task, [](double a, double b) { return a + b; }, size);
}

/// The same for a task that returns `count` sums.
template <class Task>
std::vector<double> parallel_sums(std::size_t n, std::size_t count, const Task& task,
                                  std::size_t size = block_size) {
  const auto add = [](std::vector<double> total, const std::vector<double>& part) {
    for (std::size_t k = 0; k < total.size(); ++k) total[k] += part[k];
    return total;
  };
  return parallel_reduce(n, std::vector<double>(count), task, add, size);
}

/// The number of rows of `nx` points that make about one block.
constexpr std::size_t rows_per_block(std::size_t nx) { return divide_up(block_size, nx); }

}  // namespace asperity::detail
