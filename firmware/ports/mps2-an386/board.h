/* The registers of Arm's MPS2 board with the AN386 image (a Cortex-M4F) that this port uses. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

#define CLOCK_HZ 25000000u

typedef struct {
  volatile uint32_t data, state, control, interrupts, baud_divider;
} uart_registers;

#define UART ((uart_registers *)0x40004000u)
#define UART_TX_FULL 1u
#define UART_RX_FULL 2u
#define UART_TX_ENABLE 1u
#define UART_RX_ENABLE 2u
#define UART_RX_INTERRUPT_ENABLE 8u
#define UART_RX_INTERRUPT 2u
#define UART_RX_IRQ 0u

/* The board's timers and the core's SysTick count down. */
typedef struct {
  volatile uint32_t control, value, reload;
} timer_registers;

typedef struct {
  volatile uint32_t control, reload, value;
} systick_registers;

#define TIMER ((timer_registers *)0x40000000u)
#define TIMER_ENABLE 1u
#define SYSTICK ((systick_registers *)0xE000E010u)
#define SYSTICK_RUN_WITH_INTERRUPT 7u

#define NVIC_ENABLE (*(volatile uint32_t *)0xE000E100u)
#define NVIC_SET_PENDING (*(volatile uint32_t *)0xE000E200u)
#define SYSTICK_PRIORITY (*(volatile uint8_t *)0xE000ED23u)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88u)
#define FPU_FULL_ACCESS (0xFu << 20)

/* The two storage slots, in RAM that a reset leaves alone: the board has no flash. */
void storage_read(uint32_t slot, uint32_t offset, uint8_t *bytes, uint32_t count);
bool storage_erase(uint32_t slot);
bool storage_program(uint32_t slot, uint32_t offset, const uint8_t *bytes, uint32_t count);

void on_systick(void);
void on_uart_receive(void);
int main(void);

static inline void start_timer(void) {
  TIMER->reload = TIMER->value = UINT32_MAX;
  TIMER->control = TIMER_ENABLE;
}

#endif
