import type { Answer } from './client';

/** `stored` for a command that succeeded, whether or not it was live in time for the answer, or else its status. */
export const outcomeOf = ({ status }: Answer): 'stored' | number => (status < 300 ? 'stored' : status);
