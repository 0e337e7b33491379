export { AccessPreview } from './access/access-preview.js';
export { ConfigModule } from './config.module.js';
export { ConfigService } from './config.service.js';
export { type ConfigDocument, configDocument } from './model/document.js';
export type { AccessChange, Change, Plan } from './model/plan.js';
export type { PlanOptions } from './planning/revisions.js';
