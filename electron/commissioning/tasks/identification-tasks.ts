import { fitMotor } from '../../core/estimation/fit-motor';
import { fitCircuit, fitFirstModel, guessModel, withBackEmf, withResistance } from '../../core/estimation/stage-fits';

export const identificationTasks = { fitCircuit, guessModel, fitFirstModel, withResistance, withBackEmf, fitMotor };
