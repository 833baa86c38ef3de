#include "PhasewrightG4Flash.h"

#include <Arduino.h>

#if defined(STM32G4xx) && !defined(FLASH_OPTR_DBANK)

// From the linker script: the initial values of the variables are the last thing in flash.
extern "C" uint8_t _sidata[], _sdata[], _edata[];

namespace {

constexpr uint32_t pagesPerSlot = (PW_SLOT_BYTES + FLASH_PAGE_SIZE - 1) / FLASH_PAGE_SIZE;

uint32_t firstPage(uint32_t slot) { return FLASH_SIZE / FLASH_PAGE_SIZE - (2 - slot) * pagesPerSlot; }

uint32_t addressOf(uint32_t slot) { return FLASH_BASE + firstPage(slot) * FLASH_PAGE_SIZE; }

bool unlock() {
  __HAL_FLASH_CLEAR_FLAG(FLASH_FLAG_SR_ERRORS);
  return HAL_FLASH_Unlock() == HAL_OK;
}

void readSlot(uint32_t slot, uint32_t offset, uint8_t *bytes, uint32_t count) {
  memcpy(bytes, reinterpret_cast<const void *>(addressOf(slot) + offset), count);
}

bool eraseSlot(uint32_t slot) {
  FLASH_EraseInitTypeDef pages = {FLASH_TYPEERASE_PAGES, FLASH_BANK_1, firstPage(slot), pagesPerSlot};
  uint32_t failedPage;
  const bool done = unlock() && HAL_FLASHEx_Erase(&pages, &failedPage) == HAL_OK;
  HAL_FLASH_Lock();
  return done;
}

bool programSlot(uint32_t slot, uint32_t offset, const uint8_t *bytes, uint32_t count) {
  bool done = unlock();
  for (uint32_t index = 0; done && index < count; index += sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, bytes + index, sizeof word);
    done = HAL_FLASH_Program(FLASH_TYPEPROGRAM_DOUBLEWORD, addressOf(slot) + offset + index, word) == HAL_OK;
  }
  HAL_FLASH_Lock();
  return done;
}

}  // namespace

// A word that lost power while it was written raises this interrupt when read. The slot's checksum then refuses it.
extern "C" void NMI_Handler() {
  const bool inStorage = FLASH_BASE + (FLASH->ECCR & FLASH_ECCR_ADDR_ECC) >= addressOf(0);
  if (!__HAL_FLASH_GET_FLAG(FLASH_FLAG_ECCD) || !inStorage) NVIC_SystemReset();
  __HAL_FLASH_CLEAR_FLAG(FLASH_FLAG_ECCD);
}

pw_storage phasewrightG4Flash() {
  const uint32_t sketchEnd = reinterpret_cast<uint32_t>(_sidata) + (_edata - _sdata);
  return sketchEnd <= addressOf(0) ? pw_storage{readSlot, eraseSlot, programSlot} : pw_storage{};
}

#endif
