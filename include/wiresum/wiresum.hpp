// All of the C++ API. Link with the libraries of the parts that you use: see docs/library.md.
#pragma once

#include <wiresum/atm.hpp>
#include <wiresum/audit.hpp>
#include <wiresum/capture.hpp>
#include <wiresum/codes.hpp>
#include <wiresum/files.hpp>
#include <wiresum/hdlc.hpp>
#include <wiresum/identify.hpp>
#include <wiresum/inspector.hpp>
#include <wiresum/kernel.hpp>
#include <wiresum/measure.hpp>
#include <wiresum/ports.hpp>
#include <wiresum/sums.hpp>
#include <wiresum/traffic.hpp>
