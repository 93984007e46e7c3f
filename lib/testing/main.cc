// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/check.h"

#include <cppunit/TestResultCollector.h>
#include <cppunit/ui/text/TestRunner.h>
#include <iostream>

namespace gr::jscc::testing {
namespace {

class test_on_target : public CppUnit::TestCase
{
public:
    test_on_target(const std::string& name, void (*body)(), std::string target)
        : TestCase(name + " on " + target), d_body(body), d_target(std::move(target))
    {
    }

    void runTest() override
    {
        use_simd_target(d_target);
        const denormals_flushed as_in_the_decoder;
        d_body();
    }

private:
    void (*d_body)();
    std::string d_target;
};

auto& registered()
{
    static std::vector<std::pair<const char*, void (*)()>> tests;
    return tests;
}

} // namespace

on_every_target::on_every_target(const char* name, void (*body)()) noexcept
{
    registered().emplace_back(name, body);
}

} // namespace gr::jscc::testing

//! An argument selects the tests whose names contain it.
int main(int argc, char** argv)
{
    const std::string wanted = argc > 1 ? argv[1] : "";
    using namespace gr::jscc;
    CppUnit::TextUi::TestRunner runner;
    for (const std::string& target : simd_targets()) {
        std::cout << "SIMD target " << target << '\n';
        for (const auto& [name, body] : testing::registered()) {
            if (std::string(name).find(wanted) != std::string::npos)
                runner.addTest(new testing::test_on_target(name, body, target));
        }
    }
    return runner.run() && runner.result().runTests() > 0 ? 0 : 1;
}
