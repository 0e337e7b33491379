export {
  endOfAccess,
  type RequestCase,
  type State,
  stateOf,
  STATES,
} from './access-request.entity.js';
export { GrantOrigins, type TracedHolder } from './grant-origins.js';
export { RequestReader } from './request-reader.js';
export { canBeAskedFor, obstacleTo, readRequest, type Step, takeStep } from './request-rules.js';
export {
  type NewRequest,
  newRequest,
  type RequestQuery,
  requestQuery,
  type Verdict,
  verdict,
} from './request.schemas.js';
export { RequestsModule } from './requests.module.js';
export { RequestsService } from './requests.service.js';
