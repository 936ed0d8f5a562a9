// GEOS: its index of monotone chains, through the C++ API, which spares it building geometries.
#define USE_UNSTABLE_GEOS_CPP_API
#include <geos/algorithm/LineIntersector.h>
#include <geos/geom/CoordinateArraySequence.h>
#include <geos/noding/BasicSegmentString.h>
#include <geos/noding/MCIndexNoder.h>
#include <geos/noding/SegmentIntersector.h>

#include <deque>

#include "peer.hpp"

namespace {
using geos::noding::SegmentString;

struct Intersect : Peer, geos::noding::SegmentIntersector {
  Model model;
  std::deque<geos::geom::CoordinateArraySequence> rings;
  std::deque<geos::noding::BasicSegmentString> strings;
  std::vector<SegmentString *> input;
  geos::algorithm::LineIntersector edges;

  explicit Intersect(Model model) : model(model) {
    for (size_t i = 0; i < model.ring_count; i++) {
      rings.emplace_back(size_t{model.rings[i].count} + 1, size_t{2});
      input.push_back(&strings.emplace_back(&rings.back(), &model.rings[i]));
    }
  }

  void processIntersections(SegmentString *a, size_t i, SegmentString *b, size_t j) override {
    const Pair bodies{static_cast<const Ring *>(a->getData())->body,
                      static_cast<const Ring *>(b->getData())->body};
    if (bodies.a == bodies.b) return;
    edges.computeIntersection(a->getCoordinate(i), a->getCoordinate(i + 1), b->getCoordinate(j),
                              b->getCoordinate(j + 1));
    if (!edges.hasIntersection()) return;
    pairs.push_back(bodies);
    points.push_back({edges.getIntersection(0).x, edges.getIntersection(0).y});
  }

  double run(const Pose *poses, const Pose *) override {
    for (size_t i = 0; i < model.ring_count; i++)
      place(model, model.rings[i], poses,
            [&ring = rings[i]](uint32_t index, double x, double y) { ring.setAt({x, y}, index); });
    geos::noding::MCIndexNoder(this).computeNodes(&input);
    return 0;
  }
};
}  // namespace

extern "C" Peer *geos_intersect(const Model *model) { return new Intersect(*model); }
