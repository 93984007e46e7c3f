// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include "kernels/simd.h"
#include <algorithm>
#include <fmt/core.h>
#include <malloc.h>

namespace {

using table = std::pair<std::string, void (*)(const bench::settings&)>;

int run(const std::vector<std::string>& arguments)
{
    const std::vector<table> all{
        { "turbo", bench::turbo_table },   { "ldpc", bench::ldpc_table },
        { "joint", bench::joint_table },   { "flowgraph", bench::flowgraph_table },
        { "modem", bench::modem_table },   { "scaling", bench::scaling_table },
        { "memory", bench::memory_table }, { "design", bench::design_table }
    };
    bench::settings how;
    std::string target = gr::jscc::simd_targets().front();
    std::vector<table> chosen;
    for (auto word = arguments.begin(); word != arguments.end(); ++word) {
        const auto named = std::find_if(
            all.begin(), all.end(), [&](const table& t) { return t.first == *word; });
        const bool has_value = word + 1 != arguments.end();
        if (named != all.end()) {
            chosen.push_back(*named);
        } else if (*word == "--keep-heap") {
            how.keeps_heap = true;
            mallopt(M_MMAP_THRESHOLD, 32 << 20);
            mallopt(M_TRIM_THRESHOLD, 1 << 30);
        } else if (*word == "--matrix" && has_value) {
            how.matrix = *++word;
        } else if (*word == "--telemetry" && has_value) {
            how.telemetry = *++word;
        } else if (*word == "--rounds" && has_value) {
            how.rounds = std::max(1, std::stoi(*++word));
        } else if (*word == "--simd" && has_value) {
            target = *++word;
        } else {
            fmt::print(stderr,
                       "usage: jscc-bench [turbo] [ldpc] [joint] [flowgraph] [modem] "
                       "[scaling] [memory] [design]\n"
                       "                  [--matrix FILE.alist] [--telemetry FILE] "
                       "[--rounds N] [--simd TARGET] [--keep-heap]\n");
            return *word == "--help" ? 0 : 2;
        }
    }
    gr::jscc::use_simd_target(target);
    fmt::print("SIMD target {}; medians of {} rounds\n", target, how.rounds);
    for (const table& each : chosen.empty() ? all : chosen)
        each.second(how);
    return 0;
}

} // namespace

int main(int argc, char** argv)
{
    try {
        return run({ argv + 1, argv + argc });
    } catch (const std::exception& error) {
        std::fprintf(stderr, "jscc-bench: %s\n", error.what());
        return 1;
    }
}
