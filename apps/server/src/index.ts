export { type RunningServer, startServer } from './server.js';
export { VERSION } from './version.js';
