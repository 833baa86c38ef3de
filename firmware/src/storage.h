/* Two slots. Each holds a commit record and then an image; the whole one with the later generation counts. */
#ifndef PW_STORAGE_H
#define PW_STORAGE_H

#include "setup.h"

typedef struct {
  bool present;
  uint32_t slot;
  uint32_t generation;
  uint32_t length;
  uint32_t checksum;
} pw_saved;

pw_saved pw_storage_find(const pw_storage *storage);

void pw_storage_read(const pw_storage *storage, const pw_saved *saved, uint32_t offset, uint8_t *bytes, uint32_t count);

/* Writes the slot that `saved` is not in, the commit record last. True if that is then the one found. */
bool pw_storage_save(const pw_storage *storage, pw_saved *saved, const pw_image *image, uint32_t length);

bool pw_storage_erase(const pw_storage *storage, pw_saved *saved);

#endif
