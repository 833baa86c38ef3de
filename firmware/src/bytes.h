/* Little-endian fields, read and written within bounds. */
#ifndef PW_BYTES_H
#define PW_BYTES_H

#include <stdbool.h>
#include <stdint.h>

#include "protocol.h"

/* A read past the end, or of a value out of range, gives 0 and sets `failed`, which stays set. */
typedef struct {
  const uint8_t *next;
  uint32_t left;
  bool failed;
} pw_reader;

typedef struct {
  uint8_t bytes[PW_WIRE_MAX_PAYLOAD];
  uint32_t count;
} pw_payload;

/* Null past the end. */
const uint8_t *pw_read_bytes(pw_reader *reader, uint32_t count);
uint32_t pw_read_integer(pw_reader *reader, uint32_t size);
uint32_t pw_read_bounded(pw_reader *reader, uint32_t size, uint32_t low, uint32_t high);
float pw_read_float(pw_reader *reader, float low, float high);

void pw_write_integer(pw_payload *payload, uint32_t size, uint32_t value);
void pw_write_float(pw_payload *payload, float value);
/* Padded with zeros, or cut, to PW_WIRE_TEXT_BYTES. */
void pw_write_text(pw_payload *payload, const char *text);

/* The CRC-32 of zlib. Start from 0, and pass the result in again to go on. */
uint32_t pw_crc32(uint32_t crc, const uint8_t *bytes, uint32_t count);

#endif
