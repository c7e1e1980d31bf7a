/** The apps that take requests stop first, then the projector that they wait on, and last the database servers. */
export const stopOrder = [['redirect', 'command'], ['projector'], ['redis', 'postgres']];
