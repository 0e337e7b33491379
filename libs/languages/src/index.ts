export { LANGUAGES } from './languages.js';
export { ENGLISH, type Shown, type Translate, translatable, translatorFor } from './translate.js';
