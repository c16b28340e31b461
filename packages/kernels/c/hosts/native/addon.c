// Offers the calls to JavaScript. This is the only file that knows of Node.
#include <string.h>

#include "calls.h"
#include "node-api.h"

static Fault to_array(napi_env env, napi_value value, Array *array) {
  napi_typedarray_type type;
  size_t length;
  void *at;
  if (napi_get_typedarray_info(env, value, &type, &length, &at, NULL, NULL) != napi_ok)
    return "an argument is not a typed array";
  switch (type) {
    case napi_int32_array: *array = (Array){at, 4 * length, INT32_ENTRIES}; return NULL;
    case napi_float32_array: *array = (Array){at, 4 * length, FLOAT32_ENTRIES}; return NULL;
    case napi_float64_array: *array = (Array){at, 8 * length, FLOAT64_ENTRIES}; return NULL;
    default: return "an argument is not an Int32Array, a Float32Array or a Float64Array";
  }
}

// No JavaScript runs until this returns, so no array can be detached or resized under the kernels.
static Fault perform(napi_env env, napi_callback_info info) {
  size_t count = 0;
  void *call, *runtime;
  napi_get_cb_info(env, info, &count, NULL, NULL, &call);
  napi_get_instance_data(env, &runtime);
  if (count == 0 || count > MOST_ARRAYS) return "a call has no arguments, or too many";
  napi_value values[count];
  Array arrays[count];
  napi_get_cb_info(env, info, &count, values, NULL, NULL);
  for (size_t k = 0; k < count; k++) {
    Fault fault = to_array(env, values[k], &arrays[k]);
    if (fault) return fault;
  }
  return ((const Call *)call)->perform(runtime, arrays, count);
}

static napi_value on_call(napi_env env, napi_callback_info info) {
  Fault fault = perform(env, info);
  if (fault) napi_throw_error(env, fault == OUT_OF_MEMORY ? "ENOMEM" : "EINVAL", fault);
  return NULL;
}

static void on_thread_exit(napi_env env, void *runtime, void *hint) {
  (void)env, (void)hint;
  close_runtime(runtime);
}

// Node calls this once in each thread that loads the addon.
__attribute__((visibility("default"))) napi_value napi_register_module_v1(napi_env env,
                                                                          napi_value exports) {
  Runtime *runtime = open_runtime();
  if (!runtime) {
    napi_throw_error(env, "ENOMEM", OUT_OF_MEMORY);
    return NULL;
  }
  napi_set_instance_data(env, runtime, on_thread_exit, NULL);
  for (const Call *call = CALLS; call->name; call++) {
    napi_value function;
    napi_create_function(env, call->name, strlen(call->name), on_call, (void *)call, &function);
    napi_set_named_property(env, exports, call->name, function);
  }
  return exports;
}
