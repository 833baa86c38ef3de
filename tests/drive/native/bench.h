/* A board made of arrays, for running the firmware natively under the sanitizers. */
#ifndef BENCH_H
#define BENCH_H

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drive.h"

#define REQUIRE(condition) \
  ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

extern pw_board board;
extern pw_sensors sensors;
extern uint8_t flash[2][PW_SLOT_BYTES];
/* Once this many more bytes have changed, the power fails: a jump to `power_failure`. Negative for never. */
extern long bytes_until_cut;
extern jmp_buf power_failure;
/* Called with each whole frame that the drive sends. */
extern void (*on_frame)(pw_frame *frame);

/* Also gives the board the id, the phase count and the winding that the image is for. */
uint32_t read_image(const char *path, pw_image *image);
uint32_t random_below(uint32_t bound);
void send_bytes(const uint8_t *bytes, uint32_t count);
void send_frame(uint8_t type, uint16_t tag, const pw_payload *payload);
void greet(uint32_t session);

#endif
