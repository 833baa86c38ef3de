export const verifyRequests = {};
