export { FailedAfterSetup, type RunningServer, startServer } from './server.js';
