export const filesRequests = {};
