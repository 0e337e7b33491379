export { defineHook, type Hook, Hooks, HooksModule } from './hooks.js';
