// What the C++ peers share. The structs mirror those of the Rust side.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

struct Point { double x, y; };
struct Pose { double x, y, angle; };
struct Ring { uint32_t body, start, count; };
struct Pair { uint32_t a, b; };

// Rings in the order of their bodies. A ring does not repeat its first point.
struct Model {
  const Point *points;
  const Ring *rings;
  size_t ring_count;
};

struct Peer {
  virtual ~Peer() = default;
  // Answers one question. `from` is null where the model is placed already; `to` is for movements.
  virtual double run(const Pose *from, const Pose *to) = 0;
  // One entry in each for every intersection.
  std::vector<Pair> pairs;
  std::vector<Point> points;
};

// Calls put(index, x, y) for each placed vertex of a ring, and for the first again at the end.
template <class Put> void place(const Model &model, Ring ring, const Pose *poses, Put put) {
  const Pose pose = poses ? poses[ring.body] : Pose{};
  const double sin = poses ? std::sin(pose.angle) : 0, cos = poses ? std::cos(pose.angle) : 1;
  for (uint32_t index = 0; index <= ring.count; index++) {
    const Point p = model.points[ring.start + (index < ring.count ? index : 0)];
    put(index, pose.x + (cos * p.x - sin * p.y), pose.y + (sin * p.x + cos * p.y));
  }
}
