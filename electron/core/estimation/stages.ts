export const stageNames = ['rest', 'encoder', 'swing', 'back-emf', 'mechanics'] as const;
export type StageName = (typeof stageNames)[number];

export const stageTitles: Record<StageName, string> = {
  rest: 'Measuring resistance and inductance',
  encoder: 'Finding the pole pairs and the encoder',
  swing: 'Swinging the rotor to measure torque',
  'back-emf': 'Measuring the back-EMF',
  mechanics: 'Measuring inertia, friction and cogging',
};
