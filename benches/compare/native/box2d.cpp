// Box2D's narrow phase behind a box filter, for convex bodies of one ring. It works in floats.
#include <box2d/b2_collision.h>
#include <box2d/b2_distance.h>
#include <box2d/b2_polygon_shape.h>
#include <box2d/b2_time_of_impact.h>

#include <algorithm>

#include "peer.hpp"

namespace {
struct Body {
  std::vector<b2Vec2> vertices;
  // A proxy, unlike a polygon, may have more than eight vertices.
  b2DistanceProxy proxy;
  b2Transform transform;
  float reach = 0;

  b2AABB put(Pose pose) {
    transform.Set(b2Vec2(pose.x, pose.y), pose.angle);
    b2AABB box{{b2_maxFloat, b2_maxFloat}, {-b2_maxFloat, -b2_maxFloat}};
    for (const b2Vec2 &vertex : vertices) {
      const b2Vec2 placed = b2Mul(transform, vertex);
      box = {b2Min(box.lowerBound, placed), b2Max(box.upperBound, placed)};
    }
    return box;
  }
};

struct Bodies : Peer {
  std::vector<Body> bodies;
  std::vector<b2AABB> boxes;
  const uint32_t count;

  explicit Bodies(Model model) : bodies(model.ring_count), boxes(bodies.size()), count(bodies.size()) {
    for (uint32_t i = 0; i < count; i++) {
      Body &body = bodies[i];
      for (uint32_t index = 0; index < model.rings[i].count; index++) {
        const Point point = model.points[model.rings[i].start + index];
        body.reach = std::max(body.reach, body.vertices.emplace_back(point.x, point.y).Length());
      }
      body.proxy.Set(body.vertices.data(), body.vertices.size(), 0);
    }
  }

  void put(const Pose *poses) {
    for (uint32_t i = 0; i < count; i++) boxes[i] = bodies[i].put(poses[i]);
  }

  // Stops at the first pair whose boxes overlap and that passes the test.
  template <class Test> bool any_near(Test test) {
    for (uint32_t i = 0; i < count; i++)
      for (uint32_t j = i + 1; j < count; j++)
        if (b2TestOverlap(boxes[i], boxes[j]) && test(i, j)) return true;
    return false;
  }

  float distance(uint32_t i, uint32_t j) {
    const b2DistanceInput input{bodies[i].proxy, bodies[j].proxy, bodies[i].transform,
                                bodies[j].transform, false};
    b2SimplexCache cache;
    cache.count = 0;
    b2DistanceOutput output;
    b2Distance(&output, &cache, &input);
    return output.distance;
  }
};

struct CollidesByGjk : Bodies {
  using Bodies::Bodies;
  double run(const Pose *poses, const Pose *) override {
    put(poses);
    // Floats leave overlapping bodies this far apart at coordinates of a few hundred.
    return any_near([&](uint32_t i, uint32_t j) { return distance(i, j) < 1e-4f; });
  }
};

struct CollidesBySat : Bodies {
  std::vector<b2PolygonShape> polygons;

  explicit CollidesBySat(Model model) : Bodies(model), polygons(count) {
    for (uint32_t i = 0; i < count; i++) {
      polygons[i].Set(bodies[i].vertices.data(), bodies[i].vertices.size());
      polygons[i].m_radius = 0;
    }
  }

  double run(const Pose *poses, const Pose *) override {
    put(poses);
    return any_near([&](uint32_t i, uint32_t j) {
      b2Manifold manifold;
      b2CollidePolygons(&manifold, &polygons[i], bodies[i].transform, &polygons[j], bodies[j].transform);
      return manifold.pointCount > 0;
    });
  }
};

struct Clearance : Bodies {
  using Bodies::Bodies;
  double run(const Pose *poses, const Pose *) override {
    put(poses);
    float least = b2_maxFloat;
    // Pairs whose boxes overlap come first: their gap rules most of the others out.
    any_near([&](uint32_t i, uint32_t j) { return (least = std::min(least, distance(i, j))) == 0; });
    for (uint32_t i = 0; i < count; i++)
      for (uint32_t j = i + 1; j < count; j++) {
        const b2Vec2 apart = b2Max(boxes[i].lowerBound - boxes[j].upperBound,
                                   boxes[j].lowerBound - boxes[i].upperBound);
        const float squared = b2Max(apart, b2Vec2(0, 0)).LengthSquared();
        if (squared > 0 && squared < least * least) least = std::min(least, distance(i, j));
      }
    return least;
  }
};

struct FirstContact : Bodies {
  using Bodies::Bodies;

  static b2Sweep sweep(Pose from, Pose to) {
    return {{0, 0}, b2Vec2(from.x, from.y), b2Vec2(to.x, to.y), float(from.angle), float(to.angle), 0};
  }

  double run(const Pose *from, const Pose *to) override {
    for (uint32_t i = 0; i < count; i++) {
      // A vertex strays from its chord by at most reach × turn² / 8.
      const float turn = to[i].angle - from[i].angle, stray = bodies[i].reach * turn * turn / 8;
      boxes[i].Combine(bodies[i].put(from[i]), bodies[i].put(to[i]));
      boxes[i].lowerBound -= b2Vec2(stray, stray);
      boxes[i].upperBound += b2Vec2(stray, stray);
    }
    float first = INFINITY;
    any_near([&](uint32_t i, uint32_t j) {
      const b2TOIInput input{bodies[i].proxy, bodies[j].proxy, sweep(from[i], to[i]),
                             sweep(from[j], to[j]), std::min(first, 1.0f)};
      b2TOIOutput output;
      b2TimeOfImpact(&output, &input);
      if (output.state != b2TOIOutput::e_separated) first = output.t;
      return first == 0;
    });
    return first;
  }
};
}  // namespace

extern "C" Peer *box2d_collides_by_gjk(const Model *model) { return new CollidesByGjk(*model); }
extern "C" Peer *box2d_collides_by_sat(const Model *model) { return new CollidesBySat(*model); }
extern "C" Peer *box2d_clearance(const Model *model) { return new Clearance(*model); }
extern "C" Peer *box2d_first_contact(const Model *model) { return new FirstContact(*model); }
