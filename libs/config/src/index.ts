export { type ConfigDocument, configDocument } from './model/document.js';
export type { AccessChange, Change, Plan } from './model/plan.js';
