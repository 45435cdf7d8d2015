// Passing NumPy arrays to kernels and back.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <vector>

#include "base/types.hpp"

namespace circdom {

namespace nb = nanobind;
using namespace nb::literals;

template <class T>
using Out = nb::ndarray<T, nb::c_contig, nb::device::cpu>;
template <class T>
using In = Out<const T>;
using NoGil = nb::call_guard<nb::gil_scoped_release>;

template <class T>
std::span<T> view(const Out<T>& array) {
  return {array.data(), array.size()};
}

// Hands a vector to NumPy without a copy. Safe to call with the GIL released.
template <class T>
nb::ndarray<nb::numpy, T> to_numpy(std::vector<T> values) {
  const nb::gil_scoped_acquire gil;
  values.reserve(1);  // a null pointer would not be accepted as data
  auto* owned = new std::vector<T>(std::move(values));
  const nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return nb::ndarray<nb::numpy, T>(owned->data(), {owned->size()}, owner);
}

}  // namespace circdom
