export { BaseUrl } from './http/base-url.js';
export { type BodyRules, readForm, readInput, readJson } from './http/body.js';
export { cookieIn, Cookies } from './http/cookies.js';
export { CSV_RESPONSE, csvDownload } from './http/download.js';
export { IMAGE_RESPONSE, imageActions, readImage, sendImage } from './http/images.js';
export { HttpRefusal } from './http/http-refusal.js';
export {
  Detour,
  isShownOnForm,
  type Problem,
  problemOf,
  sendProblem,
  UNAUTHORIZED,
} from './http/problem.js';
export { BadQuery, filledQuery, parseQuery, refuseUnknownParameters } from './http/query.js';
export { type BodyLimits, readBytes } from './http/read-bytes.js';
export {
  isSafeMethod,
  pathOf,
  type Request,
  type RouteShape,
  searchOf,
  visitorOf,
} from './http/request.js';
export {
  packPath,
  returnPathOf,
  type SignInQuery,
  unpackPath,
  withNext,
} from './http/return-path.js';
export { TrustedProxies } from './http/trusted-proxies.js';
export { readUpload, type Upload } from './http/upload.js';
export { ApiQueryFields, TakesFile } from './openapi/request-docs.js';
export { Returns, ReturnsNothing, ReturnsPage } from './openapi/response-docs.js';
export { PROBLEM_RESPONSE, SHARED_SCHEMAS } from './openapi/shared-schemas.js';
export { VERSION } from './openapi/version.js';
export { ConfirmDeletion } from './pages/components/confirm-deletion.js';
export { CopyableBlock, CopyableValues } from './pages/components/copyable.js';
export { type Filter, Filtered } from './pages/components/filters.js';
export type { Wording } from './pages/components/form-field.js';
export { ActionButton, ActionForm } from './pages/components/form.js';
export { ImageCard } from './pages/components/image-card.js';
export { InEnglish, useText, Worded } from './pages/components/language.js';
export { Link } from './pages/components/link.js';
export { sentence, wordsOf } from './pages/components/messages.js';
export { Card, counted, Empty, Facts, Heading, listed, Tags } from './pages/components/parts.js';
export { useQuery, useScreen } from './pages/components/screen.js';
export { type Column, Pager, Table } from './pages/components/table.js';
export { readableTime, Time, WithTimes } from './pages/components/time.js';
export { ConfirmationNeeded, withPreview } from './pages/confirmation.js';
export { Navigation } from './pages/navigation.js';
export { PageRenderer } from './pages/page-renderer.js';
export { PageResponder } from './pages/page-responder.js';
export {
  type AnyView,
  FormOn,
  type FormPage,
  type Outcome,
  type Page,
  ShownAs,
  translated,
  translatedUnlessAdmin,
  type View,
  type Visit,
} from './pages/page.js';
export { refusalText } from './pages/refusal-text.js';
export { collectionOf, type SentParameters } from './resources/collection.js';
export {
  Exposed,
  ExposedTime,
  offer,
  OPTIONAL_TEXT,
  optionalObject,
  toDto,
} from './resources/dto.js';
export { ProblemFilter } from './resources/problem.filter.js';
export {
  RepresentationInterceptor,
  ResourceController,
} from './resources/representation.interceptor.js';
export {
  Access,
  AdminOnly,
  ChangesNothing,
  Public,
  Requires,
  Restricted,
  SelfOr,
  SignedIn,
  WhileEnrolling,
} from './routes/access.decorators.js';
export { refuseCommonPassword } from './routes/common-password.js';
export {
  Caller,
  Id,
  idOf,
  Input,
  OptionalInput,
  PasswordInput,
  Preconditions,
  QueryInput,
  SentQuery,
  TakesQuery,
  WantsPreview,
} from './routes/parameters.js';
export { WebModule } from './web.module.js';
