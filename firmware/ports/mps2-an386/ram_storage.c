#include "board.h"
#include "phasewright.h"

__attribute__((section(".noinit"))) static uint8_t slots[2][PW_SLOT_BYTES];

void storage_read(uint32_t slot, uint32_t offset, uint8_t *bytes, uint32_t count) {
  __builtin_memcpy(bytes, &slots[slot][offset], count);
}

bool storage_erase(uint32_t slot) {
  __builtin_memset(slots[slot], 0xFF, PW_SLOT_BYTES);
  return true;
}

bool storage_program(uint32_t slot, uint32_t offset, const uint8_t *bytes, uint32_t count) {
  for (uint32_t index = 0; index < count; index++) slots[slot][offset + index] &= bytes[index];
  return true;
}
