// A tarball comes built, even if it is packed in a fresh clone.
import { makeReady } from './checkout/make-ready.js';

await makeReady({ devTools: false });
