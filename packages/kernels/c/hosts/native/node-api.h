// The part of Node-API version 6 that the addon calls. Its ABI is stable, so declaring it here lets
// a bare C compiler build the addon, without Node's headers and without a download.
#pragma once
#include <stddef.h>

typedef struct napi_env__ *napi_env;
typedef struct napi_value__ *napi_value;
typedef struct napi_callback_info__ *napi_callback_info;
typedef napi_value (*napi_callback)(napi_env, napi_callback_info);
typedef void (*napi_finalize)(napi_env, void *data, void *hint);
typedef enum { napi_ok } napi_status;
typedef enum {
  napi_int32_array = 5,
  napi_float32_array = 7,
  napi_float64_array = 8,
} napi_typedarray_type;

napi_status napi_create_function(napi_env, const char *name, size_t length, napi_callback,
                                 void *data, napi_value *result);
napi_status napi_set_named_property(napi_env, napi_value object, const char *name, napi_value);
napi_status napi_get_cb_info(napi_env, napi_callback_info, size_t *count, napi_value *arguments,
                             napi_value *receiver, void **data);
napi_status napi_get_typedarray_info(napi_env, napi_value, napi_typedarray_type *, size_t *length,
                                     void **data, napi_value *buffer, size_t *byte_offset);
napi_status napi_set_instance_data(napi_env, void *data, napi_finalize, void *hint);
napi_status napi_get_instance_data(napi_env, void **data);
napi_status napi_throw_error(napi_env, const char *code, const char *message);
