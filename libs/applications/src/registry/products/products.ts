import { INFRASTRUCTURE } from './infrastructure.js';
import type { Product } from './product.js';
import { TEAM_TOOLS } from './team-tools.js';

export const PRODUCTS: readonly Product[] = [...INFRASTRUCTURE, ...TEAM_TOOLS];
