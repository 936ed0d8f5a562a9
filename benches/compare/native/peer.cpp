// The calls that the Rust side makes on any peer.
#include "peer.hpp"

extern "C" double peer_run(Peer *peer, const Pose *from, const Pose *to) {
  peer->pairs.clear();
  peer->points.clear();
  return peer->run(from, to);
}

extern "C" const Pair *peer_pairs(const Peer *peer, size_t *count) {
  *count = peer->pairs.size();
  return peer->pairs.data();
}

extern "C" void peer_free(Peer *peer) { delete peer; }
