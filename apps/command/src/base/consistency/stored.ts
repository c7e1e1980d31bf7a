/** A command's result. The API answers with `body` once the read models have reached `position` in the log. */
export class Stored<Body = undefined> {
  constructor(
    readonly body: Body,
    readonly position: number,
  ) {}
}
