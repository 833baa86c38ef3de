export const flashRequests = {};
