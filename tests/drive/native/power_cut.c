/* Cuts the power after each byte of a save, and of an erase, in turn. Takes an old image and a new one. */
#include "bench.h"

enum { FLAGS_OFFSET = 9, APPLIED_OFFSET = 26 };

static pw_image old_image, new_image;
static uint8_t before[2][PW_SLOT_BYTES];
static bool answered;
static uint32_t applied;

static void note_status(pw_frame *frame) {
  if (frame->type != (PW_FRAME_STATUS | PW_WIRE_REPLY_BIT)) return;
  const bool is_applied = frame->payload.next[FLAGS_OFFSET] & PW_STATUS_APPLIED;
  pw_read_bytes(&frame->payload, APPLIED_OFFSET);
  applied = is_applied ? pw_read_integer(&frame->payload, 4) : 0;
  answered = true;
}

/* The checksum of the set-up that the drive boots with, or 0. */
static uint32_t boot(void) {
  REQUIRE(pw_init(&board));
  greet(1);
  for (answered = false; !answered;) send_frame(PW_FRAME_STATUS, 0, &(pw_payload){.count = 0});
  return applied;
}

static void save(const pw_image *image, uint32_t length) {
  pw_saved saved = pw_storage_find(&board.storage);
  REQUIRE(image ? pw_storage_save(&board.storage, &saved, image, length) : pw_storage_erase(&board.storage, &saved));
}

static bool completes(long cut, const pw_image *image, uint32_t length) {
  memcpy(flash, before, sizeof flash);
  bytes_until_cut = cut;
  if (setjmp(power_failure)) return false;
  save(image, length);
  bytes_until_cut = -1;
  return true;
}

static long cut_everywhere(const pw_image *image, uint32_t length) {
  const uint32_t from = boot();
  const uint32_t to = image ? pw_crc32(0, image->bytes, length) : 0;
  bool switched = false;
  long cut = 0;
  REQUIRE(from != 0 && from != to);
  memcpy(before, flash, sizeof flash);
  for (; !completes(cut, image, length); cut++) {
    const uint32_t found = boot();
    REQUIRE(found == to || (found == from && !switched));
    switched = found == to;
  }
  REQUIRE(boot() == to);
  return cut;
}

int main(int count, char **arguments) {
  REQUIRE(count == 3);
  const uint32_t old_length = read_image(arguments[1], &old_image);
  const uint32_t new_length = read_image(arguments[2], &new_image);
  on_frame = note_status;
  /* The spare slot holds a third, older image, which must never come back. */
  save(&old_image, old_length - 1);
  save(&old_image, old_length);
  const long save_cuts = cut_everywhere(&new_image, new_length);
  printf("{\"saveCuts\": %ld, \"eraseCuts\": %ld}\n", save_cuts, cut_everywhere(0, 0));
  return 0;
}
