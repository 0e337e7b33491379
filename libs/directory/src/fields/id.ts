import { z } from 'zod';

export const id = z.int().min(1);
