/* All that the core needs of a C library, so that the build needs none. The compiler itself makes the calls. */
#include <stddef.h>

__attribute__((used)) void *memset(void *to, int value, size_t count) {
  for (unsigned char *byte = to; count > 0; count--) *byte++ = (unsigned char)value;
  return to;
}

__attribute__((used)) void *memcpy(void *restrict to, const void *restrict from, size_t count) {
  const unsigned char *source = from;
  for (unsigned char *byte = to; count > 0; count--) *byte++ = *source++;
  return to;
}
