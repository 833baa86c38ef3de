#include "frame.h"

/* A frame is too short for a run of 254 bytes, so each code byte but the first stands in the place of a zero. */
static bool unstuff(uint8_t *bytes, uint32_t count) {
  uint32_t index = 0;
  while (index < count) {
    const uint8_t run = bytes[index];
    bytes[index] = 0;
    index += run;
  }
  return index == count;
}

static void stuff(uint8_t *bytes, uint32_t count) {
  uint32_t code = 0;
  for (uint32_t index = 1; index <= count; index++) {
    if (index < count && bytes[index] != 0) continue;
    bytes[code] = (uint8_t)(index - code);
    code = index;
  }
}

bool pw_frame_receive(pw_inbox *inbox, uint8_t byte, pw_frame *frame) {
  const uint32_t count = inbox->count;
  if (byte != 0) {
    if (count < sizeof inbox->bytes) inbox->bytes[count] = byte;
    if (count <= sizeof inbox->bytes) inbox->count++;
    return false;
  }
  inbox->count = 0;
  if (count < 1 + PW_FRAME_HEAD_BYTES + PW_FRAME_CRC_BYTES || count > sizeof inbox->bytes) return false;
  if (!unstuff(inbox->bytes, count)) return false;
  pw_reader body = {inbox->bytes + 1, count - 1 - PW_FRAME_CRC_BYTES, false};
  pw_reader trailer = {body.next + body.left, PW_FRAME_CRC_BYTES, false};
  if (pw_crc32(0, body.next, body.left) != pw_read_integer(&trailer, PW_FRAME_CRC_BYTES)) return false;
  frame->type = (uint8_t)pw_read_integer(&body, 1);
  frame->tag = (uint16_t)pw_read_integer(&body, 2);
  frame->payload = body;
  return true;
}

static void drop_sent(pw_outbox *outbox) {
  outbox->count -= outbox->sent;
  for (uint32_t index = 0; index < outbox->count; index++) outbox->bytes[index] = outbox->bytes[index + outbox->sent];
  outbox->sent = 0;
}

void pw_frame_queue(pw_outbox *outbox, uint8_t type, uint16_t tag, const pw_payload *payload) {
  const uint32_t body_bytes = PW_FRAME_HEAD_BYTES + payload->count;
  const uint32_t stuffed_bytes = 1 + body_bytes + PW_FRAME_CRC_BYTES;
  drop_sent(outbox);
  if (outbox->count + stuffed_bytes + 2 > sizeof outbox->bytes) return;
  uint8_t *start = outbox->bytes + outbox->count;
  uint8_t *body = start + 2;
  body[0] = type;
  body[1] = (uint8_t)tag;
  body[2] = (uint8_t)(tag >> 8);
  for (uint32_t index = 0; index < payload->count; index++) body[PW_FRAME_HEAD_BYTES + index] = payload->bytes[index];
  const uint32_t crc = pw_crc32(0, body, body_bytes);
  for (uint32_t index = 0; index < PW_FRAME_CRC_BYTES; index++) body[body_bytes + index] = (uint8_t)(crc >> 8 * index);
  stuff(start + 1, stuffed_bytes);
  start[0] = start[stuffed_bytes + 1] = 0;
  outbox->count += stuffed_bytes + 2;
}

bool pw_frame_flush(pw_outbox *outbox, const pw_serial *serial) {
  while (outbox->sent < outbox->count) {
    const uint32_t taken = serial->write(outbox->bytes + outbox->sent, outbox->count - outbox->sent);
    if (taken == 0) return false;
    outbox->sent += taken;
  }
  return true;
}
