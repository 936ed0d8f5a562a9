// Boost.Geometry: the points where rings meet, behind a box filter or a packed R-tree.
#define BOOST_ALLOW_DEPRECATED_HEADERS
// Rescaling to integers is slower, and later versions of Boost drop it.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/index/rtree.hpp>

#include "peer.hpp"

BOOST_GEOMETRY_REGISTER_POINT_2D(Point, double, cs::cartesian, x, y)

namespace {
namespace bg = boost::geometry;
using Box = bg::model::box<Point>;
using Leaf = std::pair<Box, uint32_t>;

// Up to here, trying every pair of boxes is quicker than building a tree.
constexpr size_t FEW_RINGS = 64;

struct Intersect : Peer {
  Model model;
  std::vector<bg::model::ring<Point, false>> rings;
  std::vector<Leaf> leaves, near;
  std::vector<Point> found;

  explicit Intersect(Model model) : model(model), rings(model.ring_count), leaves(rings.size()) {
    for (size_t i = 0; i < rings.size(); i++) rings[i].resize(model.rings[i].count + 1);
  }

  void test(uint32_t i, uint32_t j) {
    const Pair bodies{model.rings[i].body, model.rings[j].body};
    if (bodies.a == bodies.b) return;
    found.clear();
    bg::intersection(rings[i], rings[j], found);
    points.insert(points.end(), found.begin(), found.end());
    pairs.insert(pairs.end(), found.size(), bodies);
  }

  double run(const Pose *poses, const Pose *) override {
    const uint32_t count = rings.size();
    for (uint32_t i = 0; i < count; i++) {
      Point low{INFINITY, INFINITY}, high{-INFINITY, -INFINITY};
      place(model, model.rings[i], poses, [&](uint32_t index, double x, double y) {
        rings[i][index] = {x, y};
        low = {std::min(low.x, x), std::min(low.y, y)};
        high = {std::max(high.x, x), std::max(high.y, y)};
      });
      leaves[i] = {Box(low, high), i};
    }
    if (count <= FEW_RINGS) {
      for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = i + 1; j < count; j++)
          if (bg::intersects(leaves[i].first, leaves[j].first)) test(i, j);
      return 0;
    }
    const bg::index::rtree<Leaf, bg::index::quadratic<16>> tree(leaves);
    for (const Leaf &leaf : leaves) {
      near.clear();
      tree.query(bg::index::intersects(leaf.first), std::back_inserter(near));
      for (const Leaf &other : near)
        if (leaf.second < other.second) test(leaf.second, other.second);
    }
    return 0;
  }
};
}  // namespace

extern "C" Peer *boost_intersect(const Model *model) { return new Intersect(*model); }
