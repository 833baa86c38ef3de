export const connectRequests = {};
