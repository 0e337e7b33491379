/** All that the strategies see of a request. */
export interface Presented {
  authorization?: string;
  cookie?: string;
  address: string;
}
