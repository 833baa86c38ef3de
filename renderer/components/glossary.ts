export const glossary = {
  harmonic: 'A wave that repeats a whole number of times within the main wave. The 5th harmonic repeats five times.',
  ripple: 'How far the torque strays from its mean as the shaft turns. It is felt as vibration and heard as whine.',
  ceiling:
    'The most constant torque that currents of any shape could give within the current limit. Allowed ripple can add a little.',
  cogging: 'The notchy pull of the magnets on the iron, which you feel when you turn the shaft by hand.',
  backEmf: 'The voltage that the motor generates when it turns. Its shape shows how current turns into torque.',
  polePairs: 'Half the number of magnets on the rotor.',
  electricalAngle: 'The angle through one pair of magnets. One turn of the shaft has as many of these as pole pairs.',
  deadTime: "The voltage lost in the pauses between the drive's switches. The design makes up for it.",
  saved: 'The checksum of the design that the drive keeps when it is switched off.',
  applied: 'The checksum of the design that the drive runs with right now.',
  timeConstant: 'The time in which the speed covers 63 % of a step.',
  guarantee:
    'The speed stays within ±η/K of its command. η is the most that all known errors can accelerate the shaft, and K is the gain.',
  rms: 'Root mean square: the steady value that would heat the winding as much.',
  thd: 'Total harmonic distortion: how far the wave is from a pure sine. Designed currents have some on purpose.',
  imbalance: 'How far the most unequal phase current is from the mean of them all.',
  order: 'A frequency as a multiple of the electrical one. A line keeps its order when the speed changes.',
  trigger: 'Holds the picture still by starting it each time a signal crosses a level.',
};
