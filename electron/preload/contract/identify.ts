export const identifyRequests = {};
