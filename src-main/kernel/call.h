// One call from JavaScript: its arguments, and the first fault in them.
#pragma once
#define NAPI_VERSION 8
#include <node_api.h>

class Call {
 public:
  const napi_env env;
  // What the function was made with.
  void* data;

  Call(napi_env env, napi_callback_info info, size_t count) : env(env) {
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
  }

  // These take the arguments in turn.
  napi_value value() { return arguments[taken++]; }

  double number() {
    double number = 0;
    require(napi_get_value_double(env, value(), &number) == napi_ok);
    return number;
  }

  // From `least` up to, but not including, `end`.
  int integer(int least, int end = INT32_MAX) {
    int32_t integer = 0;
    require(napi_get_value_int32(env, value(), &integer) == napi_ok && integer >= least && integer < end);
    return integer;
  }

  bool flag() {
    bool flag = false;
    require(napi_get_value_bool(env, value(), &flag) == napi_ok);
    return flag;
  }

  template <class Item>
  struct Array {
    Item* items;
    size_t count;
  };

  template <class Item>
  Array<Item> array(napi_typedarray_type expected, size_t leastCount = 0) {
    napi_typedarray_type type;
    void* items = nullptr;
    size_t count = 0;
    const napi_status status = napi_get_typedarray_info(env, value(), &type, &count, &items, nullptr, nullptr);
    const bool isFit = status == napi_ok && type == expected && count >= leastCount;
    require(isFit);
    return {static_cast<Item*>(items), isFit ? count : 0};
  }

  void require(bool condition) { isSound &= condition; }

  // If so, an error has been thrown.
  bool isRefused() {
    if (!isSound) napi_throw_range_error(env, nullptr, "The native kernel was given an argument that it cannot use.");
    return !isSound;
  }

  napi_value answer(double number) {
    napi_value result;
    napi_create_double(env, number, &result);
    return result;
  }

 private:
  static constexpr int MOST_ARGUMENTS = 11;
  napi_value arguments[MOST_ARGUMENTS];
  int taken = 0;
  bool isSound = true;
};
