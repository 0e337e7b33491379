export { defineHook, Hooks, HooksModule } from './hooks.js';
