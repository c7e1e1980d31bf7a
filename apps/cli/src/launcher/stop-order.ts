/** Those that take requests go first, then the projector that they wait on, then the servers under them all. */
export const stopOrder = [['redirect', 'command'], ['projector'], ['redis', 'postgres']];
