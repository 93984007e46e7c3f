// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/check_schedule.h"

#include "kernels/simd.h"
#include <algorithm>
#include <array>

namespace gr::jscc {
namespace {

//! Below this many checks, runs are no faster than gathering a full layer.
constexpr size_t shortest_useful_layer = 6;

//! The longest layer in runs that begins with check `first`.
size_t layer_in_runs(const index_lists& checks,
                     size_t first,
                     std::vector<check_schedule::runs>& edges)
{
    edges.clear();
    for (const int32_t variable : checks[first])
        edges.push_back({ variable, lanes, variable });
    std::vector<int32_t> used = checks[first];
    int32_t lane = 1;
    for (; lane < static_cast<int32_t>(lanes) && first + lane < checks.size(); ++lane) {
        const std::vector<int32_t>& check = checks[first + lane];
        if (check.size() != edges.size())
            break;
        std::vector<check_schedule::runs> extended = edges;
        bool fits = true;
        for (size_t i = 0; fits && i < check.size(); ++i) {
            if (extended[i].split == lanes && check[i] != extended[i].first + lane)
                extended[i] = { extended[i].first, lane, check[i] - lane };
            fits = check[i] == extended[i].second + lane &&
                   !std::binary_search(used.begin(), used.end(), check[i]);
        }
        if (!fits)
            break;
        edges = std::move(extended);
        used.insert(used.end(), check.begin(), check.end());
        std::inplace_merge(used.begin(),
                           used.end() - static_cast<std::ptrdiff_t>(check.size()),
                           used.end());
    }
    return lane;
}

//! Puts each check into the first open layer that has none of its variables.
class layer_packer
{
public:
    layer_packer(check_schedule& schedule)
        : d_schedule(schedule), d_layers_with(schedule.variables)
    {
    }

    void add(const std::vector<int32_t>& check)
    {
        uint64_t blocked = 0;
        for (const int32_t variable : check)
            blocked |= d_layers_with[variable];
        const size_t index =
            ~blocked == 0 ? d_evicted++ % d_open.size() : __builtin_ctzll(~blocked);
        if (~blocked == 0)
            close(index);
        d_open[index].push_back(&check);
        for (const int32_t variable : check)
            d_layers_with[variable] |= uint64_t{ 1 } << index;
        if (d_open[index].size() == lanes)
            close(index);
    }

    void close_all()
    {
        for (size_t index = 0; index < d_open.size(); ++index)
            close(index);
    }

private:
    void close(size_t index)
    {
        size_t degree = 0;
        for (const std::vector<int32_t>* check : d_open[index])
            degree = std::max(degree, check->size());
        if (degree == 0)
            return;
        const size_t first = d_schedule.edge_variables.size();
        d_schedule.layers.push_back(
            { lanes, static_cast<int32_t>(degree), false, first / lanes });
        d_schedule.edges += degree;
        for (size_t i = 0; i < degree * lanes; ++i) // unused places read the margin
            d_schedule.edge_variables.push_back(
                static_cast<int32_t>(d_schedule.variables + i % lanes));
        for (size_t lane = 0; lane < d_open[index].size(); ++lane) {
            const std::vector<int32_t>& check = *d_open[index][lane];
            for (size_t edge = 0; edge < check.size(); ++edge) {
                d_schedule.edge_variables[first + edge * lanes + lane] = check[edge];
                d_layers_with[check[edge]] &= ~(uint64_t{ 1 } << index);
            }
        }
        d_open[index].clear();
    }

    check_schedule& d_schedule;
    std::array<std::vector<const std::vector<int32_t>*>, 64> d_open;
    std::vector<uint64_t> d_layers_with; //!< For each variable, a bit per open layer.
    size_t d_evicted = 0;
};

} // namespace

check_schedule::check_schedule(const index_lists& checks, size_t variable_count)
    : variables(variable_count)
{
    std::vector<const std::vector<int32_t>*> scattered;
    std::vector<runs> found;
    for (size_t first = 0; first < checks.size();) {
        const size_t count =
            checks[first].empty() ? 0 : layer_in_runs(checks, first, found);
        if (count >= shortest_useful_layer) {
            layers.push_back({ static_cast<int32_t>(count),
                               static_cast<int32_t>(found.size()),
                               true,
                               edge_runs.size() });
            edge_runs.insert(edge_runs.end(), found.begin(), found.end());
            edges += found.size();
            first += count;
        } else if (!checks[first++].empty()) {
            scattered.push_back(&checks[first - 1]);
        }
    }

    // Checks of like degree waste the fewest places.
    std::stable_sort(scattered.begin(),
                     scattered.end(),
                     [](const auto* a, const auto* b) { return a->size() < b->size(); });
    layer_packer packer(*this);
    for (const std::vector<int32_t>* check : scattered)
        packer.add(*check);
    packer.close_all();
}

} // namespace gr::jscc
