// Stands in for the few members of SimpleFOC and Arduino that the adapter uses, and notes what it does with them.
#include <math.h>
#include <stdint.h>

constexpr float _2PI = 6.2831853f;
constexpr int NOT_SET = -1;
inline bool _isset(int pin) { return pin != NOT_SET; }

enum PhaseState { PHASE_OFF, PHASE_ON };
struct PhaseCurrent_s {
  float a, b, c;
};

struct BLDCDriver {
  bool initialized = true;
  long pwm_frequency = 24000;
  float voltage_power_supply = 12, voltage_limit = 6;
  // As on a six-PWM driver, the states reach the switches only with the next duty cycles.
  int wanted = 0, switching = 0;
  float duty[3] = {};

  void setPhaseState(PhaseState a, PhaseState b, PhaseState c) { wanted = a | b << 1 | c << 2; }
  void setPwm(float a, float b, float c) {
    const float volts[] = {a, b, c};
    for (int phase = 0; phase < 3; phase++) duty[phase] = fminf(volts[phase], voltage_limit) / voltage_power_supply;
    switching = wanted;
  }
  void enable() { wanted = switching = 7; }
  void disable() { wanted = switching = 0; }
};
struct BLDCDriver6PWM : BLDCDriver {};
struct BLDCDriver3PWM : BLDCDriver {
  int enableA_pin = 1, enableB_pin = NOT_SET, enableC_pin = NOT_SET;
};

struct Sensor {
  float shaft = 0, read = 0;
  bool searching = false;
  void update() { read = shaft; }
  float getMechanicalAngle() { return read; }
  int needsSearch() { return searching; }
};

struct CurrentSense {
  bool initialized = true;
  PhaseCurrent_s getPhaseCurrents() { return {3, 0, -1}; }
};

struct Stream {
  int waiting = 3;
  int available() { return waiting; }
  int read() { return waiting--; }
  int availableForWrite() { return 5; }
  uint32_t write(const uint8_t *, uint32_t count) { return count; }
};
