import type { DriveFault } from '../drive';

const words: Partial<Record<number, [code: string, cause: string, remedy: string]>> = {
  1: ['overvoltage', 'too high a supply voltage', 'Lower the supply voltage'],
  2: ['undervoltage', 'too low a supply voltage', "Check the supply's voltage, current limit and leads"],
  3: ['bridge', 'a fault in its gate driver', 'Switch the supply off and check the motor leads for a short circuit'],
  4: ['overcurrent', 'too high a current', 'Check the motor leads for a short circuit'],
  5: ['overheat', 'that it is too hot', 'Let it cool'],
  6: ['overheat', 'that the motor is too hot', 'Let the motor cool'],
};

export function describeVescFault(number: number): DriveFault {
  const [code, cause, remedy] = words[number] ?? [
    'unknown',
    `fault number ${number}`,
    'Type "faults" in the terminal of VESC Tool to see what it means',
  ];
  return { code, message: `The VESC reports ${cause}.`, remedy: `${remedy}, then clear the fault.` };
}
