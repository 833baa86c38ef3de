#include "bench.h"

#define ID_OFFSET 12
#define WINDING_OFFSET (PW_IMAGE_TUNING_OFFSET + sizeof(pw_tuning))

pw_sensors sensors = {.bus_voltage = 48.0f};
uint8_t flash[2][PW_SLOT_BYTES];
long bytes_until_cut = -1;
jmp_buf power_failure;
void (*on_frame)(pw_frame *frame);

static char id[PW_WIRE_TEXT_BYTES + 1] = "bench";
static const uint8_t *incoming;
static uint32_t incoming_count;

static uint32_t serial_read(uint8_t *bytes, uint32_t most) {
  const uint32_t count = most < incoming_count ? most : incoming_count;
  for (uint32_t index = 0; index < count; index++) bytes[index] = *incoming++;
  incoming_count -= count;
  return count;
}

static uint32_t serial_write(const uint8_t *bytes, uint32_t count) {
  static pw_inbox inbox;
  const uint32_t taken = random_below(8) == 0 ? random_below(count) : count;
  for (uint32_t index = 0; index < taken; index++) {
    pw_frame frame;
    const bool ends_frame = bytes[index] == 0 && inbox.count > 0;
    const bool is_whole = pw_frame_receive(&inbox, bytes[index], &frame);
    if (ends_frame && is_whole && on_frame) on_frame(&frame);
  }
  return taken;
}

static void change(uint8_t *cell, uint8_t value) {
  if (bytes_until_cut >= 0 && bytes_until_cut-- == 0) longjmp(power_failure, 1);
  *cell = value;
}

static void flash_read(uint32_t slot, uint32_t offset, uint8_t *bytes, uint32_t count) {
  REQUIRE(slot < 2 && offset <= PW_SLOT_BYTES && count <= PW_SLOT_BYTES - offset);
  memcpy(bytes, flash[slot] + offset, count);
}

static bool flash_erase(uint32_t slot) {
  REQUIRE(slot < 2);
  for (uint32_t index = 0; index < PW_SLOT_BYTES; index++) change(&flash[slot][index], 0xFF);
  return true;
}

static bool flash_program(uint32_t slot, uint32_t offset, const uint8_t *bytes, uint32_t count) {
  REQUIRE(slot < 2 && offset + count <= PW_SLOT_BYTES);
  REQUIRE(offset % PW_PROGRAM_BYTES == 0 && count % PW_PROGRAM_BYTES == 0 && (uintptr_t)bytes % 4 == 0);
  for (uint32_t index = 0; index < count; index++) {
    REQUIRE(flash[slot][offset + index] == 0xFF);
    change(&flash[slot][offset + index], bytes[index]);
  }
  return true;
}

pw_board board = {
    .id = id,
    .name = "Bench",
    .phase_count = 3,
    .senses_current = true,
    .senses_voltage = true,
    .control_rate_hz = 20000.0f,
    .pwm_rate_hz = 20000.0f,
    .output_delay_periods = 1.0f,
    .current_rating = 60.0f,
    .current_range = 60.0f,
    .bus_voltage_min = 10.0f,
    .bus_voltage_max = 60.0f,
    .encoder_counts_per_turn = 16384,
    .serial = {serial_read, serial_write, 1000000},
    .storage = {flash_read, flash_erase, flash_program},
};

uint32_t read_image(const char *path, pw_image *image) {
  FILE *file = fopen(path, "rb");
  REQUIRE(file);
  const uint32_t length = (uint32_t)fread(image->bytes, 1, sizeof image->bytes, file);
  fclose(file);
  memcpy(id, image->bytes + ID_OFFSET, PW_WIRE_TEXT_BYTES);
  board.phase_count = image->bytes[WINDING_OFFSET];
  board.star = image->bytes[WINDING_OFFSET + 1];
  return length;
}

uint32_t random_below(uint32_t bound) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)((state >> 32) * bound >> 32);
}

void send_bytes(const uint8_t *bytes, uint32_t count) {
  incoming = bytes;
  incoming_count = count;
  pw_poll();
}

void send_frame(uint8_t type, uint16_t tag, const pw_payload *payload) {
  pw_outbox outbox = {.count = 0};
  pw_frame_queue(&outbox, type, tag, payload);
  send_bytes(outbox.bytes, outbox.count);
}

void greet(uint32_t session) {
  pw_payload payload = {.count = 0};
  pw_write_integer(&payload, 4, PW_WIRE_MAGIC);
  pw_write_integer(&payload, 4, session);
  send_frame(PW_FRAME_HELLO, 0, &payload);
}
