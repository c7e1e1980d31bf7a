/** Times are ticks of a logical clock, so they only give an order. */
export interface Span {
  from: number;
  to: number;
}

export interface Exchange extends Span {
  process: string;
  /** In lower case. */
  key: string;
  /** Undefined if no answer came. */
  status: number | undefined;
}

export interface Command extends Exchange {
  /** No other command has it, except a repeat with the same idempotency key. */
  url: string;
  link?: { id: string; version: number };
}

export interface Visit extends Exchange {
  /** Sent as `utm_content`, so that it identifies the stored click. */
  id: string;
  location?: string;
  retryAfter?: string;
  /** Took so long that the process may have stopped waiting for Redis to take the click. */
  slow?: boolean;
}

/** What a scenario did that the guarantees make an exception for. Other faults allow no exception. */
export type Exemption =
  | { kind: 'killed' | 'stopped'; process: string }
  | { kind: 'redis-away' }
  /** Redis lost its data while exactly these clicks were in it. */
  | { kind: 'clicks-wiped'; ids: string[] }
  /** Redis went back to a file written at this moment. */
  | { kind: 'redis-rewound'; writtenAt: number };

/** What the clients were told. */
export interface History {
  commands: Command[];
  visits: Visit[];
  exemptions: (Exemption & Span)[];
  /** Keys that are never edited, and that every redirect process had served before the first fault. */
  cached: string[];
}

export interface StoredLink {
  id: string;
  key: string;
  /** The destination at each version, from the log. */
  urls: string[];
  /** The destination in the link list. */
  listed: string | undefined;
  /** What each redirect process answers with in the end. */
  served: Record<string, string | undefined>;
  /** Its total, and how many single clicks are stored for it. */
  clicks: { total: number; stored: number };
}

/** What is there once the faults are over and the platform has settled. */
export interface FinalState {
  links: StoredLink[];
  /** The visit's id in each stored click. */
  clicks: string[];
  /** The routes and the rows of the link list, each as a text under its name. */
  readModels: Record<string, string>;
  replayed: Record<string, string>;
}
