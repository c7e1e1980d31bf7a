export const loopLimits = { urlsFollowed: 2000 } as const;
