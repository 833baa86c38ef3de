/* Frames on the wire: type, tag, payload and CRC-32, stuffed by COBS, between two zero bytes. */
#ifndef PW_FRAME_H
#define PW_FRAME_H

#include "bytes.h"
#include "phasewright.h"

#define PW_FRAME_HEAD_BYTES 3u
#define PW_FRAME_CRC_BYTES 4u
#define PW_FRAME_STUFFED_BYTES (1u + PW_FRAME_HEAD_BYTES + PW_WIRE_MAX_PAYLOAD + PW_FRAME_CRC_BYTES)

typedef struct {
  uint8_t type;
  uint16_t tag;
  pw_reader payload;
} pw_frame;

typedef struct {
  uint8_t bytes[PW_FRAME_STUFFED_BYTES];
  uint32_t count;
} pw_inbox;

/* Room for a block of samples and the replies that queue behind it. */
typedef struct {
  uint8_t bytes[3u * (PW_FRAME_STUFFED_BYTES + 2u)];
  uint32_t count;
  uint32_t sent;
} pw_outbox;

/* True when this byte ends a whole frame, which is valid until the next call. */
bool pw_frame_receive(pw_inbox *inbox, uint8_t byte, pw_frame *frame);

/* A frame that finds no room is dropped: the host asks again. */
void pw_frame_queue(pw_outbox *outbox, uint8_t type, uint16_t tag, const pw_payload *payload);

/* True once all is handed to the port. */
bool pw_frame_flush(pw_outbox *outbox, const pw_serial *serial);

#endif
