export const synthesizeRequests = {};
