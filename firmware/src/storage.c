#include "storage.h"

#define RECORD_MAGIC 0x544C5350u

enum { MAGIC, GENERATION, LENGTH, IMAGE_CHECKSUM, RECORD_CHECKSUM = PW_PROGRAM_BYTES / 4 - 1 };

typedef union {
  uint8_t bytes[PW_PROGRAM_BYTES];
  uint32_t words[PW_PROGRAM_BYTES / 4];
} piece;

static uint32_t record_checksum(const piece *record) { return pw_crc32(0, record->bytes, 4 * RECORD_CHECKSUM); }

static uint32_t spare_slot(const pw_saved *saved) { return saved->present ? 1 - saved->slot : 0; }

void pw_storage_read(const pw_storage *storage, const pw_saved *saved, uint32_t offset, uint8_t *bytes,
                     uint32_t count) {
  storage->read(saved->slot, PW_PROGRAM_BYTES + offset, bytes, count);
}

static pw_saved inspect(const pw_storage *storage, uint32_t slot) {
  piece data;
  storage->read(slot, 0, data.bytes, sizeof data);
  pw_saved saved = {false, slot, data.words[GENERATION], data.words[LENGTH], data.words[IMAGE_CHECKSUM]};
  if (data.words[MAGIC] != RECORD_MAGIC || data.words[RECORD_CHECKSUM] != record_checksum(&data)) return saved;
  if (saved.length > PW_IMAGE_BYTES) return saved;
  uint32_t checksum = 0;
  for (uint32_t offset = 0; offset < saved.length; offset += PW_PROGRAM_BYTES) {
    const uint32_t count = saved.length - offset < PW_PROGRAM_BYTES ? saved.length - offset : PW_PROGRAM_BYTES;
    pw_storage_read(storage, &saved, offset, data.bytes, count);
    checksum = pw_crc32(checksum, data.bytes, count);
  }
  saved.present = checksum == saved.checksum;
  return saved;
}

pw_saved pw_storage_find(const pw_storage *storage) {
  if (!storage->read) return (pw_saved){0};
  const pw_saved first = inspect(storage, 0);
  const pw_saved second = inspect(storage, 1);
  const bool second_is_later = !first.present || (int32_t)(second.generation - first.generation) > 0;
  return second.present && second_is_later ? second : first;
}

bool pw_storage_save(const pw_storage *storage, pw_saved *saved, const pw_image *image, uint32_t length) {
  const uint32_t slot = spare_slot(saved);
  const uint32_t padded_length = (length + PW_PROGRAM_BYTES - 1) / PW_PROGRAM_BYTES * PW_PROGRAM_BYTES;
  piece record = {{0}};
  record.words[MAGIC] = RECORD_MAGIC;
  record.words[GENERATION] = saved->present ? saved->generation + 1 : 1;
  record.words[LENGTH] = length;
  record.words[IMAGE_CHECKSUM] = pw_crc32(0, image->bytes, length);
  record.words[RECORD_CHECKSUM] = record_checksum(&record);
  const bool written = storage->erase(slot) && storage->program(slot, PW_PROGRAM_BYTES, image->bytes, padded_length) &&
                       storage->program(slot, 0, record.bytes, sizeof record);
  *saved = pw_storage_find(storage);
  return written && saved->present && saved->slot == slot && saved->checksum == record.words[IMAGE_CHECKSUM];
}

bool pw_storage_erase(const pw_storage *storage, pw_saved *saved) {
  /* The spare goes first, or a power cut would bring an older set-up back. */
  const uint32_t spare = spare_slot(saved);
  const bool erased = storage->erase(spare) && storage->erase(1 - spare);
  *saved = pw_storage_find(storage);
  return erased && !saved->present;
}
