// The compiler turns these into WebAssembly's own instructions.
#pragma once
#define memcpy __builtin_memcpy
#define memmove __builtin_memmove
#define memset __builtin_memset
