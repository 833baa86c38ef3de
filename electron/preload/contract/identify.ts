import { z } from 'zod';
import { backEmfMethods } from '../../core/estimation/measurements';
import { stageNames } from '../../core/estimation/stages';
import { request } from './request';

export const identifyRequests = {
  'identify:run': request()(
    z.object({
      name: z.string().trim().min(1),
      rating: z.object({ currentLimit: z.number().positive(), speedRpm: z.number().positive() }),
      backEmfMethod: z.enum(backEmfMethods).optional(),
      polePairs: z.int().positive().optional(),
      from: z.enum(stageNames).optional(),
    }),
  ),
  'identify:refit': request()(z.void()),
};
