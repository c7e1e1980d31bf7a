export const SESSION_COOKIE = 'waypost_session';

/** A browser sends this header with every change. A form on another site cannot set it. */
export const CSRF_HEADER = 'X-Requested-With';
