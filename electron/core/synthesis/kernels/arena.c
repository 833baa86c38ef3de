/* Memory is handed out from a stack, and given back by rewinding it. */
#include "kernels.h"

#define PAGE_BYTES 65536u
#define ALIGNMENT 64u

extern char __heap_base;
static unsigned used;

/* Zeroed. Traps if the memory is used up. */
void *EXPORT(reserve)(int bytes) {
  const unsigned start = ((unsigned)&__heap_base + used + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
  if (start + bytes > __builtin_wasm_memory_size(0) * PAGE_BYTES) __builtin_trap();
  used = start + bytes - (unsigned)&__heap_base;
  return __builtin_memset((void *)start, 0, bytes);
}

unsigned EXPORT(mark)(void) { return used; }

void EXPORT(release)(unsigned earlier_mark) { used = earlier_mark; }
