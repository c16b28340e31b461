// Prints this machine's peak float64 flops and bytes read a second, as JSON: limits THREADS MEGABYTES
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif
typedef double Vector __attribute__((vector_size(8 * LANES)));

// Enough independent chains to hide the latency of a multiply-add, and few enough for 16 registers.
enum { CHAINS = 12, MOST_STREAMS = 8, TRIALS = 30, HUGE_PAGE = 1 << 21 };

typedef struct {
  const Vector *data;
  size_t length, streams;
  // Stored, so that the compiler must do the work.
  volatile double result;
} Share;

static void keep(Share *share, Vector sum) {
  for (int lane = 0; lane < LANES; lane++) share->result += sum[lane];
}

static void *multiply_add(void *given) {
  Share *share = given;
  Vector chain[CHAINS], factor = share->data[0] + 0.5, term = share->data[1] + 1.0;
  for (int k = 0; k < CHAINS; k++) chain[k] = share->data[k] + (double)k;
  for (size_t step = share->length; step > 0; step--) {
#pragma GCC unroll 12
    for (int k = 0; k < CHAINS; k++) chain[k] = chain[k] * factor + term;
  }
  for (int k = 0; k < CHAINS; k++) keep(share, chain[k]);
  return NULL;
}

static void *read_memory(void *given) {
  Share *share = given;
  // The odd offset keeps the streams out of each other's cache sets.
  size_t streams = share->streams, stride = share->length / streams - 66;
  Vector even = {0}, odd = {0};
  for (size_t i = 0; i < stride; i += 2) {
    for (size_t k = 0; k < streams; k++) {
      even += share->data[k * stride + i];
      odd += share->data[k * stride + i + 1];
    }
  }
  keep(share, even + odd);
  return NULL;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double least_seconds(void *(*work)(void *), Share *shares, int threads) {
  double least = 1e300;
  for (int trial = 0; trial < TRIALS; trial++) {
    pthread_t started[threads];
    double start = now();
    for (int t = 1; t < threads; t++) {
      if (pthread_create(&started[t], NULL, work, &shares[t])) exit(1);
    }
    work(shares);
    for (int t = 1; t < threads; t++) pthread_join(started[t], NULL);
    double seconds = now() - start;
    if (seconds < least) least = seconds;
  }
  return least;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  int threads = atoi(arguments[1]);
  size_t bytes = ((size_t)atoi(arguments[2]) << 20) / threads / HUGE_PAGE * HUGE_PAGE + HUGE_PAGE;
  size_t length = bytes / sizeof(Vector);
  Share shares[threads];
  for (int t = 0; t < threads; t++) {
    void *data = aligned_alloc(HUGE_PAGE, bytes);
    if (!data) return 1;
#ifdef MADV_HUGEPAGE
    madvise(data, bytes, MADV_HUGEPAGE);
#endif
    memset(data, 0x3f, bytes);
    shares[t] = (Share){data, length, 1, 0};
  }
  // Processors differ in how many streams their prefetchers like.
  double reading = 1e300;
  for (size_t streams = 1; streams <= MOST_STREAMS; streams *= 2) {
    for (int t = 0; t < threads; t++) shares[t].streams = streams;
    double seconds = least_seconds(read_memory, shares, threads);
    if (seconds < reading) reading = seconds;
  }
  size_t steps = 8 * length;
  for (int t = 0; t < threads; t++) shares[t].length = steps;
  double flops = 2.0 * LANES * CHAINS * steps * threads / least_seconds(multiply_add, shares, threads);
  printf("{\"flops\": %.4g, \"bandwidth\": %.4g}\n", flops, (double)bytes * threads / reading);
}
