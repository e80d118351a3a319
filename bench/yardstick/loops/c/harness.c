// Usage: PROGRAM INPUT [OUTPUT]. Calls a kernel once, and prints the milliseconds that it took.
// INPUT holds each argument as a 64-bit byte count and then its bytes. OUTPUT gets the bytes alone, after the call.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_ARGS = 32 };

// Unpacks the arguments for the kernel. c-twins.js writes one for each case.
void call(void **args);

static void fail(const char *what) {
  perror(what);
  exit(1);
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  void *args[MAX_ARGS];
  uint64_t bytes[MAX_ARGS];
  int count = 0;
  if (argc < 2) return 2;

  FILE *input = fopen(argv[1], "rb");
  if (!input) fail(argv[1]);
  for (; count < MAX_ARGS && fread(&bytes[count], sizeof bytes[0], 1, input) == 1; count++) {
    args[count] = malloc(bytes[count]);
    if (!args[count] || fread(args[count], 1, bytes[count], input) != bytes[count]) fail(argv[1]);
  }
  fclose(input);

  const double start = milliseconds();
  call(args);
  printf("%.4f\n", milliseconds() - start);

  if (argc < 3) return 0;
  FILE *output = fopen(argv[2], "wb");
  if (!output) fail(argv[2]);
  for (int i = 0; i < count; i++) {
    if (fwrite(args[i], 1, bytes[i], output) != bytes[i]) fail(argv[2]);
  }
  return fclose(output) != 0;
}
