#include "bytes.h"

#include "numeric.h"

const uint8_t *pw_read_bytes(pw_reader *reader, uint32_t count) {
  const uint8_t *bytes = reader->next;
  if (count > reader->left) {
    reader->failed = true;
    return 0;
  }
  reader->next += count;
  reader->left -= count;
  return bytes;
}

uint32_t pw_read_integer(pw_reader *reader, uint32_t size) {
  const uint8_t *bytes = pw_read_bytes(reader, size);
  uint32_t value = 0;
  while (bytes && size > 0) value = value << 8 | bytes[--size];
  return value;
}

uint32_t pw_read_bounded(pw_reader *reader, uint32_t size, uint32_t low, uint32_t high) {
  const uint32_t value = pw_read_integer(reader, size);
  if (value >= low && value <= high) return value;
  reader->failed = true;
  return 0;
}

float pw_read_float(pw_reader *reader, float low, float high) {
  const pw_word word = {.bits = pw_read_integer(reader, 4)};
  if (pw_within(word.number, low, high)) return word.number;
  reader->failed = true;
  return 0.0f;
}

void pw_write_integer(pw_payload *payload, uint32_t size, uint32_t value) {
  for (; size > 0 && payload->count < PW_WIRE_MAX_PAYLOAD; size--, value >>= 8) {
    payload->bytes[payload->count++] = (uint8_t)value;
  }
}

void pw_write_float(pw_payload *payload, float value) {
  const pw_word word = {.number = value};
  pw_write_integer(payload, 4, word.bits);
}

void pw_write_text(pw_payload *payload, const char *text) {
  for (uint32_t index = 0; index < PW_WIRE_TEXT_BYTES; index++) {
    pw_write_integer(payload, 1, *text ? (uint8_t)*text++ : 0u);
  }
}

uint32_t pw_crc32(uint32_t crc, const uint8_t *bytes, uint32_t count) {
  static const uint32_t by_nibble[16] = {
      0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
      0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C, 0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};
  crc = ~crc;
  for (uint32_t index = 0; index < count; index++) {
    crc ^= bytes[index];
    crc = crc >> 4 ^ by_nibble[crc & 15u];
    crc = crc >> 4 ^ by_nibble[crc & 15u];
  }
  return ~crc;
}
