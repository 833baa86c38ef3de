/* The drive on QEMU's mps2-an386. The board has no bridge and no sensors, so it reads a motor at rest. */
#include "board.h"
#include "phasewright.h"

#define CONTROL_RATE_HZ 2000u
#define CLOCKS_PER_PERIOD (CLOCK_HZ / CONTROL_RATE_HZ)
#define BAUD_RATE 115200u
/* At one time, so that pw_poll has its turn while they are made up. */
#define MOST_LATE_TICKS 12u
#define LOWEST_PRIORITY 0xFFu
/* A power of two, with room for two frames. */
#define RECEIVE_BYTES 512u

static volatile uint8_t received[RECEIVE_BYTES];
static volatile uint32_t received_count;
static volatile uint32_t read_count;
static uint32_t last_period_start = UINT32_MAX;

void on_uart_receive(void) {
  UART->interrupts = UART_RX_INTERRUPT;
  while ((UART->state & UART_RX_FULL) && received_count - read_count < RECEIVE_BYTES) {
    received[received_count % RECEIVE_BYTES] = (uint8_t)UART->data;
    received_count++;
  }
}

static uint32_t serial_read(uint8_t *bytes, uint32_t most) {
  uint32_t count = 0;
  for (; count < most && read_count != received_count; read_count++) bytes[count++] = received[read_count % RECEIVE_BYTES];
  /* A byte that found the buffer full still waits in the UART. */
  if (UART->state & UART_RX_FULL) NVIC_SET_PENDING = 1u << UART_RX_IRQ;
  return count;
}

static uint32_t serial_write(const uint8_t *bytes, uint32_t count) {
  uint32_t written = 0;
  while (written < count && !(UART->state & UART_TX_FULL)) UART->data = bytes[written++];
  return written;
}

/* An emulator on a busy computer drops interrupts, so the periods are counted on a timer that runs free. */
void on_systick(void) {
  static const pw_sensors at_rest = {.bus_voltage = 24.0f};
  pw_bridge bridge;
  for (uint32_t left = MOST_LATE_TICKS; left > 0 && last_period_start - TIMER->value >= CLOCKS_PER_PERIOD; left--) {
    last_period_start -= CLOCKS_PER_PERIOD;
    pw_tick(&at_rest, &bridge);
  }
}

static const pw_board board = {
    .id = "mps2-an386",
    .name = "Cortex-M4F in QEMU",
    .simulated = true,
    .phase_count = 3,
    .star = true,
    .senses_current = true,
    .control_rate_hz = CONTROL_RATE_HZ,
    .pwm_rate_hz = CONTROL_RATE_HZ,
    .output_delay_periods = 1.0f,
    .current_rating = 40.0f,
    .current_range = 60.0f,
    .bus_voltage_min = 8.0f,
    .bus_voltage_max = 50.0f,
    .encoder_counts_per_turn = 16384,
    .serial = {serial_read, serial_write, BAUD_RATE / 10},
    .storage = {storage_read, storage_erase, storage_program},
};

int main(void) {
  if (!pw_init(&board)) return 1;
  UART->baud_divider = CLOCK_HZ / BAUD_RATE;
  UART->control = UART_TX_ENABLE | UART_RX_ENABLE | UART_RX_INTERRUPT_ENABLE;
  NVIC_ENABLE = 1u << UART_RX_IRQ;
  start_timer();
  SYSTICK_PRIORITY = LOWEST_PRIORITY;
  SYSTICK->reload = CLOCKS_PER_PERIOD - 1;
  SYSTICK->control = SYSTICK_RUN_WITH_INTERRUPT;
  for (;;) {
    pw_poll();
    __asm volatile("wfi");
  }
}
