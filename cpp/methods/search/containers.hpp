// The bookkeeping that the local searches share.
#pragma once

#include <vector>

#include "base/random.hpp"

namespace circdom {

constexpr u32 kNone = ~u32{0};

// A subset of 0..size-1 with constant-time insertion, removal and random choice.
class Pool {
 public:
  explicit Pool(u32 size) : place_(size, kNone) {}

  bool has(u32 v) const { return place_[v] != kNone; }
  const std::vector<u32>& items() const { return items_; }
  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  u32 any(Random& random) const { return items_[random.below(items_.size())]; }

  void insert(u32 v) {
    place_[v] = items_.size();
    items_.push_back(v);
  }

  void erase(u32 v) {
    put(items_.back(), place_[v]);
    items_.pop_back();
    place_[v] = kNone;
  }

 protected:
  void put(u32 v, u32 at) { items_[at] = v, place_[v] = at; }

  std::vector<u32> items_, place_;
};

// A pool kept as a binary heap. `Before` orders two items by keys that the caller holds.
template <class Before>
class Heap : public Pool {
 public:
  Heap(u32 size, Before before) : Pool(size), before_(before) {}

  void insert(u32 v) {
    Pool::insert(v);
    rise(v);
  }

  void erase(u32 v) {
    const u32 moved = items_.back();
    Pool::erase(v);
    if (moved != v) rise(moved), sink(moved);
  }

  // The first item other than `except`, or kNone.
  u32 first(u32 except = kNone) const {
    if (size() > 0 && items_[0] != except) return items_[0];
    if (size() < 2) return kNone;
    return size() > 2 && before_(items_[2], items_[1]) ? items_[2] : items_[1];
  }

  void rise(u32 v) {
    u32 at = place_[v];
    for (; at > 0 && before_(v, items_[(at - 1) / 2]); at = (at - 1) / 2)
      put(items_[(at - 1) / 2], at);
    put(v, at);
  }

  void sink(u32 v) {
    u32 at = place_[v];
    for (u32 child; (child = 2 * at + 1) < size(); at = child) {
      if (child + 1 < size() && before_(items_[child + 1], items_[child])) ++child;
      if (!before_(items_[child], v)) break;
      put(items_[child], at);
    }
    put(v, at);
  }

 private:
  Before before_;
};

// Remembers a past state of a changing set, at a cost proportional to the changes.
class Snapshot {
 public:
  explicit Snapshot(u32 size) : state_(size) {}

  void flip(u32 v) {
    if (!(state_[v] & kListed)) changed_.push_back(v);
    state_[v] = (state_[v] ^ kNow) | kListed;
  }

  bool now(u32 v) const { return state_[v] & kNow; }

  void take() {
    for (u32 v : changed_) state_[v] = now(v) ? kNow | kThen : 0;
    changed_.clear();
  }

  std::vector<i64> members() const {
    std::vector<i64> found;
    for (size_t v = 0; v < state_.size(); ++v)
      if (state_[v] & kThen) found.push_back(v);
    return found;
  }

 private:
  static constexpr u8 kNow = 1, kThen = 2, kListed = 4;
  std::vector<u8> state_;
  std::vector<u32> changed_;
};

// The same for a multiset.
class Counts {
 public:
  explicit Counts(u32 size) : now_(size), then_(size), listed_(size) {}

  i32 operator[](u32 v) const { return now_[v]; }

  void change(u32 v, i32 by) {
    if (!listed_[v]) listed_[v] = true, changed_.push_back(v);
    now_[v] += by;
  }

  void remember() {
    for (u32 v : changed_) then_[v] = now_[v], listed_[v] = false;
    changed_.clear();
  }

  std::vector<i64> remembered() const { return {then_.begin(), then_.end()}; }

 private:
  std::vector<i32> now_, then_;
  std::vector<u8> listed_;
  std::vector<u32> changed_;
};

}  // namespace circdom
