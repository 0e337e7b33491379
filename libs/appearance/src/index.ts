export { AppearanceCache, DEFAULT_LOOK, imagePath, type Look } from './appearance-cache.js';
export { AppearanceModule } from './appearance.module.js';
export { type AppearanceChanges, appearanceChanges } from './appearance.schemas.js';
export { AppearanceService, appearanceVersion } from './appearance.service.js';
export type { Image } from './image.entity.js';
