// gpci for C++11: owning types and exceptions over the whole of gpci.h, with nothing to build.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each call means what the C function that it makes means, and gpci.h documents that. A failure throws
// gpci::Error, which is never a "clear". An object that has been moved from throws on use.
#ifndef GPCI_HPP
#define GPCI_HPP

#include "gpci/core.hpp"
#include "gpci/document.hpp"
#include "gpci/drawing.hpp"
#include "gpci/lists.hpp"
#include "gpci/movement.hpp"
#include "gpci/moving_polygon.hpp"
#include "gpci/outline.hpp"
#include "gpci/plan.hpp"
#include "gpci/robot_table.hpp"
#include "gpci/robots.hpp"
#include "gpci/scene.hpp"
#include "gpci/shape.hpp"

#endif
