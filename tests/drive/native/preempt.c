/*
 * Runs pw_tick from a timer signal, which interrupts pw_poll anywhere. The sensors read the tick's number, so a torn
 * or overwritten sample shows.
 */
#define _XOPEN_SOURCE 700
#include <signal.h>
#include <sys/time.h>

#include "bench.h"

#define WANTED_BLOCKS 8000
#define TICKS_IN_BURST 100
#define READING_PERIOD 4096u

static volatile uint32_t ticks;
static long blocks, gaps;
static uint32_t expected_first;

static void interrupt(int signal_number) {
  (void)signal_number;
  /* Now and then a burst overruns the ring, perhaps while pw_poll is copying from it. */
  for (uint32_t count = ticks % 7 == 0 ? 5 * TICKS_IN_BURST : 3; count > 0; count--) {
    pw_bridge bridge;
    for (uint32_t phase = 0; phase < 3; phase++) sensors.voltage[phase] = (float)(ticks % READING_PERIOD);
    pw_tick(&sensors, &bridge);
    ticks++;
  }
}

/* A capture has as many channels as its id says, from 1 to 3. */
static void check_block(pw_frame *frame) {
  if (frame->type != PW_FRAME_SAMPLES_EVENT) return;
  const uint32_t start = pw_read_integer(&frame->payload, 4);
  uint32_t index = pw_read_integer(&frame->payload, 4);
  gaps += index > expected_first;
  for (; frame->payload.left > 0; index++) {
    for (uint32_t channel = 0; channel <= frame->tag % 3u; channel++) {
      const pw_word word = {.bits = pw_read_integer(&frame->payload, 3) << 8};
      REQUIRE(word.number == (float)((start + index) % READING_PERIOD));
    }
  }
  expected_first = index;
  blocks++;
}

static void start_capture(uint16_t id) {
  pw_payload payload = {.count = 0};
  pw_write_integer(&payload, 2, id);
  pw_write_integer(&payload, 2, 1);
  pw_write_integer(&payload, 4, 0);
  pw_write_integer(&payload, 4, UINT32_MAX);
  pw_write_integer(&payload, 1, 1 + id % 3u);
  for (uint32_t phase = 0; phase <= id % 3u; phase++) {
    pw_write_integer(&payload, 3, PW_QUANTITY_VOLTAGE | phase << 8 | PW_FORMAT_FLOAT << 16);
  }
  send_frame(PW_FRAME_CAPTURE, id, &payload);
}

int main(void) {
  const struct sigaction action = {.sa_handler = interrupt};
  const struct itimerval often = {{0, 200}, {0, 200}};
  on_frame = check_block;
  REQUIRE(pw_init(&board));
  greet(1);
  REQUIRE(sigaction(SIGALRM, &action, 0) == 0 && setitimer(ITIMER_REAL, &often, 0) == 0);
  for (uint16_t id = 1; blocks < WANTED_BLOCKS; id++) {
    start_capture(id);
    for (const uint32_t from = ticks; ticks - from < 2000;) pw_poll();
  }
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, 0);
  printf("{\"blocks\": %ld, \"gaps\": %ld}\n", blocks, gaps);
  return 0;
}
