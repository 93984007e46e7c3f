// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "kernels/simd.h"

PYBIND11_MODULE(jscc_python, m)
{
    using namespace gr::jscc;
    py::module::import("gnuradio.gr"); // registers the blocks' base classes

    m.attr("__version__") = JSCC_VERSION;
    m.def("simd_targets",
          &simd_targets,
          "The instruction sets that this build and this CPU share, best first.");
    m.def("use_simd_target",
          &use_simd_target,
          "name"_a,
          "Make the whole process use one of simd_targets(). For tests and benchmarks.");

    python::bind_codes(m);
    python::bind_models(m);
    python::bind_frame_decoder(m);
    python::bind_blocks(m);
}
