#pragma once

// The arena in src/wasm-host.ts takes the memory back.
__attribute__((import_name("free"))) void free(void *);
