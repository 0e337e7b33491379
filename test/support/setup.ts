import 'reflect-metadata';
import * as fc from 'fast-check';
import { cleanUp } from './cleanup.js';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20_261_218) });

afterAll(cleanUp);
