import { HttpException, type HttpStatus } from '@nestjs/common';
import { explain, type Fault, type Reason } from '@rolebook/directory';

/** Refuses a request for something that only HTTP knows, such as its headers or its body's type. */
export class HttpRefusal extends HttpException {
  constructor(
    status: HttpStatus,
    readonly reason: Reason,
    readonly faults?: readonly Fault[],
  ) {
    super(explain(reason), status);
  }
}
