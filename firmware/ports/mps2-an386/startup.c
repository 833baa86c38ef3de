#include "board.h"

extern uint32_t data_source[], data_start[], data_end[], zeroed_start[], zeroed_end[], stack_top[];

/* A board with a bridge must open all of its switches here. */
static void halt(void) {
  for (;;) __asm volatile("wfi");
}

void on_systick(void) __attribute__((weak, alias("halt")));
void on_uart_receive(void) __attribute__((weak, alias("halt")));

void on_reset(void) {
  COPROCESSOR_ACCESS |= FPU_FULL_ACCESS;
  __asm volatile("dsb\n isb" ::: "memory");
  const uint32_t *source = data_source;
  for (uint32_t *word = data_start; word < data_end; word++) *word = *source++;
  for (uint32_t *word = zeroed_start; word < zeroed_end; word++) *word = 0;
  main();
  halt();
}

__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*reset)(void);
  void (*exceptions[13])(void);
  void (*systick)(void);
  void (*uart_receive)(void);
} vectors = {stack_top, on_reset, {halt, halt, halt, halt, halt}, on_systick, on_uart_receive};
